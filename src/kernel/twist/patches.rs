//! Held weights along a run of equally spaced nodes, as checked Chebyshev series: the angles and Wigner's
//! matrix are then needed at 16 points, and not at each of several hundred nodes.

use crate::kernel::twist::weights::{Circular, Projector};
use crate::math::axis::Axis;
use crate::math::chebyshev::{Interval, POINTS, Series, points_between};
use crate::math::columns::Column;
use crate::math::lanes::Lanes;
use crate::math::simd::{Isa, dispatch};
use crate::physics::precession::angles::{Angles, Euler, EulerColumns};
use crate::physics::precession::wigner::with_numbers;
use std::ops::Range;

/// The fewest intervals for which a patch pays.
const SHORTEST: usize = 56;
/// The widest patch, as a fraction of the frequency at its start.
const WIDEST: f64 = 1.2;
/// The first order is used up to this relative change of a weight. Its error is half the square.
pub const LARGEST_LINEAR: f64 = 2e-4;

/// Space for the nodes of a batch.
pub struct NodeScratch {
    pub f: Column,
    pub angles: EulerColumns,
}

impl NodeScratch {
    pub const ZERO: Self = Self { f: Column::ZERO, angles: EulerColumns::ZERO };
}

/// The weights at a node with the angles `here`, their step for each bin on the way to the `next` node, and
/// a bound on the relative size of that step. A term of order m has the factor ρ_α^m ρ_ε^(−m′), which ν bins
/// on is 1 − ν (m x_α − m′ x_ε). That of β is 1 to first order.
#[inline(always)]
pub fn line<V: Lanes, const L: usize, const M: usize>(
    projector: &Projector,
    [here, next]: [Euler<V>; 2],
    stride: f64,
) -> (Circular<V>, Circular<V>, V) {
    let mut x = [
        next.alpha - here.alpha,
        next.epsilon - here.epsilon,
        next.cos - here.cos,
        next.sin - here.sin,
    ];
    for x in &mut x {
        *x = (*x * *x).times(0.5 / (stride * stride));
    }
    let (of_epsilon, [values, mut slopes]) = (x[1].times(M as f64), projector.at::<V, L, M>(here));
    for n in 0..4 {
        slopes[n] = values[n].fma(of_epsilon, -(slopes[n] * x[0]));
    }
    (values, slopes, (x[0] + x[2] + x[3]).times_add(L as f64, of_epsilon))
}

/// The weights at the nodes and their steps, as functions of the bin.
pub struct Patch {
    pub bins: Range<usize>,
    pub nodes: Interval,
    pub values: Series<4>,
    pub slopes: Series<4>,
}

/// Finds one mode's patches in ascending order, each as wide as the one before suggests.
pub struct Patches {
    /// It has no bins if it has not converged.
    latest: Patch,
    /// As a fraction of the frequency.
    width: f64,
}

impl Patches {
    pub const NONE: Self = Self {
        latest: Patch {
            bins: 0..0,
            nodes: Interval::new(0.0, 1.0),
            values: Series::ZERO,
            slopes: Series::ZERO,
        },
        width: 0.5,
    };

    /// A patch that holds the first of `bins`, which are whole intervals of `stride` bins, if one pays.
    pub fn from(
        &mut self,
        (isa, axis): (Isa, Axis),
        (bins, stride): (Range<usize>, usize),
        projector: &Projector,
        family: &dyn Angles,
        scratch: &mut NodeScratch,
    ) -> Option<&Patch> {
        let start = bins.start;
        while !self.latest.bins.contains(&start) {
            let (all, longest) =
                (bins.len() / stride, (self.width * start as f64) as usize / stride);
            if longest.min(all) < SHORTEST {
                // The precession slows down, so it is worth another attempt later.
                self.width = WIDEST.min(1.04 * self.width);
                return None;
            }
            let band = axis.frequency(start)..axis.frequency(start + all.min(2 * longest) * stride);
            let smooth =
                (family.smooth_until(projector.mode, band) / axis.frequency(1) + 1e-6) as usize;
            let smooth = all.min(smooth.saturating_sub(start) / stride);
            // Two of one length, so that no short one is left.
            let count =
                if smooth > longest { smooth.div_ceil(2).clamp(SHORTEST, longest) } else { smooth };
            if count < SHORTEST {
                return None;
            }
            let nodes = Interval::new(start as f64, (start + (count - 1) * stride) as f64);
            // The angles at the points, and one interval above each.
            for (first, shift) in [(0, 0), (POINTS, stride)].into_iter().take(stride.min(2)) {
                let points = points_between(nodes.low, nodes.high);
                let f = points.map(|bin| (bin + shift as f64) * axis.delta_f * axis.time_scale);
                scratch.f[first..first + POINTS].copy_from_slice(&f);
                family.sample(
                    isa,
                    &scratch.f,
                    projector.mode,
                    first..first + POINTS,
                    &mut scratch.angles,
                );
            }
            let (tolerance, angles) = (family.tolerance(), &scratch.angles);
            let (converges, excess) =
                with_numbers!(projector.mode, |L, M| dispatch!(isa, |like| {
                    fit::<_, L, M>(like, projector, angles, stride, tolerance, &mut self.latest)
                }));
            // The last terms grow about as the 13th power of the width.
            let factor = (0.9 * f64::from((excess as f32).powf(-1.0 / 13.0))).clamp(0.4, 1.7);
            let width = (count * stride) as f64 / start as f64;
            (self.width, self.latest.bins) = if converges {
                (
                    (factor * width).max(factor.min(1.0) * self.width).min(WIDEST),
                    start..start + count * stride,
                )
            } else {
                (width * factor.min(0.8), 0..0)
            };
            self.latest.nodes = nodes;
        }
        Some(&self.latest)
    }
}

/// Gives `patch` the series of the weights and of their steps. It returns whether they converge, and their last
/// terms over what they may be.
#[inline(always)]
fn fit<V: Lanes, const L: usize, const M: usize>(
    like: V,
    projector: &Projector,
    angles: &EulerColumns,
    stride: usize,
    tolerance: f64,
    patch: &mut Patch,
) -> (bool, f64) {
    let (mut values, mut slopes, mut changes) =
        ([[0.0; POINTS]; 4], [[0.0; POINTS]; 4], [0.0; POINTS]);
    for j in (0..POINTS).step_by(V::LEN) {
        let ends =
            [angles.load(like, j), angles.load(like, if stride > 1 { j + POINTS } else { j })];
        let (value, slope, change) = line::<V, L, M>(projector, ends, stride as f64);
        for n in 0..4 {
            value[n].store(&mut values[n][j..]);
            slope[n].store(&mut slopes[n][j..]);
        }
        change.store(&mut changes[j..]);
    }
    // Where the orbit's normal passes close to J, α swings by π. The weights are smooth there, and their
    // steps have a peak that could lie between the points.
    let mut alpha = [[0.0; POINTS]];
    alpha[0].copy_from_slice(&angles.0[0][..POINTS]);
    let swing =
        if stride > 1 { Series::through(like, &alpha).excess_of_last_terms([1e-6]) } else { 0.0 };
    let negligible = tolerance + 64.0 * f64::EPSILON * alpha[0][0].abs();
    let largest = LARGEST_LINEAR / (stride as f64 - 1.0);
    if !changes.iter().all(|&change| change <= largest) {
        return (false, f64::MAX);
    }
    let (of_values, of_slopes) = ([negligible; 4], [negligible / stride as f64; 4]);
    patch.values = Series::through(like, &values);
    let (mut excess, mut converges) = (
        patch.values.excess_of_last_terms(of_values).max(swing),
        patch.values.truncate(like, of_values),
    );
    if stride > 1 {
        patch.slopes = Series::through(like, &slopes);
        excess = excess.max(patch.slopes.excess_of_last_terms(of_slopes));
        converges &= patch.slopes.truncate(like, of_slopes) && swing <= 1.0;
    }
    (converges, if converges || excess > 1.0 { excess } else { f64::MAX })
}
