//! The caller's buffers for h₊ and h×, or for one mode.

use crate::kernel::block::samples::{BLOCK, OVERRUN};
use crate::kernel::block::sum::Total;
use crate::math::lanes::Lanes;
use num_complex::Complex64;
use std::ops::Range;

pub struct Outputs<'a> {
    pub plus: &'a mut [Complex64],
    pub cross: Option<&'a mut [Complex64]>,
}

impl Outputs<'_> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.plus.len()
    }

    #[inline(always)]
    pub fn part(&mut self, range: Range<usize>) -> Outputs<'_> {
        let cross = self.cross.as_mut().map(|cross| &mut cross[range.clone()]);
        Outputs { plus: &mut self.plus[range], cross }
    }

    pub fn each(&mut self) -> impl Iterator<Item = &mut [Complex64]> {
        std::iter::once(&mut *self.plus).chain(self.cross.as_deref_mut())
    }

    pub fn zero_outside(&mut self, bins: Range<usize>) {
        for output in self.each() {
            output[..bins.start].fill(Complex64::ZERO);
            output[bins.end..].fill(Complex64::ZERO);
        }
    }

    /// Moves each sample i of a block to `order[i]`.
    #[inline(never)]
    pub fn scatter(&mut self, order: &[usize]) {
        let sorted = &mut [Complex64::ZERO; BLOCK][..order.len()];
        for output in self.each() {
            sorted.copy_from_slice(output);
            order.iter().zip(&*sorted).for_each(|(&to, &h)| output[to] = h);
        }
    }

    /// Outputs are mostly not in the cache. This asks for samples, which may lie beyond the end.
    #[inline(always)]
    pub fn prefetch<V: Lanes>(&self, like: V, first: usize, count: usize) {
        for k in (0..count).step_by(4) {
            like.prefetch(self.plus.as_ptr().wrapping_add(first + k).cast());
            if let Some(cross) = &self.cross {
                like.prefetch(cross.as_ptr().wrapping_add(first + k).cast());
            }
        }
    }

    /// Stores consecutive vectors from sample `i` on, as far as they fit.
    #[inline(always)]
    pub fn store<V: Lanes, const N: usize>(&mut self, i: usize, totals: [Total<V>; N]) {
        store_one(&totals, 0, &mut self.plus[i..]);
        if let Some(out) = &mut self.cross {
            store_one(&totals, 1, &mut out[i..]);
        }
    }
}

#[inline(always)]
fn store_one<V: Lanes, const N: usize>(
    totals: &[Total<V>; N],
    polarization: usize,
    out: &mut [Complex64],
) {
    let out: &mut [f64] = bytemuck::cast_slice_mut(out);
    if out.len() >= 2 * N * V::LEN {
        interleave(totals, polarization, out);
    } else {
        let mut whole = [0.0; 2 * OVERRUN];
        interleave(totals, polarization, &mut whole);
        out.copy_from_slice(&whole[..out.len()]);
    }
}

#[inline(always)]
fn interleave<V: Lanes, const N: usize>(
    totals: &[Total<V>; N],
    polarization: usize,
    out: &mut [f64],
) {
    for (n, total) in totals.iter().enumerate() {
        let (re, im) = total[polarization];
        re.store_interleaved(im, &mut out[2 * n * V::LEN..]);
    }
}
