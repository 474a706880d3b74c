//! The physics: a binary becomes the coefficients of each mode, on the stack.
//!
//! Frequencies are dimensionless, f = GM/c³ times hertz. Unless another paper is named, sections,
//! equations and tables are those of arXiv:2001.10914, "the paper". Where LAL departs from it, we
//! follow LAL and say so. A *collocation point* is a frequency at which a fit gives the value of an
//! amplitude or of a phase derivative; an ansatz is made to pass through those values (Sec. II C).

pub mod branch;
pub mod dominant;
pub mod higher;
pub mod mode_model;
pub mod pseudo;

use crate::physics::aligned::dominant::Dominant;
use crate::physics::aligned::higher::context::Higher;
use crate::physics::aligned::higher::phase::Anchor;
use crate::physics::aligned::mode_model::ModeModel;
use crate::physics::binary::Binary;
use crate::physics::forms::profile::Mixing;
use crate::physics::forms::tides::Tides;
use crate::request::deviations::Deviations;
use crate::request::modes::Mode;
use crate::request::options::Release;

/// The dominant mode, and the higher modes that were asked for.
#[derive(Clone, Debug)]
pub struct Model {
    pub dominant: Dominant,
    higher: [Option<ModeModel>; Mode::ALL.len() - 1],
    /// There if mode (3,2) is.
    pub mixing: Option<Mixing>,
    /// What neutron stars add to the dominant mode. It is set once the samples are known.
    pub tides: Option<Tides>,
}

impl Model {
    /// The dominant mode alone. `f_ref` is dimensionless.
    #[inline]
    pub fn new(binary: &Binary, f_ref: f64, phi_ref: f64, deviations: Option<&Deviations>) -> Self {
        Self {
            dominant: Dominant::new(binary, f_ref, phi_ref, deviations),
            higher: [const { None }; _],
            mixing: None,
            tides: None,
        }
    }

    /// Builds the higher modes that are `wanted`.
    #[inline]
    pub fn add_modes(&mut self, binary: &Binary, release: Release, wanted: impl Fn(Mode) -> bool) {
        let mut anchor = None;
        for (slot, &mode) in self.higher.iter_mut().zip(&Mode::ALL[1..]) {
            if wanted(mode) {
                let anchor = anchor.get_or_insert_with(|| Anchor::new(binary, &self.dominant));
                let higher = Higher::new(mode, binary, &self.dominant);
                *slot = Some(higher.build(release, anchor, &mut self.mixing));
            }
        }
    }

    pub fn mode(&self, mode: Mode) -> Option<&ModeModel> {
        match mode {
            Mode::L2M2 => Some(&self.dominant.mode),
            _ => self.higher[mode as usize - 1].as_ref(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::constants::SOLAR_MASS;
    use crate::physics::aligned::higher::mixing::polar_jets;
    use crate::physics::forms::powers::Powers;

    /// For 36 + 12 M☉ with χ = 0.4 and −0.3, f_ref = 20 Hz and φ_ref = 0.3.
    #[test]
    fn mixture_and_its_analytic_derivatives() {
        let binary = Binary::new(36.0 * SOLAR_MASS, 12.0 * SOLAR_MASS, 0.4, -0.3).unwrap();
        for (release, expected) in [
            (Release::R2022, [0.337778983, -10.63076188, 1.615465634, -99.99358736, -6420.229513]),
            (Release::R2019, [0.2694340374, -17.36431048, 1.627235249, -96.96655054, -5635.37239]),
        ] {
            let mut model = Model::new(&binary, 20.0 * binary.time_scale, 0.3, None);
            model.add_modes(&binary, release, |mode| mode == Mode::L3M2);
            // The check values are for mixing coefficients in single precision, as LAL holds them.
            let mut mixing = model.mixing.unwrap();
            for mu in [&mut mixing.mu2, &mut mixing.mu3] {
                (mu.re, mu.im) = (f64::from(mu.re as f32), f64::from(mu.im as f32));
            }
            let at = |f| polar_jets(&mixing, &Powers::new(f));
            let (modulus, argument) = (at(mixing.amplitude_start).0, at(mixing.phase_start).1);
            let ours =
                [modulus.value, modulus.slope, argument.value, argument.slope, argument.curvature];
            for (ours, expected) in ours.into_iter().zip(expected) {
                assert!((ours / expected - 1.0f64).abs() < 1e-8, "{ours} ≠ {expected}");
            }
        }
    }
}
