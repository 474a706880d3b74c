//! Earlier spellings of what a phenomxhm_system now says. They only forward.

use crate::buffers::*;
use crate::interface::phenomxhm_system;
use crate::options::phenomxhm_options;
use crate::pointers::{input, inputs, output, reserve};
use crate::series::phenomxhm_complex;
use crate::status::{PHENOMXHM_OK, guard};
use phenomxhm::{Approximant, Source, System};
use std::ffi::c_int;

fn system_of(&source: &phenomxhm_source) -> phenomxhm_system {
    // SAFETY: all fields are numbers.
    phenomxhm_system {
        size: size_of::<phenomxhm_system>(),
        source,
        ..unsafe { std::mem::zeroed() }
    }
}

unsafe fn with_system(
    source: *const phenomxhm_source,
    call: impl FnOnce(phenomxhm_system) -> c_int,
) -> c_int {
    match unsafe { input("source", source) } {
        Ok(source) => call(system_of(source)),
        Err(failure) => guard(|| Err(failure)),
    }
}

/// phenomxhm_system_length, for black holes with aligned spins.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_length(
    length: *mut usize,
    source: *const phenomxhm_source,
    frequencies: *const phenomxhm_frequencies,
) -> c_int {
    unsafe { with_system(source, |system| phenomxhm_system_length(length, &system, frequencies)) }
}

/// phenomxhm_system_polarizations, for black holes with aligned spins.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_polarizations(
    plus: *mut phenomxhm_complex,
    cross: *mut phenomxhm_complex,
    length: usize,
    source: *const phenomxhm_source,
    frequencies: *const phenomxhm_frequencies,
    options: *const phenomxhm_options,
) -> c_int {
    unsafe {
        with_system(source, |system| {
            phenomxhm_system_polarizations(plus, cross, length, &system, frequencies, options)
        })
    }
}

/// phenomxhm_system_batch, for black holes with aligned spins.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_batch(
    plus: *mut phenomxhm_complex,
    cross: *mut phenomxhm_complex,
    length: usize,
    statuses: *mut c_int,
    sources: *const phenomxhm_source,
    count: usize,
    frequencies: *const phenomxhm_frequencies,
    options: *const phenomxhm_options,
    threads: usize,
) -> c_int {
    let mut systems = Vec::new();
    let status = guard(|| {
        let given = unsafe { inputs("sources", sources, count) }?;
        systems = reserve("count", count)?;
        systems.extend(given.iter().map(system_of));
        Ok(())
    });
    if status != PHENOMXHM_OK {
        status
    } else {
        unsafe {
            phenomxhm_system_batch(
                plus,
                cross,
                length,
                statuses,
                systems.as_ptr(),
                count,
                frequencies,
                options,
                threads,
            )
        }
    }
}

/// phenomxhm_system_mode, for black holes with aligned spins.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_mode(
    out: *mut phenomxhm_complex,
    length: usize,
    l: c_int,
    m: c_int,
    source: *const phenomxhm_source,
    frequencies: *const phenomxhm_frequencies,
    options: *const phenomxhm_options,
    dominant: *const phenomxhm_complex,
) -> c_int {
    unsafe {
        with_system(source, |system| {
            phenomxhm_system_mode(out, length, l, m, &system, frequencies, options, dominant)
        })
    }
}

/// phenomxhm_system_amplitude_phase, for black holes with aligned spins.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_amplitude_phase(
    amplitude: *mut f64,
    phase: *mut f64,
    l: c_int,
    m: c_int,
    source: *const phenomxhm_source,
    frequencies: *const f64,
    count: usize,
    options: *const phenomxhm_options,
) -> c_int {
    unsafe {
        with_system(source, |system| {
            phenomxhm_system_amplitude_phase(
                amplitude,
                phase,
                l,
                m,
                &system,
                frequencies,
                count,
                options,
            )
        })
    }
}

/// phenomxhm_system_spheroidal, for black holes with aligned spins.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_spheroidal(
    amplitude: *mut f64,
    phase: *mut f64,
    source: *const phenomxhm_source,
    frequencies: *const f64,
    count: usize,
    options: *const phenomxhm_options,
) -> c_int {
    unsafe {
        with_system(source, |system| {
            phenomxhm_system_spheroidal(amplitude, phase, &system, frequencies, count, options)
        })
    }
}

/// The stars of a tidal approximant, for the calls with LAL's arguments, such as
/// phenomxhm_choose_fd_waveform. The other calls take them in a phenomxhm_system, which describes them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_options_set_tides(
    options: *mut phenomxhm_options,
    lambda1: f64,
    lambda2: f64,
    dquad_mon1: f64,
    dquad_mon2: f64,
) -> c_int {
    guard(|| {
        let tides = [lambda1, lambda2, dquad_mon1, dquad_mon2];
        let any = System::from(Source::in_solar_masses(1.0, 1.0, 1.0));
        any.with_tides(tides).check_tides(Approximant::XasTidalV3)?;
        unsafe { output("options", options) }?.tides = tides;
        Ok(())
    })
}
