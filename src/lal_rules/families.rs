//! What the layers above ask of a family of angles. They never see which one they have, so a new family needs
//! no change outside `physics` and `lal_rules`.

use crate::error::Result;
use crate::lal_rules::bands::Bands;
use crate::lal_rules::precession::{Family, Precession, Switch};
use crate::lal_rules::request::Request;
use crate::lal_rules::spin_taylor::samples::follow_samples;
use crate::lal_rules::tuned::angles::Inspiral;
use crate::lal_rules::tuned::asymmetry::Asymmetry;
use crate::physics::aligned::dominant::Dominant;
use crate::physics::precession::angles::Angles;
use crate::request::interface::Setting;
use crate::request::modes::{Mode, PerMode};
use crate::request::options::Threshold;
use std::hash::Hash;

/// Angles that cost enough for a table of them to pay.
pub struct Costly<'a> {
    pub angles: &'a dyn Angles,
    /// The modes that read them, and the frequency up to which they do.
    pub modes: PerMode<bool>,
    pub end: f64,
}

/// What the twist samples.
pub struct Sampled<'a> {
    pub angles: &'a dyn Angles,
    /// With the inspiral's angles that its phase needs.
    pub asymmetry: Option<(&'a Asymmetry, &'a dyn Angles)>,
}

impl Precession {
    /// Adds what depends on the `dominant` mode, and on the `bands` in which each mode's angles are held.
    pub fn complete(
        &mut self,
        request: &Request,
        dominant: &Dominant,
        switch: Option<Switch>,
        bands: &PerMode<Option<Bands>>,
    ) -> Result<()> {
        let options = &request.options;
        match &mut self.family {
            Family::Tuned(angles, untuned)
                if options.precession.get(Setting::Antisymmetric) == 1
                    && request.needs(Mode::L2M2) =>
            {
                let (spins, frames) = ((&self.spins, self.version), [untuned, &self.frames]);
                self.asymmetry = Some(Asymmetry::new(request, spins, angles, frames, dominant)?);
            }
            Family::SpinTaylor(angles) => {
                // LAL sizes its table before it looks at the total mass.
                let is_short = options.angle_threshold != Threshold::OFF
                    || switch == Some(Switch::Heavy) && request.binary.q <= 50.0;
                follow_samples(angles, request, is_short, bands)?;
            }
            _ => {}
        }
        Ok(())
    }

    /// The oscillating MSA: for all modes of `request`, or only for the asymmetry of a tuned model.
    pub fn costly(&self, request: &Request) -> Option<Costly<'_>> {
        let (msa, modes, end) = match (&self.family, &self.asymmetry) {
            (Family::Msa(msa), _) => (msa, Mode::ALL.map(|mode| request.needs(mode)), f64::MAX),
            (Family::Tuned(angles, _), Some(asymmetry))
                if let Inspiral::Msa(msa) = &angles.inspiral =>
            {
                (msa, Mode::ALL.map(|mode| mode == Mode::L2M2), asymmetry.inspiral_end())
            }
            _ => return None,
        };
        msa.formula.oscillation.is_some().then_some(Costly { angles: msa, modes, end })
    }

    /// With a `table` in the place of the [costly](Self::costly) angles, if there is one.
    pub fn sampled<'a>(&'a self, table: Option<&'a dyn Angles>) -> Sampled<'a> {
        let angles: &dyn Angles = match &self.family {
            Family::Nnlo(angles) => angles,
            Family::Msa(angles) => angles,
            Family::SpinTaylor(angles) => angles,
            Family::Tuned(tuned, _) => {
                let inspiral = table.unwrap_or(tuned.inspiral.angles());
                let asymmetry = self.asymmetry.as_ref().map(|asymmetry| (asymmetry, inspiral));
                return Sampled { angles: &tuned.table, asymmetry };
            }
        };
        Sampled { angles: table.unwrap_or(angles), asymmetry: None }
    }

    /// It is not, in a tuned model without in-plane spins.
    pub fn is_tuned(&self) -> bool {
        matches!(self.family, Family::Tuned(..))
    }

    /// The discrete choices across which the waveform jumps.
    pub fn choices(&self) -> impl Hash {
        let is_repeated = matches!(&self.family, Family::Tuned(angles, _) if angles.was_repeated);
        (
            std::mem::discriminant(&self.family),
            self.version as i32,
            self.final_spin < 0.0,
            is_repeated,
        )
    }

    /// The entry at which LAL's table of the SpinTaylor angles passes to the merger. The waveform steps by about
    /// 5e-8 with it.
    pub fn splice(&self) -> Option<i64> {
        let Family::SpinTaylor(angles) = &self.family else { return None };
        Some(angles.entries.number_above(angles.take_over))
    }

    /// What `inspect` reports of this family alone.
    pub fn quantities(&self) -> Vec<(&'static str, f64)> {
        let Family::Tuned(angles, _) = &self.family else { return Vec::new() };
        let single = &angles.ringdown.single;
        vec![
            ("single_spin", single.variables.chi),
            ("single_spin_tilt", single.variables.theta),
            ("tuned_weight", single.weight),
            ("final_beta", single.final_beta),
            ("higher_modes_final_spin", angles.ringdown.tuning.final_spin),
            ("f_alpha_tuned", angles.alpha.joins[0]),
            ("f_beta_tuned", angles.beta.attached_at()),
            ("second_integration", angles.was_repeated.into()),
        ]
    }
}
