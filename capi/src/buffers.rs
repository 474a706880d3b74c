//! The calls that fill the caller's buffers.

use crate::interface::phenomxhm_system;
use crate::options::{phenomxhm_options, read_options};
use crate::pages;
use crate::pointers::{apart, input, inputs, output, outputs};
use crate::series::phenomxhm_complex;
use crate::status::{Result, guard, report_each};
use crate::system::{read_system, read_systems};
use phenomxhm::{AmplitudePhase, Complex64, Frequencies, Grid, Source};
use std::ffi::c_int;

/// A binary black hole with aligned spins, as seen by an observer.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct phenomxhm_source {
    /// Detector-frame mass in kg. Either body may be the heavier, by up to a factor of 1000.
    pub m1: f64,
    pub m2: f64,
    /// Dimensionless spin along the orbital angular momentum, from -1 to 1.
    pub chi1: f64,
    pub chi2: f64,
    /// Luminosity distance in m.
    pub distance: f64,
    pub inclination: f64,
    /// Orbital phase at f_ref.
    pub phi_ref: f64,
    /// In Hz; 0 for f_min, or for the first entry of a sequence.
    pub f_ref: f64,
    /// Turns the polarizations by twice this angle.
    pub long_asc_nodes: f64,
}

/// Where a waveform is wanted, in Hz.
///
/// If `sequence` is NULL: the uniform grid k * delta_f, k = 0, 1, ..., filled from f_min to f_max
/// (0 for the model's cut-off) and zero elsewhere. Otherwise: the `count` frequencies of `sequence`,
/// in any order, and the three numbers are ignored.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct phenomxhm_frequencies {
    pub f_min: f64,
    pub f_max: f64,
    pub delta_f: f64,
    pub sequence: *const f64,
    pub count: usize,
}

impl From<&phenomxhm_source> for Source {
    fn from(source: &phenomxhm_source) -> Self {
        let phenomxhm_source {
            m1,
            m2,
            chi1,
            chi2,
            distance,
            inclination,
            phi_ref,
            f_ref,
            long_asc_nodes,
        } = *source;
        Self { m1, m2, chi1, chi2, distance, inclination, phi_ref, f_ref, long_asc_nodes }
    }
}

pub(crate) unsafe fn read_frequencies<'a>(
    frequencies: *const phenomxhm_frequencies,
) -> Result<Frequencies<'a>> {
    let phenomxhm_frequencies { f_min, f_max, delta_f, sequence, count } =
        *unsafe { input("frequencies", frequencies) }?;
    if sequence.is_null() {
        return Ok(Grid { f_min, f_max, delta_f }.into());
    }
    Ok(unsafe { inputs("frequencies", sequence, count) }?.into())
}

/// An output, which must not hold the frequencies.
pub(crate) unsafe fn samples<'a, T>(
    name: &'static str,
    pointer: *mut T,
    length: usize,
    frequencies: Frequencies,
) -> Result<&'a mut [T]> {
    if let Frequencies::Sequence(hertz) = frequencies {
        apart(name, (pointer, length), (hertz.as_ptr(), hertz.len()))?;
    }
    unsafe { outputs(name, pointer, length) }
}

pub(crate) unsafe fn plus_and_cross<'a>(
    plus: *mut phenomxhm_complex,
    cross: *mut phenomxhm_complex,
    length: usize,
    frequencies: Frequencies,
) -> Result<[&'a mut [Complex64]; 2]> {
    apart("cross", (plus, length), (cross, length))?;
    unsafe {
        Ok([
            samples("plus", plus.cast(), length, frequencies)?,
            samples("cross", cross.cast(), length, frequencies)?,
        ])
    }
}

/// The number of samples that LAL returns for this source. Buffers for a grid may have any other
/// length too, as long as they reach the last bin that is filled.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_system_length(
    length: *mut usize,
    system: *const phenomxhm_system,
    frequencies: *const phenomxhm_frequencies,
) -> c_int {
    guard(|| unsafe {
        *output("length", length)? =
            read_frequencies(frequencies)?.length(&read_system(system)?.source)?;
        Ok(())
    })
}

/// The polarizations in 1/Hz, as XLALSimInspiralChooseFDWaveform and its Sequence twin give them,
/// into two buffers of `length` samples.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_system_polarizations(
    plus: *mut phenomxhm_complex,
    cross: *mut phenomxhm_complex,
    length: usize,
    system: *const phenomxhm_system,
    frequencies: *const phenomxhm_frequencies,
    options: *const phenomxhm_options,
) -> c_int {
    guard(|| unsafe {
        let system = read_system(system)?;
        let (frequencies, options) = (read_frequencies(frequencies)?, read_options(options)?);
        let [plus, cross] = plus_and_cross(plus, cross, length, frequencies)?;
        pages::prepare(plus);
        pages::prepare(cross);
        Ok(system.polarizations_into(frequencies, &options, plus, cross)?)
    })
}

/// The polarizations of `count` sources, into buffers of `count` rows of `length` samples, on
/// `threads` threads (0 for one on each CPU) that end with the call.
///
/// `statuses` gets the status of each source; the rows of one that is refused are untouched, and
/// phenomxhm_system_polarizations on it gives the reason. The result is PHENOMXHM_OK if the batch ran.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_system_batch(
    plus: *mut phenomxhm_complex,
    cross: *mut phenomxhm_complex,
    length: usize,
    statuses: *mut c_int,
    systems: *const phenomxhm_system,
    count: usize,
    frequencies: *const phenomxhm_frequencies,
    options: *const phenomxhm_options,
    threads: usize,
) -> c_int {
    guard(|| unsafe {
        let systems = &read_systems(systems, count)?;
        let (frequencies, options) = (read_frequencies(frequencies)?, read_options(options)?);
        let [plus, cross] =
            plus_and_cross(plus, cross, length.saturating_mul(systems.len()), frequencies)?;
        let statuses = outputs("statuses", statuses, systems.len())?;
        let results =
            phenomxhm::batch_while(systems, frequencies, &options, threads, plus, cross, || true)?;
        report_each(results, statuses);
        Ok(())
    })
}

/// The mode (l, m) in 1/Hz, into a buffer of `length` samples. For m > 0 it is the mode at -f.
///
/// A multibanded (3, +-2) mixes with `dominant`, `length` samples of the mode (2, -2) on the same
/// grid. If that is NULL, as it usually is, the mixing is that of the polarizations.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_system_mode(
    out: *mut phenomxhm_complex,
    length: usize,
    l: c_int,
    m: c_int,
    system: *const phenomxhm_system,
    frequencies: *const phenomxhm_frequencies,
    options: *const phenomxhm_options,
    dominant: *const phenomxhm_complex,
) -> c_int {
    guard(|| unsafe {
        let (system, frequencies) = (read_system(system)?, read_frequencies(frequencies)?);
        apart("out", (out, length), (dominant, length))?;
        let dominant = (!dominant.is_null())
            .then(|| inputs("dominant", dominant.cast(), length))
            .transpose()?;
        let out = samples("out", out.cast(), length, frequencies)?;
        pages::prepare(out);
        Ok(system.mode_into((l, m), frequencies, &read_options(options)?, dominant, out)?)
    })
}

unsafe fn polar_buffers<'a>(
    amplitude: *mut f64,
    phase: *mut f64,
    hertz: &[f64],
) -> Result<AmplitudePhase<'a>> {
    apart("phase", (amplitude, hertz.len()), (phase, hertz.len()))?;
    let optional = |name, pointer: *mut f64| {
        (!pointer.is_null())
            .then(|| unsafe { samples(name, pointer, hertz.len(), hertz.into()) })
            .transpose()
    };
    Ok(AmplitudePhase {
        amplitude: optional("amplitude", amplitude)?,
        phase: optional("phase", phase)?,
    })
}

/// The amplitude in 1/Hz and the unwrapped phase of the mode (l, m) at `count` frequencies, with no
/// cut-off. Either output may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_system_amplitude_phase(
    amplitude: *mut f64,
    phase: *mut f64,
    l: c_int,
    m: c_int,
    system: *const phenomxhm_system,
    frequencies: *const f64,
    count: usize,
    options: *const phenomxhm_options,
) -> c_int {
    guard(|| unsafe {
        let (system, hertz) = (read_system(system)?, inputs("frequencies", frequencies, count)?);
        let out = polar_buffers(amplitude, phase, hertz)?;
        Ok(system.amplitude_phase((l, m), hertz, &read_options(options)?, out)?)
    })
}

/// The same for the ringdown of mode (3,2) in the spheroidal basis.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_system_spheroidal(
    amplitude: *mut f64,
    phase: *mut f64,
    system: *const phenomxhm_system,
    frequencies: *const f64,
    count: usize,
    options: *const phenomxhm_options,
) -> c_int {
    guard(|| unsafe {
        let (system, hertz) = (read_system(system)?, inputs("frequencies", frequencies, count)?);
        let out = polar_buffers(amplitude, phase, hertz)?;
        Ok(system.spheroidal(hertz, &read_options(options)?, out)?)
    })
}

/// The time in s from the (2,2) frequency f_start to the peak: XLALSimIMRPhenomXASDuration.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_duration(
    seconds: *mut f64,
    m1: f64,
    m2: f64,
    chi1: f64,
    chi2: f64,
    f_start: f64,
) -> c_int {
    guard(|| {
        *unsafe { output("seconds", seconds) }? = phenomxhm::duration(m1, m2, chi1, chi2, f_start)?;
        Ok(())
    })
}
