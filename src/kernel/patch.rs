//! A Chebyshev series for h₊ and h× on a range of bins, from their values at a few points.

use super::outputs::Outputs;
use super::sum::Total;
use crate::math::{Arithmetic, Lanes, Pair};
use std::ops::Range;

/// The points on a patch, and the terms of its series.
pub const POINTS: usize = 16;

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

/// The Chebyshev–Lobatto points, in bins. They ascend from the first of `bins` to the last.
#[inline]
pub fn points(bins: &Range<usize>) -> [f64; POINTS] {
    let (first, half) = (bins.start as i64 as f64, (bins.len() - 1) as i64 as f64 / 2.0);
    std::array::from_fn(|j| first + half * (1.0 - cosine(j)))
}

/// Re h₊, Im h₊, Re h× and Im h×: their values at the points, or their coefficients.
pub type Components = [[f64; POINTS]; 4];

pub struct Series {
    coefficients: Components,
    terms: usize,
}

impl Series {
    /// The series through `values`, less its terms below `tolerance` of the largest. `None` unless
    /// the last two are among those: a kink or an oscillation makes the terms fall slowly.
    #[inline(always)]
    pub fn fit<V: Lanes>(like: V, values: &Components, tolerance: f64) -> Option<Self> {
        let (like, mut coefficients, mut sizes) = (like.twice(), [[0.0; POINTS]; 4], [0.0; POINTS]);
        for k in (0..POINTS).step_by(2 * V::LEN) {
            let mut sums = [like.splat(0.0); 4];
            for (point, row) in TRANSFORM.iter().enumerate() {
                for (sum, values) in sums.iter_mut().zip(values) {
                    *sum = like.load(&row[k..]).times_add(values[point], *sum);
                }
            }
            for (sum, coefficients) in sums.iter().zip(&mut coefficients) {
                sum.store(&mut coefficients[k..]);
            }
            (sums[0].abs() + sums[1].abs() + sums[2].abs() + sums[3].abs()).store(&mut sizes[k..]);
        }
        let negligible = tolerance * sizes[0].max(sizes[1]);
        let terms = POINTS - sizes.iter().rev().take_while(|&&size| size <= negligible).count();
        (terms <= POINTS - 2).then_some(Self { coefficients, terms })
    }

    /// Fills `outputs`, which hold at least a vector. It goes from both ends to the middle, because
    /// the even and the odd terms at u also give the series at −u.
    #[inline(always)]
    pub fn write<V: Lanes>(&self, like: V, mut outputs: Outputs) {
        let (len, one) = (outputs.len(), like.splat(1.0));
        let half = (len - 1) as f64 / 2.0;
        let mut bins = like.indices().plus(-half);
        for i in (0..len.div_ceil(2)).step_by(V::LEN) {
            let u = bins.times(1.0 / half);
            let t2 = (u + u).fma(u, -one);
            // Tₖ₊₂ = 2 T₂ Tₖ − Tₖ₋₂, for even and odd k side by side.
            let (step, mut t, mut before) = (Pair(t2 + t2, t2 + t2), Pair(one, u), Pair(t2, u));
            let mut sums = [t.splat(0.0); 4];
            for k in (0..self.terms.min(POINTS - 2)).step_by(2) {
                for (sum, c) in sums.iter_mut().zip(&self.coefficients) {
                    *sum = t.fma(Pair(like.splat(c[k]), like.splat(c[k + 1])), *sum);
                }
                (t, before) = (step.fma(t, -before), t);
            }
            let (mut here, mut mirrored) = ([one; 4], [one; 4]);
            for (n, Pair(even, odd)) in sums.into_iter().enumerate() {
                (here[n], mirrored[n]) = (even + odd, (even - odd).reversed());
            }
            // For the next patch.
            outputs.prefetch(like, len + 2 * i, 2 * V::LEN);
            outputs.store(i, [total(here)]);
            outputs.store(len - V::LEN - i, [total(mirrored)]);
            bins = bins.plus(V::LEN as f64);
        }
    }
}

#[inline(always)]
fn total<V>([a, b, c, d]: [V; 4]) -> Total<V> {
    [(a, b), (c, d)]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::simd::{Isa, dispatch};
    use num_complex::Complex64;

    /// h₊ = `h`(x) and h× = 2i h₊ on `len` bins from x = 0 to 1, if their series converges.
    fn expand(isa: Isa, len: usize, h: impl Fn(f64) -> Complex64) -> Option<[Vec<Complex64>; 2]> {
        let h = points(&(0..len)).map(|bin| h(bin / (len - 1) as f64));
        let values =
            [h.map(|h| h.re), h.map(|h| h.im), h.map(|h| -2.0 * h.im), h.map(|h| 2.0 * h.re)];
        let [mut plus, mut cross] = [(); 2].map(|()| vec![Complex64::from(f64::NAN); len]);
        let outputs = Outputs { plus: &mut plus, cross: Some(&mut cross) };
        let series = dispatch!(isa, |like| Series::fit(like, &values, 1e-11))?;
        dispatch!(isa, |like| series.write(like, outputs));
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
