//! LAL's rules for which modes are multibanded, and where each one ends.

use crate::constants::SOLAR_MASS;
use crate::error::Result;
use crate::lal_rules::bands::{Bands, Extent};
use crate::lal_rules::request::{Request, Samples};
use crate::physics::aligned::branch::Branch;
use crate::physics::aligned::mode_model::ModeModel;
use crate::request::interface::Approximant;
use crate::request::modes::Mode;
use crate::request::options::{MixWith, Options, Threshold};

/// `XLALSimInspiralChooseFDWaveform` does not multiband above this total mass, in solar masses.
pub const HEAVIEST_MULTIBANDED: f64 = 500.0;

impl Request<'_> {
    /// The dominant mode that (3,2) mixes with, unless the caller gives one: whether it is the curve that
    /// is output, with its multibanding and its end, and not one that is evaluated at every frequency.
    pub fn mixes_with_output(&self) -> bool {
        let Options { approximant, modes, mode_by_mode, mix_with, .. } = self.options;
        let (multibanded, is_summed) =
            (self.multibanded_extent().is_some(), modes.has_either(Mode::L2M2));
        match (self.product.is_modes, approximant.precesses()) {
            // Without multibanding, LAL shares the dominant mode only in its summed polarizations.
            (false, false) => is_summed && (multibanded || !mode_by_mode),
            (false, true) => multibanded && self.needs(Mode::L2M2),
            (true, false) => {
                multibanded
                    && (mix_with == MixWith::Multibanded
                        || mix_with == MixWith::AsInSum && is_summed)
            }
            (true, true) => false,
        }
    }

    /// The nodes of a mode, if it is multibanded.
    pub fn bands(&self, mode: &ModeModel) -> Result<Option<Bands>> {
        self.multibanded_extent().map_or(Ok(None), |_| self.bands_for(mode, self.options.threshold))
    }

    /// The nodes that a threshold gives a mode, or its Euler angles, on a grid.
    pub fn bands_for(&self, mode: &ModeModel, threshold: Threshold) -> Result<Option<Bands>> {
        match &self.samples {
            Samples::Grid(extent)
                if threshold != Threshold::OFF && !mode.branches.has(Branch::Vanishes) =>
            {
                Bands::new(&mode.scales, threshold.value(), extent)
            }
            _ => Ok(None),
        }
    }

    /// The bins that are filled, if the request is multibanded.
    pub fn multibanded_extent(&self) -> Option<&Extent> {
        let light = self.options.mode_by_mode
            || (self.source.m1 + self.source.m2) / SOLAR_MASS <= HEAVIEST_MULTIBANDED;
        match &self.samples {
            Samples::Grid(extent) if light && self.options.threshold.value() > 0.0 => Some(extent),
            _ => None,
        }
    }

    /// The frequency from which a mode that is not multibanded is zero.
    // Inlined, its rounding is done ahead on a sequence's unset bytes, which valgrind reports to users.
    #[inline(never)]
    pub fn direct_end(&self, mode: Mode) -> f64 {
        let mode_by_mode = self.options.mode_by_mode;
        match self.samples {
            Samples::Grid(extent) if !self.product.is_modes && self.loses_top_bin(&extent) => {
                extent.axis.frequency(extent.last_bin)
            }
            // This drops the last bin where its frequency rounds to above the top.
            Samples::Grid(extent) if mode_by_mode => extent.top.next_up(),
            // In LAL's polarizations at a sequence, only the dominant mode stops at the cut-off.
            Samples::Sequence(_) if mode_by_mode || mode == Mode::L2M2 => {
                (self.binary.cutoff_in_hertz() * self.binary.time_scale).next_up()
            }
            _ => f64::INFINITY,
        }
    }

    /// Without multibanding, LAL's IMRPhenomXPHM drops the top bin if its frequency, divided by the
    /// spacing, rounds to below its number. That never happens for a power of two.
    pub fn loses_top_bin(&self, &Extent { axis, last_bin, .. }: &Extent) -> bool {
        let Options { approximant, threshold, .. } = self.options;
        let rounds_down = last_bin as f64 * axis.delta_f / axis.delta_f < last_bin as f64;
        approximant == Approximant::Xphm && threshold == Threshold::OFF && rounds_down
    }
}
