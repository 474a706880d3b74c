//! LAL's three recipes.

use crate::error::{Result, require, reserve, zeros};
use crate::frequencies::{Grid, check_length};
use crate::options::Options;
use crate::source::Source;
use crate::time_domain::bounds::Bounds;
use crate::time_domain::filter::{fade_in, fade_out, high_pass};
use crate::waveform::{Polarizations, polarizations};
use num_complex::Complex64;
use std::f64::consts::TAU;

/// Equally spaced samples of the two polarizations.
#[derive(Clone, Debug, PartialEq)]
pub struct Series<T> {
    /// h₊ and h×.
    pub samples: Polarizations<T>,
    /// Between samples, in s or Hz.
    pub spacing: f64,
    /// The time of the start, in s, rounded to a nanosecond.
    pub epoch: f64,
}

/// A time in s, rounded to a nanosecond as LAL's epochs are.
pub fn round_epoch(time: f64) -> f64 {
    time.floor() + ((time - time.floor()) * 1e9).round_ties_even() / 1e9
}

/// The smallest power of two strictly above `n`.
fn power_of_two_above(n: f64) -> f64 {
    if n < 1.0 { 1.0 } else { (n.log2().floor() + 1.0).exp2() }
}

fn checked_bounds(source: &Source, f_min: f64) -> Result<Bounds> {
    source.binary()?.check_frequency("f_min", f_min)?;
    Ok(Bounds::new(source, f_min))
}

/// Makes the waveform `time` seconds earlier.
fn advance(series: &mut Series<Complex64>, time: f64) {
    let Polarizations { plus, cross } = &mut series.samples;
    for (k, (plus, cross)) in plus.iter_mut().zip(cross).enumerate() {
        if *plus != Complex64::ZERO || *cross != Complex64::ZERO {
            let turn = Complex64::cis(TAU * k as f64 * series.spacing * time);
            (*plus, *cross) = (*plus * turn, *cross * turn);
        }
    }
}

/// The frequency-domain waveform, tapered below `f_min` and shifted so that its ringdown does not
/// wrap around: `XLALSimInspiralFD`. `f_max` must be above 0; a `delta_f` of 0 is chosen to hold
/// the whole signal.
pub fn conditioned_spectrum(
    source: &Source,
    grid: Grid,
    options: &Options,
) -> Result<Series<Complex64>> {
    let Grid { f_min, f_max, mut delta_f } = grid;
    let bounds = checked_bounds(source, f_min)?;
    require(
        f_max > 0.0 && f_max.is_finite(),
        "f_max",
        f_max,
        "must be finite and above 0 for a conditioned waveform",
    )?;
    let mut nyquist = f_max;
    if delta_f == 0.0 {
        let duration = bounds.t_chirp + bounds.t_merger + 2.0 * bounds.t_extra;
        let length = power_of_two_above((duration / (0.5 / nyquist)).round());
        check_length("f_min", length / 2.0 + 1.0)?;
        delta_f = 1.0 / (length * (0.5 / nyquist));
    } else {
        let bins = (f_max / delta_f).round();
        if power_of_two_above(bins) != 2.0 * bins {
            nyquist = power_of_two_above(bins) * delta_f;
        }
    }

    let mut samples =
        polarizations(source, Grid { f_min: bounds.f_start, f_max, delta_f }, options)?;
    let [start, full] = [bounds.f_start, bounds.f_full].map(|f| (f / delta_f).round() as usize);
    for h in [&mut samples.plus, &mut samples.cross] {
        let last = h.len() - 1;
        h[last] = Complex64::ZERO;
        let (below, rest) = h.split_at_mut(start.min(last));
        below.fill(Complex64::ZERO);
        fade_in(rest, full.saturating_sub(start));
    }
    let delta_t = 0.5 / nyquist;
    let shift = (bounds.t_merger / delta_t).round() * delta_t;
    let epoch = round_epoch(round_epoch(-1.0 / delta_f) + round_epoch(shift));
    let mut series = Series { samples, spacing: delta_f, epoch };
    advance(&mut series, shift);
    Ok(series)
}

/// Δf Σₖ h̃ₖ exp(2πi jk/N) over the Hermitian extension of each polarization.
fn inverse_transform(spectrum: Series<Complex64>) -> Result<Polarizations<f64>> {
    let length = 2 * (spectrum.samples.plus.len() - 1);
    let mut strain = Polarizations { plus: zeros(length)?, cross: zeros(length)? };
    // The planner aborts if it cannot allocate its tables, so first see that there is room.
    drop(reserve::<f64>(4 * length + (1 << 17))?);
    let transform = realfft::RealFftPlanner::new().plan_fft_inverse(length);
    let mut scratch = zeros(transform.get_scratch_len())?;
    for (mut from, to) in
        [(spectrum.samples.plus, &mut strain.plus), (spectrum.samples.cross, &mut strain.cross)]
    {
        transform
            .process_with_scratch(&mut from, to, &mut scratch)
            .expect("the first and last bins are zero");
        to.iter_mut().for_each(|x| *x *= spectrum.spacing);
    }
    Ok(strain)
}

/// Tapers one cycle at either end.
fn taper_ends(series: &mut Series<f64>, bounds: &Bounds) {
    let cycle = |f: f64| ((1.0 / (f * series.spacing)).round() as usize).max(4);
    for h in [&mut series.samples.plus, &mut series.samples.cross] {
        if h.len() >= 8 {
            fade_out(h, cycle(bounds.f_plunge));
            fade_in(h, cycle(bounds.f_full));
        }
    }
}

fn check_sampling(delta_t: f64, f_min: f64) -> Result<()> {
    require(
        delta_t >= 1e-100 && delta_t.is_finite(),
        "delta_t",
        delta_t,
        "must be finite and above 0",
    )?;
    require(
        f_min * delta_t < 0.5,
        "f_min",
        f_min,
        "must be below the Nyquist frequency, 0.5/delta_t",
    )
}

/// h₊(t) and h×(t) from the (2,2) frequency `f_min` in Hz, sampled every `delta_t` seconds, with
/// the peak of h₊² + h×² at t = 0: `XLALSimInspiralChooseTDWaveform`.
pub fn strain(source: &Source, delta_t: f64, f_min: f64, options: &Options) -> Result<Series<f64>> {
    let bounds = checked_bounds(source, f_min)?;
    check_sampling(delta_t, f_min)?;
    let grid = Grid { f_min: bounds.f_full, f_max: 0.5 / delta_t, delta_f: 0.0 };
    let mut spectrum = conditioned_spectrum(source, grid, options)?;
    let padding = (bounds.t_extra / delta_t).round();
    advance(&mut spectrum, padding * delta_t);

    let delta_f = spectrum.spacing;
    let mut samples = inverse_transform(spectrum)?;
    let spacing = 1.0 / (samples.plus.len() as f64 * delta_f);
    high_pass(&mut samples.plus, &mut samples.cross, f_min * spacing);
    let end = samples.plus.len().saturating_sub(padding as usize);
    let length = ((bounds.t_chirp + bounds.t_merger) / delta_t).round() as usize;
    require((1..=end).contains(&length), "delta_t", delta_t, "must be shorter than the signal")?;
    for h in [&mut samples.plus, &mut samples.cross] {
        h.truncate(end);
        h.drain(..end - length);
    }

    let mut series = Series { samples, spacing, epoch: 0.0 };
    taper_ends(&mut series, &bounds);
    let powers = series.samples.plus.iter().zip(&series.samples.cross).map(|(p, c)| p * p + c * c);
    let peak = powers.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(j, _)| j);
    series.epoch = round_epoch(-(peak as f64) * delta_t);
    Ok(series)
}

/// [`strain`], started earlier and tapered so that it can be added to data without transients:
/// `XLALSimInspiralTD`.
pub fn conditioned_strain(
    source: &Source,
    delta_t: f64,
    f_min: f64,
    options: &Options,
) -> Result<Series<f64>> {
    let bounds = checked_bounds(source, f_min)?;
    check_sampling(delta_t, f_min)?;
    let mut series = strain(source, delta_t, bounds.f_padded, options)?;
    let Polarizations { plus, cross } = &mut series.samples;
    let silent =
        plus.iter().zip(&*cross).rev().take_while(|&(&p, &c)| p == 0.0 && c == 0.0).count();
    let length = ((0.1 * bounds.t_full + bounds.t_extra) / series.spacing).round() as usize;
    fade_in(&mut *plus, length);
    fade_in(&mut *cross, length);
    high_pass(plus, cross, f_min * series.spacing);
    // A waveform that is zero throughout keeps its length.
    if silent < plus.len() {
        plus.truncate(plus.len() - silent);
        cross.truncate(plus.len());
    }
    taper_ends(&mut series, &bounds);
    Ok(series)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn powers_of_two_are_strictly_above_and_never_wrap() {
        let found = [0.0, 1023.0, 1024.0, f64::INFINITY].map(power_of_two_above);
        assert_eq!(found, [1.0, 1024.0, 2048.0, f64::INFINITY]);
    }
}
