//! The physics: a binary becomes the coefficients of each mode, on the stack.

mod amplitude_2019;
mod amplitude_2022;
mod binary;
mod branch;
mod dominant;
mod higher;
mod higher_phase;
mod mixing;
mod post_newtonian;
mod pseudo;
mod remnant;
#[cfg(test)]
mod worked_example;

pub use binary::Binary;
pub use branch::Branch;
pub use dominant::Dominant;

use crate::forms::{Mixing, Profile, Scales};
use crate::{Mode, Release};

/// One mode of one binary.
#[derive(Clone, Debug)]
pub struct ModeModel {
    /// For mode (3,2), what comes before its [`Mixing`].
    pub profile: Profile,
    pub scales: Scales,
    pub branches: branch::Branches,
}

/// The dominant mode, and the higher modes that were asked for.
#[derive(Clone, Debug)]
pub struct Model {
    pub dominant: Dominant,
    higher: [Option<ModeModel>; Mode::ALL.len() - 1],
    /// There if mode (3,2) is.
    pub mixing: Option<Mixing>,
}

impl Model {
    /// The dominant mode alone. `f_ref` is dimensionless.
    #[inline]
    pub fn new(binary: &Binary, f_ref: f64, phi_ref: f64) -> Self {
        Self {
            dominant: Dominant::new(binary, f_ref, phi_ref),
            higher: [const { None }; _],
            mixing: None,
        }
    }

    /// Builds the higher modes that are `wanted`.
    pub fn add_modes(&mut self, binary: &Binary, release: Release, wanted: impl Fn(Mode) -> bool) {
        let mut anchor = None;
        for (slot, &mode) in self.higher.iter_mut().zip(&Mode::ALL[1..]) {
            if wanted(mode) {
                let anchor =
                    anchor.get_or_insert_with(|| higher_phase::Anchor::new(binary, &self.dominant));
                let higher = higher::Higher::new(mode, binary, &self.dominant);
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
