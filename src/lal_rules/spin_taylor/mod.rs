//! The SpinTaylor angles as LAL has them: the solution of `physics::precession::spin_taylor`, with the
//! traces of how LAL samples, splines and tabulates it. Those move the waveform by several per cent.

pub mod angles;
pub mod fehlberg;
pub mod lattice;
pub mod samples;
pub mod splines;

use crate::error::{Result, require};
use crate::lal_rules::request::Request;
use crate::lal_rules::spin_taylor::angles::SpinTaylor;
use crate::lal_rules::spin_taylor::lattice::{Lattice, REFINED, Start, Steps};
use crate::lal_rules::spin_taylor::samples::coverage;
use crate::lal_rules::spin_taylor::splines::{Entries, with_knots};
use crate::math::arithmetic::Arithmetic;
use crate::physics::binary::Binary;
use crate::physics::fits::Variables;
use crate::physics::precession::frames::Frames;
use crate::physics::precession::momentum::Speed;
use crate::physics::precession::remnant_spin::evolved_final_spin;
use crate::physics::precession::spin_taylor::arcs::{Arc, Sources, Swing, orbit_arcs};
use crate::physics::precession::spin_taylor::equations::Equations;
use crate::physics::precession::spin_taylor::merger::{TAKE_OVER, cos_beta, merger_arcs};
use crate::physics::precession::spin_taylor::orbit::{Orbit, Piece, Sample};
use crate::physics::precession::spins::Spins;
use crate::physics::remnant::{Remnant, Ringing};
use crate::physics::tides::Stars;
use crate::request::interface::{FinalSpin, Setting, Version};
use crate::request::modes::Mode;

/// LAL's backward run aims this far below the lowest frequency, in Hz.
pub const MARGIN: f64 = 0.5;
const TOO_LOW: &str = "is too low for the SpinTaylor angles: less three bins (0.5 Hz for a sequence), it \
    must be above m/4 Hz, for the highest order m";

pub struct Integrated {
    pub angles: SpinTaylor,
    pub final_spin: f64,
}

/// The step of LAL's table of ε in Hz: 0.1, or about the reciprocal of a longer signal's duration.
fn table_step(spins: &Spins, binary: &Binary, f_ref: f64) -> f64 {
    let (v, eta, chi) =
        (Speed::at(f_ref).v, spins.eta, spins.chi[0][2].abs().max(spins.chi[1][2].abs()));
    let fourth = eta.polynomial(&[3058673.0 / 508032.0, 5429.0 / 504.0, 617.0 / 72.0]);
    let series =
        v.polynomial(&[1.0, 0.0, 743.0 / 252.0 + 11.0 / 3.0 * eta, 226.0 / 15.0 * chi, fourth]);
    let seconds = 5.0 * binary.time_scale / (256.0 * eta * v.powi(8)) * series;
    if seconds <= 8.0 { 0.1 } else { (-seconds.log2().ceil()).exp2() }
}

/// The ringing of a mode, for a remnant with this spin.
fn ringing(binary: &Binary, final_spin: f64, mode: Mode) -> Ringing {
    let variables = Variables { final_spin, ..binary.variables };
    Remnant::new(binary).ringing(&Binary { variables, ..*binary }, mode)
}

/// The inspiral, with LAL's spline wherever that differs from the true solution.
pub struct Solution {
    pieces: Vec<Piece>,
    pub arcs: Vec<Arc>,
    swings: Vec<Swing>,
    /// The frequency of LAL's first knot, or where its run aims if that was not needed; and the binary at the last.
    pub first: f64,
    pub last: Sample,
}

impl Solution {
    pub fn sources(&self) -> Sources<'_> {
        Sources { pieces: &self.pieces, merger: &[] }
    }
}

/// LAL's runs, from the frequency `lowest` to the end of the inspiral, or to eight widths above the `ringing`.
/// `None` where it falls back to the MSA: if its knots do not reach down that far. That is common above 150 M☉.
pub fn solve(
    request: &Request,
    (spins, stars): (&Spins, Option<&Stars>),
    frames: &Frames,
    lowest: f64,
    ringing: Ringing,
    needs_first_knot: bool,
) -> Result<Option<Solution>> {
    let (f_min, f_ref, margin) =
        (coverage(request).f_min, request.f_ref(), MARGIN * request.binary.time_scale);
    require(lowest > margin, "f_min", f_min, TOO_LOW)?;
    let (highest, coarseness) =
        (ringing.ring + 8.0 * ringing.damp, request.options.precession.get(Setting::CoarseFactor));
    let steps = Steps { fine: 0.5 / highest, coarseness: coarseness.into() };
    let equations = &Equations::new(spins, stars);
    let mut orbit = Orbit::new(equations, frames, spins, f_ref, request.isa);
    let start = steps.descend(&mut orbit, lowest, margin, needs_first_knot)?;
    let first = match start {
        Start::TooLate => return Ok(None),
        Start::At(_) => orbit.lowest.0.f,
        Start::FarBelow => lowest - margin,
    };
    let end = orbit.ascend(highest.max(f_ref.next_up()), (REFINED + 1) as f64 * steps.coarse())?;
    let requirement = "leaves too short an inspiral for the SpinTaylor angles";
    require(!orbit.pieces.is_empty(), "f_min", f_min, requirement)?;
    let (exact, swings) = orbit_arcs(&orbit.pieces)?;
    let sources = Sources { pieces: &orbit.pieces, merger: &[] };
    let lattice = Lattice::new(&orbit, steps, (start, end), highest, |f| sources.at(&exact, f))?;
    require(lattice.last - lattice.first >= 3, "f_min", f_min, requirement)?;
    let (arcs, last) = (with_knots(&exact, &swings, &lattice)?, lattice.last_sample());
    require(arcs.is_sorted_by(|a, b| a.end <= b.end), "f_min", f_min, requirement)?;
    Ok(Some(Solution { pieces: orbit.pieces, arcs, swings, first, last }))
}

/// Versions 310 to 321; `None` where LAL falls back to the MSA. `final_spin` is that of the spins at the reference frequency.
pub fn integrate(
    request: &Request,
    spins: &Spins,
    frames: &Frames,
    final_spin: f64,
) -> Result<Option<Integrated>> {
    let (Request { binary, isa, .. }, settings) = (request, &request.options.precession);
    let (coverage, f_ref, isa, version) =
        (coverage(request), request.f_ref(), *isa, settings.version());
    let (unit, meco) = (binary.time_scale, Remnant::new(binary).meco);
    let continues = matches!(version, Version::SpinTaylor | Version::SpinTaylorWithoutTides);
    let feels_tides = matches!(version, Version::SpinTaylor | Version::SpinTaylorFrozen);
    let (lowest, margin) =
        ((coverage.lowest * unit).min(if continues { meco } else { f64::MAX }), MARGIN * unit);
    let requirement = "is too low for the SpinTaylor angles, which start three bins below it \
            (0.5 Hz for a sequence)";
    require(lowest > 0.0, "f_min", coverage.f_min, requirement)?;
    require(lowest > margin, "f_min", coverage.f_min, TOO_LOW)?;
    let requirement =
        "with SpinTaylor angles it must not lie below 2 f_min/m, for the highest order m";
    require(f_ref >= coverage.lowest * unit, "f_ref", f_ref / unit, requirement)?;

    let aligned = ringing(binary, binary.aligned_final_spin, Mode::L2M2);
    let stars = request.stars.as_ref().filter(|_| feels_tides);
    let Some(Solution { pieces, arcs: inspiral, swings, last, .. }) =
        solve(request, (spins, stars), frames, lowest, aligned, false)?
    else {
        return Ok(None);
    };
    let sources = Sources { pieces: &pieces, merger: &[] };

    let (step, Ringing { ring, damp }) =
        (table_step(spins, binary, f_ref), ringing(binary, final_spin, Mode::L2M2));
    let f_end = last.f - coverage.delta_f.unwrap_or(step) * unit;
    let f_end = if f_end > ring - damp { 1.02 * meco } else { f_end };
    require(
        f_end > 0.0,
        "delta_f",
        coverage.delta_f.unwrap_or(step),
        "is too coarse for the SpinTaylor angles",
    )?;
    let evolved_final_spin =
        cos_beta(sources.at(&inspiral, f_end)).signum() * evolved_final_spin(spins, last.vectors);
    let final_spin = if settings.final_spin() == FinalSpin::OfTheAngles {
        evolved_final_spin
    } else {
        final_spin
    };
    let [first, second] =
        [Mode::L2M1, Mode::L2M2].map(|mode| ringing(binary, final_spin, mode).damp);
    // Mode (2,1) needs the angles at twice the cut-off, and its last node lies beyond that.
    let (decay, reach) = (std::f64::consts::TAU * (first - second), 2.5 * binary.cutoff());
    let merger = if continues {
        merger_arcs(|f| sources.at(&inspiral, f), f_end, decay, reach, isa)?
    } else {
        Vec::new()
    };
    let entries = Entries { origin: coverage.table_start * unit, step: step * unit };
    let mut angles = SpinTaylor::new(
        (pieces, inspiral, &swings),
        merger,
        TAKE_OVER * f_end,
        ring + 4.0 * damp,
        entries,
    )?;
    angles.anchor(frames, f_ref);
    Ok(Some(Integrated { angles, final_spin }))
}
