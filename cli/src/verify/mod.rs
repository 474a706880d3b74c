//! `phenomxhm verify`: a seeded sweep against the user's own LALSuite.

mod later_models;
pub mod marks;
pub mod routes;
mod tally;

use crate::lal::locate;
use crate::lal::oracle::Lal;
use crate::output::print;
use crate::report::Result;
use crate::sample::{Region, Sampler};
use clap::{Arg, ArgMatches, Command, value_parser};
use later_models::{LATER_MODELS, has_our_negative_orders, set_negative_orders};
use marks::{ALL_MODES, Quantile, UNMIXED};
use phenomxhm::SimdLevel;
use routes::{Route, unmixed};
use std::io::Write;
use std::path::PathBuf;
use tally::Tally;

const BAR: u32 = 40;

pub fn command() -> Command {
    Command::new("verify").about("Compare with your LALSuite: agreement and speed-up").args([
        Arg::new("library")
            .value_name("LIBRARY")
            .help("The path of liblalsimulation [default: that of the current Python]")
            .value_parser(value_parser!(PathBuf)),
        Arg::new("count")
            .long("count")
            .value_name("N")
            .help("Binaries to draw; the marks are quantiles, so each needs a few hundred, and most get a quarter")
            .default_value("1000")
            .value_parser(value_parser!(u32).range(1..)),
        Arg::new("seed")
            .long("seed")
            .value_name("N")
            .help("Chooses the binaries")
            .default_value("1")
            .value_parser(value_parser!(u64)),
    ])
}

/// It only grows, so it reads as well in a log file as on a terminal.
fn advance_bar(done: u32, count: u32) {
    let width = |done: u32| (u64::from(done) * u64::from(BAR) / u64::from(count)) as usize;
    let start =
        if done == 1 { format!("[{}]\n[", "-".repeat(BAR as usize)) } else { String::new() };
    let end = if done == count { "]\n" } else { "" };
    let _ = write!(std::io::stderr(), "{start}{}{end}", "#".repeat(width(done) - width(done - 1)));
}

pub fn main(matches: &ArgMatches) -> Result<()> {
    let (count, seed) = (matches.get_one::<u32>("count"), matches.get_one::<u64>("seed"));
    let (&count, &seed) = count.zip(seed).expect("both have defaults");
    locate::leave_swap()?;
    let path = matches.get_one::<PathBuf>("library").cloned().map_or_else(locate::find, Ok)?;
    // As the swap does, for its longest signals here.
    phenomxhm::keep_pages(usize::MAX);
    let lal = Lal::load(&path).map_err(|cause| format!("cannot use {path:?}: {cause}"))?;
    let (version, level) =
        (phenomxhm::VERSION, SimdLevel::active().map_err(|error| error.to_string())?);
    print(&format!(
        "phenomxhm {version} ({}) against {path:?}\n\
         {count} binaries (seed {seed}) with q ≤ 20, |χ| ≤ 0.9 and M ≤ 300, in both releases, with and \
         without multibanding\n",
        level.name()
    ))?;

    let (mut sampler, mut all, mut sums) = (Sampler::new(seed), Tally::default(), Tally::default());
    let mut sampler_of_routes = Sampler::new(!seed);
    let mut routes = Route::ALL.map(|route| (route, Tally::default()));
    let mut samplers_of_later = [1, 2].map(|round| Sampler::new(seed.rotate_left(32) ^ round));
    let mut later = LATER_MODELS.map(|(mark, _)| (mark, Tally::default()));
    let has_our_negative_orders = has_our_negative_orders(&lal)?;
    for done in 1..=count {
        let case = sampler.case(Region::Calibrated);
        all.compare(&lal, Route::Polarizations, &case)?;
        sums.compare(&lal, Route::Polarizations, &unmixed(case))?;
        // The other routes take longer, so each gets every fourth binary.
        let (route, tally) = &mut routes[done as usize % Route::ALL.len()];
        tally.compare(&lal, *route, &sampler_of_routes.short_case())?;
        // So do the later models, in two rounds of four.
        for turn in [done as usize % 4, done as usize % 4 + 4] {
            let mut case = LATER_MODELS[turn].1(&mut samplers_of_later[turn / 4]);
            if !has_our_negative_orders {
                set_negative_orders(&mut case, 0.0);
            }
            later[turn].1.compare(&lal, Route::Polarizations, &case)?;
        }
        advance_bar(done, count);
    }

    let routes: Vec<_> = routes.iter().filter(|(_, tally)| !tally.errors.is_empty()).collect();
    let mut tallies = vec![(ALL_MODES, ALL_MODES.what, &all), (UNMIXED, UNMIXED.what, &sums)];
    tallies.extend(routes.iter().map(|(route, tally)| (route.mark(), route.name(), tally)));
    let compared = later.iter().filter(|(_, tally)| !tally.errors.is_empty());
    tallies.extend(compared.map(|(mark, tally)| (*mark, mark.what, tally)));
    let other_support: usize = tallies.iter().map(|(.., tally)| tally.other_support).sum();
    let mut rows: Vec<_> = tallies
        .iter()
        .map(|(mark, what, tally)| (mark.is_met(&tally.errors), *what, mark.report(&tally.errors)))
        .collect();
    rows.push((
        other_support == 0,
        "lengths, epochs and zero bins",
        format!("{other_support} waveforms differ"),
    ));
    for (met, what, figures) in &rows {
        print(&format!("{:<7}{what}: {figures}\n", if *met { "ok" } else { "MISSED" }))?;
    }
    if !all.noisy.is_empty() {
        print(&format!(
            "note   {} beyond the worst mark (up to {:.1e}) were measured again with the phase given \
             near the merger, where LAL's own rounding in (3,2) is smaller\n",
            all.noisy.len(),
            Quantile::Worst.of(&all.noisy)
        ))?;
    }
    for (mark, tally) in later.iter().filter(|(_, tally)| tally.refused > 0) {
        print(&format!("note   {}: LAL refused {} binaries\n", mark.what, tally.refused))?;
    }
    if !has_our_negative_orders {
        print(
            "note   dchiMinus2 and dchiMinus1 are left out: this LAL's are not those of 8.0.2, so the swap hands them over\n",
        )?;
    }
    let speed_up = |tally: &Tally| format!("{:.0}×", Quantile::Median.of(&tally.speed_ups));
    let others: String = routes
        .iter()
        .map(|(route, tally)| (route.name(), tally))
        .chain(Some(("IMRPhenomXPHM", &later[0].1)).filter(|(_, tally)| !tally.errors.is_empty()))
        .map(|(name, tally)| format!(", {name} {}", speed_up(tally)))
        .collect();
    print(&format!(
        "median speed-up on these short signals: ChooseFDWaveform {}{others}\n",
        speed_up(&all)
    ))?;
    let Some(missed) = rows.iter().position(|row| !row.0) else { return Ok(()) };
    let (_, case) = tallies.get(missed).map_or(&all, |row| row.2).worst.expect("count is above 0");
    Err(format!("a mark is missed; the largest error is at {case:?}"))
}
