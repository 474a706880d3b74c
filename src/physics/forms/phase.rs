//! The two forms of the phase Φ(f), in radians.

use crate::math::jet::Jet;
use crate::math::real::Real;
use crate::physics::forms::powers::{Form, Powers, Visitor};

/// `offset + slope · f`: a shift in phase and in time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Line {
    pub offset: f64,
    pub slope: f64,
}

impl Line {
    /// What must be added to `from` for it to have the value and slope of `to` at `f`.
    pub fn joining(from: Jet, to: Jet, f: f64) -> Self {
        let slope = to.slope - from.slope;
        Self { offset: to.value - from.value - slope * f, slope }
    }
}

/// The post-Newtonian form: f^(−5/3) Σ cₖ f^(k/3) + ln f · Σ lₖ f^(k/3), as in
/// Eq. (D1) of arXiv:2001.10914.
#[derive(Clone, Copy, Debug)]
pub struct InspiralPhase {
    /// The terms in f^(−7/3) and f⁻², which general relativity lacks.
    pub lower: [f64; 2],
    pub series: [f64; 12],
    pub logarithm: [f64; 4],
}

impl Form for InspiralPhase {
    #[inline(always)]
    fn at<T: Real>(&self, x: &Powers<T>) -> T {
        let sum =
            x.chirp.fma(x.cbrt.polynomial(&self.series), x.ln * x.cbrt.polynomial(&self.logarithm));
        if self.lower == [0.0; 2] {
            return sum;
        }
        (x.chirp * x.inverse * x.cbrt).fma(x.cbrt.polynomial(&self.lower), sum)
    }
}

/// The form of the intermediate region and of the ringdown:
/// c₀ + c₁/f + c₂/f² + c₃/f³ + t f + a f^(2/3) + l ln f + α arctan((f − f_r)/w).
/// It covers Eqs. (6.4) and (6.7) of arXiv:2001.10914, and the integral of Eq. (5.4).
#[derive(Clone, Copy, Debug, Default)]
pub struct MergerPhase {
    pub inverse_powers: [f64; 4],
    pub linear: f64,
    pub two_thirds: f64,
    pub logarithm: f64,
    pub arctangent: f64,
    pub centre: f64,
    pub inverse_width: f64,
}

impl MergerPhase {
    /// Whether it lacks the terms in f^(2/3) and ln f, as the ringdown of every higher mode does.
    pub fn is_rational(&self) -> bool {
        self.two_thirds == 0.0 && self.logarithm == 0.0
    }

    #[inline(always)]
    fn whole_powers<T: Real>(&self, f: T, inverse: T) -> T {
        f.times_add(self.linear, inverse.polynomial(&self.inverse_powers))
    }

    #[inline(always)]
    fn add_arctangent<T: Real>(&self, f: T, sum: T) -> T {
        f.plus(-self.centre).times(self.inverse_width).atan().times_add(self.arctangent, sum)
    }
}

impl Form for MergerPhase {
    #[inline(always)]
    fn at<T: Real>(&self, x: &Powers<T>) -> T {
        let sum = (x.cbrt * x.cbrt).times_add(self.two_thirds, self.whole_powers(x.f, x.inverse));
        self.add_arctangent(x.f, x.ln.times_add(self.logarithm, sum))
    }
}

/// A merger phase that [is rational](MergerPhase::is_rational), and so needs no root or logarithm.
#[derive(Clone, Copy)]
pub struct Rational(pub MergerPhase);

impl Form for Rational {
    fn needs_powers(&self) -> bool {
        false
    }

    #[inline(always)]
    fn at<T: Real>(&self, x: &Powers<T>) -> T {
        self.0.add_arctangent(x.f, self.0.whole_powers(x.f, x.f.splat(1.0) / x.f))
    }
}

#[derive(Clone, Copy, Debug)]
pub enum PhaseForm {
    Inspiral(InspiralPhase),
    Merger(MergerPhase),
}

impl Form for PhaseForm {
    #[inline(always)]
    fn at<T: Real>(&self, x: &Powers<T>) -> T {
        match self {
            Self::Inspiral(form) => form.at(x),
            Self::Merger(form) => form.at(x),
        }
    }
}

impl PhaseForm {
    #[inline]
    pub fn add(&mut self, line: Line) {
        let (offset, slope) = match self {
            Self::Inspiral(InspiralPhase { series: [_, _, _, _, _, c5, _, _, c8, ..], .. }) => {
                (c5, c8)
            }
            Self::Merger(form) => (&mut form.inverse_powers[0], &mut form.linear),
        };
        *offset += line.offset;
        *slope += line.slope;
    }

    /// Reports the coefficients, and returns the name of the form.
    pub fn describe(&self, visit: Visitor) -> &'static str {
        match self {
            Self::Inspiral(form) => {
                if form.lower != [0.0; 2] {
                    visit("lower", &form.lower);
                }
                visit("series", &form.series);
                visit("logarithm", &form.logarithm);
                "post-Newtonian"
            }
            Self::Merger(form) => {
                visit("inverse_powers", &form.inverse_powers);
                visit("linear", &[form.linear]);
                visit("two_thirds", &[form.two_thirds]);
                visit("logarithm", &[form.logarithm]);
                visit("arctangent", &[form.arctangent]);
                visit("centre", &[form.centre]);
                visit("inverse_width", &[form.inverse_width]);
                "arctangent"
            }
        }
    }
}
