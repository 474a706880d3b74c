//! The waveform that a job asks for.

use crate::job::{Domain, Job};
use phenomxhm::time_domain::{Series, conditioned_spectrum, conditioned_strain, strain};
use phenomxhm::{Complex64, Polarizations};

pub enum Waveform {
    Time(Series<f64>),
    /// With the spacing in Hz.
    Frequency(Polarizations<Complex64>, f64),
}

pub fn compute(job: &Job) -> phenomxhm::Result<Waveform> {
    let Job { ref source, grid, delta_t, ref options, .. } = *job;
    Ok(match (job.domain, job.conditioned) {
        (Domain::Time, false) => Waveform::Time(strain(source, delta_t, grid.f_min, options)?),
        (Domain::Time, true) => {
            Waveform::Time(conditioned_strain(source, delta_t, grid.f_min, options)?)
        }
        (Domain::Frequency, false) => {
            Waveform::Frequency(phenomxhm::polarizations(source, grid, options)?, grid.delta_f)
        }
        (Domain::Frequency, true) => {
            let series = conditioned_spectrum(source, grid, options)?;
            Waveform::Frequency(series.samples, series.spacing)
        }
    })
}
