//! The settings that LAL keeps in a `LALDict`.

use crate::error::{Error, ErrorKind, Result};
use crate::math::simd::SimdLevel;
use crate::request::deviations::Deviations;
use crate::request::interface::{
    Approximant, DEFAULT_PREC_THRESHOLD, DEFAULT_THRESHOLD, NUMERIC_OPTIONS, Setting,
};
use crate::request::modes::ModeSet;
use crate::request::precession::PrecessionSettings;

/// The calibration of the higher modes' amplitudes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Release {
    /// Release 122019, which the paper describes.
    R2019,
    /// Release 122022, LAL's default.
    R2022,
}

impl Release {
    /// From LAL's number for it.
    pub fn new(number: i32) -> Result<Self> {
        let requirement = "must be 122019 or 122022";
        [Self::R2019, Self::R2022]
            .into_iter()
            .find(|release| release.number() == number)
            .ok_or(Error::new(ErrorKind::Invalid, "release", Some(number.into()), requirement))
    }

    /// LAL's number for it.
    pub fn number(self) -> i32 {
        match self {
            Self::R2019 => 122019,
            Self::R2022 => 122022,
        }
    }
}

/// How multibanding interpolates amplitudes between its nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interpolation {
    /// Straight lines.
    Linear,
    /// The natural cubic spline.
    Cubic,
}

impl Interpolation {
    /// From its degree, 1 or 3.
    pub fn new(degree: i32) -> Result<Self> {
        let requirement = "must be 1 (linear) or 3 (cubic)";
        match degree {
            1 => Ok(Self::Linear),
            3 => Ok(Self::Cubic),
            _ => Err(Error::new(
                ErrorKind::Invalid,
                "interpolation",
                Some(degree.into()),
                requirement,
            )),
        }
    }
}

/// The dominant mode that a single multibanded (3, ±2) mixes with in its ringdown. The two choices
/// differ by the error of multibanding, and LAL's entry points use both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MixWith {
    /// As in the polarizations: the multibanded one if the mode set has it, else the exact one.
    AsInSum,
    /// The multibanded one.
    Multibanded,
    /// The one that is evaluated at every bin.
    Exact,
}

/// The error that multibanding aims at; 0 turns it off.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Threshold(f64);

impl Threshold {
    /// No multibanding: every bin is evaluated.
    pub const OFF: Self = Self(0.0);

    /// A threshold from 0 to 1e6.
    pub fn new(value: f64) -> Result<Self> {
        if (0.0..=1e6).contains(&value) {
            return Ok(Self(value));
        }
        Err(Error::new(ErrorKind::Domain, "threshold", Some(value), "must be from 0 to 1e6"))
    }

    /// The same, for [`Options::angle_threshold`], which an error then names.
    pub fn for_angles(value: f64) -> Result<Self> {
        let renamed = |error: Error| {
            Error::new(error.kind(), "prec_threshold", Some(value), error.requirement())
        };
        Self::new(value).map_err(renamed)
    }

    /// The number.
    pub fn value(self) -> f64 {
        self.0
    }
}

/// Settings of the model. The defaults are LAL's.
///
/// ```
/// use phenomxhm::{ModeSet, Options, Threshold};
///
/// let mut options = Options::default();
/// options.modes = ModeSet::new([(2, 2), (2, -2), (3, 3), (3, -3)])?;
/// options.threshold = Threshold::OFF;
/// # Ok::<(), phenomxhm::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The model.
    pub approximant: Approximant,
    /// The modes that the polarizations sum. With precession they are the co-precessing modes, and,
    /// as in LAL, only those of positive order count: each brings both signs.
    pub modes: ModeSet,
    /// The calibration. IMRPhenomXO4a and IMRPhenomXPNR always have that of 2019.
    pub release: Release,
    /// Multibanding applies to uniform grids only, and up to a total mass of 500 M☉.
    pub threshold: Threshold,
    /// Of the amplitude, between multibanding's nodes.
    pub interpolation: Interpolation,
    /// Follow `XLALSimIMRPhenomXHM` instead of `XLALSimInspiralChooseFDWaveform`: multiband at any
    /// mass, and without multibanding sum exactly what the single-mode calls give.
    pub mode_by_mode: bool,
    /// For single modes only.
    pub mix_with: MixWith,
    /// The same as `threshold`, for the Euler angles of IMRPhenomXPHM's polarizations.
    pub angle_threshold: Threshold,
    /// For the precessing models only.
    pub precession: PrecessionSettings,
    /// From general relativity.
    pub deviations: Deviations,
    /// Caps the vector level, as the variable `PHENOMXHM_SIMD` does for a whole process.
    pub simd: Option<SimdLevel>,
}

impl Options {
    /// LAL's defaults.
    pub const DEFAULT: Self = Self {
        approximant: Approximant::Xhm,
        modes: ModeSet::ALL,
        release: Release::R2022,
        threshold: Threshold(DEFAULT_THRESHOLD),
        interpolation: Interpolation::Linear,
        mode_by_mode: false,
        mix_with: MixWith::AsInSum,
        angle_threshold: Threshold(DEFAULT_PREC_THRESHOLD),
        precession: PrecessionSettings::DEFAULT,
        deviations: Deviations::NONE,
        simd: None,
    };

    /// Sets one of the [`NUMERIC_OPTIONS`](crate::NUMERIC_OPTIONS) by its name.
    pub fn set_number(&mut self, name: &str, value: f64) -> Result<()> {
        let refuse = |name, why| Error::new(ErrorKind::Invalid, name, Some(value), why);
        let known = NUMERIC_OPTIONS.iter().find(|option| option.name == name);
        let name = known.ok_or(refuse("option", "has no such name"))?.name;
        let whole = || {
            (value as i32 as f64 == value)
                .then_some(value as i32)
                .ok_or(refuse(name, "must be an integer"))
        };
        match name {
            "threshold" => self.threshold = Threshold::new(value)?,
            "prec_threshold" => self.angle_threshold = Threshold::for_angles(value)?,
            "release" => self.release = Release::new(whole()?)?,
            "interpolation" => self.interpolation = Interpolation::new(whole()?)?,
            "tgr_parameterization" => self.deviations.set_parameterization(whole()?)?,
            _ => {
                let setting = Setting::ALL.iter().find(|setting| setting.name() == name);
                self.precession.set(*setting.expect("any other option is a setting"), whole()?)?
            }
        }
        Ok(())
    }

    /// The options with what the approximant implies spelled out.
    pub(crate) fn resolved(&self) -> Self {
        let mut options = *self;
        options.mode_by_mode |= self.approximant != Approximant::Xhm;
        if self.approximant.is_tuned() {
            (options.release, options.precession) =
                (Release::R2019, self.precession.of(self.approximant));
        }
        if !self.approximant.has_higher_modes() {
            options.modes = ModeSet::DOMINANT;
            if !self.approximant.has_tides() {
                (options.threshold, options.angle_threshold) = (Threshold::OFF, Threshold::OFF);
            }
        }
        options
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::DEFAULT
    }
}
