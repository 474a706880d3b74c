//! The strain in time: `XLALSimInspiralChooseTDWaveform` and `XLALSimInspiralTD`.
//!
//! Every step is linear and real, so one complex signal carries two real ones: h₊ + i h×, or a mode.

use crate::api::time_domain::filter::HighPass;
use crate::api::time_domain::series::{Layout, Series, check_buffers, round_epoch};
use crate::api::time_domain::spectrum::SpectrumRecipe;
use crate::api::time_domain::taper::{fade_in, fade_out};
use crate::api::time_domain::transform::{Transform, inverse_transform};
use crate::error::{Result, require, reserve, zeros};
use crate::lal_rules::conditioning::Bounds;
use crate::math::simd::Isa;
use crate::request::frequencies::Grid;
use crate::request::interface::System;
use crate::request::options::Options;
use crate::request::source::Source;
use num_complex::Complex64;
use std::ops::Range;

/// Which of LAL's two recipes to follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Conditioning {
    /// [`strain`]
    Plain,
    /// [`conditioned_strain`]
    Tapered,
}

/// The steps from a spectrum to a signal in time, for one binary.
pub struct Recipe {
    pub spectrum: SpectrumRecipe,
    /// Of the transform, and the part of it that is kept.
    length: usize,
    pub kept: Range<usize>,
    delta_t: f64,
    /// As the transform has it, which may differ from `delta_t` in the last bit.
    pub spacing: f64,
    /// The frequency in Hz of the first high-pass.
    f_pass: f64,
    /// For a second round of tapers and filter: the caller's own `f_min`, and its bounds.
    tapered: Option<(f64, Bounds)>,
}

/// The memory of a call.
pub struct Buffers {
    isa: Isa,
    transform: Transform,
    /// The two halves of the spectrum go in here. It is then scratch space.
    pub spectrum: Vec<Complex64>,
    pub signal: Vec<Complex64>,
}

impl Recipe {
    pub fn new(
        source: &Source,
        delta_t: f64,
        f_min: f64,
        conditioning: Conditioning,
    ) -> Result<Self> {
        let own = Bounds::new(source, f_min)?;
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
        )?;
        let (f_pass, bounds, tapered) = match conditioning {
            Conditioning::Plain => (f_min, own, None),
            Conditioning::Tapered => {
                (own.f_padded, Bounds::new(source, own.f_padded)?, Some((f_min, own)))
            }
        };
        let spectrum = SpectrumRecipe::new(
            source,
            Grid { f_min: bounds.f_full, f_max: 0.5 / delta_t, delta_f: 0.0 },
        )?;
        let length = 2 * (spectrum.length - 1);
        let end = length.saturating_sub((bounds.t_extra / delta_t).round() as usize);
        let kept = ((bounds.t_chirp + bounds.t_merger) / delta_t).round() as usize;
        require((1..=end).contains(&kept), "delta_t", delta_t, "must be shorter than the signal")?;
        let spacing = 1.0 / (length as f64 * spectrum.grid.delta_f);
        Ok(Self { spectrum, length, kept: end - kept..end, delta_t, spacing, f_pass, tapered })
    }

    pub fn buffers(&self, options: &Options) -> Result<Buffers> {
        let (isa, transform) = (Isa::select(options.simd)?, inverse_transform(self.length)?);
        let room = HighPass::scratch_length(self.length).max(transform.get_inplace_scratch_len());
        Ok(Buffers { isa, transform, spectrum: zeros(room)?, signal: reserve(self.length)? })
    }

    /// The two places in `buffers` that the model is to fill.
    pub fn halves<'a>(&self, buffers: &'a mut Buffers) -> [&'a mut [Complex64]; 2] {
        let (first, second) =
            buffers.spectrum[..2 * self.spectrum.length].split_at_mut(self.spectrum.length);
        [first, second]
    }

    /// Transforms the two halves into the signal. `join` makes the signal's spectrum at f and at −f
    /// from their samples at f.
    pub fn transform(
        &self,
        buffers: &mut Buffers,
        join: impl Fn(Complex64, Complex64) -> [Complex64; 2],
    ) {
        let (isa, mut signal) = (buffers.isa, std::mem::take(&mut buffers.signal));
        // The padding after the ringdown is part of the shift.
        let shift = self.spectrum.shift + (self.length - self.kept.end) as f64 * self.delta_t;
        let [first, second] = self.halves(buffers);
        self.spectrum.apply(isa, first, self.spectrum.grid.delta_f, shift);
        self.spectrum.apply(isa, second, self.spectrum.grid.delta_f, shift);
        let pairs = || first.iter().zip(&*second).map(|(&a, &b)| join(a, b));
        signal.clear();
        signal.extend(pairs().map(|[positive, _]| positive));
        signal.pop();
        signal.extend(pairs().rev().map(|[_, negative]| negative).take(self.length / 2));
        buffers.transform.process_with_scratch(&mut signal, &mut buffers.spectrum);

        let filter = HighPass::new(self.f_pass * self.spacing);
        let start = self.kept.start.saturating_sub(filter.reach());
        filter.apply(isa, &mut signal[start..], &mut buffers.spectrum);
        self.taper_ends(&mut signal[self.kept.clone()], &self.spectrum.bounds);
        buffers.signal = signal;
    }

    /// The second round, if the recipe has one. It drops `silent` samples at the end.
    pub fn finish(&self, buffers: &mut Buffers, silent: usize) {
        let Some((f_min, bounds)) = self.tapered else { return };
        let signal = &mut buffers.signal[self.kept.clone()];
        fade_in(signal, ((0.1 * bounds.t_full + bounds.t_extra) / self.spacing).round() as usize);
        HighPass::new(f_min * self.spacing).apply(buffers.isa, signal, &mut buffers.spectrum);
        self.taper_ends(&mut signal[..self.kept.len() - silent], &bounds);
    }

    /// Tapers one cycle at either end.
    fn taper_ends(&self, signal: &mut [Complex64], bounds: &Bounds) {
        let cycle = |f: f64| ((1.0 / (f * self.spacing)).round() as usize).max(4);
        if signal.len() >= 8 {
            fade_out(signal, cycle(bounds.f_plunge));
            fade_in(signal, cycle(bounds.f_full));
        }
    }

    /// The epoch that puts t = 0 at the largest of `power`, the last one on a tie. A precessing or
    /// tidal model keeps its own t = 0, which LAL reaches in four steps, each rounded to a nanosecond.
    #[inline]
    pub fn epoch<T>(&self, options: &Options, samples: &[T], power: impl Fn(&T) -> f64) -> f64 {
        if options.approximant.precesses() || options.approximant.has_tides() {
            let padding = (self.length - self.kept.end) as f64 * self.delta_t;
            let dropped = self.kept.start as f64 * self.spacing;
            let steps = [-1.0 / self.spectrum.grid.delta_f, self.spectrum.shift, padding, dropped];
            return round_epoch(steps.map(round_epoch).iter().sum());
        }
        let mut peak = (0, 0.0);
        for (j, power) in samples.iter().map(power).enumerate() {
            if power >= peak.1 {
                peak = (j, power);
            }
        }
        round_epoch(-(peak.0 as f64) * self.delta_t)
    }
}

impl System {
    /// The number of samples that [`Self::strain_into`] needs room for.
    pub fn strain_length(
        &self,
        delta_t: f64,
        f_min: f64,
        conditioning: Conditioning,
    ) -> Result<usize> {
        Ok(Recipe::new(&self.source, delta_t, f_min, conditioning)?.kept.len())
    }

    /// [`strain`] or [`conditioned_strain`] into the caller's buffers, which are untouched on failure.
    /// As in LAL, the second is shorter than they are if the first ends in exact zeros.
    pub fn strain_into(
        &self,
        delta_t: f64,
        f_min: f64,
        conditioning: Conditioning,
        options: &Options,
        [plus, cross]: [&mut [f64]; 2],
    ) -> Result<Layout> {
        let recipe = Recipe::new(&self.source, delta_t, f_min, conditioning)?;
        check_buffers(recipe.kept.len(), [("plus", plus.len()), ("cross", cross.len())])?;
        let buffers = &mut recipe.buffers(options)?;
        let [first, second] = recipe.halves(buffers);
        self.referred_to(f_min, options)
            .polarizations_into(recipe.spectrum.grid.into(), options, first, second)
            .map_err(|error| error.quoting_f_min(f_min))?;
        // Each polarization is real, so at −f it is its own conjugate.
        recipe.transform(buffers, |p, c| {
            [Complex64::new(p.re - c.im, p.im + c.re), Complex64::new(p.re + c.im, c.re - p.im)]
        });

        let signal = &buffers.signal[recipe.kept.clone()];
        let epoch = recipe.epoch(options, signal, Complex64::norm_sqr);
        // A waveform that is zero throughout keeps its length.
        let silent = signal
            .iter()
            .rev()
            .position(|&h| h != Complex64::ZERO)
            .filter(|_| recipe.tapered.is_some())
            .unwrap_or(0);
        recipe.finish(buffers, silent);
        for ((plus, cross), h) in
            plus.iter_mut().zip(cross).zip(&buffers.signal[recipe.kept.clone()])
        {
            (*plus, *cross) = (h.re, h.im);
        }
        Ok(Layout { length: recipe.kept.len() - silent, spacing: recipe.spacing, epoch })
    }

    /// [`strain`] or [`conditioned_strain`].
    pub fn strain(
        &self,
        delta_t: f64,
        f_min: f64,
        conditioning: Conditioning,
        options: &Options,
    ) -> Result<Series<f64>> {
        let length = self.strain_length(delta_t, f_min, conditioning)?;
        Series::collect(length, |plus, cross| {
            self.strain_into(delta_t, f_min, conditioning, options, [plus, cross])
        })
    }
}
