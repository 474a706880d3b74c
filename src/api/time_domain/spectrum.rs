//! The conditioned spectrum: `XLALSimInspiralFD`.

use crate::api::time_domain::series::{Layout, Series, check_buffers, round_epoch};
use crate::api::time_domain::taper::fade_in;
use crate::error::{Result, require};
use crate::lal_rules::conditioning::Bounds;
use crate::math::simd::{Isa, dispatch};
use crate::request::frequencies::{Frequencies, Grid, check_length};
use crate::request::interface::Approximant;
use crate::request::interface::System;
use crate::request::options::Options;
use crate::request::source::Source;
use num_complex::Complex64;
use std::f64::consts::TAU;
use std::ops::Range;

/// How the model is sampled, and what is then done to it.
pub struct SpectrumRecipe {
    pub bounds: Bounds,
    /// What the model is asked for.
    pub grid: Grid,
    pub length: usize,
    /// The bins that the model fills.
    filled: Range<usize>,
    /// In s: the waveform is made this much earlier, so that its ringdown does not wrap around.
    pub shift: f64,
}

/// The smallest power of two strictly above `n`.
fn power_of_two_above(n: f64) -> f64 {
    if n < 1.0 { 1.0 } else { (n.log2().floor() + 1.0).exp2() }
}

impl SpectrumRecipe {
    pub fn new(source: &Source, grid: Grid) -> Result<Self> {
        let Grid { f_min, f_max, mut delta_f } = grid;
        let bounds = Bounds::new(source, f_min)?;
        let requirement = "must be finite and above 0 for a conditioned waveform";
        require(f_max > 0.0 && f_max.is_finite(), "f_max", f_max, requirement)?;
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
        let (grid, delta_t) = (Grid { f_min: bounds.f_start, f_max, delta_f }, 0.5 / nyquist);
        let length = Frequencies::Grid(grid).length(source)?;
        let filled = grid.extent(&source.binary()?)?.filled_bins();
        Ok(Self {
            bounds,
            grid,
            length,
            filled,
            shift: (bounds.t_merger / delta_t).round() * delta_t,
        })
    }

    fn layout(&self) -> Layout {
        let epoch = round_epoch(round_epoch(-1.0 / self.grid.delta_f) + round_epoch(self.shift));
        Layout { length: self.length, spacing: self.grid.delta_f, epoch }
    }

    /// Tapers the model's samples below `f_min`, multiplies them by `factor`, and makes the waveform
    /// `time` seconds earlier.
    pub fn apply(&self, isa: Isa, h: &mut [Complex64], factor: f64, time: f64) {
        let (last, delta_f) = (self.length - 1, self.grid.delta_f);
        let [start, full] =
            [self.bounds.f_start, self.bounds.f_full].map(|f| (f / delta_f).round() as usize);
        h[last] = Complex64::ZERO;
        h[self.filled.start.min(start).min(last)..start.min(last)].fill(Complex64::ZERO);
        fade_in(&mut h[start.min(last)..], full.saturating_sub(start));
        let (first, samples) = (self.filled.start, &mut h[self.filled.clone()]);
        dispatch!(isa, |_like| turn(samples, first, factor, TAU * delta_f * time));
    }
}

/// Multiplies bin k by `factor` exp(ik `angle`); `samples` start at the bin `first`. Each phasor is
/// the product of one for its row of bins and one for its place in the row.
#[inline(always)]
fn turn(samples: &mut [Complex64], first: usize, factor: f64, angle: f64) {
    const ROW: usize = 64;
    let (mut places, step) = ([Complex64::from(factor); ROW], Complex64::cis(angle));
    for j in 1..ROW {
        places[j] = places[j - 1] * step;
    }
    let (mut start, step) = (Complex64::ONE, Complex64::cis(angle * ROW as f64));
    for (n, row) in samples.chunks_mut(ROW).enumerate() {
        start = if n % ROW == 0 {
            Complex64::cis(angle * (first + n * ROW) as f64)
        } else {
            start * step
        };
        for (h, place) in row.iter_mut().zip(&places) {
            // Adding 0 keeps an empty bin +0.0.
            *h = *h * (start * place) + Complex64::ZERO;
        }
    }
}

impl System {
    /// For a precessing model a reference frequency of 0 is the caller's `f_min`, not the lower start.
    /// LAL leaves IMRPhenomXP_NRTidalv3 and IMRPhenomXPNR out of that rule.
    pub(crate) fn referred_to(mut self, f_min: f64, options: &Options) -> Self {
        let approximant = options.approximant;
        if approximant.precesses()
            && !matches!(approximant, Approximant::XpTidalV3 | Approximant::Xpnr)
            && self.source.f_ref == 0.0
        {
            self.source.f_ref = f_min;
        }
        self
    }

    /// The axis of [`conditioned_spectrum`].
    pub fn conditioned_layout(&self, grid: Grid) -> Result<Layout> {
        Ok(SpectrumRecipe::new(&self.source, grid)?.layout())
    }

    /// [`conditioned_spectrum`] into buffers of [that](Self::conditioned_layout) length, which are
    /// untouched on failure.
    pub fn conditioned_spectrum_into(
        &self,
        grid: Grid,
        options: &Options,
        plus: &mut [Complex64],
        cross: &mut [Complex64],
    ) -> Result<Layout> {
        let (recipe, isa) = (SpectrumRecipe::new(&self.source, grid)?, Isa::select(options.simd)?);
        check_buffers(recipe.length, [("plus", plus.len()), ("cross", cross.len())])?;
        self.referred_to(grid.f_min, options)
            .polarizations_into(recipe.grid.into(), options, plus, cross)
            .map_err(|error| error.quoting_f_min(grid.f_min))?;
        for h in [plus, cross] {
            recipe.apply(isa, h, 1.0, recipe.shift);
        }
        Ok(recipe.layout())
    }

    /// See [`conditioned_spectrum`].
    pub fn conditioned_spectrum(&self, grid: Grid, options: &Options) -> Result<Series<Complex64>> {
        let length = self.conditioned_layout(grid)?.length;
        Series::collect(length, |plus, cross| {
            self.conditioned_spectrum_into(grid, options, plus, cross)
        })
    }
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
