//! The elementary functions, for a double, a vector and a jet alike.

use crate::math::arithmetic::Arithmetic;
use crate::math::elementary;
use crate::math::lanes::Lanes;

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

/// The cube root as the process's C library rounds it, and so as LAL has it. `f64::cbrt` is Rust's own.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code, reason = "it declares a function from a double to a double")]
pub fn cbrt_of_c_library(x: f64) -> f64 {
    // Rust's takes the name `cbrt`, so we ask for glibc's by its other name.
    unsafe extern "C" {
        safe fn cbrtf64(x: f64) -> f64;
    }
    cbrtf64(x)
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn cbrt_of_c_library(x: f64) -> f64 {
    x.cbrt()
}
