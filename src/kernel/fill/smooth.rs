//! A grid without multibanding. Most of its bins lie far closer than the waveform needs, so there
//! the sum of the modes is evaluated at a few points, and its Chebyshev series gives the bins to
//! about the rounding of the phase. Each series is checked; bins without one are evaluated directly.

use crate::kernel::block::outputs::{LONGEST_TILE, Outputs, Sink};
use crate::kernel::block::sum::{MOST_TERMS, Sum};
use crate::kernel::fill::survey::Survey;
use crate::kernel::terms::plan::Plan;
use crate::kernel::terms::workspace::Workspace;
use crate::math::axis::Axis;
use crate::math::chebyshev::{POINTS, Series, points};
use crate::math::columns::BLOCK;
use crate::math::lanes::Lanes;
use crate::math::simd::dispatch;
use crate::physics::forms::amplitude::clears_floor;
use arrayvec::ArrayVec;
use std::ops::Range;

/// How many bins a patch may have. With fewer, evaluating each bin is as fast.
const LENGTHS: Range<usize> = 40..LONGEST_TILE;

struct Patch {
    bins: Range<usize>,
    tolerance: f64,
}

/// The patches whose Chebyshev points together fill one block.
type Patches = ArrayVec<Patch, { BLOCK / POINTS }>;

/// The bins at which a term or one of its formulas starts or ends, in order, up to the end of `bins`.
fn edges(plan: &Plan, axis: Axis, bins: &Range<usize>) -> ArrayVec<usize, { 9 * MOST_TERMS + 1 }> {
    let ends = plan.terms.iter().flat_map(|term| [term.band.start, term.band.end]);
    let joins =
        plan.curves().flat_map(|(term, curve)| curve.joins().filter(|f| term.band.contains(f)));
    let mut edges: ArrayVec<_, _> =
        ends.chain(joins).map(|f| axis.bin_at(f, bins)).chain([bins.end]).collect();
    edges.sort_unstable();
    edges
}

/// Cuts `bins` into patches where those pay, never across an edge, and fills them all.
pub fn fill(
    plan: &Plan,
    work: &mut Workspace,
    axis: Axis,
    bins: Range<usize>,
    sink: &mut dyn Sink,
) {
    if bins.len() < BLOCK {
        return plan.fill_bins(work, axis, bins, sink);
    }
    let survey = Survey::new(plan, work, axis.frequency(bins.start)..axis.frequency(bins.end));
    let noise = work.twist.as_ref().and_then(|twist| twist.noise()).unwrap_or(0.0);
    let (mut patches, mut start, mut unfilled) = (Patches::new(), bins.start, bins.start);
    for edge in edges(plan, axis, &bins) {
        if plan.has_seam_at(axis.frequency(start)) {
            start = edge;
        }
        while edge - start >= LENGTHS.start {
            let (width, tolerance) = survey.at(axis.frequency(start));
            let longest = ((width / axis.frequency(1)) as usize).min(LENGTHS.end);
            if longest < LENGTHS.start {
                // Too fast here: look again a little higher.
                start = edge.min(start + 1 + start / 16);
                continue;
            }
            // Patches of about one length, so that no short one is left before the edge.
            let length =
                (edge - start).div_ceil((edge - start).div_ceil(longest)).max(LENGTHS.start);
            plan.fill_bins(work, axis, unfilled..start, sink);
            patches.push(Patch { bins: start..start + length, tolerance: tolerance + noise });
            (start, unfilled) = (start + length, start + length);
            if patches.is_full() {
                fill_patches(plan, work, axis, patches.take(), sink);
            }
        }
        start = edge;
    }
    plan.fill_bins(work, axis, unfilled..bins.end, sink);
    fill_patches(plan, work, axis, patches, sink);
}

/// Evaluates the points of all `patches` as one block, and fills the bins of each.
fn fill_patches(
    plan: &Plan,
    work: &mut Workspace,
    axis: Axis,
    patches: Patches,
    sink: &mut dyn Sink,
) {
    if patches.is_empty() {
        return;
    }
    let frequencies = work.block.reset(patches.len() * POINTS);
    for (frequencies, patch) in frequencies.chunks_exact_mut(POINTS).zip(&patches) {
        frequencies.copy_from_slice(&points(axis, &patch.bins));
    }
    let (isa, mut sound) = (work.block.isa, [true; BLOCK / POINTS]);
    let sum = work.sum(&plan.terms, |curve, block, span, polar| {
        let amplitude = &curve.profile.amplitude;
        for i in span.step_by(POINTS) {
            if amplitude.forms()[amplitude.region(block.frequency(i))].floored {
                sound[i / POINTS] &= clears_floor(&polar.amplitude[i..i + POINTS]);
            }
        }
    });
    for (n, patch) in patches.iter().enumerate() {
        let outputs = sink.open(patch.bins.clone());
        sound[n] = sound[n]
            && dispatch!(isa, |like| expand(like, &sum, n * POINTS, patch.tolerance, outputs));
        if sound[n] {
            sink.close(patch.bins.clone());
        }
    }
    drop(sum);
    for (patch, sound) in patches.into_iter().zip(sound) {
        if !sound {
            plan.fill_bins(work, axis, patch.bins, sink);
        }
    }
}

/// Fills `outputs` from the points from sample `first` on, if their series converges.
#[inline(always)]
fn expand<V: Lanes>(
    like: V,
    sum: &Sum,
    first: usize,
    tolerance: f64,
    mut outputs: Outputs,
) -> bool {
    let mut values = [[0.0; POINTS]; 4];
    for j in (0..POINTS).step_by(V::LEN) {
        let [[plus, cross]] = sum.at(like, first + j);
        for (value, values) in [plus.0, plus.1, cross.0, cross.1].into_iter().zip(&mut values) {
            value.store(&mut values[j..]);
        }
    }
    let series = Series::through(like, &values);
    let negligible = tolerance * series.size() + f64::MIN_POSITIVE;
    let Some(series) = series.truncated(like, [negligible; 4]) else { return false };
    series.write(like, &mut outputs);
    true
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::terms::curve::Curve;
    use crate::kernel::test_signals::{assert_close, axis, chirp, config, filled, weights};
    use crate::math::simd::Isa;
    use crate::physics::forms::amplitude::{AMPLITUDE_FLOOR, Polynomial, Shape, Span};
    use crate::physics::forms::profile::{Amplitude, Profile};
    use crate::physics::projection::Weights;
    use num_complex::Complex64;
    use proptest::prelude::*;

    /// The grid as it is filled, and as each of its bins is evaluated.
    fn both_ways(
        isa: Isa,
        modes: &[(Profile, f64, Weights)],
        axis: Axis,
        bins: Range<usize>,
    ) -> [Vec<Weights>; 2] {
        let curves: Vec<_> = modes.iter().map(|(profile, ..)| Curve::direct(profile)).collect();
        let mut plan = Plan::default();
        for (curve, &(_, end, weights)) in curves.iter().zip(modes) {
            plan.add(curve, end, weights);
        }
        let on_grid = filled(isa, bins.end, |work, mut outputs| {
            outputs.start(bins.clone());
            fill(&plan, work, axis, bins.clone(), &mut outputs);
        });
        let one_by_one = filled(isa, bins.end, |work, mut outputs| {
            outputs.start(bins.clone());
            plan.fill_bins(work, axis, bins.clone(), &mut outputs);
        });
        [on_grid, one_by_one]
    }

    proptest! {
        #![proptest_config(config(150))]

        #[test]
        fn every_level_gives_what_each_bin_would(
            log_bins in 8.0..18.0f64,
            modes in prop::collection::vec((0.0..0.5, -1e3..1e3, 0.05..0.4, weights()), 1..4),
        ) {
            let last = log_bins.exp2() as usize;
            let axis = axis(0.3, last);
            let modes: Vec<_> = modes.into_iter().map(|(a, b, end, weights)| (chirp(a, b), end, weights)).collect();
            for isa in Isa::all() {
                let [ours, expected] = both_ways(isa, &modes, axis, last / 60..last + 1);
                assert_close(&ours, &expected, |bin| 2e-10 * axis.frequency(bin.max(1)).powf(-7.0 / 6.0));
            }
        }
    }

    /// The dip is far narrower than the gaps between a patch's points.
    #[test]
    fn an_amplitude_that_dips_to_its_floor_is_not_smoothed_over() {
        let axis = axis(0.3, 100_000);
        for (isa, step) in Isa::all().flat_map(|isa| (0..20).map(move |step| (isa, step))) {
            let centre = 0.2 + 1.7e-4 * f64::from(step);
            let span = Span { centre, half_width: 0.1 };
            let dip = Shape::Cubic(Polynomial { span, coefficients: [-1e-8, 0.0, 1.0, 0.0] });
            let profile = Profile { amplitude: Amplitude::new(dip.floored()), ..chirp(0.0, 0.0) };
            let modes = [(profile, f64::INFINITY, [Complex64::ONE, Complex64::ZERO])];
            let [ours, expected] = both_ways(isa, &modes, axis, 30_000..100_001);
            assert!(expected.iter().any(|[plus, _]| plus.re == AMPLITUDE_FLOOR));
            assert_close(&ours, &expected, |bin| 1e-9 * expected[bin][0].norm());
            assert_ne!(ours, expected, "no series was used");
        }
    }
}
