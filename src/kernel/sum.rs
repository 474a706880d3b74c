//! The running sums h₊ and h× of one block.

use super::block::{Column, OVERRUN, Polar, for_each_vector};
use super::simd::{Isa, dispatch};
use crate::math::elementary::{from_polar, to_polar};
use crate::math::{Lanes, Pair};
use num_complex::Complex64;
use std::ops::Range;

/// What A exp(iΦ) is multiplied by in h₊ and in h×.
pub type Weights = [Complex64; 2];

/// Re h₊, Im h₊, Re h× and Im h×.
pub struct Sum(pub [Column; 4]);

/// `base` + `weight` · (`re` + i `im`). Most weights are real or imaginary.
#[inline(always)]
pub fn add_weighted<V: Lanes>(mut base: (V, V), weight: Complex64, (re, im): (V, V)) -> (V, V) {
    if weight.re != 0.0 {
        base = (re.times_add(weight.re, base.0), im.times_add(weight.re, base.1));
    }
    if weight.im != 0.0 {
        base = (im.times_add(-weight.im, base.0), re.times_add(weight.im, base.1));
    }
    base
}

impl Sum {
    pub const ZERO: Self = Self([Column::ZERO; 4]);

    /// Zeroes what a block of `len` samples touches.
    pub fn clear(&mut self, len: usize) {
        self.0.iter_mut().for_each(|column| column[..len + OVERRUN].fill(0.0));
    }

    #[inline(always)]
    pub fn load<V: Lanes>(&self, like: V, polarization: usize, i: usize) -> (V, V) {
        (like.load(&self.0[2 * polarization][i..]), like.load(&self.0[2 * polarization + 1][i..]))
    }

    #[inline(always)]
    pub fn store<V: Lanes>(&mut self, polarization: usize, i: usize, (re, im): (V, V)) {
        re.store(&mut self.0[2 * polarization][i..]);
        im.store(&mut self.0[2 * polarization + 1][i..]);
    }

    /// Adds `weights` · A exp(iΦ) on `span`.
    pub fn add(&mut self, isa: Isa, polar: &Polar, span: Range<usize>, weights: &Weights) {
        #[inline(always)]
        fn run<V: Lanes>(
            like: V,
            sum: &mut Sum,
            polar: &Polar,
            span: Range<usize>,
            weights: Weights,
        ) {
            for_each_vector!(i in span, V::LEN, {
                let (mut amplitude, mut phase) = (like.load(&polar.amplitude[i..]), like.load(&polar.phase[i..]));
                if i + V::LEN > span.end {
                    let (left, zero) = (like.splat((span.end - i) as f64), like.splat(0.0));
                    amplitude = like.indices().if_less(left, amplitude, zero);
                    phase = like.indices().if_less(left, phase, zero);
                }
                let h = from_polar(amplitude, phase);
                sum.store(0, i, add_weighted(sum.load(like, 0, i), weights[0], h));
                sum.store(1, i, add_weighted(sum.load(like, 1, i), weights[1], h));
            });
        }
        dispatch!(isa, |like| run(Pair(like, like), self, polar, span, *weights));
    }

    /// The modulus and the principal argument of the first sum, on `span` and up to a vector beyond.
    pub fn to_polar(&self, isa: Isa, span: Range<usize>, out: &mut Polar) {
        #[inline(always)]
        fn run<V: Lanes>(like: V, sum: &Sum, span: Range<usize>, out: &mut Polar) {
            for_each_vector!(i in span, V::LEN, {
                let (re, im) = sum.load(like, 0, i);
                let (modulus, argument) = to_polar(re, im);
                modulus.store(&mut out.amplitude[i..]);
                argument.store(&mut out.phase[i..]);
            });
        }
        dispatch!(isa, |like| run(like, self, span, out));
    }

    pub fn sample(&self, polarization: usize, i: usize) -> Complex64 {
        let (re, im) = self.load(0.0, polarization, i);
        Complex64::new(re, im)
    }

    /// Fills `out` with the first samples of one polarization.
    pub fn write(&self, isa: Isa, polarization: usize, out: &mut [Complex64]) {
        #[inline(always)]
        fn run<V: Lanes>(like: V, re: &Column, im: &Column, out: &mut [f64]) -> usize {
            let whole = out.len() / (2 * V::LEN) * V::LEN;
            for_each_vector!(i in 0..whole, V::LEN, {
                like.load(&re[i..]).store_interleaved(like.load(&im[i..]), &mut out[2 * i..]);
            });
            whole
        }
        let (re, im) = (&self.0[2 * polarization], &self.0[2 * polarization + 1]);
        let done = dispatch!(isa, |like| run(like, re, im, bytemuck::cast_slice_mut(out)));
        for (i, sample) in out.iter_mut().enumerate().skip(done) {
            *sample = self.sample(polarization, i);
        }
    }
}
