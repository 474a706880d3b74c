//! The oracle for the tests. Each function panics if LAL fails, or is not installed.

pub use phenomxhm::time_domain::Conditioning;
use phenomxhm::{Complex64, Polarizations};
use phenomxhm_oracle::case::Case;
use phenomxhm_oracle::lal::Lal;
use std::sync::LazyLock;

pub static LAL: LazyLock<Lal> = LazyLock::new(|| {
    let path = std::env::var_os("LALSIMULATION").expect("LALSIMULATION is unset: run `make test`");
    Lal::load(path.as_ref()).expect("LALSIMULATION is the path of liblalsimulation")
});

pub fn polarizations(case: &Case) -> Polarizations<Complex64> {
    LAL.spectrum(case, Conditioning::Plain).unwrap().samples
}

pub fn mode(case: &Case, mode: (i32, i32)) -> Vec<Complex64> {
    LAL.mode(case, mode).unwrap()
}
