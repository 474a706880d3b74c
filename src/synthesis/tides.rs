//! The two parts of the tides that, as in LAL, depend on the frequencies that a call asks for: their
//! shift in time, and the hold of version 3.

use crate::error::{Result, require, reserve};
use crate::forms::phase::Line;
use crate::forms::powers::{Form, Powers};
use crate::forms::tides::{EARLIEST_HOLD, Hold, RETURN_TO_SERIES, Tides};
use crate::kernel::block::axis::partition_point;
use crate::kernel::block::samples::BLOCK;
use crate::kernel::terms::workspace::Workspace;
use crate::model::mode_model::ModeModel;
use crate::model::tides::Stars;
use crate::synthesis::request::{Request, Samples};

impl Request<'_> {
    /// What `stars` add to the `dominant` mode of black holes.
    #[inline(never)]
    pub fn tides(
        &self,
        stars: &Stars,
        dominant: &ModeModel,
        work: &mut Workspace,
    ) -> Result<Tides> {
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
            tides.hold = self.hold(&tides, dominant, work)?;
        }
        Ok(tides)
    }

    /// The highest frequency of the call, as LAL's tides see it.
    fn last_frequency(&self) -> f64 {
        match self.samples {
            Samples::Grid(extent) if self.multibanded_extent().is_some() => extent.top,
            Samples::Grid(extent) => {
                let bin = extent.last_bin - usize::from(self.lost_bin().is_some());
                extent.axis.frequency(bin.max(1))
            }
            Samples::Sequence(_) => self.frequency_range().1,
        }
    }

    /// LAL looks for the hold on the frequencies at which it evaluates the mode.
    fn hold(&self, tides: &Tides, dominant: &ModeModel, work: &mut Workspace) -> Result<Hold> {
        if let Some(bands) = self.bands(dominant)? {
            // A spline between nodes rings on after the end, for as long as the fit has a share.
            let reach = RETURN_TO_SERIES[1] * tides.merger;
            let node = |i| bands.extent.axis.frequency(bands.bin(i));
            return Ok(find_hold(tides, bands.last_node() + 1, node, reach, work));
        }
        Ok(match self.samples {
            Samples::Grid(extent) => {
                let bins = extent.filled_bins();
                let bin = |i| extent.axis.frequency(bins.start + i);
                find_hold(tides, bins.len(), bin, tides.end(), work)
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
                find_hold(tides, hertz.len(), entry, tides.end(), work)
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
    Workspace { block, polar, .. }: &mut Workspace,
) -> Hold {
    let first_from = |f: f64| partition_point(count, |i| frequency(i) < f);
    let start = first_from(EARLIEST_HOLD * tides.merger).saturating_sub(1);
    let (start, end) = (start.max(first_from(f64::MIN_POSITIVE)), count.min(first_from(reach) + 1));
    // Blocks overlap by one sample.
    for first in (start..end).step_by(BLOCK - 1) {
        let frequencies = block.reset(BLOCK.min(end - first));
        frequencies.iter_mut().enumerate().for_each(|(i, f)| *f = frequency(first + i));
        block.form(&tides.fit, &mut polar.phase);
        let fit = &polar.phase[..block.len];
        if let Some(i) = fit.windows(2).position(|pair| pair[1] >= pair[0]) {
            return Hold {
                start: (block.frequency(i) + block.frequency(i + 1)) / 2.0,
                value: fit[i],
            };
        }
    }
    Hold::NEVER
}
