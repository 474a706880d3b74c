//! A call's arguments, checked, and read as LAL reads them.

use crate::error::{Error, ErrorKind, Result, require};
use crate::lal_rules::bands::Extent;
use crate::lal_rules::grid::Sequence;
use crate::math::simd::Isa;
use crate::physics::binary::Binary;
use crate::physics::tides::Stars;
use crate::request::deviations::Deviations;
use crate::request::frequencies::Frequencies;
use crate::request::interface::{Approximant, System};
use crate::request::modes::{Mode, PerMode, Sign};
use crate::request::options::Options;
use crate::request::source::Source;
use std::f64::consts::PI;

/// What a call gives.
#[derive(Clone, Copy)]
pub struct Product {
    /// Whether it gives modes, and not the polarizations.
    pub is_modes: bool,
    /// Those modes. With precession they are the co-precessing ones that make up the modes of the J frame.
    asked: PerMode<bool>,
}

impl Product {
    pub const POLARIZATIONS: Self = Self { is_modes: false, asked: [false; _] };

    pub fn modes(asked: PerMode<bool>) -> Self {
        Self { is_modes: true, asked }
    }
}

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub source: Source,
    pub binary: Binary,
    pub stars: Option<Stars>,
    /// A tidal or tuned approximant has been replaced by the one whose rules it follows.
    pub options: Options,
    pub is_tuned: bool,
    pub product: Product,
    /// As they were given, and as LAL samples them.
    pub frequencies: Frequencies<'a>,
    pub samples: Samples<'a>,
    /// The reference frequency in Hz, also where the caller gave 0.
    pub f_ref_in_hertz: f64,
    pub isa: Isa,
}

#[derive(Clone, Copy)]
pub enum Samples<'a> {
    Grid(Extent),
    Sequence(Sequence<'a>),
}

impl<'a> Request<'a> {
    #[inline(always)]
    pub fn new(
        system: &System,
        frequencies: Frequencies<'a>,
        options: &Options,
        product: Product,
    ) -> Result<Self> {
        let (source, mut binary) = (system.source, system.source.binary()?);
        system.check_spins(options.approximant)?;
        system.check_tides(options.approximant)?;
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
        let (on_grid, gives_modes) = (matches!(samples, Samples::Grid(_)), product.is_modes);
        let is_tuned = options.approximant.is_tuned();
        let approximant = options.approximant.without_tides(on_grid);
        // With equal masses, the order of the bodies is the sign of the odd modes. These of LAL's
        // precessing routes exchange them.
        if approximant.precesses() && gives_modes || approximant == Approximant::Xphm && !on_grid {
            binary = system.heavier_first().source.binary()?;
        }
        let resolved = options.resolved();
        let this = Self {
            source,
            binary,
            stars: Stars::of(system, options.approximant),
            options: Options {
                approximant,
                mode_by_mode: resolved.mode_by_mode || gives_modes,
                ..resolved
            },
            is_tuned,
            product,
            frequencies,
            samples,
            f_ref_in_hertz: if source.f_ref == 0.0 { start } else { source.f_ref },
            isa: Isa::select(options.simd)?,
        };
        if approximant.precesses() {
            resolved.precession.check(is_tuned)?;
        }
        if is_tuned {
            this.check_order(start)?;
        }
        options.deviations.if_any().map_or(Ok(()), |deviations| this.check_size(deviations))?;
        Ok(this)
    }

    /// Whether the result needs `mode`. Only a positive order selects a co-precessing mode.
    #[inline]
    pub fn needs(&self, mode: Mode) -> bool {
        let (modes, precesses) = (self.options.modes, self.options.approximant.precesses());
        let is_asked = if self.product.is_modes {
            self.product.asked[mode as usize]
        } else {
            modes.has_either(mode)
        };
        is_asked && (!precesses || modes.has(mode, Sign::Positive))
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

    /// The tuned models average over neighbouring samples, and are anchored within the band, from `start` Hz on.
    fn check_order(&self, start: f64) -> Result<()> {
        let top = match self.frequencies {
            Frequencies::Sequence(hertz) => {
                let requirement = "must be in rising order for IMRPhenomXO4a and IMRPhenomXPNR";
                if !hertz.is_sorted() {
                    return Err(Error::new(ErrorKind::Invalid, "frequencies", None, requirement));
                }
                hertz[hertz.len() - 1]
            }
            Frequencies::Grid(grid) if grid.f_max == 0.0 => self.binary.cutoff_in_hertz(),
            Frequencies::Grid(grid) => grid.f_max.min(self.binary.cutoff_in_hertz()),
        };
        let (f_ref, requirement) =
            (self.f_ref_in_hertz, "with tuned angles it must lie in the band");
        require(
            self.product.is_modes || (start..=top).contains(&f_ref),
            "f_ref",
            f_ref,
            requirement,
        )
        .map_err(|error| error.allowing_hertz(start, top))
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

    /// The reference frequency, dimensionless.
    pub fn f_ref(&self) -> f64 {
        self.f_ref_in_hertz * self.binary.time_scale
    }

    /// Clears the samples at 0 Hz, if the request is for a sequence.
    pub fn clear_at_zero_hertz(&self, samples: &mut [f64]) {
        if let Samples::Sequence(sequence) = self.samples {
            sequence.clear_at_zero_hertz(samples);
        }
    }
}
