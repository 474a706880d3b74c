//! The errors and the speed-ups of one sweep.

use crate::report::Result;
use phenomxhm::{Approximant, Deviations, Mode};
use phenomxhm_oracle::case::Case;
use phenomxhm_oracle::lal::Lal;
use phenomxhm_oracle::marks::{Mark, NOISE_FACTOR, relative_error};
use phenomxhm_oracle::noise::{rounding_noise, without_spike};
use phenomxhm_oracle::routes::Route;

pub struct Tally {
    pub mark: Mark,
    pub route: Route,
    pub errors: Vec<f64>,
    pub speed_ups: Vec<f64>,
    /// How many waveforms have another length, epoch or zero bins than LAL's.
    pub other_support: usize,
    /// By LAL.
    pub refused: usize,
    /// How many errors beyond the worst mark were LAL's own noise or spikes.
    pub excused: usize,
    /// The largest error, with the number of its draw. Other zero bins count as at least the mark.
    pub worst: Option<(f64, u32, Case)>,
}

impl Tally {
    pub fn new(mark: Mark, route: Route) -> Self {
        let (errors, speed_ups) = (Vec::new(), Vec::new());
        Self {
            mark,
            route,
            errors,
            speed_ups,
            other_support: 0,
            refused: 0,
            excused: 0,
            worst: None,
        }
    }

    pub fn compare(&mut self, lal: &Lal, draw: u32, case: &Case) -> Result<()> {
        let (theirs, their_time) = match self.route.of_lal(lal, case) {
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
        let (ours, our_time) = self.route.ours(case).map_err(|error| error.to_string())?;
        self.speed_ups.push(their_time.div_duration_f64(our_time));
        let (same_axis, ours, theirs) = (ours.axis == theirs.axis, ours.samples, theirs.samples);
        let mut error = relative_error(&ours, &theirs).abs();
        if error > self.mark.largest() {
            let of_lal =
                |case: &Case| self.route.of_lal(lal, case).map_or(theirs.clone(), |h| h.samples);
            let has_noisy_mode = self.route == Route::Polarizations
                && case.options.approximant == Approximant::Xhm
                && case.options.modes.has_either(Mode::L3M2);
            let twin =
                if has_noisy_mode { case.referred_to_merger().ok() } else { without_spike(case) };
            match twin {
                Some(twin) => error = relative_error(&ours, &of_lal(&twin)).abs(),
                None if error <= NOISE_FACTOR * rounding_noise(case, of_lal) => {
                    error = self.mark.largest()
                }
                None => {}
            }
            self.excused += usize::from(error <= self.mark.largest());
        }
        self.errors.push(error);
        if !same_axis || !case.same_support(&ours, &theirs) {
            (self.other_support, error) = (self.other_support + 1, error.max(self.mark.largest()));
        }
        if self.worst.is_none_or(|(worst, ..)| error.total_cmp(&worst).is_gt()) {
            self.worst = Some((error, draw, *case));
        }
        Ok(())
    }

    pub fn is_met(&self) -> bool {
        !self.errors.is_empty() && self.mark.is_plausible(&self.errors)
    }

    pub fn figures(&self) -> String {
        match self.errors.len() {
            0 => format!("not checked, because LAL refused all {} binaries", self.refused),
            _ => self.mark.report(&self.errors),
        }
    }
}
