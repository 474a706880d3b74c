//! The time domain, and the conditioned waveforms, by the recipes of LAL's generic routines.
//!
//! In all of them the model starts below `f_min`, and **a reference frequency of 0 means that
//! lower start**. Content above the Nyquist frequency is dropped.

mod bounds;
mod conditioning;
mod filter;

pub use conditioning::{Series, conditioned_spectrum, conditioned_strain, round_epoch, strain};
