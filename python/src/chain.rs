//! The native likelihood of a sample, from the description that `bilby/_chain.py` makes.

use crate::arguments::Options;
use crate::network::{Network, Window};
use phenomxhm_sampler::binary::Conversion;
use phenomxhm_sampler::likelihood::{Likelihood, OverTime, Placing};
use phenomxhm_sampler::marginal::{DistanceTable, Marginal};
use phenomxhm_sampler::sky::{Clock, Site, Vector};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// The value of `key` in a dict.
macro_rules! item {
    ($dict:expr, $key:literal) => {
        $dict.get_item($key)?.extract()?
    };
}
pub(crate) use item;

/// The fields of a [`Site`], and the place of its first calibration node.
type GivenSite = ([Vector; 3], Vector, f64, Option<f64>, usize);
/// Those of [`OverTime`].
type GivenTimes<'py> = (Bound<'py, Window>, Vec<f64>, f64, [f64; 2]);

#[pyclass(frozen)]
pub struct Chain(pub Likelihood, usize);

impl Chain {
    fn checked<'a>(&self, values: &'a [f64]) -> PyResult<&'a [f64]> {
        if values.len() == self.1 {
            Ok(values)
        } else {
            Err(PyValueError::new_err("values: must have one for each name"))
        }
    }
}

#[pymethods]
impl Chain {
    #[new]
    fn new(
        names: Vec<String>,
        network: &Network,
        options: &Options,
        parts: &Bound<PyAny>,
    ) -> PyResult<Self> {
        let sites: Vec<GivenSite> = item!(parts, "sites");
        let table: Option<(f64, [Vec<f64>; 2], Vec<f64>)> = item!(parts, "distance_table");
        let over_time: Option<GivenTimes> = item!(parts, "over_time");
        let likelihood = Likelihood {
            conversion: Conversion::new(&names),
            placing: Placing {
                angles: item!(parts, "angles"),
                baseline: item!(parts, "baseline"),
                psi: item!(parts, "psi"),
                time: item!(parts, "time"),
                time_position: item!(parts, "time_position"),
                jitter: item!(parts, "jitter"),
                clock: Clock {
                    first_second: item!(parts, "first_second"),
                    angles: item!(parts, "sidereal"),
                },
            },
            sites: sites
                .into_iter()
                .map(|(tensor, position, start, fixed_time, node)| {
                    (Site { tensor, position, start, fixed_time }, node)
                })
                .collect(),
            network: network.0.clone(),
            options: options.0,
            f_ref: item!(parts, "f_ref"),
            heaviest: item!(parts, "heaviest"),
            quadrupoles: item!(parts, "quadrupoles"),
            deviations: item!(parts, "deviations"),
            marginal: Marginal {
                over_phase: item!(parts, "over_phase"),
                over_distance: table.map(|(reference, knots, coefficients)| DistanceTable {
                    reference,
                    knots,
                    coefficients,
                }),
            },
            over_time: over_time.map(|(window, times, spacing, prior)| OverTime {
                window: window.get().0.clone(),
                times,
                spacing,
                prior,
            }),
        };
        Ok(Self(likelihood, names.len()))
    }

    /// None for a sample that we refuse.
    fn ln_ratio(&self, py: Python, values: Vec<f64>) -> PyResult<Option<f64>> {
        let values = self.checked(&values)?;
        Ok(py.detach(|| self.0.ln_ratio(values)))
    }

    /// For tests: the masses in kg, the inclination, the phase, the two spins and deformabilities; and
    /// F₊, F× and the time in each detector.
    fn steps(&self, values: Vec<f64>) -> PyResult<(Option<Vec<f64>>, Vec<Vector>)> {
        let system = self.0.system(&self.0.conversion.binary(self.checked(&values)?));
        let numbers = |s: phenomxhm::System| {
            let source = [s.source.m1, s.source.m2, s.source.inclination, s.source.phi_ref];
            [&source, s.spins().as_flattened(), &[s.lambda1, s.lambda2]].concat()
        };
        Ok((
            system.map(numbers),
            self.0.responses(&values).iter().map(|r| [r.f_plus, r.f_cross, r.time]).collect(),
        ))
    }
}
