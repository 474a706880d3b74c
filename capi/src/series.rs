//! Series with LAL's memory layout, and their memory.

use crate::pages;
use crate::pointers::{allocate, output};
use crate::status::{Failure, PHENOMXHM_EDOM, PHENOMXHM_EFAULT, Result};
use phenomxhm::Complex64;
use std::ffi::c_char;
use std::mem::ManuallyDrop;

/// Laid out as C's `double complex` and C++'s `std::complex<double>`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct phenomxhm_complex {
    pub re: f64,
    pub im: f64,
}

/// LIGOTimeGPS. Both fields carry the sign.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
#[allow(non_snake_case)]
pub struct phenomxhm_gps_time {
    pub gpsSeconds: i32,
    pub gpsNanoSeconds: i32,
}

/// LALUnit: powers of m, kg, s, A, K, strain and count.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
#[allow(non_snake_case)]
pub struct phenomxhm_unit {
    pub powerOfTen: i16,
    pub unitNumerator: [i16; 7],
    pub unitDenominatorMinusOne: [u16; 7],
}

/// COMPLEX16Sequence.
#[repr(C)]
pub struct phenomxhm_complex_sequence {
    pub length: u32,
    pub data: *mut phenomxhm_complex,
}

/// REAL8Sequence.
#[repr(C)]
pub struct phenomxhm_real_sequence {
    pub length: u32,
    pub data: *mut f64,
}

/// COMPLEX16FrequencySeries. Free it with phenomxhm_frequency_series_free, not with LAL.
#[repr(C)]
#[allow(non_snake_case)]
pub struct phenomxhm_frequency_series {
    pub name: [c_char; 64],
    pub epoch: phenomxhm_gps_time,
    pub f0: f64,
    pub deltaF: f64,
    pub sampleUnits: phenomxhm_unit,
    pub data: *mut phenomxhm_complex_sequence,
}

/// REAL8TimeSeries. Free it with phenomxhm_time_series_free, not with LAL.
#[repr(C)]
#[allow(non_snake_case)]
pub struct phenomxhm_time_series {
    pub name: [c_char; 64],
    pub epoch: phenomxhm_gps_time,
    pub deltaT: f64,
    pub f0: f64,
    pub sampleUnits: phenomxhm_unit,
    pub data: *mut phenomxhm_real_sequence,
}

/// Frees a series and its samples; NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_frequency_series_free(series: *mut phenomxhm_frequency_series) {
    unsafe { libc::free(series.cast()) }
}

/// Frees a series and its samples; NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_time_series_free(series: *mut phenomxhm_time_series) {
    unsafe { libc::free(series.cast()) }
}

/// What a series says of its samples.
#[derive(Clone, Copy)]
pub(crate) struct Header {
    pub name: &'static str,
    pub epoch: f64,
    pub f0: f64,
    pub spacing: f64,
}

impl Header {
    fn name(&self) -> [c_char; 64] {
        std::array::from_fn(|i| self.name.as_bytes().get(i).map_or(0, |&byte| byte as c_char))
    }

    fn epoch(&self) -> phenomxhm_gps_time {
        let nanoseconds = (self.epoch.fract() * 1e9).round_ties_even();
        let carry = (nanoseconds / 1e9).trunc();
        phenomxhm_gps_time {
            gpsSeconds: (self.epoch.trunc() + carry) as i32,
            gpsNanoSeconds: (nanoseconds - carry * 1e9) as i32,
        }
    }
}

fn strain_times_seconds(power: i16) -> phenomxhm_unit {
    phenomxhm_unit {
        powerOfTen: 0,
        unitNumerator: [0, 0, power, 0, 0, 1, 0],
        unitDenominatorMinusOne: [0; 7],
    }
}

/// A kind of series.
pub(crate) trait Series: Sized {
    type Sample: Copy + 'static;
    type Sequence;
    fn sequence(length: u32, data: *mut Self::Sample) -> Self::Sequence;
    fn new(header: Header, data: *mut Self::Sequence) -> Self;
}

impl Series for phenomxhm_frequency_series {
    type Sample = Complex64;
    type Sequence = phenomxhm_complex_sequence;
    fn sequence(length: u32, data: *mut Complex64) -> Self::Sequence {
        phenomxhm_complex_sequence { length, data: data.cast() }
    }
    fn new(header: Header, data: *mut Self::Sequence) -> Self {
        let (name, epoch) = (header.name(), header.epoch());
        Self {
            name,
            epoch,
            f0: header.f0,
            deltaF: header.spacing,
            sampleUnits: strain_times_seconds(1),
            data,
        }
    }
}

impl Series for phenomxhm_time_series {
    type Sample = f64;
    type Sequence = phenomxhm_real_sequence;
    fn sequence(length: u32, data: *mut f64) -> Self::Sequence {
        phenomxhm_real_sequence { length, data }
    }
    fn new(header: Header, data: *mut Self::Sequence) -> Self {
        let (name, epoch) = (header.name(), header.epoch());
        Self {
            name,
            epoch,
            f0: header.f0,
            deltaT: header.spacing,
            sampleUnits: strain_times_seconds(0),
            data,
        }
    }
}

/// A series, its sequence and its samples in one allocation, freed unless it is handed out.
pub(crate) struct Owned<S: Series> {
    memory: *mut S,
    samples: *mut [S::Sample],
}

impl<S: Series> Owned<S> {
    /// The samples are not initialised. `length` is within the core's size limit.
    pub fn new(header: Header, length: usize) -> Result<Self> {
        if header.epoch.abs() > f64::from(i32::MAX) {
            return Err(Failure::new(
                PHENOMXHM_EDOM,
                "epoch",
                "a series must span less than 2^31 s, or 68 years",
            ));
        }
        let bytes = size_of::<S>() + size_of::<S::Sequence>() + length * size_of::<S::Sample>();
        let memory = allocate::<u8>(bytes)?.cast::<S>();
        // SAFETY: the three parts lie one after the other in `bytes`, and all have sizes that are
        // multiples of their common alignment.
        unsafe {
            let sequence = memory.add(1).cast::<S::Sequence>();
            let data = sequence.add(1).cast::<S::Sample>();
            sequence.write(S::sequence(length as u32, data));
            memory.write(S::new(header, sequence));
            let samples = std::ptr::slice_from_raw_parts_mut(data, length);
            pages::prepare(&mut *samples);
            Ok(Self { memory, samples })
        }
    }

    pub fn copy_of(header: Header, samples: &[S::Sample]) -> Result<Self> {
        let mut series = Self::new(header, samples.len())?;
        series.samples().copy_from_slice(samples);
        Ok(series)
    }

    pub fn samples(&mut self) -> &mut [S::Sample] {
        // SAFETY: they belong to this allocation.
        unsafe { &mut *self.samples }
    }

    pub fn into_raw(self) -> *mut S {
        ManuallyDrop::new(self).memory
    }
}

impl<S: Series> Drop for Owned<S> {
    fn drop(&mut self) {
        // SAFETY: it came from malloc, and was not handed out.
        unsafe { libc::free(self.memory.cast()) }
    }
}

/// Where a new series goes. As in LAL, it must hold NULL, so that none is lost.
pub(crate) unsafe fn empty_slot<'a, S>(
    name: &'static str,
    slot: *mut *mut S,
) -> Result<&'a mut *mut S> {
    let slot = unsafe { output(name, slot) }?;
    if slot.is_null() {
        Ok(slot)
    } else {
        Err(Failure::new(PHENOMXHM_EFAULT, name, "must point to NULL"))
    }
}
