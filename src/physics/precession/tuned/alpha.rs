//! The tuned first Euler angle (arXiv:2107.08876): the inspiral's α, then a bridge, and then
//!
//! α(f) = −A₁/f − A₂ √A₃/(A₃ + (f − A₄)²), plus a constant.

use crate::lal_rules::guards::{NEVER, STEP, quotient};
use crate::math::lanes::Lanes;
use crate::physics::fits::{self, SpinVariables};
use std::f64::consts::PI;

/// The cubic in the distance from a point with these values and slopes there and `width` further on.
pub fn hermite(width: f64, [[y0, slope0], [y1, slope1]]: [[f64; 2]; 2]) -> [f64; 4] {
    let mean = (y1 - y0) / width;
    [
        y0,
        slope0,
        (3.0 * mean - 2.0 * slope0 - slope1) / width,
        (slope0 + slope1 - 2.0 * mean) / (width * width),
    ]
}

#[derive(Clone, Copy)]
pub struct Alpha {
    /// A₁, A₂ √A₃, A₃ and A₄.
    merger: [f64; 4],
    offset: f64,
    /// The ends of the bridge, on which f α is a cubic.
    pub joins: [f64; 2],
    bridge: [f64; 4],
    /// Of the tuned angle against the inspiral's.
    weight: f64,
}

impl Alpha {
    /// Where the bridge starts and ends, if there is room for it.
    pub fn usual_joins(v: &SpinVariables) -> [f64; 2] {
        [2.0 / 7.0, 1.0 / 3.0].map(|fraction| fraction * fits::alpha_a4(v))
    }

    /// The `inspiral`'s α is known from the frequency `first` on. There is no bridge that ends below `lowest_end`.
    pub fn new(
        v: &SpinVariables,
        weight: f64,
        [first, lowest_end]: [f64; 2],
        inspiral: impl Fn(f64) -> f64,
    ) -> Self {
        let a3 = fits::alpha_a3(v).max(1e-5);
        let a2 = fits::alpha_a2(v).max(-PI * PI * a3.sqrt());
        let (merger, joins @ [low, high]) =
            ([fits::alpha_a1(v), a2 * a3.sqrt(), a3, fits::alpha_a4(v)], Self::usual_joins(v));
        let bare = Self { merger, offset: 0.0, joins: [NEVER; 2], bridge: [0.0; 4], weight };
        if high < lowest_end || low - 2.0 * STEP < first {
            return bare;
        }
        let end = |f: f64, alpha: f64, slope: f64| [f * alpha, alpha + f * slope];
        let reached = inspiral(high);
        let ends = [
            end(low, inspiral(low), quotient(&inspiral, low)),
            end(high, reached, quotient(|f| bare.merger(f, 1.0 / f), high)),
        ];
        Self {
            offset: reached - bare.merger(high, 1.0 / high),
            joins,
            bridge: hermite(high - low, ends),
            ..bare
        }
    }

    #[inline(always)]
    fn merger<V: Lanes>(&self, f: V, inverse: V) -> V {
        let [a1, height, square, centre] = self.merger;
        let x = f.plus(-centre);
        inverse.polynomial(&[self.offset, -a1]) - f.splat(height) / x.fma(x, f.splat(square))
    }

    /// From this frequency on the inspiral's α does not count.
    pub fn inspiral_end(&self) -> f64 {
        if self.weight == 1.0 { self.joins[1] } else { NEVER }
    }

    /// In rad, where the inspiral's α is `inspiral`.
    #[inline(always)]
    pub fn at<V: Lanes>(&self, f: V, inspiral: V) -> V {
        let ([low, high], inverse) = (self.joins, f.splat(1.0) / f);
        let bridge = f.plus(-low).polynomial(&self.bridge) * inverse;
        let tuned = f.if_less(
            f.splat(low),
            inspiral,
            f.if_less(f.splat(high), bridge, self.merger(f, inverse)),
        );
        tuned.times_add(self.weight, inspiral.times(1.0 - self.weight))
    }
}
