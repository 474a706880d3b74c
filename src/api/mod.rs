//! The calls that users make. Each prepares a binary, and samples it.

pub mod batch;
pub mod decomposition;
pub mod derivatives;
pub mod inspect;
pub mod polar;
pub mod released;
pub mod time_domain;
pub mod waveform;
