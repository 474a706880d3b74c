//! Where a waveform is wanted: a uniform grid or a sequence.

use crate::error::{Error, ErrorKind, Result, require};

/// The most samples in one series: 2³⁰ + 1, or 16 GiB. A 1.4 + 1.4 M☉ signal from 1 Hz has 2²⁸.
pub const MAX_LENGTH: usize = (1 << 30) + 1;

/// The frequencies k · `delta_f`, k = 0, 1, …, in Hz. As in LAL, the bins from ⌊`f_min`/`delta_f`⌋
/// up to `f_max` or the model's cut-off are filled, and the others are zero.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    /// The lowest frequency, above 0.
    pub f_min: f64,
    /// The highest frequency; 0 for the model's cut-off, 0.3 c³/(GM).
    pub f_max: f64,
    /// The spacing, above 0.
    pub delta_f: f64,
}

/// A uniform grid, or a sequence of frequencies in Hz, in any order.
#[derive(Clone, Copy, Debug)]
pub enum Frequencies<'a> {
    /// A uniform grid.
    Grid(Grid),
    /// Frequencies from 0 on; the waveform is 0 at 0 Hz. A sequence is never multibanded.
    Sequence(&'a [f64]),
}

impl From<Grid> for Frequencies<'_> {
    fn from(grid: Grid) -> Self {
        Self::Grid(grid)
    }
}

impl<'a> From<&'a [f64]> for Frequencies<'a> {
    fn from(sequence: &'a [f64]) -> Self {
        Self::Sequence(sequence)
    }
}

pub(crate) fn check_length(argument: &'static str, length: f64) -> Result<usize> {
    let requirement = "gives more than 2^30 + 1 samples, the size limit";
    if length <= MAX_LENGTH as f64 {
        Ok(length as usize)
    } else {
        Err(Error::new(ErrorKind::Memory, argument, None, requirement))
    }
}

impl Grid {
    /// Checks what does not depend on the binary.
    pub(crate) fn check(&self) -> Result<()> {
        let Self { f_min, f_max, delta_f } = *self;
        require(f_min > 0.0 && f_min.is_finite(), "f_min", f_min, "must be finite and above 0")?;
        require(
            f_max >= 0.0 && f_max.is_finite(),
            "f_max",
            f_max,
            "must be finite and not negative",
        )?;
        require(
            delta_f > 0.0 && delta_f.is_finite(),
            "delta_f",
            delta_f,
            "must be finite and above 0",
        )
    }
}
