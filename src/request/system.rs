//! The spins and tides of a [`System`], and their limits.

use crate::error::{Result, require};
use crate::request::interface::{Approximant, System};
use crate::request::source::Source;
use crate::request::tables::{Limit, Needs};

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

    /// With the bodies exchanged, unless body 1 is the heavier. LAL's precessing models exchange equal ones.
    pub(crate) fn heavier_first(&self) -> Self {
        let (Source { m1, m2, .. }, [first, second]) = (self.source, self.spins());
        let exchanged = Self { source: Source { m1: m2, m2: m1, ..self.source }, ..*self }
            .with_tides([self.lambda2, self.lambda1, self.dquad_mon2, self.dquad_mon1]);
        if m1 > m2 { *self } else { exchanged.with_spins([second, first]) }
    }

    /// Refuses in-plane spins that `approximant` cannot take. Each call does this itself.
    pub fn check_spins(&self, approximant: Approximant) -> Result<()> {
        let absent = "must be 0 unless the approximant precesses, as IMRPhenomXPHM does";
        self.check_limits(Needs::Precession, approximant.precesses(), absent)?;
        let lengths = ["length of spin 1", "length of spin 2"].into_iter().zip(self.spins());
        for (name, [x, y, z]) in lengths.filter(|_| approximant.precesses()) {
            let length = (x * x + y * y + z * z).sqrt();
            require(length <= 1.0, name, length, "must be at most 1")?;
        }
        Ok(())
    }

    /// Refuses deformabilities and quadrupoles that `approximant` cannot take. Each call does this itself.
    pub fn check_tides(&self, approximant: Approximant) -> Result<()> {
        let absent = "must be 0 unless the approximant has tides, as IMRPhenomXAS_NRTidalv3 does";
        self.check_limits(Needs::Tides, approximant.has_tides(), absent)
    }

    #[inline]
    fn check_limits(&self, kind: Needs, is_modelled: bool, absent: &'static str) -> Result<()> {
        for Limit { name, value, range, requirement, needs } in self.limits() {
            if needs == kind {
                require(value == 0.0 || is_modelled, name, value, absent)?;
                require(range.contains(&value), name, value, requirement)?;
            }
        }
        Ok(())
    }
}
