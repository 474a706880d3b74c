//! The user's LALSimulation, loaded at run time.

use super::sample::Case;
use crate::Result;
use libloading::os::unix::Library;
use phenomxhm::{Complex64, Interpolation, Polarizations};
use std::ffi::{c_char, c_int, c_void};
use std::mem::ManuallyDrop;
use std::path::Path;
use std::ptr::null_mut;
use std::time::{Duration, Instant};

type Handle = *mut c_void;

/// COMPLEX16FrequencySeries, of which only the samples are read.
#[repr(C)]
struct Series {
    metadata: [u8; 120],
    data: *const Sequence,
}

#[repr(C)]
struct Sequence {
    length: u32,
    data: *const Complex64,
}

#[rustfmt::skip]
type Choose = unsafe extern "C" fn(
    &mut *mut Series, &mut *mut Series, f64, f64, f64, f64, f64, f64, f64, f64, f64, f64, f64, f64, f64, f64,
    f64, f64, f64, f64, Handle, c_int,
) -> c_int;

pub struct Lal {
    choose: Choose,
    approximant: unsafe extern "C" fn(*const c_char) -> c_int,
    destroy_series: unsafe extern "C" fn(*mut Series),
    create_dict: unsafe extern "C" fn() -> Handle,
    destroy_dict: unsafe extern "C" fn(Handle),
    insert_int: unsafe extern "C" fn(Handle, *const c_char, i32) -> c_int,
    insert_real: unsafe extern "C" fn(Handle, *const c_char, f64) -> c_int,
    create_modes: unsafe extern "C" fn() -> Handle,
    activate_mode: unsafe extern "C" fn(Handle, c_int, c_int) -> Handle,
    insert_modes: unsafe extern "C" fn(Handle, Handle) -> c_int,
    destroy_modes: unsafe extern "C" fn(Handle),
    /// Never unloaded: conda's has OpenMP threads, which would outlive its code.
    _library: ManuallyDrop<Library>,
}

/// # Safety
/// `T` is the type of the function `name`.
unsafe fn symbol<T: Copy>(library: &Library, name: &str) -> Result<T> {
    let found = unsafe { library.get::<T>(name) };
    found.map(|symbol| *symbol).map_err(|_| format!("it has no {name}: is it liblalsimulation?"))
}

impl Lal {
    pub fn load(path: &Path) -> Result<Self> {
        // SAFETY: the user names this library as LALSimulation, whose signatures these are.
        unsafe {
            let loaded = super::locate::open(path)?;
            let library = &loaded;
            Ok(Self {
                choose: symbol(library, "XLALSimInspiralChooseFDWaveform")?,
                approximant: symbol(library, "XLALSimInspiralGetApproximantFromString")?,
                destroy_series: symbol(library, "XLALDestroyCOMPLEX16FrequencySeries")?,
                create_dict: symbol(library, "XLALCreateDict")?,
                destroy_dict: symbol(library, "XLALDestroyDict")?,
                insert_int: symbol(library, "XLALDictInsertINT4Value")?,
                insert_real: symbol(library, "XLALDictInsertREAL8Value")?,
                create_modes: symbol(library, "XLALSimInspiralCreateModeArray")?,
                activate_mode: symbol(library, "XLALSimInspiralModeArrayActivateMode")?,
                insert_modes: symbol(library, "XLALSimInspiralWaveformParamsInsertModeArray")?,
                destroy_modes: symbol(library, "XLALDestroyValue")?,
                _library: ManuallyDrop::new(loaded),
            })
        }
    }

    /// ChooseFDWaveform's polarizations, and the time that it took.
    pub fn polarizations(&self, case: &Case) -> Result<(Polarizations<Complex64>, Duration)> {
        let Case { source: s, grid, options } = case;
        let (mut plus, mut cross) = (null_mut(), null_mut());
        // SAFETY: each object is used between LAL's making and destroying it.
        unsafe {
            let (dict, modes) = ((self.create_dict)(), (self.create_modes)());
            for (l, m) in options.modes.iter() {
                (self.activate_mode)(modes, l, m);
            }
            (self.insert_modes)(dict, modes);
            (self.destroy_modes)(modes);
            (self.insert_real)(dict, c"ThresholdMband".as_ptr(), options.threshold.value());
            (self.insert_int)(dict, c"PhenomXHMReleaseVersion".as_ptr(), options.release.number());
            let degree = if options.interpolation == Interpolation::Cubic { 3 } else { 1 };
            (self.insert_int)(dict, c"AmpInterpol".as_ptr(), degree);
            let approximant = (self.approximant)(c"IMRPhenomXHM".as_ptr());

            let start = Instant::now();
            #[rustfmt::skip]
            let status = (self.choose)(
                &mut plus, &mut cross, s.m1, s.m2, 0.0, 0.0, s.chi1, 0.0, 0.0, s.chi2, s.distance,
                s.inclination, s.phi_ref, s.long_asc_nodes, 0.0, 0.0, grid.delta_f, grid.f_min,
                grid.f_max, s.f_ref, dict, approximant,
            );
            let time = start.elapsed();
            (self.destroy_dict)(dict);
            if status != 0 || plus.is_null() || cross.is_null() {
                return Err(format!("LAL failed on {case:?}"));
            }
            let [plus, cross] = [plus, cross].map(|series: *mut Series| {
                let Sequence { length, data } = *(*series).data;
                let samples = std::slice::from_raw_parts(data, length as usize).to_vec();
                (self.destroy_series)(series);
                samples
            });
            Ok((Polarizations { plus, cross }, time))
        }
    }
}
