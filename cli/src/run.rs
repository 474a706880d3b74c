//! `phenomxhm run`: becomes another command, with the swap preloaded.

use crate::report::Result;
use clap::{Arg, ArgMatches, Command, value_parser};
use std::ffi::{CString, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;
use std::{env, io, ptr};

const LIBRARY: &str = "libphenomxhm_lal.so";

pub fn command() -> Command {
    Command::new("run").about("Run a command with the swap in place").arg(
        Arg::new("command")
            .value_name("COMMAND")
            .help("The program and its arguments")
            .required(true)
            .num_args(1..)
            .trailing_var_arg(true)
            .value_parser(value_parser!(OsString)),
    )
}

/// Puts `entry` at the front of the search path in `variable`.
fn prepend(variable: &str, mut entry: OsString) {
    if let Some(rest) = env::var_os(variable).filter(|rest| !rest.is_empty()) {
        entry.extend([":".into(), rest]);
    }
    // SAFETY: this process has one thread.
    unsafe { env::set_var(variable, entry) };
}

/// The swap that was installed with this program.
pub fn swap_library() -> Result<PathBuf> {
    let program =
        env::current_exe().map_err(|error| format!("cannot find this program: {error}"))?;
    let library = program.ancestors().nth(2).unwrap_or(&program).join("lib").join(LIBRARY);
    let missing = format!("{library:?} is missing: `make install` and `pip install` provide it");
    library.is_file().then_some(library).ok_or(missing)
}

fn preload() -> Result<()> {
    let library = swap_library()?;
    let folder = library.parent().unwrap_or(&library);
    let holds = |byte| folder.as_os_str().as_bytes().contains(&byte);
    if holds(b':') {
        return Err(format!("{library:?}: the dynamic loader cannot take a path with a colon"));
    } else if holds(b' ') {
        // LD_PRELOAD splits at spaces, and LD_LIBRARY_PATH does not.
        prepend("LD_LIBRARY_PATH", folder.into());
        prepend("LD_PRELOAD", LIBRARY.into());
    } else {
        prepend("LD_PRELOAD", library.into());
    }
    Ok(())
}

/// Returns only on failure, with the status that `env` would give.
pub fn main(matches: &ArgMatches) -> (i32, String) {
    if let Err(message) = preload() {
        return (125, message);
    }
    let words = matches.get_many::<OsString>("command").into_iter().flatten();
    let words: Vec<_> =
        words.map(|word| CString::new(word.as_bytes()).unwrap_or_default()).collect();
    let pointers: Vec<_> = words.iter().map(|word| word.as_ptr()).chain([ptr::null()]).collect();
    // SAFETY: the list ends in NULL and its strings outlive the call. The standard library's `exec`
    // would reset SIGPIPE.
    unsafe { libc::execvp(pointers[0], pointers.as_ptr()) };
    let error = io::Error::last_os_error();
    let status = if error.kind() == io::ErrorKind::NotFound { 127 } else { 126 };
    (status, format!("cannot run {:?}: {error}", words[0]))
}
