//! All modes in one call, in frequency and in time.

use crate::properties::harmonic;
use crate::sweep::*;
use phenomxhm::time_domain::{Conditioning, ModeSeries};
use phenomxhm::{Complex64, Frequencies, ModeOutput, ModeSet, Side, System, mode};
use phenomxhm_oracle::marks::relative_error;
use std::f64::consts::FRAC_PI_2;

#[test]
fn any_list_of_modes_and_sides_holds_what_single_calls_give() {
    let (mut sampler, all) = (Sampler::new(61), ModeSet::ALL.iter().collect::<Vec<_>>());
    for _ in 0..300 {
        let case = sampler.case(Region::Anywhere);
        let hertz = sequence(&mut sampler, case.grid.f_min, hertz(&case.source, 0.35));
        let at = sampler.pick(&[Frequencies::Grid(case.grid), Frequencies::Sequence(&hertz)]);
        let length = at.length(&case.source).unwrap();
        let mut wanted: Vec<_> = (0..sampler.0.usize(1..14))
            .map(|_| {
                let side = sampler.pick(&[
                    Side::Positive,
                    Side::Negative,
                    Side::NegativeReversed,
                    Side::Both,
                ]);
                (sampler.pick(&all), side, vec![Complex64::I; side.length(length, at)])
            })
            .collect();
        let mut outputs: Vec<_> = wanted
            .iter_mut()
            .map(|(mode, side, samples)| ModeOutput { mode: *mode, side: *side, samples })
            .collect();
        System::from(case.source).modes_into(at, &case.options, &mut outputs).unwrap();

        for (which, side, samples) in wanted {
            let (single, zeros) = (
                mode(&case.source, which, at, &case.options).unwrap(),
                vec![Complex64::ZERO; length],
            );
            let (positive, negative) = if which.1 < 0 { (single, zeros) } else { (zeros, single) };
            let reversed: Vec<_> = negative.iter().rev().copied().collect();
            let expected = match side {
                Side::Positive => positive,
                Side::Negative => negative,
                Side::NegativeReversed => reversed,
                _ => [&reversed[..samples.len() - length], &positive].concat(),
            };
            assert!(
                case.same_support(&samples, &expected)
                    && relative_error(&samples, &expected) < 1e-12,
                "{which:?}, {side:?}: {case:?}"
            );
        }
    }
}

#[test]
fn buffers_for_different_frequencies_are_refused() {
    let case = Sampler::new(62).case(Region::Calibrated);
    let (mut short, mut long) = ([Complex64::I; 1], [Complex64::I; 2]);
    let mut outputs = [&mut long[..], &mut short].map(|samples| ModeOutput {
        mode: (2, -2),
        side: Side::Positive,
        samples,
    });
    let at = Frequencies::Sequence(&[20.0, 30.0]);
    let error = System::from(case.source).modes_into(at, &case.options, &mut outputs).unwrap_err();
    assert_eq!((error.argument(), long), ("outputs", [Complex64::I; 2]));
}

#[test]
fn modes_in_time_sum_to_the_strain_and_peak_at_zero() {
    let mut sampler = Sampler::new(63);
    for _ in 0..60 {
        let Case { mut source, grid, mut options, .. } = sampler.short_case();
        (source.long_asc_nodes, options.mode_by_mode) = (0.0, true);
        let (system, delta_t) = (System::from(source), 0.5 / grid.f_max);
        let conditioning = sampler.pick(&[Conditioning::Plain, Conditioning::Tapered]);
        let strain = system.strain(delta_t, grid.f_min, conditioning, &options).unwrap().samples;
        let length = strain.plus.len();
        let mut all = vec![Complex64::I; 10 * length];
        let mut outputs: Vec<_> = ModeSet::ALL
            .iter()
            .zip(all.chunks_mut(length))
            .map(|(mode, samples)| ModeSeries { mode, samples })
            .collect();
        let layout = system
            .time_modes_into(delta_t, grid.f_min, conditioning, &options, &mut outputs)
            .unwrap();

        let (mut sum, mut power) = (vec![Complex64::ZERO; length], vec![0.0; length]);
        for ModeSeries { mode: (l, m), samples } in outputs {
            let y = harmonic(l, m, source.inclination, FRAC_PI_2);
            for (j, h) in samples.iter().enumerate() {
                (sum[j], power[j]) = (sum[j] + h * y, power[j] + h.norm_sqr());
            }
        }
        let expected: Vec<_> =
            strain.plus.iter().zip(strain.cross).map(|(&p, c)| Complex64::new(p, -c)).collect();
        assert!(relative_error(&sum, &expected) < 1e-8);
        let at_zero = power[(-layout.epoch / layout.spacing).round() as usize];
        assert!(
            conditioning == Conditioning::Tapered
                || power.iter().all(|&p| p <= at_zero * (1.0 + 1e-12))
        );
    }
}
