//! Locks, private files, renames and the flushing of folders.

#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

use std::fs::File;
use std::io;
use std::path::Path;

#[cfg(unix)]
pub(crate) use self::unix::*;
#[cfg(windows)]
pub(crate) use self::windows::*;

/// Opens or makes a file that is to be locked, and keeps what it holds.
///
/// Windows refuses to lock a file that is open only for appending. Its locks also keep other processes from reading,
/// so only a file that nobody else reads may be locked.
pub(crate) fn open_lock(path: &Path) -> io::Result<File> {
    File::options().read(true).write(true).create(true).truncate(false).open(path)
}
