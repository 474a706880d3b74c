//! A binary that is known to lie in the model's domain.

use crate::constants::{SOLAR_LENGTH, SOLAR_MASS, SOLAR_TIME};
use crate::error::{Result, require};
use crate::lal_rules::guards;
use crate::physics::fits::Variables;
use crate::request::source::Source;
use std::ops::RangeInclusive;

/// The dimensionless frequency at which the waveform ends: Eq. (6.1) of arXiv:2001.10914.
pub const USUAL_CUTOFF: f64 = 0.3;
/// π^(−1/6)
const PI_TO_MINUS_SIXTH: f64 = 0.826_307_487_110_758_1;

/// Two black holes with aligned spins; body 1 is the heavier.
#[derive(Clone, Copy, Debug)]
pub struct Binary {
    /// M in solar masses.
    pub total_mass: f64,
    /// GM/c³ in seconds: turns hertz into dimensionless frequency.
    pub time_scale: f64,
    /// m₁/m₂, exactly 1 wherever η rounds to 1/4.
    pub q: f64,
    pub chi1: f64,
    pub chi2: f64,
    /// Precession replaces its remnant spin. The one of the aligned spins still places the ISCO.
    pub variables: Variables,
    pub aligned_final_spin: f64,
    pub tuning: Option<Tuning>,
}

/// What the tuned precessing models change in the co-precessing modes (arXiv:2312.10025).
#[derive(Clone, Copy, Debug, Default)]
pub struct Tuning {
    /// The remnant spin of the higher modes, each of which rings lower by m times `turn`.
    pub final_spin: f64,
    pub turn: f64,
    /// The rest is added to numbers of the dominant mode. First, to its ringing.
    pub ring: f64,
    pub damp: f64,
    /// To its relative amplitude at the peak; to the width of that in f_damp; and to A₀/A in the intermediate region.
    pub peak: f64,
    pub width: f64,
    pub middle: f64,
    /// To the coefficients in η Φ′ of 1/(f_damp² + (f − f_ring)²), and of 1/f and 1/f⁴ in the intermediate region.
    pub lorentzian: f64,
    pub b1: f64,
    pub b4: f64,
}

/// What the post-Newtonian series depend on.
#[derive(Clone, Copy)]
pub struct SeriesVariables {
    /// The symmetric mass ratio m₁m₂/M², and (m₁ − m₂)/M.
    pub eta: f64,
    pub delta: f64,
    /// χs = (χ₁ + χ₂)/2 and χa = (χ₁ − χ₂)/2.
    pub symmetric: f64,
    pub antisymmetric: f64,
}

impl Binary {
    /// From masses in kg, in either order.
    pub fn new(m1: f64, m2: f64, chi1: f64, chi2: f64) -> Result<Self> {
        let binary = Self::of_any_mass_ratio(m1, m2, chi1, chi2)?;
        let ratio = m1.max(m2) / m1.min(m2);
        require(ratio - 1000.0 <= 1e-12, "mass ratio", ratio, "m1/m2 must be from 1/1000 to 1000")?;
        Ok(binary)
    }

    /// The duration alone is defined beyond q = 1000.
    pub fn of_any_mass_ratio(m1: f64, m2: f64, chi1: f64, chi2: f64) -> Result<Self> {
        for (name, mass) in [("m1", m1), ("m2", m2)] {
            let requirement = if 0.0 < mass && mass < 1e10 {
                "must be from 1e10 to 1e50 kg; this looks like solar masses"
            } else {
                "must be from 1e10 to 1e50 kg"
            };
            require((1e10..=1e50).contains(&mass), name, mass, requirement)?;
        }
        for (name, chi) in [("chi1", chi1), ("chi2", chi2)] {
            require(chi.abs() <= 1.0, name, chi, "must be from -1 to 1")?;
        }
        // LAL rounds in this order. A last bit of the total mass can move multibanding's nodes.
        let (m1, m2) = (m1 / SOLAR_MASS, m2 / SOLAR_MASS);
        let (m1, m2, chi1, chi2) =
            if m1 < m2 { (m2, m1, chi2, chi1) } else { (m1, m2, chi1, chi2) };
        let total_mass = m1 + m2;
        let variables = Variables::new((m1 - m2) / total_mass, chi1, chi2);
        let q = if variables.eta == 0.25 { 1.0 } else { m1 / m2 };
        Ok(Self {
            total_mass,
            time_scale: total_mass * SOLAR_TIME,
            q,
            chi1,
            chi2,
            variables,
            aligned_final_spin: variables.final_spin,
            tuning: None,
        })
    }

    pub fn eta(&self) -> f64 {
        self.variables.eta
    }

    pub fn series_variables(&self) -> SeriesVariables {
        let (symmetric, antisymmetric) =
            ((self.chi1 + self.chi2) / 2.0, (self.chi1 - self.chi2) / 2.0);
        SeriesVariables { eta: self.eta(), delta: self.variables.delta, symmetric, antisymmetric }
    }

    /// A₀ = √(2η/3) π^(−1/6), the factor of f^(−7/6) in Eq. (4.5) of arXiv:2001.10914.
    pub fn leading_amplitude(&self) -> f64 {
        (2.0 / 3.0f64).sqrt() * PI_TO_MINUS_SIXTH * self.variables.sqrt_eta
    }

    /// The dimensionless frequency at which the waveform ends.
    pub fn cutoff(&self) -> f64 {
        guards::raised_cutoff(self.variables.chi_eff).unwrap_or(USUAL_CUTOFF)
    }

    pub fn cutoff_in_hertz(&self) -> f64 {
        self.cutoff() / self.time_scale
    }

    /// Whether exchanging the bodies changes nothing, so that modes of odd m vanish. Spins closer
    /// than this would make those modes' coefficients underflow.
    pub fn is_symmetric(&self) -> bool {
        self.q == 1.0 && self.variables.dchi.abs() < 1e-40
    }

    /// The frequencies in hertz at which a double still resolves the phase.
    pub fn frequency_range(&self) -> RangeInclusive<f64> {
        // At the lower end the phase of mode (4,4), about 0.15/η (πf)^(−5/3), is below 2⁴⁹.
        // At the upper end it is linear in f, and as large. Only a reference frequency gets there.
        1e-10 / (self.variables.sqrt_eta * self.time_scale)..=1e11 / self.time_scale
    }

    pub fn check_frequency(&self, name: &'static str, hertz: f64) -> Result<()> {
        let (range, requirement) =
            (self.frequency_range(), "must be above 0, with f·GM/c³ from 1e-10/√η to 1e11");
        require(range.contains(&hertz), name, hertz, requirement)
            .map_err(|error| error.allowing_hertz(*range.start(), *range.end()))
    }
}

impl Source {
    /// The two bodies, if every field is within its limits.
    pub(crate) fn binary(&self) -> Result<Binary> {
        let binary = Binary::new(self.m1, self.m2, self.chi1, self.chi2)?;
        let requirement = "must be from 1e-20 to 1e60 m";
        require((1e-20..=1e60).contains(&self.distance), "distance", self.distance, requirement)?;
        let angles = [
            ("inclination", self.inclination),
            ("phi_ref", self.phi_ref),
            ("long_asc_nodes", self.long_asc_nodes),
        ];
        for (name, angle) in angles {
            require(angle.is_finite(), name, angle, "must be finite")?;
        }
        if self.f_ref != 0.0 {
            binary.check_frequency("f_ref", self.f_ref)?;
        }
        Ok(binary)
    }

    /// 𝒜 = M²/D in 1/Hz, the factor that gives a dimensionless mode its units.
    pub(crate) fn scale(&self, binary: &Binary) -> f64 {
        binary.total_mass * binary.total_mass * SOLAR_LENGTH * SOLAR_TIME / self.distance
    }
}
