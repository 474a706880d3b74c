//! Wigner's d-matrix, for the two columns that the model needs: m′ = ℓ and m′ = ℓ − 1.
//!
//! With c = cos(β/2), s = sin(β/2), j = ℓ + m and Mⱼ = cʲ s^(2ℓ−j), an entry is a constant times
//! Mⱼ in the first case, and times (2ℓ − j) Mⱼ₊₁ − j Mⱼ₋₁ in the second.

use crate::math::elementary::from_polar;
use crate::math::lanes::Lanes;
use crate::request::modes::Mode;
use crate::request::modes::parity;

/// One value for each m from −ℓ to ℓ, at the index ℓ + m.
pub type PerOrder<T> = [T; 9];

/// Evaluates `$body` with the degree and the order of `$mode` as the constants `$l` and `$m`.
macro_rules! with_numbers {
    ($mode:expr, |$l:ident, $m:ident| $body:expr) => {
        with_numbers!(@arms $mode, $l, $m, $body, L2M2 2 2, L2M1 2 1, L3M3 3 3, L3M2 3 2, L4M4 4 4)
    };
    (@arms $mode:expr, $l:ident, $m:ident, $body:expr, $($name:ident $degree:literal $order:literal),*) => {
        match $mode {
            $($crate::request::modes::Mode::$name => {
                const $l: usize = $degree;
                const $m: usize = $order;
                $body
            })*
        }
    };
}
pub(crate) use with_numbers;

pub fn factorial(n: i32) -> f64 {
    [1.0, 1.0, 2.0, 6.0, 24.0, 120.0, 720.0, 5040.0, 40320.0][n as usize]
}

/// The constants: √((ℓ + m′)! / (j! (2ℓ − j)!)).
pub fn normalisations(mode: Mode) -> PerOrder<f64> {
    let (l, mut constants) = (mode.l(), [0.0; _]);
    for (j, constant) in (0..=2 * l).zip(&mut constants) {
        *constant = (factorial(l + mode.m()) / (factorial(j) * factorial(2 * l - j))).sqrt();
    }
    constants
}

/// d^ℓ_{m m′}(β) over its constant, for ℓ = `L` and m′ = `M`.
#[inline(always)]
pub fn column<V: Lanes, const L: usize, const M: usize>(c: V, s: V) -> PerOrder<V> {
    let (mut cosines, mut sines) = ([c.splat(1.0); 9], [c.splat(1.0); 9]);
    (cosines[1], sines[1]) = (c, s);
    for j in 2..=2 * L {
        cosines[j] = cosines[j / 2] * cosines[j - j / 2];
        sines[j] = sines[j / 2] * sines[j - j / 2];
    }
    let mut monomials = sines;
    for j in 0..=2 * L {
        monomials[j] = cosines[j] * sines[2 * L - j];
    }
    if L == M {
        return monomials;
    }
    let mut entries = monomials;
    entries[0] = monomials[1].times(2.0 * L as f64);
    entries[2 * L] = monomials[2 * L - 1].times(-2.0 * L as f64);
    for j in 1..2 * L {
        let below = monomials[j - 1].times(-(j as f64));
        entries[j] = monomials[j + 1].times_add((2 * L - j) as f64, below);
    }
    entries
}

/// The harmonics ₋₂Y_ℓm(θ, 0) = √((2ℓ + 1)/4π) d^ℓ_{m 2}(θ), from cos(θ/2) and sin(θ/2).
pub fn harmonics(l: i32, c: f64, s: f64) -> PerOrder<f64> {
    let mut values = [0.0; _];
    let powers = |x: f64| std::array::from_fn::<_, 9, _>(|n| x.powi(n as i32));
    let (cosines, sines) = (powers(c), powers(s));
    let common =
        f64::from(2 * l + 1) / (4.0 * std::f64::consts::PI) * factorial(l + 2) * factorial(l - 2);
    for (m, value) in (-l..=l).zip(&mut values) {
        let term = |k: i32| {
            let sine_power = (2 - m + 2 * k) as usize;
            let divisor =
                [k, l + m - k, l - 2 - k, 2 - m + k].map(factorial).iter().product::<f64>();
            parity(k) * cosines[2 * l as usize - sine_power] * sines[sine_power] / divisor
        };
        let sum: f64 = ((m - 2).max(0)..=(l + m).min(l - 2)).map(term).sum();
        *value = sum * (common * factorial(l + m) * factorial(l - m)).sqrt();
    }
    values
}

/// exp(imα) for m from 0 to `L`.
#[inline(always)]
pub fn multiples<V: Lanes, const L: usize>(alpha: V) -> [(V, V); 5] {
    let z = from_polar(alpha.splat(1.0), alpha);
    let (mut powers, twice_cos) = ([(alpha.splat(1.0), alpha.splat(0.0)); 5], z.0 + z.0);
    powers[1] = z;
    for m in 2..=L {
        let (last, before) = (powers[m - 1], powers[m - 2]);
        powers[m] = (twice_cos.fma(last.0, -before.0), twice_cos.fma(last.1, -before.1));
    }
    powers
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_column_has_length_one_and_the_harmonics_are_the_aligned_models() {
        let (s, c) = 0.45f64.sin_cos();
        for mode in Mode::ALL {
            let entries = with_numbers!(mode, |L, M| column::<f64, L, M>(c, s));
            let squares = entries.iter().zip(normalisations(mode)).map(|(d, n)| (d * n).powi(2));
            assert!((squares.sum::<f64>() - 1.0).abs() < 1e-14, "{mode}");
            let harmonic = harmonics(mode.l(), c, s)[(mode.l() + mode.m()) as usize];
            assert!((harmonic - mode.harmonic(c, s)).abs() < 1e-14, "{mode}");
        }
    }
}
