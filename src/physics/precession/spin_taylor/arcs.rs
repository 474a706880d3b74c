//! The Euler angles as explicit functions of frequency, on consecutive *arcs*: from the orbit's series,
//! or from a spline. Here ε is the exact integral of α′ cos β.

use crate::error::{Result, push, reserve};
use crate::math::arithmetic::Arithmetic;
use crate::math::columns::{Column, for_each_vector};
use crate::math::elementary::ROUNDER;
use crate::math::elementary::to_polar;
use crate::math::lanes::Lanes;
use crate::math::simd::{Isa, dispatch};
use crate::physics::precession::angles::{Euler, EulerColumns, spans_of};
use crate::physics::precession::spin_taylor::merger::Merger;
use crate::physics::precession::spin_taylor::orbit::Piece;
use std::f64::consts::TAU;
use std::ops::Range;

/// The angles on one stretch of frequencies, up to `end`.
#[derive(Clone, Copy)]
pub struct Arc {
    pub end: f64,
    /// What is added to α and to ε.
    pub offsets: [f64; 2],
    pub shape: Shape,
}

#[derive(Clone, Copy)]
pub enum Shape {
    /// Part of a [`Piece`] of the orbit, on which α stays within π of `reference`.
    Orbit { piece: usize, reference: f64 },
    /// One of the [`Merger`] arcs.
    Merger(usize),
    /// Polynomials in the distance from `start`.
    Spline { start: f64, alpha: [f64; 4], cos_beta: [f64; 4], epsilon: [f64; 7] },
}

impl Arc {
    /// ε alone, as a cubic from `start` on.
    pub fn of_epsilon(start: f64, end: f64, [a, b, c, d]: [f64; 4]) -> Self {
        let epsilon = [a, b, c, d, 0.0, 0.0, 0.0];
        let shape = Shape::Spline { start, alpha: [0.0; 4], cos_beta: [0.0; 4], epsilon };
        Self { end, offsets: [0.0; 2], shape }
    }

    /// Up to another `end`, with more added to α and ε.
    pub fn moved(&self, added: [f64; 2], end: f64) -> Self {
        Self { end, offsets: [0, 1].map(|n| self.offsets[n] + added[n]), shape: self.shape }
    }
}

/// Where the first spline within `band` starts, or else the end of `band`.
pub fn first_spline(arcs: &[Arc], band: Range<f64>) -> f64 {
    let later = arcs[arcs.partition_point(|arc| arc.end <= band.start)..].iter();
    let mut f = band.start;
    for arc in later.take_while(|arc| !matches!(arc.shape, Shape::Spline { .. })) {
        f = arc.end;
        if f >= band.end {
            break;
        }
    }
    f.min(band.end)
}

/// The series that arcs refer to.
#[derive(Clone, Copy)]
pub struct Sources<'a> {
    pub pieces: &'a [Piece],
    pub merger: &'a [Merger],
}

impl Sources<'_> {
    /// The angles on `arc` at the dimensionless frequency `f`.
    #[inline(always)]
    pub fn on<V: Lanes>(self, arc: &Arc, f: V) -> Euler<V> {
        let mut angles = match &arc.shape {
            Shape::Orbit { piece, reference } => {
                let Piece { band, direction, pole, .. } = &self.pieces[*piece];
                let [x, y, z, twist] = direction.at(band.unit(f));
                let (sine, azimuth) = to_polar(x, y);
                // The smaller of the two half angles comes from sin β, and so keeps its digits.
                let (alpha, large) =
                    (near(azimuth, *reference), z.abs().polynomial(&[0.5, 0.5]).sqrt());
                let (small, zero) = (sine / (large + large), f.splat(0.0));
                let (cos, sin) = (z.if_less(zero, small, large), z.if_less(zero, large, small));
                Euler { alpha, epsilon: alpha.times_add(*pole, twist), cos, sin }
            }
            Shape::Merger(number) => self.merger[*number].at(f),
            Shape::Spline { start, alpha, cos_beta, epsilon } => {
                let x = f.plus(-start);
                let half = x.polynomial(cos_beta).times(0.5);
                let (cos, sin) = (half.plus(0.5).abs().sqrt(), (-half).plus(0.5).abs().sqrt());
                Euler { alpha: x.polynomial(alpha), epsilon: x.polynomial(epsilon), cos, sin }
            }
        };
        angles.alpha = angles.alpha.plus(arc.offsets[0]);
        angles.epsilon = angles.epsilon.plus(arc.offsets[1]);
        angles
    }

    /// The angles at `f`. The first arc and the last run on beyond their ends.
    #[inline(never)]
    pub fn at(self, arcs: &[Arc], f: f64) -> Euler<f64> {
        self.on(&arcs[arcs.partition_point(|arc| arc.end <= f).min(arcs.len() - 1)], f)
    }

    /// Writes ε plus `offset` if `THIRD`, and else the other angles with `offset` added to α, at the
    /// ascending frequencies `f` + `shift`.
    pub fn sample<const THIRD: bool>(
        self,
        arcs: &[Arc],
        isa: Isa,
        f: &Column,
        [shift, offset]: [f64; 2],
        span: Range<usize>,
        out: &mut EulerColumns,
    ) {
        dispatch!(isa, |like| {
            for (arc, span) in spans_of(arcs, |arc, f| arc.end <= f + shift, f, span) {
                for_each_vector!(i in span, 2 * lanes_of(like), {
                    let Euler { alpha, epsilon, cos: c, sin: s } = self.on(arc, like.twice().load(&f[i..]).plus(shift));
                    if THIRD {
                        epsilon.plus(offset).tamed().store(&mut out.0[1][i..]);
                    } else {
                        alpha.plus(offset).tamed().store(&mut out.0[0][i..]);
                        c.tamed().store(&mut out.0[2][i..]);
                        s.tamed().store(&mut out.0[3][i..]);
                    }
                });
            }
        });
    }
}

#[inline(always)]
fn lanes_of<V: Lanes>(_: V) -> usize {
    V::LEN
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

/// A closest approach of L̂ to J or −J, in which α swings by up to π over about `width` in frequency.
pub struct Swing {
    pub f: f64,
    pub width: f64,
}

impl Swing {
    /// The passage in the middle of three points (f, x, y) of L̂'s path, if it is nearest to the pole there.
    fn at([before, middle, after]: [[f64; 3]; 3]) -> Option<Self> {
        let square = |[_, x, y]: [f64; 3]| x * x + y * y;
        let [width, dx, dy] = [0, 1, 2].map(|k| after[k] - before[k]);
        let ([f, x, y], chord) = (middle, dx * dx + dy * dy);
        let miss = (x * dy - y * dx).abs() / chord;
        let is_close = square(middle) < square(before) && square(middle) <= square(after);
        is_close.then(|| Self { f: f - width * (x * dx + y * dy) / chord, width: width * miss })
    }
}

/// Cuts the orbit into arcs on each of which α can be unwrapped, and lists where it swings.
pub fn orbit_arcs(pieces: &[Piece]) -> Result<(Vec<Arc>, Vec<Swing>)> {
    let (mut arcs, mut swings, [mut alpha, mut epsilon]) =
        (reserve(2 * pieces.len())?, Vec::new(), [0.0; 2]);
    let mut path = [[f64::NAN; 3]; 3];
    for (piece, &Piece { band, ref direction, pole, .. }) in pieces.iter().enumerate() {
        let place = |f: f64, reference: f64| {
            let [x, y, ..] = direction.at(band.unit(f));
            ([f, x, y], near(to_polar(x, y).1, reference))
        };
        alpha = place(band.low, alpha).1;
        let offset = epsilon - pole * alpha - direction.at(-1.0)[3];
        let arc = |end, reference| Arc {
            end,
            offsets: [0.0, offset],
            shape: Shape::Orbit { piece, reference },
        };
        // Follow α in steps of at most a radian, which are short in a swing.
        let (mut f, mut reference, longest) = (band.low, alpha, (band.high - band.low) / 11.9);
        let mut step = longest;
        while f < band.high {
            let (point, next) = place(band.high.min(f + step), alpha);
            if (next - alpha).abs() > 1.0 && step > 1e-6 * longest {
                step /= 4.0;
                continue;
            }
            (f, alpha, step) = (point[0], next, longest.min(2.0 * step));
            path = [path[1], path[2], point];
            Swing::at(path).map_or(Ok(()), |swing| push(&mut swings, swing))?;
            if (alpha - reference).abs() > 2.0 && f < band.high {
                push(&mut arcs, arc(f, std::mem::replace(&mut reference, alpha)))?;
            }
        }
        epsilon = pole * alpha + direction.at(1.0)[3] + offset;
        push(&mut arcs, arc(band.high, reference))?;
    }
    Ok((arcs, swings))
}
