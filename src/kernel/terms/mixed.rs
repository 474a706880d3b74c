//! Mode (3,2), whose ringdown is a mixture Z = μ₂ h₂₂ + μ₃ h_S of two spheroidal modes.
//!
//! Its amplitude and its phase enter the ringdown at different frequencies. Above both, the mode is
//! just the sum of two curves. We call the range between the two the *seam*: there Z is formed
//! sample by sample, and only its modulus or only its argument is kept.

use crate::error::Result;
use crate::kernel::block::evaluate::Block;
use crate::kernel::block::sum::Sum;
use crate::kernel::multiband::node_values::Smoothness;
use crate::kernel::multiband::nodes::Nodes;
use crate::kernel::terms::curve::{Curve, Scheme, first_stored_node};
use crate::lal_rules::bands::Bands;
use crate::math::columns::{Cartesian, Polar, for_each_vector};
use crate::math::elementary::to_polar;
use crate::math::lanes::Lanes;
use crate::math::simd::dispatch;
use crate::physics::forms::profile::{Mixing, Profile};
use crate::request::options::{Interpolation, Release};
use num_complex::Complex64;
use std::ops::Range;

/// The h₂₂ that is mixed in.
#[derive(Clone, Copy)]
pub enum Partner<'a> {
    /// This curve, and zero from this frequency on.
    Curve(&'a Curve<'a>, f64),
    /// The caller's samples by bin, times this factor.
    Samples(&'a [Complex64], f64),
}

pub struct Mixed<'a> {
    pub mixing: &'a Mixing,
    /// The mode before its ringdown.
    pub spherical: Curve<'a>,
    pub spheroidal: Curve<'a>,
    /// The frequency at which mixing starts.
    pub start: f64,
    /// Below these, the spherical amplitude and phase replace the mixture's.
    amplitude_start: f64,
    phase_start: f64,
}

impl<'a> Mixed<'a> {
    pub fn direct(profile: &'a Profile, mixing: &'a Mixing) -> Self {
        Self {
            mixing,
            spherical: Curve::direct(profile),
            spheroidal: Curve::direct(&mixing.spheroidal),
            start: mixing.amplitude_start.min(mixing.phase_start),
            amplitude_start: mixing.amplitude_start,
            phase_start: mixing.phase_start,
        }
    }

    /// The two parts of Z beat, so Z cannot be interpolated. Each part is, and they are mixed in
    /// each bin, from the first node beyond the start of the ringdown.
    pub fn multibanded(
        self,
        bands: &Bands,
        release: Release,
        interpolation: Interpolation,
        block: &mut Block,
        polar: &mut Polar,
    ) -> Result<Self> {
        let (profile, mixing, last) = (self.spherical.profile, self.mixing, bands.last_node());
        let first_mixed = bands.first_node_where(|x| x > self.start);
        let past_seam = bands.first_node_where(|x| x > self.seam_end()).max(first_mixed + 1);

        // LAL evaluates the spherical amplitude up to this node, and holds it from there on.
        let known = if first_mixed >= last { last } else { past_seam.min(last - 1) };
        let first = first_stored_node(bands, interpolation, 0).min(known.max(1));
        let (numbers, smoothness) =
            (first..=past_seam.min(last), Smoothness::new(profile, self.start));
        let mut nodes = Nodes::new(bands, numbers, &smoothness, block, polar, |block, polar| {
            self.sample(block, polar);
            // The intermediate phase runs on to the first mixed node.
            block.phase(&profile.phase, block.index(self.start)..block.len, &mut polar.phase);
        })?;
        let count = (known + 1).saturating_sub(first).max(1);
        nodes.hold_amplitude_after(count);
        if interpolation == Interpolation::Cubic {
            nodes.fit_spline(count)?;
        }
        let spherical = Curve { nodes: Some(nodes), ..Curve::direct(profile) };
        if bands.closing_node() < first_mixed {
            return Ok(Self { spherical, start: f64::INFINITY, ..self });
        }

        let old = release == Release::R2019;
        let scheme =
            Scheme { first_node: first_mixed.saturating_sub(1), interpolation, flattened: old };
        Ok(Self {
            mixing,
            spherical,
            spheroidal: Curve::direct(&mixing.spheroidal)
                .multibanded(bands, scheme, block, polar)?,
            start: bands.extent.axis.frequency(bands.bin(first_mixed)),
            // When multibanding, LAL keeps the spherical amplitude across the seam only in release
            // 122019, and the spherical phase only in release 122022.
            amplitude_start: if old { self.amplitude_start } else { 0.0 },
            phase_start: if old { 0.0 } else { self.phase_start },
        })
    }

    /// The frequency from which the mode is the plain mixture.
    pub fn seam_end(&self) -> f64 {
        self.start.max(self.amplitude_start).max(self.phase_start)
    }

    /// The amplitude and phase of the mode evaluated alone, on a whole block.
    pub fn sample(&self, block: &mut Block, out: &mut Polar) {
        let start = block.index(self.start);
        self.spherical.sample(block, 0..start, out);
        let dominant = Curve::direct(&self.mixing.dominant_ringdown);
        self.mix(Partner::Curve(&dominant, f64::INFINITY), block, start..block.len, out);
    }

    /// The amplitude and phase on `span`, which lies at or above the start of mixing.
    #[inline(never)]
    pub fn mix(&self, partner: Partner, block: &mut Block, span: Range<usize>, out: &mut Polar) {
        if span.is_empty() {
            return;
        }
        let [dominant, spheroidal] = &mut [Cartesian::ZERO; 2];
        match partner {
            Partner::Curve(curve, end) => {
                let end = block.index(end).clamp(span.start, span.end);
                curve.sample_complex(block, span.start..end, out, dominant);
                dominant.clear(end..span.end);
            }
            Partner::Samples(samples, factor) => {
                for i in span.clone() {
                    let h = samples[block.first_bin + i] * factor;
                    dominant.store(i, (h.re, h.im));
                }
            }
        }
        self.spheroidal.sample_complex(block, span.clone(), out, spheroidal);
        let (Mixing { mu2, mu3, line, .. }, mut z) = (*self.mixing, Sum::default());
        z.add(dominant, [mu2, Complex64::ZERO]);
        z.add(spheroidal, [mu3, Complex64::ZERO]);
        dispatch!(block.isa, |like| modulus_and_argument(like, &z, span.clone(), out));
        for i in span.clone() {
            out.phase[i] += line.offset + line.slope * block.frequency(i);
        }

        let below = |block: &Block, f: f64| span.start..block.index(f).clamp(span.start, span.end);
        let mut part = Polar::ZERO;
        let early = below(block, self.amplitude_start);
        self.spherical.sample(block, early.clone(), &mut part);
        out.amplitude[early.clone()].copy_from_slice(&part.amplitude[early]);
        let early = below(block, self.phase_start);
        block.phase(&self.spherical.profile.phase, early.clone(), &mut part.phase);
        out.phase[early.clone()].copy_from_slice(&part.phase[early]);
    }
}

/// |Z| and the principal value of arg Z, where `z` holds Z in the place of h₊.
#[inline(always)]
fn modulus_and_argument<V: Lanes>(like: V, z: &Sum, span: Range<usize>, out: &mut Polar) {
    for_each_vector!(i in span, V::LEN, {
        let [[(re, im), _]] = z.at(like, i);
        let (modulus, argument) = to_polar(re, im);
        modulus.store(&mut out.amplitude[i..]);
        argument.store(&mut out.phase[i..]);
    });
}
