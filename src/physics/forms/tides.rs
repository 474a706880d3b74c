//! What two neutron stars add to the dominant mode of two black holes, in the NRTidal models
//! (arXiv:1905.06011, arXiv:2311.07456, and arXiv:2311.15978 for their place in IMRPhenomX):
//!
//! A → (A + A_T) W,  Φ → Φ − Ψ − Ψ_S + a line.
//!
//! Ψ is the tidal phase and Ψ_S that of the moments that the spins induce. The taper W ends the
//! signal soon after the merger. Series are in v = (πf)^(1/3).

use crate::constants::{CBRT_PI, LN_PI};
use crate::math::lanes::Lanes;
use crate::math::real::Real;
use crate::physics::forms::phase::Line;
use crate::physics::forms::powers::{Form, Powers};

/// In units of the merger frequency: where W falls from 1 to 0 …
pub const TAPER: [f64; 2] = [1.0, 1.2];
/// … and where version 3 goes over from its fit to the post-Newtonian series.
pub const RETURN_TO_SERIES: [f64; 2] = [1.15, 1.35];

/// N(v)/D(v)
#[derive(Clone, Copy, Debug)]
pub struct Fraction {
    pub numerator: [f64; 7],
    pub denominator: [f64; 5],
}

/// G = `line` + `height`/(1 + exp(`exponent`)), where both are linear in f: how the Love numbers
/// grow as the orbit nears the stars' own oscillations.
#[derive(Clone, Copy, Debug)]
pub struct Enhancement {
    pub line: [f64; 2],
    pub height: f64,
    pub exponent: [f64; 2],
}

/// The calibrated tidal phase, −G v⁵ Σ N/D, with a fraction for each star.
#[derive(Clone, Copy, Debug)]
pub struct TidalFit {
    pub fractions: [Fraction; 2],
    /// Version 2 has G = 1.
    pub enhancement: Option<Enhancement>,
}

impl Form for TidalFit {
    #[inline(always)]
    fn at<T: Real>(&self, x: &Powers<T>) -> T {
        let (v, [a, b]) = (x.cbrt.times(CBRT_PI), &self.fractions);
        let (of_a, of_b) = (v.polynomial(&a.denominator), v.polynomial(&b.denominator));
        let above = v.polynomial(&a.numerator).fma(of_b, v.polynomial(&b.numerator) * of_a);
        let (mut above, mut below) = (-fifth_power(v) * above, of_a * of_b);
        // One division serves all three denominators.
        if let Some(Enhancement { line, height, exponent }) = &self.enhancement {
            let divisor = x.f.polynomial(exponent).exp().plus(1.0);
            above = above * x.f.polynomial(line).fma(divisor, v.splat(*height));
            below = below * divisor;
        }
        above / below
    }
}

/// Ψ_S = g₄/v + g₆ v + g₇ v² (arXiv:1806.01772), with these three coefficients.
#[derive(Clone, Copy, Debug)]
pub struct SpinInducedPhase(pub [f64; 3]);

impl Form for SpinInducedPhase {
    #[inline(always)]
    fn at<T: Real>(&self, x: &Powers<T>) -> T {
        let (v, [g4, g6, g7]) = (x.cbrt.times(CBRT_PI), self.0);
        (x.cbrt * x.cbrt * x.inverse).times_add(g4 / CBRT_PI, v * v.polynomial(&[g6, g7]))
    }
}

/// Where the fit of version 3 turns up near the merger, LAL freezes it at a `value`.
#[derive(Clone, Copy, Debug)]
pub struct Hold {
    /// The frequency from which it is held.
    pub start: f64,
    pub value: f64,
}

impl Hold {
    pub const NEVER: Self = Self { start: f64::INFINITY, value: 0.0 };
}

#[derive(Clone, Copy, Debug)]
pub struct Tides {
    /// The frequency of the merger.
    pub merger: f64,
    /// The factor of f^(−7/6) v¹⁰ in A_T.
    pub amplitude: f64,
    pub fit: TidalFit,
    pub spin_induced: SpinInducedPhase,
    /// Version 3 only: the post-Newtonian Ψ, over −v⁵.
    pub series: Option<[f64; 6]>,
    pub hold: Hold,
    pub line: Line,
}

impl Tides {
    /// The frequency from which the signal is zero.
    pub fn end(&self) -> f64 {
        TAPER[1] * self.merger
    }

    /// Below this frequency there is only the fit: no taper, no hold and no series.
    pub fn plain_end(&self) -> f64 {
        self.hold.start.min(TAPER[0] * self.merger)
    }

    /// The frequencies before the end at which the formulas are not analytic.
    pub fn joins(&self) -> [f64; 3] {
        [self.hold.start, TAPER[0] * self.merger, RETURN_TO_SERIES[0] * self.merger]
    }

    /// Ψ + Ψ_S. If `PLAIN`, f must lie below [`Self::plain_end`].
    #[inline(always)]
    pub fn phase<V: Lanes, const PLAIN: bool>(&self, x: &Powers<V>) -> V {
        let mut tidal = self.fit.at(x);
        if !PLAIN && let Some(series) = &self.series {
            let (v, share) = (x.cbrt.times(CBRT_PI), self.step(x.f, RETURN_TO_SERIES));
            let held = x.f.if_less(v.splat(self.hold.start), tidal, v.splat(self.hold.value));
            tidal = (-share).plus(1.0) * held - share * fifth_power(v) * v.polynomial(series);
        }
        tidal + self.spin_induced.at(x)
    }

    /// The amplitude and the phase with tides, from those of the black holes.
    #[inline(always)]
    pub fn apply<V: Lanes, const PLAIN: bool>(&self, x: &Powers<V>, [a, phi]: [V; 2]) -> [V; 2] {
        // A_T is a Padé form that tends to a fitted power of v (arXiv:1905.06011).
        let v = x.cbrt.times(CBRT_PI);
        let (v2, fitted_power) = (v * v, x.ln.plus(LN_PI).times(5.78 / 3.0).exp());
        let v8 = (v2 * v2) * (v2 * v2);
        let above = fitted_power.times_add(22672.0 / 9.0, v2.polynomial(&[1.0, 449.0 / 108.0]));
        let tidal = x.envelope * v8 * v2 * above / v8.polynomial(&[1.0, 13_477.807_367_7]);
        let mut amplitude = tidal.times_add(self.amplitude, a);
        if !PLAIN {
            // As in LAL, this subtraction makes W exactly 0 in the last 2.6% of the taper.
            amplitude = amplitude * (-self.step(x.f, TAPER)).plus(1.0);
        }
        let added =
            x.f.polynomial(&[self.line.offset, self.line.slope]) - self.phase::<V, PLAIN>(x);
        // The fit of version 3 can have a pole.
        [amplitude, phi + added.tamed()]
    }

    /// Planck's window: it rises smoothly from 0 to 1 between these multiples of the merger frequency.
    #[inline(always)]
    fn step<V: Lanes>(&self, f: V, [from, to]: [f64; 2]) -> V {
        let (zero, one) = (f.splat(0.0), f.splat(1.0));
        let u = f.plus(-from * self.merger).times(1.0 / ((to - from) * self.merger));
        let inside = one / ((one - u - u) / (u * (one - u))).exp().plus(1.0);
        zero.if_less(u, u.if_less(one, inside, one), zero)
    }
}

#[inline(always)]
fn fifth_power<T: Real>(v: T) -> T {
    (v * v) * (v * v) * v
}
