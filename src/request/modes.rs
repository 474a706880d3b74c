//! The spherical harmonics of the model, and sets of them.

use crate::error::{Error, ErrorKind, Result};
use num_complex::Complex64;
use std::f64::consts::PI;
use std::fmt;

/// (−1)ⁿ
#[inline(always)]
pub fn parity(n: i32) -> f64 {
    if n % 2 == 0 { 1.0 } else { -1.0 }
}

/// A pair of modes (ℓ, ±m) that the model has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// (2, ±2), the dominant mode: IMRPhenomXAS.
    L2M2,
    /// (2, ±1)
    L2M1,
    /// (3, ±3)
    L3M3,
    /// (3, ±2), whose ringdown mixes with the dominant mode's.
    L3M2,
    /// (4, ±4)
    L4M4,
}

impl Mode {
    /// Every mode.
    pub const ALL: [Mode; 5] = [Self::L2M2, Self::L2M1, Self::L3M3, Self::L3M2, Self::L4M4];

    /// The mode of degree `l` and order `m` or `-m`.
    pub fn new(l: i32, m: i32) -> Result<Self> {
        let requirement = "(l, m) must be (2, ±2), (2, ±1), (3, ±3), (3, ±2) or (4, ±4)";
        let found = Self::ALL
            .into_iter()
            .find(|mode| mode.l() == l && [m, m.wrapping_neg()].contains(&mode.m()));
        found.ok_or(Error::new(ErrorKind::Domain, "mode", None, requirement))
    }

    /// The degree ℓ.
    pub fn l(self) -> i32 {
        match self {
            Self::L2M2 | Self::L2M1 => 2,
            Self::L3M3 | Self::L3M2 => 3,
            Self::L4M4 => 4,
        }
    }

    /// The order m > 0.
    pub fn m(self) -> i32 {
        match self {
            Self::L2M1 => 1,
            Self::L2M2 | Self::L3M2 => 2,
            Self::L3M3 => 3,
            Self::L4M4 => 4,
        }
    }

    /// Whether its ringdown is modelled in the spheroidal basis (arXiv:2001.10914, Sec. VI).
    pub(crate) fn mixes(self) -> bool {
        match self {
            Self::L3M2 => true,
            Self::L2M2 | Self::L2M1 | Self::L3M3 | Self::L4M4 => false,
        }
    }

    /// (−1)^ℓ
    pub(crate) fn parity(self) -> f64 {
        parity(self.l())
    }

    /// (−i)^m, the azimuthal factor of the harmonic (ℓ, −m) at azimuth π/2.
    pub(crate) fn azimuthal_factor(self) -> Complex64 {
        let (re, im) = [(1.0, 0.0), (0.0, -1.0), (-1.0, 0.0), (0.0, 1.0)][self.m() as usize % 4];
        Complex64::new(re, im)
    }

    /// The harmonic (ℓ, +m) of spin weight −2 at azimuth 0, for c = cos(ι/2) and s = sin(ι/2).
    pub(crate) fn harmonic(self, c: f64, s: f64) -> f64 {
        let c3 = c * c * c;
        match self {
            Self::L2M2 => 0.5 * (5.0 / PI).sqrt() * c3 * c,
            Self::L2M1 => (5.0 / PI).sqrt() * c3 * s,
            Self::L3M3 => -(10.5 / PI).sqrt() * c3 * c * c * s,
            Self::L3M2 => 0.5 * (7.0 / PI).sqrt() * c3 * c * (3.0 * (c * c - s * s) - 2.0),
            Self::L4M4 => 3.0 * (7.0 / PI).sqrt() * c3 * c3 * s * s,
        }
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "({},{})", self.l(), self.m())
    }
}

/// The sign of an order m.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sign {
    Negative,
    Positive,
}

impl Sign {
    pub fn of(m: i32) -> Self {
        if m > 0 { Self::Positive } else { Self::Negative }
    }
}

/// One value for each mode, in the order of [`Mode::ALL`].
pub(crate) type PerMode<T> = [T; Mode::ALL.len()];

/// A choice of modes that is not empty. The two signs of m count separately.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ModeSet(u16);

impl ModeSet {
    /// All ten modes.
    pub const ALL: Self = Self(0x3ff);
    /// (2, ±2)
    pub const DOMINANT: Self = Self(0b11);

    /// The set of these pairs (ℓ, m).
    pub fn new(modes: impl IntoIterator<Item = (i32, i32)>) -> Result<Self> {
        let invalid = |requirement| Error::new(ErrorKind::Invalid, "modes", None, requirement);
        let mut bits = 0;
        for (l, m) in modes {
            let mode = Mode::new(l, m).map_err(|error| invalid(error.requirement()))?;
            bits |= Self::bit(mode, Sign::of(m));
        }
        if bits == 0 { Err(invalid("must hold at least one mode")) } else { Ok(Self(bits)) }
    }

    /// The pairs (ℓ, m) in the set.
    pub fn iter(self) -> impl Iterator<Item = (i32, i32)> {
        let signed = Mode::ALL.into_iter().flat_map(|mode| [(mode, mode.m()), (mode, -mode.m())]);
        signed.filter(move |&(mode, m)| self.has(mode, Sign::of(m))).map(|(mode, m)| (mode.l(), m))
    }

    fn bit(mode: Mode, sign: Sign) -> u16 {
        1 << (2 * mode as u16 + sign as u16)
    }

    pub(crate) fn has(self, mode: Mode, sign: Sign) -> bool {
        self.0 & Self::bit(mode, sign) != 0
    }

    pub(crate) fn has_degree(self, l: i32) -> bool {
        self.iter().any(|(degree, _)| degree == l)
    }

    /// Whether the set holds this mode with either sign.
    pub fn has_either(self, mode: Mode) -> bool {
        self.has(mode, Sign::Positive) || self.has(mode, Sign::Negative)
    }
}
