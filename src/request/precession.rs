//! The settings of the precessing models, by the numbers that LAL and the paper give them
//! (arXiv:2004.06503).

use crate::error::{Error, ErrorKind, Result};
use crate::request::interface::{
    Approximant, AsymmetryPhase, Convention, DEFAULT_SETTINGS, FinalSpin, Setting, Version,
};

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
#[derive(Clone, Copy, Debug, Eq)]
pub struct PrecessionSettings([i32; Setting::ALL.len()], [bool; Setting::ALL.len()]);

/// By their values, whether those were set or are the defaults.
impl PartialEq for PrecessionSettings {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl PrecessionSettings {
    /// LAL's defaults.
    pub const DEFAULT: Self = Self(DEFAULT_SETTINGS, [false; _]);

    /// With the defaults that `approximant` has of its own, for the settings that have not been set.
    pub fn of(mut self, approximant: Approximant) -> Self {
        for &(setting, value) in Approximant::MODELS[approximant as usize].defaults {
            if !self.1[setting as usize] {
                self.0[setting as usize] = value;
            }
        }
        self
    }

    /// Whether they ask for the angles that come from integrating the SpinTaylor equations.
    pub fn is_spin_taylor(&self) -> bool {
        self.version().method() == Method::SpinTaylor
    }

    /// Refuses the values that only the tuned models have, or only the others.
    pub(crate) fn check(&self, is_tuned: bool) -> Result<()> {
        let refuse = |setting: Setting, requirement| {
            Err(Error::new(
                ErrorKind::Invalid,
                setting.name(),
                Some(self.get(setting).into()),
                requirement,
            ))
        };
        let (only_tuned, integrates) = (
            "is for IMRPhenomXO4a and IMRPhenomXPNR only",
            self.version() == Version::SpinTaylorTuned,
        );
        match is_tuned {
            false if integrates => refuse(Setting::Version, only_tuned),
            false if self.get(Setting::FinalSpin) > 4 => refuse(Setting::FinalSpin, only_tuned),
            false if self.get(Setting::Antisymmetric) != 0 => {
                refuse(Setting::Antisymmetric, only_tuned)
            }
            true if !integrates && self.version() != Version::Msa => {
                refuse(Setting::Version, "must be 330, 300 or 223 for the tuned models")
            }
            true if integrates && self.final_spin() == FinalSpin::OfTheAngles => {
                refuse(Setting::FinalSpin, "must not be 4 with prec_version 330")
            }
            true if self.convention() != Convention::InThirdAngle => {
                refuse(Setting::Convention, "must be 1 for the tuned models")
            }
            _ => Ok(()),
        }
    }

    /// The value of a setting.
    pub fn get(&self, setting: Setting) -> i32 {
        self.0[setting as usize]
    }

    /// Changes a setting, if it can have this value.
    pub fn set(&mut self, setting: Setting, value: i32) -> Result<()> {
        let (is_allowed, requirement) = setting.allows(value);
        if !is_allowed {
            let name = setting.name();
            return Err(Error::new(ErrorKind::Invalid, name, Some(value.into()), requirement));
        }
        (self.0[setting as usize], self.1[setting as usize]) = (value, true);
        Ok(())
    }

    pub(crate) fn version(&self) -> Version {
        Version::of(&self.0)
    }

    pub(crate) fn convention(&self) -> Convention {
        Convention::of(&self.0)
    }

    pub(crate) fn asymmetry_phase(&self) -> AsymmetryPhase {
        AsymmetryPhase::of(&self.0)
    }

    pub(crate) fn final_spin(&self) -> FinalSpin {
        FinalSpin::of(&self.0)
    }
}

/// The three ways to obtain the Euler angles.
#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    /// Post-Newtonian series for a single in-plane spin.
    Nnlo,
    /// The multiple-scale analysis of two spins.
    Msa,
    /// Integration of the post-Newtonian equations.
    SpinTaylor,
}

impl Version {
    pub fn method(self) -> Method {
        use Version::*;
        match self {
            Nnlo2Pn | Nnlo3Pn | Nnlo4Pn | Nnlo4PnSpins => Method::Nnlo,
            MsaAveraged | MsaAveragedStrict | MsaStrict | Msa | MsaMixed => Method::Msa,
            SpinTaylorFrozen
            | SpinTaylorFrozenWithoutTides
            | SpinTaylor
            | SpinTaylorWithoutTides
            | SpinTaylorTuned => Method::SpinTaylor,
        }
    }

    /// Versions 222 and 223 of the MSA use the spins of the reference frequency where the others use
    /// their precession averages. They also have an orbital angular momentum of their own.
    pub fn has_reference_spins(self) -> bool {
        matches!(self, Self::Msa | Self::MsaStrict)
    }
}
