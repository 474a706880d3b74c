//! The functional forms of a mode, as plain coefficients: what the model builds and the kernel
//! samples. Each formula stands here once, for vectors, doubles and derivatives alike.
//!
//! Frequencies f are dimensionless (G = c = M = 1). A mode of negative order is
//! (−1)^ℓ 𝒜 A(f) exp(iΦ(f)) at f > 0, with 𝒜 = M²/D.
//! Equation (2.6) of arXiv:2001.10914 has exp(−iΦ) and no (−1)^ℓ; we follow LAL.

pub mod amplitude;
pub mod phase;
pub mod powers;
pub mod profile;
pub mod tides;
