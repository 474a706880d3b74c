//! bilby's log-likelihood ratio of one sample.

use crate::binary::{Binary, Conversion};
use crate::marginal::Marginal;
use crate::sky::{Clock, Place, Site, Vector, delay};
use phenomxhm::network::{Calibration, Network, Response, Signal, Times, Window};
use phenomxhm::{Complex64, Options, System};
use std::sync::Arc;

/// Where a sample has its place in the sky and its time.
pub struct Placing {
    /// Right ascension and declination; or, with a `baseline`, zenith and azimuth.
    pub angles: [usize; 2],
    pub baseline: Option<[Vector; 3]>,
    pub psi: usize,
    /// The time of arrival at `time_position`, which is in light seconds from the Earth's centre.
    pub time: usize,
    pub time_position: Vector,
    pub jitter: Option<usize>,
    pub clock: Clock,
}

/// The marginalisation over a uniform prior in time.
pub struct OverTime {
    pub window: Arc<Window>,
    /// The GPS time of each delay from 0 on, and their spacing in s.
    pub times: Vec<f64>,
    pub spacing: f64,
    pub prior: [f64; 2],
}

pub struct Likelihood {
    pub conversion: Conversion,
    pub placing: Placing,
    /// Each detector, with the place of its first calibration node. Its δA and then its δφ follow in order.
    pub sites: Vec<(Site, usize)>,
    pub network: Arc<Network>,
    pub options: Options,
    /// In Hz.
    pub f_ref: f64,
    /// In solar masses. For a heavier binary the band is nearly empty, and LAL must say whether that is an error.
    pub heaviest: f64,
    /// The stars' quadrupoles, if the source model takes deformabilities.
    pub quadrupoles: Option<[f64; 2]>,
    pub deviations: Vec<(String, usize)>,
    pub marginal: Marginal,
    pub over_time: Option<OverTime>,
}

impl Likelihood {
    pub fn system(&self, binary: &Binary) -> Option<System> {
        let ([lambda1, lambda2], system) = (binary.lambdas, binary.system(self.f_ref)?);
        let tides =
            self.quadrupoles.map_or([0.0; 4], |[first, second]| [lambda1, lambda2, first, second]);
        (binary.masses[0] + binary.masses[1] <= self.heaviest).then_some(system.with_tides(tides))
    }

    pub fn responses<'a>(&self, values: &'a [f64]) -> Vec<Response<'a>> {
        let Placing { angles, baseline, psi, time, time_position, jitter, clock } = &self.placing;
        let (time, [first, second]) = (
            values[*time] + jitter.map_or(0.0, |slot| values[slot]),
            angles.map(|slot| values[slot]),
        );
        let place = match baseline {
            Some(axes) => Place::about_baseline(axes, first, second, clock.angle(time)),
            None => Place { ra: first, dec: second },
        };
        let at_centre = time - delay(*time_position, place.frame(clock.angle(time)));
        let frame = place.frame(clock.angle(at_centre));
        let response = |((site, first_node), nodes): (&(Site, usize), usize)| {
            let (f_plus, f_cross) = site.antenna(
                site.fixed_time.map_or(frame, |time| place.frame(clock.angle(time))),
                values[*psi],
            );
            let (amplitude, phase) = values[*first_node..][..2 * nodes].split_at(nodes);
            let calibration = (nodes > 0).then_some(Calibration { amplitude, phase });
            Response {
                f_plus,
                f_cross,
                time: at_centre - site.start + delay(site.position, frame),
                calibration,
            }
        };
        self.sites.iter().zip(self.network.spline_nodes()).map(response).collect()
    }

    /// `None` for a sample that we refuse, which is then for bilby to judge.
    pub fn ln_ratio(&self, values: &[f64]) -> Option<f64> {
        let (binary, mut options) = (self.conversion.binary(values), self.options);
        for (name, slot) in &self.deviations {
            options.deviations.set(name, values[*slot]).ok()?;
        }
        let jitter = self.placing.jitter.map_or(0.0, |slot| values[slot]);
        let window = self.over_time.as_ref().map(|over| {
            let below = over.times.partition_point(|&time| time < over.prior[0] - jitter);
            (over, below.saturating_sub(1).min(over.times.len() - over.window.count()))
        });
        let times = window.map(|(over, first)| Times(&over.window, first as f64 * over.spacing));
        let signal = Signal::Model(&self.system(&binary)?, &options);
        let products = self.network.products(signal, &self.responses(values), times).ok()?;
        let power = products.detectors.iter().map(|each| each.signal_signal).sum();
        let ln_ratio =
            |data_signal: Complex64| self.marginal.ln_ratio(data_signal, power, binary.distance);
        let Some((OverTime { times, spacing, prior: [low, high], .. }, first)) = window else {
            return Some(ln_ratio(products.detectors.iter().map(|each| each.data_signal).sum()));
        };
        let allowed = products
            .over_time
            .iter()
            .zip(&times[first..])
            .filter(|(_, time)| (*low..=*high).contains(&(*time + jitter)));
        let terms: Vec<f64> = allowed.map(|(&data_signal, _)| ln_ratio(data_signal)).collect();
        let peak = terms.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let sum: f64 = terms.iter().map(|term| (term - peak).exp()).sum();
        Some(if peak.is_finite() { peak + (sum * spacing / (high - low)).ln() } else { peak })
    }
}
