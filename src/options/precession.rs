//! The settings of the precessing models, by the numbers that LAL and the paper give them
//! (arXiv:2004.06503).

use crate::error::{Error, ErrorKind, Result};

/// One of the whole-number settings of precession.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Setting {
    /// `PhenomXPrecVersion`, the Euler angles: 101 to 104 for the single-spin series (NNLO), 220
    /// to 224 for the multiple-scale analysis (MSA), and 310, 311, 320 or 321 for the integrated
    /// equations (SpinTaylor). The default, 300, is another name for 223.
    Version,
    /// `PhenomXPConvention`, what the reference phase means: 0, 1 (the default), 5, 6 or 7.
    Convention,
    /// `PhenomXPFinalSpinMod`, the in-plane spin that the remnant takes over: χ_p (0), χ₁x (1), the
    /// total (2), or its precession average (3). The default, 4, is 0 for NNLO angles, 3 for the
    /// MSA, and for SpinTaylor that of the evolved spins.
    FinalSpin,
    /// `PhenomXPExpansionOrder`, the terms of the MSA's precession rates: 1 to 5 (the default), or
    /// −1 for all six.
    ExpansionOrder,
    /// `PhenomXPTransPrecessionMethod`. Unless it is 1, the default, the precession average of the
    /// remnant spin is taken as positive.
    TransitionalMethod,
    /// `PhenomXPHMMBandVersion`. If it is 2, the angles are not multibanded for a binary whose total
    /// angular momentum may flip. The default is 0.
    MultibandingVersion,
    /// `PhenomXPSpinTaylorCoarseFactor`: how much coarser the SpinTaylor angles are sampled before the
    /// merger than in it. The default is 10.
    CoarseFactor,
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
        }
    }

    fn check(self, value: i32) -> Result<()> {
        let (is_known, requirement) = match self {
            Self::Version => (
                matches!(value, 101..=104 | 220..=224 | 300 | 310 | 311 | 320 | 321),
                "must be 101 to 104 (NNLO); 220 to 224 or 300 (MSA); or 310, 311, 320 or 321 (SpinTaylor)",
            ),
            Self::Convention => (matches!(value, 0 | 1 | 5..=7), "must be 0, 1, 5, 6 or 7"),
            Self::FinalSpin => (matches!(value, 0..=4), "must be from 0 to 4"),
            Self::ExpansionOrder => (matches!(value, -1 | 1..=5), "must be from 1 to 5, or -1"),
            Self::CoarseFactor => (value >= 1, "must be at least 1"),
            Self::TransitionalMethod | Self::MultibandingVersion => return Ok(()),
        };
        let error = Error::new(ErrorKind::Invalid, self.name(), Some(value.into()), requirement);
        if is_known { Ok(()) } else { Err(error) }
    }
}

/// A valid value for each [`Setting`].
///
/// ```
/// use phenomxhm::{Approximant, Options, Setting};
///
/// let mut options = Options::default();
/// options.approximant = Approximant::Xphm;
/// options.precession.set(Setting::Version, 102)?;
/// # Ok::<(), phenomxhm::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PrecessionSettings([i32; Setting::ALL.len()]);

impl PrecessionSettings {
    /// LAL's defaults.
    pub const DEFAULT: Self = Self([300, 1, 4, 5, 1, 0, 10]);

    /// The value of a setting.
    pub fn get(&self, setting: Setting) -> i32 {
        self.0[setting as usize]
    }

    /// Changes a setting, if it can have this value.
    pub fn set(&mut self, setting: Setting, value: i32) -> Result<()> {
        setting.check(value)?;
        self.0[setting as usize] = value;
        Ok(())
    }
}
