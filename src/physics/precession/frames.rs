//! From the source frame to the *J frame*, whose z axis is the total angular momentum at the
//! reference frequency, and which has the line of sight in its x-z plane (arXiv:2004.06503).

use crate::math::elementary::to_polar;
use crate::math::lanes::Lanes;
use crate::physics::precession::spins::{Vector3, in_plane_square};
use crate::request::interface::Convention;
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
    /// In the source frame.
    pub azimuth_of_j: f64,
    /// The reference phase of the co-precessing modes.
    pub coprecessing_phase: f64,
    /// The sines and cosines of the turns about z and then y that bring J onto the z axis.
    turns: [(f64, f64); 2],
    /// The azimuth of the line of sight after those turns.
    kappa: f64,
}

#[inline(always)]
fn about_z<V: Lanes>([x, y, z]: [V; 3], (sin, cos): (f64, f64)) -> [V; 3] {
    [x.times(cos) - y.times(sin), x.times(sin) + y.times(cos), z]
}

#[inline(always)]
fn about_y<V: Lanes>([x, y, z]: [V; 3], (sin, cos): (f64, f64)) -> [V; 3] {
    [x.times(cos) + z.times(sin), y, z.times(cos) - x.times(sin)]
}

/// In rad; `None` for a vector along z.
fn azimuth([x, y, _]: Vector3) -> Option<f64> {
    (x.abs() >= NEGLIGIBLE || y.abs() >= NEGLIGIBLE).then(|| y.atan2(x))
}

impl Frames {
    /// A vector of the source frame in the J frame, up to a turn about J.
    #[inline(always)]
    pub fn in_j_frame<V: Lanes>(&self, vector: [V; 3]) -> [V; 3] {
        about_y(about_z(vector, self.turns[0]), self.turns[1])
    }

    /// The azimuth about J of a vector that [`Self::in_j_frame`] gave. Along J it has none, and gets
    /// what the signs of its zeros give in LAL, whose azimuths count from the line of sight.
    pub fn azimuth_about_j(&self, vector @ [x, y, _]: Vector3) -> f64 {
        if x != 0.0 || y != 0.0 {
            return to_polar(x, y).1;
        }
        let [x, y, _] = about_z(vector, (-self.kappa).sin_cos());
        y.atan2(x) + self.kappa
    }

    /// The frames of arXiv:2004.06503 for the total angular momentum `j` in the source frame, and a line of
    /// sight at the polar angle `inclination` and the azimuth π/2 − `phi_ref`, in rad. The tuned models
    /// replace the angle between J and the orbit's normal by their own `opening` angle.
    pub fn new(
        j: Vector3,
        inclination: f64,
        phi_ref: f64,
        convention: Convention,
        opening: Option<f64>,
    ) -> Self {
        use Convention::*;
        let ((sin, cos), (sin_phi, cos_phi)) = (inclination.sin_cos(), phi_ref.sin_cos());
        let sight = [sin * sin_phi, sin * cos_phi, cos];
        let first_axis = [-cos * sin_phi, -cos * cos_phi, sin];
        // Conventions 0 and 5 turn the first polarization axis by π/2, and treat J along z in their own way.
        let is_older = matches!(convention, AzimuthOfJ | OlderUnanchored);

        let length = (in_plane_square(j) + j[2] * j[2]).sqrt();
        let theta_j = if length < 1e-10 { 0.0 } else { (j[2] / length).clamp(-1.0, 1.0).acos() };
        let theta_j = opening.unwrap_or(theta_j);
        let phi_j = azimuth(j).unwrap_or(if is_older { FRAC_PI_2 - phi_ref } else { 0.0 });
        let turns = [(-phi_j).sin_cos(), (-theta_j).sin_cos()];
        let [n, x] = [sight, first_axis].map(|vector| about_y(about_z(vector, turns[0]), turns[1]));
        let kappa = azimuth(n).unwrap_or(0.0);
        let x = about_z(x, (-kappa).sin_cos());

        // LAL does not limit this cosine, and gives NaN for some lines of sight along J.
        let along = (0..3).map(|k| j[k] * sight[k]).sum::<f64>() / length;
        let cos_jn = if is_older || opening.is_some() || length < 1e-10 { n[2] } else { along }
            .clamp(-1.0, 1.0);
        let theta_jn = cos_jn.acos();
        let zeta = x[1].atan2(x[0] * cos_jn - x[2] * theta_jn.sin());
        let is_upright = is_older && (theta_j == 0.0 || theta_j == PI);
        Self {
            turns,
            kappa,
            azimuth_of_j: phi_j,
            theta_jn,
            zeta: if is_older { zeta + FRAC_PI_2 } else { zeta },
            alpha: if is_upright { PI } else { PI - kappa },
            epsilon: if matches!(convention, InThirdAngle | GivenAndThirdAngle) {
                phi_j - PI
            } else {
                0.0
            },
            is_anchored: !matches!(convention, OlderUnanchored | Unanchored),
            coprecessing_phase: match convention {
                AzimuthOfJ => -phi_j,
                InThirdAngle => 0.0,
                _ => phi_ref,
            },
        }
    }
}
