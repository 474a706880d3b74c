//! The final black hole, and the frequencies that place the model's regions.

use crate::math::real::cbrt;
use crate::physics::binary::Binary;
use crate::physics::fits;
use crate::physics::forms::phase::MergerPhase;
use crate::request::modes::Mode;
use std::f64::consts::PI;

/// A quasi-normal mode of the remnant: the real and the imaginary part of its frequency, Eq. (2.15)
/// of arXiv:2001.10914.
#[derive(Clone, Copy, Debug)]
pub struct Ringing {
    pub ring: f64,
    pub damp: f64,
}

impl Ringing {
    /// L(f) = f_d/(f_d² + (f − f_r)²), the derivative of arctan((f − f_r)/f_d).
    pub fn lorentzian(&self, f: f64) -> f64 {
        self.damp / (self.damp * self.damp + (f - self.ring) * (f - self.ring))
    }

    /// The phase whose derivative is Σ cₖ/fᵏ + `arctangent` · L(f).
    pub fn integrate(&self, c: [f64; 5], arctangent: f64) -> MergerPhase {
        MergerPhase {
            inverse_powers: [0.0, -c[2], -c[3] / 2.0, c[4] * (-1.0 / 3.0)],
            linear: c[0],
            two_thirds: 0.0,
            logarithm: c[1],
            arctangent,
            centre: self.ring,
            inverse_width: 1.0 / self.damp,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Remnant {
    /// In units of the total mass.
    pub mass: f64,
    /// The dominant mode's frequency at the circular orbit of minimum energy.
    pub meco: f64,
    /// The same at the remnant's innermost stable circular orbit, were its mass 1.
    pub isco: f64,
}

impl Remnant {
    pub fn new(binary: &Binary) -> Self {
        let v = &binary.variables;
        let spin = binary.aligned_final_spin;
        // Bardeen, Press and Teukolsky, ApJ 178, 347.
        let (above, below) = (cbrt(1.0 + spin), cbrt(1.0 - spin));
        let z1 = (1.0 + above * below * (above + below)).min(3.0);
        let z2 = (3.0 * spin * spin + z1 * z1).sqrt();
        let radius = 3.0 + z2 - ((3.0 - z1) * (3.0 + z1 + 2.0 * z2)).sqrt().copysign(spin);
        Self {
            mass: fits::remnant_final_mass(v),
            meco: fits::meco_frequency(v),
            isco: 1.0 / (PI * (radius * radius.sqrt() + spin)),
        }
    }

    pub fn ringing(&self, binary: &Binary, mode: Mode) -> Ringing {
        let (mut v, mut ring, mut damp) = (binary.variables, 0.0, 0.0);
        match (&binary.tuning, mode) {
            (None, _) => {}
            (Some(tuning), Mode::L2M2) => (ring, damp) = (tuning.ring, tuning.damp),
            (Some(tuning), _) => {
                (v.final_spin, ring) = (tuning.final_spin, -f64::from(mode.m()) * tuning.turn)
            }
        }
        Ringing {
            ring: fits::qnm_ring(mode, &v) / self.mass + ring,
            damp: fits::qnm_damp(mode, &v) / self.mass + damp,
        }
    }
}
