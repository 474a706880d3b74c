//! The parameters of a waveform, as the caller gives them.

use crate::constants::{PARSEC, SOLAR_MASS};
use crate::error::Error;

/// A binary black hole with aligned spins, as seen by an observer. Units are SI, as in LAL.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Source {
    /// Detector-frame mass in kg. Either body may be the heavier, by up to a factor of 1000.
    pub m1: f64,
    /// Detector-frame mass in kg.
    pub m2: f64,
    /// Dimensionless spin of body 1 along the orbital angular momentum, from −1 to 1.
    pub chi1: f64,
    /// The same for body 2.
    pub chi2: f64,
    /// Luminosity distance in m.
    pub distance: f64,
    /// Angle between the orbital angular momentum and the line of sight, in rad.
    pub inclination: f64,
    /// Orbital phase at `f_ref`, in rad.
    pub phi_ref: f64,
    /// Reference frequency of the (2,2) mode in Hz; 0 for `f_min`, or a sequence's first entry.
    pub f_ref: f64,
    /// Longitude of the ascending node in rad: turns the polarizations by twice this angle.
    pub long_asc_nodes: f64,
}

impl Source {
    /// From masses in solar masses and a distance in Mpc: face-on, without spins.
    pub fn in_solar_masses(m1: f64, m2: f64, megaparsecs: f64) -> Self {
        Self {
            m1: m1 * SOLAR_MASS,
            m2: m2 * SOLAR_MASS,
            chi1: 0.0,
            chi2: 0.0,
            distance: megaparsecs * 1e6 * PARSEC,
            inclination: 0.0,
            phi_ref: 0.0,
            f_ref: 0.0,
            long_asc_nodes: 0.0,
        }
    }

    /// In SI units, from one whose masses are in solar masses and whose distance is in Mpc.
    pub fn with_solar_units(self) -> Self {
        let Self { m1, m2, distance, .. } = Self::in_solar_masses(self.m1, self.m2, self.distance);
        Self { m1, m2, distance, ..self }
    }

    /// A refusal of a source that was made [from these](Self::in_solar_masses), in their units.
    pub fn explain_in_solar_masses(error: Error, m1: f64, m2: f64, megaparsecs: f64) -> Error {
        let of_mass = |mass: f64| match mass {
            1e19..=1e50 => "must be from 5.1e-21 to 5e19 solar masses; this looks like kg",
            _ => "must be from 5.1e-21 to 5e19 solar masses",
        };
        match error.argument() {
            "m1" => error.restated(m1, of_mass(m1)),
            "m2" => error.restated(m2, of_mass(m2)),
            "distance" => error.restated(megaparsecs, "must be from 3.3e-43 to 3.2e37 Mpc"),
            _ => error,
        }
    }

    /// A warning for a distance in Mpc that is allowed, but far beyond the visible universe.
    pub fn doubt_about_distance(megaparsecs: f64) -> Option<&'static str> {
        (1e16..1e37).contains(&megaparsecs).then_some("is taken as Mpc, but looks like metres")
    }
}
