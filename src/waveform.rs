//! Polarizations and single modes in the frequency domain.

use crate::error::{Error, ErrorKind, Result, zeros};
use crate::frequencies::Frequencies;
use crate::kernel::block::outputs::{Outputs, Sink};
use crate::modes::Mode;
use crate::options::approximant::Approximant;
use crate::options::{MixWith, Options};
use crate::source::Source;
use crate::synthesis::assemble::DominantFrom;
use crate::synthesis::projection;
use crate::synthesis::request::Request;
use crate::synthesis::twisted::{Product, Twisted};
use crate::system::System;
use num_complex::Complex64;

/// The two polarizations.
#[derive(Clone, Debug, PartialEq)]
pub struct Polarizations<T> {
    /// h₊
    pub plus: Vec<T>,
    /// h×
    pub cross: Vec<T>,
}

/// h̃₊ and h̃× in 1/Hz, as `XLALSimInspiralChooseFDWaveform` gives them on a grid and
/// `XLALSimInspiralChooseFDWaveformSequence` at a sequence.
pub fn polarizations<'a>(
    source: &Source,
    frequencies: impl Into<Frequencies<'a>>,
    options: &Options,
) -> Result<Polarizations<Complex64>> {
    System::from(*source).polarizations(frequencies, options)
}

/// [`polarizations`] into the caller's buffers, which are untouched on failure. For a grid they may
/// have any length that reaches the last bin of the band.
pub fn polarizations_into(
    source: &Source,
    frequencies: Frequencies,
    options: &Options,
    plus: &mut [Complex64],
    cross: &mut [Complex64],
) -> Result<()> {
    System::from(*source).polarizations_into(frequencies, options, plus, cross)
}

impl System {
    /// [`polarizations`], with in-plane spins or tides.
    pub fn polarizations<'a>(
        &self,
        frequencies: impl Into<Frequencies<'a>>,
        options: &Options,
    ) -> Result<Polarizations<Complex64>> {
        let frequencies = frequencies.into();
        let length = frequencies.length(&self.source)?;
        let (mut plus, mut cross) = (zeros(length)?, zeros(length)?);
        self.polarizations_into(frequencies, options, &mut plus, &mut cross)?;
        Ok(Polarizations { plus, cross })
    }

    /// [`polarizations_into`], with in-plane spins or tides.
    pub fn polarizations_into(
        &self,
        frequencies: Frequencies,
        options: &Options,
        plus: &mut [Complex64],
        cross: &mut [Complex64],
    ) -> Result<()> {
        let lengths = [("plus", plus.len()), ("cross", cross.len())];
        self.synthesize(frequencies, options, &lengths, &mut Outputs { plus, cross: Some(cross) })
    }

    /// Gives h₊ and h× to `sink`, if they fit buffers with these names and `lengths`.
    pub(crate) fn synthesize(
        &self,
        frequencies: Frequencies,
        options: &Options,
        lengths: &[(&'static str, usize)],
        sink: &mut dyn Sink,
    ) -> Result<()> {
        let check = |request: &Request| {
            lengths.iter().try_for_each(|&(name, length)| request.check_buffer(name, length))
        };
        if options.approximant.precesses() {
            let twisted = Twisted::new(self, frequencies, options, Product::Polarizations)?;
            check(&twisted.request)?;
            return twisted.fill(sink);
        }
        self.check_spins(options.approximant)?;
        let request = Request::new(self, frequencies, options)?;
        check(&request)?;
        let modes = request.options.modes;
        let dominant =
            if modes.has_either(Mode::L2M2) { DominantFrom::Output } else { DominantFrom::Formula };
        let weights = projection::weights(&self.source, &request.binary, modes);
        request.fill(weights, dominant, sink)
    }
}

/// The mode (`l`, `m`) in 1/Hz. One of negative order lives at positive frequencies; for m > 0 the
/// result is the mode at −f, which is (−1)^ℓ times the conjugate of (`l`, −`m`).
///
/// On a grid it is multibanded at any mass, unless the threshold is 0.
/// The options' mode set matters only to a multibanded (3, ±2): see [`MixWith`].
pub fn mode<'a>(
    source: &Source,
    (l, m): (i32, i32),
    frequencies: impl Into<Frequencies<'a>>,
    options: &Options,
) -> Result<Vec<Complex64>> {
    let frequencies = frequencies.into();
    let mut samples = zeros(frequencies.length(source)?)?;
    mode_into(source, (l, m), frequencies, options, None, &mut samples)?;
    Ok(samples)
}

/// [`mode`] into the caller's buffer. A multibanded (3, ±2) mixes with `dominant` if that is given:
/// the mode (2, −2) on the same grid.
pub fn mode_into(
    source: &Source,
    (l, m): (i32, i32),
    frequencies: Frequencies,
    options: &Options,
    dominant: Option<&[Complex64]>,
    out: &mut [Complex64],
) -> Result<()> {
    System::from(*source).mode_into((l, m), frequencies, options, dominant, out)
}

impl System {
    /// [`mode_into`], with tides.
    pub fn mode_into(
        &self,
        (l, m): (i32, i32),
        frequencies: Frequencies,
        options: &Options,
        dominant: Option<&[Complex64]>,
        out: &mut [Complex64],
    ) -> Result<()> {
        let mode = mode_of(l, m, options)?;
        self.check_spins(options.approximant)?;
        let request = Request::new(self, frequencies, &Options { mode_by_mode: true, ..*options })?;
        request.check_buffer("out", out.len())?;
        if let Some(samples) = dominant {
            request.check_buffer("dominant", samples.len())?;
            if !samples.iter().all(|h| h.l1_norm() < 1e150) {
                return Err(Error::new(
                    ErrorKind::Domain,
                    "dominant",
                    None,
                    "must be finite, and below 1e150",
                ));
            }
        }
        let mut weights = [None; Mode::ALL.len()];
        let sign = if m < 0 { mode.parity() } else { 1.0 };
        weights[mode as usize] =
            Some([(sign * self.source.scale(&request.binary)).into(), Complex64::ZERO]);
        let dominant = dominant.map_or(dominant_from(&request.options), DominantFrom::Caller);
        request.fill(weights, dominant, &mut Outputs { plus: out, cross: None })?;
        if m > 0 {
            // Unlike negation, this leaves the zero bins +0.0.
            out.iter_mut().for_each(|h| h.im = 0.0 - h.im);
        }
        Ok(())
    }
}

pub(crate) fn dominant_from(options: &Options) -> DominantFrom<'static> {
    match options.mix_with {
        MixWith::AsInSum if options.modes.has_either(Mode::L2M2) => DominantFrom::Output,
        MixWith::Multibanded => DominantFrom::Output,
        MixWith::AsInSum | MixWith::Exact => DominantFrom::Formula,
    }
}

/// The mode (`l`, ±`m`), if the approximant has it.
pub(crate) fn mode_of(l: i32, m: i32, options: &Options) -> Result<Mode> {
    if options.approximant.precesses() {
        let requirement =
            "must be aligned: a precessing mode has two sides, so ask for all modes at once";
        return Err(Error::new(ErrorKind::Invalid, "approximant", None, requirement));
    }
    match Mode::new(l, m)? {
        mode if mode == Mode::L2M2 || options.approximant == Approximant::Xhm => Ok(mode),
        _ => Err(Error::new(
            ErrorKind::Domain,
            "mode",
            None,
            "IMRPhenomXAS has only (2, ±2), also with tides",
        )),
    }
}
