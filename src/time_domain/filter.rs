//! Tapers and the high-pass filter.

use std::f64::consts::PI;
use std::ops::MulAssign;

/// Multiplies the first `length` samples by the rising half of a Hann window, which starts at 0.
pub fn fade_in<'a, T: MulAssign<f64> + 'a>(
    samples: impl IntoIterator<Item = &'a mut T>,
    length: usize,
) {
    for (j, sample) in samples.into_iter().take(length).enumerate() {
        *sample *= hann(j, length);
    }
}

/// The falling half over the last samples; it would reach 0 one sample after the end.
pub fn fade_out(samples: &mut [f64], length: usize) {
    for (j, sample) in (1..length).zip(samples.iter_mut().rev()) {
        *sample *= hann(j, length);
    }
}

fn hann(j: usize, length: usize) -> f64 {
    0.5 - 0.5 * (PI * j as f64 / length as f64).cos()
}

/// An eighth-order Butterworth high-pass that keeps 99% of the power at `frequency`, given in
/// cycles per sample. Each of its four sections runs forwards and then backwards, from rest, so
/// that the phase is unchanged.
pub fn high_pass(plus: &mut [f64], cross: &mut [f64], frequency: f64) {
    let corner = (PI * frequency).tan() * (1.0 / 0.99f64.sqrt() - 1.0).powf(1.0 / 16.0);
    for section in 0..4 {
        let damping = 2.0 * corner * (PI * (f64::from(section) + 0.5) / 8.0).sin();
        let gain = 1.0 / (1.0 + damping + corner * corner);
        let feedback =
            [2.0 * (1.0 - corner * corner) * gain, -(1.0 - damping + corner * corner) * gain];
        // Both polarizations in one loop: each waits on its own last output.
        let filter = || {
            let (mut inputs, mut outputs) = ([[0.0; 2]; 2], [[0.0; 2]; 2]);
            move |(plus, cross): (&mut f64, &mut f64)| {
                let x = [*plus, *cross];
                let y = [0, 1].map(|p| {
                    let difference = (x[p] - inputs[0][p]) - (inputs[0][p] - inputs[1][p]);
                    gain * difference + feedback[1] * outputs[1][p] + feedback[0] * outputs[0][p]
                });
                (inputs, outputs, [*plus, *cross]) = ([x, inputs[0]], [y, outputs[0]], y);
            }
        };
        plus.iter_mut().zip(&mut *cross).for_each(filter());
        plus.iter_mut().zip(&mut *cross).rev().for_each(filter());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_99_percent_of_the_power_at_its_frequency_and_none_two_octaves_below() {
        let wave =
            |frequency: f64| (0..20_000).map(move |j| (2.0 * PI * frequency * f64::from(j)).cos());
        let (mut at, mut below): (Vec<_>, Vec<_>) = (wave(0.01).collect(), wave(0.0025).collect());
        high_pass(&mut at, &mut below, 0.01);
        assert!((at[10_000] - 0.99f64.sqrt()).abs() < 1e-9, "{}", at[10_000]);
        assert!(below[10_000].abs() < 1e-7);
    }
}
