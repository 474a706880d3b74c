//! A source with what the later models add to it: spins in the orbital plane, and tides.

use crate::error::{Result, require};
use crate::model::tides::{Star, Stars, universal_quadrupole};
use crate::options::approximant::Approximant;
use crate::source::Source;

/// A [`Source`], and what the later models add to it. The newer calls are its methods.
///
/// ```
/// use phenomxhm::{Approximant, Grid, Options, Source, System};
///
/// let mut system = System::from(Source::in_solar_masses(34.0, 9.5, 740.0));
/// system.chi1x = 0.4;
/// let mut options = Options::default();
/// options.approximant = Approximant::Xphm;
/// let h = system.polarizations(Grid { f_min: 20.0, f_max: 2048.0, delta_f: 0.125 }, &options)?;
/// # Ok::<(), phenomxhm::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct System {
    /// The masses, the aligned spins and the observer.
    pub source: Source,
    /// Body 1's dimensionless spin at `f_ref`, along the line from body 2 to body 1. The in-plane
    /// spins need a precessing approximant.
    pub chi1x: f64,
    /// The same, along the other direction in the orbital plane.
    pub chi1y: f64,
    /// As `chi1x`, for body 2.
    pub chi2x: f64,
    /// As `chi1y`, for body 2.
    pub chi2y: f64,
    /// Body 1's dimensionless tidal deformability Λ, from 0 to 1e10. This and the fields below need
    /// an NRTidal approximant.
    pub lambda1: f64,
    /// The same for body 2.
    pub lambda2: f64,
    /// LAL's `dQuadMon1`: body 1's spin-induced quadrupole over that of a black hole, less 1. It runs
    /// from −1 to 1e6; 0 stands for the value that goes with `lambda1`.
    pub dquad_mon1: f64,
    /// The same for body 2.
    pub dquad_mon2: f64,
}

impl From<Source> for System {
    fn from(source: Source) -> Self {
        Self {
            source,
            chi1x: 0.0,
            chi1y: 0.0,
            chi2x: 0.0,
            chi2y: 0.0,
            lambda1: 0.0,
            lambda2: 0.0,
            dquad_mon1: 0.0,
            dquad_mon2: 0.0,
        }
    }
}

impl System {
    /// The two dimensionless spin vectors.
    pub fn spins(&self) -> [[f64; 3]; 2] {
        [[self.chi1x, self.chi1y, self.source.chi1], [self.chi2x, self.chi2y, self.source.chi2]]
    }

    /// With these two spin vectors.
    pub fn with_spins(self, [[chi1x, chi1y, chi1], [chi2x, chi2y, chi2]]: [[f64; 3]; 2]) -> Self {
        Self { source: Source { chi1, chi2, ..self.source }, chi1x, chi1y, chi2x, chi2y, ..self }
    }

    /// With these `lambda1`, `lambda2`, `dquad_mon1` and `dquad_mon2`.
    pub fn with_tides(self, [lambda1, lambda2, dquad_mon1, dquad_mon2]: [f64; 4]) -> Self {
        Self { lambda1, lambda2, dquad_mon1, dquad_mon2, ..self }
    }

    /// With the bodies exchanged unless body 1 is the heavier: LAL's precessing models exchange equal ones.
    pub(crate) fn heavier_first(&self) -> Self {
        let (Source { m1, m2, .. }, [first, second]) = (self.source, self.spins());
        let exchanged = Self { source: Source { m1: m2, m2: m1, ..self.source }, ..*self }
            .with_tides([self.lambda2, self.lambda1, self.dquad_mon2, self.dquad_mon1]);
        if m1 > m2 { *self } else { exchanged.with_spins([second, first]) }
    }

    /// Refuses in-plane spins that `approximant` cannot take. Each call does this itself.
    pub fn check_spins(&self, approximant: Approximant) -> Result<()> {
        let in_plane = [
            ("chi1x", self.chi1x),
            ("chi1y", self.chi1y),
            ("chi2x", self.chi2x),
            ("chi2y", self.chi2y),
        ];
        if !approximant.precesses() {
            let requirement = "must be 0 unless the approximant precesses, as IMRPhenomXPHM does";
            return in_plane
                .into_iter()
                .try_for_each(|(name, chi)| require(chi == 0.0, name, chi, requirement));
        }
        for (name, chi) in in_plane {
            require(chi.abs() <= 1.0, name, chi, "must be from -1 to 1")?;
        }
        for (name, [x, y, z]) in
            ["length of spin 1", "length of spin 2"].into_iter().zip(self.spins())
        {
            let length = (x * x + y * y + z * z).sqrt();
            require(length <= 1.0, name, length, "must be at most 1")?;
        }
        Ok(())
    }

    /// Refuses deformabilities and quadrupoles that `approximant` cannot take. Each call does this itself.
    pub fn check_tides(&self, approximant: Approximant) -> Result<()> {
        let lambda = (0.0..=1e10, "must be from 0 to 1e10");
        let quadrupole = (-1.0..=1e6, "must be from -1 to 1e6");
        for (name, value, (range, requirement)) in [
            ("lambda1", self.lambda1, &lambda),
            ("lambda2", self.lambda2, &lambda),
            ("dquad_mon1", self.dquad_mon1, &quadrupole),
            ("dquad_mon2", self.dquad_mon2, &quadrupole),
        ] {
            require(range.contains(&value), name, value, requirement)?;
            let requirement =
                "must be 0 unless the approximant has tides, as IMRPhenomXAS_NRTidalv3 does";
            require(value == 0.0 || approximant.has_tides(), name, value, requirement)?;
        }
        Ok(())
    }

    /// The neutron stars, if `approximant` has them.
    #[inline]
    pub(crate) fn stars(&self, approximant: Approximant) -> Result<Option<Stars>> {
        self.check_tides(approximant)?;
        Ok(approximant.tidal_model().map(|model| {
            let Self { source, lambda1, lambda2, dquad_mon1, dquad_mon2, .. } =
                self.heavier_first();
            let star = |mass: f64, chi: f64, lambda: f64, excess: f64| Star {
                x: mass / (source.m1 + source.m2),
                chi,
                lambda,
                quadrupole: if excess == 0.0 { universal_quadrupole(lambda) } else { 1.0 + excess },
            };
            let first = star(source.m1, source.chi1, lambda1, dquad_mon1);
            Stars { model, both: [first, star(source.m2, source.chi2, lambda2, dquad_mon2)] }
        }))
    }
}
