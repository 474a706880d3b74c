//! The samples of one mode on a block, in polar and in Cartesian form.

use crate::math::elementary::from_polar;
use crate::math::lanes::Lanes;
use crate::math::simd::{Isa, dispatch};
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
        let (mut $i, end) = ($span.start, $span.end.min($crate::math::columns::BLOCK));
        while $i < end {
            $body
            $i += $width;
        }
    };
}
pub(crate) use for_each_vector;

/// A and Φ.
pub struct Polar {
    pub amplitude: Column,
    pub phase: Column,
}

/// The real and the imaginary part of A exp(iΦ).
pub struct Cartesian {
    pub re: Column,
    pub im: Column,
}

/// Either form, as a loop's destination.
pub trait Destination {
    /// Sets the vector at sample `i`.
    fn set<V: Lanes>(&mut self, i: usize, amplitude: V, phase: V);
}

impl Destination for Polar {
    #[inline(always)]
    fn set<V: Lanes>(&mut self, i: usize, amplitude: V, phase: V) {
        amplitude.store(&mut self.amplitude[i..]);
        phase.store(&mut self.phase[i..]);
    }
}

impl Destination for Cartesian {
    #[inline(always)]
    fn set<V: Lanes>(&mut self, i: usize, amplitude: V, phase: V) {
        self.store(i, from_polar(amplitude, phase));
    }
}

impl Polar {
    pub const ZERO: Self = Self { amplitude: Column::ZERO, phase: Column::ZERO };

    /// Converts `span`, overwriting up to a vector's width beyond.
    pub fn to_cartesian(&self, isa: Isa, span: Range<usize>, out: &mut Cartesian) {
        #[inline(always)]
        fn run<V: Lanes>(like: V, polar: &Polar, span: Range<usize>, out: &mut Cartesian) {
            for_each_vector!(i in span, V::LEN, {
                out.set(i, like.load(&polar.amplitude[i..]), like.load(&polar.phase[i..]));
            });
        }
        dispatch!(isa, |_like, wide| run(wide, self, span, out));
    }
}

impl Cartesian {
    pub const ZERO: Self = Self { re: Column::ZERO, im: Column::ZERO };

    #[inline(always)]
    pub fn load<V: Lanes>(&self, like: V, i: usize) -> (V, V) {
        (like.load(&self.re[i..]), like.load(&self.im[i..]))
    }

    #[inline(always)]
    pub fn store<V: Lanes>(&mut self, i: usize, (re, im): (V, V)) {
        re.store(&mut self.re[i..]);
        im.store(&mut self.im[i..]);
    }

    #[inline]
    pub fn clear(&mut self, span: Range<usize>) {
        if !span.is_empty() {
            self.re[span.clone()].fill(0.0);
            self.im[span].fill(0.0);
        }
    }
}
