//! "The function of this form that meets these conditions": small dense linear systems, on the
//! stack, and at build time where the matrix is constant.

/// The x with `rows · x = values`, by Gaussian elimination with partial pivoting. A singular
/// system gives values that are not finite.
#[inline]
pub const fn solve<const N: usize>(mut rows: [[f64; N]; N], mut values: [f64; N]) -> [f64; N] {
    let mut k = 0;
    while k < N {
        let (mut best, mut i) = (k, k + 1);
        while i < N {
            if rows[i][k].abs() > rows[best][k].abs() {
                best = i;
            }
            i += 1;
        }
        rows.swap(k, best);
        values.swap(k, best);
        // The diagonal keeps the reciprocals of the pivots.
        rows[k][k] = 1.0 / rows[k][k];
        i = k + 1;
        while i < N {
            let (factor, mut j) = (rows[i][k] * rows[k][k], k + 1);
            while j < N {
                rows[i][j] -= factor * rows[k][j];
                j += 1;
            }
            values[i] -= factor * values[k];
            i += 1;
        }
        k += 1;
    }
    while k > 0 {
        k -= 1;
        values[k] *= rows[k][k];
        let mut i = 0;
        while i < k {
            values[i] -= rows[i][k] * values[k];
            i += 1;
        }
    }
    values
}

/// The columns of the inverse of `rows`, for [`apply`].
pub const fn invert<const N: usize>(rows: [[f64; N]; N]) -> [[f64; N]; N] {
    let (mut columns, mut k) = ([[0.0; N]; N], 0);
    while k < N {
        columns[k][k] = 1.0;
        columns[k] = solve(rows, columns[k]);
        k += 1;
    }
    columns
}

/// The matrix with these columns, times `values`.
#[inline]
pub fn apply<const N: usize>(columns: &[[f64; N]; N], values: [f64; N]) -> [f64; N] {
    std::array::from_fn(|i| columns.iter().zip(values).map(|(column, y)| column[i] * y).sum())
}

/// The rows that give a polynomial's value and its slope at `u`: (1, u, u², …) and (0, 1, 2u, …).
#[inline]
pub const fn monomials<const N: usize>(u: f64) -> ([f64; N], [f64; N]) {
    let (mut value, mut slope, mut k) = ([1.0; N], [0.0; N], 1);
    while k < N {
        value[k] = value[k - 1] * u;
        slope[k] = value[k - 1] * k as f64;
        k += 1;
    }
    (value, slope)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_parabola_through_two_points_with_one_slope() {
        // 1 + 2u + 3u²; the first row has no pivot in place.
        const ROWS: [[f64; 3]; 3] = [monomials(0.0).1, monomials(0.0).0, monomials(2.0).0];
        assert_eq!(solve(ROWS, [2.0, 1.0, 17.0]), [1.0, 2.0, 3.0]);
        assert_eq!(apply(&const { invert(ROWS) }, [2.0, 1.0, 17.0]), [1.0, 2.0, 3.0]);
    }
}
