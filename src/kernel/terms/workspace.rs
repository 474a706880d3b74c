//! The columns that a call works in, and the sampling of its terms into them.

use crate::kernel::block::evaluate::Block;
use crate::kernel::block::samples::{Cartesian, Polar};
use crate::kernel::block::sum::{MOST_TERMS, Sum};
use crate::kernel::terms::curve::Curve;
use crate::kernel::terms::plan::{Part, Term};
use std::ops::Range;

/// All the memory of a call, apart from its outputs and nodes.
pub struct Workspace {
    pub block: Block,
    pub polar: Polar,
    samples: [Cartesian; MOST_TERMS],
}

impl Workspace {
    /// At the scalar level. It is a constant because a constructor would build these 50 kB, and
    /// then copy them.
    pub const EMPTY: Self =
        Self { block: Block::EMPTY, polar: Polar::ZERO, samples: [Cartesian::ZERO; _] };

    /// Samples the terms that reach into the block. `inspect` sees each curve as it is sampled,
    /// and the polar form of one without nodes.
    #[inline(never)]
    pub fn sum(
        &mut self,
        terms: &[Term],
        mut inspect: impl FnMut(&Curve, &Block, Range<usize>, &Polar),
    ) -> Sum<'_> {
        let Self { block, polar, samples } = self;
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
}
