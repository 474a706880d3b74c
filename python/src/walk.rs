//! The sampler's walk. Each part of a step is native, or else a function of Python's.

use crate::chain::{Chain, item};
use numpy::{PyArray1, PyArrayMethods, PyReadonlyArray1};
use phenomxhm_sampler::binary::{Conversion, Derived, derived};
use phenomxhm_sampler::prior::{Function, Prior};
use phenomxhm_sampler::walk::{Boundary, Proposals};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use std::time::{Duration, Instant};

/// A walk returns to Python after this time, so that signals are handled.
const PATIENCE: Duration = Duration::from_millis(100);

enum Rescale {
    Native(Prior),
    Python(Py<PyAny>),
}

impl Rescale {
    fn read(given: Bound<PyAny>) -> PyResult<Self> {
        if given.is_callable() {
            return Ok(Self::Python(given.unbind()));
        }
        if let Ok((breaks, pieces, is_folded)) = given.extract() {
            return Ok(Self::Native(Prior::Pieces { breaks, pieces, is_folded }));
        }
        let (inner, name, exponent, outer): (_, String, _, _) = given.extract()?;
        let function = match &*name {
            "identity" => Function::Identity,
            "power" => Function::Power(exponent),
            "exp" => Function::Exp,
            "arccos" => Function::Arccos,
            "arcsin" => Function::Arcsin,
            "erfinv" => Function::InverseErf,
            _ => return Err(PyValueError::new_err("priors: has an unknown function")),
        };
        Ok(Self::Native(Prior::Analytic { inner, function, outer }))
    }
}

/// From the unit cube to ln L, as `bilby/_problem.py` describes it.
#[pyclass(frozen)]
pub struct Problem {
    /// One for each sampled parameter; or else one function for them all.
    priors: Vec<Rescale>,
    transform: Option<Py<PyAny>>,
    /// The values that the likelihood takes, with the fixed ones filled in; and where each sampled one goes.
    fixed: Vec<f64>,
    slots: Vec<usize>,
    conversion: Conversion,
    /// Each with its open interval; or else one function for them all.
    constraints: Vec<(Derived, f64, f64)>,
    is_allowed: Option<Py<PyAny>>,
    /// What is added to its ratio; and the function for any sample that it does not take.
    chain: Option<(Py<Chain>, f64)>,
    ln_likelihood: Py<PyAny>,
}

#[pymethods]
impl Problem {
    #[new]
    fn new(parts: &Bound<PyAny>) -> PyResult<Self> {
        let (priors, names): (Vec<Bound<PyAny>>, Vec<String>) =
            (item!(parts, "priors"), item!(parts, "names"));
        let constraints: Vec<(String, f64, f64)> = item!(parts, "constraints");
        let constraint = |(name, low, high): (String, f64, f64)| {
            Ok((
                derived(&name)
                    .ok_or_else(|| PyValueError::new_err("constraints: has an unknown name"))?,
                low,
                high,
            ))
        };
        Ok(Self {
            priors: priors.into_iter().map(Rescale::read).collect::<PyResult<_>>()?,
            transform: item!(parts, "transform"),
            fixed: item!(parts, "fixed"),
            slots: item!(parts, "slots"),
            conversion: Conversion::new(&names),
            constraints: constraints.into_iter().map(constraint).collect::<PyResult<_>>()?,
            is_allowed: item!(parts, "is_allowed"),
            chain: item!(parts, "chain"),
            ln_likelihood: item!(parts, "ln_likelihood"),
        })
    }

    /// The sampled parameters at a point of the cube.
    fn rescale(&self, py: Python, u: Vec<f64>) -> PyResult<Vec<f64>> {
        if let Some(transform) = &self.transform {
            return transform.call1(py, (PyArray1::from_vec(py, u),))?.extract(py);
        }
        let one = |(prior, u): (&Rescale, f64)| match prior {
            Rescale::Native(prior) => Ok(prior.rescale(u)),
            Rescale::Python(function) => function.call1(py, (u,))?.extract(py),
        };
        self.priors.iter().zip(u).map(one).collect()
    }

    /// As in bilby, a sample that breaks a constraint gets the lowest finite number.
    fn ln_likelihood(&self, py: Python, sampled: Vec<f64>) -> PyResult<f64> {
        let mut values = self.fixed.clone();
        self.slots.iter().zip(&sampled).for_each(|(&slot, &value)| values[slot] = value);
        let array = || (PyArray1::from_slice(py, &sampled),);
        let is_allowed = match &self.is_allowed {
            Some(function) => function.call1(py, array())?.is_truthy(py)?,
            None => {
                let binary = self.conversion.binary(&values);
                self.constraints
                    .iter()
                    .all(|&(of, low, high)| low < of(&binary) && of(&binary) < high)
            }
        };
        if !is_allowed {
            return Ok(f64::MIN);
        }
        let native = |(chain, noise): &(Py<Chain>, f64)| {
            py.detach(|| Some(chain.get().0.ln_ratio(&values)? + noise))
        };
        self.chain
            .as_ref()
            .and_then(native)
            .map_or_else(|| self.ln_likelihood.call1(py, array())?.extract(py), Ok)
    }
}

/// The number of the step, the point in the cube, its parameters and its ln L.
type Accepted = (usize, Vec<f64>, Vec<f64>, f64);

#[pyclass]
pub struct Walk {
    walk: phenomxhm_sampler::walk::Walk,
    threshold: f64,
    /// So far: proposals, and those of them that lay in the cube.
    #[pyo3(get)]
    steps: usize,
    #[pyo3(get)]
    calls: usize,
}

#[pymethods]
impl Walk {
    /// `boundaries` has "p" for a periodic coordinate, "r" for a reflective one, and else anything.
    #[new]
    fn new(
        start: Vec<f64>,
        threshold: f64,
        boundaries: &str,
        seed: u64,
        proposals: &Bound<PyAny>,
    ) -> PyResult<Self> {
        let [live, axes]: [PyReadonlyArray1<f64>; 2] =
            [item!(proposals, "live"), item!(proposals, "axes")];
        let boundary = |letter| match letter {
            'p' => Boundary::Periodic,
            'r' => Boundary::Reflective,
            _ => Boundary::Hard,
        };
        let proposals = Proposals {
            clustered: item!(proposals, "clustered"),
            live: live.to_vec()?,
            volumetric_share: item!(proposals, "volumetric_share"),
            axes: axes.to_vec()?,
            boundaries: boundaries.chars().map(boundary).collect(),
        };
        if proposals.volumetric_share < 1.0 && proposals.live.len() < 2 * proposals.clustered {
            return Err(PyValueError::new_err("live: must hold two distinct points"));
        }
        Ok(Self {
            walk: phenomxhm_sampler::walk::Walk::new(proposals, &start, seed),
            threshold,
            steps: 0,
            calls: 0,
        })
    }

    #[getter]
    fn here(&self) -> Vec<f64> {
        self.walk.here.clone()
    }

    /// Goes on until it has made `until` steps in all, or for a tenth of a second.
    fn advance(&mut self, py: Python, problem: &Problem, until: usize) -> PyResult<Vec<Accepted>> {
        let (started, mut accepted) = (Instant::now(), Vec::new());
        while self.steps < until && started.elapsed() < PATIENCE {
            self.steps += 1;
            if self.walk.propose() {
                self.calls += 1;
                let sampled = problem.rescale(py, self.walk.proposed.clone())?;
                let ln_l = problem.ln_likelihood(py, sampled.clone())?;
                if ln_l > self.threshold {
                    self.walk.accept();
                    accepted.push((self.steps, self.walk.here.clone(), sampled, ln_l));
                }
            }
        }
        Ok(accepted)
    }
}
