//! The real LALSimulation, loaded at run time, and what it takes to compare phenomxhm with it. The
//! tests and `phenomxhm verify` use this crate. It has no stable interface.

#[allow(nonstandard_style, dead_code, clippy::all)]
#[rustfmt::skip]
mod bindings;
pub mod case;
pub mod lal;
pub mod locate;
pub mod marks;
pub mod noise;
pub mod routes;
pub mod sample;

/// Why LAL could not be asked: one line for the user.
pub type Result<T> = std::result::Result<T, String>;
