//! The remnant spin of a precessing binary: the aligned model's, with an in-plane part added
//! (arXiv:2004.06503). It sets the ringing of every co-precessing mode.

use crate::lal_rules::guards;
use crate::physics::binary::Binary;
use crate::physics::fits::Variables;
use crate::physics::precession::msa::averages::Averages;
use crate::physics::precession::spin_taylor::equations::{Vectors, dot};
use crate::physics::precession::spins::{Spins, in_plane_square};
use crate::request::interface::FinalSpin;

/// The dimensionless spin ±√(a∥² + S⊥²), where a∥ is the aligned model's and `choice` says what stands for
/// the in-plane spin S⊥. `averages` are there if the angles are the MSA's; with those the result has the
/// sign of a∥ only if it `keeps_sign`.
pub fn remnant_spin(
    spins: &Spins,
    binary: &Binary,
    averages: Option<&Averages>,
    choice: FinalSpin,
    keeps_sign: bool,
) -> f64 {
    let aligned = binary.variables.final_spin;
    let (mut sign, heavier) =
        (if aligned < 0.0 { -1.0 } else { 1.0 }, (1.0 + binary.variables.delta_eta) / 2.0);
    let with_in_plane = |chi: f64| aligned * aligned + (heavier * heavier * chi).powi(2);
    if matches!(choice, FinalSpin::EffectiveUpright | FinalSpin::TotalUpright) {
        sign = 1.0;
    }
    let per_mass = spins.fractions[0].powi(-2);
    let square = match (choice, averages) {
        (FinalSpin::FirstAlongX, _) => with_in_plane(spins.chi[0][0]),
        (FinalSpin::Aligned, _) => with_in_plane(0.0),
        (FinalSpin::Total | FinalSpin::TotalUpright, _) => {
            with_in_plane(in_plane_square(spins.total).sqrt() * per_mass)
        }
        (FinalSpin::Averaged | FinalSpin::OfTheAngles, Some(averages)) => {
            if !keeps_sign {
                sign = 1.0;
            }
            // |S + L|², with the orbital angular momentum that the aligned remnant implies.
            let orbital = aligned - spins.total[2];
            averages.square
                + orbital
                    * (orbital + 2.0 * averages.aligned * guards::at_equal_masses(spins.fractions))
        }
        _ => with_in_plane(spins.effective_in_plane() * per_mass),
    };
    sign * square.abs().sqrt().min(1.0)
}

/// The aligned model's remnant spin for the orbit's normal and the spins at the end of the inspiral,
/// with the sum of their in-plane parts added in quadrature (arXiv:2412.16721).
pub fn evolved_final_spin(spins: &Spins, [normal, first, second]: Vectors<f64>) -> f64 {
    let along = [first, second].map(|spin| dot(normal, spin) / dot(normal, normal).sqrt());
    let [chi1, chi2] = [0, 1].map(|a| along[a] / spins.fractions[a].powi(2));
    let aligned = Variables::new(spins.delta, chi1, chi2).final_spin;
    let across = [0, 1, 2].map(|k| first[k] + second[k] - (along[0] + along[1]) * normal[k]);
    (aligned * aligned + dot(across, across)).sqrt().min(1.0).copysign(aligned)
}
