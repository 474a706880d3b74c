//! What a co-precessing mode is multiplied by in the two circular polarizations of the J frame:
//!
//! U = exp(−im′ε) Σ (−1)^(m+m′) Y_ℓ,−m d^ℓ_{m m′}(β) exp(imα), in h₊ − i h×, and
//! W = exp(−im′ε) Σ (−1)^ℓ Y_ℓm d^ℓ_{m m′}(β) exp(imα), in h₊ + i h×.
//!
//! The sums run over m, and the harmonics are those of the line of sight.

use crate::math::columns::{Column, for_each_vector};
use crate::math::elementary::{from_polar, product};
use crate::math::lanes::Lanes;
use crate::math::simd::{Isa, dispatch};
use crate::physics::precession::angles::{Euler, EulerColumns};
use crate::physics::precession::wigner::{
    PerOrder, column, multiples, normalisations, with_numbers,
};
use crate::request::modes::Mode;
use crate::request::modes::parity;
use num_complex::Complex64;
use std::ops::Range;

/// Re U, Im U, Re W and Im W.
pub type Circular<T> = [T; 4];

/// The constants of one mode in U and in W, with Wigner's.
#[derive(Clone, Copy)]
pub struct Projector {
    pub mode: Mode,
    constants: [PerOrder<f64>; 2],
}

impl Projector {
    pub fn new(mode: Mode, harmonics: &PerOrder<f64>) -> Self {
        let (l, [mut u, mut w]) = (mode.l(), [normalisations(mode); 2]);
        for j in 0..=2 * l as usize {
            u[j] *= parity(j as i32 - l + mode.m()) * harmonics[2 * l as usize - j];
            w[j] *= parity(l) * harmonics[j];
        }
        Self { mode, constants: [u, w] }
    }

    /// U and W on `span`, overwriting up to a vector's width beyond.
    pub fn weights(
        &self,
        isa: Isa,
        angles: &EulerColumns,
        span: Range<usize>,
        out: &mut Circular<Column>,
    ) {
        #[inline(always)]
        fn run<V: Lanes, const L: usize, const M: usize>(
            like: V,
            this: &Projector,
            angles: &EulerColumns,
            span: Range<usize>,
            out: &mut Circular<Column>,
        ) {
            for_each_vector!(i in span, V::LEN, {
                let [weights, _] = this.at::<V, L, M>(angles.load(like, i));
                for (weight, column) in weights.into_iter().zip(&mut *out) {
                    weight.store(&mut column[i..]);
                }
            });
        }
        with_numbers!(self.mode, |L, M| dispatch!(isa, |like| run::<_, L, M>(
            like, self, angles, span, out
        )));
    }

    /// U and W; and the same with each term of the sums multiplied by its m.
    #[inline(always)]
    pub fn at<V: Lanes, const L: usize, const M: usize>(
        &self,
        Euler { alpha, epsilon, cos: c, sin: s }: Euler<V>,
    ) -> [Circular<V>; 2] {
        let (d, z) = (column::<V, L, M>(c, s), multiples::<V, L>(alpha));
        let (turn, zero) = (from_polar(c.splat(1.0), epsilon.times(-(M as f64))), c.splat(0.0));
        let mut results = [[zero; 4]; 2];
        for (side, constants) in self.constants.iter().enumerate() {
            let (mut sum, mut moment) = ((d[L].times(constants[L]), zero), (zero, zero));
            // The terms of m and −m share a cosine and a sine.
            for m in 1..=L {
                let below = d[L - m].times(constants[L - m]);
                let even = d[L + m].times_add(constants[L + m], below);
                let odd = d[L + m].times_add(constants[L + m], -below);
                sum = (even.fma(z[m].0, sum.0), odd.fma(z[m].1, sum.1));
                let scaled = (z[m].0.times(m as f64), z[m].1.times(m as f64));
                moment = (odd.fma(scaled.0, moment.0), even.fma(scaled.1, moment.1));
            }
            (results[0][2 * side], results[0][2 * side + 1]) = product(sum, turn);
            (results[1][2 * side], results[1][2 * side + 1]) = product(moment, turn);
        }
        results
    }

    /// The single terms of U and of W.
    pub fn terms(
        &self,
        Euler { alpha, epsilon, cos: c, sin: s }: Euler<f64>,
    ) -> PerOrder<[Complex64; 2]> {
        let d = with_numbers!(self.mode, |L, M| column::<f64, L, M>(c, s));
        let phase = -f64::from(self.mode.l()) * alpha - f64::from(self.mode.m()) * epsilon;
        let [step, mut z] = [alpha, phase]
            .map(|angle| from_polar(1.0, angle))
            .map(|(re, im)| Complex64::new(re, im));
        std::array::from_fn(|j| {
            let terms = self.constants.map(|constants| z * (constants[j] * d[j]));
            z *= step;
            terms
        })
    }
}
