//! Amplitude and phase at each bin, from those at the nodes.

use crate::kernel::multiband::nodes::{CLOSE, Nodes, Stretch};
use crate::math::columns::{Column, Destination, OVERRUN, for_each_vector};
use crate::math::lanes::Lanes;
use crate::math::native::{Place, place};
use crate::math::simd::{Isa, dispatch};

/// Overwrites up to a vector's width beyond `stretch`.
pub fn interpolate(isa: Isa, nodes: &Nodes, stretch: &Stretch, out: &mut impl Destination) {
    if stretch.stride <= CLOSE {
        dispatch!(isa, |like, wide| join_close(like, wide, nodes, stretch, out));
    } else {
        dispatch!(isa, |like| join_distant(like.twice(), nodes, stretch.clone(), out));
    }
}

/// For each bin after a node: the interval that holds it, and the fraction of that before it.
struct Ruler {
    intervals: [Place; CLOSE + 8],
    fractions: [f64; CLOSE + 8],
}

static RULERS: [Ruler; CLOSE] = {
    let mut rulers = [const { Ruler { intervals: [place(0); _], fractions: [0.0; _] } }; CLOSE];
    let mut i = 0;
    while i < (CLOSE + 8) * CLOSE {
        let (stride, bin) = (1 + i % CLOSE, i / CLOSE);
        rulers[stride - 1].intervals[bin] = place(bin / stride);
        rulers[stride - 1].fractions[bin] = (bin % stride) as f64 / stride as f64;
        i += 1;
    }
    rulers
};

/// Straight lines where a vector meets several intervals: each lane picks its own two nodes.
#[inline(always)]
fn join_close<V: Lanes, W: Lanes>(
    like: V,
    wide: W,
    nodes: &Nodes,
    stretch: &Stretch,
    out: &mut impl Destination,
) {
    let Stretch { stride, mut node, mut offset, .. } = *stretch;
    let (ruler, steps) = (&RULERS[stride - 1], (V::LEN / stride, V::LEN % stride));
    let (amplitudes, phases) = (&nodes.amplitude[..], &nodes.phase[..nodes.amplitude.len()]);
    for_each_vector!(i in stretch.span, W::LEN, {
        let mut joined = [[0.0; OVERRUN]; 2];
        for register in 0..W::LEN / V::LEN {
            let intervals = &ruler.intervals[offset % CLOSE..];
            let t = like.load(&ruler.fractions[offset % CLOSE..]);
            for (values, joined) in [amplitudes, phases].into_iter().zip(&mut joined) {
                let values = &values[node..][..V::LEN + 1];
                let (left, right) = (like.pick(values, intervals), like.pick(&values[1..], intervals));
                t.fma(right - left, left).store(&mut joined[register * V::LEN..]);
            }
            let carry = usize::from(offset + steps.1 >= stride);
            (node, offset) = (node + steps.0 + carry, offset + steps.1 - carry * stride);
        }
        out.set(i, wide.load(&joined[0]), wide.load(&joined[1]));
    });
}

/// Straight lines, one interval after the other.
#[inline(always)]
fn join_distant<V: Lanes>(
    like: V,
    nodes: &Nodes,
    mut stretch: Stretch,
    out: &mut impl Destination,
) {
    let per_bin = 1.0 / stretch.stride as f64;
    while !stretch.span.is_empty() {
        let mut bins = like.indices().plus(stretch.offset as f64);
        let (amplitudes, phases) =
            (&nodes.amplitude[stretch.node..][..2], &nodes.phase[stretch.node..][..2]);
        for_each_vector!(i in stretch.interval(), V::LEN, {
            out.set(
                i,
                bins.times_add((amplitudes[1] - amplitudes[0]) * per_bin, like.splat(amplitudes[0])),
                bins.times_add((phases[1] - phases[0]) * per_bin, like.splat(phases[0])),
            );
            bins = bins.plus(V::LEN as f64);
        });
        stretch.advance();
    }
}

/// Adds what a cubic spline has over straight lines.
pub fn bend(isa: Isa, bends: &[f64], stretch: Stretch, amplitude: &mut Column) {
    dispatch!(isa, |_like| add_cubics(bends, stretch, amplitude));
}

#[inline(always)]
fn add_cubics(bends: &[f64], mut stretch: Stretch, amplitude: &mut Column) {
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
