//! The amplitude and the phase of a mode apart, and the duration that follows from the phase.

use crate::api::waveform::{mode_of, only};
use crate::error::{Error, ErrorKind, Result, require};
use crate::kernel::block::evaluate::Block;
use crate::kernel::fill::direct::for_each_sorted_block;
use crate::kernel::terms::mixed::Mixed;
use crate::kernel::terms::workspace::Workspace;
use crate::lal_rules::request::Request;
use crate::math::columns::Polar;
use crate::physics::aligned::dominant::Dominant;
use crate::physics::binary::Binary;
use crate::request::frequencies::Frequencies;
use crate::request::interface::System;
use crate::request::modes::Mode;
use crate::request::options::{Options, Release};
use crate::synthesis::prepared::{Prepared, View};
use std::f64::consts::PI;

/// The buffers for an amplitude in 1/Hz and a phase in rad. Either may be left out.
#[derive(Debug)]
pub struct AmplitudePhase<'a> {
    /// As long as the frequencies.
    pub amplitude: Option<&'a mut [f64]>,
    /// As long as the frequencies.
    pub phase: Option<&'a mut [f64]>,
}

impl System {
    /// The A and φ with which the mode (`l`, `m`) is A exp(iφ), at frequencies in Hz, with no cut-off.
    ///
    /// φ is unwrapped, except that in the ringdown of (3, ±2) it is a principal value plus a constant,
    /// as in LAL. In release 122019, A can be negative.
    pub fn amplitude_phase(
        &self,
        (l, m): (i32, i32),
        frequencies: &[f64],
        options: &Options,
        out: AmplitudePhase,
    ) -> Result<()> {
        let mode = mode_of(l, m, options)?;
        with_mode(self, mode, frequencies, options, |View { request, model, .. }| {
            let profile = &model.mode(mode).expect("it was just built").profile;
            let half_turn = if mode.parity() < 0.0 { PI } else { 0.0 };
            sample(request, frequencies, out, |block, polar| {
                match &model.mixing {
                    Some(mixing) => Mixed::direct(profile, mixing).sample(block, polar),
                    None => block.profile(profile, 0..block.len, polar),
                }
                for phase in &mut polar.phase[..block.len] {
                    *phase = if m < 0 { *phase + half_turn } else { -*phase };
                }
            })
        })
    }

    /// The ringdown of mode (3,2) in the spheroidal basis, at frequencies in Hz, in or out of the
    /// ringdown. As in LAL, release 122019 gives the amplitude over its leading order A₀ f^(−7/6).
    pub fn spheroidal(
        &self,
        frequencies: &[f64],
        options: &Options,
        out: AmplitudePhase,
    ) -> Result<()> {
        let mode = mode_of(Mode::L3M2.l(), Mode::L3M2.m(), options)?;
        with_mode(self, mode, frequencies, options, |View { request, model, .. }| {
            let profile = &model.mixing.as_ref().expect("it was just built").spheroidal;
            sample(request, frequencies, out, |block, polar| {
                block.profile(profile, 0..block.len, polar);
                if options.release == Release::R2019 {
                    let leading = request.binary.leading_amplitude();
                    polar
                        .amplitude
                        .iter_mut()
                        .zip(block.envelope())
                        .for_each(|(a, envelope)| *a /= leading * envelope);
                }
            })
        })
    }
}

fn with_mode(
    system: &System,
    mode: Mode,
    hertz: &[f64],
    options: &Options,
    sample: impl FnOnce(View) -> Result<()>,
) -> Result<()> {
    if options.approximant.has_tides() {
        let requirement = "must be one without tides, for an amplitude and a phase apart";
        return Err(Error::new(ErrorKind::Invalid, "approximant", None, requirement));
    }
    Prepared::with(system, Frequencies::Sequence(hertz), options, only(mode), sample)
}

fn sample(
    request: &Request,
    hertz: &[f64],
    out: AmplitudePhase,
    evaluate: impl Fn(&mut Block, &mut Polar),
) -> Result<()> {
    let scale = request.source.scale(&request.binary);
    let mut outputs = [("amplitude", out.amplitude, scale), ("phase", out.phase, 1.0)];
    for (name, buffer, _) in &outputs {
        buffer.as_ref().map_or(Ok(()), |buffer| request.check_buffer(name, buffer.len()))?;
    }
    let work = &mut { Workspace::EMPTY };
    work.block.isa = request.isa;
    for_each_sorted_block(work, hertz, request.binary.time_scale, |work, first, order| {
        let Workspace { block, polar, .. } = work;
        evaluate(block, polar);
        for ((_, buffer, factor), column) in
            outputs.iter_mut().zip([&polar.amplitude, &polar.phase])
        {
            let Some(buffer) = buffer else { continue };
            for (i, value) in column[..block.len].iter().enumerate() {
                buffer[first + order.map_or(i, |order| order[i])] = *factor * value;
            }
        }
    });
    for buffer in outputs.into_iter().filter_map(|(_, buffer, _)| buffer) {
        request.clear_at_zero_hertz(buffer);
    }
    Ok(())
}

/// The time in seconds from the (2,2) frequency `f_start` in Hz to the peak, in the
/// stationary-phase approximation: `XLALSimIMRPhenomXASDuration`. Masses are in kg.
pub fn duration(m1: f64, m2: f64, chi1: f64, chi2: f64, f_start: f64) -> Result<f64> {
    let binary = Binary::of_any_mass_ratio(m1, m2, chi1, chi2)?;
    require(
        binary.q <= 1e8,
        "mass ratio",
        binary.q,
        "m1/m2 must be from 1e-8 to 1e8 for a duration",
    )?;
    binary.check_frequency("f_start", f_start)?;
    let f = f_start * binary.time_scale;
    Ok(Dominant::new(&binary, f, 0.0, None).time_to_peak(f) * binary.time_scale)
}
