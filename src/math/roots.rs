//! Roots of a polynomial of low degree, as the eigenvalues of its companion matrix.
//!
//! Release 122019 depends on the *order* in which the roots come out, which is that of the
//! diagonal after balancing (Parlett and Reinsch, Numer. Math. 13, 293) and Francis's
//! double-shift QR iteration (Martin, Peters and Wilkinson, Numer. Math. 14, 219).

// Rows and columns are both walked, so matrices read best with indices.
#![allow(clippy::needless_range_loop)]

pub const MAX_DEGREE: usize = 5;

type Matrix = [[f64; MAX_DEGREE]; MAX_DEGREE];

#[derive(Clone, Copy, Debug, Default)]
pub struct Root {
    pub real_part: f64,
    pub is_real: bool,
}

/// The n roots of `p[0] + p[1] x + … + p[n] xⁿ`, then padding. `None` if they cannot be found,
/// as when `p[n]` is 0.
pub fn roots(p: &[f64]) -> Option<[Root; MAX_DEGREE]> {
    let n = p.len() - 1;
    let mut h = Matrix::default();
    for i in 0..n {
        h[i][n - 1] = -p[i] / p[n];
        if i > 0 {
            h[i][i - 1] = 1.0;
        }
    }
    if !h.as_flattened().iter().all(|entry| entry.abs() < 1e100) {
        return None;
    }
    balance(&mut h, n);

    let mut found = [Root::default(); MAX_DEGREE];
    let mut end = n;
    for _ in 0..300 {
        let Some(last) = end.checked_sub(1) else { return Some(found) };
        let negligible = |i: &usize| {
            h[*i][i - 1].abs() <= f64::EPSILON * (h[i - 1][i - 1].abs() + h[*i][*i].abs())
        };
        let first = (1..=last).rev().find(negligible).unwrap_or(0);
        match last - first {
            0 => found[last] = Root { real_part: h[last][last], is_real: true },
            1 => [found[first], found[last]] = corner_eigenvalues(&h, first),
            _ => {
                double_shift_step(&mut h, first, last);
                continue;
            }
        }
        end = first;
    }
    None
}

/// Scales by powers of two until each row and its column have similar norms.
fn balance(h: &mut Matrix, n: usize) {
    let mut changed = true;
    while changed {
        changed = false;
        for i in 0..n {
            let others = || (0..n).filter(|&j| j != i);
            let column: f64 = others().map(|j| h[j][i].abs()).sum();
            let row: f64 = others().map(|j| h[i][j].abs()).sum();
            if column == 0.0 || row == 0.0 {
                continue;
            }
            let mut k = 1.0;
            while column * k * k < row / 2.0 {
                k *= 2.0;
            }
            while column * k * k > row * 2.0 {
                k /= 2.0;
            }
            if column * k + row / k < 0.95 * (column + row) {
                for j in others() {
                    h[j][i] *= k;
                    h[i][j] /= k;
                }
                changed = true;
            }
        }
    }
}

/// Of the 2 × 2 block at (i, i). A real pair starts with the one nearer to `h[i][i]`.
fn corner_eigenvalues(h: &Matrix, i: usize) -> [Root; 2] {
    let (lower, product) = (h[i + 1][i + 1], h[i][i + 1] * h[i + 1][i]);
    let half_gap = (h[i][i] - lower) / 2.0;
    let discriminant = half_gap * half_gap + product;
    if discriminant < 0.0 {
        return [Root { real_part: lower + half_gap, is_real: false }; 2];
    }
    let far = half_gap + if half_gap < 0.0 { -discriminant.sqrt() } else { discriminant.sqrt() };
    let near = if far == 0.0 { 0.0 } else { -product / far };
    [far, near].map(|offset| Root { real_part: lower + offset, is_real: true })
}

/// One implicit QR step on the block `first..=last`, shifted by the eigenvalues of its corner.
fn double_shift_step(h: &mut Matrix, first: usize, last: usize) {
    let (a, b) = (first, first + 1);
    let trace = h[last - 1][last - 1] + h[last][last];
    let determinant = h[last - 1][last - 1] * h[last][last] - h[last - 1][last] * h[last][last - 1];
    // The first column of (H − s₁)(H − s₂), and then the bulge as it is chased down.
    let mut v = [
        h[a][a] * (h[a][a] - trace) + h[a][b] * h[b][a] + determinant,
        h[b][a] * (h[a][a] + h[b][b] - trace),
        h[b][a] * h[b + 1][b],
    ];
    for k in first..last {
        let size = 3.min(last + 1 - k);
        if k > first {
            v = std::array::from_fn(|i| if i < size { h[k + i][k - 1] } else { 0.0 });
        }
        let norm = v.iter().map(|x| x * x).sum::<f64>().sqrt().copysign(v[0]);
        if norm == 0.0 {
            continue;
        }
        // Reflect rows and columns in the plane normal to v.
        v[0] += norm;
        let scale = 1.0 / (norm * v[0]);
        for j in k.saturating_sub(1).max(first)..=last {
            let along = scale * (0..size).map(|i| v[i] * h[k + i][j]).sum::<f64>();
            (0..size).for_each(|i| h[k + i][j] -= along * v[i]);
        }
        if k > first {
            (1..size).for_each(|i| h[k + i][k - 1] = 0.0);
        }
        for row in &mut h[first..=last] {
            let along = scale * (0..size).map(|i| v[i] * row[k + i]).sum::<f64>();
            (0..size).for_each(|i| row[k + i] -= along * v[i]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_real_and_complex_roots() {
        // (x − 1)(x − 2)(x + 3)(x² − x + 5/4), whose complex roots are ½ ± i.
        let mut found = roots(&[7.5, -14.75, 13.0, -5.75, -1.0, 1.0]).unwrap();
        found.sort_by(|a, b| a.real_part.total_cmp(&b.real_part));
        let expected = [(-3.0, true), (0.5, false), (0.5, false), (1.0, true), (2.0, true)];
        for (root, (real_part, is_real)) in found.iter().zip(expected) {
            assert!(
                (root.real_part - real_part).abs() < 1e-13 && root.is_real == is_real,
                "{root:?}"
            );
        }
    }

    #[test]
    fn a_vanishing_leading_coefficient_gives_none() {
        assert!(roots(&[1.0, 2.0, 0.0]).is_none());
    }
}
