// Generated from data/interface.toml by `make interface`. Do not edit.
//! The tables of the approximants, the options and the parameters of a binary.

use crate::request::source::Source;
use crate::request::tables::{Limit, Model, Needs, Spelling};
use std::ops::Range;

/// Which model to evaluate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Approximant {
    /// IMRPhenomXHM: aligned spins, with five modes.
    Xhm,
    /// IMRPhenomXAS: (2, ±2) alone, never multibanded; it ignores the modes and thresholds.
    Xas,
    /// IMRPhenomXPHM: the modes of IMRPhenomXHM, twisted up by the precession of the orbit.
    Xphm,
    /// IMRPhenomXP: IMRPhenomXAS twisted up; it too ignores the modes and thresholds.
    Xp,
    /// IMRPhenomXAS_NRTidalv2: neutron stars with aligned spins; (2, ±2) alone, but multibanded.
    XasTidalV2,
    /// IMRPhenomXAS_NRTidalv3: the same with the later tidal model.
    XasTidalV3,
    /// IMRPhenomXP_NRTidalv2: precessing neutron stars.
    XpTidalV2,
    /// IMRPhenomXP_NRTidalv3: the same with the later tidal model.
    XpTidalV3,
    /// IMRPhenomXO4a: IMRPhenomXPHM of release 122019, with its angles and its dominant mode tuned to simulations, and a mode asymmetry.
    Xo4a,
    /// IMRPhenomXPNR: the same on SpinTaylor angles.
    Xpnr,
}

impl Approximant {
    /// Every model.
    pub const ALL: &[Self] = &[
        Self::Xhm,
        Self::Xas,
        Self::Xphm,
        Self::Xp,
        Self::XasTidalV2,
        Self::XasTidalV3,
        Self::XpTidalV2,
        Self::XpTidalV3,
        Self::Xo4a,
        Self::Xpnr,
    ];
    pub(crate) const MODELS: &[Model<Setting>] = &[
        Model {
            name: "IMRPhenomXHM",
            number: 97,
            precesses: false,
            has_higher_modes: true,
            tidal_version: 0,
            is_tuned: false,
            defaults: &[],
        },
        Model {
            name: "IMRPhenomXAS",
            number: 96,
            precesses: false,
            has_higher_modes: false,
            tidal_version: 0,
            is_tuned: false,
            defaults: &[],
        },
        Model {
            name: "IMRPhenomXPHM",
            number: 101,
            precesses: true,
            has_higher_modes: true,
            tidal_version: 0,
            is_tuned: false,
            defaults: &[],
        },
        Model {
            name: "IMRPhenomXP",
            number: 100,
            precesses: true,
            has_higher_modes: false,
            tidal_version: 0,
            is_tuned: false,
            defaults: &[],
        },
        Model {
            name: "IMRPhenomXAS_NRTidalv2",
            number: 110,
            precesses: false,
            has_higher_modes: false,
            tidal_version: 2,
            is_tuned: false,
            defaults: &[],
        },
        Model {
            name: "IMRPhenomXAS_NRTidalv3",
            number: 115,
            precesses: false,
            has_higher_modes: false,
            tidal_version: 3,
            is_tuned: false,
            defaults: &[],
        },
        Model {
            name: "IMRPhenomXP_NRTidalv2",
            number: 111,
            precesses: true,
            has_higher_modes: false,
            tidal_version: 2,
            is_tuned: false,
            defaults: &[],
        },
        Model {
            name: "IMRPhenomXP_NRTidalv3",
            number: 116,
            precesses: true,
            has_higher_modes: false,
            tidal_version: 3,
            is_tuned: false,
            defaults: &[],
        },
        Model {
            name: "IMRPhenomXO4a",
            number: 112,
            precesses: true,
            has_higher_modes: true,
            tidal_version: 0,
            is_tuned: true,
            defaults: &[(Setting::Antisymmetric, 1)],
        },
        Model {
            name: "IMRPhenomXPNR",
            number: 118,
            precesses: true,
            has_higher_modes: true,
            tidal_version: 0,
            is_tuned: true,
            defaults: &[
                (Setting::Version, 330),
                (Setting::FinalSpin, 7),
                (Setting::MultibandingVersion, 2),
                (Setting::Antisymmetric, 1),
            ],
        },
    ];
    pub(crate) const REQUIREMENT: &str = "must be one of IMRPhenomXHM, IMRPhenomXAS, IMRPhenomXPHM, IMRPhenomXP, IMRPhenomXAS_NRTidalv2, IMRPhenomXAS_NRTidalv3, IMRPhenomXP_NRTidalv2, IMRPhenomXP_NRTidalv3, IMRPhenomXO4a, IMRPhenomXPNR";
}

/// One of the whole-number settings of precession.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Setting {
    /// The Euler angles: 101 to 104 (NNLO); 220 to 224 or 300 (MSA); or 310, 311, 320, 321 or 330
    /// (SpinTaylor); 300 by default, 330 for IMRPhenomXPNR.
    Version,
    /// What the reference phase means: 0, 1, 5, 6 or 7; 1 by default.
    Convention,
    /// The in-plane spin that the remnant takes over: from 0 to 4, and for the tuned models to 7; 4 by
    /// default, 7 for IMRPhenomXPNR.
    FinalSpin,
    /// How many terms the MSA's precession rates have; -1 for all six: from 1 to 5, or -1; 5 by
    /// default.
    ExpansionOrder,
    /// Unless it is 1, the precession average of the remnant spin is taken as positive; 1 by default.
    TransitionalMethod,
    /// If it is 2, the angles are not multibanded where the total angular momentum may flip; 0 by
    /// default, 2 for IMRPhenomXPNR.
    MultibandingVersion,
    /// How much coarser the SpinTaylor angles are sampled before the merger than in it: at least 1; 10
    /// by default.
    CoarseFactor,
    /// Whether a tuned model has the asymmetry of its dominant mode: 0 or 1; 0 by default, 1 for
    /// IMRPhenomXO4a, 1 for IMRPhenomXPNR.
    Antisymmetric,
    /// The LALSuite whose phase that asymmetry has: 8 or 7; 8 by default.
    AsymmetryPhase,
    /// The order m from whose first frequency IMRPhenomXPNR integrates; 0 for the highest of the modes:
    /// from 0 to 4; 0 by default.
    HighestOrder,
}

impl Setting {
    /// Every setting.
    pub const ALL: &[Self] = &[
        Self::Version,
        Self::Convention,
        Self::FinalSpin,
        Self::ExpansionOrder,
        Self::TransitionalMethod,
        Self::MultibandingVersion,
        Self::CoarseFactor,
        Self::Antisymmetric,
        Self::AsymmetryPhase,
        Self::HighestOrder,
    ];

    /// Its name in errors, and in Python.
    pub fn name(self) -> &'static str {
        match self {
            Self::Version => "prec_version",
            Self::Convention => "convention",
            Self::FinalSpin => "final_spin_mod",
            Self::ExpansionOrder => "expansion_order",
            Self::TransitionalMethod => "trans_precession_method",
            Self::MultibandingVersion => "mband_prec_version",
            Self::CoarseFactor => "coarse_factor",
            Self::Antisymmetric => "antisymmetric",
            Self::AsymmetryPhase => "asymmetry_phase",
            Self::HighestOrder => "highest_order",
        }
    }

    /// Whether it can have this value, and which it can have.
    pub(crate) fn allows(self, value: i32) -> (bool, &'static str) {
        #[allow(clippy::manual_range_patterns)]
        match self {
            Self::Version => (
                matches!(
                    value,
                    101 | 102
                        | 103
                        | 104
                        | 220
                        | 221
                        | 222
                        | 223
                        | 224
                        | 300
                        | 310
                        | 311
                        | 320
                        | 321
                        | 330
                ),
                "must be 101 to 104 (NNLO); 220 to 224 or 300 (MSA); or 310, 311, 320, 321 or 330 (SpinTaylor)",
            ),
            Self::Convention => (matches!(value, 0 | 1 | 5 | 6 | 7), "must be 0, 1, 5, 6 or 7"),
            Self::FinalSpin => (
                matches!(value, 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7),
                "must be from 0 to 4, and for the tuned models to 7",
            ),
            Self::ExpansionOrder => (matches!(value, -1 | 1..=5), "must be from 1 to 5, or -1"),
            Self::TransitionalMethod => (matches!(value, i32::MIN..), "must be "),
            Self::MultibandingVersion => (matches!(value, i32::MIN..), "must be "),
            Self::CoarseFactor => (matches!(value, 1..), "must be at least 1"),
            Self::Antisymmetric => (matches!(value, 0 | 1), "must be 0 or 1"),
            Self::AsymmetryPhase => (matches!(value, 7 | 8), "must be 8 or 7"),
            Self::HighestOrder => (matches!(value, 0..=4), "must be from 0 to 4"),
        }
    }
}

/// The values of `prec_version`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Version {
    /// NNLO angles, with the orbital angular momentum L to 2PN order and without spins.
    Nnlo2Pn = 101,
    /// NNLO angles, with L to 3PN order.
    Nnlo3Pn = 102,
    /// NNLO angles, with L to 4PN order.
    Nnlo4Pn = 103,
    /// NNLO angles, with L to 4PN order and its leading terms in the squares and cubes of the spins.
    Nnlo4PnSpins = 104,
    /// MSA angles, with precession-averaged spins in the radiation reaction.
    MsaAveraged = 220,
    /// As 220, but an error where that falls back to NNLO angles.
    MsaAveragedStrict = 221,
    /// As 223, but an error where that falls back to NNLO angles.
    MsaStrict = 222,
    /// MSA angles, with the spins of the reference frequency in the radiation reaction.
    Msa = 223,
    /// As 220, but with the form that 223 has for the oscillation of the third angle.
    MsaMixed = 224,
    /// SpinTaylor angles, constant after the inspiral.
    SpinTaylorFrozen = 310,
    /// As 310, with the orbit of black holes even for neutron stars.
    SpinTaylorFrozenWithoutTides = 311,
    /// SpinTaylor angles, continued through the merger.
    SpinTaylor = 320,
    /// As 320, with the orbit of black holes even for neutron stars.
    SpinTaylorWithoutTides = 321,
    /// SpinTaylor angles for the tuned models, which otherwise take only 223.
    SpinTaylorTuned = 330,
}

impl Version {
    pub fn of(settings: &[i32; Setting::ALL.len()]) -> Self {
        match settings[Setting::Version as usize] {
            101 => Self::Nnlo2Pn,
            102 => Self::Nnlo3Pn,
            103 => Self::Nnlo4Pn,
            104 => Self::Nnlo4PnSpins,
            220 => Self::MsaAveraged,
            221 => Self::MsaAveragedStrict,
            222 => Self::MsaStrict,
            223 | 300 => Self::Msa,
            224 => Self::MsaMixed,
            310 => Self::SpinTaylorFrozen,
            311 => Self::SpinTaylorFrozenWithoutTides,
            320 => Self::SpinTaylor,
            321 => Self::SpinTaylorWithoutTides,
            330 => Self::SpinTaylorTuned,
            _ => unreachable!("a setting is checked when it is set"),
        }
    }
}

/// The values of `convention`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Convention {
    /// The older polarization axes; the co-precessing phase is minus the azimuth of J.
    AzimuthOfJ = 0,
    /// The co-precessing phase is 0, and the azimuth of J goes into the third Euler angle.
    InThirdAngle = 1,
    /// As 7, with the older polarization axes.
    OlderUnanchored = 5,
    /// As 1, but the co-precessing phase is the caller's reference phase.
    GivenAndThirdAngle = 6,
    /// The caller's reference phase; the NNLO angles keep their own constants.
    Unanchored = 7,
}

impl Convention {
    pub fn of(settings: &[i32; Setting::ALL.len()]) -> Self {
        match settings[Setting::Convention as usize] {
            0 => Self::AzimuthOfJ,
            1 => Self::InThirdAngle,
            5 => Self::OlderUnanchored,
            6 => Self::GivenAndThirdAngle,
            7 => Self::Unanchored,
            _ => unreachable!("a setting is checked when it is set"),
        }
    }
}

/// The values of `final_spin_mod`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FinalSpin {
    /// The effective precession spin.
    Effective = 0,
    /// The x component of the heavier body's spin.
    FirstAlongX = 1,
    /// The sum of the two in-plane spins.
    Total = 2,
    /// The precession average of that sum, with MSA angles; otherwise as 0.
    Averaged = 3,
    /// As 3, but with SpinTaylor angles that of the evolved spins.
    OfTheAngles = 4,
    /// As 0, with the sign of cos β in the ringdown; in the tuned models 0 to 4 mean this too.
    EffectiveUpright = 5,
    /// None.
    Aligned = 6,
    /// As 2, with that sign.
    TotalUpright = 7,
}

impl FinalSpin {
    pub fn of(settings: &[i32; Setting::ALL.len()]) -> Self {
        match settings[Setting::FinalSpin as usize] {
            0 => Self::Effective,
            1 => Self::FirstAlongX,
            2 => Self::Total,
            3 => Self::Averaged,
            4 => Self::OfTheAngles,
            5 => Self::EffectiveUpright,
            6 => Self::Aligned,
            7 => Self::TotalUpright,
            _ => unreachable!("a setting is checked when it is set"),
        }
    }
}

/// The values of `asymmetry_phase`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AsymmetryPhase {
    /// That of LALSuite 8.0.2, which keeps the mirror symmetry of the binary.
    Symmetric = 8,
    /// That of LALSuite 7.25 and 7.26, which depends on the line of sight.
    OfTheObserver = 7,
}

impl AsymmetryPhase {
    pub fn of(settings: &[i32; Setting::ALL.len()]) -> Self {
        match settings[Setting::AsymmetryPhase as usize] {
            8 => Self::Symmetric,
            7 => Self::OfTheObserver,
            _ => unreachable!("a setting is checked when it is set"),
        }
    }
}

/// LAL's defaults.
pub const DEFAULT_SETTINGS: [i32; Setting::ALL.len()] = [300, 1, 4, 5, 1, 0, 10, 0, 8, 0];
pub const DEFAULT_THRESHOLD: f64 = 0.001;
pub const DEFAULT_PREC_THRESHOLD: f64 = 0.001;

pub const DEVIATIONS: [&str; 20] = [
    "dchiMinus2",
    "dchiMinus1",
    "dchi0",
    "dchi1",
    "dchi2",
    "dchi3",
    "dchi4",
    "dchi5",
    "dchi6",
    "dchi7",
    "dchi5l",
    "dchi6l",
    "nongr_db1",
    "nongr_db2",
    "nongr_db3",
    "nongr_db4",
    "nongr_dc1",
    "nongr_dc2",
    "nongr_dc4",
    "nongr_dcl",
];
pub const DEVIATIONS_REQUIREMENT: &str = "the names are dchiMinus2, dchiMinus1, dchi0, dchi1, dchi2, dchi3, dchi4, dchi5, dchi6, dchi7, dchi5l, dchi6l, nongr_db1, nongr_db2, nongr_db3, nongr_db4, nongr_dc1, nongr_dc2, nongr_dc4, nongr_dcl";
/// The places of each kind among those.
pub const INSPIRAL_POWERS: Range<usize> = 0..10;
pub const INSPIRAL_LOGARITHMS: Range<usize> = 10..12;
pub const INTERMEDIATE: Range<usize> = 12..16;
pub const RINGDOWN: Range<usize> = 16..20;

/// The options that [`crate::Options::set_number`] takes.
pub const NUMERIC_OPTIONS: &[Spelling] = &[
    Spelling {
        name: "release",
        flag: "--phenomXHMRelease",
        flag_adds: 0.0,
        synonyms: "phenomxhmrelease",
    },
    Spelling {
        name: "threshold",
        flag: "--phenomXHMMband",
        flag_adds: 0.0,
        synonyms: "phenomxhmmband phenomxhmthresholdmband",
    },
    Spelling { name: "interpolation", flag: "", flag_adds: 0.0, synonyms: "" },
    Spelling {
        name: "prec_threshold",
        flag: "--phenomXPHMMband",
        flag_adds: 0.0,
        synonyms: "phenomxphmmband phenomxphmthresholdmband",
    },
    Spelling {
        name: "tgr_parameterization",
        flag: "--tgr-parameterization",
        flag_adds: 0.0,
        synonyms: "",
    },
    Spelling {
        name: "prec_version",
        flag: "--phenomXPrecVersion",
        flag_adds: 0.0,
        synonyms: "phenomxprecversion",
    },
    Spelling {
        name: "convention",
        flag: "--phenomXPConvention",
        flag_adds: 0.0,
        synonyms: "phenomxpconvention",
    },
    Spelling {
        name: "final_spin_mod",
        flag: "--phenomXPFinalSpinMod",
        flag_adds: 0.0,
        synonyms: "phenomxpfinalspinmod",
    },
    Spelling {
        name: "expansion_order",
        flag: "--phenomXPExpansionOrder",
        flag_adds: 0.0,
        synonyms: "phenomxpexpansionorder",
    },
    Spelling {
        name: "trans_precession_method",
        flag: "--phenomXPTransPrecessionMethod",
        flag_adds: 0.0,
        synonyms: "",
    },
    Spelling {
        name: "mband_prec_version",
        flag: "--phenomXPHMMBandVersion",
        flag_adds: 0.0,
        synonyms: "",
    },
    Spelling {
        name: "coarse_factor",
        flag: "--phenomXPSpinTaylorCoarseFactor",
        flag_adds: 0.0,
        synonyms: "",
    },
    Spelling {
        name: "antisymmetric",
        flag: "--phenomXAntisymmetricWaveform",
        flag_adds: 0.0,
        synonyms: "",
    },
    Spelling { name: "asymmetry_phase", flag: "--asymmetry-phase", flag_adds: 0.0, synonyms: "" },
    Spelling { name: "highest_order", flag: "", flag_adds: 0.0, synonyms: "" },
];
/// The parameters of a binary, in the order of [`System::from_values`].
pub const PARAMETERS: [Spelling; 17] = [
    Spelling { name: "m1", flag: "--m1", flag_adds: 0.0, synonyms: "mass1 m1si" },
    Spelling { name: "m2", flag: "--m2", flag_adds: 0.0, synonyms: "mass2 m2si" },
    Spelling { name: "chi1", flag: "--spin1z", flag_adds: 0.0, synonyms: "spin1z s1z a1" },
    Spelling { name: "chi2", flag: "--spin2z", flag_adds: 0.0, synonyms: "spin2z s2z a2" },
    Spelling {
        name: "distance",
        flag: "--distance",
        flag_adds: 0.0,
        synonyms: "luminositydistance dl",
    },
    Spelling {
        name: "inclination",
        flag: "--inclination",
        flag_adds: 0.0,
        synonyms: "iota thetajn",
    },
    Spelling { name: "phi_ref", flag: "--phiRef", flag_adds: 0.0, synonyms: "phase coaphase" },
    Spelling {
        name: "f_ref",
        flag: "--fRef",
        flag_adds: 0.0,
        synonyms: "referencefrequency f22ref",
    },
    Spelling { name: "long_asc_nodes", flag: "--long-asc-nodes", flag_adds: 0.0, synonyms: "" },
    Spelling { name: "chi1x", flag: "--spin1x", flag_adds: 0.0, synonyms: "spin1x s1x" },
    Spelling { name: "chi1y", flag: "--spin1y", flag_adds: 0.0, synonyms: "spin1y s1y" },
    Spelling { name: "chi2x", flag: "--spin2x", flag_adds: 0.0, synonyms: "spin2x s2x" },
    Spelling { name: "chi2y", flag: "--spin2y", flag_adds: 0.0, synonyms: "spin2y s2y" },
    Spelling { name: "lambda1", flag: "--tidal-lambda1", flag_adds: 0.0, synonyms: "tidallambda1" },
    Spelling { name: "lambda2", flag: "--tidal-lambda2", flag_adds: 0.0, synonyms: "tidallambda2" },
    Spelling { name: "dquad_mon1", flag: "--quad-mon1", flag_adds: 1.0, synonyms: "" },
    Spelling { name: "dquad_mon2", flag: "--quad-mon2", flag_adds: 1.0, synonyms: "" },
];

/// A [`Source`], and what the later models add to it: spins in the orbital plane, and tides.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct System {
    /// The masses, the aligned spins and the observer.
    pub source: Source,
    /// The spin of body 1 at the reference frequency, along the line from body 2 to body 1: from -1 to
    /// 1.
    pub chi1x: f64,
    /// The same, along the other direction in the orbital plane: from -1 to 1.
    pub chi1y: f64,
    /// As chi1x, for body 2: from -1 to 1.
    pub chi2x: f64,
    /// As chi1y, for body 2: from -1 to 1.
    pub chi2y: f64,
    /// The dimensionless tidal deformability of body 1: from 0 to 1e10.
    pub lambda1: f64,
    /// The same for body 2: from 0 to 1e10.
    pub lambda2: f64,
    /// The spin-induced quadrupole of body 1 over a black hole's, less 1; 0 for the value that goes
    /// with lambda1: from -1 to 1e6.
    pub dquad_mon1: f64,
    /// The same for body 2: from -1 to 1e6.
    pub dquad_mon2: f64,
}

impl From<Source> for System {
    fn from(source: Source) -> Self {
        Self {
            source,
            chi1x: 0.0,
            chi1y: 0.0,
            chi2x: 0.0,
            chi2y: 0.0,
            lambda1: 0.0,
            lambda2: 0.0,
            dquad_mon1: 0.0,
            dquad_mon2: 0.0,
        }
    }
}

impl System {
    /// From the `value` of each of the [`PARAMETERS`], by its index there, in SI units.
    pub fn from_values(mut value: impl FnMut(usize) -> f64) -> Self {
        Self {
            source: Source {
                m1: value(0),
                m2: value(1),
                chi1: value(2),
                chi2: value(3),
                distance: value(4),
                inclination: value(5),
                phi_ref: value(6),
                f_ref: value(7),
                long_asc_nodes: value(8),
            },
            chi1x: value(9),
            chi1y: value(10),
            chi2x: value(11),
            chi2y: value(12),
            lambda1: value(13),
            lambda2: value(14),
            dquad_mon1: value(15),
            dquad_mon2: value(16),
        }
    }

    /// The inverse of that.
    pub(crate) fn values(&self) -> [f64; 17] {
        [
            self.source.m1,
            self.source.m2,
            self.source.chi1,
            self.source.chi2,
            self.source.distance,
            self.source.inclination,
            self.source.phi_ref,
            self.source.f_ref,
            self.source.long_asc_nodes,
            self.chi1x,
            self.chi1y,
            self.chi2x,
            self.chi2y,
            self.lambda1,
            self.lambda2,
            self.dquad_mon1,
            self.dquad_mon2,
        ]
    }

    #[inline]
    pub(crate) fn limits(&self) -> [Limit; 8] {
        [
            Limit {
                name: "chi1x",
                value: self.chi1x,
                range: -1.0..=1.0,
                requirement: "must be from -1 to 1",
                needs: Needs::Precession,
            },
            Limit {
                name: "chi1y",
                value: self.chi1y,
                range: -1.0..=1.0,
                requirement: "must be from -1 to 1",
                needs: Needs::Precession,
            },
            Limit {
                name: "chi2x",
                value: self.chi2x,
                range: -1.0..=1.0,
                requirement: "must be from -1 to 1",
                needs: Needs::Precession,
            },
            Limit {
                name: "chi2y",
                value: self.chi2y,
                range: -1.0..=1.0,
                requirement: "must be from -1 to 1",
                needs: Needs::Precession,
            },
            Limit {
                name: "lambda1",
                value: self.lambda1,
                range: 0.0..=10000000000.0,
                requirement: "must be from 0 to 1e10",
                needs: Needs::Tides,
            },
            Limit {
                name: "lambda2",
                value: self.lambda2,
                range: 0.0..=10000000000.0,
                requirement: "must be from 0 to 1e10",
                needs: Needs::Tides,
            },
            Limit {
                name: "dquad_mon1",
                value: self.dquad_mon1,
                range: -1.0..=1000000.0,
                requirement: "must be from -1 to 1e6",
                needs: Needs::Tides,
            },
            Limit {
                name: "dquad_mon2",
                value: self.dquad_mon2,
                range: -1.0..=1000000.0,
                requirement: "must be from -1 to 1e6",
                needs: Needs::Tides,
            },
        ]
    }
}
