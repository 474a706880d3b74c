//! Derivatives and Fisher matrices, per solar mass and per Mpc.

use crate::Output;
use crate::arguments::{Columns, Options, Samples, Source, gather, raise};
use crate::interruption::run_batch;
use phenomxhm::{Direction, System};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::PyDict;

/// A variable: by its name, or by the rates of the parameters and of the deviations.
#[derive(FromPyObject)]
pub enum Variable<'py> {
    Named(PyBackedStr),
    Rates(Source, Bound<'py, Options>),
}

fn named(names: &[&str], system: &System) -> phenomxhm::Result<Vec<Direction>> {
    let units = phenomxhm::Source::in_solar_masses(1.0, 1.0, 1.0);
    let mut directions = Direction::all_named(names, system)?;
    for (direction, &name) in directions.iter_mut().zip(names) {
        *direction = match name {
            "m1" | "m2" | "chirp_mass" => direction.scaled(units.m1),
            "distance" => direction.scaled(units.distance),
            _ => *direction,
        };
    }
    Ok(directions)
}

pub fn directions(variables: &[Variable], system: &System) -> PyResult<Vec<Direction>> {
    let names = variables
        .iter()
        .filter_map(|each| if let Variable::Named(name) = each { Some(Ok(&**name)) } else { None });
    let mut named = named(&gather(variables.len(), names)?, system).map_err(raise)?.into_iter();
    let direction = |variable: &Variable| match variable {
        Variable::Named(_) => Ok(named.next().expect("each name has a direction")),
        Variable::Rates(rates, options) => {
            Ok(Direction::new(rates.system(), options.get().0.deviations))
        }
    };
    gather(variables.len(), variables.iter().map(direction))
}

/// Fills h₊'s and h×'s rows, and returns the message of each refusal, by its binary.
#[pyfunction]
pub fn derivatives<'py>(
    py: Python<'py>,
    wrt: Vec<PyBackedStr>,
    binaries: (Columns, usize),
    samples: Samples,
    options: &Options,
    threads: usize,
    mut rows: (Output, Output),
) -> PyResult<Bound<'py, PyDict>> {
    let (at, both) = (samples.frequencies()?, [rows.0.as_slice_mut()?, rows.1.as_slice_mut()?]);
    let names = gather(wrt.len(), wrt.iter().map(|name| Ok(&**name)))?;
    run_batch(py, binaries, |systems, proceed| {
        let directions = |system: &System| named(&names, system);
        phenomxhm::derivatives_batch(systems, directions, at, &options.0, threads, both, proceed)
    })
}
