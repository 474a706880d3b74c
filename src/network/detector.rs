//! What the caller says of each detector, and the weights that are made of it once.

use crate::error::{Error, ErrorKind, Result, require, reserve};
use crate::math::columns::{BLOCK, OVERRUN};
use crate::network::calibration::{Calibration, Pieces, Spline};
use num_complex::Complex64;
use std::ops::Range;

/// One detector's data. Sample k is at the frequency k Δf.
#[derive(Clone, Copy, Debug)]
pub struct Detector<'a> {
    /// The Fourier transform of the strain, in 1/Hz.
    pub data: &'a [Complex64],
    /// The one-sided noise spectrum in 1/Hz, as long as the data. Infinity leaves a bin out, as in a notch.
    pub psd: &'a [f64],
    /// The bins from this frequency in Hz …
    pub f_min: f64,
    /// … to this one count, both included; 0 stands for the end of the data.
    pub f_max: f64,
    /// The nodes of its calibration spline, if a [`Response`] is to have one.
    pub spline: Option<Spline>,
}

/// How one detector sees one signal.
#[derive(Clone, Copy, Debug)]
pub struct Response<'a> {
    /// The antenna factor F₊.
    pub f_plus: f64,
    /// The antenna factor F×.
    pub f_cross: f64,
    /// When the waveform's t = 0 arrives, in s after the start of the data.
    pub time: f64,
    /// The calibration error, if any.
    pub calibration: Option<Calibration<'a>>,
}

impl Response<'_> {
    pub(super) fn check(&self) -> Result<()> {
        let numbers = [("f_plus", self.f_plus), ("f_cross", self.f_cross), ("time", self.time)];
        numbers
            .into_iter()
            .try_for_each(|(name, x)| require(x.is_finite(), name, x, "must be finite"))
    }
}

/// The two inner products in one detector.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Overlap {
    /// ⟨d|h⟩, with the data conjugated.
    pub data_signal: Complex64,
    /// ⟨h|h⟩, the square of the optimal signal-to-noise ratio.
    pub signal_signal: f64,
}

/// One number for each bin of the network's band, and then zeros, so that a whole block can be
/// read from any bin on.
pub struct Row {
    first_bin: usize,
    values: Vec<f64>,
}

impl Row {
    pub fn new(bins: &Range<usize>, value: impl Fn(usize) -> f64) -> Result<Self> {
        let mut values = reserve(bins.len() + BLOCK + OVERRUN)?;
        values.extend(bins.clone().map(value).chain([0.0; BLOCK + OVERRUN]));
        Ok(Self { first_bin: bins.start, values })
    }

    pub fn values(&self) -> &[f64] {
        &self.values[..self.values.len() - BLOCK - OVERRUN]
    }

    #[inline(always)]
    pub fn from(&self, bin: usize) -> &[f64; BLOCK + OVERRUN] {
        self.values[bin - self.first_bin..].first_chunk().expect("a row is padded by a block")
    }
}

/// One detector's weights, which are zero outside its `bins`.
pub struct DetectorWeights {
    pub bins: Range<usize>,
    /// 4 Δf / S
    pub noise: Row,
    /// The real and the imaginary part of 4 Δf conj(d) / S.
    pub data: [Row; 2],
    /// With relative binning, ⟨h|h⟩ also has the terms Re(c conj(hₖ₋₁) hₖ). These are the two parts of c.
    pub coupling: Option<[Row; 2]>,
    pub spline: Option<Pieces>,
}

pub struct Weights {
    /// For a list it is 1 Hz, the unit of its frequencies.
    pub delta_f: f64,
    /// The frequencies of a list, whose entries then take the place of bins.
    pub hertz: Option<Row>,
    /// From the first bin that counts in any detector to the last.
    pub bins: Range<usize>,
    /// ln(f/`delta_f`), if any detector has a spline.
    pub ln_bins: Option<Row>,
    pub detectors: Vec<DetectorWeights>,
}

impl Detector<'_> {
    /// From the first bin that counts to the last. It checks them all.
    fn bins(&self, delta_f: f64) -> Result<Range<usize>> {
        let Self { data, psd, f_min, f_max, .. } = *self;
        if data.len() != psd.len() {
            return Err(Error::new(ErrorKind::Invalid, "psd", None, "must be as long as the data"));
        }
        require(f_min >= 0.0, "detector f_min", f_min, "must not be negative")?;
        require(
            f_max == 0.0 || f_max >= f_min,
            "detector f_max",
            f_max,
            "must be 0, or not below f_min",
        )?;
        let band = f_min..=if f_max == 0.0 { f64::INFINITY } else { f_max };
        let counts = |&k: &usize| band.contains(&(k as f64 * delta_f)) && psd[k] != f64::INFINITY;
        let mut bins = 0..0;
        for k in (0..data.len()).filter(counts) {
            require(psd[k] >= 1e-200, "psd", psd[k], "must be at least 1e-200 in the band")?;
            require(
                data[k].l1_norm() < 1e50,
                "data",
                data[k].l1_norm(),
                "must be below 1e50 in the band",
            )?;
            bins = if bins.is_empty() { k } else { bins.start }..k + 1;
        }
        require(
            !bins.is_empty(),
            "detector f_min",
            f_min,
            "the band has no bin with a finite psd",
        )?;
        Ok(bins)
    }
}

impl Weights {
    pub fn new(delta_f: f64, given: &[Detector]) -> Result<Self> {
        let mut bands = reserve(given.len())?;
        for detector in given {
            bands.push(detector.bins(delta_f)?);
        }
        let all = bands.iter().cloned().reduce(|a, b| a.start.min(b.start)..a.end.max(b.end));
        let all =
            all.ok_or(Error::new(ErrorKind::Invalid, "detectors", None, "must not be empty"))?;
        let mut detectors = reserve(given.len())?;
        for (Detector { data, psd, spline, .. }, bins) in given.iter().zip(bands) {
            let weighted = |part: &dyn Fn(usize) -> f64| {
                let counts = |k| bins.contains(&k) && psd[k].is_finite();
                Row::new(&all, |k| if counts(k) { 4.0 * delta_f * part(k) / psd[k] } else { 0.0 })
            };
            detectors.push(DetectorWeights {
                noise: weighted(&|_| 1.0)?,
                data: [weighted(&|k| data[k].re)?, weighted(&|k| -data[k].im)?],
                spline: spline
                    .map(|spline| Pieces::new(spline, delta_f, |f| (f / delta_f).ceil() as usize))
                    .transpose()?,
                bins,
                coupling: None,
            });
        }
        let has_spline = given.iter().any(|detector| detector.spline.is_some());
        let ln_bins = has_spline.then(|| Row::new(&all, |k| (k.max(1) as f64).ln())).transpose()?;
        Ok(Self { delta_f, hertz: None, bins: all, ln_bins, detectors })
    }
}
