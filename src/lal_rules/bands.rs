//! Where multibanding puts its nodes (arXiv:2001.10897), exactly as LAL does.
//!
//! Nodes are bins of the output grid. Beside each bin number goes its *position*, a frequency
//! rounded in LAL's order of operations, because that rounding decides strides and the top bin.

use crate::error::{Result, reserve};
use crate::math::axis::{Axis, partition_point};
use crate::physics::forms::profile::Scales;

/// 2^(6/11): the factor in frequency over which the inspiral's step doubles.
const GROWTH: f64 = 1.459_480_105_681_446_1;
/// Nodes kept beyond the grid. A spline feels a node this far away by less than 1e-20.
const MARGIN: f64 = 40.0;

/// The bins of a uniform grid that a waveform fills.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub axis: Axis,
    /// This can be bin 0, where no waveform is defined.
    pub first_bin: usize,
    pub last_bin: usize,
    /// The upper frequency, dimensionless and not rounded to a bin.
    pub top: f64,
}

impl Extent {
    /// Without bin 0.
    pub fn filled_bins(&self) -> std::ops::Range<usize> {
        self.first_bin.max(1)..self.last_bin + 1
    }

    /// Those of them below the frequency `end`.
    pub fn bins_below(&self, end: f64) -> std::ops::Range<usize> {
        self.filled_bins().start..self.axis.bin_at(end, &self.filled_bins())
    }
}

/// Equally spaced nodes. The step that leads to a band's first node is also its own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Band {
    /// The bin of its first node.
    pub first_bin: usize,
    /// Bins from one node to the next.
    pub stride: usize,
    /// How many nodes it has.
    pub nodes: usize,
    /// The number of its first node among all.
    pub(crate) first_node: usize,
    start: f64,
    step: f64,
}

impl Band {
    fn position(&self, j: usize) -> f64 {
        self.start + self.step * j as f64
    }

    fn end(&self) -> f64 {
        self.position(self.nodes - 1)
    }

    /// The bin of the node with this number among all, which may be the one before the band.
    pub(crate) fn bin(&self, node: usize) -> usize {
        self.first_bin + node * self.stride - self.first_node * self.stride
    }

    pub(crate) fn last_node(&self) -> usize {
        self.first_node + self.nodes - 1
    }
}

/// The nodes of one mode on one grid.
#[derive(Debug)]
pub struct Bands {
    pub bands: Vec<Band>,
    pub extent: Extent,
    /// One bin, as a dimensionless frequency.
    delta: f64,
}

impl Bands {
    /// `None` where the rules give no band: the grid is then one or two bins of the ringdown.
    pub fn new(scales: &Scales, threshold: f64, extent: &Extent) -> Result<Option<Self>> {
        let delta = extent.axis.delta_f * extent.axis.time_scale;
        let origin = extent.axis.frequency(extent.first_bin);
        // The inspiral's step is c f^(11/6), with c = 8 √(3/5) (2π)^(5/6) m^(−4/3) √(Rη).
        let c =
            28.662_594_690_182_02 * scales.order.powf(-4.0 / 3.0) * (threshold * scales.eta).sqrt();
        let first_step = c * origin.powf(11.0 / 6.0) / delta;
        let dense_end = (first_step < 1.0).then(|| (delta / c).powf(6.0 / 11.0));
        let (inspiral_start, mut step) =
            dense_end.map_or((origin, first_step), |end| (end + 2.0 * delta, 2.0 * first_step));
        let doublings = ((scales.inspiral_end / inspiral_start).ln() / GROWTH.ln()).ceil().max(0.0);
        let nominal_end = inspiral_start * GROWTH.powi(doublings as i32);
        let merger_end = scales.ring + 2.0 * scales.damp;

        let mut this = Self { bands: reserve(doublings as usize + 3)?, extent: *extent, delta };
        if let Some(end) = dense_end {
            this.push(1.0, |_| end.max(origin));
        }
        for _ in 0..doublings as usize {
            this.push(step, |start| GROWTH * start);
            step *= 2.0;
        }
        let resolution = scales.damp * (threshold / scales.arctangent.abs()).sqrt();
        let has_merger = nominal_end + delta < merger_end;
        if has_merger {
            let previous = this.bands.last().map_or(first_step * delta, |band| band.step);
            // 3^(3/4). The quotient can round to just below an integer, as it does in LAL.
            this.push(
                (4.0 * resolution / 2.279_507_056_954_777_5).min(2.0 * previous) / delta,
                |_| merger_end,
            );
        }
        if if has_merger { merger_end <= extent.top } else { nominal_end + delta < extent.top } {
            let for_amplitude = (2.0 * threshold).sqrt() / scales.decay.abs();
            this.push((5.0 * resolution * 0.5f64.sqrt()).min(for_amplitude) / delta, |_| {
                extent.top
            });
        }

        let Some(last) = this.bands.last_mut() else { return Ok(None) };
        let mut end = last.end();
        while end < extent.top {
            end += last.step;
            last.nodes += 1;
        }
        Ok(Some(this))
    }

    /// With a node at each bin, and one beyond.
    pub fn dense(extent: &Extent) -> Result<Self> {
        let mut this =
            Self { bands: reserve(1)?, extent: *extent, delta: extent.axis.frequency(1) };
        this.push(1.0, |_| extent.axis.frequency(extent.last_bin + 2));
        Ok(this)
    }

    /// Adds a band with about this step in bins, up to the first node at or above its target.
    /// It is left out if it would start beyond its target, or if the grid is already covered.
    fn push(&mut self, wanted_step: f64, target: impl Fn(f64) -> f64) {
        let stride = (wanted_step.min(1e9) as usize).max(1);
        let step = stride as f64 * self.delta;
        let (start, first_bin, first_node) = match self.bands.last() {
            Some(last) if last.end() + self.delta >= self.extent.top => return,
            Some(last) => {
                (last.end() + step, last.bin(last.last_node()) + stride, last.last_node() + 1)
            }
            None => (self.extent.axis.frequency(self.extent.first_bin), self.extent.first_bin, 0),
        };
        if start <= target(start) {
            let needed = ((self.extent.top - start) / step).max(0.0) + MARGIN;
            let nodes = ((target(start) - start) / step).min(needed).ceil() as usize + 1;
            self.bands.push(Band { first_bin, stride, nodes, first_node, start, step });
        }
    }

    pub fn last_node(&self) -> usize {
        self.bands.last().map_or(0, Band::last_node)
    }

    fn band_of(&self, node: usize) -> &Band {
        &self.bands[self.bands.partition_point(|band| band.last_node() < node)]
    }

    pub fn bin(&self, node: usize) -> usize {
        self.band_of(node).bin(node)
    }

    fn position(&self, node: usize) -> f64 {
        let band = self.band_of(node);
        band.position(node - band.first_node)
    }

    /// The first node whose position satisfies `beyond`, or one past the last.
    pub fn first_node_where(&self, beyond: impl Fn(f64) -> bool) -> usize {
        let Some(band) = self.bands.iter().find(|band| beyond(band.end())) else {
            return self.last_node() + 1;
        };
        band.first_node + partition_point(band.nodes - 1, |j| !beyond(band.position(j)))
    }

    /// The node at the start of the *closing* interval, the one that reaches the top of the grid.
    /// LAL counts all remaining bins from it.
    pub fn closing_node(&self) -> usize {
        self.first_node_where(|x| x + self.delta >= self.extent.top).saturating_sub(1)
    }

    /// The node up to which every bin is a node.
    pub fn last_dense_node(&self) -> usize {
        let sparse = self.bands.iter().find(|band| band.stride > 1);
        sparse.map_or(self.last_node(), |band| band.first_node.saturating_sub(1))
    }

    /// The last bin whose position is not above the grid's top, and that position.
    pub fn top_bin(&self) -> (usize, f64) {
        let (node, last) = (self.closing_node(), self.extent.last_bin);
        let position =
            |bin: usize| self.position(node) + self.delta * (bin as f64 - self.bin(node) as f64);
        let bin = if position(last) <= self.extent.top { last } else { last - 1 };
        (bin, position(bin))
    }
}
