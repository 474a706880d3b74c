//! Amplitude and phase at a mode's nodes. Where many nodes lie within one smooth stretch, they come
//! from a checked Chebyshev series; the others are evaluated one by one.

use crate::error::{Result, reserve};
use crate::kernel::block::evaluate::Block;
use crate::lal_rules::bands::{Band, Bands};
use crate::math::axis::Axis;
use crate::math::chebyshev::{POINTS, Series, TOLERANCE, points};
use crate::math::columns::{BLOCK, OVERRUN, Polar};
use crate::math::lanes::Lanes;
use crate::math::simd::dispatch;
use crate::physics::forms::amplitude::clears_floor;
use crate::physics::forms::profile::Profile;
use arrayvec::ArrayVec;
use std::ops::Range;

/// The fewest nodes for which a series pays.
const SHORTEST: usize = 64;
/// A series converges as its patch is far from any singularity. These are the least sums of the
/// distances from the patch's two ends, in patch widths: to f = 0, and to the ringdown's poles.
const TO_ORIGIN: f64 = 7.0;
const TO_POLE: f64 = 3.5;

/// Where a mode's formulas are smooth.
pub struct Smoothness<'a> {
    profile: &'a Profile,
    /// The poles lie at `centre` ± i `width`.
    centre: f64,
    width: f64,
    /// From this frequency on no series is tried.
    end: f64,
}

impl<'a> Smoothness<'a> {
    /// For a mode that is `profile` below the frequency `end`.
    pub fn new(profile: &'a Profile, end: f64) -> Self {
        let (centre, width) = profile.pole().unwrap_or((0.0, f64::INFINITY));
        // Beyond the poles the nodes are as far apart as the decay allows.
        Self { profile, centre, width, end: end.min(centre + 2.0 * width) }
    }

    /// The first piece of these nodes of `band`.
    fn piece<'b>(&self, axis: Axis, band: &'b Band, nodes: Range<usize>) -> Piece<'b> {
        let first_bin = band.bin(nodes.start);
        let f = axis.frequency(first_bin);
        if nodes.len() < SHORTEST || f >= self.end {
            return Piece { band, nodes, is_patch: false };
        }
        let edge = self.profile.joins().filter(|&join| join > f).fold(self.end, f64::min);
        let bins = axis.bin_at(edge, &(first_bin..band.bin(nodes.end)));
        let smooth = (bins - first_bin).div_ceil(band.stride);

        let ahead = self.centre - f;
        let distance = (ahead * ahead + self.width * self.width).sqrt();
        let for_pole = 2.0 * (TO_POLE * distance - ahead.max(0.0)) / (TO_POLE * TO_POLE - 1.0);
        let width = for_pole.min(2.0 * f / (TO_ORIGIN - 1.0));
        let longest = (width / axis.frequency(band.stride)) as usize;
        let len = smooth.min(longest.max(SHORTEST));
        Piece {
            band,
            nodes: nodes.start..nodes.start + len,
            is_patch: len.min(longest) >= SHORTEST,
        }
    }
}

/// Consecutive nodes of one band.
#[derive(Clone)]
struct Piece<'a> {
    band: &'a Band,
    nodes: Range<usize>,
    is_patch: bool,
}

impl Piece<'_> {
    fn samples(&self) -> usize {
        if self.is_patch { POINTS } else { self.nodes.len() }
    }
}

/// The amplitudes and the phases of these nodes, with room for [`OVERRUN`] more. `sample` evaluates a block.
pub fn node_values(
    bands: &Bands,
    numbers: Range<usize>,
    smoothness: &Smoothness,
    block: &mut Block,
    polar: &mut Polar,
    sample: &mut dyn FnMut(&mut Block, &mut Polar),
) -> Result<[Vec<f64>; 2]> {
    let (axis, room) = (bands.extent.axis, numbers.len() + OVERRUN);
    let values = [reserve(room)?, reserve(room)?];
    let mut queue =
        Queue { axis, block, polar, sample, pieces: ArrayVec::new(), samples: 0, values };
    for band in &bands.bands {
        let mut nodes = band.first_node.max(numbers.start)..(band.last_node() + 1).min(numbers.end);
        while !nodes.is_empty() {
            let piece = smoothness.piece(axis, band, nodes.clone());
            nodes.start = queue.push(piece);
        }
    }
    queue.flush();
    Ok(queue.values)
}

/// Gathers pieces until they fill a block.
struct Queue<'a> {
    axis: Axis,
    block: &'a mut Block,
    polar: &'a mut Polar,
    sample: &'a mut dyn FnMut(&mut Block, &mut Polar),
    pieces: ArrayVec<Piece<'a>, { BLOCK / POINTS }>,
    samples: usize,
    values: [Vec<f64>; 2],
}

impl<'a> Queue<'a> {
    /// Takes as much of `piece` as fits, and returns the first node that it did not take.
    fn push(&mut self, mut piece: Piece<'a>) -> usize {
        if self.pieces.is_full() || self.samples + POINTS > BLOCK {
            self.flush();
        }
        if !piece.is_patch {
            piece.nodes.end = piece.nodes.end.min(piece.nodes.start + BLOCK - self.samples);
        }
        self.samples += piece.samples();
        let end = piece.nodes.end;
        self.pieces.push(piece);
        end
    }

    fn evaluate(&mut self, pieces: &[Piece]) {
        let (axis, mut at) = (self.axis, 0);
        self.block.reset(pieces.iter().map(Piece::samples).sum());
        for piece in pieces {
            let Piece { band, nodes, .. } = piece;
            let (span, first_bin) = (at..at + piece.samples(), band.bin(nodes.start));
            at = span.end;
            if piece.is_patch {
                let bins = first_bin..band.bin(nodes.end - 1) + 1;
                self.block.set_frequencies(span.start, &points(axis, &bins));
            } else {
                self.block.set_bins(span, axis, first_bin, band.stride);
            }
        }
        (self.sample)(self.block, self.polar);
    }

    fn flush(&mut self) {
        if self.pieces.is_empty() {
            return;
        }
        let (pieces, mut at) = (self.pieces.take(), 0);
        self.samples = 0;
        self.evaluate(&pieces);
        let mut refused = ArrayVec::<_, { BLOCK / POINTS }>::new();
        for piece in pieces {
            let span = at..at + piece.samples();
            at = span.end;
            let samples = [&self.polar.amplitude[span.clone()], &self.polar.phase[span]];
            let place = self.values[0].len();
            if piece.is_patch {
                let out = self.values.each_mut().map(|values| {
                    values.resize(place + piece.nodes.len(), 0.0);
                    &mut values[place..]
                });
                if !dispatch!(self.block.isa, |like| expand(like, samples, out)) {
                    refused.push((place, piece));
                }
            } else {
                self.values[0].extend_from_slice(samples[0]);
                self.values[1].extend_from_slice(samples[1]);
            }
        }
        for (place, Piece { band, nodes, .. }) in refused {
            for done in (0..nodes.len()).step_by(BLOCK) {
                let (first, len) = (nodes.start + done, BLOCK.min(nodes.len() - done));
                self.evaluate(&[Piece { band, nodes: first..first + len, is_patch: false }]);
                self.values[0][place + done..][..len].copy_from_slice(&self.polar.amplitude[..len]);
                self.values[1][place + done..][..len].copy_from_slice(&self.polar.phase[..len]);
            }
        }
    }
}

/// Fills `out` with amplitude and phase from their samples at a patch's points, if their series converge.
#[inline(always)]
fn expand<V: Lanes>(like: V, samples: [&[f64]; 2], mut out: [&mut [f64]; 2]) -> bool {
    let mut values = [[0.0; POINTS]; 2];
    values[0].copy_from_slice(samples[0]);
    values[1].copy_from_slice(samples[1]);
    let [amplitude, phase] =
        values.each_ref().map(|values| values[0].abs().max(values[POINTS - 1].abs()));
    let negligible = [TOLERANCE * amplitude, TOLERANCE + 4.0 * f64::EPSILON * phase];
    if clears_floor(&values[0])
        && let Some(series) = Series::through(like, &values).truncated(like, negligible)
    {
        series.write(like, &mut out);
        return true;
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::terms::workspace::Workspace;
    use crate::kernel::test_signals::{axis, chirp, config, ringing};
    use crate::lal_rules::bands::Extent;
    use crate::math::simd::Isa;
    use crate::physics::forms::amplitude::{AMPLITUDE_FLOOR, Polynomial, Shape, Span};
    use crate::physics::forms::powers::Powers;
    use crate::physics::forms::profile::{Amplitude, Scales};
    use proptest::prelude::*;

    /// Holds the nodes of `profile` to its formulas, when `told` is what the forecast knows of it.
    /// Returns the evaluations for each node.
    fn check(profile: &Profile, told: &Profile, last_bin: usize, threshold: f64) -> f64 {
        let extent =
            Extent { axis: axis(0.3, last_bin), first_bin: last_bin / 60, last_bin, top: 0.3 };
        let (ring, damp) = (0.09, 0.014);
        let scales = Scales {
            order: 2.0,
            eta: 0.2,
            inspiral_end: 0.02,
            ring,
            damp,
            arctangent: 1.0,
            decay: 50.0,
        };
        let bands = Bands::new(&scales, threshold, &extent).unwrap().unwrap();
        let (numbers, smoothness) =
            (3..bands.last_node() + 1, Smoothness::new(told, f64::INFINITY));
        let mut evaluations = 0;
        for isa in Isa::all() {
            let Workspace { block, polar, .. } = &mut { Workspace::EMPTY };
            (block.isa, evaluations) = (isa, 0);
            let mut sample = |block: &mut Block, polar: &mut Polar| {
                assert!((1..block.len).all(|i| block.frequency(i - 1) < block.frequency(i)));
                evaluations += block.len;
                block.profile(profile, 0..block.len, polar);
            };
            let [amplitudes, phases] =
                node_values(&bands, numbers.clone(), &smoothness, block, polar, &mut sample)
                    .unwrap();
            assert_eq!([amplitudes.len(), phases.len()], [numbers.len(); 2]);
            for (node, (a, b)) in numbers.clone().zip(amplitudes.into_iter().zip(phases)) {
                let x = Powers::new(extent.axis.frequency(bands.bin(node)));
                let (amplitude, phase) =
                    (profile.amplitude.jet(&x).value, profile.phase.jet(&x).value);
                let amplitude = if amplitude < 0.0 { AMPLITUDE_FLOOR } else { amplitude };
                assert!(
                    (a - amplitude).abs() < 1e-10 * amplitude + 1e-18,
                    "{isa:?} at {}: {a} ≠ {amplitude}",
                    x.f
                );
                assert!(
                    (b - phase).abs() < 1e-10 + 1e-14 * phase.abs(),
                    "{isa:?} at {}: {b} ≠ {phase}",
                    x.f
                );
            }
        }
        evaluations as f64 / numbers.len() as f64
    }

    proptest! {
        #![proptest_config(config(100))]

        /// Joins that the forecast does not know of must be found by the check.
        #[test]
        fn every_level_gives_what_each_node_would(
            log_bins in 8.0..17.0f64,
            log_threshold in -7.0..-1.0f64,
            starts in (0.01..0.12, 0.01..0.12),
        ) {
            let profile = ringing(starts.0, starts.1);
            for told in [&profile, &chirp(0.0, 0.0)] {
                check(&profile, told, log_bins.exp2() as usize, 10f64.powf(log_threshold));
            }
        }
    }

    #[test]
    fn most_of_many_nodes_come_from_series() {
        let profile = ringing(0.07, 0.04);
        assert!(check(&profile, &profile, 100_000, 1e-5) < 0.3);
    }

    /// The dip is far narrower than the gaps between a patch's points.
    #[test]
    fn an_amplitude_that_dips_to_its_floor_is_not_smoothed_over() {
        for step in 0..20 {
            let span = Span { centre: 0.06 + 1.7e-4 * f64::from(step), half_width: 0.1 };
            let dip = Shape::Cubic(Polynomial { span, coefficients: [-1e-7, 0.0, 1.0, 0.0] });
            let profile = Profile { amplitude: Amplitude::new(dip.floored()), ..chirp(0.0, 0.0) };
            assert!(check(&profile, &profile, 100_000, 1e-5) < 1.0);
        }
    }
}
