//! A program written against the second release. It names everything that the first one lacks, and
//! builds each type that has public fields from them.

use phenomxhm::network::{
    Calibration, Detector, Network, Overlap, Products, Response, Signal, Spline, Times, Window,
};
use phenomxhm::time_domain::{Conditioning, Layout, ModeSeries};
use phenomxhm::{
    Approximant, Complex64, Deviations, Frequencies, Grid, MixWith, ModeOutput, Options,
    Polarizations, PrecessionSettings, Result, Setting, Side, Source, Switch, System, Threshold,
    batch_while, keep_pages,
};

const GRID: Grid = Grid { f_min: 20.0, f_max: 512.0, delta_f: 0.5 };

fn waveforms(system: &System, options: &Options, found: &mut Vec<f64>) -> Result<()> {
    let at = Frequencies::from(GRID);
    let Polarizations { mut plus, mut cross } = system.polarizations(GRID, options)?;
    system.polarizations_into(at, options, &mut plus, &mut cross)?;
    batch_while(&[*system], at, options, 0, &mut plus, &mut cross, || true)?.remove(0)?;
    found.extend([plus[100].re, system.mode_numbers(options).count() as f64]);
    for side in [Side::Positive, Side::Negative, Side::NegativeReversed, Side::Both] {
        let samples = &mut vec![Complex64::ZERO; side.length(1025, at)];
        system.modes_into(at, options, &mut [ModeOutput { mode: (2, 2), side, samples }])?;
        found.push(samples[100].re + samples[924].re);
    }
    let Layout { length, spacing, epoch, .. } = system.conditioned_layout(GRID)?;
    system.conditioned_spectrum_into(GRID, options, &mut plus[..length], &mut cross[..length])?;
    assert_eq!(system.conditioned_spectrum(GRID, options)?.samples.plus, plus);
    found.extend([spacing, epoch, plus[100].re]);
    for conditioning in [Conditioning::Plain, Conditioning::Tapered] {
        let length = system.strain_length(1.0 / 1024.0, 25.0, conditioning)?;
        let [mut a, mut b] = [vec![0.0; length], vec![0.0; length]];
        system.strain_into(1.0 / 1024.0, 25.0, conditioning, options, [&mut a, &mut b])?;
        let samples = &mut vec![Complex64::ZERO; length];
        let outputs = &mut [ModeSeries { mode: (2, 2), samples }];
        system.time_modes_into(1.0 / 1024.0, 25.0, conditioning, options, outputs)?;
        let epoch = system.strain(1.0 / 1024.0, 25.0, conditioning, options)?.epoch;
        found.extend([a[length / 2], samples[length / 2].re, epoch]);
    }
    Ok(())
}

fn network(system: &System, options: &Options, found: &mut Vec<f64>) -> Result<()> {
    let (h, psd) = (system.polarizations(GRID, options)?, [1e-46; 1025]);
    let spline = Some(Spline { f_min: 20.0, f_max: 512.0, nodes: 4 });
    let detector = Detector { data: &h.plus, psd: &psd, f_min: 20.0, f_max: 0.0, spline };
    let network = Network::new(GRID, &[detector])?;
    let window: Window = network.window(1.0 / 1024.0, 8, 0.0)?;
    let calibration = Some(Calibration { amplitude: &[0.0, 0.1, 0.0, 0.0], phase: &[0.1; 4] });
    let responses = [Response { f_plus: 0.9, f_cross: 0.1, time: 1e-3, calibration }];
    let times = Some(Times(&window, -0.004));
    let mut all = network.batch(&[*system], options, &responses, times, 1, || true)?;
    for signal in [Signal::Model(system, options), Signal::Polarizations(&h.plus, &h.cross)] {
        match signal {
            Signal::Model(..) | Signal::Polarizations(..) => {
                all.push(network.products(signal, &responses, times))
            }
        }
    }
    for products in all {
        let Products { detectors, over_time, .. } = products?;
        let Overlap { data_signal, signal_signal } = detectors[0];
        found.extend([data_signal.re, signal_signal, over_time[3].im]);
    }
    assert_eq!((network.spline_nodes().sum::<usize>(), window.count()), (4, 8));
    assert!(Products::default().detectors.is_empty() && Overlap::default().signal_signal == 0.0);
    Ok(())
}

pub fn numbers() -> Result<Vec<f64>> {
    keep_pages(1 << 20);
    let source =
        Source { inclination: 1.0, f_ref: 25.0, ..Source::in_solar_masses(40.0, 15.0, 500.0) };
    let (aligned, mut options, mut found) = (System::from(source), Options::default(), Vec::new());
    assert!(
        options.deviations == Deviations::NONE && options.precession == PrecessionSettings::DEFAULT
    );
    options.deviations.set(Deviations::NAMES[5], 0.1)?;
    options.deviations.set_parameterization(1)?;
    assert!(
        options.deviations.iter().eq([("dchi3", 0.1)])
            && options.deviations.parameterization() == 1
    );
    for mix_with in [MixWith::Exact, MixWith::Multibanded, MixWith::AsInSum] {
        let mut out = [Complex64::ZERO; 1025];
        options.mix_with = mix_with;
        aligned.mode_into((3, -2), GRID.into(), &options, None, &mut out)?;
        found.push(out[700].re);
    }
    waveforms(&aligned, &options, &mut found)?;

    let mut tilted = aligned.with_spins([[0.3, -0.2, 0.4], [-0.1, 0.5, -0.3]]);
    (tilted.chi1x, tilted.chi1y, tilted.chi2x, tilted.chi2y) =
        (0.3, -0.2, -0.1, tilted.spins()[1][1]);
    options.angle_threshold = Threshold::for_angles(0.01)?;
    let settings = [
        (Setting::Version, 224),
        (Setting::Convention, 0),
        (Setting::FinalSpin, 3),
        (Setting::ExpansionOrder, 4),
        (Setting::TransitionalMethod, 0),
        (Setting::MultibandingVersion, 2),
        (Setting::CoarseFactor, 5),
    ];
    for (&listed, (setting, value)) in Setting::ALL.iter().zip(settings) {
        options.precession.set(setting, value)?;
        assert!(
            listed == setting
                && options.precession.get(setting) == value
                && !setting.name().is_empty()
        );
    }
    for approximant in [Approximant::Xp, Approximant::Xphm] {
        options.approximant = approximant;
        tilted.check_spins(approximant)?;
        waveforms(&tilted, &options, &mut found)?;
    }
    network(&tilted, &options, &mut found)?;
    found.extend(tilted.orientation(GRID.into(), &options)?);
    let inspection = tilted.inspect(GRID, &options)?;
    found.extend(inspection.precession.iter().map(|&(_, value)| value));
    let switches =
        [Switch::MayFlip, Switch::Heavy, Switch::UnequalForNnlo, Switch::UnequalAndMassive];
    assert!(switches.iter().all(|&switch| inspection.switch != Some(switch)));

    let mut stars =
        System::from(Source::in_solar_masses(4.0, 3.0, 100.0)).with_tides([30.0, 90.0, 0.5, 0.0]);
    (stars.lambda1, stars.lambda2, stars.dquad_mon1, stars.dquad_mon2) =
        (stars.lambda1, 90.0, 0.5, 0.0);
    for approximant in [
        Approximant::XasTidalV2,
        Approximant::XasTidalV3,
        Approximant::XpTidalV2,
        Approximant::XpTidalV3,
    ] {
        options.approximant = approximant.name().parse()?;
        stars.check_tides(approximant)?;
        assert!(
            Approximant::ALL.contains(&approximant)
                && approximant.has_tides()
                && !approximant.has_higher_modes()
        );
        assert_eq!(approximant.without_tides(true).precesses(), approximant.precesses());
        found.extend([
            stars.polarizations(GRID, &options)?.plus[400].re,
            stars.inspect(GRID, &options)?.tides[4].1,
        ]);
    }
    let error = Source { m1: -1.0, ..stars.source };
    let error = System::from(error).polarizations(GRID, &options).unwrap_err();
    let explained =
        Source::explain_in_solar_masses(error, -1.0, 3.0, 100.0).explanation().to_string();
    assert!(explained.contains("solar masses") && Source::doubt_about_distance(1e25).is_some());
    Ok(found)
}

#[test]
fn gives_its_numbers() {
    let found = numbers().unwrap();
    let expected = include_str!("client.rs.txt").lines().map(|line| line.parse::<f64>().unwrap());
    assert_eq!(found.len(), expected.clone().count());
    for (found, expected) in found.into_iter().zip(expected) {
        assert!((found - expected).abs() <= 1e-8 * expected.abs(), "{found} ≠ {expected}");
    }
}
