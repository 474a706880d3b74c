//! A multibanded grid. It is cut into segments, in each of which a term is either sampled bin by
//! bin throughout, or an oscillator.

use crate::kernel::block::outputs::Sink;
use crate::kernel::block::sum::MOST_TERMS;
use crate::kernel::fill::oscillator::{Component, Oscillator};
use crate::kernel::terms::plan::{Plan, Term};
use crate::kernel::terms::workspace::Workspace;
use crate::math::axis::Axis;
use crate::math::columns::BLOCK;
use crate::math::lanes::Lanes;
use crate::math::simd::dispatch;
use arrayvec::ArrayVec;
use std::ops::Range;

struct Segment<'a> {
    bins: Range<usize>,
    sampled: ArrayVec<Term<'a>, MOST_TERMS>,
    components: ArrayVec<Component<'a>, { 2 * MOST_TERMS }>,
}

pub fn fill(
    plan: &Plan,
    work: &mut Workspace,
    axis: Axis,
    mut bins: Range<usize>,
    sink: &mut dyn Sink,
) {
    while !bins.is_empty() {
        let segment = Segment::first(plan, axis, &bins);
        dispatch!(work.block.isa, |like| segment.fill(like, work, axis, sink));
        bins.start = segment.bins.end;
    }
}

impl<'a> Segment<'a> {
    /// The longest segment at the start of `bins`.
    fn first(plan: &Plan<'a>, axis: Axis, bins: &Range<usize>) -> Self {
        let mut this =
            Self { bins: bins.clone(), sampled: ArrayVec::new(), components: ArrayVec::new() };
        for term in &plan.terms {
            let own = axis.bin_at(term.band.start, bins)..axis.bin_at(term.band.end, bins);
            if let Some(nodes) = term.nodes()
                && let Some(distant) = nodes.distant_bins(&own)
            {
                if distant.start == bins.start {
                    this.bins.end = this.bins.end.min(distant.end);
                    this.components.extend(Component::split(nodes, term.weights));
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
    fn fill<V: Lanes>(&self, like: V, work: &mut Workspace, axis: Axis, sink: &mut dyn Sink) {
        let mut oscillators = ArrayVec::<_, { 2 * MOST_TERMS }>::new();
        for &component in &self.components {
            oscillators.push(Oscillator::new(like, component, self.bins.clone()));
        }
        for first in self.bins.clone().step_by(BLOCK) {
            let bins = first..self.bins.end.min(first + BLOCK);
            work.block.reset_to_bins(axis, bins.clone());
            work.sum(&self.sampled, |_, _, _, _| {}).write(
                like,
                &mut oscillators,
                first,
                sink.open(bins.clone()),
            );
            sink.close(bins);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::terms::curve::{Curve, Scheme};
    use crate::kernel::test_signals::{assert_close, axis, chirp, config, filled, weights};
    use crate::lal_rules::bands::{Bands, Extent};
    use crate::math::simd::Isa;
    use crate::physics::forms::powers::Powers;
    use crate::physics::forms::profile::{Profile, Scales};
    use crate::physics::projection::Weights;
    use crate::request::options::Interpolation;
    use num_complex::Complex64;
    use proptest::prelude::*;

    /// Multibanding by its definition: straight lines between nodes, and a sine for each bin.
    fn add_plainly(profile: &Profile, bands: &Bands, weights: Weights, out: &mut [Weights]) {
        let at = |bin: usize| {
            let x = Powers::new(bands.extent.axis.frequency(bin));
            (profile.amplitude.jet(&x).value, profile.phase.jet(&x).value)
        };
        for node in 0..bands.last_node() {
            let (from, to) = (bands.bin(node), bands.bin(node + 1));
            let (left, right) = (at(from), at(to));
            for (k, out) in out.iter_mut().take(to).skip(from).enumerate() {
                let line = |a: f64, b: f64| a + (b - a) * k as f64 / (to - from) as f64;
                let h = Complex64::from_polar(line(left.0, right.0), line(left.1, right.1));
                *out = [out[0] + weights[0] * h, out[1] + weights[1] * h];
            }
        }
    }

    proptest! {
        #![proptest_config(config(150))]

        /// The strides run from 1 to tens of thousands, and the modes end anywhere.
        #[test]
        fn every_level_and_stride_gives_straight_lines_between_nodes(
            log_bins in 8.0..18.0f64,
            log_threshold in -5.0..0.0f64,
            modes in prop::collection::vec((1.0..4.0, -2e4..2e4, 0.2..1.0f64, weights()), 1..4),
        ) {
            let last_bin = log_bins.exp2() as usize;
            let (axis, first_bin) = (axis(0.3, last_bin), last_bin / 60);
            let extent = Extent { axis, first_bin, last_bin, top: 0.3 };
            let mut expected = vec![[Complex64::ZERO; 2]; last_bin + 1];
            let mut built = Vec::new();
            for &(order, delay, part, weights) in &modes {
                let (ring, damp) = (0.04 * order, 0.014);
                let scales = Scales {
                    order, eta: 0.2, inspiral_end: ring / 4.0, ring, damp, arctangent: 1.0, decay: 50.0,
                };
                let bands = Bands::new(&scales, 10f64.powf(log_threshold), &extent)?.unwrap();
                let (profile, end) = (chirp(0.1 * order, delay), (part * last_bin as f64) as usize);
                add_plainly(&profile, &bands, weights, &mut expected[..end]);
                built.push((profile, bands, axis.frequency(end), weights));
            }
            for isa in Isa::all() {
                let ours = filled(isa, last_bin + 1, |work, mut outputs| {
                    let Workspace { block, polar, .. } = work;
                    let curves: Vec<_> = built.iter().map(|(profile, bands, ..)| {
                        Curve::direct(profile).multibanded(bands, Scheme::whole(Interpolation::Linear), block, polar).unwrap()
                    }).collect();
                    let mut plan = Plan::default();
                    curves.iter().zip(&built).for_each(|(curve, &(_, _, end, weights))| plan.add(curve, end, weights));
                    outputs.start(first_bin..last_bin + 1);
                    fill(&plan, work, axis, first_bin..last_bin + 1, &mut outputs);
                });
                assert_close(&ours, &expected, |bin| 1e-9 * axis.frequency(bin.max(1)).powf(-7.0 / 6.0));
            }
        }
    }
}
