//! The sweeps of the models that are built on IMRPhenomXHM.

use super::tally::Tally;
use crate::report::Result;
use phenomxhm_oracle::case::Case;
use phenomxhm_oracle::lal::Lal;
use phenomxhm_oracle::marks::*;
use phenomxhm_oracle::routes::{Route, unmixed};
use phenomxhm_oracle::sample::{Region, Sampler};

/// The mark of each, and how it draws a case.
pub const LATER_MODELS: [(Mark, Draw); 8] = [
    (PRECESSING, |sampler| precessing(sampler, &[223, 223, 102])),
    (MSA_UNMIXED, |sampler| unmixed(precessing(sampler, &[223]))),
    (NNLO_UNMIXED, |sampler| unmixed(precessing(sampler, &[101, 102, 103, 104]))),
    (SPIN_TAYLOR, |sampler| sampler.spin_taylor_case(10.0)),
    (TIDES, Sampler::neutron_stars),
    (Mark { what: "tides with MSA angles", ..MSA_UNMIXED }, |sampler| {
        let aligned = sampler.neutron_stars();
        sampler.precessing(aligned, &[223])
    }),
    (Mark { what: "deviations from general relativity, without (3,2)", ..UNMIXED }, |sampler| {
        let case = sampler.case(Region::Calibrated);
        unmixed(sampler.deviating(case))
    }),
    (Mark { what: "the same with precession, all modes", ..PRECESSING }, |sampler| {
        let case = precessing(sampler, &[223, 223, 102]);
        sampler.deviating(case)
    }),
];

type Draw = fn(&mut Sampler) -> Case;

fn precessing(sampler: &mut Sampler, versions: &[i32]) -> Case {
    let aligned = sampler.case(Region::Calibrated);
    sampler.precessing(aligned, versions)
}

pub fn set_negative_orders(case: &mut Case, value: f64) {
    for name in ["dchiMinus2", "dchiMinus1"] {
        case.options.deviations.set(name, value).expect("a known name");
    }
}

/// LALSuite 7.26 does something else with these two deviations.
pub fn has_our_negative_orders(lal: &Lal) -> Result<bool> {
    let (mut case, mut tally) = (
        unmixed(Sampler::new(0).case(Region::Calibrated)),
        Tally::new(UNMIXED, Route::Polarizations),
    );
    set_negative_orders(&mut case, 0.01);
    tally.compare(lal, 0, &case)?;
    Ok(tally.errors.first().is_some_and(|&error| error <= UNMIXED.largest()))
}
