//! The running sums of one call, and the loop that adds a block of bins to them.

use crate::error::{Error, ErrorKind, Result, reserve};
use crate::heap::OnHeap;
use crate::kernel::block::outputs::{LONGEST_TILE, Outputs, Sink};
use crate::math::columns::{BLOCK, Cartesian, for_each_vector};
use crate::math::elementary::product;
use crate::math::lanes::Lanes;
use crate::math::simd::{Isa, dispatch};
use crate::network::calibration::Cubics;
use crate::network::detector::{DetectorWeights, Overlap, Response, Weights};
use crate::network::phasors::Delay;
use crate::network::window::{Spreader, Times};
use num_complex::Complex64;
use std::ops::Range;

/// One detector's part.
struct Tally<'a> {
    weights: &'a DetectorWeights,
    antenna: [f64; 2],
    time: f64,
    delay: Delay,
    /// For relative binning: the signal at the last frequency of the block before.
    last: Complex64,
    /// Empty without a calibration error.
    cubics: Vec<Cubics>,
    total: Overlap,
}

pub struct Sums<'a> {
    isa: Isa,
    weights: &'a Weights,
    tallies: Vec<Tally<'a>>,
    spreader: Option<OnHeap<Spreader<'a>>>,
    /// On the block: h₊, h×, the calibration factor, one detector's signal, and the terms of ⟨d|h⟩ of all detectors together.
    columns: Vec<Cartesian>,
}

impl<'a> Sums<'a> {
    #[inline(never)]
    pub fn new(
        weights: &'a Weights,
        responses: &[Response],
        times: Option<Times<'a>>,
        isa: Isa,
    ) -> Result<Self> {
        let invalid =
            |name, requirement| Err(Error::new(ErrorKind::Invalid, name, None, requirement));
        if responses.len() != weights.detectors.len() {
            return invalid("responses", "must hold one for each detector");
        }
        let mut tallies = reserve(responses.len())?;
        for (detector, response) in weights.detectors.iter().zip(responses) {
            let Response { f_plus, f_cross, time, calibration } = *response;
            response.check()?;
            let cubics = match (calibration, &detector.spline) {
                (Some(values), Some(spline)) => spline.fit(values)?,
                (Some(_), None) => return invalid("calibration", "needs a detector with a spline"),
                (None, _) => Vec::new(),
            };
            tallies.push(Tally {
                weights: detector,
                antenna: [f_plus, f_cross],
                time,
                delay: match weights.hertz {
                    Some(_) => Delay::on_list("time", time)?,
                    None => Delay::new(isa, "time", time, weights.delta_f)?,
                },
                last: Complex64::ZERO,
                cubics,
                total: Overlap::default(),
            });
        }
        if times.is_some() && weights.hertz.is_some() {
            return invalid("window", "needs a network on a grid");
        }
        let spreader = times
            .map(|times| OnHeap::try_new(|| Spreader::new(times, weights.delta_f, isa)))
            .transpose()?;
        let mut columns = reserve(5)?;
        columns.resize_with(5, || Cartesian::ZERO);
        Ok(Self { isa, weights, tallies, spreader, columns })
    }

    /// Adds h₊ and h× from the bin `first` on.
    pub fn add(&mut self, first: usize, plus: &[Complex64], cross: &[Complex64]) {
        let Range { start, end } = self.weights.bins;
        let end = end.min(first + plus.len());
        for start in (start.max(first)..end).step_by(BLOCK) {
            let bins = start..end.min(start + BLOCK);
            let part = start - first..bins.end - first;
            let h = [&plus[part.clone()], &cross[part]];
            dispatch!(self.isa, |like| self.add_block(like, bins, h));
        }
    }

    #[inline(always)]
    fn add_block<V: Lanes>(&mut self, like: V, bins: Range<usize>, h: [&[Complex64]; 2]) {
        let [plus, cross, factor, seen, terms] = &mut self.columns[..] else { return };
        split(h[0], plus);
        split(h[1], cross);
        let mut terms = self.spreader.as_ref().map(|_| terms);
        if let Some(terms) = &mut terms {
            terms.clear(0..bins.len());
        }
        for tally in &mut self.tallies {
            let own = &tally.weights.bins;
            if own.end <= bins.start || bins.end <= own.start {
                continue;
            }
            let factor = match (&tally.weights.spline, &self.weights.ln_bins) {
                (Some(spline), Some(ln_bins)) if !tally.cubics.is_empty() => {
                    spline.sample(
                        like,
                        &tally.cubics,
                        bins.clone(),
                        ln_bins.from(bins.start),
                        factor,
                    );
                    Some(&*factor)
                }
                _ => None,
            };
            if let Some(hertz) = &self.weights.hertz {
                tally.delay.tabulate(like.twice(), tally.time, hertz.from(bins.start), bins.len());
                tally.couple(like, &bins, [plus, cross], factor, seen);
            }
            // Each arm is compiled to a loop of its own, without the tests.
            match (factor, terms.as_deref_mut()) {
                (None, None) => tally.add(like, &bins, [plus, cross], None, None),
                (Some(factor), None) => tally.add(like, &bins, [plus, cross], Some(factor), None),
                (factor, Some(terms)) => tally.add(like, &bins, [plus, cross], factor, Some(terms)),
            }
        }
        if let (Some(spreader), Some(terms)) = (&mut self.spreader, terms) {
            spreader.add(like, bins, terms);
        }
    }

    /// Each detector's products, and ⟨d|h⟩ at the times.
    #[inline(never)]
    pub fn finish(mut self) -> Result<(Vec<Overlap>, Vec<Complex64>)> {
        let mut totals = reserve(self.tallies.len())?;
        totals.extend(self.tallies.iter().map(|tally| tally.total));
        if !totals
            .iter()
            .all(|total| total.signal_signal.is_finite() && total.data_signal.is_finite())
        {
            let requirement = "must be finite in the band, and small enough for its square to be";
            return Err(Error::new(ErrorKind::Domain, "signal", None, requirement));
        }
        Ok((totals, self.spreader.as_deref_mut().map_or(Ok(Vec::new()), Spreader::finish)?))
    }
}

/// Copies samples into a column for each part, with zeros to the end of their last vector.
#[inline(always)]
fn split(samples: &[Complex64], out: &mut Cartesian) {
    for ((h, re), im) in samples.iter().zip(out.re.iter_mut()).zip(out.im.iter_mut()) {
        (*re, *im) = (h.re, h.im);
    }
    out.clear(samples.len()..samples.len() + 8);
}

#[inline(always)]
fn sum_of_lanes<V: Lanes>(vector: V) -> f64 {
    let mut lanes = [0.0; 8];
    vector.store(&mut lanes);
    lanes[..V::LEN].iter().sum()
}

impl Tally<'_> {
    /// Adds relative binning's terms of neighbouring frequencies, if there are any. `seen` is scratch.
    #[inline(always)]
    fn couple<V: Lanes>(
        &mut self,
        like: V,
        bins: &Range<usize>,
        h: [&Cartesian; 2],
        factor: Option<&Cartesian>,
        seen: &mut Cartesian,
    ) {
        let Some([re, im]) = &self.weights.coupling else { return };
        let (re, im, mut sum) = (re.from(bins.start), im.from(bins.start), like.splat(0.0));
        (seen.re[0], seen.im[0]) = (self.last.re, self.last.im);
        for_each_vector!(i in 0..bins.len(), V::LEN, {
            seen.store(i + 1, product(self.signal(like, i, h, factor), self.delay.table.load(like, i)));
        });
        for_each_vector!(i in 0..bins.len(), V::LEN, {
            let here = product(seen.load(like, i + 1), (like.load(&re[i..]), like.load(&im[i..])));
            let before = seen.load(like, i);
            sum = here.0.fma(before.0, here.1.fma(before.1, sum));
        });
        self.last = Complex64::new(seen.re[bins.len()], seen.im[bins.len()]);
        self.total.signal_signal += sum_of_lanes(sum);
    }

    /// What the detector sees from sample `i` of the block on, but for the delay.
    #[inline(always)]
    fn signal<V: Lanes>(
        &self,
        like: V,
        i: usize,
        [plus, cross]: [&Cartesian; 2],
        factor: Option<&Cartesian>,
    ) -> (V, V) {
        let (p, c, [f_plus, f_cross]) = (plus.load(like, i), cross.load(like, i), self.antenna);
        let h =
            (p.0.times_add(f_plus, c.0.times(f_cross)), p.1.times_add(f_plus, c.1.times(f_cross)));
        match factor {
            Some(factor) => product(h, factor.load(like, i)),
            None => h,
        }
    }

    /// Adds a block, on which the calibration is `factor`. It also adds its `terms` of ⟨d|h⟩ to those.
    #[inline(always)]
    fn add<V: Lanes>(
        &mut self,
        like: V,
        bins: &Range<usize>,
        [plus, cross]: [&Cartesian; 2],
        factor: Option<&Cartesian>,
        mut terms: Option<&mut Cartesian>,
    ) {
        let DetectorWeights { noise, data: [re, im], .. } = self.weights;
        let (noise, re, im) = (noise.from(bins.start), re.from(bins.start), im.from(bins.start));
        let first = self.delay.at(bins.start);
        let zero = like.splat(0.0);
        let (mut power, mut sum) = (zero, (zero, zero));
        for_each_vector!(i in 0..bins.len(), V::LEN, {
            // Long data do not fit the cache.
            for row in [noise, re, im] {
                like.prefetch(row.as_ptr().wrapping_add(i + BLOCK));
            }
            let h = self.signal(like, i, [plus, cross], factor);
            power = h.0.fma(h.0, h.1 * h.1).fma(like.load(&noise[i..]), power);
            let weight = product((like.load(&re[i..]), like.load(&im[i..])), self.delay.table.load(like, i));
            let term = product(h, weight);
            sum = (sum.0 + term.0, sum.1 + term.1);
            if let Some(terms) = &mut terms {
                let (term, before) = (product(term, (like.splat(first.re), like.splat(first.im))), terms.load(like, i));
                terms.store(i, (before.0 + term.0, before.1 + term.1));
            }
        });
        self.total.signal_signal += sum_of_lanes(power);
        self.total.data_signal += first * Complex64::new(sum_of_lanes(sum.0), sum_of_lanes(sum.1));
    }
}

/// Room for one tile of a waveform, which is added to the sums when it is closed.
pub struct Tiles<'s, 'a> {
    sums: &'s mut Sums<'a>,
    plus: Vec<Complex64>,
    cross: Vec<Complex64>,
}

impl<'s, 'a> Tiles<'s, 'a> {
    pub fn new(sums: &'s mut Sums<'a>) -> Result<Self> {
        Ok(Self { sums, plus: reserve(LONGEST_TILE)?, cross: reserve(LONGEST_TILE)? })
    }
}

impl Sink for Tiles<'_, '_> {
    fn start(&mut self, _: Range<usize>) {
        self.sums.tallies.iter_mut().for_each(|tally| tally.total = Overlap::default());
        self.sums.spreader.iter_mut().for_each(|spreader| spreader.clear());
    }

    fn open(&mut self, tile: Range<usize>) -> Outputs<'_> {
        let [plus, cross] = [&mut self.plus, &mut self.cross].map(|samples| {
            samples.resize(samples.len().max(tile.len()), Complex64::ZERO);
            &mut samples[..tile.len()]
        });
        Outputs { plus, cross: Some(cross) }
    }

    fn needs_order(&self) -> bool {
        self.sums.weights.detectors.iter().any(|each| each.coupling.is_some())
    }

    fn close(&mut self, tile: Range<usize>) {
        self.sums.add(tile.start, &self.plus[..tile.len()], &self.cross[..tile.len()]);
    }
}
