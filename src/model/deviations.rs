//! What the [`Deviations`] from general relativity do to the dominant mode's phase. The coefficients
//! are solved for in general relativity and then changed; the regions are joined after that.

use crate::constants::CBRT_PI;
use crate::forms::phase::InspiralPhase;
use crate::model::binary::Binary;
use crate::model::post_newtonian::dominant_phase;
use crate::options::deviations::Deviations;

/// Changes each of `coefficients` by its own fraction.
pub fn scale(coefficients: &mut [f64], fractions: &[f64]) {
    coefficients.iter_mut().zip(fractions).for_each(|(c, fraction)| *c *= 1.0 + fraction);
}

/// Changes the post-Newtonian terms of `phase`. Its calibrated terms stay.
pub fn change_inspiral(phase: &mut InspiralPhase, binary: &Binary, deviations: &Deviations) {
    let [eta, delta, symmetric, antisymmetric] = binary.post_newtonian();
    let spins = f64::from(deviations.include_spins);
    let mut unit = dominant_phase([eta, delta, spins * symmetric, spins * antisymmetric]);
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

/// By how much Φ′ of each higher mode drops where its inspiral ends, for a dominant mode with this
/// `inspiral` up to the frequency `meco`.
///
/// In joining the two regions, LAL differentiates the term in f^(−7/3) with the factor −2. With
/// `dchiMinus2` = 0.01 that changes a higher mode by several per cent, so we do the same.
pub fn kink(inspiral: &InspiralPhase, meco: f64) -> f64 {
    if inspiral.lower[0] == 0.0 { 0.0 } else { -inspiral.lower[0] / 3.0 * meco.powf(-10.0 / 3.0) }
}
