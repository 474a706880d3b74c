//! The phase of a higher mode: the intermediate region is calibrated, the other two are joined to
//! it, and the whole is aligned with the dominant mode. Secs. IV B, V B and VI B 1 of
//! arXiv:2001.10914.

use crate::lal_rules::guards;
use crate::math::arithmetic::Arithmetic;
use crate::math::jet::Jet;
use crate::math::solve::solve;
use crate::physics::aligned::branch::Branch;
use crate::physics::aligned::dominant::Dominant;
use crate::physics::aligned::higher::context::Higher;
use crate::physics::aligned::higher::mixing;
use crate::physics::binary::Binary;
use crate::physics::fits;
use crate::physics::forms::phase::{InspiralPhase, Line, MergerPhase, PhaseForm};
use crate::physics::forms::powers::{Form, Powers};
use crate::physics::forms::profile::{Mixing, Phase};
use crate::physics::post_newtonian;
use crate::physics::post_newtonian::rescale;
use crate::request::modes::Mode;
use std::f64::consts::{PI, TAU};

/// The collocation points as fractions of their interval, Table VII; the second is (2 − √3)/4.
const POINTS: [f64; 6] = [0.0, 0.066_987_298_107_780_68, 0.25, 0.5, 0.75, 0.875];

/// Below this η (q ≈ 18), the calibration has no numerical relativity, and several rules change.
const LOW_ETA: f64 = 0.05;
/// From this Ŝ on, spins count as high.
const HIGH_SPIN: f64 = 0.8;

/// What all higher modes take from the dominant mode's phase, at its own frequencies.
pub struct Anchor {
    /// The dominant mode's inspiral formula at the MECO, before its shift in time and phase.
    inspiral_end: Jet,
    /// The modes are aligned with one another at this fraction of their MECO frequency.
    fraction: f64,
    /// What the dominant mode's final phase has there, over and above that unshifted formula.
    excess: f64,
}

impl Anchor {
    pub fn new(binary: &Binary, dominant: &Dominant) -> Self {
        let fraction = if binary.eta() > LOW_ETA { 0.6 } else { 1.0 };
        let x = Powers::new(fraction * dominant.remnant.meco);
        let mut inspiral_end = dominant.bare_inspiral.jet(&Powers::new(dominant.remnant.meco));
        inspiral_end.slope -= guards::kink(dominant.bare_inspiral.lower[0], dominant.remnant.meco);
        Self {
            inspiral_end,
            fraction,
            excess: dominant.phase(&x).value - dominant.bare_inspiral.at(&x),
        }
    }
}

/// The frequency at a fraction `t` of the interval from β(η) f_MECO to `end` (Sec. V B).
fn collocation_point(higher: &Higher, end: f64) -> impl Fn(f64) -> f64 + use<> {
    let start = (1.0 + 0.001 * (0.25 / higher.binary.eta() - 1.0)) * higher.meco;
    move |t| start + t * (end - start)
}

/// Φ′ at the first five collocation points. The fits are for waveforms that end 500 M after the
/// peak of ψ₄ (Sec. II B); this moves them to the dominant mode's origin of time (App. C).
fn calibrated_slopes(higher: &Higher) -> [f64; 5] {
    let (mode, v) = (higher.mode, &higher.binary.variables);
    [
        fits::intermediate_phase_p1(mode, v),
        fits::intermediate_phase_p2(mode, v),
        fits::intermediate_phase_p3(mode, v),
        fits::intermediate_phase_p4(mode, v),
        fits::intermediate_phase_p5(mode, v),
    ]
    .map(|slope| slope - higher.dominant.peak_delay)
}

/// The three choices of collocation points, counted from 0.
const WITHOUT_THIRD: (Branch, [usize; 5]) = (Branch::PhaseWithoutNode3, [0, 1, 3, 4, 5]);
const WITHOUT_FOURTH: (Branch, [usize; 5]) = (Branch::PhaseWithoutNode4, [0, 1, 2, 4, 5]);
const WITHOUT_FIFTH: (Branch, [usize; 5]) = (Branch::PhaseWithoutNode5, [0, 1, 2, 3, 5]);

/// The phase of mode (2,1), (3,3) or (4,4), and the coefficient of its ringdown's arctangent.
pub fn unmixed(higher: &mut Higher, anchor: &Anchor) -> (Phase, f64) {
    let (mode, v, ringing) = (higher.mode, &higher.binary.variables, higher.ringing);
    let points = POINTS.map(collocation_point(higher, ringing.ring));
    let [y1, y2, y3, y4, y5] = calibrated_slopes(higher);
    let y6 = fits::intermediate_phase_p6(mode, v) - higher.dominant.peak_delay;
    let mut slopes = [y1, y2, y3, y4, y5, y6];

    // Five of the six points fix the five coefficients of Eq. (5.4), by Eq. (5.5). The paper gives
    // neither the rules for choosing them, nor this replacement of two values of (2,1).
    let high_spin = v.s_tot >= HIGH_SPIN;
    if higher.branches.take(Branch::PhaseFromDominant, mode == Mode::L2M1 && high_spin) {
        let shape = |j: usize| higher.dominant.bare_phase_slope(2.0 * points[j]);
        let level = y3 - shape(2);
        (slopes[0], slopes[1]) = (level + shape(0), level + shape(1));
    }
    let (branch, kept) = match mode {
        Mode::L2M2 | Mode::L3M2 => unreachable!("their phases are built elsewhere"),
        Mode::L2M1 | Mode::L3M3 | Mode::L4M4 if v.eta < LOW_ETA => WITHOUT_THIRD,
        Mode::L2M1 if high_spin => WITHOUT_FOURTH,
        Mode::L3M3 | Mode::L4M4 if high_spin => WITHOUT_THIRD,
        Mode::L3M3 if v.s_tot < 0.0 => WITHOUT_THIRD,
        Mode::L2M1 | Mode::L3M3 | Mode::L4M4 => WITHOUT_FIFTH,
    };
    higher.branches.take(branch, true);
    let rows = kept.map(|j| {
        let r = 1.0 / points[j];
        [1.0, r, r * r, r * r * r * r, ringing.lorentzian(points[j])]
    });
    let [c0, c1, c2, c4, lorentzian] = solve(rows, kept.map(|j| slopes[j]));
    let mut phase = align(higher, anchor, ringing.integrate([c0, c1, c2, 0.0, c4], lorentzian));

    // The ringdown, Eqs. (6.4) and (6.5), starts at f_r − f_d (Table II). LAL leaves out the paper's
    // factors f_r² and f_d(2,2)/f_d in the term in 1/f.
    let weight = match mode {
        Mode::L2M1 => 1.0 / 3.0,
        Mode::L3M3 | Mode::L4M4 => 2.0,
        Mode::L2M2 | Mode::L3M2 => unreachable!("refused above"),
    };
    let arctangent = fits::hm_ringdown_phase_alphal(v) / v.eta;
    let inverse_square = weight * fits::hm_ringdown_phase_alpha2(v);
    let ringdown = ringing.integrate([0.0, 0.0, inverse_square, 0.0, 0.0], arctangent);
    let start = Powers::new(ringing.ring - ringing.damp);
    let join = Line::joining(ringdown.jet(&start), phase.last().jet(&start), start.f);
    let mut ringdown = PhaseForm::Merger(ringdown);
    ringdown.add(join);
    phase.push(start.f, ringdown);
    (phase, arctangent)
}

/// The phase of mode (3,2) up to its ringdown, whose line it sets in `mixing`. `known` is arg Z
/// at the start of the ringdown, if the caller has it.
///
/// Eq. (5.6) fixes the six coefficients of Eq. (5.4), by four collocation points and the slope and
/// curvature of the ringdown. At low η, LAL takes a fifth point for the slope, and then shifts the
/// region in time to meet the ringdown; the paper has no such case.
pub fn mixed(
    higher: &mut Higher,
    anchor: &Anchor,
    mixing: &mut Mixing,
    known: Option<Jet>,
) -> Phase {
    let (eta, ringing) = (higher.binary.eta(), higher.ringing);
    let start = Powers::new(mixing.phase_start);
    let mut ringdown = known.unwrap_or_else(|| mixing::polar_jets(mixing, &start).1);

    let points = [POINTS[0], POINTS[1], POINTS[2], POINTS[3], 1.0]
        .map(collocation_point(higher, mixing::nominal_start(higher)));
    let [y1, y2, y3, y4, y5] = calibrated_slopes(higher);
    let fitted = higher.branches.take(Branch::PhaseSlopeFromFit, eta <= LOW_ETA);
    let slope_row = |f: f64| {
        let r = 1.0 / f;
        [1.0, r, r * r, r * r * r, r * r * r * r, ringing.lorentzian(f)]
    };
    let [x1, x2, x3, x4, x5] = points.map(slope_row);
    let [_, r, r2, r3, r4, lorentzian] = slope_row(start.f);
    let lorentzian_slope = -2.0 * (start.f - ringing.ring) * lorentzian * lorentzian / ringing.damp;
    let curvature_row = [0.0, -r2, -2.0 * r3, -3.0 * r4, -4.0 * r4 * r, lorentzian_slope];
    let values = [y1, y2, y3, y4, if fitted { y5 } else { ringdown.slope }, ringdown.curvature];
    let [c @ .., arctangent] = solve([x1, x2, x3, x4, x5, curvature_row], values);
    let mut intermediate = ringing.integrate(c, arctangent);
    if eta < LOW_ETA {
        intermediate.linear += ringdown.slope - intermediate.jet(&start).slope;
    }
    let phase = align(higher, anchor, intermediate);

    // Taking arg Z in (−2π, 0] here gives the reported phase LAL's multiple of 2π.
    if ringdown.value > 0.0 {
        ringdown.value -= TAU;
    }
    let joined = phase.last().jet(&start);
    // The slopes agree by construction, except at exactly η = 0.05.
    ringdown.slope = if eta == LOW_ETA { ringdown.slope } else { joined.slope };
    mixing.line = Line::joining(ringdown, joined, start.f);
    phase
}

/// The first two regions: the dominant mode's inspiral at 2f/m is joined to `intermediate`, and
/// both are shifted so that Φ = (m/2) Φ₂₂ − (3π/4)(1 − m/2) at the anchor.
///
/// These are Eqs. (4.11), (D3) and (4.13). The paper imposes the last as f → 0, with the other sign of
/// the constant. Its term Λ, Eq. (4.12), is linear in f, so the join cancels it and we leave it out.
fn align(higher: &mut Higher, anchor: &Anchor, intermediate: MergerPhase) -> Phase {
    let half = higher.order() / 2.0;
    let (ratio, ln_ratio) = post_newtonian::frequency_ratio(higher.mode);
    let bare = &higher.dominant.bare_inspiral;
    let logarithm = rescale(bare.logarithm, ratio, half);
    let lower = [bare.lower[0] / ratio, bare.lower[1]].map(|c| c * half * half * half);
    let mut series = rescale(bare.series, ratio, half * half * half * ratio);
    series[5..].iter_mut().zip(logarithm).for_each(|(c, l)| *c += l * ln_ratio);

    let at_end = Jet { slope: anchor.inspiral_end.slope, ..anchor.inspiral_end.times(half) };
    let join = Line::joining(at_end, intermediate.jet(&Powers::new(higher.meco)), higher.meco);
    higher.branches.take(Branch::AlignedAtMeco, anchor.fraction == 1.0);
    let joined = join.offset + join.slope * anchor.fraction * higher.meco;
    // Whole turns are dropped as LAL drops them, so that the unwrapped phase is the same too.
    let shift = half * anchor.excess - 0.75 * PI * (1.0 - half) - joined;
    let mut shift = shift - TAU * (shift / TAU) as i64 as f64;
    // The amplitude is a modulus, so its sign goes into the phase. The paper does not mention this.
    let negative = higher.mode == Mode::L2M1 && post_newtonian::is_21_negative(higher.binary);
    if higher.branches.take(Branch::NegativeInspiral, negative) {
        shift += PI;
    }

    let mut inspiral = PhaseForm::Inspiral(InspiralPhase { lower, series, logarithm });
    let mut intermediate = PhaseForm::Merger(intermediate);
    inspiral.add(Line { offset: join.offset + shift, ..join });
    intermediate.add(Line { offset: shift, slope: 0.0 });
    let mut phase = Phase::new(inspiral);
    phase.push(higher.meco, intermediate);
    phase
}
