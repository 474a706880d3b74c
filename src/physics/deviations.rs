//! What the [`Deviations`] from general relativity do to the dominant mode's phase. The coefficients
//! are solved for in general relativity and then changed; the regions are joined after that.

use crate::constants::CBRT_PI;
use crate::physics::binary::Binary;
use crate::physics::forms::phase::InspiralPhase;
use crate::physics::post_newtonian::dominant_phase;
use crate::request::deviations::Deviations;

/// Changes each of `coefficients` by its own fraction.
pub fn scale(coefficients: &mut [f64], fractions: &[f64]) {
    coefficients.iter_mut().zip(fractions).for_each(|(c, fraction)| *c *= 1.0 + fraction);
}

/// Adds each deviation times its post-Newtonian coefficient to `phase`, as in arXiv:2504.21147. The
/// calibrated terms stay.
pub fn change_inspiral(phase: &mut InspiralPhase, binary: &Binary, deviations: &Deviations) {
    let mut variables = binary.series_variables();
    if !deviations.include_spins {
        (variables.symmetric, variables.antisymmetric) = (0.0, 0.0);
    }
    let mut unit = dominant_phase(variables);
    // The three terms that general relativity lacks are relative to its leading one.
    unit.series[1] = unit.series[0] * CBRT_PI;
    let lower = [unit.series[0] / (CBRT_PI * CBRT_PI), unit.series[0] / CBRT_PI];

    let (of_powers, of_logarithms) = deviations.of_inspiral();
    let powers = phase.lower.iter_mut().chain(&mut phase.series);
    let powers = powers.zip(lower.into_iter().chain(unit.series)).zip(of_powers);
    let logarithms = phase.logarithm.iter_mut().zip(unit.logarithm).zip(of_logarithms);
    for ((coefficient, unit), deviation) in powers.chain(logarithms) {
        *coefficient += unit * deviation;
    }
}
