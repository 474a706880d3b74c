//! The Euler angles from integrating the post-Newtonian equations (arXiv:2412.16721). `equations` has them,
//! `orbit` solves them, `arcs` turns the solution into angles, and `merger` continues those to the end.

pub mod arcs;
pub mod equations;
pub mod merger;
pub mod orbit;
