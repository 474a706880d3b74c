//! A family of Euler angles as a formula, and how a formula is sampled for the kernel.

use crate::math::columns::{Column, for_each_vector};
use crate::math::lanes::Lanes;
use crate::math::simd::{Isa, dispatch};
use crate::physics::precession::angles::{Angles, Euler, EulerColumns, frequency_scale};
use crate::physics::precession::momentum::Speed;
use crate::request::modes::Mode;
use std::ops::Range;

/// What a formula gives at one orbital speed.
pub struct Unanchored<V> {
    /// In rad, each up to a constant.
    pub alpha: V,
    pub epsilon: V,
    /// 1 + cos β and 1 − cos β. Each keeps its digits where it is small.
    pub one_plus_cos: V,
    pub one_minus_cos: V,
}

pub trait Formula {
    fn at<V: Lanes>(&self, speed: &Speed<V>) -> Unanchored<V>;
}

/// A formula with its two constants.
#[derive(Clone, Copy, Debug)]
pub struct Offset<F> {
    pub formula: F,
    offsets: [f64; 2],
}

impl<F: Formula> Offset<F> {
    /// At the speed `anchor`, α and ε take these `values`. Without an anchor, those values
    /// are added to the formula's.
    pub fn new(formula: F, values: [f64; 2], anchor: Option<&Speed<f64>>) -> Self {
        let (alpha, epsilon) =
            anchor.map(|speed| formula.at(speed)).map_or((0.0, 0.0), |at| (at.alpha, at.epsilon));
        Self { formula, offsets: [values[0] - alpha, values[1] - epsilon] }
    }

    /// The angles of m′ = 2.
    #[inline(always)]
    pub fn at<V: Lanes>(&self, f: V) -> Euler<V> {
        let (at, zero, one) = (self.formula.at(&Speed::at(f)), f.splat(0.0), f.splat(1.0));
        let mut angles = [at.alpha, at.epsilon, at.one_plus_cos, at.one_minus_cos];
        // cos²(β/2) and sin²(β/2) are kept within 0 and 1; a NaN becomes 0.
        for n in 0..2 {
            let (angle, square) = (angles[n].plus(self.offsets[n]), angles[n + 2].times(0.5));
            angles[n] = angle.tamed();
            angles[n + 2] = zero.if_less(square, square.if_less(one, square, one), zero).sqrt();
        }
        let [alpha, epsilon, cos, sin] = angles;
        Euler { alpha, epsilon, cos, sin }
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
        for_each_vector!(i in span, V::LEN, {
            let Euler { alpha, epsilon, cos, sin } = self.at(like.load(&f[i..]).times(scale));
            out.store(i, [alpha, epsilon, cos, sin]);
        });
    }
}

impl<F: Formula> Angles for Offset<F> {
    fn sample(&self, isa: Isa, f: &Column, mode: Mode, span: Range<usize>, out: &mut EulerColumns) {
        dispatch!(isa, |_like, wide| self.run(wide, f, frequency_scale(mode), span, out));
    }
}
