//! Priors, each as the inverse of its cumulative distribution.

use statrs::function::erf::erf_inv;

/// Most are a `function` of a + b u, where u is uniform in [0, 1], which is then scaled and shifted.
pub enum Prior {
    Analytic {
        inner: [f64; 2],
        function: Function,
        outer: [f64; 2],
    },
    /// Polynomials in the distance from the last of the `breaks` below u. If `is_folded`, both ends
    /// of the unit interval stand for 0, and its middle for 1.
    Pieces {
        breaks: Vec<f64>,
        pieces: Vec<[f64; 4]>,
        is_folded: bool,
    },
}

#[derive(Clone, Copy)]
pub enum Function {
    Identity,
    Power(f64),
    Exp,
    Arccos,
    Arcsin,
    InverseErf,
}

impl Prior {
    pub fn rescale(&self, u: f64) -> f64 {
        match self {
            Self::Analytic { inner, function, outer } => {
                let x = inner[0] + u * inner[1];
                let y = match *function {
                    Function::Identity => return x,
                    Function::Power(exponent) => x.powf(exponent),
                    Function::Exp => x.exp(),
                    Function::Arccos => x.clamp(-1.0, 1.0).acos(),
                    Function::Arcsin => x.clamp(-1.0, 1.0).asin(),
                    Function::InverseErf => erf_inv(x),
                };
                outer[0] + y * outer[1]
            }
            Self::Pieces { breaks, pieces, is_folded } => {
                let u = if *is_folded { 2.0 * u.min(1.0 - u) } else { u };
                let piece = breaks.partition_point(|&each| each < u).clamp(1, pieces.len()) - 1;
                pieces[piece].iter().rev().fold(0.0, |sum, c| sum * (u - breaks[piece]) + c)
            }
        }
    }
}
