//! Python's arguments, in solar masses and Mpc, as the library's types; and its errors in those units.

use numpy::PyReadonlyArray1;
use phenomxhm::{Error, Frequencies, Grid, ModeSet, PARAMETERS, System};
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyRange, PySequence, PyString};
use std::collections::BTreeMap;
use std::io::Write;

pub fn raise(error: Error) -> PyErr {
    if error.is_out_of_memory() {
        PyMemoryError::new_err("out of memory")
    } else {
        PyValueError::new_err(error.to_string())
    }
}

/// `values` in a vector, or a MemoryError where collecting them would abort.
pub fn gather<T>(count: usize, values: impl Iterator<Item = PyResult<T>>) -> PyResult<Vec<T>> {
    let mut all = Vec::new();
    all.try_reserve_exact(count).map_err(|_| PyMemoryError::new_err("out of memory"))?;
    for value in values.take(count) {
        all.push(value?);
    }
    Ok(all)
}

/// The parameters of one binary in Python's units, or a column of them for a batch: a dict with each
/// of the [`PARAMETERS`], which are in that order here.
#[derive(Clone, Copy)]
pub struct Parameters<T>([T; PARAMETERS.len()]);

impl<'py, T: for<'a> FromPyObject<'a, 'py>> FromPyObject<'_, 'py> for Parameters<T> {
    type Error = PyErr;

    fn extract(dict: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        static KEYS: PyOnceLock<[Py<PyString>; PARAMETERS.len()]> = PyOnceLock::new();
        let py = dict.py();
        let keys = KEYS
            .get_or_init(py, || PARAMETERS.map(|each| PyString::intern(py, each.name).unbind()));
        let mut values = [const { None }; PARAMETERS.len()];
        for (value, key) in values.iter_mut().zip(keys) {
            *value = Some(dict.get_item(key)?.extract().map_err(Into::into)?);
        }
        Ok(Self(values.map(|value| value.expect("each was just read"))))
    }
}

pub type Source = Parameters<f64>;
/// Each column has one value for each binary, or one for all.
pub type Columns<'py> = Parameters<PyReadonlyArray1<'py, f64>>;

impl Columns<'_> {
    /// The binary in each row.
    pub fn reader(&self) -> impl Fn(usize) -> Source {
        let columns = self.0.each_ref().map(|column| column.as_slice().unwrap_or_default());
        move |row| {
            Parameters(
                columns.map(|column| column.get(row).or(column.first()).map_or(f64::NAN, |x| *x)),
            )
        }
    }
}

impl Source {
    /// In SI units.
    pub fn system(&self) -> System {
        let mut system = System::from_values(|index| self.0[index]);
        system.source = system.source.with_solar_units();
        system
    }

    fn restated(&self, error: Error) -> Error {
        let given = System::from_values(|index| self.0[index]).source;
        phenomxhm::Source::explain_in_solar_masses(error, given.m1, given.m2, given.distance)
    }

    pub fn raise(&self, error: Error) -> PyErr {
        raise(self.restated(error))
    }

    /// Notes in `errors` why this binary, in `row` of a batch, was refused. A lack of memory is raised.
    pub fn note(&self, errors: &Bound<PyDict>, row: usize, error: Error) -> PyResult<()> {
        if error.is_out_of_memory() {
            return Err(raise(error));
        }
        // Python allocates the key and the text in these ways, so that it can fail without a panic.
        let mut text = std::io::Cursor::new([0; 400]);
        write!(text, "{}", self.restated(error))?;
        let text = &text.get_ref()[..text.position() as usize];
        let key = PyRange::new(errors.py(), 0, isize::MAX)?
            .into_any()
            .cast_into::<PySequence>()?
            .get_item(row)?;
        errors.set_item(key, PyString::from_bytes(errors.py(), text)?)
    }
}

#[pyclass(frozen)]
pub struct Options(pub phenomxhm::Options);

#[pymethods]
impl Options {
    #[new]
    #[pyo3(signature = (*, approximant=None, modes=None, deviations=None, **numbers))]
    fn new(
        approximant: Option<&str>,
        modes: Option<Vec<[i32; 2]>>,
        deviations: Option<BTreeMap<String, f64>>,
        numbers: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<Self> {
        let numbers: BTreeMap<String, f64> =
            numbers.map_or(Ok(BTreeMap::new()), |given| given.extract())?;
        let read = || {
            let mut options = phenomxhm::Options::default();
            let modes = modes.map(|pairs| ModeSet::new(pairs.into_iter().map(Into::into)));
            options.approximant = approximant.map_or(Ok(options.approximant), str::parse)?;
            options.modes = modes.unwrap_or(Ok(options.modes))?;
            for (name, &value) in &numbers {
                options.set_number(name, value)?;
            }
            for (name, &value) in deviations.iter().flatten() {
                options.deviations.set(name, value)?;
            }
            Ok(Self(options))
        };
        read().map_err(raise)
    }

    /// The same, with those of these deviations that are not 0.
    fn deviating(&self, names: Vec<PyBackedStr>, values: Vec<f64>) -> PyResult<Self> {
        let mut options = self.0;
        for (name, value) in names.iter().zip(values).filter(|&(_, value)| value != 0.0) {
            options.deviations.set(name, value).map_err(raise)?;
        }
        Ok(Self(options))
    }

    #[getter]
    fn precesses(&self) -> bool {
        self.0.approximant.precesses()
    }

    #[getter]
    fn has_higher_modes(&self) -> bool {
        self.0.approximant.has_higher_modes()
    }

    #[getter]
    fn is_tuned(&self) -> bool {
        self.0.approximant.is_tuned()
    }

    /// Whether the angles come from integrated equations or from a table.
    #[getter]
    fn integrates(&self) -> bool {
        self.is_tuned() || self.precesses() && self.0.precession.is_spin_taylor()
    }

    #[getter]
    fn has_tides(&self) -> bool {
        self.0.approximant.has_tides()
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
