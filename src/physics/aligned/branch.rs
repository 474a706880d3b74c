//! The model's switches and vetoes by name, so that a user can see which ones a binary took.

macro_rules! branches {
    ($($name:ident: $text:literal,)*) => {
        /// A switch or a veto of the model. Crossing one makes the waveform jump or kink.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Branch {
            $(#[doc = $text] $name,)*
        }

        impl Branch {
            /// Every branch.
            pub const ALL: &[Branch] = &[$(Self::$name,)*];

            /// What the branch does, and when.
            pub fn description(self) -> &'static str {
                match self {
                    $(Self::$name => $text,)*
                }
            }
        }
    };
}

branches! {
    Vanishes: "equal masses and spins: the mode is zero",
    HighCutoff: "chi_eff > 0.99: the waveform ends at f = 0.33",
    RingdownWithoutPeak: "the ringdown's decay is too steep for a peak",
    PhaseWithoutNode3: "the intermediate phase leaves out collocation point 3",
    PhaseWithoutNode4: "the intermediate phase leaves out collocation point 4",
    PhaseWithoutNode5: "the intermediate phase leaves out collocation point 5",
    PhaseFromDominant: "S >= 0.8: two collocation points of the phase take the dominant mode's shape",
    PhaseSlopeFromFit: "eta <= 0.05: the last collocation point of the phase is fitted, not matched",
    LateRingdownPhase: "eta < 0.01, chi1 < 0: the ringdown phase starts later",
    AlignedAtMeco: "eta <= 0.05: the phase is aligned at the end of the inspiral",
    NegativeInspiral: "the post-Newtonian amplitude is negative: the phase gains pi",
    BlendedInspiralEnd: "q >= 20: the inspiral ends nearer its extreme-mass-ratio value",
    RingdownNotConcave: "the third ringdown value is lowered to give a Lorentzian",
    RingdownRising: "the third ringdown value is lowered below the second",
    RingdownTiltedUp: "the third ringdown value is lowered to the first",
    FittedInspiralEnd: "high mass ratio: the end of the inspiral is a fit",
    RingdownStartHighSpin: "6 < q < 45, chi1 > 0.95: the ringdown starts two widths early",
    RingdownStartBlended: "q > 20: the ringdown starts between two ringing frequencies",
    UnexpandedInspiral: "q <= 40: the stationary-phase amplitude is not re-expanded",
    InspiralPointFaint: "q < 8: an inspiral point below 0.2 is dropped",
    InspiralAntialigned: "q > 2.5, both spins < -0.9: all inspiral points are dropped",
    InspiralOpposedSpins: "opposed spins: the highest inspiral point is dropped",
    InspiralNotMonotonic: "the middle inspiral point is an extremum and is dropped",
    SharpTransition: "q > 7, chi1 > 0.95: a straight line leads to a rescaled ringdown",
    ExtremeMassRatio: "q > 70, chi1 <= 0.9: the intermediate amplitude has two parts",
    RingdownFaintLine: "the ringdown starts below 0.1: a straight line leads to it",
    InnerPointFaint: "q < 8: an intermediate point below 0.2 is dropped",
    InnerRingdownFaint: "the ringdown starts below 0.01: both intermediate points are dropped",
    InnerNotMonotonic: "the second intermediate point is an extremum and is dropped",
    InnerHighSpin: "q > 40, chi1 > 0.9: both intermediate points are dropped",
    InnerOpposedSpins: "opposed spins: both intermediate points are dropped",
    InnerAntialigned: "both spins < -0.9: both intermediate points are dropped",
    LoweredToQuartic: "the intermediate quintic fails its test for zeros",
    LoweredToCubic: "the intermediate quartic has a zero",
    LoweredToQuadratic: "the intermediate cubic has a zero",
    LoweredToLine: "the intermediate quadratic has a zero",
}

/// The branches that one mode took.
#[derive(Clone, Copy, Debug, Default, Hash)]
pub struct Branches(u64);

impl Branches {
    /// Records `branch` if `condition` holds, and returns the condition.
    pub fn take(&mut self, branch: Branch, condition: bool) -> bool {
        self.0 |= u64::from(condition) << branch as u32;
        condition
    }

    pub fn has(self, branch: Branch) -> bool {
        self.0 >> branch as u32 & 1 == 1
    }
}
