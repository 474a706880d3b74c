//! The Fisher matrix Γᵢⱼ = Re ⟨∂ᵢh|∂ⱼh⟩ of a network, and the derivatives of its inner products.

use crate::api::derivatives::direction::Direction;
use crate::api::derivatives::{Neighbourhood, PART};
use crate::error::{Error, ErrorKind, Result, reserve, zeros};
use crate::math::arithmetic::Arithmetic;
use crate::math::lanes::Lanes;
use crate::math::simd::{Isa, dispatch};
use crate::network::Network;
use crate::network::detector::{DetectorWeights, Overlap, Response, Row, Weights};
use crate::request::interface::System;
use crate::request::options::Options;
use num_complex::Complex64;
use std::f64::consts::TAU;
use std::ops::Range;

/// The result of [`Network::fisher`], summed over the detectors.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fisher {
    /// Γ, row by row.
    pub matrix: Vec<f64>,
    /// ⟨d|h⟩ and ⟨h|h⟩.
    pub overlap: Overlap,
    /// The derivatives of those two. The gradient of ln L is the real part of the first, less half the second.
    pub slopes: Vec<Overlap>,
}

/// Re Σ conj(a) b
fn dot(isa: Isa, a: &[Complex64], b: &[Complex64]) -> f64 {
    #[inline(always)]
    fn run<V: Lanes>(like: V, a: &[f64], b: &[f64]) -> f64 {
        let (mut sum, whole, mut lanes) = (like.splat(0.0), a.len() - a.len() % V::LEN, [0.0; 16]);
        for (a, b) in a.chunks_exact(V::LEN).zip(b.chunks_exact(V::LEN)) {
            sum = like.load(a).fma(like.load(b), sum);
        }
        sum.store(&mut lanes);
        lanes.iter().sum::<f64>()
            + a[whole..].iter().zip(&b[whole..]).map(|(a, b)| a * b).sum::<f64>()
    }
    dispatch!(isa, |_like, wide| run(wide, bytemuck::cast_slice(a), bytemuck::cast_slice(b)))
}

/// One detector on a part of the samples.
struct Seen<'a> {
    all: &'a Weights,
    weights: &'a DetectorWeights,
    part: Range<usize>,
}

impl Seen<'_> {
    fn of<'r>(&self, row: &'r Row) -> &'r [f64] {
        &row.values()[self.part.start - self.all.bins.start..][..self.part.len()]
    }

    fn hertz(&self, k: usize) -> f64 {
        let bin = self.part.start + k;
        self.all.hertz.as_ref().map_or(bin as f64 * self.all.delta_f, |hertz| hertz.values()[bin])
    }

    /// Gives `visit` each sample's index, δA and δφ, if `response` has a calibration.
    fn calibration(
        &self,
        response: &Response,
        mut visit: impl FnMut(usize, [f64; 2]),
    ) -> Result<()> {
        let Some(values) = response.calibration else { return Ok(()) };
        let (Some(spline), Some(ln_bins)) = (&self.weights.spline, &self.all.ln_bins) else {
            return Err(Error::new(
                ErrorKind::Invalid,
                "calibration",
                None,
                "needs a detector with a spline",
            ));
        };
        let cubics = spline.fit(values)?;
        for (k, &ln_bin) in self.of(ln_bins).iter().enumerate() {
            let (piece, x) = spline.locate(self.part.start + k, ln_bin);
            visit(k, cubics[piece].map(|cubic| x.polynomial(&cubic)));
        }
        Ok(())
    }

    /// The calibration and the delay, which multiply the signal and all its derivatives alike. The delay cancels
    /// in |h|², so a forecast without data does not pay for it.
    fn common_factor(
        &self,
        response: &Response,
        errors: &mut [[f64; 2]],
        out: &mut [Complex64],
    ) -> Result<()> {
        errors.fill([0.0; 2]);
        out.fill(Complex64::ONE);
        self.calibration(response, |k, error @ [amplitude, phase]| {
            (errors[k], out[k]) = (
                error,
                (1.0 + amplitude) * Complex64::new(2.0, phase) / Complex64::new(2.0, -phase),
            );
        })?;
        if self.weights.coupling.is_some()
            || self.weights.data.iter().any(|row| self.of(row).iter().any(|&x| x != 0.0))
        {
            for (k, factor) in out.iter_mut().enumerate() {
                *factor *= Complex64::cis(-TAU * (self.hertz(k) * response.time).fract());
            }
        }
        Ok(())
    }

    /// The weights of ⟨·|a⟩, for a signal `a` that lacks the common `factor`.
    #[inline(always)]
    fn weigh(&self, a: &[Complex64], factor: &[Complex64], out: &mut [Complex64]) {
        for ((out, a), (noise, factor)) in
            out.iter_mut().zip(a).zip(self.of(&self.weights.noise).iter().zip(factor))
        {
            *out = a * (noise * factor.norm_sqr());
        }
        if let Some([re, im]) = &self.weights.coupling {
            for (k, (&re, &im)) in self.of(re).iter().zip(self.of(im)).enumerate().skip(1) {
                let half = Complex64::new(re, im) * factor[k - 1].conj() * factor[k] / 2.0;
                (out[k - 1], out[k]) = (out[k - 1] + half * a[k], out[k] + half.conj() * a[k - 1]);
            }
        }
    }
}

impl Network {
    /// The Fisher matrix of a binary, without multibanding. Its i-th variable moves the binary along
    /// `directions[i]`, and the `responses` at the rates in the i-th row of `rates`, which has one for each detector.
    ///
    /// The derivatives are those of [`System::derivatives_into`]. They are summed part by part, and never stored.
    pub fn fisher(
        &self,
        system: &System,
        options: &Options,
        responses: &[Response],
        directions: &[Direction],
        rates: &[Response],
    ) -> Result<Fisher> {
        let (all, count, width) = (&self.weights, directions.len(), self.weights.detectors.len());
        if responses.len() != width || rates.len() != count * width {
            let requirement =
                "must hold one for each detector, and so must the rates of each variable";
            return Err(Error::new(ErrorKind::Invalid, "responses", None, requirement));
        }
        responses.iter().chain(rates).try_for_each(Response::check)?;
        // Relative binning couples neighbouring samples, and has few.
        let longest = if all.detectors[0].coupling.is_some() { all.bins.len() } else { PART / 2 };
        let mut around =
            Neighbourhood::new(system, directions, self.frequencies(), options, longest)?;
        let (isa, filled) = (around.request().isa, around.filled());
        let bins = filled.start.max(all.bins.start)..filled.end.min(all.bins.end);
        let longest = longest.min(bins.len()).max(1);
        // ∂h₊ and ∂h× of each variable; and what one detector sees of each, and last of the signal itself.
        let (mut slopes, mut rows) = (zeros(2 * count * longest)?, zeros((count + 1) * longest)?);
        let (mut factor, mut weighed, mut errors) =
            (zeros(longest)?, zeros(longest)?, zeros(longest)?);
        let (mut gram, mut data): (Vec<f64>, Vec<Complex64>) =
            (zeros((count + 1).pow(2))?, zeros(count + 1)?);

        for first in bins.clone().step_by(longest) {
            let part = first..bins.end.min(first + longest);
            let length = part.len();
            let (factor, weighed) = (&mut factor[..length], &mut weighed[..length]);
            around.load(part.clone())?;
            for (index, both) in slopes.chunks_mut(2 * length).take(count).enumerate() {
                let (plus, cross) = both.split_at_mut(length);
                around.differentiate(index, plus, cross)?;
            }
            let [plus, cross] = around.polarizations();
            for (detector, (weights, response)) in all.detectors.iter().zip(responses).enumerate() {
                let seen = Seen { all, weights, part: part.clone() };
                seen.common_factor(response, &mut errors, factor)?;
                let (derivatives, signal) =
                    rows[..(count + 1) * length].split_at_mut(count * length);
                project(isa, response, [plus, cross], signal);
                for (index, (row, both)) in
                    derivatives.chunks_mut(length).zip(slopes.chunks(2 * length)).enumerate()
                {
                    project(isa, response, both.split_at(length).into(), row);
                    let rate = &rates[index * width + detector];
                    for k in 0..if [rate.f_plus, rate.f_cross, rate.time] == [0.0; 3] {
                        0
                    } else {
                        length
                    } {
                        let delay = Complex64::new(0.0, -TAU * seen.hertz(k) * rate.time);
                        row[k] +=
                            rate.f_plus * plus[k] + rate.f_cross * cross[k] + delay * signal[k];
                    }
                    seen.calibration(rate, |k, [amplitude, phase]| {
                        let [size, angle]: [f64; 2] = errors[k];
                        row[k] += signal[k]
                            * Complex64::new(
                                amplitude / (1.0 + size),
                                phase / (1.0 + angle * angle / 4.0),
                            );
                    })?;
                }
                let rows = || rows.chunks(length).take(count + 1).enumerate();
                for (i, a) in rows() {
                    dispatch!(isa, |_like| seen.weigh(a, factor, weighed));
                    rows()
                        .take(i + 1)
                        .for_each(|(j, b)| gram[i * (count + 1) + j] += dot(isa, b, weighed));
                }
                let [re, im] = weights.data.each_ref().map(|row| seen.of(row));
                if re.iter().chain(im).any(|&x| x != 0.0) {
                    // Each part of ⟨d|·⟩ is a real product with the conjugate weights.
                    for turn in [Complex64::ONE, Complex64::I] {
                        (0..length).for_each(|k| {
                            weighed[k] = turn * (Complex64::new(re[k], im[k]) * factor[k]).conj()
                        });
                        rows().for_each(|(i, a)| data[i] += turn * dot(isa, a, weighed));
                    }
                }
            }
        }

        if !(gram.iter().all(|x| x.is_finite()) && data.iter().all(|x| x.is_finite())) {
            let requirement = "its derivatives must be small enough for their squares to be finite";
            return Err(Error::new(ErrorKind::Domain, "signal", None, requirement));
        }
        let product = |i: usize, j: usize| gram[i.max(j) * (count + 1) + i.min(j)];
        let (mut matrix, mut slopes) = (reserve(count * count)?, reserve(count)?);
        matrix.extend((0..count * count).map(|k| product(k / count, k % count)));
        slopes.extend(
            (0..count)
                .map(|i| Overlap { data_signal: data[i], signal_signal: 2.0 * product(count, i) }),
        );
        Ok(Fisher {
            matrix,
            overlap: Overlap { data_signal: data[count], signal_signal: product(count, count) },
            slopes,
        })
    }
}

/// F₊ h₊ + F× h×
fn project(isa: Isa, response: &Response, [plus, cross]: [&[Complex64]; 2], out: &mut [Complex64]) {
    let Response { f_plus, f_cross, .. } = *response;
    dispatch!(
        isa,
        |_like| for (out, (plus, cross)) in out.iter_mut().zip(plus.iter().zip(cross)) {
            *out = f_plus * plus + f_cross * cross;
        }
    );
}
