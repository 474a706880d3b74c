//! The forms of the amplitude A(f).

use crate::math::real::Real;
use crate::physics::forms::powers::{Form, Powers, Visitor};

/// The inspiral of the dominant mode: f^(−7/6) Σ aₖ f^(k/3).
#[derive(Clone, Copy, Debug)]
pub struct RealSeries(pub [f64; 10]);

impl Form for RealSeries {
    #[inline(always)]
    fn at<T: Real>(&self, x: &Powers<T>) -> T {
        x.envelope * x.cbrt.polynomial(&self.0)
    }
}

/// The inspiral of a higher mode: f^(−7/6) (|Σ hₖ f^(k/3)|/√X + Σ ρⱼ f^((6 + j)/3)).
/// This is Eq. (4.7) of arXiv:2001.10914, times the leading order.
#[derive(Clone, Copy, Debug)]
pub struct ComplexSeries {
    /// Re h₁ … Re h₆
    pub real: [f64; 6],
    /// Im h₄ … Im h₆
    pub imaginary: [f64; 3],
    /// ρ₁ … ρ₃
    pub pseudo: [f64; 3],
    /// X, where it is not expanded into the series.
    pub rate: Option<ChirpRate>,
}

/// The chirp rate over its leading order: Σ tₖ f^(k/3) + l f² ln f.
#[derive(Clone, Copy, Debug)]
pub struct ChirpRate {
    pub series: [f64; 8],
    pub logarithm: f64,
}

impl Form for ComplexSeries {
    #[inline(always)]
    fn at<T: Real>(&self, x: &Powers<T>) -> T {
        let (re, im) = (x.cbrt.polynomial(&self.real), x.f * x.cbrt.polynomial(&self.imaginary));
        let f2 = x.f * x.f;
        let mut square = re.fma(re, im * im);
        if let Some(rate) = &self.rate {
            square =
                square / (f2 * x.ln).times_add(rate.logarithm, x.cbrt.polynomial(&rate.series));
        }
        x.envelope * x.cbrt * f2.fma(x.cbrt.polynomial(&self.pseudo), square.sqrt())
    }
}

/// The variable u that runs from −1 to 1 across a region; polynomials in it are well conditioned.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub centre: f64,
    pub half_width: f64,
}

impl Span {
    pub fn new(from: f64, to: f64) -> Self {
        Self { centre: (from + to) / 2.0, half_width: (to - from) / 2.0 }
    }

    #[inline(always)]
    pub fn u<T: Real>(&self, f: T) -> T {
        f.plus(-self.centre).times(1.0 / self.half_width)
    }

    pub fn frequency(&self, u: f64) -> f64 {
        self.centre + u * self.half_width
    }
}

/// P(u), of degree below `N`.
#[derive(Clone, Copy, Debug)]
pub struct Polynomial<const N: usize> {
    pub span: Span,
    pub coefficients: [f64; N],
}

impl<const N: usize> Form for Polynomial<N> {
    #[inline(always)]
    fn at<T: Real>(&self, x: &Powers<T>) -> T {
        self.span.u(x.f).polynomial(&self.coefficients)
    }
}

/// 1/P(u): Eq. (5.3) of arXiv:2001.10914, in a better conditioned variable.
#[derive(Clone, Copy, Debug)]
pub struct Reciprocal(pub Polynomial<6>);

impl Form for Reciprocal {
    #[inline(always)]
    fn at<T: Real>(&self, x: &Powers<T>) -> T {
        x.f.splat(1.0) / self.0.at(x)
    }
}

/// f^(−7/6) P(u)
#[derive(Clone, Copy, Debug)]
pub struct Enveloped(pub Polynomial<8>);

impl Form for Enveloped {
    #[inline(always)]
    fn at<T: Real>(&self, x: &Powers<T>) -> T {
        x.envelope * self.0.at(x)
    }
}

/// The power of f in front of a [`Lorentzian`].
#[derive(Clone, Copy, Debug)]
pub enum Prefactor {
    One,
    /// f^(−7/6)
    Envelope,
    /// f^(−5/4)
    FiveQuarters,
}

/// prefactor · height · exp(−decay (f − centre)) / ((f − centre)² + width²):
/// Eq. (6.2) of arXiv:2001.10914.
#[derive(Clone, Copy, Debug)]
pub struct Lorentzian {
    pub prefactor: Prefactor,
    pub height: f64,
    pub centre: f64,
    pub width: f64,
    pub decay: f64,
}

impl Form for Lorentzian {
    fn needs_powers(&self) -> bool {
        !matches!(self.prefactor, Prefactor::One)
    }

    #[inline(always)]
    fn at<T: Real>(&self, x: &Powers<T>) -> T {
        let offset = x.f.plus(-self.centre);
        let peak = x.f.splat(self.height) / offset.fma(offset, x.f.splat(self.width * self.width));
        let tilted = peak * offset.times(-self.decay).exp();
        match self.prefactor {
            Prefactor::One => tilted,
            Prefactor::Envelope => tilted * x.envelope,
            Prefactor::FiveQuarters => tilted * x.inverse * x.inverse.sqrt().sqrt(),
        }
    }
}

/// height · exp(−decay (f − origin))
#[derive(Clone, Copy, Debug)]
pub struct Exponential {
    pub height: f64,
    pub origin: f64,
    pub decay: f64,
}

impl Form for Exponential {
    fn needs_powers(&self) -> bool {
        false
    }

    #[inline(always)]
    fn at<T: Real>(&self, x: &Powers<T>) -> T {
        x.f.plus(-self.origin).times(-self.decay).exp().times(self.height)
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Shape {
    RealSeries(RealSeries),
    ComplexSeries(ComplexSeries),
    Cubic(Polynomial<4>),
    Reciprocal(Reciprocal),
    Enveloped(Enveloped),
    Lorentzian(Lorentzian),
    Exponential(Exponential),
}

/// Evaluates `$body` with `$form` bound to whichever form a [`Shape`] holds.
macro_rules! with_shape {
    ($shape:expr, |$form:ident| $body:expr) => {
        match $shape {
            $crate::physics::forms::amplitude::Shape::RealSeries($form) => $body,
            $crate::physics::forms::amplitude::Shape::ComplexSeries($form) => $body,
            $crate::physics::forms::amplitude::Shape::Cubic($form) => $body,
            $crate::physics::forms::amplitude::Shape::Reciprocal($form) => $body,
            $crate::physics::forms::amplitude::Shape::Enveloped($form) => $body,
            $crate::physics::forms::amplitude::Shape::Lorentzian($form) => $body,
            $crate::physics::forms::amplitude::Shape::Exponential($form) => $body,
        }
    };
}
pub(crate) use with_shape;

/// What a negative sample of a floored amplitude is replaced by.
pub const AMPLITUDE_FLOOR: f64 = 1e-15;

/// One region of an amplitude.
#[derive(Clone, Copy, Debug)]
pub struct AmplitudeForm {
    pub shape: Shape,
    /// Whether negative samples become [`AMPLITUDE_FLOOR`]. Values used for matching never do.
    pub floored: bool,
}

impl Shape {
    pub fn floored(self) -> AmplitudeForm {
        AmplitudeForm { shape: self, floored: true }
    }

    pub fn signed(self) -> AmplitudeForm {
        AmplitudeForm { shape: self, floored: false }
    }
}

impl Form for AmplitudeForm {
    #[inline(always)]
    fn at<T: Real>(&self, x: &Powers<T>) -> T {
        with_shape!(&self.shape, |form| form.at(x))
    }
}

impl<const N: usize> Polynomial<N> {
    fn describe(&self, visit: Visitor) {
        visit("centre", &[self.span.centre]);
        visit("half_width", &[self.span.half_width]);
        visit("polynomial", &self.coefficients);
    }
}

impl AmplitudeForm {
    /// Reports the coefficients, and returns the name of the form.
    pub fn describe(&self, visit: Visitor) -> &'static str {
        match &self.shape {
            Shape::RealSeries(form) => {
                visit("series", &form.0);
                "real series"
            }
            Shape::ComplexSeries(form) => {
                visit("real", &form.real);
                visit("imaginary", &form.imaginary);
                visit("pseudo", &form.pseudo);
                if let Some(rate) = &form.rate {
                    visit("rate", &rate.series);
                    visit("rate_logarithm", &[rate.logarithm]);
                }
                "complex series"
            }
            Shape::Cubic(form) => {
                form.describe(visit);
                "polynomial"
            }
            Shape::Reciprocal(form) => {
                form.0.describe(visit);
                "1 / polynomial"
            }
            Shape::Enveloped(form) => {
                form.0.describe(visit);
                "f^(-7/6) polynomial"
            }
            Shape::Lorentzian(form) => {
                visit("height", &[form.height]);
                visit("centre", &[form.centre]);
                visit("width", &[form.width]);
                visit("decay", &[form.decay]);
                match form.prefactor {
                    Prefactor::One => "Lorentzian",
                    Prefactor::Envelope => "f^(-7/6) Lorentzian",
                    Prefactor::FiveQuarters => "f^(-5/4) Lorentzian",
                }
            }
            Shape::Exponential(form) => {
                visit("height", &[form.height]);
                visit("origin", &[form.origin]);
                visit("decay", &[form.decay]);
                "exponential"
            }
        }
    }
}

/// Whether a smooth amplitude with these samples stays positive between them too. The model floors
/// a negative amplitude, and a series would miss a dip between its points. So we ask that the samples
/// differ by less than a factor of 4.
#[inline]
pub fn clears_floor(samples: &[f64]) -> bool {
    let (low, high) = samples.iter().fold((f64::MAX, 0.0), |(low, high), &a| {
        (if a < low { a } else { low }, if a > high { a } else { high })
    });
    low > AMPLITUDE_FLOOR && 4.0 * low > high
}
