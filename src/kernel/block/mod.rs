//! A *block* is a run of up to 256 ascending frequencies, whose samples fit the first-level cache.

pub mod evaluate;
pub mod outputs;
pub mod ringdown;
pub mod sum;
