//! A binary that is prepared for a band of frequencies.

use crate::error::Result;
use crate::heap::OnHeap;
use crate::kernel::block::evaluate::Block;
use crate::lal_rules::bands::Bands;
use crate::lal_rules::precession::{Precession, Switch};
use crate::lal_rules::request::{Product, Request};
use crate::math::columns::Column;
use crate::math::simd::Isa;
use crate::physics::aligned::Model;
use crate::physics::forms::tides::TidalFit;
use crate::request::frequencies::Frequencies;
use crate::request::interface::System;
use crate::request::modes::{Mode, PerMode};
use crate::request::options::Options;
use num_complex::Complex64;

/// A binary with all its coefficients worked out, and all discrete choices made: fall-backs, vetoes,
/// and whatever LAL lets depend on the frequencies of a call. It never changes, and threads may share it.
///
/// ```
/// use phenomxhm::{Complex64, Grid, Options, Source, System};
///
/// let system = System::from(Source::in_solar_masses(34.0, 9.5, 740.0));
/// let prepared = system.prepare(Grid { f_min: 20.0, f_max: 512.0, delta_f: 0.25 }, &Options::default())?;
/// let (mut plus, mut cross) = ([Complex64::ZERO; 2], [Complex64::ZERO; 2]);
/// prepared.polarizations_at(&[33.3, 101.7], &mut plus, &mut cross)?;
/// # Ok::<(), phenomxhm::Error>(())
/// ```
pub struct Prepared<'a> {
    /// With precession, that for the co-precessing modes.
    request: Request<'a>,
    model: Model,
    rotation: Option<OnHeap<Rotation>>,
}

/// A borrowed [`Prepared`], which every kind of sampling takes.
#[derive(Clone, Copy)]
pub struct View<'p> {
    pub request: &'p Request<'p>,
    pub model: &'p Model,
    pub rotation: Option<&'p Rotation>,
}

/// What turns the co-precessing modes into those of the J frame.
pub struct Rotation {
    pub precession: Precession,
    /// The rule by which LAL turned multibanding off, if any.
    pub switch: Option<Switch>,
    /// The nodes of each mode's angles, where they are multibanded.
    pub bands: PerMode<Option<Bands>>,
    /// As the caller gave them, to start again if the held angles make a spike.
    pub given: (System, Options),
}

impl<'a> Prepared<'a> {
    pub(crate) fn new(
        system: &System,
        frequencies: Frequencies<'a>,
        options: &Options,
        product: Product,
    ) -> Result<Self> {
        let asked = Request::new(system, frequencies, options, product)?;
        Self::with_rotation(asked, Rotation::of(system, options, &asked)?)
    }

    /// Apart, so that the model's 20 kB of stack are not taken while the angles are set up.
    #[inline(never)]
    fn with_rotation(asked: Request<'a>, mut rotation: Option<OnHeap<Rotation>>) -> Result<Self> {
        let request = rotation
            .as_ref()
            .map_or(asked, |rotation| rotation.precession.coprecessing(&asked, rotation.switch));
        let mut model = dominant_model(&request);
        complete(&request, &mut model, rotation.as_deref_mut())?;
        Ok(Self { request, model, rotation })
    }

    /// The same for one use by `sample`. It saves copying 7 kB, which the shortest calls would feel.
    #[inline(always)]
    pub(crate) fn with<T>(
        system: &System,
        frequencies: Frequencies<'a>,
        options: &Options,
        product: Product,
        sample: impl FnOnce(View) -> Result<T>,
    ) -> Result<T> {
        let asked = Request::new(system, frequencies, options, product);
        let asked = asked.as_ref().map_err(|error| *error)?;
        let mut rotation = Rotation::of(system, options, asked)?;
        let coprecessing = rotation
            .as_ref()
            .map(|rotation| rotation.precession.coprecessing(asked, rotation.switch));
        let request = coprecessing.as_ref().unwrap_or(asked);
        let model = &mut dominant_model(request);
        complete(request, model, rotation.as_deref_mut())?;
        sample(View { request, model, rotation: rotation.as_deref() })
    }

    pub(crate) fn view(&self) -> View<'_> {
        View { request: &self.request, model: &self.model, rotation: self.rotation.as_deref() }
    }
}

/// Adds what needs the dominant mode: the higher modes, the tides, the asymmetry and the nodes of the angles.
fn complete(request: &Request, model: &mut Model, rotation: Option<&mut Rotation>) -> Result<()> {
    model.add_modes(&request.binary, request.options.release, |mode| request.needs(mode));
    if let Some(stars) = &request.stars {
        let evaluate = |fit: &TidalFit, f: &mut [f64]| evaluate_fit(request.isa, fit, f);
        model.tides = Some(request.tides(stars, &model.dominant.mode, &evaluate)?);
    }
    let Some(Rotation { precession, switch, bands, .. }) = rotation else {
        return Ok(());
    };
    let threshold = request.options.angle_threshold;
    // LAL multibands the angles only in the polarizations.
    for mode in Mode::ALL.into_iter().filter(|_| !request.product.is_modes) {
        if let Some(built) = model.mode(mode).filter(|_| request.needs(mode)) {
            bands[mode as usize] = request.bands_for(built, threshold)?;
        }
    }
    precession.complete(request, &model.dominant, *switch, bands)?;
    // Between multibanded modes, weights at every bin are fastest as those of nodes that are one bin apart.
    if let Some(extent) = request.multibanded_extent().filter(|_| !request.product.is_modes) {
        for (_, bands) in Mode::ALL
            .into_iter()
            .zip(bands)
            .filter(|(mode, bands)| request.needs(*mode) && bands.is_none())
        {
            *bands = Some(Bands::dense(extent)?);
        }
    }
    Ok(())
}

impl Rotation {
    /// `None` for an aligned model. It has no bands yet.
    #[inline]
    fn of(system: &System, options: &Options, request: &Request) -> Result<Option<OnHeap<Self>>> {
        let new = || {
            let precession = Precession::new(system, request)?;
            Ok(Self {
                switch: precession.switch(request),
                precession,
                bands: [const { None }; _],
                given: (*system, *options),
            })
        };
        request.options.approximant.precesses().then(|| OnHeap::try_new(new)).transpose()
    }
}

#[inline(always)]
fn dominant_model(request: &Request) -> Model {
    let phi_ref = request.source.phi_ref;
    // Reported phases keep their turns, unless there are so many that they would cost digits.
    let phi_ref = if phi_ref.abs() < 1e6 { phi_ref } else { Complex64::cis(phi_ref).arg() };
    Model::new(&request.binary, request.f_ref(), phi_ref, request.options.deviations.if_any())
}

/// Replaces a block of `frequencies` by the values of `fit`.
#[inline(never)]
fn evaluate_fit(isa: Isa, fit: &TidalFit, frequencies: &mut [f64]) {
    let (block, values) = (&mut { Block::EMPTY }, &mut { Column::ZERO });
    block.isa = isa;
    block.reset(frequencies.len()).copy_from_slice(frequencies);
    block.form(fit, values);
    frequencies.copy_from_slice(&values[..frequencies.len()]);
}
