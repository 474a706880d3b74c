//! The samples of one mode on a block, in polar and in Cartesian form.

use super::block::{Column, for_each_vector};
use super::simd::{Isa, dispatch};
use crate::math::Lanes;
use crate::math::elementary::from_polar;
use std::ops::Range;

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
pub trait Samples {
    /// Sets the vector at sample `i`.
    fn set<V: Lanes>(&mut self, i: usize, amplitude: V, phase: V);
}

impl Samples for Polar {
    #[inline(always)]
    fn set<V: Lanes>(&mut self, i: usize, amplitude: V, phase: V) {
        amplitude.store(&mut self.amplitude[i..]);
        phase.store(&mut self.phase[i..]);
    }
}

impl Samples for Cartesian {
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
