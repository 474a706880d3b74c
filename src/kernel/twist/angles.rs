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
    /// The angles at the frequencies `scale` · `f`, which ascend on `span`. They are those of m′ = 2,
    /// and any other order has them at 2f/m′. It overwrites up to a vector's width beyond `span`.
    ///
    /// The results are finite, and α and ε are below 10¹⁵.
    fn sample(&self, isa: Isa, f: &Column, scale: f64, span: Range<usize>, out: &mut EulerColumns);
}

/// The `scale` of [`Angles::sample`] for a mode.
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
            self.family.sample(isa, f, frequency_scale(mode), span, &mut self.columns);
        }
        &self.columns
    }
}
