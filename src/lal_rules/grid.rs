//! Which frequencies LAL fills, and how long its series are.

use crate::error::{Error, ErrorKind, Result, require};
use crate::lal_rules::bands::Extent;
use crate::math::axis::Axis;
use crate::physics::binary::Binary;
use crate::request::frequencies::{Frequencies, Grid, check_length};
use crate::request::source::Source;

impl Grid {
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
    pub has_zero: bool,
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
