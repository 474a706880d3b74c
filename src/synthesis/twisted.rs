//! The polarizations of a precessing binary: its co-precessing modes, twisted up.

use crate::error::Result;
use crate::heap::OnHeap;
use crate::kernel::block::outputs::{Sink, WithoutBin};
use crate::kernel::terms::plan::Plan;
use crate::kernel::twist::polarizations::TwistedSum;
use crate::kernel::twist::table::{Spacing, Table};
use crate::lal_rules::grid::Sequence;
use crate::lal_rules::request::{Request, Samples};
use crate::physics::aligned::Model;
use crate::physics::precession::angles::frequency_scale;
use crate::physics::precession::frames::Frames;
use crate::request::modes::Mode;
use crate::synthesis::assemble::Curves;
use crate::synthesis::prepared::Rotation;
use num_complex::Complex64;

/// Shorter sequences take their angles directly.
const SHORTEST_TABULATED: usize = 200;

/// The co-precessing modes (ℓ, −m′), each apart.
pub fn coprecessing_plan<'c>(request: &Request, curves: &'c Curves) -> Plan<'c> {
    let mut plan = Plan::default();
    // The two modes that share their angles follow each other.
    for mode in [Mode::L2M1, Mode::L2M2, Mode::L3M2, Mode::L3M3, Mode::L4M4] {
        if request.needs(mode) {
            plan.add_for_twist(mode, curves.single(mode, mode.parity()));
        }
    }
    plan
}

impl Rotation {
    /// A table of the angles for the modes that `request` needs, if one pays.
    pub fn table(&self, request: &Request) -> Result<Option<Table<'_>>> {
        let scales =
            || Mode::ALL.into_iter().filter(|&mode| request.needs(mode)).map(frequency_scale);
        let (Some(smallest), Some(largest)) =
            (scales().reduce(f64::min), scales().reduce(f64::max))
        else {
            return Ok(None);
        };
        let count = scales().count() as f64;
        let is_short = matches!(request.samples, Samples::Sequence(Sequence { hertz, .. }) if hertz.len() < SHORTEST_TABULATED);
        if is_short || !self.precession.is_costly() {
            return Ok(None);
        }
        let (mut low, mut high) = request.frequency_range();
        let spacing = match request.samples {
            Samples::Grid(extent) => {
                Spacing { fixed: extent.axis.frequency(2) / count, relative: 1e-5 }
            }
            Samples::Sequence(Sequence { hertz, .. }) => {
                high = high.min(request.binary.cutoff());
                low = low.min(high);
                let relative = 1e-5 + 2.0 * (high / low).ln() / (count * hertz.len() as f64);
                Spacing { fixed: 0.0, relative }
            }
        };
        Table::new(self.precession.angles(), request.isa, smallest * low..largest * high, spacing)
            .map(Some)
    }

    /// Fills h₊ and h×, whose lengths have been checked. They are untouched on failure.
    #[inline(never)]
    pub fn fill(&self, request: &Request, model: &Model, sink: &mut dyn Sink) -> Result<()> {
        let table = self.table(request)?;
        let angles = table.as_ref().map_or(self.precession.angles(), |table| table);
        // The longitude of the ascending node turns the polarizations as ζ does.
        let Frames { theta_jn, zeta, .. } = self.precession.frames;
        let node = Complex64::cis(request.source.long_asc_nodes).arg();
        let sum = &mut *OnHeap::new(|| TwistedSum::new(angles, theta_jn, zeta + node))?;
        for (mode, bands) in Mode::ALL.into_iter().zip(&self.bands) {
            if let (Some(bands), Samples::Grid(_)) = (bands, request.samples) {
                sum.hold(mode, bands)?;
            }
        }
        let sink = match request.lost_bin() {
            Some(bin) => &mut WithoutBin(sink, bin),
            None => sink,
        };
        request.with_curves(model, None, |curves, work| {
            let plan = coprecessing_plan(request, curves);
            work.twist = Some(sum);
            request.write(&plan, work, sink);
            if work.twist.as_mut().is_some_and(|twist| twist.recover()) {
                request.write(&plan, work, sink);
            }
        })
    }
}
