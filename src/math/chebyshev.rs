//! A Chebyshev series on a *patch*: a run of equally spaced samples on which a function is smooth.
//! The function is evaluated at 16 points of the patch, and the series gives all its samples.

use crate::math::arithmetic::Arithmetic;
use crate::math::axis::Axis;
use crate::math::lanes::{Lanes, Pair};
use std::ops::Range;

/// The points on a patch, and the terms of its series.
pub const POINTS: usize = 16;
/// The relative size of the terms that a series leaves out, unless the phase is coarser than that.
pub const TOLERANCE: f64 = 1e-11;

/// cos(πk/15)
const fn cosine(k: usize) -> f64 {
    const FIRST_QUADRANT: [f64; POINTS / 2] = [
        1.0,
        0.978_147_600_733_805_7,
        0.913_545_457_642_600_9,
        0.809_016_994_374_947_5,
        0.669_130_606_358_858_2,
        0.5,
        0.309_016_994_374_947_45,
        0.104_528_463_267_653_47,
    ];
    match (k % 30 + 15) % 30 {
        k @ 8..=22 => FIRST_QUADRANT[k.abs_diff(15)],
        k => -FIRST_QUADRANT[15 - k.abs_diff(15)],
    }
}

/// What the value at each point adds to each coefficient: a discrete cosine transform.
static TRANSFORM: [[f64; POINTS]; POINTS] = {
    const fn halved_at_ends(k: usize) -> f64 {
        if k == 0 || k == POINTS - 1 { 0.5 } else { 1.0 }
    }
    let (mut matrix, mut i) = ([[0.0; _]; _], 0);
    while i < POINTS * POINTS {
        let (point, k) = (i / POINTS, i % POINTS);
        let weight = 2.0 / 15.0 * halved_at_ends(point) * halved_at_ends(k);
        matrix[point][k] = weight * cosine(k * (15 - point));
        i += 1;
    }
    matrix
};

/// What the value at each point adds to the integral from −1 to each point.
static INTEGRAL: [[f64; POINTS]; POINTS] = {
    /// An antiderivative of Tₙ at a point.
    const fn antiderivative(n: usize, point: usize) -> f64 {
        let above = cosine((n + 1) * (15 - point)) / (n + 1) as f64;
        match n {
            0 => above,
            1 => above / 2.0,
            _ => (above - cosine((n - 1) * (15 - point)) / (n - 1) as f64) / 2.0,
        }
    }
    let (mut matrix, mut i) = ([[0.0; _]; _], 0);
    while i < POINTS * POINTS * POINTS {
        let (from, to, n) = (i / (POINTS * POINTS), i / POINTS % POINTS, i % POINTS);
        matrix[from][to] += TRANSFORM[from][n] * (antiderivative(n, to) - antiderivative(n, 0));
        i += 1;
    }
    matrix
};

#[inline(always)]
fn apply<V: Lanes, const C: usize>(
    like: V,
    matrix: &[[f64; POINTS]; POINTS],
    values: &[[f64; POINTS]; C],
) -> [[f64; POINTS]; C] {
    let (like, mut results) = (like.twice(), [[0.0; POINTS]; C]);
    for k in (0..POINTS).step_by(2 * V::LEN) {
        let mut sums = [like.splat(0.0); C];
        for (point, row) in matrix.iter().enumerate() {
            for (sum, values) in sums.iter_mut().zip(values) {
                *sum = like.load(&row[k..]).times_add(values[point], *sum);
            }
        }
        for (sum, results) in sums.iter().zip(&mut results) {
            sum.store(&mut results[k..]);
        }
    }
    results
}

/// The integrals from −1 to each point, of the series with these values at the points.
#[inline(always)]
pub fn integrate<V: Lanes, const C: usize>(
    like: V,
    values: &[[f64; POINTS]; C],
) -> [[f64; POINTS]; C] {
    apply(like, &INTEGRAL, values)
}

/// The frequencies that a series covers.
#[derive(Clone, Copy, Debug)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
    per_half_width: f64,
}

impl Interval {
    #[inline]
    pub const fn new(low: f64, high: f64) -> Self {
        Self { low, high, per_half_width: 2.0 / (high - low) }
    }

    /// The variable of the series, from −1 to 1.
    #[inline(always)]
    pub fn unit<V: Lanes>(&self, f: V) -> V {
        f.plus(-self.low).times_add(self.per_half_width, f.splat(-1.0))
    }
}

/// The frequencies of the Chebyshev–Lobatto points. They ascend from the first of `bins` to the last.
#[inline]
pub fn points(axis: Axis, bins: &Range<usize>) -> [f64; POINTS] {
    let (first, half) = (bins.start as i64 as f64, (bins.len() - 1) as i64 as f64 / 2.0);
    std::array::from_fn(|j| (first + half * (1.0 - cosine(j))) * axis.delta_f * axis.time_scale)
}

/// The same points, from `low` to `high`.
#[inline]
pub fn points_between(low: f64, high: f64) -> [f64; POINTS] {
    std::array::from_fn(|j| low + (high - low) / 2.0 * (1.0 - cosine(j)))
}

/// Where a series of `C` components is written.
pub trait Target<const C: usize> {
    fn len(&self) -> usize;
    /// Stores the vector at sample `i`.
    fn set<V: Lanes>(&mut self, i: usize, components: [V; C]);
    /// Asks the CPU for samples, which may lie beyond the end.
    #[inline(always)]
    fn prefetch<V: Lanes>(&self, _like: V, _first: usize, _count: usize) {}
}

impl Target<2> for [&mut [f64]; 2] {
    #[inline(always)]
    fn len(&self) -> usize {
        self[0].len()
    }
    #[inline(always)]
    fn set<V: Lanes>(&mut self, i: usize, [a, b]: [V; 2]) {
        a.store(&mut self[0][i..]);
        b.store(&mut self[1][i..]);
    }
}

#[derive(Clone)]
pub struct Series<const C: usize> {
    coefficients: [[f64; POINTS]; C],
    terms: usize,
}

impl<const C: usize> Series<C> {
    pub const ZERO: Self = Self { coefficients: [[0.0; _]; _], terms: 0 };

    /// The series with these values at the points.
    #[inline(always)]
    pub fn through<V: Lanes>(like: V, values: &[[f64; POINTS]; C]) -> Self {
        Self { coefficients: apply(like, &TRANSFORM, values), terms: POINTS }
    }

    /// The larger of its first two terms, summed over the components.
    #[inline(always)]
    pub fn size(&self) -> f64 {
        let term = |k: usize| self.coefficients.iter().map(|c| c[k].abs()).sum::<f64>();
        term(0).max(term(1))
    }

    /// The larger of its last two terms, as a multiple of what is `negligible`.
    #[inline(always)]
    pub fn excess_of_last_terms(&self, negligible: [f64; C]) -> f64 {
        let term =
            |k: usize| (0..C).map(|n| self.coefficients[n][k].abs() / negligible[n]).sum::<f64>();
        term(POINTS - 2).max(term(POINTS - 1))
    }

    /// Its value at `u`, from −1 to 1.
    #[inline(always)]
    pub fn at<V: Lanes>(&self, u: V) -> [V; C] {
        let (mut sums, twice, mut t, mut before) = ([u; C], u + u, u, u.splat(1.0));
        for (sum, c) in sums.iter_mut().zip(&self.coefficients) {
            *sum = u.times_add(c[1], u.splat(c[0]));
        }
        for k in 2..self.terms.min(POINTS) {
            (t, before) = (twice.fma(t, -before), t);
            for (sum, c) in sums.iter_mut().zip(&self.coefficients) {
                *sum = t.times_add(c[k], *sum);
            }
        }
        sums
    }

    /// Drops its last terms, as far as they are `negligible` in each component. It has converged if two
    /// or more are: a kink or an oscillation makes the terms fall slowly.
    #[inline(always)]
    #[must_use]
    pub fn truncate<V: Lanes>(&mut self, like: V, negligible: [f64; C]) -> bool {
        let mut excess = [0.0; POINTS];
        for k in (0..POINTS).step_by(V::LEN) {
            let mut sum = like.splat(0.0);
            for (coefficients, negligible) in self.coefficients.iter().zip(negligible) {
                sum = like.load(&coefficients[k..]).abs().times_add(1.0 / negligible, sum);
            }
            sum.store(&mut excess[k..]);
        }
        self.terms = POINTS - excess.iter().rev().take_while(|&&excess| excess <= 1.0).count();
        self.terms <= POINTS - 2
    }

    /// The truncated series, if it has converged.
    #[inline(always)]
    pub fn truncated<V: Lanes>(mut self, like: V, negligible: [f64; C]) -> Option<Self> {
        self.truncate(like, negligible).then_some(self)
    }

    /// Fills `out`, which holds at least a vector. It goes from both ends to the middle, because
    /// the even and the odd terms at u also give the series at −u.
    #[inline(always)]
    pub fn write<V: Lanes>(&self, like: V, out: &mut impl Target<C>) {
        let (len, one) = (out.len(), like.splat(1.0));
        let half = (len - 1) as f64 / 2.0;
        let mut samples = like.indices().plus(-half);
        for i in (0..len.div_ceil(2)).step_by(V::LEN) {
            let u = samples.times(1.0 / half);
            let t2 = (u + u).fma(u, -one);
            // Tₖ₊₂ = 2 T₂ Tₖ − Tₖ₋₂, for even and odd k side by side.
            let (step, mut t, mut before) = ((t2 + t2).twice(), Pair(one, u), Pair(t2, u));
            let mut sums = [t.splat(0.0); C];
            for k in (0..self.terms.min(POINTS - 2)).step_by(2) {
                for (sum, c) in sums.iter_mut().zip(&self.coefficients) {
                    *sum = t.fma(Pair(like.splat(c[k]), like.splat(c[k + 1])), *sum);
                }
                (t, before) = (step.fma(t, -before), t);
            }
            let (mut here, mut mirrored) = ([one; C], [one; C]);
            for (n, Pair(even, odd)) in sums.into_iter().enumerate() {
                (here[n], mirrored[n]) = (even + odd, (even - odd).reversed());
            }
            // For the next patch.
            out.prefetch(like, len + 2 * i, 2 * V::LEN);
            out.set(i, here);
            out.set(len - V::LEN - i, mirrored);
            samples = samples.plus(V::LEN as f64);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::math::simd::{Isa, dispatch};

    use super::*;
    use crate::kernel::block::outputs::Outputs;
    use num_complex::Complex64;

    /// h₊ = `h`(x) and h× = 2i h₊ on `len` bins from x = 0 to 1, if their series converges.
    fn expand(isa: Isa, len: usize, h: impl Fn(f64) -> Complex64) -> Option<[Vec<Complex64>; 2]> {
        let axis = Axis { delta_f: 1.0 / (len - 1) as f64, time_scale: 1.0 };
        let h = points(axis, &(0..len)).map(h);
        let values =
            [h.map(|h| h.re), h.map(|h| h.im), h.map(|h| -2.0 * h.im), h.map(|h| 2.0 * h.re)];
        let [mut plus, mut cross] = [(); 2].map(|()| vec![Complex64::from(f64::NAN); len]);
        let mut outputs = Outputs { plus: &mut plus, cross: Some(&mut cross) };
        let series = dispatch!(isa, |like| Series::through(like, &values));
        let negligible = [TOLERANCE * series.size(); 4];
        let series = dispatch!(isa, |like| series.truncated(like, negligible))?;
        dispatch!(isa, |like| series.write(like, &mut outputs));
        Some([plus, cross])
    }

    #[test]
    fn the_table_holds_cosines() {
        for k in 0..POINTS * POINTS {
            let angle = std::f64::consts::PI * (k % 30) as f64 / 15.0;
            assert!((cosine(k) - angle.cos()).abs() < 1e-15, "{k}");
        }
    }

    #[test]
    fn a_chirp_is_exact_at_any_length() {
        for (isa, radians) in Isa::all().flat_map(|isa| [0.0, 0.01, 1.0, 3.0].map(|r| (isa, r))) {
            let chirp = |x: f64| Complex64::from_polar(1.0, 0.7 + radians * x * (1.0 - 0.01 * x));
            for len in (8..70).chain([2047, 2048]) {
                let [plus, cross] = expand(isa, len, chirp).unwrap();
                for (bin, (plus, cross)) in plus.iter().zip(cross).enumerate() {
                    let h = chirp(bin as f64 / (len - 1) as f64);
                    let error = (plus - h).norm() + (cross - 2.0 * Complex64::I * h).norm();
                    assert!(error < 1e-10, "{isa:?}, {radians} rad, bin {bin} of {len}: {error:e}");
                }
            }
        }
    }

    #[test]
    fn a_small_kink_step_or_ripple_is_refused() {
        for isa in Isa::all() {
            let refused = |flaw: &dyn Fn(f64) -> f64| {
                expand(isa, 100, |x| Complex64::cis(x) + 1e-6 * flaw(x)).is_none()
            };
            assert!(!refused(&|_| 0.0) && refused(&|_| f64::NAN));
            for place in (1..100).map(|i| f64::from(i) / 100.0) {
                assert!(refused(&|x| (x - place).abs()), "kink at {place}");
                assert!(refused(&|x| (x - place).signum()), "step at {place}");
                assert!(refused(&|x| (20.0 * x / place).sin()), "ripple of {place}");
            }
        }
    }
}
