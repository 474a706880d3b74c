//! Polarizations and single modes in the frequency domain.

use crate::error::{Error, ErrorKind, Result, require, zeros};
use crate::kernel::block::outputs::{Outputs, Sink};
use crate::lal_rules::grid::Sequence;
use crate::lal_rules::request::{Product, Request, Samples};
use crate::physics::projection;
use crate::request::frequencies::Frequencies;
use crate::request::interface::{Approximant, System};
use crate::request::modes::Mode;
use crate::request::options::Options;
use crate::synthesis::prepared::{Prepared, View};
use num_complex::Complex64;

/// The two polarizations.
#[derive(Clone, Debug, PartialEq)]
pub struct Polarizations<T> {
    /// h₊
    pub plus: Vec<T>,
    /// h×
    pub cross: Vec<T>,
}

impl System {
    /// Works out all that the polarizations at `frequencies` need, without sampling them.
    pub fn prepare<'a>(
        &self,
        frequencies: impl Into<Frequencies<'a>>,
        options: &Options,
    ) -> Result<Prepared<'a>> {
        Prepared::new(self, frequencies.into(), options, Product::POLARIZATIONS)
    }

    /// h̃₊ and h̃× in 1/Hz, as `XLALSimInspiralChooseFDWaveform` gives them on a grid and
    /// `XLALSimInspiralChooseFDWaveformSequence` at a sequence.
    ///
    /// ```
    /// use phenomxhm::{Approximant, Grid, Options, Source, System};
    ///
    /// let mut system = System::from(Source::in_solar_masses(34.0, 9.5, 740.0));
    /// system.chi1x = 0.4;
    /// let mut options = Options::default();
    /// options.approximant = Approximant::Xphm;
    /// let h = system.polarizations(Grid { f_min: 20.0, f_max: 2048.0, delta_f: 0.125 }, &options)?;
    /// # Ok::<(), phenomxhm::Error>(())
    /// ```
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

    /// [`Self::polarizations`] into the caller's buffers, which are untouched on failure. For a grid they may
    /// have any length that reaches the last bin of the band.
    pub fn polarizations_into(
        &self,
        frequencies: Frequencies,
        options: &Options,
        plus: &mut [Complex64],
        cross: &mut [Complex64],
    ) -> Result<()> {
        Prepared::with(self, frequencies, options, Product::POLARIZATIONS, |prepared| {
            prepared.fill_buffers(plus, cross)
        })
    }

    /// The mode (`l`, `m`) in 1/Hz. One of negative order lives at positive frequencies; for m > 0 the
    /// result is the mode at −f, which is (−1)^ℓ times the conjugate of (`l`, −`m`).
    ///
    /// On a grid it is multibanded at any mass, unless the threshold is 0. A multibanded (3, ±2) then mixes
    /// with `dominant` if that is given, the mode (2, −2) on the same grid; otherwise see [`MixWith`](crate::MixWith).
    pub fn mode_into(
        &self,
        (l, m): (i32, i32),
        frequencies: Frequencies,
        options: &Options,
        dominant: Option<&[Complex64]>,
        out: &mut [Complex64],
    ) -> Result<()> {
        let mode = mode_of(l, m, options)?;
        Prepared::with(
            self,
            frequencies,
            options,
            only(mode),
            |View { request, model, .. }| {
                request.check_buffer("out", out.len())?;
                if let Some(samples) = dominant {
                    request.check_buffer("dominant", samples.len())?;
                    if !samples.iter().all(|h| h.l1_norm() < 1e150) {
                        let requirement = "must be finite, and below 1e150";
                        return Err(Error::new(ErrorKind::Domain, "dominant", None, requirement));
                    }
                }
                request.with_curves(model, dominant, |curves, work| {
                    let plan = curves.single(mode, if m < 0 { mode.parity() } else { 1.0 });
                    request.write(&plan, work, &mut Outputs { plus: out, cross: None })
                })
            },
        )?;
        if m > 0 {
            // Unlike negation, this leaves the zero bins +0.0.
            out.iter_mut().for_each(|h| h.im = 0.0 - h.im);
        }
        Ok(())
    }
}

impl Prepared<'_> {
    /// h̃₊ and h̃× at the frequencies for which it was prepared, as [`System::polarizations_into`] gives them.
    pub fn polarizations_into(
        &self,
        plus: &mut [Complex64],
        cross: &mut [Complex64],
    ) -> Result<()> {
        self.view().fill_buffers(plus, cross)
    }

    /// The same waveform, without multibanding, at any frequencies in Hz within its band.
    pub fn polarizations_at(
        &self,
        hertz: &[f64],
        plus: &mut [Complex64],
        cross: &mut [Complex64],
    ) -> Result<()> {
        let view = self.view();
        let (binary, (low, high)) = (&view.request.binary, view.request.frequency_range());
        let requirement = "must lie in the band for which the binary was prepared";
        for &f in hertz {
            require(
                (low..=high).contains(&(f * binary.time_scale)),
                "frequencies",
                f,
                requirement,
            )?;
        }
        view.fill_at(hertz, plus, cross)
    }
}

impl View<'_> {
    /// h̃₊ and h̃× at other frequencies than those that made its discrete choices.
    pub(crate) fn fill_at(
        self,
        hertz: &[f64],
        plus: &mut [Complex64],
        cross: &mut [Complex64],
    ) -> Result<()> {
        let samples = Samples::Sequence(Sequence::new(&self.request.binary, hertz)?);
        View { request: &Request { samples, ..*self.request }, ..self }.fill_buffers(plus, cross)
    }

    fn fill_buffers(self, plus: &mut [Complex64], cross: &mut [Complex64]) -> Result<()> {
        self.request.check_buffer("plus", plus.len())?;
        self.request.check_buffer("cross", cross.len())?;
        self.fill(&mut Outputs { plus, cross: Some(cross) })
    }

    /// Gives `sink` h̃₊ and h̃×.
    pub(crate) fn fill(self, sink: &mut dyn Sink) -> Result<()> {
        let Self { request, model, rotation } = self;
        if let Some(rotation) = rotation {
            return rotation.fill(request, model, sink);
        }
        let weights = projection::weights(&request.source, &request.binary, request.options.modes);
        request.with_curves(model, None, |curves, work| {
            request.write(&curves.plan(weights), work, sink)
        })
    }
}

pub(crate) fn only(mode: Mode) -> Product {
    Product::modes(Mode::ALL.map(|each| each == mode))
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
