//! The solution of the equations as Chebyshev series in the frequency, piece by piece.
//!
//! Each piece is found by Picard's iteration: the rates at its 16 points are integrated exactly, which
//! gives better values there. Unlike the stages of a Runge–Kutta step, the points fill vector registers,
//! and the result is already the function of frequency that the kernel needs. So no ODE crate is used.

use crate::error::{Result, push};
use crate::kernel::block::chebyshev::{Interval, POINTS, Series, integrate, points_between};
use crate::math::lanes::Lanes;
use crate::math::real::cbrt;
use crate::math::simd::{Isa, dispatch};
use crate::precession::frames::Frames;
use crate::precession::momentum::Speed;
use crate::precession::spin_taylor::equations::{Equations, Vectors};
use crate::precession::spin_taylor::fehlberg::{Sample, too_long};
use crate::precession::spins::{Spins, in_plane_square};
use std::f64::consts::PI;

/// Relative to the in-plane parts, so that small ones keep their digits.
const TOLERANCE: f64 = 2e-9;
/// The most iterations for a piece, and the most attempts at pieces for a binary.
const MOST_ITERATIONS: usize = 40;
const MOST_ATTEMPTS: usize = 100_000;
/// The widest piece, as the ratio of its ends. The time to merger then keeps 12 digits.
const WIDEST_RATIO: f64 = 1.6;

type Values = [f64; POINTS];

pub struct Piece {
    pub band: Interval,
    time: Series<1>,
    /// The times at its two ends.
    times: [f64; 2],
    vectors: [Series<3>; 3],
    /// L̂ in the J frame; and the change of ε − `pole` · α along the piece.
    pub direction: Series<4>,
    /// 1 or −1, for L̂ nearer to J or to −J. Where it passes that pole α turns fast, but this difference does not.
    pub pole: f64,
}

impl Piece {
    fn sample(&self, f: f64) -> Sample {
        let u = self.band.unit(f);
        Sample { f, vectors: self.vectors.each_ref().map(|series| series.at(u)) }
    }

    fn time(&self, f: f64) -> f64 {
        self.time.at(self.band.unit(f))[0]
    }
}

/// The zero of a smooth function between two frequencies with these values, by the secant method.
fn zero_between(
    [mut a, mut b]: [f64; 2],
    [mut at_a, mut at_b]: [f64; 2],
    function: impl Fn(f64) -> f64,
) -> f64 {
    let (low, high) = (a.min(b), a.max(b));
    for _ in 0..40 {
        if at_a == at_b || (b - a).abs() < 1e-13 * b {
            break;
        }
        (a, at_a, b) = (b, at_b, (b - at_b * (b - a) / (at_b - at_a)).max(low).min(high));
        at_b = function(b);
    }
    b
}

/// Where a march ends.
pub struct End {
    pub f: f64,
    /// Whether this is exactly the orbit of minimum energy. Otherwise it is a little before whatever stops LAL.
    pub is_minimum: bool,
}

pub struct Orbit<'a> {
    pub equations: &'a Equations,
    pub frames: &'a Frames,
    isa: Isa,
    /// In ascending order.
    pub pieces: Vec<Piece>,
    /// The sum of the lengths of the two in-plane spins.
    in_plane: f64,
    eta: f64,
}

/// A piece before it is accepted.
struct Attempt {
    piece: Piece,
    f: Values,
    values: [[Values; 3]; 3],
    /// [`Equations::binding`] and ω̇.
    binding: Values,
    chirp: Values,
    /// The last terms of its series, as a multiple of the tolerance.
    excess: f64,
}

impl<'a> Orbit<'a> {
    pub fn new(equations: &'a Equations, frames: &'a Frames, spins: &Spins, isa: Isa) -> Self {
        let in_plane = spins.momenta.iter().map(|&spin| in_plane_square(spin).sqrt()).sum();
        Self { equations, frames, isa, pieces: Vec::new(), in_plane, eta: spins.eta }
    }

    /// Goes from `start`, at t = 0, to the frequency `target`: first down, and then up. Upwards it ends
    /// where LAL's run would. Downwards it goes on, and says whether LAL's would have ended.
    pub fn march(&mut self, start: Sample, target: f64) -> Result<Option<End>> {
        let (is_upward, mut here, mut time, mut end) = (target > start.f, start, 0.0, None);
        // At first, about three radians of the faster spin's precession.
        let mut growth = (200.0 * self.eta * PI * start.f).min(WIDEST_RATIO - 1.0);
        for _ in 0..MOST_ATTEMPTS {
            let band = if is_upward {
                [here.f, here.f * (1.0 + growth)]
            } else {
                [target.max(here.f / (1.0 + growth)), here.f]
            };
            if band[1] <= band[0] * (1.0 + 1e-7) {
                // It has arrived; or else the frequency has stopped rising, and is no variable any more.
                if !is_upward {
                    self.pieces.reverse();
                }
                let has_arrived = !is_upward && here.f <= target * (1.0 + 1e-7);
                return Ok(end.or((!has_arrived).then_some(End { f: here.f, is_minimum: false })));
            }
            let attempt = dispatch!(self.isa, |like| self.attempt(like, band, &here, time));
            let excess = attempt.as_ref().map_or(f64::INFINITY, |attempt| attempt.excess);
            growth = (band[1] / band[0] - 1.0) * (0.85 * excess.powf(-1.0 / 13.0)).clamp(0.4, 1.6);
            growth = growth.min(WIDEST_RATIO - 1.0);
            let Some(attempt) = attempt.filter(|_| excess <= 1.0) else { continue };
            let last = if is_upward { POINTS - 1 } else { 0 };
            here = Sample {
                f: band[usize::from(is_upward)],
                vectors: attempt.values.map(|vector| vector.map(|part| part[last])),
            };
            time = attempt.piece.times[usize::from(is_upward)];
            end = end.or(self.end_within(&attempt, if is_upward { target } else { f64::INFINITY }));
            push(&mut self.pieces, attempt.piece)?;
            if is_upward && end.is_some() {
                return Ok(end);
            }
        }
        Err(too_long())
    }

    /// LAL's runs end past the minimum energy, where ω̇ stops rising, or at the frequency `highest`.
    fn end_within(
        &self,
        Attempt { piece, f, binding, chirp, .. }: &Attempt,
        highest: f64,
    ) -> Option<End> {
        let fails = |j: usize| f[j] > highest || (j > 0 && chirp[j] <= chirp[j - 1]);
        let j = (0..POINTS).find(|&j| binding[j] < 0.0 || fails(j))?;
        if j == 0 || fails(j) {
            return Some(End { f: f[j.saturating_sub(2)], is_minimum: false });
        }
        let at = |f: f64| self.equations.binding(cbrt(PI * f), piece.sample(f).vectors);
        Some(End {
            f: zero_between([f[j - 1], f[j]], [binding[j - 1], binding[j]], at),
            is_minimum: true,
        })
    }

    /// The piece on `band`, one of whose ends is `known`, at `time`. `None` unless the iteration converges.
    #[inline(always)]
    fn attempt<V: Lanes>(
        &self,
        like: V,
        [low, high]: [f64; 2],
        known: &Sample,
        time: f64,
    ) -> Option<Attempt> {
        let (f, band, anchor) = (
            points_between(low, high),
            Interval::new(low, high),
            if known.f == low { 0 } else { POINTS - 1 },
        );
        let mut speeds = [Speed { v: like, inverse: like, ln: like }; POINTS];
        for j in (0..POINTS).step_by(V::LEN) {
            speeds[j / V::LEN] = Speed::at(like.load(&f[j..]));
        }
        let tilt = (self.in_plane * cbrt(PI * high) / self.eta).min(1.0);
        let tolerances = [tilt, self.in_plane, self.in_plane].map(|size| TOLERANCE * size);
        let mut values = known.vectors.map(|vector| vector.map(|part| [part; POINTS]));
        // Derivatives by the variable of the series.
        let (mut slopes, mut chirp, per_unit) = (values, [0.0; POINTS], PI * (high - low) / 2.0);
        let mut iterations = 0;
        loop {
            for j in (0..POINTS).step_by(V::LEN) {
                let rates = self.equations.rates(&speeds[j / V::LEN], load(like, &values, j));
                let time_step = like.splat(per_unit) / rates.frequency;
                rates.frequency.store(&mut chirp[j..]);
                for (slopes, rate) in
                    slopes.as_flattened_mut().iter_mut().zip(rates.vectors.as_flattened())
                {
                    (*rate * time_step).store(&mut slopes[j..]);
                }
            }
            let (mut change, mut lanes) = (like.splat(0.0), [0.0; POINTS]);
            for n in 0..3 {
                let integrals = integrate(like, &slopes[n]);
                for k in 0..3 {
                    let constant = known.vectors[n][k] - integrals[k][anchor];
                    for j in (0..POINTS).step_by(V::LEN) {
                        let value = like.load(&integrals[k][j..]).plus(constant);
                        let weight = if k < 2 { 1.0 / tolerances[n] } else { 0.0 };
                        change =
                            (value - like.load(&values[n][k][j..])).abs().times_add(weight, change);
                        value.store(&mut values[n][k][j..]);
                    }
                }
            }
            change.store(&mut lanes);
            iterations += 1;
            if lanes.iter().sum::<f64>() < 8.0 {
                break;
            } else if iterations == MOST_ITERATIONS {
                return None;
            }
        }
        if !chirp.iter().all(|&chirp| chirp > 0.0) {
            return None;
        }

        // The condition of minimal rotation, ε′ = α′ cos β, gives the rate of ε ∓ α.
        let pole = self.frames.in_j_frame(known.vectors[0])[2].signum();
        let (mut direction, mut rates, mut binding) =
            ([[0.0; POINTS]; 4], [[0.0; POINTS]; 2], [0.0; POINTS]);
        for j in (0..POINTS).step_by(V::LEN) {
            let vectors = load(like, &values, j);
            let (l, slope) = (
                self.frames.in_j_frame(vectors[0]),
                self.frames.in_j_frame(load(like, &slopes, j)[0]),
            );
            for (part, values) in l.into_iter().zip(&mut direction) {
                part.store(&mut values[j..]);
            }
            (l[1].fma(slope[0], -(l[0] * slope[1])) / l[2].plus(pole)).store(&mut rates[0][j..]);
            (like.splat(per_unit) / like.load(&chirp[j..])).store(&mut rates[1][j..]);
            self.equations.binding(speeds[j / V::LEN].v, vectors).store(&mut binding[j..]);
        }
        let [twist, elapsed] = integrate(like, &rates);
        direction[3] = twist;
        let times = elapsed.map(|t| time + (t - elapsed[anchor]));
        let vectors = [
            Series::through(like, &values[0]),
            Series::through(like, &values[1]),
            Series::through(like, &values[2]),
        ];
        let (direction, time) =
            (Series::through(like, &direction), Series::through(like, &[times]));
        let mut excess = direction.excess_of_last_terms([f64::MAX, f64::MAX, f64::MAX, TOLERANCE]);
        excess += time.excess_of_last_terms([
            TOLERANCE * elapsed[POINTS - 1] + 8.0 * f64::EPSILON * times[0].abs()
        ]);
        for (series, tolerance) in vectors.iter().zip(tolerances) {
            excess += series.excess_of_last_terms([tolerance, tolerance, TOLERANCE]);
        }
        let piece =
            Piece { band, time, times: [times[0], times[POINTS - 1]], vectors, direction, pole };
        excess.is_finite().then_some(Attempt { piece, f, values, binding, chirp, excess })
    }

    fn piece_where(&self, is_before: impl Fn(&Piece) -> bool) -> &Piece {
        &self.pieces[self.pieces.partition_point(is_before).min(self.pieces.len() - 1)]
    }

    pub fn at_frequency(&self, f: f64) -> (f64, Sample) {
        let piece = self.piece_where(|piece| piece.band.high < f);
        (piece.time(f), piece.sample(f))
    }

    pub fn at_time(&self, time: f64) -> Sample {
        let piece = self.piece_where(|piece| piece.times[1] < time);
        let ends = [piece.band.low, piece.band.high];
        piece.sample(zero_between(ends, piece.times.map(|t| t - time), |f| piece.time(f) - time))
    }

    pub fn earliest_time(&self) -> f64 {
        self.pieces[0].times[0]
    }
}

#[inline(always)]
fn load<V: Lanes>(like: V, values: &[[Values; 3]; 3], j: usize) -> Vectors<V> {
    let mut vectors = [[like; 3]; 3];
    for (part, values) in vectors.as_flattened_mut().iter_mut().zip(values.as_flattened()) {
        *part = like.load(&values[j..]);
    }
    vectors
}
