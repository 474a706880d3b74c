//! The tuned opening angle (arXiv:2107.08876). It is that of the strongest emission, not of the orbit. In the
//! inspiral it follows from the orbit's tilt, and is rescaled so that it runs into the merger's form,
//!
//! β(f) = B₀ + (B₁ + B₂f + B₃f²)/(1 + B₄ (f + B₅)²).

use crate::lal_rules::guards::{NEVER, STEP, quotient};
use crate::math::elementary::{from_polar, to_polar};
use crate::math::lanes::Lanes;
use crate::physics::fits::{self, SpinVariables};
use crate::physics::precession::angles::Euler;
use crate::physics::precession::momentum::{OrbitalMomentum, Speed};
use crate::physics::precession::msa::Msa;
use crate::physics::precession::spins::Spins;
use crate::physics::precession::tuned::alpha::hermite;
use crate::physics::precession::tuned::single_spin::SingleSpin;
use std::f64::consts::{FRAC_PI_2, FRAC_PI_3, FRAC_PI_6, PI};

/// β in rad, from −2π to 2π.
#[inline(always)]
pub fn tilt<V: Lanes>(angles: Euler<V>) -> V {
    to_polar(angles.cos, angles.sin).1.times(2.0)
}

/// The leading orders of the dominant mode's amplitude, times 84, as a cubic in the orbital speed.
pub fn amplitude_series(Spins { eta, delta, .. }: &Spins, aligned_spin: f64) -> [f64; 4] {
    [84.0, 0.0, 110.0 * eta - 214.0, 56.0 * (3.0 * PI - (1.0 + delta - eta) * aligned_spin)]
}

/// What turns the tilt of the orbit into that of the strongest emission, by post-Newtonian amplitudes.
#[derive(Clone, Copy)]
pub struct Emission {
    momentum: OrbitalMomentum,
    /// The total angular momentum is taken as the orbital one plus this.
    excess: f64,
    aligned: [f64; 4],
    /// The factor of the in-plane angular momentum times v³ in the amplitude.
    in_plane: f64,
}

impl Emission {
    pub fn new(spins: &Spins, momentum: OrbitalMomentum, excess: f64) -> Self {
        let Spins { eta, delta, fractions: [mu1, _], .. } = *spins;
        let aligned = amplitude_series(spins, spins.effective_aligned() / mu1);
        Self {
            momentum,
            excess,
            aligned,
            in_plane: 7.0 * (6.0 + 6.0 * delta + 5.0 * eta) / (mu1 * mu1),
        }
    }

    #[inline(always)]
    fn at<V: Lanes>(&self, speed: &Speed<V>, tilt: V) -> V {
        let (v, (c, s)) = (speed.v, from_polar(tilt.splat(1.0), tilt.times(0.5)));
        let (sine, cosine, p) = ((c + c) * s, c.fma(c, -(s * s)), v.polynomial(&self.aligned));
        let q = (self.momentum.at(speed).plus(self.excess) * sine).abs().times(self.in_plane)
            * v
            * v
            * v;
        let across = (p * sine - q * cosine.polynomial(&[-1.0, 2.0])) / c;
        to_polar((p * c).times_add(2.0, (q * s).times(4.0)), across.tamed()).1.times(2.0)
    }
}

/// The merger's form, and the frequencies between which it holds.
#[derive(Clone, Copy)]
struct MergerForm {
    b: [f64; 6],
    start: f64,
    end: f64,
}

impl MergerForm {
    fn new(v: &SpinVariables, final_tilt: f64) -> Self {
        let (b1, b2, b4, b5) =
            (fits::beta_b1(v), fits::beta_b2(v), fits::beta_b4(v).max(175.0), fits::beta_b5(v));
        let (b3, root) = (b2 * fits::beta_b3(v), b4.sqrt());
        // With x = √B₄ (f + B₅), β is a constant plus (p + r x)/(1 + x²): one maximum, one minimum, and three
        // points of inflection.
        let (p, r) = (b1 - b2 * b5 + b3 * b5 * b5 - b3 / b4, (b2 - 2.0 * b3 * b5) / root);
        let (angle, frequency) = (r.atan2(p), |x: f64| x / root - b5);
        let peak = (angle / 2.0).tan();
        let mut inflections =
            [0.0, 1.0, 2.0].map(|k| (angle / 3.0 - FRAC_PI_6 + k * FRAC_PI_3).tan());
        inflections.sort_unstable_by(f64::total_cmp);

        // It starts well before the `steepest` point of its descent, but not before its maximum.
        let back = |f: f64| if f >= 0.06 { f - 0.03 } else { 0.6 * f };
        let start_of_descent = |steepest: f64| {
            if back(frequency(steepest)) > frequency(peak) {
                return back(frequency(steepest));
            }
            let slope = root * (r - steepest * (2.0 * p + r * steepest))
                / (1.0 + steepest * steepest).powi(2);
            let (wanted, scale) = (slope * slope / 400.0, b4 / (1.0 + peak * peak).powi(2));
            let (second, third) = (2.0 * p.hypot(r) * scale, 6.0 * r * root * scale);
            frequency(peak)
                + 2.0 * wanted / (second + (second * second - 2.0 * third * wanted).sqrt())
        };
        let dip = frequency(-1.0 / peak);
        let (start, end) = match r {
            ..0.0 => (start_of_descent(inflections[1]), dip),
            // The minimum comes first, but too far below the band to count.
            _ if r > 0.0 && p / (r * root) + b5 / 2.0 > -2141.0 / 90988.0 => {
                (start_of_descent(inflections[2]), NEVER)
            }
            _ => (back(dip), dip),
        };
        let (start, end) = if start >= 0.0 { (start, end) } else { (NEVER, NEVER) };
        Self { b: [final_tilt - fits::beta_b0(v), b1, b2, b3, b4, b5], start, end }
    }

    #[inline(always)]
    fn at<V: Lanes>(&self, f: V) -> V {
        let [b0, b1, b2, b3, b4, b5] = self.b;
        (f.polynomial(&[b1, b2, b3]) / f.plus(b5).polynomial(&[1.0, 0.0, b4])).plus(b0)
    }

    fn is_usable(&self) -> bool {
        let first = self.at(self.start);
        (0.009..NEVER).contains(&self.start) && first > 0.0 && first <= 5.0 * (self.b[0] + 0.1)
    }
}

/// For SpinTaylor angles, which end before the merger's form starts.
pub struct Evolved<'a> {
    /// The first frequency of the solution, and where a closed form takes over from it.
    pub band: [f64; 2],
    /// The tilt of the solution itself, and the MSA, whose slope the tilt is to end with.
    pub tilt: &'a dyn Fn(f64) -> f64,
    pub guide: &'a Msa,
}

#[derive(Clone, Copy)]
pub struct Beta {
    emission: Emission,
    merger: MergerForm,
    is_attached: bool,
    /// With two spins, the tilt's oscillations fade into the tilt of this single spin.
    single: Option<Msa>,
    /// From the first frequency on the orbit's tilt is this cubic in the distance from the second.
    bridge: Option<([f64; 2], [f64; 4])>,
    /// The rescaling, as a quadratic in f; and a constant that is added to its result.
    factor: [f64; 3],
    constant: f64,
    weight: f64,
}

impl Beta {
    /// `inspiral` is the orbit's tilt. If it `may_hold`, a β that is tiny in the inspiral is made constant there.
    pub fn new(
        (spin, v): (&SingleSpin, &SpinVariables),
        emission: Emission,
        single: Option<Msa>,
        inspiral: impl Fn(f64) -> f64,
        evolved: Option<Evolved>,
        may_hold: bool,
    ) -> Self {
        let (merger, weight) = (MergerForm::new(v, spin.final_tilt), spin.weight);
        let is_attached = !spin.is_outside && merger.is_usable();
        let mut this = Self {
            emission,
            merger,
            is_attached,
            single,
            bridge: None,
            factor: [0.0; 3],
            constant: 0.0,
            weight,
        };
        if !is_attached {
            return this;
        }
        // The value and the slope that the emission's tilt has at the join, before it is rescaled.
        let (join, emitted) = (merger.start, |f: f64, tilt: f64| emission.at(&Speed::at(f), tilt));
        let (value, slope) = match evolved {
            None => {
                let plain = |f: f64| emitted(f, this.faded(f, &Speed::at(f), [inspiral(f)])[0]);
                (plain(join), quotient(plain, join))
            }
            Some(Evolved { band: [first, take_over], tilt, guide }) => {
                let guide = |f: f64| single.as_ref().unwrap_or(guide).tilt(&Speed::at(f));
                let from = take_over.min(0.9 * join) - STEP;
                let left = from.max(first + 2.0 * STEP);
                let ends =
                    [[tilt(left), quotient(tilt, left)], [tilt(left), quotient(guide, join)]];
                this.bridge = Some(([from, left], hermite(join - left, ends)));
                let last = if single.is_some() { guide(join) } else { tilt(left) };
                (emitted(join, last), quotient(|f| emitted(f, guide(f)), join))
            }
        };
        let (target, ratio) = (merger.at(join), merger.at(join) / value);
        if may_hold && weight == 1.0 && value < 0.01 * target {
            return Self { constant: target, ..this };
        }
        let rise = join * (quotient(|f| merger.at(f), join) - ratio * slope) / value;
        let [linear, square] = [2.0 * (ratio - 1.0) - rise, rise - (ratio - 1.0)].map(Lanes::tamed);
        Self { factor: [1.0, linear / join, square / (join * join)], ..this }
    }

    /// Where the merger's form would start for this spin, were its fits not limited.
    pub fn usual_start(spin: &SingleSpin) -> f64 {
        MergerForm::new(&spin.variables, spin.final_tilt).start
    }

    /// Where the merger's form starts, or would.
    pub fn merger_start(&self) -> f64 {
        self.merger.start
    }

    /// Where it leaves an evolved tilt.
    pub fn bridge_start(&self) -> f64 {
        self.bridge.map_or(NEVER, |([from, _], _)| from)
    }

    pub fn attached_at(&self) -> f64 {
        if self.is_attached { self.merger.start } else { NEVER }
    }

    /// From this frequency on the inspiral's tilt does not count.
    pub fn inspiral_end(&self) -> f64 {
        if self.weight == 1.0 { self.attached_at().next_up() } else { NEVER }
    }

    /// The orbit's `tilts`, with the oscillations of two spins faded out towards the merger.
    #[inline(always)]
    fn faded<V: Lanes, const N: usize>(&self, f: V, speed: &Speed<V>, mut tilts: [V; N]) -> [V; N] {
        if let Some(single) = &self.single {
            let (mean, cos) = (
                single.tilt(speed),
                from_polar(f.splat(1.0), f.times(FRAC_PI_2 / self.merger.start)).0,
            );
            let share = f.if_less(f.splat(self.merger.start), cos * cos, f.splat(0.0));
            for tilt in &mut tilts {
                *tilt = (*tilt - mean).fma(share, mean);
            }
        }
        tilts
    }

    /// The angle from [`Self::inspiral_end`] on.
    #[inline(always)]
    pub fn late<V: Lanes>(&self, f: V) -> V {
        let end = f.splat(self.merger.end);
        self.merger.at(f.if_less(end, f, end))
    }

    /// In rad and not yet [limited](super::single_spin::limited), where the orbit's tilt is `inspiral`.
    #[inline(always)]
    pub fn at<V: Lanes>(&self, f: V, inspiral: V) -> V {
        let speed = &Speed::at(f);
        if !self.is_attached {
            return self.emission.at(speed, inspiral);
        }
        let bridged = match &self.bridge {
            Some(([from, left], cubic)) => {
                f.if_less(f.splat(*from), inspiral, f.plus(-left).polynomial(cubic))
            }
            None => inspiral,
        };
        let [plain, bridged] = self.faded(f, speed, [inspiral, bridged]);
        let early = f
            .polynomial(&self.factor)
            .fma(self.emission.at(speed, bridged), f.splat(self.constant));
        let tuned = f.splat(self.merger.start).if_less(f, self.late(f), early);
        if self.weight == 1.0 {
            return tuned;
        }
        tuned.times_add(self.weight, self.emission.at(speed, plain).times(1.0 - self.weight))
    }
}
