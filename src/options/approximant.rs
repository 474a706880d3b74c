//! The models, by LAL's names.

use crate::error::{Error, ErrorKind, Result};

/// Which model to evaluate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Approximant {
    /// IMRPhenomXHM.
    Xhm,
    /// IMRPhenomXAS: (2, ±2) alone, never multibanded. It ignores the modes and thresholds.
    Xas,
    /// IMRPhenomXPHM: the modes of IMRPhenomXHM, twisted up by the precession of the orbit.
    Xphm,
    /// IMRPhenomXP: the same with (2, ±2) alone, never multibanded. It ignores the modes and thresholds.
    Xp,
    /// IMRPhenomXAS_NRTidalv2, for neutron stars: see `System::lambda1`.
    /// The tidal models have (2, ±2) alone, but are multibanded by default.
    XasTidalV2,
    /// IMRPhenomXAS_NRTidalv3.
    XasTidalV3,
    /// IMRPhenomXP_NRTidalv2.
    XpTidalV2,
    /// IMRPhenomXP_NRTidalv3.
    XpTidalV3,
}

/// The version of NRTidal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TidalModel {
    V2,
    V3,
}

impl Approximant {
    /// Every model.
    pub const ALL: &[Self] = &[
        Self::Xhm,
        Self::Xas,
        Self::Xphm,
        Self::Xp,
        Self::XasTidalV2,
        Self::XasTidalV3,
        Self::XpTidalV2,
        Self::XpTidalV3,
    ];

    /// LAL's name for it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Xhm => "IMRPhenomXHM",
            Self::Xas => "IMRPhenomXAS",
            Self::Xphm => "IMRPhenomXPHM",
            Self::Xp => "IMRPhenomXP",
            Self::XasTidalV2 => "IMRPhenomXAS_NRTidalv2",
            Self::XasTidalV3 => "IMRPhenomXAS_NRTidalv3",
            Self::XpTidalV2 => "IMRPhenomXP_NRTidalv2",
            Self::XpTidalV3 => "IMRPhenomXP_NRTidalv3",
        }
    }

    /// Whether it takes spins in the orbital plane.
    pub fn precesses(self) -> bool {
        matches!(self, Self::Xphm | Self::Xp | Self::XpTidalV2 | Self::XpTidalV3)
    }

    /// Whether it has more than (2, ±2).
    pub fn has_higher_modes(self) -> bool {
        matches!(self, Self::Xhm | Self::Xphm)
    }

    /// Whether it is for neutron stars.
    pub fn has_tides(self) -> bool {
        self.tidal_model().is_some()
    }

    pub(crate) fn tidal_model(self) -> Option<TidalModel> {
        match self {
            Self::Xhm | Self::Xas | Self::Xphm | Self::Xp => None,
            Self::XasTidalV2 | Self::XpTidalV2 => Some(TidalModel::V2),
            Self::XasTidalV3 | Self::XpTidalV3 => Some(TidalModel::V3),
        }
    }

    /// The model of black holes whose rules LAL follows for this one, on a grid or at a sequence.
    pub fn without_tides(self, on_grid: bool) -> Self {
        match (self.precesses(), on_grid) {
            _ if !self.has_tides() => self,
            (false, true) => Self::Xhm,
            (false, false) => Self::Xas,
            (true, true) => Self::Xphm,
            (true, false) => Self::Xp,
        }
    }
}

impl std::str::FromStr for Approximant {
    type Err = Error;

    /// LAL's name, in any case. As in LAL, it may come with the names of a post-Newtonian order and
    /// of an axis, such as `IMRPhenomXHMthreePointFivePN`, which have no effect.
    fn from_str(name: &str) -> Result<Self> {
        const ORDERS: &str = "newtonian onehalfpn onepn onepointfivepn twopn twopointfivepn \
            threepn threepointfivepn pseudofourpn";
        let mut name = name.to_ascii_lowercase();
        for words in [ORDERS, "totalj orbitall view"] {
            if let Some(word) = words.split(' ').find(|word| name.contains(word)) {
                name = name.replacen(word, "", 1);
            }
        }
        let requirement = "must be IMRPhenomXHM, IMRPhenomXAS, IMRPhenomXPHM or IMRPhenomXP; or \
            IMRPhenomXAS or IMRPhenomXP with _NRTidalv2 or _NRTidalv3";
        match Self::ALL.iter().find(|known| known.name().eq_ignore_ascii_case(&name)) {
            Some(&approximant) => Ok(approximant),
            None => Err(Error::new(ErrorKind::Invalid, "approximant", None, requirement)),
        }
    }
}
