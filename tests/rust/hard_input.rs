//! Bad input, and the input on which LAL crashes, hangs or is silently wrong.

use crate::harness::{self, LAL};
use crate::sweep::*;
use phenomxhm::time_domain::{conditioned_spectrum, conditioned_strain, strain};
use phenomxhm::{
    Complex64, ErrorKind, Frequencies, Grid, Interpolation, ModeSet, Options, Release, Source,
    Threshold, inspect, mode, mode_into, polarizations_into,
};
use phenomxhm_oracle::marks::{ALL_MODES, Quantile, relative_error};

const NAN: f64 = f64::NAN;
const INFINITY: f64 = f64::INFINITY;

fn ordinary() -> Case {
    Case {
        tides: [0.0; 4],
        in_plane: [0.0; 4],
        source: Source {
            chi1: 0.4,
            chi2: -0.3,
            inclination: 1.0,
            f_ref: 25.0,
            ..Source::in_solar_masses(40.0, 15.0, 500.0)
        },
        grid: Grid { f_min: 20.0, f_max: 1024.0, delta_f: 0.25 },
        options: Options::default(),
    }
}

fn exact(case: &Case) -> Case {
    let mut case = *case;
    case.options.threshold = Threshold::OFF;
    case
}

type Field = fn(&mut Case) -> &mut f64;

#[test]
fn each_bad_number_is_refused_by_name_and_outputs_stay_untouched() {
    let table: [(Field, &[f64], &str); 15] = [
        (|c| &mut c.source.m1, &[NAN, INFINITY, 0.0, -1e31], "m1"),
        (|c| &mut c.source.m2, &[NAN, -INFINITY, 0.0], "m2"),
        (|c| &mut c.source.m2, &[7.9e28, 8e34], "mass ratio"),
        (|c| &mut c.source.chi1, &[NAN, INFINITY, 1.0 + f64::EPSILON], "chi1"),
        (|c| &mut c.source.chi2, &[NAN, -1.1], "chi2"),
        (|c| &mut c.source.distance, &[NAN, INFINITY, 0.0, -1.0], "distance"),
        (|c| &mut c.source.inclination, &[NAN, INFINITY], "inclination"),
        (|c| &mut c.source.phi_ref, &[NAN, INFINITY], "phi_ref"),
        (|c| &mut c.source.long_asc_nodes, &[NAN, INFINITY], "long_asc_nodes"),
        (|c| &mut c.source.f_ref, &[NAN, INFINITY, -1.0], "f_ref"),
        (|c| &mut c.grid.f_min, &[NAN, INFINITY, 0.0, -20.0, 1024.3, 5000.0], "f_min"),
        (|c| &mut c.grid.f_max, &[NAN, INFINITY, -1.0], "f_max"),
        (|c| &mut c.grid.f_max, &[19.9], "f_min"),
        (|c| &mut c.grid.delta_f, &[NAN, INFINITY, 0.0, -1.0, 2000.0], "delta_f"),
        (|c| &mut c.grid.delta_f, &[1e-7, 1e-12], "delta_f"),
    ];
    for (field, values, name) in table {
        for &value in values {
            let mut case = ordinary();
            *field(&mut case) = value;
            let Case { source, grid, options, .. } = &case;
            let (mut plus, mut cross) = (vec![Complex64::I; 4097], vec![Complex64::I; 4097]);
            let errors = [
                polarizations_into(source, (*grid).into(), options, &mut plus, &mut cross)
                    .unwrap_err(),
                mode_into(source, (3, 2), (*grid).into(), options, None, &mut plus).unwrap_err(),
                inspect(source, *grid, options).unwrap_err(),
            ];
            assert!(errors.iter().all(|error| error.argument() == name), "{value}: {errors:?}");
            assert!(plus.iter().chain(&cross).all(|&h| h == Complex64::I));
        }
    }
}

#[test]
fn bad_sequences_modes_and_options_are_refused() {
    let Case { source, grid, options, .. } = ordinary();
    for sequence in [&[][..], &[20.0, -1.0], &[NAN], &[20.0, INFINITY, 30.0]] {
        let error = phenomxhm::polarizations(&source, sequence, &options).unwrap_err();
        assert_eq!(error.argument(), "frequencies");
    }
    for unknown in [(3, 1), (4, 3), (2, 0), (5, 5), (i32::MIN, i32::MIN)] {
        assert_eq!(mode(&source, unknown, grid, &options).unwrap_err().argument(), "mode");
        assert_eq!(ModeSet::new([(2, 2), unknown]).unwrap_err().argument(), "modes");
    }
    assert!(
        ModeSet::new([]).is_err()
            && Release::new(122018).is_err()
            && Interpolation::new(-1).is_err()
    );
    assert!([NAN, INFINITY, -1e-3].map(Threshold::new).iter().all(Result::is_err));
    let error =
        phenomxhm::polarizations(&source, Grid { f_max: 1e12, ..grid }, &options).unwrap_err();
    assert_eq!((error.kind(), error.argument()), (ErrorKind::Memory, "f_max"));
}

#[test]
fn a_sequence_may_hold_zero_hertz_except_as_its_reference() {
    let Case { source, options, .. } = ordinary();
    let (with, without) = ([0.0, 30.0, -0.0, 90.0], [30.0, 90.0]);
    let ours = phenomxhm::polarizations(&source, &with[..], &options).unwrap();
    let plain = phenomxhm::polarizations(&source, &without[..], &options).unwrap();
    for (ours, plain) in [(ours.plus, plain.plus), (ours.cross, plain.cross)] {
        assert_eq!(ours, [Complex64::ZERO, plain[0], Complex64::ZERO, plain[1]]);
    }
    let unreferenced = Source { f_ref: 0.0, ..source };
    let error = phenomxhm::polarizations(&unreferenced, &with[..], &options).unwrap_err();
    assert!(error.argument() == "frequencies" && error.requirement().contains("f_ref"));
    assert!(phenomxhm::polarizations(&unreferenced, &with[1..], &options).is_ok());
}

#[test]
fn bad_sampling_in_the_time_domain_is_refused() {
    let Case { source, grid, options, .. } = ordinary();
    for (grid, name) in
        [(Grid { f_max: 0.0, ..grid }, "f_max"), (Grid { f_min: -1.0, ..grid }, "f_min")]
    {
        assert_eq!(conditioned_spectrum(&source, grid, &options).unwrap_err().argument(), name);
    }
    let table = [
        (0.0, 20.0, "delta_t"),
        (NAN, 20.0, "delta_t"),
        (1e-3, -1.0, "f_min"),
        (1.0 / 256.0, 130.0, "f_min"),
    ];
    for (delta_t, f_min, name) in table {
        for function in [strain, conditioned_strain] {
            assert_eq!(function(&source, delta_t, f_min, &options).unwrap_err().argument(), name);
        }
    }
    for delta_f in [0.0, 1e-300] {
        let error = conditioned_spectrum(&source, Grid { f_max: 1e308, delta_f, ..grid }, &options)
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Memory);
    }
    assert_eq!(strain(&source, 1e-4, 1e-3, &options).unwrap_err().kind(), ErrorKind::Memory);
}

#[test]
fn a_band_that_starts_below_the_first_bin_has_zero_at_zero_hertz() {
    for (threshold, degree) in [(0.0, 1), (1e-3, 1), (1e-3, 3)] {
        let mut case = ordinary();
        case.grid = Grid { f_min: 0.5, f_max: 1024.0, delta_f: 1.0 };
        case.options.threshold = Threshold::new(threshold).unwrap();
        case.options.interpolation = Interpolation::new(degree).unwrap();
        let mut theirs = joined(harness::polarizations(&exact(&case)));
        (theirs[0], theirs[1025]) = (Complex64::ZERO, Complex64::ZERO);
        assert!(relative_error(&polarizations(&case), &theirs) < 1e-4);
    }
}

/// These take in no band at all, splines through few nodes, and LAL's write beyond its array.
#[test]
fn narrow_bands_match_direct_evaluation() {
    let mut sampler = Sampler::new(41);
    for i in 0..5 * COUNT {
        let mut case = sampler.case(Region::Calibrated);
        case.options.threshold = Options::DEFAULT.threshold;
        case.options.interpolation = sampler.pick(&[Interpolation::Linear, Interpolation::Cubic]);
        let f_min = hertz(&case.source, sampler.log_uniform(0.01, 0.29));
        let delta_f = hertz(&case.source, sampler.log_uniform(1e-6, 1e-3));
        case.grid = Grid { f_min, f_max: f_min + delta_f * sampler.uniform(0.0, 12.0), delta_f };
        if i == 0 {
            case = Case { grid: Grid { f_min: 20.0, f_max: 31.4, delta_f: 0.1 }, ..ordinary() };
        }
        let (first, last) = (
            (case.grid.f_min / case.grid.delta_f) as usize,
            (case.grid.f_max / case.grid.delta_f) as usize,
        );
        let which = sampler.pick(&[(2, -2), (3, -2), (3, 3)]);
        let [ours, direct] = [case, exact(&case)].map(|case| {
            let mut h = vec![Complex64::I; last + 1];
            mode_into(&case.source, which, case.grid.into(), &case.options, None, &mut h).unwrap();
            h.split_off(first)
        });
        // Multibanding may leave the top two bins empty.
        let filled = ours.len().saturating_sub(2);
        assert!(ours.iter().all(|h| h.is_finite() && *h != Complex64::I), "{case:?}");
        let error = relative_error(&ours[..filled], &direct[..filled]);
        assert!(error < 2e-2, "{error:e} in {which:?}: {case:?}");
    }
}

/// LAL's is wrong by tens of percent there, so the oracle is LAL without multibanding. What remains
/// must be the ordinary error of multibanding, which follows the threshold down to LAL's noise.
#[test]
fn multibanded_mixed_mode_may_start_in_the_ringdown() {
    for threshold in [1e-2, 1e-3, 1e-4] {
        let (mut sampler, mut ours, mut lals) = (Sampler::new(42), Vec::new(), Vec::new());
        for _ in 0..200 {
            let mut case = sampler.case(Region::Calibrated).referred_to_merger().unwrap();
            case.options.threshold = Threshold::new(threshold).unwrap();
            case.options.modes = ModeSet::new([(2, -2), (3, -2)]).unwrap();
            let (_, ringing) =
                inspect(&case.source, case.grid, &case.options).unwrap().modes[0].quantities[0];
            case.grid = Grid {
                f_min: hertz(&case.source, ringing),
                f_max: 0.0,
                delta_f: hertz(&case.source, 2e-5),
            };
            let direct = harness::mode(&exact(&case), (3, -2));
            ours.push(relative_error(
                &mode(&case.source, (3, -2), case.grid, &case.options).unwrap(),
                &direct,
            ));
            lals.push(relative_error(&harness::mode(&case, (3, -2)), &direct));
        }
        let [median, worst] =
            [Quantile::Median, Quantile::Worst].map(|quantile| quantile.of(&ours));
        let lals = Quantile::Median.of(&lals);
        println!(
            "(3,2) from the ringdown at {threshold:e}: median {median:.1e}, worst {worst:.1e}; LAL's median {lals:.1e}"
        );
        assert!(median < threshold && 10.0 * median < lals);
    }
}

/// LAL wraps the argument of the mixed ringdown inside its finite difference, which spoils the mode
/// in a narrow window of phi_ref.
#[test]
fn the_mixed_mode_just_turns_with_the_reference_phase() {
    let source =
        Source { chi1: 0.4, chi2: -0.3, f_ref: 20.0, ..Source::in_solar_masses(36.0, 12.0, 500.0) };
    let mut case = Case { source, ..ordinary() };
    let at = [30.0, 100.0, 400.0];
    let sample = |case: &Case| mode(&case.source, (3, -2), &at[..], &case.options).unwrap();
    let reference = sample(&case);
    let mut spoiled = 0;
    for step in -20..=20 {
        case.source.phi_ref = 2.633860 + 1e-6 * f64::from(step);
        let turned: Vec<_> =
            reference.iter().map(|h| h * Complex64::cis(2.0 * case.source.phi_ref)).collect();
        assert!(relative_error(&sample(&case), &turned) < 1e-9);
        spoiled +=
            usize::from(relative_error(&LAL.mode_at(&case, (3, -2), &at).unwrap(), &turned) > 0.1);
    }
    assert!(spoiled > 0, "this is not LAL's window");
}

#[test]
fn there_is_no_limit_on_the_number_of_bands() {
    let source = Source::in_solar_masses(1.5, 1.3, 40.0);
    let grid = Grid { f_min: 1.0, f_max: 2048.0, delta_f: 2f64.powi(-17) };
    assert_eq!(Frequencies::from(grid).length(&source), Ok((1 << 28) + 1));
    assert!(
        inspect(&source, grid, &Options::default())
            .unwrap()
            .modes
            .iter()
            .any(|mode| mode.bands.len() > 20)
    );

    // As many bands on a grid that a test can afford.
    let mut case = Case {
        source,
        grid: Grid { f_min: 0.5, f_max: 2048.0, delta_f: 1.0 / 64.0 },
        ..ordinary()
    };
    case.options.threshold = Threshold::new(1e-3).unwrap();
    assert!(
        relative_error(&polarizations(&case), &polarizations(&exact(&case))) < ALL_MODES.largest()
    );
}

#[test]
fn a_tiny_threshold_is_direct_evaluation() {
    for threshold in [1e-14, 1e-20, 5e-324] {
        let mut case = ordinary();
        case.grid.f_max = 0.0;
        case.options.threshold = Threshold::new(threshold).unwrap();
        assert!(relative_error(&polarizations(&case), &polarizations(&exact(&case))) < 1e-5);
    }
}
