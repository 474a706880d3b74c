//! LAL's table of the tuned angles: natural splines of α, of β, and of ε, the integral of α′ cos β on those two.

use crate::error::{Result, reserve, zeros};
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
        Ok(Self { nodes, cubics, maps, offsets: [0.0; 2], held_up_to })
    }

    pub fn covers(&self, f: f64) -> bool {
        (self.nodes[0]..=self.nodes[self.cubics.len()]).contains(&f)
    }

    fn interval_of(&self, f: f64) -> usize {
        self.nodes[1..self.cubics.len()].partition_point(|&node| node <= f)
    }

    /// α, ε and β at `f`, without their offsets.
    pub fn at(&self, f: f64) -> [f64; 4] {
        self.on(self.interval_of(f), f)
    }

    #[inline(always)]
    fn on(&self, interval: usize, f: f64) -> [f64; 4] {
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
        let mut interval = self.interval_of(map.at(f[span.start]).min(last));
        for i in span.clone() {
            let f = map.at(f[i]).min(last);
            // The samples ascend, mostly by less than an interval or two.
            for _ in 0..2 {
                interval +=
                    usize::from(interval + 1 < self.cubics.len() && self.nodes[interval + 1] <= f);
            }
            if f < self.nodes[interval] || self.nodes[interval + 1] < f {
                interval = self.interval_of(f);
            }
            let [alpha, epsilon, beta, _] = self.on(interval, f);
            (out.0[0][i], out.0[1][i], out.0[2][i]) =
                (alpha + self.offsets[0], epsilon + self.offsets[1], beta);
        }
        for_each_vector!(i in span, V::LEN, {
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
        4e-8
    }

    fn depends_only_on_order(&self) -> bool {
        false
    }

    fn smooth_until(&self, mode: Mode, band: Range<f64>) -> f64 {
        self.maps[mode as usize]
            .joins
            .into_iter()
            .filter(|&join| join > band.start)
            .fold(band.end, f64::min)
    }

    fn sample(&self, isa: Isa, f: &Column, mode: Mode, span: Range<usize>, out: &mut EulerColumns) {
        if !span.is_empty() {
            dispatch!(isa, |like| self.run(like.twice(), f, self.maps[mode as usize], span, out));
        }
    }
}
