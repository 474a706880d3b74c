//! One step of a nested sampler, from the unit cube to ln L, as bilby defines each part.
//!
//! `walk` proposes a point, `prior` gives it its parameters, `binary` turns those into masses and spins,
//! `sky` into each detector's response, and `likelihood` into ln L. The Python package reads bilby's
//! objects into these types, and checks them against bilby before it relies on them.

#![forbid(unsafe_code)]

pub mod binary;
pub mod likelihood;
pub mod marginal;
pub mod prior;
pub mod sky;
pub mod walk;
