//! Cubic splines. Every spline of this crate is solved here.

/// Solves for the *bends* of the spline through the values `y` at nodes that are `widths` apart.
/// A bend is a sixth of the second derivative. The first and the last of `bends` are given, and are
/// 0 for the natural spline. `scratch` is as long as `bends`.
#[inline]
pub fn solve_bends(
    widths: impl Iterator<Item = f64> + Clone,
    y: &[f64],
    bends: &mut [f64],
    scratch: &mut [f64],
) {
    // A continuous slope at each inner node gives a tridiagonal system. It is eliminated forwards
    // and then solved backwards.
    let inner = 1..bends.len() - 1;
    scratch[0] = 0.0;
    for (j, (before, after)) in inner.clone().zip(widths.clone().zip(widths.skip(1))) {
        let pivot = 2.0 * (before + after) - before * scratch[j - 1];
        let kink = (y[j + 1] - y[j]) / after - (y[j] - y[j - 1]) / before;
        (scratch[j], bends[j]) = (after / pivot, (kink - before * bends[j - 1]) / pivot);
    }
    for j in inner.rev() {
        bends[j] -= scratch[j] * bends[j + 1];
    }
}

/// The spline between two nodes, as a polynomial in the distance from the first.
#[inline]
pub fn cubic(width: f64, y: [f64; 2], bends: [f64; 2]) -> [f64; 4] {
    let slope = (y[1] - y[0]) / width - width * (2.0 * bends[0] + bends[1]);
    [y[0], slope, 3.0 * bends[0], (bends[1] - bends[0]) / width]
}

/// The cubic of each interval of the natural spline through the points (`x`, `y`).
pub fn natural<'a>(
    x: &'a [f64],
    y: &'a [f64],
) -> crate::error::Result<impl Iterator<Item = [f64; 4]> + 'a> {
    let mut room = crate::error::zeros(2 * x.len())?;
    let (bends, scratch) = room.split_at_mut(x.len());
    let widths = x.windows(2).map(|pair| pair[1] - pair[0]);
    solve_bends(widths.clone(), y, bends, scratch);
    Ok(widths.enumerate().map(move |(j, w)| cubic(w, [y[j], y[j + 1]], [room[j], room[j + 1]])))
}
