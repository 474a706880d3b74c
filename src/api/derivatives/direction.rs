//! A direction in the space of binaries, and the path that leaves a binary along it.

use crate::error::{Error, ErrorKind, Result};
use crate::lal_rules::request::Request;
use crate::physics::tides::universal_quadrupole;
use crate::request::deviations::Deviations;
use crate::request::interface::{DEVIATIONS, PARAMETERS, System};
use crate::request::options::Options;
use std::f64::consts::PI;

/// Closer to equal masses than this, η is followed itself, because dq/dη diverges.
const NEARLY_EQUAL: f64 = 1e-6;
const MASSES: [&str; 3] = ["chirp_mass", "mass_ratio", "eta"];

/// How fast each parameter of a binary changes with the variable of one derivative.
#[derive(Clone, Copy, Debug)]
pub struct Direction {
    pub(super) name: &'static str,
    pub(super) rates: System,
    deviations: Deviations,
    /// The rate of η at equal masses; otherwise that is among the `rates`.
    eta: f64,
}

impl Direction {
    /// With the rate of each parameter in the place of its value. This serves any other coordinates.
    pub fn new(rates: System, deviations: Deviations) -> Self {
        Self { name: "direction", rates, deviations, eta: 0.0 }
    }

    /// Along one of the [`PARAMETERS`](crate::PARAMETERS) or of the [`Deviations::NAMES`], in SI units. Or along
    /// `chirp_mass` at a fixed mass ratio; or along `mass_ratio` (m₂/m₁) or `eta` at a fixed chirp mass.
    pub fn named(name: &str, system: &System) -> Result<Self> {
        let requirement = "each name must be a parameter of the binary, a deviation, chirp_mass, mass_ratio or eta";
        let known = PARAMETERS.iter().map(|each| each.name).chain(DEVIATIONS).chain(MASSES);
        let name = { known }.find(|&each| each == name);
        let name = name.ok_or(Error::new(ErrorKind::Invalid, "wrt", None, requirement))?;
        let rates = System::from_values(|i| f64::from(PARAMETERS[i].name == name));
        let values = DEVIATIONS.map(|each| f64::from(each == name));
        let mut this = Self { name, ..Self::new(rates, Deviations { values, ..Deviations::NONE }) };
        let (m1, m2) = (system.source.m1, system.source.m2);
        let (q, chirp_mass) = (m2 / m1, m1 * (m2 / m1).powf(0.6) / (1.0 + m2 / m1).powf(0.2));
        // The rates of ln q and of the logarithm of the chirp mass.
        let (ratio, chirp) = match name {
            "chirp_mass" => (0.0, 1.0 / chirp_mass),
            "mass_ratio" => (1.0 / q, 0.0),
            "eta" if (1.0 - q).abs() < NEARLY_EQUAL => return Ok(Self { eta: 1.0, ..this }),
            "eta" => ((1.0 + q).powi(3) / (q * (1.0 - q)), 0.0),
            _ => return Ok(this),
        };
        let first = chirp + ratio * (0.2 * q / (1.0 + q) - 0.6);
        (this.rates.source.m1, this.rates.source.m2) = (m1 * first, m2 * (first + ratio));
        Ok(this)
    }

    /// [`Self::named`] for each of `names`, which must be coordinates of one system.
    pub fn all_named(names: &[&str], system: &System) -> Result<Vec<Self>> {
        let has = |some: &[&str]| names.iter().any(|name| some.contains(name));
        if has(&["m1", "m2"]) && has(&MASSES) || has(&["mass_ratio"]) && has(&["eta"]) {
            let requirement = "takes m1 and m2, or else chirp_mass with either mass_ratio or eta";
            return Err(Error::new(ErrorKind::Invalid, "wrt", None, requirement));
        }
        let mut all = crate::error::reserve(names.len())?;
        for name in names {
            all.push(Self::named(name, system)?);
        }
        Ok(all)
    }

    /// For a variable whose unit is `factor` times as large.
    pub fn scaled(mut self, factor: f64) -> Self {
        let rates = self.rates.values();
        self.rates = System::from_values(|i| factor * rates[i]);
        self.deviations.values = self.deviations.values.map(|rate| factor * rate);
        Self { eta: factor * self.eta, ..self }
    }

    /// The rates of the logarithms of the chirp mass and of m₂/m₁.
    fn of_masses(&self, system: &System) -> [f64; 2] {
        let (at, rates) = (system.source, self.rates.source);
        let (first, ratio) = (rates.m1 / at.m1, rates.m2 / at.m2 - rates.m1 / at.m1);
        let ratio = if ratio.abs() < 1e-14 * first.abs() { 0.0 } else { ratio };
        [first - ratio * (0.2 * at.m2 / (at.m1 + at.m2) - 0.6), ratio]
    }

    /// Two rates for choosing a step: the most by which any parameter changes, in units of the range over which
    /// the model bends; and a guess at that of the phase, from its leading post-Newtonian terms. The distance
    /// and the ascending node do not count, because their derivatives are exact.
    pub(super) fn pace(&self, system: &System, request: &Request) -> [f64; 2] {
        let (rates, [chirp, ratio]) = (&self.rates, self.of_masses(system).map(f64::abs));
        let v = (PI * request.frequency_range().0.min(request.f_ref())).cbrt().min(0.3);
        let cycles = 3.0 / (128.0 * request.binary.eta() * v.powi(5));
        let length = |[x, y, z]: [f64; 3]| x.hypot(y).hypot(z);
        let spins: f64 = rates.spins().map(length).iter().sum();
        let (masses, f_ref) =
            (ratio + self.eta.abs(), rates.source.f_ref.abs() / request.f_ref_in_hertz);
        let angles = rates.source.inclination.abs() + rates.source.phi_ref.abs();
        // The phase is nearly linear in these. From Λ = 0.5 on, the quadrupole depends on ln Λ.
        let range = |lambda: f64| if lambda < 0.5 { 10.0 } else { lambda };
        let tides = (rates.lambda1.abs() / range(system.lambda1)
            + rates.lambda2.abs() / range(system.lambda2)
            + rates.dquad_mon1.abs()
            + rates.dquad_mon2.abs())
            / 10.0;
        let deviations = self.deviations.values.iter().map(|rate| rate.abs()).sum::<f64>() / 100.0;
        [
            chirp + masses + spins + f_ref + angles + tides + deviations,
            cycles * (2.0 * (chirp + f_ref) + 2.0 * v * v * masses + 10.0 * v.powi(3) * spins),
        ]
    }

    /// The binary and the options at `t` along the path. The masses move in the logarithms of the chirp mass and
    /// of their ratio, because the phase bends sharply with any change of the first.
    pub(super) fn moved(
        &self,
        system: &System,
        options: &Options,
        f_ref: f64,
        t: f64,
    ) -> (System, Options) {
        let (mut start, rates, mut options) = (*system, self.rates.values(), *options);
        // Where a 0 stands for another value, the path starts from that.
        start.source.f_ref =
            if self.rates.source.f_ref == 0.0 { start.source.f_ref } else { f_ref };
        for (excess, rate, lambda) in [
            (&mut start.dquad_mon1, self.rates.dquad_mon1, system.lambda1),
            (&mut start.dquad_mon2, self.rates.dquad_mon2, system.lambda2),
        ] {
            if *excess == 0.0 && rate != 0.0 {
                *excess = universal_quadrupole(lambda) - 1.0;
            }
        }
        let values = start.values();
        let mut moved = System::from_values(|i| values[i] + t * rates[i]);
        for (value, rate) in options.deviations.values.iter_mut().zip(self.deviations.values) {
            *value += t * rate;
        }

        let (at, [chirp, ratio]) = (system.source, self.of_masses(system));
        let (q, mut ratio) = (at.m2 / at.m1, t * ratio);
        if self.eta != 0.0 {
            // Beyond η = 1/4 this is NaN, which is refused.
            let delta =
                (((1.0 - q) / (1.0 + q)).powi(2) - 4.0 * t * self.eta).sqrt().copysign(1.0 - q);
            ratio = ((1.0 - delta) / (1.0 + delta) / q).ln();
        }
        let first = t * chirp + 0.2 * (q * ratio.exp_m1() / (1.0 + q)).ln_1p() - 0.6 * ratio;
        moved.source.m1 = at.m1 + at.m1 * first.exp_m1();
        moved.source.m2 = at.m2 + at.m2 * (first + ratio).exp_m1();
        (moved.source.distance, moved.source.long_asc_nodes) = (at.distance, at.long_asc_nodes);

        // A maximal spin that turns stays on its sphere.
        let (mut spins, turns) = (moved.spins(), self.rates.spins());
        for (spin, turn) in spins.iter_mut().zip(turns) {
            let [square, second_order] =
                [*spin, turn.map(|x| t * x)].map(|v| v.iter().map(|x| x * x).sum::<f64>());
            if square > 1.0 && square - 1.0 < 2.0 * second_order {
                *spin = spin.map(|x| x / square.sqrt() * (1.0 - f64::EPSILON));
            }
        }
        (moved.with_spins(spins), options)
    }
}
