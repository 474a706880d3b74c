//! The orbital angular momentum as a post-Newtonian series in the orbital speed v, in units of M²:
//! L = (η/v) (1 + l₂v² + … + (l₈ + λ ln v) v⁸). Each version of the angles keeps its own terms.

use crate::math::arithmetic::Arithmetic;
use crate::math::lanes::Lanes;
use crate::math::real::Real;
use crate::physics::precession::spins::Spins;
use crate::request::interface::Version;
use std::f64::consts::{LN_2, PI};

pub const EULER_GAMMA: f64 = 0.577_215_664_901_532_9;

#[derive(Clone, Copy, Debug)]
pub struct OrbitalMomentum {
    /// η times 1, 0, l₂, …, l₈.
    series: [f64; 9],
    /// η λ
    logarithm: f64,
}

impl OrbitalMomentum {
    /// The post-Newtonian orbital angular momentum of arXiv:2004.06503, for spins along it, with the orders
    /// that `version` keeps. It fixes the direction of J, and the opening angle β of the NNLO angles.
    pub fn new(spins: &Spins, version: Version) -> Self {
        let Spins { eta, delta, chi: [[.., chi1], [.., chi2]], .. } = *spins;
        // The symmetric spin, and δ times the antisymmetric one.
        let (s, a) = ((chi1 + chi2) / 2.0, delta * (chi1 - chi2) / 2.0);
        let term =
            |of_s: &[f64; 4], of_a: &[f64; 3]| eta.polynomial(of_s) * s + eta.polynomial(of_a) * a;
        let mut l = [0.0; 9];
        l[0] = 1.0;
        l[2] = 1.5 + eta / 6.0;
        l[4] = eta.polynomial(&[27.0 / 8.0, -19.0 / 8.0, 1.0 / 24.0]);
        if version != Version::Nnlo2Pn {
            l[3] = term(&[-10.0 / 3.0, 5.0 / 3.0, 0.0, 0.0], &[-10.0 / 3.0, 0.0, 0.0]);
            l[5] = term(&[-7.0, 847.0 / 72.0, -7.0 / 36.0, 0.0], &[-7.0, 217.0 / 72.0, 0.0]);
            let linear = -6889.0 / 144.0 + 41.0 / 24.0 * PI * PI;
            l[6] = eta.polynomial(&[135.0 / 16.0, linear, 31.0 / 24.0, 7.0 / 1296.0]);
        }
        if version.has_reference_spins() {
            l[3] = term(&[-7.0 / 3.0, 5.0 / 3.0, 0.0, 0.0], &[-7.0 / 3.0, 0.0, 0.0]);
            l[5] = term(&[-5.5, 334.0 / 75.0, 7.0 / 75.0, 0.0], &[-5.5, 511.0 / 300.0, 0.0]);
        }
        let has_fourth_order = matches!(version, Version::Nnlo4Pn | Version::Nnlo4PnSpins);
        if has_fourth_order {
            l[7] = term(
                &[-81.0 / 4.0, 1119.0 / 16.0, -21.5, -0.125],
                &[-81.0 / 4.0, 633.0 / 16.0, -7.0 / 8.0],
            );
            l[8] = eta.polynomial(&[
                2835.0 / 128.0,
                98869.0 / 5760.0
                    - 128.0 / 3.0 * EULER_GAMMA
                    - 6455.0 / 1536.0 * PI * PI
                    - 256.0 / 3.0 * LN_2,
                356035.0 / 3456.0 - 2255.0 / 576.0 * PI * PI,
                -215.0 / 1728.0,
                -55.0 / 31104.0,
            ]);
        }
        // The leading terms that are quadratic and cubic in the spins.
        if version == Version::Nnlo4PnSpins {
            l[4] += (s + a) * (s + a);
            l[7] += 3.0 * eta * s * (s + a) * (s + a);
        }
        let logarithm = if has_fourth_order { -128.0 / 3.0 * eta * eta } else { 0.0 };
        Self { series: l.map(|l| eta * l), logarithm }
    }

    /// The series in the MSA's opening angle β. In versions 222 and 223 its 2.5PN term differs from that of
    /// [`Self::new`].
    pub fn of_msa(spins: &Spins, version: Version) -> Self {
        let (mut this, eta) = (Self::new(spins, version), spins.eta);
        if version.has_reference_spins() {
            this.series[5] =
                -eta * spins.spin_orbit(5.5 - 133.0 / 72.0 * eta, 33.0 / 8.0 - 1.75 * eta);
        }
        this
    }

    /// L in M².
    #[inline(always)]
    pub fn at<V: Lanes>(&self, speed: &Speed<V>) -> V {
        let (v, squared) = (speed.v, speed.v * speed.v);
        let eighth = (squared * squared) * (squared * squared);
        (eighth * speed.ln).times_add(self.logarithm, v.polynomial(&self.series)) * speed.inverse
    }
}

/// The orbital speed v = (πf)^(1/3) at the dimensionless (2,2) frequency f, with 1/v and ln v.
#[derive(Clone, Copy)]
pub struct Speed<V> {
    pub v: V,
    pub inverse: V,
    pub ln: V,
}

impl<V: Lanes> Speed<V> {
    #[inline(always)]
    pub fn at(f: V) -> Self {
        let cube = f.times(PI);
        let inverse = cube.inv_cbrt();
        Self { v: cube * inverse * inverse, inverse, ln: Real::ln(cube).times(1.0 / 3.0) }
    }
}

/// The total angular momentum J, and J ± J∥, where J∥ is its part along the orbital one.
pub struct Total<V> {
    pub length: V,
    pub plus_along: V,
    pub minus_along: V,
}

impl<V: Lanes> Total<V> {
    /// From J∥ and the square of J's part across L, J² − J∥². Of J + J∥ and J − J∥ one would cancel, so it
    /// is taken as that square over the other.
    #[inline(always)]
    pub fn new(along: V, across_squared: f64) -> Self {
        let (across, zero) = (along.splat(across_squared), along.splat(0.0));
        let length = along.fma(along, across).abs().sqrt();
        let large = length + along.abs();
        let small = across / large;
        Self {
            length,
            plus_along: along.if_less(zero, small, large),
            minus_along: along.if_less(zero, large, small),
        }
    }
}
