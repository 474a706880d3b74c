//! The waveform that a job asks for.

use crate::job::{Domain, Job};
use phenomxhm::time_domain::{Conditioning, Series};
use phenomxhm::{Complex64, Polarizations};

pub enum Waveform {
    Time(Series<f64>),
    /// With the spacing in Hz.
    Frequency(Polarizations<Complex64>, f64),
}

pub fn compute(job: &Job) -> phenomxhm::Result<Waveform> {
    let Job { ref system, grid, delta_t, ref options, .. } = *job;
    let conditioning = if job.conditioned { Conditioning::Tapered } else { Conditioning::Plain };
    Ok(match (job.domain, job.conditioned) {
        (Domain::Time, _) => {
            Waveform::Time(system.strain(delta_t, grid.f_min, conditioning, options)?)
        }
        (Domain::Frequency, false) => {
            Waveform::Frequency(system.polarizations(grid, options)?, grid.delta_f)
        }
        (Domain::Frequency, true) => {
            let series = system.conditioned_spectrum(grid, options)?;
            Waveform::Frequency(series.samples, series.spacing)
        }
    })
}
