//! LAL's rough bounds on how long a signal lasts. Their roundings decide array lengths.

use crate::constants::{GRAVITATION, LIGHT_SPEED, SOLAR_LENGTH, SOLAR_MASS, SOLAR_TIME};
use crate::error::Result;
use crate::request::source::Source;
use std::f64::consts::PI;

/// The times in s and frequencies in Hz from which a waveform is conditioned.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    /// The lowest frequency left untapered: `f_min`, or that of an orbit at 9 M if it is lower.
    pub f_full: f64,
    /// The frequency of an orbit at 6 M.
    pub f_plunge: f64,
    /// Where the model starts, 10% of the chirp time earlier.
    pub f_start: f64,
    /// The chirp time from `f_full`, and from `f_start`.
    pub t_full: f64,
    pub t_chirp: f64,
    /// Plunge and ringdown.
    pub t_merger: f64,
    /// Three cycles of padding.
    pub t_extra: f64,
    /// Where a waveform starts that has room for all of these to be tapered away.
    pub f_padded: f64,
}

impl Bounds {
    pub fn new(source: &Source, f_min: f64) -> Result<Self> {
        source.binary()?.check_frequency("f_min", f_min)?;
        let Source { m1, m2, chi1, chi2, .. } = *source;
        let mass = m1 + m2;
        let eta = m1 * m2 / mass / mass;
        let (tau, tau_g) =
            (mass * SOLAR_TIME / SOLAR_MASS, GRAVITATION * mass / LIGHT_SPEED.powi(3));
        let largest_spin = chi1.abs().max(chi2.abs());

        // The 2PN chirp time with the least favourable spins, and the Newtonian inverse.
        let chirp_time = |f: f64| {
            let v = (PI * GRAVITATION * mass * f).cbrt() / LIGHT_SPEED;
            let a2 = 743.0 / 252.0 + 11.0 / 3.0 * eta;
            let a3 = 226.0 / 15.0 * largest_spin;
            let a4 = 3_058_673.0 / 508_032.0 + eta * (5429.0 / 504.0 + 617.0 / 72.0 * eta);
            5.0 * tau_g / (256.0 * eta) * v.powf(-8.0) * (1.0 + (a2 + (a3 + a4 * v) * v) * v * v)
        };
        let frequency_before =
            |t: f64| (5.0 * tau / (eta * t)).powf(3.0 / 8.0) / (8.0 * PI * tau_g);

        // The fundamental ringing of a remnant that spins at least as fast as the real one.
        let spin = (0.686 + 0.15 * (chi1 + chi2)).max(largest_spin).min(0.998);
        let omega = (1.5251 - 1.1568 * (1.0 - spin).powf(0.1292)) / tau;
        let quality = 0.7 + 1.4187 * (1.0 - spin).powf(-0.499);
        let t_merger =
            54.0 * PI * (mass * SOLAR_LENGTH / SOLAR_MASS) / LIGHT_SPEED + 22.0 * quality / omega;

        let f_full = f_min.min(1.0 / (27.0 * PI * tau));
        let (t_full, t_extra) = (chirp_time(f_full), 3.0 / f_full);
        let f_start = frequency_before(1.1 * t_full);
        Ok(Self {
            f_full,
            f_plunge: 1.0 / (6f64.powf(1.5) * PI * tau),
            f_start,
            t_full,
            t_chirp: chirp_time(f_start),
            t_merger,
            t_extra,
            f_padded: frequency_before(1.1 * t_full + t_merger + t_extra),
        })
    }
}
