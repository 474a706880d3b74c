//! The models, by LAL's names.

use crate::error::{Error, ErrorKind, Result};
use crate::request::interface::Approximant;

/// The version of NRTidal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TidalModel {
    V2,
    V3,
}

impl Approximant {
    /// LAL's name for it.
    pub fn name(self) -> &'static str {
        Self::MODELS[self as usize].name
    }

    /// LAL's number for it.
    pub fn number(self) -> i32 {
        Self::MODELS[self as usize].number
    }

    /// Whether it takes spins in the orbital plane.
    pub fn precesses(self) -> bool {
        Self::MODELS[self as usize].precesses
    }

    /// Whether it has more than (2, ±2).
    pub fn has_higher_modes(self) -> bool {
        Self::MODELS[self as usize].has_higher_modes
    }

    /// Whether its precession is tuned to numerical relativity: IMRPhenomXO4a and IMRPhenomXPNR.
    pub fn is_tuned(self) -> bool {
        Self::MODELS[self as usize].is_tuned
    }

    /// Whether it is for neutron stars.
    pub fn has_tides(self) -> bool {
        self.tidal_model().is_some()
    }

    pub(crate) fn tidal_model(self) -> Option<TidalModel> {
        match Self::MODELS[self as usize].tidal_version {
            0 => None,
            2 => Some(TidalModel::V2),
            _ => Some(TidalModel::V3),
        }
    }

    /// The untuned model of black holes whose rules LAL follows for this one, on a grid or at a sequence.
    pub fn without_tides(self, on_grid: bool) -> Self {
        match (self.precesses(), on_grid) {
            _ if self.is_tuned() => Self::Xphm,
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
        match Self::ALL.iter().find(|known| known.name().eq_ignore_ascii_case(&name)) {
            Some(&approximant) => Ok(approximant),
            None => Err(Error::new(ErrorKind::Invalid, "approximant", None, Self::REQUIREMENT)),
        }
    }
}
