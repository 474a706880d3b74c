//! The speed: samples the forms on grids and sequences, a block at a time, and sums them.
//! It knows no fit and no veto.

mod banded;
mod bands;
mod block;
mod curve;
mod interpolate;
mod mixed;
mod node_values;
mod nodes;
mod oscillator;
mod outputs;
mod patch;
mod plan;
mod samples;
pub mod simd;
mod smooth;
mod sum;
mod survey;
#[cfg(test)]
mod test_signals;

pub use bands::{Band, Bands, Extent};
pub use block::{Axis, Block};
pub use curve::Curve;
pub use mixed::{Mixed, Partner};
pub use outputs::Outputs;
pub use plan::{Plan, Workspace, for_each_sorted_block};
pub use samples::Polar;
pub use sum::Weights;
