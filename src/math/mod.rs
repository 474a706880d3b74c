//! Numbers that a formula can be written over once: a double, a vector of doubles, or a double
//! with its first two derivatives. Also the small linear algebra that the model needs.
//!
//! Whatever a vector kernel calls is `inline(always)` and free of closures: only then is it
//! compiled with the instruction set of its caller.

pub mod elementary;
mod jet;
mod lanes;
mod native;
pub mod roots;
mod solve;
mod vector;

pub use jet::Jet;
pub use lanes::{Lanes, Pair};
pub use native::{Place, place};
pub use solve::{apply, invert, monomials, solve};
pub use vector::Vector;

use std::ops::{Add, Div, Mul, Neg, Sub};

/// The field operations and the square root.
pub trait Arithmetic:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    /// The constant `c`, in the type of `self`.
    fn splat(self, c: f64) -> Self;

    /// `self · a + b`, fused where the hardware does that.
    fn fma(self, a: Self, b: Self) -> Self;

    fn sqrt(self) -> Self;

    /// `self + c`.
    #[inline(always)]
    fn plus(self, c: f64) -> Self {
        self + self.splat(c)
    }

    /// `self · c`.
    #[inline(always)]
    fn times(self, c: f64) -> Self {
        self * self.splat(c)
    }

    /// `self · c + b`.
    #[inline(always)]
    fn times_add(self, c: f64, b: Self) -> Self {
        self.fma(self.splat(c), b)
    }

    /// The polynomial `c[0] + c[1] self + …`.
    #[inline(always)]
    fn polynomial<const N: usize>(self, c: &[f64; N]) -> Self {
        let mut sum = self.splat(c[N - 1]);
        let mut i = N - 1;
        while i > 0 {
            i -= 1;
            sum = sum.fma(self, self.splat(c[i]));
        }
        sum
    }
}

/// The functions that the model's formulas use; [`elementary`] gives their domains and errors.
pub trait Real: Arithmetic {
    /// `self^(−1/3)`.
    fn inv_cbrt(self) -> Self;
    fn ln(self) -> Self;
    fn exp(self) -> Self;
    fn atan(self) -> Self;
}

impl<V: Lanes> Real for V {
    #[inline(always)]
    fn inv_cbrt(self) -> Self {
        elementary::inv_cbrt(self)
    }
    #[inline(always)]
    fn ln(self) -> Self {
        elementary::ln(self)
    }
    #[inline(always)]
    fn exp(self) -> Self {
        elementary::exp(self)
    }
    #[inline(always)]
    fn atan(self) -> Self {
        elementary::atan(self)
    }
}

/// The cube root of `x` ≥ 0; unlike the C library's, it is inlined.
#[inline]
pub fn cbrt(x: f64) -> f64 {
    let r = x.inv_cbrt();
    if x > 0.0 { x * r * r } else { 0.0 }
}
