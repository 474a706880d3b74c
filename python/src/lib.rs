//! `phenomxhm._core`: translates, and releases the GIL. Python allocates the outputs whose size is
//! known in advance, and documents the interface.

mod arguments;

use arguments::{Columns, Options, Samples, Source, raise};
use numpy::{IntoPyArray, PyArray1, PyArrayMethods, PyReadonlyArray1, PyReadwriteArray1};
use phenomxhm::time_domain::{self, Series};
use phenomxhm::{AmplitudePhase, Complex64, Grid};
use pyo3::prelude::*;
use std::time::{Duration, Instant};

/// How long a batch runs before it looks for Ctrl-C.
const PATIENCE: Duration = Duration::from_millis(50);

type Output<'py, T = Complex64> = PyReadwriteArray1<'py, T>;
/// h₊, h×, the epoch and the spacing.
type SeriesTuple<'py, T> = (Bound<'py, PyArray1<T>>, Bound<'py, PyArray1<T>>, f64, f64);

fn hand_over<T: numpy::Element>(py: Python<'_>, series: Series<T>) -> SeriesTuple<'_, T> {
    let Series { samples, spacing, epoch } = series;
    (samples.plus.into_pyarray(py), samples.cross.into_pyarray(py), epoch, spacing)
}

#[pyfunction]
fn length(source: Source, samples: Samples) -> PyResult<usize> {
    samples.frequencies()?.length(&source.si()).map_err(|error| source.raise(error))
}

#[pyfunction]
fn polarizations(
    py: Python,
    source: Source,
    samples: Samples,
    options: &Options,
    mut plus: Output,
    mut cross: Output,
) -> PyResult<()> {
    let (at, plus, cross) = (samples.frequencies()?, plus.as_slice_mut()?, cross.as_slice_mut()?);
    py.detach(|| phenomxhm::polarizations_into(&source.si(), at, &options.0, plus, cross))
        .map_err(|error| source.raise(error))
}

#[pyfunction]
fn mode(
    py: Python,
    which: (i32, i32),
    source: Source,
    samples: Samples,
    options: &Options,
    mut out: Output,
) -> PyResult<()> {
    let (at, out) = (samples.frequencies()?, out.as_slice_mut()?);
    py.detach(|| phenomxhm::mode_into(&source.si(), which, at, &options.0, None, out))
        .map_err(|error| source.raise(error))
}

#[pyfunction]
fn amplitude_phase(
    py: Python,
    which: (i32, i32),
    source: Source,
    frequencies: PyReadonlyArray1<f64>,
    options: &Options,
    mut amplitude: Output<f64>,
    mut phase: Output<f64>,
) -> PyResult<()> {
    let at = frequencies.as_slice()?;
    let out = AmplitudePhase {
        amplitude: Some(amplitude.as_slice_mut()?),
        phase: Some(phase.as_slice_mut()?),
    };
    py.detach(|| phenomxhm::amplitude_phase(&source.si(), which, at, &options.0, out))
        .map_err(|error| source.raise(error))
}

#[pyfunction]
fn duration(source: Source, f_start: f64) -> PyResult<f64> {
    let phenomxhm::Source { m1, m2, chi1, chi2, .. } = source.si();
    phenomxhm::duration(m1, m2, chi1, chi2, f_start).map_err(|error| source.raise(error))
}

#[pyfunction]
fn strain<'py>(
    py: Python<'py>,
    source: Source,
    delta_t: f64,
    f_min: f64,
    options: &Options,
    conditioned: bool,
) -> PyResult<SeriesTuple<'py, f64>> {
    let function = if conditioned { time_domain::conditioned_strain } else { time_domain::strain };
    let series = py.detach(|| function(&source.si(), delta_t, f_min, &options.0));
    Ok(hand_over(py, series.map_err(|error| source.raise(error))?))
}

#[pyfunction]
fn conditioned_spectrum<'py>(
    py: Python<'py>,
    source: Source,
    grid: (f64, f64, f64),
    options: &Options,
) -> PyResult<SeriesTuple<'py, Complex64>> {
    let grid = Grid { f_min: grid.0, f_max: grid.1, delta_f: grid.2 };
    let series = py.detach(|| time_domain::conditioned_spectrum(&source.si(), grid, &options.0));
    Ok(hand_over(py, series.map_err(|error| source.raise(error))?))
}

/// The longest of the lengths of the binaries that are valid.
#[pyfunction]
fn batch_length(py: Python, columns: Columns, count: usize, samples: Samples) -> PyResult<usize> {
    let (at, read) = (samples.frequencies()?, columns.reader());
    (0..count).try_fold(1, |longest, row| {
        py.check_signals()?;
        Ok(at.length(&read(row).si()).map_or(longest, |length| length.max(longest)))
    })
}

/// Returns the row and the message of each refusal.
#[pyfunction]
fn batch(
    py: Python,
    binaries: (Columns, usize),
    samples: Samples,
    options: &Options,
    threads: usize,
    mut plus: Output,
    mut cross: Output,
) -> PyResult<Vec<(usize, String)>> {
    let (at, plus, cross) = (samples.frequencies()?, plus.as_slice_mut()?, cross.as_slice_mut()?);
    let (read, count) = (binaries.0.reader(), binaries.1);
    let sources: Vec<_> = (0..count).map(|row| read(row).si()).collect();
    let (mut looked, mut signals) = (Instant::now(), Ok(()));
    let proceed = || {
        if looked.elapsed() > PATIENCE {
            (signals, looked) = (Python::attach(|py| py.check_signals()), Instant::now());
        }
        signals.is_ok()
    };
    let results = py
        .detach(|| phenomxhm::batch_while(&sources, at, &options.0, threads, plus, cross, proceed));
    signals?;
    let rows = results.map_err(raise)?.into_iter().enumerate();
    Ok(rows
        .filter_map(|(row, result)| result.err().map(|error| (row, read(row).describe(error))))
        .collect())
}

#[pyfunction]
fn doubt_about_distance(megaparsecs: f64) -> Option<&'static str> {
    phenomxhm::Source::doubt_about_distance(megaparsecs)
}

/// The numpy crate sets itself up at its first use, and panics if Ctrl-C is pending then, as it
/// may be after a long call. So use it at import.
fn set_up_numpy(py: Python) {
    drop(vec![0.0].into_pyarray(py).readwrite());
}

#[pyfunction]
fn simd_level() -> PyResult<&'static str> {
    phenomxhm::SimdLevel::active().map(|level| level.name()).map_err(raise)
}

#[pymodule]
mod _core {
    #[pymodule_export]
    use super::{
        Options, amplitude_phase, batch, batch_length, conditioned_spectrum, doubt_about_distance,
        duration, length, mode, polarizations, simd_level, strain,
    };

    #[pymodule_export]
    const VERSION: &str = phenomxhm::VERSION;

    #[pymodule_init]
    fn init(module: &pyo3::Bound<'_, pyo3::types::PyModule>) -> pyo3::PyResult<()> {
        // Importing takes long, so it must be able to fail.
        module.py().import("numpy")?;
        super::set_up_numpy(module.py());
        Ok(())
    }
}
