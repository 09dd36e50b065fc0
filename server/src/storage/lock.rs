//! Only one server, or one restore, may write to a data folder at a time.

use std::fs::{File, TryLockError};
use std::path::Path;

use anyhow::{Context, bail};

use super::swap;
use crate::platform::files::{create_data_folder, open_lock};

/// One process's hold on a data folder.
pub(crate) struct Lock(File);

/// Closing the file is not enough while a child process that has just been forked still shares it.
impl Drop for Lock {
    fn drop(&mut self) {
        drop(self.0.unlock());
    }
}

/// Makes this process the only writer in `dir`, until the lock is dropped or the process dies. A restore that
/// was cut short is first finished or undone.
pub(crate) fn lock(dir: &Path) -> anyhow::Result<Lock> {
    let path = dir.join("stadera.lock");
    let open = || {
        create_data_folder(dir)?;
        open_lock(&path)
    };
    let file = open().with_context(|| message!("storage-data-dir-not-writable", folder = dir.display()))?;
    match file.try_lock() {
        Ok(()) => swap::finish(dir).map(|()| Lock(file)),
        Err(TryLockError::WouldBlock) => {
            bail!(message!("storage-data-dir-in-use", folder = dir.display()))
        }
        Err(TryLockError::Error(error)) => {
            Err(error).with_context(|| message!("storage-cannot-lock", path = path.display()))
        }
    }
}

/// Whoever opens a file of the data folder without the lock calls this first, so as not to see half of a restore.
pub(crate) fn finish_restore_if_cut_short(data_dir: &Path) -> anyhow::Result<()> {
    if swap::decided(data_dir).is_some() {
        drop(lock(data_dir).context(phrase!("storage-restore-unfinished"))?);
    }
    Ok(())
}
