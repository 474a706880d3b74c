//! The two parts of LAL's tides that depend on the frequencies that a call asks for: their shift in time,
//! and the *hold* of version 3, which keeps the fitted phase constant from where it turns up.

use crate::error::{Result, require, reserve};
use crate::lal_rules::guards::EARLIEST_HOLD;
use crate::lal_rules::request::{Request, Samples};
use crate::math::axis::partition_point;
use crate::math::columns::BLOCK;
use crate::physics::aligned::mode_model::ModeModel;
use crate::physics::forms::phase::Line;
use crate::physics::forms::powers::{Form, Powers};
use crate::physics::forms::tides::{Hold, RETURN_TO_SERIES, TidalFit, Tides};
use crate::physics::tides::Stars;

/// Replaces up to a block of ascending frequencies by the values of a fit there.
pub type Evaluate<'a> = &'a dyn Fn(&TidalFit, &mut [f64]);

impl Request<'_> {
    /// What `stars` add to the `dominant` mode of black holes.
    #[inline(never)]
    pub fn tides(&self, stars: &Stars, dominant: &ModeModel, evaluate: Evaluate) -> Result<Tides> {
        let mut tides = stars.tides(&self.binary);
        // The phase is stationary at the merger, or at the last frequency if that comes first. At
        // f_ref it stays that of the black holes. Both conditions ignore the hold.
        let (x, f_ref) = (Powers::new(tides.merger.min(self.last_frequency())), self.f_ref());
        let added = tides.fit.jet(&x) + tides.spin_induced.jet(&x);
        let slope = added.slope - dominant.profile.phase.jet(&x).slope;
        let offset = tides.phase::<f64, false>(&Powers::new(f_ref)) - slope * f_ref;
        let requirement = "gives, with these deformabilities, a phase too large for a double";
        require(offset.abs() < 1e13, "f_ref", f_ref / self.binary.time_scale, requirement)?;
        tides.line = Line { offset, slope };
        if tides.series.is_some() {
            tides.hold = self.hold(&tides, dominant, evaluate)?;
        }
        Ok(tides)
    }

    /// The highest frequency of the call, as LAL's tides see it.
    fn last_frequency(&self) -> f64 {
        match self.samples {
            Samples::Grid(extent) if self.multibanded_extent().is_some() => extent.top,
            Samples::Grid(extent) => {
                let bin = extent.last_bin - usize::from(self.loses_top_bin(&extent));
                extent.axis.frequency(bin.max(1))
            }
            Samples::Sequence(_) => self.frequency_range().1,
        }
    }

    /// LAL looks for the hold on the frequencies at which it evaluates the mode.
    fn hold(&self, tides: &Tides, dominant: &ModeModel, evaluate: Evaluate) -> Result<Hold> {
        if let Some(bands) = self.bands(dominant)? {
            // A spline between nodes rings on after the end, for as long as the fit has a share.
            let reach = RETURN_TO_SERIES[1] * tides.merger;
            let node = |i| bands.extent.axis.frequency(bands.bin(i));
            return Ok(find_hold(tides, bands.last_node() + 1, node, reach, evaluate));
        }
        Ok(match self.samples {
            Samples::Grid(extent) => {
                let bins = extent.filled_bins();
                let bin = |i| extent.axis.frequency(bins.start + i);
                find_hold(tides, bins.len(), bin, tides.end(), evaluate)
            }
            Samples::Sequence(sequence) => {
                let (mut hertz, mut sorted) = (sequence.hertz, Vec::new());
                if !hertz.is_sorted() {
                    sorted = reserve(hertz.len())?;
                    sorted.extend_from_slice(hertz);
                    sorted.sort_unstable_by(f64::total_cmp);
                }
                hertz = if sorted.is_empty() { hertz } else { &sorted };
                let entry = |i: usize| hertz[i] * self.binary.time_scale;
                find_hold(tides, hertz.len(), entry, tides.end(), evaluate)
            }
        })
    }
}

/// Of `count` ascending frequencies, finds the first near the merger at which the fit has not fallen
/// since the one before, and holds it at that one. It looks as far as the first beyond `reach`.
fn find_hold(
    tides: &Tides,
    count: usize,
    frequency: impl Fn(usize) -> f64,
    reach: f64,
    evaluate: Evaluate,
) -> Hold {
    let first_from = |f: f64| partition_point(count, |i| frequency(i) < f);
    let start = first_from(EARLIEST_HOLD * tides.merger).saturating_sub(1);
    let (start, end) = (start.max(first_from(f64::MIN_POSITIVE)), count.min(first_from(reach) + 1));
    // Blocks overlap by one sample.
    for first in (start..end).step_by(BLOCK - 1) {
        let fit = &mut [0.0; BLOCK][..BLOCK.min(end - first)];
        fit.iter_mut().enumerate().for_each(|(i, f)| *f = frequency(first + i));
        evaluate(&tides.fit, fit);
        if let Some(i) = fit.windows(2).position(|pair| pair[1] >= pair[0]) {
            let start = (frequency(first + i) + frequency(first + i + 1)) / 2.0;
            return Hold { start, value: fit[i] };
        }
    }
    Hold::NEVER
}
