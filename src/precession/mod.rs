//! What IMRPhenomXPHM and IMRPhenomXP (arXiv:2004.06503) add to the aligned model: a remnant spin,
//! a frame, and three Euler angles α, β and ε as functions of frequency. The kernel does the rotation.

pub mod formula;
pub mod frames;
pub mod momentum;
pub mod msa;
pub mod nnlo;
pub mod remnant_spin;
pub mod spins;

use crate::error::{Result, require};
use crate::kernel::twist::angles::Angles;
use crate::math::arithmetic::Arithmetic;
use crate::model::binary::Binary;
use crate::options::precession::{PrecessionSettings, Setting};
use crate::precession::formula::Offset;
use crate::precession::frames::Frames;
use crate::precession::momentum::{OrbitalMomentum, Speed};
use crate::precession::msa::Msa;
use crate::precession::nnlo::Nnlo;
use crate::precession::spins::Spins;
use crate::source::{Source, System};

/// The version that the MSA falls back to.
const FALL_BACK: i32 = 102;

#[allow(clippy::large_enum_variant, reason = "it lives on the stack, one for each call")]
#[derive(Clone, Debug)]
enum Family {
    Nnlo(Offset<Nnlo>),
    Msa(Offset<Msa>),
}

#[derive(Clone, Debug)]
pub struct Precession {
    pub spins: Spins,
    /// The version of the angles, after any fall-back.
    pub version: i32,
    pub final_spin: f64,
    pub frames: Frames,
    /// Whether the angles cost enough for a table of them to pay.
    pub is_costly: bool,
    family: Family,
}

impl Precession {
    /// For spins that are given at the dimensionless frequency `f_ref`.
    pub fn new(
        system: &System,
        binary: &Binary,
        f_ref: f64,
        settings: &PrecessionSettings,
    ) -> Result<Self> {
        let (spins, reference) = (Spins::new(&system.heavier_first(), binary), Speed::at(f_ref));
        let mut version = match settings.get(Setting::Version) {
            300 => 223,
            version => version,
        };
        let mut msa = None;
        if matches!(version, 220..=224) {
            msa = Msa::new(&spins, reference.v, version, settings.get(Setting::ExpansionOrder));
            if msa.is_none() {
                let requirement =
                    "its angles fail for these spins; 220, 223 and 224 fall back to 102";
                require(
                    !matches!(version, 221 | 222),
                    Setting::Version.name(),
                    version.into(),
                    requirement,
                )?;
                version = FALL_BACK;
            }
        }

        let (momentum, mut total) = (OrbitalMomentum::new(&spins, version), spins.total);
        total[2] += momentum.at(&reference);
        let Source { inclination, phi_ref, .. } = system.source;
        let frames = Frames::new(total, inclination, phi_ref, settings.get(Setting::Convention));
        let final_spin = remnant_spin::remnant_spin(
            &spins,
            binary,
            msa.as_ref().map(|msa| &msa.averages),
            settings,
        );
        let is_costly = msa.is_some_and(|msa| msa.oscillation.is_some());
        let family = match msa {
            // These angles are measured from the reference frequency in every convention.
            Some(msa) => Family::Msa(Offset::new(msa, &frames, Some(&reference))),
            None => {
                let anchor = frames.is_anchored.then_some(&reference);
                Family::Nnlo(Offset::new(Nnlo::new(&spins, momentum), &frames, anchor))
            }
        };
        Ok(Self { spins, version, final_spin, frames, is_costly, family })
    }

    pub fn angles(&self) -> &dyn Angles {
        match &self.family {
            Family::Nnlo(angles) => angles,
            Family::Msa(angles) => angles,
        }
    }

    pub fn is_nnlo(&self) -> bool {
        matches!(self.family, Family::Nnlo(_))
    }

    /// Whether the total angular momentum may flip: it points against the orbital one where that, at
    /// second post-Newtonian order, is smallest.
    pub fn may_flip(&self) -> bool {
        let eta = self.spins.eta;
        let root = eta.polynomial(&[1539.0, -1008.0, 19.0]).sqrt();
        let v = (2.0 / 3.0 * (root - 9.0 - eta) / eta.polynomial(&[81.0, -57.0, 1.0])).sqrt();
        let smallest =
            OrbitalMomentum::new(&self.spins, 101).at(&Speed { v, inverse: 1.0 / v, ln: v.ln() });
        self.spins.effective_in_plane() > 0.0 && smallest + self.spins.total[2] < 0.0
    }
}
