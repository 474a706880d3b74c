//! What IMRPhenomXPHM and IMRPhenomXP (arXiv:2004.06503) add to the aligned model. Its modes are taken as
//! those of a *co-precessing* frame, which follows the orbital plane, and are rotated into a fixed one.
//!
//! `spins`, `momentum` and `frames` set that up, and `remnant_spin` corrects the ringdown. `angles` defines
//! the three Euler angles, which come from `nnlo`, `msa` or `spin_taylor`. `wigner` rotates by them.
//! `tuned` has what IMRPhenomXO4a and IMRPhenomXPNR add.

pub mod angles;
pub mod formula;
pub mod frames;
pub mod momentum;
pub mod msa;
pub mod nnlo;
pub mod remnant_spin;
pub mod spin_taylor;
pub mod spins;
pub mod tuned;
pub mod wigner;
