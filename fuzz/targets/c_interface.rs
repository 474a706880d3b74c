//! Any numbers through the C interface: finite samples, or a refusal that leaves the outputs alone.
#![no_main]

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use phenomxhm_capi::*;
use std::ffi::CString;
use std::ptr::{null, null_mut};

const LENGTH: usize = 1500;
const UNTOUCHED: f64 = 12345.0;

/// The usual value, a multiple of it, or any bits.
fn number(bytes: &mut Unstructured, usual: f64) -> Result<f64> {
    Ok(match bytes.int_in_range(0..=3)? {
        0 => usual,
        1 => usual * f64::from(bytes.arbitrary::<i16>()?) / 1024.0,
        2 => usual * f64::from(bytes.arbitrary::<f32>()?),
        _ => bytes.arbitrary()?,
    })
}

/// A call is left out where its length would make it slow, but is within the size limit.
fn affordable(samples: f64) -> bool {
    !(1e5..1e12).contains(&samples.abs())
}

fn check(status: i32, samples: &[f64]) {
    assert_ne!(status, PHENOMXHM_EFAILED, "a panic");
    assert!(samples.iter().all(|&x| if status == PHENOMXHM_OK {
        x.is_finite()
    } else {
        x == UNTOUCHED
    }));
}

/// One detector with a calibration spline, and a window of times.
unsafe fn network_products(
    bytes: &mut Unstructured,
    system: &phenomxhm_system,
    grid: &phenomxhm_frequencies,
    options: *const phenomxhm_options,
    [overlap, over_time]: [*mut f64; 2],
) -> Result<i32> {
    let mut numbers =
        [1e-23, 1e-46, 25.0, 900.0, 30.0, 500.0, 0.5, -0.3, 0.7, 0.05, 1.0 / 2048.0, -0.1, 0.0];
    for value in &mut numbers {
        *value = number(bytes, *value)?;
    }
    let [
        datum,
        noise,
        f_min,
        f_max,
        spline_f_min,
        spline_f_max,
        f_plus,
        f_cross,
        time,
        error,
        spacing,
        first,
        top,
    ] = numbers;
    let (data, psd, errors) = ([datum; 2 * LENGTH], [noise; LENGTH], [error; 2 * 8]);
    let (spline_nodes, count) = (bytes.int_in_range(0..=8)?, bytes.int_in_range(0..=LENGTH)?);
    let (data, psd, length) = (data.as_ptr().cast(), psd.as_ptr(), LENGTH);
    let detector = phenomxhm_detector {
        data,
        psd,
        length,
        f_min,
        f_max,
        spline_nodes,
        spline_f_min,
        spline_f_max,
    };
    let response = phenomxhm_response { f_plus, f_cross, time, calibration: errors.as_ptr() };
    let (mut network, mut window) = (null_mut(), null_mut());
    unsafe {
        let mut status =
            phenomxhm_network_new(&mut network, &detector, 1, grid.delta_f, grid.f_min, grid.f_max);
        if status == PHENOMXHM_OK && affordable(grid.f_max / grid.delta_f) && grid.f_max != 0.0 {
            if affordable(1.0 / (spacing * grid.delta_f)) {
                assert_ne!(
                    phenomxhm_window_new(&mut window, network, spacing, count, top),
                    PHENOMXHM_EFAILED
                );
            }
            let times = phenomxhm_times { window, first, data_signal: over_time.cast() };
            let times = if window.is_null() { null() } else { &raw const times };
            status = phenomxhm_network_products(
                overlap.cast(),
                network,
                system,
                options,
                &response,
                times,
            );
        }
        phenomxhm_window_free(window);
        phenomxhm_network_free(network);
        Ok(status)
    }
}

unsafe fn call(bytes: &mut Unstructured, options: *mut phenomxhm_options) -> Result<()> {
    let (function, l, m) =
        (bytes.int_in_range(0..=9)?, bytes.int_in_range(2..=5)?, bytes.int_in_range(-4..=4)?);
    let pairs = bytes.arbitrary::<[i8; 4]>()?.map(|n| i32::from(n % 5));
    let usual =
        [8e31, 3e31, 0.4, -0.3, 1e25, 1.0, 0.7, 25.0, 0.2, 20.0, 1024.0, 1.0, 1e-3, 300.0, 1e-3];
    let mut numbers = usual;
    for value in &mut numbers {
        *value = number(bytes, *value)?;
    }
    let [
        m1,
        m2,
        chi1,
        chi2,
        distance,
        inclination,
        phi_ref,
        f_ref,
        long_asc_nodes,
        f_min,
        f_max,
        delta_f,
        threshold,
        f,
        delta_t,
    ] = numbers;
    let source = phenomxhm_source {
        m1,
        m2,
        chi1,
        chi2,
        distance,
        inclination,
        phi_ref,
        f_ref,
        long_asc_nodes,
    };
    let model = *bytes.choose(&[96, 97, 98, 100, 101, 101, 110, 111, 115, 116])?;
    let mut in_plane = [0.0; 4];
    if matches!(model, 100 | 101 | 111 | 116) {
        for (chi, usual) in in_plane.iter_mut().zip([0.3, -0.2, -0.1, 0.5]) {
            *chi = number(bytes, usual)?;
        }
    }
    let [chi1x, chi1y, chi2x, chi2y] = in_plane;
    let mut tides = [0.0; 4];
    if model >= 110 {
        for (value, usual) in tides.iter_mut().zip([300.0, 3000.0, 0.0, 2.0]) {
            *value = number(bytes, usual)?;
        }
    }
    let [lambda1, lambda2, dquad_mon1, dquad_mon2] = tides;
    let system = phenomxhm_system {
        size: size_of::<phenomxhm_system>(),
        source,
        chi1x,
        chi1y,
        chi2x,
        chi2y,
        lambda1,
        lambda2,
        dquad_mon1,
        dquad_mon2,
    };
    let at = [f_min, f, f_max];
    let (sequence, length) =
        if bytes.arbitrary()? { (at.as_ptr(), at.len()) } else { (null(), LENGTH) };
    let frequencies = phenomxhm_frequencies { f_min, f_max, delta_f, sequence, count: at.len() };
    let mut out = vec![UNTOUCHED; 4 * LENGTH];
    let (first, second) = out.split_at_mut(2 * LENGTH);
    let (first, second) = (first.as_mut_ptr(), second.as_mut_ptr());

    let status = unsafe {
        phenomxhm_options_set_threshold(options, threshold);
        phenomxhm_options_set_modes(options, pairs.as_ptr(), 2);
        phenomxhm_options_set_release(options, bytes.int_in_range(122019..=122022)?);
        phenomxhm_options_set_interpolation(options, bytes.int_in_range(1..=3)?);
        phenomxhm_options_set_mode_by_mode(options, bytes.int_in_range(0..=1)?);
        phenomxhm_options_set_prec_threshold(options, number(bytes, 1e-3)?);
        let version = *bytes.choose(&[101, 104, 220, 222, 223, 224, 310, 320])?;
        phenomxhm_options_set_precession(options, PHENOMXHM_PREC_VERSION, version);
        phenomxhm_options_set_precession(
            options,
            bytes.int_in_range(0..=7)?,
            bytes.int_in_range(-1..=7)?,
        );
        phenomxhm_options_set_approximant(options, model);
        for _ in 0..bytes.int_in_range(0..=2)? {
            let name = CString::new(*bytes.choose(phenomxhm::Deviations::NAMES)?).unwrap();
            phenomxhm_options_set_deviation(options, name.as_ptr(), number(bytes, 0.1)?);
        }
        if matches!(function, 6 | 7) {
            phenomxhm_options_set_tides(options, lambda1, lambda2, dquad_mon1, dquad_mon2);
        }
        match function {
            9 => network_products(bytes, &system, &frequencies, options, [first, second])?,
            8 => {
                let sides = [(PHENOMXHM_POSITIVE, first), (PHENOMXHM_NEGATIVE_REVERSED, second)]
                    .map(|(side, samples)| phenomxhm_mode_output {
                        l,
                        m,
                        side,
                        samples: samples.cast(),
                    });
                phenomxhm_modes(sides.as_ptr(), 2, length, &system, &frequencies, options)
            }
            0 => phenomxhm_system_polarizations(
                first.cast(),
                second.cast(),
                length,
                &system,
                &frequencies,
                options,
            ),
            1 => phenomxhm_mode(first.cast(), length, l, m, &source, &frequencies, options, null()),
            2 => phenomxhm_mode(
                first.cast(),
                length,
                l,
                m,
                &source,
                &frequencies,
                options,
                second.cast(),
            ),
            3 => phenomxhm_amplitude_phase(
                first,
                second,
                l,
                m,
                &source,
                at.as_ptr(),
                at.len(),
                options,
            ),
            4 => phenomxhm_spheroidal(first, second, &source, at.as_ptr(), at.len(), options),
            5 => phenomxhm_duration(first, m1, m2, chi1, chi2, f),
            6 if f_max != 0.0 && delta_f != 0.0 && affordable(f_max / delta_f) => {
                let (mut plus, mut cross) = (null_mut(), null_mut());
                let function = if bytes.arbitrary()? {
                    phenomxhm_choose_fd_waveform
                } else {
                    phenomxhm_sim_inspiral_fd
                };
                #[rustfmt::skip]
                let status = function(&mut plus, &mut cross, m1, m2, chi1x, chi1y, chi1, chi2x, chi2y, chi2, distance,
                    inclination, phi_ref, long_asc_nodes, 0.0, 0.0, delta_f, f_min, f_max, f_ref, options, model);
                for series in [plus, cross] {
                    assert_eq!(series.is_null(), status != PHENOMXHM_OK);
                    if let Some(data) = series.as_ref().map(|series| &*series.data) {
                        check(
                            status,
                            std::slice::from_raw_parts(data.data.cast(), 2 * data.length as usize),
                        );
                    }
                    phenomxhm_frequency_series_free(series);
                }
                status
            }
            _ => {
                let start = f_min.min(0.01 * 4e35 / (m1 + m2));
                if !affordable(
                    10.0 * phenomxhm::duration(m1, m2, 0.0, 0.0, start).unwrap_or(0.0) / delta_t,
                ) {
                    return Ok(());
                }
                let (mut plus, mut cross) = (null_mut(), null_mut());
                let function = if bytes.arbitrary()? {
                    phenomxhm_choose_td_waveform
                } else {
                    phenomxhm_sim_inspiral_td
                };
                #[rustfmt::skip]
                let status = function(&mut plus, &mut cross, m1, m2, chi1x, chi1y, chi1, chi2x, chi2y, chi2, distance,
                    inclination, phi_ref, long_asc_nodes, 0.0, 0.0, delta_t, f_min, f_ref, options, model);
                for series in [plus, cross] {
                    assert_eq!(series.is_null(), status != PHENOMXHM_OK);
                    if let Some(data) = series.as_ref().map(|series| &*series.data) {
                        check(status, std::slice::from_raw_parts(data.data, data.length as usize));
                    }
                    phenomxhm_time_series_free(series);
                }
                status
            }
        }
    };
    check(status, &out);
    Ok(())
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| unsafe {
    let options = phenomxhm_options_new();
    let _ = call(&mut Unstructured::new(data), options);
    phenomxhm_options_free(options);
});
