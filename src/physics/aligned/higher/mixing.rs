//! The ringdown of mode (3,2), modelled in the spheroidal basis and transformed back: Sec. VI B 2
//! and App. A of arXiv:2001.10914.

use crate::math::elementary;
use crate::math::jet::Jet;
use crate::math::solve::solve;
use crate::physics::aligned::branch::Branch;
use crate::physics::aligned::higher::context::{Higher, Ringdown};
use crate::physics::fits;
use crate::physics::forms::phase::{Line, MergerPhase, PhaseForm};
use crate::physics::forms::powers::{Form, Powers};
use crate::physics::forms::profile::{Amplitude, Mixing, Phase, Profile};
use num_complex::Complex64;

/// Where the ringdown phase starts, Table II: half a width below the dominant mode's ringing.
pub fn nominal_start(higher: &Higher) -> f64 {
    higher.dominant.ringing.ring - higher.dominant.ringing.damp / 2.0
}

/// The mixture, without its line, and the coefficient of the spheroidal phase's arctangent.
pub fn new(higher: &mut Higher, ringdown: &Ringdown) -> (Mixing, f64) {
    let (v, dominant) = (&higher.binary.variables, &higher.dominant.mode.profile);
    // The coefficients of Eq. (A3). LAL takes minus the conjugate of each, which the paper does not.
    // It also rounds them to single precision, which moves the mode in
    // steps of 1e-8; we do not, so that derivatives in the parameters stay smooth.
    let coefficient = |re: f64, im: f64| Complex64::new(-re, im);
    // Beyond q ≈ 98 with χ₁ < 0 the ringdown phase starts later, by a factor that the paper lacks.
    let late = higher.branches.take(Branch::LateRingdownPhase, v.eta < 0.01 && v.chi1 < 0.0);
    let phase = spheroidal_phase(higher);
    let mixing = Mixing {
        amplitude_start: ringdown.start,
        phase_start: nominal_start(higher) * if late { 1.2 - v.chi1 / 4.0 } else { 1.0 },
        mu2: coefficient(fits::mixing_l3m2lp2_re(v), fits::mixing_l3m2lp2_im(v)),
        mu3: coefficient(fits::mixing_l3m2lp3_re(v), fits::mixing_l3m2lp3_im(v)),
        dominant_ringdown: Profile {
            amplitude: Amplitude::new(*dominant.amplitude.last()),
            phase: dominant.phase,
        },
        spheroidal: Profile {
            amplitude: ringdown.amplitude,
            phase: Phase::new(PhaseForm::Merger(phase)),
        },
        line: Line::default(),
    };
    (mixing, phase.arctangent)
}

/// The phase of h_S, Eq. (6.7). Four collocation points give its shape, by Eq. (6.8). Two more fits
/// give its offsets from the dominant mode, in time and in phase.
fn spheroidal_phase(higher: &Higher) -> MergerPhase {
    let (v, own, dominant) = (&higher.binary.variables, higher.ringing, higher.dominant);
    let points = [
        dominant.ringing.ring,
        own.ring - 1.5 * own.damp,
        own.ring - 0.5 * own.damp,
        own.ring + 0.5 * own.damp,
    ];
    let rows = points.map(|f| {
        let r2 = 1.0 / (f * f);
        [1.0, r2, r2 * r2, own.lorentzian(f)]
    });
    let slopes = [
        fits::h32_ringdown_phase_p1(v),
        fits::h32_ringdown_phase_p2(v),
        fits::h32_ringdown_phase_p3(v),
        fits::h32_ringdown_phase_p4(v),
    ];
    let [_, b2, b4, arctangent] = solve(rows, slopes);
    let mut phase = own.integrate([0.0, 0.0, b2, 0.0, b4], arctangent);

    let x = Powers::new(dominant.ringing.ring + dominant.ringing.damp);
    phase.linear =
        dominant.phase(&x).slope + fits::h32_ringdown_phase_time_shift(v) - phase.jet(&x).slope;
    let x = Powers::new(dominant.ringing.ring);
    phase.inverse_powers[0] =
        dominant.phase(&x).value + fits::h32_ringdown_phase_phase_shift(v) - phase.at(&x);
    phase
}

/// |Z| and arg Z, with their derivatives.
///
/// LAL takes these derivatives by finite differences, whose rounding makes its (3,2) phase
/// noisy. The analytic ones are the centre of that scatter.
pub fn polar_jets(mixing: &Mixing, x: &Powers<f64>) -> (Jet, Jet) {
    let mut z = [Complex64::ZERO; 3];
    for (mu, part) in [(mixing.mu2, &mixing.dominant_ringdown), (mixing.mu3, &mixing.spheroidal)] {
        let (a, phi) = (part.amplitude.jet(x), part.phase.jet(x));
        let (cos, sin) = elementary::from_polar(1.0, phi.value);
        let turn = mu * Complex64::new(cos, sin);
        z[0] += turn * a.value;
        z[1] += turn * Complex64::new(a.slope, a.value * phi.slope);
        z[2] += turn
            * Complex64::new(
                a.curvature - a.value * phi.slope * phi.slope,
                2.0 * a.slope * phi.slope + a.value * phi.curvature,
            );
    }
    // ln Z = ln |Z| + i arg Z
    let inverse = z[0].inv();
    let first = z[1] * inverse;
    let second = z[2] * inverse - first * first;
    let (modulus, argument) = elementary::to_polar(z[0].re, z[0].im);
    let curvature = modulus * (second.re + first.re * first.re);
    (
        Jet { value: modulus, slope: modulus * first.re, curvature },
        Jet { value: argument, slope: first.im, curvature: second.im },
    )
}
