//! A mode's amplitude and phase at its multibanding nodes.

use super::bands::Bands;
use super::block::{BLOCK, Block, Polar};
use crate::error::{Result, reserve, zeros};
use std::ops::{Range, RangeInclusive};

/// Amplitude and phase.
pub type Node = [f64; 2];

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
    /// The last node stands twice, so that its own bin lies in an interval too.
    pub values: Vec<Node>,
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

        let mut values: Vec<Node> = reserve(last - first + 2)?;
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
            values.extend(
                polar.amplitude[..len]
                    .iter()
                    .zip(&polar.phase[..len])
                    .map(|(&a, &phase)| [a, phase]),
            );
        }

        // The closing interval's phase runs on through any bin after it.
        let closing = bands.closing_node();
        if first <= closing && closing + 2 <= last {
            let [a, b, c] = [0, 1, 2].map(|i| bands.bin(closing + i) as f64);
            let [[_, from], [_, to], [_, next], ..] = &mut values[closing - first..] else {
                unreachable!()
            };
            *next = *to + (*to - *from) * (c - b) / (b - a);
        }
        values.push(values[last - first]);
        Ok(Self { runs, values, bends: Vec::new(), flattened: false })
    }

    pub fn first_bin(&self) -> usize {
        self.runs[0].bins.start
    }

    /// Keeps the amplitude constant after the first `count` nodes.
    pub fn hold_amplitude_after(&mut self, count: usize) {
        let held = self.values[count - 1][0];
        self.values[count..].iter_mut().for_each(|node| node[0] = held);
    }

    /// Makes the amplitude the natural cubic spline through the first `count` nodes.
    pub fn fit_spline(&mut self, count: usize) -> Result<()> {
        let mut bends = zeros(self.values.len())?;
        let mut ratios: Vec<f64> = zeros(count)?;
        let widths = self
            .runs
            .iter()
            .flat_map(|run| run.bins.clone().step_by(run.stride).map(|_| run.stride as f64));
        // The tridiagonal system, eliminated forwards and then solved backwards.
        for (j, (before, after)) in (1..count - 1).zip(widths.clone().zip(widths.skip(1))) {
            let [left, middle, right] = [j - 1, j, j + 1].map(|j| self.values[j][0]);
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
