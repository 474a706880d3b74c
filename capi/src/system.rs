//! A source that can grow, and the polarizations of such sources.

use crate::buffers::{
    fill_batch, fill_polarizations, phenomxhm_frequencies, phenomxhm_source, read_frequencies,
};
use crate::options::{or_default, phenomxhm_options};
use crate::pointers::{apart, input, output, reserve};
use crate::series::phenomxhm_complex;
use crate::status::{Failure, PHENOMXHM_EINVAL, Result, guard};
use phenomxhm::{Source, System};
use std::ffi::c_int;

/// A source, and whatever later models add to it. Start from zeros and set `size` to
/// sizeof(phenomxhm_system), by which later versions know the fields that a program has.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct phenomxhm_system {
    pub size: usize,
    pub source: phenomxhm_source,
    /// The spins in the orbital plane at f_ref, for IMRPhenomXPHM and IMRPhenomXP: LAL's S1x, S1y, S2x, S2y.
    pub chi1x: f64,
    pub chi1y: f64,
    pub chi2x: f64,
    pub chi2y: f64,
}

pub(crate) unsafe fn read_system(system: *const phenomxhm_system) -> Result<System> {
    if *unsafe { input("system", system.cast::<usize>()) }? != size_of::<phenomxhm_system>() {
        return Err(Failure::new(
            PHENOMXHM_EINVAL,
            "system",
            "its size must be sizeof(phenomxhm_system)",
        ));
    }
    let given = unsafe { input("system", system) }?;
    let mut system = System::from(Source::from(&given.source));
    (system.chi1x, system.chi1y) = (given.chi1x, given.chi1y);
    (system.chi2x, system.chi2y) = (given.chi2x, given.chi2y);
    Ok(system)
}

pub(crate) unsafe fn read_systems(
    mut next: *const phenomxhm_system,
    count: usize,
) -> Result<Vec<System>> {
    let mut read = reserve("count", count)?;
    for _ in 0..count {
        read.push(unsafe { read_system(next) }?);
        next = unsafe { next.byte_add((*next).size) };
    }
    Ok(read)
}

/// phenomxhm_polarizations, with in-plane spins.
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
        fill_polarizations([plus, cross], length, &read_system(system)?, frequencies, options)
    })
}

/// phenomxhm_batch, with in-plane spins.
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
        let read = read_systems(systems, count)?;
        fill_batch([plus, cross], length, statuses, &read, frequencies, options, threads)
    })
}

/// For a precessing approximant: the angle theta_jn between the total angular momentum and the line
/// of sight, and the turn zeta of the polarizations. With the modes of phenomxhm_modes,
/// h+ - i hx = exp(2 i zeta) sum h_lm Y_lm(theta_jn, 0).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_orientation(
    theta_jn: *mut f64,
    zeta: *mut f64,
    system: *const phenomxhm_system,
    frequencies: *const phenomxhm_frequencies,
    options: *const phenomxhm_options,
) -> c_int {
    guard(|| unsafe {
        apart("zeta", (theta_jn, 1), (zeta, 1))?;
        let (theta_jn, zeta) = (output("theta_jn", theta_jn)?, output("zeta", zeta)?);
        [*theta_jn, *zeta] = read_system(system)?
            .orientation(read_frequencies(frequencies)?, &or_default(options))?;
        Ok(())
    })
}
