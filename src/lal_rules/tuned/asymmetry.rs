//! The asymmetry of the dominant mode as LAL has it. Its amplitude ratio is a moving average over the *samples* of
//! the call, which feeds on its own output; so a grid and a list give other waveforms. And the constant of its
//! phase changed with LALSuite 8.

use crate::error::{Result, reserve};
use crate::lal_rules::request::{Request, Samples};
use crate::lal_rules::tuned::angles::TunedAngles;
use crate::math::axis::Axis;
use crate::math::columns::{Column, OVERRUN};
use crate::math::lanes::Lanes;
use crate::math::simd::dispatch;
use crate::physics::aligned::dominant::Dominant;
use crate::physics::precession::frames::Frames;
use crate::physics::precession::spins::Spins;
use crate::physics::precession::tuned::alpha::Alpha;
use crate::physics::precession::tuned::asymmetry::{AsymmetricPhase, Ratio};
use crate::request::interface::{AsymmetryPhase, Version};
use std::f64::consts::FRAC_PI_2;

/// The average takes one sample more than this, if the call has that many.
const WINDOW: usize = 80;
/// This many bins above the ringdown frequency it has settled on the constant ratio, to about 1e-10.
const SETTLED: usize = 700;

/// The frequencies of the samples.
enum Places {
    /// From this bin on.
    Grid(Axis, usize),
    List(Vec<f64>),
}

pub struct Asymmetry {
    pub phase: AsymmetricPhase,
    /// The tuned α, which that phase follows in the inspiral.
    pub alpha: Alpha,
    places: Places,
    /// The averaged ratio at each sample. Later ones have the last value.
    ratios: Vec<f64>,
}

#[inline(always)]
fn replace_by_ratio<V: Lanes>(like: V, ratio: &Ratio, frequencies: &mut [f64]) {
    for chunk in frequencies.chunks_exact_mut(V::LEN) {
        ratio.at(like.load(chunk)).tamed().store(chunk);
    }
}

/// Replaces each of the `values` but those near the ends, in rising order, by the average around it. A value
/// counts by its `distance` to the next.
#[inline(always)]
fn smooth(values: &mut [f64], distance: impl Fn(usize, usize) -> f64) {
    let (count, width) = (values.len(), |j: usize| distance(j, j + 1));
    let window = if count > WINDOW { WINDOW } else { count / 2 };
    if count < window + 2 || window < 2 {
        // With a window of one, the first of three samples is the mean of itself and the second.
        if let [first, second, _] = values
            && distance(0, 2) > 0.0
        {
            *first = (*first * width(0) + *second * width(1)) / distance(0, 2);
        }
        return;
    }
    let mut sum: f64 = (0..=window).map(|j| values[j] * width(j)).sum();
    for first in 0..count - window - 1 {
        let (middle, next) = (first + window / 2, first + window + 1);
        let entering = if next + 1 < count { values[next] * width(next) } else { 0.0 };
        let (span, leaving) = (distance(first, next), values[first] * width(first));
        // With that many equal frequencies LAL has NaN.
        let (per_span, replaced) =
            if span > 0.0 { (1.0 / span, values[middle]) } else { (0.0, 0.0) };
        values[middle] += sum * per_span - replaced;
        sum = sum * (1.0 + per_span * width(middle))
            + (entering - leaving - replaced * width(middle));
    }
}

impl Asymmetry {
    /// `frames` are those before and after the tuned opening angle has changed them.
    pub fn new(
        request: &Request,
        (spins, version): (&Spins, Version),
        angles: &TunedAngles,
        [untuned, frames]: [&Frames; 2],
        dominant: &Dominant,
    ) -> Result<Self> {
        let alpha = angles.raw_alpha(request.f_ref());
        let of_table = angles.table.at(request.f_ref())[0] - alpha;
        // The older constant depends on the line of sight, and so breaks the mirror symmetry of the binary.
        let constant = match (request.options.precession.asymmetry_phase(), version) {
            (AsymmetryPhase::Symmetric, _) => untuned.azimuth_of_j - FRAC_PI_2,
            (_, Version::SpinTaylorTuned) => {
                frames.zeta - 2.0 * frames.alpha + untuned.alpha + 3.0 * alpha + 2.0 * of_table
            }
            _ => frames.zeta - frames.alpha + 2.0 * alpha + of_table,
        };
        let phase = AsymmetricPhase::new(dominant, |f| angles.raw_alpha(f), constant - alpha);

        let ratio = Ratio::new(spins, &angles.ringdown.single, dominant.ringing.ring);
        // Only the samples up to the first above the ringdown frequency have a ratio of their own.
        let (places, own, count) = match request.samples {
            Samples::Grid(extent) => {
                let bins = extent.first_bin..extent.last_bin + 1;
                let below = extent.axis.bin_at(ratio.ring, &bins) - bins.start;
                let [own, count] = [1, SETTLED].map(|more| bins.len().min(below + more));
                (Places::Grid(extent.axis, bins.start), own, count)
            }
            Samples::Sequence(sequence) => {
                let mut list = reserve(sequence.hertz.len())?;
                list.extend(sequence.hertz.iter().map(|hertz| hertz * request.binary.time_scale));
                (Places::List(list), sequence.hertz.len(), sequence.hertz.len())
            }
        };
        let mut ratios = reserve(count + OVERRUN)?;
        match &places {
            Places::Grid(axis, first) => {
                ratios.extend((*first..first + own).map(|bin| axis.frequency(bin)))
            }
            Places::List(list) => ratios.extend_from_slice(list),
        }
        ratios.resize(own + OVERRUN, 0.0);
        dispatch!(request.isa, |_like, wide| replace_by_ratio(wide, &ratio, &mut ratios));
        ratios.truncate(own);
        ratios.resize(count, ratios[own - 1]);
        match &places {
            Places::Grid(..) => smooth(&mut ratios, |a, b| (b - a) as i64 as f64),
            Places::List(list) => smooth(&mut ratios, |a, b| list[b] - list[a]),
        }
        Ok(Self { phase, alpha: angles.alpha, places, ratios })
    }

    /// From this frequency on it does not need the inspiral's angles.
    pub fn inspiral_end(&self) -> f64 {
        self.phase.join.min(self.alpha.inspiral_end())
    }

    /// The ratio at the ascending frequencies `f`; between the call's samples, by straight lines. `next` is the
    /// entry of a list that the block before has reached, which tells equal entries apart.
    pub fn ratios(&self, f: &[f64], next: &mut usize, out: &mut Column) {
        let last = self.ratios.len() - 1;
        let between =
            |j: usize, t: f64| self.ratios[j] + t * (self.ratios[last.min(j + 1)] - self.ratios[j]);
        match &self.places {
            Places::Grid(axis, first) => {
                let (per_bin, count) = (1.0 / axis.frequency(1), f.len());
                let bin = ((f[0] * per_bin + 0.5) as usize).max(*first);
                if [0, count / 2, count - 1].iter().all(|&i| f[i] == axis.frequency(bin + i)) {
                    let known =
                        &self.ratios[last.min(bin - first)..(last + 1).min(bin - first + count)];
                    out[..known.len()].copy_from_slice(known);
                    return out[known.len()..count].fill(self.ratios[last]);
                }
                let first = *first as f64;
                for (f, out) in f.iter().zip(out.iter_mut()) {
                    let place = (f * per_bin - first).clamp(0.0, last as f64);
                    *out = between(place as i64 as usize, place - place as i64 as f64);
                }
            }
            Places::List(list) => {
                for (&f, out) in f.iter().zip(out.iter_mut()) {
                    if list.get(*next) != Some(&f) {
                        *next = list.partition_point(|&each| each < f);
                    }
                    let j = last.min(*next);
                    *out = match j {
                        1.. if list[j] > f => {
                            between(j - 1, (f - list[j - 1]) / (list[j] - list[j - 1]))
                        }
                        _ => self.ratios[j],
                    };
                    *next += 1;
                }
            }
        }
    }
}
