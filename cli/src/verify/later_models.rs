//! The sweeps of the models that are built on IMRPhenomXHM.

use super::tally::Tally;
use crate::report::Result;
use phenomxhm::{Approximant, Options, Setting};
use phenomxhm_oracle::case::Case;
use phenomxhm_oracle::lal::Lal;
use phenomxhm_oracle::marks::*;
use phenomxhm_oracle::routes::{Route, unmixed};
use phenomxhm_oracle::sample::{Region, Sampler};

/// The mark of each, and how it draws a case.
pub const LATER_MODELS: [(Mark, Draw); 11] = [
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
    (XO4A_UNMIXED, |sampler| unmixed(tuned(sampler, &[Approximant::Xo4a]))),
    (XPNR_UNMIXED, |sampler| unmixed(tuned(sampler, &[Approximant::Xpnr]))),
    (TUNED, |sampler| tuned(sampler, &[Approximant::Xo4a, Approximant::Xpnr])),
];

type Draw = fn(&mut Sampler) -> Case;

fn precessing(sampler: &mut Sampler, versions: &[i32]) -> Case {
    let aligned = sampler.case(Region::Calibrated);
    sampler.precessing(aligned, versions)
}

fn tuned(sampler: &mut Sampler, approximants: &[Approximant]) -> Case {
    let (case, approximant) = (sampler.spin_taylor_case(15.0), sampler.pick(approximants));
    sampler.tuned(case, approximant)
}

/// Where LAL's releases differ, what one of them has.
pub struct Edition {
    /// LALSuite 7.26 does something else with these two deviations.
    pub has_negative_orders: bool,
    /// For IMRPhenomXO4a and IMRPhenomXPNR, the `asymmetry_phase` that gives this LAL's, if one does.
    pub asymmetry_phases: [Option<i32>; 2],
}

fn set_negative_orders(case: &mut Case, value: f64) {
    for name in ["dchiMinus2", "dchiMinus1"] {
        case.options.deviations.set(name, value).expect("a known name");
    }
}

impl Edition {
    pub fn of(lal: &Lal) -> Result<Self> {
        let agrees = |case: &Case, limit: f64| {
            let mut tally = Tally::new(UNMIXED, Route::Polarizations);
            tally
                .compare(lal, 0, case)
                .map(|()| tally.errors.first().is_some_and(|&error| error <= limit))
        };
        let mut case = unmixed(Sampler::new(0).case(Region::Calibrated));
        set_negative_orders(&mut case, 0.01);
        let mut this = Self {
            has_negative_orders: agrees(&case, UNMIXED.largest())?,
            asymmetry_phases: [None; 2],
        };
        for (approximant, found) in
            [Approximant::Xo4a, Approximant::Xpnr].into_iter().zip(&mut this.asymmetry_phases)
        {
            let mut case = unmixed(Sampler::new(0).spin_taylor_case(30.0));
            (case.options.approximant, case.options.precession) =
                (approximant, Options::DEFAULT.precession);
            for phase in [8, 7].into_iter().filter(|_| lal.has(approximant)) {
                case.options
                    .precession
                    .set(Setting::AsymmetryPhase, phase)
                    .expect("one of its values");
                *found = found.or(agrees(&case, 1e-4)?.then_some(phase));
            }
        }
        Ok(this)
    }

    /// `case` as the swap would serve it in this LAL; `None` if it would hand its model over.
    pub fn adapt(&self, mut case: Case) -> Option<Case> {
        if !self.has_negative_orders {
            set_negative_orders(&mut case, 0.0);
        }
        if case.options.approximant.is_tuned() {
            let phase =
                self.asymmetry_phases[usize::from(case.options.approximant == Approximant::Xpnr)]?;
            case.options.precession.set(Setting::AsymmetryPhase, phase).expect("one of its values");
        }
        Some(case)
    }

    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if !self.has_negative_orders {
            notes.push("dchiMinus2 and dchiMinus1 are left out: this LAL's are not those of 8.0.2, so the swap hands them over".into());
        }
        for (name, phase) in
            ["IMRPhenomXO4a", "IMRPhenomXPNR"].into_iter().zip(self.asymmetry_phases)
        {
            match phase {
                None => notes
                    .push(format!("{name} is left out: this LAL has an older form of it, or none")),
                Some(7) => notes.push(format!(
                    "{name} has the asymmetry of LALSuite 7.25 and 7.26, which the swap serves"
                )),
                _ => {}
            }
        }
        notes
    }
}
