//! Inner products with the data of a network of detectors.

use crate::interface::phenomxhm_system;
use crate::options::{phenomxhm_options, read_options};
use crate::pointers::{allocate, input, inputs, output, outputs, reserve};
use crate::series::phenomxhm_complex;
use crate::status::{Failure, PHENOMXHM_OK, Result, guard};
use crate::system::{read_system, read_systems};
use phenomxhm::Grid;
use phenomxhm::network::{
    Calibration, Detector, Network, Products, Response, Signal, Spline, Times, Window,
};
use std::ffi::c_int;

/// One detector's data. Sample k is at the frequency k * delta_f.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct phenomxhm_detector {
    /// The Fourier transform of the strain, in 1/Hz.
    pub data: *const phenomxhm_complex,
    /// The one-sided noise spectrum in 1/Hz. INFINITY leaves a bin out, as in a notch.
    pub psd: *const f64,
    /// The number of samples in each of those two.
    pub length: usize,
    /// The band that counts, both ends included; an f_max of 0 stands for the end of the data.
    pub f_min: f64,
    pub f_max: f64,
    /// The nodes of its calibration spline, equally spaced in ln f: 0 for none, or from 4 to 1000.
    pub spline_nodes: usize,
    pub spline_f_min: f64,
    pub spline_f_max: f64,
}

/// How one detector sees one signal: h = (f_plus h+ + f_cross hx) C(f) exp(-2 pi i f time).
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct phenomxhm_response {
    pub f_plus: f64,
    pub f_cross: f64,
    /// When the waveform's t = 0 arrives, in s after the start of the data.
    pub time: f64,
    /// NULL for C = 1. Otherwise dA at each node of the detector's spline, and then dphi at each:
    /// C = (1 + dA) (2 + i dphi) / (2 - i dphi).
    pub calibration: *const f64,
}

/// The inner products in one detector.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct phenomxhm_overlap {
    /// <d|h> = 4 delta_f sum conj(d) h / psd
    pub data_signal: phenomxhm_complex,
    /// <h|h>
    pub signal_signal: f64,
}

/// Detectors and their data, prepared once. Threads may share it.
pub struct phenomxhm_network(pub(crate) Network);

/// Equally spaced delays, prepared once. Threads may share it.
pub struct phenomxhm_window(Window);

/// Asks for <d|h>, summed over the detectors, with the signal delayed by each time of a window.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct phenomxhm_times {
    pub window: *const phenomxhm_window,
    /// The first delay, in s.
    pub first: f64,
    /// Gets one value for each delay; in a batch, a row of them for each binary.
    pub data_signal: *mut phenomxhm_complex,
}

pub(crate) unsafe fn hand_out<T>(name: &'static str, out: *mut *mut T, value: T) -> Result<()> {
    let (out, room) = (unsafe { output(name, out) }?, allocate::<T>(1)?);
    // SAFETY: it was just allocated for this type.
    unsafe { room.write(value) };
    *out = room;
    Ok(())
}

unsafe fn take_back<T>(pointer: *mut T) {
    if !pointer.is_null() {
        unsafe {
            pointer.drop_in_place();
            libc::free(pointer.cast());
        }
    }
}

/// Prepares `count` detectors, whose arrays are not needed afterwards. Their spacing is delta_f, and
/// the models will start at f_min and end at f_max (0 for their cut-off).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_network_new(
    network: *mut *mut phenomxhm_network,
    detectors: *const phenomxhm_detector,
    count: usize,
    delta_f: f64,
    f_min: f64,
    f_max: f64,
) -> c_int {
    guard(|| unsafe {
        let (given, mut read) = (inputs("detectors", detectors, count)?, reserve("count", count)?);
        for each in given {
            let nodes = each.spline_nodes;
            read.push(Detector {
                data: inputs("data", each.data.cast(), each.length)?,
                psd: inputs("psd", each.psd, each.length)?,
                f_min: each.f_min,
                f_max: each.f_max,
                spline: (nodes > 0).then_some(Spline {
                    f_min: each.spline_f_min,
                    f_max: each.spline_f_max,
                    nodes,
                }),
            });
        }
        let prepared = Network::new(Grid { f_min, f_max, delta_f }, &read)?;
        hand_out("network", network, phenomxhm_network(prepared))
    })
}

/// Frees a network; NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_network_free(network: *mut phenomxhm_network) {
    unsafe { take_back(network) }
}

/// Prepares `count` delays that are `spacing` seconds apart, which must divide 1/delta_f. Only the
/// bins up to f_max count in it; 0 stands for all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_window_new(
    window: *mut *mut phenomxhm_window,
    network: *const phenomxhm_network,
    spacing: f64,
    count: usize,
    f_max: f64,
) -> c_int {
    guard(|| unsafe {
        let prepared = input("network", network)?.0.window(spacing, count, f_max)?;
        hand_out("window", window, phenomxhm_window(prepared))
    })
}

/// Frees a window; NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_window_free(window: *mut phenomxhm_window) {
    unsafe { take_back(window) }
}

/// The arguments that the three calls share, for some rows of binaries.
struct Call<'a> {
    network: &'a Network,
    responses: Vec<Response<'a>>,
    times: Option<Times<'a>>,
    overlaps: *mut phenomxhm_overlap,
    over_time: *mut phenomxhm_complex,
}

impl Call<'_> {
    unsafe fn read(
        overlaps: *mut phenomxhm_overlap,
        network: *const phenomxhm_network,
        responses: *const phenomxhm_response,
        times: *const phenomxhm_times,
        rows: usize,
    ) -> Result<Self> {
        unsafe {
            let network = &input("network", network)?.0;
            let count = rows.saturating_mul(network.spline_nodes().len());
            outputs("overlaps", overlaps, count)?;
            let (given, mut read) =
                (inputs("responses", responses, count)?, reserve("count", count)?);
            for (each, nodes) in given.iter().zip((0..).flat_map(|_| network.spline_nodes())) {
                let phenomxhm_response { f_plus, f_cross, time, calibration } = *each;
                let values =
                    (!calibration.is_null()).then(|| inputs("calibration", calibration, 2 * nodes));
                let calibration = values.transpose()?.map(|values| Calibration {
                    amplitude: &values[..nodes],
                    phase: &values[nodes..],
                });
                read.push(Response { f_plus, f_cross, time, calibration });
            }
            let over_time = std::ptr::null_mut();
            let mut this = Self { network, responses: read, times: None, overlaps, over_time };
            if let Some(&phenomxhm_times { window, first, data_signal }) = times.as_ref() {
                let window = &input("window", window)?.0;
                outputs("data_signal", data_signal, rows.saturating_mul(window.count()))?;
                (this.times, this.over_time) = (Some(Times(window, first)), data_signal);
            }
            Ok(this)
        }
    }

    /// The outputs are written only after every input has been read, so the two may overlap.
    unsafe fn write(&self, row: usize, Products { detectors, over_time, .. }: &Products) {
        let complex = |z: phenomxhm::Complex64| phenomxhm_complex { re: z.re, im: z.im };
        for (i, found) in detectors.iter().enumerate() {
            let (data_signal, signal_signal) = (complex(found.data_signal), found.signal_signal);
            let overlap = phenomxhm_overlap { data_signal, signal_signal };
            unsafe { self.overlaps.add(row * detectors.len() + i).write(overlap) };
        }
        for (i, &value) in over_time.iter().enumerate() {
            unsafe { self.over_time.add(row * over_time.len() + i).write(complex(value)) };
        }
    }

    unsafe fn answer(&self, signal: Signal) -> Result<()> {
        unsafe { self.write(0, &self.network.products(signal, &self.responses, self.times)?) };
        Ok(())
    }
}

/// The inner products of a binary's signal. `responses` and `overlaps` have one entry for each
/// detector. `times` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_network_products(
    overlaps: *mut phenomxhm_overlap,
    network: *const phenomxhm_network,
    system: *const phenomxhm_system,
    options: *const phenomxhm_options,
    responses: *const phenomxhm_response,
    times: *const phenomxhm_times,
) -> c_int {
    guard(|| unsafe {
        Call::read(overlaps, network, responses, times, 1)?
            .answer(Signal::Model(&read_system(system)?, &read_options(options)?))
    })
}

/// The same for the caller's own h+ and hx: `length` samples from 0 Hz on, and zero beyond.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_network_products_of(
    overlaps: *mut phenomxhm_overlap,
    network: *const phenomxhm_network,
    plus: *const phenomxhm_complex,
    cross: *const phenomxhm_complex,
    length: usize,
    responses: *const phenomxhm_response,
    times: *const phenomxhm_times,
) -> c_int {
    guard(|| unsafe {
        let (plus, cross) =
            (inputs("plus", plus.cast(), length)?, inputs("cross", cross.cast(), length)?);
        Call::read(overlaps, network, responses, times, 1)?
            .answer(Signal::Polarizations(plus, cross))
    })
}

/// phenomxhm_network_products for `count` binaries, with a row of `responses` and of `overlaps` for
/// each. `statuses` and `threads` are as in phenomxhm_batch.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_network_batch(
    overlaps: *mut phenomxhm_overlap,
    statuses: *mut c_int,
    network: *const phenomxhm_network,
    systems: *const phenomxhm_system,
    count: usize,
    options: *const phenomxhm_options,
    responses: *const phenomxhm_response,
    times: *const phenomxhm_times,
    threads: usize,
) -> c_int {
    guard(|| unsafe {
        let call = Call::read(overlaps, network, responses, times, count)?;
        let (systems, options) = (read_systems(systems, count)?, read_options(options)?);
        outputs("statuses", statuses, count)?;
        let results =
            call.network
                .batch(&systems, &options, &call.responses, call.times, threads, || true)?;
        for (row, result) in results.into_iter().enumerate() {
            let written = result.map(|products| call.write(row, &products));
            statuses.add(row).write(
                written.map_or_else(|error| Failure::from(error).status(), |()| PHENOMXHM_OK),
            );
        }
        Ok(())
    })
}
