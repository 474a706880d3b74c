//! A source that can grow, and the polarizations of such sources.

use crate::buffers::{
    fill_batch, fill_polarizations, phenomxhm_frequencies, phenomxhm_source, read_frequencies,
};
use crate::options::{phenomxhm_options, read_options};
use crate::pointers::{apart, input, output, reserve};
use crate::series::phenomxhm_complex;
use crate::status::{Failure, PHENOMXHM_EINVAL, Result, guard};
use phenomxhm::{Source, System};
use std::ffi::c_int;
use std::mem::{MaybeUninit, offset_of};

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
    /// For the NRTidal approximants: the tidal deformabilities, from 0 to 1e10.
    pub lambda1: f64,
    pub lambda2: f64,
    /// LAL's dQuadMon1 and dQuadMon2: the spin-induced quadrupoles over a black hole's, less 1. They
    /// run from -1 to 1e6, and 0 stands for the value that goes with the deformability.
    pub dquad_mon1: f64,
    pub dquad_mon2: f64,
}

pub(crate) unsafe fn read_system(system: *const phenomxhm_system) -> Result<System> {
    let size = *unsafe { input("system", system.cast::<usize>()) }?;
    if size != size_of::<phenomxhm_system>() && size != offset_of!(phenomxhm_system, lambda1) {
        let requirement = "its size must be sizeof(phenomxhm_system)";
        return Err(Failure::new(PHENOMXHM_EINVAL, "system", requirement));
    }
    // SAFETY: all fields are numbers. Those that an older program lacks stay 0.
    let given = unsafe {
        let mut given = MaybeUninit::<phenomxhm_system>::zeroed();
        given.as_mut_ptr().cast::<u8>().copy_from_nonoverlapping(system.cast(), size);
        given.assume_init()
    };
    let mut system = System::from(Source::from(&given.source));
    (system.chi1x, system.chi1y) = (given.chi1x, given.chi1y);
    (system.chi2x, system.chi2y) = (given.chi2x, given.chi2y);
    Ok(system.with_tides([given.lambda1, given.lambda2, given.dquad_mon1, given.dquad_mon2]))
}

pub(crate) unsafe fn read_systems(
    mut next: *const phenomxhm_system,
    count: usize,
) -> Result<Vec<System>> {
    let mut read = reserve("count", count)?;
    for _ in 0..count {
        read.push(unsafe { read_system(next) }?);
        next = unsafe { next.byte_add(*next.cast::<usize>()) };
    }
    Ok(read)
}

/// phenomxhm_polarizations, with in-plane spins or tides.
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

/// phenomxhm_batch, with in-plane spins or tides.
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
            .orientation(read_frequencies(frequencies)?, &read_options(options)?)?;
        Ok(())
    })
}
