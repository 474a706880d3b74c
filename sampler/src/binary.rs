//! From the parameters that bilby samples to the model's: its standard conversions, and the spins' frame.

use phenomxhm::constants::SOLAR_TIME;
use phenomxhm::{Source, System};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// The place of a parameter among the values of a sample, if it is there.
pub type Slot = Option<usize>;

/// Where a sample has the parameters of one body.
struct Body {
    mass: Slot,
    aligned: Slot,
    in_plane: Slot,
    magnitude: Slot,
    tilt: Slot,
    cos_tilt: Slot,
    lambda: Slot,
}

/// bilby's `convert_to_lal_binary_black_hole_parameters` and its twin for neutron stars.
pub struct Conversion {
    bodies: [Body; 2],
    chirp_mass: Slot,
    mass_ratio: Slot,
    lambda_tilde: Slot,
    delta_lambda_tilde: Slot,
    theta_jn: Slot,
    cos_theta_jn: Slot,
    phi_12: Slot,
    phi_jl: Slot,
    phase: Slot,
    delta_phase: Slot,
    psi: Slot,
    distance: Slot,
}

/// In solar masses, Mpc and rad. What the sample does not determine is NaN.
#[derive(Clone, Copy)]
pub struct Binary {
    pub masses: [f64; 2],
    pub magnitudes: [f64; 2],
    /// From the orbital angular momentum L to each spin.
    pub tilts: [f64; 2],
    /// The azimuth of spin 2 about L, from spin 1; and that of L about the total angular momentum J.
    pub phi_12: f64,
    pub phi_jl: f64,
    /// From J to the line of sight.
    pub theta_jn: f64,
    pub phase: f64,
    pub distance: f64,
    pub lambdas: [f64; 2],
}

/// The factors of Λ₁ + Λ₂ and of Λ₁ − Λ₂ in the two combinations that the phase measures, Λ̃ and δΛ̃.
fn tidal_combinations([m1, m2]: [f64; 2]) -> [[f64; 2]; 2] {
    let eta = (m1 * m2 / (m1 + m2).powi(2)).min(0.25);
    let (delta, series) =
        ((1.0 - 4.0 * eta).sqrt(), |c: &[f64]| c.iter().rev().fold(0.0, |sum, c| sum * eta + c));
    [
        [series(&[1.0, 7.0, -31.0]), delta * series(&[1.0, 9.0, -11.0])].map(|c| c * 8.0 / 13.0),
        [delta * series(&[1319.0, -13272.0, 8944.0]), series(&[1319.0, -15910.0, 32850.0, 3380.0])]
            .map(|c| c / 2638.0),
    ]
}

impl Conversion {
    /// For samples with these `names`.
    pub fn new(names: &[String]) -> Self {
        let slot = |name: &str| names.iter().position(|each| each == name);
        let body = |n: u8| Body {
            mass: slot(&format!("mass_{n}")),
            aligned: slot(&format!("chi_{n}")),
            in_plane: slot(&format!("chi_{n}_in_plane")),
            magnitude: slot(&format!("a_{n}")),
            tilt: slot(&format!("tilt_{n}")),
            cos_tilt: slot(&format!("cos_tilt_{n}")),
            lambda: slot(&format!("lambda_{n}")),
        };
        Self {
            bodies: [body(1), body(2)],
            chirp_mass: slot("chirp_mass"),
            mass_ratio: slot("mass_ratio"),
            lambda_tilde: slot("lambda_tilde"),
            delta_lambda_tilde: slot("delta_lambda_tilde"),
            theta_jn: slot("theta_jn"),
            cos_theta_jn: slot("cos_theta_jn"),
            phi_12: slot("phi_12"),
            phi_jl: slot("phi_jl"),
            phase: slot("phase"),
            delta_phase: slot("delta_phase"),
            psi: slot("psi"),
            distance: slot("luminosity_distance"),
        }
    }

    pub fn binary(&self, values: &[f64]) -> Binary {
        let given = |slot: Slot| slot.map(|slot| values[slot]);
        let (get, [first, second]) = (|slot| given(slot).unwrap_or(f64::NAN), &self.bodies);
        let ratio = get(self.mass_ratio);
        // In bilby's order of operations: the last bit of a mass can move multibanding's nodes.
        let masses = match (given(first.mass), given(second.mass)) {
            (Some(m1), m2) => [m1, m2.unwrap_or(ratio * m1)],
            (None, Some(m2)) => [1.0 / ratio * m2, m2],
            (None, None) => {
                let m1 = get(self.chirp_mass) * (1.0 + ratio).powf(1.2)
                    / ratio.powf(0.6)
                    / (1.0 + ratio);
                [m1, m1 * ratio]
            }
        };
        let spins =
            self.bodies.each_ref().map(|body| match (given(body.aligned), given(body.in_plane)) {
                (None, _) => {
                    (get(body.magnitude), given(body.cos_tilt).map_or(get(body.tilt), f64::acos))
                }
                (Some(chi), in_plane) => {
                    let size = in_plane
                        .map_or(given(body.magnitude).unwrap_or(chi.abs()), |across| {
                            chi.hypot(across)
                        });
                    (size, if size == 0.0 { 0.0 } else { (chi / size).acos() })
                }
            });
        let theta_jn = given(self.cos_theta_jn).map_or(get(self.theta_jn), f64::acos);
        let from_psi =
            |delta: f64| (delta - theta_jn.cos().signum() * get(self.psi)).rem_euclid(TAU);
        // With one deformability, the stars have the same radius and Love number.
        let same_radius = || (masses[0] / masses[1]).powi(5);
        let lambdas =
            match (given(self.lambda_tilde), given(self.delta_lambda_tilde), given(first.lambda)) {
                (Some(tilde), Some(delta), _) => {
                    let [[a, b], [c, d]] = tidal_combinations(masses);
                    let [sum, difference] =
                        [d * tilde - b * delta, a * delta - c * tilde].map(|x| x / (a * d - b * c));
                    [(sum + difference) / 2.0, (sum - difference) / 2.0]
                }
                (Some(tilde), None, _) => {
                    let [[a, b], _] = tidal_combinations(masses);
                    let lambda = tilde / (a + b + (a - b) * same_radius());
                    [lambda, lambda * same_radius()]
                }
                (None, None, Some(lambda)) => {
                    [lambda, given(second.lambda).unwrap_or_else(|| lambda * same_radius())]
                }
                (None, None, None) if second.lambda.is_none() => [0.0; 2],
                _ => [f64::NAN; 2],
            };
        Binary {
            masses,
            magnitudes: spins.map(|spin| spin.0),
            tilts: spins.map(|spin| spin.1),
            phi_12: given(self.phi_12).unwrap_or(0.0),
            phi_jl: given(self.phi_jl).unwrap_or(0.0),
            theta_jn,
            phase: given(self.delta_phase).map_or(get(self.phase), from_psi),
            distance: get(self.distance),
            lambdas,
        }
    }
}

/// A quantity that a prior may constrain.
pub type Derived = fn(&Binary) -> f64;

/// By bilby's name for it.
pub fn derived(name: &str) -> Option<Derived> {
    Some(match name {
        "mass_1" => |b| b.masses[0],
        "mass_2" => |b| b.masses[1],
        "total_mass" => |b| b.masses[0] + b.masses[1],
        "mass_ratio" => |b| b.masses[1] / b.masses[0],
        "chirp_mass" => {
            |&Binary { masses: [m1, m2], .. }| (m1 * m2).powf(0.6) / (m1 + m2).powf(0.2)
        }
        "lambda_1" => |b| b.lambdas[0],
        "lambda_2" => |b| b.lambdas[1],
        "lambda_tilde" => |&Binary { masses, lambdas: [first, second], .. }| {
            let [[of_sum, of_difference], _] = tidal_combinations(masses);
            of_sum * (first + second) + of_difference * (first - second)
        },
        _ => return None,
    })
}

impl Binary {
    /// With the spins in the model's frame at `f_ref`, in Hz. `None` for parallel or opposite in-plane
    /// spins, where the last bit of LAL's own conversion decides the MSA's waveform.
    pub fn system(&self, f_ref: f64) -> Option<System> {
        let (Self { masses: [m1, m2], magnitudes, tilts, phase, .. }, mass) =
            (*self, self.masses[0] + self.masses[1]);
        let [(across1, chi1), (across2, chi2)] =
            [0, 1].map(|i| (magnitudes[i] * tilts[i].sin(), magnitudes[i] * tilts[i].cos()));
        let source = Source {
            chi1,
            chi2,
            inclination: self.theta_jn,
            phi_ref: phase,
            f_ref,
            ..Source::in_solar_masses(m1, m2, self.distance)
        };
        let is_aligned = [0, 1].map(|i| magnitudes[i] == 0.0 || tilts[i] == 0.0 || tilts[i] == PI);
        let (sin_12, cos_12) = self.phi_12.sin_cos();
        if is_aligned == [true; 2] {
            return Some(source.into());
        } else if is_aligned != [false; 2] || sin_12.abs() < 1e-12 {
            return None;
        }
        // J = L + S₁ + S₂ in a frame with L along z and spin 1 in the x-z plane. L is at 1PN order, without spins.
        let (eta, v) = (m1 * m2 / (mass * mass), (mass * SOLAR_TIME * PI * f_ref).cbrt());
        let orbital = m1 * m2 / v * (1.0 + v * v * (1.5 + eta / 6.0));
        let (x, y) = (m1 * m1 * across1 + m2 * m2 * across2 * cos_12, m2 * m2 * across2 * sin_12);
        let (sin_beta, cos_beta) =
            x.hypot(y).atan2(orbital + m1 * m1 * chi1 + m2 * m2 * chi2).sin_cos();
        // The line of sight: along L, and in the orbital plane towards J and across that.
        let ((sin_jn, cos_jn), (sin_jl, cos_jl)) = (self.theta_jn.sin_cos(), self.phi_jl.sin_cos());
        let along = sin_jn * sin_beta * sin_jl + cos_jn * cos_beta;
        let (towards, across) = (cos_jn * sin_beta - sin_jn * cos_beta * sin_jl, -sin_jn * cos_jl);
        // The model has the line of sight at the azimuth π/2 − phase.
        let azimuth = FRAC_PI_2 - phase - across.atan2(towards) - y.atan2(x);
        let spin =
            |size: f64, azimuth: f64, chi: f64| [size * azimuth.cos(), size * azimuth.sin(), chi];
        let system = System::from(Source { inclination: along.acos(), ..source });
        Some(
            system.with_spins([
                spin(across1, azimuth, chi1),
                spin(across2, azimuth + self.phi_12, chi2),
            ]),
        )
    }
}
