//! A higher mode, and the order in which its parts are built.
//!
//! The amplitude's inspiral and ringdown come first. Then comes the phase, because that of (3,2)
//! needs the ringdown's amplitude. The intermediate amplitude joins its neighbours last (Sec. V).

pub mod amplitude_2019;
pub mod amplitude_2022;
pub mod context;
pub mod mixing;
pub mod phase;

use crate::physics::aligned::branch::Branch;
use crate::physics::aligned::higher::context::{Higher, Junction};
use crate::physics::aligned::higher::phase::Anchor;
use crate::physics::aligned::mode_model::ModeModel;
use crate::physics::forms::amplitude::{RealSeries, Shape};
use crate::physics::forms::powers::Powers;
use crate::physics::forms::profile::{Amplitude, Mixing, Profile, Scales};
use crate::physics::remnant::Ringing;
use crate::request::options::Release;

impl Higher<'_> {
    /// The mode, and for (3,2) its ringdown, which the mode's own profile then leaves out.
    pub fn build(
        mut self,
        release: Release,
        anchor: &Anchor,
        mixed: &mut Option<Mixing>,
    ) -> ModeModel {
        // Exchanging the bodies turns the orbit by π, and so negates a mode of odd m: Eq. (2.13).
        let vanishes = self.mode.m() % 2 == 1 && self.binary.is_symmetric();
        self.branches.take(Branch::Vanishes, vanishes);
        let (inspiral, ringdown) = match release {
            Release::R2019 => amplitude_2019::outer::inspiral_and_ringdown(&mut self),
            Release::R2022 => amplitude_2022::inspiral_and_ringdown(&mut self),
        };

        let x = Powers::new(ringdown.start);
        let (phase, arctangent, at_start) = if self.mode.mixes() {
            let (mixing, arctangent) = mixing::new(&mut self, &ringdown);
            let mixing = mixed.insert(mixing);
            let (modulus, argument) = mixing::polar_jets(mixing, &x);
            let known = (mixing.phase_start == x.f).then_some(argument);
            (phase::mixed(&mut self, anchor, mixing, known), arctangent, modulus)
        } else {
            let (phase, arctangent) = phase::unmixed(&mut self, anchor);
            (phase, arctangent, ringdown.amplitude.jet(&x))
        };

        let junction = Junction { x, amplitude: at_start };
        let mut amplitude = match release {
            Release::R2019 => {
                amplitude_2019::intermediate::below_ringdown(&mut self, &inspiral, &junction)
            }
            Release::R2022 => amplitude_2022::below_ringdown(&self, &inspiral, &junction),
        };
        if !self.mode.mixes() {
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
