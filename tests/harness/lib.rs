//! The real LALSimulation, as an oracle with the types of our Rust interface.
//! Each function panics if LAL fails, or is not installed.

#[allow(non_snake_case, non_camel_case_types, non_upper_case_globals, dead_code, clippy::all)]
mod abi {
    include!(concat!(env!("OUT_DIR"), "/lal.rs"));
}

use abi::*;
use phenomxhm::time_domain::Series;
use phenomxhm::{Approximant, Complex64, Grid, Interpolation, Options, Polarizations, Source};
use phenomxhm_cli::verify::sample::Case;
use std::ptr::null_mut;
use std::slice::from_raw_parts;
use std::sync::LazyLock;

static LAL: LazyLock<Lal> = LazyLock::new(|| {
    let path = std::env::var_os("LALSIMULATION").expect("LALSIMULATION is unset: run `make test`");
    // SAFETY: that library has the functions of lal_abi.h.
    unsafe { Lal::new(path) }.expect("LALSIMULATION is the path of liblalsimulation")
});

struct Dict(*mut LALDict);

impl Dict {
    fn new(options: &Options) -> Self {
        let degree = if options.interpolation == Interpolation::Cubic { 3 } else { 1 };
        unsafe {
            let (dict, modes) = (LAL.XLALCreateDict(), LAL.XLALSimInspiralCreateModeArray());
            for (l, m) in options.modes.iter() {
                LAL.XLALSimInspiralModeArrayActivateMode(modes, l as u32, m);
            }
            LAL.XLALSimInspiralWaveformParamsInsertModeArray(dict, modes);
            LAL.XLALDestroyValue(modes);
            LAL.XLALDictInsertREAL8Value(
                dict,
                c"ThresholdMband".as_ptr(),
                options.threshold.value(),
            );
            LAL.XLALDictInsertINT4Value(dict, c"AmpInterpol".as_ptr(), degree);
            LAL.XLALDictInsertINT4Value(
                dict,
                c"PhenomXHMReleaseVersion".as_ptr(),
                options.release.number(),
            );
            Self(dict)
        }
    }
}

impl Drop for Dict {
    fn drop(&mut self) {
        unsafe { LAL.XLALDestroyDict(self.0) }
    }
}

fn approximant(options: &Options) -> i32 {
    (if options.approximant == Approximant::Xas { IMRPhenomXAS } else { IMRPhenomXHM }) as i32
}

fn borrow(frequencies: &[f64]) -> REAL8Sequence {
    REAL8Sequence { length: frequencies.len() as u32, data: frequencies.as_ptr().cast_mut() }
}

fn seconds(time: LIGOTimeGPS) -> f64 {
    f64::from(time.gpsSeconds) + f64::from(time.gpsNanoSeconds) / 1e9
}

/// Runs `call` on outputs that are NULL, and checks that it succeeds.
fn outputs<T, const N: usize>(
    case: &Case,
    call: impl FnOnce(&mut [*mut T; N], *mut LALDict) -> i32,
) -> [*mut T; N] {
    let (mut outputs, dict) = ([null_mut(); N], Dict::new(&case.options));
    let status = call(&mut outputs, dict.0);
    assert!(status >= 0 && unsafe { LAL.XLALClearErrno() } == 0, "LAL failed on {case:?}");
    outputs
}

fn take_samples(series: *mut COMPLEX16FrequencySeries) -> Vec<Complex64> {
    unsafe {
        let COMPLEX16Sequence { length, data } = *(*series).data;
        let samples = from_raw_parts(data.cast(), length as usize).to_vec();
        LAL.XLALDestroyCOMPLEX16FrequencySeries(series);
        samples
    }
}

fn take_spectra([plus, cross]: [*mut COMPLEX16FrequencySeries; 2]) -> Series<Complex64> {
    let (spacing, epoch) = unsafe { ((*plus).deltaF, seconds((*plus).epoch)) };
    Series {
        samples: Polarizations { plus: take_samples(plus), cross: take_samples(cross) },
        spacing,
        epoch,
    }
}

fn copy_reals(sequence: *const REAL8Sequence) -> Vec<f64> {
    unsafe { from_raw_parts((*sequence).data, (*sequence).length as usize).to_vec() }
}

#[rustfmt::skip]
fn dispatch(case: &Case, conditioned: bool) -> Series<Complex64> {
    let Source { m1, m2, chi1, chi2, distance, inclination, phi_ref, f_ref, long_asc_nodes } = case.source;
    let Grid { f_min, f_max, delta_f } = case.grid;
    let function = if conditioned { LAL.XLALSimInspiralFD } else { LAL.XLALSimInspiralChooseFDWaveform };
    take_spectra(outputs(case, |[plus, cross], dict| unsafe {
        function(plus, cross, m1, m2, 0.0, 0.0, chi1, 0.0, 0.0, chi2, distance, inclination, phi_ref,
            long_asc_nodes, 0.0, 0.0, delta_f, f_min, f_max, f_ref, dict, approximant(&case.options))
    }))
}

/// ChooseFDWaveform.
pub fn polarizations(case: &Case) -> Polarizations<Complex64> {
    dispatch(case, false).samples
}

/// SimInspiralFD.
pub fn conditioned_spectrum(case: &Case) -> Series<Complex64> {
    dispatch(case, true)
}

/// ChooseFDWaveformSequence.
#[rustfmt::skip]
pub fn polarizations_at(case: &Case, frequencies: &[f64]) -> Polarizations<Complex64> {
    let Source { m1, m2, chi1, chi2, distance, inclination, phi_ref, f_ref, .. } = case.source;
    take_spectra(outputs(case, |[plus, cross], dict| unsafe {
        LAL.XLALSimInspiralChooseFDWaveformSequence(plus, cross, phi_ref, m1, m2, 0.0, 0.0, chi1, 0.0, 0.0,
            chi2, f_ref, distance, inclination, dict, approximant(&case.options), &mut borrow(frequencies))
    })).samples
}

/// ChooseTDWaveform, or SimInspiralTD.
#[rustfmt::skip]
pub fn strain(case: &Case, delta_t: f64, conditioned: bool) -> Series<f64> {
    let Source { m1, m2, chi1, chi2, distance, inclination, phi_ref, f_ref, long_asc_nodes } = case.source;
    let function = if conditioned { LAL.XLALSimInspiralTD } else { LAL.XLALSimInspiralChooseTDWaveform };
    let series = outputs(case, |[plus, cross], dict| unsafe {
        function(plus, cross, m1, m2, 0.0, 0.0, chi1, 0.0, 0.0, chi2, distance, inclination, phi_ref,
            long_asc_nodes, 0.0, 0.0, delta_t, case.grid.f_min, f_ref, dict, approximant(&case.options))
    });
    let (spacing, epoch) = unsafe { ((*series[0]).deltaT, seconds((*series[0]).epoch)) };
    let [plus, cross] = series.map(|series| unsafe {
        let samples = copy_reals((*series).data);
        LAL.XLALDestroyREAL8TimeSeries(series);
        samples
    });
    Series { samples: Polarizations { plus, cross }, spacing, epoch }
}

/// One mode on the grid. A multibanded (3, ±2) mixes with the exact dominant mode.
#[rustfmt::skip]
pub fn mode(case: &Case, (l, m): (i32, i32)) -> Vec<Complex64> {
    let Source { m1, m2, chi1, chi2, distance, phi_ref, f_ref, .. } = case.source;
    let Grid { f_min, f_max, delta_f } = case.grid;
    let multibanded = case.options.threshold.value() > 0.0;
    let [series] = outputs(case, |[out], dict| unsafe {
        if multibanded && (l, m.abs()) == (3, 2) {
            return LAL.XLALSimIMRPhenomXHMMultiBandOneModeMixing(out, null_mut(), m1, m2, chi1, chi2, 3, m,
                distance, f_min, f_max, delta_f, phi_ref, f_ref, dict);
        }
        let function = if multibanded { LAL.XLALSimIMRPhenomXHMMultiBandOneMode } else { LAL.XLALSimIMRPhenomXHMGenerateFDOneMode };
        function(out, m1, m2, chi1, chi2, l as u32, m, distance, f_min, f_max, delta_f, phi_ref, f_ref, dict)
    });
    take_samples(series)
}

/// One mode at a sequence.
#[rustfmt::skip]
pub fn mode_at(case: &Case, (l, m): (i32, i32), frequencies: &[f64]) -> Vec<Complex64> {
    let Source { m1, m2, chi1, chi2, distance, phi_ref, f_ref, .. } = case.source;
    let [series] = outputs(case, |[out], dict| unsafe {
        LAL.XLALSimIMRPhenomXHMFrequencySequenceOneMode(out, &borrow(frequencies), m1, m2, chi1, chi2,
            l as u32, m, distance, phi_ref, f_ref, dict)
    });
    take_samples(series)
}

fn take_reals([sequence]: [*mut REAL8Sequence; 1]) -> Vec<f64> {
    let values = copy_reals(sequence);
    unsafe { LAL.XLALDestroyREAL8Sequence(sequence) };
    values
}

/// XHMAmplitude and XHMPhase.
#[rustfmt::skip]
pub fn amplitude_phase(case: &Case, (l, m): (i32, i32), frequencies: &[f64]) -> [Vec<f64>; 2] {
    let Source { m1, m2, chi1, chi2, distance, phi_ref, f_ref, .. } = case.source;
    [LAL.XLALSimIMRPhenomXHMAmplitude, LAL.XLALSimIMRPhenomXHMPhase].map(|function| {
        take_reals(outputs(case, |[out], dict| unsafe {
            function(out, &borrow(frequencies), l as u32, m, m1, m2, 0.0, 0.0, chi1, 0.0, 0.0, chi2, distance,
                phi_ref, f_ref, dict)
        }))
    })
}

/// The spheroidal amplitude and phase of (3,2).
#[rustfmt::skip]
pub fn spheroidal(case: &Case, frequencies: &[f64]) -> [Vec<f64>; 2] {
    let Source { m1, m2, chi1, chi2, distance, phi_ref, f_ref, .. } = case.source;
    [LAL.XLALSimIMRPhenomXHM_SpheroidalAmplitude, LAL.XLALSimIMRPhenomXHM_SpheroidalPhase].map(|function| {
        take_reals(outputs(case, |[out], dict| unsafe {
            function(out, &borrow(frequencies), 3, -2, m1, m2, chi1, chi2, distance, phi_ref, f_ref, dict)
        }))
    })
}

/// XASDuration.
pub fn duration(source: &Source, f_start: f64) -> f64 {
    unsafe {
        LAL.XLALSimIMRPhenomXASDuration(source.m1, source.m2, source.chi1, source.chi2, f_start)
    }
}
