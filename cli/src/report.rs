//! What a command tells its user on stderr.

use std::io::Write;

/// Why a command stopped: one line for the user.
pub type Result<T> = std::result::Result<T, String>;

/// One line on stderr, if that is still open.
pub fn note(message: &str) {
    let _ = writeln!(std::io::stderr(), "phenomxhm: {message}");
}
