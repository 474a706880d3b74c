//! A mode between distant nodes, where amplitude and phase are linear, without a sine for each bin:
//! from one vector of bins to the next, zₙ₊₁ = 2 cos θ · zₙ − zₙ₋₁.

use crate::kernel::block::sum::Total;
use crate::kernel::multiband::nodes::Nodes;
use crate::math::elementary::from_polar;
use crate::math::lanes::Lanes;
use crate::physics::projection::Weights;
use num_complex::Complex64;
use std::ops::Range;

/// The recurrence starts afresh at each node, and within twice this many vectors, which keeps its
/// rounding below 1e-10.
const RESTART: usize = 256;

/// A mode that adds p h to h₊ and i c h to h×, with p and c real and h = A exp(i(Φ + `shift`)).
#[derive(Clone, Copy)]
pub struct Component<'a> {
    nodes: &'a Nodes,
    weights: [f64; 2],
    shift: f64,
}

impl<'a> Component<'a> {
    /// A mode with any complex weights, as a sum of components. One is enough if the weights of h₊
    /// and h× are a quarter turn apart, as they are unless the polarizations are rotated.
    pub fn split(nodes: &'a Nodes, [plus, cross]: Weights) -> impl Iterator<Item = Self> {
        let shift = plus.arg();
        let turn = Complex64::cis(-shift);
        let (plus, cross) = ((plus * turn).re, cross * turn);
        let second =
            Self { nodes, weights: [0.0, -cross.re], shift: shift + std::f64::consts::FRAC_PI_2 };
        // If one is enough, `cross.re` is zero but for the rounding of `turn`.
        let matters = cross.re.abs() > 1e-14 * cross.im.abs();
        std::iter::once(Self { nodes, weights: [plus, cross.im], shift })
            .chain(matters.then_some(second))
    }
}

/// The recurrence of one interval, at one vector of bins.
#[derive(Clone, Copy)]
struct Recurrence<V> {
    /// exp(iΦ) on this vector and on the next.
    z: (V, V),
    next: (V, V),
    /// p A and c A, and their steps to the next vector.
    amplitudes: [V; 2],
    rises: [V; 2],
    twice_cos: V,
}

impl<V: Lanes> Recurrence<V> {
    /// Adds to a tile, a few vectors summed in registers, and moves on to the next. With a `limit`,
    /// it adds only to that many bins.
    #[inline(always)]
    fn add<const N: usize>(&mut self, limit: Option<V>, tile: &mut [Total<V>; N]) {
        let (mut z, mut next, twice_cos) = (self.z, self.next, self.twice_cos);
        let mut phasors = [z; N];
        for phasor in &mut phasors {
            *phasor = z;
            (z, next) = (next, (twice_cos.fma(next.0, -z.0), twice_cos.fma(next.1, -z.1)));
        }
        (self.z, self.next) = (z, next);
        // h₊ and then h×: both at once would need more registers than AVX2 has.
        for side in 0..2 {
            let (mut amplitude, rise) = (self.amplitudes[side], self.rises[side]);
            for (n, (total, z)) in tile.iter_mut().zip(phasors).enumerate() {
                let (bins, zero) = (rise.indices().plus((n * V::LEN) as f64), rise.splat(0.0));
                let a = match limit {
                    None => amplitude,
                    Some(limit) => bins.if_less(limit, amplitude, zero),
                };
                let (z, sum) = (if side == 0 { z } else { (-z.1, z.0) }, &mut total[side]);
                *sum = (a.fma(z.0, sum.0), a.fma(z.1, sum.1));
                amplitude = amplitude + rise;
            }
            self.amplitudes[side] = amplitude;
        }
    }

    #[inline(always)]
    fn negated(self) -> Self {
        let ([p, c], [dp, dc]) = (self.amplitudes, self.rises);
        Self { amplitudes: [-p, -c], rises: [-dp, -dc], ..self }
    }
}

/// Generates a component bin after bin, with a new recurrence for each interval between nodes.
#[derive(Clone, Copy)]
pub struct Oscillator<'a, V> {
    recurrence: Recurrence<V>,
    cursor: Cursor<'a>,
}

/// Where the next recurrence starts.
#[derive(Clone, Copy)]
struct Cursor<'a> {
    component: Component<'a>,
    end: usize,
    bin: usize,
    /// The interval that holds `bin`: its run, and its first node with the bin of that.
    run: usize,
    node: usize,
    node_bin: usize,
}

impl Cursor<'_> {
    /// The next recurrence, on the vector at the bin `vector`.
    #[inline(always)]
    fn next<V: Lanes>(&mut self, like: V, vector: usize) -> Recurrence<V> {
        let Self {
            component: Component { nodes, weights, shift }, end, bin, node, node_bin, ..
        } = *self;
        let run = &nodes.runs[self.run];
        let t = like.indices().plus((vector as i64 - node_bin as i64) as f64).times(run.per_bin);
        let (amplitudes, phases) = (&nodes.amplitude[node..node + 2], &nodes.phase[node..node + 2]);
        let rise = like.splat(amplitudes[1] - amplitudes[0]);
        let amplitude = t.fma(rise, like.splat(amplitudes[0]));
        let rise = rise.times(run.per_bin * V::LEN as f64);
        let z = from_polar(
            like.splat(1.0),
            t.times_add(phases[1] - phases[0], like.splat(phases[0] + shift)),
        );
        let Complex64 { re: cos, im: sin } = nodes.turn(node);
        nodes.prefetch_after(like, node);

        if node_bin + run.stride > bin + 2 * RESTART * V::LEN {
            self.bin += RESTART * V::LEN;
        } else {
            self.node += 1;
            self.node_bin += run.stride;
            self.bin = self.node_bin;
            self.run += usize::from(self.bin == run.bins.end);
        }
        if self.bin >= end {
            self.bin = usize::MAX;
        }
        Recurrence {
            z,
            next: (z.0.times_add(cos, -z.1.times(sin)), z.0.times_add(sin, z.1.times(cos))),
            amplitudes: [amplitude.times(weights[0]), amplitude.times(weights[1])],
            rises: [rise.times(weights[0]), rise.times(weights[1])],
            twice_cos: like.splat(2.0 * cos),
        }
    }
}

impl<'a, V: Lanes> Oscillator<'a, V> {
    /// At the start of `bins`, all of which lie between distant nodes.
    #[inline(always)]
    pub fn new(like: V, component: Component<'a>, bins: Range<usize>) -> Self {
        let (runs, bin) = (&component.nodes.runs, bins.start);
        let run = runs.partition_point(|run| run.bins.end <= bin);
        let intervals = (bin - runs[run].bins.start) / runs[run].stride;
        let (node, node_bin) =
            (runs[run].first_node + intervals, runs[run].bins.start + intervals * runs[run].stride);
        let mut cursor = Cursor { component, end: bins.end, bin, run, node, node_bin };
        Self { recurrence: cursor.next(like, bin), cursor }
    }

    /// Moves on to the next recurrence if that starts within the tile at `bin`. [`Self::add`] will
    /// then apply it to the whole tile, so for the bins before its start we add the old one here and
    /// subtract the new. No two nodes lie in one tile. Returns the bin of the next such change.
    #[inline(always)]
    pub fn renew<const N: usize>(
        &mut self,
        like: V,
        bin: usize,
        tile: &mut [Total<V>; N],
    ) -> usize {
        if self.cursor.bin < bin + N * V::LEN {
            let before = Some(like.splat((self.cursor.bin - bin) as i32 as f64));
            { self.recurrence }.add(before, tile);
            self.recurrence = self.cursor.next(like, bin);
            self.recurrence.negated().add(before, tile);
        }
        self.cursor.bin
    }

    #[inline(always)]
    pub fn add<const N: usize>(&mut self, tile: &mut [Total<V>; N]) {
        self.recurrence.add(None, tile);
    }
}
