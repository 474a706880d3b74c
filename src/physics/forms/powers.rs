//! What a form is: a function of the powers of f, which all forms share.

use crate::math::jet::Jet;
use crate::math::real::Real;

/// The functions of f that all forms share.
#[derive(Clone, Copy, Debug)]
pub struct Powers<T> {
    pub f: T,
    /// f^(1/3)
    pub cbrt: T,
    /// 1/f
    pub inverse: T,
    /// f^(−5/3), the leading order of the phase.
    pub chirp: T,
    /// f^(−7/6), the leading order of the amplitude.
    pub envelope: T,
    pub ln: T,
}

impl<T: Real> Powers<T> {
    #[inline(always)]
    pub fn new(f: T) -> Self {
        let r = f.inv_cbrt();
        let r2 = r * r;
        let inverse = r2 * r;
        let (chirp, envelope) = (inverse * r2, inverse * r.sqrt());
        Self { f, cbrt: f * r2, inverse, chirp, envelope, ln: f.ln() }
    }
}

impl Powers<f64> {
    /// The same, with derivatives in f.
    #[inline(always)]
    pub fn jet(&self) -> Powers<Jet> {
        let power = |value: f64, p: f64| {
            let slope = p * value * self.inverse;
            Jet { value, slope, curvature: (p - 1.0) * slope * self.inverse }
        };
        Powers {
            f: Jet::variable(self.f),
            cbrt: power(self.cbrt, 1.0 / 3.0),
            inverse: power(self.inverse, -1.0),
            chirp: power(self.chirp, -5.0 / 3.0),
            envelope: power(self.envelope, -7.0 / 6.0),
            ln: Jet {
                value: self.ln,
                slope: self.inverse,
                curvature: -self.inverse * self.inverse,
            },
        }
    }
}

/// A function of frequency.
pub trait Form: Copy {
    fn at<T: Real>(&self, x: &Powers<T>) -> T;

    /// Whether it reads any of the powers but f itself.
    fn needs_powers(&self) -> bool {
        true
    }

    /// Value and derivatives at one frequency.
    #[inline(always)]
    fn jet(&self, x: &Powers<f64>) -> Jet {
        self.at(&x.jet())
    }
}

/// Reports a named list of coefficients.
pub type Visitor<'a> = &'a mut dyn FnMut(&'static str, &[f64]);
