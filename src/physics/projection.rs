//! From modes to polarizations: Eqs. (2.7) to (2.12) of arXiv:2001.10914.

use crate::physics::binary::Binary;
use crate::request::modes::{Mode, ModeSet, PerMode, Sign};
use crate::request::source::Source;
use num_complex::Complex64;

/// What A exp(iΦ) is multiplied by in h₊ and in h×.
pub type Weights = [Complex64; 2];

/// What each mode's A exp(iΦ) contributes to h₊ and h×, in 1/Hz. Its harmonics are taken at azimuth π/2,
/// because the modes already carry the reference phase (App. C).
pub fn weights(source: &Source, binary: &Binary, modes: ModeSet) -> PerMode<Option<Weights>> {
    let (s, c) = (source.inclination / 2.0).sin_cos();
    let turn = Complex64::cis(source.long_asc_nodes).powu(2);
    let half_scale = source.scale(binary) / 2.0;
    Mode::ALL.map(|mode| {
        let negative = if modes.has(mode, Sign::Negative) { mode.harmonic(s, c) } else { 0.0 };
        let positive = if modes.has(mode, Sign::Positive) { mode.harmonic(c, s) } else { 0.0 };
        let factor = mode.azimuthal_factor() * half_scale;
        let (plus, cross) =
            (factor * (negative + positive), factor * Complex64::I * (negative - positive));
        modes
            .has_either(mode)
            .then_some([plus * turn.re + cross * turn.im, cross * turn.re - plus * turn.im])
    })
}
