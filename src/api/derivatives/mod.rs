//! Derivatives of the polarizations, without multibanding, on the smooth piece of the model that a binary is in.

pub mod direction;
mod stencil;

use crate::api::batch::{for_each_row, row_length};
use crate::api::derivatives::direction::Direction;
use crate::api::derivatives::stencil::{Origin, Stencil};
use crate::error::{Result, reserve, zeros};
use crate::kernel::block::outputs::{Outputs, Sink};
use crate::lal_rules::bands::Extent;
use crate::lal_rules::request::{Request, Samples};
use crate::physics::forms::tides::Tides;
use crate::request::frequencies::Frequencies;
use crate::request::interface::System;
use crate::request::options::{Options, Threshold};
use crate::synthesis::prepared::View;
use num_complex::Complex64;
use std::ops::Range;

/// So many samples are differenced at a time, which then stay in the cache.
pub(crate) const PART: usize = 4096;

/// A binary and its neighbours in some directions, prepared for a band.
pub(crate) struct Neighbourhood<'a> {
    origin: Origin<'a>,
    stencils: Vec<(Direction, Option<Stencil<'a>>)>,
    /// The samples that are loaded; and h₊ and h× there, of the origin and of each point of a stencil.
    part: Range<usize>,
    samples: [[Vec<Complex64>; 2]; 4],
}

/// Buffers that hold a grid from a later bin than 0 on.
struct Shifted<'a>(usize, Outputs<'a>);

impl Sink for Shifted<'_> {
    fn start(&mut self, bins: Range<usize>) {
        self.1.start(bins.start - self.0..bins.end - self.0);
    }

    fn open(&mut self, tile: Range<usize>) -> Outputs<'_> {
        self.1.part(tile.start - self.0..tile.end - self.0)
    }
}

/// Gives the buffers the waveform at a `part` of the bins or entries for which it was prepared.
fn fill_part(
    view: View,
    part: &Range<usize>,
    [plus, cross]: &mut [Vec<Complex64>; 2],
) -> Result<()> {
    match view.request.samples {
        Samples::Sequence(all) => view.fill_at(
            &all.hertz[part.clone()],
            &mut plus[..part.len()],
            &mut cross[..part.len()],
        ),
        // It ends with the part for each neighbour, whatever its cut-off. One more bin is for LAL's rules to drop.
        Samples::Grid(Extent { axis, .. }) => {
            let (first_bin, last_bin) = (part.start, part.end);
            let samples =
                Samples::Grid(Extent { axis, first_bin, last_bin, top: axis.frequency(last_bin) });
            let outputs =
                Outputs { plus: &mut plus[..=part.len()], cross: Some(&mut cross[..=part.len()]) };
            View { request: &Request { samples, ..*view.request }, ..view }
                .fill(&mut Shifted(first_bin, outputs))
        }
    }
}

impl<'a> Neighbourhood<'a> {
    /// For parts of at most `longest` samples.
    pub fn new(
        system: &System,
        directions: &[Direction],
        frequencies: Frequencies<'a>,
        options: &Options,
        longest: usize,
    ) -> Result<Self> {
        let options =
            Options { threshold: Threshold::OFF, angle_threshold: Threshold::OFF, ..*options };
        let (origin, mut stencils) =
            (Origin::new(system, frequencies, &options)?, reserve(directions.len())?);
        for (index, direction) in directions.iter().enumerate() {
            stencils.push((*direction, origin.stencil(direction, index)?));
        }
        let mut this = Self { origin, stencils, part: 0..0, samples: Default::default() };
        let length = this.filled().len().min(longest) + 1;
        for samples in this.samples.as_flattened_mut() {
            *samples = zeros(length)?;
        }
        Ok(this)
    }

    pub fn request(&self) -> &Request<'_> {
        self.origin.point.prepared.view().request
    }

    /// The samples outside of which all is zero.
    pub fn filled(&self) -> Range<usize> {
        let View { request, model, .. } = self.origin.point.prepared.view();
        match request.samples {
            Samples::Sequence(all) => 0..all.hertz.len(),
            Samples::Grid(extent) => {
                extent.bins_below(model.tides.as_ref().map_or(f64::INFINITY, Tides::end))
            }
        }
    }

    /// Turns to a `part` of those samples.
    pub fn load(&mut self, part: Range<usize>) -> Result<()> {
        self.part = part;
        fill_part(self.origin.point.prepared.view(), &self.part, &mut self.samples[0])
    }

    /// h₊ and h× on that part.
    pub fn polarizations(&self) -> [&[Complex64]; 2] {
        self.samples[0].each_ref().map(|h| &h[..self.part.len()])
    }

    /// Their derivatives there, in the direction with this `index`.
    pub fn differentiate(
        &mut self,
        index: usize,
        plus: &mut [Complex64],
        cross: &mut [Complex64],
    ) -> Result<()> {
        let ((direction, stencil), request) =
            (&self.stencils[index], self.origin.point.prepared.view().request);
        if let Some(stencil) = stencil {
            for (point, samples) in stencil.points.iter().zip(&mut self.samples[1..]) {
                point.as_ref().map_or(Ok(()), |point| {
                    fill_part(point.prepared.view(), &self.part, samples)
                })?;
            }
            let samples = [0, 1, 2].map(|k| {
                self.samples[if stencil.points[k].is_some() { k + 1 } else { 0 }]
                    .each_ref()
                    .map(|h| &h[..])
            });
            stencil.difference(
                request.isa,
                request.source.scale(&request.binary),
                samples,
                [plus, cross],
            );
        } else {
            plus.fill(Complex64::ZERO);
            cross.fill(Complex64::ZERO);
        }
        // The waveform falls as 1/distance, and the ascending node turns it by twice its angle.
        let rates = direction.rates.source;
        let (growth, turn) =
            (-rates.distance / request.source.distance, 2.0 * rates.long_asc_nodes);
        if growth != 0.0 || turn != 0.0 {
            let [h_plus, h_cross] = self.polarizations();
            for ((plus, cross), (a, b)) in
                plus.iter_mut().zip(cross).zip(h_plus.iter().zip(h_cross))
            {
                (*plus, *cross) = (*plus + growth * a + turn * b, *cross + growth * b - turn * a);
            }
        }
        Ok(())
    }
}

impl System {
    /// The derivatives of h̃₊ and h̃× in some `directions`, into a row for each. Rows are as the buffers of
    /// [`Self::polarizations_into`].
    ///
    /// They are those of the model without multibanding, on the smooth piece that the binary is in. At an edge
    /// they are one-sided, or the limit from one side. Where neither exists the error names the direction.
    ///
    /// ```
    /// use phenomxhm::{Complex64, Direction, Options, Source, System};
    ///
    /// let system = System::from(Source::in_solar_masses(34.0, 9.5, 740.0));
    /// let wrt = Direction::all_named(&["chirp_mass", "eta", "chi1"], &system)?;
    /// let (hertz, [mut plus, mut cross]) = ([20.0, 50.0], [[Complex64::ZERO; 3 * 2]; 2]);
    /// system.derivatives_into(&wrt, hertz[..].into(), &Options::default(), &mut plus, &mut cross)?;
    /// # Ok::<(), phenomxhm::Error>(())
    /// ```
    pub fn derivatives_into(
        &self,
        directions: &[Direction],
        frequencies: Frequencies,
        options: &Options,
        plus: &mut [Complex64],
        cross: &mut [Complex64],
    ) -> Result<()> {
        let length = row_length(directions.len(), plus, cross)?;
        let mut around = Neighbourhood::new(self, directions, frequencies, options, PART)?;
        around.request().check_buffer("plus", length)?;
        let filled = around.filled();
        for first in filled.clone().step_by(PART) {
            let part = first..filled.end.min(first + PART);
            around.load(part.clone())?;
            for (index, (plus, cross)) in
                plus.chunks_mut(length).zip(cross.chunks_mut(length)).enumerate()
            {
                around.differentiate(index, &mut plus[part.clone()], &mut cross[part.clone()])?;
            }
        }
        for (plus, cross) in plus.chunks_mut(length).zip(cross.chunks_mut(length)) {
            Outputs { plus, cross: Some(cross) }.start(filled.clone());
        }
        Ok(())
    }
}

/// [`System::derivatives_into`] for many binaries, each with its own `directions` and its rows after those of the
/// one before. The rest is as in [`batch_while`](crate::batch_while).
pub fn derivatives_batch(
    systems: &[System],
    directions: impl Fn(&System) -> Result<Vec<Direction>> + Sync,
    frequencies: Frequencies,
    options: &Options,
    threads: usize,
    buffers: [&mut [Complex64]; 2],
    proceed: impl FnMut() -> bool,
) -> Result<Vec<Result<()>>> {
    // A wrong name is wrong for all.
    systems.first().map(&directions).transpose()?;
    for_each_row(systems, threads, buffers, proceed, |system, plus, cross| {
        system.derivatives_into(&directions(system)?, frequencies, options, plus, cross)
    })
}
