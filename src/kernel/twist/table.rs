//! Costly angles, tabulated once for all modes: Chebyshev series on consecutive pieces of the
//! frequency axis. Each series is checked. Around a kink or a jump, and where the angles oscillate
//! faster than they are sampled, the table has a gap, in which they are evaluated directly.

use crate::error::{Result, push, reserve};
use crate::math::chebyshev::{Interval, POINTS, Series, points_between};
use crate::math::columns::{Column, for_each_vector};
use crate::math::lanes::Lanes;
use crate::math::simd::{Isa, dispatch};
use crate::physics::precession::angles::{Angles, EulerColumns, frequency_scale, spans_of};
use crate::request::modes::Mode;
use std::ops::Range;

/// The most that a piece reaches, as a fraction of the frequency at its start.
const WIDEST_PIECE: f64 = 1.0;

struct Piece {
    band: Interval,
    /// `None` in a gap.
    series: Option<Series<4>>,
}

/// The distance between the frequencies at which the angles will be asked for: `fixed` + `relative` · f.
#[derive(Clone, Copy)]
pub struct Spacing {
    pub fixed: f64,
    pub relative: f64,
}

pub struct Table<'a> {
    family: &'a dyn Angles,
    /// The first and the last are gaps, from 0 and to infinity.
    pieces: Vec<Piece>,
}

impl<'a> Table<'a> {
    /// Marches through `band`, with each piece as wide as the one before suggests.
    pub fn new(
        family: &'a dyn Angles,
        isa: Isa,
        band: Range<f64>,
        spacing: Spacing,
    ) -> Result<Self> {
        let mut this = Self { family, pieces: reserve(64)? };
        let (mut points, mut angles) = (Column::ZERO, EulerColumns::ZERO);
        let (mut start, mut width, mut gap) = (band.start, 0.15 * band.start, 0.0);
        this.push_gap(start)?;
        while start < band.end {
            // A narrower piece would cost more than the samples that it serves.
            let narrowest = POINTS as f64 * (spacing.fixed + spacing.relative * start);
            width = width.min(WIDEST_PIECE * start).max(narrowest);
            points[..POINTS].copy_from_slice(&points_between(start, start + width));
            family.sample(isa, &points, Mode::L2M2, 0..POINTS, &mut angles);
            let (series, excess) = dispatch!(isa, |like| fit(like, &angles, family.tolerance()));
            if series.is_some() {
                push(
                    &mut this.pieces,
                    Piece { band: Interval::new(start, start + width), series },
                )?;
                (start, gap) = (start + width, 0.0);
            } else if width <= narrowest {
                // Gaps double, so that few attempts are lost where none succeeds.
                gap = width.max(2.0 * gap);
                start += gap;
                this.push_gap(start)?;
            }
            // The last terms grow about as the 13th power of the width.
            width *= (0.88 * excess.powf(-1.0 / 13.0)).clamp(0.3, 1.7);
        }
        this.push_gap(f64::INFINITY)?;
        Ok(this)
    }

    fn push_gap(&mut self, end: f64) -> Result<()> {
        self.pieces.pop_if(|last| last.series.is_none());
        push(&mut self.pieces, Piece { band: Interval::new(0.0, end), series: None })
    }
}

/// The series through the first samples, if it converges; and its last terms over what they may be.
#[inline(always)]
fn fit<V: Lanes>(like: V, angles: &EulerColumns, tolerance: f64) -> (Option<Series<4>>, f64) {
    let (mut values, mut negligible) = ([[0.0; POINTS]; 4], [0.0; 4]);
    for ((values, negligible), column) in values.iter_mut().zip(&mut negligible).zip(&angles.0) {
        values.copy_from_slice(&column[..POINTS]);
        *negligible = tolerance + 16.0 * f64::EPSILON * values[0].abs();
    }
    let series = Series::through(like, &values);
    let excess = series.excess_of_last_terms(negligible);
    (series.truncated(like, negligible), excess)
}

impl Angles for Table<'_> {
    fn tolerance(&self) -> f64 {
        self.family.tolerance()
    }

    fn smooth_until(&self, mode: Mode, band: Range<f64>) -> f64 {
        let scale = frequency_scale(mode);
        let later = &self.pieces
            [self.pieces.partition_point(|piece| piece.band.high <= scale * band.start)..];
        let smooth = later
            .iter()
            .take_while(|piece| piece.series.is_some() && piece.band.low < scale * band.end);
        smooth.last().map_or(band.start, |piece| band.end.min(piece.band.high / scale))
    }

    fn sample(&self, isa: Isa, f: &Column, mode: Mode, span: Range<usize>, out: &mut EulerColumns) {
        #[inline(always)]
        fn run<V: Lanes>(
            like: V,
            series: &Series<4>,
            band: Interval,
            f: &Column,
            scale: f64,
            span: Range<usize>,
            out: &mut EulerColumns,
        ) {
            for_each_vector!(i in span, V::LEN, {
                out.store(i, series.at(band.unit(like.load(&f[i..]).times(scale))));
            });
        }
        let scale = frequency_scale(mode);
        for (piece, span) in
            spans_of(&self.pieces, |piece, f| piece.band.high <= f * scale, f, span)
        {
            match &piece.series {
                None => self.family.sample(isa, f, mode, span, out),
                Some(series) => dispatch!(isa, |like| run(
                    like.twice(),
                    series,
                    piece.band,
                    f,
                    scale,
                    span,
                    out
                )),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::columns::BLOCK;

    /// Smooth but for a kink in α at f = 0.02, and a jump in ε at 0.05.
    struct Rough;

    impl Angles for Rough {
        fn sample(
            &self,
            _: Isa,
            f: &Column,
            mode: Mode,
            span: Range<usize>,
            out: &mut EulerColumns,
        ) {
            for i in span {
                let f = f[i] * frequency_scale(mode);
                let (sin, cos) = (0.3 + 0.1 * (0.2 / f).sin()).sin_cos();
                let jump = if f > 0.05 { 1e-6 } else { 0.0 };
                out.store(i, [1.0 / f + (f - 0.02).abs(), f.ln() + jump, cos, sin]);
            }
        }
    }

    #[test]
    fn the_table_gives_the_angles_at_kinks_at_jumps_and_beyond_its_ends() {
        for isa in Isa::all() {
            let spacing = Spacing { fixed: 1e-6, relative: 0.0 };
            let table = Table::new(&Rough, isa, 0.004..0.2, spacing).unwrap();
            let gaps = table.pieces.iter().filter(|piece| piece.series.is_none()).count();
            assert!(gaps <= 4 && table.pieces.len() < 200, "{gaps} of {}", table.pieces.len());
            let (mut f, mut ours, mut exact) =
                (Column::ZERO, EulerColumns::ZERO, EulerColumns::ZERO);
            for first in (200..30_000).step_by(BLOCK) {
                (0..BLOCK).for_each(|i| f[i] = (first + i) as f64 * 2e-5);
                table.sample(isa, &f, Mode::L4M4, 0..BLOCK, &mut ours);
                Rough.sample(isa, &f, Mode::L4M4, 0..BLOCK, &mut exact);
                for (a, b) in ours.0.iter().zip(&exact.0) {
                    assert!((0..BLOCK).all(|i| (a[i] - b[i]).abs() < 5.0 * Rough.tolerance()));
                }
            }
        }
    }
}
