//! The SpinTaylor angles as LAL's waveforms use them.
//!
//! LAL integrates ε into a table with a step d, but adds to each entry the interval above it, not the one
//! below. So its ε at f is the true one at f + d. That moves the waveform by about 6%, so we do the same.
//! Beyond the table it sums in the same way over a mode's own samples, whose spacing then replaces d.

use crate::error::{Result, push};
use crate::kernel::block::samples::Column;
use crate::kernel::twist::angles::{Angles, Euler, EulerColumns, frequency_scale};
use crate::math::lanes::Lanes;
use crate::math::simd::Isa;
use crate::modes::{Mode, PerMode};
use crate::precession::frames::Frames;
use crate::precession::spin_taylor::arcs::{Inspiral, angles_at, sample_arcs};
use crate::precession::spin_taylor::merger::Merger;
use crate::precession::spin_taylor::splines::Entries;
use std::ops::Range;

/// From the frequency `from` on, ε is the merger's integral at f + `shift`, plus `offset`.
#[derive(Clone, Copy)]
struct RunningSum {
    from: f64,
    shift: f64,
    offset: f64,
}

/// Equally spaced samples: `count` more after the one at `first`.
#[derive(Clone, Copy)]
pub struct Stride {
    pub first: f64,
    pub step: f64,
    pub count: f64,
}

pub struct SpinTaylor {
    inspiral: Vec<Inspiral>,
    /// The same for ε alone, with the errors of LAL's table.
    table: Vec<Inspiral>,
    /// Empty in versions 310 and 311, whose angles stay as they are where the inspiral ends.
    merger: Vec<Merger>,
    pub take_over: f64,
    pub entries: Entries,
    /// The table changes its integrand only at an entry: this one. And the merger's offset from there on.
    splice: f64,
    splice_offset: f64,
    /// The angles from `take_over` on, if they are constant.
    frozen: Euler<f64>,
    sums: PerMode<Vec<RunningSum>>,
    /// Of α and of ε.
    offsets: [f64; 2],
}

impl SpinTaylor {
    pub fn new(
        [inspiral, table]: [Vec<Inspiral>; 2],
        merger: Vec<Merger>,
        take_over: f64,
        entries: Entries,
    ) -> Self {
        let (splice, sums) = (entries.first_above(take_over), [const { Vec::new() }; _]);
        let (mut frozen, at_splice) =
            (angles_at(&inspiral, take_over), angles_at(&table, splice)[1]);
        let splice_offset =
            if merger.is_empty() { 0.0 } else { at_splice - angles_at(&merger, splice)[1] };
        // A table that turns flat has a kink, beside which its cubic spline overshoots by this much.
        let (t, rise) = (
            1.0 - (splice - take_over) / entries.step,
            at_splice - angles_at(&table, splice - entries.step)[1],
        );
        let root = 3f64.sqrt();
        frozen[1] =
            at_splice + rise * root / 6.0 * t * (1.0 - t) * ((2.0 - t) - (2.0 - root) * (1.0 + t));
        Self {
            inspiral,
            table,
            merger,
            take_over,
            entries,
            splice,
            splice_offset,
            frozen,
            sums,
            offsets: [0.0; 2],
        }
    }

    /// ε from the table.
    fn tabulated(&self, f: f64) -> f64 {
        match f + self.entries.step {
            _ if self.merger.is_empty() && f >= self.take_over => self.frozen[1],
            above if above < self.splice || self.merger.is_empty() => {
                angles_at(&self.table, above)[1]
            }
            above => angles_at(&self.merger, above)[1] + self.splice_offset,
        }
    }

    /// Gives α and ε the values of `frames` at `f_ref`.
    pub fn anchor(&mut self, frames: &Frames, f_ref: f64) {
        let alpha = match f_ref <= self.take_over {
            true => angles_at(&self.inspiral, f_ref)[0],
            false if self.merger.is_empty() => self.frozen[0],
            false => angles_at(&self.merger, f_ref)[0],
        };
        self.offsets = [frames.alpha - alpha, frames.epsilon - self.tabulated(f_ref)];
    }

    /// Says where `mode` is sampled, at the frequencies of m′ = 2, and where LAL's table ends.
    pub fn follow(
        &mut self,
        mode: Mode,
        strides: impl Iterator<Item = Stride>,
        table_end: f64,
    ) -> Result<()> {
        let mut sums: Vec<RunningSum> = Vec::new();
        for Stride { first, step, count } in strides {
            let within = ((table_end - first) / step).floor().max(0.0);
            if within >= count || step <= 0.0 {
                continue;
            }
            let before = first + within * step;
            if self.merger.is_empty() {
                // Only IMRPhenomXP ends its table so early. It keeps the angles of the sample before.
                if table_end <= self.take_over && before < self.take_over {
                    self.frozen = angles_at(&self.inspiral, before);
                    self.frozen[1] = self.tabulated(before);
                }
                break;
            }
            let integral = |f: f64| angles_at(&self.merger, f)[1];
            let epsilon = sums.last().map_or_else(
                || self.tabulated(before),
                |sum| integral(before + sum.shift) + sum.offset,
            );
            push(
                &mut sums,
                RunningSum {
                    from: before + step / 2.0,
                    shift: step,
                    offset: epsilon - integral(before + step),
                },
            )?;
        }
        self.sums[mode as usize] = sums;
        Ok(())
    }
}

impl Angles for SpinTaylor {
    fn sample(
        &self,
        isa: Isa,
        frequencies: &Column,
        mode: Mode,
        span: Range<usize>,
        out: &mut EulerColumns,
    ) {
        let (f, scale, Range { start, end }) = (&mut { Column::ZERO }, frequency_scale(mode), span);
        f[start..end]
            .iter_mut()
            .zip(&frequencies[start..end])
            .for_each(|(f, given)| *f = scale * given);
        let index = |limit: f64| start + f[start..end].partition_point(|&f| f < limit);
        let (merger, [of_alpha, of_epsilon], step) =
            (index(self.take_over), self.offsets, self.entries.step);
        sample_arcs::<false>(&self.inspiral, isa, f, [0.0, of_alpha], start..merger, out);
        if self.merger.is_empty() {
            sample_arcs::<true>(&self.table, isa, f, [step, of_epsilon], start..merger, out);
            let [alpha, epsilon, c, s] = self.frozen;
            let frozen = [alpha + of_alpha, epsilon + of_epsilon, c, s].map(Lanes::tamed);
            return out
                .0
                .iter_mut()
                .zip(frozen)
                .for_each(|(column, angle)| column[merger..end].fill(angle));
        }
        sample_arcs::<false>(&self.merger, isa, f, [0.0, of_alpha], merger..end, out);

        let sums = &self.sums[mode as usize];
        let summed = sums.first().map_or(end, |sum| index(sum.from));
        let spliced = index(self.splice - step).min(summed);
        sample_arcs::<true>(&self.table, isa, f, [step, of_epsilon], start..spliced, out);
        sample_arcs::<true>(
            &self.merger,
            isa,
            f,
            [step, self.splice_offset + of_epsilon],
            spliced..summed,
            out,
        );
        let mut first = summed;
        while first < end {
            let n = sums.partition_point(|sum| sum.from <= f[first]).max(1);
            let (sum, next) =
                (sums[n - 1], sums.get(n).map_or(end, |next| index(next.from).max(first + 1)));
            sample_arcs::<true>(
                &self.merger,
                isa,
                f,
                [sum.shift, sum.offset + of_epsilon],
                first..next,
                out,
            );
            first = next;
        }
    }
}
