use crate::harness::{self, LAL};
use crate::sweep::*;
use phenomxhm::{Approximant, Branch, ModeSet};
use phenomxhm_oracle::marks::{ALL_MODES, UNMIXED, UNMIXED_ANYWHERE, relative_error};
use phenomxhm_oracle::sample::unmixed_modes;
use std::collections::BTreeMap;

fn lal(case: &Case) -> Vec<phenomxhm::Complex64> {
    joined(harness::polarizations(case))
}

#[test]
fn all_modes() {
    let (mut sampler, mut errors) = (Sampler::new(1), Errors::default());
    for _ in 0..2 * COUNT {
        let case = sampler.case(Region::Calibrated);
        let mut theirs = lal(&case);
        let error = relative_error(&polarizations(&case), &theirs);
        // No one can be within the mark of a LAL that is not within it of itself.
        if error > ALL_MODES.largest() {
            let twin = lal(&case.referred_to_merger().unwrap());
            let noise = relative_error(&theirs, &twin);
            println!("error {error:.2e} where LAL is {noise:.2e} from itself: {case:?}");
            assert!(noise > ALL_MODES.largest());
            theirs = twin;
        }
        errors.compare(&case, &theirs, polarizations);
    }
    errors.check("all modes", ALL_MODES);
}

#[test]
fn any_sum_of_unmixed_modes() {
    let (mut sampler, mut errors) = (Sampler::new(2), Errors::default());
    for _ in 0..COUNT {
        let mut case = sampler.case(Region::Calibrated);
        case.options.modes = subset(&mut sampler, unmixed_modes());
        errors.compare(&case, &lal(&case), polarizations);
    }
    errors.check("sums without (3,2)", UNMIXED);
}

#[test]
fn any_sum_of_modes_anywhere_and_on_every_branch() {
    let (mut sampler, mut unmixed, mut all) =
        (Sampler::new(3), Errors::default(), Errors::default());
    let mut reached: BTreeMap<_, _> = Branch::ALL.iter().map(|&branch| (branch, 0)).collect();
    for _ in 0..2 * COUNT {
        let mut case = sampler.case(Region::Anywhere);
        for mode in phenomxhm::inspect(&case.source, case.grid, &case.options).unwrap().modes {
            mode.branches.into_iter().for_each(|branch| *reached.entry(branch).or_default() += 1);
        }
        if sampler.0.bool() {
            case.options.modes = subset(&mut sampler, ModeSet::ALL);
        }
        // (3,2) has no mark out here, but only LAL's noise may part us.
        all.compare_within_noise(&case, 1e-4, lal, polarizations);
        case.options.modes = unmixed_modes();
        unmixed.compare_within_noise(&case, UNMIXED_ANYWHERE.largest(), lal, polarizations);
    }
    println!("branches taken: {reached:?}");
    unmixed.check("sums without (3,2), anywhere", UNMIXED_ANYWHERE);
    assert!(reached.values().all(|&count| count > 0), "a branch was never taken");
}

#[test]
fn dominant_mode_approximant() {
    let (mut sampler, mut errors) = (Sampler::new(4), Errors::default());
    for _ in 0..COUNT {
        let mut case = sampler.case(Region::Anywhere);
        case.options.approximant = Approximant::Xas;
        errors.compare_within_noise(&case, UNMIXED_ANYWHERE.largest(), lal, polarizations);
    }
    errors.check("IMRPhenomXAS, anywhere", UNMIXED_ANYWHERE);
}

#[test]
fn sequences() {
    let (mut sampler, mut all, mut unmixed) =
        (Sampler::new(5), Errors::default(), Errors::default());
    for _ in 0..COUNT {
        let mut case = sampler.case(Region::Calibrated);
        case.source.long_asc_nodes = 0.0;
        let at = sequence(&mut sampler, case.grid.f_min, hertz(&case.source, 0.35));
        let ours = |case: &Case| {
            joined(phenomxhm::polarizations(&case.source, &at[..], &case.options).unwrap())
        };
        all.compare(&case, &joined(LAL.polarizations_at(&case, &at).unwrap()), ours);
        case.options.modes = subset(&mut sampler, unmixed_modes());
        case.options.approximant =
            sampler.pick(&[Approximant::Xhm, Approximant::Xhm, Approximant::Xas]);
        unmixed.compare(&case, &joined(LAL.polarizations_at(&case, &at).unwrap()), ours);
    }
    all.check("sequences, all modes", ALL_MODES);
    unmixed.check("sequences without (3,2)", UNMIXED);
}
