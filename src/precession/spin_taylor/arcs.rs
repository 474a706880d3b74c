//! The Euler angles as explicit functions of frequency, on consecutive *arcs*: from the orbit's series,
//! or from a spline. Here ε is the exact integral of α′ cos β.

use crate::error::{Result, push, reserve};
use crate::kernel::block::chebyshev::{Interval, Series};
use crate::kernel::block::samples::{Column, for_each_vector};
use crate::kernel::twist::angles::{Euler, EulerColumns, spans_of};
use crate::math::elementary::ROUNDER;
use crate::math::elementary::to_polar;
use crate::math::lanes::Lanes;
use crate::math::simd::{Isa, dispatch};
use crate::precession::spin_taylor::orbit::{Orbit, Piece};
use std::f64::consts::TAU;
use std::ops::Range;

/// The angles on one stretch of frequencies.
pub trait Arc {
    fn end(&self) -> f64;
    fn at<V: Lanes>(&self, f: V) -> Euler<V>;
}

/// The angles at `f`. The first arc and the last run on beyond their ends.
pub fn angles_at(arcs: &[impl Arc], f: f64) -> Euler<f64> {
    arcs[arcs.partition_point(|arc| arc.end() <= f).min(arcs.len() - 1)].at(f)
}

/// Writes ε plus `offset` if `THIRD`, and else the other angles, at the ascending frequencies `f` + `shift`.
pub fn sample_arcs<const THIRD: bool>(
    arcs: &[impl Arc],
    isa: Isa,
    f: &Column,
    [shift, offset]: [f64; 2],
    span: Range<usize>,
    out: &mut EulerColumns,
) {
    #[inline(always)]
    fn run<V: Lanes, const THIRD: bool>(
        like: V,
        arc: &impl Arc,
        f: &Column,
        [shift, offset]: [f64; 2],
        span: Range<usize>,
        out: &mut EulerColumns,
    ) {
        for_each_vector!(i in span, V::LEN, {
            let [alpha, epsilon, c, s] = arc.at(like.load(&f[i..]).plus(shift));
            if THIRD {
                epsilon.plus(offset).tamed().store(&mut out.0[1][i..]);
            } else {
                alpha.plus(offset).tamed().store(&mut out.0[0][i..]);
                c.tamed().store(&mut out.0[2][i..]);
                s.tamed().store(&mut out.0[3][i..]);
            }
        });
    }
    for (arc, span) in spans_of(arcs, |arc, f| arc.end() <= f + shift, f, span) {
        dispatch!(isa, |like| run::<_, THIRD>(like.twice(), arc, f, [shift, offset], span, out));
    }
}

/// `angle` plus the whole turns that bring it nearest to `reference`.
#[inline(always)]
pub fn near<V: Lanes>(angle: V, reference: f64) -> V {
    (-angle)
        .plus(reference)
        .times_add(1.0 / TAU, angle.splat(ROUNDER))
        .plus(-ROUNDER)
        .times_add(TAU, angle)
}

#[allow(clippy::large_enum_variant, reason = "most are of the large kind")]
#[derive(Clone)]
pub enum Inspiral {
    /// Part of a [`Piece`], on which α stays within π of `reference`.
    Orbit { end: f64, band: Interval, direction: Series<4>, pole: f64, reference: f64, offset: f64 },
    /// Polynomials in the distance from `start`.
    Spline { start: f64, end: f64, alpha: [f64; 4], cos_beta: [f64; 4], epsilon: [f64; 7] },
}

impl Arc for Inspiral {
    fn end(&self) -> f64 {
        let (Self::Orbit { end, .. } | Self::Spline { end, .. }) = self;
        *end
    }

    #[inline(always)]
    fn at<V: Lanes>(&self, f: V) -> Euler<V> {
        match self {
            Self::Orbit { band, direction, pole, reference, offset, .. } => {
                let [x, y, z, twist] = direction.at(band.unit(f));
                let (sine, azimuth) = to_polar(x, y);
                // The smaller of the two half angles comes from sin β, and so keeps its digits.
                let (alpha, large) =
                    (near(azimuth, *reference), z.abs().polynomial(&[0.5, 0.5]).sqrt());
                let (small, zero) = (sine / (large + large), f.splat(0.0));
                [
                    alpha,
                    alpha.times_add(*pole, twist.plus(*offset)),
                    z.if_less(zero, small, large),
                    z.if_less(zero, large, small),
                ]
            }
            Self::Spline { start, alpha, cos_beta, epsilon, .. } => {
                let x = f.plus(-start);
                let half = x.polynomial(cos_beta).times(0.5);
                [
                    x.polynomial(alpha),
                    x.polynomial(epsilon),
                    half.plus(0.5).abs().sqrt(),
                    (-half).plus(0.5).abs().sqrt(),
                ]
            }
        }
    }
}

impl Inspiral {
    /// Up to another end, with whole turns added to α and anything to ε.
    pub fn moved(&self, [of_alpha, of_epsilon]: [f64; 2], to: f64) -> Self {
        let mut arc = self.clone();
        match &mut arc {
            Self::Orbit { end, pole, reference, offset, .. } => {
                (*end, *reference, *offset) =
                    (to, *reference + of_alpha, *offset + of_epsilon - *pole * of_alpha);
            }
            Self::Spline { end, alpha, epsilon, .. } => {
                (*end, alpha[0], epsilon[0]) = (to, alpha[0] + of_alpha, epsilon[0] + of_epsilon)
            }
        }
        arc
    }
}

/// A close passage of L̂ by J or −J, in which α swings by up to π over about `width` in frequency.
pub struct Swing {
    pub f: f64,
    pub width: f64,
}

impl Swing {
    /// The passage in the middle of three points (f, x, y) of L̂'s path, if it is nearest to the pole there,
    /// and less than half as far as `radius`.
    fn at([before, middle, after]: [[f64; 3]; 3], radius: f64) -> Option<Self> {
        let square = |[_, x, y]: [f64; 3]| x * x + y * y;
        let [width, dx, dy] = [0, 1, 2].map(|k| after[k] - before[k]);
        let ([f, x, y], chord) = (middle, dx * dx + dy * dy);
        let miss = (x * dy - y * dx).abs() / chord;
        let is_close = square(middle) < square(before)
            && square(middle) <= square(after)
            && miss * chord.sqrt() < 0.5 * radius;
        is_close.then(|| Self { f: f - width * (x * dx + y * dy) / chord, width: width * miss })
    }
}

/// The arcs of the orbit, and its swings.
pub fn orbit_arcs(orbit: &Orbit) -> Result<(Vec<Inspiral>, Vec<Swing>)> {
    let (mut arcs, mut swings, [mut alpha, mut epsilon]) =
        (reserve(2 * orbit.pieces.len())?, Vec::new(), [0.0; 2]);
    let (mut path, mut radius) = ([[f64::NAN; 3]; 3], 0.0f64);
    for &Piece { band, ref direction, pole, .. } in &orbit.pieces {
        let place = |f: f64, reference: f64| {
            let [x, y, ..] = direction.at(band.unit(f));
            let (sine, azimuth) = to_polar(x, y);
            ([f, x, y], sine, near(azimuth, reference))
        };
        alpha = place(band.low, alpha).2;
        let offset = epsilon - pole * alpha - direction.at(-1.0)[3];
        let arc = |end, reference| Inspiral::Orbit {
            end,
            band,
            direction: direction.clone(),
            pole,
            reference,
            offset,
        };
        // Follow α in steps of at most a radian, which are short in a swing.
        let (mut f, mut reference, longest) = (band.low, alpha, (band.high - band.low) / 11.9);
        let mut step = longest;
        radius = radius.max(place(band.high, alpha).1);
        while f < band.high {
            let (point, sine, next) = place(band.high.min(f + step), alpha);
            if (next - alpha).abs() > 1.0 && step > 1e-6 * longest {
                step /= 4.0;
                continue;
            }
            (f, alpha, step) = (point[0], next, longest.min(2.0 * step));
            (path, radius) = ([path[1], path[2], point], radius.max(sine));
            Swing::at(path, radius).map_or(Ok(()), |swing| push(&mut swings, swing))?;
            if (alpha - reference).abs() > 2.0 && f < band.high {
                push(&mut arcs, arc(f, std::mem::replace(&mut reference, alpha)))?;
            }
        }
        let last = arc(band.high, reference);
        epsilon = last.at(band.high)[1];
        push(&mut arcs, last)?;
    }
    Ok((arcs, swings))
}
