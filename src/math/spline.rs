//! Cubic splines. Every spline of this crate is solved here.

use crate::error::{Result, zeros};

/// Solves for the *bends* of `N` splines through the values `y` at nodes that are `widths` apart.
/// A bend is a sixth of the second derivative. The first and the last of `bends` are given, and are
/// 0 for the natural spline. `scratch` is as long as `bends`.
#[inline]
pub fn solve_bends<const N: usize>(
    mut widths: impl Iterator<Item = f64>,
    y: &[[f64; N]],
    bends: &mut [[f64; N]],
    scratch: &mut [f64],
) {
    // A continuous slope at each inner node gives a tridiagonal system. It is eliminated forwards
    // and then solved backwards.
    let inner = 1..bends.len() - 1;
    let Some(mut before) = widths.next() else { return };
    let rise =
        |j: usize, per_width: f64| std::array::from_fn(|n| (y[j + 1][n] - y[j][n]) * per_width);
    let (mut ratio, mut bend, mut slope): (_, _, [f64; N]) = (0.0, bends[0], rise(0, 1.0 / before));
    for (j, after) in inner.clone().zip(widths) {
        let (per_pivot, next) =
            (1.0 / (2.0 * (before + after) - before * ratio), rise(j, 1.0 / after));
        bend = std::array::from_fn(|n| (next[n] - slope[n] - before * bend[n]) * per_pivot);
        (ratio, slope, before) = (after * per_pivot, next, after);
        (scratch[j], bends[j]) = (ratio, bend);
    }
    bend = bends[inner.end];
    for j in inner.rev() {
        bend = std::array::from_fn(|n| bends[j][n] - scratch[j] * bend[n]);
        bends[j] = bend;
    }
}

/// The spline between two nodes, as a polynomial in the distance from the first.
#[inline]
pub fn cubic(width: f64, y: [f64; 2], bends: [f64; 2]) -> [f64; 4] {
    let per_width = 1.0 / width;
    let slope = (y[1] - y[0]) * per_width - width * (2.0 * bends[0] + bends[1]);
    [y[0], slope, 3.0 * bends[0], (bends[1] - bends[0]) * per_width]
}

/// The cubics of each interval of the `N` natural splines through the points (`x`, `y`).
#[inline]
pub fn natural<'a, const N: usize>(
    x: &'a [f64],
    y: &'a [[f64; N]],
) -> Result<impl Iterator<Item = [[f64; 4]; N]> + 'a> {
    let mut room = zeros((N + 1) * x.len())?;
    let (bends, scratch) = room.split_at_mut(N * x.len());
    let widths = x.windows(2).map(|pair| pair[1] - pair[0]);
    solve_bends(widths.clone(), y, bends.as_chunks_mut().0, scratch);
    Ok(widths.enumerate().map(
        #[inline(always)]
        move |(j, width)| {
            let (mut cubics, bends) = ([[0.0; 4]; N], &room[N * j..][..2 * N]);
            for (n, out) in cubics.iter_mut().enumerate() {
                *out = cubic(width, [y[j][n], y[j + 1][n]], [bends[n], bends[N + n]]);
            }
            cubics
        },
    ))
}
