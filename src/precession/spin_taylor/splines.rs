//! LAL's splines, laid over the true solution wherever the two differ: at the last knots, and where the
//! orbit's normal passes close to J. There α swings by up to π, faster than LAL's knots or its table of ε
//! resolve, and LAL's errors move the waveform by up to several percent.

use crate::error::{Result, push, reserve};
use crate::kernel::twist::angles::Euler;
use crate::math::arithmetic::Arithmetic;
use crate::math::elementary::to_polar;
use crate::precession::frames::Frames;
use crate::precession::spin_taylor::arcs::{Arc, Inspiral, Swing, angles_at, near};
use crate::precession::spin_taylor::fehlberg::Sample;
use crate::precession::spin_taylor::lattice::{KNOTS, Lattice};
use crate::precession::spin_taylor::orbit::Orbit;
use arrayvec::ArrayVec;
use std::f64::consts::TAU;

/// A window takes this many intervals on either side, and its spline has these further ones beyond, over
/// which the error of its ends fades.
const REACH: usize = 12;
const FADE: usize = 7;
/// A swing is resolved if it is this many intervals wide.
const RESOLVED: f64 = 8.0;

type Window = ArrayVec<Inspiral, KNOTS>;

/// The entries of LAL's table of ε: `origin` + i · `step`.
#[derive(Clone, Copy)]
pub struct Entries {
    pub origin: f64,
    pub step: f64,
}

impl Entries {
    pub fn first_above(&self, f: f64) -> f64 {
        self.origin + (((f - self.origin) / self.step).floor() + 1.0) * self.step
    }
}

/// `base`, with each window's arcs in place of its own. `window` gets the frequency up to which that is done.
/// The angles stay continuous, so what a window adds to them remains above it.
fn overlay<T>(
    base: &[Inspiral],
    places: impl Iterator<Item = T>,
    window: impl Fn(T, f64) -> Window,
) -> Result<Vec<Inspiral>> {
    let (mut arcs, mut done, mut added) = (reserve(base.len() + KNOTS)?, 0.0, [0.0; 2]);
    let copy = |arcs: &mut Vec<Inspiral>, from: f64, to: f64, added: [f64; 2]| {
        let first = base.partition_point(|arc| arc.end() <= from).min(base.len() - 1);
        let last = base.partition_point(|arc| arc.end() < to).clamp(first, base.len() - 1);
        (first..=last).try_for_each(|n| {
            push(arcs, base[n].moved(added, if n == last { to } else { base[n].end() }))
        })
    };
    for place in places {
        let window = window(place, done);
        let (Some(first @ &Inspiral::Spline { start, .. }), Some(last)) =
            (window.first(), window.last())
        else {
            continue;
        };
        copy(&mut arcs, done, start, added)?;
        let step = |from: Euler<f64>, to: Euler<f64>| {
            [TAU * ((to[0] - from[0]) / TAU).round(), to[1] - from[1]]
        };
        let into = step(first.at(start), angles_at(base, start));
        let inside = [0, 1].map(|n| added[n] + into[n]);
        window.iter().try_for_each(|arc| push(&mut arcs, arc.moved(inside, arc.end())))?;
        done = last.end();
        let out = step(angles_at(base, done), last.at(done));
        added = [0, 1].map(|n| inside[n] + out[n]);
    }
    if done < base[base.len() - 1].end() {
        copy(&mut arcs, done, base[base.len() - 1].end(), added)?;
    }
    Ok(arcs)
}

/// The spline through `knots`, on the intervals that are `wanted`.
fn through_knots(frames: &Frames, knots: &[Sample], wanted: impl Fn(usize) -> bool) -> Window {
    let (mut f, mut azimuths, mut cosines) = ([0.0; KNOTS], [0.0; KNOTS], [0.0; KNOTS]);
    for (j, knot) in knots.iter().enumerate() {
        let [x, y, z] = frames.in_j_frame(knot.vectors[0]);
        (f[j], cosines[j]) = (knot.f, z / (x * x + y * y + z * z).sqrt());
        azimuths[j] = near(to_polar(x, y).1, azimuths[j.saturating_sub(1)]);
    }
    let (f, mut reached) = (&f[..knots.len()], 0.0);
    let (alphas, cosines) = (natural_spline(f, &azimuths), natural_spline(f, &cosines));
    let arc = |j: usize| {
        let mut epsilon = [reached, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0];
        for (a, c) in (1..4).flat_map(|a| (0..4).map(move |c| (a, c))) {
            epsilon[a + c] += alphas[j][a] * cosines[j][c] * a as f64 / (a + c) as f64;
        }
        reached = (f[j + 1] - f[j]).polynomial(&epsilon);
        Inspiral::Spline {
            start: f[j],
            end: f[j + 1],
            alpha: alphas[j],
            cos_beta: cosines[j],
            epsilon,
        }
    };
    (0..f.len() - 1).filter(|&j| wanted(j)).map(arc).collect()
}

/// The angles with LAL's spline at the `last` knots, and around each swing that its knots do not resolve.
pub fn with_knots(
    base: &[Inspiral],
    swings: &[Swing],
    orbit: &Orbit,
    lattice: &Lattice,
    last: &[Sample],
) -> Result<Vec<Inspiral>> {
    let splice = last.len().saturating_sub(KNOTS - 10);
    let latest = orbit.at_frequency(last[splice].f).0;
    overlay(base, swings.iter().map(Some).chain([None]), |swing, done| {
        let Some(swing) = swing else { return through_knots(orbit.frames, last, |j| j >= splice) };
        let time = orbit.at_frequency(swing.f).0;
        if time > latest
            || swing.width
                > RESOLVED
                    * (orbit.at_time(lattice.after(time)).f - orbit.at_time(lattice.before(time)).f)
        {
            return Window::new();
        }
        let first = (0..REACH + FADE).fold(time, |time, _| lattice.before(time));
        let times = std::iter::successors(Some(first), |&time| Some(lattice.after(time)))
            .take(2 * (REACH + FADE) + 1);
        let covered = orbit.earliest_time()..latest + FADE as f64 * lattice.step;
        let knots: ArrayVec<_, KNOTS> =
            times.filter(|time| covered.contains(time)).map(|time| orbit.at_time(time)).collect();
        let is_inner =
            |j: usize| (j >= FADE || first < covered.start) && j + FADE + 1 < knots.len();
        if knots.len() <= FADE + 1 || !knots.is_sorted_by(|a, b| a.f < b.f) {
            return Window::new();
        }
        through_knots(orbit.frames, &knots, |j| is_inner(j) && knots[j].f >= done * (1.0 - 1e-12))
    })
}

/// ε as LAL's table has it, but for the shift by one entry: around each swing that it does not resolve,
/// the spline through sums by Boole's rule. Windows end below the frequency `highest`.
pub fn with_table(
    base: &[Inspiral],
    swings: &[Swing],
    entries: Entries,
    highest: f64,
) -> Result<Vec<Inspiral>> {
    const BOOLE: [f64; 5] = [7.0, 32.0, 12.0, 32.0, 7.0];
    let step = entries.step;
    let integrand = |f: f64| {
        let [below, above] = [-1e-4, 1e-4].map(|x| angles_at(base, f + x * step)[1]);
        (above - below) / (2e-4 * step)
    };
    overlay(base, swings.iter().filter(|swing| swing.width < RESOLVED * step), |swing, done| {
        let first = (entries.first_above(swing.f) - (REACH + FADE) as f64 * step)
            .max(entries.origin + step);
        let f: ArrayVec<_, KNOTS> = (0..2 * (REACH + FADE))
            .map(|j| first + j as f64 * step)
            .take_while(|&f| f < highest)
            .collect();
        if f.len() <= FADE + 1 {
            return Window::new();
        }
        let mut sums = [0.0; KNOTS];
        for j in 1..f.len() {
            let terms = BOOLE
                .iter()
                .enumerate()
                .map(|(k, weight)| weight * integrand(f[j - 1] + k as f64 * step / 4.0));
            sums[j] = sums[j - 1] + step / 90.0 * terms.sum::<f64>();
        }
        let (cubics, skipped) =
            (natural_spline(&f, &sums), if first < entries.origin + 1.5 * step { 0 } else { FADE });
        let arc = |j: usize| {
            let [a, b, c, d] = cubics[j];
            Inspiral::Spline {
                start: f[j],
                end: f[j + 1],
                alpha: [0.0; 4],
                cos_beta: [0.0; 4],
                epsilon: [a, b, c, d, 0.0, 0.0, 0.0],
            }
        };
        (skipped..f.len() - 1 - FADE).filter(|&j| f[j] > done - step / 2.0).map(arc).collect()
    })
}

/// The cubic of each interval, in the distance from its start.
fn natural_spline(x: &[f64], y: &[f64; KNOTS]) -> [[f64; 4]; KNOTS] {
    let (width, chord) =
        (|j: usize| x[j + 1] - x[j], |j: usize| (y[j + 1] - y[j]) / (x[j + 1] - x[j]));
    // Half the second derivatives: a tridiagonal system, eliminated forwards and solved backwards.
    let (mut bends, mut ratios, mut cubics) = ([0.0; KNOTS], [0.0; KNOTS], [[0.0; 4]; KNOTS]);
    for j in 1..x.len() - 1 {
        let pivot = 2.0 * (width(j - 1) + width(j)) - width(j - 1) * ratios[j - 1];
        ratios[j] = width(j) / pivot;
        bends[j] = (3.0 * (chord(j) - chord(j - 1)) - width(j - 1) * bends[j - 1]) / pivot;
    }
    for j in (0..x.len() - 1).rev() {
        bends[j] -= ratios[j] * bends[j + 1];
        let slope = chord(j) - width(j) * (2.0 * bends[j] + bends[j + 1]) / 3.0;
        cubics[j] = [y[j], slope, bends[j], (bends[j + 1] - bends[j]) / (3.0 * width(j))];
    }
    cubics
}
