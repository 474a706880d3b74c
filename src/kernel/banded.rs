//! A multibanded grid. It is cut into segments, in each of which a term is either sampled bin by
//! bin throughout, or an oscillator.

use super::block::{Axis, BLOCK};
use super::oscillator::{Oscillator, Voice};
use super::outputs::Outputs;
use super::plan::{Plan, Term, Workspace};
use super::simd::dispatch;
use super::sum::MOST_TERMS;
use crate::math::Lanes;
use arrayvec::ArrayVec;
use std::ops::Range;

struct Segment<'a> {
    bins: Range<usize>,
    sampled: ArrayVec<Term<'a>, MOST_TERMS>,
    voices: ArrayVec<Voice<'a>, { 2 * MOST_TERMS }>,
}

pub fn fill(
    plan: &Plan,
    work: &mut Workspace,
    axis: Axis,
    mut bins: Range<usize>,
    outputs: &mut Outputs,
) {
    while !bins.is_empty() {
        let segment = Segment::first(plan, axis, &bins);
        dispatch!(work.block.isa, |like| segment.fill(like, work, axis, outputs));
        bins.start = segment.bins.end;
    }
}

impl<'a> Segment<'a> {
    fn first(plan: &Plan<'a>, axis: Axis, bins: &Range<usize>) -> Self {
        let mut this =
            Self { bins: bins.clone(), sampled: ArrayVec::new(), voices: ArrayVec::new() };
        for term in &plan.terms {
            let own = axis.bin_at(term.band.start, bins)..axis.bin_at(term.band.end, bins);
            if let Some(nodes) = term.nodes()
                && let Some(distant) = nodes.distant_bins(&own)
            {
                if distant.start == bins.start {
                    this.bins.end = this.bins.end.min(distant.end);
                    this.voices.extend(Voice::split(nodes, term.weights));
                    continue;
                }
                this.bins.end = this.bins.end.min(distant.start);
            }
            if !own.is_empty() && own.start < this.bins.end {
                this.sampled.push(term.clone());
            }
        }
        this
    }

    #[inline(always)]
    fn fill<V: Lanes>(&self, like: V, work: &mut Workspace, axis: Axis, outputs: &mut Outputs) {
        let mut oscillators = ArrayVec::<_, { 2 * MOST_TERMS }>::new();
        for &voice in &self.voices {
            oscillators.push(Oscillator::new(like, voice, self.bins.clone()));
        }
        for first in self.bins.clone().step_by(BLOCK) {
            let bins = first..self.bins.end.min(first + BLOCK);
            work.block.reset_to_bins(axis, bins.clone());
            work.sum(&self.sampled, |_, _, _, _| {}).write(
                like,
                &mut oscillators,
                first,
                outputs.part(bins),
            );
        }
    }
}
