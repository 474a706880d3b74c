//! A profile as it is sampled: directly, or from some bin on between nodes.

use crate::error::Result;
use crate::kernel::block::evaluate::Block;
use crate::kernel::multiband::close::join_close_phasors;
use crate::kernel::multiband::interpolate::{bend, interpolate};
use crate::kernel::multiband::node_values::Smoothness;
use crate::kernel::multiband::nodes::{CLOSE, Nodes, Stretch};
use crate::lal_rules::bands::Bands;
use crate::lal_rules::guards::EARLIEST_HOLD;
use crate::math::columns::{Cartesian, Polar};
use crate::physics::forms::profile::Profile;
use crate::physics::forms::tides::Tides;
use crate::request::options::Interpolation;
use std::ops::Range;

pub struct Curve<'a> {
    pub profile: &'a Profile,
    pub tides: Option<&'a Tides>,
    pub nodes: Option<Nodes>,
}

/// How a curve is interpolated.
#[derive(Clone, Copy)]
pub struct Scheme {
    /// The curve is needed only from the node of this number on.
    pub first_node: usize,
    pub interpolation: Interpolation,
    /// Whether the amplitude is interpolated without its factor f^(−7/6).
    pub flattened: bool,
}

impl Scheme {
    /// For a whole mode, as it is.
    pub fn whole(interpolation: Interpolation) -> Self {
        Self { first_node: 0, interpolation, flattened: false }
    }
}

/// The first node that must be stored, of those from `wanted` on. While every bin is a node the
/// profile is evaluated directly instead, which shares the powers of f among the modes.
pub fn first_stored_node(bands: &Bands, interpolation: Interpolation, wanted: usize) -> usize {
    let first = match interpolation {
        Interpolation::Linear => bands.last_dense_node().min(bands.closing_node()),
        Interpolation::Cubic => 0,
    };
    first.max(wanted).max(usize::from(bands.extent.first_bin == 0))
}

impl<'a> Curve<'a> {
    pub fn direct(profile: &'a Profile) -> Self {
        Self { profile, tides: None, nodes: None }
    }

    /// Interpolated between the nodes of `bands`.
    pub fn multibanded(
        self,
        bands: &Bands,
        scheme: Scheme,
        block: &mut Block,
        polar: &mut Polar,
    ) -> Result<Self> {
        let Scheme { first_node: first, interpolation, flattened } = scheme;
        let (first, mut last) = (first_stored_node(bands, interpolation, first), bands.last_node());
        // Straight lines stay zero from the first node beyond the end of the tides; a spline does not.
        if let (Some(tides), Interpolation::Linear) = (self.tides, interpolation) {
            last = last.min(bands.first_node_where(|f| f > tides.end()).max(first + 1));
        }
        let smooth_end = self.tides.map_or(f64::INFINITY, |tides| EARLIEST_HOLD * tides.merger);
        let smoothness = Smoothness::new(self.profile, smooth_end);
        let mut nodes =
            Nodes::new(bands, first..=last, &smoothness, block, polar, |block, polar| {
                self.evaluate(block, 0..block.len, polar);
                if flattened {
                    polar
                        .amplitude
                        .iter_mut()
                        .zip(block.envelope())
                        .for_each(|(a, envelope)| *a /= envelope);
                }
            })?;
        nodes.flattened = flattened;
        if interpolation == Interpolation::Cubic {
            nodes.fit_spline(nodes.count)?;
        }
        Ok(Self { nodes: Some(nodes), ..self })
    }

    /// The frequencies at which one of its formulas starts, or is not analytic.
    pub fn joins(&self) -> impl Iterator<Item = f64> {
        self.profile.joins().chain(self.tides.into_iter().flat_map(Tides::joins))
    }

    /// Its formulas on `span`, whatever nodes it has.
    #[inline]
    fn evaluate(&self, block: &mut Block, span: Range<usize>, out: &mut Polar) {
        block.profile(self.profile, span.clone(), out);
        if let Some(tides) = self.tides {
            block.add_tides(tides, span, out);
        }
    }

    /// The part of `span` that is evaluated directly.
    fn direct_part(&self, block: &Block, span: &Range<usize>) -> Range<usize> {
        let end = self
            .nodes
            .as_ref()
            .map_or(span.end, |nodes| nodes.first_bin().saturating_sub(block.first_bin));
        span.start..end.min(span.end)
    }

    /// Amplitude and phase on `span`, overwriting up to a vector's width beyond.
    pub fn sample(&self, block: &mut Block, span: Range<usize>, out: &mut Polar) {
        let direct = self.direct_part(block, &span);
        if !direct.is_empty() {
            self.evaluate(block, direct, out);
        }
        let Some(nodes) = &self.nodes else { return };
        let first_bin = block.first_bin;
        for stretch in Stretch::all(nodes, first_bin, span) {
            let part = stretch.span.clone();
            interpolate(block.isa, nodes, &stretch, out);
            if !nodes.bends.is_empty() {
                bend(block.isa, &nodes.bends, stretch, &mut out.amplitude);
            }
            if nodes.flattened {
                let envelope = &block.envelope()[part.clone()];
                out.amplitude[part]
                    .iter_mut()
                    .zip(envelope)
                    .for_each(|(a, envelope)| *a *= envelope);
            }
        }
    }

    /// A exp(iΦ) on `span`, overwriting up to a vector's width beyond. Unless the block is a run of bins,
    /// a curve without nodes also leaves A and Φ in `polar`.
    pub fn sample_complex(
        &self,
        block: &mut Block,
        span: Range<usize>,
        polar: &mut Polar,
        out: &mut Cartesian,
    ) {
        if self.nodes.is_none() && self.tides.is_none() {
            return block.phasors(self.profile, span, polar, out);
        }
        let straight = self.nodes.as_ref().filter(|nodes| nodes.is_straight());
        let through_polar =
            if straight.is_some() { self.direct_part(block, &span) } else { span.clone() };
        if !through_polar.is_empty() {
            self.sample(block, through_polar.clone(), polar);
            polar.to_cartesian(block.isa, through_polar, out);
        }
        if let Some(nodes) = straight {
            for stretch in Stretch::all(nodes, block.first_bin, span) {
                if (2..=CLOSE).contains(&stretch.stride) {
                    join_close_phasors(block.isa, nodes, &stretch, polar, out);
                } else {
                    interpolate(block.isa, nodes, &stretch, out);
                }
            }
        }
    }
}
