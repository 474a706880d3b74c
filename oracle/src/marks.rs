//! How closely we must agree with LAL. This is the one place for these numbers: `verify` and the
//! tests read them, and a test holds the manual to them.

use phenomxhm::Complex64;

/// Limits on the errors of a sweep, each at a quantile.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub what: &'static str,
    pub limits: &'static [(Quantile, f64)],
}

#[derive(Clone, Copy, Debug)]
pub enum Quantile {
    Median,
    Percent99,
    Worst,
}

pub const ALL_MODES: Mark = Mark {
    what: "polarizations, all modes",
    limits: &[(Quantile::Median, 5e-6), (Quantile::Percent99, 1e-4), (Quantile::Worst, 1e-3)],
};
pub const UNMIXED: Mark =
    Mark { what: "any mode but (3,2), and their sums", limits: &[(Quantile::Worst, 1e-6)] };
/// The rest must be within [`NOISE_FACTOR`] times LAL's own noise.
pub const UNMIXED_ANYWHERE: Mark =
    Mark { what: "the same, for q ≤ 1000 and any spin", limits: &[(Quantile::Percent99, 1e-6)] };
pub const MIXED: Mark = Mark {
    what: "(3,2): its modulus, and the mode after a two-number fit",
    limits: &[(Quantile::Percent99, 5e-6)],
};
pub const PRECESSING: Mark = Mark {
    what: "IMRPhenomXPHM, all modes",
    limits: &[(Quantile::Median, 1e-5), (Quantile::Percent99, 5e-4), (Quantile::Worst, 1e-2)],
};
pub const MSA_UNMIXED: Mark = Mark {
    what: "MSA angles, without (3,2)",
    limits: &[(Quantile::Median, 1e-9), (Quantile::Percent99, 1e-6), (Quantile::Worst, 1e-3)],
};
pub const NNLO_UNMIXED: Mark = Mark {
    what: "NNLO angles, without (3,2)",
    limits: &[(Quantile::Median, 1e-9), (Quantile::Percent99, 1e-7), (Quantile::Worst, 1e-6)],
};
pub const SPIN_TAYLOR: Mark = Mark { what: "SpinTaylor angles, all modes", ..PRECESSING };
pub const SPIN_TAYLOR_UNMIXED: Mark = Mark {
    what: "SpinTaylor angles, without (3,2)",
    limits: &[(Quantile::Median, 1e-6), (Quantile::Percent99, 1e-4), (Quantile::Worst, 3e-3)],
};
pub const TUNED: Mark = Mark { what: "IMRPhenomXO4a and XPNR, all modes", ..PRECESSING };
pub const XPNR_UNMIXED: Mark = Mark { what: "IMRPhenomXPNR, without (3,2)", ..SPIN_TAYLOR_UNMIXED };
pub const XO4A_UNMIXED: Mark = Mark {
    what: "IMRPhenomXO4a, without (3,2)",
    limits: &[(Quantile::Median, 1e-7), (Quantile::Percent99, 1e-5), (Quantile::Worst, 1e-3)],
};
pub const TIDES: Mark = Mark {
    what: "tides with aligned spins, from 15 Hz",
    limits: &[(Quantile::Median, 1e-9), (Quantile::Percent99, 1e-8), (Quantile::Worst, 1e-7)],
};
pub const NOISE_FACTOR: f64 = 10.0;

impl Quantile {
    pub fn name(self) -> &'static str {
        ["median", "99%", "worst"][self as usize]
    }

    fn share(self) -> f64 {
        [0.5, 0.99, 1.0][self as usize]
    }

    /// NaN counts as the largest error.
    pub fn of(self, errors: &[f64]) -> f64 {
        let mut sorted: Vec<f64> = errors.iter().map(|error| error.abs()).collect();
        sorted.sort_by(f64::total_cmp);
        let rank = self.share() * sorted.len() as f64;
        sorted[rank.ceil() as usize - 1]
    }
}

impl Mark {
    pub fn largest(&self) -> f64 {
        self.limits.iter().map(|&(_, limit)| limit).fold(0.0, f64::max)
    }

    pub fn is_met(&self, errors: &[f64]) -> bool {
        self.limits.iter().all(|&(quantile, limit)| quantile.of(errors) <= limit)
    }

    /// Whether `errors` may be draws from a distribution that meets the mark. However few they are,
    /// one that just meets it fails this by chance less than once in 10⁴ times for each limit.
    pub fn is_plausible(&self, errors: &[f64]) -> bool {
        self.limits.iter().all(|&(quantile, limit)| {
            let beyond =
                errors.iter().filter(|error| error.is_nan() || error.abs() > limit).count();
            let (found, allowed) = (beyond as f64 / errors.len() as f64, 1.0 - quantile.share());
            // Chernoff's bound on the chance of so many, from the relative entropy of the two shares.
            let term = |a: f64, b: f64| if a == 0.0 { 0.0 } else { a * (a / b).ln() };
            let entropy = term(found, allowed) + term(1.0 - found, 1.0 - allowed);
            found <= allowed || errors.len() as f64 * entropy < 1e4f64.ln()
        })
    }

    /// Such as "median 8.0e-7 (mark 5e-6), …".
    pub fn report(&self, errors: &[f64]) -> String {
        let part = |&(quantile, limit): &(Quantile, f64)| {
            format!("{} {:.1e} (mark {limit:e})", quantile.name(), quantile.of(errors))
        };
        self.limits.iter().map(part).collect::<Vec<_>>().join(", ")
    }
}

/// The relative L2 norm of the complex difference, with nothing maximised or aligned.
pub fn relative_error(ours: &[Complex64], theirs: &[Complex64]) -> f64 {
    let difference: f64 = ours.iter().zip(theirs).map(|(a, b)| (a - b).norm_sqr()).sum();
    let norm: f64 = theirs.iter().map(Complex64::norm_sqr).sum();
    if difference == 0.0 { 0.0 } else { (difference / norm).sqrt() }
}
