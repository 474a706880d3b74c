//! Turns a model's modes into the kernel's curves, and those into samples.

use crate::error::Result;
use crate::kernel::block::outputs::Sink;
use crate::kernel::multiband::nodes::Nodes;
use crate::kernel::terms::curve::{Curve, Scheme};
use crate::kernel::terms::mixed::{Mixed, Partner};
use crate::kernel::terms::plan::Plan;
use crate::kernel::terms::workspace::Workspace;
use crate::lal_rules::bands::Extent;
use crate::lal_rules::request::{Request, Samples};
use crate::physics::aligned::Model;
use crate::physics::aligned::branch::Branch;
use crate::physics::aligned::mode_model::ModeModel;
use crate::physics::forms::profile::Mixing;
use crate::physics::forms::tides::Tides;
use crate::physics::projection::Weights;
use crate::request::modes::{Mode, PerMode};
use crate::request::options::Options;
use num_complex::Complex64;

/// The dominant mode that (3,2) mixes with in its ringdown.
#[derive(Clone, Copy, PartialEq)]
enum DominantFrom<'a> {
    /// The same curve that is output, with its multibanding and its end.
    Output,
    /// One that is evaluated for the purpose, at every frequency.
    Formula,
    Caller(&'a [Complex64]),
}

/// A curve, and the dimensionless frequency from which it is zero.
struct Ended<T> {
    curve: T,
    end: f64,
}

/// Mode (3,2), and its own copy of the dominant mode.
struct MixedMode<'m> {
    mode: Ended<Mixed<'m>>,
    exact_dominant: Ended<Curve<'m>>,
}

/// The modes of one call, ready to be summed with any weights.
pub struct Curves<'m> {
    unmixed: PerMode<Option<Ended<Curve<'m>>>>,
    mixed: Option<MixedMode<'m>>,
    dominant: DominantFrom<'m>,
    /// 𝒜 = M²/D, which the caller's samples include.
    scale: f64,
}

impl<'m> Curves<'m> {
    /// The modes of `model` that `request` needs, but for any that vanishes. A multibanded (3,2) mixes
    /// with the caller's samples of the dominant mode, if they are `given`.
    #[inline]
    pub fn new(
        request: &Request,
        model: &'m Model,
        given: Option<&'m [Complex64]>,
        work: &mut Workspace,
    ) -> Result<Self> {
        let dominant = match given {
            _ if model.mixing.is_none() => DominantFrom::Formula,
            Some(samples) if request.multibanded_extent().is_some() => {
                DominantFrom::Caller(samples)
            }
            None if request.mixes_with_output() => DominantFrom::Output,
            _ => DominantFrom::Formula,
        };
        let scale = request.source.scale(&request.binary);
        let mut this = Self { unmixed: [const { None }; _], mixed: None, dominant, scale };
        for mode in Mode::ALL {
            let needed = request.needs(mode)
                || (mode == Mode::L2M2 && matches!(dominant, DominantFrom::Output));
            let Some(built) = model.mode(mode).filter(|_| needed) else { continue };
            match &model.mixing {
                Some(mixing) if mode.mixes() => {
                    this.mixed = Some(mixed_mode(request, model, built, mixing, work)?);
                }
                _ if built.branches.has(Branch::Vanishes) => {}
                _ => {
                    let tides = model.tides.as_ref().filter(|_| mode == Mode::L2M2);
                    this.unmixed[mode as usize] =
                        Some(unmixed_mode(request, mode, built, tides, work)?);
                }
            }
        }
        Ok(this)
    }

    /// One mode (ℓ, −m) in 1/Hz, times `sign`, in the place of h₊.
    pub fn single(&self, mode: Mode, sign: f64) -> Plan<'_> {
        let weights = [(sign * self.scale).into(), Complex64::ZERO];
        self.plan(Mode::ALL.map(|each| (each == mode).then_some(weights)))
    }

    /// The sum of the modes that have weights.
    #[inline]
    pub fn plan(&self, weights: PerMode<Option<Weights>>) -> Plan<'_> {
        let mut plan = Plan::default();
        for (mode, weights) in self.unmixed.iter().zip(weights) {
            if let (Some(Ended { curve, end }), Some(weights)) = (mode, weights) {
                plan.add(curve, *end, weights);
            }
        }
        if let (Some(mixed), Some(weights)) = (&self.mixed, weights[Mode::L3M2 as usize]) {
            let partner = match (self.dominant, &self.unmixed[Mode::L2M2 as usize]) {
                (DominantFrom::Caller(samples), _) => Partner::Samples(samples, 1.0 / self.scale),
                (DominantFrom::Output, Some(Ended { curve, end })) => Partner::Curve(curve, *end),
                _ => Partner::Curve(&mixed.exact_dominant.curve, mixed.exact_dominant.end),
            };
            plan.add_mixed(&mixed.mode.curve, partner, mixed.mode.end, weights);
        }
        plan
    }
}

fn unmixed_mode<'m>(
    request: &Request,
    mode: Mode,
    built: &'m ModeModel,
    tides: Option<&'m Tides>,
    work: &mut Workspace,
) -> Result<Ended<Curve<'m>>> {
    let curve = Curve { tides, ..Curve::direct(&built.profile) };
    let Some(bands) = request.bands(built)? else {
        let end = tides.map_or(f64::INFINITY, Tides::end).min(request.direct_end(mode));
        return Ok(Ended { curve, end });
    };
    let scheme = Scheme::whole(request.options.interpolation);
    let curve = curve.multibanded(&bands, scheme, &mut work.block, &mut work.polar)?;
    // LAL's multibanding leaves the top bin zero. With tides the nodes can end before it.
    let end = curve.nodes.as_ref().map_or(usize::MAX, Nodes::last_bin).min(bands.top_bin().0);
    Ok(Ended { curve, end: bands.extent.axis.frequency(end) })
}

fn mixed_mode<'m>(
    request: &Request,
    model: &'m Model,
    built: &'m ModeModel,
    mixing: &'m Mixing,
    work: &mut Workspace,
) -> Result<MixedMode<'m>> {
    let end = request.direct_end(Mode::L3M2);
    // LAL mixes with the whole dominant mode when multibanding, and otherwise with its ringdown
    // formula, even below the start of that.
    let dominant = match request.multibanded_extent() {
        Some(_) => &model.dominant.mode.profile,
        None => &mixing.dominant_ringdown,
    };
    let mut mode = Ended { curve: Mixed::direct(&built.profile, mixing), end };
    let mut exact_dominant = Ended { curve: Curve::direct(dominant), end };
    if let Some(bands) = request.bands(built)? {
        let Options { release, interpolation, .. } = request.options;
        mode.curve = mode.curve.multibanded(
            &bands,
            release,
            interpolation,
            &mut work.block,
            &mut work.polar,
        )?;
        // This mode keeps its top bin. The exact dominant mode loses it if its frequency, taken to
        // hertz and back, rounds to above the top.
        let ((bin, position), Extent { axis, top, .. }) = (bands.top_bin(), bands.extent);
        let keeps_top_bin = position / axis.time_scale * axis.time_scale <= top;
        mode.end = axis.frequency(bin + 1);
        exact_dominant.end = axis.frequency(bin + usize::from(keeps_top_bin));
    }
    Ok(MixedMode { mode, exact_dominant })
}

impl Request<'_> {
    /// Gives `sample` the curves of `model`, and the 50 kB of stack to sample them in.
    #[inline(never)]
    pub fn with_curves<'t>(
        &self,
        model: &Model,
        given: Option<&[Complex64]>,
        sample: impl FnOnce(&Curves, &mut Workspace<'t>),
    ) -> Result<()> {
        let work = &mut { Workspace::EMPTY };
        work.block.isa = self.isa;
        sample(&Curves::new(self, model, given, work)?, work);
        Ok(())
    }

    /// Samples `plan` into `sink`, whose length has been checked.
    pub fn write(&self, plan: &Plan, work: &mut Workspace, sink: &mut dyn Sink) {
        match self.samples {
            Samples::Grid(extent) => {
                // Most of a neutron star's band can lie beyond the end of its signal.
                let bins = if self.stars.is_some() {
                    extent.bins_below(plan.end())
                } else {
                    extent.filled_bins()
                };
                plan.fill_grid(work, extent.axis, bins, sink);
            }
            Samples::Sequence(sequence) => plan.fill_sequence(
                work,
                sequence.hertz,
                self.binary.time_scale,
                sequence.has_zero,
                sink,
            ),
        }
    }
}
