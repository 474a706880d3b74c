//! Chooses how a uniform grid is filled.

use crate::kernel::block::outputs::Sink;
use crate::kernel::fill::{banded, smooth};
use crate::kernel::terms::plan::Plan;
use crate::kernel::terms::workspace::Workspace;
use crate::math::axis::Axis;
use std::ops::Range;

impl Plan<'_> {
    /// Writes the waveform into `bins` of the sink.
    pub fn fill_grid(
        &self,
        work: &mut Workspace,
        axis: Axis,
        bins: Range<usize>,
        sink: &mut dyn Sink,
    ) {
        sink.start(bins.clone());
        let has_nodes = self.terms.iter().any(|term| term.nodes().is_some());
        match work.twist.as_ref().map(|twist| twist.noise()) {
            None if has_nodes => banded::fill(self, work, axis, bins, sink),
            None | Some(Some(_)) if !has_nodes => smooth::fill(self, work, axis, bins, sink),
            // An oscillator needs constant weights, and a patch needs smooth ones.
            _ => self.fill_bins(work, axis, bins, sink),
        }
    }
}
