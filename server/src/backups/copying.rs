//! Copying and checking the files of a data folder, which a backup and a restore both do.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::Duration;
use std::{fs, io};

use anyhow::Context;

use crate::ledger::{Store, Verified};
use crate::platform::files::rename;
use crate::storage::files::{names_in, sync_folder_of, write_private};
use crate::storage::{names, sqlite};

const REPORT_EVERY: Duration = Duration::from_millis(100);

/// How far a long run has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// This many of about that many bytes are copied.
    Copying(u64, u64),
    /// This many of that many records are checked.
    Checking(i64, i64),
}

/// Copies each file beside the ledger (users, trends, hoist life, alarms) that `to` does not have. It gives each one's
/// name and whether it was copied; one that fails does not stop the others.
pub async fn copy_other_databases(from: &Path, to: &Path) -> io::Result<BTreeMap<String, anyhow::Result<bool>>> {
    let mut outcomes = BTreeMap::new();
    for name in names::beside_ledger(from)? {
        let outcome = copy_if_missing(from, to, &name).await;
        outcomes.insert(name, outcome);
    }
    Ok(outcomes)
}

/// The names of the files beside the ledger that cannot be read whole.
pub(crate) async fn damaged_beside_ledger(folder: &Path) -> io::Result<Vec<String>> {
    let mut damaged = Vec::new();
    for name in names::beside_ledger(folder)? {
        if !is_sound(&folder.join(&name)).await {
            damaged.push(name);
        }
    }
    Ok(damaged)
}

pub(super) async fn is_sound(path: &Path) -> bool {
    if path.ends_with(names::ALARMS_JSON) { read_json(path).is_ok() } else { sqlite::is_sound(path).await }
}

/// Copies one file beside the ledger unless `to` has it, and says whether it did.
pub(super) async fn copy_if_missing(from: &Path, to: &Path, name: &str) -> anyhow::Result<bool> {
    let target = to.join(name);
    if target.exists() {
        return Ok(false);
    }
    if name == names::ALARMS_JSON {
        write_private(&target, &read_json(&from.join(name))?)?;
        return Ok(true);
    }
    let draft = to.join(format!("{name}.draft"));
    if let Err(error) = sqlite::copy(&from.join(name), &draft).await {
        for left in [draft, to.join(format!("{name}.draft-journal"))] {
            drop(fs::remove_file(left));
        }
        return Err(error);
    }
    // SQLite would replay the log of the file that is gone onto this one.
    let log = to.join(format!("{name}-wal"));
    if log.exists() {
        rename(log, to.join(format!("{name}-wal.replaced")))?;
    }
    rename(draft, &target)?;
    sync_folder_of(&target)?;
    Ok(true)
}

fn read_json(path: &Path) -> anyhow::Result<Vec<u8>> {
    let read = || {
        let bytes = fs::read(path)?;
        serde_json::from_slice::<serde::de::IgnoredAny>(&bytes)?;
        anyhow::Ok(bytes)
    };
    read().with_context(|| message!("storage-cannot-read", path = path.display()))
}

/// Runs `copy`, which says nothing of its own progress, and reports by how large its target has grown.
pub(super) async fn watch_copy<T>(
    from: &Path,
    to: &Path,
    report: &mut dyn FnMut(Step),
    copy: impl Future<Output = T>,
) -> T {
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

pub(super) async fn verify(folder: &Path, report: &mut dyn FnMut(Step)) -> anyhow::Result<Verified> {
    let store = Store::open(folder).await?;
    let verified = store.verify(|done, all| report(Step::Checking(done, all))).await;
    store.close().await;
    verified
}
