//! LAL's table of the tuned angles: natural splines of α, of β, and of ε, the integral of α′ cos β on those two.

use crate::error::{Result, push, reserve, zeros};
use crate::lal_rules::tuned::lattice::{Lattice, Node};
use crate::math::arithmetic::Arithmetic;
use crate::math::columns::{Column, OVERRUN, for_each_vector};
use crate::math::elementary::{ROUNDER, from_polar};
use crate::math::lanes::Lanes;
use crate::math::simd::{Isa, dispatch};
use crate::math::spline::natural;
use crate::physics::precession::angles::{Angles, EulerColumns};
use crate::physics::precession::tuned::map::FrequencyMap;
use crate::request::modes::{Mode, PerMode};
use std::ops::{Range, RangeInclusive};

/// Gauss's rule with three points: where each lies in an interval, and its weight.
const GAUSS: [(f64, f64); 3] = [
    (0.112_701_665_379_258_3, 5.0 / 18.0),
    (0.5, 4.0 / 9.0),
    (0.887_298_334_620_741_7, 5.0 / 18.0),
];

/// The most cells of the index for each node.
const CELLS: usize = 8;

/// The splines between two nodes.
struct Cubics {
    /// The factors of each power of the distance from the first node: in α, ε and β, and padding.
    terms: [[f64; 4]; 4],
    ends: [f64; 2],
}

impl Cubics {
    #[inline(always)]
    fn at(&self, f: f64) -> [f64; 4] {
        let ([a, b, c, d], x) = (&self.terms, f - self.ends[0]);
        std::array::from_fn(|n| a[n] + x * b[n] + x * x * (c[n] + x * d[n]))
    }
}

pub struct SplineTable {
    intervals: Vec<Cubics>,
    /// The interval in which each of some equally wide cells starts. Where LAL's step is long, they are its steps.
    index: Vec<u32>,
    per_cell: f64,
    maps: PerMode<FrequencyMap>,
    /// Where the splines ring, around a kink or a jump.
    rough: Vec<Range<f64>>,
    /// What is added to α and to ε.
    pub offsets: [f64; 2],
    /// Where they are multibanded, LAL reads the angles only up to this frequency, and lets β be negative.
    held_up_to: Option<f64>,
}

#[inline(always)]
fn take_cosines<V: Lanes>(like: V, angles: &mut [f64]) {
    for chunk in angles.chunks_exact_mut(V::LEN) {
        from_polar(like.splat(1.0), like.load(chunk)).0.store(chunk);
    }
}

impl SplineTable {
    pub fn new(
        (lattice, kept): (Lattice, &[Node]),
        maps: PerMode<FrequencyMap>,
        held_up_to: Option<f64>,
        isa: Isa,
    ) -> Result<Self> {
        let (mut nodes, mut values, mut intervals) =
            (reserve(kept.len())?, reserve(kept.len())?, reserve(kept.len())?);
        nodes.extend(kept.iter().map(|node| lattice.frequency(node.number)));
        values.extend(kept.iter().map(|node| node.angles));
        let mut cosines = zeros(3 * kept.len() + OVERRUN)?;
        let cubics =
            natural(&nodes, &values)?.zip(nodes.windows(2)).zip(cosines.as_chunks_mut::<3>().0);
        for (([a, b], ends), betas) in cubics {
            for (beta, (place, _)) in betas.iter_mut().zip(GAUSS) {
                *beta = (place * (ends[1] - ends[0])).polynomial(&b);
            }
            let term = |k: usize| [a[k], 0.0, b[k], 0.0];
            intervals.push(Cubics {
                terms: [term(0), term(1), term(2), term(3)],
                ends: [ends[0], ends[1]],
            });
        }
        dispatch!(isa, |like| take_cosines(like.twice(), &mut cosines));

        let (epsilons, mut sum) = (&mut values.as_flattened_mut()[..kept.len()], 0.0);
        epsilons[0] = 0.0;
        for ((Cubics { terms, ends }, cosines), epsilon) in
            intervals.iter().zip(cosines.as_chunks::<3>().0).zip(&mut epsilons[1..])
        {
            let (width, slope) =
                (ends[1] - ends[0], [terms[1][0], 2.0 * terms[2][0], 3.0 * terms[3][0]]);
            let parts = GAUSS
                .iter()
                .zip(cosines)
                .map(|((x, weight), cos)| weight * cos * (x * width).polynomial(&slope));
            sum += width * parts.sum::<f64>();
            *epsilon = sum;
        }
        for ([cubic], all) in natural(&nodes, epsilons.as_chunks().0)?.zip(&mut intervals) {
            (0..4).for_each(|k| all.terms[k][1] = cubic[k]);
        }

        let steps = |node: &Node| (node.number - lattice.first) as usize;
        let all = steps(&kept[intervals.len()]);
        let shift = all.div_ceil(CELLS * kept.len()).next_power_of_two().ilog2();
        let (mut index, mut latest) = (zeros((all >> shift) + 2)?, 0);
        for (node, j) in kept[..intervals.len()].iter().zip(0..) {
            index[steps(node).div_ceil(1 << shift)] = j;
        }
        for cell in &mut index {
            latest = latest.max(*cell);
            *cell = latest;
        }
        let per_cell = 1.0 / lattice.frequency(1 << shift);

        // Each of these has kept all of LAL's nodes, and has a gap in them below it.
        let mut rough = Vec::new();
        for run in
            kept.chunk_by(|a, b| b.number == a.number + 1).skip(1).filter(|run| run.len() > 6)
        {
            push(
                &mut rough,
                lattice.frequency(run[0].number)..lattice.frequency(run[run.len() - 1].number),
            )?;
        }
        Ok(Self { intervals, index, per_cell, maps, rough, offsets: [0.0; 2], held_up_to })
    }

    /// The frequencies of the first and the last node.
    pub fn band(&self) -> RangeInclusive<f64> {
        self.intervals[0].ends[0]..=self.intervals[self.intervals.len() - 1].ends[1]
    }

    /// Finds the cubics for a frequency that lies in a given cell of the index, or beyond the table.
    #[inline(always)]
    fn lookup<'a>(&'a self) -> impl Fn(usize, f64) -> &'a Cubics {
        let (intervals, index) = (&self.intervals[..], &self.index[..]);
        #[inline(always)]
        move |cell, f| {
            let first = index.get(cell).map_or(0, |&first| first as usize);
            if f <= intervals[first].ends[1] {
                return &intervals[first];
            }
            let last = index
                .get(cell.saturating_add(1))
                .map_or(intervals.len() - 1, |&last| last as usize);
            &intervals[first + intervals[first..last].partition_point(|each| each.ends[1] < f)]
        }
    }

    /// α, ε and β at `f`, without their offsets.
    pub fn at(&self, f: f64) -> [f64; 4] {
        self.lookup()(((f - self.band().start()) * self.per_cell) as usize, f).at(f)
    }

    #[inline(always)]
    fn run<V: Lanes>(
        &self,
        like: V,
        f: &Column,
        map: FrequencyMap,
        span: Range<usize>,
        out: &mut EulerColumns,
    ) {
        let (first, last) = self.band().into_inner();
        let (last, zero) = (like.splat(last.min(self.held_up_to.unwrap_or(last))), like.splat(0.0));
        // Until they take the angles, two columns hold the mapped frequencies and, in their last bits, the cells.
        let [mapped, cells, ..] = &mut out.0;
        for_each_vector!(i in span, V::LEN, {
            let f = map.at(like.load(&f[i..]));
            let f = f.if_less(last, f, last);
            f.store(&mut mapped[i..]);
            let cell = f.plus(-first).polynomial(&[-0.5, self.per_cell]);
            zero.if_less(cell, cell, zero).plus(ROUNDER).store(&mut cells[i..]);
        });
        let (lookup, rows) = (self.lookup(), &mut [[0.0; 4]; 64]);
        for start in span.clone().step_by(rows.len()) {
            let part = start..span.end.min(start + rows.len());
            let places = out.0[0][part.clone()].iter().zip(&out.0[1][part.clone()]);
            for (row, (&f, cell)) in rows.iter_mut().zip(places) {
                *row = lookup(cell.to_bits() as u32 as usize, f).at(f);
            }
            for (i, rows) in part.step_by(V::LEN).zip(rows.chunks_exact(V::LEN)) {
                let [alpha, epsilon, beta] =
                    [column(like, rows, 0), column(like, rows, 1), column(like, rows, 2)];
                let (c, s) = from_polar(like.splat(1.0), beta.times(0.5).tamed());
                let (c, s) = if self.held_up_to.is_some() { (c, s) } else { (c.abs(), s.abs()) };
                out.store(i, [alpha.plus(self.offsets[0]), epsilon.plus(self.offsets[1]), c, s]);
            }
        }
    }
}

/// Entry `n` of each of a vector of `rows`.
#[inline(always)]
fn column<V: Lanes>(like: V, rows: &[[f64; 4]], n: usize) -> V {
    let mut entries = [0.0; 16];
    for (entry, row) in entries.iter_mut().zip(rows) {
        *entry = row[n];
    }
    like.load(&entries)
}

impl Angles for SplineTable {
    /// That of its thinning.
    fn tolerance(&self) -> f64 {
        1e-7
    }

    fn depends_only_on_order(&self) -> bool {
        false
    }

    fn smooth_until(&self, mode: Mode, band: Range<f64>) -> f64 {
        let map = &self.maps[mode as usize];
        let rough =
            self.rough.get(self.rough.partition_point(|rough| rough.end <= map.at(band.start)));
        let end = rough.map_or(band.end, |rough| band.end.min(map.inverse(rough.start)));
        map.joins.into_iter().filter(|&join| join > band.start).fold(end, f64::min)
    }

    fn sample(&self, isa: Isa, f: &Column, mode: Mode, span: Range<usize>, out: &mut EulerColumns) {
        if !span.is_empty() {
            dispatch!(isa, |like| self.run(like.twice(), f, self.maps[mode as usize], span, out));
        }
    }
}
