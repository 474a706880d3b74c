//! The solution of the equations as Chebyshev series in the frequency, piece by piece.
//!
//! Each piece is found by Picard's iteration: the rates at its 16 points are integrated exactly, which
//! gives better values there. Unlike the stages of a Runge–Kutta step, the points fill vector registers,
//! and the result is already the function of frequency that the kernel needs. So no ODE crate is used.

use crate::error::{Error, ErrorKind, Result, push};
use crate::math::chebyshev::{Interval, POINTS, Series, integrate, points_between};
use crate::math::lanes::Lanes;
use crate::math::real::cbrt;
use crate::math::simd::{Isa, dispatch};
use crate::physics::precession::frames::Frames;
use crate::physics::precession::momentum::Speed;
use crate::physics::precession::spin_taylor::equations::{Drive, Equations, Vectors};
use crate::physics::precession::spins::{Spins, Vector3, in_plane_square};
use std::f64::consts::PI;

/// Relative to the in-plane parts, so that small ones keep their digits.
const TOLERANCE: f64 = 2e-8;
/// The most iterations for a piece, and the most pieces for a binary.
const MOST_ITERATIONS: usize = 40;
const MOST_PIECES: usize = 300_000;
/// The widest piece, as the ratio of its ends. The time to merger then keeps 12 digits.
const WIDEST_RATIO: f64 = 1.6;

/// The times that are looked up together.
const BATCH: usize = 16;

type Values = [f64; POINTS];

/// The binary at one frequency.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub f: f64,
    pub vectors: Vectors<f64>,
}

/// The orbit on a band of frequencies.
pub struct Piece {
    pub band: Interval,
    time: Series<1>,
    /// The times at its two ends.
    times: [f64; 2],
    /// L̂ in the J frame; and the change of ε − `pole` · α along the piece.
    pub direction: Series<4>,
    /// 1 or −1, for L̂ nearer to J or to −J. Where it passes that pole α turns fast, but this difference does not.
    pub pole: f64,
}

impl Piece {
    fn time(&self, f: f64) -> f64 {
        self.time.at(self.band.unit(f))[0]
    }

    /// The frequency and the three parts of L̂ at the first `count` of `times`, by the secant method.
    #[inline(always)]
    fn at_times<V: Lanes>(&self, like: V, times: &[f64; BATCH], count: usize) -> [[f64; BATCH]; 4] {
        let (mut found, mut lanes, one) = ([[0.0; BATCH]; 4], [0.0; BATCH], like.splat(1.0));
        for i in (0..count).step_by(V::LEN) {
            let time = like.load(&times[i..]);
            let (mut a, mut b, mut at_a, mut at_b) =
                (-one, one, (-time).plus(self.times[0]), (-time).plus(self.times[1]));
            for _ in 0..40 {
                // A lane stops once its step is so small that the next would be lost in rounding.
                let step = (at_b * (b - a) / (at_b - at_a)).tamed();
                let step = (b - a).abs().if_less(like.splat(1e-9), like.splat(0.0), step);
                let next = (b - step).if_less(-one, -one, (b - step).if_less(one, b - step, one));
                (a, at_a, b) = (b, at_b, next);
                (b - a).abs().store(&mut lanes);
                if lanes[..V::LEN].iter().all(|&step| step < 1e-9) {
                    break;
                }
                at_b = self.time.at(b)[0] - time;
            }
            let ([x, y, z, _], Interval { low, high, .. }) = (self.direction.at(b), self.band);
            for (part, row) in [b.plus(1.0).polynomial(&[low, (high - low) / 2.0]), x, y, z]
                .into_iter()
                .zip(&mut found)
            {
                part.store(&mut row[i..]);
            }
        }
        found
    }
}

/// L̂, S₁ and S₂ on a piece, in the source frame. They are kept only near the end of the inspiral.
struct AllVectors {
    band: Interval,
    series: [Series<3>; 3],
}

impl AllVectors {
    fn at(&self, f: f64) -> Sample {
        let u = self.band.unit(f);
        Sample { f, vectors: self.series.each_ref().map(|series| series.at(u)) }
    }
}

pub fn too_long() -> Error {
    let requirement = "is too low for the SpinTaylor angles: the orbit would precess by more than \
        about 3·10⁵ turns";
    Error::new(ErrorKind::Domain, "f_min", None, requirement)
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

/// Where the inspiral ends.
pub struct End {
    pub f: f64,
    /// Whether this is the orbit of minimum energy, and nothing else comes near to ending it.
    /// Otherwise LAL's run may end a little later, or earlier.
    pub is_clear: bool,
}

pub struct Orbit<'a> {
    pub equations: &'a Equations,
    pub frames: &'a Frames,
    isa: Isa,
    /// In ascending order, once it has ascended.
    pub pieces: Vec<Piece>,
    latest: Vec<AllVectors>,
    /// The binary at t = 0; and at the lowest frequency so far, with its time.
    pub origin: Sample,
    pub lowest: (Sample, f64),
    /// The sum of the lengths of the two in-plane spins.
    in_plane: f64,
    eta: f64,
}

/// A piece before it is accepted.
struct Attempt {
    piece: Piece,
    vectors: AllVectors,
    f: Values,
    /// [`Equations::binding`] and ω̇.
    binding: Values,
    chirp: Values,
    /// The binary at its far end.
    reached: Sample,
    /// The last terms of its series, as a multiple of the tolerance.
    excess: f64,
}

impl Attempt {
    /// The first point at which LAL's run would have ended: past the minimum energy, where ω̇ has
    /// stopped rising, or above the frequency `highest`.
    fn first_beyond_end(&self, highest: f64) -> Option<usize> {
        let Self { f, binding, chirp, .. } = self;
        (0..POINTS)
            .find(|&j| binding[j] < 0.0 || f[j] > highest || j > 0 && chirp[j] <= chirp[j - 1])
    }

    /// Whether, before point `end`, either test comes so near to failing that it may between the points.
    /// Normally ω̇ rises as f^(11/3), and the binding falls steeply through 0.
    fn grazes_end(&self, end: usize) -> bool {
        let Self { f, binding, chirp, .. } = self;
        (1..POINTS.min(end + 1)).any(|j| {
            let rise = f[j] / f[j - 1] - 1.0;
            chirp[j] < chirp[j - 1] * (1.0 + 0.5 * rise)
                || binding[j] < 0.05 && binding[j - 1] - binding[j] < 0.3 * rise
        })
    }
}

impl<'a> Orbit<'a> {
    /// From the spins at the frequency `f_ref`, where t = 0.
    pub fn new(
        equations: &'a Equations,
        frames: &'a Frames,
        spins: &Spins,
        f_ref: f64,
        isa: Isa,
    ) -> Self {
        let [first, second] = spins.momenta;
        let origin = Sample { f: f_ref, vectors: [[0.0, 0.0, 1.0], first, second] };
        Self {
            equations,
            frames,
            isa,
            pieces: Vec::new(),
            latest: Vec::new(),
            origin,
            lowest: (origin, 0.0),
            in_plane: in_plane_square(first).sqrt() + in_plane_square(second).sqrt(),
            eta: spins.eta,
        }
    }

    /// The next piece from `here` towards the frequency `target`, whose ends have at most the ratio
    /// 1 + `growth`. `None` at the target; and where the frequency stops rising, and so is no variable.
    fn advance(
        &self,
        (here, time): &(Sample, f64),
        target: f64,
        growth: &mut f64,
    ) -> Result<Option<Attempt>> {
        if self.pieces.len() >= MOST_PIECES {
            return Err(too_long());
        }
        loop {
            let next = target.clamp(here.f / (1.0 + *growth), here.f * (1.0 + *growth));
            let band = [here.f.min(next), here.f.max(next)];
            if band[1] <= band[0] * (1.0 + 1e-7) {
                return Ok(None);
            }
            let attempt = dispatch!(self.isa, |like| self.attempt(like, band, here, *time));
            let excess = attempt.as_ref().map_or(f64::INFINITY, |attempt| attempt.excess);
            // The last terms grow about as the 13th power of the width.
            *growth = (band[1] / band[0] - 1.0) * (0.85 * excess.powf(-1.0 / 13.0)).clamp(0.4, 1.6);
            *growth = growth.min(WIDEST_RATIO - 1.0);
            if excess <= 1.0 {
                return Ok(attempt);
            }
        }
    }

    /// About three radians of the faster spin's precession, from the frequency `f` on.
    fn first_growth(&self, f: f64) -> f64 {
        (200.0 * self.eta * PI * f).min(WIDEST_RATIO - 1.0)
    }

    /// Goes on down to the frequency `target`. Returns whether LAL's run surely gets there too.
    pub fn descend(&mut self, target: f64) -> Result<bool> {
        let (mut growth, mut is_plain) = (self.first_growth(self.lowest.0.f), true);
        while let Some(next) =
            self.advance(&self.lowest, target.min(self.lowest.0.f), &mut growth)?
        {
            is_plain &= next.first_beyond_end(f64::INFINITY).is_none() && !next.grazes_end(POINTS);
            self.lowest = (next.reached, next.piece.times[0]);
            push(&mut self.pieces, next.piece)?;
        }
        Ok(is_plain && self.lowest.0.f <= target * (1.0 + 1e-7))
    }

    /// After descending, goes up to the end of the inspiral, or else to the frequency `highest`.
    /// The spins are kept for the last `span` of time.
    pub fn ascend(&mut self, highest: f64, span: f64) -> Result<End> {
        self.pieces.reverse();
        let (mut here, mut growth) = ((self.origin, 0.0), self.first_growth(self.origin.f));
        let mut is_clear = true;
        while let Some(next) = self.advance(&here, f64::INFINITY, &mut growth)? {
            let beyond = next.first_beyond_end(highest);
            is_clear &= !next.grazes_end(beyond.unwrap_or(POINTS));
            let end = beyond.map(|j| {
                let Attempt { f, binding, vectors, .. } = &next;
                if j == 0 || binding[j] >= 0.0 || f[j] > highest {
                    return End { f: f[j.saturating_sub(2)], is_clear: false };
                }
                let at = |f: f64| self.equations.binding(cbrt(PI * f), vectors.at(f).vectors);
                End {
                    f: zero_between([f[j - 1], f[j]], [binding[j - 1], binding[j]], at),
                    is_clear,
                }
            });
            let oldest = self.latest.first().map(|kept| self.time_at(kept.band.high));
            if oldest.is_some_and(|time| time < here.1 - span) {
                self.latest.remove(0);
            }
            here = (next.reached, next.piece.times[1]);
            push(&mut self.pieces, next.piece)?;
            push(&mut self.latest, next.vectors)?;
            if let Some(end) = end {
                return Ok(end);
            }
        }
        Ok(End { f: here.0.f, is_clear: false })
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
        // The derivative of L̂ by the variable of the series.
        let (mut slopes, mut chirp, per_unit) = (values[0], [0.0; POINTS], PI * (high - low) / 2.0);
        let unset = Drive {
            frequency: like,
            of_normal: [like; 2],
            of_other: [like; 2],
            per_momentum: like,
        };
        let (mut iterations, mut drives) = (0, [(unset, like); POINTS]);
        loop {
            for j in (0..POINTS).step_by(V::LEN) {
                let vectors = load(like, &values, j);
                let mut drive = self.equations.drive(&speeds[j / V::LEN], vectors);
                let time_step = like.splat(per_unit) / drive.frequency;
                drive.frequency.store(&mut chirp[j..]);
                for a in 0..2 {
                    (drive.of_normal[a], drive.of_other[a]) =
                        (drive.of_normal[a] * time_step, drive.of_other[a] * time_step);
                }
                drives[j / V::LEN] = (drive, drive.along_normal(vectors));
            }
            let (mut change, mut lanes) = (like.splat(0.0), [0.0; POINTS]);
            // Each component already uses the new values of those before it, which halves the iterations.
            macro_rules! renew {
                ($($k:literal)*) => {$(
                    let mut rates = [[0.0; POINTS]; 3];
                    for j in (0..POINTS).step_by(V::LEN) {
                        let (vectors, (drive, along)) = (load(like, &values, j), &drives[j / V::LEN]);
                        let [first, second] = drive.torques($k, &vectors);
                        (vectors[0][$k].fma(*along, -(first + second)) * drive.per_momentum).store(&mut rates[0][j..]);
                        first.store(&mut rates[1][j..]);
                        second.store(&mut rates[2][j..]);
                    }
                    slopes[$k] = rates[0];
                    for (n, integrals) in integrate(like, &rates).iter().enumerate() {
                        let (constant, weight) = (known.vectors[n][$k] - integrals[anchor], 1.0 / tolerances[n]);
                        for j in (0..POINTS).step_by(V::LEN) {
                            let value = like.load(&integrals[j..]).plus(constant);
                            if $k < 2 {
                                change = (value - like.load(&values[n][$k][j..])).abs().times_add(weight, change);
                            }
                            value.store(&mut values[n][$k][j..]);
                        }
                    }
                )*};
            }
            renew!(0 1 2);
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
                self.frames.in_j_frame([
                    like.load(&slopes[0][j..]),
                    like.load(&slopes[1][j..]),
                    like.load(&slopes[2][j..]),
                ]),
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
        let far = POINTS - 1 - anchor;
        excess.is_finite().then_some(Attempt {
            piece: Piece { band, time, times: [times[0], times[POINTS - 1]], direction, pole },
            vectors: AllVectors { band, series: vectors },
            f,
            binding,
            chirp,
            reached: Sample {
                f: if far == 0 { low } else { high },
                vectors: values.map(|vector| vector.map(|part| part[far])),
            },
            excess,
        })
    }

    fn piece_where(&self, is_before: impl Fn(&Piece) -> bool) -> &Piece {
        &self.pieces[self.pieces.partition_point(is_before).min(self.pieces.len() - 1)]
    }

    /// Whether L̂ is along J at t = 0, as when the in-plane spins cancel. α has no value there.
    pub fn starts_along_j(&self) -> bool {
        let [x, y, _] = self.frames.in_j_frame(self.origin.vectors[0]);
        x.hypot(y) < 1e-6
    }

    pub fn time_at(&self, f: f64) -> f64 {
        self.piece_where(|piece| piece.band.high < f).time(f)
    }

    /// For each of the ascending `times`, the frequency and L̂ in the J frame.
    pub fn normals_at(&self, times: &[f64], mut visit: impl FnMut(f64, Vector3)) {
        let mut rest = times;
        while let [first, ..] = rest {
            let piece = self.piece_where(|piece| piece.times[1] < *first);
            let count =
                rest.iter().take(BATCH).take_while(|&&time| time <= piece.times[1]).count().max(1);
            let batch = std::array::from_fn(|i| rest[i.min(count - 1)]);
            let [f, x, y, z] =
                dispatch!(self.isa, |like| piece.at_times(like.twice(), &batch, count));
            (0..count).for_each(|i| visit(f[i], [x[i], y[i], z[i]]));
            rest = &rest[count..];
        }
    }

    pub fn frequency_at(&self, time: f64) -> f64 {
        let mut frequency = 0.0;
        self.normals_at(&[time], |f, _| frequency = f);
        frequency
    }

    /// The binary at a frequency within the span that [`Self::ascend`] has kept.
    pub fn late_sample(&self, f: f64) -> Sample {
        let kept = self.latest.iter().find(|kept| f <= kept.band.high).or(self.latest.last());
        kept.map_or(self.origin, |kept| kept.at(f))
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
