//! From nodes to bins: the two inner loops of multibanding.

use super::block::{BLOCK, Column, Polar, for_each_vector};
use super::nodes::Nodes;
use super::simd::{Isa, dispatch};
use super::sum::{Sum, Weights, add_weighted};
use crate::math::elementary::from_polar;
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

/// Amplitude and phase at each bin of `stretch`, overwriting up to a vector's width beyond.
pub fn interpolate(isa: Isa, nodes: &Nodes, stretch: Stretch, out: &mut Polar) {
    if stretch.stride == 2 {
        dispatch!(isa, |like| {
            halve(like, &nodes.amplitude, &stretch, &mut out.amplitude);
            halve(like, &nodes.phase, &stretch, &mut out.phase);
        });
    } else {
        dispatch!(isa, |like| join(like, nodes, &stretch, out));
    }
    if !nodes.bends.is_empty() {
        dispatch!(isa, |_like| bend(&nodes.bends, stretch, &mut out.amplitude));
    }
}

/// Straight lines for the stride that short signals mostly have: nodes and midpoints alternate.
#[inline(always)]
fn halve<V: Lanes>(like: V, values: &[f64], stretch: &Stretch, out: &mut Column) {
    let mut j = stretch.node;
    for_each_vector!(i in stretch.span, 2 * V::LEN, {
        let (left, right) = (like.load(&values[j..]), like.load(&values[j + 1..]));
        let middle = (left + right).times(0.5);
        let (first, second) = if stretch.offset == 0 { (left, middle) } else { (middle, right) };
        first.store_interleaved(second, &mut out[i..]);
        j += V::LEN;
    });
}

/// Straight lines for any stride. Each interval that a vector meets replaces the lanes from its
/// start on.
#[inline(always)]
fn join<V: Lanes>(like: V, nodes: &Nodes, stretch: &Stretch, out: &mut Polar) {
    let Stretch { stride, mut node, mut offset, .. } = *stretch;
    let (zero, per_bin) = (like.splat(0.0), 1.0 / stride as f64);
    let (amplitudes, phases) = (&nodes.amplitude[..], &nodes.phase[..nodes.amplitude.len()]);
    // The bins from `node` to each lane.
    let mut ahead = like.indices().plus(offset as f64);
    for_each_vector!(i in stretch.span, V::LEN, {
        let (mut amplitude, mut phase) = (zero, zero);
        offset += V::LEN;
        loop {
            let t = ahead.times(per_bin);
            amplitude = ahead.if_less(zero, amplitude, line(t, amplitudes, node));
            phase = ahead.if_less(zero, phase, line(t, phases, node));
            if offset <= stride {
                break;
            }
            (node, offset, ahead) = (node + 1, offset - stride, ahead.plus(-(stride as f64)));
        }
        amplitude.store(&mut out.amplitude[i..]);
        phase.store(&mut out.phase[i..]);
        ahead = ahead.plus(V::LEN as f64);
    });
}

/// The value at the fraction `t` of the interval after `node`.
#[inline(always)]
fn line<V: Lanes>(t: V, values: &[f64], node: usize) -> V {
    let (right, left) = (t.splat(values[node + 1]), t.splat(values[node]));
    t.fma(right - left, left)
}

/// Adds what a cubic spline has over straight lines.
#[inline(always)]
fn bend(bends: &[f64], mut stretch: Stretch, amplitude: &mut Column) {
    let (width, per_bin) = (stretch.stride as f64, 1.0 / stretch.stride as f64);
    while stretch.span.start < stretch.span.end {
        let [a, b] = [bends[stretch.node] * width * width, bends[stretch.node + 1] * width * width];
        for (k, value) in amplitude[stretch.interval()].iter_mut().enumerate() {
            let t = f64::from((stretch.offset + k) as i32) * per_bin;
            *value += t * (t - 1.0) * (2.0 * a + b + (b - a) * t);
        }
        stretch.advance();
    }
}

/// Adds a linear amplitude with a linear phase, without a sine for each bin: from one vector of
/// bins to the next, zₙ₊₁ = 2 cos θ · zₙ − zₙ₋₁. The recurrence starts afresh at each node and
/// block, so its rounding stays below 1e-8.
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
        // Two intervals start side by side, because a sine alone leaves the CPU waiting.
        while !stretch.span.is_empty() {
            let first = Interval::new(like, nodes, &stretch);
            stretch.advance();
            if stretch.span.is_empty() {
                let (cos, sin) = from_polar(first.angles.splat(1.0), first.angles);
                return first.add(cos, sin, weights, sum);
            }
            let second = Interval::new(like, nodes, &stretch);
            stretch.advance();
            let angles = Pair(first.angles, second.angles);
            let (cos, sin) = from_polar(angles.splat(1.0), angles);
            first.add(cos.0, sin.0, weights, sum);
            second.add(cos.1, sin.1, weights, sum);
        }
    }
    dispatch!(isa, |like| run(like, nodes, stretch, *weights, sum));
}

/// The bins between two nodes, widened to whole vectors.
struct Interval<V> {
    span: Range<usize>,
    /// The phase on the first vector, and its step θ to the next.
    angles: Pair<V>,
    /// The same for the amplitude.
    line: (V, f64),
}

impl<V: Lanes> Interval<V> {
    #[inline(always)]
    fn new(like: V, nodes: &Nodes, stretch: &Stretch) -> Self {
        let (j, span, per_bin) = (stretch.node, stretch.interval(), 1.0 / stretch.stride as f64);
        let ahead = stretch.offset as i64 - (span.start % V::LEN) as i64;
        let t = like.indices().plus(ahead as f64).times(per_bin);
        let steps =
            [nodes.amplitude[j + 1] - nodes.amplitude[j], nodes.phase[j + 1] - nodes.phase[j]];
        let [rise, turn] =
            [steps[0] * (per_bin * V::LEN as f64), steps[1] * (per_bin * V::LEN as f64)];
        Self {
            span,
            angles: Pair(line(t, &nodes.phase, j), like.splat(turn)),
            line: (line(t, &nodes.amplitude, j), rise),
        }
    }

    /// `cos` and `sin` are those of the angles. The lanes outside the interval get no amplitude.
    #[inline(always)]
    fn add(self, cos: Pair<V>, sin: Pair<V>, weights: Weights, sum: &mut Sum) {
        let Self { span, line: (mut line, rise), .. } = self;
        let (like, zero, early) = (line, line.splat(0.0), span.start % V::LEN);
        let first = (cos.0, sin.0);
        let mut z = [
            add_weighted((zero, zero), weights[0], first),
            add_weighted((zero, zero), weights[1], first),
        ];
        let mut next = z;
        for (re, im) in &mut next {
            (*re, *im) = (re.fma(cos.1, -(*im * sin.1)), re.fma(sin.1, *im * cos.1));
        }
        let twice_cos = cos.1 + cos.1;
        let mut amplitude = like.indices().if_less(like.splat(early as f64), zero, line);
        for_each_vector!(i in span.start - early..span.end, V::LEN, {
            if i + V::LEN > span.end {
                amplitude = like.indices().if_less(like.splat((span.end - i) as f64), amplitude, zero);
            }
            for p in 0..2 {
                let (re, im) = sum.load(like, p, i);
                sum.store(p, i, (amplitude.fma(z[p].0, re), amplitude.fma(z[p].1, im)));
                let after = (twice_cos.fma(next[p].0, -z[p].0), twice_cos.fma(next[p].1, -z[p].1));
                (z[p], next[p]) = (next[p], after);
            }
            line = line.plus(rise);
            amplitude = line;
        });
    }
}
