//! The Euler angles on the current block.

use crate::kernel::block::evaluate::Block;
use crate::physics::precession::angles::{Angles, EulerColumns};
use crate::request::modes::Mode;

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
        if self.order.replace(mode.m()) != Some(mode.m()) || !self.family.depends_only_on_order() {
            let (isa, span) = (block.isa, 0..block.len);
            let f = block.frequencies();
            self.family.sample(isa, f, mode, span, &mut self.columns);
        }
        &self.columns
    }
}
