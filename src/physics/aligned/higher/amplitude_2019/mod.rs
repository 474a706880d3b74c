//! The amplitude of a higher mode in release 122019, which arXiv:2001.10914 describes.

pub mod intermediate;
pub mod outer;
pub mod thresholds;
