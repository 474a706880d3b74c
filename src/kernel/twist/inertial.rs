//! The modes of the J frame on one block. With tₘ = d^ℓ_{m m′}(β) exp(imα − im′ε) h_ℓm′, and sums over m′,
//!
//! H_ℓm(f) = Σ (−1)^(m+m′) t₋ₘ, and H_ℓm(−f) = (−1)^ℓ Σ conj(tₘ).
//!
//! An antisymmetric part of the dominant mode is added to it in the first sum, and subtracted in the second.

use crate::error::Result;
use crate::heap::OnHeap;
use crate::kernel::block::evaluate::Block;
use crate::kernel::block::outputs::Outputs;
use crate::kernel::block::sum::Sum;
use crate::kernel::twist::angles::BlockAngles;
use crate::kernel::twist::asymmetry::AsymmetricPart;
use crate::math::columns::{Cartesian, for_each_vector};
use crate::math::elementary::{from_polar, product};
use crate::math::lanes::Lanes;
use crate::math::simd::{Isa, dispatch};
use crate::physics::precession::angles::{Angles, Euler, EulerColumns};
use crate::physics::precession::wigner::{
    PerOrder, column, multiples, normalisations, with_numbers,
};
use crate::request::modes::parity;
use crate::request::modes::{Mode, Sign};
use num_complex::Complex64;

/// The modes of one degree ℓ.
pub struct Multiplet<'a> {
    angles: BlockAngles<'a>,
    /// The tₘ of m′ = ℓ and of m′ = ℓ − 1, and those of an antisymmetric part; and whether each is in this block.
    terms: [OnHeap<PerOrder<Cartesian>>; 3],
    present: [bool; 3],
    pub asymmetric: Option<OnHeap<AsymmetricPart<'a>>>,
}

impl<'a> Multiplet<'a> {
    /// Part by part, because the whole would fill a small stack.
    pub fn new(family: &'a dyn Angles) -> Result<OnHeap<Self>> {
        let orders = || OnHeap::new(|| [Cartesian::ZERO; _]);
        let terms = [orders()?, orders()?, orders()?];
        OnHeap::new(|| Self {
            angles: BlockAngles::new(family),
            terms,
            present: [false; _],
            asymmetric: None,
        })
    }

    pub fn start_block(&mut self) {
        self.angles.forget();
    }

    pub fn start_degree(&mut self) {
        self.present = [false; _];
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
        if let (Some(part), Mode::L2M2) = (&mut self.asymmetric, mode) {
            let (mut h, out) = (Sum::default(), &mut self.terms[2]);
            h.add(part.sample(block), [Complex64::ONE, Complex64::ZERO]);
            dispatch!(isa, |like| twist::<_, 2, 2>(like, angles, &h, &constants, len, out));
            self.present[2] = true;
        }
    }

    /// H_ℓm at the block's frequencies, or at their negatives.
    pub fn write(&self, isa: Isa, (l, m): (i32, i32), side: Sign, out: &mut [Complex64]) {
        let (j, signs, conjugation) = match side {
            Sign::Positive => (l - m, [1.0, -1.0, 1.0].map(|sign| sign * parity(m + l)), 1.0),
            Sign::Negative => (l + m, [1.0, 1.0, -1.0].map(|sign| sign * parity(l)), -1.0),
        };
        let mut parts = (0..3)
            .filter(|&slot| self.present[slot])
            .map(|slot| (&self.terms[slot][j as usize], signs[slot]));
        let Some(first) = parts.next() else { return out.fill(Complex64::ZERO) };
        let (second, out) =
            (parts.next().unwrap_or((first.0, 0.0)), Outputs { plus: out, cross: None });
        match parts.next() {
            None => dispatch!(isa, |like| combine(like, [first, second], conjugation, out)),
            Some(third) => {
                dispatch!(isa, |like| combine(like, [first, second, third], conjugation, out))
            }
        }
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
fn combine<V: Lanes, const N: usize>(
    like: V,
    parts: [(&Cartesian, f64); N],
    conjugation: f64,
    mut out: Outputs,
) {
    // Starting from 0 leaves the empty bins +0.0.
    let zero = like.splat(0.0);
    for_each_vector!(i in 0..out.len(), V::LEN, {
        let mut sum = (zero, zero);
        for (part, sign) in parts {
            let (re, im) = part.load(like, i);
            sum = (re.times_add(sign, sum.0), im.times_add(sign * conjugation, sum.1));
        }
        out.store(i, [[sum, (zero, zero)]]);
    });
}
