//! The Euler angles of a single in-plane spin, as post-Newtonian series at next-to-next-to-leading
//! order (NNLO): versions 101 to 104 of arXiv:2004.06503. They differ only in L(v).

use crate::math::arithmetic::Arithmetic;
use crate::math::lanes::Lanes;
use crate::physics::precession::formula::{Formula, Unanchored};
use crate::physics::precession::momentum::{OrbitalMomentum, Speed, Total};
use crate::physics::precession::spins::Spins;
use std::f64::consts::PI;

#[derive(Clone, Copy, Debug)]
pub struct Nnlo {
    /// For α and for ε, the factors of v⁻³, v⁻², v⁻¹, ln v³ and v.
    pub series: [[f64; 5]; 2],
    momentum: OrbitalMomentum,
    /// The total spin along the orbital angular momentum, and the effective one across it.
    aligned: f64,
    in_plane: f64,
}

impl Nnlo {
    /// The coefficients of the NNLO series for α and ε in arXiv:2004.06503, in rad. All the spin is put on
    /// the heavier body: χ_eff along the orbital angular momentum and χ_p across it.
    pub fn new(spins: &Spins, momentum: OrbitalMomentum) -> Self {
        let (eta, in_plane) = (spins.eta, spins.effective_in_plane());
        // r = δ M/m₁, u is the aligned spin m₁χ_eff/M, and p the square of the in-plane one.
        let (r, u) =
            (spins.delta / spins.fractions[0], spins.fractions[0] * spins.effective_aligned());
        let (p, g) = (in_plane * in_plane, 15.0 * r - 35.0);
        let without_spin = r.polynomial(&[
            7.0 * eta.polynomial(&[8024297.0, 857412.0, 3080448.0]),
            -3.0 * eta.polynomial(&[5579177.0, -80136.0, 3845520.0]),
            2268.0 * eta * (323.0 + 784.0 * eta),
            -190512.0 * eta * eta,
        ]);
        let epsilon = [
            -35.0 / 192.0 + 5.0 / 64.0 * r,
            g * u / (128.0 * eta),
            -5515.0 / 3072.0
                + 4555.0 / 7168.0 * r
                + r.polynomial(&[-515.0 / 384.0, 175.0 / 256.0, -15.0 / 256.0]) * eta,
            PI * g / 48.0
                + u * (r.polynomial(&[2545.0 / 1152.0, -5.0 / 3.0, 5.0 / 16.0])
                    + (2995.0 / 9216.0 - 2035.0 / 21504.0 * r) / eta),
            5.0 / 65028096.0 * without_spin
                + (u * u * r.polynomial(&[1645.0 / 192.0, -1815.0 / 256.0, 375.0 / 256.0])
                    + PI * g * u / 16.0)
                    / eta,
        ];
        // α differs from ε only by the terms in the in-plane spin.
        let mut alpha = epsilon;
        alpha[2] += g * p / (128.0 * eta.powi(2));
        alpha[3] += g * p * u / (384.0 * eta.powi(3));
        alpha[4] += p
            * (r.polynomial(&[575.0 / 1536.0, -145.0 / 512.0, 15.0 / 256.0]) / eta
                + (475.0 / 6144.0 + 485.0 / 14336.0 * r) / eta.powi(2)
                + g * (p - 4.0 * u * u) / (512.0 * eta.powi(4)));
        Self { series: [alpha, epsilon], momentum, aligned: spins.total[2], in_plane }
    }
}

impl Formula for Nnlo {
    #[inline(always)]
    fn at<V: Lanes>(&self, speed: &Speed<V>) -> Unanchored<V> {
        let mut angles = [speed.v; 2];
        for (angle, [a, b, c, d, e]) in angles.iter_mut().zip(self.series) {
            let powers = speed.inverse.polynomial(&[0.0, c, b, a]);
            *angle = speed.ln.times_add(3.0 * d, speed.v.times_add(e, powers));
        }
        // cos β = J∥/J
        let along = self.momentum.at(speed).plus(self.aligned);
        let total = Total::new(along, self.in_plane * self.in_plane);
        let inverse = along.splat(1.0) / total.length;
        let [alpha, epsilon] = angles;
        Unanchored {
            alpha,
            epsilon,
            one_plus_cos: total.plus_along * inverse,
            one_minus_cos: total.minus_along * inverse,
        }
    }
}
