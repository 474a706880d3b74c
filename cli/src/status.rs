//! `phenomxhm status`: what it finds on this machine, and what the swap would serve.

use crate::output::print;
use crate::report::Result;
use crate::run::swap_library;
use clap::{ArgMatches, Command};
use phenomxhm::{Approximant, SimdLevel};
use phenomxhm_oracle::locate;
use std::ffi::{CStr, c_char, c_int, c_void};
use std::path::{Path, PathBuf};

/// The swap's own decision on a dict, an approximant and a grid: NULL, or why it hands the call over.
type Objection = unsafe extern "C" fn(*mut c_void, c_int, bool) -> *const c_char;

pub fn command() -> Command {
    Command::new("status")
        .about("Say which LAL, bilby and vector level there are, and what is served")
        .arg(crate::verify::library_argument())
}

/// The lines about the LALSimulation at `path`.
fn served(path: &Path, swap: &Path) -> Result<String> {
    // SAFETY: the user named this library. Its `lalSimulationVCSInfo` starts with a name and a version.
    unsafe {
        let lal = locate::open(path).map_err(|cause| format!("cannot use {path:?}: {cause}"))?;
        let sources = lal.get::<*const [*const c_char; 2]>(b"lalSimulationVCSInfo");
        let sources = sources.map_err(|_| format!("{path:?} is not liblalsimulation"))?;
        let mut text = format!(
            "LAL           LALSimulation {}, {path:?}\n",
            CStr::from_ptr((**sources)[1]).to_string_lossy()
        );
        let swap = locate::open(swap)?;
        let objection = swap
            .get::<Objection>(b"phenomxhm_swap_objection")
            .map_err(|error| error.to_string())?;
        let mut names = Vec::new();
        for approximant in Approximant::ALL {
            match objection(std::ptr::null_mut(), approximant.number(), true).as_ref() {
                None => names.push(approximant.name()),
                Some(why) => {
                    let why = CStr::from_ptr(why).to_string_lossy();
                    text += &format!("left to LAL   {}, because of {why}\n", approximant.name());
                }
            }
        }
        Ok(text
            + &format!(
                "served        {}\n",
                if names.is_empty() { "nothing".into() } else { names.join(", ") }
            ))
    }
}

pub fn main(matches: &ArgMatches) -> Result<()> {
    locate::leave_swap()?;
    let (level, swap) = (SimdLevel::active().map_err(|error| error.to_string())?, swap_library());
    let bilby = locate::ask_python("import importlib.metadata as m; print(m.version('bilby'))");
    print(&format!(
        "phenomxhm     {}\nvector level  {}\nbilby         {}\nswap          {}\n",
        phenomxhm::VERSION,
        level.name(),
        bilby.as_deref().unwrap_or("not found"),
        swap.as_ref().map_or_else(String::clone, |path| format!("{path:?}")),
    ))?;
    match (matches.get_one::<PathBuf>("library").cloned().map_or_else(locate::find, Ok), swap) {
        (Ok(path), Ok(swap)) => print(&served(&path, &swap)?),
        (Ok(path), Err(_)) => print(&format!("LAL           {path:?}\n")),
        (Err(why), _) => print(&format!("LAL           {why}\n")),
    }
}
