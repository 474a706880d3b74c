//! The rows of the tables that `data/interface.toml` becomes.

use std::ops::RangeInclusive;

/// What is known of an approximant.
pub struct Model<S: 'static> {
    pub name: &'static str,
    /// LAL's.
    pub number: i32,
    pub precesses: bool,
    pub has_higher_modes: bool,
    /// Of NRTidal; 0 for black holes.
    pub tidal_version: u8,
    pub is_tuned: bool,
    /// The settings for which it has defaults of its own.
    pub defaults: &'static [(S, i32)],
}

/// What an approximant must have for a parameter to differ from 0.
#[derive(Clone, Copy, PartialEq)]
pub enum Needs {
    Precession,
    Tides,
}

/// A parameter of a binary, with what it may be.
pub struct Limit {
    pub name: &'static str,
    pub value: f64,
    pub range: RangeInclusive<f64>,
    pub requirement: &'static str,
    pub needs: Needs,
}

/// The names of a parameter or an option.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Spelling {
    /// In Rust, C and Python, and in errors.
    pub name: &'static str,
    /// In the commands; empty if they lack it.
    pub flag: &'static str,
    /// The flag's number is larger by this.
    pub flag_adds: f64,
    /// What other programs call it: in lower case, without underscores, and parted by spaces.
    pub synonyms: &'static str,
}
