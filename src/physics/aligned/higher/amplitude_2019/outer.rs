//! The inspiral and the ringdown amplitude of release 122019, with their vetoes: Secs. IV A and VI A
//! of arXiv:2001.10914. A *veto* drops a collocation point whose fit cannot be trusted.

use crate::physics::aligned::branch::Branch;
use crate::physics::aligned::higher::amplitude_2019::thresholds::{
    ETA_AT_Q6, ETA_AT_Q20, ETA_AT_Q20_ROUNDED, ETA_AT_Q40, ETA_AT_Q40_ROUNDED, ETA_AT_Q45,
};
use crate::physics::aligned::higher::context::{Higher, Inspiral, Ringdown, not_higher};
use crate::physics::aligned::pseudo;
use crate::physics::fits;
use crate::physics::forms::amplitude::{Lorentzian, Prefactor, Shape};
use crate::physics::forms::powers::{Form, Powers};
use crate::physics::forms::profile::Amplitude;
use crate::physics::post_newtonian;
use crate::request::modes::Mode::{L2M1, L2M2, L3M2, L3M3, L4M4};

/// A collocation point with an amplitude below this is too faint for its fit (Sec. IV A 2).
const FAINT: f64 = 0.2;

pub fn inspiral_and_ringdown(higher: &mut Higher) -> (Inspiral, Ringdown) {
    let inspiral = inspiral(higher);
    let ringdown = ringdown(higher, &inspiral);
    (inspiral, ringdown)
}

/// Where the inspiral ends unless a veto moves it: Eq. (4.4) with Table I.
///
/// The paper changes to the extreme-mass-ratio value at q = 70, where LAL does at 20 or 40. For
/// (3,2), Table I misprints the ratio of the two ringing frequencies.
pub fn nominal_inspiral_end(higher: &mut Higher) -> f64 {
    let (v, remnant) = (&higher.binary.variables, &higher.dominant.remnant);
    let limit = match higher.mode {
        L2M1 => ETA_AT_Q40,
        L3M3 | L3M2 | L4M4 => ETA_AT_Q20,
        L2M2 => not_higher(),
    };
    if higher.branches.take(Branch::FittedInspiralEnd, v.eta < limit) {
        return higher.extreme_inspiral_end();
    }
    let chi = v.chi_eff;
    let (kappa, stretch) = match higher.mode {
        L2M1 => (0.75 - 0.235 * chi - 5.0 / 6.0 * chi * chi, 1.0),
        L3M3 => (0.75 - 0.235 * chi - 5.0 / 6.0 * chi, 1.0),
        L3M2 => (0.75 - 0.235 * chi.abs(), higher.ringing.ring / higher.dominant.ringing.ring),
        L4M4 => (0.75 - 0.235 * chi, 1.0),
        L2M2 => not_higher(),
    };
    higher.order() / 2.0 * (remnant.meco + kappa * (remnant.isco - remnant.meco).abs()) * stretch
}

/// Eq. (5.2) with Table II. The paper does not give the first two rules for (3,2).
fn ringdown_start(higher: &mut Higher) -> f64 {
    let (eta, chi1) = (higher.binary.eta(), higher.binary.chi1);
    let (own, dominant, branches) = (higher.ringing, higher.dominant.ringing, &mut higher.branches);
    let high_spin = ETA_AT_Q45 < eta && eta < ETA_AT_Q6 && chi1 > 0.95;
    match higher.mode {
        L2M1 => 0.75 * own.ring,
        L3M3 => 0.95 * own.ring,
        L4M4 => 0.9 * own.ring,
        L3M2 if branches.take(Branch::RingdownStartHighSpin, high_spin) => {
            own.ring - 2.0 * own.damp
        }
        L3M2 if branches.take(Branch::RingdownStartBlended, eta < ETA_AT_Q20_ROUNDED) => {
            let weight = 1.0 / (1.0 + (5.0 * (chi1 - 0.5)).exp());
            weight * own.ring + (1.0 - weight) * dominant.ring - own.damp
        }
        L3M2 => dominant.ring,
        L2M2 => not_higher(),
    }
}

/// Whether `middle` is strictly above or strictly below both neighbours.
pub fn is_extremum(before: f64, middle: f64, after: f64) -> bool {
    (middle > before && middle > after) || (middle < before && middle < after)
}

/// Drops each kept point whose amplitude is [`FAINT`], and says whether there was one.
pub fn drop_faint<const N: usize>(kept: &mut [bool; N], amplitudes: [f64; N]) -> bool {
    let before = *kept;
    *kept = std::array::from_fn(|i| before[i] && amplitudes[i] >= FAINT);
    *kept != before
}

/// Which of the three inspiral points, in ascending frequency, survive the vetoes of
/// Sec. IV A 2.
fn inspiral_points(higher: &mut Higher, amplitudes: [f64; 3]) -> [bool; 3] {
    let (mode, branches) = (higher.mode, &mut higher.branches);
    let (q, chi1, chi2) = (higher.binary.q, higher.binary.chi1, higher.binary.chi2);
    let mut kept = [true; 3];
    if mode == L2M1 && q < 8.0 {
        branches.take(Branch::InspiralPointFaint, drop_faint(&mut kept, amplitudes));
    }
    let antialigned = mode == L3M2 && q > 2.5 && chi1 < -0.9 && chi2 < -0.9;
    if branches.take(Branch::InspiralAntialigned, antialigned) {
        kept = [false; 3];
    }
    let opposed = match mode {
        L3M2 => q > 2.5 && chi1 < -0.6 && chi2 > 0.0,
        L3M3 => 1.0 < q && q < 1.2 && chi1 < -0.1 && chi2 > 0.0,
        L2M1 | L4M4 => false,
        L2M2 => not_higher(),
    };
    if branches.take(Branch::InspiralOpposedSpins, opposed) {
        kept[2] = false;
    }
    let [low, middle, high] = amplitudes;
    let wavy = matches!(mode, L2M1 | L3M2) && kept == [true; 3] && is_extremum(low, middle, high);
    if branches.take(Branch::InspiralNotMonotonic, wavy) {
        kept[1] = false;
    }
    kept
}

/// Eq. (4.7), through the collocation points that survive. It ends at the highest of them, or at
/// the MECO if there is none; the paper does not mention that the vetoes move the end.
fn inspiral(higher: &mut Higher) -> Inspiral {
    let (mode, binary) = (higher.mode, higher.binary);
    let nominal_end = Powers::new(nominal_inspiral_end(higher));
    let points = pseudo::points(&nominal_end);
    // The fits are relative amplitudes, numbered from the highest frequency down.
    let relative = [
        fits::inspiral_amplitude_2019_iv3(mode, &binary.variables),
        fits::inspiral_amplitude_2019_iv2(mode, &binary.variables),
        fits::inspiral_amplitude_2019_iv1(mode, &binary.variables),
    ];
    let amplitudes =
        [0, 1, 2].map(|i| relative[i].abs() * binary.leading_amplitude() * points[i].envelope);
    let kept = inspiral_points(higher, amplitudes);

    // Up to q = 40 the expanded series of (2,1) can break down before the inspiral ends (App. E).
    let unexpanded = mode == L2M1 && binary.eta() >= ETA_AT_Q40_ROUNDED;
    let mut series = if higher.branches.take(Branch::UnexpandedInspiral, unexpanded) {
        post_newtonian::unexpanded_21_amplitude(binary)
    } else {
        post_newtonian::higher_amplitude(binary, mode)
    };
    let shortfall = pseudo::shortfall(&series, amplitudes, &nominal_end);
    series.pseudo = pseudo::through_some(shortfall, kept, &nominal_end);
    let end = (0..3).rfind(|&i| kept[i]).map_or_else(|| Powers::new(higher.meco), |i| points[i]);
    Inspiral { series, end }
}

/// Eq. (6.2): A₀ f^(−5/4) a σ f_d exp(−λ (f − f_r)/(σ f_d)) / ((f − f_r)² + σ² f_d²).
fn ringdown(higher: &mut Higher, inspiral: &Inspiral) -> Ringdown {
    let (mode, binary, v) = (higher.mode, higher.binary, &higher.binary.variables);
    let start = ringdown_start(higher);
    let width = fits::ringdown_amplitude_2019_sigma(mode, v) * higher.ringing.damp;
    let mut core = Lorentzian {
        prefactor: Prefactor::FiveQuarters,
        height: binary.leading_amplitude()
            * fits::ringdown_amplitude_2019_alambda(mode, v).abs()
            * width,
        centre: higher.ringing.ring,
        width,
        decay: fits::ringdown_amplitude_2019_lambda(mode, v) / width,
    };
    let sharp = matches!(mode, L3M3 | L4M4) && binary.q > 7.0 && binary.chi1 > 0.95;
    if higher.branches.take(Branch::SharpTransition, sharp) {
        // The fit of a is unusable here (Table VI). Instead A f^(7/6) starts the ringdown at 0.9
        // of its value at the end of the inspiral, a number that the paper does not give.
        let x = Powers::new(start);
        let relative = inspiral.series.at(&inspiral.end).abs() / inspiral.end.envelope;
        core.height = 0.9 * relative * x.envelope / Lorentzian { height: 1.0, ..core }.at(&x);
    }
    Ringdown {
        start,
        amplitude: Amplitude::new(Shape::Lorentzian(core).signed()),
        decay: core.decay,
    }
}
