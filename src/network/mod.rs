//! The inner products of a signal with the data of several detectors: what a likelihood is made of.
//!
//! A detector with the one-sided noise spectrum S sees h = (F₊ h̃₊ + F× h̃×) C(f) exp(−2πi f t), and
//!
//! ⟨d|h⟩ = 4 Δf Σ conj(d) h / S,  ⟨h|h⟩ = 4 Δf Σ |h|² / S
//!
//! over its band. The log-likelihood ratio is the sum of Re ⟨d|h⟩ − ⟨h|h⟩/2 over the detectors.
//! For long signals a network can instead have weights on a list of frequencies.
//! The waveform is never stored: each tile of it is summed while it is in the cache.
//!
//! ```
//! use phenomxhm::network::{Detector, Network, Response, Signal};
//! use phenomxhm::{Grid, Options, Source, System};
//!
//! let (grid, options) = (Grid { f_min: 20.0, f_max: 512.0, delta_f: 0.25 }, Options::default());
//! let system = System::from(Source::in_solar_masses(34.0, 9.5, 740.0));
//! let (data, psd) = (system.polarizations(grid, &options)?.plus, [1e-46; 2049]);
//! let detector = Detector { data: &data, psd: &psd, f_min: 20.0, f_max: 512.0, spline: None };
//! let network = Network::new(grid, &[detector])?;
//!
//! let response = Response { f_plus: 1.0, f_cross: 0.0, time: 0.0, calibration: None };
//! let found = network.products(Signal::Model(&system, &options), &[response], None)?.detectors[0];
//! assert!((found.data_signal.re / found.signal_signal - 1.0).abs() < 1e-12);
//! # Ok::<(), phenomxhm::Error>(())
//! ```

mod calibration;
mod detector;
mod fisher;
mod list;
mod phasors;
mod sums;
mod window;

use crate::lal_rules::request::Product;
use crate::synthesis::prepared::Prepared;

pub use calibration::{Calibration, Spline};
pub use detector::{Detector, Overlap, Response};
pub use fisher::Fisher;
pub use list::{Binned, Weighted};
pub use window::{Times, Window};

use crate::api::batch::work_through;
use crate::error::{Error, ErrorKind, Result, reserve};
use crate::math::simd::Isa;
use crate::network::calibration::Pieces;
use crate::network::detector::Weights;
use crate::network::sums::{Sums, Tiles};
use crate::request::frequencies::{Frequencies, Grid};
use crate::request::interface::System;
use crate::request::options::Options;
use num_complex::Complex64;

/// Detectors and their data, prepared once. Threads may share it.
pub struct Network {
    /// `None` for a list of frequencies.
    grid: Option<Grid>,
    weights: Weights,
}

/// Where h₊ and h× come from.
#[derive(Clone, Copy, Debug)]
pub enum Signal<'a> {
    /// One of our models, at the network's frequencies.
    Model(&'a System, &'a Options),
    /// The caller's h₊ and h× in 1/Hz, from bin 0 or a list's first entry on. On a grid they are zero beyond their end.
    Polarizations(&'a [Complex64], &'a [Complex64]),
}

/// The result for one signal.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Products {
    /// For each detector.
    pub detectors: Vec<Overlap>,
    /// ⟨d|h⟩ summed over the detectors, with the signal delayed by each of the [`Times`], if any.
    pub over_time: Vec<Complex64>,
}

impl Network {
    /// The data have the spacing of `grid`, and the models start and end at its `f_min` and `f_max`.
    pub fn new(grid: Grid, detectors: &[Detector]) -> Result<Self> {
        grid.check()?;
        Ok(Self { grid: Some(grid), weights: Weights::new(grid.delta_f, detectors)? })
    }

    /// With weights at ascending `frequencies` in Hz, where the models are evaluated as at any sequence.
    pub fn with_weights(frequencies: &[f64], detectors: &[Weighted]) -> Result<Self> {
        Ok(Self {
            grid: None,
            weights: Weights::on_list(frequencies, detectors, Weighted::prepare)?,
        })
    }

    /// For relative binning, with the ascending `edges` of the bins in Hz.
    pub fn with_bins(edges: &[f64], detectors: &[Binned]) -> Result<Self> {
        Ok(Self { grid: None, weights: Weights::on_list(edges, detectors, Binned::prepare)? })
    }

    /// Where the models are evaluated.
    pub fn frequencies(&self) -> Frequencies<'_> {
        let list = self.weights.hertz.as_ref().map_or(&[][..], |hertz| hertz.values());
        self.grid.map_or(list.into(), Frequencies::Grid)
    }

    /// For each detector, how many nodes its calibration spline has; 0 if it has none.
    pub fn spline_nodes(&self) -> impl ExactSizeIterator<Item = usize> {
        self.weights.detectors.iter().map(|each| each.spline.as_ref().map_or(0, Pieces::nodes))
    }

    /// Prepares `count` delays that are `spacing` seconds apart, which must divide 1/Δf. Only the
    /// bins up to `f_max` count in it; 0 stands for all.
    pub fn window(&self, spacing: f64, count: usize, f_max: f64) -> Result<Window> {
        let on_list = Error::new(ErrorKind::Invalid, "window", None, "needs a network on a grid");
        Window::new(self.grid.ok_or(on_list)?.delta_f, spacing, count, f_max)
    }

    /// The inner products of `signal`, given each detector's response to it.
    pub fn products(
        &self,
        signal: Signal,
        responses: &[Response],
        times: Option<Times>,
    ) -> Result<Products> {
        let cap = if let Signal::Model(_, options) = signal { options.simd } else { None };
        let mut sums = Sums::new(&self.weights, responses, times, Isa::select(cap)?)?;
        match signal {
            Signal::Model(system, options) => Prepared::with(
                system,
                self.frequencies(),
                options,
                Product::POLARIZATIONS,
                |prepared| prepared.fill(&mut Tiles::new(&mut sums)?),
            )?,
            Signal::Polarizations(plus, _)
                if self.grid.is_none() && plus.len() != self.weights.bins.end =>
            {
                return Err(Error::new(
                    ErrorKind::Invalid,
                    "plus",
                    None,
                    "must be as long as the frequencies",
                ));
            }
            Signal::Polarizations(plus, cross) if plus.len() == cross.len() => {
                sums.add(0, plus, cross)
            }
            Signal::Polarizations(..) => {
                return Err(Error::new(
                    ErrorKind::Invalid,
                    "cross",
                    None,
                    "must be as long as plus",
                ));
            }
        }
        let (detectors, over_time) = sums.finish()?;
        Ok(Products { detectors, over_time })
    }

    /// [`Self::products`] of many binaries, with a result for each. `responses` has a row of one
    /// for each detector, for each binary. `threads` and `proceed` are as in [`crate::batch_while`].
    pub fn batch(
        &self,
        systems: &[System],
        options: &Options,
        responses: &[Response],
        times: Option<Times>,
        threads: usize,
        proceed: impl FnMut() -> bool,
    ) -> Result<Vec<Result<Products>>> {
        let detectors = self.weights.detectors.len();
        if responses.len() != systems.len() * detectors {
            let requirement = "must hold one for each detector, for each binary";
            return Err(Error::new(ErrorKind::Invalid, "responses", None, requirement));
        }
        let mut results = reserve(systems.len())?;
        results.resize(systems.len(), Ok(Products::default()));
        let jobs = systems.iter().zip(responses.chunks(detectors)).zip(&mut results);
        let done = work_through(jobs, threads, proceed, |((system, responses), result)| {
            *result = self.products(Signal::Model(system, options), responses, times);
        });
        results.truncate(done);
        Ok(results)
    }
}
