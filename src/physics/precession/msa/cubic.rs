//! The squared total spin S² oscillates between the two upper roots of a cubic (arXiv:1703.03967).
//!
//! We measure S² from S₀² + 2j, where S₀ is the total spin at the reference frequency and j the
//! drift of its average since then. The roots t₊ ≥ t₋ ≥ t₃ are then small where the in-plane spins
//! are, and keep their digits. LAL's, from the unshifted cubic, are noise there.

use crate::lal_rules::guards;
use crate::math::lanes::Lanes;
use crate::physics::precession::spins::{Spins, in_plane_square};

/// The cubic t³ + B t² + C t + D, as far as it does not depend on the frequency.
#[derive(Clone, Copy, Debug)]
pub struct Cubic {
    /// m₂/m₁, and 1 − m₂/m₁.
    ratio: f64,
    asymmetry: f64,
    /// Each spin's z component, and its squared in-plane part.
    z: [f64; 2],
    in_plane: [f64; 2],
    /// The dot and the cross product of the two in-plane parts.
    pub dot: f64,
    pub cross: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Roots<V> {
    pub upper: V,
    pub lower: V,
    pub third: V,
}

impl Cubic {
    pub fn new(spins: &Spins) -> Self {
        let [a, b] = spins.momenta;
        Self {
            ratio: spins.fractions[1] / spins.fractions[0],
            asymmetry: spins.delta / spins.fractions[0],
            z: [a[2], b[2]],
            in_plane: spins.momenta.map(in_plane_square),
            dot: a[0] * b[0] + a[1] * b[1],
            cross: a[0] * b[1] - a[1] * b[0],
        }
    }

    /// The turning points of S², and the third root, in M⁴: the zeros of (dS²/dt)² in arXiv:1703.03967. `l`
    /// is the Newtonian orbital angular momentum, and `j` the drift of this file's head.
    #[inline(always)]
    pub fn roots<V: Lanes>(&self, l: V, j: V) -> Roots<V> {
        /// cos(arccos(x)/3) on [0, 1], to 3e-10.
        const TRISECTION: [f64; 10] = [
            0.866_025_404_050_666_1,
            0.166_666_613_201_207_74,
            -0.048_110_721_144_875_01,
            0.024_667_377_766_229_32,
            -0.015_425_986_378_423_117,
            0.010_290_582_619_606_914,
            -0.006_450_228_583_139_505,
            0.003_252_746_554_971_963_7,
            -0.001_089_105_609_935_358_9,
            0.000_173_317_670_123_651_62,
        ];
        let Self { ratio: r, asymmetry: e, z: [z1, z2], in_plane: [p1, p2], dot, cross } = *self;
        let (zero, one) = (l.splat(0.0), l.splat(1.0));
        let (h, k) = (j.plus(dot), l.times(e).plus(z2 - r * z1));
        let b = (k * k).times_add(1.0 / r, h + h).plus(p2 / r + 4.0 * z1 * z2 + r * p1);
        let c = l.times(4.0 * e / r) * h.fma(k, l.splat(r * z2 * p1 - z1 * p2));
        let d = (l * l).times(4.0 * e * e / r) * j.fma(j.plus(2.0 * dot), l.splat(-cross * cross));

        // The root that lies apart, by trisection with one Newton step.
        let mean = b.times(-1.0 / 3.0);
        let radius_squared = mean.fma(mean, c.times(-1.0 / 3.0));
        let radius = radius_squared.sqrt();
        let x =
            mean.fma((mean * mean).times_add(-2.0, c), d) / (radius_squared * (radius + radius));
        let target = x.abs().if_less(one, x.abs(), one);
        let guess = target.polynomial(&TRISECTION);
        let square = guess * guess;
        let cosine = guess
            - guess.fma(square.polynomial(&[-3.0, 4.0]), -target)
                / square.polynomial(&[-3.0, 12.0]);
        let reach = (radius + radius) * cosine;
        let apart = x.if_less(zero, mean + reach, mean - reach);

        // The close pair, from their product and their sum, each in the form that does not cancel.
        let (per_apart, plain_sum) = (one / apart, -b - apart);
        let product = zero.if_less(x * b, -d * per_apart, c - plain_sum * apart);
        let sum = zero.if_less(x * b, (c - product) * per_apart, plain_sum);
        let discriminant = sum.fma(sum, product.times(-4.0));
        let root = zero.if_less(discriminant, discriminant, zero).sqrt();
        let large = sum.if_less(zero, sum - root, sum + root).times(0.5);
        let small = zero.if_less(discriminant, product / large, large);
        let (high, low) = (sum.if_less(zero, small, large), sum.if_less(zero, large, small));
        let rigid = j.times(-2.0);
        Roots {
            upper: zero.if_less(
                radius_squared,
                x.if_less(zero, apart, high),
                rigid.plus(guards::RIGID_WIDTH),
            ),
            lower: zero.if_less(radius_squared, x.if_less(zero, high, low), rigid),
            third: x.if_less(zero, low, apart),
        }
    }
}
