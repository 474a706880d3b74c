//! Elementary functions for any vector width. The polynomials are Chebyshev approximations on
//! the reduced ranges, about as exact as a phase of a thousand radians is. The tests below hold
//! each function to its stated error at every level.

use crate::math::lanes::Lanes;
use std::f64::consts::{FRAC_1_PI, FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_4, LOG2_E, PI, SQRT_2};

const TWO_POW_52: f64 = (1u64 << 52) as f64;
/// Adding this rounds |x| < 2⁵¹ to an integer, and leaves it in the low bits.
pub const ROUNDER: f64 = 1.5 * TWO_POW_52;
/// ln 2 in two parts; small multiples of the first are exact.
const LN_2: [f64; 2] = [0.693_147_180_369_123_8, 1.908_214_929_270_587_7e-10];

#[inline(always)]
fn with_bits<V: Lanes>(like: V, bits: u64) -> V {
    like.splat(f64::from_bits(bits))
}

#[inline(always)]
fn sign_bit<V: Lanes>(x: V) -> V {
    x.and_bits(x.splat(-0.0))
}

/// `x` less the nearest multiple nπ, and a vector whose sign bit is set where n is odd.
#[inline(always)]
fn reduce_by_half_turns<V: Lanes>(x: V) -> (V, V) {
    let rounded = x.times_add(FRAC_1_PI, x.splat(ROUNDER));
    let n = rounded.plus(-ROUNDER);
    (n.times_add(-PI, x), rounded.shift_left(63))
}

/// `modulus` times (cos x, sin x), for |x| < 2⁵⁰.
///
/// The error is below 4e-13 of the modulus, plus less than one unit in the last place of `x`:
/// about what rounding `x` has already cost.
#[inline(always)]
pub fn from_polar<V: Lanes>(modulus: V, x: V) -> (V, V) {
    const COS: [f64; 8] = [
        1.0,
        -0.499_999_999_999_996_84,
        0.041_666_666_666_541_216,
        -0.001_388_888_888_075_050_8,
        2.480_158_532_093_811_6e-5,
        -2.755_708_953_699_768e-7,
        2.086_306_750_463_938e-9,
        -1.106_498_254_105_843_8e-11,
    ];
    const SIN_OVER_X: [f64; 7] = [
        1.0,
        -0.166_666_666_666_584_67,
        0.008_333_333_330_940_128,
        -0.000_198_412_687_089_661_7,
        2.755_712_316_270_830_7e-6,
        -2.503_674_440_078_805_7e-8,
        1.550_249_808_560_023_5e-10,
    ];
    let (r, odd) = reduce_by_half_turns(x);
    let (signed, r2) = (modulus.xor_bits(odd), r * r);
    (signed * r2.polynomial(&COS), signed * r * r2.polynomial(&SIN_OVER_X))
}

/// A complex number in each lane: its real and its imaginary part.
pub type Phasor<V> = (V, V);

#[inline(always)]
pub fn product<V: Lanes>(a: Phasor<V>, b: Phasor<V>) -> Phasor<V> {
    (a.0.fma(b.0, -(a.1 * b.1)), a.0.fma(b.1, a.1 * b.0))
}

/// x^(−1/3) for normal x > 0, to a relative 3e-16.
#[inline(always)]
pub fn inv_cbrt<V: Lanes>(x: V) -> V {
    // The bits of a double are nearly linear in its logarithm, so a third of them is within 4%.
    const OFFSET: f64 = (0x553e_f0ff_289d_d796_u64 >> 12) as f64 + TWO_POW_52 * 4.0 / 3.0;
    // (1 − e)^(−1/3) = 1 + e (1/3 + 2e/9 + …)
    const SERIES: [f64; 4] = [1.0 / 3.0, 2.0 / 9.0, 14.0 / 81.0, 35.0 / 243.0];
    let bits = x.shift_right(12).xor_bits(x.splat(TWO_POW_52));
    let r = bits.times_add(-1.0 / 3.0, x.splat(OFFSET)).shift_left(12);
    let e = (x * r).fma(-(r * r), x.splat(1.0));
    let r = (r * e).fma(e.polynomial(&SERIES), r);
    let e = (x * r).fma(-(r * r), x.splat(1.0));
    (r * e).fma(e.polynomial(&[SERIES[0], SERIES[1]]), r)
}

/// ln x for normal x > 0, to a relative 5e-16.
#[inline(always)]
pub fn ln<V: Lanes>(x: V) -> V {
    const TWO_ATANH_OVER_S: [f64; 8] = [
        2.0,
        0.666_666_666_666_667,
        0.399_999_999_998_994_5,
        0.285_714_286_260_014_27,
        0.222_222_111_305_607_26,
        0.181_828_894_337_575_15,
        0.153_317_113_466_729_97,
        0.146_165_764_216_443_87,
    ];
    // x = 2ⁿ m with √½ ≤ m < √2.
    let shifted = x.add_bits(with_bits(x, 1f64.to_bits() - FRAC_1_SQRT_2.to_bits()));
    let n = shifted.shift_right(52).xor_bits(x.splat(TWO_POW_52)).plus(-TWO_POW_52 - 1023.0);
    let m = shifted.and_bits(with_bits(x, (1 << 52) - 1)).add_bits(x.splat(FRAC_1_SQRT_2));
    let s = m.plus(-1.0) / m.plus(1.0);
    n.times_add(LN_2[0], s.fma((s * s).polynomial(&TWO_ATANH_OVER_S), n.times(LN_2[1])))
}

/// eˣ to a relative 5e-14. It is 0 below x = −500, so that no tail decays into the slow
/// subnormal numbers, and stays at e²⁰⁰ above x = 200, so that none overflows.
#[inline(always)]
pub fn exp<V: Lanes>(x: V) -> V {
    const EXP: [f64; 10] = [
        1.0,
        1.000_000_000_000_000_4,
        0.499_999_999_997_979_34,
        0.166_666_666_666_427_52,
        0.041_666_666_890_957,
        0.008_333_333_355_380_682,
        0.001_388_882_167_763_036_2,
        0.000_198_412_069_103_738_06,
        2.487_616_402_262_596_7e-5,
        2.762_578_529_329_923e-6,
    ];
    let x = x.if_less(x.splat(200.0), x, x.splat(200.0));
    let rounded = x.times_add(LOG2_E, x.splat(ROUNDER));
    let n = rounded.plus(-ROUNDER);
    let r = n.times_add(-LN_2[1], n.times_add(-LN_2[0], x));
    x.if_less(x.splat(-500.0), x.splat(0.0), r.polynomial(&EXP).add_bits(rounded.shift_left(52)))
}

/// The angle of the point (x, y) with x, y ≥ 0, not both 0.
#[inline(always)]
fn first_quadrant_angle<V: Lanes>(y: V, x: V) -> V {
    const ATAN_OVER_T: [f64; 9] = [
        1.0,
        -0.333_333_333_332_661_96,
        0.199_999_999_498_547_94,
        -0.142_857_081_103_604,
        0.111_108_197_167_456_76,
        -0.090_841_018_953_464_29,
        0.076_048_000_460_782_92,
        -0.060_273_074_609_466_75,
        0.032_956_795_418_701_36,
    ];
    // Turn the point back by 0, π/4 or π/2, to within π/8 of the axis.
    let (low, high) = (x.times(SQRT_2 - 1.0), x.times(SQRT_2 + 1.0));
    let turn =
        y.if_less(low, x.splat(0.0), y.if_less(high, x.splat(FRAC_PI_4), x.splat(FRAC_PI_2)));
    let t = y.if_less(low, y, y.if_less(high, y - x, -x))
        / y.if_less(low, x, y.if_less(high, y + x, y));
    t.fma((t * t).polynomial(&ATAN_OVER_T), turn)
}

/// arctan x, to a relative 2e-13.
#[inline(always)]
pub fn atan<V: Lanes>(x: V) -> V {
    let sign = sign_bit(x);
    first_quadrant_angle(x.xor_bits(sign), x.splat(1.0)).xor_bits(sign)
}

/// The modulus and the principal argument of x + iy, to a relative 2e-13; (0, 0) at the origin.
/// It holds also where the squares of x and y would underflow.
#[inline(always)]
pub fn to_polar<V: Lanes>(x: V, y: V) -> (V, V) {
    let (zero, tiny) = (x.splat(0.0), x.splat(f64::MIN_POSITIVE));
    let (a, b) = (x.xor_bits(sign_bit(x)), y.xor_bits(sign_bit(y)));
    let (small, large) = (a.if_less(b, a, b), a.if_less(b, b, a));
    let ratio = small / large;
    let modulus = large * ratio.fma(ratio, x.splat(1.0)).sqrt();
    let angle = first_quadrant_angle(b, a);
    let angle = x.if_less(zero, x.splat(PI) - angle, angle).xor_bits(sign_bit(y));
    (large.if_less(tiny, zero, modulus), large.if_less(tiny, zero, angle))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::lanes::Lanes;
    use crate::math::simd::{Isa, dispatch};

    /// Holds `$ours` to `$reference` at every level, within `$bound(x, expected)`.
    macro_rules! check {
        ($inputs:expr, |$v:ident| $ours:expr, $reference:expr, $bound:expr) => {
            for isa in Isa::all() {
                for x in $inputs {
                    let mut lanes = [0.0; 8];
                    dispatch!(isa, |like| {
                        let $v = splat(like, x);
                        $ours.store(&mut lanes)
                    });
                    let expected: f64 = $reference(x);
                    let bound: f64 = $bound(x, expected);
                    let ours = lanes[0];
                    assert!(
                        (ours - expected).abs() <= bound,
                        "{isa:?} at {x}: {ours} ≠ {expected}"
                    );
                }
            }
        };
    }

    #[inline(always)]
    fn splat<V: Lanes>(like: V, x: f64) -> V {
        like.splat(x)
    }

    /// Evenly spread over [low, high], without a common period.
    fn spread(low: f64, high: f64) -> impl Iterator<Item = f64> {
        (0..100_000)
            .map(move |i| low + (high - low) * (f64::from(i) * 0.618_033_988_749_895).fract())
    }

    fn magnitudes() -> impl Iterator<Item = f64> {
        spread(-200.0, 200.0).map(f64::exp).chain(spread(0.1, 9.0))
    }

    /// The reference's own rounding is allowed for.
    fn relative(error: f64) -> impl Fn(f64, f64) -> f64 {
        move |_, expected| (error + f64::EPSILON) * expected.abs()
    }

    #[test]
    fn sine_and_cosine_hold_for_large_phases() {
        let phases = || spread(-7.0, 7.0).chain(spread(-1e9, 1e9)).chain(spread(1e11, 1e12));
        let bound = |x: f64, _| 4e-13 + 0.7 * x.abs() * f64::EPSILON;
        check!(phases(), |x| from_polar(splat(x, 1.0), x).0, f64::cos, bound);
        check!(phases(), |x| from_polar(splat(x, 1.0), x).1, f64::sin, bound);
    }

    #[test]
    fn inverse_cube_root() {
        check!(magnitudes(), |x| inv_cbrt(x), |x: f64| 1.0 / x.cbrt(), relative(3e-16));
    }

    #[test]
    fn logarithm() {
        check!(magnitudes(), |x| ln(x), f64::ln, relative(5e-16));
    }

    #[test]
    fn exponential() {
        check!(spread(-500.0, 200.0), |x| exp(x), f64::exp, relative(5e-14));
        check!([-501.0, -1e300], |x| exp(x), |_| 0.0, relative(0.0));
        check!([201.0, 1e300], |x| exp(x), |_| 200f64.exp(), relative(5e-14));
    }

    #[test]
    fn arctangent() {
        check!(magnitudes().chain(spread(-3.0, 3.0)), |x| atan(x), f64::atan, relative(2e-13));
    }

    #[test]
    fn polar_form_in_every_quadrant() {
        for y in [0.7, -0.7, 1e-200] {
            let xs = || spread(-9.0, 9.0).map(move |x| x * y);
            check!(xs(), |x| to_polar(x, splat(x, y)).0, |x: f64| x.hypot(y), relative(2e-13));
            check!(xs(), |x| to_polar(x, splat(x, y)).1, |x| f64::atan2(y, x), relative(2e-13));
        }
        assert_eq!(to_polar(0.0, 0.0), (0.0, 0.0));
    }
}
