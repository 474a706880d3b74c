//! LAL's functions, with the types of our Rust interface.
//!
//! In every unsafe block here, an object is used only between LAL's making and destroying it.

use crate::Result;
use crate::bindings::{
    Abi, Approximant, COMPLEX16FrequencySeries as Spectrum, LALDict, LIGOTimeGPS,
    REAL8Sequence as Reals,
};
use crate::case::Case;
use crate::locate;
use phenomxhm::time_domain::{Conditioning, Series};
use phenomxhm::{Complex64, Grid, Interpolation, Polarizations, Setting, Source};
use std::cell::Cell;
use std::ffi::{CString, c_int};
use std::path::Path;
use std::ptr::null_mut;
use std::time::{Duration, Instant};

/// In the order of [`Setting::ALL`], whose last two have no key.
const PRECESSION_KEYS: [&std::ffi::CStr; Setting::ALL.len() - 2] = [
    c"PrecVersion",
    c"Convention",
    c"FinalSpinMod",
    c"ExpansionOrder",
    c"TransPrecessionMethod",
    c"MBandPrecVersion",
    c"SpinTaylorCoarseFactor",
    c"AntisymmetricWaveform",
];

pub struct Lal(&'static Abi);

/// A mode (l, m) of ChooseFDModes, over negative and positive frequencies.
pub type TwoSidedMode = ((i32, i32), Vec<Complex64>);

thread_local! {
    static LAST_CALL: Cell<Duration> = const { Cell::new(Duration::ZERO) };
}

/// The function of this name, if this LAL has it.
macro_rules! function {
    ($lal:expr, $name:ident) => {
        *$lal
            .0
            .$name
            .as_ref()
            .map_err(|_| concat!("it has no ", stringify!($name), ": is it liblalsimulation?"))?
    };
}

/// The samples of one of LAL's sequences.
macro_rules! copy {
    ($sequence:expr) => {
        std::slice::from_raw_parts((*$sequence).data, (*$sequence).length as usize).to_vec()
    };
}

/// Copies and destroys h₊ and h×, whose field `$spacing` has the step.
macro_rules! take_both {
    ($both:expr, $spacing:ident, $destroy:expr) => {{
        let (both, destroy) = ($both, $destroy);
        unsafe {
            let (spacing, LIGOTimeGPS { gpsSeconds, gpsNanoSeconds }) =
                ((*both[0]).$spacing, (*both[0]).epoch);
            let [plus, cross] = both.map(|series| copy!((*series).data));
            both.into_iter().for_each(|series| destroy(series));
            let epoch = f64::from(gpsSeconds) + f64::from(gpsNanoSeconds) / 1e9;
            Series { samples: Polarizations { plus, cross }, spacing, epoch }
        }
    }};
}

/// LAL only reads it.
fn borrow(frequencies: &[f64]) -> Reals {
    Reals { length: frequencies.len() as u32, data: frequencies.as_ptr().cast_mut() }
}

impl Lal {
    /// The library is never unloaded: conda's has OpenMP threads, which would outlive its code.
    pub fn load(path: &Path) -> Result<Self> {
        // SAFETY: the user names this library as LALSimulation.
        let abi =
            unsafe { Abi::from_library(locate::open(path)?) }.map_err(|error| error.to_string())?;
        let this = Self(Box::leak(Box::new(abi)));
        let _ = function!(this, XLALSimInspiralChooseFDWaveform);
        Ok(this)
    }

    /// Whether it has a model of this name. It asks by the number, of which LAL does not complain.
    pub fn has(&self, approximant: phenomxhm::Approximant) -> bool {
        let implemented = self.0.XLALSimInspiralImplementedFDApproximants.as_ref();
        implemented.is_ok_and(|is| unsafe { is(approximant.number() as Approximant) } != 0)
    }

    /// How long LAL itself took for this thread's last waveform.
    pub fn last_call(&self) -> Duration {
        LAST_CALL.get()
    }

    fn dict(&self, Case { options, tides, .. }: &Case) -> Result<*mut LALDict> {
        let degree = if options.interpolation == Interpolation::Cubic { 3 } else { 1 };
        let integers = [
            (c"PhenomXHMReleaseVersion", options.release.number()),
            (c"AmpInterpol", degree),
            (c"tgr_parameterization", options.deviations.parameterization()),
        ];
        unsafe {
            let (dict, modes) = (
                function!(self, XLALCreateDict)(),
                function!(self, XLALSimInspiralCreateModeArray)(),
            );
            for (l, m) in options.modes.iter() {
                function!(self, XLALSimInspiralModeArrayActivateMode)(modes, l as u32, m);
            }
            // IMRPhenomXP ignores the array, but for the range of its SpinTaylor angles.
            if options.approximant != phenomxhm::Approximant::Xp && !options.approximant.has_tides()
            {
                function!(self, XLALSimInspiralWaveformParamsInsertModeArray)(dict, modes);
            }
            function!(self, XLALDestroyValue)(modes);
            let precession = Setting::ALL
                .iter()
                .map(|&setting| options.precession.of(options.approximant).get(setting));
            for (key, value) in
                integers.into_iter().chain(PRECESSION_KEYS.into_iter().zip(precession))
            {
                function!(self, XLALDictInsertINT4Value)(dict, key.as_ptr(), value);
            }
            let thresholds = [
                ("ThresholdMband", options.threshold.value()),
                ("PrecThresholdMband", options.angle_threshold.value()),
            ];
            let tides = ["lambda1", "lambda2", "dQuadMon1", "dQuadMon2"].into_iter().zip(*tides);
            for (key, value) in thresholds.into_iter().chain(tides).chain(options.deviations.iter())
            {
                let key = CString::new(key).expect("a plain name");
                function!(self, XLALDictInsertREAL8Value)(dict, key.as_ptr(), value);
            }
            Ok(dict)
        }
    }

    /// Runs `call` with outputs that are NULL, the dict and the approximant, and checks that it succeeds.
    fn outputs<T, const N: usize>(
        &self,
        case: &Case,
        call: impl FnOnce(&mut [*mut T; N], *mut LALDict, Approximant) -> c_int,
    ) -> Result<[*mut T; N]> {
        let name = CString::new(case.options.approximant.name()).expect("a plain name");
        let (mut outputs, dict) = ([null_mut(); N], self.dict(case)?);
        unsafe {
            let approximant =
                function!(self, XLALSimInspiralGetApproximantFromString)(name.as_ptr());
            let start = Instant::now();
            let status = call(&mut outputs, dict, approximant as Approximant);
            LAST_CALL.set(start.elapsed());
            function!(self, XLALDestroyDict)(dict);
            let failed = function!(self, XLALClearErrno)() != 0
                || status < 0
                || outputs.contains(&null_mut());
            if failed { Err(format!("LAL failed on {case}")) } else { Ok(outputs) }
        }
    }

    fn take_spectra(&self, both: [*mut Spectrum; 2]) -> Result<Series<Complex64>> {
        Ok(take_both!(both, deltaF, function!(self, XLALDestroyCOMPLEX16FrequencySeries)))
    }

    fn take_spectrum(&self, [series]: [*mut Spectrum; 1]) -> Result<Vec<Complex64>> {
        let samples = unsafe { copy!((*series).data) };
        unsafe { function!(self, XLALDestroyCOMPLEX16FrequencySeries)(series) };
        Ok(samples)
    }

    fn take_reals(&self, [sequence]: [*mut Reals; 1]) -> Result<Vec<f64>> {
        let values = unsafe { copy!(sequence) };
        unsafe { function!(self, XLALDestroyREAL8Sequence)(sequence) };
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
            Conditioning::Plain => function!(self, XLALSimInspiralChooseFDWaveform),
            _ => function!(self, XLALSimInspiralFD),
        };
        self.take_spectra(self.outputs(case, |[plus, cross], dict, approximant| unsafe {
            function(plus, cross, m1, m2, x1, y1, chi1, x2, y2, chi2, distance, inclination, phi_ref,
                long_asc_nodes, 0.0, 0.0, delta_f, f_min, f_max, f_ref, dict, approximant)
        })?)
    }

    /// ChooseFDWaveformSequence.
    pub fn polarizations_at(&self, case: &Case, frequencies: &[f64]) -> Result<Polarizations<Complex64>> {
        let Source { m1, m2, chi1, chi2, distance, inclination, phi_ref, f_ref, .. } = case.source;
        let [x1, y1, x2, y2] = case.in_plane;
        let function = function!(self, XLALSimInspiralChooseFDWaveformSequence);
        Ok(self.take_spectra(self.outputs(case, |[plus, cross], dict, approximant| unsafe {
            function(plus, cross, phi_ref, m1, m2, x1, y1, chi1, x2, y2, chi2, f_ref, distance, inclination,
                dict, approximant, &mut borrow(frequencies))
        })?)?.samples)
    }

    /// ChooseTDWaveform, or SimInspiralTD.
    pub fn strain(&self, case: &Case, delta_t: f64, conditioning: Conditioning) -> Result<Series<f64>> {
        let Source { m1, m2, chi1, chi2, distance, inclination, phi_ref, f_ref, long_asc_nodes } = case.source;
        let [x1, y1, x2, y2] = case.in_plane;
        let function = match conditioning {
            Conditioning::Plain => function!(self, XLALSimInspiralChooseTDWaveform),
            _ => function!(self, XLALSimInspiralTD),
        };
        let both = self.outputs(case, |[plus, cross], dict, approximant| unsafe {
            function(plus, cross, m1, m2, x1, y1, chi1, x2, y2, chi2, distance, inclination, phi_ref,
                long_asc_nodes, 0.0, 0.0, delta_t, case.grid.f_min, f_ref, dict, approximant)
        })?;
        Ok(take_both!(both, deltaT, function!(self, XLALDestroyREAL8TimeSeries)))
    }

    /// ChooseFDModes.
    pub fn modes(&self, case: &Case) -> Result<Vec<TwoSidedMode>> {
        let Source { m1, m2, chi1, chi2, distance, inclination, phi_ref, f_ref, .. } = case.source;
        let [x1, y1, x2, y2] = case.in_plane;
        let Grid { f_min, f_max, delta_f } = case.grid;
        let function = function!(self, XLALSimInspiralChooseFDModes);
        let [list] = self.outputs(case, |[list], dict, approximant| unsafe {
            *list = function(m1, m2, x1, y1, chi1, x2, y2, chi2, delta_f, f_min, f_max, f_ref, phi_ref,
                distance, inclination, dict, approximant);
            0
        })?;
        unsafe {
            let nodes = std::iter::successors(list.as_ref(), |node| node.next.as_ref());
            let modes = nodes.map(|node| ((node.l as i32, node.m), copy!((*node.mode).data))).collect();
            function!(self, XLALDestroySphHarmFrequencySeries)(list);
            Ok(modes)
        }
    }

    /// One mode on the grid. A multibanded (3, ±2) mixes with the exact dominant mode.
    pub fn mode(&self, case: &Case, (l, m): (i32, i32)) -> Result<Vec<Complex64>> {
        let Source { m1, m2, chi1, chi2, distance, phi_ref, f_ref, .. } = case.source;
        let Grid { f_min, f_max, delta_f } = case.grid;
        let multibanded = case.options.threshold.value() > 0.0;
        let mixing = function!(self, XLALSimIMRPhenomXHMMultiBandOneModeMixing);
        let function = if multibanded { function!(self, XLALSimIMRPhenomXHMMultiBandOneMode) } else { function!(self, XLALSimIMRPhenomXHMGenerateFDOneMode) };
        self.take_spectrum(self.outputs(case, |[out], dict, _| unsafe {
            if multibanded && (l, m.abs()) == (3, 2) {
                mixing(out, null_mut(), m1, m2, chi1, chi2, l as u32, m, distance, f_min, f_max, delta_f, phi_ref, f_ref, dict)
            } else {
                function(out, m1, m2, chi1, chi2, l as u32, m, distance, f_min, f_max, delta_f, phi_ref, f_ref, dict)
            }
        })?)
    }

    /// One mode at a sequence.
    pub fn mode_at(&self, case: &Case, (l, m): (i32, i32), frequencies: &[f64]) -> Result<Vec<Complex64>> {
        let Source { m1, m2, chi1, chi2, distance, phi_ref, f_ref, .. } = case.source;
        let function = function!(self, XLALSimIMRPhenomXHMFrequencySequenceOneMode);
        self.take_spectrum(self.outputs(case, |[out], dict, _| unsafe {
            function(out, &borrow(frequencies), m1, m2, chi1, chi2, l as u32, m, distance, phi_ref, f_ref, dict)
        })?)
    }

    /// XHMAmplitude and XHMPhase.
    pub fn amplitude_phase(&self, case: &Case, (l, m): (i32, i32), frequencies: &[f64]) -> Result<[Vec<f64>; 2]> {
        let Source { m1, m2, chi1, chi2, distance, phi_ref, f_ref, .. } = case.source;
        let [amplitude, phase] = [function!(self, XLALSimIMRPhenomXHMAmplitude), function!(self, XLALSimIMRPhenomXHMPhase)].map(|function| {
            self.take_reals(self.outputs(case, |[out], dict, _| unsafe {
                function(out, &borrow(frequencies), l as u32, m, m1, m2, 0.0, 0.0, chi1, 0.0, 0.0, chi2, distance, phi_ref, f_ref, dict)
            })?)
        });
        Ok([amplitude?, phase?])
    }

    /// The spheroidal amplitude and phase of (3,2).
    pub fn spheroidal(&self, case: &Case, frequencies: &[f64]) -> Result<[Vec<f64>; 2]> {
        let Source { m1, m2, chi1, chi2, distance, phi_ref, f_ref, .. } = case.source;
        let functions = [function!(self, XLALSimIMRPhenomXHM_SpheroidalAmplitude), function!(self, XLALSimIMRPhenomXHM_SpheroidalPhase)];
        let [amplitude, phase] = functions.map(|function| {
            self.take_reals(self.outputs(case, |[out], dict, _| unsafe {
                function(out, &borrow(frequencies), 3, -2, m1, m2, chi1, chi2, distance, phi_ref, f_ref, dict)
            })?)
        });
        Ok([amplitude?, phase?])
    }

    /// XASDuration.
    pub fn duration(&self, source: &Source, f_start: f64) -> Result<f64> {
        Ok(unsafe { function!(self, XLALSimIMRPhenomXASDuration)(source.m1, source.m2, source.chi1, source.chi2, f_start) })
    }
}
