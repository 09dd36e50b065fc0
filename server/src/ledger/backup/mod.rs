//! Backups, and going on from one. Either can be cut short at any point, and leaves the old state or the new one.

mod restore;
mod swap;
mod take;

use std::collections::BTreeMap;
use std::path::Path;
use std::time::Duration;
use std::{fs, io};

use anyhow::Context;
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{ConnectOptions, Connection};

use super::database;
use super::key::{KEY_FILE, sync_folder_of, write_private};
use super::store::{DATABASE_FILE, Store};
use super::verify::Verified;
pub use restore::{Beside, RESTORED, Restore, Restored, restore};
pub(super) use swap::finish as finish_restore;
pub(crate) use swap::finish_if_cut_short as finish_restore_if_cut_short;
pub use take::{BACKED_UP, Draft};

const REPORT_EVERY: Duration = Duration::from_millis(100);

/// How far a long run has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// This many of about that many bytes are copied.
    Copying(u64, u64),
    /// This many of that many records are checked.
    Checking(i64, i64),
}

impl Store {
    /// Copies the ledger as of one moment into an empty folder, with its key and its head.
    pub async fn copy_to(&self, folder: &Path) -> anyhow::Result<()> {
        // The head goes first, so that the copy holds the record that it names. A missing one stays missing.
        if let Ok(head) = self.head() {
            head.save(folder)?;
        }
        database::copy(&self.dir.join(DATABASE_FILE), &folder.join(DATABASE_FILE)).await?;
        write_private(&folder.join(KEY_FILE), &fs::read(self.dir.join(KEY_FILE))?)
    }
}

/// Copies each file beside the ledger (users, trends, hoist life, alarms) that `to` does not have. It gives each one's
/// name and whether it was copied; one that fails does not stop the others.
pub async fn copy_other_databases(from: &Path, to: &Path) -> io::Result<BTreeMap<String, anyhow::Result<bool>>> {
    let mut outcomes = BTreeMap::new();
    for name in names_beside_ledger(from)? {
        let outcome = copy_if_missing(from, to, &name).await;
        outcomes.insert(name, outcome);
    }
    Ok(outcomes)
}

/// The names of the files beside the ledger that cannot be read whole.
pub(crate) async fn damaged_beside_ledger(folder: &Path) -> io::Result<Vec<String>> {
    let mut damaged = Vec::new();
    for name in names_beside_ledger(folder)? {
        if !is_sound(&folder.join(&name)).await {
            damaged.push(name);
        }
    }
    Ok(damaged)
}

async fn is_sound(path: &Path) -> bool {
    if path.ends_with(crate::alarms::FILE) {
        return read_json(path).is_ok();
    }
    let check = async {
        let mut connection = SqliteConnectOptions::new().filename(path).read_only(true).connect().await?;
        let finding = sqlx::query_scalar::<_, String>("PRAGMA integrity_check(1)").fetch_one(&mut connection).await;
        connection.close().await?;
        finding
    };
    check.await.is_ok_and(|finding| finding == "ok")
}

fn names_beside_ledger(folder: &Path) -> io::Result<Vec<String>> {
    let mut names = names_in(folder)?;
    names.retain(|name| name.ends_with(".db") && name != DATABASE_FILE || name == crate::alarms::FILE);
    Ok(names)
}

fn names_in(folder: &Path) -> io::Result<Vec<String>> {
    let names = fs::read_dir(folder)?.map(|file| Ok(file?.file_name().to_string_lossy().into_owned()));
    let mut names = names.collect::<io::Result<Vec<_>>>()?;
    names.sort();
    Ok(names)
}

async fn copy_if_missing(from: &Path, to: &Path, name: &str) -> anyhow::Result<bool> {
    let target = to.join(name);
    if target.exists() {
        return Ok(false);
    }
    if name == crate::alarms::FILE {
        write_private(&target, &read_json(&from.join(name))?)?;
        return Ok(true);
    }
    let draft = to.join(format!("{name}.draft"));
    if let Err(error) = database::copy(&from.join(name), &draft).await {
        for left in [draft, to.join(format!("{name}.draft-journal"))] {
            drop(fs::remove_file(left));
        }
        return Err(error);
    }
    // SQLite would replay the log of the file that is gone onto this one.
    let log = to.join(format!("{name}-wal"));
    if log.exists() {
        fs::rename(log, to.join(format!("{name}-wal.replaced")))?;
    }
    fs::rename(draft, &target)?;
    sync_folder_of(&target)?;
    Ok(true)
}

fn read_json(path: &Path) -> anyhow::Result<Vec<u8>> {
    let read = || {
        let bytes = fs::read(path)?;
        serde_json::from_slice::<serde::de::IgnoredAny>(&bytes)?;
        anyhow::Ok(bytes)
    };
    read().with_context(|| format!("cannot read {}", path.display()))
}

/// Runs `copy`, which says nothing of its own progress, and reports by how large its target has grown.
async fn watch_copy<T>(from: &Path, to: &Path, report: &mut dyn FnMut(Step), copy: impl Future<Output = T>) -> T {
    let size = |folder: &Path| -> u64 {
        let databases = names_in(folder).unwrap_or_default().into_iter().filter(|name| name.contains(".db"));
        databases.filter_map(|name| folder.join(name).metadata().ok()).map(|file| file.len()).sum()
    };
    let total = size(from);
    report(Step::Copying(0, total));
    let mut copy = std::pin::pin!(copy);
    loop {
        match tokio::time::timeout(REPORT_EVERY, &mut copy).await {
            Ok(outcome) => return outcome,
            Err(_) => report(Step::Copying(size(to).min(total), total)),
        }
    }
}

async fn verify(folder: &Path, report: &mut dyn FnMut(Step)) -> anyhow::Result<Verified> {
    let store = Store::open(folder).await?;
    let verified = store.verify(|done, all| report(Step::Checking(done, all))).await;
    store.close().await;
    verified
}

/// Makes a folder and those above it, so that they outlast a power cut.
fn make_folders(folder: &Path) -> io::Result<()> {
    let folder = std::path::absolute(folder)?;
    let missing: Vec<_> = folder.ancestors().take_while(|each| !each.exists()).collect();
    fs::create_dir_all(&folder)?;
    missing.into_iter().try_for_each(sync_folder_of)
}

/// Makes an empty folder that only its owner can enter, in place of any that a killed run left.
fn make_private_folder(folder: &Path) -> io::Result<()> {
    remove_folder(folder)?;
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.create(folder)
}

/// Removes a folder for good, if it is there.
fn remove_folder(folder: &Path) -> io::Result<()> {
    match fs::remove_dir_all(folder) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        removed => removed.and_then(|()| sync_folder_of(folder)),
    }
}

/// Flushes the files in a folder, and their names.
fn sync_all_in(folder: &Path) -> io::Result<()> {
    for name in names_in(folder)? {
        fs::File::options().write(true).open(folder.join(name))?.sync_all()?;
    }
    sync_folder_of(&folder.join(DATABASE_FILE))
}
