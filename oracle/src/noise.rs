//! Where LAL itself is at fault for a difference: its rounding noise, and its spikes.

use crate::case::Case;
use crate::marks::relative_error;
use phenomxhm::{Complex64, Source, Threshold};

/// The same case with a mass and the spins moved by a few units in the last place.
pub fn nudged(case: &Case, steps: u16) -> Case {
    let (Source { m1, chi1, chi2, .. }, ulp) = (case.source, f64::from(steps) * f64::EPSILON);
    // The heavier body stays the heavier.
    let m1 = m1 * if m1 >= case.source.m2 { 1.0 + ulp } else { 1.0 - ulp };
    Case {
        source: Source { m1, chi1: chi1 * (1.0 - ulp), chi2: chi2 * (1.0 - ulp), ..case.source },
        in_plane: case.in_plane.map(|chi| chi * (1.0 + ulp)),
        ..*case
    }
}

/// How far LAL is from itself, asked for the same binary with other last digits.
pub fn rounding_noise(case: &Case, lal: impl Fn(&Case) -> Vec<Complex64>) -> f64 {
    // At a high mass ratio, a few units do not change how LAL rounds the cubic of its MSA angles.
    // These steps, up to 1e-12, do, and still move the true waveform by less than 1e-6.
    let (reference, step) = (lal(case), if case.options.approximant.precesses() { 500 } else { 1 });
    let twins = (1..=8).map(|steps| lal(&nudged(case, step * steps)));
    twins.map(|twin| relative_error(&twin, &reference)).fold(0.0, f64::max)
}

/// Where LAL's held angles would spike, we do not multiband them. This is then the case that LAL
/// must be asked for.
pub fn without_spike(case: &Case) -> Option<Case> {
    let (system, mut plain) = (case.system(), *case);
    plain.options.angle_threshold = Threshold::OFF;
    let found = system.inspect(case.grid, &case.options).ok()?;
    let is_held =
        found.precession.iter().any(|&(name, value)| name == "prec_threshold" && value > 0.0);
    let [held, direct] =
        [case, &plain].map(|each| system.polarizations(each.grid, &each.options).ok());
    (is_held && held? == direct?).then_some(plain)
}
