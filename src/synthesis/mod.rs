//! From a caller's arguments to samples: check them, build the model, weigh its modes, and hand
//! the kernel a plan.

pub mod assemble;
pub mod inertial;
pub mod projection;
pub mod request;
pub mod sampling;
pub mod spin_taylor_rules;
pub mod tides;
pub mod twisted;
