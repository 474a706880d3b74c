//! A call's arguments, checked; and the one place where the model is built from them.

use crate::error::{Error, ErrorKind, Result, require};
use crate::frequencies::{Frequencies, Sequence};
use crate::kernel::multiband::bands::Extent;
use crate::math::simd::Isa;
use crate::model::Model;
use crate::model::binary::Binary;
use crate::model::tides::Stars;
use crate::modes::Mode;
use crate::options::Options;
use crate::options::deviations::Deviations;
use crate::source::Source;
use crate::system::System;
use num_complex::Complex64;
use std::f64::consts::PI;

pub struct Request<'a> {
    pub source: Source,
    pub binary: Binary,
    pub stars: Option<Stars>,
    /// A tidal approximant has been replaced by the one whose rules it follows.
    pub options: Options,
    pub samples: Samples<'a>,
    /// In Hz: what a reference frequency of 0 stands for.
    start: f64,
    pub isa: Isa,
}

#[derive(Clone, Copy)]
pub enum Samples<'a> {
    Grid(Extent),
    Sequence(Sequence<'a>),
}

impl<'a> Request<'a> {
    pub fn new(system: &System, frequencies: Frequencies<'a>, options: &Options) -> Result<Self> {
        let (source, binary) = (&system.source, system.source.binary()?);
        let (samples, start) = match frequencies {
            Frequencies::Sequence(hertz) => {
                let sequence = Sequence::new(&binary, hertz)?;
                let requirement = "the first entry stands in for an f_ref of 0, so give f_ref";
                require(hertz[0] != 0.0 || source.f_ref != 0.0, "frequencies", 0.0, requirement)?;
                (Samples::Sequence(sequence), hertz[0])
            }
            Frequencies::Grid(grid) => (Samples::Grid(grid.extent(&binary)?), grid.f_min),
        };
        if source.f_ref == 0.0 {
            binary.check_frequency("f_min", start)?;
        }
        let approximant = options.approximant.without_tides(matches!(samples, Samples::Grid(_)));
        let this = Self {
            source: *source,
            binary,
            stars: system.stars(options.approximant)?,
            options: Options { approximant, ..options.resolved() },
            samples,
            start,
            isa: Isa::select(options.simd)?,
        };
        options.deviations.if_any().map_or(Ok(()), |deviations| this.check_size(deviations))?;
        Ok(this)
    }

    /// The lowest and the highest frequency of the samples, dimensionless and above 0.
    pub fn frequency_range(&self) -> (f64, f64) {
        match self.samples {
            Samples::Grid(extent) => {
                (extent.axis.frequency(extent.filled_bins().start), extent.top)
            }
            Samples::Sequence(Sequence { hertz, .. }) => {
                let positive = || hertz.iter().copied().filter(|&f| f > 0.0);
                let high = positive().reduce(f64::max).unwrap_or(self.source.f_ref);
                let low = positive().fold(high, f64::min);
                (low * self.binary.time_scale, high * self.binary.time_scale)
            }
        }
    }

    /// Refuses deviations with which a double may no longer resolve the phase.
    fn check_size(&self, deviations: &Deviations) -> Result<()> {
        let (low, high) = self.frequency_range();
        let (low, high) = (low.min(self.f_ref()), high.max(self.f_ref()));
        // The steepest term of the inspiral, and a generous bound on the others and on the shift in time.
        let per_unit = ((PI * low).powf(-7.0 / 3.0) + 1e4 * (1.0 + high)) / self.binary.eta();
        let requirement = "is so large that a double cannot resolve the phase at these frequencies";
        let check = |(name, value): (_, f64)| {
            require(value.abs() * per_unit < 1e14, name, value, requirement)
        };
        deviations.iter().try_for_each(check)
    }

    /// Refuses a buffer that cannot hold the waveform.
    pub fn check_buffer(&self, name: &'static str, length: usize) -> Result<()> {
        let (fits, requirement) = match self.samples {
            Samples::Grid(extent) => {
                (length > extent.last_bin, "is too short: it must reach the last bin of the band")
            }
            Samples::Sequence(Sequence { hertz, .. }) => {
                (length == hertz.len(), "must be as long as the frequencies")
            }
        };
        if fits { Ok(()) } else { Err(Error::new(ErrorKind::Invalid, name, None, requirement)) }
    }

    pub fn f_ref_in_hertz(&self) -> f64 {
        if self.source.f_ref == 0.0 { self.start } else { self.source.f_ref }
    }

    /// The reference frequency, dimensionless.
    pub fn f_ref(&self) -> f64 {
        self.f_ref_in_hertz() * self.binary.time_scale
    }

    /// The dominant mode alone.
    #[inline(always)]
    pub fn dominant_model(&self) -> Model {
        let phi_ref = self.source.phi_ref;
        // Reported phases keep their turns, unless there are so many that they would cost digits.
        let phi_ref = if phi_ref.abs() < 1e6 { phi_ref } else { Complex64::cis(phi_ref).arg() };
        Model::new(&self.binary, self.f_ref(), phi_ref, self.options.deviations.if_any())
    }

    /// With the higher modes that are `wanted`.
    #[inline]
    pub fn model(&self, wanted: impl Fn(Mode) -> bool) -> Model {
        let mut model = self.dominant_model();
        model.add_modes(&self.binary, self.options.release, wanted);
        model
    }

    /// Clears the samples at 0 Hz, if the request is for a sequence.
    pub fn clear_at_zero_hertz(&self, samples: &mut [f64]) {
        if let Samples::Sequence(sequence) = self.samples {
            sequence.clear_at_zero_hertz(samples);
        }
    }
}
