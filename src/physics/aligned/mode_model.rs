//! What the model hands on for each mode.

use crate::physics::aligned::branch::Branches;
use crate::physics::forms::profile::{Profile, Scales};

/// One mode of one binary.
#[derive(Clone, Debug)]
pub struct ModeModel {
    /// For mode (3,2), what comes before its mixed ringdown.
    pub profile: Profile,
    pub scales: Scales,
    pub branches: Branches,
}
