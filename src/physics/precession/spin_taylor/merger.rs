//! The angles through merger and ringdown: closed forms that continue those of the inspiral
//! (arXiv:2412.16721). They are matched at fractions of the frequency f_I, just below the last knot.

use crate::error::{Result, push, reserve};
use crate::math::chebyshev::{Interval, POINTS, Series, integrate, points_between};
use crate::math::elementary::from_polar;
use crate::math::lanes::Lanes;
use crate::math::real::Real;
use crate::math::simd::{Isa, dispatch};
use crate::physics::precession::angles::Euler;
use std::f64::consts::PI;

/// The closed forms take over at this fraction of f_I. They are also matched at the other two.
pub const TAKE_OVER: f64 = 0.98;
const BELOW: f64 = 0.97;
const ABOVE: f64 = 0.99;
/// The ratio of the ends of an arc, for which the integral of ε keeps about ten digits.
const ARC_RATIO: f64 = 1.4;

#[derive(Clone, Copy)]
pub struct Continuation {
    /// α is a quadratic in 1/f² − `origin`.
    alpha: [f64; 3],
    origin: f64,
    /// β = `limit` + exp(−`decay` · f) g/f⁴, with g a quadratic in f − `start`.
    limit: f64,
    decay: f64,
    g: [f64; 3],
    start: f64,
}

/// cos β from the two half angles.
pub fn cos_beta(Euler { cos: c, sin: s, .. }: Euler<f64>) -> f64 {
    // LAL's spline can overshoot 1, which shows in the larger half angle alone.
    if c > s { 2.0 * c * c - 1.0 } else { 1.0 - 2.0 * s * s }
}

impl Continuation {
    /// The merger forms of arXiv:2412.16721, matched to the `inspiral` just below its last frequency
    /// `f_end`. α continues in value and slope; β tends to `final_beta` at the rate `decay`, or
    /// without one to the nearer of 0 and π.
    pub fn new(
        inspiral: impl Fn(f64) -> Euler<f64>,
        f_end: f64,
        decay: f64,
        final_beta: Option<f64>,
    ) -> Self {
        let [below, start, above] = [BELOW, TAKE_OVER, ABOVE].map(|fraction| fraction * f_end);
        let slope = |function: &dyn Fn(f64) -> f64, f: f64| {
            (function(f * (1.0 + 1e-5)) - function(f * (1.0 - 1e-5))) / (2e-5 * f)
        };
        let (alpha, cosine) = (|f| inspiral(f).alpha, |f| cos_beta(inspiral(f)));
        let (origin, linear) = (below.powi(-2), -below.powi(3) * slope(&alpha, below) / 2.0);
        let u = above.powi(-2) - origin;
        let alpha = [alpha(below), linear, (alpha(above) - alpha(below) - linear * u) / (u * u)];

        let overshoots = [below, start, f_end].iter().any(|&f| cosine(f).abs() > 1.0 + 1e-15);
        let limit = final_beta.filter(|_| !overshoots).unwrap_or(if cosine(f_end) < 0.0 {
            PI
        } else {
            0.0
        });
        let flattened = |f: f64| {
            let Euler { cos: c, sin: s, .. } = inspiral(f);
            f.powi(4) * (decay * f).exp() * (2.0 * s.atan2(c) - limit)
        };
        let (value, rise, x) = (flattened(start), slope(&flattened, start), below - start);
        let g = if overshoots {
            [0.0; 3]
        } else {
            [value, rise, (flattened(below) - value - rise * x) / (x * x)]
        };
        Self { alpha, origin, limit, decay, g, start }
    }

    /// α, α′, and the cosine and the sine of β/2.
    #[inline(always)]
    fn at<V: Lanes>(&self, f: V) -> [V; 4] {
        let inverse = f.splat(1.0) / f;
        let square = inverse * inverse;
        let u = square.plus(-self.origin);
        let slope = u.polynomial(&[-2.0 * self.alpha[1], -4.0 * self.alpha[2]]) * square * inverse;
        let beta = Real::exp(f.times(-self.decay))
            * f.plus(-self.start).polynomial(&self.g)
            * square
            * square;
        let (c, s) = from_polar(f.splat(1.0), beta.plus(self.limit).times(0.5).tamed());
        [u.polynomial(&self.alpha), slope, c, s]
    }

    /// Without ε, and with the signs of the half angles.
    #[inline(always)]
    pub fn angles<V: Lanes>(&self, f: V) -> Euler<V> {
        let [alpha, _, cos, sin] = self.at(f);
        Euler { alpha, epsilon: f.splat(0.0), cos, sin }
    }
}

/// The closed forms, with a series for ε: the integral of α′ cos β from where they take over.
#[derive(Clone)]
pub struct Merger {
    continuation: Continuation,
    pub band: Interval,
    epsilon: Series<1>,
}

impl Merger {
    #[inline(always)]
    pub fn at<V: Lanes>(&self, f: V) -> Euler<V> {
        let ([alpha, _, c, s], u, one) = (self.continuation.at(f), self.band.unit(f), f.splat(1.0));
        Euler {
            alpha,
            epsilon: self.epsilon.at(u.if_less(one, u, one))[0],
            cos: c.abs(),
            sin: s.abs(),
        }
    }
}

/// The arcs up to the frequency `highest`. β decays at the rate `decay`, the difference of the damping
/// of modes (2,1) and (2,2).
pub fn merger_arcs(
    inspiral: impl Fn(f64) -> Euler<f64>,
    f_end: f64,
    decay: f64,
    highest: f64,
    isa: Isa,
) -> Result<Vec<Merger>> {
    #[inline(always)]
    fn arc<V: Lanes>(like: V, continuation: Continuation, low: f64, epsilon: f64) -> Merger {
        let (high, mut rates) = (ARC_RATIO * low, [0.0; POINTS]);
        let f = points_between(low, high);
        for j in (0..POINTS).step_by(V::LEN) {
            let [_, slope, c, s] = continuation.at(like.load(&f[j..]));
            (slope * c.fma(c, -(s * s))).times((high - low) / 2.0).store(&mut rates[j..]);
        }
        let values = integrate(like, &[rates])[0].map(|value| epsilon + value);
        Merger {
            continuation,
            band: Interval::new(low, high),
            epsilon: Series::through(like, &[values]),
        }
    }
    let continuation = Continuation::new(inspiral, f_end, decay, None);
    let (mut arcs, mut low, mut epsilon) = (reserve(16)?, continuation.start, 0.0);
    while arcs.is_empty() || low < highest {
        let next = dispatch!(isa, |like| arc(like, continuation, low, epsilon));
        (low, [epsilon]) = (next.band.high, next.epsilon.at(1.0));
        push(&mut arcs, next)?;
    }
    Ok(arcs)
}
