//! The values of η = q/(1 + q)² at which release 122019 switches. Each stands for a mass ratio q.
//! LAL has two of them twice, rounded differently; a binary between the two roundings takes one
//! switch and not the other, so the digits stay.

pub const ETA_AT_Q6: f64 = 0.122_448_979_591_836_73;
pub const ETA_AT_Q20: f64 = 0.045_351_473_922_902_49;
pub const ETA_AT_Q20_ROUNDED: f64 = 0.045_351_5;
pub const ETA_AT_Q40: f64 = 0.023_795_359_904_818_562;
pub const ETA_AT_Q40_ROUNDED: f64 = 0.023_795_4;
pub const ETA_AT_Q45: f64 = 0.021_266_540_642_722_12;
pub const ETA_AT_Q70: f64 = 0.013_886_133_703_630_232;
