//! A higher mode (arXiv:2001.10914): what its parts share, and the order in which they are built.

use super::branch::{Branch, Branches};
use super::dominant::Dominant;
use super::remnant::Ringing;
use super::{Binary, ModeModel, amplitude_2019, amplitude_2022, higher_phase, mixing};
use crate::forms::*;
use crate::math::Jet;
use crate::{Mode, Release, fits};

/// A higher mode under construction.
pub struct Higher<'a> {
    pub mode: Mode,
    pub binary: &'a Binary,
    pub dominant: &'a Dominant,
    /// This mode's own ringing.
    pub ringing: Ringing,
    /// This mode's frequency at the orbit of minimum energy.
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

/// The spherical ringdown where the intermediate amplitude meets it.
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

    /// Where the inspiral amplitude ends at extreme mass ratios.
    pub fn extreme_inspiral_end(&self) -> f64 {
        1.25 * self.order() * fits::emr_inspiral_cut(&self.binary.variables)
    }

    /// The mode, and for (3,2) its ringdown, which the mode's own profile then leaves out.
    pub fn build(
        mut self,
        release: Release,
        anchor: &higher_phase::Anchor,
        mixed: &mut Option<Mixing>,
    ) -> ModeModel {
        let vanishes = self.mode.m() % 2 == 1 && self.binary.is_symmetric();
        self.branches.take(Branch::Vanishes, vanishes);
        let (inspiral, ringdown) = match release {
            Release::R2019 => amplitude_2019::ends(&mut self),
            Release::R2022 => amplitude_2022::ends(&mut self),
        };

        let x = Powers::new(ringdown.start);
        let (phase, arctangent, at_start) = if self.mode == Mode::L3M2 {
            let (mixing, arctangent) = mixing::new(&mut self, &ringdown);
            let mixing = mixed.insert(mixing);
            let (modulus, argument) = mixing::polar_jets(mixing, &x);
            let known = (mixing.phase_start == x.f).then_some(argument);
            (higher_phase::mixed(&mut self, anchor, mixing, known), arctangent, modulus)
        } else {
            let (phase, arctangent) = higher_phase::unmixed(&mut self, anchor);
            (phase, arctangent, ringdown.amplitude.jet(&x))
        };

        let junction = Junction { x, amplitude: at_start };
        let mut amplitude = match release {
            Release::R2019 => amplitude_2019::bridge(&mut self, &inspiral, &junction),
            Release::R2022 => amplitude_2022::bridge(&self, &inspiral, &junction),
        };
        if self.mode != Mode::L3M2 {
            for (start, form) in ringdown.amplitude.starts().iter().zip(ringdown.amplitude.forms())
            {
                amplitude.push(start.max(ringdown.start), *form);
            }
        }
        if vanishes {
            amplitude = Amplitude::new(Shape::RealSeries(RealSeries([0.0; 10])).signed());
        }

        let Ringing { ring, damp } = self.ringing;
        let (order, eta, decay) = (self.order(), self.binary.eta(), ringdown.decay);
        let scales = Scales { order, eta, inspiral_end: self.meco, ring, damp, arctangent, decay };
        ModeModel { profile: Profile { amplitude, phase }, scales, branches: self.branches }
    }
}

/// The inspiral amplitude, and where it ends.
pub struct Inspiral {
    pub series: ComplexSeries,
    pub end: Powers<f64>,
}
