//! The modes of a precessing binary in the J frame, all from one set-up.

use crate::error::Result;
use crate::kernel::block::outputs::Outputs;
use crate::kernel::fill::direct::for_each_sorted_block;
use crate::kernel::terms::plan::Plan;
use crate::kernel::terms::workspace::Workspace;
use crate::kernel::twist::inertial::Multiplet;
use crate::lal_rules::grid::Sequence;
use crate::lal_rules::request::{Request, Samples};
use crate::math::columns::BLOCK;
use crate::physics::aligned::Model;
use crate::request::modes::Sign;
use crate::synthesis::prepared::Rotation;
use crate::synthesis::twisted::coprecessing_plan;
use num_complex::Complex64;

/// One side of one mode, in a buffer with a sample for each frequency.
pub struct InertialOutput<'a> {
    pub mode: (i32, i32),
    /// The sign of the frequencies.
    pub side: Sign,
    /// Whether the buffer runs from the last frequency to the first.
    pub is_reversed: bool,
    pub samples: &'a mut [Complex64],
}

impl InertialOutput<'_> {
    /// The samples of these frequencies, of `count`. A reversed buffer may lack that of 0 Hz on a grid.
    fn part(&mut self, range: std::ops::Range<usize>, count: usize) -> &mut [Complex64] {
        let end = (count - range.start).min(self.samples.len());
        &mut self.samples[if self.is_reversed { count - range.end..end } else { range }]
    }
}

impl Rotation {
    /// Fills outputs for `count` frequencies, which has been checked. They are untouched on failure.
    #[inline(never)]
    pub fn fill_modes(
        &self,
        request: &Request,
        model: &Model,
        count: usize,
        outputs: &mut [InertialOutput],
    ) -> Result<()> {
        self.with_angles(request, model, |_, angles, asymmetric| {
            let multiplet = &mut *Multiplet::new(angles)?;
            multiplet.asymmetric = asymmetric;
            request.with_curves(model, None, |curves, work| {
                fill(request, &coprecessing_plan(request, curves), work, multiplet, count, outputs)
            })
        })
    }
}

fn fill(
    request: &Request,
    plan: &Plan,
    work: &mut Workspace,
    multiplet: &mut Multiplet,
    count: usize,
    outputs: &mut [InertialOutput],
) {
    let mut fill_block = |work: &mut Workspace, first: usize, order: Option<&[usize]>| {
        multiplet.start_block();
        for l in 2..=4 {
            multiplet.start_degree();
            work.for_each_mode(
                &plan.terms,
                |mode| mode.l() == l,
                |_, _, _, _| {},
                |mode, block, h| multiplet.add(mode, block, h),
            );
            for output in outputs.iter_mut().filter(|output| output.mode.0 == l) {
                let (mode, side, is_reversed) = (output.mode, output.side, output.is_reversed);
                let plus = output.part(first..first + work.block.len, count);
                multiplet.write(request.isa, mode, side, plus);
                if let Some(order) = order {
                    Outputs { plus, cross: None }.scatter(order);
                }
                if is_reversed {
                    plus.reverse();
                }
            }
        }
    };
    match request.samples {
        Samples::Grid(extent) => {
            let bins = extent.filled_bins();
            for first in bins.clone().step_by(BLOCK) {
                work.block.reset_to_bins(extent.axis, first..bins.end.min(first + BLOCK));
                fill_block(work, first, None);
            }
            for output in outputs {
                output.part(0..bins.start, count).fill(Complex64::ZERO);
                output.part(bins.end..count, count).fill(Complex64::ZERO);
            }
        }
        Samples::Sequence(Sequence { hertz, .. }) => {
            for_each_sorted_block(work, hertz, request.binary.time_scale, fill_block);
            for i in (0..hertz.len()).filter(|&i| hertz[i] == 0.0) {
                outputs
                    .iter_mut()
                    .for_each(|output| output.part(i..i + 1, count).fill(Complex64::ZERO));
            }
        }
    }
}
