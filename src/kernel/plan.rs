//! A waveform as a short list of weighted curves, and the loops over blocks that fill outputs.

use super::block::{Axis, BLOCK, Block, Polar};
use super::curve::Curve;
use super::mixed::{Mixed, Partner};
use super::simd::prefetch;
use super::sum::{Sum, Weights};
use num_complex::Complex64;
use std::ops::Range;

/// All the memory of a call, apart from its outputs and nodes.
pub struct Workspace {
    pub block: Block,
    pub polar: Polar,
    sum: Sum,
}

impl Workspace {
    /// At the scalar level. A constructor would build it twice: once to copy it.
    pub const EMPTY: Self = Self { block: Block::EMPTY, polar: Polar::ZERO, sum: Sum::ZERO };
}

enum Part<'a> {
    Curve(&'a Curve<'a>),
    Seam(&'a Mixed<'a>, Partner<'a>),
}

/// One part of the waveform, within a band of frequencies.
struct Term<'a> {
    part: Part<'a>,
    band: Range<f64>,
    weights: Weights,
}

/// Room for each mode, and for the seam and the two parts of the (3,2) ringdown.
#[derive(Default)]
pub struct Plan<'a>([Option<Term<'a>>; crate::Mode::ALL.len() + 3]);

impl<'a> Plan<'a> {
    fn push(&mut self, part: Part<'a>, band: Range<f64>, weights: Weights) {
        let free = self.0.iter_mut().find(|slot| slot.is_none());
        *free.expect("a plan has room for every term") = Some(Term { part, band, weights });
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
        for term in self.0.iter_mut().flatten() {
            if matches!(term.part, Part::Curve(curve) if std::ptr::eq(curve, dominant))
                && term.band.end <= end
            {
                term.band.end = term.band.end.min(plain);
                share = [share[0] + term.weights[0], share[1] + term.weights[1]];
            }
        }
        self.push(Part::Curve(dominant), plain..dominant_end.min(end), share);
    }

    fn sum_block(
        &self,
        block: &mut Block,
        polar: &mut Polar,
        sum: &mut Sum,
        mut before_term: impl FnMut(),
    ) {
        sum.clear(block.len);
        for term in self.0.iter().flatten() {
            let span = block.span(&term.band);
            if span.is_empty() {
                continue;
            }
            before_term();
            match term.part {
                Part::Curve(curve) => curve.add(block, span, &term.weights, polar, sum),
                Part::Seam(mixed, partner) => {
                    mixed.mix(partner, block, span.clone(), polar);
                    sum.add(block.isa, polar, span, &term.weights);
                }
            }
        }
    }

    /// Writes the waveform into `bins` of one or two outputs, and zero into the rest, each once.
    pub fn fill_grid(
        &self,
        work: &mut Workspace,
        axis: Axis,
        bins: Range<usize>,
        outputs: &mut [&mut [Complex64]],
    ) {
        const SHARE: usize = BLOCK.div_ceil(crate::Mode::ALL.len());
        let Workspace { block, polar, sum } = work;
        for output in &mut *outputs {
            output[..bins.start].fill(Complex64::ZERO);
            output[bins.end..].fill(Complex64::ZERO);
        }
        for first in bins.clone().step_by(BLOCK) {
            let len = BLOCK.min(bins.end - first);
            block.reset_to_bins(axis, first..first + len);
            // A long output is not in the cache: fetch a share of the block's with each mode.
            let mut shares = (first..first + len).step_by(SHARE);
            self.sum_block(block, polar, sum, || {
                if let Some(start) = shares.next() {
                    outputs
                        .iter()
                        .for_each(|out| prefetch(&out[start..(start + SHARE).min(bins.end)]));
                }
            });
            for (polarization, output) in outputs.iter_mut().enumerate() {
                sum.write(block.isa, polarization, &mut output[first..first + len]);
            }
        }
    }

    /// Writes the waveform at frequencies in any order, which `time_scale` makes dimensionless.
    pub fn fill_sequence(
        &self,
        work: &mut Workspace,
        hertz: &[f64],
        time_scale: f64,
        outputs: &mut [&mut [Complex64]],
    ) {
        let Workspace { block, polar, sum } = work;
        for_each_sorted_block(block, hertz, time_scale, |block, first, order| {
            self.sum_block(block, polar, sum, || {});
            for (polarization, output) in outputs.iter_mut().enumerate() {
                let output = &mut output[first..first + block.len];
                match order {
                    None => sum.write(block.isa, polarization, output),
                    Some(order) => order
                        .iter()
                        .enumerate()
                        .for_each(|(i, &to)| output[to] = sum.sample(polarization, i)),
                }
            }
        });
    }
}

/// Visits a sequence a block at a time, with the index of the block's start. A block that had to be
/// sorted comes with the place within it that each sample had.
pub fn for_each_sorted_block(
    block: &mut Block,
    hertz: &[f64],
    time_scale: f64,
    mut visit: impl FnMut(&mut Block, usize, Option<&[usize]>),
) {
    for (number, chunk) in hertz.chunks(BLOCK).enumerate() {
        let samples = block.reset(chunk.len());
        if chunk.is_sorted() {
            samples.iter_mut().zip(chunk).for_each(|(sample, f)| *sample = f * time_scale);
            visit(block, number * BLOCK, None);
        } else {
            let order = &mut std::array::from_fn::<_, BLOCK, _>(|i| i)[..chunk.len()];
            order.sort_unstable_by(|&a, &b| chunk[a].total_cmp(&chunk[b]));
            samples
                .iter_mut()
                .zip(&*order)
                .for_each(|(sample, &i)| *sample = chunk[i] * time_scale);
            visit(block, number * BLOCK, Some(order));
        }
    }
}
