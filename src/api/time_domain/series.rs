//! Samples with their axis.

use crate::api::waveform::Polarizations;
use crate::error::{Error, ErrorKind, Result, zeros};

/// Equally spaced samples of the two polarizations.
#[derive(Clone, Debug, PartialEq)]
pub struct Series<T> {
    /// h₊ and h×.
    pub samples: Polarizations<T>,
    /// Between samples, in s or Hz.
    pub spacing: f64,
    /// The time of the start, in s, rounded to a nanosecond.
    pub epoch: f64,
}

/// The axis of samples that were written into the caller's buffers.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Layout {
    /// How many there are.
    pub length: usize,
    /// Between samples, in s or Hz.
    pub spacing: f64,
    /// The time of the start, in s, rounded to a nanosecond.
    pub epoch: f64,
}

impl<T: Clone + Default> Series<T> {
    /// The series that `fill` writes into buffers of `length` samples.
    pub(crate) fn collect(
        length: usize,
        fill: impl FnOnce(&mut [T], &mut [T]) -> Result<Layout>,
    ) -> Result<Self> {
        let (mut plus, mut cross) = (zeros(length)?, zeros(length)?);
        let Layout { length, spacing, epoch } = fill(&mut plus, &mut cross)?;
        plus.truncate(length);
        cross.truncate(length);
        Ok(Self { samples: Polarizations { plus, cross }, spacing, epoch })
    }
}

/// Refuses buffers that do not have this length.
pub(crate) fn check_buffers(
    length: usize,
    buffers: impl IntoIterator<Item = (&'static str, usize)>,
) -> Result<()> {
    match buffers.into_iter().find(|&(_, own)| own != length) {
        Some((name, _)) => {
            Err(Error::new(ErrorKind::Invalid, name, None, "must have the length of the waveform"))
        }
        None => Ok(()),
    }
}

/// A time in s, rounded to a nanosecond as LAL's epochs are.
pub fn round_epoch(time: f64) -> f64 {
    time.floor() + ((time - time.floor()) * 1e9).round_ties_even() / 1e9
}
