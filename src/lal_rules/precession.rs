//! Which Euler angles a call gets, after LAL's fall-backs; and where LAL does not multiband them.

use crate::constants::{GRAVITATION, LIGHT_SPEED, SOLAR_MASS};
use crate::error::{Result, require};
use crate::lal_rules::request::Request;
use crate::lal_rules::sampling::HEAVIEST_MULTIBANDED;
use crate::lal_rules::spin_taylor::angles::SpinTaylor;
use crate::lal_rules::spin_taylor::{Integrated, integrate};
use crate::math::arithmetic::Arithmetic;
use crate::math::real::cbrt_of_c_library;
use crate::physics::precession::angles::Angles;
use crate::physics::precession::formula::Offset;
use crate::physics::precession::frames::Frames;
use crate::physics::precession::momentum::{OrbitalMomentum, Speed};
use crate::physics::precession::msa::Msa;
use crate::physics::precession::nnlo::Nnlo;
use crate::physics::precession::remnant_spin::remnant_spin;
use crate::physics::precession::spins::{Spins, in_plane_square};
use crate::request::interface::{FinalSpin, Setting, System, Version};
use crate::request::options::Threshold;
use crate::request::precession::Method;
use crate::request::source::Source;
use std::f64::consts::PI;

/// With smaller in-plane spins, LAL does not integrate, and takes NNLO angles.
const SMALLEST_INTEGRATED: f64 = 1e-7;

#[allow(clippy::large_enum_variant, reason = "it lives on the stack, one for each call")]
pub enum Family {
    Nnlo(Offset<Nnlo>),
    Msa(Offset<Msa>),
    SpinTaylor(SpinTaylor),
}

pub struct Precession {
    pub spins: Spins,
    /// The version of the angles, after any fall-back.
    pub version: Version,
    pub final_spin: f64,
    pub frames: Frames,
    pub family: Family,
}

/// Why LAL does not multiband the angles of a binary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Switch {
    /// With [`Setting::MultibandingVersion`] 2: q > 7, and the total angular momentum may flip.
    MayFlip,
    /// M > 500 M☉. The modes are then not multibanded either.
    Heavy,
    /// NNLO angles with q > 8.
    UnequalForNnlo,
    /// Other angles with q > 50 and M > 100 M☉.
    UnequalAndMassive,
}

/// Whether S² falls (1) or rises (−1) at the reference frequency, here in Hz: the sign of L·(S₁ × S₂).
/// With 0, the oscillation starts at its largest S², even if the spins have the smallest.
///
/// For parallel or opposite in-plane spins the rounding of this product decides, and the three
/// waveforms differ by up to 30%. So each operation is in the order that gives LAL's result.
fn starting_sense(system: &System, f_ref: f64) -> f64 {
    let (a, b) = (system.source.m1 / SOLAR_MASS, system.source.m2 / SOLAR_MASS);
    let delta = ((a - b) / (a + b)).abs();
    let (eta, ratio) = (0.25 * (1.0 - delta * delta), (b / (a + b)) / (a / (a + b)));
    let mass = a * SOLAR_MASS + b * SOLAR_MASS;
    let cube = PI * mass * (GRAVITATION / LIGHT_SPEED) / (LIGHT_SPEED * LIGHT_SPEED) * f_ref;
    let (l, [first, second]) = (eta / cbrt_of_c_library(cube), system.spins());
    let term = |i: usize, j: usize| (l * (first[i] * eta / ratio)) * (second[j] * eta * ratio);
    let volume = term(0, 1) - term(1, 0);
    if volume == 0.0 { 0.0 } else { volume.signum() }
}

impl Precession {
    /// The SpinTaylor angles fall back to the MSA's, and those to the NNLO ones.
    pub fn new(system: &System, request: &Request) -> Result<Self> {
        let (binary, settings, system) =
            (&request.binary, &request.options.precession, &system.heavier_first());
        let (spins, reference) = (Spins::new(system, binary), Speed::at(request.f_ref()));
        let frames_of = |version: Version| {
            let (Source { inclination, phi_ref, .. }, mut total) = (system.source, spins.total);
            total[2] += OrbitalMomentum::new(&spins, version).at(&reference);
            Frames::new(total, inclination, phi_ref, settings.convention())
        };
        let (mut version, choice) = (settings.version(), settings.final_spin());
        let in_plane = spins.chi.map(in_plane_square).iter().sum::<f64>().sqrt();
        if version.method() == Method::SpinTaylor && in_plane < SMALLEST_INTEGRATED {
            version = Version::Nnlo3Pn;
        } else if version.method() == Method::SpinTaylor {
            // Until the spins have been evolved, their total stands in for the remnant's in-plane spin.
            let first = if choice == FinalSpin::OfTheAngles { FinalSpin::Total } else { choice };
            let (frames, preliminary) =
                (frames_of(version), remnant_spin(&spins, binary, None, first, true));
            if let Some(Integrated { angles, final_spin }) =
                integrate(request, &spins, &frames, preliminary)?
            {
                return Ok(Self {
                    spins,
                    version,
                    final_spin,
                    frames,
                    family: Family::SpinTaylor(angles),
                });
            }
            version = Version::Msa;
        }
        let mut msa = None;
        if version.method() == Method::Msa {
            let (order, sense) = (
                settings.get(Setting::ExpansionOrder),
                starting_sense(system, request.f_ref_in_hertz),
            );
            msa = Msa::new(&spins, reference.v, version, order, sense);
            if msa.is_none() {
                let falls_back =
                    !matches!(version, Version::MsaStrict | Version::MsaAveragedStrict);
                let requirement =
                    "its angles fail for these spins; 220, 223 and 224 fall back to 102";
                require(falls_back, Setting::Version.name(), (version as i32).into(), requirement)?;
                version = Version::Nnlo3Pn;
            }
        }

        let (frames, averages) = (frames_of(version), msa.as_ref().map(|msa| &msa.averages));
        let keeps_sign = settings.get(Setting::TransitionalMethod) == 1;
        let final_spin = remnant_spin(&spins, binary, averages, choice, keeps_sign);
        let family = match msa {
            // These angles are measured from the reference frequency in every convention.
            Some(msa) => Family::Msa(Offset::new(msa, &frames, Some(&reference))),
            None => {
                let nnlo = Nnlo::new(&spins, OrbitalMomentum::new(&spins, version));
                Family::Nnlo(Offset::new(nnlo, &frames, frames.is_anchored.then_some(&reference)))
            }
        };
        Ok(Self { spins, version, final_spin, frames, family })
    }

    /// The rule by which LAL does not multiband these angles, if any.
    pub fn switch(&self, Request { binary, options, .. }: &Request) -> Option<Switch> {
        let (q, mass) = (binary.q, binary.total_mass);
        if options.angle_threshold == Threshold::OFF {
            None
        } else if options.precession.get(Setting::MultibandingVersion) == 2
            && q > 7.0
            && self.may_flip()
        {
            Some(Switch::MayFlip)
        } else if mass > HEAVIEST_MULTIBANDED {
            Some(Switch::Heavy)
        } else if self.version.method() == Method::Nnlo {
            (q > 8.0).then_some(Switch::UnequalForNnlo)
        } else {
            (q > 50.0 && mass > 100.0).then_some(Switch::UnequalAndMassive)
        }
    }

    /// What `request` asks of the aligned model, for the modes of the co-precessing frame: they have
    /// the precessing remnant, the convention's phase, and the thresholds that `switch` leaves.
    pub fn coprecessing<'a>(&self, request: &Request<'a>, switch: Option<Switch>) -> Request<'a> {
        let mut aligned = *request;
        aligned.binary.variables.final_spin = self.final_spin;
        aligned.source.phi_ref = self.frames.coprecessing_phase;
        if switch.is_some() {
            aligned.options.angle_threshold = Threshold::OFF;
        }
        if switch == Some(Switch::Heavy) {
            aligned.options.threshold = Threshold::OFF;
        }
        aligned
    }

    pub fn angles(&self) -> &dyn Angles {
        match &self.family {
            Family::Nnlo(angles) => angles,
            Family::Msa(angles) => angles,
            Family::SpinTaylor(angles) => angles,
        }
    }

    /// Whether the angles cost enough for a table of them to pay.
    pub fn is_costly(&self) -> bool {
        matches!(&self.family, Family::Msa(angles) if angles.formula.oscillation.is_some())
    }

    /// Whether the total angular momentum may flip: it points against the orbital one where that, at
    /// second post-Newtonian order, is smallest.
    fn may_flip(&self) -> bool {
        let eta = self.spins.eta;
        let root = eta.polynomial(&[1539.0, -1008.0, 19.0]).sqrt();
        let v = (2.0 / 3.0 * (root - 9.0 - eta) / eta.polynomial(&[81.0, -57.0, 1.0])).sqrt();
        let smallest = OrbitalMomentum::new(&self.spins, Version::Nnlo2Pn).at(&Speed {
            v,
            inverse: 1.0 / v,
            ln: v.ln(),
        });
        self.spins.effective_in_plane() > 0.0 && smallest + self.spins.total[2] < 0.0
    }
}
