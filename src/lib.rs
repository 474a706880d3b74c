//! The gravitational-wave models IMRPhenomXHM (arXiv:2001.10914) and IMRPhenomXAS
//! (arXiv:2001.11412), for binary black holes with aligned spins, with LALSimulation's numbers; and
//! their precessing twins IMRPhenomXPHM and IMRPhenomXP (arXiv:2004.06503), for which see [`System`].
//! IMRPhenomXO4a and IMRPhenomXPNR tune those to numerical relativity, the NRTidal models add neutron stars, and
//! [`Deviations`] test general relativity. [`System::derivatives_into`] differentiates any of them.
//!
//! ```
//! use phenomxhm::{Grid, Options, Source};
//!
//! let source = Source { chi1: 0.3, inclination: 0.8, ..Source::in_solar_masses(34.0, 9.5, 740.0) };
//! let grid = Grid { f_min: 20.0, f_max: 2048.0, delta_f: 0.125 };
//! let h = phenomxhm::polarizations(&source, grid, &Options::default())?;
//! assert_eq!(h.plus.len(), 16385);
//! # Ok::<(), phenomxhm::Error>(())
//! ```
//!
//! Units are SI. Calls keep no state and may run on any thread. A call either fails with an
//! [`Error`] that names the argument, leaving its outputs untouched, or gives finite samples.

#![deny(unsafe_code)]
#![warn(missing_docs)]

// Each group uses only those before it. A test holds the imports to that.
pub mod constants;
mod error;

mod heap;
mod math;

mod request;

mod physics;

mod lal_rules;

mod kernel;

mod synthesis;

mod api;

pub mod network;

pub use api::batch::{batch_into, batch_while};
pub use api::decomposition::{ModeOutput, Side};
pub use api::derivatives::{derivatives_batch, direction::Direction};
pub use api::inspect::{Inspection, ModeInspection, Quantities, Region};
pub use api::polar::{AmplitudePhase, duration};
pub use api::released::{
    amplitude_phase, inspect, mode, mode_into, polarizations, polarizations_into, spheroidal,
};
pub use api::time_domain;
pub use api::waveform::Polarizations;
pub use error::{Error, ErrorKind, Result};
pub use heap::keep_pages;
pub use lal_rules::bands::Band;
pub use lal_rules::precession::Switch;
pub use math::simd::SimdLevel;
pub use num_complex::Complex64;
pub use physics::aligned::branch::Branch;
pub use request::deviations::Deviations;
pub use request::frequencies::{Frequencies, Grid, MAX_LENGTH};
pub use request::interface::{Approximant, NUMERIC_OPTIONS, PARAMETERS, Setting, System};
pub use request::modes::{Mode, ModeSet};
pub use request::options::{Interpolation, MixWith, Options, Release, Threshold};
pub use request::precession::PrecessionSettings;
pub use request::source::Source;
pub use request::tables::Spelling;
pub use synthesis::prepared::Prepared;

/// The version of this library.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");
