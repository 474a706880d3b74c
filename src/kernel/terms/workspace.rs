//! The columns that a call works in, and the sampling of its terms into them.

use crate::kernel::block::evaluate::Block;
use crate::kernel::block::sum::{MOST_TERMS, Sum};
use crate::kernel::terms::curve::Curve;
use crate::kernel::terms::plan::{Part, Term};
use crate::math::columns::{Cartesian, Polar};
use crate::request::modes::Mode;
use std::ops::Range;

/// What turns the co-precessing modes on a block into h₊ and h×.
pub trait Twist {
    /// Takes in a mode, which `h` holds in the place of h₊.
    fn add(&mut self, mode: Mode, block: &mut Block, h: &Sum);

    /// Ends the block.
    fn finish(&mut self) -> Sum<'_>;

    /// The relative noise that it adds to a smooth waveform; `None` if the result is not smooth.
    fn noise(&self) -> Option<f64>;
}

/// All the memory of an aligned call, apart from its outputs and nodes.
pub struct Workspace<'t> {
    pub block: Block,
    pub polar: Polar,
    samples: [Cartesian; MOST_TERMS],
    pub twist: Option<&'t mut dyn Twist>,
}

impl Workspace<'_> {
    /// At the scalar level. It is a constant because a constructor would build these 50 kB, and
    /// then copy them.
    pub const EMPTY: Self = Self {
        block: Block::EMPTY,
        polar: Polar::ZERO,
        samples: [Cartesian::ZERO; _],
        twist: None,
    };

    /// Samples the terms that reach into the block. `inspect` sees each curve as it is sampled,
    /// and the polar form of one without nodes.
    #[inline(never)]
    pub fn sum(
        &mut self,
        terms: &[Term],
        inspect: impl FnMut(&Curve, &Block, Range<usize>, &Polar),
    ) -> Sum<'_> {
        let Some(twist) = self.twist.take() else {
            return sample_terms(
                &mut self.block,
                &mut self.polar,
                &mut self.samples,
                terms,
                inspect,
            );
        };
        self.for_each_mode(terms, |_| true, inspect, |mode, block, h| twist.add(mode, block, h));
        self.twist.insert(twist).finish()
    }

    /// Samples the co-precessing modes that are `wanted` and reach into the block, one after another.
    pub fn for_each_mode(
        &mut self,
        terms: &[Term],
        wanted: impl Fn(Mode) -> bool,
        mut inspect: impl FnMut(&Curve, &Block, Range<usize>, &Polar),
        mut visit: impl FnMut(Mode, &mut Block, &Sum),
    ) {
        for terms in terms.chunk_by(|a, b| a.mode == b.mode) {
            let Some(mode) = terms[0].mode.filter(|&mode| wanted(mode)) else { continue };
            let h = sample_terms(
                &mut self.block,
                &mut self.polar,
                &mut self.samples,
                terms,
                &mut inspect,
            );
            // The dominant mode's antisymmetric part can outlast it by a bin.
            if !h.is_empty() || mode == Mode::L2M2 {
                visit(mode, &mut self.block, &h);
            }
        }
    }
}

#[inline(always)]
fn sample_terms<'s>(
    block: &mut Block,
    polar: &mut Polar,
    samples: &'s mut [Cartesian; MOST_TERMS],
    terms: &[Term],
    mut inspect: impl FnMut(&Curve, &Block, Range<usize>, &Polar),
) -> Sum<'s> {
    let (mut sum, mut samples) = (Sum::default(), samples.iter_mut());
    for term in terms {
        let span = block.span(&term.band);
        if span.is_empty() {
            continue;
        }
        let out = samples.next().expect("each term has its columns");
        out.clear(0..span.start);
        match term.part {
            Part::Curve(curve) => {
                curve.sample_complex(block, span.clone(), polar, out);
                inspect(curve, block, span.clone(), polar);
            }
            Part::Seam(mixed, partner) => {
                mixed.mix(partner, block, span.clone(), polar);
                polar.to_cartesian(block.isa, span.clone(), out);
            }
        }
        out.clear(span.end..block.len);
        sum.add(out, term.weights);
    }
    sum
}
