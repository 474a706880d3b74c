//! Many modes from one set-up, in frequency and in time.

use crate::buffers::{phenomxhm_frequencies, read_frequencies, samples};
use crate::interface::phenomxhm_system;
use crate::options::{phenomxhm_options, read_options};
use crate::pages;
use crate::pointers::{apart, inputs, output, outputs, reserve};
use crate::series::phenomxhm_complex;
use crate::status::{Failure, PHENOMXHM_EINVAL, Result, guard};
use crate::system::read_system;
use crate::time_domain::{conditioning, phenomxhm_layout};
use phenomxhm::time_domain::ModeSeries;
use phenomxhm::{ModeOutput, Side};
use std::ffi::c_int;

/// For n frequencies f: n samples of a mode at f.
pub const PHENOMXHM_POSITIVE: c_int = 0;
/// n samples of the mode at -f.
pub const PHENOMXHM_NEGATIVE: c_int = 1;
/// The same from the last to the first, so that the frequencies ascend.
pub const PHENOMXHM_NEGATIVE_REVERSED: c_int = 2;
/// That, and then the positive side, as in XLALSimInspiralChooseFDModes: 2n samples, or 2n - 1 on a
/// grid, whose sides share 0 Hz.
pub const PHENOMXHM_BOTH: c_int = 3;

/// Where the mode (l, m) is to be written.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct phenomxhm_mode_output {
    pub l: c_int,
    pub m: c_int,
    /// From PHENOMXHM_POSITIVE to PHENOMXHM_BOTH; ignored in the time domain.
    pub side: c_int,
    pub samples: *mut phenomxhm_complex,
}

impl phenomxhm_mode_output {
    fn side(&self) -> Result<Side> {
        match self.side {
            PHENOMXHM_POSITIVE => Ok(Side::Positive),
            PHENOMXHM_NEGATIVE => Ok(Side::Negative),
            PHENOMXHM_NEGATIVE_REVERSED => Ok(Side::NegativeReversed),
            PHENOMXHM_BOTH => Ok(Side::Both),
            _ => Err(Failure::new(
                PHENOMXHM_EINVAL,
                "side",
                "must be from PHENOMXHM_POSITIVE to PHENOMXHM_BOTH",
            )),
        }
    }
}

/// Converts each output, once it is known that no two overlap.
fn convert<T>(
    given: &[phenomxhm_mode_output],
    length: impl Fn(&phenomxhm_mode_output) -> Result<usize>,
    make: impl Fn(&phenomxhm_mode_output, usize) -> Result<T>,
) -> Result<Vec<T>> {
    let mut converted = reserve("count", given.len())?;
    for (i, output) in given.iter().enumerate() {
        for other in &given[..i] {
            apart("modes", (output.samples, length(output)?), (other.samples, length(other)?))?;
        }
        converted.push(make(output, length(output)?)?);
    }
    Ok(converted)
}

/// `count` modes in 1/Hz from one set-up, each at `length` frequencies. With aligned spins a mode
/// with m < 0 lives on the positive side, and one with m > 0 on the negative. With precession they
/// are the modes of the J frame, with l from 2 to 4 and any m, and each has both sides.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_modes(
    modes: *const phenomxhm_mode_output,
    count: usize,
    length: usize,
    system: *const phenomxhm_system,
    frequencies: *const phenomxhm_frequencies,
    options: *const phenomxhm_options,
) -> c_int {
    guard(|| unsafe {
        let (system, at) = (read_system(system)?, read_frequencies(frequencies)?);
        let make = |output: &phenomxhm_mode_output, length| {
            let samples = samples("modes", output.samples.cast(), length, at)?;
            pages::prepare(samples);
            Ok(ModeOutput { mode: (output.l, output.m), side: output.side()?, samples })
        };
        let mut modes = convert(
            inputs("modes", modes, count)?,
            |output| Ok(output.side()?.length(length, at)),
            make,
        )?;
        Ok(system.modes_into(at, &read_options(options)?, &mut modes)?)
    })
}

/// `count` modes in time, each of the `length` that phenomxhm_strain_length gives, and conditioned as
/// phenomxhm_strain is. They share one epoch, which puts the peak of their summed squares at t = 0;
/// with precession or tides it is that of the strain.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_time_modes(
    modes: *const phenomxhm_mode_output,
    count: usize,
    length: usize,
    layout: *mut phenomxhm_layout,
    system: *const phenomxhm_system,
    delta_t: f64,
    f_min: f64,
    tapered: c_int,
    options: *const phenomxhm_options,
) -> c_int {
    guard(|| unsafe {
        let (system, layout) = (read_system(system)?, output("layout", layout)?);
        let make = |output: &phenomxhm_mode_output, length| {
            Ok(ModeSeries {
                mode: (output.l, output.m),
                samples: outputs("modes", output.samples.cast(), length)?,
            })
        };
        let mut modes = convert(inputs("modes", modes, count)?, |_| Ok(length), make)?;
        *layout = system
            .time_modes_into(
                delta_t,
                f_min,
                conditioning(tapered),
                &read_options(options)?,
                &mut modes,
            )?
            .into();
        Ok(())
    })
}
