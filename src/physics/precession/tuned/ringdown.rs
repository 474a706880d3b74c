//! The remnant of a tuned model, and the tuning of its co-precessing modes (arXiv:2312.10025).

use crate::physics::binary::{Binary, Tuning};
use crate::physics::fits::{self, Variables};
use crate::physics::precession::spins::{Spins, in_plane_square};
use crate::physics::precession::tuned::single_spin::{SingleSpin, taper};
use crate::request::interface::FinalSpin;
use crate::request::modes::Mode;

/// The remnant spin that the dominant mode and the mixing of (3,2) take, and the tuning. The dominant mode was
/// calibrated on top of the aligned remnant, up to q = 10; by q = 20 it has the precessing one and no tuning.
pub fn tuning(
    spins: &Spins,
    binary: &Binary,
    single: &SingleSpin,
    choice: FinalSpin,
) -> (f64, Tuning) {
    let (aligned, cos_beta) = (binary.aligned_final_spin, single.final_beta.cos());
    let with_in_plane = |in_plane: f64| aligned.hypot(in_plane).copysign(cos_beta);
    let precessing = match choice {
        FinalSpin::Aligned => aligned,
        FinalSpin::TotalUpright => with_in_plane(in_plane_square(spins.total).sqrt()),
        _ => with_in_plane(spins.effective_in_plane()),
    };
    let weight = taper((binary.q - 10.0) / 10.0);
    let [dominant_spin, final_spin] = [weight * aligned + (1.0 - weight) * precessing, precessing]
        .map(|spin| spin.clamp(-1.0, 1.0));

    // The co-precessing frame turns at the difference of the two lowest modes' frequencies.
    let remnant = &Variables { final_spin, ..binary.variables };
    let precession = (fits::qnm_ring(Mode::L2M2, remnant) - fits::qnm_ring(Mode::L2M1, remnant))
        / fits::remnant_final_mass(remnant);
    let (turn, v, size) =
        ((1.0 - cos_beta.abs()) * precession, &single.for_modes(), weight * single.across);
    let tuning = Tuning {
        final_spin,
        turn,
        ring: -size * fits::tuning_frequency_ring(v) - 2.0 * (1.0 - weight) * turn,
        damp: size * fits::tuning_frequency_damp(v),
        peak: size * fits::tuning_amplitude_peak(v),
        width: size * fits::tuning_amplitude_width(v),
        middle: size * fits::tuning_amplitude_middle(v),
        lorentzian: size * fits::tuning_phase_lorentzian(v),
        b1: size * fits::tuning_phase_b1(v),
        b4: size * fits::tuning_phase_b4(v),
    };
    (dominant_spin, tuning)
}
