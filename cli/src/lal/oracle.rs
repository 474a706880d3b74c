//! LAL's functions, with the types of our Rust interface.
//!
//! In every unsafe block here, an object is used only between LAL's making and destroying it.

use super::abi::{self, Abi, Handle, Reals, Sequence, Spectrum, Strain};
use super::locate;
use crate::case::Case;
use crate::report::Result;
use phenomxhm::time_domain::{Conditioning, Series};
use phenomxhm::{Complex64, Grid, Interpolation, Polarizations, Setting, Source};
use std::cell::Cell;
use std::ffi::{CString, c_int};
use std::path::Path;
use std::ptr::null_mut;
use std::time::{Duration, Instant};

/// In the order of [`Setting::ALL`].
const PRECESSION_KEYS: [&std::ffi::CStr; Setting::ALL.len()] = [
    c"PrecVersion",
    c"Convention",
    c"FinalSpinMod",
    c"ExpansionOrder",
    c"TransPrecessionMethod",
    c"MBandPrecVersion",
    c"SpinTaylorCoarseFactor",
];

pub struct Lal(Abi);

/// A mode (l, m) of ChooseFDModes, over negative and positive frequencies.
pub type TwoSidedMode = ((i32, i32), Vec<Complex64>);

thread_local! {
    static LAST_CALL: Cell<Duration> = const { Cell::new(Duration::ZERO) };
}

fn borrow(frequencies: &[f64]) -> Reals {
    Reals { length: frequencies.len() as u32, data: frequencies.as_ptr() }
}

unsafe fn copy<T: Copy>(sequence: *const Sequence<T>) -> Vec<T> {
    unsafe { std::slice::from_raw_parts((*sequence).data, (*sequence).length as usize).to_vec() }
}

/// Copies and destroys h₊ and h×.
unsafe fn take_both<T: Copy>(
    both: [*mut abi::Series<T>; 2],
    spacing: fn(&abi::Series<T>) -> f64,
    destroy: unsafe extern "C" fn(*mut abi::Series<T>),
) -> Series<T> {
    unsafe {
        let (spacing, [seconds, nanoseconds]) = (spacing(&*both[0]), (*both[0]).epoch);
        let [plus, cross] = both.map(|series| {
            let samples = copy((*series).data);
            destroy(series);
            samples
        });
        let epoch = f64::from(seconds) + f64::from(nanoseconds) / 1e9;
        Series { samples: Polarizations { plus, cross }, spacing, epoch }
    }
}

impl Lal {
    /// The library is never unloaded: conda's has OpenMP threads, which would outlive its code.
    pub fn load(path: &Path) -> Result<Self> {
        // SAFETY: the user names this library as LALSimulation.
        let abi = Abi(Box::leak(Box::new(unsafe { locate::open(path) }?)));
        abi.XLALSimInspiralChooseFDWaveform()?;
        Ok(Self(abi))
    }

    /// How long LAL itself took for this thread's last waveform.
    pub fn last_call(&self) -> Duration {
        LAST_CALL.get()
    }

    fn dict(&self, Case { options, tides, .. }: &Case) -> Result<Handle> {
        let abi = &self.0;
        let degree = if options.interpolation == Interpolation::Cubic { 3 } else { 1 };
        let integers = [
            (c"PhenomXHMReleaseVersion", options.release.number()),
            (c"AmpInterpol", degree),
            (c"tgr_parameterization", options.deviations.parameterization()),
        ];
        unsafe {
            let (dict, modes) = (abi.XLALCreateDict()?(), abi.XLALSimInspiralCreateModeArray()?());
            for (l, m) in options.modes.iter() {
                abi.XLALSimInspiralModeArrayActivateMode()?(modes, l, m);
            }
            // IMRPhenomXP ignores the array, but for the range of its SpinTaylor angles.
            if options.approximant != phenomxhm::Approximant::Xp && !options.approximant.has_tides()
            {
                abi.XLALSimInspiralWaveformParamsInsertModeArray()?(dict, modes);
            }
            abi.XLALDestroyValue()?(modes);
            let precession = Setting::ALL.iter().map(|&setting| options.precession.get(setting));
            for (key, value) in
                integers.into_iter().chain(PRECESSION_KEYS.into_iter().zip(precession))
            {
                abi.XLALDictInsertINT4Value()?(dict, key.as_ptr(), value);
            }
            let thresholds = [
                ("ThresholdMband", options.threshold.value()),
                ("PrecThresholdMband", options.angle_threshold.value()),
            ];
            let tides = ["lambda1", "lambda2", "dQuadMon1", "dQuadMon2"].into_iter().zip(*tides);
            for (key, value) in thresholds.into_iter().chain(tides).chain(options.deviations.iter())
            {
                let key = CString::new(key).expect("a plain name");
                abi.XLALDictInsertREAL8Value()?(dict, key.as_ptr(), value);
            }
            Ok(dict)
        }
    }

    /// Runs `call` with outputs that are NULL, the dict and the approximant, and checks that it succeeds.
    fn outputs<T, const N: usize>(
        &self,
        case: &Case,
        call: impl FnOnce(&mut [*mut T; N], Handle, c_int) -> c_int,
    ) -> Result<[*mut T; N]> {
        let name = CString::new(case.options.approximant.name()).expect("a plain name");
        let (mut outputs, dict) = ([null_mut(); N], self.dict(case)?);
        unsafe {
            let approximant = self.0.XLALSimInspiralGetApproximantFromString()?(name.as_ptr());
            let start = Instant::now();
            let status = call(&mut outputs, dict, approximant);
            LAST_CALL.set(start.elapsed());
            self.0.XLALDestroyDict()?(dict);
            let failed =
                self.0.XLALClearErrno()?() != 0 || status < 0 || outputs.contains(&null_mut());
            if failed { Err(format!("LAL failed on {case:?}")) } else { Ok(outputs) }
        }
    }

    fn take_spectra(&self, both: [*mut Spectrum; 2]) -> Result<Series<Complex64>> {
        Ok(unsafe {
            take_both(both, Spectrum::delta_f, self.0.XLALDestroyCOMPLEX16FrequencySeries()?)
        })
    }

    fn take_spectrum(&self, [series]: [*mut Spectrum; 1]) -> Result<Vec<Complex64>> {
        let samples = unsafe { copy((*series).data) };
        unsafe { self.0.XLALDestroyCOMPLEX16FrequencySeries()?(series) };
        Ok(samples)
    }

    fn take_reals(&self, [sequence]: [*mut Reals; 1]) -> Result<Vec<f64>> {
        let values = unsafe { copy(sequence) };
        unsafe { self.0.XLALDestroyREAL8Sequence()?(sequence) };
        Ok(values)
    }
}

#[rustfmt::skip]
impl Lal {
    /// ChooseFDWaveform, or SimInspiralFD.
    pub fn spectrum(&self, case: &Case, conditioning: Conditioning) -> Result<Series<Complex64>> {
        let Source { m1, m2, chi1, chi2, distance, inclination, phi_ref, f_ref, long_asc_nodes } = case.source;
        let [x1, y1, x2, y2] = case.in_plane;
        let Grid { f_min, f_max, delta_f } = case.grid;
        let function = match conditioning {
            Conditioning::Plain => self.0.XLALSimInspiralChooseFDWaveform(),
            _ => self.0.XLALSimInspiralFD(),
        }?;
        self.take_spectra(self.outputs(case, |[plus, cross], dict, approximant| unsafe {
            function(plus, cross, m1, m2, x1, y1, chi1, x2, y2, chi2, distance, inclination, phi_ref,
                long_asc_nodes, 0.0, 0.0, delta_f, f_min, f_max, f_ref, dict, approximant)
        })?)
    }

    /// ChooseFDWaveformSequence.
    pub fn polarizations_at(&self, case: &Case, frequencies: &[f64]) -> Result<Polarizations<Complex64>> {
        let Source { m1, m2, chi1, chi2, distance, inclination, phi_ref, f_ref, .. } = case.source;
        let [x1, y1, x2, y2] = case.in_plane;
        let function = self.0.XLALSimInspiralChooseFDWaveformSequence()?;
        Ok(self.take_spectra(self.outputs(case, |[plus, cross], dict, approximant| unsafe {
            function(plus, cross, phi_ref, m1, m2, x1, y1, chi1, x2, y2, chi2, f_ref, distance, inclination,
                dict, approximant, &borrow(frequencies))
        })?)?.samples)
    }

    /// ChooseTDWaveform, or SimInspiralTD.
    pub fn strain(&self, case: &Case, delta_t: f64, conditioning: Conditioning) -> Result<Series<f64>> {
        let Source { m1, m2, chi1, chi2, distance, inclination, phi_ref, f_ref, long_asc_nodes } = case.source;
        let [x1, y1, x2, y2] = case.in_plane;
        let function = match conditioning {
            Conditioning::Plain => self.0.XLALSimInspiralChooseTDWaveform(),
            _ => self.0.XLALSimInspiralTD(),
        }?;
        let both = self.outputs(case, |[plus, cross], dict, approximant| unsafe {
            function(plus, cross, m1, m2, x1, y1, chi1, x2, y2, chi2, distance, inclination, phi_ref,
                long_asc_nodes, 0.0, 0.0, delta_t, case.grid.f_min, f_ref, dict, approximant)
        })?;
        Ok(unsafe { take_both(both, Strain::delta_t, self.0.XLALDestroyREAL8TimeSeries()?) })
    }

    /// ChooseFDModes.
    pub fn modes(&self, case: &Case) -> Result<Vec<TwoSidedMode>> {
        let Source { m1, m2, chi1, chi2, distance, inclination, phi_ref, f_ref, .. } = case.source;
        let [x1, y1, x2, y2] = case.in_plane;
        let Grid { f_min, f_max, delta_f } = case.grid;
        let function = self.0.XLALSimInspiralChooseFDModes()?;
        let [list] = self.outputs(case, |[list], dict, approximant| unsafe {
            *list = function(m1, m2, x1, y1, chi1, x2, y2, chi2, delta_f, f_min, f_max, f_ref, phi_ref,
                distance, inclination, dict, approximant);
            0
        })?;
        unsafe {
            let nodes = std::iter::successors(list.as_ref(), |node| node.next.as_ref());
            let modes = nodes.map(|node| ((node.l as i32, node.m), copy((*node.mode).data))).collect();
            self.0.XLALDestroySphHarmFrequencySeries()?(list);
            Ok(modes)
        }
    }

    /// One mode on the grid. A multibanded (3, ±2) mixes with the exact dominant mode.
    pub fn mode(&self, case: &Case, (l, m): (i32, i32)) -> Result<Vec<Complex64>> {
        let Source { m1, m2, chi1, chi2, distance, phi_ref, f_ref, .. } = case.source;
        let Grid { f_min, f_max, delta_f } = case.grid;
        let multibanded = case.options.threshold.value() > 0.0;
        let mixing = self.0.XLALSimIMRPhenomXHMMultiBandOneModeMixing()?;
        let function = if multibanded { self.0.XLALSimIMRPhenomXHMMultiBandOneMode() } else { self.0.XLALSimIMRPhenomXHMGenerateFDOneMode() }?;
        self.take_spectrum(self.outputs(case, |[out], dict, _| unsafe {
            if multibanded && (l, m.abs()) == (3, 2) {
                mixing(out, null_mut(), m1, m2, chi1, chi2, l, m, distance, f_min, f_max, delta_f, phi_ref, f_ref, dict)
            } else {
                function(out, m1, m2, chi1, chi2, l, m, distance, f_min, f_max, delta_f, phi_ref, f_ref, dict)
            }
        })?)
    }

    /// One mode at a sequence.
    pub fn mode_at(&self, case: &Case, (l, m): (i32, i32), frequencies: &[f64]) -> Result<Vec<Complex64>> {
        let Source { m1, m2, chi1, chi2, distance, phi_ref, f_ref, .. } = case.source;
        let function = self.0.XLALSimIMRPhenomXHMFrequencySequenceOneMode()?;
        self.take_spectrum(self.outputs(case, |[out], dict, _| unsafe {
            function(out, &borrow(frequencies), m1, m2, chi1, chi2, l, m, distance, phi_ref, f_ref, dict)
        })?)
    }

    /// XHMAmplitude and XHMPhase.
    pub fn amplitude_phase(&self, case: &Case, (l, m): (i32, i32), frequencies: &[f64]) -> Result<[Vec<f64>; 2]> {
        let Source { m1, m2, chi1, chi2, distance, phi_ref, f_ref, .. } = case.source;
        let [amplitude, phase] = [self.0.XLALSimIMRPhenomXHMAmplitude()?, self.0.XLALSimIMRPhenomXHMPhase()?].map(|function| {
            self.take_reals(self.outputs(case, |[out], dict, _| unsafe {
                function(out, &borrow(frequencies), l, m, m1, m2, 0.0, 0.0, chi1, 0.0, 0.0, chi2, distance, phi_ref, f_ref, dict)
            })?)
        });
        Ok([amplitude?, phase?])
    }

    /// The spheroidal amplitude and phase of (3,2).
    pub fn spheroidal(&self, case: &Case, frequencies: &[f64]) -> Result<[Vec<f64>; 2]> {
        let Source { m1, m2, chi1, chi2, distance, phi_ref, f_ref, .. } = case.source;
        let functions = [self.0.XLALSimIMRPhenomXHM_SpheroidalAmplitude()?, self.0.XLALSimIMRPhenomXHM_SpheroidalPhase()?];
        let [amplitude, phase] = functions.map(|function| {
            self.take_reals(self.outputs(case, |[out], dict, _| unsafe {
                function(out, &borrow(frequencies), 3, -2, m1, m2, chi1, chi2, distance, phi_ref, f_ref, dict)
            })?)
        });
        Ok([amplitude?, phase?])
    }

    /// XASDuration.
    pub fn duration(&self, source: &Source, f_start: f64) -> Result<f64> {
        Ok(unsafe { self.0.XLALSimIMRPhenomXASDuration()?(source.m1, source.m2, source.chi1, source.chi2, f_start) })
    }
}
