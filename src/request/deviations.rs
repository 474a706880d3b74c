//! The parameters by which the phase departs from general relativity (arXiv:2504.21147), under the names
//! of LAL's dict.

use crate::error::{Error, ErrorKind, Result, require};
use crate::request::interface::{
    DEVIATIONS, DEVIATIONS_REQUIREMENT, INSPIRAL_LOGARITHMS, INSPIRAL_POWERS, INTERMEDIATE,
    RINGDOWN,
};

/// Changes to the coefficients of the dominant mode's phase. The higher modes inherit its inspiral.
///
/// `dchik` changes the term in v^(k−5) of the inspiral, and `dchi5l` and `dchi6l` those with a
/// logarithm. Each is a fraction of its coefficient, except for `dchiMinus2`, `dchiMinus1` and `dchi1`,
/// whose terms vanish in general relativity: they are the coefficients themselves. The `nongr_db`
/// and `nongr_dc` are fractions of the coefficients of the intermediate region and of the ringdown.
///
/// ```
/// let mut options = phenomxhm::Options::default();
/// options.deviations.set("dchi3", 0.1)?;
/// # Ok::<(), phenomxhm::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Deviations {
    /// In the order of [`Self::NAMES`].
    pub(crate) values: [f64; DEVIATIONS.len()],
    /// Whether a `dchi` is a fraction of the whole coefficient, and not only of its part without spins.
    pub(crate) include_spins: bool,
}

impl Deviations {
    /// General relativity.
    pub const NONE: Self = Self { values: [0.0; _], include_spins: false };

    /// Every parameter. As in LAL, `dchi5` has no effect, because its term is a constant.
    pub const NAMES: &[&str] = &DEVIATIONS;

    /// Sets the parameter with one of the [`Self::NAMES`] to a finite value.
    pub fn set(&mut self, name: &str, value: f64) -> Result<()> {
        let unknown = Error::new(ErrorKind::Invalid, "deviations", None, DEVIATIONS_REQUIREMENT);
        let place = Self::NAMES.iter().position(|&known| known == name).ok_or(unknown)?;
        require(value.is_finite(), Self::NAMES[place], value, "must be finite")?;
        self.values[place] = value;
        Ok(())
    }

    /// LAL's `tgr_parameterization`: a `dchi` is a fraction of the part of its coefficient without
    /// spins (0, the default), or of the whole (1).
    pub fn set_parameterization(&mut self, number: i32) -> Result<()> {
        if !matches!(number, 0 | 1) {
            let (argument, value) = ("tgr_parameterization", Some(number.into()));
            return Err(Error::new(ErrorKind::Invalid, argument, value, "must be 0 or 1"));
        }
        self.include_spins = number == 1;
        Ok(())
    }

    /// The number that [`Self::set_parameterization`] takes.
    pub fn parameterization(&self) -> i32 {
        self.include_spins.into()
    }

    /// The parameters that are not 0, with their names.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, f64)> + use<> {
        Self::NAMES.iter().copied().zip(self.values).filter(|&(_, value)| value != 0.0)
    }

    /// `None` for general relativity.
    #[inline]
    pub(crate) fn if_any(&self) -> Option<&Self> {
        self.values.iter().fold(false, |any, &value| any | (value != 0.0)).then_some(self)
    }

    /// For the terms in v⁻⁷ to v², and for those in ln f and v ln f.
    pub(crate) fn of_inspiral(&self) -> (&[f64], &[f64]) {
        (&self.values[INSPIRAL_POWERS], &self.values[INSPIRAL_LOGARITHMS])
    }

    /// For the terms in f⁻¹ to f⁻⁴ of the intermediate region's Φ′.
    pub(crate) fn of_intermediate(&self) -> &[f64] {
        &self.values[INTERMEDIATE]
    }

    /// For the terms in f^(−1/3), f⁻² and f⁻⁴ of the ringdown's Φ′, and for its Lorentzian.
    pub(crate) fn of_ringdown(&self) -> &[f64] {
        &self.values[RINGDOWN]
    }
}
