//! Reads a phenomxhm_system, which can grow; and gives its orientation.

use crate::buffers::{phenomxhm_frequencies, read_frequencies};
use crate::interface::phenomxhm_system;
use crate::options::{phenomxhm_options, read_options};
use crate::pointers::{apart, input, output, reserve};
use crate::status::{Failure, PHENOMXHM_EINVAL, Result, guard};
use phenomxhm::System;
use std::ffi::c_int;
use std::mem::{MaybeUninit, offset_of};

pub(crate) unsafe fn read_system(system: *const phenomxhm_system) -> Result<System> {
    let size = *unsafe { input("system", system.cast::<usize>()) }?;
    // An older program's struct ends with an earlier field.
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
    Ok(System::from(&given))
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
