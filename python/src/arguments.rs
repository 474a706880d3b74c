//! Python's arguments, in solar masses and Mpc, as the library's types; and its errors in those units.

use numpy::{PyReadonlyArray1, PyReadonlyArray2};
use phenomxhm::{Error, ErrorKind, Frequencies, Grid, Interpolation, ModeSet, Release, Threshold};
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;

fn exception(error: Error, message: String) -> PyErr {
    // Beyond the size limit the argument is at fault, not the machine.
    if error.kind() == ErrorKind::Memory && error.argument() == "length" {
        PyMemoryError::new_err(message)
    } else {
        PyValueError::new_err(message)
    }
}

pub fn raise(error: Error) -> PyErr {
    exception(error, error.to_string())
}

#[pyclass(frozen)]
pub struct Source {
    pub si: phenomxhm::Source,
    /// m1, m2 and the distance as the caller gave them.
    given: [f64; 3],
}

#[pymethods]
impl Source {
    #[new]
    fn new(values: [f64; 9]) -> Self {
        let [m1, m2, distance, chi1, chi2, inclination, phi_ref, f_ref, long_asc_nodes] = values;
        let masses = phenomxhm::Source::in_solar_masses(m1, m2, distance);
        let si =
            phenomxhm::Source { chi1, chi2, inclination, phi_ref, f_ref, long_asc_nodes, ..masses };
        Self { si, given: [m1, m2, distance] }
    }
}

impl Source {
    pub fn rows<'a>(table: &'a PyReadonlyArray2<f64>) -> PyResult<impl Iterator<Item = Self> + 'a> {
        Ok(table.as_slice()?.as_chunks().0.iter().copied().map(Self::new))
    }

    pub fn describe(&self, error: Error) -> String {
        match ["m1", "m2", "distance"].iter().position(|&name| name == error.argument()) {
            Some(i) => {
                Error::new(error.kind(), error.argument(), Some(self.given[i]), error.requirement())
            }
            None => error,
        }
        .to_string()
    }

    pub fn raise(&self, error: Error) -> PyErr {
        exception(error, self.describe(error))
    }
}

#[pyclass(frozen)]
pub struct Options(pub phenomxhm::Options);

#[pymethods]
impl Options {
    #[new]
    #[pyo3(signature = (*, approximant=None, modes=None, release=None, threshold=None, interpolation=None))]
    fn new(
        approximant: Option<&str>,
        modes: Option<Vec<[i32; 2]>>,
        release: Option<i32>,
        threshold: Option<f64>,
        interpolation: Option<i32>,
    ) -> PyResult<Self> {
        let read = || {
            let mut options = phenomxhm::Options::default();
            let modes = modes.map(|pairs| ModeSet::new(pairs.into_iter().map(Into::into)));
            options.approximant = approximant.map_or(Ok(options.approximant), str::parse)?;
            options.modes = modes.unwrap_or(Ok(options.modes))?;
            options.release = release.map_or(Ok(options.release), Release::new)?;
            options.threshold = threshold.map_or(Ok(options.threshold), Threshold::new)?;
            options.interpolation =
                interpolation.map_or(Ok(options.interpolation), Interpolation::new)?;
            Ok(Self(options))
        };
        read().map_err(raise)
    }
}

/// A tuple (f_min, f_max, delta_f), or an array.
pub enum Samples<'py> {
    Grid(Grid),
    Sequence(PyReadonlyArray1<'py, f64>),
}

impl<'py> FromPyObject<'_, 'py> for Samples<'py> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        if object.is_instance_of::<pyo3::types::PyTuple>() {
            let (f_min, f_max, delta_f) = object.extract()?;
            return Ok(Self::Grid(Grid { f_min, f_max, delta_f }));
        }
        Ok(Self::Sequence(object.extract()?))
    }
}

impl Samples<'_> {
    pub fn frequencies(&self) -> PyResult<Frequencies<'_>> {
        Ok(match self {
            Self::Grid(grid) => Frequencies::Grid(*grid),
            Self::Sequence(array) => Frequencies::Sequence(array.as_slice()?),
        })
    }
}
