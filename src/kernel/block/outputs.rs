//! Where samples go: the caller's buffers for h₊ and h× or for one mode, or any other [`Sink`].

use crate::kernel::block::sum::Total;
use crate::math::chebyshev::Target;
use crate::math::columns::{BLOCK, OVERRUN};
use crate::math::lanes::Lanes;
use num_complex::Complex64;
use std::ops::Range;

/// The most bins in a tile.
pub const LONGEST_TILE: usize = 2048;

/// Takes a grid's waveform as *tiles* of consecutive bins, which come in any order. Each bin is in
/// one tile that is closed. A tile that is opened but not closed does not count.
pub trait Sink {
    /// Starts, or starts again, a waveform that is zero outside `bins`.
    fn start(&mut self, bins: Range<usize>);

    /// The room for a tile. Opening it again shows what has been written.
    fn open(&mut self, tile: Range<usize>) -> Outputs<'_>;

    /// Ends the tile that is open.
    fn close(&mut self, _tile: Range<usize>) {}

    /// Whether the tiles of a sequence must come in order.
    fn needs_order(&self) -> bool {
        false
    }
}

impl Sink for Outputs<'_> {
    fn start(&mut self, bins: Range<usize>) {
        for output in self.each() {
            output[..bins.start].fill(Complex64::ZERO);
            output[bins.end..].fill(Complex64::ZERO);
        }
    }

    fn open(&mut self, tile: Range<usize>) -> Outputs<'_> {
        self.part(tile)
    }
}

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

/// Re h₊, Im h₊, Re h× and Im h×.
impl Target<4> for Outputs<'_> {
    #[inline(always)]
    fn len(&self) -> usize {
        self.len()
    }
    #[inline(always)]
    fn set<V: Lanes>(&mut self, i: usize, [a, b, c, d]: [V; 4]) {
        self.store(i, [[(a, b), (c, d)]]);
    }
    #[inline(always)]
    fn prefetch<V: Lanes>(&self, like: V, first: usize, count: usize) {
        self.prefetch(like, first, count);
    }
}
