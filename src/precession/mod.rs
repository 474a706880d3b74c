//! What IMRPhenomXPHM and IMRPhenomXP (arXiv:2004.06503) add to the aligned model: a remnant spin,
//! a frame, and three Euler angles α, β and ε as functions of frequency. The kernel does the rotation.

pub mod formula;
pub mod frames;
pub mod momentum;
pub mod msa;
pub mod nnlo;
pub mod remnant_spin;
pub mod spin_taylor;
pub mod spins;

use crate::error::{Result, require};
use crate::kernel::twist::angles::Angles;
use crate::math::arithmetic::Arithmetic;
use crate::math::simd::Isa;
use crate::model::binary::Binary;
use crate::model::remnant::Ringing;
use crate::model::tides::Stars;
use crate::modes::Mode;
use crate::options::precession::{PrecessionSettings, Setting};
use crate::precession::formula::Offset;
use crate::precession::frames::Frames;
use crate::precession::momentum::{OrbitalMomentum, Speed};
use crate::precession::msa::Msa;
use crate::precession::msa::oscillation::starting_sense;
use crate::precession::nnlo::Nnlo;
use crate::precession::spin_taylor::angles::SpinTaylor;
use crate::precession::spin_taylor::{Coverage, Integrated, Integration};
use crate::precession::spins::{Spins, in_plane_square};
use crate::source::Source;
use crate::system::System;

/// The versions that others fall back to.
const USUAL_NNLO: i32 = 102;
const USUAL_MSA: i32 = 223;
/// With smaller in-plane spins, LAL does not integrate.
const SMALLEST_INTEGRATED: f64 = 1e-7;

#[allow(clippy::large_enum_variant, reason = "it lives on the stack, one for each call")]
pub enum Family {
    Nnlo(Offset<Nnlo>),
    Msa(Offset<Msa>),
    /// With the frequency at which its ringdown is over, f_ring + 4 f_damp.
    SpinTaylor(SpinTaylor, f64),
}

pub struct Precession {
    pub spins: Spins,
    /// The version of the angles, after any fall-back.
    pub version: i32,
    pub final_spin: f64,
    pub frames: Frames,
    pub family: Family,
}

impl Precession {
    /// For spins that are given at the frequency `hertz`.
    pub fn new(
        system: &System,
        binary: &Binary,
        hertz: f64,
        stars: Option<&Stars>,
        settings: &PrecessionSettings,
        coverage: impl FnOnce() -> Coverage,
        isa: Isa,
    ) -> Result<Self> {
        let f_ref = hertz * binary.time_scale;
        let (spins, reference) = (Spins::new(&system.heavier_first(), binary), Speed::at(f_ref));
        let mut version = match settings.get(Setting::Version) {
            300 => USUAL_MSA,
            version => version,
        };
        let frames_of = |version: i32| {
            let (Source { inclination, phi_ref, .. }, mut total) = (system.source, spins.total);
            total[2] += OrbitalMomentum::new(&spins, version).at(&reference);
            Frames::new(total, inclination, phi_ref, settings.get(Setting::Convention))
        };
        if version > 300
            && spins.chi.map(in_plane_square).iter().sum::<f64>().sqrt() < SMALLEST_INTEGRATED
        {
            version = USUAL_NNLO;
        } else if version > 300 {
            // Until the spins have been evolved, their total stands in for the remnant's in-plane spin.
            let (frames, mut preliminary, evolves) =
                (frames_of(version), *settings, settings.get(Setting::FinalSpin) == 4);
            if evolves {
                preliminary.set(Setting::FinalSpin, 2)?;
            }
            let final_spin = remnant_spin::remnant_spin(&spins, binary, None, &preliminary);
            let integration =
                Integration { spins: &spins, stars, binary, frames: &frames, settings, f_ref, isa };
            if let Some(Integrated { angles, evolved_final_spin }) =
                integration.run(coverage(), final_spin)?
            {
                let Ringing { ring, damp } = Integration::ringing(binary, final_spin, Mode::L2M2);
                let (family, final_spin) = (
                    Family::SpinTaylor(angles, ring + 4.0 * damp),
                    if evolves { evolved_final_spin } else { final_spin },
                );
                return Ok(Self { spins, version, final_spin, frames, family });
            }
            version = USUAL_MSA;
        }
        let mut msa = None;
        if matches!(version, 220..=224) {
            let sense = starting_sense(&system.heavier_first(), hertz);
            msa = Msa::new(
                &spins,
                reference.v,
                version,
                settings.get(Setting::ExpansionOrder),
                sense,
            );
            if msa.is_none() {
                let requirement =
                    "its angles fail for these spins; 220, 223 and 224 fall back to 102";
                require(
                    !matches!(version, 221 | 222),
                    Setting::Version.name(),
                    version.into(),
                    requirement,
                )?;
                version = USUAL_NNLO;
            }
        }

        let (momentum, frames) = (OrbitalMomentum::new(&spins, version), frames_of(version));
        let final_spin = remnant_spin::remnant_spin(
            &spins,
            binary,
            msa.as_ref().map(|msa| &msa.averages),
            settings,
        );
        let family = match msa {
            // These angles are measured from the reference frequency in every convention.
            Some(msa) => Family::Msa(Offset::new(msa, &frames, Some(&reference))),
            None => {
                let anchor = frames.is_anchored.then_some(&reference);
                Family::Nnlo(Offset::new(Nnlo::new(&spins, momentum), &frames, anchor))
            }
        };
        Ok(Self { spins, version, final_spin, frames, family })
    }

    pub fn angles(&self) -> &dyn Angles {
        match &self.family {
            Family::Nnlo(angles) => angles,
            Family::Msa(angles) => angles,
            Family::SpinTaylor(angles, _) => angles,
        }
    }

    /// Whether the angles cost enough for a table of them to pay.
    pub fn is_costly(&self) -> bool {
        matches!(&self.family, Family::Msa(angles) if angles.formula.oscillation.is_some())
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
