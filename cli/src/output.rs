//! Writes files so that a failure leaves what was there.

use crate::interruption::guarded;
use crate::report::Result;
use std::ffi::OsStr;
use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// A file that has been written, but may not have its name yet.
pub struct Staged {
    label: String,
    pending: Option<(NamedTempFile, PathBuf)>,
}

/// A closed pipe is not an error: its reader has had enough.
fn fill(to: impl Write, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut buffered = BufWriter::with_capacity(1 << 16, to);
    match write(&mut buffered).and_then(|()| buffered.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}

pub fn print(text: &str) -> Result<()> {
    fill(io::stdout(), |out| out.write_all(text.as_bytes()))
        .map_err(|error| format!("stdout: {error}"))
}

/// A new file beside `path`, unless renaming would change more than the contents: of a device, a
/// pipe, a link, or a file that we may not write.
fn stand_in(path: &Path) -> Option<NamedTempFile> {
    let existing = fs::symlink_metadata(path).ok();
    if let Some(file) = &existing {
        (file.is_file() && file.nlink() == 1).then_some(())?;
        File::options().write(true).open(path).ok()?;
    }
    let folder = std::path::absolute(path).ok()?.parent()?.to_owned();
    let mut builder = tempfile::Builder::new();
    builder.permissions(Permissions::from_mode(0o666));
    let file = guarded(|| builder.tempfile_in(folder).ok())?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions()).ok()?;
    }
    Some(file)
}

impl Staged {
    /// Writes the output that `flag` names: `-` is stdout, and the empty name is nowhere.
    pub fn write(
        flag: &str,
        name: &OsStr,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<Self> {
        let (label, mut pending) = (format!("{flag} {name:?}"), None);
        let result = if name.is_empty() {
            Ok(())
        } else if name == "-" {
            fill(io::stdout(), write)
        } else if let Some(file) = stand_in(name.as_ref()) {
            fill(pending.insert((file, name.into())).0.as_file(), write)
        } else {
            File::create(name).and_then(|file| fill(file, write))
        };
        result.map_err(|error| format!("{label}: {error}"))?;
        Ok(Self { label, pending })
    }

    pub fn commit(self) -> Result<()> {
        let Some((file, path)) = self.pending else { return Ok(()) };
        file.persist(path).map(drop).map_err(|failure| format!("{}: {}", self.label, failure.error))
    }
}
