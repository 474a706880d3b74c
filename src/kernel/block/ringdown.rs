//! A exp(iΦ) of a mode without nodes, such as the dominant mode that the mixing and the asymmetry need at every bin.
//! On a grid its ringdown, which is most of a heavy binary's bins, comes from checked Chebyshev series.

use crate::kernel::block::evaluate::Block;
use crate::math::chebyshev::{POINTS, Series, TOLERANCE, points_between};
use crate::math::columns::{Cartesian, Polar};
use crate::math::elementary::from_polar;
use crate::math::lanes::Lanes;
use crate::math::simd::dispatch;
use crate::physics::forms::amplitude::{Lorentzian, Shape};
use crate::physics::forms::phase::{MergerPhase, PhaseForm};
use crate::physics::forms::powers::{Form, Powers};
use crate::physics::forms::profile::Profile;
use std::ops::Range;

/// The fewest bins for which a series pays.
const SHORTEST: usize = 40;
/// A series spans at most this fraction of the distance to the ringdown's poles, and this much frequency.
const REACH: f64 = 0.6;
const WIDEST: f64 = 0.028;

impl Block {
    /// `profile` on `span`, overwriting up to a vector's width beyond. Unless the block is a run of bins,
    /// `scratch` is left with A and Φ.
    pub fn phasors(
        &mut self,
        profile: &Profile,
        span: Range<usize>,
        scratch: &mut Polar,
        out: &mut Cartesian,
    ) {
        let mut directly = |block: &mut Self, span: Range<usize>, out: &mut Cartesian| {
            if !span.is_empty() {
                block.profile(profile, span.clone(), scratch);
                scratch.to_cartesian(block.isa, span, out);
            }
        };
        let (
            Shape::Lorentzian(amplitude @ Lorentzian { height: 0.0.., .. }),
            PhaseForm::Merger(phase),
            Some(step),
        ) = (&profile.amplitude.last().shape, profile.phase.last(), self.spacing)
        else {
            return directly(self, span, out);
        };
        let (mut done, mut start) =
            (span.start, self.index(profile.joins().fold(0.0, f64::max)).max(span.start));
        while start + SHORTEST <= span.end {
            let (f, left) = (self.frequency(start), span.end - start);
            let to_pole = ((f - phase.centre).powi(2) + phase.inverse_width.powi(-2)).sqrt();
            let longest = (WIDEST.min(REACH * to_pole) / step) as usize;
            let end = start + left.div_ceil(left.div_ceil(longest.max(1))).max(SHORTEST);
            if longest >= SHORTEST {
                directly(self, done..start, out);
                let points = points_between(f, self.frequency(end - 1));
                let out = [&mut out.re[start..end], &mut out.im[start..end]];
                let is_written = dispatch!(self.isa, |like, wide| expand(
                    like,
                    wide,
                    (amplitude, phase),
                    points,
                    out
                ));
                done = if is_written { end } else { start };
            }
            start = end;
        }
        directly(self, done..span.end, out);
    }
}

/// Fills `out` from the series through these `points`, if it converges.
#[inline(always)]
fn expand<V: Lanes, W: Lanes>(
    like: V,
    wide: W,
    (amplitude, phase): (&Lorentzian, &MergerPhase),
    points: [f64; POINTS],
    mut out: [&mut [f64]; 2],
) -> bool {
    let mut values = [[0.0; POINTS]; 2];
    for j in (0..POINTS).step_by(W::LEN) {
        let x = Powers::new(wide.load(&points[j..]));
        let (re, im) = from_polar(amplitude.at(&x), phase.at(&x));
        re.store(&mut values[0][j..]);
        im.store(&mut values[1][j..]);
    }
    let series = Series::through(like, &values);
    let negligible = [TOLERANCE * series.size() + f64::MIN_POSITIVE; 2];
    let Some(series) = series.truncated(like, negligible) else { return false };
    series.write(like, &mut out);
    true
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::test_signals::{axis, config, ringing};
    use crate::math::columns::BLOCK;
    use crate::math::simd::Isa;
    use crate::physics::forms::phase::Line;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(config(60))]

        /// With a long delay the phase turns too fast for a series, which the check must notice.
        #[test]
        fn every_level_gives_what_each_bin_would(
            last in 3000..30_000usize,
            starts in (0.05..0.12, 0.05..0.12),
            delay in prop_oneof![Just(0.0), 0.0..3000.0],
        ) {
            let (mut profile, axis) = (ringing(starts.0, starts.1), axis(0.3, last));
            profile.phase.forms_mut()[1].add(Line { offset: 0.0, slope: delay });
            for isa in Isa::all() {
                let (block, polar, mut has_series) = (&mut { Block::EMPTY }, &mut { Polar::ZERO }, false);
                let [ours, exact] = &mut [Cartesian::ZERO; 2];
                block.isa = isa;
                for first in (last / 10..last).step_by(BLOCK) {
                    block.reset_to_bins(axis, first..last.min(first + BLOCK));
                    let span = first % 7 % block.len..block.len;
                    block.phasors(&profile, span.clone(), polar, ours);
                    block.profile(&profile, span.clone(), polar);
                    polar.to_cartesian(isa, span.clone(), exact);
                    for i in span {
                        let error = (ours.re[i] - exact.re[i]).hypot(ours.im[i] - exact.im[i]);
                        assert!(error < 2e-10 * polar.amplitude[i], "{isa:?}, bin {}", first + i);
                        has_series |= error > 0.0;
                    }
                }
                assert!(has_series || delay > 0.0);
            }
        }
    }
}
