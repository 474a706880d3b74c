//! What the sweeps share: drawing cases, and holding the errors of each vector level to a mark.

use crate::harness::LAL;
use phenomxhm::{Complex64, ModeSet, Polarizations, SimdLevel};
pub use phenomxhm_oracle::case::{Case, hertz};
use phenomxhm_oracle::marks::{Mark, NOISE_FACTOR, relative_error};
use phenomxhm_oracle::noise::{rounding_noise, without_spike};
use phenomxhm_oracle::routes::Route;
pub use phenomxhm_oracle::sample::{Region, Sampler};
use std::collections::BTreeMap;

/// Binaries in each sweep.
pub const COUNT: usize = 2000;

pub fn joined<T: Clone>(h: Polarizations<T>) -> Vec<T> {
    [h.plus, h.cross].concat()
}

pub fn polarizations(case: &Case) -> Vec<Complex64> {
    joined(case.system().polarizations(case.grid, &case.options).unwrap())
}

/// Ascending random frequencies.
pub fn sequence(sampler: &mut Sampler, low: f64, high: f64) -> Vec<f64> {
    let mut frequencies: Vec<_> =
        (0..sampler.0.usize(1..400)).map(|_| sampler.log_uniform(low, high)).collect();
    frequencies.push(low);
    frequencies.sort_by(f64::total_cmp);
    frequencies
}

/// A random part of `modes`, with each sign of m separate.
pub fn subset(sampler: &mut Sampler, modes: ModeSet) -> ModeSet {
    ModeSet::new(modes.iter().filter(|_| sampler.0.bool())).unwrap_or(modes)
}

/// How far LAL is from itself, asked for the same waveform in ways that differ only by rounding.
pub fn noise(case: &Case, lal: impl Fn(&Case) -> Vec<Complex64>) -> f64 {
    let twin =
        case.referred_to_merger().map_or(0.0, |twin| relative_error(&lal(&twin), &lal(case)));
    twin.max(rounding_noise(case, lal))
}

/// How many times longer than in `make test` the sweeps of `make sweeps` are.
pub fn lengthened(count: usize) -> usize {
    count * std::env::var("LENGTHEN_SWEEPS").map_or(1, |factor| factor.parse().unwrap())
}

/// Counts the cases in which LAL spikes, and for which it is therefore asked without held angles.
#[derive(Default)]
pub struct Spikes {
    cases: usize,
    exempted: usize,
}

impl Spikes {
    pub fn avoided(&mut self, case: &Case) -> Case {
        // On a coarse grid each bin is a node, and the two are the same in LAL too.
        let of_lal = |case: &Case| joined(crate::harness::polarizations(case));
        let twin =
            without_spike(case).filter(|twin| relative_error(&of_lal(twin), &of_lal(case)) > 1e-6);
        (self.cases, self.exempted) = (self.cases + 1, self.exempted + usize::from(twin.is_some()));
        twin.unwrap_or(*case)
    }

    pub fn check(&self) {
        println!("LAL spikes in {} of {} cases", self.exempted, self.cases);
        assert!(self.exempted <= 1 + self.cases / 200, "too many cases are exempted");
    }
}

#[derive(Default)]
pub struct Errors {
    by_level: BTreeMap<SimdLevel, Vec<f64>>,
    worst: Option<(f64, Case)>,
    spikes: Spikes,
}

impl Errors {
    /// Records the error that `error` finds at each vector level, and returns the largest.
    pub fn record(&mut self, case: &Case, mut error: impl FnMut(&Case) -> f64) -> f64 {
        let at_level = |level| {
            let mut case = *case;
            case.options.simd = Some(level);
            let error = error(&case);
            self.by_level.entry(level).or_default().push(error);
            if self.worst.is_none_or(|(worst, _)| error.abs().total_cmp(&worst).is_gt()) {
                self.worst = Some((error.abs(), case));
            }
            error
        };
        SimdLevel::available().map(at_level).fold(0.0, f64::max)
    }

    /// Records how far `ours` is from `theirs`, whose length and zero bins it must have.
    pub fn compare(
        &mut self,
        case: &Case,
        theirs: &[Complex64],
        ours: impl Fn(&Case) -> Vec<Complex64>,
    ) -> f64 {
        self.record(case, |case| {
            let ours = ours(case);
            assert!(case.same_support(&ours, theirs), "other bins are zero: {case:?}");
            relative_error(&ours, theirs)
        })
    }

    /// The same for the polarizations on a grid, without LAL's spikes.
    pub fn compare_on_grid(&mut self, case: &Case) -> f64 {
        let theirs = crate::harness::polarizations(&self.spikes.avoided(case));
        self.compare(case, &joined(theirs), polarizations)
    }

    /// The same, where an error above `limit` must be explained by LAL's own noise.
    pub fn compare_within_noise(
        &mut self,
        case: &Case,
        limit: f64,
        lal: impl Fn(&Case) -> Vec<Complex64>,
        ours: impl Fn(&Case) -> Vec<Complex64>,
    ) {
        let error = self.compare(case, &lal(case), ours);
        if error > limit {
            let noise = noise(case, lal);
            assert!(
                error <= NOISE_FACTOR * noise,
                "error {error:e}, LAL's noise {noise:e}: {case:?}"
            );
        }
    }

    pub fn check(&self, title: &str, mark: Mark) {
        assert!(!self.by_level.is_empty());
        if self.spikes.cases > 0 {
            self.spikes.check();
        }
        let line = |(level, errors): (&SimdLevel, &Vec<f64>)| {
            format!("{title}, {} cases, {}: {}\n", errors.len(), level.name(), mark.report(errors))
        };
        print!("{}", self.by_level.iter().map(line).collect::<String>());
        assert!(
            self.by_level.values().all(|errors| mark.is_met(errors)),
            "worst: {}",
            self.worst.unwrap().1
        );
    }
}

/// Records how far our polarizations at a sequence are from LAL's.
pub fn compare_at(case: &Case, at: &[f64], errors: &mut Errors) {
    let ours = |case: &Case| joined(case.system().polarizations(at, &case.options).unwrap());
    errors.compare(case, &joined(LAL.polarizations_at(case, at).unwrap()), ours);
}

/// The same for a route, whose axis must be LAL's.
pub fn compare_route(route: Route, case: &Case, errors: &mut Errors) {
    let theirs = route.of_lal(&LAL, case).unwrap();
    errors.record(case, |case| {
        let ours = route.ours(case).unwrap().0;
        assert_eq!(
            (ours.axis, ours.samples.len()),
            (theirs.axis, theirs.samples.len()),
            "{case:?}"
        );
        relative_error(&ours.samples, &theirs.samples)
    });
}
