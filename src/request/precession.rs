//! The settings of the precessing models, by the numbers that LAL and the paper give them
//! (arXiv:2004.06503).

use crate::error::{Error, ErrorKind, Result};
use crate::request::interface::{Convention, DEFAULT_SETTINGS, FinalSpin, Setting, Version};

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
    pub const DEFAULT: Self = Self(DEFAULT_SETTINGS);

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
        self.0[setting as usize] = value;
        Ok(())
    }

    pub(crate) fn version(&self) -> Version {
        Version::of(&self.0)
    }

    pub(crate) fn convention(&self) -> Convention {
        Convention::of(&self.0)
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
            | SpinTaylorWithoutTides => Method::SpinTaylor,
        }
    }

    /// Versions 222 and 223 of the MSA use the spins of the reference frequency where the others use
    /// their precession averages. They also have an orbital angular momentum of their own.
    pub fn has_reference_spins(self) -> bool {
        matches!(self, Self::Msa | Self::MsaStrict)
    }
}
