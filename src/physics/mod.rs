//! A binary becomes coefficients. Frequencies are dimensionless, f = GM/c³ times hertz, and masses and
//! angular momenta are in units of the total mass M and of M². In the order of the papers:
//!
//! 1. `binary`, `fits`, `remnant`, `post_newtonian`: what a binary is, and what is known of it.
//! 2. `forms`: the functions of frequency that the coefficients go into.
//! 3. `aligned`: the dominant mode (arXiv:2001.11412) and the higher ones (arXiv:2001.10914).
//! 4. `projection`: from modes to polarizations.
//! 5. `precession`: Euler angles and their rotation (arXiv:2004.06503, arXiv:2412.16721), and their
//!    tuning to simulations (arXiv:2312.10025, arXiv:2507.02604).
//! 6. `tides` (arXiv:1905.06011, arXiv:2311.07456) and `deviations` (arXiv:2504.21147).

pub mod aligned;
pub mod binary;
pub mod deviations;
pub mod fits;
pub mod forms;
pub mod post_newtonian;
pub mod precession;
pub mod projection;
pub mod remnant;
pub mod tides;
