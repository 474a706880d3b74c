//! `phenomxhm verify`: a seeded sweep against the user's own LALSuite.

mod later_models;
mod tally;

use crate::output::print;
use crate::report::Result;
use clap::{Arg, ArgMatches, Command, value_parser};
use later_models::{Edition, LATER_MODELS};
use phenomxhm::SimdLevel;
use phenomxhm_oracle::lal::Lal;
use phenomxhm_oracle::locate;
use phenomxhm_oracle::marks::{ALL_MODES, Mark, Quantile, UNMIXED};
use phenomxhm_oracle::routes::{Route, unmixed};
use phenomxhm_oracle::sample::{Region, Sampler};
use std::io::Write;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use tally::Tally;

/// The other routes and the later models take turns, so this many draws reach each row once.
const ROUND: u32 = 4;
const BAR: u32 = 40;

pub fn library_argument() -> Arg {
    Arg::new("library")
        .value_name("LIBRARY")
        .help("The path of liblalsimulation [default: that of the current Python]")
        .value_parser(value_parser!(PathBuf))
}

pub fn command() -> Command {
    Command::new("verify").about("Compare with your LALSuite: agreement and speed-up").args([
        library_argument(),
        Arg::new("count")
            .long("count")
            .value_name("N")
            .help("Binaries to draw, at least 4; most rows get a quarter. A few find only gross errors")
            .default_value("1000")
            .value_parser(value_parser!(u32).range(1..)),
        Arg::new("seed")
            .long("seed")
            .value_name("N")
            .help("Chooses the binaries")
            .default_value("1")
            .value_parser(value_parser!(u64)),
        Arg::new("draw")
            .long("draw")
            .value_name("N")
            .help("Compare only the binaries of this draw, and print their parameters")
            .value_parser(value_parser!(u32).range(1..)),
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

/// The rows of the table, for these `draws` of the `seed`.
fn sweep(
    lal: &Lal,
    seed: u64,
    draws: RangeInclusive<u32>,
    edition: &Edition,
) -> Result<Vec<Tally>> {
    let plain = |mark| Tally::new(mark, Route::Polarizations);
    let of_route = |route: Route| Tally::new(Mark { what: route.name(), ..route.mark() }, route);
    let mut rows = vec![plain(ALL_MODES), plain(UNMIXED)];
    rows.extend(
        Route::ALL.map(of_route).into_iter().chain(LATER_MODELS.map(|(mark, _)| plain(mark))),
    );
    let [mut aligned, mut short] = [seed, !seed].map(Sampler::new);
    let mut later = [1, 2, 3].map(|round| Sampler::new(seed.rotate_left(32) ^ round));
    for draw in 1..=*draws.end() {
        let (case, turn) = (aligned.case(Region::Calibrated), (draw % ROUND) as usize);
        let mut cases = vec![(0, case), (1, unmixed(case)), (2 + turn, short.short_case())];
        for (model, sampler) in (turn..LATER_MODELS.len()).step_by(ROUND as usize).zip(&mut later) {
            let case = edition.adapt(LATER_MODELS[model].1(sampler));
            cases.extend(case.map(|case| (2 + Route::ALL.len() + model, case)));
        }
        if draws.contains(&draw) {
            cases.iter().try_for_each(|(row, case)| rows[*row].compare(lal, draw, case))?;
            advance_bar(draw + 1 - draws.start(), draws.end() + 1 - draws.start());
        }
    }
    rows.retain(|row| row.errors.len() + row.refused > 0);
    Ok(rows)
}

/// As one word for a shell.
fn quoted(path: &std::path::Path) -> String {
    format!("'{}'", path.display().to_string().replace('\'', r"'\''"))
}

pub fn main(matches: &ArgMatches) -> Result<()> {
    let (count, seed) = (matches.get_one::<u32>("count"), matches.get_one::<u64>("seed"));
    let (&count, &seed) = count.zip(seed).expect("both have defaults");
    let only = matches.get_one::<u32>("draw").copied();
    let draws = only.map_or(1..=count.max(ROUND), |draw| draw..=draw);
    locate::leave_swap()?;
    let path = matches.get_one::<PathBuf>("library").cloned().map_or_else(locate::find, Ok)?;
    // As the swap does, for its longest signals here.
    phenomxhm::keep_pages(usize::MAX);
    let lal = Lal::load(&path).map_err(|cause| format!("cannot use {path:?}: {cause}"))?;
    let (version, level) =
        (phenomxhm::VERSION, SimdLevel::active().map_err(|error| error.to_string())?);
    print(&format!(
        "phenomxhm {version} ({}) against {path:?}\n\
         {} binaries (seed {seed}) with q ≤ 20, |χ| ≤ 0.9 and M ≤ 300, in both releases, with and \
         without multibanding\n",
        level.name(),
        draws.clone().count()
    ))?;

    let edition = Edition::of(&lal)?;
    let (rows, mut notes) = (sweep(&lal, seed, draws, &edition)?, Vec::new());
    let line = |is_met: bool, what: &str, figures: &str| {
        print(&format!("{:<7}{what}: {figures}\n", if is_met { "ok" } else { "MISSED" }))
    };
    for row @ Tally { mark: Mark { what, .. }, refused, excused, .. } in &rows {
        line(row.is_met(), what, &row.figures())?;
        if let Some((.., case)) = row.worst.filter(|_| only.is_some()) {
            print(&format!("       {case}\n"))?;
        }
        if row.is_met() && !row.mark.is_met(&row.errors) {
            notes.push(format!(
                "{what}: with {} binaries, that excess is within chance",
                row.errors.len()
            ));
        }
        if *excused > 0 {
            notes.push(format!(
                "{what}: {excused} beyond the worst mark are LAL's own rounding or spikes"
            ));
        }
        if *refused > 0 {
            notes.push(format!("{what}: LAL refused {refused} binaries"));
        }
    }
    let other_support: usize = rows.iter().map(|row| row.other_support).sum();
    line(
        other_support == 0,
        "lengths, epochs and zero bins",
        &format!("{other_support} waveforms differ"),
    )?;
    notes.extend(edition.notes());
    notes.iter().try_for_each(|note| print(&format!("note   {note}\n")))?;

    let speed_up = |row: &Tally| {
        let name = match row.mark.what {
            _ if row.speed_ups.is_empty() => return None,
            what if what == ALL_MODES.what || row.route != Route::Polarizations => row.route.name(),
            what if what == LATER_MODELS[0].0.what => "IMRPhenomXPHM",
            _ => return None,
        };
        Some(format!("{name} {:.0}×", Quantile::Median.of(&row.speed_ups)))
    };
    let speed_ups: Vec<_> = rows.iter().filter_map(speed_up).collect();
    print(&format!("median speed-up on these short signals: {}\n", speed_ups.join(", ")))?;

    match rows.iter().find(|row| !row.is_met() || row.other_support > 0) {
        None => Ok(()),
        Some(Tally { worst: Some((_, draw, _)), .. }) => Err(format!(
            "a mark is missed. To see its worst binary: phenomxhm verify {} --seed {seed} --draw {draw}",
            quoted(&path)
        )),
        Some(row) => Err(format!("this LAL cannot check the row \"{}\"", row.mark.what)),
    }
}
