//! The numbers and tests that LAL puts into the formulas themselves, and that no paper has. This is
//! the only part of `lal_rules` that `physics` uses, so there `guards::` marks what is not nature.

/// LAL ends the waveform at this higher dimensionless frequency if the effective spin is near 1.
pub fn raised_cutoff(chi_eff: f64) -> Option<f64> {
    (chi_eff > 0.99).then_some(0.33)
}

/// What LAL adds to the MSA's denominators that vanish for equal masses.
pub const TINY: f64 = 1e-16;

/// The factor that [`TINY`] leaves on the averaged projections of the spins, from the two mass
/// fractions: 0 for equal masses, and 1 for all others. So the default waveform jumps there.
pub fn at_equal_masses([heavier, lighter]: [f64; 2]) -> f64 {
    let difference = 1.0 - (lighter / heavier).powi(2);
    difference / (difference + TINY)
}

/// The MSA leaves out the oscillation of the squared total spin wherever its range is no more than this.
pub const NARROWEST_OSCILLATION: f64 = 1e-5;
/// The range that it gives to a total spin that does not oscillate at all.
pub const RIGID_WIDTH: f64 = 1e-9;
/// It gives up if the v⁵ coefficient of the precession rate is beyond this.
pub const LARGEST_MSA_COEFFICIENT: f64 = 1000.0;

/// Whether LAL takes the total spin not to oscillate: if *either* of the `spins` is zero or along the
/// z axis; or if they cancel, and the mass difference `delta` is 0.
pub fn is_rigid(spins @ [a, b]: [[f64; 3]; 2], delta: f64) -> bool {
    let square = |[x, y, z]: [f64; 3]| x * x + y * y + z * z;
    let is_aligned =
        |spin: [f64; 3]| square(spin) == 0.0 || (spin[2] / square(spin).sqrt()).abs() == 1.0;
    spins.into_iter().any(is_aligned)
        || delta == 0.0 && square([0, 1, 2].map(|k| a[k] + b[k])) < RIGID_WIDTH
}

/// By how much the slope of each higher mode's phase drops where its inspiral ends, at the frequency
/// `meco`, if the dominant mode's phase has a `coefficient` of f^(−7/3) from `dchiMinus2`.
///
/// In joining the two regions, LAL differentiates that term with the factor −2 instead of −7/3. With
/// `dchiMinus2` = 0.01 that changes a higher mode by several per cent, so we do the same.
pub fn kink(coefficient: f64, meco: f64) -> f64 {
    if coefficient == 0.0 { 0.0 } else { -coefficient / 3.0 * meco.powf(-10.0 / 3.0) }
}

/// A rotation cannot amplify a mode, but LAL's multibanding of the angles can. A gain beyond this is
/// a spike in LAL's waveform, and we then evaluate the angles at every bin.
pub const LARGEST_GAIN: f64 = 1.25;

/// NRTidalv3 may hold its fitted phase constant from this multiple of the merger frequency on.
pub const EARLIEST_HOLD: f64 = 0.9;

/// The tuned models take slopes as central differences with this step in frequency. True derivatives would move
/// the waveform by up to 1e-3.
pub const STEP: f64 = 0.0005;

pub fn quotient(function: impl Fn(f64) -> f64, f: f64) -> f64 {
    (function(f + STEP) - function(f - STEP)) / (2.0 * STEP)
}

/// The frequency at which they start a form that is never to be used.
pub const NEVER: f64 = 100.0;
