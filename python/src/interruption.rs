//! Lets Ctrl-C end a batch, which runs without the GIL.

use crate::arguments::{Columns, gather, raise};
use phenomxhm::{Result, System};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::time::{Duration, Instant};

/// How long a batch runs before it looks for Ctrl-C.
const PATIENCE: Duration = Duration::from_millis(50);

pub struct Watch {
    looked: Instant,
    /// What the signal handlers raised.
    pub signals: PyResult<()>,
}

impl Watch {
    pub fn new() -> Self {
        Self { looked: Instant::now(), signals: Ok(()) }
    }

    pub fn proceed(&mut self) -> bool {
        if self.looked.elapsed() > PATIENCE {
            (self.signals, self.looked) = (Python::attach(|py| py.check_signals()), Instant::now());
        }
        self.signals.is_ok()
    }
}

/// Has `run` work through `count` binaries while its second argument says to proceed. It returns the message of
/// each refusal, by its row.
pub fn run_batch<'py>(
    py: Python<'py>,
    (columns, count): (Columns, usize),
    run: impl FnOnce(&[System], &mut dyn FnMut() -> bool) -> Result<Vec<Result<()>>> + Send,
) -> PyResult<Bound<'py, PyDict>> {
    let (read, mut watch, errors) = (columns.reader(), Watch::new(), PyDict::new(py));
    let systems = gather(count, (0..).map(|row| Ok(read(row).system())))?;
    let results = py.detach(|| run(&systems, &mut || watch.proceed()));
    watch.signals?;
    for (row, result) in results.map_err(raise)?.into_iter().enumerate() {
        result.or_else(|error| read(row).note(&errors, row, error))?;
    }
    Ok(errors)
}
