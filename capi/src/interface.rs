// Generated from data/interface.toml by `make interface`. Do not edit.
//! The constants and the struct that follow the library's tables.

use crate::buffers::phenomxhm_source;
use std::ffi::c_int;

/// LAL's number for IMRPhenomXHM.
pub const PHENOMXHM_IMRPHENOMXHM: c_int = 97;
/// LAL's number for IMRPhenomXAS.
pub const PHENOMXHM_IMRPHENOMXAS: c_int = 96;
/// LAL's number for IMRPhenomXPHM.
pub const PHENOMXHM_IMRPHENOMXPHM: c_int = 101;
/// LAL's number for IMRPhenomXP.
pub const PHENOMXHM_IMRPHENOMXP: c_int = 100;
/// LAL's number for IMRPhenomXAS_NRTidalv2.
pub const PHENOMXHM_IMRPHENOMXAS_NRTIDALV2: c_int = 110;
/// LAL's number for IMRPhenomXAS_NRTidalv3.
pub const PHENOMXHM_IMRPHENOMXAS_NRTIDALV3: c_int = 115;
/// LAL's number for IMRPhenomXP_NRTidalv2.
pub const PHENOMXHM_IMRPHENOMXP_NRTIDALV2: c_int = 111;
/// LAL's number for IMRPhenomXP_NRTidalv3.
pub const PHENOMXHM_IMRPHENOMXP_NRTIDALV3: c_int = 116;
/// LAL's number for IMRPhenomXO4a.
pub const PHENOMXHM_IMRPHENOMXO4A: c_int = 112;
/// LAL's number for IMRPhenomXPNR.
pub const PHENOMXHM_IMRPHENOMXPNR: c_int = 118;

/// For phenomxhm_options_set_precession: LAL's PrecVersion.
/// The Euler angles: 101 to 104 (NNLO); 220 to 224 or 300 (MSA); or 310, 311, 320, 321 or 330
/// (SpinTaylor); 300 by default, 330 for IMRPhenomXPNR.
pub const PHENOMXHM_PREC_VERSION: c_int = 0;
/// For phenomxhm_options_set_precession: LAL's Convention.
/// What the reference phase means: 0, 1, 5, 6 or 7; 1 by default.
pub const PHENOMXHM_CONVENTION: c_int = 1;
/// For phenomxhm_options_set_precession: LAL's FinalSpinMod.
/// The in-plane spin that the remnant takes over: from 0 to 4, and for the tuned models to 7; 4 by
/// default, 7 for IMRPhenomXPNR.
pub const PHENOMXHM_FINAL_SPIN_MOD: c_int = 2;
/// For phenomxhm_options_set_precession: LAL's ExpansionOrder.
/// How many terms the MSA's precession rates have; -1 for all six: from 1 to 5, or -1; 5 by
/// default.
pub const PHENOMXHM_EXPANSION_ORDER: c_int = 3;
/// For phenomxhm_options_set_precession: LAL's TransPrecessionMethod.
/// Unless it is 1, the precession average of the remnant spin is taken as positive; 1 by default.
pub const PHENOMXHM_TRANS_PRECESSION_METHOD: c_int = 4;
/// For phenomxhm_options_set_precession: LAL's MBandPrecVersion.
/// If it is 2, the angles are not multibanded where the total angular momentum may flip; 0 by
/// default, 2 for IMRPhenomXPNR.
pub const PHENOMXHM_MBAND_PREC_VERSION: c_int = 5;
/// For phenomxhm_options_set_precession: LAL's SpinTaylorCoarseFactor.
/// How much coarser the SpinTaylor angles are sampled before the merger than in it: at least 1; 10
/// by default.
pub const PHENOMXHM_COARSE_FACTOR: c_int = 6;
/// For phenomxhm_options_set_precession: LAL's AntisymmetricWaveform.
/// Whether a tuned model has the asymmetry of its dominant mode: 0 or 1; 0 by default, 1 for
/// IMRPhenomXO4a, 1 for IMRPhenomXPNR.
pub const PHENOMXHM_ANTISYMMETRIC: c_int = 7;
/// For phenomxhm_options_set_precession.
/// The LALSuite whose phase that asymmetry has: 8 or 7; 8 by default.
pub const PHENOMXHM_ASYMMETRY_PHASE: c_int = 8;
/// For phenomxhm_options_set_precession.
/// The order m from whose first frequency IMRPhenomXPNR integrates; 0 for the highest of the modes:
/// from 0 to 4; 0 by default.
pub const PHENOMXHM_HIGHEST_ORDER: c_int = 9;

/// A source, and whatever later models add to it. Start from zeros and set `size` to
/// sizeof(phenomxhm_system), by which later versions know the fields that a program has.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct phenomxhm_system {
    pub size: usize,
    pub source: phenomxhm_source,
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

impl From<&phenomxhm_system> for phenomxhm::System {
    fn from(given: &phenomxhm_system) -> Self {
        let mut system = Self::from(phenomxhm::Source::from(&given.source));
        system.chi1x = given.chi1x;
        system.chi1y = given.chi1y;
        system.chi2x = given.chi2x;
        system.chi2y = given.chi2y;
        system.lambda1 = given.lambda1;
        system.lambda2 = given.lambda2;
        system.dquad_mon1 = given.dquad_mon1;
        system.dquad_mon2 = given.dquad_mon2;
        system
    }
}
