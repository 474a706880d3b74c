//! From a request to samples: chooses, as LAL does, how each mode is sampled and where it ends.

use crate::constants::SOLAR_MASS;
use crate::error::require;
use crate::forms::Profile;
use crate::frequencies::Sequence;
use crate::kernel::simd::Isa;
use crate::kernel::{Bands, Curve, Extent, Mixed, Outputs, Partner, Plan, Weights, Workspace};
use crate::model::{Binary, Branch, ModeModel};
use crate::{Error, ErrorKind, Frequencies, Mode, Options, Result, Source};
use num_complex::Complex64;

/// A request whose arguments have been checked.
pub struct Request<'a> {
    pub source: &'a Source,
    pub binary: Binary,
    pub options: Options,
    samples: Samples<'a>,
    /// In Hz: what a reference frequency of 0 stands for.
    pub start: f64,
    isa: Isa,
}

enum Samples<'a> {
    Grid(Extent),
    Sequence(Sequence<'a>),
}

/// What is to be summed.
pub struct Selection<'a> {
    pub weights: [Option<Weights>; Mode::ALL.len()],
    /// Whether mode (3,2) mixes with the dominant mode as that is output, not with a fresh one.
    pub recycled: bool,
    /// The caller's dominant mode, for a multibanded (3,2) to mix with instead.
    pub dominant: Option<&'a [Complex64]>,
}

impl<'a> Request<'a> {
    pub fn new(
        source: &'a Source,
        frequencies: Frequencies<'a>,
        options: &Options,
    ) -> Result<Self> {
        let binary = source.binary()?;
        let (samples, start) = match frequencies {
            Frequencies::Sequence(hertz) => {
                let sequence = Sequence::new(&binary, hertz)?;
                let requirement = "the first entry stands in for an f_ref of 0, so give f_ref";
                require(hertz[0] != 0.0 || source.f_ref != 0.0, "frequencies", 0.0, requirement)?;
                (Samples::Sequence(sequence), hertz[0])
            }
            Frequencies::Grid(grid) => (Samples::Grid(grid.extent(&binary)?), grid.f_min),
        };
        if source.f_ref == 0.0 {
            binary.check_frequency("f_min", start)?;
        }
        Ok(Self {
            source,
            binary,
            options: options.resolved(),
            samples,
            start,
            isa: Isa::select(options.simd)?,
        })
    }

    /// Refuses a buffer that cannot hold the waveform.
    pub fn check_buffer(&self, name: &'static str, length: usize) -> Result<()> {
        let (fits, requirement) = match self.samples {
            Samples::Grid(extent) => {
                (length > extent.last_bin, "is too short: it must reach the last bin of the band")
            }
            Samples::Sequence(Sequence { hertz, .. }) => {
                (length == hertz.len(), "must be as long as the frequencies")
            }
        };
        if fits { Ok(()) } else { Err(Error::new(ErrorKind::Invalid, name, None, requirement)) }
    }

    /// The nodes of a mode, if it is multibanded.
    pub fn bands(&self, mode: &ModeModel) -> Result<Option<Bands>> {
        match self.multibanded_extent() {
            Some(extent) if !mode.branches.has(Branch::Vanishes) => {
                Bands::new(&mode.scales, self.options.threshold.value(), extent)
            }
            _ => Ok(None),
        }
    }

    fn multibanded_extent(&self) -> Option<&Extent> {
        let light =
            self.options.mode_by_mode || (self.source.m1 + self.source.m2) / SOLAR_MASS <= 500.0;
        match &self.samples {
            Samples::Grid(extent) if light && self.options.threshold.value() > 0.0 => Some(extent),
            _ => None,
        }
    }

    /// The frequency from which a mode that is not multibanded is zero.
    fn direct_end(&self, mode: Mode) -> f64 {
        let mode_by_mode = self.options.mode_by_mode;
        match self.samples {
            // This drops the last bin where its frequency rounds to above the top.
            Samples::Grid(extent) if mode_by_mode => extent.top.next_up(),
            // In LAL's polarizations at a sequence, only the dominant mode stops at the cut-off.
            Samples::Sequence(_) if mode_by_mode || mode == Mode::L2M2 => {
                (self.binary.cutoff_in_hertz() * self.binary.time_scale).next_up()
            }
            _ => f64::INFINITY,
        }
    }

    /// A mode that does not mix, and where it ends. Multibanding leaves its top bin zero.
    fn curve<'m>(
        &self,
        profile: &'m Profile,
        bands: Option<Bands>,
        end: f64,
        work: &mut Workspace,
    ) -> Result<(Curve<'m>, f64)> {
        let Some(bands) = bands else { return Ok((Curve::direct(profile), end)) };
        let interpolation = self.options.interpolation;
        let curve = Curve::multibanded(
            profile,
            &bands,
            0,
            interpolation,
            false,
            &mut work.block,
            &mut work.polar,
        )?;
        Ok((curve, bands.extent.axis.frequency(bands.top_bin().0)))
    }

    /// Fills one or two outputs, whose lengths have been checked. They are untouched on failure.
    pub fn fill(&self, selection: &Selection, mut outputs: Outputs) -> Result<()> {
        let (weights, mode_by_mode) = (selection.weights, self.options.mode_by_mode);
        let mut model = self.source.model(&self.binary, self.start);
        model
            .add_modes(&self.binary, self.options.release, |mode| weights[mode as usize].is_some());
        let multibanded = self.multibanded_extent().is_some();
        let recycled =
            selection.recycled && model.mixing.is_some() && (multibanded || !mode_by_mode);

        let work = &mut { Workspace::EMPTY };
        work.block.isa = self.isa;
        let mut curves = [const { None }; Mode::ALL.len()];
        for (mode, slot) in Mode::ALL.into_iter().zip(&mut curves) {
            let wanted = weights[mode as usize].is_some() || (mode == Mode::L2M2 && recycled);
            match model.mode(mode) {
                Some(built)
                    if wanted && mode != Mode::L3M2 && !built.branches.has(Branch::Vanishes) =>
                {
                    *slot = Some(self.curve(
                        &built.profile,
                        self.bands(built)?,
                        self.direct_end(mode),
                        work,
                    )?);
                }
                _ => {}
            }
        }

        let (mut mixed, fresh);
        let mut plan = Plan::default();
        for (curve, weights) in curves.iter().zip(weights) {
            if let (Some((curve, end)), Some(weights)) = (curve, weights) {
                plan.add(curve, *end, weights);
            }
        }
        if let (Some(built), Some(mixing), Some(weights)) =
            (model.mode(Mode::L3M2), &model.mixing, weights[Mode::L3M2 as usize])
        {
            mixed = Mixed::direct(&built.profile, mixing);
            let mut end = self.direct_end(Mode::L3M2);
            let mut fresh_end = end;
            if let Some(bands) = self.bands(built)? {
                let Options { release, interpolation, .. } = self.options;
                mixed = mixed.multibanded(
                    &bands,
                    release,
                    interpolation,
                    &mut work.block,
                    &mut work.polar,
                )?;
                // This mode keeps its top bin. A fresh partner loses it if its frequency, taken to
                // hertz and back, rounds to above the top.
                let ((bin, position), Extent { axis, top, .. }) = (bands.top_bin(), bands.extent);
                end = axis.frequency(bin + 1);
                fresh_end = axis.frequency(
                    bin + usize::from(position / axis.time_scale * axis.time_scale <= top),
                );
            }
            fresh = Curve::direct(if multibanded {
                &model.dominant.mode.profile
            } else {
                &mixing.dominant_ringdown
            });
            let partner = match (selection.dominant, &curves[Mode::L2M2 as usize]) {
                (Some(samples), _) if multibanded => {
                    Partner::Samples(samples, 1.0 / self.source.scale(&self.binary))
                }
                (_, Some((curve, end))) if recycled => Partner::Curve(curve, *end),
                _ => Partner::Curve(&fresh, fresh_end),
            };
            plan.add_mixed(&mixed, partner, end, weights);
        }

        match self.samples {
            Samples::Grid(extent) => plan.fill_grid(
                work,
                extent.axis,
                extent.first_bin.max(1)..extent.last_bin + 1,
                outputs,
            ),
            Samples::Sequence(sequence) => {
                let all = outputs.part(0..sequence.hertz.len());
                plan.fill_sequence(work, sequence.hertz, self.binary.time_scale, all);
                outputs.each().for_each(|output| sequence.clear_at_zero_hertz(output));
            }
        }
        Ok(())
    }

    /// Clears the samples at 0 Hz, if the request is for a sequence.
    pub fn clear_at_zero_hertz(&self, samples: &mut [f64]) {
        if let Samples::Sequence(sequence) = self.samples {
            sequence.clear_at_zero_hertz(samples);
        }
    }

    pub fn isa(&self) -> Isa {
        self.isa
    }
}
