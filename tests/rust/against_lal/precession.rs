//! IMRPhenomXPHM and IMRPhenomXP. The held angles are tested without (3,2), whose noise would hide a mistake.

use crate::harness::{self, Conditioning, LAL};
use crate::sweep::*;
use phenomxhm::{Approximant, Complex64, Setting, Threshold};
use phenomxhm_oracle::marks::*;
use phenomxhm_oracle::noise::without_spike;
use phenomxhm_oracle::routes::Route;
use phenomxhm_oracle::sample::unmixed_modes;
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

/// A binary with these masses in M☉ and both spins, from 20 Hz, where they are given, to 512 Hz.
pub fn given(approximant: Approximant, version: i32, [m1, m2]: [f64; 2], spins: [f64; 6]) -> Case {
    let ([x1, y1, chi1, x2, y2, chi2], mut options) = (spins, phenomxhm::Options::default());
    options.approximant = approximant;
    options.precession.set(Setting::Version, version).unwrap();
    Case {
        source: phenomxhm::Source {
            chi1,
            chi2,
            ..phenomxhm::Source::in_solar_masses(m1, m2, 500.0)
        },
        in_plane: [x1, y1, x2, y2],
        tides: [0.0; 4],
        grid: phenomxhm::Grid { f_min: 20.0, f_max: 512.0, delta_f: 0.25 },
        options,
    }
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

#[test]
fn all_modes() {
    let (mut sampler, mut errors) = (Sampler::new(41), Errors::default());
    for _ in 0..COUNT / 2 {
        let case = draw(&mut sampler, EITHER);
        errors.compare_on_grid(&case);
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
            sums.compare_on_grid(&case);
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
    let (mut sampler, mut errors, mut taken, mut spikes) =
        (Sampler::new(44), Errors::default(), BTreeMap::new(), Spikes::default());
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
        case = spikes.avoided(&case);
        errors.compare_within_noise(&case, MSA_UNMIXED.largest(), lal, polarizations);
    }
    spikes.check();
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
        errors.compare_on_grid(&case);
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

/// LAL's tables of the angles depend on the threshold, so it is not enough to stop holding them.
#[test]
fn after_a_spike_every_family_gives_the_waveform_of_threshold_zero() {
    let heavy =
        [-0.023_062_925, 0.146_967_053, -0.900_189_725, 0.200_287_41, 0.010_027_827, 0.600_481_797];
    let mut tuned = given(Approximant::Xo4a, 223, [226.674_496_547, 11.385_146_238], heavy);
    tuned.options.precession.set(Setting::ExpansionOrder, -1).unwrap();
    let msa = given(Approximant::Xphm, 223, [92.0, 9.7], [0.012, 0.0, -0.88, -0.25, 0.0, -0.3]);
    let evolved = given(Approximant::Xphm, 320, [69.0, 7.9], [0.009, 0.0, -0.79, -0.29, 0.0, 0.4]);
    for (mut case, mark) in
        [(tuned, XO4A_UNMIXED), (msa, MSA_UNMIXED), (evolved, SPIN_TAYLOR_UNMIXED)]
    {
        case.grid = phenomxhm::Grid { f_min: 20.0, f_max: 0.0, delta_f: 0.5 };
        (case.source.f_ref, case.options.modes) = (20.0, unmixed_modes());
        let plain = without_spike(&case).unwrap_or_else(|| panic!("no spike: {case}"));
        assert!(relative_error(&lal(&case), &lal(&plain)) > 1e-3, "{case}");
        Errors::default().compare_within_noise(&plain, mark.limits[1].1, lal, polarizations);
    }
}

/// Where the total angular momentum nearly vanishes, LAL spikes for a third of these binaries.
#[test]
fn no_held_angle_amplifies_a_mode() {
    let (mut sampler, mut options) = (Sampler::new(50), phenomxhm::Options::default());
    let grid = phenomxhm::Grid { f_min: 20.0, f_max: 512.0, delta_f: 0.5 };
    options.approximant = Approximant::Xphm;
    for n in 0..COUNT {
        let mut near = |x: f64| x * if n == 0 { 1.0 } else { sampler.uniform(0.9, 1.1) };
        let mut source = phenomxhm::Source::in_solar_masses(near(97.0), near(10.2), 500.0);
        source.inclination = near(0.9);
        let spins = [[near(0.011), 0.0, near(-0.808)], [near(-0.256), 0.0, near(-0.002)]];
        let [held, direct] = [1e-3, 0.0].map(|threshold| {
            options.angle_threshold = Threshold::new(threshold).unwrap();
            let h = phenomxhm::System::from(source).with_spins(spins).polarizations(grid, &options);
            joined(h.unwrap()).iter().map(|h| h.norm()).fold(0.0, f64::max)
        });
        assert!(held < 1.3 * direct, "{held:e} for {direct:e}: {source:?}, {spins:?}");
    }
}

/// LAL's branch for these spins hangs on how a triple product rounds.
#[test]
fn parallel_and_opposite_in_plane_spins() {
    let (mut sampler, mut errors) = (Sampler::new(51), Errors::default());
    let mut case = given(Approximant::Xp, 223, [32.0, 22.0], [0.5, 0.1, 0.4, -0.5, -0.1, -0.4]);
    (case.source.inclination, case.grid.delta_f) = (1.0, 1.0);
    assert!(errors.compare_on_grid(&case) < 1e-6);
    for _ in 0..COUNT / 4 {
        let mut case = draw(&mut sampler, &[223, 224]);
        let [x, y] = [(); 2].map(|()| sampler.pick(&[-0.3, -0.2, 0.1, 0.3]));
        let factor = sampler.pick(&[-1.0, -1.0, 1.0, -0.5, 0.7]);
        (case.in_plane, case.options.modes) = ([x, y, factor * x, factor * y], unmixed_modes());
        case.options.approximant = sampler.pick(&[Approximant::Xphm, Approximant::Xp]);
        errors.compare_on_grid(&case);
        case.source.long_asc_nodes = 0.0;
        compare_at(
            &case,
            &sequence(&mut sampler, case.grid.f_min, hertz(&case.source, 0.2)),
            &mut errors,
        );
    }
    errors.check("parallel and opposite in-plane spins", MSA_UNMIXED);
}
