//! LAL's table of the tuned angles: natural splines of α, of β, and of ε, the integral of α′ cos β on those two.

use crate::error::{Result, push, reserve, zeros};
use crate::lal_rules::tuned::lattice::{Lattice, Node};
use crate::math::arithmetic::Arithmetic;
use crate::math::columns::{Column, OVERRUN, for_each_vector};
use crate::math::elementary::from_polar;
use crate::math::lanes::Lanes;
use crate::math::simd::{Isa, dispatch};
use crate::math::spline::natural;
use crate::physics::precession::angles::{Angles, EulerColumns};
use crate::physics::precession::tuned::map::FrequencyMap;
use crate::request::modes::{Mode, PerMode};
use std::ops::Range;

/// Gauss's rule with three points: where each lies in an interval, and its weight.
const GAUSS: [(f64, f64); 3] = [
    (0.112_701_665_379_258_3, 5.0 / 18.0),
    (0.5, 4.0 / 9.0),
    (0.887_298_334_620_741_7, 5.0 / 18.0),
];

pub struct SplineTable {
    /// The frequencies of the nodes, and for each interval the cubics of α, ε and β. The innermost index is the angle's.
    nodes: Vec<f64>,
    cubics: Vec<[[f64; 4]; 4]>,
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
        let (mut nodes, mut values, mut cubics) =
            (reserve(kept.len())?, zeros(kept.len())?, zeros(kept.len() - 1)?);
        nodes.extend(kept.iter().map(|node| lattice.frequency(node.number)));
        let spline = |values: &[f64], angle: usize, cubics: &mut [[[f64; 4]; 4]]| {
            for (cubic, all) in natural(&nodes, values)?.zip(cubics) {
                (0..4).for_each(|k| all[k][angle] = cubic[k]);
            }
            Ok(())
        };
        for (n, angle) in [(0, 0), (1, 2)] {
            values.iter_mut().zip(kept).for_each(|(value, node)| *value = node.angles[n]);
            spline(&values, angle, &mut cubics)?;
        }

        let widths = || nodes.windows(2).map(|pair| pair[1] - pair[0]);
        let mut cosines = zeros(3 * cubics.len() + OVERRUN)?;
        for ((cubic, width), betas) in cubics.iter().zip(widths()).zip(cosines.as_chunks_mut().0) {
            *betas = GAUSS.map(|(place, _)| (place * width).polynomial(&cubic.map(|term| term[2])));
        }
        dispatch!(isa, |like| take_cosines(like.twice(), &mut cosines));
        values[0] = 0.0;
        for (j, ((cubic, width), cosines)) in
            cubics.iter().zip(widths()).zip(cosines.chunks(3)).enumerate()
        {
            let slope = [cubic[1][0], 2.0 * cubic[2][0], 3.0 * cubic[3][0]];
            let terms = GAUSS
                .iter()
                .zip(cosines)
                .map(|((x, weight), cos)| weight * cos * (x * width).polynomial(&slope));
            values[j + 1] = values[j] + width * terms.sum::<f64>();
        }
        spline(&values, 1, &mut cubics)?;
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
        Ok(Self { nodes, cubics, maps, rough, offsets: [0.0; 2], held_up_to })
    }

    pub fn covers(&self, f: f64) -> bool {
        (self.nodes[0]..=self.nodes[self.cubics.len()]).contains(&f)
    }

    fn interval_of(&self, f: f64) -> usize {
        self.nodes[1..self.cubics.len()].partition_point(|&node| node <= f)
    }

    /// α, ε and β at `f`, without their offsets.
    pub fn at(&self, f: f64) -> [f64; 4] {
        let interval = self.interval_of(f);
        let ([a, b, c, d], x) = (&self.cubics[interval], f - self.nodes[interval]);
        std::array::from_fn(|n| a[n] + x * b[n] + x * x * (c[n] + x * d[n]))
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
        let last = self.nodes[self.cubics.len()].min(self.held_up_to.unwrap_or(f64::MAX));
        let [alphas, epsilons, betas, mapped] = &mut out.0;
        mapped[span.clone()]
            .iter_mut()
            .zip(&f[span.clone()])
            .for_each(|(to, &f)| *to = map.at(f).min(last));
        mapped[span.end..][..V::LEN].fill(2.0 * last);
        let (mut i, mut interval) = (span.start, self.interval_of(mapped[span.start]));
        while i < span.end {
            // The samples ascend, mostly by less than an interval.
            if !(self.nodes[interval]..=self.nodes[interval + 1]).contains(&mapped[i]) {
                interval = (interval + 1).min(self.cubics.len() - 1);
                if !(self.nodes[interval]..=self.nodes[interval + 1]).contains(&mapped[i]) {
                    interval = self.interval_of(mapped[i]);
                }
            }
            let (cubic, band) =
                (&self.cubics[interval], self.nodes[interval]..=self.nodes[interval + 1]);
            let x = like.load(&mapped[i..]).plus(-band.start());
            for (n, column) in [&mut *alphas, &mut *epsilons, &mut *betas].into_iter().enumerate() {
                let offset = self.offsets.get(n).unwrap_or(&0.0);
                x.polynomial(&[cubic[0][n] + offset, cubic[1][n], cubic[2][n], cubic[3][n]])
                    .store(&mut column[i..]);
            }
            i += mapped[i..i + V::LEN].iter().filter(|&&f| f <= *band.end()).count().max(1);
        }
        let like = like.twice();
        for_each_vector!(i in span, 2 * V::LEN, {
            let (c, s) = from_polar(like.splat(1.0), like.load(&out.0[2][i..]).times(0.5).tamed());
            let (c, s) = if self.held_up_to.is_some() { (c, s) } else { (c.abs(), s.abs()) };
            c.store(&mut out.0[2][i..]);
            s.store(&mut out.0[3][i..]);
        });
    }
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
            dispatch!(isa, |like| self.run(like, f, self.maps[mode as usize], span, out));
        }
    }
}
