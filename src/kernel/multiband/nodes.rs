//! A mode's amplitude and phase at its multibanding nodes.

use crate::error::{Result, reserve, zeros};
use crate::kernel::block::evaluate::Block;
use crate::kernel::multiband::node_values::{Smoothness, node_values};
use crate::lal_rules::bands::Bands;
use crate::math::columns::{BLOCK, OVERRUN, Polar};
use crate::math::elementary::from_polar;
use crate::math::lanes::Lanes;
use crate::math::simd::dispatch;
use crate::math::spline::solve_bends;
use num_complex::Complex64;
use std::ops::{Range, RangeInclusive};

/// Nodes up to this many bins apart are *close*. Between *distant* nodes a recurrence runs along
/// the bins, whose tile of bins must be no longer than this.
pub const CLOSE: usize = 32;

/// Consecutive intervals of one stride.
#[derive(Clone, Debug)]
pub struct Run {
    pub bins: Range<usize>,
    pub stride: usize,
    /// 1/stride
    pub per_bin: f64,
    /// Where the node at its first bin is stored.
    pub first_node: usize,
}

impl Run {
    /// Whether its intervals are long enough for a recurrence to pay.
    pub fn is_distant(&self) -> bool {
        self.stride > CLOSE
    }
}

/// cos θ and sin θ for each interval of `run`, and for up to a vector's width beyond.
#[inline(always)]
fn find_turns<V: Lanes>(like: V, run: &Run, phase: &[f64], out: &mut [f64]) {
    for j in (0..run.bins.len() / run.stride).step_by(V::LEN) {
        let angle = (like.load(&phase[j + 1..]) - like.load(&phase[j..]))
            .times(run.per_bin * V::LEN as f64);
        let (cos, sin) = from_polar(like.splat(1.0), angle);
        cos.store_interleaved(sin, &mut out[2 * j..]);
    }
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
    /// For the intervals from `first_distant` on, exp(iθ), with θ the phase across one register of bins.
    turns: Vec<Complex64>,
    first_distant: usize,
}

impl Nodes {
    /// The nodes with these numbers. `sample` evaluates the mode on a block.
    pub fn new(
        bands: &Bands,
        numbers: RangeInclusive<usize>,
        smoothness: &Smoothness,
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
                    per_bin: 1.0 / band.stride as f64,
                    first_node: from - first,
                });
            }
        }
        runs.push(Run {
            bins: bands.bin(last)..bands.bin(last) + 1,
            stride: 1,
            per_bin: 1.0,
            first_node: last - first,
        });

        let count = last + 1 - first;
        let [mut amplitude, mut phase] =
            node_values(bands, first..last + 1, smoothness, block, polar, &mut sample)?;

        // If a bin lies beyond the closing interval, LAL extends that interval's phase to it.
        let closing = bands.closing_node();
        if first <= closing && closing + 2 <= last {
            let [a, b, c] = [0, 1, 2].map(|i| bands.bin(closing + i) as f64);
            let j = closing - first;
            phase[j + 2] = phase[j + 1] + (phase[j + 1] - phase[j]) * (c - b) / (b - a);
        }
        amplitude.resize(count + OVERRUN, amplitude[count - 1]);
        phase.resize(count + OVERRUN, phase[count - 1]);
        let first_distant =
            runs.iter().find(|run| run.is_distant()).map_or(count, |run| run.first_node);
        let mut turns = Vec::new();
        if first_distant < count {
            turns = zeros(count - first_distant + OVERRUN)?;
            for run in runs.iter().filter(|run| run.is_distant()) {
                let out = bytemuck::cast_slice_mut(&mut turns[run.first_node - first_distant..]);
                dispatch!(block.isa, |like| find_turns(like, run, &phase[run.first_node..], out));
            }
        }
        Ok(Self {
            runs,
            count,
            amplitude,
            phase,
            bends: Vec::new(),
            flattened: false,
            turns,
            first_distant,
        })
    }

    /// Whether straight lines are all there is between the nodes.
    pub fn is_straight(&self) -> bool {
        self.bends.is_empty() && !self.flattened
    }

    /// The first unbroken part of `bins` that lies between distant nodes, joined by straight lines.
    pub fn distant_bins(&self, bins: &Range<usize>) -> Option<Range<usize>> {
        let mut runs =
            self.runs.iter().skip_while(|run| run.bins.end <= bins.start || !run.is_distant());
        let first = runs.next().filter(|_| self.is_straight())?;
        let last = runs.take_while(|run| run.is_distant()).last().unwrap_or(first);
        Some(first.bins.start.max(bins.start)..last.bins.end.min(bins.end))
            .filter(|bins| !bins.is_empty())
    }

    #[inline(always)]
    pub fn turn(&self, node: usize) -> Complex64 {
        self.turns[node - self.first_distant]
    }

    /// Asks for the next nodes early: writing an interval of outputs pushes them out of the cache.
    #[inline(always)]
    pub fn prefetch_after<V: Lanes>(&self, like: V, node: usize) {
        like.prefetch(self.amplitude.as_ptr().wrapping_add(node + 3));
        like.prefetch(self.phase.as_ptr().wrapping_add(node + 3));
        like.prefetch(self.turns.as_ptr().wrapping_add(node + 2 - self.first_distant).cast());
    }

    pub fn first_bin(&self) -> usize {
        self.runs[0].bins.start
    }

    /// The bin of the last node.
    pub fn last_bin(&self) -> usize {
        self.runs[self.runs.len() - 1].bins.start
    }

    /// Keeps the amplitude constant after the first `count` nodes.
    pub fn hold_amplitude_after(&mut self, count: usize) {
        let held = self.amplitude[count - 1];
        self.amplitude[count..].fill(held);
    }

    /// Makes the amplitude the natural cubic spline through the first `count` nodes.
    pub fn fit_spline(&mut self, count: usize) -> Result<()> {
        let mut bends = zeros(self.count + 1)?;
        let widths = self
            .runs
            .iter()
            .flat_map(|run| run.bins.clone().step_by(run.stride).map(|_| run.stride as f64));
        let (values, used) = (self.amplitude.as_chunks().0, bends[..count].as_chunks_mut().0);
        solve_bends::<1>(widths, values, used, &mut zeros(count)?);
        self.bends = bends;
        Ok(())
    }
}

/// The part of a run that lies in a block.
#[derive(Clone)]
pub struct Stretch {
    pub span: Range<usize>,
    pub stride: usize,
    /// The node at or before the first sample, and the bins from there to that sample.
    pub node: usize,
    pub offset: usize,
}

impl Stretch {
    /// Where the runs of `nodes` meet `span` of a block that starts at `first_bin`.
    #[inline]
    pub fn all(nodes: &Nodes, first_bin: usize, span: Range<usize>) -> impl Iterator<Item = Self> {
        let (start, end) = (first_bin + span.start, first_bin + span.end);
        let runs = &nodes.runs[nodes.runs.partition_point(|run| run.bins.end <= start)..];
        runs.iter().map_while(move |run| {
            let bins = run.bins.start.max(start)..run.bins.end.min(end);
            (!bins.is_empty()).then(|| Self {
                span: bins.start - first_bin..bins.end - first_bin,
                stride: run.stride,
                node: run.first_node + (bins.start - run.bins.start) / run.stride,
                offset: (bins.start - run.bins.start) % run.stride,
            })
        })
    }

    /// The samples of the first interval.
    #[inline(always)]
    pub fn interval(&self) -> Range<usize> {
        self.span.start..(self.span.start + self.stride - self.offset).min(self.span.end).min(BLOCK)
    }

    /// Drops the first interval.
    #[inline(always)]
    pub fn advance(&mut self) {
        self.span.start += self.stride - self.offset;
        (self.node, self.offset) = (self.node + 1, 0);
    }
}
