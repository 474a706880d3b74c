//! The SpinTaylor angles as LAL's waveforms use them.
//!
//! LAL integrates ε into a table with a step d, but adds to each entry the interval above it, not the one
//! below. So its ε at f is the true one at f + d. That moves the waveform by about 6%, so we do the same.
//! Beyond the table it sums in the same way over a mode's own samples, whose spacing then replaces d.

use crate::error::{Result, push, reserve};
use crate::lal_rules::spin_taylor::splines::{Entries, with_table};
use crate::math::columns::Column;
use crate::math::lanes::Lanes;
use crate::math::simd::Isa;
use crate::physics::precession::angles::{Angles, Euler, EulerColumns, frequency_scale};
use crate::physics::precession::frames::Frames;
use crate::physics::precession::spin_taylor::arcs::{Arc, Shape, Sources, Swing, first_spline};
use crate::physics::precession::spin_taylor::merger::Merger;
use crate::physics::precession::spin_taylor::orbit::Piece;
use crate::request::modes::{Mode, PerMode};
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
    pieces: Vec<Piece>,
    /// Empty in versions 310 and 311, whose angles stay as they are where the inspiral ends.
    closed_forms: Vec<Merger>,
    inspiral: Vec<Arc>,
    merger: Vec<Arc>,
    /// ε alone, with the errors of LAL's table, at one entry above the frequency.
    table: Vec<Arc>,
    /// The frequency at which the inspiral ends.
    pub take_over: f64,
    pub entries: Entries,
    /// Where the ringdown of the dominant mode is over.
    pub ringdown_end: f64,
    /// The angles from `take_over` on, if they are constant.
    frozen: Euler<f64>,
    sums: PerMode<Vec<RunningSum>>,
    /// Of α and of ε.
    offsets: [f64; 2],
}

impl SpinTaylor {
    /// From the orbit's pieces, the arcs of the inspiral, and the closed forms that take over from them at
    /// the frequency `take_over`. It adds LAL's table of ε, which has these `entries`.
    pub fn new(
        (pieces, inspiral, swings): (Vec<Piece>, Vec<Arc>, &[Swing]),
        closed_forms: Vec<Merger>,
        take_over: f64,
        ringdown_end: f64,
        entries: Entries,
    ) -> Result<Self> {
        let (sources, mut merger) =
            (Sources { pieces: &pieces, merger: &closed_forms }, reserve(closed_forms.len())?);
        merger.extend(closed_forms.iter().enumerate().map(|(number, form)| Arc {
            end: form.band.high,
            offsets: [0.0; 2],
            shape: Shape::Merger(number),
        }));
        // The table changes its integrand only at an entry, the splice.
        let splice = entries.number_above(take_over);
        let (f, mut exact) =
            (entries.frequency(splice), reserve(inspiral.len() + merger.len() + 1)?);
        let count = inspiral.partition_point(|arc| arc.end < f).min(inspiral.len() - 1);
        exact.extend_from_slice(&inspiral[..count]);
        exact.push(inspiral[count].moved([0.0; 2], f));
        let reached = sources.at(&inspiral, f).epsilon;
        if merger.is_empty() {
            exact.push(Arc::of_epsilon(f, f64::INFINITY, [reached, 0.0, 0.0, 0.0]));
        } else {
            let added = [0.0, reached - sources.at(&merger, f).epsilon];
            let later = &merger[merger.partition_point(|arc| arc.end <= f).min(merger.len() - 1)..];
            exact.extend(later.iter().map(|arc| arc.moved(added, arc.end)));
        }
        let table = with_table(sources, &exact, swings, entries, splice)?;
        let frozen = Euler { alpha: 0.0, epsilon: 0.0, cos: 0.0, sin: 0.0 };
        let (sums, offsets) = ([const { Vec::new() }; _], [0.0; 2]);
        let mut this = Self {
            pieces,
            closed_forms,
            inspiral,
            merger,
            table,
            take_over,
            entries,
            ringdown_end,
            frozen,
            sums,
            offsets,
        };
        this.freeze_at(take_over);
        Ok(this)
    }

    fn sources(&self) -> Sources<'_> {
        Sources { pieces: &self.pieces, merger: &self.closed_forms }
    }

    /// ε from the table.
    fn tabulated(&self, f: f64) -> f64 {
        self.sources().at(&self.table, f + self.entries.step).epsilon
    }

    fn freeze_at(&mut self, f: f64) {
        self.frozen = self.sources().at(&self.inspiral, f);
        self.frozen.epsilon = self.tabulated(f);
    }

    /// Gives α and ε the values of `frames` at `f_ref`.
    pub fn anchor(&mut self, frames: &Frames, f_ref: f64) {
        let alpha = match f_ref <= self.take_over {
            true => self.sources().at(&self.inspiral, f_ref).alpha,
            false if self.merger.is_empty() => self.frozen.alpha,
            false => self.sources().at(&self.merger, f_ref).alpha,
        };
        self.offsets = [frames.alpha - alpha, frames.epsilon - self.tabulated(f_ref)];
    }

    /// IMRPhenomXP takes its first sample from the inspiral even above `take_over`, as far as the
    /// knots reach. Constant angles keep the values of the `last` sample that it takes from there.
    pub fn end_inspiral_at_sample(&mut self, last: f64) {
        let last = last.min(self.inspiral[self.inspiral.len() - 1].end);
        self.take_over = self.take_over.max(last * (1.0 + 1e-12));
        self.freeze_at(last);
    }

    /// Beyond `table_end`, LAL sums ε over the samples of each mode. `strides` say where those of `mode`
    /// lie, as frequencies of m′ = 2.
    pub fn follow(
        &mut self,
        mode: Mode,
        strides: impl Iterator<Item = Stride>,
        table_end: f64,
    ) -> Result<()> {
        let mut sums: Vec<RunningSum> = Vec::new();
        for Stride { first, step, count } in strides.take_while(|_| !self.merger.is_empty()) {
            let within = ((table_end - first) / step).floor().max(0.0);
            if within >= count || step <= 0.0 {
                continue;
            }
            let before = first + within * step;
            let integral = |f: f64| self.sources().at(&self.merger, f).epsilon;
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
    /// That of the integration.
    fn tolerance(&self) -> f64 {
        2e-8
    }

    fn smooth_until(&self, mode: Mode, band: Range<f64>) -> f64 {
        let (scale, step) = (frequency_scale(mode), self.entries.step);
        let (start, mut end) = (scale * band.start, scale * band.end);
        if start < self.take_over {
            end = first_spline(&self.inspiral, start..end.min(self.take_over));
        } else if self.merger.is_empty() {
            return band.end;
        }
        let sums = &self.sums[mode as usize];
        let next = sums.partition_point(|sum| sum.from <= start);
        end = sums.get(next).map_or(end, |sum| end.min(sum.from));
        if next == 0 {
            end = first_spline(&self.table, start + step..end + step) - step;
        }
        end / scale
    }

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
        let sources = self.sources();
        sources.sample::<false>(&self.inspiral, isa, f, [0.0, of_alpha], start..merger, out);
        if self.merger.is_empty() {
            sources.sample::<true>(&self.table, isa, f, [step, of_epsilon], start..merger, out);
            let Euler { alpha, epsilon, cos: c, sin: s } = self.frozen;
            let frozen = [alpha + of_alpha, epsilon + of_epsilon, c, s].map(Lanes::tamed);
            return out
                .0
                .iter_mut()
                .zip(frozen)
                .for_each(|(column, angle)| column[merger..end].fill(angle));
        }
        sources.sample::<false>(&self.merger, isa, f, [0.0, of_alpha], merger..end, out);

        let sums = &self.sums[mode as usize];
        let summed = sums.first().map_or(end, |sum| index(sum.from));
        sources.sample::<true>(&self.table, isa, f, [step, of_epsilon], start..summed, out);
        let mut first = summed;
        while first < end {
            let n = sums.partition_point(|sum| sum.from <= f[first]).max(1);
            let (sum, next) =
                (sums[n - 1], sums.get(n).map_or(end, |next| index(next.from).max(first + 1)));
            sources.sample::<true>(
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
