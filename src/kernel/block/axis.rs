//! The frequencies of a uniform grid, and searching in ascending ones.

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

    /// The first of `bins` at or above the frequency `f`, or their end.
    pub fn bin_at(&self, f: f64, bins: &Range<usize>) -> usize {
        // The quotient's rounding leaves a choice of three.
        let below =
            ((f / self.frequency(1)) as usize).saturating_sub(1).clamp(bins.start, bins.end);
        (below..bins.end).find(|&bin| self.frequency(bin) >= f).unwrap_or(bins.end)
    }
}
