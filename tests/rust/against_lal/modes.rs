use crate::harness::{self, LAL};
use crate::sweep::*;
use phenomxhm::{AmplitudePhase, Complex64};
use phenomxhm_oracle::marks::{UNMIXED, UNMIXED_ANYWHERE, relative_error};
use phenomxhm_oracle::sample::unmixed_modes;

fn any_unmixed_mode(sampler: &mut Sampler) -> (i32, i32) {
    sampler.pick(&unmixed_modes().iter().collect::<Vec<_>>())
}

/// Phases enter as they are, so a difference of a turn counts too.
fn polar_error(
    theirs: &[Vec<f64>; 2],
    ours: impl FnOnce(AmplitudePhase) -> phenomxhm::Result<()>,
) -> f64 {
    let [mut amplitude, mut phase] = theirs.clone().map(|values| vec![f64::NAN; values.len()]);
    ours(AmplitudePhase { amplitude: Some(&mut amplitude), phase: Some(&mut phase) }).unwrap();
    let offsets = phase.iter().zip(&theirs[1]).map(|(ours, theirs)| ours - theirs);
    let linearised: Vec<_> =
        amplitude.iter().zip(offsets).map(|(a, offset)| Complex64::new(*a, a * offset)).collect();
    relative_error(&linearised, &theirs[0].iter().map(Complex64::from).collect::<Vec<_>>())
}

#[test]
fn single_modes_on_grids() {
    for (region, mark) in [(Region::Calibrated, UNMIXED), (Region::Anywhere, UNMIXED_ANYWHERE)] {
        let (mut sampler, mut errors) = (Sampler::new(11), Errors::default());
        for _ in 0..2 * COUNT {
            let (case, mode) = (sampler.case(region), any_unmixed_mode(&mut sampler));
            let ours = |case: &Case| {
                phenomxhm::mode(&case.source, mode, case.grid, &case.options).unwrap()
            };
            errors.compare_within_noise(
                &case,
                mark.largest(),
                |case| harness::mode(case, mode),
                ours,
            );
        }
        errors.check(&format!("single modes, {region:?}"), mark);
    }
}

#[test]
fn single_modes_and_their_polar_form_at_sequences() {
    let (mut sampler, mut complex, mut polar) =
        (Sampler::new(12), Errors::default(), Errors::default());
    for _ in 0..COUNT {
        let (case, mode) = (sampler.case(Region::Calibrated), any_unmixed_mode(&mut sampler));
        let at = sequence(&mut sampler, case.grid.f_min, hertz(&case.source, 0.35));
        complex.compare(&case, &LAL.mode_at(&case, mode, &at).unwrap(), |case| {
            phenomxhm::mode(&case.source, mode, &at[..], &case.options).unwrap()
        });
        let theirs = LAL.amplitude_phase(&case, mode, &at).unwrap();
        polar.record(&case, |case| {
            polar_error(&theirs, |out| {
                phenomxhm::amplitude_phase(&case.source, mode, &at, &case.options, out)
            })
        });
    }
    complex.check("single modes at sequences", UNMIXED);
    polar.check("amplitudes and phases", UNMIXED);
}

#[test]
fn spheroidal_ringdown() {
    let (mut sampler, mut errors) = (Sampler::new(13), Errors::default());
    for _ in 0..COUNT {
        let case = sampler.case(Region::Calibrated);
        let at = sequence(&mut sampler, hertz(&case.source, 0.04), hertz(&case.source, 0.35));
        let theirs = LAL.spheroidal(&case, &at).unwrap();
        errors.record(&case, |case| {
            polar_error(&theirs, |out| phenomxhm::spheroidal(&case.source, &at, &case.options, out))
        });
    }
    errors.check("spheroidal (3,2)", UNMIXED);
}

#[test]
fn durations() {
    let (mut sampler, mut errors) = (Sampler::new(14), Errors::default());
    for _ in 0..COUNT {
        let case = sampler.case(Region::Anywhere);
        let (s, f_start) = (case.source, hertz(&case.source, sampler.log_uniform(1e-4, 0.3)));
        let ours = phenomxhm::duration(s.m1, s.m2, s.chi1, s.chi2, f_start).unwrap();
        errors.record(&case, |_| ours / LAL.duration(&s, f_start).unwrap() - 1.0);
    }
    errors.check("durations", UNMIXED_ANYWHERE);
}
