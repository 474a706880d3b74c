//! Finds three neighbouring binaries that lie on one smooth piece of the model, and differences their waveforms.
//!
//! They are on one piece if they took the same named switches, and if their waveforms at a few *probe* frequencies
//! show neither a jump nor a kink. The second test also catches what has no name, such as LAL's knots.

use crate::api::derivatives::direction::Direction;
use crate::error::{Error, ErrorKind, Result};
use crate::heap::OnHeap;
use crate::math::simd::{Isa, dispatch};
use crate::request::frequencies::Frequencies;
use crate::request::interface::System;
use crate::request::modes::Mode;
use crate::request::options::Options;
use crate::request::precession::Method;
use crate::synthesis::prepared::{Prepared, View};
use num_complex::Complex64;
use std::hash::{DefaultHasher, Hash, Hasher};

const PROBES: usize = 24;
/// A step is fitted to the waveform in at most so many trials.
const MOST_TRIALS: usize = 6;
/// To escape a jump, a sharp bend or noise, it is then tried with these factors.
const FACTORS: [f64; 6] = [1.0, 1e-1, 1e-2, 1e-3, 1e1, 1e2];
/// The *roughness* is the second difference over the first. A derivative errs by about its square on a smooth
/// piece, and by as much in noise. The search ends at the first of these, and gives up above the second.
const SMOOTH: f64 = 2e-3;
const ROUGHEST: f64 = 0.05;
/// The least roughness across a [`splice`].
const SPLICED: f64 = 0.01;
/// The rounding of a waveform, as a share of it.
const NOISE: f64 = 1e-10;

/// h₊ and then h× at the probes, each over the leading-order amplitude there.
type Probed = [Complex64; 2 * PROBES];

/// The binary whose derivatives are wanted.
pub struct Origin<'a> {
    system: System,
    options: Options,
    frequencies: Frequencies<'a>,
    hertz: [f64; PROBES],
    whitening: [f64; PROBES],
    pub point: OnHeap<Point<'a>>,
    /// The norm of its probes.
    size: f64,
    /// The share by which a step is to change the waveform, and the most by which it changes a parameter.
    /// Longer steps meet the curvature of the model, and shorter ones the rounding of its tables.
    change: f64,
    longest: f64,
}

pub struct Point<'a> {
    pub prepared: OnHeap<Prepared<'a>>,
    probed: Probed,
    choices: u64,
}

/// Three binaries that are `step` apart. `None` is the origin.
pub struct Stencil<'a> {
    pub points: [Option<OnHeap<Point<'a>>>; 3],
    /// How many steps the middle one is from the origin.
    middle: f64,
    step: f64,
    /// The largest second difference, as a share of the waveform, that is not a jump.
    bend: f64,
}

/// A hash of the named switches that a binary took.
fn choices(View { request, model, rotation }: View) -> u64 {
    let mut hasher = DefaultHasher::new();
    Mode::ALL.map(|mode| model.mode(mode).map(|built| built.branches)).hash(&mut hasher);
    request.source.m1.total_cmp(&request.source.m2).hash(&mut hasher);
    request.stars.map(|stars| stars.both.map(|star| star.lambda < 0.5)).hash(&mut hasher);
    rotation.map(|rotation| rotation.precession.choices()).hash(&mut hasher);
    hasher.finish()
}

/// LAL's table of the SpinTaylor angles steps so often that a stencil within one step may drown in rounding.
fn splice(point: &Point) -> Option<i64> {
    point.prepared.view().rotation?.precession.splice()
}

/// The norm of a sum of probes with these factors.
fn norm<const N: usize>(terms: [(f64, &Probed); N]) -> f64 {
    let at = |k: usize| terms.iter().map(|(factor, h)| factor * h[k]).sum::<Complex64>().norm_sqr();
    ((0..2 * PROBES).map(at).sum::<f64>() / PROBES as f64).sqrt()
}

impl<'a> Origin<'a> {
    pub fn new(system: &System, frequencies: Frequencies<'a>, options: &Options) -> Result<Self> {
        let mut point = Point::new(system, frequencies, options)?;
        let View { request, rotation, .. } = point.prepared.view();
        let (binary, (low, high)) = (&request.binary, request.frequency_range());
        // The cut-off moves with the mass.
        let span = (high.min(0.9 * binary.cutoff()) / low).max(1.0);
        let f: [f64; PROBES] =
            std::array::from_fn(|k| low * span.powf((k as f64 + 0.5) / PROBES as f64));
        let amplitude = 0.25 * request.source.scale(binary) * binary.eta().sqrt();
        let (hertz, whitening) =
            (f.map(|f| f / binary.time_scale), f.map(|f| f.powf(7.0 / 6.0) / amplitude));
        let (change, longest) = match rotation.map(|rotation| &rotation.precession) {
            None => (1e-3, 1e-4),
            Some(angles) if angles.version.method() == Method::Nnlo && !angles.is_tuned() => {
                (3e-4, 2e-5)
            }
            // The spins' oscillation is weak, but its phase changes fast.
            Some(angles) if angles.version.method() == Method::Msa && !request.is_tuned => {
                (6e-5, 3e-6)
            }
            // With SpinTaylor angles, LAL's last knot hops whenever the waveform has changed by about 1e-3.
            Some(_) => (3e-5, 1e-5),
        };
        point.probe(&hertz, &whitening)?;
        let size = norm([(1.0, &point.probed)]).max(0.01);
        let (system, options) = (*system, *options);
        Ok(Self { system, options, frequencies, hertz, whitening, point, size, change, longest })
    }

    /// `None` if the model refuses the binary at `t` along `direction`.
    fn neighbour(&self, direction: &Direction, t: f64) -> Result<Option<OnHeap<Point<'a>>>> {
        let f_ref = self.point.prepared.view().request.f_ref_in_hertz;
        let (system, options) = direction.moved(&self.system, &self.options, f_ref, t);
        match Point::new(&system, self.frequencies, &options) {
            Ok(mut point) => point.probe(&self.hertz, &self.whitening).map(|()| Some(point)),
            Err(error) if error.is_out_of_memory() => Err(error),
            Err(_) => Ok(None),
        }
    }

    /// `None` if `direction`, the one with this `index`, changes nothing but the distance and the ascending node.
    pub fn stencil(&self, direction: &Direction, index: usize) -> Result<Option<Stencil<'a>>> {
        let refuse = |requirement| {
            let index = (direction.name == "direction").then_some(index as f64);
            Err(Error::new(ErrorKind::Domain, direction.name, index, requirement))
        };
        if !direction.rates.values().iter().all(|rate| rate.is_finite()) {
            return refuse("its rates must be finite");
        }
        let [bending, phase] = direction.pace(&self.system, self.point.prepared.view().request);
        if bending == 0.0 {
            return Ok(None);
        }
        let longest = self.longest / bending;
        let step = longest.min(self.change / phase);
        let mut line = Line { origin: self, direction, step, points: [const { None }; _] };
        for trial in 0..MOST_TRIALS {
            let mut change = line.change(0, 1)?.min(line.change(0, -1)?);
            if change > 4.0 * self.change {
                // The origin may be an isolated point, as equal masses are.
                change = change.min(line.change(1, 2)?).min(line.change(-1, -2)?);
            }
            if change == f64::INFINITY {
                return refuse(
                    "the model has no binary on either side of this one, so there is no derivative",
                );
            }
            let better = longest.min(line.step * self.change / change);
            if !(better < line.step / 4.0 || trial == 0 && better > 10.0 * line.step) {
                break;
            }
            line.set_step(better);
        }
        // Central if possible, or else one-sided. Only if that fails throughout, the limit from the closer side.
        let (fitted, closer) =
            (line.step, if line.change(0, 1)? <= line.change(0, -1)? { 1 } else { -1 });
        // Where the first difference vanishes, the second is the rounding and what the model's curvature gives.
        let floor = |step: f64| {
            let step = step.min(fitted);
            NOISE * step / fitted + step * bending * step * (10.0 * bending + 4.0 * phase)
        };
        for middles in [&[0, closer, -closer][..], &[2 * closer, -2 * closer]] {
            if let Some((step, middle)) = line.smoothest(fitted, middles, floor)? {
                line.set_step(step);
                let steps = [middle - 1, middle, middle + 1];
                line.at(steps)?;
                let points = steps.map(|k| line.points[place(k)].take().flatten());
                let bend = floor(step) + 40.0 * self.change * self.change;
                return Ok(Some(Stencil { points, middle: middle.into(), step, bend }));
            }
        }
        refuse("the waveform has no derivative here, not even from one side")
    }
}

impl<'a> Point<'a> {
    #[inline(never)]
    fn new(
        system: &System,
        frequencies: Frequencies<'a>,
        options: &Options,
    ) -> Result<OnHeap<Self>> {
        let prepared = OnHeap::try_new(|| system.prepare(frequencies, options))?;
        OnHeap::new(|| Self {
            choices: choices(prepared.view()),
            prepared,
            probed: [Complex64::ZERO; _],
        })
    }

    fn probe(&mut self, hertz: &[f64; PROBES], whitening: &[f64; PROBES]) -> Result<()> {
        let (plus, cross) = self.probed.split_at_mut(PROBES);
        self.prepared.view().fill_at(hertz, plus, cross)?;
        self.probed.iter_mut().zip(whitening.iter().cycle()).for_each(|(h, factor)| *h *= factor);
        Ok(())
    }
}

/// The binaries up to three steps either side of the origin. Each is prepared when it is first asked for.
struct Line<'l, 'a> {
    origin: &'l Origin<'a>,
    direction: &'l Direction,
    step: f64,
    points: [Option<Option<OnHeap<Point<'a>>>>; 7],
}

fn place(steps: i32) -> usize {
    (steps + 3) as usize
}

impl<'a> Line<'_, 'a> {
    fn set_step(&mut self, step: f64) {
        if step != self.step {
            (self.step, self.points) = (step, [const { None }; _]);
        }
    }

    /// `None` if the model refuses one of them.
    fn at<const N: usize>(&mut self, steps: [i32; N]) -> Result<Option<[&Point<'a>; N]>> {
        for k in steps.into_iter().filter(|&k| k != 0) {
            if self.points[place(k)].is_none() {
                self.points[place(k)] =
                    Some(self.origin.neighbour(self.direction, f64::from(k) * self.step)?);
            }
            if matches!(self.points[place(k)], Some(None)) {
                return Ok(None);
            }
        }
        Ok(Some(steps.map(|k| match &self.points[place(k)] {
            Some(Some(point)) => &**point,
            _ => &*self.origin.point,
        })))
    }

    /// The share by which two waveforms differ; infinite if one is refused.
    fn change(&mut self, from: i32, to: i32) -> Result<f64> {
        let size = self.origin.size;
        Ok(self
            .at([from, to])?
            .map_or(f64::INFINITY, |[a, b]| norm([(1.0, &a.probed), (-1.0, &b.probed)]) / size))
    }

    /// The step and the middle of the least rough three that took the same switches. Their roughness does not count the
    /// second difference of an exponential, nor the `floor` for a step.
    fn smoothest(
        &mut self,
        fitted: f64,
        middles: &[i32],
        floor: impl Fn(f64) -> f64,
    ) -> Result<Option<(f64, i32)>> {
        let Origin { size, change, .. } = *self.origin;
        let (mut least, mut best) = (ROUGHEST, None::<(f64, i32, Probed)>);
        'search: for step in FACTORS.map(|factor| factor * fitted) {
            self.set_step(step);
            for &middle in middles {
                let three = self.at([middle - 1, middle, middle + 1])?;
                let Some([a, b, c]) =
                    three.filter(|[a, b, c]| a.choices == b.choices && b.choices == c.choices)
                else {
                    continue;
                };
                let first: Probed =
                    std::array::from_fn(|k| (c.probed[k] - a.probed[k]) / (2.0 * size));
                let second = norm([(1.0, &a.probed), (-2.0, &b.probed), (1.0, &c.probed)]) / size;
                let length = norm([(1.0, &first)]);
                let mut roughness = (second - floor(step)) / length - 4.0 * length.min(change);
                if splice(a) != splice(c) {
                    roughness = roughness.max(SPLICED);
                }
                // A jump that is odd about the middle has no second difference, but too large a first.
                let is_steady = length < 8.0 * change * step / fitted;
                // Noise can look smooth by chance. It then differs from the best so far by more than that can err.
                let agrees = best.as_ref().is_none_or(|(known_step, _, known)| {
                    norm([(1.0, known), (-known_step / step, &first)])
                        < 3.0 * least * norm([(1.0, known)])
                });
                if roughness < least && is_steady && agrees {
                    (least, best) = (roughness, Some((step, middle, first)));
                }
                if least < SMOOTH {
                    break 'search;
                }
            }
        }
        Ok(best.map(|(step, middle, _)| (step, middle)))
    }
}

impl Stencil<'_> {
    /// The derivatives of h₊ and h× at the origin, from their samples at the three points. `unit` is their size.
    pub fn difference(
        &self,
        isa: Isa,
        unit: f64,
        samples: [[&[Complex64]; 2]; 3],
        out: [&mut [Complex64]; 2],
    ) {
        let [plus, cross] = out;
        dispatch!(isa, |_like| self.run(unit, samples, plus, cross));
    }

    /// The compiler vectorises this loop, as long as it has no branch and no check of bounds.
    #[inline(always)]
    fn run(
        &self,
        unit: f64,
        samples: [[&[Complex64]; 2]; 3],
        plus: &mut [Complex64],
        cross: &mut [Complex64],
    ) {
        let ([[a0, a1], [b0, b1], [c0, c1]], n) = (samples, plus.len());
        let (a0, a1, b0, b1, c0, c1, cross) =
            (&a0[..n], &a1[..n], &b0[..n], &b1[..n], &c0[..n], &c1[..n], &mut cross[..n]);
        let (middle, bend, per_step) = (self.middle, self.bend * self.bend, unit / self.step);
        let (per_unit, third) = (1.0 / unit, middle * middle / 2.0 - 1.0 / 6.0);
        for k in 0..n {
            let h = [b0[k] * per_unit, b1[k] * per_unit];
            let first = [(c0[k] - a0[k]) * (0.5 * per_unit), (c1[k] - a1[k]) * (0.5 * per_unit)];
            let second = [
                (c0[k] + a0[k] - b0[k] * 2.0) * per_unit,
                (c1[k] + a1[k] - b1[k] * 2.0) * per_unit,
            ];
            let (power, bent) = (inner(h, h).re, inner(second, second).re);
            // The waveform is nearly an exponential of the variable, whose h‴ is h′h″/h. That gives the next order.
            let inverse = third / power;
            let factor =
                inner(h, second) * if bent < 10.0 * bend * power { inverse } else { 0.0 } + 1.0;
            // An edge of the model, such as its cut-off, can pass over a sample. The side without it changes less.
            let side = 0.5f64.copysign(inner(first, second).re);
            let shift =
                if bent > 0.25 * inner(first, first).re + bend * power { side } else { middle };
            plus[k] = (first[0] * factor - second[0] * shift) * per_step;
            cross[k] = (first[1] * factor - second[1] * shift) * per_step;
        }
    }
}

/// Over the two polarizations.
#[inline(always)]
fn inner(a: [Complex64; 2], b: [Complex64; 2]) -> Complex64 {
    a[0].conj() * b[0] + a[1].conj() * b[1]
}
