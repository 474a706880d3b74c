//! The post-Newtonian series, as the model has them. Some spin terms differ from the complete
//! results in the literature; the calibration absorbs that, so they must stay as they are.
//!
//! `s` and `a` are the symmetric and antisymmetric spins χs and χa, and `d` is δ.

use crate::constants::{CBRT_PI, LN_PI};
use crate::math::arithmetic::Arithmetic;
use crate::physics::binary::{Binary, SeriesVariables};
use crate::physics::forms::amplitude::{ChirpRate, ComplexSeries};
use crate::physics::forms::phase::InspiralPhase;
use crate::request::modes::Mode;
use std::f64::consts::{LN_2, PI, SQRT_2};

const EULER: f64 = 0.577_215_664_901_532_9;
const PI2: f64 = PI * PI;
const LN_3_2: f64 = 0.405_465_108_108_164_4;

/// Turns the coefficients of 1, v, v², … into those of powers of v/`ratio`, times `factor`.
#[inline]
pub fn rescale<const N: usize>(mut series: [f64; N], ratio: f64, mut factor: f64) -> [f64; N] {
    for coefficient in &mut series {
        *coefficient *= factor;
        factor *= ratio;
    }
    series
}

/// (2/m)^(1/3) and ln(2/m): mode m at f has the orbit of the dominant mode at 2f/m
/// (Eq. (4.8) of arXiv:2001.10914).
pub fn frequency_ratio(mode: Mode) -> (f64, f64) {
    match mode {
        Mode::L2M2 | Mode::L3M2 => (1.0, 0.0),
        Mode::L2M1 => (1.259_921_049_894_873_2, LN_2),
        Mode::L3M3 => (0.873_580_464_736_298_9, -LN_3_2),
        Mode::L4M4 => (0.793_700_525_984_099_8, -LN_2),
    }
}

/// The relative amplitude of the dominant mode, in powers of f^(1/3) (arXiv:2001.11412).
#[rustfmt::skip]
pub fn dominant_amplitude(binary: &Binary) -> [f64; 7] {
    let SeriesVariables { eta, delta: d, symmetric: s, antisymmetric: a } = binary.series_variables();
    let a2 = eta.polynomial(&[-323. / 224., 451. / 168.]);
    let a3 = eta.polynomial(&[27. / 8., -11. / 6.]) * s + 27. / 8. * d * a;
    let a4 = eta.polynomial(&[-27312085. / 8128512., -1975055. / 338688., 105271. / 24192.])
        + eta.polynomial(&[-81. / 32., 17. / 8.]) * s * s
        - 81. / 16. * d * s * a
        + eta.polynomial(&[-81. / 32., 8.]) * a * a;
    let a5 = PI * eta.polynomial(&[-85. / 64., 85. / 16.])
        + eta.polynomial(&[287213. / 16128., -15569. / 672., -2227. / 1008.]) * s
        + eta.polynomial(&[287213. / 16128., -2083. / 4032.]) * d * a
        + 3. / 8. * (1. - 3. * eta) * s * (s * s + 3. * a * a)
        + 3. / 8. * (1. - eta) * d * a * (a * a + 3. * s * s);
    let a6 = eta.polynomial(&[
            -177520268561. / 8583708672., 545384828789. / 5007163392. - 205. / 48. * PI2,
            -3248849057. / 178827264., 34473079. / 6386688.,
        ])
        + PI * (eta.polynomial(&[-17. / 6., 10. / 3.]) * s - 17. / 6. * d * a)
        + eta.polynomial(&[-49039. / 7168., -10043. / 2016., 14975. / 4032.]) * s * s
        + eta.polynomial(&[-49039. / 3584., -141359. / 8064.]) * d * s * a
        + eta.polynomial(&[-49039. / 7168., 26553. / 1792., 772. / 21.]) * a * a;
    rescale([1., 0., a2, a3, a4, a5, a6], CBRT_PI, 1.)
}

/// TaylorF2 without its constant terms: −3/(128η) Σ (pₖ + lₖ ln f) v^(k−5), v = (πf)^(1/3).
/// It takes the variables of [`Binary::post_newtonian`].
#[rustfmt::skip]
pub fn dominant_phase(variables: SeriesVariables) -> InspiralPhase {
    let SeriesVariables { eta, delta: d, symmetric: s, antisymmetric: a } = variables;
    let p2 = eta.polynomial(&[3715. / 756., 55. / 9.]);
    let p3 = -16. * PI + eta.polynomial(&[113. / 3., -76. / 3.]) * s + 113. / 3. * d * a;
    let p4 = eta.polynomial(&[15293365. / 508032., 27145. / 504., 3085. / 72.])
        + eta.polynomial(&[-405. / 8., 5. / 2.]) * s * s
        - 405. / 4. * d * s * a
        + eta.polynomial(&[-405. / 8., 200.]) * a * a;
    let l5 = PI * eta.polynomial(&[38645. / 756., -65. / 9.])
        + eta.polynomial(&[-732985. / 2268., 24260. / 81., 340. / 9.]) * s
        + eta.polynomial(&[-732985. / 2268., -140. / 9.]) * d * a;
    let l6 = -6848. / 63.;
    let p6 = eta.polynomial(&[
            11583231236531. / 4694215680. - 640. / 3. * PI2 + l6 * (3. * EULER + 6. * LN_2 + LN_PI),
            -15737765635. / 3048192. + 2255. / 12. * PI2, 76055. / 1728., -127825. / 1296.,
        ])
        + PI * (eta.polynomial(&[2270. / 3., -520.]) * s + 2270. / 3. * d * a)
        + eta.polynomial(&[75515. / 288., -232415. / 504., 1255. / 9.]) * s * s
        + eta.polynomial(&[75515. / 144., -8225. / 18.]) * d * s * a
        + eta.polynomial(&[75515. / 288., -263245. / 252., -480.]) * a * a;
    let p7 = PI * eta.polynomial(&[77096675. / 254016., 378515. / 1512., -74045. / 756.])
        + eta.polynomial(&[
            -25150083775. / 3048192., 10566655595. / 762048., -1042165. / 3024., 5345. / 36.,
        ]) * s
        + eta.polynomial(&[-25150083775. / 3048192., 26804935. / 6048., -1985. / 48.]) * d * a
        + PI * ((40. * eta - 570.) * s * s - 1140. * d * s * a + (2240. * eta - 570.) * a * a)
        + eta.polynomial(&[14585. / 24., -475. / 6., 100. / 3.]) * s * s * s
        + eta.polynomial(&[14585. / 8., -215. / 2.]) * d * s * s * a
        + eta.polynomial(&[14585. / 8., -7270., 80.]) * s * a * a
        + eta.polynomial(&[14585. / 24., -2380.]) * d * a * a * a;
    let l8 = PI * (eta.polynomial(&[-233915. / 168., 3970375. / 2268., -19655. / 189.]) * s
        + eta.polynomial(&[-233915. / 168., 99185. / 252.]) * d * a);
    let p8 = (LN_PI - 1.) * l8;

    let factor = -3. / (128. * eta);
    let series = [1., 0., p2, p3, p4, 0., p6, p7, p8, 0., 0., 0.];
    InspiralPhase {
        lower: [0.0; 2],
        series: rescale(series, CBRT_PI, factor / (PI * CBRT_PI * CBRT_PI)),
        logarithm: rescale([l5, l6, 0., l8], CBRT_PI, factor),
    }
}

/// The series in v = (2πf/m)^(1/3) of a higher mode, made an amplitude A(f): Eq. (E8) of
/// arXiv:2001.10914.
fn amplitude(binary: &Binary, mode: Mode, real: [f64; 6], imaginary: [f64; 3]) -> ComplexSeries {
    let size = match mode {
        Mode::L2M2 => 1.0,
        Mode::L2M1 => SQRT_2 / 3.0,
        Mode::L3M3 => 0.75 * (5.0 / 7.0f64).sqrt(),
        Mode::L3M2 => (5.0 / 7.0f64).sqrt() / 3.0,
        Mode::L4M4 => 4.0 / 9.0 * (10.0 / 7.0f64).sqrt(),
    };
    let ratio = frequency_ratio(mode).0;
    let v = CBRT_PI * ratio;
    // A₀ C (m/2)^(7/6), and the first power of v.
    let factor = binary.leading_amplitude() * size * v / (ratio.powi(3) * ratio.sqrt());
    ComplexSeries {
        real: rescale(real, v, factor),
        imaginary: rescale(imaginary, v, factor * v.powi(3)),
        pseudo: [0.0; 3],
        rate: None,
    }
}

/// The stationary-phase amplitude of a higher mode, expanded to 3PN: Eqs. (E10), (E11), (E12) and
/// (E14) of arXiv:2001.10914. That prints the terms in v², v³ and v⁴ of (3,2), and in v² and v⁴ of
/// (4,4), with the other sign.
#[rustfmt::skip]
pub fn higher_amplitude(binary: &Binary, mode: Mode) -> ComplexSeries {
    let SeriesVariables { eta, delta: d, symmetric: s, antisymmetric: a } = binary.series_variables();
    let (real, imaginary) = match mode {
        Mode::L2M2 => ([f64::NAN; 6], [f64::NAN; 3]),
        Mode::L2M1 => ([
            d,
            -1.5 * (a + d * s),
            d * eta.polynomial(&[335. / 672., 117. / 56.]),
            a * eta.polynomial(&[3427. / 1344., -2101. / 336.])
                + d * s * eta.polynomial(&[3427. / 1344., -965. / 336.]) - PI * d,
            d * eta.polynomial(&[-964357. / 8128512., -36529. / 12544., 21365. / 8064.])
                + 3. * PI * (a + d * s)
                + d * a * a * eta.polynomial(&[-307. / 32., 10.])
                + d * s * s * eta.polynomial(&[-307. / 32., 39. / 8.])
                + a * s * eta.polynomial(&[-307. / 16., 213. / 4.]),
            PI * d * eta.polynomial(&[-2455. / 1344., 417. / 112.])
                + a * eta.polynomial(&[143063173. / 5419008., -22758317. / 225792., 42617. / 1792.])
                + d * s * eta.polynomial(&[143063173. / 5419008., -7049629. / 225792., -547. / 768.])
                + a * a * a * eta.polynomial(&[243. / 64., -15.])
                + d * a * a * s * eta.polynomial(&[729. / 64., -15.])
                + a * s * s * eta.polynomial(&[729. / 64., -489. / 16.])
                + d * s * s * s * eta.polynomial(&[243. / 64., -3. / 16.]),
        ], [
            -d * (0.5 + 2. * LN_2),
            0.,
            -d * eta.polynomial(&[335. / 1344. + LN_2 * 335. / 336., 1489. / 112. + LN_2 * 89. / 28.]),
        ]),
        Mode::L3M3 => ([
            d,
            0.,
            d * eta.polynomial(&[-1945. / 672., 27. / 8.]),
            a * eta.polynomial(&[65. / 24., -28. / 3.])
                + d * s * eta.polynomial(&[65. / 24., -2. / 3.]) + PI * d,
            d * eta.polynomial(&[-1077664867. / 447068160., -11758073. / 887040., 420389. / 63360.])
                + d * a * a * eta.polynomial(&[-81. / 32., 10.])
                + d * s * s * eta.polynomial(&[-81. / 32., 1. / 8.])
                + a * s * eta.polynomial(&[-81. / 16., 81. / 4.]),
            PI * d * eta.polynomial(&[-5675. / 1344., 131. / 16.])
                + a * eta.polynomial(&[163021. / 16128., -148501. / 4032., -137. / 24.])
                + d * s * eta.polynomial(&[163021. / 16128., -58745. / 4032., -67. / 24.]),
        ], [
            d * (6. * LN_3_2 - 21. / 5.),
            0.,
            d * eta.polynomial(&[
                389. / 32. - LN_3_2 * 1945. / 112., -440957. / 9720. + LN_3_2 * 69. / 4.,
            ]),
        ]),
        Mode::L3M2 => ([
            0.,
            3. * eta - 1.,
            -4. * eta * s,
            eta.polynomial(&[10471. / 10080., -12325. / 2016., 589. / 72.]),
            d * a * eta.polynomial(&[-113. / 24., 113. / 8.])
                + s * eta.polynomial(&[-113. / 24., 1081. / 84., -15.]),
            eta.polynomial(&[
                824173699. / 447068160., -8689883. / 149022720., -78584047. / 2661120.,
                837223. / 63360.,
            ])
                + 8. * PI * eta * s
                + a * a * eta.polynomial(&[81. / 32., -563. / 32., 30.])
                + s * s * eta.polynomial(&[81. / 32., -2549. / 96., 313. / 24.])
                + d * a * s * eta.polynomial(&[81. / 16., -1633. / 48.]),
        ], [0., eta.polynomial(&[3., -66. / 5.]), 0.]),
        Mode::L4M4 => ([
            0.,
            1. - 3. * eta,
            0.,
            eta.polynomial(&[-158383. / 36960., 128221. / 7392., -1063. / 88.]),
            2. * PI * (1. - 3. * eta)
                + d * a * eta.polynomial(&[113. / 24., -113. / 8.])
                + s * eta.polynomial(&[113. / 24., -415. / 24., 19. / 2.]),
            eta.polynomial(&[
                7888301437. / 29059430400., -22580029007. / 880588800., 901461137. / 11531520.,
                -7606537. / 274560.,
            ])
                + a * a * eta.polynomial(&[-81. / 32., 563. / 32., -30.])
                + s * s * eta.polynomial(&[-81. / 32., 247. / 32., -3. / 8.])
                + d * a * s * eta.polynomial(&[-81. / 16., 243. / 16.]),
        ], [0., eta.polynomial(&[-42. / 5., 1193. / 40.]) + 8. * LN_2 * (1. - 3. * eta), 0.]),
    };
    amplitude(binary, mode, real, imaginary)
}

/// Mode (2,1) as its time-domain amplitude over the root of the TaylorT4 chirp rate: Eq. (E3) of
/// arXiv:2001.10914. The rate printed there lacks the whole 3PN order, which LAL has.
#[rustfmt::skip]
pub fn unexpanded_21_amplitude(binary: &Binary) -> ComplexSeries {
    let SeriesVariables { eta, delta: d, symmetric: s, antisymmetric: a } = binary.series_variables();
    let real = [
        d,
        -1.5 * (a + d * s),
        d * eta.polynomial(&[-17. / 28., 5. / 7.]),
        a * eta.polynomial(&[-0.5, 205. / 14.]) + d * s * eta.polynomial(&[-0.5, 33. / 14.]) + PI * d,
        d * eta.polynomial(&[-43. / 126., -509. / 126., 79. / 168.]),
        PI * d * eta.polynomial(&[-17. / 28., 3. / 14.]),
    ];
    let imaginary = [
        -d * (0.5 + 2. * LN_2),
        0.,
        d * eta.polynomial(&[17. / 56. + LN_2 * 17. / 14., -353. / 28. - LN_2 * 3. / 7.]),
    ];
    let t2 = eta.polynomial(&[-743. / 336., -11. / 4.]);
    let t3 = 4. * PI - 113. / 12. * d * a + s * eta.polynomial(&[-113. / 12., 19. / 3.]);
    let t4 = eta.polynomial(&[34103. / 18144., 13661. / 2016., 59. / 18.])
        + a * a * eta.polynomial(&[81. / 16., -20.])
        + s * s * eta.polynomial(&[81. / 16., -1. / 4.])
        + 81. / 8. * d * a * s;
    let t5 = -PI * eta.polynomial(&[4159. / 672., 189. / 8.])
        + d * a * eta.polynomial(&[-31319. / 1008., 1159. / 24.])
        + s * eta.polynomial(&[-31319. / 1008., 22975. / 252., -79. / 3.]);
    // The term in v⁶ ln v, with 3 ln v = ln 2π + ln f.
    let l6 = -1712. / 105. / 3.;
    let t6 = eta.polynomial(&[
            16447322263. / 139708800. + 16. / 3. * PI2 + l6 * (3. * EULER + 7. * LN_2 + LN_PI),
            451. / 48. * PI2 - 56198689. / 217728., 541. / 896., -5605. / 2592.,
        ])
        + PI * (s * eta.polynomial(&[-75. / 2., 74. / 3.]) - 75. / 2. * d * a)
        + a * a * eta.polynomial(&[53353. / 672., -77575. / 224., 86.])
        + s * s * eta.polynomial(&[53353. / 672., -16231. / 96., 1163. / 24.])
        + d * a * s * eta.polynomial(&[53353. / 336., -3165. / 16.]);
    let t7 = PI * eta.polynomial(&[-4415. / 4032., 358675. / 6048., 91495. / 1512.])
        + d * a * eta.polynomial(&[-130325. / 756., 796069. / 2016., -100019. / 864.])
        + s * eta.polynomial(&[-130325. / 756., 1575529. / 2592., -341753. / 864., 10819. / 216.]);
    let rate = ChirpRate {
        series: rescale([1., 0., t2, t3, t4, t5, t6, t7], CBRT_PI * frequency_ratio(Mode::L2M1).0, 1.),
        logarithm: l6 * 4. * PI2,
    };
    ComplexSeries { rate: Some(rate), ..amplitude(binary, Mode::L2M1, real, imaginary) }
}

/// Whether the amplitude of mode (2,1), to 1.5PN, is negative at f = 0.008.
pub fn is_21_negative(binary: &Binary) -> bool {
    let SeriesVariables { eta, symmetric: s, antisymmetric: a, .. } = binary.series_variables();
    let d = binary.variables.delta_eta;
    let v = CBRT_PI * frequency_ratio(Mode::L2M1).0 * 0.2;
    v.polynomial(&[d, -1.5 * (a + d * s), d * (5.0 / 7.0 * eta - 17.0 / 28.0)]) <= 0.0
}
