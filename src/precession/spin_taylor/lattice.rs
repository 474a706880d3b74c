//! LAL samples the orbit at whole multiples of a time step, coarsely at first and finely near the end,
//! and splines the angles through those *knots*. Mostly that is the true solution. But the last knots lie
//! far apart in frequency, and the merger is read from there, so we must have the same ones.

use crate::error::{Result, reserve};
use crate::kernel::twist::angles::Euler;
use crate::precession::frames::Frames;
use crate::precession::momentum::Speed;
use crate::precession::spin_taylor::arcs::{Inspiral, angles_at};
use crate::precession::spin_taylor::equations::{Equations, dot};
use crate::precession::spin_taylor::fehlberg::{Run, Sample, may_leap};
use crate::precession::spin_taylor::orbit::{End, Orbit};
use crate::precession::spins::Vector3;
use std::collections::VecDeque;
use std::f64::consts::PI;

/// The knots that are kept. A spline feels its lower end ten knots later by a factor of 10⁻⁶.
pub const KNOTS: usize = 40;
/// The most samples for which we follow the steps of a whole run.
const MOST_FOLLOWED: f64 = 1e6;

#[derive(Clone, Copy)]
pub struct Lattice {
    /// The fine time step, and the coarse one as a multiple of it.
    pub step: f64,
    pub coarseness: f64,
    /// The time at which the fine knots start, once [`Self::last_knots`] has found it.
    pub fine_start: f64,
}

impl Lattice {
    fn coarse_step(&self) -> f64 {
        self.step * self.coarseness
    }

    /// The times of the knots next to `time`. LAL drops the first coarse one before t = 0.
    pub fn before(&self, time: f64) -> f64 {
        let step =
            if time > self.fine_start + self.step / 2.0 { self.step } else { self.coarse_step() };
        self.skipping_lost((time / step - 1e-6).ceil() - 1.0, step, -1.0)
    }

    pub fn after(&self, time: f64) -> f64 {
        let step =
            if time > self.fine_start - 1e-6 * self.step { self.step } else { self.coarse_step() };
        self.skipping_lost((time / step + 1e-6).floor() + 1.0, step, 1.0)
    }

    fn skipping_lost(&self, number: f64, step: f64, direction: f64) -> f64 {
        let is_lost = number == -1.0 && -step < self.fine_start;
        step * if is_lost { number + direction } else { number }
    }

    /// Whether LAL's backward run surely has a knot between `lowest` and `margin` below.
    /// Further down, the frequency changes more slowly than here.
    pub fn surely_reaches(&self, orbit: &Orbit, lowest: f64, margin: f64) -> bool {
        let (time, sample) = orbit.at_frequency(lowest);
        let duration =
            PI * margin / orbit.equations.rates(&Speed::at(lowest), sample.vectors).frequency;
        (-time / self.coarse_step()).ceil().max(2.0) * self.coarse_step() < 0.95 * duration - time
    }

    /// The same question, by LAL's own steps.
    pub fn reaches(
        &self,
        equations: &Equations,
        start: Sample,
        lowest: f64,
        margin: f64,
    ) -> Result<bool> {
        let run = Run {
            equations,
            start,
            in_plane: [1.0, 0.0, 0.0],
            interval: -self.coarse_step(),
            end_frequency: lowest - margin,
        };
        let mut first_knot = start.f;
        Ok(run.visit(|sample| first_knot = sample.f)? >= 2 && first_knot <= lowest)
    }

    /// The last knots, of a run from `origin` that could go up to the frequency `highest`.
    pub fn last_knots(
        &mut self,
        orbit: &Orbit,
        arcs: &[Inspiral],
        origin: Sample,
        end: &End,
        highest: f64,
    ) -> Result<VecDeque<Sample>> {
        let (equations, (time, last)) = (orbit.equations, orbit.at_frequency(end.f));
        let earliest = |step: f64| (orbit.earliest_time() / step).ceil();

        // A run ends with the step in which it passes the minimum energy, and keeps the samples within that
        // step. Only if the next one is close must we follow LAL's steps. The orbital phase loosens their control.
        let mut coarse_count = (time / self.coarse_step()).floor();
        let (before, turns) = ((time / self.step).floor(), |duration: f64| PI * end.f * duration);
        let may_reach = |next: f64, duration: f64| {
            !end.is_minimum || may_leap(equations, &last, turns(duration), next - time)
        };
        let is_affordable = coarse_count < MOST_FOLLOWED;
        if self.coarseness > 1.0
            && is_affordable
            && may_reach((coarse_count + 1.0) * self.coarse_step(), time)
        {
            let interval = self.coarse_step();
            let run = Run {
                equations,
                start: origin,
                in_plane: [1.0, 0.0, 0.0],
                interval,
                end_frequency: highest,
            };
            coarse_count = run.visit(drop)? as f64;
        }

        // The fine run starts at the ninth coarse knot from the end. With a factor of 1 it is the only run.
        let ninth = match coarse_count - 8.0 {
            _ if self.coarseness == 1.0 && is_affordable => 0.0,
            ninth => ninth - f64::from(ninth < 0.0),
        };
        let start = self.coarseness * ninth.max(earliest(self.coarse_step()));
        self.fine_start = start * self.step;
        let is_sure = !may_reach((before + 1.0) * self.step, time - self.fine_start);
        let mut knots = VecDeque::from(reserve(KNOTS)?);
        if !is_sure {
            let start = if start == 0.0 { origin } else { orbit.at_time(self.fine_start) };
            let in_plane =
                carried_x_axis(orbit.frames, [origin.f, start.f].map(|f| angles_at(arcs, f)));
            Run { equations, start, in_plane, interval: self.step, end_frequency: highest }.visit(
                |sample| {
                    if knots.len() == KNOTS {
                        knots.pop_front();
                    }
                    knots.push_back(sample);
                },
            )?;
        }
        let known = if is_sure { before } else { start };
        for number in (0..KNOTS - knots.len())
            .map(|k| known - k as f64)
            .take_while(|&n| n >= earliest(self.step))
        {
            knots.push_front(orbit.at_time(number * self.step));
        }
        Ok(knots)
    }
}

/// The source frame's x axis, carried along with the orbital plane between two sets of Euler angles.
fn carried_x_axis(frames: &Frames, angles: [Euler<f64>; 2]) -> Vector3 {
    let [before, after] = angles.map(|[alpha, epsilon, c, s]| {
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
