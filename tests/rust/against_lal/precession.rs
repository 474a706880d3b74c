//! IMRPhenomXPHM and IMRPhenomXP. The held angles are tested without (3,2), whose noise would hide a mistake.

use crate::harness::{self, Conditioning, LAL};
use crate::sweep::*;
use phenomxhm::{Approximant, Complex64, Setting, Threshold};
use phenomxhm_cli::sample::unmixed_modes;
use phenomxhm_cli::verify::marks::*;
use phenomxhm_cli::verify::routes::Route;
use std::collections::BTreeMap;

const NNLO: &[i32] = &[101, 102, 103, 104];
const MSA: &[i32] = &[223, 300];
const EITHER: &[i32] = &[102, 223, 223];

pub fn lal(case: &Case) -> Vec<Complex64> {
    joined(harness::polarizations(case))
}

fn draw(sampler: &mut Sampler, versions: &[i32]) -> Case {
    let aligned = sampler.case(Region::Calibrated);
    sampler.precessing(aligned, versions)
}

/// The fall-back and the switch that a case takes.
fn turns_taken(case: &Case) -> impl Iterator<Item = String> {
    let found = case.system().inspect(case.grid, &case.options).unwrap();
    let asked = case.options.precession.get(Setting::Version);
    let fell_back = asked >= 220 && found.precession.contains(&("prec_version", 102.0));
    found
        .switch
        .map(|switch| format!("{switch:?}"))
        .into_iter()
        .chain(fell_back.then(|| "FallBack".into()))
}

/// Where LAL's held angles would spike, we do not multiband them. LAL is then asked the same.
pub fn without_spike(mut case: Case) -> Case {
    let held = polarizations(&case);
    let threshold = std::mem::replace(&mut case.options.angle_threshold, Threshold::OFF);
    if held != polarizations(&case) {
        case.options.angle_threshold = threshold;
    }
    case
}

#[test]
fn all_modes() {
    let (mut sampler, mut errors) = (Sampler::new(41), Errors::default());
    for _ in 0..COUNT / 2 {
        let case = draw(&mut sampler, EITHER);
        errors.compare(&case, &lal(&without_spike(case)), polarizations);
    }
    errors.check("precessing, all modes", PRECESSING);
}

#[test]
fn any_sum_of_unmixed_modes_and_the_dominant_mode_approximant() {
    for (seed, versions, mark) in [(42, NNLO, NNLO_UNMIXED), (43, MSA, MSA_UNMIXED)] {
        let (mut sampler, mut sums, mut dominant) =
            (Sampler::new(seed), Errors::default(), Errors::default());
        for _ in 0..COUNT / 2 {
            let mut case = draw(&mut sampler, versions);
            case.options.modes = if sampler.0.bool() {
                unmixed_modes()
            } else {
                subset(&mut sampler, unmixed_modes())
            };
            sums.compare(&case, &lal(&without_spike(case)), polarizations);
            case.options.approximant = Approximant::Xp;
            dominant.compare(&case, &lal(&case), polarizations);
        }
        sums.check(mark.what, mark);
        dominant.check("the same, IMRPhenomXP", mark);
    }
}

/// High mass ratios, equal masses, aligned spins and the other MSA versions have no mark of their
/// own: only LAL's noise may part us.
#[test]
fn anywhere_and_through_every_switch() {
    let (mut sampler, mut errors, mut taken) =
        (Sampler::new(44), Errors::default(), BTreeMap::new());
    for _ in 0..COUNT {
        let aligned = sampler.case(Region::Anywhere);
        let mut case = sampler.precessing(aligned, &[101, 102, 103, 104, 220, 223, 223, 223, 224]);
        match sampler.0.u8(..10) {
            0 => case.in_plane = [0.0; 4],
            1 => case.in_plane[2..].fill(0.0),
            2 => case.in_plane = [case.in_plane[0], 0.0, case.in_plane[2], 0.0],
            _ => {}
        }
        case.options.modes = unmixed_modes();
        turns_taken(&case).for_each(|turn| *taken.entry(turn).or_insert(0) += 1);
        if case.source.m1 + case.source.m2 < 500.0 * phenomxhm::constants::SOLAR_MASS {
            case = without_spike(case);
        }
        errors.compare_within_noise(&case, MSA_UNMIXED.largest(), lal, polarizations);
    }
    println!("turns taken: {taken:?}");
    let median = Mark { what: "", limits: &[(Quantile::Median, 1e-9)] };
    errors.check("precessing without (3,2), anywhere", median);
    assert_eq!(taken.len(), 5, "a switch or the fall-back was never taken");
}

#[test]
fn the_analysis_fails_where_lals_does() {
    let (mut sampler, mut failures) = (Sampler::new(45), 0);
    for _ in 0..4 * COUNT {
        let mut case = draw(&mut sampler, &[221, 222]);
        let at = [case.grid.f_min, 2.0 * case.grid.f_min];
        case.options.approximant = Approximant::Xp;
        let ours = case.system().polarizations(&at[..], &case.options);
        assert_eq!(ours.is_ok(), LAL.polarizations_at(&case, &at).is_ok(), "{case:?}");
        failures += usize::from(ours.is_err_and(|error| error.argument() == "prec_version"));
    }
    println!("the MSA failed {failures} times");
    assert!(failures > 0);
}

#[test]
fn sequences() {
    let (mut sampler, mut all, mut unmixed) =
        (Sampler::new(46), Errors::default(), Errors::default());
    for _ in 0..COUNT / 2 {
        let mut case = draw(&mut sampler, EITHER);
        case.source.long_asc_nodes = 0.0;
        // Long ones take their angles from a table.
        let top = hertz(&case.source, 0.35);
        let mut at: Vec<_> = (0..sampler.0.u8(1..5))
            .flat_map(|_| sequence(&mut sampler, case.grid.f_min, top))
            .collect();
        at.sort_by(f64::total_cmp);
        compare_at(&case, &at, &mut all);
        case.options.modes = unmixed_modes();
        case.options.approximant =
            sampler.pick(&[Approximant::Xphm, Approximant::Xphm, Approximant::Xp]);
        compare_at(&case, &at, &mut unmixed);
    }
    all.check("precessing sequences, all modes", PRECESSING);
    unmixed.check("precessing sequences without (3,2)", MSA_UNMIXED);
}

/// Grids and sequences give the odd modes of equal masses opposite signs, and the remnant spin jumps.
#[test]
fn equal_masses() {
    let (mut sampler, mut errors) = (Sampler::new(47), Errors::default());
    for _ in 0..COUNT / 10 {
        let mut case = draw(&mut sampler, EITHER);
        let mass = (case.source.m1 + case.source.m2) / 2.0;
        (case.source.m1, case.source.m2, case.source.long_asc_nodes) = (mass, mass, 0.0);
        case.options.modes = unmixed_modes();
        errors.compare(&case, &lal(&without_spike(case)), polarizations);
        let at = sequence(&mut sampler, case.grid.f_min, hertz(&case.source, 0.2));
        compare_at(&case, &at, &mut errors);
    }
    errors.check("equal masses", Mark { what: "", limits: &MSA_UNMIXED.limits[1..] });
}

#[test]
fn modes_conditioning_and_the_time_domain() {
    for route in Route::ALL {
        let (mut sampler, mut errors) = (Sampler::new(48), Errors::default());
        for _ in 0..COUNT / 20 {
            let aligned = sampler.short_case();
            let mut case = sampler.precessing(aligned, EITHER);
            case.options.modes = unmixed_modes();
            if route != Route::Modes {
                case.options.approximant =
                    sampler.pick(&[Approximant::Xphm, Approximant::Xphm, Approximant::Xp]);
            }
            compare_route(route, &case, &mut errors);
        }
        errors.check(&format!("precessing {}", route.name()), MSA_UNMIXED);
    }
}

#[test]
fn lals_spike_is_left_out() {
    let mut case = Sampler::new(49).case(Region::Calibrated);
    case.source = phenomxhm::Source {
        chi1: -0.88,
        chi2: -0.3,
        inclination: 0.9,
        phi_ref: 0.3,
        ..phenomxhm::Source::in_solar_masses(92.0, 9.7, 500.0)
    };
    (case.in_plane, case.options) = ([0.012, 0.0, -0.25, 0.0], Default::default());
    case.grid = phenomxhm::Grid { f_min: 20.0, f_max: 512.0, delta_f: 0.5 };
    case.options.approximant = Approximant::Xphm;
    let (ours, spiked) =
        (polarizations(&case), LAL.spectrum(&case, Conditioning::Plain).unwrap().samples);
    assert!(relative_error(&joined(spiked), &ours) > 100.0);
    case.options.angle_threshold = Threshold::OFF;
    assert!(relative_error(&ours, &lal(&case)) < 1e-3);
}
