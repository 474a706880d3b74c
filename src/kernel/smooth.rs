//! A grid without multibanding. Most of its bins lie far closer than the waveform needs, so there
//! the sum of the modes is evaluated at a few points, and its Chebyshev series gives the bins to
//! about the rounding of the phase. Each series is checked; bins without one are evaluated directly.

use super::block::{Axis, BLOCK};
use super::outputs::Outputs;
use super::patch::{Components, POINTS, Series, points};
use super::plan::{Part, Plan, Term, Workspace};
use super::simd::dispatch;
use super::sum::{MOST_TERMS, Sum};
use crate::forms::{AMPLITUDE_FLOOR, PhaseForm, Profile};
use crate::math::Lanes;
use arrayvec::ArrayVec;
use std::ops::Range;

/// The bins in a patch that pays.
const LENGTHS: Range<usize> = 40..4096;
/// The relative size of the terms that a series leaves out, unless the phase is coarser than that.
const TOLERANCE: f64 = 1e-11;

struct Patch {
    bins: Range<usize>,
    tolerance: f64,
}

/// As many as one block holds the points of.
type Patches = ArrayVec<Patch, { BLOCK / POINTS }>;

fn profiles<'a>(plan: &'a Plan) -> impl Iterator<Item = (&'a Term<'a>, &'a Profile)> {
    plan.terms.iter().filter_map(|term| match term.part {
        Part::Curve(curve) => Some((term, curve.profile)),
        Part::Seam(..) => None,
    })
}

/// A forecast of how long a patch can be. A wrong one costs only time.
struct Survey {
    /// Log-spaced frequencies. Up to each next one, the largest |dΦ/df| and |Φ| of any mode.
    rungs: [f64; Self::RUNGS],
    rates: [f64; Self::RUNGS],
    phases: [f64; Self::RUNGS],
    /// Each mode's ringdown has poles at a centre ± i width.
    poles: ArrayVec<(f64, f64), MOST_TERMS>,
}

impl Survey {
    const RUNGS: usize = 64;

    fn new(plan: &Plan, work: &mut Workspace, band: Range<f64>) -> Self {
        let Workspace { block, polar, .. } = work;
        let (ratio, mut f) =
            ((band.end / band.start).powf(1.0 / (Self::RUNGS - 1) as f64), band.start);
        let rungs = std::array::from_fn(|_| {
            let rung = f;
            f *= ratio;
            rung
        });
        let mut this = Self { rungs, rates: [0.0; _], phases: [0.0; _], poles: ArrayVec::new() };
        block.reset(Self::RUNGS).copy_from_slice(&rungs);
        for (term, profile) in profiles(plan) {
            let span = block.span(&term.band);
            block.phase(&profile.phase, span.clone(), &mut polar.phase);
            for i in span.start..span.end.min(Self::RUNGS).saturating_sub(1) {
                let larger = |a: f64, b: f64| if a < b.abs() { b.abs() } else { a };
                this.rates[i] = larger(this.rates[i], polar.phase[i + 1] - polar.phase[i]);
                this.phases[i] = larger(this.phases[i], polar.phase[i]);
            }
            if let Some(PhaseForm::Merger(form)) = profile.phase.forms().last() {
                this.poles.push((form.centre, 1.0 / form.inverse_width));
            }
        }
        this.rates.iter_mut().zip(rungs).for_each(|(rate, f)| *rate /= f * (ratio - 1.0));
        this
    }

    /// The width and the tolerance of a patch from `f` on.
    fn at(&self, f: f64) -> (f64, f64) {
        let i = self.rungs[1..Self::RUNGS - 1].partition_point(|&rung| rung <= f);
        let squares = self.poles.iter().map(|(centre, width)| (f - centre).powi(2) + width * width);
        let nearest = squares.fold(f * f, |a, b| if b < a { b } else { a });
        let width = 1.0
            / ((self.rates[i].powi(2) + K1 * K1) / (K2 * K2) + 1.0 / (K3 * K3 * nearest)).sqrt();
        (width, TOLERANCE + 2.0 * f64::EPSILON * (self.phases[i] + f * self.rates[i]))
    }
}
const K1: f64 = 150.0;
const K2: f64 = 3.2;
const K3: f64 = 0.6;

/// The bins at which a term or one of its formulas starts or ends, in order, up to the end of `bins`.
fn edges(plan: &Plan, axis: Axis, bins: &Range<usize>) -> ArrayVec<usize, { 9 * MOST_TERMS + 1 }> {
    let ends = plan.terms.iter().flat_map(|term| [term.band.start, term.band.end]);
    let joins = profiles(plan).flat_map(|(term, profile)| {
        profile
            .amplitude
            .starts()
            .iter()
            .chain(profile.phase.starts())
            .copied()
            .filter(|f| term.band.contains(f))
    });
    let mut edges: ArrayVec<_, _> =
        ends.chain(joins).map(|f| axis.bin_at(f, bins)).chain([bins.end]).collect();
    edges.sort_unstable();
    edges
}

pub fn fill(
    plan: &Plan,
    work: &mut Workspace,
    axis: Axis,
    bins: Range<usize>,
    outputs: &mut Outputs,
) {
    if bins.len() < BLOCK {
        return plan.fill_bins(work, axis, bins, outputs);
    }
    let survey = Survey::new(plan, work, axis.frequency(bins.start)..axis.frequency(bins.end));
    let (mut patches, mut start, mut unfilled) = (Patches::new(), bins.start, bins.start);
    for edge in edges(plan, axis, &bins) {
        let f = axis.frequency(start);
        if plan
            .terms
            .iter()
            .any(|term| matches!(term.part, Part::Seam(..)) && term.band.contains(&f))
        {
            start = edge;
        }
        while edge - start >= LENGTHS.start {
            let (width, tolerance) = survey.at(axis.frequency(start));
            let longest = ((width / axis.frequency(1)) as usize).min(LENGTHS.end);
            if longest < LENGTHS.start {
                start = edge.min(start + 1 + start / 16);
                continue;
            }
            let length =
                (edge - start).div_ceil((edge - start).div_ceil(longest)).max(LENGTHS.start);
            plan.fill_bins(work, axis, unfilled..start, outputs);
            patches.push(Patch { bins: start..start + length, tolerance });
            (start, unfilled) = (start + length, start + length);
            if patches.is_full() {
                fill_patches(plan, work, axis, patches.take(), outputs);
            }
        }
        start = edge;
    }
    plan.fill_bins(work, axis, unfilled..bins.end, outputs);
    fill_patches(plan, work, axis, patches, outputs);
}

fn fill_patches(
    plan: &Plan,
    work: &mut Workspace,
    axis: Axis,
    patches: Patches,
    outputs: &mut Outputs,
) {
    if patches.is_empty() {
        return;
    }
    let frequencies = work.block.reset(patches.len() * POINTS);
    for (frequencies, patch) in frequencies.chunks_exact_mut(POINTS).zip(&patches) {
        frequencies
            .copy_from_slice(&points(&patch.bins).map(|bin| bin * axis.delta_f * axis.time_scale));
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
        let outputs = outputs.part(patch.bins.clone());
        sound[n] = sound[n]
            && dispatch!(isa, |like| expand(like, &sum, n * POINTS, patch.tolerance, outputs));
    }
    drop(sum);
    for (patch, sound) in patches.into_iter().zip(sound) {
        if !sound {
            plan.fill_bins(work, axis, patch.bins, outputs);
        }
    }
}

/// Whether a smooth amplitude with these samples stays off its floor between them too, where no
/// series could notice.
fn clears_floor(samples: &[f64]) -> bool {
    let (low, high) = samples.iter().fold((f64::MAX, 0.0), |(low, high), &a| {
        (if a < low { a } else { low }, if a > high { a } else { high })
    });
    low > AMPLITUDE_FLOOR && 4.0 * low > high
}

/// Fills `outputs` from the points from sample `first` on, if their series converges.
#[inline(always)]
fn expand<V: Lanes>(like: V, sum: &Sum, first: usize, tolerance: f64, outputs: Outputs) -> bool {
    let mut values: Components = [[0.0; _]; _];
    for j in (0..POINTS).step_by(V::LEN) {
        let [[plus, cross]] = sum.at(like, first + j);
        for (value, values) in [plus.0, plus.1, cross.0, cross.1].into_iter().zip(&mut values) {
            value.store(&mut values[j..]);
        }
    }
    let Some(series) = Series::fit(like, &values, tolerance) else { return false };
    series.write(like, outputs);
    true
}
