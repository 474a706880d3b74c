//! The Rust interface: against the real LAL, and against its own laws.

mod against_lal {
    mod deviations;
    mod mixed_mode;
    mod modes;
    mod polarizations;
    mod precession;
    mod spin_taylor;
    mod tides;
    mod time_domain;
    mod tuned;
}
mod documents;
mod hard_input;
mod harness;
mod layers;
mod modes;
mod network;
mod precession;
mod properties;
#[path = "../release/first/client.rs"]
mod release_first;
#[path = "../release/second/client.rs"]
mod release_second;
mod sweep;
mod worked_example;
