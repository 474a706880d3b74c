//! Networks on a list of frequencies. The other calls of a network take them as they take one on a grid.

use crate::network::{hand_out, phenomxhm_network};
use crate::pointers::{inputs, reserve};
use crate::series::phenomxhm_complex;
use crate::status::guard;
use phenomxhm::network::{Binned, Network, Spline, Weighted};
use std::ffi::c_int;

/// The nodes of a calibration spline, equally spaced in ln f: 0 for none, or from 4 to 1000.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct phenomxhm_spline {
    pub nodes: usize,
    pub f_min: f64,
    pub f_max: f64,
}

/// One detector's weights, one of each for every frequency: <d|h> = sum linear h, and <h|h> = sum quadratic |h|^2.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct phenomxhm_weighted {
    pub linear: *const phenomxhm_complex,
    pub quadratic: *const f64,
    pub spline: phenomxhm_spline,
}

/// One detector's summary data for relative binning. If the signal over the fiducial one has the mean r0 and the
/// slope r1 in a bin, <h|d> = sum a0 conj(r0) + a1 conj(r1), and <h|h> = sum b0 |r0|^2 + 2 b1 Re(r0 conj(r1)).
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct phenomxhm_binned {
    /// The fiducial signal in this detector, at each edge.
    pub fiducial: *const phenomxhm_complex,
    /// These four have a value for each bin: one less than there are edges.
    pub a0: *const phenomxhm_complex,
    pub a1: *const phenomxhm_complex,
    pub b0: *const f64,
    pub b1: *const f64,
    pub spline: phenomxhm_spline,
}

fn spline(phenomxhm_spline { nodes, f_min, f_max }: phenomxhm_spline) -> Option<Spline> {
    (nodes > 0).then_some(Spline { f_min, f_max, nodes })
}

/// A network of `count` detectors with weights at `length` ascending frequencies. It takes no window.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_network_with_weights(
    network: *mut *mut phenomxhm_network,
    detectors: *const phenomxhm_weighted,
    count: usize,
    frequencies: *const f64,
    length: usize,
) -> c_int {
    guard(|| unsafe {
        let (given, mut read) = (inputs("detectors", detectors, count)?, reserve("count", count)?);
        for each in given {
            read.push(Weighted {
                linear: inputs("linear", each.linear.cast(), length)?,
                quadratic: inputs("quadratic", each.quadratic, length)?,
                spline: spline(each.spline),
            });
        }
        let prepared = Network::with_weights(inputs("frequencies", frequencies, length)?, &read)?;
        hand_out("network", network, phenomxhm_network(prepared))
    })
}

/// The same for relative binning, with the `length` ascending edges of the bins.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn phenomxhm_network_with_bins(
    network: *mut *mut phenomxhm_network,
    detectors: *const phenomxhm_binned,
    count: usize,
    edges: *const f64,
    length: usize,
) -> c_int {
    guard(|| unsafe {
        let (given, mut read) = (inputs("detectors", detectors, count)?, reserve("count", count)?);
        let bins = length.saturating_sub(1);
        for each in given {
            read.push(Binned {
                fiducial: inputs("fiducial", each.fiducial.cast(), length)?,
                a: [inputs("a0", each.a0.cast(), bins)?, inputs("a1", each.a1.cast(), bins)?],
                b: [inputs("b0", each.b0, bins)?, inputs("b1", each.b1, bins)?],
                spline: spline(each.spline),
            });
        }
        let prepared = Network::with_bins(inputs("edges", edges, length)?, &read)?;
        hand_out("network", network, phenomxhm_network(prepared))
    })
}
