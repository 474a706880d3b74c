//! The frequencies of a uniform grid, and searching in ascending ones.

use crate::math::columns::{Column, for_each_vector};
use crate::math::lanes::Lanes;
use crate::math::simd::{Isa, dispatch};
use std::ops::Range;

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

    /// Writes the frequency of every `stride`-th bin from `first_bin` into `span`, and up to a vector beyond.
    pub fn write_bins(
        self,
        isa: Isa,
        span: Range<usize>,
        first_bin: usize,
        stride: usize,
        f: &mut Column,
    ) {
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
        dispatch!(isa, |like| run(like.twice(), span, self, first_bin as f64, stride as f64, f));
    }

    /// The first of `bins` at or above the frequency `f`, or their end.
    pub fn bin_at(&self, f: f64, bins: &Range<usize>) -> usize {
        // The quotient's rounding leaves a choice of three.
        let below =
            ((f / self.frequency(1)) as usize).saturating_sub(1).clamp(bins.start, bins.end);
        (below..bins.end).find(|&bin| self.frequency(bin) >= f).unwrap_or(bins.end)
    }
}
