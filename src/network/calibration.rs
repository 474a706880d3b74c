//! A detector's calibration error, C(f) = (1 + δA) (2 + iδφ)/(2 − iδφ), as bilby models it.
//!
//! δA and δφ are cubic splines in ln f through equally spaced nodes. Their ends are "not a knot":
//! the first two pieces are one cubic, and so are the last two. Those cubics also run on outside.

use crate::error::{Error, ErrorKind, Result, require, reserve, zeros};
use crate::math::columns::{BLOCK, Cartesian, OVERRUN, for_each_vector};
use crate::math::lanes::Lanes;
use crate::math::spline::{cubic, solve_bends};
use std::ops::Range;

/// The nodes of a calibration spline, equally spaced in ln f.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spline {
    /// The first node, in Hz.
    pub f_min: f64,
    /// The last node, in Hz.
    pub f_max: f64,
    /// How many there are, from 4 to 1000.
    pub nodes: usize,
}

/// The values of a calibration spline at its nodes.
#[derive(Clone, Copy, Debug)]
pub struct Calibration<'a> {
    /// δA, the relative error of the amplitude.
    pub amplitude: &'a [f64],
    /// δφ, in rad.
    pub phase: &'a [f64],
}

/// δA and δφ between two nodes, as polynomials in the fraction of the way from one to the next.
pub type Cubics = [[f64; 4]; 2];

/// A spline's pieces on a network's samples.
pub struct Pieces {
    /// The frequency x `unit`s lies `slope` ln x + `offset` node spacings above the first node.
    slope: f64,
    offset: f64,
    /// For each piece, the sample at which the next takes over.
    ends: Vec<usize>,
}

impl Pieces {
    /// `first_from` gives the first sample at or above a frequency in Hz.
    pub fn new(
        Spline { f_min, f_max, nodes }: Spline,
        unit: f64,
        first_from: impl Fn(f64) -> usize,
    ) -> Result<Self> {
        require(
            (4..=1000).contains(&nodes),
            "spline nodes",
            nodes as f64,
            "must be from 4 to 1000",
        )?;
        require(
            (1e-30..1e30).contains(&f_min),
            "spline f_min",
            f_min,
            "must be finite and above 0",
        )?;
        let requirement = "must be finite, and above the first node";
        require(f_max > f_min && f_max < 1e30, "spline f_max", f_max, requirement)?;
        let step = (f_max / f_min).ln() / (nodes - 1) as f64;
        let mut ends = reserve(nodes - 1)?;
        ends.extend((1..nodes - 1).map(|i| first_from(f_min * (i as f64 * step).exp())));
        ends.push(usize::MAX);
        Ok(Self { slope: 1.0 / step, offset: (unit / f_min).ln() / step, ends })
    }

    pub fn nodes(&self) -> usize {
        self.ends.len() + 1
    }

    /// Each piece's cubics.
    pub fn fit(&self, Calibration { amplitude, phase }: Calibration) -> Result<Vec<Cubics>> {
        let mut cubics: Vec<Cubics> = zeros(self.ends.len())?;
        let mut room = zeros(2 * self.nodes())?;
        for (part, (name, y)) in
            [("calibration amplitude", amplitude), ("calibration phase", phase)]
                .into_iter()
                .enumerate()
        {
            if y.len() != self.nodes() {
                let requirement = "must have one value for each node of the detector's spline";
                return Err(Error::new(ErrorKind::Invalid, name, None, requirement));
            }
            y.iter().try_for_each(|&y| require(y.is_finite(), name, y, "must be finite"))?;
            let (bends, scratch) = room.split_at_mut(y.len());
            bends_without_end_knots(y, bends, scratch);
            for (i, cubics) in cubics.iter_mut().enumerate() {
                cubics[part] = cubic(1.0, [y[i], y[i + 1]], [bends[i], bends[i + 1]]);
            }
        }
        Ok(cubics)
    }

    /// The piece of a sample, and the fraction of the way along it.
    pub fn locate(&self, bin: usize, ln_bin: f64) -> (usize, f64) {
        let piece = self.ends.partition_point(|&end| end <= bin);
        (piece, self.slope * ln_bin + self.offset - piece as f64)
    }

    /// Writes C on a block of `bins`, whose logarithms `ln_bins` holds from the first on.
    #[inline(always)]
    pub fn sample<V: Lanes>(
        &self,
        like: V,
        cubics: &[Cubics],
        bins: Range<usize>,
        ln_bins: &[f64; BLOCK + OVERRUN],
        out: &mut Cartesian,
    ) {
        let (mut piece, mut start) = (self.ends.partition_point(|&end| end <= bins.start), 0);
        while start < bins.len() {
            let end = self.ends[piece].min(bins.end) - bins.start;
            let ([amplitude, phase], offset) = (&cubics[piece], self.offset - piece as f64);
            for_each_vector!(i in start..end, V::LEN, {
                let x = like.load(&ln_bins[i..]).times_add(self.slope, like.splat(offset));
                // With t = δφ/2, the second factor of C is (1 − t² + 2it)/(1 + t²).
                let (t, one) = (x.polynomial(phase).times(0.5), like.splat(1.0));
                let size = x.polynomial(amplitude).plus(1.0) / t.fma(t, one);
                out.store(i, (size * t.fma(-t, one), size * (t + t)));
            });
            (piece, start) = (piece + 1, end);
        }
    }
}

/// The bends of the spline through the equally spaced values `y`.
fn bends_without_end_knots(y: &[f64], bends: &mut [f64], scratch: &mut [f64]) {
    let (last, bend) = (y.len() - 1, |i: usize| (y[i - 1] - 2.0 * y[i] + y[i + 1]) / 6.0);
    // Across a node that is not a knot y″ is linear, so there it equals the second difference.
    (bends[1], bends[last - 1]) = (bend(1), bend(last - 1));
    let (inner, values) = (bends[1..last].as_chunks_mut().0, y[1..].as_chunks().0);
    solve_bends::<1>(std::iter::repeat(1.0), values, inner, scratch);
    bends[0] = 2.0 * bends[1] - bends[2];
    bends[last] = 2.0 * bends[last - 1] - bends[last - 2];
}
