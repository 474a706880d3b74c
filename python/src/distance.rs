//! The part of bilby's distance table that a product of matrices cannot give.

use numpy::{PyReadonlyArray1, PyReadwriteArray1};
use pyo3::prelude::*;

/// Terms that are smaller than the largest by this logarithm do not count, even if there are 10⁴ of them.
const NEGLIGIBLE: f64 = 42.0;

/// For each of `powers`, ln Σ exp(`overlap` − power · `half_square` + `ln_weight`), summed over the
/// distances. Without the weights the terms rise to one peak, so the sum goes outwards from there.
#[pyfunction]
pub fn sum_from_peak(
    overlap: PyReadonlyArray1<f64>,
    half_square: PyReadonlyArray1<f64>,
    ln_weight: PyReadonlyArray1<f64>,
    mut powers: PyReadwriteArray1<f64>,
) -> PyResult<()> {
    let (overlap, half_square, ln_weight) =
        (overlap.as_slice()?, half_square.as_slice()?, ln_weight.as_slice()?);
    let count = overlap.len().min(half_square.len()).min(ln_weight.len());
    let (heaviest, mut terms) =
        (ln_weight.iter().copied().fold(f64::MIN, f64::max), Vec::with_capacity(count));
    for power in powers.as_slice_mut()? {
        let exponent = |k: usize| overlap[k] - *power * half_square[k];
        let (mut peak, mut above) = (0, count.saturating_sub(1));
        while peak < above {
            let middle = (peak + above) / 2;
            (peak, above) = if exponent(middle) < exponent(middle + 1) {
                (middle + 1, above)
            } else {
                (peak, middle)
            };
        }
        let mut largest = f64::MIN;
        terms.clear();
        for side in [&mut (peak..count) as &mut dyn Iterator<Item = usize>, &mut (0..peak).rev()] {
            for k in side {
                if exponent(k) + heaviest < largest - NEGLIGIBLE {
                    break;
                }
                terms.push(exponent(k) + ln_weight[k]);
                largest = largest.max(exponent(k) + ln_weight[k]);
            }
        }
        *power = largest + terms.iter().map(|term| (term - largest).exp()).sum::<f64>().ln();
    }
    Ok(())
}
