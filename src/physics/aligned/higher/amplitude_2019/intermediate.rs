//! The intermediate amplitude of release 122019: Sec. V A of arXiv:2001.10914.
//!
//! It is 1/P, Eq. (5.3). P has the value and slope of both neighbours, and passes through two
//! collocation points (Table IV). Vetoes drop some of these conditions, and each lowers its degree.

use crate::math::roots::roots;
use crate::math::solve::{monomials, solve};
use crate::physics::aligned::branch::Branch;
use crate::physics::aligned::higher::amplitude_2019::outer::{
    drop_faint, is_extremum, nominal_inspiral_end,
};
use crate::physics::aligned::higher::amplitude_2019::thresholds::ETA_AT_Q70;
use crate::physics::aligned::higher::context::{Higher, Inspiral, Junction};
use crate::physics::fits;
use crate::physics::forms::amplitude::{Polynomial, Reciprocal, Shape, Span};
use crate::physics::forms::powers::{Form, Powers};
use crate::physics::forms::profile::Amplitude;
use crate::request::modes::Mode::{L2M1, L3M2};

/// That P, or its derivative, takes the second number at the frequency of the first.
#[derive(Clone, Copy)]
enum Condition {
    Value(f64, f64),
    Slope(f64, f64),
}
use Condition::{Slope, Value};

/// The polynomial of lowest degree that meets up to six conditions.
fn meet(conditions: &[Condition], span: Span) -> Polynomial<6> {
    let mut rows: [[f64; 6]; 6] =
        std::array::from_fn(|i| std::array::from_fn(|j| f64::from(i == j)));
    let mut values = [0.0; 6];
    for (i, condition) in conditions.iter().enumerate() {
        (rows[i], values[i]) = match *condition {
            Value(f, value) => (monomials(span.u(f)).0, value),
            Slope(f, slope) => (monomials(span.u(f)).1, slope * span.half_width),
        };
    }
    Polynomial { span, coefficients: solve(rows, values) }
}

/// Whether a polynomial of this degree has a real zero in its span.
fn has_zero(p: &Polynomial<6>, degree: usize) -> bool {
    roots(&p.coefficients[..=degree]).is_none_or(|found| {
        found[..degree].iter().any(|root| root.is_real && root.real_part.abs() <= 1.0)
    })
}

/// LAL's test of a quintic for zeros, which is part of the model although it is not a correct one:
/// from the third root on, it pairs each root's reality with the real part of the next.
fn quintic_fails(p: &Polynomial<6>) -> bool {
    // The order of the roots depends on the polynomial being written in powers of f itself.
    let Span { centre, half_width } = p.span;
    let mut in_f = [0.0; 6];
    for coefficient in p.coefficients.iter().rev() {
        for k in (0..6).rev() {
            in_f[k] = (if k > 0 { in_f[k - 1] } else { 0.0 } - centre * in_f[k]) / half_width;
        }
        in_f[0] += coefficient;
    }
    roots(&in_f).is_none_or(|found| {
        let inside = |i: usize| (found[i].real_part - centre).abs() <= half_width;
        [(0, 0), (1, 1), (2, 3), (3, 4)]
            .into_iter()
            .any(|(real, at)| found[real].is_real && inside(at))
    })
}

/// Which of the two inner points survive the vetoes, given A there and at the ringdown:
/// Sec. V A 3, Tables V and VI. LAL does not make the paper's test of monotonicity for (3,2).
fn inner_points(higher: &mut Higher, amplitudes: [f64; 2], ringdown: f64) -> [bool; 2] {
    let (mode, eta, branches) = (higher.mode, higher.binary.eta(), &mut higher.branches);
    let (q, chi1, chi2) = (higher.binary.q, higher.binary.chi1, higher.binary.chi2);
    let mut kept = [true; 2];
    if mode == L2M1 && q < 8.0 {
        branches.take(Branch::InnerPointFaint, drop_faint(&mut kept, amplitudes));
    }
    if branches.take(Branch::InnerRingdownFaint, mode == L2M1 && ringdown < 0.01) {
        kept = [false; 2];
    }
    let wavy =
        mode == L2M1 && kept == [true; 2] && is_extremum(amplitudes[0], amplitudes[1], ringdown);
    if branches.take(Branch::InnerNotMonotonic, wavy) {
        kept[1] = false;
    }
    let drop_both = [
        (Branch::InnerHighSpin, kept == [true; 2] && q > 40.0 && chi1 > 0.9),
        (Branch::InnerOpposedSpins, mode == L2M1 && eta < 0.23 && chi1 > 0.7 && chi2 < -0.5),
        (Branch::InnerOpposedSpins, mode == L3M2 && q > 2.5 && chi1 < -0.6 && chi2 > 0.0),
        (Branch::InnerAntialigned, mode == L3M2 && chi1 < -0.9 && chi2 < -0.9),
    ];
    for (branch, applies) in drop_both {
        if branches.take(branch, applies) {
            kept = [false; 2];
        }
    }
    kept
}

/// The inspiral and the intermediate region.
pub fn below_ringdown(higher: &mut Higher, inspiral: &Inspiral, ringdown: &Junction) -> Amplitude {
    let (mode, v, a0) = (higher.mode, &higher.binary.variables, higher.binary.leading_amplitude());
    let (mut start, end) = (inspiral.end.f, ringdown.x.f);
    let span = Span::new(start, end);
    let (left, right) = (inspiral.series.jet(&inspiral.end).recip(), ringdown.amplitude.recip());
    let (mut left_value, mut left_slope) = (Value(start, left.value), Slope(start, left.slope));
    let (right_value, right_slope) = (Value(end, right.value), Slope(end, right.slope));

    // The inner points stay where they are when a veto moves the end of the inspiral.
    let nominal_start = nominal_inspiral_end(higher);
    let thirds = [1.0, 2.0].map(|j| nominal_start + j * (end - nominal_start) / 3.0);
    let amplitudes = [
        a0 * fits::intermediate_amplitude_2019_int1(mode, v).abs(),
        a0 * fits::intermediate_amplitude_2019_int2(mode, v).abs(),
    ];
    let inner = [0, 1].map(|i| Value(thirds[i], 1.0 / amplitudes[i]));

    let mut amplitude = Amplitude::new(Shape::ComplexSeries(inspiral.series).signed());
    let mut push = |start, p| amplitude.push(start, Shape::Reciprocal(Reciprocal(p)).signed());
    let extreme = v.eta < ETA_AT_Q70 && v.chi1 <= 0.9;
    let kept = if higher.branches.take(Branch::ExtremeMassRatio, extreme) {
        // Sec. V A 2 and Table III; the paper does not mention the limit on χ₁. A quartic leads to
        // one more collocation point, whose value and slope then take the inspiral's place.
        let x = Powers::new(start + (thirds[0] - start) / 3.0);
        let p = 1.0 / fits::intermediate_amplitude_2019_int0(mode, v);
        let slope = 7.0 / 6.0 * p / x.f
            - fits::intermediate_amplitude_2019_dint0(mode, v) * p * p * x.envelope;
        let (value, slope) = (Value(x.f, p / a0), Slope(x.f, slope / a0));
        push(
            start,
            meet(&[left_value, left_slope, value, slope, inner[0]], Span::new(start, thirds[0])),
        );
        (start, left_value, left_slope) = (x.f, value, slope);
        Some([true; 2])
    } else {
        // For (3,2) the paper has a threshold of 0.01, and for the sharp transition a cubic.
        let faint = mode == L3M2 && ringdown.amplitude.value < 0.1;
        let straight = higher.branches.take(Branch::RingdownFaintLine, faint)
            || higher.branches.has(Branch::SharpTransition);
        (!straight).then(|| inner_points(higher, amplitudes, ringdown.amplitude.value))
    };

    // While P has a zero in the region, give up the last of these conditions (end of Sec. V A 3).
    let [first, second] = if kept == Some([true, false]) { inner } else { [inner[1], inner[0]] };
    let conditions = [left_value, right_value, right_slope, left_slope, first, second];
    let mut degree = kept.map_or(1, |kept| 3 + kept.iter().filter(|&&kept| kept).count());
    loop {
        let p = meet(&conditions[..=degree], span);
        let lowered = match degree {
            5 => higher.branches.take(Branch::LoweredToQuartic, quintic_fails(&p)),
            4 => higher.branches.take(Branch::LoweredToCubic, has_zero(&p, 4)),
            3 => higher.branches.take(Branch::LoweredToQuadratic, has_zero(&p, 3)),
            2 => higher.branches.take(Branch::LoweredToLine, has_zero(&p, 2)),
            _ => false,
        };
        if !lowered {
            push(start, p);
            return amplitude;
        }
        degree -= 1;
    }
}
