//! One request, in a form that both we and LAL can be asked for.

use phenomxhm::constants::{PARSEC, SOLAR_MASS, SOLAR_TIME};
use phenomxhm::{
    AmplitudePhase, Complex64, Grid, Interpolation, Options, Setting, Source, System, Threshold,
    amplitude_phase,
};
use std::collections::BTreeMap;
use std::f64::consts::TAU;

#[derive(Clone, Copy, Debug)]
pub struct Case {
    pub source: Source,
    /// χ₁x, χ₁y, χ₂x and χ₂y.
    pub in_plane: [f64; 4],
    /// Λ₁, Λ₂, and the two `dquad_mon`.
    pub tides: [f64; 4],
    pub grid: Grid,
    pub options: Options,
}

/// In Hz, the dimensionless frequency `f`.
pub fn hertz(source: &Source, f: f64) -> f64 {
    f * SOLAR_MASS / ((source.m1 + source.m2) * SOLAR_TIME)
}

impl Case {
    pub fn system(&self) -> System {
        let mut system = System::from(self.source);
        [system.chi1x, system.chi1y, system.chi2x, system.chi2y] = self.in_plane;
        system.with_tides(self.tides)
    }

    /// Whether `ours` has the length of `theirs`, and is zero in the same bins.
    ///
    /// After the end of a tidal signal a cubic spline rings on. It is zero at its nodes but for LAL's
    /// rounding of their frequencies, and until it underflows; so there only the lengths count.
    pub fn same_support(&self, ours: &[Complex64], theirs: &[Complex64]) -> bool {
        let Options { approximant, interpolation, threshold, .. } = self.options;
        let rings = approximant.has_tides()
            && interpolation == Interpolation::Cubic
            && threshold != Threshold::OFF;
        let is_zero = |h: &Complex64| *h == Complex64::ZERO && !rings;
        ours.iter().map(is_zero).eq(theirs.iter().map(is_zero))
    }

    /// Multibanded, LAL writes beyond its array if f_max/delta_f rounds to just below an integer.
    pub fn avoid_overrun_of_lal(&mut self) {
        if (self.grid.f_max / self.grid.delta_f).fract() > 1.0 - 1e-9 {
            self.grid.f_max *= 1.0 + 1e-12;
        }
    }

    /// The same waveform, with its phase given near the merger.
    ///
    /// LAL differentiates the (3,2) phase numerically, so that mode's rounding error grows with
    /// the cycles between `f_ref` and the ringdown. Asked this way, LAL has few.
    pub fn referred_to_merger(&self) -> phenomxhm::Result<Self> {
        let merger = hertz(&self.source, 0.02);
        let phase = |f_ref: f64, phi_ref: f64| {
            let (source, mut phase) = (Source { f_ref, phi_ref, ..self.source }, [0.0]);
            let out = AmplitudePhase { amplitude: None, phase: Some(&mut phase) };
            amplitude_phase(&source, (2, -2), &[merger], &self.options, out).map(|()| phase[0])
        };
        let f_ref = if self.source.f_ref == 0.0 { self.grid.f_min } else { self.source.f_ref };
        let phi_ref = (phase(f_ref, self.source.phi_ref)? - phase(merger, 0.0)?) / 2.0 % TAU;
        Ok(Self { source: Source { f_ref: merger, phi_ref, ..self.source }, ..*self })
    }
}

/// With the names and the units of the Python package.
impl std::fmt::Display for Case {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let (Self { source: s, grid, options, .. }, system) = (self, self.system());
        write!(
            out,
            "approximant={:?}, modes={:?}",
            options.approximant.name(),
            Vec::from_iter(options.modes.iter())
        )?;
        let numbers = [
            ("m1", s.m1 / SOLAR_MASS),
            ("m2", s.m2 / SOLAR_MASS),
            ("distance", s.distance / (1e6 * PARSEC)),
            ("chi1", s.chi1),
            ("chi2", s.chi2),
            ("chi1x", system.chi1x),
            ("chi1y", system.chi1y),
            ("chi2x", system.chi2x),
            ("chi2y", system.chi2y),
            ("lambda1", system.lambda1),
            ("lambda2", system.lambda2),
            ("dquad_mon1", system.dquad_mon1),
            ("dquad_mon2", system.dquad_mon2),
            ("inclination", s.inclination),
            ("phi_ref", s.phi_ref),
            ("f_ref", s.f_ref),
            ("long_asc_nodes", s.long_asc_nodes),
            ("f_min", grid.f_min),
            ("f_max", grid.f_max),
            ("delta_f", grid.delta_f),
            ("release", options.release.number().into()),
            (
                "interpolation",
                if options.interpolation == Interpolation::Cubic { 3.0 } else { 0.0 },
            ),
            ("tgr_parameterization", options.deviations.parameterization().into()),
        ];
        for (name, value) in numbers.into_iter().filter(|&(_, value)| value != 0.0) {
            write!(out, ", {name}={value}")?;
        }
        write!(out, ", threshold={}", options.threshold.value())?;
        if options.approximant.precesses() {
            write!(out, ", prec_threshold={}", options.angle_threshold.value())?;
            for &setting in Setting::ALL {
                write!(
                    out,
                    ", {}={}",
                    setting.name(),
                    options.precession.of(options.approximant).get(setting)
                )?;
            }
        }
        write!(out, ", deviations={:?}", BTreeMap::from_iter(options.deviations.iter()))
    }
}
