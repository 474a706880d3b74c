//! What a double, a vector and a jet all can do.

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
