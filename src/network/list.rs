//! Networks on a list of frequencies, for the likelihoods that compress long data into weights.

use crate::error::{Error, ErrorKind, Result, require, reserve, zeros};
use crate::network::calibration::{Pieces, Spline};
use crate::network::detector::{DetectorWeights, Row, Weights};
use num_complex::Complex64;

/// One detector's weights, with one of each for every frequency of a list, as a multibanded likelihood has them.
#[derive(Clone, Copy, Debug)]
pub struct Weighted<'a> {
    /// ⟨d|h⟩ = Σ `linear` h
    pub linear: &'a [Complex64],
    /// ⟨h|h⟩ = Σ `quadratic` |h|²
    pub quadratic: &'a [f64],
    /// The nodes of its calibration spline, if any.
    pub spline: Option<Spline>,
}

/// One detector's summary data for relative binning. In each bin the signal over a fiducial one is taken
/// as a straight line r₀ + r₁ (f − f_middle). Then
///
/// ⟨h|d⟩ = Σ a₀ conj(r₀) + a₁ conj(r₁), and ⟨h|h⟩ = Σ b₀ |r₀|² + 2 b₁ Re(r₀ conj(r₁)).
#[derive(Clone, Copy, Debug)]
pub struct Binned<'a> {
    /// The fiducial signal in this detector, at the edges of the bins. It must not be zero.
    pub fiducial: &'a [Complex64],
    /// a₀ and a₁, each with a value for every bin.
    pub a: [&'a [Complex64]; 2],
    /// b₀ and b₁, likewise.
    pub b: [&'a [f64]; 2],
    /// The nodes of its calibration spline, if any.
    pub spline: Option<Spline>,
}

fn check_length(name: &'static str, is_right: bool) -> Result<()> {
    let requirement = "must have one value for each frequency, or for each bin between them";
    if is_right { Ok(()) } else { Err(Error::new(ErrorKind::Invalid, name, None, requirement)) }
}

fn check_finite(name: &'static str, mut values: impl Iterator<Item = f64>) -> Result<()> {
    values.try_for_each(|value| require(value.is_finite(), name, value, "must be finite"))
}

impl Weighted<'_> {
    pub(super) fn prepare(&self, hertz: &[f64]) -> Result<DetectorWeights> {
        let (Self { linear, quadratic, spline }, bins) = (*self, 0..hertz.len());
        check_length("linear", linear.len() == hertz.len())?;
        check_length("quadratic", quadratic.len() == hertz.len())?;
        check_finite("linear", linear.iter().map(Complex64::l1_norm))?;
        check_finite("quadratic", quadratic.iter().copied())?;
        let first_from = |f: f64| hertz.partition_point(|&each| each < f);
        Ok(DetectorWeights {
            noise: Row::new(&bins, |k| quadratic[k])?,
            data: [Row::new(&bins, |k| linear[k].re)?, Row::new(&bins, |k| linear[k].im)?],
            coupling: None,
            spline: spline.map(|spline| Pieces::new(spline, 1.0, first_from)).transpose()?,
            bins,
        })
    }
}

impl Binned<'_> {
    /// r₀ and r₁ are the mean and the slope of the ratio at a bin's two edges. So the sums are weights
    /// for the signal at the edges, and a term that couples each edge to the one before.
    pub(super) fn prepare(&self, edges: &[f64]) -> Result<DetectorWeights> {
        let (Self { fiducial, a, b, spline }, count) = (*self, edges.len());
        check_length("fiducial", fiducial.len() == count)?;
        check_length("a", a.iter().all(|a| a.len() + 1 == count))?;
        check_length("b", b.iter().all(|b| b.len() + 1 == count))?;
        check_finite("a", a.into_iter().flatten().map(Complex64::l1_norm))?;
        check_finite("b", b.into_iter().flatten().copied())?;
        for size in fiducial.iter().map(Complex64::l1_norm) {
            require(
                (1e-100..1e100).contains(&size),
                "fiducial",
                size,
                "must be finite, and not zero",
            )?;
        }
        let (mut linear, mut coupling) = (zeros::<Complex64>(count)?, zeros::<Complex64>(count)?);
        let mut quadratic: Vec<f64> = zeros(count)?;
        for (k, width) in edges.windows(2).map(|pair| pair[1] - pair[0]).enumerate() {
            for (edge, sign) in [(k, -1.0), (k + 1, 1.0)] {
                linear[edge] += (a[0][k] / 2.0 + a[1][k] * sign / width).conj() / fiducial[edge];
                quadratic[edge] +=
                    (b[0][k] / 4.0 + b[1][k] * sign / width) / fiducial[edge].norm_sqr();
            }
            coupling[k + 1] = b[0][k] / 2.0 / fiducial[k].conj() / fiducial[k + 1];
        }
        let weights = Weighted { linear: &linear, quadratic: &quadratic, spline }.prepare(edges)?;
        let coupling = [
            Row::new(&(0..count), |k| coupling[k].re)?,
            Row::new(&(0..count), |k| coupling[k].im)?,
        ];
        Ok(DetectorWeights { coupling: Some(coupling), ..weights })
    }
}

impl Weights {
    pub fn on_list<D>(
        hertz: &[f64],
        given: &[D],
        prepare: impl Fn(&D, &[f64]) -> Result<DetectorWeights>,
    ) -> Result<Self> {
        let mut before = 0.0;
        for &f in hertz {
            require(
                before < f && f < 1e30,
                "frequencies",
                f,
                "must be finite, above 0, and ascending",
            )?;
            before = f;
        }
        for (name, is_empty) in [("frequencies", hertz.is_empty()), ("detectors", given.is_empty())]
        {
            if is_empty {
                return Err(Error::new(ErrorKind::Invalid, name, None, "must not be empty"));
            }
        }
        let (bins, mut detectors) = (0..hertz.len(), reserve(given.len())?);
        for detector in given {
            detectors.push(prepare(detector, hertz)?);
        }
        let (ln_bins, hertz) =
            (Row::new(&bins, |k| hertz[k].ln())?, Row::new(&bins, |k| hertz[k])?);
        Ok(Self { delta_f: 1.0, hertz: Some(hertz), bins, ln_bins: Some(ln_bins), detectors })
    }
}
