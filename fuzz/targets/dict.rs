//! Any entries in a LALDict: the shim refuses the call, or serves it with finite samples.
#![no_main]

use phenomxhm_capi as _;
use std::ffi::{CString, c_char, c_int, c_uint};

#[repr(C)]
struct Entry {
    key: *const c_char,
    kind: c_int,
    size: usize,
    bytes: *const u8,
}

unsafe extern "C" {
    fn translate(entries: *const Entry, count: usize, family: c_uint) -> bool;
}

const KEYS: [&str; 19] = [
    "PrecVersion",
    "Convention",
    "FinalSpinMod",
    "ExpansionOrder",
    "PrecThresholdMband",
    "MBandPrecVersion",
    "SpinTaylorCoarseFactor",
    "ModeArray",
    "ThresholdMband",
    "AmpInterpol",
    "PhenomXHMReleaseVersion",
    "dchi2",
    "lambda1",
    "dQuadMon2",
    "PhenXTidal",
    "dchiMinus2",
    "nongr_dcl",
    "tgr_parameterization",
    "mass1",
];
/// LAL's type codes, each with its size.
const KINDS: [(c_int, usize); 4] = [(0, 12), (2, 4), (10, 4), (11, 8)];

/// The number of a key, its text if that is beyond `KEYS`, the number of a type, and the value.
type Stored = (u8, CString, u8, Vec<u8>);

libfuzzer_sys::fuzz_target!(|input: (u8, Vec<Stored>)| {
    let (family, mut stored) = input;
    let entries: Vec<_> = stored
        .iter_mut()
        .map(|(number, key, kind, bytes)| {
            if let Some(&known) = KEYS.get(usize::from(*number % 21)) {
                *key = CString::new(known).unwrap();
            }
            let (kind, size) = KINDS
                .get(usize::from(*kind % 5))
                .copied()
                .unwrap_or(((*kind / 5).into(), bytes.len()));
            bytes.resize(size, 0);
            bytes.shrink_to_fit();
            Entry { key: key.as_ptr(), kind, size, bytes: bytes.as_ptr() }
        })
        .collect();
    assert!(unsafe { translate(entries.as_ptr(), entries.len(), family.into()) });
});
