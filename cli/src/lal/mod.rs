//! The real LALSimulation, loaded at run time: the oracle of `verify` and of the tests.

mod abi;
pub mod locate;
pub mod oracle;
