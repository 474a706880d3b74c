//! What the precessing models must obey without LAL, and worked examples of their stages.

use crate::sweep::*;
use phenomxhm::time_domain::{Conditioning, ModeSeries};
use phenomxhm::{
    Approximant, Complex64, Frequencies, Grid, ModeOutput, ModeSet, Options, Setting, Side, Source,
    System, Threshold,
};
use phenomxhm_oracle::marks::relative_error;
use phenomxhm_oracle::sample::unmixed_modes;
use proptest::prelude::*;
use std::f64::consts::PI;

const GRID: Grid = Grid { f_min: 20.0, f_max: 1024.0, delta_f: 0.125 };

fn example() -> System {
    let source =
        Source { inclination: 0.9, phi_ref: 0.3, ..Source::in_solar_masses(36.0, 12.0, 500.0) };
    System::from(source).with_spins([[0.3, -0.2, 0.4], [-0.1, 0.5, -0.3]])
}

fn options(version: i32) -> Options {
    let mut options = Options::default();
    options.approximant = Approximant::Xphm;
    options.precession.set(Setting::Version, version).unwrap();
    options
}

/// Without multibanding.
fn draw(sampler: &mut Sampler, versions: &[i32]) -> Case {
    let aligned = sampler.short_case();
    let mut case = sampler.precessing(aligned, versions);
    (case.options.threshold, case.options.angle_threshold) = (Threshold::OFF, Threshold::OFF);
    case
}

/// ₋₂Y_ℓm(θ, 0), by Goldberg's sum.
fn harmonic((l, m): (i32, i32), theta: f64) -> f64 {
    let factorial = |n: i32| (1..=n).product::<i32>() as f64;
    let binomial = |n: i32, k: i32| {
        if (0..=n).contains(&k) { factorial(n) / factorial(k) / factorial(n - k) } else { 0.0 }
    };
    let (sin, cos) = (theta / 2.0).sin_cos();
    let term = |r: i32| {
        let (weight, power) = (binomial(l + 2, r) * binomial(l - 2, r - 2 - m), 2 * r - 2 - m);
        if weight == 0.0 {
            0.0
        } else {
            weight * (-1f64).powi(l - r + m) * cos.powi(power) * sin.powi(2 * l - power)
        }
    };
    let square = factorial(l + m) * factorial(l - m) * f64::from(2 * l + 1)
        / (4.0 * PI * factorial(l + 2) * factorial(l - 2));
    square.sqrt() * (0..=l + 2).map(term).sum::<f64>()
}

#[test]
fn the_stages_of_a_worked_example() {
    let expected = [
        (102, [0.733193294072, 0.939323026736, 2.92944213814, 1.27823596093]),
        (223, [0.730839208585, 0.939196023927, 2.92996484427, 1.27854455923]),
    ];
    for (version, [final_spin, theta_jn, zeta, alpha]) in expected {
        let found = example().inspect(GRID, &options(version)).unwrap();
        let values = [
            ("final_spin", final_spin),
            ("theta_jn", theta_jn),
            ("zeta", zeta),
            ("alpha_offset", alpha),
            ("epsilon_offset", -3.60524026259),
            ("chi_p", 0.360555127546),
            ("aligned_final_spin", 0.704584696096),
            ("f_isco", 0.046152246226),
        ];
        for (name, value) in values {
            let ours = found
                .remnant
                .iter()
                .chain(&found.precession)
                .find(|pair| pair.0 == name)
                .unwrap()
                .1;
            assert!((ours - value).abs() < 2e-11, "{version}: {name} = {ours}");
        }
    }
}

/// LAL's h₊ and h× at 400.125 Hz, three bins after a node, in units of 1e-24/Hz.
#[test]
fn the_held_angles_of_that_example() {
    let expected = [
        (102, [0.2984347846, -0.7285286253, -0.699049626, -0.2949932697]),
        (223, [0.5755760129, -0.1030502444, -0.0625736244, -0.6513081046]),
    ];
    for (version, values) in expected {
        let mut options = options(version);
        options.modes = ModeSet::DOMINANT;
        let h = example().polarizations(GRID, &options).unwrap();
        let ours = [h.plus[3201].re, h.plus[3201].im, h.cross[3201].re, h.cross[3201].im];
        assert!(ours.iter().zip(values).all(|(a, b)| (a * 1e24 - b).abs() < 1e-9), "{ours:?}");
    }
}

/// LAL's h₊ and h× at 400.125 Hz in units of 1e-24/Hz, and its remnant spins. The two models sum ε differently.
#[test]
fn that_example_with_spin_taylor_angles() {
    let mut options = options(320);
    let final_spin = |options: &Options| example().inspect(GRID, options).unwrap().remnant[1];
    assert!(
        matches!(final_spin(&options), ("final_spin", spin) if (spin - 0.732234984672).abs() < 1e-8)
    );
    options.precession.set(Setting::FinalSpin, 2).unwrap();
    assert!((final_spin(&options).1 - 0.727631367158).abs() < 1e-11);
    (options.modes, options.threshold, options.angle_threshold) =
        (ModeSet::DOMINANT, Threshold::OFF, Threshold::OFF);
    let expected = [
        (Approximant::Xphm, [0.06308195576, -0.596332223, -0.6063532834, -0.1450669171]),
        (Approximant::Xp, [0.06317709223, -0.5963221515, -0.6063301321, -0.1451636513]),
    ];
    for (approximant, values) in expected {
        options.approximant = approximant;
        let h = example().polarizations(GRID, &options).unwrap();
        let ours = [h.plus[3201].re, h.plus[3201].im, h.cross[3201].re, h.cross[3201].im];
        assert!(ours.iter().zip(values).all(|(a, b)| (a * 1e24 - b).abs() < 3e-6), "{ours:?}");
    }
}

#[test]
fn spin_taylor_angles_refuse_what_they_cannot_integrate() {
    let refused = |system: System, grid: Grid| {
        system.polarizations(grid, &options(320)).unwrap_err().argument()
    };
    assert_eq!(refused(example(), Grid { f_min: 1.0, ..GRID }), "f_min");
    let mut system = example();
    system.source.f_ref = 5.0;
    assert_eq!(refused(system, GRID), "f_ref");
    // Millions of cycles of precession.
    (system.source.m1, system.source.m2, system.source.f_ref) =
        (system.source.m1 / 500.0, system.source.m2 / 50000.0, 0.0);
    assert_eq!(refused(system, Grid { f_min: 2.0, ..GRID }), "f_min");
}

#[test]
fn a_failed_analysis_falls_back_or_is_refused() {
    let system = System::from(Source::in_solar_masses(36.0, 24.0, 500.0))
        .with_spins([[0.1, 0.2, -0.4], [-0.3, 0.4, 0.1]]);
    for version in [220, 223, 224, 300] {
        assert_eq!(
            system.polarizations(GRID, &options(version)),
            system.polarizations(GRID, &options(102))
        );
    }
    for version in [221, 222] {
        assert_eq!(
            system.polarizations(GRID, &options(version)).unwrap_err().argument(),
            "prec_version"
        );
    }
}

#[test]
fn the_modes_of_the_j_frame_sum_to_the_polarizations() {
    let mut sampler = Sampler::new(51);
    for _ in 0..40 {
        let case = draw(&mut sampler, &[102, 223]);
        let (system, options) = (case.system(), &case.options);
        let mut hertz = sequence(&mut sampler, case.grid.f_min, 500.0);
        sampler.0.shuffle(&mut hertz);
        hertz.push(0.0);
        for at in [Frequencies::Grid(case.grid), hertz[..].into()] {
            let (h, [theta, zeta]) = (
                system.polarizations(at, options).unwrap(),
                system.orientation(at, options).unwrap(),
            );
            let (count, numbers) = (h.plus.len(), system.mode_numbers(options).collect::<Vec<_>>());
            let length = Side::Both.length(count, at);
            let mut all = vec![Complex64::from(f64::NAN); 21 * length];
            let output = |(&mode, samples)| ModeOutput { mode, side: Side::Both, samples };
            system
                .modes_into(
                    at,
                    options,
                    &mut numbers.iter().zip(all.chunks_mut(length)).map(output).collect::<Vec<_>>(),
                )
                .unwrap();

            let weights: Vec<_> = numbers
                .iter()
                .map(|&mode| Complex64::cis(2.0 * zeta) * harmonic(mode, theta))
                .collect();
            let sum: Vec<Complex64> = (0..length)
                .map(|k| (0..21).map(|n| weights[n] * all[n * length + k]).sum())
                .collect();
            let pairs = || h.plus.iter().zip(&h.cross);
            let mut expected: Vec<_> =
                pairs().rev().map(|(p, c)| p.conj() - Complex64::I * c.conj()).collect();
            expected.truncate(length - count);
            expected.extend(pairs().map(|(p, c)| p - Complex64::I * c));
            assert!(relative_error(&sum, &expected) < 1e-9, "{case:?}");
        }
    }
}

#[test]
fn the_modes_in_time_sum_to_the_strain() {
    let (system, mut options, delta_t) = (example(), options(223), 1.0 / 2048.0);
    (options.threshold, options.angle_threshold) = (Threshold::OFF, Threshold::OFF);
    let [theta, zeta] = system.orientation(GRID.into(), &options).unwrap();
    for conditioning in [Conditioning::Plain, Conditioning::Tapered] {
        let (h, length) = (
            system.strain(delta_t, 20.0, conditioning, &options).unwrap(),
            system.strain_length(delta_t, 20.0, conditioning).unwrap(),
        );
        let mut all = vec![Complex64::ZERO; 21 * length];
        let series = |(mode, samples)| ModeSeries { mode, samples };
        let mut modes: Vec<_> =
            system.mode_numbers(&options).zip(all.chunks_mut(length)).map(series).collect();
        assert_eq!(
            system
                .time_modes_into(delta_t, 20.0, conditioning, &options, &mut modes)
                .unwrap()
                .epoch,
            h.epoch
        );
        let mut sum = vec![Complex64::ZERO; length];
        for ModeSeries { mode, samples } in modes {
            let weight = Complex64::cis(2.0 * zeta) * harmonic(mode, theta);
            sum.iter_mut().zip(samples).for_each(|(sum, h)| *sum += weight * *h);
        }
        let strain: Vec<_> = h
            .samples
            .plus
            .iter()
            .zip(&h.samples.cross)
            .map(|(&p, &c)| Complex64::new(p, -c))
            .collect();
        // The tapered strain ends a sample earlier than the modes, and so is tapered a little otherwise.
        let mark = if conditioning == Conditioning::Plain { 1e-9 } else { 1e-5 };
        assert!(relative_error(&sum, &strain) < mark, "{}", relative_error(&sum, &strain));
    }
}

#[test]
fn nnlo_angles_with_aligned_spins_give_the_aligned_model() {
    let mut sampler = Sampler::new(52);
    for _ in 0..200 {
        let mut case = sampler.short_case();
        // The total angular momentum must not flip.
        (case.source.chi1, case.source.chi2) = (case.source.chi1.abs(), case.source.chi2.abs());
        (case.options.threshold, case.options.mode_by_mode) = (Threshold::OFF, true);
        let aligned = polarizations(&case);
        (case.options.approximant, case.options.angle_threshold) =
            (Approximant::Xphm, Threshold::OFF);
        case.options.precession.set(Setting::Version, 102).unwrap();
        let error = relative_error(&polarizations(&case), &aligned);
        assert!(error < 1e-9, "{error:e}: {case:?}");
    }
}

#[test]
fn a_grid_agrees_with_a_sequence_and_either_mass_order_with_the_other() {
    let mut sampler = Sampler::new(53);
    for _ in 0..200 {
        let mut case = draw(&mut sampler, &[101, 104, 220, 223, 223, 224]);
        case.source.f_ref = case.grid.f_min;
        let (system, h) = (case.system(), polarizations(&case));
        let bins: Vec<_> =
            (0..h.len() / 2).filter(|&k| h[k] != Complex64::ZERO).step_by(97).collect();
        let hertz: Vec<_> = bins.iter().map(|&k| k as f64 * case.grid.delta_f).collect();
        let at_sequence = system.polarizations(&hertz[..], &case.options).unwrap().plus;
        let error = relative_error(&bins.iter().map(|&k| h[k]).collect::<Vec<_>>(), &at_sequence);
        assert!(error < 1e-9, "{error:e}: {case:?}");

        let (Source { m1, m2, .. }, [first, second]) = (case.source, system.spins());
        let exchanged =
            System::from(Source { m1: m2, m2: m1, ..case.source }).with_spins([second, first]);
        assert!(joined(exchanged.polarizations(case.grid, &case.options).unwrap()) == h);
    }
}

/// LAL gives NaN for many of the first, and noise for the second.
#[test]
fn a_line_of_sight_along_j_and_tiny_in_plane_spins_are_smooth() {
    let (mut sampler, mut options) = (Sampler::new(54), options(223));
    options.modes = unmixed_modes();
    let waveform = |system: System| joined(system.polarizations(GRID, &options).unwrap());
    for _ in 0..40 {
        let mut system = example().with_spins([[sampler.uniform(0.1, 0.8), 0.0, 0.4], [0.0; 3]]);
        (system.source.inclination, system.source.phi_ref) = (0.0, PI / 2.0);
        system.source.inclination = system.orientation(GRID.into(), &options).unwrap()[0];
        assert!(system.orientation(GRID.into(), &options).unwrap()[0] < 1e-7);
        assert!(waveform(system).iter().all(|h| h.is_finite()));

        let size = sampler.log_uniform(1e-7, 1e-3);
        let tilted =
            |size: f64| example().with_spins([[size, -0.6 * size, 0.4], [0.3 * size, size, -0.3]]);
        let change =
            relative_error(&waveform(tilted(size)), &waveform(tilted(size * (1.0 + 1e-9))));
        assert!(change < 1e-6, "{change:e} at {size:e}");
    }
}

#[test]
fn bad_spins_and_settings_are_named() {
    let refused = |system: System, options: &Options| {
        system.polarizations(GRID, options).unwrap_err().argument()
    };
    assert_eq!(refused(example(), &Options::default()), "chi1x");
    assert_eq!(
        refused(example().with_spins([[0.0; 3], [0.0, f64::NAN, 0.0]]), &options(223)),
        "chi2y"
    );
    assert_eq!(
        refused(example().with_spins([[0.8, 0.0, 0.7], [0.0; 3]]), &options(223)),
        "length of spin 1"
    );
    assert_eq!(
        phenomxhm::mode(&example().source, (2, 2), GRID, &options(223)).unwrap_err().argument(),
        "approximant"
    );
    for &setting in &Setting::ALL[..4] {
        assert_eq!(
            options(223).precession.set(setting, 99).unwrap_err().argument(),
            setting.name()
        );
    }
}

fn any_number(usual: impl Strategy<Value = f64> + 'static) -> BoxedStrategy<f64> {
    let edges = prop::sample::select(vec![0.0, 1.0, -1.0, 1e-300, 1e-9, 0.5]);
    prop_oneof![20 => usual, 4 => edges, 1 => any::<u64>().prop_map(f64::from_bits)].boxed()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 6000,
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_bits_give_an_error_or_finite_samples(
        masses in prop::array::uniform2(prop_oneof![Just(30.0), (-1.0..3.0).prop_map(|x| 10f64.powf(x))]),
        spins in prop::array::uniform2(prop::array::uniform3(any_number(-0.57..0.57))),
        [inclination, phi_ref, long_asc_nodes] in prop::array::uniform3(any_number(-7.0..7.0)),
        hertz in prop::array::uniform4(any_number((-3.0..9.0).prop_map(|x| 10f64.powf(x)))),
        (f_min, bins) in (0.1..300.0, 1.0..700.0),
        version in prop::sample::select(vec![101, 104, 220, 221, 223, 224, 310, 320, 320]),
    ) {
        let source = Source { inclination, phi_ref, long_asc_nodes, f_ref: hertz[0], ..Source::in_solar_masses(masses[0], masses[1], 100.0) };
        let system = System::from(source).with_spins(spins);
        let grid = Grid { f_min, f_max: f_min + bins, delta_f: 1.0 };
        let lengths = spins.map(|spin| spin.iter().map(|part| part * part).sum::<f64>());
        let is_ordinary = lengths.iter().all(|&square| square <= 1.0)
            && [inclination, phi_ref, long_asc_nodes].iter().all(|angle| angle.is_finite())
            && masses.iter().all(|mass| (1.0..100.0).contains(mass))
            && hertz.iter().all(|f| (1e-3..1e6).contains(f))
            && version < 300 && version != 221;
        for at in [grid.into(), Frequencies::Sequence(&hertz[1..])] {
            match system.polarizations(at, &options(version)) {
                Ok(h) => prop_assert!(joined(h).iter().all(|h| h.is_finite())),
                Err(error) => prop_assert!(!is_ordinary, "{error}"),
            }
        }
    }
}
