//! Laws that hold without reference to LAL. The seed is fixed.

use crate::sweep::*;
use phenomxhm::time_domain::{conditioned_spectrum, conditioned_strain, strain};
use phenomxhm::{
    AmplitudePhase, Complex64, Frequencies, Grid, Mode, ModeSet, Options, Polarizations, SimdLevel,
    Source, Threshold, amplitude_phase, batch_into, batch_while, duration, mode, mode_into,
    polarizations_into, spheroidal,
};
use phenomxhm_oracle::marks::relative_error;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::f64::consts::{FRAC_PI_2, PI};

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn cases(region: Region) -> impl Strategy<Value = Case> {
    any::<u64>().no_shrink().prop_map(move |seed| Sampler::new(seed).case(region))
}

fn calibrated() -> impl Strategy<Value = Case> {
    cases(Region::Calibrated)
}

fn anywhere() -> impl Strategy<Value = Case> {
    cases(Region::Anywhere)
}

fn with_threshold(mut case: Case, threshold: f64) -> Case {
    case.options.threshold = Threshold::new(threshold).unwrap();
    case
}

/// The harmonic of spin weight −2, from Wigner's sum.
pub fn harmonic(l: i32, m: i32, inclination: f64, azimuth: f64) -> Complex64 {
    let factorial = |n: i32| (1..=n).map(f64::from).product::<f64>();
    let (s, c) = (inclination / 2.0).sin_cos();
    let term = |k: i32| {
        (-1f64).powi(k) * c.powi(2 * l + m - 2 - 2 * k) * s.powi(2 * k + 2 - m)
            / (factorial(l + m - k) * factorial(l - 2 - k) * factorial(k) * factorial(k + 2 - m))
    };
    let norm = f64::from(2 * l + 1) / (4.0 * PI)
        * [l + m, l - m, l + 2, l - 2].map(factorial).iter().product::<f64>();
    let sum: f64 = ((m - 2).max(0)..=(l + m).min(l - 2)).map(term).sum();
    Complex64::from_polar(norm.sqrt() * sum, f64::from(m) * azimuth)
}

/// Any bit pattern, a special value, or the ordinary value at a very different size.
fn wild() -> impl Strategy<Value = (bool, f64)> {
    prop_oneof![
        any::<u64>().prop_map(|bits| (false, f64::from_bits(bits))),
        proptest::num::f64::ANY.prop_map(|x| (false, x)),
        (-30.0..30.0).prop_map(|decades| (true, 10f64.powf(decades))),
        (-6.0..6.0).prop_map(|decades| (true, 10f64.powf(decades))),
    ]
}

proptest! {
    #![proptest_config(config(20_000))]

    #[test]
    fn any_bits_give_an_error_or_finite_samples(
        mut case in anywhere(),
        changes in prop::collection::vec((0..16usize, wild()), 1..4),
        which in prop::sample::select(ModeSet::ALL.iter().collect::<Vec<_>>()),
    ) {
        let Case { source: s, grid, options, .. } = &mut case;
        let (mut threshold, mut delta_t, mut f, mut mass) = (options.threshold.value(), 0.5 / hertz(s, 0.1), grid.f_min, 1.0);
        for (field, (relative, value)) in changes {
            let fields = [
                &mut s.m1, &mut s.m2, &mut s.chi1, &mut s.chi2, &mut s.distance, &mut s.inclination, &mut s.phi_ref,
                &mut s.f_ref, &mut s.long_asc_nodes, &mut grid.f_min, &mut grid.f_max, &mut grid.delta_f,
                &mut threshold, &mut delta_t, &mut f, &mut mass,
            ];
            *fields[field] = if relative { *fields[field] * value } else { value };
        }
        (s.m1, s.m2) = (s.m1 * mass, s.m2 * mass);
        options.threshold = Threshold::new(threshold).unwrap_or(options.threshold);

        let at = [grid.f_min, f, grid.f_max.max(f)];
        // A valid request may be far too large for a test; short buffers make it an error.
        for (frequencies, length) in [(Frequencies::Grid(*grid), 4200), (Frequencies::Sequence(&at), 3)] {
            let (mut plus, mut cross) = (vec![Complex64::ZERO; length], vec![Complex64::ZERO; length]);
            let _ = polarizations_into(s, frequencies, options, &mut plus, &mut cross);
            prop_assert!(plus.iter().chain(&cross).all(|h| h.is_finite()), "polarizations: {case:?} {at:?}");
            let _ = mode_into(s, which, frequencies, options, None, &mut plus);
            prop_assert!(plus.iter().all(|h| h.is_finite()), "mode: {case:?} {at:?}");
        }
        let [mut a, mut b, mut c, mut d] = [[0.0; 3]; 4];
        let _ = amplitude_phase(s, which, &at, options, AmplitudePhase { amplitude: Some(&mut a), phase: Some(&mut b) });
        let _ = spheroidal(s, &at, options, AmplitudePhase { amplitude: Some(&mut c), phase: Some(&mut d) });
        prop_assert!([a, b, c, d].as_flattened().iter().all(|x| x.is_finite()), "{a:?} {b:?} {c:?} {d:?}: {case:?} {at:?}");
        prop_assert!(duration(s.m1, s.m2, s.chi1, s.chi2, f).ok().is_none_or(f64::is_finite));

        // The time domain allocates for itself, so leave out what is large but within the limit.
        let seconds = duration(s.m1, s.m2, 0.0, 0.0, (f * 5.0).min(hertz(s, 0.01))).unwrap_or(0.0);
        let affordable = |delta_t: f64| !(3e3..1e11).contains(&(seconds / delta_t));
        for function in [strain, conditioned_strain].into_iter().filter(|_| affordable(delta_t)) {
            if let Ok(h) = function(s, delta_t, f * 5.0, options) {
                prop_assert!(h.epoch.is_finite() && joined(h.samples).iter().all(|x| x.is_finite()), "{case:?} {delta_t} {f}");
            }
        }
        let grid = Grid { f_min: f * 5.0, delta_f: 0.0, ..*grid };
        if affordable(0.5 / grid.f_max) && let Ok(h) = conditioned_spectrum(s, grid, options) {
            prop_assert!(h.epoch.is_finite() && joined(h.samples).iter().all(|x| x.is_finite()), "{case:?} {f}");
        }
    }
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn modes_sum_to_the_polarizations(mut case in anywhere(), seed: u64) {
        (case.source.long_asc_nodes, case.options.mode_by_mode) = (0.0, true);
        case.options.modes = subset(&mut Sampler::new(seed), ModeSet::ALL);
        let ours = polarizations(&case);
        let mut sum = vec![Complex64::ZERO; ours.len()];
        let (plus, cross) = sum.split_at_mut(ours.len() / 2);
        for (l, m) in case.options.modes.iter() {
            let y = harmonic(l, m, case.source.inclination, FRAC_PI_2);
            for (k, h) in mode(&case.source, (l, m), case.grid, &case.options).unwrap().into_iter().enumerate() {
                let term = if m < 0 { h * y } else { (h * y).conj() } / 2.0;
                plus[k] += term;
                cross[k] += term * Complex64::I * -f64::from(m.signum());
            }
        }
        prop_assert!(relative_error(&ours, &sum) < 1e-9);
    }

    #[test]
    fn a_grid_agrees_with_its_bins_in_any_order(case in anywhere(), seed: u64) {
        let (case, mut sampler) = (with_threshold(case, 0.0), Sampler::new(seed));
        let mut source = case.source;
        source.f_ref = if source.f_ref == 0.0 { case.grid.f_min } else { source.f_ref };
        let on_grid = phenomxhm::polarizations(&source, case.grid, &case.options).unwrap();
        let filled: Vec<_> = (0..on_grid.plus.len()).filter(|&k| on_grid.plus[k] != Complex64::ZERO).collect();
        let bins: Vec<_> = (0..700).map(|_| sampler.pick(&filled[..filled.len() - 1])).collect();
        let at: Vec<_> = bins.iter().map(|&k| k as f64 * case.grid.delta_f).collect();
        let expected = [&on_grid.plus, &on_grid.cross].map(|h| bins.iter().map(|&k| h[k]).collect::<Vec<_>>());
        let ours = joined(phenomxhm::polarizations(&source, &at[..], &case.options).unwrap());
        prop_assert!(relative_error(&ours, &expected.concat()) < 1e-7);
    }

    /// On a fine grid most bins come from series, while a sequence evaluates each one.
    #[test]
    fn a_fine_grid_agrees_with_a_sequence_bin_by_bin(case in anywhere(), seed: u64) {
        let (mut case, mut sampler) = (with_threshold(case, 0.0), Sampler::new(seed));
        case.source.f_ref = case.grid.f_min;
        case.grid = Grid { f_max: 0.0, delta_f: hertz(&case.source, 0.3) / sampler.log_uniform(3e3, 2e5), ..case.grid };
        if sampler.0.bool() {
            case.options.modes = subset(&mut sampler, ModeSet::ALL);
        }
        let on_grid = phenomxhm::polarizations(&case.source, case.grid, &case.options).unwrap();
        let bins = (case.grid.f_min / case.grid.delta_f) as usize + 1..(hertz(&case.source, 0.299) / case.grid.delta_f) as usize;
        let at: Vec<_> = bins.clone().map(|k| k as f64 * case.grid.delta_f).collect();
        let expected = phenomxhm::polarizations(&case.source, &at[..], &case.options).unwrap();
        // In short pieces, so that the weak ringdown counts as much as the inspiral.
        for (n, first) in bins.clone().step_by(1000).enumerate() {
            let len = 1000.min(bins.end - first);
            let piece = |h: &Polarizations<Complex64>, from: usize| [&h.plus[from..from + len], &h.cross[from..from + len]].concat();
            let error = relative_error(&piece(&on_grid, first), &piece(&expected, 1000 * n));
            prop_assert!(error < 1e-8, "{error:e} from bin {first}: {case:?}");
        }
    }

    #[test]
    fn strain_goes_as_mass_squared_over_distance(mut case in anywhere(), doublings in -10..20i32, farther in 0.1..10.0) {
        case.options.mode_by_mode = true;
        let (Case { source: s, grid, .. }, heavier) = (case, 2f64.powi(doublings));
        let scaled = Case {
            source: Source { m1: s.m1 * heavier, m2: s.m2 * heavier, f_ref: s.f_ref / heavier, distance: s.distance * farther, ..s },
            grid: Grid { f_min: grid.f_min / heavier, f_max: grid.f_max / heavier, delta_f: grid.delta_f / heavier },
            ..case
        };
        let expected: Vec<_> = polarizations(&case).iter().map(|h| h * heavier * heavier / farther).collect();
        prop_assert!(relative_error(&polarizations(&scaled), &expected) < 1e-12);
    }

    #[test]
    fn the_error_of_multibanding_follows_its_threshold(mut case in calibrated()) {
        case.grid.f_max = 0.0;
        let exact = polarizations(&with_threshold(case, 0.0));
        for threshold in [1e-1, 1e-2, 1e-3, 1e-4] {
            let error = relative_error(&polarizations(&with_threshold(case, threshold)), &exact);
            prop_assert!(error < 3.0 * threshold, "{error:e} at {threshold:e}");
        }
    }

    #[test]
    fn vector_levels_agree(mut case in calibrated()) {
        let mut results = SimdLevel::available().map(|level| {
            case.options.simd = Some(level);
            polarizations(&case)
        });
        let scalar = results.next().unwrap();
        prop_assert!(results.all(|h| relative_error(&h, &scalar) < 1e-8));
    }

    /// Two equal steps must move the mode equally: noise would show in the second difference.
    #[test]
    fn tiny_steps_move_each_mode_smoothly(case in calibrated(), field in 0..4usize, which in 0..5usize) {
        let (mode_of, at) = (Mode::ALL[which], sequence(&mut Sampler::new(1), hertz(&case.source, 0.005), hertz(&case.source, 0.2)));
        let [before, here, after] = [-1e-9, 0.0, 1e-9].map(|step| {
            let mut source = Source { f_ref: at[0], ..case.source };
            let scale = [source.m1, source.m2, 1.0, 1.0][field];
            *[&mut source.m1, &mut source.m2, &mut source.chi1, &mut source.chi2][field] += step * scale;
            mode(&source, (mode_of.l(), mode_of.m()), &at[..], &case.options).unwrap()
        });
        let middle: Vec<_> = before.iter().zip(&after).map(|(a, b)| (a + b) / 2.0).collect();
        prop_assert!(relative_error(&after, &here) < 1e-5 && relative_error(&middle, &here) < 1e-10,
            "step {:e}, bend {:e}", relative_error(&after, &here), relative_error(&middle, &here));
    }
}

#[test]
fn a_batch_is_its_single_calls_on_any_number_of_threads() {
    let (mut sampler, options) = (Sampler::new(51), Options::default());
    let mut sources: Vec<_> = (0..40).map(|_| sampler.case(Region::Calibrated).source).collect();
    sources[7].chi1 = 2.0;
    let at = sequence(&mut sampler, 20.0, 150.0);
    let grid = Grid { f_min: 20.0, f_max: 512.0, delta_f: 0.25 };
    for (frequencies, length) in
        [(Frequencies::Grid(grid), 2049), (Frequencies::Sequence(&at), at.len())]
    {
        for threads in [0, 1, 2, 7] {
            let (mut plus, mut cross) =
                (vec![Complex64::I; 40 * length], vec![Complex64::I; 40 * length]);
            let results =
                batch_into(&sources, frequencies, &options, threads, &mut plus, &mut cross)
                    .unwrap();
            for (i, (plus, cross)) in plus.chunks(length).zip(cross.chunks(length)).enumerate() {
                let single = phenomxhm::polarizations(&sources[i], frequencies, &options);
                assert_eq!(results[i].err(), single.as_ref().err().copied());
                assert_eq!(
                    [plus, cross].concat(),
                    single.map_or(vec![Complex64::I; 2 * length], joined)
                );
            }
            assert_eq!(results.iter().filter(|result| result.is_err()).count(), 1);
        }
    }
}

#[test]
fn a_batch_ends_when_it_is_told_to() {
    let (sources, at) = ([Source::in_solar_masses(30.0, 20.0, 100.0); 10], [20.0]);
    let ([mut plus, mut cross], mut asked) = ([[Complex64::ZERO; 10]; 2], 0);
    let proceed = || {
        asked += 1;
        asked <= 3
    };
    let (at, options) = (Frequencies::Sequence(&at), Options::default());
    let results = batch_while(&sources, at, &options, 1, &mut plus, &mut cross, proceed).unwrap();
    assert_eq!(results, [Ok(()); 3]);
    assert_eq!(plus.iter().position(|&h| h == Complex64::ZERO), Some(3));
}

#[test]
fn a_prepared_binary_is_one_waveform_at_any_frequencies() {
    use phenomxhm::{Approximant, Setting, System};
    let grid = Grid { f_min: 20.0, f_max: 1024.0, delta_f: 0.25 };
    for (&approximant, version) in Approximant::ALL.iter().flat_map(|a| [(a, 223), (a, 320)]) {
        let mut system = System::from(Source::in_solar_masses(9.0, 2.0, 100.0));
        system.source.inclination = 1.0;
        system.chi1x = if approximant.precesses() { 0.3 } else { 0.0 };
        system.lambda2 = if approximant.has_tides() { 200.0 } else { 0.0 };
        let mut options = Options::default();
        options.approximant = approximant;
        (options.threshold, options.angle_threshold) = (Threshold::OFF, Threshold::OFF);
        options.precession.set(Setting::Version, version).unwrap();
        if version == 320 && approximant.is_tuned() {
            options.precession.set(Setting::Version, 330).unwrap();
            options.precession.set(Setting::FinalSpin, 7).unwrap();
        }
        let (prepared, whole) = (
            system.prepare(grid, &options).unwrap(),
            system.polarizations(grid, &options).unwrap(),
        );
        let bins = [900, 81, 2000, 333];
        let (mut plus, mut cross) = ([Complex64::ZERO; 4], [Complex64::ZERO; 4]);
        prepared
            .polarizations_at(&bins.map(|bin| bin as f64 / 4.0), &mut plus, &mut cross)
            .unwrap();
        for (bin, h) in bins.into_iter().zip(plus) {
            assert!(
                (h - whole.plus[bin]).norm() <= 1e-8 * whole.plus[81].norm(),
                "{approximant:?} {version} {bin}"
            );
        }
        let refusal = prepared
            .polarizations_at(&[19.0, 30.0, 40.0, 50.0], &mut plus, &mut cross)
            .unwrap_err();
        assert_eq!(refusal.argument(), "frequencies");
    }
}
