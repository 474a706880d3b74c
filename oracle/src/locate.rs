//! Finds the user's LALSimulation, and loads it so that it answers for itself.

use crate::Result;
use libloading::os::unix::Library;
use std::env;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A wheel has the library beside its modules; conda has it under the prefix. Nothing is imported,
/// because an old wheel's modules may not run with today's numpy.
const FIND_IN_PYTHON: &str = "
import glob, importlib.util, os, sys
module = importlib.util.find_spec('lalsimulation')
patterns = [(sys.prefix, 'lib/liblalsimulation.so'), (sys.base_prefix, 'lib/liblalsimulation.so')]
if module and module.origin:
    site = os.path.dirname(os.path.dirname(module.origin))
    patterns[:0] = [(site, 'lalsuite.libs/liblalsimulation*'), (site, '../../liblalsimulation.so')]
print([path for folder, name in patterns for path in glob.glob(os.path.join(glob.escape(folder), name))][0])
";

/// The last line that the Python on the PATH prints for `program`, if that succeeds.
pub fn ask_python(program: &str) -> Option<String> {
    ["python", "python3"].into_iter().find_map(|python| {
        let output = Command::new(python).args(["-c", program]).output().ok()?;
        let text = String::from_utf8(output.stdout).ok().filter(|_| output.status.success())?;
        text.lines().last().map(String::from)
    })
}

/// The LALSimulation of that Python, or else of the active conda environment.
pub fn find() -> Result<PathBuf> {
    let in_conda = || {
        let path = PathBuf::from(env::var_os("CONDA_PREFIX")?).join("lib/liblalsimulation.so");
        path.is_file().then_some(path)
    };
    ask_python(FIND_IN_PYTHON).map(PathBuf::from).or_else(in_conda).ok_or(
        "the current Python has no LALSuite: `pip install lalsuite`, or give the path of liblalsimulation".into(),
    )
}

/// If the swap is preloaded, as after `activate()`, starts this command again without it.
pub fn leave_swap() -> Result<()> {
    let preloaded = env::var_os("LD_PRELOAD").unwrap_or_default();
    let entries = preloaded.as_bytes().split(|byte| b": ".contains(byte));
    let is_swap = |entry: &&[u8]| String::from_utf8_lossy(entry).contains("libphenomxhm_lal");
    let (swap, others): (Vec<_>, Vec<_>) = entries.partition(is_swap);
    if swap.is_empty() {
        return Ok(());
    }
    let error = Command::new("/proc/self/exe")
        .args(env::args_os().skip(1))
        .env("LD_PRELOAD", std::ffi::OsStr::from_bytes(&others.join(&b':')))
        .exec();
    Err(format!("cannot start again without the swap: {error}"))
}

/// # Safety
/// Loading runs the library's initialisers.
pub unsafe fn open(path: &Path) -> Result<Library> {
    if unsafe { Library::this().get::<*const ()>(b"XLALSimIMRPhenomXHM") }.is_ok() {
        return Err("another library is preloaded that would answer for it".into());
    }
    let describe = |error: libloading::Error| {
        std::error::Error::source(&error).map_or(error.to_string(), ToString::to_string)
    };
    let first_try = unsafe { Library::new(path) }.map_err(describe);
    // Wheels up to 7.22 look for their other libraries in `lalsuite.libs`, under the working folder.
    first_try.or_else(|cause| {
        let in_site = || {
            let (path, here) = (path.canonicalize().ok()?, env::current_dir().ok()?);
            env::set_current_dir(path.ancestors().nth(2)?).ok()?;
            let library = unsafe { Library::new(path) };
            env::set_current_dir(here).ok().and(library.ok())
        };
        in_site().ok_or(cause)
    })
}
