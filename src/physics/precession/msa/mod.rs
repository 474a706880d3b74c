//! The Euler angles of two spins, by the multiple-scale analysis (MSA) of Chatziioannou, Klein,
//! Yunes and Cornish, arXiv:1703.03967, whose φ_z, ζ and θ_L are our α, ε and β.
//!
//! The formulas equal the paper's and LAL's, but are arranged so that nothing cancels for small
//! in-plane spins. Angular momenta are in units of M².

use crate::math::elementary::to_polar;
use crate::request::interface::Version;

pub mod averages;
pub mod cubic;
pub mod elliptic;
pub mod oscillation;
pub mod secular;

use crate::math::lanes::Lanes;
use crate::physics::precession::formula::{Formula, Unanchored};
use crate::physics::precession::momentum::{OrbitalMomentum, Speed, Total};
use crate::physics::precession::msa::averages::Averages;
use crate::physics::precession::msa::oscillation::Oscillation;
use crate::physics::precession::msa::secular::Secular;
use crate::physics::precession::spins::Spins;

#[derive(Clone, Copy, Debug)]
pub struct Msa {
    pub averages: Averages,
    secular: Secular,
    pub oscillation: Option<Oscillation>,
    /// The opening angle alone uses more than the Newtonian orbital angular momentum, η/v.
    momentum: OrbitalMomentum,
    eta: f64,
}

impl Msa {
    /// For spins that are given at the orbital speed `v_ref`. `None` where the expansion of the precession
    /// rate fails, as it does for about 0.2% of isotropic spins.
    pub fn new(
        spins: &Spins,
        v_ref: f64,
        version: Version,
        expansion_order: i32,
        sense: f64,
    ) -> Option<Self> {
        let (averages, terms) =
            (Averages::new(spins, v_ref), usize::try_from(expansion_order).unwrap_or(6));
        Some(Self {
            averages,
            secular: Secular::new(spins, &averages, !version.has_reference_spins(), terms)?,
            oscillation: Oscillation::new(spins, &averages, version, sense),
            momentum: OrbitalMomentum::of_msa(spins, version),
            eta: spins.eta,
        })
    }

    /// One that gives only the opening angle, with this orbital angular `momentum`, and so cannot fail.
    pub fn for_tilt(spins: &Spins, v_ref: f64, momentum: OrbitalMomentum, sense: f64) -> Self {
        let averages = Averages::new(spins, v_ref);
        let oscillation = Oscillation::new(spins, &averages, Version::Msa, sense);
        Self { averages, secular: Secular::default(), oscillation, momentum, eta: spins.eta }
    }

    /// The opening angle β in rad.
    #[inline(always)]
    pub fn tilt<V: Lanes>(&self, speed: &Speed<V>) -> V {
        let (Unanchored { one_plus_cos: c, one_minus_cos: s, .. }, zero) =
            (self.at(speed), speed.v.splat(0.0));
        to_polar(zero.if_less(c, c, zero).sqrt(), zero.if_less(s, s, zero).sqrt()).1.times(2.0)
    }
}

impl Formula for Msa {
    #[inline(always)]
    fn at<V: Lanes>(&self, speed: &Speed<V>) -> Unanchored<V> {
        let Averages { aligned, across_squared, .. } = self.averages;
        let l = speed.inverse.times(self.eta);
        let j = Total::new(l.plus(aligned), across_squared);
        let [alpha, epsilon] = self.secular.at(&self.averages, speed, l, &j);
        let [of_alpha, of_epsilon, excess] = match &self.oscillation {
            Some(oscillation) => oscillation.at(&self.averages, speed, l, &j),
            None => [l.splat(0.0), l.splat(0.0), l.splat(self.averages.width() / 2.0)],
        };

        // cos β = (L + z̄ − (S² − ⟨S²⟩)/2L)/J, by the triangle of the three angular momenta.
        let l = self.momentum.at(speed);
        let j = Total::new(l.plus(aligned), across_squared);
        let (twice, per_product) = (l + l, l.splat(0.5) / (l * j.length));
        Unanchored {
            alpha: alpha + of_alpha,
            epsilon: epsilon + of_epsilon,
            one_plus_cos: j.plus_along.fma(twice, -excess) * per_product,
            one_minus_cos: j.minus_along.fma(twice, excess) * per_product,
        }
    }
}
