//! The ways to fill the caller's outputs from a plan.

pub mod banded;
pub mod direct;
pub mod grid;
pub mod oscillator;
pub mod sequence;
pub mod smooth;
pub mod survey;
pub mod write;
