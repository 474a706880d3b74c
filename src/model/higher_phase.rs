//! The phase of a higher mode: the intermediate region is calibrated, the other two are joined to
//! it, and the whole is aligned with the dominant mode (arXiv:2001.10914).

use super::branch::Branch;
use super::dominant::Dominant;
use super::higher::Higher;
use super::post_newtonian::{self, rescale};
use super::{Binary, mixing};
use crate::forms::*;
use crate::math::{Arithmetic, Jet, solve};
use crate::{Mode, fits};
use std::f64::consts::{PI, TAU};

/// The nodes of the intermediate region as fractions of it; the second is (2 − √3)/4.
const NODES: [f64; 6] = [0.0, 0.066_987_298_107_780_68, 0.25, 0.5, 0.75, 0.875];

/// What all higher modes take from the dominant mode's phase, at its own frequencies.
pub struct Anchor {
    /// The bare inspiral at the orbit of minimum energy.
    inspiral_end: Jet,
    /// The modes are aligned at this fraction of that orbit's frequency.
    fraction: f64,
    /// There, the full phase less the bare inspiral.
    excess: f64,
}

impl Anchor {
    pub fn new(binary: &Binary, dominant: &Dominant) -> Self {
        let fraction = if binary.eta() > 0.05 { 0.6 } else { 1.0 };
        let x = Powers::new(fraction * dominant.remnant.meco);
        Self {
            inspiral_end: dominant.bare_inspiral.jet(&Powers::new(dominant.remnant.meco)),
            fraction,
            excess: dominant.phase(&x).value - dominant.bare_inspiral.at(&x),
        }
    }
}

/// The frequency at a fraction `t` of the calibrated interval, which ends at `end`.
fn node(higher: &Higher, end: f64) -> impl Fn(f64) -> f64 + use<> {
    let start = (1.0 + 0.001 * (0.25 / higher.binary.eta() - 1.0)) * higher.meco;
    move |t| start + t * (end - start)
}

/// The calibrated Φ′ at the first five nodes.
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

/// The phase of mode (2,1), (3,3) or (4,4), and the coefficient of its ringdown's arctangent.
pub fn unmixed(higher: &mut Higher, anchor: &Anchor) -> (Phase, f64) {
    let (mode, v, ringing) = (higher.mode, &higher.binary.variables, higher.ringing);
    let nodes = NODES.map(node(higher, ringing.ring));
    let [y1, y2, y3, y4, y5] = calibrated_slopes(higher);
    let y6 = fits::intermediate_phase_p6(mode, v) - higher.dominant.peak_delay;
    let mut slopes = [y1, y2, y3, y4, y5, y6];

    let high_spin = v.s_tot >= 0.8;
    if higher.branches.take(Branch::PhaseFromDominant, mode == Mode::L2M1 && high_spin) {
        let shape = |j: usize| higher.dominant.bare_phase_slope(2.0 * nodes[j]);
        let level = y3 - shape(2);
        (slopes[0], slopes[1]) = (level + shape(0), level + shape(1));
    }
    let (branch, kept) = match mode {
        _ if v.eta < 0.05 => (Branch::PhaseWithoutNode3, [0, 1, 3, 4, 5]),
        Mode::L2M1 if high_spin => (Branch::PhaseWithoutNode4, [0, 1, 2, 4, 5]),
        _ if high_spin => (Branch::PhaseWithoutNode3, [0, 1, 3, 4, 5]),
        Mode::L3M3 if v.s_tot < 0.0 => (Branch::PhaseWithoutNode3, [0, 1, 3, 4, 5]),
        _ => (Branch::PhaseWithoutNode5, [0, 1, 2, 3, 5]),
    };
    higher.branches.take(branch, true);
    let rows = kept.map(|j| {
        let r = 1.0 / nodes[j];
        [1.0, r, r * r, r * r * r * r, ringing.lorentzian(nodes[j])]
    });
    let [c0, c1, c2, c4, lorentzian] = solve(rows, kept.map(|j| slopes[j]));
    let mut phase = align(higher, anchor, ringing.integrate([c0, c1, c2, 0.0, c4], lorentzian));

    let weight = if mode == Mode::L2M1 { 1.0 / 3.0 } else { 2.0 };
    let arctangent = fits::hm_ringdown_phase_alphal(v) / v.eta;
    let inverse_square = weight * fits::hm_ringdown_phase_alpha2(v);
    let ringdown = ringing.integrate([0.0, 0.0, inverse_square, 0.0, 0.0], arctangent);
    let start = Powers::new(ringing.ring - ringing.damp);
    let join = Line::joining(ringdown.jet(&start), phase.forms()[1].jet(&start), start.f);
    let mut ringdown = PhaseForm::Merger(ringdown);
    ringdown.add(join);
    phase.push(start.f, ringdown);
    (phase, arctangent)
}

/// The phase of mode (3,2) up to its ringdown, whose line it sets in `mixing`. `known` is arg Z
/// at the start of the ringdown, if the caller has it.
pub fn mixed(
    higher: &mut Higher,
    anchor: &Anchor,
    mixing: &mut Mixing,
    known: Option<Jet>,
) -> Phase {
    let (eta, ringing) = (higher.binary.eta(), higher.ringing);
    let start = Powers::new(mixing.phase_start);
    let mut ringdown = known.unwrap_or_else(|| mixing::polar_jets(mixing, &start).1);

    let nodes = [NODES[0], NODES[1], NODES[2], NODES[3], 1.0]
        .map(node(higher, mixing::nominal_start(higher)));
    let [y1, y2, y3, y4, y5] = calibrated_slopes(higher);
    let fitted = higher.branches.take(Branch::PhaseSlopeFromFit, eta <= 0.05);
    let slope_row = |f: f64| {
        let r = 1.0 / f;
        [1.0, r, r * r, r * r * r, r * r * r * r, ringing.lorentzian(f)]
    };
    let [x1, x2, x3, x4, x5] = nodes.map(slope_row);
    let [_, r, r2, r3, r4, lorentzian] = slope_row(start.f);
    let lorentzian_slope = -2.0 * (start.f - ringing.ring) * lorentzian * lorentzian / ringing.damp;
    let curvature_row = [0.0, -r2, -2.0 * r3, -3.0 * r4, -4.0 * r4 * r, lorentzian_slope];
    let values = [y1, y2, y3, y4, if fitted { y5 } else { ringdown.slope }, ringdown.curvature];
    let [c @ .., arctangent] = solve([x1, x2, x3, x4, x5, curvature_row], values);
    let mut intermediate = ringing.integrate(c, arctangent);
    if eta < 0.05 {
        intermediate.linear += ringdown.slope - intermediate.jet(&start).slope;
    }
    let phase = align(higher, anchor, intermediate);

    // Taking arg Z in (−2π, 0] here gives the reported phase LAL's multiple of 2π.
    if ringdown.value > 0.0 {
        ringdown.value -= TAU;
    }
    let joined = phase.forms()[1].jet(&start);
    // The slopes agree by construction, except at exactly η = 0.05.
    ringdown.slope = if eta == 0.05 { ringdown.slope } else { joined.slope };
    mixing.line = Line::joining(ringdown, joined, start.f);
    phase
}

/// The first two regions: the dominant mode's inspiral at 2f/m is joined to `intermediate`, and
/// both are shifted so that Φ = (m/2) Φ₂₂ − (3π/4)(1 − m/2) at the anchor.
fn align(higher: &mut Higher, anchor: &Anchor, intermediate: MergerPhase) -> Phase {
    let half = higher.order() / 2.0;
    let (ratio, ln_ratio) = post_newtonian::frequency_ratio(higher.mode);
    let bare = &higher.dominant.bare_inspiral;
    let logarithm = rescale(bare.logarithm, ratio, half);
    let mut series = rescale(bare.series, ratio, half * half * half * ratio);
    series[5..].iter_mut().zip(logarithm).for_each(|(c, l)| *c += l * ln_ratio);

    let at_end = Jet { slope: anchor.inspiral_end.slope, ..anchor.inspiral_end.times(half) };
    let join = Line::joining(at_end, intermediate.jet(&Powers::new(higher.meco)), higher.meco);
    higher.branches.take(Branch::AlignedAtMeco, anchor.fraction == 1.0);
    let joined = join.offset + join.slope * anchor.fraction * higher.meco;
    // The remainder shows only in the reported phase, as in LAL.
    let shift = half * anchor.excess - 0.75 * PI * (1.0 - half) - joined;
    let mut shift = shift - TAU * (shift / TAU) as i64 as f64;
    let negative = higher.mode == Mode::L2M1 && post_newtonian::is_21_negative(higher.binary);
    if higher.branches.take(Branch::NegativeInspiral, negative) {
        shift += PI;
    }

    let mut phase = Phase::new(PhaseForm::Inspiral(InspiralPhase { series, logarithm }));
    phase.push(higher.meco, PhaseForm::Merger(intermediate));
    phase.forms_mut()[0].add(Line { offset: join.offset + shift, ..join });
    phase.forms_mut()[1].add(Line { offset: shift, slope: 0.0 });
    phase
}
