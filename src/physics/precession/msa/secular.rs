//! The parts of α and ε that do not oscillate: the precession-averaged rates, divided by the rate of
//! radiation reaction, expanded in v and integrated.

use crate::lal_rules::guards;
use crate::math::arithmetic::Arithmetic;
use crate::math::lanes::Lanes;
use crate::math::real::Real;
use crate::physics::precession::momentum::{Speed, Total};
use crate::physics::precession::msa::averages::{Alignment, Averages};
use crate::physics::precession::spins::{Spins, in_plane_square};
use std::f64::consts::PI;

/// The coefficients of v⁰ to v⁵.
type Expansion = [f64; 6];

/// The product of two expansions.
fn multiply(a: &Expansion, b: &Expansion) -> Expansion {
    std::array::from_fn(|n| (0..=n).map(|k| a[k] * b[n - k]).sum())
}

/// a₂ in dv/dt ∝ v⁹ (1 + a₂v² + …).
pub fn leading_reaction(eta: f64) -> f64 {
    -743.0 / 336.0 - 2.75 * eta
}

/// The expansion of v⁹ dt/dv in v, with t in M: the reciprocal of the post-Newtonian rate of radiation
/// reaction to 2.5PN order (arXiv:1703.03967). If `is_averaged` it has the precession-averaged spins.
fn time_per_speed(spins: &Spins, averages: &Averages, is_averaged: bool) -> Expansion {
    let (eta, [mu1, mu2], mut used) = (spins.eta, spins.fractions, *spins);
    let [n1, n2] = spins.momenta.map(|spin| in_plane_square(spin) + spin[2] * spin[2]);
    let mut dot = (0..3).map(|k| spins.momenta[0][k] * spins.momenta[1][k]).sum::<f64>();
    let mut variance = 0.0;
    if is_averaged {
        let guard = if spins.delta == 0.0 { 1.0 } else { guards::at_equal_masses(spins.fractions) };
        [used.momenta[0][2], used.momenta[1][2]] = averages.projections(spins).map(|z| guard * z);
        dot = (averages.square - n1 - n2) / 2.0;
        variance = (averages.width() / averages.reference_momentum).powi(2)
            / (32.0 * ((spins.delta / mu1).powi(2) + guards::TINY));
    }
    let [[.., z1], [.., z2]] = used.momenta;
    let own = |z_squared: f64, square: f64| (719.0 * z_squared - 233.0 * square) / 96.0;
    let a2 = leading_reaction(eta);
    let a3 = 4.0 * PI - used.spin_orbit(113.0 / 12.0, 6.25);
    let a4 = eta.polynomial(&[34103.0 / 18144.0, 13661.0 / 2016.0, 59.0 / 18.0])
        + (721.0 * z1 * z2 - 247.0 * dot) / (48.0 * eta)
        + own(z1 * z1 + variance, n1) / (mu1 * mu1)
        + own(z2 * z2 + (mu2 / mu1).powi(2) * variance, n2) / (mu2 * mu2);
    let a5 = -PI * (4159.0 / 672.0 + 189.0 / 8.0 * eta)
        - used.spin_orbit(31319.0 / 1008.0 - 1159.0 / 24.0 * eta, 809.0 / 84.0 - 281.0 / 8.0 * eta);
    [1.0, 0.0, -a2, -a3, a2 * a2 - a4, 2.0 * a2 * a3 - a5].map(|term| 5.0 / (96.0 * eta) * term)
}

/// The precession-averaged dα/dt and dε/dt of arXiv:1703.03967 (there Ω_z and Ω_ζ), expanded in v, each
/// without its leading power of v. `None` if the expansion diverges.
fn precession_rates(spins: &Spins, averages: &Averages) -> Option<[Expansion; 2]> {
    let (eta, xi, width) = (spins.eta, spins.effective_aligned(), averages.width());
    let Averages { aligned, across_squared: sigma, shift, .. } = *averages;
    let w = ((sigma + width / 2.0) * (sigma - width / 2.0)).abs().sqrt();
    // Σ/W − 1, without its cancellation.
    let y =
        if sigma > width / 2.0 { width * width / (4.0 * w * (sigma + w)) } else { sigma / w - 1.0 };
    let a0 = 3.0 * Alignment::new(spins).at(shift) / (4.0 * eta * w);
    let a2 = 3.0 * width * width / (128.0 * eta.powi(3) * w);
    let a3 = 2.0 * a2 * (aligned - eta * xi) / eta;

    // (1 − ξv)/(1 + h₁v + h₂v²)
    let (h1, h2) = (-aligned * y / eta, -sigma * y / (4.0 * eta * eta));
    let mut quotient = [1.0, -xi - h1, 0.0, 0.0, 0.0, 0.0];
    for n in 2..quotient.len() {
        quotient[n] = -h1 * quotient[n - 1] - h2 * quotient[n - 2];
    }
    let mut of_alpha = multiply(&[a0, 0.0, a2, 0.0, 0.0, 0.0], &quotient);
    of_alpha[0] += 0.5 + 0.75 / eta;
    of_alpha[1] -= 0.75 * xi / eta;
    let mut of_epsilon = multiply(&[1.0, aligned / eta, 0.0, 0.0, 0.0, 0.0], &of_alpha);
    (3..6).for_each(|n| of_epsilon[n] += a3 * quotient[n - 3]);
    (of_alpha[5].abs() <= guards::LARGEST_MSA_COEFFICIENT).then_some([of_alpha, of_epsilon])
}

/// The integrals of dα/dv = J Σ bₙ vⁿ⁻³ and of dε/dv = η Σ cₙ vⁿ⁻⁴.
#[derive(Clone, Copy, Debug, Default)]
pub struct Secular {
    /// α = J Σ `powers`[n] vⁿ⁻², and two logarithms with these factors.
    powers: Expansion,
    logarithms: [f64; 2],
    /// The factors of v⁻³, v⁻², v⁻¹, ln v, v and v² in ε.
    epsilon: Expansion,
    /// √⟨S²⟩
    spin: f64,
}

impl Secular {
    /// With the first `terms` of each rate. `None` if the analysis fails.
    pub fn new(
        spins: &Spins,
        averages: &Averages,
        is_averaged: bool,
        terms: usize,
    ) -> Option<Self> {
        let time = time_per_speed(spins, averages, is_averaged).map(|term| 3.0 * term);
        let [b, c] = precession_rates(spins, averages)?.map(|rate| {
            let mut kept = multiply(&time, &rate);
            kept[terms..].fill(0.0);
            kept
        });
        let Averages { aligned: z, square, across_squared: sigma, .. } = *averages;
        let (eta, spin) = (spins.eta, square.abs().sqrt());
        let powers = [
            -b[0] / 3.0,
            -b[0] * z / (6.0 * eta) - b[1] / 2.0,
            b[0] * (z * z / 2.0 - square / 3.0) / (eta * eta) - b[1] * z / (2.0 * eta) - b[2],
            b[3] + b[4] * eta * z / (2.0 * square)
                + b[5] * eta * eta * (1.0 / 3.0 - z * z / (2.0 * square)) / square,
            b[4] / 2.0 + b[5] * eta * z / (6.0 * square),
            b[5] / 3.0,
        ];
        let logarithms = [
            (b[0] * z / eta - b[1]) * sigma / (2.0 * eta) - b[2] * z - b[3] * eta,
            b[2] * spin
                + b[3] * eta * z / spin
                + (b[4] - b[5] * eta * z / square) * eta * eta * sigma / (2.0 * square * spin),
        ];
        let epsilon =
            [-c[0] / 3.0, -c[1] / 2.0, -c[2], c[3], c[4], c[5] / 2.0].map(|term| eta * term);
        Some(Self { powers, logarithms, epsilon, spin })
    }

    /// α and ε, where the Newtonian orbital angular momentum is `l` and the total is `j`.
    #[inline(always)]
    pub fn at<V: Lanes>(
        &self,
        averages: &Averages,
        speed: &Speed<V>,
        l: V,
        j: &Total<V>,
    ) -> [V; 2] {
        let Speed { v, inverse, ln } = *speed;
        // J S̄ + y, which for y < 0 is taken in a form that does not cancel.
        let y = l.times(averages.aligned).plus(averages.square);
        let large = j.length.times_add(self.spin, y.abs());
        let argument =
            y.if_less(l.splat(0.0), (l * l).times(averages.across_squared) / large, large);
        let logarithms = Real::ln(j.plus_along.abs()).times_add(
            self.logarithms[0],
            Real::ln((v * argument).abs()).times(self.logarithms[1]),
        );
        let alpha = (j.length * inverse * inverse).fma(v.polynomial(&self.powers), logarithms);
        let [a, b, c, d, e, f] = self.epsilon;
        let falling = inverse.polynomial(&[0.0, c, b, a]);
        [alpha, ln.times_add(d, v.fma(v.polynomial(&[e, f]), falling))]
    }
}
