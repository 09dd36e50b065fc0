//! Backups, and going on from one. A restore never hides that it happened, and deletes nothing.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use anyhow::{Context, ensure};
use chrono::Utc;
use serde_json::json;

use super::audit::Audit;
use super::database;
use super::handle::Ledger;
use super::head::{HEAD_FILE, Head};
use super::key::{KEY_FILE, sync_folder_of, write_private};
use super::store::{DATABASE_FILE, Store, lock, tip};

/// The action of the entry that a restore leaves.
pub const RESTORED: &str = "ledger.restored";

impl Store {
    /// Copies the ledger as of one moment into an empty folder, with its key and its head.
    pub async fn copy_to(&self, folder: &Path) -> anyhow::Result<()> {
        // The head goes first, so that the copy holds the record that it names. A missing one stays missing.
        if let Ok(head) = self.head() {
            head.save(folder)?;
        }
        write_private(&folder.join(KEY_FILE), &fs::read(self.dir.join(KEY_FILE))?)?;
        database::copy(&self.dir.join(DATABASE_FILE), &folder.join(DATABASE_FILE)).await
    }
}

/// Copies each database beside the ledger (users, trends, hoist life) that `to` does not have. It gives each one's
/// name and whether it was copied; one that fails does not stop the others.
pub async fn copy_other_databases(from: &Path, to: &Path) -> io::Result<BTreeMap<String, anyhow::Result<bool>>> {
    let mut outcomes = BTreeMap::new();
    for file in fs::read_dir(from)? {
        let name = file?.file_name().to_string_lossy().into_owned();
        if name.ends_with(".db") && name != DATABASE_FILE {
            let outcome = copy_if_missing(from, to, &name).await;
            outcomes.insert(name, outcome);
        }
    }
    Ok(outcomes)
}

async fn copy_if_missing(from: &Path, to: &Path, name: &str) -> anyhow::Result<bool> {
    let target = to.join(name);
    if target.exists() {
        return Ok(false);
    }
    let draft = tempfile::tempdir_in(to)?;
    database::copy(&from.join(name), &draft.path().join(name)).await?;
    // SQLite would replay the log of the file that is gone onto this one.
    let log = to.join(format!("{name}-wal"));
    if log.exists() {
        fs::rename(log, to.join(format!("{name}-wal.replaced")))?;
    }
    fs::rename(draft.path().join(name), &target)?;
    sync_folder_of(&target)?;
    Ok(true)
}

/// What a restore did.
pub struct Restored {
    /// The message of its audit entry.
    pub message: String,
    /// Where the files that it replaced are now.
    pub replaced: Option<PathBuf>,
}

/// Puts the ledger in `backup` into `data_dir`, or with no backup accepts the database that is there, and records
/// what was lost. The server must be stopped.
pub async fn restore(data_dir: &Path, backup: Option<&Path>, site: &str, actor: &str) -> anyhow::Result<Restored> {
    let lock = lock(data_dir)?;
    let signed = Head::load(data_dir).ok();
    let replaced = match backup {
        Some(backup) => put_back(backup, data_dir).await?,
        None => None,
    };
    let store = Store::prepare(data_dir, site).await?;
    ensure!(
        backup.is_some() || store.check_head().await.is_err(),
        "the ledger matches its signed head; name a backup to put back"
    );
    let (kept, _) = tip(&store.pool).await?;
    let loss = match &signed {
        Some(head) if store.check_kept(head).await.is_ok() => "no signed record was lost".into(),
        Some(head) if head.seq > kept => format!("records {} to {} were lost", kept + 1, head.seq),
        _ => "whatever was recorded after it is lost".to_owned(),
    };
    let message = format!("The ledger was restored to record {kept}; {loss}");
    let ledger = Ledger::start(store, lock, Arc::new(Utc::now)).await?;
    let audit = Audit::new(actor, RESTORED, &message).details(json!({ "kept_seq": kept, "lost_head": signed }));
    let written = ledger.audit(audit).await;
    ledger.close().await;
    written?;
    Ok(Restored { message, replaced })
}

/// The old head stays until the restore is on record, so a restore that is cut short leaves the server refusing.
async fn put_back(backup: &Path, data_dir: &Path) -> anyhow::Result<Option<PathBuf>> {
    ensure!(backup.canonicalize().ok() != data_dir.canonicalize().ok(), "that is data_dir itself; name a backup");
    let source = Store::open(backup).await?;
    source.check_head().await.context("the backup is not whole")?;
    let draft = tempfile::tempdir_in(data_dir)?;
    source.copy_to(draft.path()).await?;
    source.close().await;

    let aside = data_dir.join(format!("replaced-{}", Utc::now().format("%Y%m%dT%H%M%S%.3fZ")));
    let (wal, shm) = (format!("{DATABASE_FILE}-wal"), format!("{DATABASE_FILE}-shm"));
    for name in [HEAD_FILE, KEY_FILE, DATABASE_FILE, &wal, &shm].into_iter().filter(|name| data_dir.join(name).exists())
    {
        fs::create_dir_all(&aside)?;
        fs::rename(data_dir.join(name), aside.join(name))?;
    }
    let same_chain = Head::load(&aside).ok().filter(|old| old.key == source.key.public());
    same_chain.map_or_else(|| source.head(), Ok)?.save(data_dir)?;
    for name in [KEY_FILE, DATABASE_FILE] {
        fs::rename(draft.path().join(name), data_dir.join(name))?;
    }
    sync_folder_of(&data_dir.join(DATABASE_FILE))?;
    Ok(aside.exists().then_some(aside))
}
