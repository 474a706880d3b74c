//! The modes of the J frame on one block. With tₘ = d^ℓ_{m m′}(β) exp(imα − im′ε) h_ℓm′, and sums over m′,
//!
//! H_ℓm(f) = Σ (−1)^(m+m′) t₋ₘ, and H_ℓm(−f) = (−1)^ℓ Σ conj(tₘ).

use crate::kernel::block::evaluate::Block;
use crate::kernel::block::outputs::Outputs;
use crate::kernel::block::sum::Sum;
use crate::kernel::twist::angles::BlockAngles;
use crate::math::columns::{Cartesian, for_each_vector};
use crate::math::elementary::from_polar;
use crate::math::lanes::Lanes;
use crate::math::simd::{Isa, dispatch};
use crate::physics::precession::angles::{Angles, Euler, EulerColumns};
use crate::physics::precession::wigner::{
    PerOrder, column, multiples, normalisations, product, with_numbers,
};
use crate::request::modes::parity;
use crate::request::modes::{Mode, Sign};
use num_complex::Complex64;

/// The modes of one degree ℓ.
pub struct Multiplet<'a> {
    angles: BlockAngles<'a>,
    /// The tₘ of m′ = ℓ and of m′ = ℓ − 1, and whether each is part of this block.
    terms: [PerOrder<Cartesian>; 2],
    present: [bool; 2],
}

impl<'a> Multiplet<'a> {
    #[inline]
    pub fn new(family: &'a dyn Angles) -> Self {
        let terms = [const { [Cartesian::ZERO; _] }; _];
        Self { angles: BlockAngles::new(family), terms, present: [false; 2] }
    }

    pub fn start_block(&mut self) {
        self.angles.forget();
    }

    pub fn start_degree(&mut self) {
        self.present = [false; 2];
    }

    /// Twists up a co-precessing mode, which `h` holds in the place of h₊.
    pub fn add(&mut self, mode: Mode, block: &mut Block, h: &Sum) {
        let (isa, len, slot) = (block.isa, block.len, (mode.l() - mode.m()) as usize);
        let (angles, out, constants) =
            (self.angles.of(mode, block), &mut self.terms[slot], normalisations(mode));
        with_numbers!(mode, |L, M| dispatch!(isa, |like| twist::<_, L, M>(
            like, angles, h, &constants, len, out
        )));
        self.present[slot] = true;
    }

    /// H_ℓm at the block's frequencies, or at their negatives.
    pub fn write(&self, isa: Isa, (l, m): (i32, i32), side: Sign, out: &mut [Complex64]) {
        let (j, signs, conjugation) = match side {
            Sign::Positive => (l - m, [parity(m + l), -parity(m + l)], 1.0),
            Sign::Negative => (l + m, [parity(l); 2], -1.0),
        };
        let mut parts = (0..2)
            .filter(|&slot| self.present[slot])
            .map(|slot| (&self.terms[slot][j as usize], signs[slot]));
        let Some(first) = parts.next() else { return out.fill(Complex64::ZERO) };
        let second = parts.next().unwrap_or((first.0, 0.0));
        dispatch!(isa, |like| combine(
            like,
            [first, second],
            conjugation,
            Outputs { plus: out, cross: None }
        ));
    }
}

#[inline(always)]
fn twist<V: Lanes, const L: usize, const M: usize>(
    like: V,
    angles: &EulerColumns,
    h: &Sum,
    constants: &PerOrder<f64>,
    len: usize,
    out: &mut PerOrder<Cartesian>,
) {
    for_each_vector!(i in 0..len, V::LEN, {
        let (Euler { alpha, epsilon, cos: c, sin: s }, [[h, _]]) = (angles.load(like, i), h.at(like, i));
        let (d, z) = (column::<V, L, M>(c, s), multiples::<V, L>(alpha));
        let turned = product(h, from_polar(like.splat(1.0), epsilon.times(-(M as f64))));
        for j in 0..=2 * L {
            let phasor = if j < L { (z[L - j].0, -z[L - j].1) } else { z[j - L] };
            let (t, size) = (product(turned, phasor), d[j].times(constants[j]));
            out[j].store(i, (t.0 * size, t.1 * size));
        }
    });
}

#[inline(always)]
fn combine<V: Lanes>(
    like: V,
    [(a, p), (b, q)]: [(&Cartesian, f64); 2],
    conjugation: f64,
    mut out: Outputs,
) {
    // Starting from 0 leaves the empty bins +0.0.
    let (zero, [u, w]) = (like.splat(0.0), [p * conjugation, q * conjugation]);
    for_each_vector!(i in 0..out.len(), V::LEN, {
        let re = like.load(&a.re[i..]).times_add(p, like.load(&b.re[i..]).times_add(q, zero));
        let im = like.load(&a.im[i..]).times_add(u, like.load(&b.im[i..]).times_add(w, zero));
        out.store(i, [[(re, im), (zero, zero)]]);
    });
}
