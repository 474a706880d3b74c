//! From the source frame to the *J frame*, whose z axis is the total angular momentum at the
//! reference frequency, and which has the line of sight in its x-z plane (arXiv:2004.06503).

use crate::precession::spins::{Vector3, in_plane_square};
use std::f64::consts::{FRAC_PI_2, PI};

/// Components below this have no direction.
const NEGLIGIBLE: f64 = 1e-15;

/// Angles in rad.
#[derive(Clone, Copy, Debug)]
pub struct Frames {
    /// Between the total angular momentum and the line of sight.
    pub theta_jn: f64,
    /// From the J frame's polarization basis to the caller's.
    pub zeta: f64,
    /// The offsets of two Euler angles, and whether those are their values at the reference frequency.
    pub alpha: f64,
    pub epsilon: f64,
    pub is_anchored: bool,
    /// The reference phase of the co-precessing modes.
    pub coprecessing_phase: f64,
}

fn about_z([x, y, z]: Vector3, (sin, cos): (f64, f64)) -> Vector3 {
    [x * cos - y * sin, x * sin + y * cos, z]
}

fn about_y([x, y, z]: Vector3, (sin, cos): (f64, f64)) -> Vector3 {
    [x * cos + z * sin, y, z * cos - x * sin]
}

fn azimuth([x, y, _]: Vector3) -> Option<f64> {
    (x.abs() >= NEGLIGIBLE || y.abs() >= NEGLIGIBLE).then(|| y.atan2(x))
}

impl Frames {
    /// For the total angular momentum `j`, in the source frame.
    pub fn new(j: Vector3, inclination: f64, phi_ref: f64, convention: i32) -> Self {
        let ((sin, cos), (sin_phi, cos_phi)) = (inclination.sin_cos(), phi_ref.sin_cos());
        let sight = [sin * sin_phi, sin * cos_phi, cos];
        let first_axis = [-cos * sin_phi, -cos * cos_phi, sin];
        // Conventions 0 and 5 are those of IMRPhenomPv2.
        let is_older = matches!(convention, 0 | 5);

        let length = (in_plane_square(j) + j[2] * j[2]).sqrt();
        let theta_j = if length < 1e-10 { 0.0 } else { (j[2] / length).clamp(-1.0, 1.0).acos() };
        let phi_j = azimuth(j).unwrap_or(if is_older { FRAC_PI_2 - phi_ref } else { 0.0 });
        let turns = [(-phi_j).sin_cos(), (-theta_j).sin_cos()];
        let [n, x] = [sight, first_axis].map(|vector| about_y(about_z(vector, turns[0]), turns[1]));
        let kappa = azimuth(n).unwrap_or(0.0);
        let x = about_z(x, (-kappa).sin_cos());

        // LAL does not limit this cosine, and gives NaN for some lines of sight along J.
        let along = (0..3).map(|k| j[k] * sight[k]).sum::<f64>() / length;
        let cos_jn = if is_older || length < 1e-10 { n[2] } else { along }.clamp(-1.0, 1.0);
        let theta_jn = cos_jn.acos();
        let zeta = x[1].atan2(x[0] * cos_jn - x[2] * theta_jn.sin());
        let is_upright = is_older && (theta_j == 0.0 || theta_j == PI);
        Self {
            theta_jn,
            zeta: if is_older { zeta + FRAC_PI_2 } else { zeta },
            alpha: if is_upright { PI } else { PI - kappa },
            epsilon: if matches!(convention, 1 | 6) { phi_j - PI } else { 0.0 },
            is_anchored: !matches!(convention, 5 | 7),
            coprecessing_phase: match convention {
                0 => -phi_j,
                1 => 0.0,
                _ => phi_ref,
            },
        }
    }
}
