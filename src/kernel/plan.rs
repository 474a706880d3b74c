//! A waveform as a short list of weighted curves, and their sum on a block.

use super::block::{Axis, BLOCK, Block};
use super::curve::Curve;
use super::mixed::{Mixed, Partner};
use super::nodes::Nodes;
use super::outputs::Outputs;
use super::samples::{Cartesian, Polar};
use super::simd::dispatch;
use super::sum::{MOST_TERMS, Sum, Weights};
use super::{banded, smooth};
use crate::forms::Profile;
use arrayvec::ArrayVec;
use num_complex::Complex64;
use std::ops::Range;

#[derive(Clone, Copy)]
pub enum Part<'a> {
    Curve(&'a Curve<'a>),
    Seam(&'a Mixed<'a>, Partner<'a>),
}

/// One part of the waveform, within a band of frequencies.
#[derive(Clone)]
pub struct Term<'a> {
    pub part: Part<'a>,
    pub band: Range<f64>,
    pub weights: Weights,
}

impl<'a> Term<'a> {
    pub fn nodes(&self) -> Option<&'a Nodes> {
        match self.part {
            Part::Curve(curve) => curve.nodes.as_ref(),
            Part::Seam(..) => None,
        }
    }
}

/// All the memory of a call, apart from its outputs and nodes.
pub struct Workspace {
    pub block: Block,
    pub polar: Polar,
    samples: [Cartesian; MOST_TERMS],
}

impl Workspace {
    /// At the scalar level. A constructor would build it twice: once to copy it.
    pub const EMPTY: Self =
        Self { block: Block::EMPTY, polar: Polar::ZERO, samples: [Cartesian::ZERO; _] };

    /// Samples the terms that reach into the block. `inspect` sees each curve as it is sampled,
    /// and the polar form of one without nodes.
    #[inline(never)]
    pub(super) fn sum(
        &mut self,
        terms: &[Term],
        mut inspect: impl FnMut(&Curve, &Block, Range<usize>, &Polar),
    ) -> Sum<'_> {
        let Self { block, polar, samples } = self;
        let (mut sum, mut samples) = (Sum::default(), samples.iter_mut());
        for term in terms {
            let span = block.span(&term.band);
            if span.is_empty() {
                continue;
            }
            let out = samples.next().expect("each term has its columns");
            out.clear(0..span.start);
            match term.part {
                Part::Curve(curve) => {
                    curve.sample_complex(block, span.clone(), polar, out);
                    inspect(curve, block, span.clone(), polar);
                }
                Part::Seam(mixed, partner) => {
                    mixed.mix(partner, block, span.clone(), polar);
                    polar.to_cartesian(block.isa, span.clone(), out);
                }
            }
            out.clear(span.end..block.len);
            sum.add(out, term.weights);
        }
        sum
    }

    /// Fills `outputs` with the sum of `terms` on the block.
    fn write(&mut self, terms: &[Term], outputs: Outputs) {
        let isa = self.block.isa;
        let sum = self.sum(terms, |_, _, _, _| {});
        dispatch!(isa, |like| sum.write(like, &mut [], 0, outputs));
    }
}

#[derive(Default)]
pub struct Plan<'a> {
    pub(super) terms: ArrayVec<Term<'a>, MOST_TERMS>,
}

impl<'a> Plan<'a> {
    fn push(&mut self, part: Part<'a>, band: Range<f64>, weights: Weights) {
        self.terms.push(Term { part, band, weights });
    }

    /// Adds a mode, up to the frequency `end`.
    pub fn add(&mut self, curve: &'a Curve<'a>, end: f64, weights: Weights) {
        self.push(Part::Curve(curve), 0.0..end, weights);
    }

    /// Adds mode (3,2), after any other mode.
    pub fn add_mixed(
        &mut self,
        mixed: &'a Mixed<'a>,
        partner: Partner<'a>,
        end: f64,
        weights: Weights,
    ) {
        self.add(&mixed.spherical, mixed.start.min(end), weights);
        let (dominant, dominant_end, plain) = match partner {
            Partner::Curve(curve, until) if mixed.mixing.line.slope == 0.0 => {
                (curve, until, mixed.seam_end())
            }
            _ => return self.push(Part::Seam(mixed, partner), mixed.start..end, weights),
        };
        self.push(Part::Seam(mixed, partner), mixed.start..plain.min(end), weights);

        let turn = Complex64::cis(mixed.mixing.line.offset);
        let times = |mu: Complex64| weights.map(|weight| weight * turn * mu);
        self.push(Part::Curve(&mixed.spheroidal), plain..end, times(mixed.mixing.mu3));
        // If the partner is in the sum already, its ringdown is evaluated once, for both.
        let mut share = times(mixed.mixing.mu2);
        for term in &mut self.terms {
            if matches!(term.part, Part::Curve(curve) if std::ptr::eq(curve, dominant))
                && term.band.end <= end
            {
                term.band.end = term.band.end.min(plain);
                share = [share[0] + term.weights[0], share[1] + term.weights[1]];
            }
        }
        self.push(Part::Curve(dominant), plain..dominant_end.min(end), share);
    }

    /// The terms that are plain curves, with their formulas.
    pub(super) fn profiles(&self) -> impl Iterator<Item = (&Term<'a>, &'a Profile)> {
        self.terms.iter().filter_map(|term| match term.part {
            Part::Curve(curve) => Some((term, curve.profile)),
            Part::Seam(..) => None,
        })
    }

    pub(super) fn has_seam_at(&self, f: f64) -> bool {
        self.terms.iter().any(|term| matches!(term.part, Part::Seam(..)) && term.band.contains(&f))
    }

    /// Writes the waveform into `bins` of the outputs, and zero into the rest.
    pub fn fill_grid(
        &self,
        work: &mut Workspace,
        axis: Axis,
        bins: Range<usize>,
        mut outputs: Outputs,
    ) {
        outputs.zero_outside(bins.clone());
        if self.terms.iter().any(|term| term.nodes().is_some()) {
            banded::fill(self, work, axis, bins, &mut outputs);
        } else {
            smooth::fill(self, work, axis, bins, &mut outputs);
        }
    }

    /// Samples each term at each of `bins`.
    pub(super) fn fill_bins(
        &self,
        work: &mut Workspace,
        axis: Axis,
        bins: Range<usize>,
        outputs: &mut Outputs,
    ) {
        for first in bins.clone().step_by(BLOCK) {
            let bins = first..bins.end.min(first + BLOCK);
            work.block.reset_to_bins(axis, bins.clone());
            work.write(&self.terms, outputs.part(bins));
        }
    }

    /// Writes the waveform at frequencies in any order, which `time_scale` makes dimensionless.
    pub fn fill_sequence(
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
