//! A source that can grow.

use crate::buffers::phenomxhm_source;
use crate::pointers::input;
use crate::status::{Failure, PHENOMXHM_EINVAL, Result};
use phenomxhm::{Source, System};

/// A source, and whatever later models add to it. Start from zeros and set `size` to
/// sizeof(phenomxhm_system), by which later versions know the fields that a program has.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct phenomxhm_system {
    pub size: usize,
    pub source: phenomxhm_source,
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
    Ok(System::from(Source::from(&given.source)))
}
