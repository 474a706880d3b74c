//! What IMRPhenomXO4a (arXiv:2312.10025) and IMRPhenomXPNR (arXiv:2507.02604) add to IMRPhenomXPHM. They are
//! *tuned* to simulations of precessing binaries with one spin.
//!
//! `single_spin` maps a binary to such a one. `alpha` and `beta` join the inspiral's angles to forms that were
//! fitted to the simulations (arXiv:2107.08876), and `map` says at which frequency each mode reads them.
//! `ringdown` tunes the co-precessing modes, and `asymmetry` makes (2, 2) and (2, −2) differ.

pub mod alpha;
pub mod asymmetry;
pub mod beta;
pub mod map;
pub mod ringdown;
pub mod single_spin;
