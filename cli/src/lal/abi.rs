//! The structs and functions of LAL that the oracle uses, as `lal-shim/lal_abi.h` declares them.
//! They are written by hand, because generating them would make every user's build need libclang.

use crate::report::Result;
use libloading::os::unix::Library;
use phenomxhm::Complex64;
use std::ffi::{c_char, c_int, c_void};

pub type Handle = *mut c_void;
pub type Out<T> = *mut *mut T;

#[repr(C)]
pub struct Sequence<T> {
    pub length: u32,
    pub data: *const T,
}

/// A time or frequency series.
#[repr(C)]
pub struct Series<T> {
    name: [c_char; 64],
    /// Seconds and nanoseconds.
    pub epoch: [i32; 2],
    /// deltaT and f0 in a time series; f0 and deltaF in a frequency series.
    axis: [f64; 2],
    units: [i16; 15],
    pub data: *const Sequence<T>,
}

pub type Spectrum = Series<Complex64>;
pub type Strain = Series<f64>;
pub type Reals = Sequence<f64>;

impl Spectrum {
    pub fn delta_f(&self) -> f64 {
        self.axis[1]
    }
}

impl Strain {
    pub fn delta_t(&self) -> f64 {
        self.axis[0]
    }
}

/// SphHarmFrequencySeries.
#[repr(C)]
pub struct ModeList {
    pub mode: *mut Spectrum,
    pub l: u32,
    pub m: i32,
    frequencies: *const Reals,
    pub next: *const ModeList,
}

/// A loaded LALSimulation. Each function is looked up when it is used, since old releases lack some.
pub struct Abi(pub &'static Library);

macro_rules! functions {
    ($($($name:ident)|+: $type:ty;)*) => {
        #[allow(non_snake_case)]
        impl Abi {$($(
            pub fn $name(&self) -> Result<$type> {
                // SAFETY: this is the type that LAL gives the function.
                let found = unsafe { self.0.get::<$type>(stringify!($name)) };
                let missing = concat!("it has no ", stringify!($name), ": is it liblalsimulation?");
                found.map(|symbol| *symbol).map_err(|_| missing.into())
            }
        )+)*}
    };
}

type F = f64;

functions! {
    XLALClearErrno: unsafe extern "C" fn() -> c_int;
    XLALCreateDict | XLALSimInspiralCreateModeArray: unsafe extern "C" fn() -> Handle;
    XLALDestroyDict | XLALDestroyValue: unsafe extern "C" fn(Handle);
    XLALDestroyCOMPLEX16FrequencySeries: unsafe extern "C" fn(*mut Spectrum);
    XLALDestroyREAL8TimeSeries: unsafe extern "C" fn(*mut Strain);
    XLALDestroyREAL8Sequence: unsafe extern "C" fn(*mut Reals);
    XLALDestroySphHarmFrequencySeries: unsafe extern "C" fn(*mut ModeList);
    XLALDictInsertINT4Value: unsafe extern "C" fn(Handle, *const c_char, i32) -> c_int;
    XLALDictInsertREAL8Value: unsafe extern "C" fn(Handle, *const c_char, F) -> c_int;
    XLALSimInspiralModeArrayActivateMode: unsafe extern "C" fn(Handle, c_int, c_int) -> Handle;
    XLALSimInspiralWaveformParamsInsertModeArray: unsafe extern "C" fn(Handle, Handle) -> c_int;
    XLALSimInspiralGetApproximantFromString: unsafe extern "C" fn(*const c_char) -> c_int;

    XLALSimInspiralChooseFDWaveform | XLALSimInspiralFD: unsafe extern "C" fn(
        Out<Spectrum>, Out<Spectrum>, F, F, F, F, F, F, F, F, F, F, F, F, F, F, F, F, F, F, Handle, c_int,
    ) -> c_int;
    XLALSimInspiralChooseTDWaveform | XLALSimInspiralTD: unsafe extern "C" fn(
        Out<Strain>, Out<Strain>, F, F, F, F, F, F, F, F, F, F, F, F, F, F, F, F, F, Handle, c_int,
    ) -> c_int;
    XLALSimInspiralChooseFDWaveformSequence: unsafe extern "C" fn(
        Out<Spectrum>, Out<Spectrum>, F, F, F, F, F, F, F, F, F, F, F, F, Handle, c_int, &Reals,
    ) -> c_int;
    XLALSimInspiralChooseFDModes: unsafe extern "C" fn(
        F, F, F, F, F, F, F, F, F, F, F, F, F, F, F, Handle, c_int,
    ) -> *mut ModeList;

    XLALSimIMRPhenomXHMGenerateFDOneMode | XLALSimIMRPhenomXHMMultiBandOneMode: unsafe extern "C" fn(
        Out<Spectrum>, F, F, F, F, i32, i32, F, F, F, F, F, F, Handle,
    ) -> c_int;
    XLALSimIMRPhenomXHMMultiBandOneModeMixing: unsafe extern "C" fn(
        Out<Spectrum>, *mut Spectrum, F, F, F, F, i32, i32, F, F, F, F, F, F, Handle,
    ) -> c_int;
    XLALSimIMRPhenomXHMFrequencySequenceOneMode: unsafe extern "C" fn(
        Out<Spectrum>, &Reals, F, F, F, F, i32, i32, F, F, F, Handle,
    ) -> c_int;
    XLALSimIMRPhenomXHMAmplitude | XLALSimIMRPhenomXHMPhase: unsafe extern "C" fn(
        Out<Reals>, &Reals, i32, i32, F, F, F, F, F, F, F, F, F, F, F, Handle,
    ) -> c_int;
    XLALSimIMRPhenomXHM_SpheroidalAmplitude | XLALSimIMRPhenomXHM_SpheroidalPhase: unsafe extern "C" fn(
        Out<Reals>, &Reals, i32, i32, F, F, F, F, F, F, F, Handle,
    ) -> c_int;
    XLALSimIMRPhenomXASDuration: unsafe extern "C" fn(F, F, F, F, F) -> F;
}
