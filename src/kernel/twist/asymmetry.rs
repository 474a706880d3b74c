//! The antisymmetric part of the dominant mode on the current block. It is never multibanded.

use crate::kernel::block::evaluate::Block;
use crate::lal_rules::tuned::asymmetry::Asymmetry;
use crate::math::columns::{Cartesian, Column, Destination, Polar, for_each_vector};
use crate::math::elementary::product;
use crate::math::lanes::Lanes;
use crate::math::simd::dispatch;
use crate::physics::forms::profile::Profile;
use crate::physics::precession::angles::{Angles, EulerColumns};
use crate::request::modes::Mode;
use std::ops::Range;

/// What the part is made of.
#[derive(Clone, Copy)]
pub struct Ingredients<'a> {
    pub asymmetry: &'a Asymmetry,
    /// The dominant mode, its factor 𝒜, and the frequency from which the part is zero.
    pub dominant: &'a Profile,
    pub scale: f64,
    pub end: f64,
    /// The angles that its α starts from.
    pub inspiral: &'a dyn Angles,
}

pub struct AsymmetricPart<'a> {
    of: Ingredients<'a>,
    next_entry: usize,
    ratios: Column,
    dominant: Polar,
    angles: EulerColumns,
    samples: Cartesian,
}

impl<'a> AsymmetricPart<'a> {
    #[inline]
    pub fn new(of: Ingredients<'a>) -> Self {
        let (ratios, angles) = (Column::ZERO, EulerColumns::ZERO);
        Self { of, next_entry: 0, ratios, dominant: Polar::ZERO, angles, samples: Cartesian::ZERO }
    }

    /// In 1/Hz, at each sample of `block`.
    pub fn sample(&mut self, block: &mut Block) -> &Cartesian {
        let asymmetry = self.of.asymmetry;
        let (isa, len, end) = (block.isa, block.len, block.index(self.of.end));
        let early = block.index(asymmetry.phase.join).min(end);
        let untuned = block.index(asymmetry.inspiral_end()).min(early);
        if early > 0 {
            block.profile(self.of.dominant, 0..early, &mut self.dominant);
        }
        let f = block.frequencies();
        asymmetry.ratios(&f[..len], &mut self.next_entry, &mut self.ratios);
        self.of.inspiral.sample(isa, f, Mode::L2M2, 0..untuned, &mut self.angles);
        dispatch!(isa, |like| self.inspiral(like.twice(), f, early));
        block.phasors(self.of.dominant, early..end, &mut self.dominant, &mut self.samples);
        dispatch!(isa, |like| self.ringdown(like, early..end));
        self.samples.clear(end..len);
        &self.samples
    }

    /// The samples before `end`, which lie below the join.
    #[inline(always)]
    fn inspiral<V: Lanes>(&mut self, like: V, f: &Column, end: usize) {
        let (&Asymmetry { phase, alpha, .. }, scale) = (self.of.asymmetry, self.of.scale);
        for_each_vector!(i in 0..end, V::LEN, {
            let f = like.load(&f[i..]);
            let alpha = alpha.at(f, like.load(&self.angles.0[0][i..]));
            let amplitude = like.load(&self.ratios[i..]) * like.load(&self.dominant.amplitude[i..]);
            self.samples.set(i, amplitude.times(scale), phase.inspiral(f, like.load(&self.dominant.phase[i..]), alpha));
        });
    }

    /// Turns the dominant mode's samples in `span`, which lies above the join, into the part's.
    #[inline(always)]
    fn ringdown<V: Lanes>(&mut self, like: V, span: Range<usize>) {
        let turn = self.of.scale * self.of.asymmetry.phase.ringdown;
        for_each_vector!(i in span, V::LEN, {
            let ratio = like.load(&self.ratios[i..]);
            self.samples.store(i, product(self.samples.load(like, i), (ratio.times(turn.re), ratio.times(turn.im))));
        });
    }
}
