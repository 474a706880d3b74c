//! Seeded random requests, for `verify` and the tests.

use crate::case::{Case, hertz};
use fastrand::Rng;
use phenomxhm::constants::{SOLAR_MASS, SOLAR_TIME};
use phenomxhm::{
    Approximant, Deviations, Grid, Interpolation, ModeSet, Options, PrecessionSettings, Release,
    Setting, Source, Threshold,
};
use std::f64::consts::{PI, TAU};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Region {
    /// q ≤ 20, |χ| ≤ 0.9 and M ≤ 300 M☉.
    Calibrated,
    /// q ≤ 1000, |χ| ≤ 1 and M ≤ 1000 M☉, with extra weight on the edges.
    Anywhere,
}

pub struct Sampler(pub Rng);

/// Every mode but (3, ±2).
pub fn unmixed_modes() -> ModeSet {
    ModeSet::new(ModeSet::ALL.iter().filter(|&(l, m)| (l, m.abs()) != (3, 2))).expect("a subset")
}

impl Sampler {
    pub fn new(seed: u64) -> Self {
        Self(Rng::with_seed(seed))
    }

    pub fn uniform(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.f64()
    }

    pub fn log_uniform(&mut self, low: f64, high: f64) -> f64 {
        low * (high / low).powf(self.0.f64())
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.0.u32(..choices.len() as u32) as usize]
    }

    fn spin(&mut self, region: Region) -> f64 {
        match (region, self.0.u8(..10)) {
            (Region::Calibrated, _) => self.uniform(-0.9, 0.9),
            (_, 0) => self.pick(&[-1.0, 0.0, 1.0]),
            (_, 1..4) => self.pick(&[-1.0, 1.0]) * self.uniform(0.88, 1.0),
            _ => self.uniform(-1.0, 1.0),
        }
    }

    /// A band of a few thousand bins, now and then many more, with edges on and off the grid.
    fn grid(&mut self, total_mass: f64) -> Grid {
        let cutoff = 0.3 / (total_mass * SOLAR_TIME);
        // LAL's multibanded (3,2) is wrong if the band starts in the ringdown.
        let f_min = self.uniform(10.0, 40.0).min(cutoff * self.uniform(0.05, 0.1));
        let f_max = match self.0.u8(..4) {
            0 => 0.0,
            1 => self.pick(&[512.0, 1024.0, 2048.0]),
            _ => self.log_uniform(4.0 * f_min, 1.5 * cutoff.min(4096.0)),
        };
        let top = if f_max == 0.0 { cutoff } else { f_max.min(cutoff) };
        let bins = if self.0.u8(..20) == 0 {
            self.log_uniform(4e3, 6e4)
        } else {
            self.log_uniform(300.0, 4e3)
        };
        let spacing = (top / bins).min(f_min / 2.0);
        let delta_f = if self.0.bool() { spacing.log2().floor().exp2() } else { spacing };
        let mut edge = |f: f64| if self.0.bool() { (f / delta_f).round() * delta_f } else { f };
        Grid { f_min: edge(f_min), f_max: edge(f_max), delta_f }
    }

    /// A calibrated signal of a few seconds at most, for the time domain: its sample rate is twice `f_max`.
    pub fn short_case(&mut self) -> Case {
        let mut case = self.case(Region::Calibrated);
        let stretch =
            self.log_uniform(20.0, 300.0) * SOLAR_MASS / (case.source.m1 + case.source.m2);
        (case.source.m1, case.source.m2) = (case.source.m1 * stretch, case.source.m2 * stretch);
        let f_min = hertz(&case.source, self.log_uniform(0.005, 0.03));
        case.grid = Grid {
            f_min,
            f_max: self.pick(&[512.0, 1024.0, 1500.0, 2048.0]),
            delta_f: self.pick(&[0.125, 0.25]),
        };
        case.source.f_ref = self.pick(&[0.0, 20.0, f_min]);
        case
    }

    /// `case` for IMRPhenomXPHM, or IMRPhenomXP with its tides. It has isotropic spins up to 0.9, and one of `versions` of the angles.
    /// Half the time, the other settings of precession are drawn too.
    pub fn precessing(&mut self, mut case: Case, versions: &[i32]) -> Case {
        let spins = [(); 2].map(|()| {
            let (size, z, (sin, cos)) =
                (self.uniform(0.0, 0.9), self.uniform(-1.0, 1.0), self.uniform(0.0, TAU).sin_cos());
            // For smaller in-plane spins, LAL's MSA angles are noise.
            let in_plane = (size * (1.0 - z * z).sqrt()).max(0.01);
            [in_plane * cos, in_plane * sin, size * z]
        });
        let [[x1, y1, chi1], [x2, y2, chi2]] = spins;
        (case.source, case.in_plane) = (Source { chi1, chi2, ..case.source }, [x1, y1, x2, y2]);
        let options = &mut case.options;
        options.approximant = match options.approximant {
            Approximant::XasTidalV2 => Approximant::XpTidalV2,
            Approximant::XasTidalV3 => Approximant::XpTidalV3,
            _ => Approximant::Xphm,
        };
        options.angle_threshold =
            Threshold::new(self.pick(&[0.0, 0.0, 1e-3, 1e-3, 1e-3, 1e-2, 1e-4])).expect("in range");
        let choices: [(Setting, &[i32]); 6] = [
            (Setting::Version, versions),
            (Setting::Convention, &[0, 1, 5, 6, 7]),
            (Setting::FinalSpin, &[0, 1, 2, 3, 4]),
            (Setting::ExpansionOrder, &[-1, 1, 2, 3, 4, 5]),
            (Setting::TransitionalMethod, &[0, 1]),
            (Setting::MultibandingVersion, &[0, 2]),
        ];
        for &(setting, values) in &choices[..self.pick(&[1, choices.len()])] {
            options.precession.set(setting, self.pick(values)).expect("one of its values");
        }
        case.avoid_overrun_of_lal();
        case
    }

    /// `case` with SpinTaylor angles, mostly of version 320 or 310. They need room below the band.
    pub fn spin_taylor(&mut self, case: Case) -> Case {
        let mut case = self.precessing(case, &[320, 320, 320, 320, 321, 310, 310, 311]);
        let (Grid { f_min, delta_f, .. }, f_ref) = (&mut case.grid, &mut case.source.f_ref);
        while *delta_f > *f_min / 16.0 {
            *delta_f /= 2.0;
        }
        if *f_ref != 0.0 {
            *f_ref = f_ref.max(*f_min);
        }
        let choices = [
            (Setting::FinalSpin, self.pick(&[2, 2, 2, 4, 4, 0, 1, 3])),
            (Setting::CoarseFactor, self.pick(&[10, 10, 10, 10, 10, 10, 1, 20])),
        ];
        for (setting, value) in choices {
            case.options.precession.set(setting, value).expect("one of its values");
        }
        case.avoid_overrun_of_lal();
        case
    }

    /// The same for a total mass from `lightest` to 500 M☉.
    /// LAL takes seconds for a light binary from a low frequency, so below 20 M☉ the band starts higher.
    pub fn spin_taylor_case(&mut self, lightest: f64) -> Case {
        let mut case = self.case(Region::Calibrated);
        let total = self.log_uniform(lightest, 500.0);
        let stretch = total * SOLAR_MASS / (case.source.m1 + case.source.m2);
        (case.source.m1, case.source.m2) = (case.source.m1 * stretch, case.source.m2 * stretch);
        let f_min = self.pick(&[20.0, 20.0, 15.3]) * (20.0 / total).max(1.0);
        let (f_max, delta_f) = (self.pick(&[0.0, 512.0, 1024.0]), self.pick(&[0.125, 0.25, 0.5]));
        case.grid = Grid { f_min, f_max, delta_f };
        case.source.f_ref = self.pick(&[0.0, f_min, f_min, 1.3 * f_min, 2.0 * f_min]);
        // LAL's multibanded (3,2) is wrong if the band starts in the ringdown.
        if f_min > hertz(&case.source, 0.03) {
            case.options.threshold = Threshold::OFF;
        }
        self.spin_taylor(case)
    }

    /// The same for 100 to 500 M☉ from 10 or 20 Hz, with spins of 0.6 to 0.99.
    pub fn heavy_spin_taylor_case(&mut self) -> Case {
        let mut case = self.spin_taylor_case(100.0);
        let (f_min, ratio) = (self.pick(&[10.0, 20.0]), self.pick(&[1.0, 1.0, 1.0, 1.75]));
        (case.grid.f_min, case.source.f_ref) = (f_min, ratio * f_min);
        case.grid.delta_f = case.grid.delta_f.min(f_min / 16.0);
        if f_min > hertz(&case.source, 0.03) {
            case.options.threshold = Threshold::OFF;
        }
        let [[x1, y1, chi1], [x2, y2, chi2]] = case.system().spins().map(|spin| {
            let length = spin.iter().map(|part| part * part).sum::<f64>().sqrt();
            let stretch = self.uniform(0.6, 0.99) / length;
            spin.map(|part| stretch * part)
        });
        (case.source, case.in_plane) = (Source { chi1, chi2, ..case.source }, [x1, y1, x2, y2]);
        case
    }

    /// `case`, which precesses, for IMRPhenomXO4a or IMRPhenomXPNR. One in four has other settings than the defaults.
    pub fn tuned(&mut self, mut case: Case, approximant: Approximant) -> Case {
        (case.options.approximant, case.options.precession) =
            (approximant, PrecessionSettings::DEFAULT);
        let choices: [(Setting, &[i32]); 4] = [
            (Setting::FinalSpin, &[0, 2, 5, 6, 7]),
            (Setting::Antisymmetric, &[0, 1, 1]),
            (Setting::MultibandingVersion, &[0, 2]),
            (Setting::ExpansionOrder, &[-1, 3, 5]),
        ];
        for &(setting, values) in &choices[..self.pick(&[0, 0, 0, choices.len()])] {
            case.options.precession.set(setting, self.pick(values)).expect("one of its values");
        }
        case
    }

    /// Two stars of 1 to 2.3 M☉ with aligned spins up to 0.7, in a band that ends before or after
    /// their merger. Some have no deformability, and some their own quadrupole.
    pub fn neutron_stars(&mut self) -> Case {
        let mut case = self.case(Region::Calibrated);
        let [m1, m2] = [(); 2].map(|()| self.uniform(1.0, 2.3) * SOLAR_MASS);
        let [chi1, chi2] = [(); 2].map(|()| self.uniform(-0.7, 0.7));
        let f_min = self.uniform(15.0, 40.0);
        let f_ref = self.pick(&[0.0, 20.0, 100.0]);
        case.source = Source { m1, m2, chi1, chi2, f_ref, ..case.source };
        let [first, second] = [(); 2].map(|()| {
            let lambda = self.pick(&[0.0, 1.0, 1.0, 1.0, 1.0, 1.0]) * 5000.0 * self.0.f64().powi(2);
            (lambda, self.pick(&[0.0, 0.0, 0.0, 1.0]) * self.uniform(-1.0, 10.0))
        });
        case.tides = [first.0, second.0, first.1, second.1];
        let (f_max, delta_f) = (self.uniform(500.0, 5000.0), self.log_uniform(0.1, 2.0));
        case.grid = Grid {
            f_min,
            f_max: self.pick(&[f_max, f_max, 1024.0, 2048.0, 4096.0]),
            delta_f: self.pick(&[delta_f, 0.125, 0.5]),
        };
        case.options.approximant = self.pick(&[Approximant::XasTidalV2, Approximant::XasTidalV3]);
        case.avoid_overrun_of_lal();
        case
    }

    /// The same with SpinTaylor angles, from a frequency at which LAL does not take seconds.
    pub fn spin_taylor_stars(&mut self) -> Case {
        let mut case = self.neutron_stars();
        case.grid.f_min *= 4.0;
        self.spin_taylor(case)
    }

    /// `case` with one deviation from general relativity or with all, of the sizes that tests of it meet.
    pub fn deviating(&mut self, mut case: Case) -> Case {
        let (deviations, names) = (&mut case.options.deviations, Deviations::NAMES);
        let one = [self.pick(names)];
        for &name in if self.0.bool() { names } else { &one } {
            let size = match name {
                "dchiMinus2" => 0.01,
                "dchiMinus1" | "dchi0" => 0.1,
                "dchi4" | "dchi6" | "dchi6l" | "dchi7" => 5.0,
                _ => 1.0,
            };
            deviations.set(name, self.uniform(-size, size)).expect("a known name");
        }
        deviations.set_parameterization(self.pick(&[0, 1])).expect("one of its values");
        case
    }

    /// A request with all modes, of either release, with or without multibanding.
    pub fn case(&mut self, region: Region) -> Case {
        let (q, total) = match (region, self.0.u8(..20)) {
            (Region::Calibrated, _) => (self.log_uniform(1.0, 20.0), self.log_uniform(3.0, 300.0)),
            (_, 0) => (1.0, self.log_uniform(3.0, 1000.0)),
            _ => (self.log_uniform(1.0, 1000.0), self.log_uniform(3.0, 1000.0)),
        };
        let (heavy, light) = (total * q / (1.0 + q), total / (1.0 + q));
        let (m1, m2) = if self.0.bool() { (heavy, light) } else { (light, heavy) };
        let grid = self.grid(total);
        let chi1 = self.spin(region);
        let source = Source {
            chi1,
            chi2: if q == 1.0 && self.0.bool() { chi1 } else { self.spin(region) },
            inclination: self.uniform(0.0, PI),
            phi_ref: self.uniform(0.0, TAU),
            f_ref: if self.0.u8(..4) == 0 { 0.0 } else { grid.f_min * self.log_uniform(0.7, 4.0) },
            long_asc_nodes: if self.0.u8(..4) == 0 { self.uniform(0.0, TAU) } else { 0.0 },
            ..Source::in_solar_masses(m1, m2, self.log_uniform(10.0, 1e4))
        };
        let mut options = Options::default();
        options.release = self.pick(&[Release::R2022, Release::R2019]);
        let threshold = self.pick(&[0.0, 0.0, 0.0, 1e-3, 1e-3, 1e-3, 1e-2, 1e-4]);
        options.threshold = Threshold::new(threshold).expect("in range");
        if self.0.u8(..5) == 0 {
            options.interpolation = Interpolation::Cubic;
        }
        let mut case = Case { source, in_plane: [0.0; 4], tides: [0.0; 4], grid, options };
        if threshold > 0.0 {
            case.avoid_overrun_of_lal();
        }
        case
    }
}
