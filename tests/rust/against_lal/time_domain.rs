use crate::harness::{Conditioning, LAL};
use crate::sweep::*;
use phenomxhm::time_domain::{self, Series};
use phenomxhm::{Approximant, Complex64};
use phenomxhm_oracle::marks::{ALL_MODES, relative_error};

fn draw(sampler: &mut Sampler) -> Case {
    let mut case = sampler.short_case();
    case.options.approximant =
        sampler.pick(&[Approximant::Xhm, Approximant::Xhm, Approximant::Xas]);
    case
}

fn error<T: Copy + Into<Complex64>>(case: &Case, ours: Series<T>, theirs: &Series<T>) -> f64 {
    assert_eq!(ours.samples.plus.len(), theirs.samples.plus.len(), "{case:?}");
    assert_eq!(ours.spacing, theirs.spacing, "{case:?}");
    assert!(
        (ours.epoch - theirs.epoch).abs() < 1e-10,
        "{} for {}: {case:?}",
        ours.epoch,
        theirs.epoch
    );
    let complex = |h| joined(h).into_iter().map(T::into).collect::<Vec<_>>();
    relative_error(&complex(ours.samples), &complex(theirs.samples.clone()))
}

#[test]
fn strain_and_conditioned_strain() {
    for conditioning in [Conditioning::Plain, Conditioning::Tapered] {
        let conditioned = conditioning == Conditioning::Tapered;
        let (mut sampler, mut errors) = (Sampler::new(31), Errors::default());
        let function =
            if conditioned { time_domain::conditioned_strain } else { time_domain::strain };
        for _ in 0..COUNT / 8 {
            let case = draw(&mut sampler);
            let delta_t = 0.5 / case.grid.f_max;
            let theirs = LAL.strain(&case, delta_t, conditioning).unwrap();
            errors.record(&case, |case| {
                error(
                    case,
                    function(&case.source, delta_t, case.grid.f_min, &case.options).unwrap(),
                    &theirs,
                )
            });
        }
        errors.check(if conditioned { "conditioned strain" } else { "strain" }, ALL_MODES);
    }
}

#[test]
fn conditioned_spectrum() {
    let (mut sampler, mut errors) = (Sampler::new(32), Errors::default());
    for _ in 0..COUNT / 8 {
        let mut case = draw(&mut sampler);
        case.grid.f_max = sampler.pick(&[512.0, 1000.0, 2048.0]);
        case.grid.delta_f = sampler.pick(&[0.0, 0.0, 0.125, 0.3]);
        let theirs = LAL.spectrum(&case, Conditioning::Tapered).unwrap();
        errors.record(&case, |case| {
            error(
                case,
                time_domain::conditioned_spectrum(&case.source, case.grid, &case.options).unwrap(),
                &theirs,
            )
        });
    }
    errors.check("conditioned spectrum", ALL_MODES);
}
