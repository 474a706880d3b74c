//! The one place that joins the physics, LAL's rules and the kernel: it prepares a binary for a band, and
//! then samples it.

pub mod assemble;
pub mod inertial;
pub mod prepared;
pub mod twisted;
