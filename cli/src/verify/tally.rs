//! The errors and the speed-ups of one sweep.

use super::marks::{ALL_MODES, relative_error};
use super::routes::Route;
use crate::case::Case;
use crate::lal::oracle::Lal;
use crate::report::Result;
use phenomxhm::{Approximant, Deviations, Mode};

#[derive(Default)]
pub struct Tally {
    pub errors: Vec<f64>,
    pub speed_ups: Vec<f64>,
    pub other_support: usize,
    /// By LAL.
    pub refused: usize,
    /// The errors that were LAL's own, and were measured again.
    pub noisy: Vec<f64>,
    pub worst: Option<(f64, Case)>,
}

impl Tally {
    pub fn compare(&mut self, lal: &Lal, route: Route, case: &Case) -> Result<()> {
        let (theirs, their_time) = match route.of_lal(lal, case) {
            // An older LAL lacks some models, and any LAL gives up on a few short inspirals.
            Err(_)
                if case.options.approximant != Approximant::Xhm
                    || case.options.deviations != Deviations::NONE =>
            {
                self.refused += 1;
                return Ok(());
            }
            theirs => (theirs?, lal.last_call()),
        };
        let (ours, our_time) = route.ours(case).map_err(|error| error.to_string())?;
        self.speed_ups.push(their_time.div_duration_f64(our_time));
        let (same_axis, ours, theirs) = (ours.axis == theirs.axis, ours.samples, theirs.samples);
        let mut error = relative_error(&ours, &theirs);
        if error > ALL_MODES.largest()
            && route == Route::Polarizations
            && case.options.approximant == Approximant::Xhm
            && case.options.modes.has_either(Mode::L3M2)
        {
            self.noisy.push(error);
            let twin = case.referred_to_merger().map_err(|error| error.to_string())?;
            error = relative_error(&ours, &route.of_lal(lal, &twin)?.samples);
        }
        self.errors.push(error);
        if self.worst.is_none_or(|(worst, _)| error.abs().total_cmp(&worst).is_gt()) {
            self.worst = Some((error.abs(), *case));
        }
        self.other_support += usize::from(!same_axis || !case.same_support(&ours, &theirs));
        Ok(())
    }
}
