//! All modes of a binary from one set-up, in the frequency domain.

use crate::api::waveform::mode_of;
use crate::error::{Error, ErrorKind, Result, reserve};
use crate::kernel::block::outputs::Outputs;
use crate::lal_rules::request::{Product, Request};
use crate::physics::precession::frames::Frames;
use crate::request::frequencies::Frequencies;
use crate::request::interface::System;
use crate::request::modes::{Mode, ModeSet, Sign};
use crate::request::options::Options;
use crate::synthesis::inertial::InertialOutput;
use crate::synthesis::prepared::{Prepared, View};
use num_complex::Complex64;

/// Which frequencies of a mode a buffer holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Side {
    /// The mode at each frequency f. With aligned spins it is zero there for m > 0.
    Positive,
    /// The mode at −f. With aligned spins it is zero there for m < 0.
    Negative,
    /// The negative side from its last sample to its first, so that the frequencies ascend.
    NegativeReversed,
    /// That, and then the positive side, as `XLALSimInspiralChooseFDModes` has them. On a grid they
    /// share the bin of 0 Hz.
    Both,
}

/// Where one mode is to be written, in 1/Hz.
#[derive(Debug)]
pub struct ModeOutput<'a> {
    /// Its (ℓ, m).
    pub mode: (i32, i32),
    /// Its layout.
    pub side: Side,
    /// For n frequencies, n samples; for both sides 2n − 1 on a grid and 2n at a sequence.
    pub samples: &'a mut [Complex64],
}

impl Side {
    /// The length of a buffer for a waveform of `length` samples.
    pub fn length(self, length: usize, frequencies: Frequencies) -> usize {
        match (self, frequencies) {
            (Self::Both, Frequencies::Grid(_)) => length.saturating_mul(2).saturating_sub(1),
            (Self::Both, Frequencies::Sequence(_)) => length.saturating_mul(2),
            _ => length,
        }
    }
}

impl ModeOutput<'_> {
    /// The number of frequencies, if the buffer has a length that its side can have.
    fn frequency_count(&self, frequencies: Frequencies) -> Option<usize> {
        let count = if self.side == Side::Both {
            self.samples.len().div_ceil(2)
        } else {
            self.samples.len()
        };
        (self.side.length(count, frequencies) == self.samples.len()).then_some(count)
    }

    /// Its last `count` samples: the positive side, if it has one.
    fn last(&mut self, count: usize) -> &mut [Complex64] {
        let start = self.samples.len() - count;
        &mut self.samples[start..]
    }

    /// Whether it has the side on which a mode of aligned spins is not zero.
    fn has_signal(&self) -> bool {
        self.side == Side::Both || (self.side == Side::Positive) == (self.mode.1 < 0)
    }

    /// Fills it from the mode (ℓ, −|m|) at positive frequencies, by Eq. (2.5) of arXiv:2001.10914.
    fn copy_from(&mut self, original: &[Complex64], parity: f64) {
        let count = original.len();
        match (self.mode.1 < 0, self.side) {
            (true, _) => self.last(count).copy_from_slice(original),
            (false, Side::Both | Side::NegativeReversed) => {
                reflect(original.iter().rev(), parity, self.samples)
            }
            (false, _) => reflect(original.iter(), parity, self.samples),
        }
    }

    /// Zeroes the side without a signal.
    fn clear_other_side(&mut self, count: usize) {
        let others = self.samples.len() - count;
        let other = if self.mode.1 < 0 { 0..others } else { count..count + others };
        self.samples[other].fill(Complex64::ZERO);
    }
}

/// (−1)^ℓ times the conjugate. Unlike negation, adding to 0 leaves the empty bins +0.0.
fn reflected(h: Complex64, parity: f64) -> Complex64 {
    Complex64::new(0.0 + parity * h.re, 0.0 - parity * h.im)
}

fn reflect<'a>(from: impl Iterator<Item = &'a Complex64>, parity: f64, to: &mut [Complex64]) {
    to.iter_mut().zip(from).for_each(|(to, &h)| *to = reflected(h, parity));
}

impl System {
    /// The modes (ℓ, m) that make up the waveform with these options. With precession they are those
    /// of the J frame: every order of each degree that the co-precessing modes have.
    pub fn mode_numbers(&self, options: &Options) -> impl Iterator<Item = (i32, i32)> + use<> {
        let (modes, precesses) = (options.resolved().modes, options.approximant.precesses());
        let degrees = (2..=4).filter(move |&l| precesses && modes.has_degree(l));
        let inertial = degrees.flat_map(|l| (-l..=l).map(move |m| (l, m)));
        modes.iter().filter(move |_| !precesses).chain(inertial)
    }

    /// θ_JN and ζ of a precessing approximant, in rad: the angle between the total angular momentum
    /// and the line of sight, and the turn of the polarizations, with `long_asc_nodes`.
    pub fn orientation(&self, frequencies: Frequencies, options: &Options) -> Result<[f64; 2]> {
        let prepared = Prepared::new(self, frequencies, options, Product::modes([false; _]))?;
        let Some(rotation) = prepared.view().rotation else {
            let requirement = "must be one that precesses, such as IMRPhenomXPHM";
            return Err(Error::new(ErrorKind::Invalid, "approximant", None, requirement));
        };
        let Frames { theta_jn, zeta, .. } = rotation.precession.frames;
        Ok([theta_jn, zeta + self.source.long_asc_nodes])
    }

    /// Any modes, as [`mode`](crate::mode) gives each, into buffers for one number of frequencies.
    /// They are untouched on failure.
    ///
    /// With precession they are the modes of the J frame, and each has two sides. Then
    /// h₊ − i h× = exp(2iζ) Σ h_ℓm ₋₂Y_ℓm(θ_JN, 0), with the angles of [`Self::orientation`].
    pub fn modes_into(
        &self,
        frequencies: Frequencies,
        options: &Options,
        outputs: &mut [ModeOutput],
    ) -> Result<()> {
        let mut asked = [false; Mode::ALL.len()];
        for &ModeOutput { mode: (l, m), .. } in &*outputs {
            if options.approximant.precesses() {
                Mode::ALL.into_iter().for_each(|mode| asked[mode as usize] |= mode.l() == l);
            } else {
                asked[mode_of(l, m, options)? as usize] = true;
            }
        }
        Prepared::with(self, frequencies, options, Product::modes(asked), |prepared| {
            let View { request, model, rotation } = prepared;
            let count = common_count(request, frequencies, outputs)?;
            if let Some(rotation) = rotation {
                let sides = &mut inertial_sides(request.options.modes, count, outputs)?;
                return rotation.fill_modes(request, model, count, sides);
            }
            request.with_curves(model, None, |curves, work| {
                for mode in Mode::ALL {
                    let sample = |plus: &mut [Complex64]| {
                        let plan = curves.single(mode, mode.parity());
                        request.write(&plan, work, &mut Outputs { plus, cross: None });
                    };
                    write_pair(mode, count, sample, outputs);
                }
            })
        })
    }
}

/// The number of frequencies that all `outputs` are for, if it is one that `request` can fill.
fn common_count(
    request: &Request,
    frequencies: Frequencies,
    outputs: &[ModeOutput],
) -> Result<usize> {
    let mut counts = outputs.iter().map(|output| output.frequency_count(frequencies));
    match counts.next() {
        None => Ok(0),
        Some(Some(count)) if counts.all(|other| other == Some(count)) => {
            request.check_buffer("outputs", count).map(|()| count)
        }
        Some(_) => {
            let requirement = "must all be for one number of frequencies";
            Err(Error::new(ErrorKind::Invalid, "outputs", None, requirement))
        }
    }
}

/// Each side of each output, for the co-precessing `modes`.
fn inertial_sides<'a>(
    modes: ModeSet,
    count: usize,
    outputs: &'a mut [ModeOutput],
) -> Result<Vec<InertialOutput<'a>>> {
    let mut sides = reserve(2 * outputs.len())?;
    for &mut ModeOutput { mode, side, ref mut samples } in outputs {
        if !modes.has_degree(mode.0) || !(-mode.0..=mode.0).contains(&mode.1) {
            let requirement = "(l, m) must have |m| ≤ l, and an l that a co-precessing mode has";
            return Err(Error::new(ErrorKind::Domain, "mode", None, requirement));
        }
        let mut push = |side, is_reversed, samples| {
            sides.push(InertialOutput { mode, side, is_reversed, samples })
        };
        match side {
            Side::Positive => push(Sign::Positive, false, samples),
            Side::Negative => push(Sign::Negative, false, samples),
            Side::NegativeReversed => push(Sign::Negative, true, samples),
            Side::Both => {
                let (negative, positive) = samples.split_at_mut(samples.len() - count);
                push(Sign::Negative, true, negative);
                push(Sign::Positive, false, positive);
            }
        }
    }
    Ok(sides)
}

/// Fills the outputs for (ℓ, ±m). `sample` writes (ℓ, −m) into one, and the others are copied.
fn write_pair(
    mode: Mode,
    count: usize,
    sample: impl FnOnce(&mut [Complex64]),
    outputs: &mut [ModeOutput],
) {
    let is_ours = |output: &ModeOutput| Mode::new(output.mode.0, output.mode.1) == Ok(mode);
    let candidates =
        outputs.iter().enumerate().filter(|(_, output)| is_ours(output) && output.has_signal());
    if let Some((i, _)) = candidates.min_by_key(|(_, output)| output.mode.1) {
        let (before, [first, after @ ..]) = outputs.split_at_mut(i) else {
            unreachable!("it was just found")
        };
        let (is_reflected, side) = (first.mode.1 > 0, first.side);
        let original = if is_reflected { &mut first.samples[..count] } else { first.last(count) };
        sample(original);
        for other in
            before.iter_mut().chain(after).filter(|other| is_ours(other) && other.has_signal())
        {
            other.copy_from(original, mode.parity());
        }
        if is_reflected {
            original.iter_mut().for_each(|h| *h = reflected(*h, mode.parity()));
            if side != Side::Negative {
                original.reverse();
            }
        }
    }
    for output in outputs.iter_mut().filter(|output| is_ours(output)) {
        output.clear_other_side(if output.has_signal() { count } else { 0 });
    }
}
