//! The dominant mode, IMRPhenomXAS (arXiv:2001.11412), as LAL evaluates it.
//!
//! Amplitude and phase each have three regions: inspiral, intermediate and ringdown.

use crate::math::jet::Jet;
use crate::math::real::cbrt;
use crate::math::solve::{apply, invert, monomials, solve};
use crate::physics::aligned::branch::{Branch, Branches};
use crate::physics::aligned::mode_model::ModeModel;
use crate::physics::aligned::pseudo;
use crate::physics::binary::{Binary, USUAL_CUTOFF};
use crate::physics::deviations::{change_inspiral, scale};
use crate::physics::fits;
use crate::physics::forms::amplitude::{
    Lorentzian, Polynomial, Prefactor, RealSeries, Reciprocal, Shape, Span,
};
use crate::physics::forms::phase::{InspiralPhase, Line, MergerPhase, PhaseForm};
use crate::physics::forms::powers::{Form, Powers};
use crate::physics::forms::profile::{Amplitude, Phase, Profile, Scales};
use crate::physics::post_newtonian;
use crate::physics::remnant::{Remnant, Ringing};
use crate::request::deviations::Deviations;
use crate::request::modes::Mode;
use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_4, TAU};

/// The calibration's waveforms end this long after the peak of ψ₄, in units of M (arXiv:2001.10914,
/// App. C).
const TIME_AFTER_PEAK: f64 = 500.0;
/// The inspiral phase's collocation points run from this frequency to this multiple of f_MECO.
const LOWEST_CALIBRATED: f64 = 0.0026;
const HIGHEST_OVER_MECO: f64 = 1.02;
/// The phase's nominal transition to the ringdown, as a fraction of f_ring/2 + f_ISCO.
const TRANSITION: f64 = 0.6;
/// The intermediate phase reaches below f_MECO, and above that transition, by these fractions of
/// the distance between the two.
const REACH_BELOW: f64 = 0.03;
const REACH_ABOVE: f64 = 0.015;
/// The ringdown phase's last collocation point lies this many f_damp above f_ring.
const LAST_POINT_IN_WIDTHS: f64 = 1.25;
/// The second intermediate value of Φ′ has two fits, one relative to the ringdown's. This is the
/// weight of that one.
const WEIGHT_OF_RELATIVE_FIT: f64 = 0.75;

/// The collocation points of the phase, as fractions of their interval: Chebyshev's.
const CHEBYSHEV: [f64; 5] =
    [0.0, (1.0 - FRAC_1_SQRT_2) / 2.0, 0.5, (1.0 + FRAC_1_SQRT_2) / 2.0, 1.0];

/// The mode, and what the higher modes take from it.
#[derive(Clone, Debug)]
pub struct Dominant {
    pub mode: ModeModel,
    pub remnant: Remnant,
    pub ringing: Ringing,
    /// The inspiral phase before it is shifted in time and phase.
    pub bare_inspiral: InspiralPhase,
    /// What was added to Φ′ in each region, to join it to the one before and to shift it in time.
    added_slopes: [f64; 3],
    /// The time from the origin of the calibration's phases to the peak of the strain, times 2π.
    pub peak_delay: f64,
}

impl Dominant {
    /// With the phase 2 `phi_ref` + π/4 at the dimensionless frequency `f_ref`.
    pub fn new(binary: &Binary, f_ref: f64, phi_ref: f64, deviations: Option<&Deviations>) -> Self {
        let v = &binary.variables;
        let remnant = Remnant::new(binary);
        let ringing = remnant.ringing(binary, Mode::L2M2);
        let mut branches = Branches::default();
        branches.take(Branch::HighCutoff, binary.cutoff() > USUAL_CUTOFF);
        let (amplitude, decay) = amplitude(binary, &remnant, &ringing, &mut branches);

        let mut bare_inspiral = inspiral_phase(binary, &remnant);
        let (mut phase, joins, arctangent) =
            phase(binary, &remnant, &ringing, &mut bare_inspiral, deviations);
        let peak_delay = TAU * (TIME_AFTER_PEAK + fits::time_shift_psi4_to_strain(v));
        // Shift in time so that the strain peaks near t = 0, and in phase by Eq. (C3) of
        // arXiv:2001.10914, with t(f_ref) = 0.
        let before_ringing = phase.jet(&Powers::new(ringing.ring - ringing.damp));
        let slope = fits::time_shift_linb(v) - before_ringing.slope - peak_delay;
        let offset =
            2.0 * phi_ref + FRAC_PI_4 - phase.jet(&Powers::new(f_ref)).value - slope * f_ref;
        phase.forms_mut().iter_mut().for_each(|form| form.add(Line { offset, slope }));

        let Ringing { ring, damp } = ringing;
        let (eta, inspiral_end) = (v.eta, remnant.meco);
        let scales = Scales { order: 2.0, eta, inspiral_end, ring, damp, arctangent, decay };
        Self {
            mode: ModeModel { profile: Profile { amplitude, phase }, scales, branches },
            remnant,
            ringing,
            bare_inspiral,
            added_slopes: joins.map(|join| join + slope),
            peak_delay,
        }
    }

    pub fn phase(&self, x: &Powers<f64>) -> Jet {
        self.mode.profile.phase.jet(x)
    }

    /// Φ′ of the region that holds `f`, as it was calibrated: before any line was added.
    pub fn bare_phase_slope(&self, f: f64) -> f64 {
        self.phase(&Powers::new(f)).slope - self.added_slopes[self.mode.profile.phase.region(f)]
    }

    /// Where the ringdown amplitude begins.
    pub fn peak_frequency(&self) -> f64 {
        *self.mode.profile.amplitude.starts().last().expect("there are three")
    }

    /// The stationary-phase time between `f` and the peak, in units of the total mass.
    pub fn time_to_peak(&self, f: f64) -> f64 {
        let [start, peak] = [f, self.peak_frequency()].map(|f| self.phase(&Powers::new(f)).slope);
        (start - peak).abs() / TAU
    }
}

/// The amplitude, and the decay rate of its ringdown.
fn amplitude(
    binary: &Binary,
    remnant: &Remnant,
    ringing: &Ringing,
    branches: &mut Branches,
) -> (Amplitude, f64) {
    let (v, a0, tuning) =
        (&binary.variables, binary.leading_amplitude(), binary.tuning.unwrap_or_default());

    // The inspiral ends a quarter of the way from the MECO to the ISCO.
    let start = Powers::new(remnant.meco + (remnant.isco - remnant.meco) / 4.0);
    let calibrated = [
        fits::h22_inspiral_amplitude_v2(v),
        fits::h22_inspiral_amplitude_v3(v),
        fits::h22_inspiral_amplitude_v4(v),
    ];
    let mut series = [0.0; 10];
    series[..7].copy_from_slice(&post_newtonian::dominant_amplitude(binary));
    series[7..].copy_from_slice(&pseudo::through(calibrated, &start));
    let inspiral = RealSeries(series.map(|a| a0 * a));

    // The ringdown begins at the peak of its Lorentzian.
    let lambda = fits::h22_ringdown_amplitude_gamma2(v);
    let width = (fits::h22_ringdown_amplitude_gamma3(v) + tuning.width) * ringing.damp;
    let peakless = branches.take(Branch::RingdownWithoutPeak, lambda > 1.0);
    let root = if peakless { 0.0 } else { (1.0 - lambda * lambda).sqrt() };
    let end = Powers::new((ringing.ring + width * (root - 1.0) / lambda).abs());
    let (prefactor, centre, decay) = (Prefactor::Envelope, ringing.ring, lambda / width);
    let unit = Lorentzian { prefactor, height: 1.0, centre, width, decay };
    let unit_at_end = unit.jet(&end);
    let height =
        a0 * (fits::h22_ringdown_amplitude_v1(v) + tuning.peak) * end.envelope / unit_at_end.value;

    // 1/A is the quartic with the value and slope of either neighbour and one calibrated value.
    const CONDITIONS: [[f64; 5]; 5] = {
        let (left, right) = (monomials(-1.0), monomials(1.0));
        invert([left.0, left.1, monomials(0.0).0, right.0, right.1])
    };
    let span = Span::new(start.f, end.f);
    let (left, right) = (inspiral.jet(&start).recip(), unit_at_end.recip());
    let values = [
        left.value,
        left.slope * span.half_width,
        1.0 / (a0 * fits::h22_intermediate_amplitude_va(v)) + tuning.middle / a0,
        right.value / height,
        right.slope / height * span.half_width,
    ];
    let mut coefficients = [0.0; 6];
    coefficients[..5].copy_from_slice(&apply(&CONDITIONS, values));

    let mut amplitude = Amplitude::new(Shape::RealSeries(inspiral).signed());
    amplitude
        .push(start.f, Shape::Reciprocal(Reciprocal(Polynomial { span, coefficients })).signed());
    amplitude.push(end.f, Shape::Lorentzian(Lorentzian { height, ..unit }).signed());
    (amplitude, decay)
}

/// TaylorF2 and four pseudo-post-Newtonian terms, whose derivative is a cubic in f^(1/3).
fn inspiral_phase(binary: &Binary, remnant: &Remnant) -> InspiralPhase {
    /// 5/(128 π^(5/3))
    const KAPPA: f64 = 0.005_796_647_796_902_313;
    let v = &binary.variables;
    let point = |t: f64| {
        monomials(cbrt(
            LOWEST_CALIBRATED + t * (HIGHEST_OVER_MECO * remnant.meco - LOWEST_CALIBRATED),
        ))
        .0
    };
    let differences = [
        fits::h22_inspiral_phase_d13(v),
        fits::h22_inspiral_phase_d23(v),
        0.0,
        fits::h22_inspiral_phase_d43(v),
    ];
    let third = fits::h22_inspiral_phase_v3(v);
    let alpha = solve([0.0, 0.25, 0.75, 1.0].map(point), differences.map(|d| third + d));

    let mut phase = post_newtonian::dominant_phase(binary.series_variables());
    // Integrating f^(k/3) gives 3/(k + 3); the terms follow the series' term in f.
    for (k, integral) in [1.0, 0.75, 0.6, 0.5].into_iter().enumerate() {
        phase.series[8 + k] += KAPPA / v.eta * integral * alpha[k];
    }
    phase
}

/// The three regions joined smoothly; the slope that joining added to each; and the coefficient
/// of the ringdown's arctangent. The fits give η Φ′. `deviations` change `inspiral` too.
fn phase(
    binary: &Binary,
    remnant: &Remnant,
    ringing: &Ringing,
    inspiral: &mut InspiralPhase,
    deviations: Option<&Deviations>,
) -> (Phase, [f64; 3], f64) {
    let (v, per_eta) = (&binary.variables, 1.0 / binary.eta());
    let transition = TRANSITION * (ringing.ring / 2.0 + remnant.isco);
    let start = Powers::new(remnant.meco - REACH_BELOW * (transition - remnant.meco));
    let end = Powers::new(transition + REACH_ABOVE * (transition - remnant.meco));

    let y4 = fits::h22_ringdown_phase_v4(v);
    let y2 = y4 + fits::h22_ringdown_phase_d24(v);
    let y1 = y2 + fits::h22_ringdown_phase_d12(v);
    let y =
        [y1, y2, y4 + fits::h22_ringdown_phase_d34(v), y4, y4 + fits::h22_ringdown_phase_d54(v)];
    let mut points = CHEBYSHEV.map(|t| {
        transition + t * (ringing.ring + LAST_POINT_IN_WIDTHS * ringing.damp - transition)
    });
    // The fourth point is moved to the dip of Φ′.
    points[3] = ringing.ring;
    let rows = points.map(|f| {
        let x = Powers::new(f);
        let r2 = x.inverse * x.inverse;
        [1.0, x.cbrt * x.cbrt * x.inverse, r2, r2 * r2, ringing.lorentzian(f)]
    });
    let mut c = solve(rows, y.map(|y| y * per_eta));
    let tuning = binary.tuning.unwrap_or_default();
    c[4] += per_eta * tuning.lorentzian / ringing.damp;
    let [.., unchanged] = c;

    // The intermediate region has the same Lorentzian at twice the width. Its last value of Φ′ is
    // the ringdown's first, although the two points differ a little; the join removes the step.
    let wide = Ringing { damp: 2.0 * ringing.damp, ..*ringing };
    let mut inspiral_at_start = inspiral.jet(&start);
    let third = fits::h22_intermediate_phase_v3mrdv4(v) + y4;
    let slopes = [
        inspiral_at_start.slope,
        per_eta
            * (WEIGHT_OF_RELATIVE_FIT * (fits::h22_intermediate_phase_v2mrdv4(v) + y4)
                + (1.0 - WEIGHT_OF_RELATIVE_FIT) * fits::h22_intermediate_phase_v2(v)),
        per_eta * third,
        per_eta * (third + fits::h22_intermediate_phase_d43(v)),
        per_eta * y1,
    ];
    let points = CHEBYSHEV.map(|t| start.f + t * (end.f - start.f));
    let values = std::array::from_fn(|i| slopes[i] - 2.0 * unchanged * wide.lorentzian(points[i]));
    let mut b = solve(points.map(|f| monomials(1.0 / f).0), values);
    b[1] += per_eta * tuning.b1;
    b[4] += per_eta * tuning.b4;

    if let Some(deviations) = deviations {
        change_inspiral(inspiral, binary, deviations);
        inspiral_at_start = inspiral.jet(&start);
        scale(&mut b[1..], deviations.of_intermediate());
        scale(&mut c[1..], deviations.of_ringdown());
    }
    let (intermediate, [c0, c1, c2, c4, arctangent]) = (wide.integrate(b, 2.0 * unchanged), c);
    let mut ringdown = PhaseForm::Merger(MergerPhase {
        two_thirds: 1.5 * c1,
        ..ringing.integrate([c0, 0.0, c2, 0.0, c4], arctangent)
    });

    let first_join = Line::joining(intermediate.jet(&start), inspiral_at_start, start.f);
    let mut intermediate = PhaseForm::Merger(intermediate);
    intermediate.add(first_join);
    let second_join = Line::joining(ringdown.jet(&end), intermediate.jet(&end), end.f);
    ringdown.add(second_join);

    let mut phase = Phase::new(PhaseForm::Inspiral(*inspiral));
    phase.push(start.f, intermediate);
    phase.push(end.f, ringdown);
    (phase, [0.0, first_join.slope, second_join.slope], arctangent)
}
