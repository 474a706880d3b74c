//! Multibanding (arXiv:2001.10897): a mode is evaluated at *nodes*, which are some of the grid's
//! bins, and interpolated between them.

pub mod close;
pub mod interpolate;
pub mod node_values;
pub mod nodes;
