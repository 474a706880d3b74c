//! The two spin vectors at the reference frequency, in the *source frame*, whose z axis is normal to
//! the orbit. Angular momenta are in units of M².

use crate::constants::SOLAR_MASS;
use crate::physics::binary::Binary;
use crate::request::interface::System;

pub type Vector3 = [f64; 3];

/// Body 1 is the heavier.
#[derive(Clone, Copy, Debug)]
pub struct Spins {
    pub eta: f64,
    /// (m₁ − m₂)/M
    pub delta: f64,
    /// m₁/M and m₂/M
    pub fractions: [f64; 2],
    /// The dimensionless spins.
    pub chi: [Vector3; 2],
    /// Sᵢ = (mᵢ/M)² χᵢ, and their sum.
    pub momenta: [Vector3; 2],
    pub total: Vector3,
}

/// The squared length of the part in the orbital plane.
pub fn in_plane_square([x, y, _]: Vector3) -> f64 {
    x * x + y * y
}

impl Spins {
    /// For a system whose bodies are [in order](System::heavier_first).
    pub fn new(system: &System, binary: &Binary) -> Self {
        let (m1, m2) = (system.source.m1 / SOLAR_MASS, system.source.m2 / SOLAR_MASS);
        let fractions = [m1, m2].map(|mass| mass / binary.total_mass);
        Self::with_masses(binary.eta(), binary.variables.delta, fractions, system.spins())
    }

    /// From the symmetric mass ratio, the mass difference, the mass fractions and the dimensionless spins.
    pub fn with_masses(eta: f64, delta: f64, fractions: [f64; 2], chi: [Vector3; 2]) -> Self {
        let momenta = [0, 1].map(|i| chi[i].map(|part| fractions[i] * fractions[i] * part));
        let total = [0, 1, 2].map(|k| momenta[0][k] + momenta[1][k]);
        Self { eta, delta, fractions, chi, momenta, total }
    }

    /// S_p = (m₁/M)² χ_p in M², where χ_p is the effective precession spin of arXiv:2004.06503: the larger
    /// of the two in-plane spins, each weighted by how strongly it drives the precession.
    pub fn effective_in_plane(&self) -> f64 {
        let [mu1, mu2] = self.fractions;
        let weight = (2.0 + 1.5 * mu1 / mu2) / (2.0 + 1.5 * mu2 / mu1);
        let [first, second] = self.momenta.map(|spin| in_plane_square(spin).sqrt());
        first.max(weight * second)
    }

    /// The effective aligned spin χ_eff = (m₁χ₁z + m₂χ₂z)/M, which the precession conserves.
    pub fn effective_aligned(&self) -> f64 {
        self.fractions[0] * self.chi[0][2] + self.fractions[1] * self.chi[1][2]
    }

    /// (a + b m₂/m₁) S₁z + (a + b m₁/m₂) S₂z, the form of every spin-orbit term.
    pub fn spin_orbit(&self, a: f64, b: f64) -> f64 {
        let ratio = self.fractions[1] / self.fractions[0];
        (a + b * ratio) * self.momenta[0][2] + (a + b / ratio) * self.momenta[1][2]
    }
}
