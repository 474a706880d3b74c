//! IMRPhenomXO4a and IMRPhenomXPNR as LAL has them: the formulas of `physics::precession::tuned`, on the
//! inspiral angles that its fall-backs leave (`runs`, `integration`), read from a table of splines (`lattice`, `table`), and
//! with the asymmetry's amplitude averaged over the samples of the call (`asymmetry`).

pub mod angles;
pub mod asymmetry;
mod integration;
pub mod lattice;
pub mod runs;
pub mod table;
