//! The commands `phenomxhm` and `GenerateSimulation`. This is a library only so that the
//! fuzzer can reach it: it has no stable interface.

pub mod flags;
mod generate;
mod inspect;
mod interruption;
pub mod job;
mod masses;
mod output;
pub mod report;
mod run;
mod spelling;
mod status;
mod verify;

use clap::Command;
use std::ffi::OsString;

fn command() -> Command {
    Command::new("phenomxhm")
        .about("The gravitational-wave model IMRPhenomXHM, and the models built on it")
        .version(phenomxhm::VERSION)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .disable_help_subcommand(true)
        .subcommands([
            Command::new("generate").about("Write a waveform, with GenerateSimulation's flags"),
            Command::new("inspect").about("Print what the model makes of a binary"),
            run::command(),
            status::command(),
            verify::command(),
        ])
}

/// Runs the command with these arguments, and returns its exit status.
pub fn main(arguments: Vec<OsString>) -> i32 {
    let name = arguments.first().and_then(|name| name.to_str());
    if name != Some("run") {
        // SAFETY: no handler is installed. A closed pipe now shows as an error of the write.
        unsafe { libc::signal(libc::SIGPIPE, libc::SIG_IGN) };
    }
    let (status, result) = match name {
        Some("generate") => (1, generate::main(&arguments[1..])),
        Some("inspect") => (1, inspect::main(&arguments[1..])),
        _ => {
            let line = std::iter::once("phenomxhm".into()).chain(arguments);
            match command().get_matches_from(line).subcommand() {
                Some(("run", matches)) => {
                    let (status, message) = run::main(matches);
                    (status, Err(message))
                }
                Some(("status", matches)) => (1, status::main(matches)),
                Some(("verify", matches)) => (1, verify::main(matches)),
                _ => (2, Err("the command must come first".into())),
            }
        }
    };
    result.map_or_else(
        |message| {
            report::note(&message);
            status
        },
        |()| 0,
    )
}
