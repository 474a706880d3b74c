//! The speed: samples the forms on grids and sequences, a block at a time, and sums them.
//! It knows no fit and no veto.

mod bands;
mod block;
mod curve;
mod interpolate;
mod mixed;
mod nodes;
mod plan;
pub mod simd;
mod sum;

pub use bands::{Band, Bands, Extent};
pub use block::{Axis, Block, Polar};
pub use curve::Curve;
pub use mixed::{Mixed, Partner};
pub use plan::{Plan, Workspace, for_each_sorted_block};
pub use sum::Weights;
