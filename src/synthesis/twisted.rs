//! The polarizations of a precessing binary: its co-precessing modes, twisted up.

use crate::error::Result;
use crate::heap::OnHeap;
use crate::kernel::block::outputs::Sink;
use crate::kernel::terms::plan::Plan;
use crate::kernel::twist::asymmetry::{AsymmetricPart, Ingredients};
use crate::kernel::twist::polarizations::TwistedSum;
use crate::kernel::twist::table::{Spacing, Table};
use crate::lal_rules::families::{Costly, Sampled};
use crate::lal_rules::grid::Sequence;
use crate::lal_rules::request::{Request, Samples};
use crate::physics::aligned::Model;
use crate::physics::precession::angles::{Angles, frequency_scale};
use crate::physics::precession::frames::Frames;
use crate::request::modes::Mode;
use crate::request::options::{Options, Threshold};
use crate::synthesis::assemble::Curves;
use crate::synthesis::prepared::{Prepared, Rotation, View};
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
    /// A table of the costly angles that `request` needs, if one pays.
    fn table(&self, request: &Request) -> Result<Option<Table<'_>>> {
        let Some(Costly { angles: costly, modes, end }) = self.precession.costly(request) else {
            return Ok(None);
        };
        let scales =
            || Mode::ALL.into_iter().filter(|&mode| modes[mode as usize]).map(frequency_scale);
        let (Some(smallest), Some(largest)) =
            (scales().reduce(f64::min), scales().reduce(f64::max))
        else {
            return Ok(None);
        };
        let count = scales().count() as f64;
        let is_short = matches!(request.samples, Samples::Sequence(Sequence { hertz, .. }) if hertz.len() < SHORTEST_TABULATED);
        if is_short {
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
        Table::new(costly, request.isa, smallest * low..largest * high.min(end), spacing).map(Some)
    }

    /// Gives `sample` the angles as they are best sampled for `request`, and the antisymmetric part if there is one.
    #[inline(always)]
    pub fn with_angles<T>(
        &self,
        request: &Request,
        model: &Model,
        sample: impl for<'a> FnOnce(
            &'a Self,
            &'a dyn Angles,
            Option<OnHeap<AsymmetricPart<'a>>>,
        ) -> Result<T>,
    ) -> Result<T> {
        let table = self.table(request)?;
        let Sampled { angles, asymmetry } =
            self.precession.sampled(table.as_ref().map(|table| table as &dyn Angles));
        let ingredients = asymmetry.map(|(asymmetry, inspiral)| Ingredients {
            asymmetry,
            dominant: &model.dominant.mode.profile,
            scale: request.source.scale(&request.binary),
            // It keeps the top bin of a grid, which the modes can lose.
            end: if let Samples::Grid(_) = request.samples {
                f64::MAX
            } else {
                request.direct_end(Mode::L2M2)
            },
            inspiral,
        });
        sample(
            self,
            angles,
            ingredients.map(|of| OnHeap::new(|| AsymmetricPart::new(of))).transpose()?,
        )
    }

    /// Fills h₊ and h×, whose lengths have been checked. They are untouched on failure.
    #[inline(never)]
    pub fn fill(&self, request: &Request, model: &Model, sink: &mut dyn Sink) -> Result<()> {
        if !self.fill_once(request, model, sink)? {
            return Ok(());
        }
        // After a spike we give the waveform for an angle threshold of 0. LAL's tables of the angles depend on that
        // threshold, so all is prepared again; on the heap, because the stack has no room for a second binary.
        let again = OnHeap::try_new(|| {
            let (system, options) = &self.given;
            let options = &Options { angle_threshold: Threshold::OFF, ..*options };
            Prepared::new(system, request.frequencies, options, request.product)
        })?;
        let View { request, model, rotation } = again.view();
        rotation.expect("the model precesses").fill_once(request, model, sink).map(drop)
    }

    /// Returns whether the held angles have made a spike.
    #[inline(never)]
    fn fill_once(&self, request: &Request, model: &Model, sink: &mut dyn Sink) -> Result<bool> {
        // The longitude of the ascending node turns the polarizations as ζ does.
        let Frames { theta_jn, zeta, .. } = self.precession.frames;
        let node = Complex64::cis(request.source.long_asc_nodes).arg();
        self.with_angles(request, model, |this, angles, asymmetric| {
            let sum = &mut *OnHeap::new(|| TwistedSum::new(angles, theta_jn, zeta + node))?;
            sum.asymmetric = asymmetric;
            for (mode, bands) in Mode::ALL.into_iter().zip(&this.bands) {
                if let (Some(bands), Samples::Grid(_)) = (bands, request.samples) {
                    sum.hold(mode, bands)?;
                }
            }
            request.with_curves(model, None, |curves, work| {
                work.twist = Some(sum);
                request.write(&coprecessing_plan(request, curves), work, sink);
            })?;
            Ok(sum.spikes())
        })
    }
}
