//! The SpinTaylor angles. A fall-back that differs from LAL's gives an error far beyond the worst mark.

use super::precession::{lal, without_spike};
use crate::harness::{Conditioning, LAL};
use crate::sweep::*;
use phenomxhm::{Approximant, Setting};
use phenomxhm_cli::sample::unmixed_modes;
use phenomxhm_cli::verify::marks::{SPIN_TAYLOR, SPIN_TAYLOR_UNMIXED};
use phenomxhm_cli::verify::routes::Route;

fn falls_back(case: &Case) -> bool {
    let found = case.system().inspect(case.grid, &case.options).unwrap();
    !found
        .precession
        .contains(&("prec_version", case.options.precession.get(Setting::Version).into()))
}

#[test]
fn grids() {
    let (mut sampler, mut fall_backs, mut beyond, mut refused) = (Sampler::new(61), 0, 0, 0);
    let [mut all, mut unmixed, mut dominant] = [(); 3].map(|()| Errors::default());
    for n in 0..COUNT / 2 {
        let mut case = sampler.spin_taylor_case(3.0);
        if n % 3 > 0 {
            case.options.modes = unmixed_modes();
        }
        if n % 3 == 2 {
            case.options.approximant = Approximant::Xp;
        }
        // LAL gives up if its coarse runs have fewer than four knots in all. Its fine run has enough for us.
        let asked = if n % 3 == 2 { case } else { without_spike(case) };
        let Ok(theirs) = LAL.spectrum(&asked, Conditioning::Plain).map(|h| joined(h.samples))
        else {
            refused += 1;
            continue;
        };
        fall_backs += usize::from(falls_back(&case));
        let error =
            [&mut all, &mut unmixed, &mut dominant][n % 3].compare(&case, &theirs, polarizations);
        beyond += usize::from(error > 1e-4);
    }
    println!("SpinTaylor: of {}, {fall_backs} fell back and {beyond} are beyond 1e-4", COUNT / 2);
    all.check(SPIN_TAYLOR.what, SPIN_TAYLOR);
    unmixed.check(SPIN_TAYLOR_UNMIXED.what, SPIN_TAYLOR_UNMIXED);
    dominant.check("the same, IMRPhenomXP", SPIN_TAYLOR_UNMIXED);
    assert!(fall_backs > COUNT / 50 && refused < COUNT / 200, "{refused}");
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
            errors.compare(&case, &lal(&without_spike(case)), polarizations);
        }
    }
    errors.check("SpinTaylor angles, small in-plane spins", SPIN_TAYLOR_UNMIXED);
}

#[test]
fn sequences() {
    let (mut sampler, mut errors) = (Sampler::new(63), Errors::default());
    for _ in 0..COUNT / 8 {
        let mut case = sampler.spin_taylor_case(10.0);
        (case.source.long_asc_nodes, case.options.modes) = (0.0, unmixed_modes());
        case.options.approximant = sampler.pick(&[Approximant::Xphm, Approximant::Xp]);
        let (low, ratio) = (case.grid.f_min, hertz(&case.source, 0.35) / case.grid.f_min);
        let at: Vec<_> = (0..300).map(|k| low * ratio.powf(f64::from(k) / 299.0)).collect();
        compare_at(&case, &at, &mut errors);
    }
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
