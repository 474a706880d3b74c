//! A waveform as a sum of weighted terms, and how each is sampled on a block.

pub mod curve;
pub mod mixed;
pub mod plan;
pub mod workspace;
