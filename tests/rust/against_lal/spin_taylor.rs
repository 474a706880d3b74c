//! The SpinTaylor angles. A fall-back that differs from LAL's gives an error far beyond the worst mark.

use super::precession::{given, lal};
use crate::harness::{Conditioning, LAL};
use crate::sweep::*;
use phenomxhm::constants::SOLAR_MASS;
use phenomxhm::{Approximant, Setting, Source};
use phenomxhm_oracle::marks::{Mark, SPIN_TAYLOR, SPIN_TAYLOR_UNMIXED};
use phenomxhm_oracle::routes::Route;
use phenomxhm_oracle::sample::unmixed_modes;

fn falls_back(case: &Case) -> bool {
    let found = case.system().inspect(case.grid, &case.options).unwrap();
    !found
        .precession
        .contains(&("prec_version", case.options.precession.get(Setting::Version).into()))
}

/// Takes `count` cases in turn with all modes, without (3,2), and through IMRPhenomXP.
fn sweep(title: &str, count: usize, mut draw: impl FnMut() -> Case) {
    let (count, mut fall_backs, mut refused, mut spikes) =
        (lengthened(count), 0, 0, Spikes::default());
    let [mut all, mut unmixed, mut dominant] = [(); 3].map(|()| Errors::default());
    for n in 0..count {
        let mut case = draw();
        if n % 3 > 0 {
            case.options.modes = unmixed_modes();
        }
        if n % 3 == 2 {
            case.options.approximant = Approximant::Xp;
        }
        // LAL gives up if its coarse runs have fewer than four knots in all. Its fine run has enough for us.
        // Rarely it reads a spline beyond its end, and then reports GSL's error but returns NaN.
        let theirs = LAL.spectrum(&case, Conditioning::Plain).ok();
        let Some(theirs) = theirs.filter(|h| h.samples.plus.iter().all(|h| h.is_finite())) else {
            refused += 1;
            continue;
        };
        fall_backs += usize::from(falls_back(&case));
        let asked = spikes.avoided(&case);
        let theirs =
            if asked.options == case.options { joined(theirs.samples) } else { lal(&asked) };
        [&mut all, &mut unmixed, &mut dominant][n % 3].compare(&case, &theirs, polarizations);
    }
    spikes.check();
    println!("{title}: of {count}, {fall_backs} fell back and LAL refused {refused}");
    all.check(&format!("{title}, all modes"), SPIN_TAYLOR);
    unmixed.check(&format!("{title}, without (3,2)"), SPIN_TAYLOR_UNMIXED);
    dominant.check(&format!("{title}, IMRPhenomXP"), SPIN_TAYLOR_UNMIXED);
    assert!(
        fall_backs > count / 25 && refused < count / if title.contains("heavy") { 25 } else { 100 }
    );
}

#[test]
fn grids() {
    let mut sampler = Sampler::new(61);
    sweep("SpinTaylor", COUNT / 2, || sampler.spin_taylor_case(3.0));
}

#[test]
fn heavy_binaries_with_high_spins() {
    let mut sampler = Sampler::new(65);
    sweep("SpinTaylor, heavy", COUNT / 2, || sampler.heavy_spin_taylor_case());
}

/// Each is near one of LAL's decisions: the fall-back, the last knot, and where version 310 stops.
#[test]
fn close_decisions() {
    let check = |mut case: Case,
                 [inclination, phi_ref, f_ref, f_min, f_max]: [f64; 5],
                 limit: f64| {
        case.source = Source { inclination, phi_ref, f_ref, ..case.source };
        (case.grid.f_min, case.grid.f_max, case.options.modes) = (f_min, f_max, unmixed_modes());
        if case.options.precession.get(Setting::Version) == 320 {
            case.options.precession.set(Setting::FinalSpin, 2).unwrap();
        }
        let error = Errors::default().compare_on_grid(&case);
        assert!(error < limit, "{error:e}: {case}");
    };
    #[rustfmt::skip]
    let spins = [
        -0.30541278305979175, -0.395534478324367, 0.6327891397738842,
        -0.6290318279562152, 0.6332509116868947, -0.09098339502325656,
    ];
    let masses = [80.06511879479271, 125.68627263962746];
    check(given(Approximant::Xp, 320, masses, spins), [0.786, 0.177, 35.0, 20.0, 512.0], 1e-5);
    let spins = [-0.49, 0.4, 0.55, 0.46, 0.7, -0.32];
    check(
        given(Approximant::Xphm, 320, [248.2, 142.2], spins),
        [1.3, 1.7, 10.0, 10.0, 448.0],
        1e-5,
    );
    for m2 in [30.0, 20.0] {
        let case = given(Approximant::Xp, 310, [50.0, m2], [0.5, 0.25, -0.3, -0.45, 0.6, 0.2]);
        check(case, [std::f64::consts::FRAC_PI_3, 0.0, 30.0, 30.0, 512.0], 3e-7);
    }
    let spins = [-0.51, 0.01, -0.32, 0.0, -0.17, 0.25];
    check(given(Approximant::Xp, 310, [361.0, 40.0], spins), [1.0, 0.0, 10.0, 10.0, 256.0], 1e-5);
}

/// L̂ is then along J where α is anchored.
#[test]
fn in_plane_spins_that_cancel() {
    let (mut sampler, mut errors) = (Sampler::new(66), Errors::default());
    for _ in 0..COUNT / 20 {
        let (m1, ratio) = (sampler.uniform(20.0, 80.0), sampler.pick(&[1.0, 1.0, 0.5, 0.8]));
        let [x, y, z1, z2] = [(); 4].map(|()| sampler.uniform(-0.5, 0.5));
        let spins = [-x * ratio * ratio, -y * ratio * ratio, z1, x, y, sampler.pick(&[z1, z2])];
        let mut case = given(Approximant::Xphm, sampler.pick(&[310, 320]), [m1, m1 * ratio], spins);
        (case.source.inclination, case.options.modes) =
            (sampler.pick(&[0.0, 1.0, 2.0]), unmixed_modes());
        errors.compare_within_noise(&case, SPIN_TAYLOR_UNMIXED.largest(), lal, polarizations);
    }
    errors.check(
        "in-plane spins that cancel",
        Mark { limits: &SPIN_TAYLOR.limits[..1], ..SPIN_TAYLOR },
    );
}

#[test]
fn small_in_plane_spins() {
    let (mut sampler, mut errors) = (Sampler::new(62), Errors::default());
    for _ in 0..COUNT / 10 {
        let (mut case, scale) =
            (sampler.spin_taylor_case(10.0), sampler.pick(&[1e-1, 1e-2, 1e-3, 1e-9, 0.0]));
        (case.in_plane, case.options.modes) =
            (case.in_plane.map(|chi| scale * chi), unmixed_modes());
        // LAL's MSA is noise for such spins.
        if scale < 1e-7 || !falls_back(&case) {
            errors.compare_on_grid(&case);
        }
    }
    errors.check("SpinTaylor angles, small in-plane spins", SPIN_TAYLOR_UNMIXED);
}

#[test]
fn sequences() {
    let (mut sampler, mut errors, mut compared) = (Sampler::new(63), Errors::default(), 0);
    for n in 0..lengthened(COUNT / 4) {
        let mut case = if n % 4 == 0 {
            sampler.heavy_spin_taylor_case()
        } else {
            sampler.spin_taylor_case(10.0)
        };
        (case.source.long_asc_nodes, case.options.modes) = (0.0, unmixed_modes());
        // LAL aborts on a few percent of IMRPhenomXP's sequences that end before its inspiral does.
        let (approximant, lowest_end) =
            sampler.pick(&[(Approximant::Xphm, 0.01), (Approximant::Xp, 0.15)]);
        let end =
            hertz(&case.source, sampler.log_uniform(lowest_end, 3.0)).max(3.0 * case.grid.f_min);
        let (low, ratio) = (case.grid.f_min, end / case.grid.f_min);
        let at: Vec<_> = (0..300).map(|k| low * ratio.powf(f64::from(k) / 299.0)).collect();
        case.options.approximant = approximant;
        if case.source.m1 + case.source.m2 < 100.0 * SOLAR_MASS
            || LAL.polarizations_at(&case, &at).is_ok()
        {
            compare_at(&case, &at, &mut errors);
            compared += 1;
        }
    }
    assert!(compared > lengthened(COUNT / 4) * 19 / 20, "LAL refused all but {compared}");
    errors.check("SpinTaylor angles, sequences", SPIN_TAYLOR_UNMIXED);
}

#[test]
fn modes_conditioning_and_the_time_domain() {
    let (mut sampler, mut errors) = (Sampler::new(64), Errors::default());
    for route in Route::ALL.into_iter().cycle().take(COUNT / 16) {
        let aligned = sampler.short_case();
        let mut case = sampler.spin_taylor(aligned);
        case.options.modes = unmixed_modes();
        match route.ours(&case) {
            Ok(_) => compare_route(route, &case, &mut errors),
            Err(_) => assert!(route.of_lal(&LAL, &case).is_err(), "{route:?} {case:?}"),
        }
    }
    errors.check("SpinTaylor angles, the other routes", SPIN_TAYLOR_UNMIXED);
}
