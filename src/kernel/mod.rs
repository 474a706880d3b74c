//! The speed: samples the forms on grids and sequences, a block at a time, and sums them.
//! It knows no fit and no veto. Each folder uses only those before it.

pub mod block;

pub mod multiband;

pub mod terms;

pub mod twist;

pub mod fill;

#[cfg(test)]
mod test_signals;
