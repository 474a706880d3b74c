//! The NRTidal models. Their precessing twins have the marks of IMRPhenomXP.

use super::precession::lal;
use crate::harness::Conditioning;
use crate::sweep::*;
use phenomxhm::{Approximant, Grid, Source, Threshold};
use phenomxhm_oracle::marks::*;
use phenomxhm_oracle::routes::Route;

fn merger(case: &Case) -> f64 {
    let tides = case.system().inspect(case.grid, &case.options).unwrap().tides;
    hertz(&case.source, tides.iter().find(|(name, _)| *name == "f_merger").unwrap().1)
}

/// Records the errors on the case's grid, and at a sequence that ends before or after the merger.
fn compare_both(sampler: &mut Sampler, mut case: Case, [grid, at_sequence]: &mut [Errors; 2]) {
    grid.compare_on_grid(&case);
    case.source.long_asc_nodes = 0.0;
    let top = merger(&case) * sampler.pick(&[0.7, 1.3, 1.3, 3.0]);
    let at = sequence(sampler, case.grid.f_min, top);
    compare_at(&case, &at, at_sequence);
}

#[test]
fn aligned_spins() {
    let (mut sampler, mut errors) = (Sampler::new(71), Default::default());
    for _ in 0..COUNT / 2 {
        let case = sampler.neutron_stars();
        compare_both(&mut sampler, case, &mut errors);
    }
    errors[0].check("tides on grids", TIDES);
    errors[1].check("tides at sequences", TIDES);
}

/// For nearly equal masses and very unequal deformabilities, version 3's fit turns up or has a pole.
#[test]
fn the_hold_of_version_3_follows_the_samples() {
    let (mut sampler, mut errors) = (Sampler::new(72), Default::default());
    for _ in 0..COUNT / 8 {
        let mut case = sampler.neutron_stars();
        case.source.m2 = case.source.m1 * sampler.uniform(0.85, 1.15);
        case.tides[..2].copy_from_slice(&[sampler.uniform(0.0, 300.0), sampler.uniform(2e3, 5e3)]);
        (case.options.approximant, case.grid.f_max) = (Approximant::XasTidalV3, 4096.0);
        compare_both(&mut sampler, case, &mut errors);
    }
    errors[0].check("the hold on grids", TIDES);
    errors[1].check("the hold at sequences", TIDES);
}

#[test]
fn a_star_and_a_black_hole() {
    let (mut sampler, mut errors) = (Sampler::new(73), Default::default());
    for _ in 0..COUNT / 8 {
        let mut case = sampler.neutron_stars();
        let (m1, chi1) =
            (case.source.m2 * sampler.log_uniform(2.0, 20.0), sampler.uniform(-1.0, 1.0));
        case.source = Source { m1, chi1, ..case.source };
        (case.tides[0], case.tides[2]) = (0.0, 0.0);
        compare_both(&mut sampler, case, &mut errors);
    }
    errors[0].check("a star and a black hole on grids", TIDES);
    errors[1].check("a star and a black hole at sequences", TIDES);
}

#[test]
fn precession_with_angles_in_closed_form() {
    for (seed, versions, mark) in
        [(74, &[101, 102, 103, 104][..], NNLO_UNMIXED), (75, &[223], MSA_UNMIXED)]
    {
        let (mut sampler, mut errors) = (Sampler::new(seed), Default::default());
        for _ in 0..COUNT / 8 {
            let aligned = sampler.neutron_stars();
            let case = sampler.precessing(aligned, versions);
            compare_both(&mut sampler, case, &mut errors);
        }
        errors[0].check(&format!("tides on grids, {}", mark.what), mark);
        errors[1].check(&format!("tides at sequences, {}", mark.what), mark);
    }
}

#[test]
fn precession_with_spin_taylor_angles() {
    let (mut sampler, [mut grids, mut sequences]) = (Sampler::new(76), <[Errors; 2]>::default());
    for _ in 0..COUNT / 8 {
        let mut case = sampler.spin_taylor_stars();
        grids.compare_on_grid(&case);
        case.source.long_asc_nodes = 0.0;
        // LAL aborts on a few per cent of the sequences that end below its cut-off.
        let (low, ratio) = (case.grid.f_min, hertz(&case.source, 0.35) / case.grid.f_min);
        let at: Vec<_> = (0..300).map(|k| low * ratio.powf(f64::from(k) / 299.0)).collect();
        compare_at(&case, &at, &mut sequences);
    }
    grids.check("tides on grids, SpinTaylor angles", SPIN_TAYLOR_UNMIXED);
    sequences.check("tides at sequences, SpinTaylor angles", SPIN_TAYLOR_UNMIXED);
}

#[test]
fn conditioning_and_the_time_domain() {
    let (mut sampler, [mut aligned, mut precessing]) = (Sampler::new(77), <[Errors; 2]>::default());
    let routes =
        [Route::Spectrum, Route::Strain(Conditioning::Plain), Route::Strain(Conditioning::Tapered)];
    for route in routes.into_iter().cycle().take(COUNT / 20) {
        let mut case = sampler.neutron_stars();
        let (f_min, f_max) =
            (sampler.uniform(80.0, 200.0), sampler.pick(&[1024.0, 2048.0, 4096.0]));
        case.grid = Grid { f_min, f_max, delta_f: 0.25 };
        case.source.f_ref = sampler.pick(&[0.0, 100.0]);
        compare_route(route, &case, &mut aligned);
        compare_route(route, &sampler.precessing(case, &[102, 223]), &mut precessing);
    }
    aligned.check("tides, the other routes", TIDES);
    precessing.check("the same with precession", MSA_UNMIXED);
}

/// The signals of real analyses, whose bins come mostly from recurrences and from series.
#[test]
fn long_signals() {
    let (mut sampler, mut errors) = (Sampler::new(78), Errors::default());
    for n in 0..16 {
        let mut case = sampler.neutron_stars();
        case.grid = Grid { f_min: 15.0 + n as f64, f_max: 2048.0, delta_f: 1.0 / 128.0 };
        case.options.threshold = Threshold::new([0.0, 1e-3][n % 2]).unwrap();
        errors.compare(&case, &lal(&case), polarizations);
    }
    errors.check("tides, long signals", TIDES);
}
