//! A mode's amplitude and phase at its multibanding nodes.

use super::bands::Bands;
use super::block::{BLOCK, Block, OVERRUN, Polar};
use crate::error::{Result, reserve, zeros};
use std::ops::{Range, RangeInclusive};

/// Consecutive intervals of one stride.
#[derive(Clone, Debug)]
pub struct Run {
    pub bins: Range<usize>,
    pub stride: usize,
    /// Where the node at its first bin is stored.
    pub first_node: usize,
}

pub struct Nodes {
    pub runs: Vec<Run>,
    pub count: usize,
    /// Both run on at their last value, so that the last node's own bin lies in an interval, and
    /// vectors can be loaded there.
    pub amplitude: Vec<f64>,
    pub phase: Vec<f64>,
    /// A sixth of the amplitude's second derivative per bin², if it is a spline; else empty.
    pub bends: Vec<f64>,
    /// Whether the amplitudes were divided by f^(−7/6).
    pub flattened: bool,
}

impl Nodes {
    /// Evaluates the nodes with these numbers, a block at a time, by `sample`.
    pub fn new(
        bands: &Bands,
        numbers: RangeInclusive<usize>,
        block: &mut Block,
        polar: &mut Polar,
        mut sample: impl FnMut(&mut Block, &mut Polar),
    ) -> Result<Self> {
        let (first, last) = numbers.into_inner();
        let mut runs = reserve(bands.bands.len() + 1)?;
        for band in &bands.bands {
            let (from, to) =
                (band.first_node.saturating_sub(1).max(first), band.last_node().min(last));
            if from < to {
                runs.push(Run {
                    bins: band.bin(from)..band.bin(to),
                    stride: band.stride,
                    first_node: from - first,
                });
            }
        }
        runs.push(Run {
            bins: bands.bin(last)..bands.bin(last) + 1,
            stride: 1,
            first_node: last - first,
        });

        let count = last + 1 - first;
        let (mut amplitude, mut phase) = (reserve(count + OVERRUN)?, reserve(count + OVERRUN)?);
        for from in (first..=last).step_by(BLOCK) {
            let len = BLOCK.min(last + 1 - from);
            block.reset(len);
            for band in &bands.bands {
                let nodes = band.first_node.max(from)..(band.last_node() + 1).min(from + len);
                if !nodes.is_empty() {
                    let span = nodes.start - from..nodes.end - from;
                    block.set_bins(span, bands.extent.axis, band.bin(nodes.start), band.stride);
                }
            }
            sample(block, polar);
            amplitude.extend_from_slice(&polar.amplitude[..len]);
            phase.extend_from_slice(&polar.phase[..len]);
        }

        // The closing interval's phase runs on through any bin after it.
        let closing = bands.closing_node();
        if first <= closing && closing + 2 <= last {
            let [a, b, c] = [0, 1, 2].map(|i| bands.bin(closing + i) as f64);
            let j = closing - first;
            phase[j + 2] = phase[j + 1] + (phase[j + 1] - phase[j]) * (c - b) / (b - a);
        }
        amplitude.resize(count + OVERRUN, amplitude[count - 1]);
        phase.resize(count + OVERRUN, phase[count - 1]);
        Ok(Self { runs, count, amplitude, phase, bends: Vec::new(), flattened: false })
    }

    pub fn first_bin(&self) -> usize {
        self.runs[0].bins.start
    }

    /// Keeps the amplitude constant after the first `count` nodes.
    pub fn hold_amplitude_after(&mut self, count: usize) {
        let held = self.amplitude[count - 1];
        self.amplitude[count..].fill(held);
    }

    /// Makes the amplitude the natural cubic spline through the first `count` nodes.
    pub fn fit_spline(&mut self, count: usize) -> Result<()> {
        let mut bends = zeros(self.count + 1)?;
        let mut ratios: Vec<f64> = zeros(count)?;
        let widths = self
            .runs
            .iter()
            .flat_map(|run| run.bins.clone().step_by(run.stride).map(|_| run.stride as f64));
        // The tridiagonal system, eliminated forwards and then solved backwards.
        for (j, (before, after)) in (1..count - 1).zip(widths.clone().zip(widths.skip(1))) {
            let [left, middle, right] = [j - 1, j, j + 1].map(|j| self.amplitude[j]);
            let pivot = 2.0 * (before + after) - before * ratios[j - 1];
            ratios[j] = after / pivot;
            bends[j] =
                ((right - middle) / after - (middle - left) / before - before * bends[j - 1])
                    / pivot;
        }
        for j in (1..count - 1).rev() {
            bends[j] -= ratios[j] * bends[j + 1];
        }
        self.bends = bends;
        Ok(())
    }
}
