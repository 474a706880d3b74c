//! At which frequency a higher mode reads the angles of the dominant one (arXiv:2312.10025). In the inspiral
//! that is 2f/m′, as for the untuned angles. In the ringdown it is f less the difference of the two modes'
//! ringing, and between the two it is a straight line.

use crate::lal_rules::guards::NEVER;
use crate::math::lanes::Lanes;
use crate::physics::precession::angles::frequency_scale;
use crate::request::modes::Mode;

#[derive(Clone, Copy)]
pub struct FrequencyMap {
    scale: f64,
    /// The ends of the straight line, and its slope.
    pub joins: [f64; 2],
    slope: f64,
    shift: f64,
}

impl FrequencyMap {
    /// Where the dominant mode's inspiral ends and its ringdown starts, for this purpose: where the tuned forms of
    /// α and of β start, unless those are far out. `ring` is its ringdown frequency.
    pub fn dominant_joins([alpha, beta]: [f64; 2], ring: f64, cutoff: f64) -> [f64; 2] {
        let high = if beta > cutoff || beta < 0.1 * ring { ring } else { beta };
        [if alpha > cutoff || alpha > high { high / 2.0 } else { alpha }, high]
    }

    /// For a mode that rings `shift` above the dominant one. Without `joins` it is 2f/m′ throughout.
    pub fn new(mode: Mode, joins: Option<[f64; 2]>, shift: f64) -> Self {
        let scale = frequency_scale(mode);
        let Some([low, high]) = joins.filter(|_| mode != Mode::L2M2) else {
            return Self { scale, joins: [NEVER; 2], slope: 0.0, shift };
        };
        let (start, end) = (0.65 * low / scale, 1.1 * (high + shift));
        let end = if end < 0.0 || shift < 0.0 && end < high / 2.0 { high } else { end };
        Self {
            scale,
            joins: [start, end],
            slope: (end - shift - scale * start) / (end - start),
            shift,
        }
    }

    /// The mode's frequency that reads the angles at `mapped`.
    pub fn inverse(&self, mapped: f64) -> f64 {
        let [start, end] = self.joins;
        if mapped <= self.scale * start {
            mapped / self.scale
        } else if mapped > end - self.shift {
            mapped + self.shift
        } else {
            start + (mapped - self.scale * start) / self.slope
        }
    }

    #[inline(always)]
    pub fn at<V: Lanes>(&self, f: V) -> V {
        let [start, end] = self.joins;
        let line = f.plus(-start).polynomial(&[self.scale * start, self.slope]);
        let later = f.splat(end).if_less(f, f.plus(-self.shift), line);
        f.splat(start).if_less(f, later, f.times(self.scale))
    }
}
