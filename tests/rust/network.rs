//! The network's inner products, against their definitions summed bin by bin.

use phenomxhm::network::{Calibration, Detector, Network, Response, Signal, Spline, Times};
use phenomxhm::{
    Approximant, Complex64, Grid, Options, Polarizations, SimdLevel, Source, System, Threshold,
};
use std::f64::consts::TAU;

const SPLINE: Spline = Spline { f_min: 30.0, f_max: 480.0, nodes: 5 };
const BANDS: [(f64, f64); 3] = [(20.0, 0.0), (33.3, 250.0), (15.0, 90.0)];

/// δA and δφ. The spline through the nodes of a cubic in ln f is that cubic.
fn errors(f: f64) -> [f64; 2] {
    let x = (f / 100.0).ln();
    [0.03 - 0.02 * x + 0.01 * x.powi(3), 0.1 * x * x - 0.05 * x.powi(3)]
}

struct Data {
    grid: Grid,
    strain: Vec<Complex64>,
    psd: Vec<f64>,
    nodes: [Vec<f64>; 2],
}

impl Data {
    fn new(seconds: usize) -> Self {
        let bins = 0..=512 * seconds;
        let noise = |k: usize| Complex64::from_polar(1e-23, (k * k % 977) as f64);
        let psd = |k: usize| if k % 500 == 77 { f64::INFINITY } else { 1e-46 * (1 + k % 7) as f64 };
        Self {
            grid: Grid { f_min: 18.0, f_max: 512.0, delta_f: 1.0 / seconds as f64 },
            strain: bins.clone().map(noise).collect(),
            psd: bins.map(psd).collect(),
            nodes: [0, 1]
                .map(|part| [30.0, 60.0, 120.0, 240.0, 480.0].map(|f| errors(f)[part]).into()),
        }
    }

    fn detectors(&self) -> [Detector<'_>; 3] {
        let (data, psd) = (&self.strain[..], &self.psd[..]);
        BANDS.map(|(f_min, f_max)| Detector { data, psd, f_min, f_max, spline: Some(SPLINE) })
    }

    fn responses(&self) -> [Response<'_>; 3] {
        let calibration = Some(Calibration { amplitude: &self.nodes[0], phase: &self.nodes[1] });
        [
            Response { f_plus: 0.4, f_cross: -0.7, time: 1.234, calibration },
            Response { f_plus: -0.2, f_cross: 0.1, time: -0.021, calibration: None },
            Response { f_plus: 0.0, f_cross: 0.9, time: 2.9, calibration },
        ]
    }

    /// ⟨d|h⟩ and ⟨h|h⟩ in one detector, after a further `delay`.
    fn plainly(
        &self,
        h: &Polarizations<Complex64>,
        detector: usize,
        delay: f64,
    ) -> (Complex64, f64) {
        let ((low, high), response) = (BANDS[detector], self.responses()[detector]);
        let mut sums = (Complex64::ZERO, 0.0);
        for (k, (data, psd)) in self.strain.iter().zip(&self.psd).enumerate() {
            let f = k as f64 * self.grid.delta_f;
            if f < low || (high > 0.0 && f > high) {
                continue;
            }
            let [amplitude, phase] = response.calibration.map_or([0.0; 2], |_| errors(f));
            let seen = (response.f_plus * h.plus[k] + response.f_cross * h.cross[k])
                * ((1.0 + amplitude) * Complex64::new(2.0, phase) / Complex64::new(2.0, -phase))
                * Complex64::cis(-TAU * f * (response.time + delay));
            sums.0 += 4.0 * self.grid.delta_f * data.conj() * seen / psd;
            sums.1 += 4.0 * self.grid.delta_f * seen.norm_sqr() / psd;
        }
        sums
    }
}

fn system(approximant: Approximant) -> System {
    let source =
        Source { chi1: 0.3, inclination: 1.0, ..Source::in_solar_masses(30.0, 8.0, 400.0) };
    let mut system = System::from(source);
    system.chi1x = if approximant.precesses() { 0.5 } else { 0.0 };
    system
}

#[test]
fn every_model_level_and_way_of_filling_gives_the_plain_sums() {
    for (seconds, level) in
        [3, 49].into_iter().flat_map(|s| SimdLevel::available().map(move |l| (s, l)))
    {
        let data = Data::new(seconds);
        let network = Network::new(data.grid, &data.detectors()).unwrap();
        for (&approximant, exact) in Approximant::ALL.iter().flat_map(|a| [(a, false), (a, true)]) {
            let (system, mut options) = (system(approximant), Options::default());
            (options.approximant, options.simd) = (approximant, Some(level));
            if exact {
                (options.threshold, options.angle_threshold) = (Threshold::OFF, Threshold::OFF);
            }
            let h = system.polarizations(data.grid, &options).unwrap();
            for signal in
                [Signal::Model(&system, &options), Signal::Polarizations(&h.plus, &h.cross)]
            {
                let found = network.products(signal, &data.responses(), None).unwrap();
                assert!(found.over_time.is_empty() && found.detectors.len() == 3);
                for (i, ours) in found.detectors.iter().enumerate() {
                    let (overlap, power) = data.plainly(&h, i, 0.0);
                    let error =
                        (ours.data_signal - overlap).norm() + (ours.signal_signal - power).abs();
                    assert!(
                        error < 1e-11 * power,
                        "{approximant:?} {level:?} {exact} {i}: {error:e}"
                    );
                }
            }
        }
    }
}

/// Cells of 64 bins, of a few, and of one; more delays than the data have; and a period that the
/// band exceeds.
#[test]
fn a_window_gives_each_delay() {
    let (data, system) = (Data::new(6), system(Approximant::Xhm));
    let network = Network::new(data.grid, &data.detectors()).unwrap();
    let h = system.polarizations(data.grid, &Options::default()).unwrap();
    let windows =
        [(512.0, 1), (512.0, 24), (512.0, 301), (512.0, 4000), (16384.0, 500), (64.0, 9), (0.5, 1)];
    for (level, (rate, count)) in
        SimdLevel::available().flat_map(|level| windows.map(|w| (level, w)))
    {
        let (window, mut options) =
            (network.window(1.0 / rate, count, 0.0).unwrap(), Options::default());
        options.simd = Some(level);
        let times = Some(Times(&window, -0.3));
        let found =
            network.products(Signal::Model(&system, &options), &data.responses(), times).unwrap();
        assert_eq!(found.over_time.len(), count);
        for j in [0, count / 3, count / 2, count - 1] {
            let expected: Complex64 =
                (0..3).map(|i| data.plainly(&h, i, j as f64 / rate - 0.3).0).sum();
            let error = (found.over_time[j] - expected).norm() / found.detectors[0].signal_signal;
            assert!(error < 1e-11, "{level:?}, delay {j} of {count} at {rate} Hz: {error:e}");
        }
    }
}

#[test]
fn a_batch_equals_single_calls_and_reports_each_refusal() {
    let (data, options) = (Data::new(4), Options::default());
    let network = Network::new(data.grid, &data.detectors()).unwrap();
    let window = network.window(1.0 / 512.0, 50, 300.0).unwrap();
    let (times, mut systems) = (Some(Times(&window, 0.0)), [system(Approximant::Xhm); 9]);
    systems.iter_mut().zip(0..).for_each(|(system, i)| system.source.chi2 = 0.13 * f64::from(i));
    let results =
        network.batch(&systems, &options, &data.responses().repeat(9), times, 3, || true).unwrap();
    let singly = systems
        .map(|each| network.products(Signal::Model(&each, &options), &data.responses(), times));
    assert_eq!(results, singly);
    assert!(results[7].is_ok() && results[8].as_ref().unwrap_err().argument() == "chi2");
}

#[test]
fn bad_input_is_named() {
    let data = Data::new(1);
    let ([good, ..], [seen, ..], nan) = (data.detectors(), data.responses(), [f64::NAN; 513]);
    let spoilt = nan.map(Complex64::from);
    for (name, detector) in [
        ("psd", Detector { psd: &nan, ..good }),
        ("psd", Detector { psd: &[0.0; 513], ..good }),
        ("psd", Detector { psd: &data.psd[1..], ..good }),
        ("data", Detector { data: &spoilt, ..good }),
        ("detector f_min", Detector { f_min: 600.0, ..good }),
        ("detector f_max", Detector { f_max: 3.0, ..good }),
        ("spline nodes", Detector { spline: Some(Spline { nodes: 3, ..SPLINE }), ..good }),
        ("spline f_max", Detector { spline: Some(Spline { f_max: 30.0, ..SPLINE }), ..good }),
    ] {
        assert_eq!(Network::new(data.grid, &[detector]).err().unwrap().argument(), name);
    }
    assert_eq!(Network::new(data.grid, &[]).err().unwrap().argument(), "detectors");

    let network = Network::new(data.grid, &[good]).unwrap();
    let calibration = |amplitude| Some(Calibration { amplitude, phase: &data.nodes[1] });
    for (name, response, plus) in [
        ("time", Response { time: 1126259600.0, ..seen }, &data.strain[..]),
        ("f_plus", Response { f_plus: f64::NAN, ..seen }, &data.strain),
        (
            "calibration amplitude",
            Response { calibration: calibration(&nan[..5]), ..seen },
            &data.strain,
        ),
        (
            "calibration amplitude",
            Response { calibration: calibration(&[0.0; 4]), ..seen },
            &data.strain,
        ),
        ("signal", seen, &spoilt),
        ("cross", seen, &data.strain[1..]),
    ] {
        let refused =
            network.products(Signal::Polarizations(plus, &data.strain), &[response], None);
        assert_eq!(refused.unwrap_err().argument(), name);
    }
    assert_eq!(network.window(0.3, 5, 0.0).err().unwrap().argument(), "spacing");
    assert_eq!(network.window(0.25, 0, 0.0).err().unwrap().argument(), "count");
}
