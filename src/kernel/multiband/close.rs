//! A exp(iΦ) between close nodes, where A and Φ are linear, without a sine for each bin.
//!
//! An interval is too short to fill vectors, so each lane takes an interval of its own.

use crate::kernel::multiband::nodes::{Nodes, Stretch};
use crate::math::columns::{BLOCK, Cartesian, Polar, for_each_vector};
use crate::math::elementary::from_polar;
use crate::math::lanes::Lanes;
use crate::math::simd::{Isa, dispatch};
use std::ops::Range;

/// Bins of one interval that are written together.
const GROUP: usize = 4;
/// Room for the intervals of a block, at a stride of 3 or more, and a wide vector beyond.
const INTERVALS: usize = BLOCK / 3 + 2 + 16;

/// For a stride from 2 to [`CLOSE`]. It overwrites `scratch`, and up to a vector's width beyond `stretch`.
pub fn join_close_phasors(
    isa: Isa,
    nodes: &Nodes,
    stretch: &Stretch,
    scratch: &mut Polar,
    out: &mut Cartesian,
) {
    if stretch.stride == 2 {
        dispatch!(isa, |like, wide| join_pairs(like, wide, nodes, stretch, scratch, out));
    } else {
        dispatch!(isa, |like, wide| join_groups(like, wide, nodes, stretch, scratch, out));
    }
}

/// With uⱼ = exp(iΦⱼ/2), the phasor is uⱼ² at node j, and uⱼ uⱼ₊₁ in the one bin after it.
#[inline(always)]
fn join_pairs<V: Lanes, W: Lanes>(
    like: V,
    wide: W,
    nodes: &Nodes,
    stretch: &Stretch,
    scratch: &mut Polar,
    out: &mut Cartesian,
) {
    let (count, Polar { amplitude: cosines, phase: sines }) =
        (stretch.span.len().div_ceil(2), scratch);
    let (amplitudes, phases) = (&nodes.amplitude[stretch.node..], &nodes.phase[stretch.node..]);
    for_each_vector!(j in 0..count + 1, W::LEN, {
        let (cos, sin) = from_polar(wide.splat(1.0), wide.load(&phases[j..]).times(0.5));
        cos.store(&mut cosines[j..]);
        sin.store(&mut sines[j..]);
    });
    // If the stretch starts between two nodes, each such bin comes before the next node.
    let offset = stretch.offset;
    for_each_vector!(j in 0..count, V::LEN, {
        let (c, s) = (like.load(&cosines[j + offset..]), like.load(&sines[j + offset..]));
        let (other_c, other_s) = (like.load(&cosines[j + 1 - offset..]), like.load(&sines[j + 1 - offset..]));
        let a = like.load(&amplitudes[j + offset..]);
        let mean = (a + like.load(&amplitudes[j + 1 - offset..])).times(0.5);
        let at_node = (a * c.fma(c, -(s * s)), (a + a) * (c * s));
        let between = (mean * c.fma(other_c, -(s * other_s)), mean * c.fma(other_s, s * other_c));
        let (first, second) = if offset == 0 { (at_node, between) } else { (between, at_node) };
        let i = stretch.span.start + 2 * j;
        first.0.store_interleaved(second.0, &mut out.re[i..]);
        first.1.store_interleaved(second.1, &mut out.im[i..]);
    });
}

/// The recurrence zₖ₋₁ = 2 cos θ · zₖ − zₖ₊₁ in each interval. Its last group of bins may reach into
/// the next interval, so the groups are written from the last to the first, which repairs that.
#[inline(always)]
fn join_groups<V: Lanes, W: Lanes>(
    like: V,
    wide: W,
    nodes: &Nodes,
    stretch: &Stretch,
    scratch: &mut Polar,
    out: &mut Cartesian,
) {
    let Stretch { stride, node, offset, span: Range { start, end } } = *stretch;
    let (count, per_bin) = ((end - start + offset).div_ceil(stride), 1.0 / stride as f64);
    let (amplitudes, phases) = (&nodes.amplitude[node..], &nodes.phase[node..]);
    let (groups, end) = (stride.div_ceil(GROUP), end.min(BLOCK));
    // How far from its node each interval's last bin lies. The first starts `offset` bins late.
    let last = (groups * GROUP - 1) as f64;
    let [z_re, z_im] = scratch.amplitude.as_chunks_mut::<INTERVALS>().0 else { unreachable!() };
    let [cosines, sines] = scratch.phase.as_chunks_mut::<INTERVALS>().0 else { unreachable!() };
    for_each_vector!(j in 0..count.min(INTERVALS - 16), W::LEN, {
        let (phase, one) = (wide.load(&phases[j..]), wide.splat(1.0));
        let turn = (wide.load(&phases[j + 1..]) - phase).times(per_bin);
        let (re, im) = from_polar(one, turn.fma(reach(wide, j, last, offset), phase));
        re.store(&mut z_re[j..]);
        im.store(&mut z_im[j..]);
        let (cos, sin) = from_polar(one, turn);
        cos.store(&mut cosines[j..]);
        sin.store(&mut sines[j..]);
    });
    for_each_vector!(j in 0..count.min(INTERVALS - 16), V::LEN, {
        let (cos, sin) = (like.load(&cosines[j..]), like.load(&sines[j..]));
        let mut z = (like.load(&z_re[j..]), like.load(&z_im[j..]));
        let mut after = (z.0.fma(cos, -(z.1 * sin)), z.0.fma(sin, z.1 * cos));
        let (left, twice_cos) = (like.load(&amplitudes[j..]), cos + cos);
        let rise = (like.load(&amplitudes[j + 1..]) - left).times(per_bin);
        let mut amplitude = rise.fma(reach(like, j, last, offset), left);
        for group in (0..groups).rev() {
            let (mut re, mut im) = ([cos; GROUP], [cos; GROUP]);
            for k in (0..GROUP).rev() {
                (re[k], im[k]) = (amplitude * z.0, amplitude * z.1);
                (after, z) = (z, (twice_cos.fma(z.0, -after.0), twice_cos.fma(z.1, -after.1)));
                amplitude = amplitude - rise;
            }
            let (re, im) = (V::transposed(re), V::transposed(im));
            for lane in 0..V::LEN {
                let i = (start + ((j + lane) * stride).saturating_sub(offset) + group * GROUP).min(end);
                out.re[i..i + GROUP].copy_from_slice(&re[lane]);
                out.im[i..i + GROUP].copy_from_slice(&im[lane]);
            }
        }
    });
}

/// `last` for the intervals from `j` on, and `offset` more for interval 0.
#[inline(always)]
fn reach<V: Lanes>(like: V, j: usize, last: f64, offset: usize) -> V {
    let first = if j == 0 { last + offset as i32 as f64 } else { last };
    like.indices().if_less(like.splat(0.5), like.splat(first), like.splat(last))
}
