//! The binary with one spin, on the heavier body, that stands in for a binary with two in the fits
//! (arXiv:2107.08876), and how far the fits are trusted for it.

use crate::physics::binary::Binary;
use crate::physics::fits::{self, SpinVariables, Variables};
use crate::physics::precession::spin_taylor::equations::{Vectors, cross, dot};
use crate::physics::precession::spins::{Spins, in_plane_square};
use std::f64::consts::{FRAC_PI_2, PI};

/// 1 up to `x` = 0, and falling as a cosine to 0 at `x` = 1.
pub fn taper(x: f64) -> f64 {
    (1.0 + (PI * x.clamp(0.0, 1.0)).cos()) / 2.0
}

/// Keeps the opening angle `beta` between 0 and π. It changes only angles within 0.01 of those, or beyond.
#[inline]
pub fn limited(beta: f64) -> f64 {
    if 0.01 < beta && beta < PI - 0.01 {
        return beta;
    }
    let x = beta / FRAC_PI_2 - 1.0;
    FRAC_PI_2 * (1.0 + ((FRAC_PI_2 * x.powi(500)).atan() / FRAC_PI_2).powf(0.002).copysign(x))
}

/// Dimensionless spins, and angles in rad.
#[derive(Clone, Copy)]
pub struct SingleSpin {
    /// Its parts along the orbital angular momentum and across it. Together they can be up to 2 long.
    pub along: f64,
    pub across: f64,
    /// The in-plane spin of the asymmetry, in which the two spins count against each other.
    pub antisymmetric: f64,
    pub variables: SpinVariables,
    /// Whether it is made from the spins at the end of the inspiral, as in IMRPhenomXPNR.
    pub is_evolved: bool,
    /// The tilt of the remnant's spin, and the opening angle β in the ringdown.
    pub final_tilt: f64,
    pub final_beta: f64,
    /// The weight of the tuned angles: 1 for q ≤ 8.5 and χ ≤ 0.85, and 0 beyond q = 12 or χ = 1.2.
    pub weight: f64,
    pub is_outside: bool,
}

impl SingleSpin {
    /// From the spins at the reference frequency, or from the orbit's normal and the spins that have `evolved`.
    pub fn new(spins: &Spins, binary: &Binary, evolved: Option<Vectors<f64>>) -> Self {
        let ([mu1, mu2], q) = (spins.fractions, binary.q);
        let [normal, first, second] =
            evolved.unwrap_or([[0.0, 0.0, 1.0], spins.momenta[0], spins.momenta[1]]);
        let normal = normal.map(|part| part / dot(normal, normal).sqrt());
        let in_plane = |sign: f64| {
            let across = cross([0, 1, 2].map(|k| first[k] + sign * second[k]), normal);
            (in_plane_square(across) + across[2] * across[2]).sqrt() / (mu1 * mu1)
        };
        // Near equal masses the two spins precess together, so their sum matters and not χ_p.
        let (chi_p, share) = (spins.effective_in_plane() / (mu1 * mu1), taper(2.0 * (q - 1.0)));
        let blended = |chi: f64| chi_p + share * (chi - chi_p);
        let along = (dot(first, normal) / mu1 + dot(second, normal) / mu2) / mu1;
        let across = if evolved.is_some() { in_plane(1.0) } else { blended(in_plane(1.0)) };

        let chi = along.hypot(across);
        let variables =
            SpinVariables::new(spins.eta, chi, if chi < 1e-6 { 0.0 } else { along / chi });
        let aligned = Variables::new(spins.delta, chi * variables.cos_theta, 0.0).final_spin;
        let tilted = mu1 * mu1 * variables.in_plane;
        let final_tilt =
            if tilted.hypot(aligned) <= 1e-6 { FRAC_PI_2 } else { tilted.atan2(aligned) };
        Self {
            along,
            across,
            antisymmetric: blended(in_plane(-1.0)),
            variables,
            is_evolved: evolved.is_some(),
            final_tilt,
            final_beta: limited(final_tilt - fits::beta_final(&variables)),
            weight: taper((q - 8.5) / 3.5) * taper((chi - 0.85) / 0.35),
            is_outside: q > 12.0 || chi > 1.2,
        }
    }

    /// What the fits of α and β take. IMRPhenomXPNR keeps it within the calibrated range.
    pub fn for_angles(&self, q: f64) -> SpinVariables {
        let SpinVariables { eta, chi, cos_theta, .. } = self.variables;
        if !self.is_evolved {
            return self.variables;
        }
        let largest = 0.8 - 0.2 * (-((q - 6.0) / 1.5).powi(8)).exp();
        SpinVariables::new(eta.max(0.09), chi.min(largest), cos_theta)
    }

    /// The same for the tuning of the dominant mode. IMRPhenomXPNR goes a little way beyond that range.
    pub fn for_modes(&self) -> SpinVariables {
        let SpinVariables { eta, chi, cos_theta, .. } = self.variables;
        let (near_eta, near_chi) = (eta.max(0.09876), chi.min(0.8));
        let (of_eta, of_chi) = if self.is_evolved { (0.1641, 1.0 / 12.0) } else { (0.0, 0.0) };
        let chi = (near_chi + of_chi * (chi - near_chi)).max(0.2);
        SpinVariables::new(near_eta + of_eta * (eta - near_eta), chi, cos_theta)
    }
}
