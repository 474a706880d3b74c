//! A call of a precessing model: a request for its co-precessing modes, and their rotation.

use crate::error::Result;
use crate::frequencies::{Frequencies, Sequence};
use crate::heap::on_heap;
use crate::kernel::block::outputs::{Sink, WithoutBin};
use crate::kernel::multiband::bands::Bands;
use crate::kernel::terms::plan::Plan;
use crate::kernel::terms::workspace::Workspace;
use crate::kernel::twist::angles::frequency_scale;
use crate::kernel::twist::polarizations::TwistedSum;
use crate::kernel::twist::table::{Spacing, Table};
use crate::model::binary::Binary;
use crate::modes::{Mode, PerMode, Sign};
use crate::options::approximant::Approximant;
use crate::options::precession::Setting;
use crate::options::{Options, Threshold};
use crate::precession::frames::Frames;
use crate::precession::{Family, Precession};
use crate::synthesis::assemble::{Curves, DominantFrom};
use crate::synthesis::request::{Request, Samples};
use crate::synthesis::sampling::HEAVIEST_MULTIBANDED;
use crate::synthesis::spin_taylor_rules::{TableEnd, coverage, follow_samples};
use crate::system::System;
use num_complex::Complex64;

/// Shorter sequences take their angles directly.
const SHORTEST_TABULATED: usize = 400;

/// What a call gives. LAL's entry points differ in the order of two equal masses.
#[derive(Clone, Copy, PartialEq)]
pub enum Product {
    Polarizations,
    Modes,
}

pub struct Twisted<'a> {
    /// With the precessing remnant, the co-precessing phase and the thresholds that apply.
    pub request: Request<'a>,
    pub precession: Precession,
    /// The rule by which LAL turned multibanding off, if any.
    pub switch: Option<Switch>,
    table_end: TableEnd,
}

/// Why LAL does not multiband the angles of a binary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Switch {
    /// With [`Setting::MultibandingVersion`] 2: q > 7, and the total angular momentum may flip.
    MayFlip,
    /// M > 500 M☉. The modes are then not multibanded either.
    Heavy,
    /// NNLO angles with q > 8.
    UnequalForNnlo,
    /// Other angles with q > 50 and M > 100 M☉.
    UnequalAndMassive,
}

impl Switch {
    fn taken(binary: &Binary, precession: &Precession, options: &Options) -> Option<Self> {
        let (q, mass) = (binary.q, binary.total_mass);
        if options.angle_threshold == Threshold::OFF {
            None
        } else if options.precession.get(Setting::MultibandingVersion) == 2
            && q > 7.0
            && precession.may_flip()
        {
            Some(Self::MayFlip)
        } else if mass > HEAVIEST_MULTIBANDED {
            Some(Self::Heavy)
        } else if precession.is_nnlo() {
            (q > 8.0).then_some(Self::UnequalForNnlo)
        } else {
            (q > 50.0 && mass > 100.0).then_some(Self::UnequalAndMassive)
        }
    }
}

impl<'a> Twisted<'a> {
    pub fn new(
        system: &System,
        frequencies: Frequencies<'a>,
        options: &Options,
        product: Product,
    ) -> Result<Self> {
        let mut request = Request::new(system, frequencies, options)?;
        system.check_spins(options.approximant)?;
        // With equal masses, the order of the bodies is the sign of the odd modes.
        if product == Product::Modes
            || matches!(frequencies, Frequencies::Sequence(_))
                && request.options.approximant == Approximant::Xphm
        {
            request.binary = system.heavier_first().source.binary()?;
        }
        let precession = Precession::new(
            system,
            &request.binary,
            request.f_ref_in_hertz(),
            request.stars.as_ref(),
            &options.precession,
            || coverage(&request, frequencies),
            request.isa,
        )?;
        request.binary.variables.final_spin = precession.final_spin;
        request.source.phi_ref = precession.frames.coprecessing_phase;
        let switch = Switch::taken(&request.binary, &precession, &request.options);
        let is_short = match switch {
            Some(Switch::Heavy) => request.binary.q <= 50.0,
            _ => switch.is_none() && request.options.angle_threshold != Threshold::OFF,
        };
        let f_max = if let Frequencies::Grid(grid) = frequencies { grid.f_max } else { 0.0 };
        if switch.is_some() {
            request.options.angle_threshold = Threshold::OFF;
        }
        if switch == Some(Switch::Heavy) {
            request.options.threshold = Threshold::OFF;
        }
        Ok(Self { request, precession, switch, table_end: TableEnd { f_max, is_short } })
    }

    /// Tells angles that depend on it where each mode is sampled: at its `bands`, or at every frequency.
    pub fn announce_samples(&mut self, bands: &PerMode<Option<Bands>>) -> Result<()> {
        let Family::SpinTaylor(angles, ringdown_end) = &mut self.precession.family else {
            return Ok(());
        };
        follow_samples(angles, &self.request, self.table_end, *ringdown_end, bands)
    }

    /// Only a positive order selects a co-precessing mode.
    pub fn has(&self, mode: Mode) -> bool {
        self.request.options.modes.has(mode, Sign::Positive)
    }

    /// The modes (ℓ, −m′) that are `wanted`, with their factors.
    pub fn plan<'c>(&self, curves: &'c Curves, wanted: impl Fn(Mode) -> bool) -> Plan<'c> {
        let (scale, mut plan) = (self.request.source.scale(&self.request.binary), Plan::default());
        // The two modes that share their angles follow each other.
        for mode in [Mode::L2M1, Mode::L2M2, Mode::L3M2, Mode::L3M3, Mode::L4M4] {
            if wanted(mode) {
                let weights = [(mode.parity() * scale).into(), Complex64::ZERO];
                plan.add_for_twist(
                    mode,
                    curves.plan(Mode::ALL.map(|each| (each == mode).then_some(weights))),
                );
            }
        }
        plan
    }

    /// A table of the angles for the modes that are `wanted`, if one pays.
    pub fn table(&self, wanted: impl Fn(Mode) -> bool) -> Result<Option<Table<'_>>> {
        let scales = || Mode::ALL.into_iter().filter(|&mode| wanted(mode)).map(frequency_scale);
        let (Some(smallest), Some(largest)) =
            (scales().reduce(f64::min), scales().reduce(f64::max))
        else {
            return Ok(None);
        };
        let (request, count) = (&self.request, scales().count() as f64);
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
        Table::new(
            self.precession.angles(),
            self.request.isa,
            smallest * low..largest * high,
            spacing,
        )
        .map(Some)
    }

    /// Fills h₊ and h×, whose lengths have been checked. They are untouched on failure.
    #[inline(never)]
    pub fn fill(mut self, sink: &mut dyn Sink) -> Result<()> {
        let selected = Mode::ALL.map(|mode| self.has(mode));
        let wanted = |mode: Mode| selected[mode as usize];
        let model = &mut self.request.model(wanted);
        let mut bands: PerMode<Option<Bands>> = [const { None }; _];
        for mode in Mode::ALL.into_iter().filter(|&mode| wanted(mode)) {
            let (request, threshold) = (&self.request, self.request.options.angle_threshold);
            bands[mode as usize] =
                model.mode(mode).map_or(Ok(None), |built| request.bands_for(built, threshold))?;
        }
        self.announce_samples(&bands)?;
        let (request, table) = (&self.request, self.table(wanted)?);
        let angles = table.as_ref().map_or(self.precession.angles(), |table| table);
        // The longitude of the ascending node turns the polarizations as ζ does.
        let Frames { theta_jn, zeta, .. } = self.precession.frames;
        let node = Complex64::cis(request.source.long_asc_nodes).arg();
        let sum = &mut on_heap(|| TwistedSum::new(angles, theta_jn, zeta + node))?[0];
        for (mode, bands) in Mode::ALL.into_iter().zip(&bands) {
            bands.iter().try_for_each(|bands| sum.hold(mode, bands))?;
        }

        let work = &mut { Workspace::EMPTY };
        work.block.isa = request.isa;
        let shares = wanted(Mode::L2M2) && request.multibanded_extent().is_some();
        let dominant = if shares { DominantFrom::Output } else { DominantFrom::Formula };
        let curves = Curves::new(request, model, wanted, dominant, work)?;
        let plan = self.plan(&curves, wanted);
        work.twist = Some(sum);
        let sink = match request.lost_bin() {
            Some(bin) => &mut WithoutBin(sink, bin),
            None => sink,
        };
        request.write(&plan, work, sink);
        if work.twist.as_mut().is_some_and(|twist| twist.recover()) {
            request.write(&plan, work, sink);
        }
        Ok(())
    }
}
