//! The calls of the first release, which take a [`Source`]. Each is a method of [`System`].

use crate::api::inspect::Inspection;
use crate::api::polar::AmplitudePhase;
use crate::api::time_domain::series::Series;
use crate::api::time_domain::strain::Conditioning;
use crate::api::waveform::Polarizations;
use crate::error::{Result, zeros};
use crate::request::frequencies::{Frequencies, Grid};
use crate::request::interface::System;
use crate::request::options::Options;
use crate::request::source::Source;
use num_complex::Complex64;

/// [`System::polarizations`]
pub fn polarizations<'a>(
    source: &Source,
    frequencies: impl Into<Frequencies<'a>>,
    options: &Options,
) -> Result<Polarizations<Complex64>> {
    System::from(*source).polarizations(frequencies, options)
}

/// [`System::polarizations_into`]
pub fn polarizations_into(
    source: &Source,
    frequencies: Frequencies,
    options: &Options,
    plus: &mut [Complex64],
    cross: &mut [Complex64],
) -> Result<()> {
    System::from(*source).polarizations_into(frequencies, options, plus, cross)
}

/// [`System::mode_into`], into a new vector.
pub fn mode<'a>(
    source: &Source,
    (l, m): (i32, i32),
    frequencies: impl Into<Frequencies<'a>>,
    options: &Options,
) -> Result<Vec<Complex64>> {
    let frequencies = frequencies.into();
    let mut samples = zeros(frequencies.length(source)?)?;
    mode_into(source, (l, m), frequencies, options, None, &mut samples)?;
    Ok(samples)
}

/// [`System::mode_into`]
pub fn mode_into(
    source: &Source,
    (l, m): (i32, i32),
    frequencies: Frequencies,
    options: &Options,
    dominant: Option<&[Complex64]>,
    out: &mut [Complex64],
) -> Result<()> {
    System::from(*source).mode_into((l, m), frequencies, options, dominant, out)
}

/// [`System::inspect`]
pub fn inspect(source: &Source, grid: Grid, options: &Options) -> Result<Inspection> {
    System::from(*source).inspect(grid, options)
}

/// [`System::amplitude_phase`]
pub fn amplitude_phase(
    source: &Source,
    mode: (i32, i32),
    frequencies: &[f64],
    options: &Options,
    out: AmplitudePhase,
) -> Result<()> {
    System::from(*source).amplitude_phase(mode, frequencies, options, out)
}

/// [`System::spheroidal`]
pub fn spheroidal(
    source: &Source,
    frequencies: &[f64],
    options: &Options,
    out: AmplitudePhase,
) -> Result<()> {
    System::from(*source).spheroidal(frequencies, options, out)
}

/// The frequency-domain waveform, tapered below `f_min` and shifted so that its ringdown does not
/// wrap around: `XLALSimInspiralFD`. `f_max` must be above 0; a `delta_f` of 0 is chosen to hold
/// the whole signal.
pub fn conditioned_spectrum(
    source: &Source,
    grid: Grid,
    options: &Options,
) -> Result<Series<Complex64>> {
    System::from(*source).conditioned_spectrum(grid, options)
}

/// h₊(t) and h×(t) from the (2,2) frequency `f_min` in Hz, sampled every `delta_t` seconds, with
/// the peak of h₊² + h×² at t = 0: `XLALSimInspiralChooseTDWaveform`.
pub fn strain(source: &Source, delta_t: f64, f_min: f64, options: &Options) -> Result<Series<f64>> {
    System::from(*source).strain(delta_t, f_min, Conditioning::Plain, options)
}

/// [`strain`], started earlier and tapered so that it can be added to data without transients:
/// `XLALSimInspiralTD`.
pub fn conditioned_strain(
    source: &Source,
    delta_t: f64,
    f_min: f64,
    options: &Options,
) -> Result<Series<f64>> {
    System::from(*source).strain(delta_t, f_min, Conditioning::Tapered, options)
}
