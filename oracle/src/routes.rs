//! Each way of asking for a waveform, from us and from LAL, in one comparable form.

use crate::Result;
use crate::case::Case;
use crate::lal::Lal;
use crate::marks::{ALL_MODES, Mark, UNMIXED};
use crate::sample::unmixed_modes;
use phenomxhm::time_domain::{Conditioning, Series};
use phenomxhm::{Complex64, Frequencies, ModeOutput, Side};
use std::time::{Duration, Instant};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Route {
    Polarizations,
    Spectrum,
    /// Without (3,2), whose noise in LAL is large on its own.
    Modes,
    Strain(Conditioning),
}

pub struct Waveform {
    /// Of all outputs, one after the other.
    pub samples: Vec<Complex64>,
    /// The spacing, and the epoch in nanoseconds.
    pub axis: Option<(f64, f64)>,
}

impl<T: Copy + Into<Complex64>> From<Series<T>> for Waveform {
    fn from(Series { samples, spacing, epoch }: Series<T>) -> Self {
        let samples = samples.plus.iter().chain(&samples.cross).map(|&h| h.into()).collect();
        Self { samples, axis: Some((spacing, (epoch * 1e9).round())) }
    }
}

fn without_axis(outputs: &[Vec<Complex64>]) -> Waveform {
    Waveform { samples: outputs.concat(), axis: None }
}

fn timed<T>(call: impl FnOnce() -> phenomxhm::Result<T>) -> phenomxhm::Result<(T, Duration)> {
    let start = Instant::now();
    Ok((call()?, start.elapsed()))
}

pub fn unmixed(mut case: Case) -> Case {
    case.options.modes = unmixed_modes();
    case
}

impl Route {
    /// All but the polarizations on a grid.
    pub const ALL: [Self; 4] = [
        Self::Spectrum,
        Self::Modes,
        Self::Strain(Conditioning::Plain),
        Self::Strain(Conditioning::Tapered),
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Polarizations => "ChooseFDWaveform",
            Self::Spectrum => "SimInspiralFD",
            Self::Modes => "ChooseFDModes",
            Self::Strain(Conditioning::Plain) => "ChooseTDWaveform",
            Self::Strain(_) => "SimInspiralTD",
        }
    }

    pub fn mark(self) -> Mark {
        if self == Self::Modes { UNMIXED } else { ALL_MODES }
    }

    pub fn of_lal(self, lal: &Lal, case: &Case) -> Result<Waveform> {
        Ok(match self {
            Self::Polarizations => {
                let h = lal.spectrum(case, Conditioning::Plain)?.samples;
                without_axis(&[h.plus, h.cross])
            }
            Self::Spectrum => lal.spectrum(case, Conditioning::Tapered)?.into(),
            Self::Modes => {
                let mut modes = lal.modes(&unmixed(*case))?;
                modes.sort_by_key(|&(mode, _)| mode);
                without_axis(&modes.into_iter().map(|(_, samples)| samples).collect::<Vec<_>>())
            }
            Self::Strain(conditioning) => {
                lal.strain(case, 0.5 / case.grid.f_max, conditioning)?.into()
            }
        })
    }

    /// With the time that it took.
    pub fn ours(self, case: &Case) -> phenomxhm::Result<(Waveform, Duration)> {
        let (Case { grid, options, .. }, system) = (*case, case.system());
        match self {
            Self::Polarizations => timed(|| system.polarizations(grid, &options))
                .map(|(h, time)| (without_axis(&[h.plus, h.cross]), time)),
            Self::Spectrum => timed(|| system.conditioned_spectrum(grid, &options))
                .map(|(h, time)| (h.into(), time)),
            Self::Modes => timed(|| two_sided_modes(&unmixed(*case)))
                .map(|(samples, time)| (Waveform { samples, axis: None }, time)),
            Self::Strain(conditioning) => {
                timed(|| system.strain(0.5 / grid.f_max, grid.f_min, conditioning, &options))
                    .map(|(h, time)| (h.into(), time))
            }
        }
    }
}

/// In ascending order of (l, m).
fn two_sided_modes(case: &Case) -> phenomxhm::Result<Vec<Complex64>> {
    let (system, at) = (case.system(), Frequencies::Grid(case.grid));
    let mut modes: Vec<_> = system.mode_numbers(&case.options).collect();
    modes.sort_unstable();
    let length = Side::Both.length(at.length(&case.source)?, at);
    let mut all = vec![Complex64::ZERO; modes.len() * length];
    let output = |(mode, samples)| ModeOutput { mode, side: Side::Both, samples };
    let mut outputs: Vec<_> = modes.into_iter().zip(all.chunks_mut(length)).map(output).collect();
    system.modes_into(at, &case.options, &mut outputs)?;
    Ok(all)
}
