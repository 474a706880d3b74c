//! The C interface. It only translates: raw pointers stop here, and so does any panic.
//!
//! # Safety
//! For every function, each pointer must be NULL or valid for what the header says of it.

#![allow(non_camel_case_types, clippy::missing_safety_doc, clippy::too_many_arguments)]

mod pages;
mod pointers;
mod status;

mod options;
mod series;

mod buffers;
mod derivatives;
mod interface;
mod lal_style;
mod modes;
mod network;
mod network_list;
mod released;
mod system;
mod time_domain;

pub use {
    buffers::*, derivatives::*, interface::*, lal_style::*, modes::*, network::*, network_list::*,
    options::*, released::*, series::*, status::*, system::*, time_domain::*,
};

use std::ffi::{CStr, c_char};

/// The version of the library, as "major.minor.patch".
#[unsafe(no_mangle)]
pub extern "C" fn phenomxhm_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The vector level in use: "scalar", "neon", "avx2" or "avx512". It is "none" if the variable
/// PHENOMXHM_SIMD has another value, which makes every waveform fail.
#[unsafe(no_mangle)]
pub extern "C" fn phenomxhm_simd_level() -> *const c_char {
    const NAMES: [&CStr; 4] = [c"scalar", c"neon", c"avx2", c"avx512"];
    let active = phenomxhm::SimdLevel::active().map(|level| level.name().as_bytes());
    NAMES.into_iter().find(|name| Ok(name.to_bytes()) == active).unwrap_or(c"none").as_ptr()
}

/// Has glibc keep `bytes` of freed memory, so that outputs of that size which are allocated and freed
/// in a loop cost no page faults. The process may then keep twice as much, and at most 64 MiB.
/// PHENOMXHM_KEEP_PAGES=0 and glibc's MALLOC_ variables turn it off.
#[unsafe(no_mangle)]
pub extern "C" fn phenomxhm_keep_pages(bytes: usize) {
    phenomxhm::keep_pages(bytes);
}
