//! Mode (3,2). LAL takes the slope and the curvature of its ringdown phase by finite differences,
//! whose rounding shifts the whole mode. These tests look past that noise.

use crate::harness;
use crate::sweep::*;
use phenomxhm::{Complex64, ModeSet, Threshold};
use phenomxhm_oracle::marks::{MIXED, relative_error};
use phenomxhm_oracle::noise::nudged;

fn ours(case: &Case, m: i32) -> Vec<Complex64> {
    phenomxhm::mode(&case.source, (3, m), case.grid, &case.options).unwrap()
}

fn draw(sampler: &mut Sampler) -> (Case, i32) {
    let mut case = sampler.case(Region::Calibrated);
    case.options.modes = ModeSet::new([(3, 2), (3, -2)]).unwrap();
    (case, sampler.pick(&[2, -2]))
}

fn moduli(h: &[Complex64]) -> Vec<Complex64> {
    h.iter().map(|h| h.norm().into()).collect()
}

#[test]
fn modulus() {
    let (mut sampler, mut errors) = (Sampler::new(21), Errors::default());
    for _ in 0..COUNT {
        let (mut case, m) = draw(&mut sampler);
        case.options.threshold = Threshold::OFF;
        errors
            .compare(&case, &moduli(&harness::mode(&case, (3, m))), |case| moduli(&ours(case, m)));
    }
    errors.check("modulus of (3,2)", MIXED);
}

/// The phase of `h` less that of `reference`, times the modulus.
fn weighted_offset(h: &[Complex64], reference: &[Complex64]) -> Vec<f64> {
    let offset = |(h, r): (&Complex64, &Complex64)| {
        if r.norm() > 0.0 { (h / r).arg() * r.norm() } else { 0.0 }
    };
    h.iter().zip(reference).map(offset).collect()
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn project_out(vector: &mut [f64], direction: &[f64]) {
    let share = dot(vector, direction) / dot(direction, direction).max(f64::MIN_POSITIVE);
    vector.iter_mut().zip(direction).for_each(|(x, d)| *x -= share * d);
}

/// The phase is linear in the two noisy numbers. So LAL's phase, under rounding of its input, moves
/// in the plane in which the fit may move ours: take the two largest directions of that motion.
fn noisy_directions(case: &Case, m: i32, theirs: &[Complex64]) -> [Vec<f64>; 2] {
    let moved = |steps| weighted_offset(&harness::mode(&nudged(case, steps), (3, m)), theirs);
    let mut motions: Vec<_> = (1..=6).map(moved).collect();
    [(); 2].map(|()| {
        let largest =
            motions.iter().max_by(|a, b| dot(a, a).total_cmp(&dot(b, b))).unwrap().clone();
        motions.iter_mut().for_each(|motion| project_out(motion, &largest));
        largest
    })
}

#[test]
fn complex_samples_after_the_two_number_fit() {
    let (mut sampler, mut direct, mut multibanded) =
        (Sampler::new(22), Errors::default(), Errors::default());
    for i in 0..2 * COUNT {
        let (mut case, m) = draw(&mut sampler);
        let errors = if i % 2 == 0 { &mut direct } else { &mut multibanded };
        case.options.threshold = Threshold::new([0.0, 1e-3][i % 2]).unwrap();
        case.grid.f_max = 0.0;
        case.grid.delta_f =
            case.grid.delta_f.max(hertz(&case.source, 0.3 / 2000.0)).min(case.grid.f_min / 2.0);
        let theirs = harness::mode(&case, (3, m));
        let directions = noisy_directions(&case, m, &theirs);
        let norm: f64 = theirs.iter().map(Complex64::norm_sqr).sum();
        errors.record(&case, |case| {
            let ours = ours(case, m);
            assert!(case.same_support(&ours, &theirs), "other bins are zero: {case:?}");
            let mut offset = weighted_offset(&ours, &theirs);
            directions.iter().for_each(|direction| project_out(&mut offset, direction));
            (dot(&offset, &offset) / norm)
                .sqrt()
                .hypot(relative_error(&moduli(&ours), &moduli(&theirs)))
        });
    }
    direct.check("(3,2) after the fit", MIXED);
    multibanded.check("(3,2) after the fit, multibanded", MIXED);
}
