//! Grids and sequences on which each term is sampled at each frequency.

use crate::kernel::block::outputs::{Outputs, Sink};
use crate::kernel::terms::plan::{Plan, Term};
use crate::kernel::terms::workspace::Workspace;
use crate::math::axis::Axis;
use crate::math::columns::BLOCK;
use crate::math::simd::dispatch;
use std::ops::Range;

impl Workspace<'_> {
    /// Fills `outputs` with the sum of `terms` on the block.
    fn write(&mut self, terms: &[Term], outputs: Outputs) {
        let isa = self.block.isa;
        let sum = self.sum(terms, |_, _, _, _| {});
        dispatch!(isa, |like| sum.write(like, &mut [], 0, outputs));
    }
}

impl Plan<'_> {
    /// Samples each term at each of `bins`.
    pub fn fill_bins(
        &self,
        work: &mut Workspace,
        axis: Axis,
        bins: Range<usize>,
        sink: &mut dyn Sink,
    ) {
        for first in bins.clone().step_by(BLOCK) {
            let bins = first..bins.end.min(first + BLOCK);
            work.block.reset_to_bins(axis, bins.clone());
            work.write(&self.terms, sink.open(bins.clone()));
            sink.close(bins);
        }
    }

    /// Writes the waveform at frequencies in any order, which `time_scale` makes dimensionless.
    pub fn fill_points(
        &self,
        work: &mut Workspace,
        hertz: &[f64],
        time_scale: f64,
        mut outputs: Outputs,
    ) {
        for_each_sorted_block(work, hertz, time_scale, |work, first, order| {
            let samples = first..first + work.block.len;
            work.write(&self.terms, outputs.part(samples.clone()));
            if let Some(order) = order {
                outputs.part(samples).scatter(order);
            }
        });
    }
}

/// Visits a sequence a block at a time, with the index of the block's start. A block that had to be
/// sorted comes with the place within it that each sample had.
pub fn for_each_sorted_block(
    work: &mut Workspace,
    hertz: &[f64],
    time_scale: f64,
    mut visit: impl FnMut(&mut Workspace, usize, Option<&[usize]>),
) {
    for (number, chunk) in hertz.chunks(BLOCK).enumerate() {
        let samples = work.block.reset(chunk.len());
        if chunk.is_sorted() {
            samples.iter_mut().zip(chunk).for_each(|(sample, f)| *sample = f * time_scale);
            visit(work, number * BLOCK, None);
        } else {
            let order = &mut std::array::from_fn::<_, BLOCK, _>(|i| i)[..chunk.len()];
            order.sort_unstable_by(|&a, &b| chunk[a].total_cmp(&chunk[b]));
            samples
                .iter_mut()
                .zip(&*order)
                .for_each(|(sample, &i)| *sample = chunk[i] * time_scale);
            visit(work, number * BLOCK, Some(order));
        }
    }
}
