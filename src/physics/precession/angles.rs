//! The Euler angles (α, β, −ε) turn the J frame into the co-precessing one (arXiv:2004.06503): α and β are
//! the azimuth and the polar angle of the orbit's normal, and ε′ = α′ cos β keeps the frame from turning
//! about that normal. This file has what every family of such angles provides.

use crate::math::columns::Column;
use crate::math::lanes::Lanes;
use crate::math::simd::Isa;
use crate::request::modes::Mode;
use std::ops::Range;

/// The angles at one frequency, or at a vector of them.
#[derive(Clone, Copy, Debug)]
pub struct Euler<V> {
    /// In rad, and not reduced to one turn.
    pub alpha: V,
    pub epsilon: V,
    /// cos(β/2) and sin(β/2), which is all that Wigner's matrices need of β.
    pub cos: V,
    pub sin: V,
}

/// The [`Euler`] angles of each sample of a block, in the order of its fields.
pub struct EulerColumns(pub [Column; 4]);

impl EulerColumns {
    pub const ZERO: Self = Self([Column::ZERO; _]);

    #[inline(always)]
    pub fn load<V: Lanes>(&self, like: V, i: usize) -> Euler<V> {
        let [a, b, c, d] = &self.0;
        Euler {
            alpha: like.load(&a[i..]),
            epsilon: like.load(&b[i..]),
            cos: like.load(&c[i..]),
            sin: like.load(&d[i..]),
        }
    }

    #[inline(always)]
    pub fn store<V: Lanes>(&mut self, i: usize, angles: [V; 4]) {
        for (angle, column) in angles.into_iter().zip(&mut self.0) {
            angle.store(&mut column[i..]);
        }
    }
}

pub trait Angles {
    /// In rad: what a series for them may leave out. The default is a little above their rounding.
    fn tolerance(&self) -> f64 {
        3e-10
    }

    /// Whether modes of one order m′ have the same angles.
    fn depends_only_on_order(&self) -> bool {
        true
    }

    /// How far into `band` the angles of `mode` are expected to be smooth. A wrong answer costs only time.
    fn smooth_until(&self, _mode: Mode, band: Range<f64>) -> f64 {
        band.end
    }

    /// The angles of `mode` at the frequencies `f`, which ascend on `span`. Those of m′ are, at least
    /// nearly, those of m′ = 2 at 2f/m′. It overwrites up to a vector's width beyond `span`.
    ///
    /// The results are finite, and α and ε are below 10¹⁵.
    fn sample(&self, isa: Isa, f: &Column, mode: Mode, span: Range<usize>, out: &mut EulerColumns);
}

/// Cuts `span` of the ascending `f` where each of `pieces` `has_ended`. The last takes what remains.
#[inline]
pub fn spans_of<'a, T>(
    mut pieces: &'a [T],
    has_ended: impl Fn(&T, f64) -> bool,
    f: &Column,
    span: Range<usize>,
) -> impl Iterator<Item = (&'a T, Range<usize>)> {
    let Range { mut start, end } = span;
    std::iter::from_fn(move || {
        let rest = f.get(start..end).filter(|rest| !rest.is_empty())?;
        if has_ended(&pieces[0], rest[0]) {
            pieces = &pieces
                [pieces.partition_point(|piece| has_ended(piece, rest[0])).min(pieces.len() - 1)..];
        }
        let (piece, is_last) = (&pieces[0], pieces.len() == 1);
        let takes_all = is_last || !has_ended(piece, rest[rest.len() - 1]);
        // Most spans are short, and a binary search would mispredict each of its steps.
        let whole =
            || rest.iter().step_by(8).skip(1).take_while(|&&f| !has_ended(piece, f)).count() * 8;
        let within = |from: usize| {
            from + rest[from..rest.len().min(from + 8)]
                .iter()
                .filter(|&&f| !has_ended(piece, f))
                .count()
        };
        let count = if takes_all { rest.len() } else { within(whole()).max(1) };
        (start, pieces) = (start + count, &pieces[usize::from(!is_last)..]);
        Some((piece, start - count..start))
    })
}

/// 2/m′: in the stationary-phase approximation, a mode of order m′ at f sees the orbit that m′ = 2 sees at
/// 2f/m′.
pub fn frequency_scale(mode: Mode) -> f64 {
    2.0 / f64::from(mode.m())
}
