//! The time domain, and the conditioned waveforms, by the recipes of LAL's generic routines.
//!
//! In all of them the model starts below `f_min`, and **a reference frequency of 0 means that
//! lower start**, unless the model precesses. Content above the Nyquist frequency is dropped.

mod filter;
mod modes;
pub(crate) mod series;
mod spectrum;
pub(crate) mod strain;
mod taper;
pub(crate) mod transform;

pub use crate::api::released::{conditioned_spectrum, conditioned_strain, strain};
pub use modes::ModeSeries;
pub use series::{Layout, Series, round_epoch};
pub use strain::Conditioning;
