//! A family of Euler angles as a formula, and how a formula is sampled for the kernel.

use crate::kernel::block::samples::{Column, for_each_vector};
use crate::kernel::twist::angles::{Angles, EulerColumns, frequency_scale};
use crate::math::lanes::Lanes;
use crate::math::simd::{Isa, dispatch};
use crate::modes::Mode;
use crate::precession::frames::Frames;
use crate::precession::momentum::Speed;
use std::ops::Range;

pub trait Formula {
    /// α and ε up to a constant each, and then 1 + cos β and 1 − cos β.
    fn at<V: Lanes>(&self, speed: &Speed<V>) -> [V; 4];
}

/// A formula with its two constants.
#[derive(Clone, Copy, Debug)]
pub struct Offset<F> {
    pub formula: F,
    offsets: [f64; 2],
}

impl<F: Formula> Offset<F> {
    /// The angles are those of `frames` at `anchor`; without one, those are just added.
    pub fn new(formula: F, frames: &Frames, anchor: Option<&Speed<f64>>) -> Self {
        let [alpha, epsilon, ..] = anchor.map_or([0.0; 4], |speed| formula.at(speed));
        Self { formula, offsets: [frames.alpha - alpha, frames.epsilon - epsilon] }
    }

    #[inline(always)]
    fn run<V: Lanes>(
        &self,
        like: V,
        f: &Column,
        scale: f64,
        span: Range<usize>,
        out: &mut EulerColumns,
    ) {
        let (zero, one) = (like.splat(0.0), like.splat(1.0));
        for_each_vector!(i in span, V::LEN, {
            let mut angles = self.formula.at(&Speed::at(like.load(&f[i..]).times(scale)));
            // Each comparison also fails for NaN.
            for n in 0..2 {
                let (angle, square) = (angles[n].plus(self.offsets[n]), angles[n + 2].times(0.5));
                angles[n] = angle.tamed();
                angles[n + 2] = zero.if_less(square, square.if_less(one, square, one), zero).sqrt();
            }
            out.store(i, angles);
        });
    }
}

impl<F: Formula> Angles for Offset<F> {
    fn sample(&self, isa: Isa, f: &Column, mode: Mode, span: Range<usize>, out: &mut EulerColumns) {
        dispatch!(isa, |_like, wide| self.run(wide, f, frequency_scale(mode), span, out));
    }
}
