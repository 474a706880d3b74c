//! `phenomxhm._core`: translates, and releases the GIL. Python allocates the outputs, and
//! documents the interface.

mod arguments;
mod chain;
mod derivatives;
mod distance;
mod interruption;
mod network;
mod walk;

use arguments::{Columns, Options, Samples, Source, raise};
use interruption::run_batch;
use numpy::{IntoPyArray, PyArrayMethods, PyReadonlyArray1, PyReadwriteArray1};
use phenomxhm::time_domain::{Conditioning, Layout, ModeSeries};
use phenomxhm::{AmplitudePhase, Complex64, Grid, ModeOutput, Side};
use pyo3::prelude::*;
use pyo3::types::PyDict;

type Output<'py, T = Complex64> = PyReadwriteArray1<'py, T>;
/// delta_t, f_min, and whether the strain is conditioned.
type Sampling = (f64, f64, bool);
/// The length, the epoch and the spacing.
type Axis = (usize, f64, f64);

fn axis(layout: Layout) -> Axis {
    (layout.length, layout.epoch, layout.spacing)
}

fn conditioning(conditioned: bool) -> Conditioning {
    if conditioned { Conditioning::Tapered } else { Conditioning::Plain }
}

#[pyfunction]
fn length(source: Source, samples: Samples) -> PyResult<usize> {
    samples.frequencies()?.length(&source.system().source).map_err(|error| source.raise(error))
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
    py.detach(|| source.system().polarizations_into(at, &options.0, plus, cross))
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
    py.detach(|| source.system().mode_into(which, at, &options.0, None, out))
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
    py.detach(|| source.system().amplitude_phase(which, at, &options.0, out))
        .map_err(|error| source.raise(error))
}

#[pyfunction]
fn duration(source: Source, f_start: f64) -> PyResult<f64> {
    let phenomxhm::Source { m1, m2, chi1, chi2, .. } = source.system().source;
    phenomxhm::duration(m1, m2, chi1, chi2, f_start).map_err(|error| source.raise(error))
}

#[pyfunction]
fn mode_numbers(source: Source, options: &Options) -> Vec<(i32, i32)> {
    source.system().mode_numbers(&options.0).collect()
}

#[pyfunction]
fn orientation(source: Source, samples: Samples, options: &Options) -> PyResult<[f64; 2]> {
    source
        .system()
        .orientation(samples.frequencies()?, &options.0)
        .map_err(|error| source.raise(error))
}

/// Each output is two-sided, or else has the side on which its mode lives.
#[pyfunction]
fn modes(
    py: Python,
    source: Source,
    samples: Samples,
    options: &Options,
    two_sided: bool,
    mut outputs: Vec<((i32, i32), Output)>,
) -> PyResult<()> {
    let mut buffers = Vec::new();
    for (mode, samples) in &mut outputs {
        let side = if two_sided {
            Side::Both
        } else if mode.1 < 0 {
            Side::Positive
        } else {
            Side::Negative
        };
        buffers.push(ModeOutput { mode: *mode, side, samples: samples.as_slice_mut()? });
    }
    let at = samples.frequencies()?;
    py.detach(|| source.system().modes_into(at, &options.0, &mut buffers))
        .map_err(|error| source.raise(error))
}

#[pyfunction]
fn strain_length(source: Source, sampling: Sampling) -> PyResult<usize> {
    let (delta_t, f_min, conditioned) = sampling;
    source
        .system()
        .strain_length(delta_t, f_min, conditioning(conditioned))
        .map_err(|error| source.raise(error))
}

#[pyfunction]
fn strain(
    py: Python,
    source: Source,
    sampling: Sampling,
    options: &Options,
    mut plus: Output<f64>,
    mut cross: Output<f64>,
) -> PyResult<Axis> {
    let ((delta_t, f_min, conditioned), both) =
        (sampling, [plus.as_slice_mut()?, cross.as_slice_mut()?]);
    py.detach(|| {
        source.system().strain_into(delta_t, f_min, conditioning(conditioned), &options.0, both)
    })
    .map(axis)
    .map_err(|error| source.raise(error))
}

#[pyfunction]
fn time_modes(
    py: Python,
    source: Source,
    sampling: Sampling,
    options: &Options,
    mut outputs: Vec<((i32, i32), Output)>,
) -> PyResult<Axis> {
    let ((delta_t, f_min, conditioned), mut buffers) = (sampling, Vec::new());
    for (mode, samples) in &mut outputs {
        buffers.push(ModeSeries { mode: *mode, samples: samples.as_slice_mut()? });
    }
    py.detach(|| {
        source.system().time_modes_into(
            delta_t,
            f_min,
            conditioning(conditioned),
            &options.0,
            &mut buffers,
        )
    })
    .map(axis)
    .map_err(|error| source.raise(error))
}

#[pyfunction]
fn conditioned_axis(source: Source, grid: (f64, f64, f64)) -> PyResult<Axis> {
    let grid = Grid { f_min: grid.0, f_max: grid.1, delta_f: grid.2 };
    source.system().conditioned_layout(grid).map(axis).map_err(|error| source.raise(error))
}

#[pyfunction]
fn conditioned_spectrum(
    py: Python,
    source: Source,
    grid: (f64, f64, f64),
    options: &Options,
    mut plus: Output,
    mut cross: Output,
) -> PyResult<Axis> {
    let grid = Grid { f_min: grid.0, f_max: grid.1, delta_f: grid.2 };
    let (plus, cross) = (plus.as_slice_mut()?, cross.as_slice_mut()?);
    py.detach(|| source.system().conditioned_spectrum_into(grid, &options.0, plus, cross))
        .map(axis)
        .map_err(|error| source.raise(error))
}

#[pyfunction]
fn keep_pages(bytes: usize) {
    phenomxhm::keep_pages(bytes);
}

/// The longest of the lengths of the binaries that are valid.
#[pyfunction]
fn batch_length(py: Python, columns: Columns, count: usize, samples: Samples) -> PyResult<usize> {
    let (at, read) = (samples.frequencies()?, columns.reader());
    (0..count).try_fold(1, |longest, row| {
        py.check_signals()?;
        Ok(at.length(&read(row).system().source).map_or(longest, |length| length.max(longest)))
    })
}

/// Returns the message of each refusal, by its row.
#[pyfunction]
fn batch<'py>(
    py: Python<'py>,
    binaries: (Columns, usize),
    samples: Samples,
    options: &Options,
    threads: usize,
    mut plus: Output,
    mut cross: Output,
) -> PyResult<Bound<'py, PyDict>> {
    let (at, plus, cross) = (samples.frequencies()?, plus.as_slice_mut()?, cross.as_slice_mut()?);
    run_batch(py, binaries, |systems, proceed| {
        phenomxhm::batch_while(systems, at, &options.0, threads, plus, cross, proceed)
    })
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

/// The vector level in use: "scalar", "avx2", "avx512" or "neon".
#[pyfunction]
fn simd_level() -> PyResult<&'static str> {
    phenomxhm::SimdLevel::active().map(|level| level.name()).map_err(raise)
}

#[pymodule]
mod _core {
    #[pymodule_export]
    use super::{
        Options, amplitude_phase, batch, batch_length, conditioned_axis, conditioned_spectrum,
        doubt_about_distance, duration, keep_pages, length, mode, mode_numbers, modes, orientation,
        polarizations, simd_level, strain, strain_length, time_modes,
    };

    #[pymodule_export]
    use super::network::{Network, Window, fingerprint};

    #[pymodule_export]
    use super::{
        chain::Chain, derivatives::derivatives, distance::sum_from_peak, walk::Problem, walk::Walk,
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
