//! Status codes, and each thread's last error.

use phenomxhm::{Error, ErrorKind};
use std::cell::UnsafeCell;
use std::ffi::{c_char, c_int};
use std::fmt::Display;
use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Success. The other statuses are minus LAL's error codes of the same names.
pub const PHENOMXHM_OK: c_int = 0;
/// The result is beyond the size limit, or memory ran out.
pub const PHENOMXHM_ENOMEM: c_int = -12;
/// A pointer is NULL that must not be, or the reverse.
pub const PHENOMXHM_EFAULT: c_int = -14;
/// An option or a buffer is not valid.
pub const PHENOMXHM_EINVAL: c_int = -22;
/// A number is outside the model's domain.
pub const PHENOMXHM_EDOM: c_int = -33;
/// A fault in this library.
pub const PHENOMXHM_EFAILED: c_int = -128;

pub(crate) struct Failure {
    status: c_int,
    error: Error,
}

pub(crate) type Result<T> = std::result::Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let status = match error.kind() {
            ErrorKind::Domain => PHENOMXHM_EDOM,
            ErrorKind::Memory => PHENOMXHM_ENOMEM,
            _ => PHENOMXHM_EINVAL,
        };
        Self { status, error }
    }
}

impl Failure {
    pub(crate) fn new(status: c_int, argument: &'static str, requirement: &'static str) -> Self {
        Self { status, error: Error::new(ErrorKind::Invalid, argument, None, requirement) }
    }

    pub(crate) fn status(&self) -> c_int {
        self.status
    }
}

thread_local! {
    static MESSAGE: UnsafeCell<[u8; 256]> = const { UnsafeCell::new([0; _]) };
    static ARGUMENT: UnsafeCell<[u8; 32]> = const { UnsafeCell::new([0; _]) };
}

fn set<const N: usize>(cell: &UnsafeCell<[u8; N]>, text: impl Display) {
    let mut buffer = [0; N];
    // A text that is too long is cut, and the last byte stays 0.
    let _ = write!(&mut buffer[..N - 1], "{text}");
    // SAFETY: the cell belongs to this thread, and Rust holds no reference into it.
    unsafe { cell.get().write(buffer) };
}

/// Runs the body of an exported function, and turns its failure or panic into a status.
pub(crate) fn guard(body: impl FnOnce() -> Result<()>) -> c_int {
    let panicked =
        |_| Err(Failure::new(PHENOMXHM_EFAILED, "phenomxhm", "internal fault; please report it"));
    let Err(failure) = catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(panicked) else {
        return PHENOMXHM_OK;
    };
    MESSAGE.with(|cell| set(cell, failure.error));
    ARGUMENT.with(|cell| set(cell, failure.error.argument()));
    failure.status
}

/// Why this thread's last failing call failed: the argument, its value and what is allowed.
/// The text is UTF-8, and stays until the thread's next failure.
#[unsafe(no_mangle)]
pub extern "C" fn phenomxhm_error_message() -> *const c_char {
    MESSAGE.with(|cell| cell.get().cast())
}

/// The name of the argument at fault in that call, such as "chi1".
#[unsafe(no_mangle)]
pub extern "C" fn phenomxhm_error_argument() -> *const c_char {
    ARGUMENT.with(|cell| cell.get().cast())
}

/// Gives each row of a batch its status.
pub(crate) fn report_each(results: Vec<phenomxhm::Result<()>>, statuses: &mut [c_int]) {
    for (status, result) in statuses.iter_mut().zip(results) {
        *status = result.map_or_else(|error| Failure::from(error).status(), |()| PHENOMXHM_OK);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status() {
        assert_eq!(guard(|| panic!("on purpose")), PHENOMXHM_EFAILED);
        let message = unsafe { std::ffi::CStr::from_ptr(phenomxhm_error_message()) };
        assert_eq!(message, c"phenomxhm: internal fault; please report it");
    }
}
