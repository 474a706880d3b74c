//! Analytic derivatives: a formula evaluated on a [`Jet`] differentiates itself.

use crate::math::arithmetic::Arithmetic;
use crate::math::real::Real;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// A function's value and its first two derivatives at one point.
#[derive(Clone, Copy, Debug)]
pub struct Jet {
    pub value: f64,
    pub slope: f64,
    pub curvature: f64,
}

impl Jet {
    /// g(self), given g, g′ and g″ at `self.value`.
    #[inline(always)]
    pub fn chain(self, g: f64, dg: f64, ddg: f64) -> Self {
        let curvature = ddg * self.slope * self.slope + dg * self.curvature;
        Self { value: g, slope: dg * self.slope, curvature }
    }

    /// The independent variable at `x`.
    #[inline(always)]
    pub fn variable(x: f64) -> Self {
        Self { value: x, slope: 1.0, curvature: 0.0 }
    }

    #[inline(always)]
    pub fn recip(self) -> Self {
        let r = 1.0 / self.value;
        self.chain(r, -r * r, 2.0 * r * r * r)
    }
}

impl Add for Jet {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self {
            value: self.value + other.value,
            slope: self.slope + other.slope,
            curvature: self.curvature + other.curvature,
        }
    }
}

impl Neg for Jet {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        self.times(-1.0)
    }
}

impl Sub for Jet {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Jet {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self {
            value: self.value * other.value,
            slope: self.slope * other.value + self.value * other.slope,
            curvature: self.curvature * other.value
                + 2.0 * self.slope * other.slope
                + self.value * other.curvature,
        }
    }
}

impl Div for Jet {
    type Output = Self;
    #[inline(always)]
    fn div(self, other: Self) -> Self {
        self.mul(other.recip())
    }
}

impl Arithmetic for Jet {
    #[inline(always)]
    fn splat(self, c: f64) -> Self {
        // Adding −0.0 is exactly nothing, so the compiler drops it.
        Self { value: c, slope: -0.0, curvature: -0.0 }
    }
    #[inline(always)]
    fn fma(self, a: Self, b: Self) -> Self {
        self * a + b
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        let root = self.value.sqrt();
        let slope = 0.5 / root;
        self.chain(root, slope, -2.0 * slope * slope * slope)
    }
    #[inline(always)]
    fn times(self, c: f64) -> Self {
        Self { value: self.value * c, slope: self.slope * c, curvature: self.curvature * c }
    }
    #[inline(always)]
    fn times_add(self, c: f64, b: Self) -> Self {
        self.times(c) + b
    }
    #[inline(always)]
    fn polynomial<const N: usize>(self, c: &[f64; N]) -> Self {
        let (mut g, mut dg, mut half_ddg) = (c[N - 1], 0.0, 0.0);
        for c in c[..N - 1].iter().rev() {
            (g, dg, half_ddg) =
                (g * self.value + c, dg * self.value + g, half_ddg * self.value + dg);
        }
        self.chain(g, dg, 2.0 * half_ddg)
    }
}

impl Real for Jet {
    #[inline(always)]
    fn inv_cbrt(self) -> Self {
        let (r, inverse) = (self.value.inv_cbrt(), 1.0 / self.value);
        let slope = r * inverse * (-1.0 / 3.0);
        self.chain(r, slope, slope * inverse * (-4.0 / 3.0))
    }
    #[inline(always)]
    fn ln(self) -> Self {
        let inverse = 1.0 / self.value;
        self.chain(Real::ln(self.value), inverse, -inverse * inverse)
    }
    #[inline(always)]
    fn exp(self) -> Self {
        let e = Real::exp(self.value);
        self.chain(e, e, e)
    }
    #[inline(always)]
    fn atan(self) -> Self {
        let slope = 1.0 / (1.0 + self.value * self.value);
        self.chain(Real::atan(self.value), slope, -2.0 * self.value * slope * slope)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::real::Real;

    fn every_operation<T: Real>(x: T) -> T {
        (x.ln() * x.atan() - x.inv_cbrt()).exp() / x.polynomial(&[1.0, 2.0, 3.0, 4.0]).sqrt()
    }

    #[test]
    fn derivatives_match_finite_differences() {
        let (x, h) = (1.7, 1e-4);
        let jet = every_operation(Jet::variable(x));
        let [below, at, above] = [x - h, x, x + h].map(every_operation);
        assert!((jet.value - at).abs() < 1e-15);
        assert!((jet.slope - (above - below) / (2.0 * h)).abs() < 1e-9);
        assert!((jet.curvature - (above - 2.0 * at + below) / (h * h)).abs() < 1e-7);
    }
}
