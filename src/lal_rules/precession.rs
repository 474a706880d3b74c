//! Which Euler angles a call gets, after LAL's fall-backs; and where LAL does not multiband them.

use crate::constants::{GRAVITATION, LIGHT_SPEED, SOLAR_MASS};
use crate::error::{Result, require};
use crate::heap::OnHeap;
use crate::lal_rules::request::{Request, Samples};
use crate::lal_rules::sampling::HEAVIEST_MULTIBANDED;
use crate::lal_rules::spin_taylor::angles::SpinTaylor;
use crate::lal_rules::spin_taylor::{Integrated, integrate};
use crate::lal_rules::tuned::angles::{Inspiral, Setup, TunedAngles};
use crate::lal_rules::tuned::asymmetry::Asymmetry;
use crate::math::arithmetic::Arithmetic;
use crate::math::real::cbrt_of_c_library;
use crate::physics::precession::formula::Offset;
use crate::physics::precession::frames::Frames;
use crate::physics::precession::momentum::{OrbitalMomentum, Speed};
use crate::physics::precession::msa::Msa;
use crate::physics::precession::nnlo::Nnlo;
use crate::physics::precession::remnant_spin::remnant_spin;
use crate::physics::precession::spins::{Spins, in_plane_square};
use crate::request::interface::{FinalSpin, Setting, System, Version};
use crate::request::options::Threshold;
use crate::request::precession::Method;
use crate::request::source::Source;
use std::f64::consts::PI;

/// With smaller in-plane spins, LAL does not integrate, and takes NNLO angles.
const SMALLEST_INTEGRATED: f64 = 1e-7;
/// The same for the tuned models. Below the first of these they are IMRPhenomXPHM; below the second IMRPhenomXPNR
/// tunes the NNLO angles; and below the third the frames stay untuned.
const SMALLEST_TUNED: [f64; 3] = [1e-7, 1e-6, 1e-3];

#[allow(clippy::large_enum_variant, reason = "it lives on the stack, one for each call")]
pub(super) enum Family {
    Nnlo(Offset<Nnlo>),
    Msa(Offset<Msa>),
    SpinTaylor(SpinTaylor),
    /// With the frames before the tuned opening angle changed them.
    Tuned(OnHeap<TunedAngles>, Frames),
}

pub struct Precession {
    pub spins: Spins,
    /// The version of the angles, after any fall-back.
    pub version: Version,
    pub final_spin: f64,
    pub frames: Frames,
    pub(super) family: Family,
    /// Of the dominant mode, once that is known.
    pub(super) asymmetry: Option<Asymmetry>,
}

/// Why LAL does not multiband the angles of a binary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Switch {
    /// With [`Setting::MultibandingVersion`] 2: q > 7, and the total angular momentum may flip.
    MayFlip,
    /// M > 500 M☉. The modes are then not multibanded either.
    Heavy,
    /// NNLO angles with q > 8.
    UnequalForNnlo,
    /// Other angles with q > 50 and M > 100 M☉.
    UnequalAndMassive,
    /// The SpinTaylor angles of IMRPhenomXPNR with q > 7.
    UnequalForTuned,
}

/// Whether S² falls (1) or rises (−1) at the reference frequency, here in Hz: the sign of L·(S₁ × S₂).
/// With 0, the oscillation starts at its largest S², even if the spins have the smallest.
///
/// For parallel or opposite in-plane spins the rounding of this product decides, and the three
/// waveforms differ by up to 30%. So each operation is in the order that gives LAL's result.
fn starting_sense(system: &System, f_ref: f64) -> f64 {
    let (a, b) = (system.source.m1 / SOLAR_MASS, system.source.m2 / SOLAR_MASS);
    let delta = ((a - b) / (a + b)).abs();
    let (eta, ratio) = (0.25 * (1.0 - delta * delta), (b / (a + b)) / (a / (a + b)));
    let mass = a * SOLAR_MASS + b * SOLAR_MASS;
    let cube = PI * mass * (GRAVITATION / LIGHT_SPEED) / (LIGHT_SPEED * LIGHT_SPEED) * f_ref;
    let (l, [first, second]) = (eta / cbrt_of_c_library(cube), system.spins());
    let term = |i: usize, j: usize| (l * (first[i] * eta / ratio)) * (second[j] * eta * ratio);
    let volume = term(0, 1) - term(1, 0);
    if volume == 0.0 { 0.0 } else { volume.signum() }
}

/// The total angular momentum at the reference frequency, and the frames that go with it or with an `opening` angle.
fn frames_of(
    request: &Request,
    spins: &Spins,
    version: Version,
    opening: Option<f64>,
) -> ([f64; 3], Frames) {
    let (Source { inclination, phi_ref, .. }, mut total) = (request.source, spins.total);
    total[2] += OrbitalMomentum::new(spins, version).at(&Speed::at(request.f_ref()));
    (
        total,
        Frames::new(total, inclination, phi_ref, request.options.precession.convention(), opening),
    )
}

/// The MSA, if `version` asks for it. Where it fails, `version` becomes that of the NNLO angles.
fn msa_or_fall_back(
    system: &System,
    request: &Request,
    spins: &Spins,
    version: &mut Version,
) -> Result<Option<Msa>> {
    if version.method() != Method::Msa {
        return Ok(None);
    }
    let (order, sense) = (
        request.options.precession.get(Setting::ExpansionOrder),
        starting_sense(system, request.f_ref_in_hertz),
    );
    let msa = Msa::new(spins, Speed::at(request.f_ref()).v, *version, order, sense);
    if msa.is_none() {
        let falls_back = !matches!(version, Version::MsaStrict | Version::MsaAveragedStrict);
        let requirement = "its angles fail for these spins; 220, 223 and 224 fall back to 102";
        require(falls_back, Setting::Version.name(), (*version as i32).into(), requirement)?;
        *version = Version::Nnlo3Pn;
    }
    Ok(msa)
}

/// The rule by which LAL does not multiband the angles of this `version`, if any.
fn switch(
    Request { binary, options, .. }: &Request,
    spins: &Spins,
    version: Version,
) -> Option<Switch> {
    let (q, mass) = (binary.q, binary.total_mass);
    if options.angle_threshold == Threshold::OFF {
        None
    } else if options.precession.get(Setting::MultibandingVersion) == 2
        && q > 7.0
        && may_flip(spins)
    {
        Some(Switch::MayFlip)
    } else if mass > HEAVIEST_MULTIBANDED {
        Some(Switch::Heavy)
    } else if version.method() == Method::Nnlo {
        (q > 8.0).then_some(Switch::UnequalForNnlo)
    } else if version == Version::SpinTaylorTuned {
        (q > 7.0).then_some(Switch::UnequalForTuned)
    } else {
        (q > 50.0 && mass > 100.0).then_some(Switch::UnequalAndMassive)
    }
}

/// Whether the total angular momentum may flip: it points against the orbital one where that, at
/// second post-Newtonian order, is smallest.
fn may_flip(spins: &Spins) -> bool {
    let eta = spins.eta;
    let root = eta.polynomial(&[1539.0, -1008.0, 19.0]).sqrt();
    let v = (2.0 / 3.0 * (root - 9.0 - eta) / eta.polynomial(&[81.0, -57.0, 1.0])).sqrt();
    let smallest = OrbitalMomentum::new(spins, Version::Nnlo2Pn).at(&Speed {
        v,
        inverse: 1.0 / v,
        ln: v.ln(),
    });
    spins.effective_in_plane() > 0.0 && smallest + spins.total[2] < 0.0
}

impl Precession {
    /// The SpinTaylor angles fall back to the MSA's, and those to the NNLO ones.
    pub fn new(system: &System, request: &Request) -> Result<Self> {
        let (binary, settings, system) =
            (&request.binary, &request.options.precession, &system.heavier_first());
        let (spins, reference) = (Spins::new(system, binary), Speed::at(request.f_ref()));
        let (mut version, choice) = (settings.version(), settings.final_spin());
        let in_plane = spins.chi.map(in_plane_square).iter().sum::<f64>().sqrt();
        if request.is_tuned && in_plane >= SMALLEST_TUNED[0] {
            return Self::tuned(system, request, spins, in_plane);
        } else if version.method() == Method::SpinTaylor && in_plane < SMALLEST_INTEGRATED {
            version = Version::Nnlo3Pn;
        } else if version.method() == Method::SpinTaylor {
            // Until the spins have been evolved, their total stands in for the remnant's in-plane spin.
            let first = if choice == FinalSpin::OfTheAngles { FinalSpin::Total } else { choice };
            let ((_, frames), preliminary) = (
                frames_of(request, &spins, version, None),
                remnant_spin(&spins, binary, None, first, true),
            );
            if let Some(Integrated { angles, final_spin }) =
                integrate(request, &spins, &frames, preliminary)?
            {
                return Ok(Self {
                    spins,
                    version,
                    final_spin,
                    frames,
                    family: Family::SpinTaylor(angles),
                    asymmetry: None,
                });
            }
            version = Version::Msa;
        }
        let msa = msa_or_fall_back(system, request, &spins, &mut version)?;
        let ((_, frames), averages) =
            (frames_of(request, &spins, version, None), msa.as_ref().map(|msa| &msa.averages));
        let keeps_sign = settings.get(Setting::TransitionalMethod) == 1;
        let final_spin = remnant_spin(&spins, binary, averages, choice, keeps_sign);
        let values = [frames.alpha, frames.epsilon];
        let family = match msa {
            // These angles are measured from the reference frequency in every convention.
            Some(msa) => Family::Msa(Offset::new(msa, values, Some(&reference))),
            None => {
                let nnlo = Nnlo::new(&spins, OrbitalMomentum::new(&spins, version));
                Family::Nnlo(Offset::new(nnlo, values, frames.is_anchored.then_some(&reference)))
            }
        };
        Ok(Self { spins, version, final_spin, frames, family, asymmetry: None })
    }

    /// With the same fall-backs, after which the angles are still tuned.
    #[inline(never)]
    fn tuned(system: &System, request: &Request, spins: Spins, in_plane: f64) -> Result<Self> {
        let (mut version, mut integrated) = (request.options.precession.version(), None);
        let may_hold = matches!(request.samples, Samples::Grid(_))
            && !request.product.is_modes
            && request.options.angle_threshold != Threshold::OFF;
        let setup = |version| {
            let ((total, frames), sense) = (
                frames_of(request, &spins, version, None),
                starting_sense(system, request.f_ref_in_hertz),
            );
            let is_held = may_hold && switch(request, &spins, version).is_none();
            Setup { request, spins: &spins, version, frames, total, sense, is_held }
        };
        if version == Version::SpinTaylorTuned && in_plane < SMALLEST_TUNED[1] {
            version = Version::Nnlo3Pn;
        } else if version == Version::SpinTaylorTuned {
            integrated = setup(version).on_integration()?;
            version = if integrated.is_some() { version } else { Version::Msa };
        }
        let mut angles =
            match (integrated, msa_or_fall_back(system, request, &spins, &mut version)?) {
                (Some(angles), _) => angles,
                (_, Some(msa)) => {
                    let angles = Offset::new(msa, [0.0; 2], Some(&Speed::at(request.f_ref())));
                    setup(version).on_formula(Inspiral::Msa(angles))?
                }
                (_, None) => {
                    let nnlo = Nnlo::new(&spins, OrbitalMomentum::new(&spins, version));
                    setup(version).on_formula(Inspiral::Nnlo(Offset::new(nnlo, [0.0; 2], None)))?
                }
            };
        let [alpha, epsilon, beta, _] = angles.table.at(request.f_ref());
        let [(_, untuned), (_, frames)] = [None, (in_plane >= SMALLEST_TUNED[2]).then_some(beta)]
            .map(|beta| frames_of(request, &spins, version, beta));
        angles.table.offsets = [frames.alpha - alpha, frames.epsilon - epsilon];
        let final_spin = angles.ringdown.final_spin;
        Ok(Self {
            spins,
            version,
            final_spin,
            frames,
            family: Family::Tuned(angles, untuned),
            asymmetry: None,
        })
    }

    /// The rule by which LAL does not multiband these angles, if any.
    pub fn switch(&self, request: &Request) -> Option<Switch> {
        switch(request, &self.spins, self.version)
    }

    /// What `request` asks of the aligned model, for the modes of the co-precessing frame: they have
    /// the precessing remnant, the convention's phase, and the thresholds that `switch` leaves.
    pub fn coprecessing<'a>(&self, request: &Request<'a>, switch: Option<Switch>) -> Request<'a> {
        let mut aligned = *request;
        aligned.binary.variables.final_spin = self.final_spin;
        if let Family::Tuned(angles, _) = &self.family {
            aligned.binary.tuning = Some(angles.ringdown.tuning);
        }
        aligned.source.phi_ref = self.frames.coprecessing_phase;
        if switch.is_some() {
            aligned.options.angle_threshold = Threshold::OFF;
        }
        if switch == Some(Switch::Heavy) {
            aligned.options.threshold = Threshold::OFF;
        }
        aligned
    }
}
