//! What the model makes of a binary, for people to read.

use crate::error::Result;
use crate::lal_rules::bands::Band;
use crate::lal_rules::precession::{Precession, Switch};
use crate::lal_rules::request::Request;
use crate::physics::aligned::Model;
use crate::physics::aligned::branch::Branch;
use crate::physics::aligned::mode_model::ModeModel;
use crate::physics::forms::powers::{Form, Visitor};
use crate::physics::forms::profile::{Piecewise, Profile};
use crate::physics::tides::Stars;
use crate::request::frequencies::Grid;
use crate::request::interface::System;
use crate::request::modes::Mode;
use crate::request::options::Options;
use crate::synthesis::prepared::View;

/// Named numbers.
pub type Quantities = Vec<(&'static str, f64)>;

/// A binary's remnant and modes. Frequencies are dimensionless: hertz times `time_scale`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inspection {
    /// The masses and spins, with body 1 the heavier.
    pub binary: Quantities,
    /// The final black hole and the frequencies that follow from it.
    pub remnant: Quantities,
    /// For a precessing model: the version of its angles after any fall-back, its spins and frames.
    pub precession: Quantities,
    /// For a tidal model: its stars, the heavier first, and the frequency of their merger.
    pub tides: Quantities,
    /// Why the angles are not multibanded, if a rule of LAL's says so.
    pub switch: Option<Switch>,
    /// The modes of the options; with precession, the co-precessing ones.
    pub modes: Vec<ModeInspection>,
}

/// The coefficients of one mode.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ModeInspection {
    /// Which mode.
    pub mode: Mode,
    /// Its ringing, and for (3,2) its mixing.
    pub quantities: Quantities,
    /// The regions of its amplitude and phase, and for (3,2) those of its spheroidal ringdown.
    pub curves: Vec<(&'static str, Vec<Region>)>,
    /// The switches and vetoes that it took.
    pub branches: Vec<Branch>,
    /// Its multibanding nodes; none if it is evaluated at every bin.
    pub bands: Vec<Band>,
}

/// One region of an amplitude or a phase.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Region {
    /// The frequency at which it starts.
    pub start: f64,
    /// The name of its functional form.
    pub form: &'static str,
    /// The coefficients of that form.
    pub coefficients: Vec<(&'static str, Vec<f64>)>,
}

fn regions<F: Form, const N: usize>(
    curve: &Piecewise<F, N>,
    describe: fn(&F, Visitor) -> &'static str,
) -> Vec<Region> {
    let region = |(&start, form)| {
        let mut coefficients = Vec::new();
        let form = describe(form, &mut |name, values| coefficients.push((name, values.to_vec())));
        Region { start, form, coefficients }
    };
    curve.starts().iter().zip(curve.forms()).map(region).collect()
}

fn curves(
    profile: &Profile,
    [amplitude, phase]: [&'static str; 2],
) -> [(&'static str, Vec<Region>); 2] {
    [
        (amplitude, regions(&profile.amplitude, |form, visit| form.describe(visit))),
        (phase, regions(&profile.phase, |form, visit| form.describe(visit))),
    ]
}

impl System {
    /// Everything that [`Self::polarizations`] works out before it samples.
    pub fn inspect(&self, grid: Grid, options: &Options) -> Result<Inspection> {
        let prepared = self.prepare(grid, options)?;
        let View { request, model, rotation } = prepared.view();
        let modes = inspect_modes(request, model)?;
        let Some(rotation) = rotation else { return Ok(modes) };
        let Precession { spins, frames, version, .. } = &rotation.precession;
        let mut precession = vec![
            ("prec_version", f64::from(*version as i32)),
            ("chi_p", spins.effective_in_plane() / spins.fractions[0].powi(2)),
            ("aligned_final_spin", request.binary.aligned_final_spin),
            ("theta_jn", frames.theta_jn),
            ("zeta", frames.zeta),
            ("alpha_offset", frames.alpha),
            ("epsilon_offset", frames.epsilon),
            ("coprecessing_phase", frames.coprecessing_phase),
            ("prec_threshold", request.options.angle_threshold.value()),
        ];
        precession.extend(rotation.precession.quantities());
        Ok(Inspection { precession, switch: rotation.switch, ..modes })
    }
}

fn tides(stars @ Stars { both: [first, second], .. }: &Stars) -> Quantities {
    vec![
        ("lambda1", first.lambda),
        ("lambda2", second.lambda),
        ("quadrupole1", first.quadrupole),
        ("quadrupole2", second.quadrupole),
        ("kappa_t", stars.effective_coupling()),
        ("f_merger", stars.merger_frequency()),
    ]
}

fn inspect_modes(request: &Request, model: &Model) -> Result<Inspection> {
    let (binary, v) = (&request.binary, &request.binary.variables);

    let describe = |mode: Mode, built: &ModeModel| {
        let mut report = ModeInspection {
            mode,
            quantities: vec![("f_ring", built.scales.ring), ("f_damp", built.scales.damp)],
            curves: curves(&built.profile, ["amplitude", "phase"]).into(),
            branches: Branch::ALL
                .iter()
                .copied()
                .filter(|&branch| built.branches.has(branch))
                .collect(),
            bands: request.bands(built)?.map_or_else(Vec::new, |bands| bands.bands),
        };
        if let Some(mixing) = model.mixing.as_ref().filter(|_| mode.mixes()) {
            report
                .curves
                .extend(curves(&mixing.spheroidal, ["spheroidal_amplitude", "spheroidal_phase"]));
            report.quantities.extend([
                ("f_mixed_amplitude", mixing.amplitude_start),
                ("f_mixed_phase", mixing.phase_start),
                ("mu2_real", mixing.mu2.re),
                ("mu2_imaginary", mixing.mu2.im),
                ("mu3_real", mixing.mu3.re),
                ("mu3_imaginary", mixing.mu3.im),
                ("mixed_phase_offset", mixing.line.offset),
                ("mixed_phase_slope", mixing.line.slope),
            ]);
        }
        Ok(report)
    };
    let modes = Mode::ALL.into_iter().filter(|&mode| request.needs(mode));
    let remnant = &model.dominant.remnant;
    Ok(Inspection {
        binary: vec![
            ("total_mass", binary.total_mass),
            ("time_scale", binary.time_scale),
            ("mass_ratio", binary.q),
            ("eta", v.eta),
            ("chi1", binary.chi1),
            ("chi2", binary.chi2),
            ("chi_eff", v.chi_eff),
            ("strain_scale", request.source.scale(binary)),
        ],
        remnant: vec![
            ("final_mass", remnant.mass),
            ("final_spin", v.final_spin),
            ("f_meco", remnant.meco),
            ("f_isco", remnant.isco),
            ("f_cut", binary.cutoff()),
        ],
        precession: Vec::new(),
        tides: request.stars.as_ref().map_or_else(Vec::new, tides),
        switch: None,
        modes: modes
            .filter_map(|mode| model.mode(mode).map(|built| describe(mode, built)))
            .collect::<Result<_>>()?,
    })
}
