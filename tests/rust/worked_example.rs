//! One binary worked through: 36 + 12 M☉, χ = 0.4 and −0.3, f_ref = 20 Hz, φ_ref = 0.3, 500 Mpc.
//! The samples are LALSuite 8.0.2's, so these tests need no LAL.

use phenomxhm::*;
use std::f64::consts::TAU;

fn source() -> Source {
    Source {
        chi1: 0.4,
        chi2: -0.3,
        phi_ref: 0.3,
        f_ref: 20.0,
        ..Source::in_solar_masses(36.0, 12.0, 500.0)
    }
}

fn inspection() -> Inspection {
    inspect(&source(), Grid { f_min: 20.0, f_max: 1024.0, delta_f: 0.125 }, &Options::default())
        .unwrap()
}

fn polar(mode: Mode, hertz: [f64; 6], release: Release) -> [[f64; 6]; 2] {
    let [mut amplitude, mut phase] = [[0.0; 6]; 2];
    let out = AmplitudePhase { amplitude: Some(&mut amplitude), phase: Some(&mut phase) };
    let mut options = Options::default();
    options.release = release;
    amplitude_phase(&source(), (mode.l(), -mode.m()), &hertz, &options, out).unwrap();
    [amplitude, phase]
}

#[track_caller]
fn assert_close(ours: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(ours.len(), expected.len());
    for (ours, expected) in ours.iter().zip(expected) {
        assert!((ours / expected - 1.0).abs() < tolerance, "{ours} ≠ {expected}");
    }
}

#[test]
fn remnant() {
    let values: Vec<_> = inspection().remnant.iter().map(|&(_, value)| value).collect();
    assert_close(
        &values,
        &[0.964309704847, 0.704584696096, 0.0240830422451, 0.046152246226, 0.3],
        1e-11,
    );
}

#[test]
fn duration_from_20_hz() {
    let Source { m1, m2, chi1, chi2, .. } = source();
    assert_close(&[duration(m1, m2, chi1, chi2, 20.0).unwrap()], &[1.78621421695], 1e-11);
}

#[test]
#[rustfmt::skip]
fn dominant_mode_in_every_region() {
    let [amplitude, phase] = polar(Mode::L2M2, [20., 80., 150., 300., 400., 800.], Release::R2022);
    assert_close(&amplitude, &[1.53366983692e-22, 2.598610977e-23, 1.19960172324e-23, 6.92321759568e-24, 2.67984304452e-24, 3.99656199286e-28], 1e-10);
    assert_close(&phase, &[1.3853981634, 113.880833786, 120.308145108, 121.587707653, 119.414748474, 113.671451775], 1e-10);
}

const HERTZ: [f64; 6] = [20., 100., 200., 300., 500., 800.];

#[test]
#[rustfmt::skip]
fn higher_amplitudes() {
    let tables = [
        (Release::R2022, [
            [3.638378779e-24, 7.956433195e-25, 5.617271699e-25, 4.298802704e-25, 3.672876278e-27, 1.397304514e-30],
            [1.646279038e-23, 3.660107287e-24, 1.862110985e-24, 1.450930394e-24, 1.309374396e-24, 6.160324299e-27],
            [1.211708501e-24, 5.029327584e-25, 4.127931409e-25, 4.142457482e-25, 3.18382839e-26, 9.038885848e-29],
            [2.979494201e-24, 1.142205765e-24, 6.983480671e-25, 5.548386189e-25, 4.316602762e-25, 2.056033645e-25],
        ]),
        (Release::R2019, [
            [3.620843091e-24, 7.861537303e-25, 5.503707327e-25, 4.203498669e-25, 4.90706422e-27, 2.350237154e-29],
            [1.645208811e-23, 3.617432671e-24, 1.866487859e-24, 1.471564315e-24, 1.340929828e-24, 6.868556386e-27],
            [1.204257318e-24, 5.143869589e-25, 4.16982218e-25, 4.111645548e-25, 2.161418236e-26, 1.414559774e-28],
            [2.953557815e-24, 1.109080677e-24, 7.065996617e-25, 5.600486972e-25, 4.280392431e-25, 2.037484702e-25],
        ]),
    ];
    for (release, table) in tables {
        for (&mode, expected) in Mode::ALL[1..].iter().zip(table) {
            // LAL's finite differences leave it about eight digits, and six in the mixed mode,
            // whose analytic slope a unit test pins to eight.
            let tolerance = if mode == Mode::L3M2 { 1e-6 } else { 1e-7 };
            assert_close(&polar(mode, HERTZ, release)[0], &expected, tolerance);
        }
    }
}

#[test]
#[rustfmt::skip]
fn higher_phases() {
    let table = [
        (1e-8, [-0.326961736, -2.818343524, -2.441225139, 2.122914945, -2.238747422, -0.6828671172]),
        (1e-8, [2.2787511, 0.06052371887, 1.607562481, -1.662829645, -1.781814537, -1.989588453]),
        // LAL's (3,2) phase carries noise of about 1e-4 rad.
        (5e-4, [-1.78607318, 0.7657002452, -0.9725212217, -0.8675587375, -0.9746857821, -1.822769857]),
        (1e-8, [-2.001048864, -2.549577733, -2.426702013, -2.056499801, 1.10262706, -2.450506274]),
    ];
    for (&mode, (tolerance, expected)) in Mode::ALL[1..].iter().zip(table) {
        for (ours, expected) in polar(mode, HERTZ, Release::R2022)[1].into_iter().zip(expected) {
            let turns = (ours - expected) / TAU;
            assert!((turns - turns.round()).abs() * TAU < tolerance, "{mode}: {ours} ≠ {expected}");
        }
    }
}

#[test]
fn multibanding_nodes() {
    let expected: [(&[(usize, usize)], usize); 5] = [
        (&[(160, 1), (317, 1), (464, 1), (680, 2), (998, 4), (3921, 31)], 1540),
        (&[(160, 1), (192, 1), (283, 2), (419, 4), (3488, 25)], 1141),
        (&[(160, 1), (426, 1), (623, 1), (911, 1), (1332, 2), (5679, 27)], 3427),
        (&[(160, 1), (317, 1), (464, 1), (680, 2), (998, 4), (5218, 28)], 1834),
        (&[(160, 1), (524, 1), (766, 1), (1119, 1), (1636, 2), (7372, 28)], 4361),
    ];
    for (mode, (bands, nodes)) in inspection().modes.iter().zip(expected) {
        assert_eq!(
            mode.bands.iter().map(|band| (band.first_bin, band.stride)).collect::<Vec<_>>(),
            bands
        );
        assert_eq!(mode.bands.iter().map(|band| band.nodes).sum::<usize>(), nodes);
    }
}
