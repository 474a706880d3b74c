//! What LAL decides and nature does not: fall-backs, lattices, thresholds, and the oddities that we keep.
//! docs/oddities.md lists them for users.

pub mod bands;
pub mod conditioning;
pub mod families;
pub mod grid;
pub mod guards;
pub mod precession;
pub mod request;
pub mod sampling;
pub mod spin_taylor;
pub mod tides;
pub mod tuned;
