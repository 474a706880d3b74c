//! What the parts of a higher mode share. Sections and equations are those of arXiv:2001.10914.

use crate::math::jet::Jet;
use crate::physics::aligned::branch::Branches;
use crate::physics::aligned::dominant::Dominant;
use crate::physics::binary::Binary;
use crate::physics::fits;
use crate::physics::forms::amplitude::ComplexSeries;
use crate::physics::forms::powers::Powers;
use crate::physics::forms::profile::Amplitude;
use crate::physics::remnant::Ringing;
use crate::request::modes::Mode;

/// A higher mode under construction.
pub struct Higher<'a> {
    pub mode: Mode,
    pub binary: &'a Binary,
    pub dominant: &'a Dominant,
    /// This mode's own quasi-normal frequency, Eq. (2.15).
    pub ringing: Ringing,
    /// This mode's frequency at the circular orbit of minimum energy (MECO): m/2 times the dominant
    /// mode's. Its inspiral phase ends there (Sec. IV).
    pub meco: f64,
    pub branches: Branches,
}

/// The ringdown amplitude of a mode; for (3,2), that of its spheroidal part.
pub struct Ringdown {
    /// Where it takes over from the intermediate region.
    pub start: f64,
    pub amplitude: Amplitude,
    /// The rate of its exponential tilt.
    pub decay: f64,
}

/// The start of the ringdown, with the amplitude there in the spherical basis. The intermediate
/// amplitude must meet its value and slope.
pub struct Junction {
    pub x: Powers<f64>,
    pub amplitude: Jet,
}

impl<'a> Higher<'a> {
    pub fn new(mode: Mode, binary: &'a Binary, dominant: &'a Dominant) -> Self {
        let ringing = dominant.remnant.ringing(binary, mode);
        let meco = f64::from(mode.m()) / 2.0 * dominant.remnant.meco;
        Self { mode, binary, dominant, ringing, meco, branches: Branches::default() }
    }

    pub fn order(&self) -> f64 {
        f64::from(self.mode.m())
    }

    /// Where the inspiral amplitude ends at extreme mass ratios: just before it drops, at a local
    /// maximum of |ψ₄| (Sec. V A 2).
    pub fn extreme_inspiral_end(&self) -> f64 {
        1.25 * self.order() * fits::emr_inspiral_cut(&self.binary.variables)
    }
}

/// The inspiral amplitude, and where it ends.
pub struct Inspiral {
    pub series: ComplexSeries,
    pub end: Powers<f64>,
}

/// For the dominant mode's arm in a table of the higher modes. Those tables have no wildcard, so
/// that a new mode must be given its own rule in each.
pub fn not_higher() -> ! {
    unreachable!("the dominant mode is built by `Dominant`")
}
