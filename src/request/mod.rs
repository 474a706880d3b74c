//! What a caller asks for, and its limits: a binary, options, modes and frequencies.

pub mod approximant;
pub mod deviations;
pub mod frequencies;
pub mod interface;
pub mod modes;
pub mod options;
pub mod precession;
pub mod source;
pub mod system;
pub mod tables;
