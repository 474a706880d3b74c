//! Made-up modes for the kernel's tests, and a way to compare two results bin by bin.

use crate::kernel::block::outputs::Outputs;
use crate::kernel::terms::workspace::Workspace;
use crate::math::axis::Axis;
use crate::math::simd::Isa;
use crate::physics::forms::amplitude::{Lorentzian, Prefactor, RealSeries, Shape};
use crate::physics::forms::phase::{InspiralPhase, MergerPhase, PhaseForm};
use crate::physics::forms::profile::{Amplitude, Phase, Profile};
use crate::physics::projection::Weights;
use num_complex::Complex64;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// A = f^(−7/6) and Φ = `scale` f^(−5/3) + `delay` f.
pub fn chirp(scale: f64, delay: f64) -> Profile {
    let (mut amplitude, mut series) = ([0.0; _], [0.0; _]);
    (amplitude[0], series[0], series[8]) = (1.0, scale, delay);
    Profile {
        amplitude: Amplitude::new(Shape::RealSeries(RealSeries(amplitude)).signed()),
        phase: Phase::new(PhaseForm::Inspiral(InspiralPhase {
            lower: [0.0; _],
            series,
            logarithm: [0.0; _],
        })),
    }
}

/// A chirp, and from these two frequencies on a ringdown's amplitude and phase.
pub fn ringing(amplitude_start: f64, phase_start: f64) -> Profile {
    let (mut profile, centre, width) = (chirp(0.2, 300.0), 0.09, 0.014);
    let peak = Lorentzian { prefactor: Prefactor::One, height: 1e-3, centre, width, decay: 50.0 };
    let turn = MergerPhase {
        arctangent: 1.0,
        centre,
        inverse_width: 1.0 / width,
        ..MergerPhase::default()
    };
    profile.amplitude.push(amplitude_start, Shape::Lorentzian(peak).floored());
    profile.phase.push(phase_start, PhaseForm::Merger(turn));
    profile
}

/// Each part is 0 as often as not, as in the weights of real calls.
pub fn weights() -> impl Strategy<Value = Weights> {
    prop::array::uniform4(prop_oneof![Just(0.0), -1.0..1.0])
        .prop_map(|[a, b, c, d]| [Complex64::new(a, b), Complex64::new(c, d)])
}

/// A grid whose bin `last` is at the frequency `top`.
pub fn axis(top: f64, last: usize) -> Axis {
    Axis { delta_f: top / last as f64, time_scale: 1.0 }
}

/// h₊ and h× of each bin, as `fill` leaves them in buffers of NaN.
pub fn filled(isa: Isa, len: usize, fill: impl FnOnce(&mut Workspace, Outputs)) -> Vec<Weights> {
    let [mut plus, mut cross] = [(); 2].map(|()| vec![Complex64::from(f64::NAN); len]);
    let work = &mut { Workspace::EMPTY };
    work.block.isa = isa;
    fill(work, Outputs { plus: &mut plus, cross: Some(&mut cross) });
    plus.into_iter().zip(cross).map(<[_; 2]>::from).collect()
}

/// Holds each bin to within `bound(bin)` of what is expected.
pub fn assert_close(ours: &[Weights], expected: &[Weights], bound: impl Fn(usize) -> f64) {
    assert_eq!(ours.len(), expected.len());
    for (bin, (a, b)) in ours.iter().zip(expected).enumerate() {
        let error = (a[0] - b[0]).norm() + (a[1] - b[1]).norm();
        assert!(error <= bound(bin), "bin {bin}: {a:?} ≠ {b:?}");
    }
}
