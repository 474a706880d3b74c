//! Where a waveform is wanted: a uniform grid or a sequence.

use crate::error::{Error, ErrorKind, Result, require};
use crate::kernel::block::axis::Axis;
use crate::kernel::multiband::bands::Extent;
use crate::model::binary::Binary;
use crate::source::Source;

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

    /// The bins that the waveform of `binary` fills.
    pub(crate) fn extent(&self, binary: &Binary) -> Result<Extent> {
        self.check()?;
        let Self { f_min, f_max, delta_f } = *self;
        let cutoff = binary.cutoff_in_hertz();
        let top = if f_max == 0.0 { cutoff } else { f_max.min(cutoff) };
        let (first, last) = ((f_min / delta_f).floor(), (top / delta_f).floor());
        let requirement =
            "the band is empty: must be below f_max and the model's cut-off, 0.3 c³/(GM)";
        require(first <= last, "f_min", f_min, requirement)
            .and(require(last >= 1.0, "delta_f", delta_f, requirement))
            .map_err(|error| error.allowing_hertz(0.0, top))?;
        let last_bin = check_length("delta_f", last + 1.0)? - 1;
        binary.check_frequency("f_min", first.max(1.0) * delta_f)?;
        let axis = Axis { delta_f, time_scale: binary.time_scale };
        Ok(Extent { axis, first_bin: first as usize, last_bin, top: top * binary.time_scale })
    }
}

/// A sequence that has been checked.
#[derive(Clone, Copy)]
pub(crate) struct Sequence<'a> {
    pub hertz: &'a [f64],
    has_zero: bool,
}

impl<'a> Sequence<'a> {
    pub fn new(binary: &Binary, hertz: &'a [f64]) -> Result<Self> {
        if hertz.is_empty() {
            return Err(Error::new(ErrorKind::Domain, "frequencies", None, "must not be empty"));
        }
        let allowed = binary.frequency_range();
        // Without an early exit, this loop is vectorised.
        let has_zero = !hertz.iter().fold(true, |valid, f| valid & allowed.contains(f));
        if has_zero {
            let mut others = hertz.iter().filter(|&&f| f != 0.0);
            others.try_for_each(|&f| binary.check_frequency("frequencies", f))?;
        }
        Ok(Self { hertz, has_zero })
    }

    /// The model diverges at 0 Hz, which the axis of a Fourier transform holds. We give 0 there.
    pub fn clear_at_zero_hertz<T: Default>(&self, samples: &mut [T]) {
        if self.has_zero {
            let at_zero = samples.iter_mut().zip(self.hertz).filter(|(_, f)| **f == 0.0);
            at_zero.for_each(|(sample, _)| *sample = T::default());
        }
    }
}

impl Frequencies<'_> {
    /// The number of samples that LAL returns: on a grid, one more than the smallest power of two
    /// that reaches `f_max`, or the cut-off if that is 0. It checks `source`, and a grid too.
    pub fn length(&self, source: &Source) -> Result<usize> {
        let binary = source.binary()?;
        match self {
            Self::Sequence(hertz) => check_length("frequencies", hertz.len() as f64),
            Self::Grid(grid) => {
                let last_bin = grid.extent(&binary)?.last_bin;
                let bins = check_length("f_max", (grid.f_max / grid.delta_f).floor() + 1.0)? - 1;
                Ok(bins.max(last_bin).next_power_of_two() + 1)
            }
        }
    }
}
