//! The gravitational-wave models IMRPhenomXHM (arXiv:2001.10914) and IMRPhenomXAS
//! (arXiv:2001.11412), for binary black holes with aligned spins, with LALSimulation's numbers; and
//! their precessing twins IMRPhenomXPHM and IMRPhenomXP (arXiv:2004.06503), for which see [`System`].
//! The NRTidal models add neutron stars, and [`Deviations`] test general relativity.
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
mod modes;

mod fits;
mod forms;
mod options;

mod kernel;
mod model;

mod source;

mod system;

mod precession;

mod frequencies;

mod synthesis;

mod batch;
mod decomposition;
mod inspect;
mod polar;
pub mod time_domain;
mod waveform;

pub mod network;

pub use batch::{batch_into, batch_while};
pub use decomposition::{ModeOutput, Side};
pub use error::{Error, ErrorKind, Result};
pub use frequencies::{Frequencies, Grid, MAX_LENGTH};
pub use heap::keep_pages;
pub use inspect::{Inspection, ModeInspection, Quantities, Region, inspect};
pub use kernel::multiband::bands::Band;
pub use math::simd::SimdLevel;
pub use model::branch::Branch;
pub use modes::{Mode, ModeSet};
pub use num_complex::Complex64;
pub use options::approximant::Approximant;
pub use options::deviations::Deviations;
pub use options::precession::{PrecessionSettings, Setting};
pub use options::{Interpolation, MixWith, Options, Release, Threshold};
pub use polar::{AmplitudePhase, amplitude_phase, duration, spheroidal};
pub use source::Source;
pub use synthesis::twisted::Switch;
pub use system::System;
pub use waveform::{Polarizations, mode, mode_into, polarizations, polarizations_into};

/// The version of this library.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");
