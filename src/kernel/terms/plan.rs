//! A waveform as a short list of weighted curves.

use crate::kernel::block::sum::MOST_TERMS;
use crate::kernel::multiband::nodes::Nodes;
use crate::kernel::terms::curve::Curve;
use crate::kernel::terms::mixed::{Mixed, Partner};
use crate::physics::projection::Weights;
use crate::request::modes::Mode;
use arrayvec::ArrayVec;
use num_complex::Complex64;
use std::ops::Range;

#[derive(Clone, Copy)]
pub enum Part<'a> {
    Curve(&'a Curve<'a>),
    /// Mode (3,2) where it must be mixed sample by sample; see [`Mixed`].
    Seam(&'a Mixed<'a>, Partner<'a>),
}

/// One part of the waveform, within a band of frequencies.
#[derive(Clone)]
pub struct Term<'a> {
    pub part: Part<'a>,
    pub band: Range<f64>,
    pub weights: Weights,
    /// The co-precessing mode that it belongs to, if it is to be twisted up.
    pub mode: Option<Mode>,
}

impl<'a> Term<'a> {
    pub fn nodes(&self) -> Option<&'a Nodes> {
        match self.part {
            Part::Curve(curve) => curve.nodes.as_ref(),
            Part::Seam(..) => None,
        }
    }
}

#[derive(Default)]
pub struct Plan<'a> {
    pub terms: ArrayVec<Term<'a>, MOST_TERMS>,
}

impl<'a> Plan<'a> {
    fn push(&mut self, part: Part<'a>, band: Range<f64>, weights: Weights) {
        self.terms.push(Term { part, band, weights, mode: None });
    }

    /// Adds a mode, up to the frequency `end`.
    pub fn add(&mut self, curve: &'a Curve<'a>, end: f64, weights: Weights) {
        self.push(Part::Curve(curve), 0.0..end, weights);
    }

    /// Adds mode (3,2), after any other mode.
    pub fn add_mixed(
        &mut self,
        mixed: &'a Mixed<'a>,
        partner: Partner<'a>,
        end: f64,
        weights: Weights,
    ) {
        self.add(&mixed.spherical, mixed.start.min(end), weights);
        let (dominant, dominant_end, plain) = match partner {
            Partner::Curve(curve, until) if mixed.mixing.line.slope == 0.0 => {
                (curve, until, mixed.seam_end())
            }
            _ => return self.push(Part::Seam(mixed, partner), mixed.start..end, weights),
        };
        self.push(Part::Seam(mixed, partner), mixed.start..plain.min(end), weights);

        let turn = Complex64::cis(mixed.mixing.line.offset);
        let times = |mu: Complex64| weights.map(|weight| weight * turn * mu);
        self.push(Part::Curve(&mixed.spheroidal), plain..end, times(mixed.mixing.mu3));
        // If the dominant mode is a term too, its weights take over this share of it, so that its
        // ringdown is evaluated only once.
        let mut share = times(mixed.mixing.mu2);
        for term in &mut self.terms {
            if matches!(term.part, Part::Curve(curve) if std::ptr::eq(curve, dominant))
                && term.band.end <= end
            {
                term.band.end = term.band.end.min(plain);
                share = [share[0] + term.weights[0], share[1] + term.weights[1]];
            }
        }
        self.push(Part::Curve(dominant), plain..dominant_end.min(end), share);
    }

    /// Adds the plan of one co-precessing mode, which has that mode in the place of h₊.
    pub fn add_for_twist(&mut self, mode: Mode, plan: Self) {
        self.terms.extend(plan.terms.into_iter().map(|term| Term { mode: Some(mode), ..term }));
    }

    /// The terms that are plain curves.
    pub fn curves(&self) -> impl Iterator<Item = (&Term<'a>, &'a Curve<'a>)> {
        self.terms.iter().filter_map(|term| match term.part {
            Part::Curve(curve) => Some((term, curve)),
            Part::Seam(..) => None,
        })
    }

    /// The frequency from which every term is zero.
    pub fn end(&self) -> f64 {
        self.terms.iter().map(|term| term.band.end).fold(0.0, f64::max)
    }

    pub fn has_seam_at(&self, f: f64) -> bool {
        self.terms.iter().any(|term| matches!(term.part, Part::Seam(..)) && term.band.contains(&f))
    }
}
