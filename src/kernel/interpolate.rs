//! From nodes to bins: the two inner loops of multibanding.

use super::block::{BLOCK, Polar, for_each_vector};
use super::nodes::{Nodes, Run};
use super::simd::{Isa, dispatch};
use super::sum::{Sum, Weights, weighted};
use crate::math::elementary::{from_polar, reduce_by_turns};
use crate::math::{Arithmetic, Lanes, Pair};
use std::ops::Range;

/// The part of a run that lies in a block.
#[derive(Clone)]
pub struct Stretch {
    span: Range<usize>,
    stride: usize,
    /// The node at or before the first sample, and the bins from there to that sample.
    node: usize,
    offset: usize,
}

impl Stretch {
    /// Where `run` meets `span` of a block that starts at `first_bin`.
    #[inline]
    pub fn new(run: &Run, first_bin: usize, span: &Range<usize>) -> Option<Self> {
        let bins =
            run.bins.start.max(first_bin + span.start)..run.bins.end.min(first_bin + span.end);
        (!bins.is_empty()).then(|| Self {
            span: bins.start - first_bin..bins.end - first_bin,
            stride: run.stride,
            node: run.first_node + (bins.start - run.bins.start) / run.stride,
            offset: (bins.start - run.bins.start) % run.stride,
        })
    }

    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// Whether its intervals are long enough for [`add_by_recurrence`] to pay.
    pub fn is_long(&self, isa: Isa) -> bool {
        #[inline(always)]
        fn width<V: Lanes>(_: V) -> usize {
            V::LEN
        }
        self.stride >= 4 * dispatch!(isa, |like| width(like))
    }

    /// The samples of the first interval.
    #[inline(always)]
    fn interval(&self) -> Range<usize> {
        self.span.start..(self.span.start + self.stride - self.offset).min(self.span.end).min(BLOCK)
    }

    /// Drops the first interval.
    #[inline(always)]
    fn advance(&mut self) {
        self.span.start += self.stride - self.offset;
        (self.node, self.offset) = (self.node + 1, 0);
    }
}

/// Amplitude and phase at each bin of `stretch`. Each interval overwrites up to a vector's width
/// of the next.
pub fn interpolate(isa: Isa, nodes: &Nodes, stretch: Stretch, out: &mut Polar) {
    #[inline(always)]
    fn run<V: Lanes, const CUBIC: bool>(
        like: V,
        nodes: &Nodes,
        mut stretch: Stretch,
        out: &mut Polar,
    ) {
        let width = stretch.stride as f64;
        let (from_node, step) = (like.indices().times(1.0 / width), V::LEN as f64 / width);
        // The fraction of the interval at each lane.
        let mut t = from_node.plus(stretch.offset as f64 / width);
        while stretch.span.start < stretch.span.end {
            let (j, interval) = (stretch.node, stretch.interval());
            let [left, right] = [nodes.values[j], nodes.values[j + 1]];
            for_each_vector!(i in interval, V::LEN, {
                let mut amplitude = t.times_add(right[0] - left[0], like.splat(left[0]));
                if CUBIC {
                    let [a, b] = [nodes.bends[j] * width * width, nodes.bends[j + 1] * width * width];
                    amplitude = (t * t.plus(-1.0)).fma(t.polynomial(&[2.0 * a + b, b - a]), amplitude);
                }
                amplitude.store(&mut out.amplitude[i..]);
                t.times_add(right[1] - left[1], like.splat(left[1])).store(&mut out.phase[i..]);
                t = t.plus(step);
            });
            t = from_node;
            stretch.advance();
        }
    }
    if nodes.bends.is_empty() {
        dispatch!(isa, |like| run::<_, false>(like, nodes, stretch, out));
    } else {
        dispatch!(isa, |like| run::<_, true>(like, nodes, stretch, out));
    }
}

/// Adds a linear amplitude with a linear phase, without a sine for each bin: from one vector of
/// bins to the next, zₙ₊₁ = 2 cos θ · zₙ − zₙ₋₁. The recurrence starts afresh at each node and
/// block, so its rounding stays below 1e-10.
pub fn add_by_recurrence(
    isa: Isa,
    nodes: &Nodes,
    stretch: Stretch,
    weights: &Weights,
    sum: &mut Sum,
) {
    #[inline(always)]
    fn run<V: Lanes>(
        like: V,
        nodes: &Nodes,
        mut stretch: Stretch,
        weights: Weights,
        sum: &mut Sum,
    ) {
        let (zero, per_bin) = (like.splat(0.0), 1.0 / stretch.stride as f64);
        while stretch.span.start < stretch.span.end {
            let (j, interval) = (stretch.node, stretch.interval());
            let [left, right] = [nodes.values[j], nodes.values[j + 1]];
            let slopes = [(right[0] - left[0]) * per_bin, (right[1] - left[1]) * per_bin];
            // Start on a whole vector; the lanes outside the interval get no amplitude.
            let early = interval.start % V::LEN;
            let offset = stretch.offset as f64 - early as f64;

            let two = Pair(like, like);
            let phase = reduce_by_turns(like.splat(left[1] + offset * slopes[1]));
            let (cos, sin) =
                from_polar(two.splat(1.0), two.indices().times_add(slopes[1], Pair(phase, phase)));
            let twice_cos = cos.0.fma(cos.1, sin.0 * sin.1).times(2.0);
            let (first, second, none) = ((cos.0, sin.0), (cos.1, sin.1), (zero, zero));
            let mut z = [weighted(weights[0], first, none), weighted(weights[1], first, none)];
            let mut next = [weighted(weights[0], second, none), weighted(weights[1], second, none)];

            let mut line = like.indices().plus(offset).times_add(slopes[0], like.splat(left[0]));
            let mut amplitude = like.indices().if_less(like.splat(early as f64), zero, line);
            for_each_vector!(i in interval.start - early..interval.end, V::LEN, {
                if i + V::LEN > interval.end {
                    amplitude = like.indices().if_less(like.splat((interval.end - i) as f64), amplitude, zero);
                }
                for p in 0..2 {
                    let (re, im) = sum.load(like, p, i);
                    sum.store(p, i, (amplitude.fma(z[p].0, re), amplitude.fma(z[p].1, im)));
                    (z[p], next[p]) = (next[p], (twice_cos.fma(next[p].0, -z[p].0), twice_cos.fma(next[p].1, -z[p].1)));
                }
                line = line.plus(slopes[0] * V::LEN as f64);
                amplitude = line;
            });
            stretch.advance();
        }
    }
    dispatch!(isa, |like| run(like, nodes, stretch, *weights, sum));
}
