//! Removes temporary files when a signal ends the command, which runs no destructor.

use libc::{SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ};
use std::ffi::{CString, c_char, c_int};
use std::os::unix::ffi::OsStrExt;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicPtr, Ordering::SeqCst};
use tempfile::NamedTempFile;

/// What a terminal, a batch system or a resource limit sends to end a process.
const SIGNALS: [c_int; 9] =
    [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ];

/// The command has at most a table and a plot. Once a file is renamed, its entry names nothing.
static PATHS: [AtomicPtr<c_char>; 2] = [const { AtomicPtr::new(null_mut()) }; _];

extern "C" fn remove_and_die(signal: c_int) {
    // SAFETY: these three calls are allowed in a handler, and the paths are never freed.
    unsafe {
        for path in PATHS.iter().map(|path| path.load(SeqCst)).filter(|path| !path.is_null()) {
            libc::unlink(path);
        }
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
}

/// The file that `create` makes, which no signal will leave behind. One that is ignored stays so.
pub fn guarded(create: impl FnOnce() -> Option<NamedTempFile>) -> Option<NamedTempFile> {
    // SAFETY: the sets are initialised before use, and this process has one thread. Signals wait
    // until the handler knows the file.
    unsafe {
        let (mut all, mut earlier) = (std::mem::zeroed(), std::mem::zeroed());
        libc::sigfillset(&mut all);
        libc::sigprocmask(libc::SIG_BLOCK, &all, &mut earlier);
        let file = create();
        let path =
            file.as_ref().and_then(|file| CString::new(file.path().as_os_str().as_bytes()).ok());
        if let Some((path, slot)) = path.zip(PATHS.iter().find(|slot| slot.load(SeqCst).is_null()))
        {
            slot.store(path.into_raw(), SeqCst);
            for signal in SIGNALS {
                let handler = remove_and_die as extern "C" fn(c_int) as libc::sighandler_t;
                if libc::signal(signal, handler) == libc::SIG_IGN {
                    libc::signal(signal, libc::SIG_IGN);
                }
            }
        }
        libc::sigprocmask(libc::SIG_SETMASK, &earlier, null_mut());
        file
    }
}
