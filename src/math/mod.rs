//! Numbers that a formula can be written over once: a double, a vector of doubles, or a double
//! with its first two derivatives. Also the small linear algebra that the model needs.
//!
//! Whatever a vector kernel calls is `inline(always)` and free of closures: only then is it
//! compiled with the instruction set of its caller.

pub mod arithmetic;
pub mod axis;
pub mod chebyshev;
pub mod columns;
pub mod elementary;
pub mod jet;
pub mod lanes;
pub mod native;
pub mod real;
pub mod roots;
pub mod simd;
pub mod solve;
pub mod spline;
pub mod vector;
