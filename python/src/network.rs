//! A network of detectors. Responses come as flat arrays, which cost the least to pass.

use crate::arguments::{Columns, Options, Source, gather, raise};
use crate::derivatives::{Variable, directions};
use crate::interruption::Watch;
use numpy::{
    IntoPyArray, PyArray1, PyArrayMethods, PyReadonlyArray1, PyReadwriteArray1, PyUntypedArray,
};
use phenomxhm::network::{
    Binned, Calibration, Detector, Overlap, Products, Response, Signal, Spline, Times, Weighted,
};
use phenomxhm::{Complex64, Grid};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use std::sync::Arc;
use twox_hash::XxHash3_64;

type Reals<'py> = PyReadonlyArray1<'py, f64>;
type Spectrum<'py> = PyReadonlyArray1<'py, Complex64>;
/// The data, the noise spectrum, the band, and the spline's first and last node and number of nodes.
type Given<'py> = (Spectrum<'py>, Reals<'py>, (f64, f64), Nodes);
type Nodes = Option<(f64, f64, usize)>;
/// The fiducial signal, a₀ and a₁, b₀ and b₁, and the spline.
type Summary<'py> = (Spectrum<'py>, [Spectrum<'py>; 2], [Reals<'py>; 2], Nodes);
/// F₊, F× and the time for each detector; and δA and then δφ for each that has a spline.
type Responses<'py> = (Reals<'py>, Option<Reals<'py>>);
/// A window and its first delay.
type Delays<'py> = Option<(Bound<'py, Window>, f64)>;
/// ⟨d|h⟩ and ⟨h|h⟩ for each detector, and ⟨d|h⟩ at the delays.
type Found<'py> = (Bound<'py, PyList>, Bound<'py, PyList>, Option<Bound<'py, PyArray1<Complex64>>>);
/// The Fisher matrix, ⟨d|h⟩ and ⟨h|h⟩, and their slopes.
type Information = (Vec<f64>, (Complex64, f64), Vec<(Complex64, f64)>);
/// What `Found` is for a batch, in the caller's arrays.
type Rows<'py> = (
    PyReadwriteArray1<'py, Complex64>,
    PyReadwriteArray1<'py, f64>,
    PyReadwriteArray1<'py, Complex64>,
);

#[pyclass(frozen)]
pub struct Window(pub Arc<phenomxhm::network::Window>);

#[pyclass(frozen)]
pub struct Network(pub Arc<phenomxhm::network::Network>);

fn spline_of(nodes: &Nodes) -> Option<Spline> {
    nodes.map(|(f_min, f_max, nodes)| Spline { f_min, f_max, nodes })
}

fn times<'a>(delays: &'a Delays) -> Option<Times<'a>> {
    delays.as_ref().map(|(window, first)| Times(&window.get().0, *first))
}

fn found(py: Python, Products { detectors, over_time, .. }: Products) -> PyResult<Found> {
    let data = PyList::new(py, detectors.iter().map(|each| each.data_signal))?;
    let signal = PyList::new(py, detectors.iter().map(|each| each.signal_signal))?;
    Ok((data, signal, (!over_time.is_empty()).then(|| over_time.into_pyarray(py))))
}

impl Network {
    /// The responses to one binary after another.
    fn responses<'a>(&self, (geometry, splines): &'a Responses) -> PyResult<Vec<Response<'a>>> {
        let mut rest = splines.as_ref().map(|values| values.as_slice()).transpose()?;
        let triples = geometry.as_slice()?.as_chunks().0;
        let response = |(&[f_plus, f_cross, time], nodes): (&[f64; 3], usize)| {
            let mut calibration = None;
            if let Some(rest) = rest.as_mut().filter(|_| nodes > 0) {
                let too_few = || PyValueError::new_err("calibration: has too few values");
                let (amplitude, phase) =
                    rest.split_off(..2 * nodes).ok_or_else(too_few)?.split_at(nodes);
                calibration = Some(Calibration { amplitude, phase });
            }
            Ok(Response { f_plus, f_cross, time, calibration })
        };
        let nodes = (0..).flat_map(|_| self.0.spline_nodes());
        gather(triples.len(), triples.iter().zip(nodes).map(response))
    }
}

#[pymethods]
impl Network {
    #[new]
    fn new(grid: (f64, f64, f64), given: &Bound<PyList>) -> PyResult<Self> {
        let given: Vec<Given> = gather(given.len(), given.iter().map(|each| each.extract()))?;
        let detectors = given.iter().map(|(data, psd, (f_min, f_max), spline)| {
            Ok(Detector {
                data: data.as_slice()?,
                psd: psd.as_slice()?,
                f_min: *f_min,
                f_max: *f_max,
                spline: spline_of(spline),
            })
        });
        let detectors = gather(given.len(), detectors)?;
        let grid = Grid { f_min: grid.0, f_max: grid.1, delta_f: grid.2 };
        phenomxhm::network::Network::new(grid, &detectors).map(Arc::new).map(Self).map_err(raise)
    }

    #[staticmethod]
    fn with_weights(frequencies: Reals, given: Vec<(Spectrum, Reals, Nodes)>) -> PyResult<Self> {
        let detectors = given.iter().map(|(linear, quadratic, spline)| {
            Ok(Weighted {
                linear: linear.as_slice()?,
                quadratic: quadratic.as_slice()?,
                spline: spline_of(spline),
            })
        });
        let detectors = gather(given.len(), detectors)?;
        phenomxhm::network::Network::with_weights(frequencies.as_slice()?, &detectors)
            .map(Arc::new)
            .map(Self)
            .map_err(raise)
    }

    #[staticmethod]
    fn with_bins(edges: Reals, given: Vec<Summary>) -> PyResult<Self> {
        let detectors = given.iter().map(|(fiducial, [a0, a1], [b0, b1], spline)| {
            let (a, b) = ([a0.as_slice()?, a1.as_slice()?], [b0.as_slice()?, b1.as_slice()?]);
            Ok(Binned { fiducial: fiducial.as_slice()?, a, b, spline: spline_of(spline) })
        });
        let detectors = gather(given.len(), detectors)?;
        phenomxhm::network::Network::with_bins(edges.as_slice()?, &detectors)
            .map(Arc::new)
            .map(Self)
            .map_err(raise)
    }

    fn window(&self, spacing: f64, count: usize, f_max: f64) -> PyResult<Window> {
        self.0.window(spacing, count, f_max).map(Arc::new).map(Window).map_err(raise)
    }

    fn of_model<'py>(
        &self,
        py: Python<'py>,
        source: Source,
        options: &Options,
        responses: Responses,
        delays: Delays,
    ) -> PyResult<Found<'py>> {
        let (system, responses, times) =
            (source.system(), self.responses(&responses)?, times(&delays));
        let products =
            py.detach(|| self.0.products(Signal::Model(&system, &options.0), &responses, times));
        found(py, products.map_err(|error| source.raise(error))?)
    }

    fn of_polarizations<'py>(
        &self,
        py: Python<'py>,
        plus: Spectrum,
        cross: Spectrum,
        responses: Responses,
        delays: Delays,
    ) -> PyResult<Found<'py>> {
        let signal = Signal::Polarizations(plus.as_slice()?, cross.as_slice()?);
        let (responses, times) = (self.responses(&responses)?, times(&delays));
        found(py, py.detach(|| self.0.products(signal, &responses, times)).map_err(raise)?)
    }

    /// `rates` has the responses' rates for one variable after another.
    fn fisher(
        &self,
        py: Python,
        source: Source,
        options: &Options,
        responses: Responses,
        variables: Vec<Variable>,
        rates: Responses,
    ) -> PyResult<Information> {
        let (system, responses, rates) =
            (source.system(), self.responses(&responses)?, self.responses(&rates)?);
        let directions = directions(&variables, &system)?;
        let found =
            py.detach(|| self.0.fisher(&system, &options.0, &responses, &directions, &rates));
        let (found, pair) = (found.map_err(|error| source.raise(error))?, |each: Overlap| {
            (each.data_signal, each.signal_signal)
        });
        Ok((found.matrix, pair(found.overlap), found.slopes.into_iter().map(pair).collect()))
    }

    /// Fills `rows`, and returns the message of each refusal, by its row.
    fn of_batch<'py>(
        &self,
        binaries: (Columns, usize),
        options: &Bound<'py, Options>,
        responses: Responses,
        delays: Delays,
        threads: usize,
        mut rows: Rows,
    ) -> PyResult<Bound<'py, PyDict>> {
        let (py, options, read) = (options.py(), &options.get().0, binaries.0.reader());
        let (responses, times) = (self.responses(&responses)?, times(&delays));
        let (width, count) =
            (self.0.spline_nodes().len(), times.map_or(0, |times| times.0.count()));
        let (data, signal, over_time) =
            (rows.0.as_slice_mut()?, rows.1.as_slice_mut()?, rows.2.as_slice_mut()?);
        let (mut watch, errors) = (Watch::new(), PyDict::new(py));
        // A part at a time, so that the results are not all held twice.
        let part = (1 << 20) / (count + 64) + 64;
        for (first, responses) in (0..binaries.1).step_by(part).zip(responses.chunks(part * width))
        {
            let systems =
                gather(responses.len() / width, (first..).map(|row| Ok(read(row).system())))?;
            let results = py.detach(|| {
                self.0.batch(&systems, options, responses, times, threads, || watch.proceed())
            });
            std::mem::replace(&mut watch.signals, Ok(()))?;
            for (row, result) in (first..).zip(results.map_err(raise)?) {
                match result {
                    Err(error) => read(row).note(&errors, row, error)?,
                    Ok(products) => {
                        for (i, found) in (row * width..).zip(products.detectors) {
                            (data[i], signal[i]) = (found.data_signal, found.signal_signal);
                        }
                        over_time[row * count..][..count].copy_from_slice(&products.over_time);
                    }
                }
            }
        }
        Ok(errors)
    }
}

/// Changes if any byte of these arrays does.
#[pyfunction]
pub fn fingerprint(arrays: Vec<Bound<PyUntypedArray>>) -> PyResult<Vec<u64>> {
    let hash = |array: &Bound<PyUntypedArray>| {
        Ok(if let Ok(array) = array.cast::<PyArray1<Complex64>>() {
            XxHash3_64::oneshot(bytemuck::cast_slice(array.try_readonly()?.as_slice()?))
        } else if let Ok(array) = array.cast::<PyArray1<f64>>() {
            XxHash3_64::oneshot(bytemuck::cast_slice(array.try_readonly()?.as_slice()?))
        } else {
            XxHash3_64::oneshot(array.cast::<PyArray1<u8>>()?.try_readonly()?.as_slice()?)
        })
    };
    arrays.iter().map(hash).collect()
}
