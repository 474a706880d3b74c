//! ln L from the inner products, marginalised over phase and distance as bilby does.

use phenomxhm::Complex64;
use std::f64::consts::TAU;

/// ln I₀(x) for x ≥ 0, which is ln L averaged over the phase. Both series are summed to rounding.
pub fn ln_bessel(x: f64) -> f64 {
    let sum = |ratio: &dyn Fn(f64) -> f64| {
        let (mut total, mut term, mut k) = (1.0, 1.0, 0.0);
        while term > 1e-17 * total {
            k += 1.0;
            term *= ratio(k);
            total += term;
        }
        total
    };
    if x < 25.0 {
        sum(&|k| (x / (2.0 * k)).powi(2)).ln()
    } else {
        x + (sum(&|k| (2.0 * k - 1.0).powi(2) / (8.0 * k * x)) / (TAU * x).sqrt()).ln()
    }
}

/// The bicubic B-spline through bilby's distance table, in the overlap and the power at the `reference` distance.
pub struct DistanceTable {
    pub reference: f64,
    pub knots: [Vec<f64>; 2],
    pub coefficients: Vec<f64>,
}

/// The first of the four cubic B-splines that are not 0 at `x`, and their values, by de Boor's recurrence.
/// `None` beyond the knots.
fn basis(knots: &[f64], x: f64) -> Option<(usize, [f64; 4])> {
    if !(knots[3]..=knots[knots.len() - 4]).contains(&x) {
        return None;
    }
    let last = (knots.partition_point(|&knot| knot <= x) - 1).min(knots.len() - 5);
    let mut values = [1.0, 0.0, 0.0, 0.0];
    for degree in 1..4 {
        let mut carried = 0.0;
        for (i, value) in values[..degree].iter_mut().enumerate() {
            let (below, above) = (knots[last + 1 + i - degree], knots[last + 1 + i]);
            let share = *value / (above - below);
            (*value, carried) = (carried + share * (above - x), share * (x - below));
        }
        values[degree] = carried;
    }
    Some((last - 3, values))
}

pub struct Marginal {
    pub over_phase: bool,
    pub over_distance: Option<DistanceTable>,
}

impl Marginal {
    /// For ⟨d|h⟩ and ⟨h|h⟩ of a signal at `distance`.
    pub fn ln_ratio(&self, data_signal: Complex64, power: f64, distance: f64) -> f64 {
        let overlap = if self.over_phase { data_signal.norm_sqr().sqrt() } else { data_signal.re };
        let Some(DistanceTable { reference, knots, coefficients }) = &self.over_distance else {
            return if self.over_phase { ln_bessel(overlap) } else { overlap } - power / 2.0;
        };
        let scale = distance / reference;
        let Some(((row, of_rows), (column, of_columns))) =
            basis(&knots[0], overlap * scale).zip(basis(&knots[1], power * scale * scale))
        else {
            return f64::NEG_INFINITY;
        };
        let rows = coefficients.chunks(knots[1].len() - 4).skip(row);
        let along =
            |row: &[f64]| row[column..].iter().zip(of_columns).map(|(c, b)| c * b).sum::<f64>();
        rows.zip(of_rows).map(|(row, b)| b * along(row)).sum()
    }
}
