//! A program written against release 0.1.0. It builds each type that has public fields from them.

use phenomxhm::constants::{
    GRAVITATION, LIGHT_SPEED, PARSEC, SOLAR_LENGTH, SOLAR_MASS, SOLAR_TIME,
};
use phenomxhm::time_domain::{
    Series, conditioned_spectrum, conditioned_strain, round_epoch, strain,
};
use phenomxhm::{
    AmplitudePhase, Approximant, Band, Branch, Complex64, Error, ErrorKind, Frequencies, Grid,
    Inspection, Interpolation, MAX_LENGTH, Mode, ModeInspection, ModeSet, Options, Polarizations,
    Quantities, Region, Release, Result, SimdLevel, Source, Threshold, VERSION, amplitude_phase,
    batch_into, duration, inspect, mode, mode_into, polarizations, polarizations_into, spheroidal,
};

pub fn numbers() -> Result<Vec<f64>> {
    let source = Source {
        m1: 40.0 * SOLAR_MASS,
        m2: 15.0 * SOLAR_MASS,
        chi1: 0.4,
        chi2: -0.3,
        distance: 5e8 * PARSEC,
        inclination: 1.0,
        phi_ref: 0.7,
        f_ref: 25.0,
        long_asc_nodes: 0.2,
    };
    let (grid, usual) = (Grid { f_min: 20.0, f_max: 512.0, delta_f: 0.5 }, Options::DEFAULT);
    let mut options = Options::default();
    options.approximant = "IMRPhenomXHM".parse::<Approximant>()?;
    options.modes = ModeSet::new([(2, 2), (3, -2)])?;
    options.release = Release::new(Release::R2019.number())?;
    options.threshold = Threshold::new(0.01 + Threshold::OFF.value())?;
    options.interpolation = Interpolation::new(3)?;
    (options.mode_by_mode, options.simd) = (true, Some(SimdLevel::active()?));
    let mut found = vec![GRAVITATION, LIGHT_SPEED, SOLAR_LENGTH, SOLAR_TIME, MAX_LENGTH as f64];

    let Polarizations { mut plus, mut cross } = polarizations(&source, grid, &options)?;
    found.extend([plus[400].re, mode(&source, (3, 3), &[90.0][..], &usual)?[0].im]);
    let at = Frequencies::Grid(grid);
    match at {
        Frequencies::Grid(_) | Frequencies::Sequence(_) => found.push(at.length(&source)? as f64),
    }
    polarizations_into(&source, at, &usual, &mut plus, &mut cross)?;
    mode_into(&source, (3, -2), at, &usual, None::<&[Complex64]>, &mut plus)?;
    found.extend([plus[400].re, cross[400].re]);
    let sources = [Source::in_solar_masses(30.0, 20.0, 100.0)];
    batch_into(&sources, at, &usual, 0, &mut plus, &mut cross)?.remove(0)?;
    found.extend([plus[400].im, duration(source.m1, source.m2, 0.4, -0.3, 20.0)?]);
    let [mut a, mut b] = [[0.0]; 2];
    let out = AmplitudePhase { amplitude: Some(&mut a), phase: None };
    amplitude_phase(&source, (2, 1), &[90.0], &usual, out)?;
    spheroidal(&source, &[300.0], &usual, AmplitudePhase { amplitude: None, phase: Some(&mut b) })?;
    found.extend([a[0], b[0]]);

    for function in [strain, conditioned_strain] {
        let Series { samples, spacing, epoch } = function(&source, 1.0 / 2048.0, 20.0, &usual)?;
        found.extend([samples.plus[samples.plus.len() / 2], spacing, round_epoch(epoch)]);
    }
    found.push(conditioned_spectrum(&source, grid, &usual)?.samples.cross[400].re);

    let Inspection { binary, remnant, modes, .. } = inspect(&source, grid, &usual)?;
    let ModeInspection { mode, quantities, curves, branches, bands, .. } = &modes[1];
    let (Region { start, form, coefficients, .. }, _): (_, &Quantities) =
        (&curves[0].1[1], quantities);
    let Band { first_bin, stride, nodes, .. } = bands[0];
    found.extend([
        binary[3].1,
        remnant[1].1,
        *start,
        coefficients[0].1[0],
        (first_bin + stride + nodes) as f64,
    ]);
    assert!(*mode == Mode::new(2, -1)? && Mode::ALL[1].l() + mode.m() == 3 && !form.is_empty());
    assert!(
        branches.contains(&Branch::PhaseWithoutNode5) && !Branch::ALL[0].description().is_empty()
    );
    assert!(ModeSet::DOMINANT.has_either(Mode::L2M2) && ModeSet::ALL.iter().count() == 10);
    assert!(SimdLevel::available().any(|level| level.name() == "scalar") && !VERSION.is_empty());
    let error = polarizations(&Source { chi1: 2.0, ..source }, grid, &usual).unwrap_err();
    assert_eq!(error, Error::new(ErrorKind::Domain, "chi1", Some(2.0), error.requirement()));
    assert_eq!((error.kind(), error.argument()), (ErrorKind::Domain, "chi1"));
    Ok(found)
}

#[test]
fn gives_its_numbers() {
    let expected = include_str!("client.rs.txt").lines().map(|line| line.parse::<f64>().unwrap());
    let found = numbers().unwrap();
    assert_eq!(found.len(), expected.clone().count());
    for (found, expected) in found.into_iter().zip(expected) {
        assert!((found - expected).abs() <= 1e-8 * expected.abs(), "{found} ≠ {expected}");
    }
}
