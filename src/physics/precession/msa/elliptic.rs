//! The two elliptic functions that the oscillation of the total spin needs.

use crate::math::columns::OVERRUN;
use crate::math::elementary::from_polar;
use crate::math::lanes::Lanes;

/// Carlson's symmetric integral R_F, by duplication and a fifth-order series.
pub fn carlson(mut arguments: [f64; 3]) -> f64 {
    // Each step draws the three together by a factor of 4. If two are 0 the integral diverges.
    for _ in 0..40 {
        let mean = arguments.iter().sum::<f64>() / 3.0;
        let [x, y, z] = arguments.map(|argument| 1.0 - argument / mean);
        if x.abs().max(y.abs()).max(z.abs()) < 2e-3 {
            let (e2, e3) = (x * y - z * z, x * y * z);
            return (1.0 + e2 * (e2 / 24.0 - 0.1 - 3.0 / 44.0 * e3) + e3 / 14.0) / mean.sqrt();
        }
        let [x, y, z] = arguments.map(f64::sqrt);
        arguments = arguments.map(|argument| (argument + x * y + y * z + z * x) / 4.0);
    }
    arguments[2].sqrt().recip()
}

/// Jacobi's sn(u | m), from √(1 − m), by the descending Landen transformation.
#[inline(always)]
pub fn jacobi_sine<V: Lanes>(u: V, complement: V) -> V {
    // Eight steps serve down to 1 − m = 1e-20. Four do for m ≤ 0.7.
    const MOST_STEPS: usize = 8;
    let one = u.splat(1.0);
    let (mut a, mut b, mut moduli, mut steps) = (one, complement, [one; MOST_STEPS], 0);
    while steps < MOST_STEPS {
        let (modulus, mut lanes) = ((a - b) / (a + b), [0.0; OVERRUN]);
        (moduli[steps], steps) = (modulus, steps + 1);
        let (mean, product) = ((a + b).times(0.5), a * b);
        a = mean;
        modulus.store(&mut lanes);
        if !lanes[..V::LEN].iter().fold(false, |any, &modulus| any | (modulus >= 1e-7)) {
            break;
        }
        b = product.sqrt();
    }
    // The sine is kept as a fraction, which saves a division in each step.
    let (mut above, mut below) = (from_polar(one, a * u).1, one);
    for &k in moduli[..steps].iter().rev() {
        (above, below) = (k.fma(above, above) * below, (k * above).fma(above, below * below));
    }
    above / below
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sine_inverts_the_integral() {
        // The first lemniscate constant.
        assert!((carlson([1.0, 2.0, 0.0]) - 1.311_028_777_146_1).abs() < 1e-13);
        for (sine, m) in [(0.3f64, 0.0), (0.9, 0.5), (0.99, 0.98), (0.5, 1.0 - 1e-11)] {
            let u = sine * carlson([1.0 - sine * sine, 1.0 - m * sine * sine, 1.0]);
            assert!((jacobi_sine(u, (1.0 - m).sqrt()) - sine).abs() < 1e-11, "{sine} {m}");
        }
    }
}
