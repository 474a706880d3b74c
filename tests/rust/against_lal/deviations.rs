//! The deviations from general relativity. Each model has the marks that it has without them.

use super::precession::lal;
use crate::harness::{Conditioning, LAL};
use crate::sweep::*;
use phenomxhm::{AmplitudePhase, Approximant, Complex64, Deviations, Release, amplitude_phase};
use phenomxhm_oracle::marks::*;
use phenomxhm_oracle::routes::Route;
use phenomxhm_oracle::sample::unmixed_modes;

fn draw(sampler: &mut Sampler) -> Case {
    let case = sampler.case(Region::Calibrated);
    sampler.deviating(case)
}

#[test]
fn aligned_spins() {
    let mut sampler = Sampler::new(81);
    let [mut all, mut unmixed, mut sequences] = <[Errors; 3]>::default();
    for _ in 0..COUNT / 2 {
        let mut case = draw(&mut sampler);
        all.compare_within_noise(&case, ALL_MODES.largest(), lal, polarizations);
        case.options.modes = unmixed_modes();
        case.options.approximant =
            sampler.pick(&[Approximant::Xhm, Approximant::Xhm, Approximant::Xas]);
        unmixed.compare(&case, &lal(&case), polarizations);
        case.source.long_asc_nodes = 0.0;
        let at = sequence(&mut sampler, case.grid.f_min, hertz(&case.source, 0.29));
        compare_at(&case, &at, &mut sequences);
    }
    all.check("deviations, all modes", ALL_MODES);
    unmixed.check("deviations without (3,2)", UNMIXED);
    sequences.check("the same at sequences", UNMIXED);
}

/// Its modulus depends on the changed phase of the dominant mode, and has none of LAL's noise.
#[test]
fn the_mixed_mode_in_both_releases() {
    for release in [Release::R2019, Release::R2022] {
        let (mut sampler, mut errors) = (Sampler::new(82), Errors::default());
        for _ in 0..COUNT / 4 {
            let mut case = draw(&mut sampler);
            case.options.release = release;
            let at = sequence(&mut sampler, hertz(&case.source, 0.01), hertz(&case.source, 0.2));
            let [theirs, _] = LAL.amplitude_phase(&case, (3, -2), &at).unwrap();
            let complex =
                |values: Vec<f64>| values.into_iter().map(Complex64::from).collect::<Vec<_>>();
            errors.compare(&case, &complex(theirs), |case| {
                let mut ours = vec![0.0; at.len()];
                let out = AmplitudePhase { amplitude: Some(&mut ours), phase: None };
                amplitude_phase(&case.source, (3, -2), &at, &case.options, out).unwrap();
                complex(ours)
            });
        }
        errors.check(&format!("deviations, the modulus of (3,2) in {release:?}"), MIXED);
    }
}

#[test]
fn precession() {
    let mut sampler = Sampler::new(83);
    let [mut all, mut unmixed, mut spin_taylor] = <[Errors; 3]>::default();
    for _ in 0..COUNT / 4 {
        let aligned = draw(&mut sampler);
        let mut case = sampler.precessing(aligned, &[102, 223, 223]);
        all.compare_on_grid(&case);
        case.options.modes = unmixed_modes();
        unmixed.compare_on_grid(&case);
        case.options.approximant = Approximant::Xp;
        unmixed.compare(&case, &lal(&case), polarizations);
    }
    for _ in 0..COUNT / 20 {
        let case = sampler.spin_taylor_case(20.0);
        // LAL gives up on a few short inspirals, with or without deviations.
        if LAL.spectrum(&case, Conditioning::Plain).is_ok() {
            let case = sampler.deviating(case);
            spin_taylor.compare_on_grid(&case);
        }
    }
    all.check("deviations with precession, all modes", PRECESSING);
    unmixed.check("the same without (3,2), and IMRPhenomXP", MSA_UNMIXED);
    spin_taylor.check("deviations with SpinTaylor angles", SPIN_TAYLOR);
}

#[test]
fn with_tides_and_on_the_other_routes() {
    let (mut sampler, [mut tides, mut routes]) = (Sampler::new(84), <[Errors; 2]>::default());
    for route in Route::ALL.into_iter().cycle().take(COUNT / 10) {
        let [stars, mut holes] =
            [sampler.neutron_stars(), sampler.short_case()].map(|case| sampler.deviating(case));
        tides.compare(&stars, &lal(&stars), polarizations);
        holes.options.modes = unmixed_modes();
        compare_route(route, &holes, &mut routes);
    }
    tides.check("deviations with tides", TIDES);
    routes.check("deviations, the other routes", UNMIXED);
}

/// A sweep would pass if LAL and we both ignored a parameter.
#[test]
fn each_parameter_but_dchi5_changes_the_waveform() {
    let mut case = Sampler::new(85).short_case();
    case.grid.f_max = 0.0;
    (case.grid.f_min, case.options.modes) = (hertz(&case.source, 0.005), unmixed_modes());
    let usual = polarizations(&case);
    for &name in Deviations::NAMES {
        case.options.deviations = Deviations::NONE;
        // For `nongr_dcl`, this value removes the Lorentzian by which multibanding chooses its steps.
        case.options.deviations.set(name, -1.0).unwrap();
        let ours = polarizations(&case);
        assert!(relative_error(&ours, &lal(&case)) < UNMIXED.largest(), "{name}");
        assert_eq!(relative_error(&ours, &usual) > 1e-4, name != "dchi5", "{name}");
    }
}
