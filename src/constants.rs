//! Physical constants in SI units, to the last bit as LALSuite has them.

/// The solar mass, kg.
pub const SOLAR_MASS: f64 = 1.988_409_870_698_050_7e30;
/// GM☉/c³, s.
pub const SOLAR_TIME: f64 = 4.925_490_947_641_267e-6;
/// GM☉/c², m.
pub const SOLAR_LENGTH: f64 = 1_476.625_038_050_124_7;
/// The parsec, m.
pub const PARSEC: f64 = 3.085_677_581_491_367e16;
/// Newton's constant, m³/(kg s²).
pub const GRAVITATION: f64 = 6.674_30e-11;
/// The speed of light, m/s.
pub const LIGHT_SPEED: f64 = 299_792_458.0;

/// π^(1/3) and ln π, which turn f^(1/3) and ln f into the orbital speed v = (πf)^(1/3) and 3 ln v.
pub(crate) const CBRT_PI: f64 = 1.464_591_887_561_523_4;
pub(crate) const LN_PI: f64 = 1.144_729_885_849_400_2;
