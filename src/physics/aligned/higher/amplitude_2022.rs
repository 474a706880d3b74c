//! The amplitude of a higher mode in release 122022, which came after arXiv:2001.10914.
//!
//! It keeps that paper's inspiral ansatz, Eq. (4.7), and its Lorentzian, Eq. (6.2), without the powers
//! of f. The transition frequencies, the intermediate ansatz and the ringdown's tail are new, and
//! are given here as LAL evaluates them. Its fits are values of A itself, whose sign is dropped
//! (Sec. II C).

use crate::math::jet::Jet;
use crate::math::real::Real;
use crate::math::solve::{apply, invert, monomials};
use crate::physics::aligned::branch::Branch;
use crate::physics::aligned::higher::context::{Higher, Inspiral, Junction, Ringdown, not_higher};
use crate::physics::aligned::higher::mixing;
use crate::physics::aligned::pseudo;
use crate::physics::fits;
use crate::physics::forms::amplitude::{
    Enveloped, Exponential, Lorentzian, Polynomial, Prefactor, Shape, Span,
};
use crate::physics::forms::powers::{Form, Powers};
use crate::physics::forms::profile::Amplitude;
use crate::physics::post_newtonian;
use crate::request::modes::Mode;

/// From q = 20 on, the end of the inspiral moves from the MECO to its extreme-mass-ratio value, by
/// a tanh in η with this centre (q = 50) and width.
const BLEND_CENTRE: f64 = 0.019_223_4;
const BLEND_WIDTH: f64 = 0.004;

pub fn inspiral_and_ringdown(higher: &mut Higher) -> (Inspiral, Ringdown) {
    let ringdown = if higher.mode.mixes() { spheroidal_ringdown(higher) } else { ringdown(higher) };
    (inspiral(higher), ringdown)
}

/// Eq. (4.7), through collocation points at 1/2, 3/4 and 1 times its end (Sec. IV A 1).
fn inspiral(higher: &mut Higher) -> Inspiral {
    let (mode, v) = (higher.mode, &higher.binary.variables);
    let mut end = higher.meco;
    if higher.branches.take(Branch::BlendedInspiralEnd, higher.binary.q >= 20.0) {
        let weight = 0.5 + 0.5 * ((v.eta - BLEND_CENTRE) / BLEND_WIDTH).tanh();
        end = weight * end + (1.0 - weight) * higher.extreme_inspiral_end();
    }
    let end = Powers::new(end);
    let calibrated = [
        fits::inspiral_amplitude_2022_iv1(mode, v).abs(),
        fits::inspiral_amplitude_2022_iv2(mode, v).abs(),
        fits::inspiral_amplitude_2022_iv3(mode, v).abs(),
    ];
    let mut series = post_newtonian::higher_amplitude(higher.binary, mode);
    series.pseudo = pseudo::through(pseudo::shortfall(&series, calibrated, &end), &end);
    Inspiral { series, end }
}

/// a f_d exp(−λ (f − f_r)/(σ f_d)) / ((f − f_r)² + σ² f_d²)
fn lorentzian(higher: &Higher, a: f64, lambda: f64, sigma: f64) -> Lorentzian {
    let (centre, damp) = (higher.ringing.ring, higher.ringing.damp);
    let width = sigma * damp;
    Lorentzian { prefactor: Prefactor::One, height: a * damp, centre, width, decay: lambda / width }
}

/// Two widths above the ringing, `core` goes over smoothly into a pure exponential.
fn add_tail(amplitude: &mut Amplitude, higher: &Higher, core: &Lorentzian) {
    let origin = higher.ringing.ring + 2.0 * higher.ringing.damp;
    let Jet { value, slope, .. } = core.jet(&Powers::new(origin));
    let tail = Exponential { height: value, origin, decay: -slope / value };
    amplitude.push(origin, Shape::Exponential(tail).signed());
}

/// The Lorentzian through three values, at f_r − f_d, f_r and f_r + f_d. The third is lowered
/// where no falling Lorentzian passes through all three.
fn ringdown(higher: &mut Higher) -> Ringdown {
    let (mode, v, branches) = (higher.mode, &higher.binary.variables, &mut higher.branches);
    let r1 = fits::ringdown_amplitude_2022_rdcp1(mode, v).abs();
    let r2 = fits::ringdown_amplitude_2022_rdcp2(mode, v).abs();
    let mut r3 = fits::ringdown_amplitude_2022_rdcp3(mode, v).abs();
    if branches.take(Branch::RingdownNotConcave, r3 >= r2 * r2 / r1) {
        r3 = r2 * r2 / (2.0 * r1);
    }
    if branches.take(Branch::RingdownRising, r3 > r2) {
        r3 = r2 / 2.0;
    }
    if branches.take(Branch::RingdownTiltedUp, r1 < r2 && r3 > r1) {
        r3 = r1;
    }
    let mean = (r1 * r3).sqrt();
    let sigma2 = mean / if r2 > mean { r2 - mean } else { 1e-16 * r2 * mean / r1 };
    let (sigma, damp) = (sigma2.sqrt(), higher.ringing.damp);
    let core = lorentzian(higher, r2 * sigma2 * damp, sigma / 2.0 * (r1 / r3).ln(), sigma);

    let mut amplitude = Amplitude::new(Shape::Lorentzian(core).signed());
    add_tail(&mut amplitude, higher, &core);
    Ringdown { start: higher.ringing.ring - damp, amplitude, decay: core.decay }
}

/// For (3,2), in the spheroidal basis: a Lorentzian with fitted parameters from f_r − f_d on. Below
/// that, a cubic meets it smoothly and passes through two collocation points.
fn spheroidal_ringdown(higher: &Higher) -> Ringdown {
    const CONDITIONS: [[f64; 4]; 4] =
        invert([monomials(-1.0).0, monomials(0.0).0, monomials(1.0).0, monomials(1.0).1]);
    let v = &higher.binary.variables;
    let core = lorentzian(
        higher,
        fits::h32_ringdown_amplitude_2022_alambda(v).abs(),
        fits::h32_ringdown_amplitude_2022_lambda(v),
        fits::h32_ringdown_amplitude_2022_sigma(v),
    );
    let (start, end) = (mixing::nominal_start(higher), higher.ringing.ring - higher.ringing.damp);
    let (span, at_end) = (Span::new(start, end), core.jet(&Powers::new(end)));
    let values = [
        fits::h32_ringdown_amplitude_2022_rdaux1(v).abs(),
        fits::h32_ringdown_amplitude_2022_rdaux2(v).abs(),
        at_end.value,
        at_end.slope * span.half_width,
    ];
    let cubic = Polynomial { span, coefficients: apply(&CONDITIONS, values) };

    let mut amplitude = Amplitude::new(Shape::Cubic(cubic).signed());
    amplitude.push(end, Shape::Lorentzian(core).signed());
    add_tail(&mut amplitude, higher, &core);
    Ringdown { start, amplitude, decay: core.decay }
}

/// The inspiral and the intermediate region, f^(−7/6) P(u). P joins both neighbours smoothly
/// and passes through calibrated values at the fifths of the region. Mode (2,1) has only two
/// such values, and a kink at the inspiral.
pub fn below_ringdown(higher: &Higher, inspiral: &Inspiral, ringdown: &Junction) -> Amplitude {
    const fn at<const N: usize>(u: f64) -> [f64; N] {
        monomials(u).0
    }
    const QUARTIC: [[f64; 5]; 5] = invert([at(-1.0), at(-0.6), at(0.2), at(1.0), monomials(1.0).1]);
    const SEPTIC: [[f64; 8]; 8] = invert([
        at(-1.0),
        monomials(-1.0).1,
        at(-0.6),
        at(-0.2),
        at(0.2),
        at(0.6),
        at(1.0),
        monomials(1.0).1,
    ]);
    let (mode, v) = (higher.mode, &higher.binary.variables);
    let span = Span::new(inspiral.end.f, ringdown.x.f);
    let left = inspiral.series.jet(&inspiral.end) / inspiral.end.jet().envelope;
    let right = ringdown.amplitude / ringdown.x.jet().envelope;
    let inner = |u: f64, amplitude: f64| {
        let f = span.frequency(u);
        amplitude.abs() * f / f.inv_cbrt().sqrt()
    };
    let first = inner(-0.6, fits::intermediate_amplitude_2022_int1(mode, v));
    let third = inner(0.2, fits::intermediate_amplitude_2022_int3(mode, v));

    let mut coefficients = [0.0; 8];
    let is_quartic = match mode {
        Mode::L2M1 => true,
        Mode::L3M3 | Mode::L3M2 | Mode::L4M4 => false,
        Mode::L2M2 => not_higher(),
    };
    if is_quartic {
        let values = [left.value, first, third, right.value, right.slope * span.half_width];
        coefficients[..5].copy_from_slice(&apply(&QUARTIC, values));
    } else {
        let values = [
            left.value,
            left.slope * span.half_width,
            first,
            inner(-0.2, fits::intermediate_amplitude_2022_int2(mode, v)),
            third,
            inner(0.6, fits::intermediate_amplitude_2022_int4(mode, v)),
            right.value,
            right.slope * span.half_width,
        ];
        coefficients = apply(&SEPTIC, values);
    }
    let mut amplitude = Amplitude::new(Shape::ComplexSeries(inspiral.series).floored());
    amplitude.push(
        inspiral.end.f,
        Shape::Enveloped(Enveloped(Polynomial { span, coefficients })).floored(),
    );
    amplitude
}
