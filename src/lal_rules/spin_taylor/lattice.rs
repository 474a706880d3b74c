//! LAL samples the orbit at whole multiples of a time step, coarsely at first and finely near the end,
//! and splines the angles through those *knots*. Mostly that is the true solution. But the merger is
//! read from the last knots, which lie far apart in frequency, and for a heavy binary so do the first.
//! This file finds where LAL's knots start and end. Where that is in doubt, it follows LAL's steps.

use crate::error::{Result, reserve};
use crate::lal_rules::spin_taylor::fehlberg::{Run, Snapshot, may_leap};
use crate::physics::precession::angles::Euler;
use crate::physics::precession::frames::Frames;
use crate::physics::precession::momentum::Speed;
use crate::physics::precession::spin_taylor::equations::dot;
use crate::physics::precession::spin_taylor::orbit::{End, Orbit, Sample};
use crate::physics::precession::spins::Vector3;
use std::collections::VecDeque;
use std::f64::consts::PI;
use std::ops::RangeInclusive;

/// The fine run replaces this many coarse intervals.
pub const REFINED: i64 = 8;
/// The last knots that are kept of a run that was followed.
const KEPT: usize = 48;
/// The most samples for which we follow the steps of a whole run.
const MOST_FOLLOWED: f64 = 1e6;
/// With this many coarse knots below the lowest frequency, it does not matter where they start: a
/// spline feels its end less by a factor of 4 with each knot.
const ENOUGH_BELOW: f64 = 4.0;

/// The time steps, in units of M.
#[derive(Clone, Copy)]
pub struct Steps {
    pub fine: f64,
    /// The coarse step, as a multiple of the fine one.
    pub coarseness: f64,
}

/// Where the backward run ends.
#[derive(Clone, Copy)]
pub enum Start {
    /// Above the lowest frequency of the angles, so that LAL falls back to the MSA.
    TooLate,
    /// At this negative multiple of the coarse step.
    At(i64),
    /// So many knots below the lowest frequency that it does not matter.
    FarBelow,
}

/// LAL's knots, numbered from the start of the fine run.
pub struct Lattice<'a> {
    pub orbit: &'a Orbit<'a>,
    steps: Steps,
    /// The start of the fine run, as a multiple of the coarse step.
    fine_start: i64,
    /// The numbers of the first knot that the orbit covers, and of LAL's last.
    pub first: i64,
    pub last: i64,
    /// Whether that first knot is LAL's first.
    pub starts_at_first: bool,
    /// The last knots, if LAL's steps were followed.
    followed: VecDeque<Sample>,
}

impl Steps {
    pub fn coarse(&self) -> f64 {
        self.fine * self.coarseness
    }

    /// The coarse run from t = 0, backwards or forwards to the frequency `end_frequency`.
    fn coarse_run<'a>(&self, orbit: &Orbit<'a>, direction: f64, end_frequency: f64) -> Run<'a> {
        let start = Snapshot { sample: orbit.origin, in_plane: [1.0, 0.0, 0.0] };
        Run {
            equations: orbit.equations,
            start,
            interval: direction * self.coarse(),
            end_frequency,
        }
    }

    /// Takes `orbit` down as far as the angles need it: to `lowest`, or to LAL's first knot. LAL's
    /// run aims `margin` below `lowest`. Its first knot is found only if it matters to the spline, or `is_needed`.
    pub fn descend(
        &self,
        orbit: &mut Orbit,
        lowest: f64,
        margin: f64,
        is_needed: bool,
    ) -> Result<Start> {
        let is_plain = orbit.descend(lowest)?;
        // Further down, the frequency changes more slowly than here.
        let (Sample { vectors, .. }, time) = orbit.lowest;
        let duration = PI * margin / orbit.equations.rates(&Speed::at(lowest), vectors).frequency;
        let has_room_to_refine = -time > (REFINED + 2) as f64 * self.coarse();
        if is_plain && !is_needed && has_room_to_refine && duration > ENOUGH_BELOW * self.coarse() {
            return Ok(Start::FarBelow);
        }
        let mut first = orbit.origin.f;
        let run = self.coarse_run(orbit, -1.0, lowest - margin);
        let count = run.visit(usize::MAX, |each| first = each.sample.f)?;
        // LAL drops the sample before t = 0.
        if count < 2 || first > lowest {
            return Ok(Start::TooLate);
        }
        orbit.descend(first)?;
        Ok(Start::At(-(count as i64)))
    }
}

impl<'a> Lattice<'a> {
    /// For an orbit that has come to its `end`, and runs that could go up to the frequency `highest`.
    /// `angles` are those of the true solution.
    pub fn new(
        orbit: &'a Orbit<'a>,
        steps: Steps,
        (start, end): (Start, End),
        highest: f64,
        angles: impl Fn(f64) -> Euler<f64>,
    ) -> Result<Self> {
        let (time, at_end) = (orbit.time_at(end.f), orbit.late_sample(end.f));
        // A run ends with the step in which it passes the minimum energy, and keeps the samples within
        // that step. So its last sample is in doubt only if the next is close. The orbital phase since
        // the start of the run loosens the control of the steps.
        let is_in_doubt = |step: f64, since: f64| {
            let leap = ((time / step).floor() + 1.0) * step - time;
            !end.is_clear || may_leap(orbit.equations, at_end, PI * end.f * (time - since), leap)
        };
        let is_affordable = time / steps.coarse() < MOST_FOLLOWED;
        let (mut count, mut coarse) = ((time / steps.coarse()).floor() as i64, VecDeque::new());
        if steps.coarseness > 1.0 && is_affordable && is_in_doubt(steps.coarse(), 0.0) {
            coarse = last_of(
                &steps.coarse_run(orbit, 1.0, highest),
                REFINED as usize + 1,
                |each| each,
                &mut count,
            )?;
        }

        // With a coarse factor of 1 the run from t = 0 is the only one.
        let covered = (orbit.lowest.1 / steps.coarse()).ceil() as i64;
        let earliest = if let Start::At(first) = start { first } else { covered };
        let fine_start = match count - REFINED {
            _ if steps.coarseness == 1.0 && is_affordable => 0,
            ninth => (ninth - i64::from(ninth < 0)).max(earliest),
        };
        let since = fine_start as f64 * steps.coarse();
        let mut this = Self {
            orbit,
            steps,
            fine_start,
            first: earliest - fine_start + i64::from(fine_start >= 0 && earliest < 0),
            last: ((time - since) / steps.fine).floor() as i64,
            starts_at_first: matches!(start, Start::At(_)),
            followed: VecDeque::new(),
        };
        // Along J, the anchor of α is the direction of the error of LAL's fine run.
        let anchors_on_error = fine_start < 0 && orbit.starts_along_j();
        if anchors_on_error || is_in_doubt(steps.fine, since) || this.time(this.last) < 0.0 {
            let mut run = steps.coarse_run(orbit, -1.0, 0.0);
            let mut start = run.start;
            if fine_start < 0 {
                run.visit(-fine_start as usize, |each| start = each)?;
            } else if fine_start > 0 {
                start = coarse.front().copied().unwrap_or_else(|| {
                    let sample = orbit.late_sample(orbit.frequency_at(since));
                    let ends = [orbit.origin.f, sample.f].map(angles);
                    Snapshot { sample, in_plane: carried_x_axis(orbit.frames, ends) }
                });
            }
            (run.start, run.interval, run.end_frequency) = (start, steps.fine, highest);
            let kept = KEPT + if anchors_on_error { this.last as usize } else { 0 };
            this.followed = last_of(&run, kept, |each| each.sample, &mut this.last)?;
        }
        Ok(this)
    }

    /// The time of a knot. LAL drops the coarse one before t = 0.
    pub fn time(&self, number: i64) -> f64 {
        if number >= 0 {
            return self.fine_start as f64 * self.steps.coarse() + number as f64 * self.steps.fine;
        }
        let multiple = self.fine_start + number;
        (multiple - i64::from(self.fine_start >= 0 && multiple < 0)) as f64 * self.steps.coarse()
    }

    /// The number of a knot next to `time`.
    pub fn number_near(&self, time: f64) -> i64 {
        let since = time - self.time(0);
        (since / if since < 0.0 { self.steps.coarse() } else { self.steps.fine }) as i64
    }

    /// A knot that was followed, or the one at t = 0.
    fn known(&self, number: i64) -> Option<Sample> {
        let is_origin = self.time(number).abs() < self.steps.fine / 2.0 && number <= 0;
        let followed = usize::try_from(self.last - number)
            .ok()
            .and_then(|n| self.followed.iter().rev().nth(n));
        followed.copied().or(is_origin.then_some(self.orbit.origin))
    }

    /// The frequency of each of these knots, and L̂ in the J frame.
    pub fn knots(&self, numbers: RangeInclusive<i64>) -> Result<Vec<(f64, Vector3)>> {
        let count = (numbers.end() - numbers.start() + 1) as usize;
        let (mut times, mut knots) = (reserve(count)?, reserve(count)?);
        times.extend(numbers.clone().map(|number| self.time(number)));
        self.orbit.normals_at(&times, |f, normal| knots.push((f, normal)));
        for (number, knot) in numbers.zip(&mut knots) {
            if let Some(Sample { f, vectors }) = self.known(number) {
                *knot = (f, self.orbit.frames.in_j_frame(vectors[0]));
            }
        }
        Ok(knots)
    }

    /// The binary at the last knot.
    pub fn last_sample(&self) -> Sample {
        self.known(self.last).unwrap_or_else(|| {
            self.orbit.late_sample(self.orbit.frequency_at(self.time(self.last)))
        })
    }
}

/// The `part` of each of the last samples of `run`, at most `kept`. It sets `count` to the number of all.
fn last_of<T>(
    run: &Run,
    kept: usize,
    part: impl Fn(Snapshot) -> T,
    count: &mut i64,
) -> Result<VecDeque<T>> {
    let mut last = VecDeque::from(reserve(kept)?);
    *count = run.visit(usize::MAX, |each| {
        if last.len() == kept {
            last.pop_front();
        }
        last.push_back(part(each));
    })? as i64;
    Ok(last)
}

/// The source frame's x axis, carried along with the orbital plane between two sets of Euler angles.
fn carried_x_axis(frames: &Frames, angles: [Euler<f64>; 2]) -> Vector3 {
    let [before, after] = angles.map(|Euler { alpha, epsilon, cos: c, sin: s }| {
        let ((sin, cos), (sin_third, cos_third)) = (alpha.sin_cos(), epsilon.sin_cos());
        let (down, across) =
            ([cos * (c * c - s * s), sin * (c * c - s * s), -2.0 * c * s], [-sin, cos, 0.0]);
        let turned = |a: f64, b: f64| [0, 1, 2].map(|k| a * down[k] + b * across[k]);
        [turned(cos_third, -sin_third), turned(sin_third, cos_third)]
    });
    let axes =
        [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].map(|axis| frames.in_j_frame(axis));
    axes.map(|axis| (0..2).map(|n| dot(axes[0], before[n]) * dot(axis, after[n])).sum())
}
