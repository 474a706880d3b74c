//! From two neutron stars to the coefficients of their [`Tides`]: NRTidalv2 (arXiv:1905.06011) and
//! NRTidalv3 (arXiv:2311.07456), as LAL evaluates them. x is a star's share of the total mass.

use crate::math::arithmetic::Arithmetic;
use crate::physics::binary::Binary;
use crate::physics::forms::phase::Line;
use crate::physics::forms::tides::{
    Enhancement, Fraction, Hold, SpinInducedPhase, TidalFit, Tides,
};
use crate::request::approximant::TidalModel;
use crate::request::interface::{Approximant, System};
use std::f64::consts::{PI, TAU};

#[derive(Clone, Copy, Debug)]
pub struct Star {
    pub x: f64,
    /// The spin along the orbital angular momentum.
    pub chi: f64,
    /// The tidal deformability Λ.
    pub lambda: f64,
    /// The quadrupole that the spin induces, over that of a black hole.
    pub quadrupole: f64,
}

/// The quadrupole that goes with a deformability, by the universal relation of arXiv:1303.1528.
/// It jumps at Λ = 0.5, as in LAL.
pub fn universal_quadrupole(lambda: f64) -> f64 {
    const RELATION: [f64; 5] = [0.194, 0.0936, 0.0474, -0.00421, 0.000123];
    if lambda < 0.5 { 1.0 } else { lambda.ln().polynomial(&RELATION).exp() }
}

impl Star {
    /// The induced octupole, by the relation of arXiv:1608.02582. That gives a black hole 1.003, not 1.
    fn octupole(&self) -> f64 {
        const RELATION: [f64; 5] = [0.003131, 2.071, -0.7152, 0.2458, -0.03309];
        if self.quadrupole == 0.0 { 0.0 } else { self.quadrupole.ln().polynomial(&RELATION).exp() }
    }

    /// This star's part of the coupling κ_T.
    fn effective_coupling(&self) -> f64 {
        3.0 / 13.0 * (12.0 - 11.0 * self.x) * self.x.powi(4) * self.lambda
    }

    /// κ, its coupling in the orbital dynamics.
    fn coupling(&self) -> f64 {
        3.0 * (1.0 - self.x) * self.x.powi(4) * self.lambda
    }

    /// This star's part of the phase that its spin-induced quadrupole and octupole cause
    /// (arXiv:1905.06011): the coefficients at 2PN, 3PN and 3.5PN order, without their factor 3/(128η).
    fn spin_induced(&self, other: &Self) -> [f64; 3] {
        let (x, spin) = (self.x, self.x * self.chi);
        let quadrupole = (self.quadrupole - 1.0) * spin * spin;
        let spin_orbit = (x + 308.0 / 3.0) * spin + (other.x - 89.0 / 3.0) * other.x * other.chi;
        [
            -50.0 * quadrupole,
            x.polynomial(&[47035.0 / 84.0, 2935.0 / 6.0, -120.0]) * quadrupole,
            (10.0 * spin_orbit - 400.0 * PI) * quadrupole
                - 440.0 * (self.octupole() - 1.0) * spin.powi(3),
        ]
    }

    /// The post-Newtonian tidal phase to 7.5PN order (arXiv:2311.07456), over its leading term: the
    /// coefficients of v⁰ to v⁵.
    fn series(&self) -> [f64; 6] {
        let (x, w) = (self.x, 12.0 - 11.0 * self.x);
        let e2 = x.polynomial(&[15895.0, -4595.0, -11430.0, 1300.0]) / (672.0 * w);
        let e4 = [387973870.0, -43246839.0, -174965616.0, -158378220.0, 20427120.0, -4572288.0];
        let e5 = -PI * x.polynomial(&[27719.0, -22415.0, 7598.0, -10520.0]) / (672.0 * w);
        [1.0, 0.0, e2, -PI, 5.0 * x.polynomial(&e4) / (27433728.0 * w), e5]
    }

    /// The rational function N(v)/D(v) that NRTidalv3 (arXiv:2311.07456) has for this star's tidal phase,
    /// over its leading term. Three coefficients are calibrated to simulations; the others make it agree
    /// with the series.
    fn calibrated(&self) -> Fraction {
        let (x, [_, _, e2, e3, e4, e5]) = (self.x, self.series());
        let (y, z) = ((1.0 + self.coupling()).powf(-8.08155404e-3), x.powf(-1.13695919));
        let n5 = -940.654388 + 626.517157 * x + 553.629706 * y + 88.4823087 * z;
        let n6 = 405.483848 - 425.525054 * x - 192.004957 * y - 51.0967553 * z;
        let d2 = 3.80343306 - 25.2026996 * x - 3.08054443 * z;
        let d3 = (n5 - e5 - e3 * d2) / e2;
        Fraction {
            numerator: [1.0, 0.0, e2 + d2, e3 + d3, e4 + e2 * d2, n5, n6],
            denominator: [1.0, 0.0, d2, d3, 0.0],
        }
    }
}

/// The heavier comes first.
#[derive(Clone, Copy, Debug)]
pub struct Stars {
    pub model: TidalModel,
    pub both: [Star; 2],
}

impl Stars {
    /// The neutron stars of `system`, if `approximant` has them.
    #[inline]
    pub fn of(system: &System, approximant: Approximant) -> Option<Self> {
        let model = approximant.tidal_model()?;
        let System { source, lambda1, lambda2, dquad_mon1, dquad_mon2, .. } =
            system.heavier_first();
        let star = |mass: f64, chi: f64, lambda: f64, excess: f64| Star {
            x: mass / (source.m1 + source.m2),
            chi,
            lambda,
            quadrupole: if excess == 0.0 { universal_quadrupole(lambda) } else { 1.0 + excess },
        };
        let first = star(source.m1, source.chi1, lambda1, dquad_mon1);
        Some(Self { model, both: [first, star(source.m2, source.chi2, lambda2, dquad_mon2)] })
    }

    /// The dimensionless coupling κ_T of both stars (arXiv:1905.06011), to which the leading tidal phase is
    /// proportional.
    pub fn effective_coupling(&self) -> f64 {
        self.both.iter().map(Star::effective_coupling).sum()
    }

    /// The dimensionless frequency of the merger. Version 3 has the fit of arXiv:2210.16366.
    pub fn merger_frequency(&self) -> f64 {
        let [a, b] = &self.both;
        if self.model == TidalModel::V2 {
            let kappa = self.effective_coupling();
            return 0.3586 / (TAU * (a.x / b.x).sqrt())
                * kappa.polynomial(&[1.0, 3.35411203e-2, 4.31460284e-5])
                / kappa.polynomial(&[1.0, 7.54224145e-2, 2.23626859e-4]);
        }
        let (eta, kappa) = (a.x * b.x, a.coupling() + b.coupling());
        let (z, spin) = (1.0 - 4.0 * eta, a.x * a.x * a.chi + b.x * b.x * b.chi);
        0.22 * eta
            * (1.0 + 0.8 * z)
            * (1.0 + 0.25 * (1.0 - 1.99 * z) * spin)
            * kappa.polynomial(&[1.0, 0.0485 * (1.0 + 1.8 * z), 5.86e-6 * (1.0 + 599.99 * z)])
            / kappa.polynomial(&[1.0, 0.1 * (1.0 + 7.8 * z), 1.86e-4 * (1.0 + 84.76 * z)])
    }

    /// The coefficients of the tidal phase and amplitude. The shift in time and the hold are still missing,
    /// because they depend on the frequencies of the call.
    pub fn tides(&self, binary: &Binary) -> Tides {
        const ABSENT: Fraction =
            Fraction { numerator: [0.0; _], denominator: [1.0, 0.0, 0.0, 0.0, 0.0] };
        let ([a, b], kappa) = (&self.both, self.effective_coupling());
        let eta = a.x * b.x;
        // The leading term of Ψ is −(39/16) κ_T v⁵/η.
        let leading = |coupling: f64| 39.0 / 16.0 * coupling / eta;
        let scaled = |fraction: Fraction, coupling: f64| {
            let numerator = fraction.numerator.map(|n| leading(coupling) * n);
            if coupling == 0.0 { ABSENT } else { Fraction { numerator, ..fraction } }
        };
        let (fit, series) = match self.model {
            TidalModel::V2 => (
                TidalFit { fractions: [scaled(VERSION_2, kappa), ABSENT], enhancement: None },
                None,
            ),
            TidalModel::V3 => {
                let fractions = [a, b].map(|s| scaled(s.calibrated(), s.effective_coupling()));
                let series =
                    [a, b].map(|s| s.series().map(|e| leading(s.effective_coupling()) * e));
                let enhancement = Some(enhancement(kappa, a.x / b.x));
                (TidalFit { fractions, enhancement }, Some(sum(series)))
            }
        };
        let spin_induced = sum([a.spin_induced(b), b.spin_induced(a)]);
        let relative_amplitude = -18.0 * kappa * (3.0 / (10.0 * PI * binary.eta())).sqrt();
        Tides {
            merger: self.merger_frequency(),
            amplitude: binary.leading_amplitude() * relative_amplitude,
            fit,
            spin_induced: SpinInducedPhase(spin_induced.map(|g| 3.0 / (128.0 * eta) * g)),
            series,
            hold: Hold::NEVER,
            line: Line::default(),
        }
    }
}

/// Version 2 has one N/D for both stars.
const VERSION_2: Fraction = Fraction {
    numerator: [
        1.0,
        0.0,
        -12.615_214_237_993_088,
        19.053_734_697_034_9,
        -21.166_863_146_081_035,
        90.550_821_563_249_26,
        -60.253_578_019_435_98,
    ],
    denominator: [1.0, 0.0, -15.111_207_827_736_678, 22.195_327_350_624_694, 8.064_109_635_305_156],
};

/// The growth G of the Love numbers towards the merger in NRTidalv3 (arXiv:2311.07456), for the coupling
/// κ_T and the mass ratio q ≥ 1. It is a sigmoid in 2πf, less its value and slope at f = 0, so that it
/// starts flat at 1.
fn enhancement(kappa: f64, q: f64) -> Enhancement {
    let height = 0.273000423 + (3.64169971e-3 + 1.76144380e-3 * q) * kappa;
    let steepness = 27.8793291 + (1.18175396e-2 - 5.39996790e-3 * q) * kappa;
    let centre = 0.142449682 + (-1.70505852e-5 + 3.38040594e-5 * q) * kappa;
    let at_zero = 1.0 / (1.0 + (steepness * centre).exp());
    let slope = TAU * steepness * at_zero * (1.0 - at_zero);
    Enhancement {
        line: [1.0 - height * at_zero, -height * slope],
        height,
        exponent: [steepness * centre, -TAU * steepness],
    }
}

fn sum<const N: usize>([a, b]: [[f64; N]; 2]) -> [f64; N] {
    std::array::from_fn(|k| a[k] + b[k])
}
