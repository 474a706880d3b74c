//! The calibrated terms ρ₁ f^(7/3) + ρ₂ f^(8/3) + ρ₃ f³ that extend every inspiral amplitude:
//! the pseudo-post-Newtonian terms of Eq. (4.7) of arXiv:2001.10914.

use crate::math::solve::{apply, invert, solve};
use crate::physics::forms::amplitude::ComplexSeries;
use crate::physics::forms::powers::{Form, Powers};
use crate::physics::post_newtonian::rescale;

/// The collocation points of Sec. IV A 1 as fractions t of the highest, each with its cube root.
const POINTS: [(f64, f64); 3] =
    [(0.5, 0.793_700_525_984_099_8), (0.75, 0.908_560_296_416_069_8), (1.0, 1.0)];

/// t^(7/3), t^(8/3) and t³ at one point.
const fn row(point: usize) -> [f64; 3] {
    let (t, root) = POINTS[point];
    [t * t * root, t * t * root * root, t * t * t]
}

/// The three points in ascending order, given the highest.
#[inline(always)]
pub fn points(end: &Powers<f64>) -> [Powers<f64>; 3] {
    POINTS.map(|(t, root)| Powers {
        f: end.f * t,
        cbrt: end.cbrt * root,
        inverse: end.inverse * (1.0 / t),
        chirp: end.chirp * (root / (t * t)),
        envelope: end.envelope * (1.0 / (t * root.sqrt())),
        ln: end.ln + t.ln(),
    })
}

/// From the coefficients of powers of t to those of powers of f.
fn in_frequency(rho: [f64; 3], end: &Powers<f64>) -> [f64; 3] {
    rescale(rho, end.chirp * end.f * end.cbrt, end.envelope * end.envelope)
}

/// The ρ with which the terms take these values at the three points.
#[inline]
pub fn through(values: [f64; 3], end: &Powers<f64>) -> [f64; 3] {
    in_frequency(apply(&const { invert([row(0), row(1), row(2)]) }, values), end)
}

/// The same for some of the points: with n of them, only the first n terms are used
/// (Sec. IV A 2).
pub fn through_some(values: [f64; 3], kept: [bool; 3], end: &Powers<f64>) -> [f64; 3] {
    let (mut rows, mut targets) = ([[1., 0., 0.], [0., 1., 0.], [0., 0., 1.]], [0.0; 3]);
    for (i, point) in (0..3).filter(|&point| kept[point]).enumerate() {
        (rows[i], targets[i]) = (row(point), values[point]);
    }
    in_frequency(solve(rows, targets), end)
}

/// What the terms must supply for `series` to take the amplitudes A at the points.
#[inline]
pub fn shortfall(series: &ComplexSeries, amplitudes: [f64; 3], end: &Powers<f64>) -> [f64; 3] {
    let points = points(end);
    std::array::from_fn(|i| (amplitudes[i] - series.at(&points[i])) / points[i].envelope)
}
