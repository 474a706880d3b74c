//! The integration in time as LAL does it: Fehlberg's 4(5) pair with LAL's control of the step, and
//! samples on a lattice. It takes thousands of steps for a whole signal, so we use it only for the
//! short stretches where LAL's own steps decide the result: at which sample a run ends.

use crate::error::Result;
use crate::math::real::cbrt;
use crate::physics::precession::momentum::Speed;
use crate::physics::precession::spin_taylor::equations::{Equations, cross, dot};
use crate::physics::precession::spin_taylor::orbit::{Sample, too_long};
use crate::physics::precession::spins::Vector3;
use std::f64::consts::PI;

/// The most steps in a run.
const MOST_STEPS: usize = 200_000;
/// Row i has the weights of the earlier slopes in the argument of slope i + 1; the last, in the new state.
const WEIGHTS: [[f64; 6]; 6] = [
    [0.25, 0.0, 0.0, 0.0, 0.0, 0.0],
    [3.0 / 32.0, 9.0 / 32.0, 0.0, 0.0, 0.0, 0.0],
    [1932.0 / 2197.0, -7200.0 / 2197.0, 7296.0 / 2197.0, 0.0, 0.0, 0.0],
    [439.0 / 216.0, -8.0, 3680.0 / 513.0, -845.0 / 4104.0, 0.0, 0.0],
    [-8.0 / 27.0, 2.0, -3544.0 / 2565.0, 1859.0 / 4104.0, -11.0 / 40.0, 0.0],
    [16.0 / 135.0, 0.0, 6656.0 / 12825.0, 28561.0 / 56430.0, -9.0 / 50.0, 2.0 / 55.0],
];
const ERROR_WEIGHTS: [f64; 6] =
    [1.0 / 360.0, 0.0, -128.0 / 4275.0, -2197.0 / 75240.0, 0.02, 2.0 / 55.0];

/// L̂, S₁ and S₂; a vector in the orbital plane; then ω and the orbital phase. The last vector and
/// the phase matter only to the control of the step.
type State = [f64; 14];

/// Where a run starts, or one of its samples.
#[derive(Clone, Copy)]
pub struct Snapshot {
    pub sample: Sample,
    /// The vector in the orbital plane.
    pub in_plane: Vector3,
}

impl Snapshot {
    #[inline(always)]
    fn of(y: &State) -> Self {
        let vector = |k: usize| [y[k], y[k + 1], y[k + 2]];
        let vectors = [vector(0), vector(3), vector(6)];
        Self { sample: Sample { f: y[12] / PI, vectors }, in_plane: vector(9) }
    }

    #[inline(always)]
    fn state(&self, phase: f64) -> State {
        let mut y = [0.0; _];
        y[..9].copy_from_slice(self.sample.vectors.as_flattened());
        y[9..12].copy_from_slice(&self.in_plane);
        (y[12], y[13]) = (PI * self.sample.f, phase);
        y
    }
}

/// `None` where ω ≤ 0.
fn slope(equations: &Equations, y: &State) -> Option<State> {
    let (Snapshot { sample: Sample { f, vectors }, in_plane }, omega) = (Snapshot::of(y), y[12]);
    let speed = (omega > 0.0).then(|| Speed::at(f))?;
    let rates = equations.rates(&speed, vectors);
    // This is of the size of the step's error, and so moves the steps.
    let chirp = rates.frequency + equations.chirp_of_stretched_spins(speed.v, vectors);
    // The square of the spins' weighted in-plane sum. In a stage L̂ is no unit vector, so the form matters.
    let mut tilt = [0.0; 3];
    for (&spin, x) in vectors[1..].iter().zip(equations.fractions) {
        (0..3).for_each(|k| tilt[k] += (0.5 + 1.5 / x) * spin[k]);
    }
    let tilt_squared = dot(tilt, tilt) - dot(tilt, vectors[0]).powi(2);
    let sample = Sample { f: 0.0, vectors: rates.vectors };
    let mut slope = Snapshot { sample, in_plane: cross(rates.turn, in_plane) }.state(0.0);
    (slope[12], slope[13]) = (chirp, omega * (1.0 - omega * omega / 4.0 * tilt_squared));
    Some(slope)
}

struct Step {
    end: State,
    last_slope: State,
    /// Its error, as a multiple of LAL's tolerance.
    error: f64,
}

fn step(equations: &Equations, y: &State, first_slope: &State, h: f64) -> Option<Step> {
    let combined = |weights: &[f64], slopes: &[State]| {
        let mut sum = [0.0; 14];
        for (weight, slope) in weights.iter().zip(slopes) {
            (0..sum.len()).for_each(|k| sum[k] += weight * slope[k]);
        }
        sum
    };
    let (mut slopes, mut end) = ([*first_slope; 6], *y);
    for (i, weights) in WEIGHTS.iter().enumerate() {
        let sum = combined(weights, &slopes[..=i]);
        end = std::array::from_fn(|k| y[k] + h * sum[k]);
        if let Some(next) = slopes.get_mut(i + 1) {
            *next = slope(equations, &end)?;
        }
    }
    let errors = combined(&ERROR_WEIGHTS, &slopes);
    let errors: State =
        std::array::from_fn(|k| (h * errors[k]).abs() / (1e-12 * (1.0 + end[k].abs())));
    Some(Step {
        end,
        last_slope: slopes[5],
        error: errors.into_iter().fold(0.0, |a, b| if b > a { b } else { a }),
    })
}

/// Whether LAL might cover the time `h` from `start` in one step, with the orbital phase near `phase`.
pub fn may_leap(equations: &Equations, sample: Sample, phase: f64, h: f64) -> bool {
    let y = Snapshot { sample, in_plane: [0.0; 3] }.state(phase);
    slope(equations, &y)
        .and_then(|first| step(equations, &y, &first, h))
        .is_some_and(|step| step.error <= 4.0)
}

/// One run, backwards if `interval` is negative.
pub struct Run<'a> {
    pub equations: &'a Equations,
    pub start: Snapshot,
    /// The time between samples.
    pub interval: f64,
    pub end_frequency: f64,
}

impl Run<'_> {
    /// Visits the samples after the start, at most `most`, and returns how many there were.
    pub fn visit(&self, most: usize, mut visit: impl FnMut(Snapshot)) -> Result<usize> {
        let (equations, sign) = (self.equations, self.interval.signum());
        let (mut y, mut h, mut t) = (self.start.state(0.0), self.interval, 0.0);
        let (mut count, mut failures, mut is_first) = (0, 0, true);
        let Some(mut first) = slope(equations, &y) else { return Ok(0) };
        for _ in 0..MOST_STEPS {
            let Some(Step { end, last_slope, error }) = step(equations, &y, &first, h) else {
                (h, failures) = (0.1 * h, failures + 1);
                if failures == 7 {
                    return Ok(count);
                }
                continue;
            };
            failures = 0;
            if error > 1.1 {
                h *= (0.9 * error.powf(-0.2)).max(0.2);
                continue;
            }
            while sign * (count + 1) as f64 * self.interval < sign * (t + h) {
                count += 1;
                let x = (count as f64 * self.interval - t) / h;
                let sample = Snapshot::of(&std::array::from_fn(|k| {
                    y[k] + x * x * (4.0 * x - 3.0) * (end[k] - y[k])
                        + h * x * (1.0 - x) * (first[k] + 4.0 * x * last_slope[k])
                }));
                visit(sample);
                // Of the samples beyond the end frequency, the first is kept.
                if count == most || sign * (sample.sample.f - self.end_frequency) > 0.0 {
                    return Ok(count);
                }
                if count > 100 * MOST_STEPS {
                    return Err(too_long());
                }
            }
            let (Sample { f, vectors }, Some(next)) =
                (Snapshot::of(&end).sample, slope(equations, &end))
            else {
                return Ok(count);
            };
            let chirps = if std::mem::take(&mut is_first) {
                next[12] > 0.0
            } else {
                sign * (next[12] - first[12]) > 0.0
            };
            let is_bound = equations.binding(cbrt(end[12]), vectors) >= 0.0;
            if !(sign * (f - self.end_frequency) <= 0.0 && is_bound && end[12] < 1.0 && chirps) {
                return Ok(count);
            }
            (y, first, t) = (end, next, t + h);
            if error < 0.5 {
                h *= (0.9 * error.powf(-1.0 / 6.0)).clamp(1.0, 5.0);
            }
        }
        Err(too_long())
    }
}
