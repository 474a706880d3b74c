//! Derivatives of the polarizations.

use crate::buffers::{phenomxhm_frequencies, plus_and_cross, read_frequencies};
use crate::interface::phenomxhm_system;
use crate::options::{phenomxhm_options, read_options};
use crate::pointers::{input, inputs, outputs, reserve};
use crate::series::phenomxhm_complex;
use crate::status::{Result, guard, report_each};
use crate::system::{read_system, read_systems};
use phenomxhm::{Direction, System};
use std::ffi::{CStr, c_char, c_int};

unsafe fn read_names<'a>(wrt: *const *const c_char, rows: usize) -> Result<Vec<&'a str>> {
    let mut names = reserve("rows", rows)?;
    for &name in unsafe { inputs("wrt", wrt, rows) }? {
        // What is not UTF-8 is refused as an unknown name.
        names.push(
            unsafe { CStr::from_ptr(input("wrt", name).map(|_| name)?) }.to_str().unwrap_or(""),
        );
    }
    Ok(names)
}

/// The derivatives of the polarizations, into two buffers of `rows` rows of `length` samples. Each row is
/// with respect to one name of `wrt`, in SI units: a field of phenomxhm_system or of its source, a deviation,
/// or "chirp_mass" with "mass_ratio" (m2/m1) or "eta".
///
/// They are those of the model without multibanding, on the smooth piece that the binary is in. At an edge
/// they are one-sided. Where none exists, the result is PHENOMXHM_EDOM, and the error names the parameter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_system_derivatives(
    plus: *mut phenomxhm_complex,
    cross: *mut phenomxhm_complex,
    length: usize,
    wrt: *const *const c_char,
    rows: usize,
    system: *const phenomxhm_system,
    frequencies: *const phenomxhm_frequencies,
    options: *const phenomxhm_options,
) -> c_int {
    guard(|| unsafe {
        let (system, frequencies) = (read_system(system)?, read_frequencies(frequencies)?);
        let (directions, options) =
            (Direction::all_named(&read_names(wrt, rows)?, &system)?, read_options(options)?);
        let [plus, cross] = plus_and_cross(plus, cross, length.saturating_mul(rows), frequencies)?;
        Ok(system.derivatives_into(&directions, frequencies, &options, plus, cross)?)
    })
}

/// The same for `count` systems, each with its rows after those of the one before. `statuses` and `threads`
/// are as in phenomxhm_system_batch.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_system_derivatives_batch(
    plus: *mut phenomxhm_complex,
    cross: *mut phenomxhm_complex,
    length: usize,
    wrt: *const *const c_char,
    rows: usize,
    statuses: *mut c_int,
    systems: *const phenomxhm_system,
    count: usize,
    frequencies: *const phenomxhm_frequencies,
    options: *const phenomxhm_options,
    threads: usize,
) -> c_int {
    guard(|| unsafe {
        let (systems, names) = (read_systems(systems, count)?, read_names(wrt, rows)?);
        let (frequencies, options) = (read_frequencies(frequencies)?, read_options(options)?);
        let both = plus_and_cross(
            plus,
            cross,
            length.saturating_mul(rows).saturating_mul(count),
            frequencies,
        )?;
        let (statuses, directions) = (outputs("statuses", statuses, count)?, |system: &System| {
            Direction::all_named(&names, system)
        });
        let results = phenomxhm::derivatives_batch(
            &systems,
            directions,
            frequencies,
            &options,
            threads,
            both,
            || true,
        )?;
        report_each(results, statuses);
        Ok(())
    })
}
