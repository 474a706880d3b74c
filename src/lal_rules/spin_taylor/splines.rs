//! LAL's splines, laid over the true solution in *windows* where the two differ: at the ends of its
//! knots and of its table of ε, at the kink in that table, and where the orbit's normal passes close
//! to J. There α swings by up to π, faster than LAL's knots or its table resolve, and LAL's errors
//! move the waveform by up to several percent.

use crate::error::{Result, push, reserve};
use crate::lal_rules::spin_taylor::lattice::Lattice;
use crate::math::arithmetic::Arithmetic;
use crate::math::spline::natural;
use crate::physics::precession::angles::Euler;
use crate::physics::precession::spin_taylor::arcs::{Arc, Shape, Sources, Swing, near};
use std::f64::consts::TAU;
use std::ops::{Range, RangeInclusive};

/// A window takes this many intervals on either side of its place. Its spline has these further ones
/// beyond, over which the error of its own ends fades.
const REACH: i64 = 12;
const FADE: i64 = 7;
/// The spline through the last knots stands for the true solution on this many intervals.
const LAST_INTERVALS: i64 = 30;
/// A spline resolves a swing that is this many intervals wide, and Boole's rule one of this many.
const RESOLVED: f64 = 16.0;
const RESOLVED_BY_BOOLE: f64 = 3.0;

/// The entries of LAL's table of ε: `origin` + i · `step`.
#[derive(Clone, Copy)]
pub struct Entries {
    pub origin: f64,
    pub step: f64,
}

impl Entries {
    pub fn number_above(&self, f: f64) -> i64 {
        ((f - self.origin) / self.step).floor() as i64 + 1
    }

    pub fn frequency(&self, number: i64) -> f64 {
        self.origin + number as f64 * self.step
    }
}

/// `base`, with a spline in each of the `windows`: ranges of intervals between `nodes`. `spline`
/// gives an arc for each interval between some of the nodes, with the frequency at which it starts.
/// The angles stay continuous, so what a window adds to them remains above it.
fn overlay(
    sources: Sources,
    base: &[Arc],
    mut windows: Vec<Range<i64>>,
    nodes: RangeInclusive<i64>,
    spline: impl Fn(RangeInclusive<i64>) -> Result<Vec<Arc>>,
) -> Result<Vec<Arc>> {
    let (first, last) = nodes.into_inner();
    windows.iter_mut().for_each(|each| *each = each.start.max(first)..each.end.min(last));
    windows.retain(|window| !window.is_empty());
    windows.sort_unstable_by_key(|window| window.start);
    windows.dedup_by(|next, before| {
        let are_close = next.start <= before.end + FADE;
        before.end = if are_close { before.end.max(next.end) } else { before.end };
        are_close
    });
    let splined: i64 = windows.iter().map(|window| window.end - window.start + 1).sum();
    let (mut arcs, mut done, mut added) = (reserve(base.len() + splined as usize)?, 0.0, [0.0; 2]);
    let copy = |arcs: &mut Vec<Arc>, from: f64, to: f64, added: [f64; 2]| {
        let first = base.partition_point(|arc| arc.end <= from).min(base.len() - 1);
        let last = base.partition_point(|arc| arc.end < to).clamp(first, base.len() - 1);
        let end = |n: usize| if n == last { to } else { base[n].end };
        (first..=last).try_for_each(|n| push(arcs, base[n].moved(added, end(n))))
    };
    for Range { start, end } in windows {
        let from = first.max(start - FADE);
        let all = spline(from..=last.min(end + FADE))?;
        let window = &all[(start - from) as usize..(end - from) as usize];
        let [opening @ Arc { shape: Shape::Spline { start: f, .. }, .. }, ..] = window else {
            continue;
        };
        // Below its first node, a spline runs on.
        if start > first {
            copy(&mut arcs, done, *f, added)?;
        }
        let step = |from: Euler<f64>, to: Euler<f64>| {
            [TAU * ((to.alpha - from.alpha) / TAU).round(), to.epsilon - from.epsilon]
        };
        let into = step(sources.on(opening, *f), sources.at(base, *f));
        let inside = [0, 1].map(|n| added[n] + into[n]);
        window.iter().try_for_each(|arc| push(&mut arcs, arc.moved(inside, arc.end)))?;
        done = window[window.len() - 1].end;
        if end == last {
            return Ok(arcs);
        }
        let out = step(sources.at(base, done), sources.at(window, done));
        added = [0, 1].map(|n| inside[n] + out[n]);
    }
    copy(&mut arcs, done, f64::INFINITY, added).map(|()| arcs)
}

/// The natural splines of α and cos β through these knots, and ε as the integral of α′ cos β.
fn through_knots(lattice: &Lattice, numbers: RangeInclusive<i64>) -> Result<Vec<Arc>> {
    let count = (numbers.end() - numbers.start() + 1) as usize;
    let (mut f, mut angles) = (reserve(count)?, reserve::<[f64; 2]>(count)?);
    for (frequency, [x, y, z]) in lattice.knots(numbers)? {
        f.push(frequency);
        let before = angles.last().map_or(0.0, |[alpha, _]| *alpha);
        let alpha = near(lattice.orbit.frames.azimuth_about_j([x, y, z]), before);
        angles.push([alpha, z / (x * x + y * y + z * z).sqrt()]);
    }
    let (mut arcs, mut reached) = (reserve(count)?, 0.0);
    for ([alpha, cos_beta], ends) in natural(&f, &angles)?.zip(f.windows(2)) {
        let mut epsilon = [reached, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0];
        for (a, c) in (1..4).flat_map(|a| (0..4).map(move |c| (a, c))) {
            epsilon[a + c] += alpha[a] * cos_beta[c] * (a as f64 / (a + c) as f64);
        }
        reached = (ends[1] - ends[0]).polynomial(&epsilon);
        let shape = Shape::Spline { start: ends[0], alpha, cos_beta, epsilon };
        arcs.push(Arc { end: ends[1], offsets: [0.0; 2], shape });
    }
    Ok(arcs)
}

/// The angles with LAL's spline at its first and last knots, and around each swing that its knots do
/// not resolve.
pub fn with_knots(base: &[Arc], swings: &[Swing], lattice: &Lattice) -> Result<Vec<Arc>> {
    let (&Lattice { orbit, first, last, .. }, mut windows) = (lattice, reserve(swings.len() + 3)?);
    windows.push(last - LAST_INTERVALS..last);
    if lattice.starts_at_first {
        windows.push(first..lattice.number_near(0.0).min(first + 2 * REACH) + REACH);
    }
    if orbit.starts_along_j() {
        windows.push(lattice.number_near(0.0) - REACH..lattice.number_near(0.0) + REACH);
    }
    for swing in swings {
        let [time, after] = [swing.f, swing.f + swing.width].map(|f| orbit.time_at(f));
        let number = lattice.number_near(time);
        if after - time < RESOLVED * (lattice.time(number + 1) - lattice.time(number)) {
            windows.push(number - REACH..number + REACH);
        }
    }
    let sources = Sources { pieces: &orbit.pieces, merger: &[] };
    overlay(sources, base, windows, first..=last, |numbers| through_knots(lattice, numbers))
}

/// ε as LAL's table has it, but for the shift by one entry: a natural spline through sums by Boole's
/// rule. `base` is the exact integral, with a kink at the entry `splice`.
pub fn with_table(
    sources: Sources,
    base: &[Arc],
    swings: &[Swing],
    entries: Entries,
    splice: i64,
) -> Result<Vec<Arc>> {
    const BOOLE: [f64; 5] = [7.0, 32.0, 12.0, 32.0, 7.0];
    let (step, exact) = (entries.step, |f: f64| sources.at(base, f).epsilon);
    let narrower_than = |intervals: f64| {
        let narrow = swings.iter().filter(move |swing| swing.width < intervals * step);
        narrow.map(|swing| entries.number_above(swing.f))
    };
    let (mut unresolved, mut windows) = (reserve(swings.len())?, reserve(swings.len() + 2)?);
    unresolved.extend(narrower_than(RESOLVED_BY_BOOLE));
    unresolved.sort_unstable();
    windows.extend(
        narrower_than(RESOLVED).chain([1, splice]).map(|number| number - REACH..number + REACH),
    );

    // Elsewhere the rule is exact. The last point must stay on this side of the splice.
    let boole = |from: f64| {
        let integrand = |k: usize| {
            let f = from + (k as f64 / 4.0).clamp(1e-6, 1.0 - 1e-6) * step;
            (exact(f + 1e-6 * step) - exact(f - 1e-6 * step)) / 2e-6
        };
        BOOLE.iter().enumerate().map(|(k, weight)| weight * integrand(k)).sum::<f64>() / 90.0
    };
    overlay(sources, base, windows, 1..=i64::MAX, |numbers| {
        let count = (numbers.end() - numbers.start() + 1) as usize;
        let (mut f, mut sums, mut arcs) = (reserve(count)?, reserve(count)?, reserve(count)?);
        let mut error = 0.0;
        for number in numbers {
            let (here, next) = (entries.frequency(number), entries.frequency(number + 1));
            let integral = exact(here);
            f.push(here);
            sums.push([integral + error]);
            let nearest =
                unresolved.get(unresolved.partition_point(|&each| each <= number - REACH));
            if nearest.is_some_and(|&each| each < number + REACH) {
                error += boole(here) - (exact(next) - integral);
            }
        }
        let cubics = natural(&f, &sums)?.zip(f.windows(2));
        arcs.extend(cubics.map(|([cubic], ends)| Arc::of_epsilon(ends[0], ends[1], cubic)));
        Ok(arcs)
    })
}
