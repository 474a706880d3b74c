//! *Twisting up* (arXiv:2004.06503): the modes of the frame that follows the orbital plane are
//! rotated by three Euler angles into the fixed *J frame*, whose z axis is the total angular
//! momentum. A co-precessing mode is (ℓ, m′), and m is an order in the J frame.

pub mod angles;
pub mod asymmetry;
pub mod held;
pub mod inertial;
pub mod patches;
pub mod polarizations;
pub mod table;
pub mod weights;
