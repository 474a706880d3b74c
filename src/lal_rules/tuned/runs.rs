//! The SpinTaylor angles of IMRPhenomXPNR, version 330: from where LAL integrates, and how they go on after its
//! last knot. They need no third angle.

use crate::error::{Result, require};
use crate::lal_rules::request::Request;
use crate::lal_rules::spin_taylor::samples::highest_order;
use crate::lal_rules::spin_taylor::{Solution, solve};
use crate::lal_rules::tuned::lattice::Steps;
use crate::math::columns::{Column, for_each_vector};
use crate::math::lanes::Lanes;
use crate::math::simd::{Isa, dispatch};
use crate::physics::precession::angles::{Angles, Euler, EulerColumns, spans_of};
use crate::physics::precession::frames::Frames;
use crate::physics::precession::spin_taylor::arcs::{Arc, Shape, Sources};
use crate::physics::precession::spin_taylor::merger::{Continuation, TAKE_OVER};
use crate::physics::precession::spins::Spins;
use crate::physics::precession::tuned::alpha::Alpha;
use crate::physics::precession::tuned::beta::Beta;
use crate::physics::precession::tuned::map::FrequencyMap;
use crate::physics::precession::tuned::single_spin::SingleSpin;
use crate::physics::remnant::{Remnant, Ringing};
use crate::request::interface::Setting;
use crate::request::modes::Mode;
use std::f64::consts::{PI, TAU};
use std::ops::Range;

/// The lowest frequency of the integration. LAL guesses the start of its table, from the spins at the reference
/// frequency; `first` is that of the first sample.
pub fn lowest_frequency(request: &Request, spins: &Spins, steps: &Steps, first: f64) -> f64 {
    let (binary, given) = (&request.binary, request.options.precession.get(Setting::HighestOrder));
    let order = if given > 0 { given.into() } else { highest_order(&request.options) };
    let single = SingleSpin::new(spins, binary, None);
    let starts = [Alpha::usual_joins(&single.variables)[0], Beta::usual_start(&single)];
    let ring = Remnant::new(binary).ringing(binary, Mode::L2M2).ring;
    let [inspiral_end, _] = FrequencyMap::dominant_joins(starts, ring, binary.cutoff());
    let lattice = steps.lattice(
        2.0 * first / order / if 0.325 * order * inspiral_end < first { 1.5 } else { 1.0 },
    );
    lattice.frequency(lattice.first)
}

/// The runs from `lowest` up to eight widths above the `ringing`; `None` where LAL falls back to the MSA.
pub fn run(
    request: &Request,
    (spins, frames): (&Spins, &Frames),
    lowest: f64,
    ringing: Ringing,
    needs_first_knot: bool,
) -> Result<Option<Solution>> {
    let requirement =
        "with SpinTaylor angles it must not lie below 2 f_min/m, for the highest order m";
    require(request.f_ref() >= lowest, "f_ref", request.f_ref_in_hertz, requirement)?;
    solve(request, (spins, None), frames, lowest, ringing, needs_first_knot)
}

/// α and the orbit's tilt, whose half angles keep their signs. α counts from its value at the reference frequency.
pub struct Evolving {
    pub solution: Solution,
    pub take_over: f64,
    continuation: Continuation,
    offset: f64,
}

/// The angles on `arc`. LAL limits its spline of cos β to ±1.
#[inline(always)]
fn limited<V: Lanes>(sources: Sources, arc: &Arc, f: V) -> Euler<V> {
    let (angles, zero, one) = (sources.on(arc, f), f.splat(0.0), f.splat(1.0));
    if !matches!(arc.shape, Shape::Spline { .. }) {
        return angles;
    }
    Euler {
        cos: angles.sin.if_less(one, angles.cos, zero),
        sin: angles.cos.if_less(one, angles.sin, zero),
        ..angles
    }
}

impl Evolving {
    /// For a dominant mode with this `ringing`, and a mode (2,1) with the damping frequency `damp_21`.
    pub fn new(
        request: &Request,
        solution: Solution,
        ringing: Ringing,
        damp_21: f64,
        final_beta: f64,
    ) -> Self {
        let (last, at) = (solution.last.f, |f: f64| solution.sources().at(&solution.arcs, f));
        let f_end = if last > ringing.ring - ringing.damp {
            1.02 * Remnant::new(&request.binary).meco
        } else {
            last
        };
        let continuation =
            Continuation::new(at, f_end, TAU * (damp_21 - ringing.damp), Some(final_beta));
        // In the J frame the orbit's normal starts at the azimuth π.
        let offset = -PI - TAU * ((at(request.f_ref().min(last)).alpha - PI) / TAU).round();
        Self { take_over: TAKE_OVER * f_end, continuation, offset, solution }
    }

    /// The solution itself, also beyond `take_over`.
    pub fn solved(&self, f: f64) -> Euler<f64> {
        let arcs = &self.solution.arcs;
        limited(
            self.solution.sources(),
            &arcs[arcs.partition_point(|arc| arc.end <= f).min(arcs.len() - 1)],
            f,
        )
    }

    pub fn at(&self, f: f64) -> Euler<f64> {
        let angles = if f < self.take_over { self.solved(f) } else { self.continuation.angles(f) };
        Euler { alpha: angles.alpha + self.offset, ..angles }
    }

    #[inline(always)]
    fn store<V: Lanes>(
        &self,
        i: usize,
        Euler { alpha, cos, sin, .. }: Euler<V>,
        out: &mut EulerColumns,
    ) {
        out.store(i, [alpha.plus(self.offset).tamed(), alpha.splat(0.0), cos.tamed(), sin.tamed()]);
    }

    #[inline(always)]
    fn run<V: Lanes>(&self, like: V, f: &Column, span: Range<usize>, out: &mut EulerColumns) {
        let merger = span.start + f[span.clone()].partition_point(|&f| f < self.take_over);
        for (arc, span) in
            spans_of(&self.solution.arcs, |arc, f| arc.end <= f, f, span.start..merger)
        {
            for_each_vector!(i in span, V::LEN, {
                self.store(i, limited(self.solution.sources(), arc, like.load(&f[i..])), out);
            });
        }
        for_each_vector!(i in merger..span.end, V::LEN, {
            self.store(i, self.continuation.angles(like.load(&f[i..])), out);
        });
    }
}

/// For the dominant mode only.
impl Angles for Evolving {
    fn sample(&self, isa: Isa, f: &Column, _: Mode, span: Range<usize>, out: &mut EulerColumns) {
        dispatch!(isa, |like| self.run(like.twice(), f, span, out));
    }
}
