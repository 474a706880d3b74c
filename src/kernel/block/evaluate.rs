//! A cache-sized run of ascending frequencies, and the direct evaluation of forms on it.

use crate::math::axis::{Axis, partition_point};
use crate::math::columns::{Column, Destination, Polar, for_each_vector};
use crate::math::lanes::Lanes;
use crate::math::simd::{Isa, dispatch};
use crate::physics::forms::amplitude::{AMPLITUDE_FLOOR, with_shape};
use crate::physics::forms::phase::{PhaseForm, Rational};
use crate::physics::forms::powers::{Form, Powers};
use crate::physics::forms::profile::{Amplitude, Phase, Piecewise, Profile};
use crate::physics::forms::tides::Tides;
use std::ops::Range;

/// The most samples that a formula is evaluated on at once.
const WIDEST: usize = 16;

struct PowerColumns {
    cbrt: Column,
    inverse: Column,
    chirp: Column,
    envelope: Column,
    ln: Column,
}

pub struct Block {
    pub isa: Isa,
    pub len: usize,
    /// On a uniform grid, the bin of sample 0.
    pub first_bin: usize,
    /// On a uniform grid, the distance between the samples.
    pub spacing: Option<f64>,
    /// While this is set, the samples are its bins, and `f` has not been filled.
    axis: Option<Axis>,
    f: Column,
    /// The other [`Powers`], computed when a form first needs them and then shared by all.
    powers: PowerColumns,
    /// How many samples have them. Most ringdowns need none.
    with_powers: usize,
}

impl Block {
    pub const EMPTY: Self = Self {
        isa: Isa::Scalar,
        len: 0,
        first_bin: 0,
        spacing: None,
        axis: None,
        f: Column::ZERO,
        powers: PowerColumns {
            cbrt: Column::ZERO,
            inverse: Column::ZERO,
            chirp: Column::ZERO,
            envelope: Column::ZERO,
            ln: Column::ZERO,
        },
        with_powers: 0,
    };

    #[inline(always)]
    pub fn frequency(&self, i: usize) -> f64 {
        self.axis.map_or(self.f[i], |axis| axis.frequency(self.first_bin + i))
    }

    /// Starts a block of consecutive bins.
    pub fn reset_to_bins(&mut self, axis: Axis, bins: Range<usize>) {
        self.reset(bins.len());
        (self.axis, self.spacing, self.first_bin) =
            (Some(axis), Some(axis.frequency(1)), bins.start);
    }

    /// Starts a block of `len` frequencies, which the caller writes in ascending order.
    pub fn reset(&mut self, len: usize) -> &mut [f64] {
        (self.len, self.axis, self.spacing, self.with_powers) = (len, None, None, 0);
        &mut self.f[..len]
    }

    /// Sets the samples from `first` on.
    pub fn set_frequencies(&mut self, first: usize, frequencies: &[f64]) {
        self.f[first..][..frequencies.len()].copy_from_slice(frequencies);
    }

    /// Sets the samples in `span` to every `stride`-th bin from `first_bin`.
    pub fn set_bins(&mut self, span: Range<usize>, axis: Axis, first_bin: usize, stride: usize) {
        axis.write_bins(self.isa, span, first_bin, stride, &mut self.f);
    }

    /// The frequency of each sample.
    pub fn frequencies(&mut self) -> &Column {
        self.compute_powers(0);
        &self.f
    }

    /// The number of samples below the frequency `f`.
    #[inline]
    pub fn index(&self, f: f64) -> usize {
        if f <= self.frequency(0) {
            0
        } else if f > self.frequency(self.len - 1) {
            self.len
        } else {
            partition_point(self.len, |i| self.frequency(i) < f)
        }
    }

    /// The samples with a frequency in `band`.
    #[inline]
    pub fn span(&self, band: &Range<f64>) -> Range<usize> {
        self.index(band.start)..self.index(band.end)
    }

    /// Makes `f` valid, and the powers too for the samples before `end`.
    fn compute_powers(&mut self, end: usize) {
        #[inline(always)]
        fn run<V: Lanes>(like: V, span: Range<usize>, f: &Column, powers: &mut PowerColumns) {
            for_each_vector!(i in span, V::LEN, {
                let x = Powers::new(like.load(&f[i..]));
                x.cbrt.store(&mut powers.cbrt[i..]);
                x.inverse.store(&mut powers.inverse[i..]);
                x.chirp.store(&mut powers.chirp[i..]);
                x.envelope.store(&mut powers.envelope[i..]);
                x.ln.store(&mut powers.ln[i..]);
            });
        }
        if let Some(axis) = self.axis.take() {
            self.set_bins(0..self.len, axis, self.first_bin, 1);
        }
        if self.with_powers < end {
            let span = self.with_powers..end.next_multiple_of(WIDEST);
            self.with_powers = span.end;
            dispatch!(self.isa, |_like, wide| run(wide, span, &self.f, &mut self.powers));
        }
    }

    #[inline(always)]
    fn powers_at<V: Lanes>(&self, like: V, i: usize) -> Powers<V> {
        Powers {
            f: like.load(&self.f[i..]),
            cbrt: like.load(&self.powers.cbrt[i..]),
            inverse: like.load(&self.powers.inverse[i..]),
            chirp: like.load(&self.powers.chirp[i..]),
            envelope: like.load(&self.powers.envelope[i..]),
            ln: like.load(&self.powers.ln[i..]),
        }
    }

    /// f^(−7/6) at each sample.
    pub fn envelope(&mut self) -> &[f64] {
        self.compute_powers(self.len);
        &self.powers.envelope[..self.len]
    }

    /// One form on `span`, with [`AMPLITUDE_FLOOR`] in place of any value below `lowest`. It
    /// overwrites up to a vector's width beyond.
    fn evaluate<F: Form>(&mut self, form: &F, lowest: f64, span: Range<usize>, out: &mut Column) {
        #[inline(always)]
        fn run<V: Lanes, F: Form>(
            like: V,
            block: &Block,
            form: F,
            lowest: f64,
            span: Range<usize>,
            out: &mut Column,
        ) {
            let lowest = like.splat(lowest);
            for_each_vector!(i in span, V::LEN, {
                let value = form.at(&block.powers_at(like, i));
                value.if_less(lowest, like.splat(AMPLITUDE_FLOOR), value).store(&mut out[i..]);
            });
        }
        self.compute_powers(if form.needs_powers() { span.end } else { 0 });
        dispatch!(self.isa, |_like, wide| run(wide, self, *form, lowest, span, out));
    }

    /// Splits `span` at the boundaries of `curve`, and visits the parts in ascending order.
    #[inline]
    fn for_each_region<F: Form, const N: usize>(
        &mut self,
        curve: &Piecewise<F, N>,
        span: Range<usize>,
        mut visit: impl FnMut(&mut Self, &F, Range<usize>),
    ) {
        let mut start = span.start;
        for (i, form) in curve.forms().iter().enumerate() {
            let end =
                curve.starts().get(i + 1).map_or(span.end, |&next| self.index(next).min(span.end));
            if start < end {
                visit(self, form, start..end);
                start = end;
            }
        }
    }

    pub fn amplitude(&mut self, amplitude: &Amplitude, span: Range<usize>, out: &mut Column) {
        self.for_each_region(amplitude, span, |block, region, span| {
            let lowest = if region.floored { 0.0 } else { f64::NEG_INFINITY };
            with_shape!(&region.shape, |form| block.evaluate(form, lowest, span, out))
        });
    }

    pub fn phase(&mut self, phase: &Phase, span: Range<usize>, out: &mut Column) {
        self.for_each_region(phase, span, |block, region, span| match region {
            PhaseForm::Inspiral(form) => block.evaluate(form, f64::NEG_INFINITY, span, out),
            PhaseForm::Merger(form) if form.is_rational() => {
                block.evaluate(&Rational(*form), f64::NEG_INFINITY, span, out)
            }
            PhaseForm::Merger(form) => block.evaluate(form, f64::NEG_INFINITY, span, out),
        });
    }

    pub fn profile(&mut self, profile: &Profile, span: Range<usize>, out: &mut Polar) {
        self.amplitude(&profile.amplitude, span.clone(), &mut out.amplitude);
        self.phase(&profile.phase, span, &mut out.phase);
    }

    /// One form on the whole block.
    pub fn form(&mut self, form: &impl Form, out: &mut Column) {
        self.evaluate(form, f64::NEG_INFINITY, 0..self.len, out);
    }

    /// Adds tides to the samples in `span`, overwriting up to a vector's width beyond.
    pub fn add_tides(&mut self, tides: &Tides, span: Range<usize>, out: &mut Polar) {
        #[inline(always)]
        fn run<V: Lanes, const PLAIN: bool>(
            like: V,
            block: &Block,
            tides: Tides,
            span: Range<usize>,
            out: &mut Polar,
        ) {
            for_each_vector!(i in span, V::LEN, {
                let before = [like.load(&out.amplitude[i..]), like.load(&out.phase[i..])];
                let [amplitude, phase] = tides.apply::<V, PLAIN>(&block.powers_at(like, i), before);
                out.set(i, amplitude, phase);
            });
        }
        self.compute_powers(span.end);
        if span.end <= self.index(tides.plain_end()) {
            dispatch!(self.isa, |like| run::<_, true>(like.twice(), self, *tides, span, out));
        } else {
            dispatch!(self.isa, |like| run::<_, false>(like.twice(), self, *tides, span, out));
        }
    }
}
