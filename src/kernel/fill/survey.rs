//! A forecast of how wide a patch of bins can be, for a Chebyshev series to converge on it.
//! Each series is checked, so a wrong forecast costs only time.

use crate::kernel::block::sum::MOST_TERMS;
use crate::kernel::terms::plan::Plan;
use crate::kernel::terms::workspace::Workspace;
use crate::math::chebyshev::TOLERANCE;
use arrayvec::ArrayVec;
use std::ops::Range;

/// Three things limit a patch: the radians that a mode may turn across it, …
const RADIANS: f64 = 3.2;
/// … a ringdown's decay, which counts as a phase with this |dΦ/df|, …
const DECAY: f64 = 150.0;
/// … and this fraction of the distance to f = 0, or to the nearest pole.
const REACH: f64 = 0.6;

const RUNGS: usize = 64;

pub struct Survey {
    /// Log-spaced frequencies. Up to each next one, the largest |dΦ/df| and |Φ| of any mode.
    rungs: [f64; RUNGS],
    rates: [f64; RUNGS],
    phases: [f64; RUNGS],
    /// Each mode's ringdown has poles at a centre ± i width.
    poles: ArrayVec<(f64, f64), MOST_TERMS>,
}

impl Survey {
    pub fn new(plan: &Plan, work: &mut Workspace, band: Range<f64>) -> Self {
        let Workspace { block, polar, .. } = work;
        let (ratio, mut f) = ((band.end / band.start).powf(1.0 / (RUNGS - 1) as f64), band.start);
        let rungs = std::array::from_fn(|_| {
            let rung = f;
            f *= ratio;
            rung
        });
        let mut this = Self { rungs, rates: [0.0; _], phases: [0.0; _], poles: ArrayVec::new() };
        block.reset(RUNGS).copy_from_slice(&rungs);
        for (term, curve) in plan.curves() {
            let span = block.span(&term.band);
            block.phase(&curve.profile.phase, span.clone(), &mut polar.phase);
            if let Some(tides) = curve.tides {
                block.add_tides(tides, span.clone(), polar);
            }
            for i in span.start..span.end.min(RUNGS).saturating_sub(1) {
                let larger = |a: f64, b: f64| if a < b.abs() { b.abs() } else { a };
                this.rates[i] = larger(this.rates[i], polar.phase[i + 1] - polar.phase[i]);
                this.phases[i] = larger(this.phases[i], polar.phase[i]);
            }
            this.poles.extend(curve.profile.pole());
        }
        this.rates.iter_mut().zip(rungs).for_each(|(rate, f)| *rate /= f * (ratio - 1.0));
        this
    }

    /// The width and the tolerance of a patch from `f` on.
    pub fn at(&self, f: f64) -> (f64, f64) {
        let i = self.rungs[1..RUNGS - 1].partition_point(|&rung| rung <= f);
        let squares = self.poles.iter().map(|(centre, width)| (f - centre).powi(2) + width * width);
        let nearest = squares.fold(f * f, |a, b| if b < a { b } else { a });
        // The limits on 1/width add in quadrature.
        let turning = (self.rates[i].powi(2) + DECAY * DECAY) / (RADIANS * RADIANS);
        let width = 1.0 / (turning + 1.0 / (REACH * REACH * nearest)).sqrt();
        // A series cannot be more exact than its samples, whose Φ and f are rounded.
        (width, TOLERANCE + 2.0 * f64::EPSILON * (self.phases[i] + f * self.rates[i]))
    }
}
