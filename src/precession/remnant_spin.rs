//! The remnant spin of a precessing binary: the aligned model's, with an in-plane part added
//! (arXiv:2004.06503). It sets the ringing of every co-precessing mode.

use crate::model::binary::Binary;
use crate::options::precession::{PrecessionSettings, Setting};
use crate::precession::msa::averages::{Averages, equal_mass_guard};
use crate::precession::spins::{Spins, in_plane_square};

/// `averages` are there if the angles are the MSA's.
pub fn remnant_spin(
    spins: &Spins,
    binary: &Binary,
    averages: Option<&Averages>,
    settings: &PrecessionSettings,
) -> f64 {
    let aligned = binary.variables.final_spin;
    let (mut sign, heavier) =
        (if aligned < 0.0 { -1.0 } else { 1.0 }, (1.0 + binary.variables.delta_eta) / 2.0);
    let with_in_plane = |chi: f64| aligned * aligned + (heavier * heavier * chi).powi(2);
    let per_mass = spins.fractions[0].powi(-2);
    let square = match (settings.get(Setting::FinalSpin), averages) {
        (1, _) => with_in_plane(spins.chi[0][0]),
        (2, _) => with_in_plane(in_plane_square(spins.total).sqrt() * per_mass),
        (3 | 4, Some(averages)) => {
            if settings.get(Setting::TransitionalMethod) != 1 {
                sign = 1.0;
            }
            // |S + L|², with the orbital angular momentum that the aligned remnant implies.
            let orbital = aligned - spins.total[2];
            averages.square + orbital * (orbital + 2.0 * averages.aligned * equal_mass_guard(spins))
        }
        _ => with_in_plane(spins.effective_in_plane() * per_mass),
    };
    sign * square.abs().sqrt().min(1.0)
}
