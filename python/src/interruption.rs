//! Lets Ctrl-C end a batch, which runs without the GIL.

use pyo3::prelude::*;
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
