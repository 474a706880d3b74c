//! The calls with LAL's arguments, in LAL's order, which return new series.

use crate::options::{self, phenomxhm_options, with_tides};
use crate::pointers::{apart, input, inputs};
use crate::series::*;
use crate::status::{Result, guard};
use phenomxhm::time_domain::{Conditioning, Series as Conditioned};
use phenomxhm::{Approximant, Error, ErrorKind, Frequencies, Grid, Options, Source, System};
use std::ffi::c_int;

/// Makes the two series, and hands them out only if both succeed.
unsafe fn pair<S: Series>(
    hplus: *mut *mut S,
    hcross: *mut *mut S,
    make: impl FnOnce() -> Result<[Owned<S>; 2]>,
) -> c_int {
    guard(|| {
        apart("hcross", (hplus, 1), (hcross, 1))?;
        let (hplus, hcross) =
            unsafe { (empty_slot("hplus", hplus)?, empty_slot("hcross", hcross)?) };
        [*hplus, *hcross] = make()?.map(Owned::into_raw);
        Ok(())
    })
}

/// The headers of h₊ and h×, as LAL names them.
fn headers(frequencies: Frequencies, approximant: Approximant) -> [Header; 2] {
    let (epoch, spacing, first) = match frequencies {
        Frequencies::Grid(grid) => (-1.0 / grid.delta_f, grid.delta_f, None),
        Frequencies::Sequence(hertz) => (0.0, 0.0, hertz.first().copied()),
    };
    let (names, f0) = match (approximant.without_tides(first.is_none()), first) {
        (Approximant::Xas, None) => (["htilde22: FD waveform", "FD hcross"], 0.0),
        (Approximant::Xas, Some(first)) => (["htilde22: FD waveform, 22 mode", "FD hcross"], first),
        (Approximant::Xphm, None) => (["htildelm: FD waveform", "hctilde: FD waveform"], 0.0),
        (Approximant::Xphm, Some(first)) => {
            (["htildelm: FD waveform, 22 mode", "hctilde: FD waveform"], first)
        }
        (Approximant::Xp, Some(first)) => (["hptilde: FD waveform", "hctilde: FD waveform"], first),
        _ => (["hptilde: FD waveform", "hctilde: FD waveform"], 0.0),
    };
    names.map(|name| Header { name, epoch, f0, spacing })
}

fn spectrum(
    system: &System,
    frequencies: Frequencies,
    options: &Options,
) -> Result<[Owned<phenomxhm_frequency_series>; 2]> {
    let (length, [plus, cross]) =
        (frequencies.length(&system.source)?, headers(frequencies, options.approximant));
    let (mut plus, mut cross) = (Owned::new(plus, length)?, Owned::new(cross, length)?);
    system.polarizations_into(frequencies, options, plus.samples(), cross.samples())?;
    Ok([plus, cross])
}

fn copy<S: Series>(
    series: Conditioned<S::Sample>,
    [plus, cross]: [&'static str; 2],
) -> Result<[Owned<S>; 2]> {
    let header = |name| Header { name, epoch: series.epoch, f0: 0.0, spacing: series.spacing };
    Ok([
        Owned::copy_of(header(plus), &series.samples.plus)?,
        Owned::copy_of(header(cross), &series.samples.cross)?,
    ])
}

/// The system and the options of a generic call, after the checks of what the model does not have.
unsafe fn generic_call(
    source: Source,
    options: *const phenomxhm_options,
    approximant: c_int,
    in_plane_spins: [f64; 4],
    orbit: [f64; 2],
) -> Result<(System, Options)> {
    let (mut system, mut options) = unsafe { with_tides(source, options) };
    options.approximant = options::approximant(approximant)?;
    let refuse = |kind, name, value, requirement| {
        Err(Error::new(kind, name, Some(value), requirement).into())
    };
    for (name, spin) in ["s1x", "s1y", "s2x", "s2y"].into_iter().zip(in_plane_spins) {
        if spin != 0.0 && !options.approximant.precesses() {
            return refuse(
                ErrorKind::Invalid,
                name,
                spin,
                "must be 0: the model has aligned spins only",
            );
        }
    }
    for (name, value) in ["eccentricity", "mean_per_ano"].into_iter().zip(orbit) {
        if !value.is_finite() {
            return refuse(ErrorKind::Domain, name, value, "must be finite");
        }
    }
    [system.chi1x, system.chi1y, system.chi2x, system.chi2y] = in_plane_spins;
    Ok((system, options))
}

/// XLALSimIMRPhenomXHM: the polarizations on a uniform grid. *hplus and *hcross must be NULL.
#[unsafe(no_mangle)]
#[rustfmt::skip]
pub unsafe extern "C" fn phenomxhm_sim_imr_phenom_xhm(
    hplus: *mut *mut phenomxhm_frequency_series, hcross: *mut *mut phenomxhm_frequency_series,
    m1: f64, m2: f64, chi1: f64, chi2: f64, f_min: f64, f_max: f64, delta_f: f64,
    distance: f64, inclination: f64, phi_ref: f64, f_ref: f64, options: *const phenomxhm_options,
) -> c_int {
    let source = Source { m1, m2, chi1, chi2, distance, inclination, phi_ref, f_ref, long_asc_nodes: 0.0 };
    let (system, mut options) = unsafe { with_tides(source, options) };
    (options.approximant, options.mode_by_mode) = (Approximant::Xhm, true);
    unsafe { pair(hplus, hcross, || spectrum(&system, Grid { f_min, f_max, delta_f }.into(), &options)) }
}

/// XLALSimInspiralChooseFDWaveform. `approximant` is PHENOMXHM_IMRPHENOMXHM or another such constant;
/// the aligned ones need in-plane spins of 0. As in LAL, eccentricity and mean_per_ano are ignored.
#[unsafe(no_mangle)]
#[rustfmt::skip]
pub unsafe extern "C" fn phenomxhm_choose_fd_waveform(
    hplus: *mut *mut phenomxhm_frequency_series, hcross: *mut *mut phenomxhm_frequency_series,
    m1: f64, m2: f64, s1x: f64, s1y: f64, s1z: f64, s2x: f64, s2y: f64, s2z: f64,
    distance: f64, inclination: f64, phi_ref: f64, long_asc_nodes: f64, eccentricity: f64, mean_per_ano: f64,
    delta_f: f64, f_min: f64, f_max: f64, f_ref: f64, options: *const phenomxhm_options, approximant: c_int,
) -> c_int {
    let source = Source { m1, m2, chi1: s1z, chi2: s2z, distance, inclination, phi_ref, f_ref, long_asc_nodes };
    unsafe { pair(hplus, hcross, || {
        let (system, options) = generic_call(source, options, approximant, [s1x, s1y, s2x, s2y], [eccentricity, mean_per_ano])?;
        spectrum(&system, Grid { f_min, f_max, delta_f }.into(), &options)
    }) }
}

/// XLALSimInspiralChooseFDWaveformSequence.
#[unsafe(no_mangle)]
#[rustfmt::skip]
pub unsafe extern "C" fn phenomxhm_choose_fd_waveform_sequence(
    hplus: *mut *mut phenomxhm_frequency_series, hcross: *mut *mut phenomxhm_frequency_series,
    phi_ref: f64, m1: f64, m2: f64, s1x: f64, s1y: f64, s1z: f64, s2x: f64, s2y: f64, s2z: f64,
    f_ref: f64, distance: f64, inclination: f64, options: *const phenomxhm_options, approximant: c_int,
    frequencies: *const phenomxhm_real_sequence,
) -> c_int {
    let source = Source { m1, m2, chi1: s1z, chi2: s2z, distance, inclination, phi_ref, f_ref, long_asc_nodes: 0.0 };
    unsafe { pair(hplus, hcross, || {
        let (system, options) = generic_call(source, options, approximant, [s1x, s1y, s2x, s2y], [0.0; 2])?;
        let sequence = input("frequencies", frequencies)?;
        spectrum(&system, inputs("frequencies", sequence.data, sequence.length as usize)?.into(), &options)
    }) }
}

/// XLALSimInspiralFD: tapered below f_min. f_max must be above 0, and a delta_f of 0 is chosen to
/// hold the whole signal. Here and in the time domain, an f_ref of 0 means the frequency at which
/// the model starts, which is below f_min; but for a precessing model other than
/// IMRPhenomXP_NRTidalv3 it means f_min.
#[unsafe(no_mangle)]
#[rustfmt::skip]
pub unsafe extern "C" fn phenomxhm_sim_inspiral_fd(
    hplus: *mut *mut phenomxhm_frequency_series, hcross: *mut *mut phenomxhm_frequency_series,
    m1: f64, m2: f64, s1x: f64, s1y: f64, s1z: f64, s2x: f64, s2y: f64, s2z: f64,
    distance: f64, inclination: f64, phi_ref: f64, long_asc_nodes: f64, eccentricity: f64, mean_per_ano: f64,
    delta_f: f64, f_min: f64, f_max: f64, f_ref: f64, options: *const phenomxhm_options, approximant: c_int,
) -> c_int {
    let source = Source { m1, m2, chi1: s1z, chi2: s2z, distance, inclination, phi_ref, f_ref, long_asc_nodes };
    unsafe { pair(hplus, hcross, || {
        let (system, options) = generic_call(source, options, approximant, [s1x, s1y, s2x, s2y], [eccentricity, mean_per_ano])?;
        let grid = Grid { f_min, f_max, delta_f };
        let names = headers(grid.into(), options.approximant).map(|header| header.name);
        copy(system.conditioned_spectrum(grid, &options)?, names)
    }) }
}

/// XLALSimInspiralChooseTDWaveform: the strain from f_min on. t = 0 is its peak sample; with precession
/// or tides it is the model's own, near the peak.
#[unsafe(no_mangle)]
#[rustfmt::skip]
pub unsafe extern "C" fn phenomxhm_choose_td_waveform(
    hplus: *mut *mut phenomxhm_time_series, hcross: *mut *mut phenomxhm_time_series,
    m1: f64, m2: f64, s1x: f64, s1y: f64, s1z: f64, s2x: f64, s2y: f64, s2z: f64,
    distance: f64, inclination: f64, phi_ref: f64, long_asc_nodes: f64, eccentricity: f64, mean_per_ano: f64,
    delta_t: f64, f_min: f64, f_ref: f64, options: *const phenomxhm_options, approximant: c_int,
) -> c_int {
    let source = Source { m1, m2, chi1: s1z, chi2: s2z, distance, inclination, phi_ref, f_ref, long_asc_nodes };
    unsafe { pair(hplus, hcross, || {
        let (system, options) = generic_call(source, options, approximant, [s1x, s1y, s2x, s2y], [eccentricity, mean_per_ano])?;
        copy(system.strain(delta_t, f_min, Conditioning::Plain, &options)?, ["H_PLUS", "H_CROSS"])
    }) }
}

/// XLALSimInspiralTD: the same, started earlier and tapered for adding to data.
#[unsafe(no_mangle)]
#[rustfmt::skip]
pub unsafe extern "C" fn phenomxhm_sim_inspiral_td(
    hplus: *mut *mut phenomxhm_time_series, hcross: *mut *mut phenomxhm_time_series,
    m1: f64, m2: f64, s1x: f64, s1y: f64, s1z: f64, s2x: f64, s2y: f64, s2z: f64,
    distance: f64, inclination: f64, phi_ref: f64, long_asc_nodes: f64, eccentricity: f64, mean_per_ano: f64,
    delta_t: f64, f_min: f64, f_ref: f64, options: *const phenomxhm_options, approximant: c_int,
) -> c_int {
    let source = Source { m1, m2, chi1: s1z, chi2: s2z, distance, inclination, phi_ref, f_ref, long_asc_nodes };
    unsafe { pair(hplus, hcross, || {
        let (system, options) = generic_call(source, options, approximant, [s1x, s1y, s2x, s2y], [eccentricity, mean_per_ano])?;
        copy(system.strain(delta_t, f_min, Conditioning::Tapered, &options)?, ["H_PLUS", "H_CROSS"])
    }) }
}
