//! Halves of a Hann window.

use num_complex::Complex64;
use std::f64::consts::PI;

/// Multiplies the first `length` samples by the rising half, which starts at 0.
pub fn fade_in(samples: &mut [Complex64], length: usize) {
    samples.iter_mut().zip(rising(length)).for_each(|(sample, weight)| *sample *= weight);
}

/// The falling half over the last samples; it would reach 0 one sample after the end.
pub fn fade_out(samples: &mut [Complex64], length: usize) {
    samples
        .iter_mut()
        .rev()
        .zip(rising(length).skip(1))
        .for_each(|(sample, weight)| *sample *= weight);
}

/// sin²(πj/2n) for j = 0 … n − 1, from a phasor that is set anew often enough to stay exact.
fn rising(length: usize) -> impl Iterator<Item = f64> {
    let step = PI / 2.0 / length as f64;
    let (turn, mut phasor) = (Complex64::cis(step), Complex64::ONE);
    (0..length).map(move |j| {
        phasor = if j % 256 == 0 { Complex64::cis(step * j as f64) } else { phasor * turn };
        phasor.im * phasor.im
    })
}
