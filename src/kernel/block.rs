//! A cache-sized run of ascending frequencies, and the direct evaluation of forms on it.

use super::samples::Polar;
use super::simd::{Isa, dispatch};
use crate::forms::*;
use crate::math::Lanes;
use std::ops::{Deref, DerefMut, Range};

/// Samples in a block: the columns that one loop touches fit in the first-level cache.
pub const BLOCK: usize = 256;
/// The most samples in one turn of a loop. Loops may run this far past their end, over values that nothing uses.
pub const OVERRUN: usize = 32;

/// One number for each sample of a block.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Column([f64; BLOCK + OVERRUN]);

impl Column {
    pub const ZERO: Self = Self([0.0; _]);
}

impl Deref for Column {
    type Target = [f64; BLOCK + OVERRUN];
    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for Column {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

/// Runs `$body` with `$i` at the start of each vector of `$width` samples in `$span`.
macro_rules! for_each_vector {
    ($i:ident in $span:expr, $width:expr, $body:block) => {
        // Capping the end lets the compiler drop the bounds checks.
        let (mut $i, end) = ($span.start, $span.end.min($crate::kernel::block::BLOCK));
        while $i < end {
            $body
            $i += $width;
        }
    };
}
pub(crate) use for_each_vector;

/// The first index below `len` at which `holds` fails, or `len`. It must hold only before that.
#[inline]
pub fn partition_point(len: usize, holds: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut high) = (0, len);
    while low < high {
        let middle = (low + high) / 2;
        (low, high) = if holds(middle) { (middle + 1, high) } else { (low, middle) };
    }
    low
}

/// The dimensionless frequencies of a uniform grid.
#[derive(Clone, Copy, Debug)]
pub struct Axis {
    pub delta_f: f64,
    pub time_scale: f64,
}

impl Axis {
    #[inline(always)]
    pub fn frequency(&self, bin: usize) -> f64 {
        bin as i64 as f64 * self.delta_f * self.time_scale
    }

    /// The first of `bins` at or above the frequency `f`, or their end.
    pub fn bin_at(&self, f: f64, bins: &Range<usize>) -> usize {
        // The quotient's rounding leaves a choice of three.
        let below =
            ((f / self.frequency(1)) as usize).saturating_sub(1).clamp(bins.start, bins.end);
        (below..bins.end).find(|&bin| self.frequency(bin) >= f).unwrap_or(bins.end)
    }
}

pub struct Block {
    pub isa: Isa,
    pub len: usize,
    /// On a uniform grid, the bin of sample 0.
    pub first_bin: usize,
    /// While this is set, the samples are its bins, and `f` has not been filled.
    axis: Option<Axis>,
    f: Column,
    /// The other [`Powers`], computed when a form first needs them and then shared by all.
    powers: [Column; 5],
    has_powers: bool,
}

impl Block {
    pub const EMPTY: Self = Self {
        isa: Isa::Scalar,
        len: 0,
        first_bin: 0,
        axis: None,
        f: Column::ZERO,
        powers: [Column::ZERO; 5],
        has_powers: false,
    };

    #[inline(always)]
    pub fn frequency(&self, i: usize) -> f64 {
        self.axis.map_or(self.f[i], |axis| axis.frequency(self.first_bin + i))
    }

    /// Starts a block of consecutive bins.
    pub fn reset_to_bins(&mut self, axis: Axis, bins: Range<usize>) {
        self.reset(bins.len());
        (self.axis, self.first_bin) = (Some(axis), bins.start);
    }

    /// Starts a block of `len` frequencies, which the caller writes in ascending order.
    pub fn reset(&mut self, len: usize) -> &mut [f64] {
        (self.len, self.axis, self.has_powers) = (len, None, false);
        &mut self.f[..len]
    }

    /// Sets the samples from `first` on.
    pub fn set_frequencies(&mut self, first: usize, frequencies: &[f64]) {
        self.f[first..][..frequencies.len()].copy_from_slice(frequencies);
    }

    /// Sets the samples in `span` to every `stride`-th bin from `first_bin`.
    pub fn set_bins(&mut self, span: Range<usize>, axis: Axis, first_bin: usize, stride: usize) {
        #[inline(always)]
        fn run<V: Lanes>(
            like: V,
            span: Range<usize>,
            axis: Axis,
            first: f64,
            stride: f64,
            f: &mut Column,
        ) {
            let mut bins = like.indices().times_add(stride, like.splat(first));
            for_each_vector!(i in span, V::LEN, {
                bins.times(axis.delta_f).times(axis.time_scale).store(&mut f[i..]);
                bins = bins.plus(stride * V::LEN as f64);
            });
        }
        dispatch!(self.isa, |like| run(
            like.twice(),
            span,
            axis,
            first_bin as f64,
            stride as f64,
            &mut self.f
        ));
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

    fn compute_powers(&mut self) {
        #[inline(always)]
        fn run<V: Lanes>(like: V, len: usize, f: &Column, powers: &mut [Column; 5]) {
            for_each_vector!(i in 0..len, V::LEN, {
                let x = Powers::new(like.load(&f[i..]));
                x.cbrt.store(&mut powers[0][i..]);
                x.inverse.store(&mut powers[1][i..]);
                x.chirp.store(&mut powers[2][i..]);
                x.envelope.store(&mut powers[3][i..]);
                x.ln.store(&mut powers[4][i..]);
            });
        }
        if !std::mem::replace(&mut self.has_powers, true) {
            if let Some(axis) = self.axis.take() {
                self.set_bins(0..self.len, axis, self.first_bin, 1);
            }
            dispatch!(self.isa, |_like, wide| run(wide, self.len, &self.f, &mut self.powers));
        }
    }

    #[inline(always)]
    fn powers_at<V: Lanes>(&self, like: V, i: usize) -> Powers<V> {
        Powers {
            f: like.load(&self.f[i..]),
            cbrt: like.load(&self.powers[0][i..]),
            inverse: like.load(&self.powers[1][i..]),
            chirp: like.load(&self.powers[2][i..]),
            envelope: like.load(&self.powers[3][i..]),
            ln: like.load(&self.powers[4][i..]),
        }
    }

    /// f^(−7/6) at each sample.
    pub fn envelope(&mut self) -> &[f64] {
        self.compute_powers();
        &self.powers[3][..self.len]
    }

    /// One form on `span`. It overwrites up to a vector's width beyond.
    fn evaluate<F: Form>(&mut self, form: &F, floored: bool, span: Range<usize>, out: &mut Column) {
        #[inline(always)]
        fn run<V: Lanes, F: Form>(
            like: V,
            block: &Block,
            form: F,
            floored: bool,
            span: Range<usize>,
            out: &mut Column,
        ) {
            let lowest = like.splat(if floored { 0.0 } else { f64::NEG_INFINITY });
            for_each_vector!(i in span, V::LEN, {
                let value = form.at(&block.powers_at(like, i));
                value.if_less(lowest, like.splat(AMPLITUDE_FLOOR), value).store(&mut out[i..]);
            });
        }
        self.compute_powers();
        dispatch!(self.isa, |_like, wide| run(wide, self, *form, floored, span, out));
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
            with_shape!(&region.shape, |form| block.evaluate(form, region.floored, span, out))
        });
    }

    pub fn phase(&mut self, phase: &Phase, span: Range<usize>, out: &mut Column) {
        self.for_each_region(phase, span, |block, region, span| match region {
            PhaseForm::Inspiral(form) => block.evaluate(form, false, span, out),
            PhaseForm::Merger(form) => block.evaluate(form, false, span, out),
        });
    }

    pub fn profile(&mut self, profile: &Profile, span: Range<usize>, out: &mut Polar) {
        self.amplitude(&profile.amplitude, span.clone(), &mut out.amplitude);
        self.phase(&profile.phase, span, &mut out.phase);
    }
}
