//! The asymmetry of the dominant mode (arXiv:2310.16980). Spins in the orbital plane make a binary radiate more to
//! one side of it. So in the co-precessing frame (2, −2) and the mirror image of (2, 2) are h₂₂ ± hₐ, with
//!
//! hₐ = r(f) A₂₂(f) exp(iΦₐ(f)).

use crate::lal_rules::guards::quotient;
use crate::math::lanes::Lanes;
use crate::physics::aligned::dominant::Dominant;
use crate::physics::fits::{self, SpinVariables};
use crate::physics::forms::powers::Powers;
use crate::physics::precession::momentum::Speed;
use crate::physics::precession::spins::Spins;
use crate::physics::precession::tuned::beta::amplitude_series;
use crate::physics::precession::tuned::single_spin::SingleSpin;
use num_complex::Complex64;

/// r(f): the post-Newtonian ratio of the amplitudes with one fitted term, held from the ringdown frequency on.
#[derive(Clone, Copy)]
pub struct Ratio {
    size: f64,
    fitted: f64,
    symmetric: [f64; 4],
    pub ring: f64,
}

impl Ratio {
    pub fn new(
        spins: &Spins,
        &SingleSpin { along, antisymmetric, .. }: &SingleSpin,
        ring: f64,
    ) -> Self {
        let chi = along.hypot(antisymmetric);
        let tilted = SpinVariables::new(spins.eta, chi, if chi < 1e-6 { 1.0 } else { along / chi });
        let size = if chi < 1e-6 { 0.0 } else { 21.0 * (1.0 + spins.delta) * antisymmetric };
        Self {
            size,
            fitted: fits::asymmetry_b(&tilted),
            symmetric: amplitude_series(spins, along),
            ring,
        }
    }

    #[inline(always)]
    pub fn at<V: Lanes>(&self, f: V) -> V {
        let ring = f.splat(self.ring);
        let v = Speed::at(f.if_less(ring, f, ring)).v;
        let square = v * v;
        square * (square * square * v).polynomial(&[self.size, self.size * self.fitted])
            / v.polynomial(&self.symmetric)
    }
}

/// Φₐ(f). In the inspiral it runs with half of Φ₂₂ plus the precession angle α, and in the ringdown with Φ₂₂.
#[derive(Clone, Copy)]
pub struct AsymmetricPhase {
    /// The frequency at which the two forms meet, in value and in slope.
    pub join: f64,
    /// The line that is added in the inspiral.
    line: [f64; 2],
    /// exp(i(Φₐ − Φ₂₂)) above the join.
    pub ringdown: Complex64,
}

impl AsymmetricPhase {
    /// `offset` is the constant of the inspiral's form.
    pub fn new(dominant: &Dominant, alpha: impl Fn(f64) -> f64, offset: f64) -> Self {
        let join = 0.85 * dominant.ringing.ring;
        let phase = dominant.phase(&Powers::new(join));
        let slope = phase.slope / 2.0 - quotient(&alpha, join);
        let ringdown = Complex64::cis(offset + alpha(join) + slope * join - phase.value / 2.0);
        Self { join, line: [offset, slope], ringdown }
    }

    /// In rad below the join, where Φ₂₂ is `dominant`.
    #[inline(always)]
    pub fn inspiral<V: Lanes>(&self, f: V, dominant: V, alpha: V) -> V {
        dominant.times_add(0.5, alpha) + f.polynomial(&self.line)
    }
}
