//! The time domain, and the conditioned waveforms, by the recipes of LAL's generic routines.
//!
//! In all of them the model starts below `f_min`, and **a reference frequency of 0 means that
//! lower start**, unless the model precesses. Content above the Nyquist frequency is dropped.

mod bounds;
mod filter;
mod modes;
mod series;
mod spectrum;
mod strain;
mod taper;
pub(crate) mod transform;

pub use modes::ModeSeries;
pub use series::{Layout, Series, round_epoch};
pub use spectrum::conditioned_spectrum;
pub use strain::{Conditioning, conditioned_strain, strain};
