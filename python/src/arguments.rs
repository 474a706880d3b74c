//! Python's arguments, in solar masses and Mpc, as the library's types; and its errors in those units.

use numpy::PyReadonlyArray1;
use phenomxhm::{
    Error, Frequencies, Grid, Interpolation, ModeSet, Release, Setting, System, Threshold,
};
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;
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

/// The parameters of one binary in Python's units, or a column of them for a batch.
#[derive(FromPyObject, Clone, Copy)]
#[pyo3(from_item_all)]
pub struct Parameters<T> {
    m1: T,
    m2: T,
    distance: T,
    chi1: T,
    chi2: T,
    chi1x: T,
    chi1y: T,
    chi2x: T,
    chi2y: T,
    lambda1: T,
    lambda2: T,
    dquad_mon1: T,
    dquad_mon2: T,
    inclination: T,
    phi_ref: T,
    f_ref: T,
    long_asc_nodes: T,
}

impl<T> Parameters<T> {
    fn map<'a, U>(&'a self, convert: impl Fn(&'a T) -> U) -> Parameters<U> {
        Parameters {
            m1: convert(&self.m1),
            m2: convert(&self.m2),
            distance: convert(&self.distance),
            chi1: convert(&self.chi1),
            chi2: convert(&self.chi2),
            chi1x: convert(&self.chi1x),
            chi1y: convert(&self.chi1y),
            chi2x: convert(&self.chi2x),
            chi2y: convert(&self.chi2y),
            lambda1: convert(&self.lambda1),
            lambda2: convert(&self.lambda2),
            dquad_mon1: convert(&self.dquad_mon1),
            dquad_mon2: convert(&self.dquad_mon2),
            inclination: convert(&self.inclination),
            phi_ref: convert(&self.phi_ref),
            f_ref: convert(&self.f_ref),
            long_asc_nodes: convert(&self.long_asc_nodes),
        }
    }
}

pub type Source = Parameters<f64>;
/// Each column has one value for each binary, or one for all.
pub type Columns<'py> = Parameters<PyReadonlyArray1<'py, f64>>;

impl Columns<'_> {
    /// The binary in each row.
    pub fn reader(&self) -> impl Fn(usize) -> Source {
        let columns = self.map(|column| column.as_slice().unwrap_or_default());
        move |row| columns.map(|column| column.get(row).or(column.first()).map_or(f64::NAN, |x| *x))
    }
}

impl Source {
    pub fn si(&self) -> phenomxhm::Source {
        let Self {
            m1, m2, distance, chi1, chi2, inclination, phi_ref, f_ref, long_asc_nodes, ..
        } = *self;
        let masses = phenomxhm::Source::in_solar_masses(m1, m2, distance);
        phenomxhm::Source { chi1, chi2, inclination, phi_ref, f_ref, long_asc_nodes, ..masses }
    }

    pub fn system(&self) -> System {
        let spins = [[self.chi1x, self.chi1y, self.chi1], [self.chi2x, self.chi2y, self.chi2]];
        let tides = [self.lambda1, self.lambda2, self.dquad_mon1, self.dquad_mon2];
        System::from(self.si()).with_spins(spins).with_tides(tides)
    }

    /// For a call that cannot take in-plane spins or tides, which must not be dropped.
    pub fn aligned(&self, options: &Options) -> phenomxhm::Result<phenomxhm::Source> {
        let (system, approximant) = (self.system(), options.0.approximant);
        system.check_spins(approximant).and(system.check_tides(approximant)).map(|()| self.si())
    }

    fn restated(&self, error: Error) -> Error {
        phenomxhm::Source::explain_in_solar_masses(error, self.m1, self.m2, self.distance)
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
    #[pyo3(signature = (*, approximant=None, modes=None, release=None, threshold=None, interpolation=None, prec_threshold=None, deviations=None, **settings))]
    #[allow(clippy::too_many_arguments, reason = "they are keywords")]
    fn new(
        approximant: Option<&str>,
        modes: Option<Vec<[i32; 2]>>,
        release: Option<i32>,
        threshold: Option<f64>,
        interpolation: Option<i32>,
        prec_threshold: Option<f64>,
        deviations: Option<BTreeMap<String, f64>>,
        settings: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<Self> {
        let settings: BTreeMap<String, i32> =
            settings.map_or(Ok(BTreeMap::new()), |given| given.extract())?;
        let read = || {
            let mut options = phenomxhm::Options::default();
            let modes = modes.map(|pairs| ModeSet::new(pairs.into_iter().map(Into::into)));
            options.approximant = approximant.map_or(Ok(options.approximant), str::parse)?;
            options.modes = modes.unwrap_or(Ok(options.modes))?;
            options.release = release.map_or(Ok(options.release), Release::new)?;
            options.threshold = threshold.map_or(Ok(options.threshold), Threshold::new)?;
            options.interpolation =
                interpolation.map_or(Ok(options.interpolation), Interpolation::new)?;
            options.angle_threshold =
                prec_threshold.map_or(Ok(options.angle_threshold), Threshold::for_angles)?;
            for &setting in Setting::ALL {
                settings
                    .get(setting.name())
                    .map_or(Ok(()), |&value| options.precession.set(setting, value))?;
            }
            for (name, &value) in deviations.iter().flatten() {
                options.deviations.set(name, value)?;
            }
            options
                .deviations
                .set_parameterization(*settings.get("tgr_parameterization").unwrap_or(&0))?;
            Ok(Self(options))
        };
        read().map_err(raise)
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
