//! GenerateSimulation's file format.

use super::waveform::Waveform;
use phenomxhm::Complex64;
use std::f64::consts::TAU;
use std::io::{self, Write};

/// C's `%.16e`: the exponent has a sign and at least two digits.
fn scientific(x: f64) -> String {
    let text = format!("{x:.16e}");
    let (mantissa, exponent) = text.split_once('e').expect("samples are finite");
    let (sign, digits) = exponent.strip_prefix('-').map_or(('+', exponent), |digits| ('-', digits));
    format!("{mantissa}e{sign}{digits:0>2}")
}

fn row(out: &mut dyn Write, width: usize, fields: &[f64]) -> io::Result<()> {
    for (i, &field) in fields.iter().enumerate() {
        let end = if i + 1 == fields.len() { '\n' } else { ' ' };
        write!(out, "{:>width$}{end}", scientific(field))?;
    }
    Ok(())
}

/// Turns samples into amplitude and phase, unwrapped as the original does it: at 5 rad, not π.
#[derive(Default)]
struct Unwrapper {
    previous: f64,
    turns: f64,
}

impl Unwrapper {
    fn next(&mut self, h: Complex64) -> [f64; 2] {
        let phase = h.arg();
        if (phase - self.previous).abs() > 5.0 {
            self.turns -= (phase - self.previous).signum();
        }
        self.previous = phase;
        [h.norm_sqr().sqrt(), if self.turns == 0.0 { phase } else { phase + TAU * self.turns }]
    }
}

pub fn write(out: &mut dyn Write, waveform: &Waveform, polar: bool) -> io::Result<()> {
    let (mut first, mut second) = (Unwrapper::default(), Unwrapper::default());
    match waveform {
        Waveform::Time(series) => {
            writeln!(out, "# t {}", if polar { "amp phase" } else { "hplus hcross" })?;
            let h = &series.samples;
            for (j, (&plus, &cross)) in h.plus.iter().zip(&h.cross).enumerate() {
                let [a, b] =
                    if polar { first.next(Complex64::new(plus, -cross)) } else { [plus, cross] };
                row(out, 25, &[series.epoch + j as f64 * series.spacing, a, b])?;
            }
        }
        Waveform::Frequency(h, delta_f) => {
            let names =
                ["hptilde.re hptilde.im hctilde.re hctilde.im", "amp_+ phase_+ amp_x phase_x"];
            writeln!(out, "# f {}", names[usize::from(polar)])?;
            for (k, (&plus, &cross)) in h.plus.iter().zip(&h.cross).enumerate() {
                let f = k as f64 * delta_f;
                if polar {
                    let ([a, b], [c, d]) = (first.next(plus), second.next(cross));
                    row(out, 25, &[f, a, b, c, d])?;
                } else {
                    row(out, 0, &[f, plus.re, plus.im, cross.re, cross.im])?;
                }
            }
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_written_as_c_writes_them() {
        assert_eq!(scientific(-0.0), "-0.0000000000000000e+00");
        assert_eq!(scientific(0.125), "1.2500000000000000e-01");
        assert_eq!(scientific(1e-300), "1.0000000000000000e-300");
    }

    #[test]
    fn only_steps_above_five_radians_are_unwrapped() {
        let mut unwrapper = Unwrapper::default();
        let phases = [2.0, -2.0, -3.0, 3.0].map(|phase| unwrapper.next(Complex64::cis(phase))[1]);
        for (phase, expected) in phases.into_iter().zip([2.0, -2.0, -3.0, 3.0 - TAU]) {
            assert!((phase - expected).abs() < 1e-14);
        }
    }
}
