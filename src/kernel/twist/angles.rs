//! All that the kernel knows of a family of Euler angles.

use crate::kernel::block::evaluate::Block;
use crate::kernel::block::samples::Column;
use crate::math::lanes::Lanes;
use crate::math::simd::Isa;
use crate::modes::Mode;
use std::ops::Range;

/// The angles α and ε in rad, not reduced, and the cosine and the sine of β/2.
pub type Euler<V> = [V; 4];

/// The [`Euler`] angles of each sample of a block.
pub struct EulerColumns(pub Euler<Column>);

impl EulerColumns {
    pub const ZERO: Self = Self([Column::ZERO; _]);

    #[inline(always)]
    pub fn load<V: Lanes>(&self, like: V, i: usize) -> Euler<V> {
        let [a, b, c, d] = &self.0;
        [like.load(&a[i..]), like.load(&b[i..]), like.load(&c[i..]), like.load(&d[i..])]
    }

    #[inline(always)]
    pub fn store<V: Lanes>(&mut self, i: usize, angles: Euler<V>) {
        for (angle, column) in angles.into_iter().zip(&mut self.0) {
            angle.store(&mut column[i..]);
        }
    }
}

pub trait Angles {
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
        let count = if takes_all {
            rest.len()
        } else {
            rest.partition_point(|&f| !has_ended(piece, f)).max(1)
        };
        (start, pieces) = (start + count, &pieces[usize::from(!is_last)..]);
        Some((piece, start - count..start))
    })
}

/// 2/m′
pub fn frequency_scale(mode: Mode) -> f64 {
    2.0 / f64::from(mode.m())
}

/// The angles of one order on the current block. Modes (2,2) and (3,2) share them.
pub struct BlockAngles<'a> {
    pub family: &'a dyn Angles,
    columns: EulerColumns,
    order: Option<i32>,
}

impl<'a> BlockAngles<'a> {
    #[inline]
    pub fn new(family: &'a dyn Angles) -> Self {
        Self { family, columns: EulerColumns::ZERO, order: None }
    }

    /// To be called for each new block.
    pub fn forget(&mut self) {
        self.order = None;
    }

    /// The angles of `mode` at each sample of `block`.
    pub fn of(&mut self, mode: Mode, block: &mut Block) -> &EulerColumns {
        if self.order.replace(mode.m()) != Some(mode.m()) {
            let (isa, span) = (block.isa, 0..block.len);
            let f = block.frequencies();
            self.family.sample(isa, f, mode, span, &mut self.columns);
        }
        &self.columns
    }
}
