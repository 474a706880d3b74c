//! A network of detectors. Responses come as flat arrays, which cost the least to pass.

use crate::arguments::{Columns, Options, Source, raise};
use crate::interruption::Watch;
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use phenomxhm::network::{Calibration, Detector, Products, Response, Signal, Spline, Times};
use phenomxhm::{Complex64, Grid};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use twox_hash::XxHash3_64;

type Reals<'py> = PyReadonlyArray1<'py, f64>;
type Spectrum<'py> = PyReadonlyArray1<'py, Complex64>;
/// The data, the noise spectrum, the band, and the spline's first and last node and number of nodes.
type Given<'py> = (Spectrum<'py>, Reals<'py>, (f64, f64), Option<(f64, f64, usize)>);
/// F₊, F× and the time for each detector; and δA and then δφ for each that has a spline.
type Responses<'py> = (Reals<'py>, Option<Reals<'py>>);
/// A window and its first delay.
type Delays<'py> = Option<(Bound<'py, Window>, f64)>;
/// ⟨d|h⟩ and ⟨h|h⟩ for each detector, and ⟨d|h⟩ at the delays.
type Found<'py> = (Vec<Complex64>, Vec<f64>, Option<Bound<'py, PyArray1<Complex64>>>);

#[pyclass(frozen)]
pub struct Window(phenomxhm::network::Window);

#[pyclass(frozen)]
pub struct Network(phenomxhm::network::Network);

fn times<'a>(delays: &'a Delays) -> Option<Times<'a>> {
    delays.as_ref().map(|(window, first)| Times(&window.get().0, *first))
}

fn found(py: Python, Products { detectors, over_time, .. }: Products) -> Found {
    let (data, signal) =
        detectors.iter().map(|each| (each.data_signal, each.signal_signal)).unzip();
    (data, signal, (!over_time.is_empty()).then(|| over_time.into_pyarray(py)))
}

impl Network {
    /// The responses to one binary after another.
    fn responses<'a>(&self, (geometry, splines): &'a Responses) -> PyResult<Vec<Response<'a>>> {
        let mut rest = splines.as_ref().map(|values| values.as_slice()).transpose()?;
        let (triples, mut responses) = (geometry.as_slice()?.as_chunks().0, Vec::new());
        let nodes: Vec<_> = self.0.spline_nodes().collect();
        for (&[f_plus, f_cross, time], &nodes) in triples.iter().zip(nodes.iter().cycle()) {
            let mut calibration = None;
            if let Some(rest) = rest.as_mut().filter(|_| nodes > 0) {
                let values = rest.split_off(..2 * nodes);
                let values =
                    values.ok_or(PyValueError::new_err("calibration: has too few values"))?;
                calibration =
                    Some(Calibration { amplitude: &values[..nodes], phase: &values[nodes..] });
            }
            responses.push(Response { f_plus, f_cross, time, calibration });
        }
        Ok(responses)
    }
}

#[pymethods]
impl Network {
    #[new]
    fn new(grid: (f64, f64, f64), given: Vec<Given>) -> PyResult<Self> {
        let mut detectors = Vec::new();
        for (data, psd, (f_min, f_max), spline) in &given {
            detectors.push(Detector {
                data: data.as_slice()?,
                psd: psd.as_slice()?,
                f_min: *f_min,
                f_max: *f_max,
                spline: spline.map(|(f_min, f_max, nodes)| Spline { f_min, f_max, nodes }),
            });
        }
        let grid = Grid { f_min: grid.0, f_max: grid.1, delta_f: grid.2 };
        phenomxhm::network::Network::new(grid, &detectors).map(Self).map_err(raise)
    }

    fn window(&self, spacing: f64, count: usize, f_max: f64) -> PyResult<Window> {
        self.0.window(spacing, count, f_max).map(Window).map_err(raise)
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
        Ok(found(py, products.map_err(|error| source.raise(error))?))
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
        Ok(found(py, py.detach(|| self.0.products(signal, &responses, times)).map_err(raise)?))
    }

    /// For each binary, what was found or why it was refused.
    fn of_batch<'py>(
        &self,
        py: Python<'py>,
        binaries: (Columns, usize),
        options: &Options,
        responses: Responses,
        delays: Delays,
        threads: usize,
    ) -> PyResult<Vec<(Option<Found<'py>>, String)>> {
        let (read, mut watch) = (binaries.0.reader(), Watch::new());
        let systems: Vec<_> = (0..binaries.1).map(|row| read(row).system()).collect();
        let (responses, times) = (self.responses(&responses)?, times(&delays));
        let results = py.detach(|| {
            self.0.batch(&systems, &options.0, &responses, times, threads, || watch.proceed())
        });
        watch.signals?;
        let row = |(row, result)| match result {
            Ok(products) => (Some(found(py, products)), String::new()),
            Err(error) => (None, read(row).describe(error)),
        };
        Ok(results.map_err(raise)?.into_iter().enumerate().map(row).collect())
    }
}

/// Changes if any byte of a detector's data, noise spectrum or mask does.
#[pyfunction]
pub fn fingerprint(data: Spectrum, psd: Reals, mask: PyReadonlyArray1<u8>) -> PyResult<[u64; 3]> {
    let (data, psd) =
        (bytemuck::cast_slice(data.as_slice()?), bytemuck::cast_slice(psd.as_slice()?));
    Ok([data, psd, mask.as_slice()?].map(XxHash3_64::oneshot))
}
