//! The oscillation of the total spin on the time scale of the precession, and what it adds to α and ε.

use crate::lal_rules::guards;
use crate::math::arithmetic::Arithmetic;
use crate::math::elementary::from_polar;
use crate::math::lanes::Lanes;
use crate::math::real::Real;
use crate::physics::precession::momentum::{Speed, Total};
use crate::physics::precession::msa::averages::{Alignment, Averages};
use crate::physics::precession::msa::cubic::{Cubic, Roots};
use crate::physics::precession::msa::elliptic::{carlson, jacobi_sine};
use crate::physics::precession::msa::secular::leading_reaction;
use crate::physics::precession::spins::{Spins, in_plane_square};
use crate::request::interface::Version;

#[derive(Clone, Copy, Debug)]
pub struct Oscillation {
    cubic: Cubic,
    alignment: Alignment,
    /// Its phase ψ, as a cubic in 1/v.
    pub phase: [f64; 4],
    eta: f64,
    effective_spin: f64,
    version: Version,
}

/// The phase ψ of the oscillation S² = S₊² + (S₋² − S₊²) sn²(ψ), integrated over the inspiral to 1PN order
/// (arXiv:1703.03967): the factors of 1/v, 1/v² and 1/v³ in rad.
pub fn phase_series(spins: &Spins, averages: &Averages, version: Version) -> [f64; 3] {
    let Spins { eta, delta, fractions: [mu1, mu2], momenta, .. } = *spins;
    let (r, xi, z, projections) =
        (mu2 / mu1, spins.effective_aligned(), averages.aligned, averages.projections(spins));
    let omega = projections[0] / (2.0 * mu1) - projections[1] / (2.0 * mu2);
    let [n1, n2] = momenta.map(|spin| in_plane_square(spin) + spin[2] * spin[2]);
    let sizes = (r * (2.0 + r) * n1 + (1.0 + 2.0 * r) * n2) / (mu2 * mu2);
    let [across1, across2] = [0, 1].map(|i| {
        in_plane_square(momenta[i])
            - (projections[i] - momenta[i][2]) * (projections[i] + momenta[i][2])
    });
    let across = (across1 * across2).abs().sqrt();
    let (first, factor) = (-3.0 * (omega / delta + xi / 2.0), 1.5 * (r / delta).powi(2));
    let mut second = -3.0 * leading_reaction(eta)
        + factor
            * (-10.0 * omega * omega + 4.0 * z * xi - xi * xi / 2.0
                + sizes
                + 2.0 * (across - averages.square) / eta);
    if !version.has_reference_spins() {
        // LAL's guard against a division by zero leaves this term behind for nearly equal masses.
        let guarded =
            2.0 * (7.0 - 8.0 * eta) * z * xi - (3.0 - 2.0 * eta) * xi * xi + delta * delta * sizes;
        second -= guards::TINY / ((delta / mu1).powi(2) + guards::TINY) * factor / (delta * delta)
            * guarded;
    }
    [second, first, 1.0].map(|term| -5.0 / (128.0 * eta) * delta * term)
}

impl Oscillation {
    /// `None` for a binary that has none. `sense` is 1 if S² falls at the reference frequency, and −1 if it rises.
    pub fn new(spins: &Spins, averages: &Averages, version: Version, sense: f64) -> Option<Self> {
        if guards::is_rigid(spins.momenta, spins.delta) || spins.delta == 0.0 {
            return None;
        }
        let (cubic, [a, b, c]) = (Cubic::new(spins), phase_series(spins, averages, version));
        let (mut phase, width, Roots { upper, lower, third }) =
            ([0.0, a, b, c], averages.width(), averages.roots);
        if width >= guards::NARROWEST_OSCILLATION {
            let [sine_squared, x, y] = [upper / width, -lower / width, -third / (upper - third)]
                .map(|x| x.clamp(0.0, 1.0));
            let start = sense * sine_squared.sqrt() * carlson([x, y, 1.0]);
            phase[0] = start - (averages.reference_momentum / spins.eta).polynomial(&phase);
        }
        let (alignment, effective_spin) = (Alignment::new(spins), spins.effective_aligned());
        Some(Self { cubic, alignment, phase, eta: spins.eta, effective_spin, version })
    }

    /// The first-order corrections of the multiple-scale analysis to α and ε in rad, and S² − ⟨S²⟩ in M⁴.
    /// `l` is the Newtonian orbital angular momentum, and `j` the total.
    #[inline(always)]
    pub fn at<V: Lanes>(
        &self,
        averages: &Averages,
        speed: &Speed<V>,
        l: V,
        j: &Total<V>,
    ) -> [V; 3] {
        let (shift, zero, one) = (averages.shift, l.splat(0.0), l.splat(1.0));
        let Roots { upper, lower, third } =
            self.cubic.roots(l, l.plus(-averages.reference_momentum).times(shift));
        let (width, per_span, psi) =
            (upper - lower, one / (upper - third), speed.inverse.polynomial(&self.phase));
        let (cos, sin) = from_polar(one, psi);
        let (cos_squared, sin_squared, mixed) = (cos * cos, sin * sin, cos * sin);

        // At each root, P = S² − (J − L)² and Q = (J + L)² − S²; at the third, P with the other sign.
        // The product of either three is L²N²/η, which gives those that can touch 0.
        let (u_p, u_q) = (j.minus_along.plus(shift), (-j.plus_along).plus(shift));
        let (n_p, n_q, per_eta) =
            (self.alignment.at(u_p), self.alignment.at(u_q), (l * l).times(1.0 / self.eta));
        let (base_p, base_q) = ((l + l) * u_p, -((l + l) * u_q));
        let (p_upper, p_lower, p_third) = (upper + base_p, lower + base_p, -base_p - third);
        let smaller = per_eta * n_p * n_p / (p_upper * p_lower.if_less(p_third, p_third, p_lower));
        let (p_lower, p_third) = (
            p_lower.if_less(p_third, smaller, p_lower),
            p_lower.if_less(p_third, p_third, smaller),
        );
        let (q_lower, q_third) = (base_q - lower, base_q - third);
        let (mean_p, mean_q) =
            ((p_upper * p_lower).abs().sqrt(), (per_eta * n_q * n_q / q_third).abs().sqrt());
        let t_p = (p_third * per_span).abs().sqrt()
            * ((p_upper - mean_p) * mixed / p_upper.fma(cos_squared, mean_p * sin_squared)).atan();
        let t_q = (q_third * per_span).abs().sqrt()
            * ((mean_q - q_lower) * mixed / mean_q.fma(cos_squared, q_lower * sin_squared)).atan();

        let sense = speed.v.polynomial(&[1.0, -self.effective_spin]);
        let (sign_p, sign_q) =
            if self.version.has_reference_spins() { (sense, -sense) } else { (n_p, n_q) };
        let (t_p, t_q) = (sign_p.if_less(zero, -t_p, t_p), sign_q.if_less(zero, -t_q, t_q));
        let of_epsilon =
            if matches!(self.version, Version::MsaAveraged | Version::MsaAveragedStrict) {
                -(width / l) * per_span.times(self.eta).sqrt() * (p_third / n_p + q_third / n_q)
            } else {
                t_p - t_q
            };

        let narrowest = l.splat(guards::NARROWEST_OSCILLATION);
        let complement = narrowest.if_less(width, (lower - third) * per_span, one).abs().sqrt();
        let sine = jacobi_sine(psi, complement);
        let mut parts = [t_p + t_q, of_epsilon, -(width * sine * sine)];
        for part in &mut parts {
            // As in LAL, a correction that is NaN counts as 0.
            *part =
                narrowest.if_less(width, part.abs().if_less(l.splat(f64::MAX), *part, zero), zero);
        }
        parts[2] = parts[2] + l.times_add(2.0 * shift, upper);
        parts
    }
}
