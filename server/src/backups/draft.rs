//! Taking a backup. It is made and verified under a hidden name, so that half a backup never looks like one.

use std::fs::{self, File, TryLockError};
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::Context;
use sha2::{Digest, Sha256};

use super::copying::{Step, copy_other_databases, verify, watch_copy};
use crate::ledger::{Store, Verified};
use crate::platform::files::{open_lock, rename};
use crate::storage::files::{make_folders, make_private_folder, names_in, remove_folder, sync_all_in, sync_folder_of};
use crate::storage::names;

/// The action of a backup's audit entry.
pub const BACKED_UP: &str = "ledger.backed_up";
/// In the data folder: locked while a backup runs, and holding the path of the last draft.
const TURN_FILE: &str = "backup.lock";
const ASK_EVERY: Duration = Duration::from_millis(200);

/// A backup that has no name yet. It is removed when dropped, or by the next backup if this process is killed.
pub struct Draft {
    path: PathBuf,
    /// What verifying the copied ledger found.
    pub verified: anyhow::Result<Verified>,
    /// Why any file beside the ledger was left out.
    pub left_out: Vec<String>,
    _turn: Option<File>,
}

impl Draft {
    /// Copies `data_dir` into a hidden folder in `parent`, and verifies the copy. A server may be running.
    pub async fn take(data_dir: &Path, parent: &Path, report: &mut dyn FnMut(Step)) -> anyhow::Result<Self> {
        let store = Store::open(data_dir).await?;
        let draft = Self::take_from(&store, &std::path::absolute(parent)?, report).await;
        store.close().await;
        draft
    }

    async fn take_from(store: &Store, parent: &Path, report: &mut dyn FnMut(Step)) -> anyhow::Result<Self> {
        // Each data folder has its own name for drafts, so several sites can back up to one place.
        let origin = format!("{} {}", store.fingerprint(), store.dir().canonicalize()?.display());
        let path = parent.join(format!(".stadera-draft-{}", hex::encode(&Sha256::digest(origin)[..8])));
        let mut turn = wait_for_turn(store.dir()).await;
        // A backup is needed most when the disk under data_dir is failing, so it does not depend on writing there.
        if let Some(Err(error)) = turn.as_mut().map(|turn| replace_last_draft(turn, store.dir(), &path)) {
            tracing::warn!("{TURN_FILE} was not brought up to date, so a killed backup may leave its draft: {error}");
        }
        let make = make_folders(parent).and_then(|()| make_private_folder(&path));
        make.with_context(|| message!("backup-cannot-write-in", folder = parent.display()))?;
        remove_unnamed_drafts(parent, store.dir());

        let mut draft = Self {
            path,
            verified: Err(anyhow::anyhow!(message!("backup-not-verified"))),
            left_out: Vec::new(),
            _turn: turn,
        };
        let copy = async {
            store.copy_to(&draft.path).await?;
            anyhow::Ok(copy_other_databases(store.dir(), &draft.path).await?)
        };
        let others = watch_copy(store.dir(), &draft.path, report, copy).await?;
        draft.left_out = others.into_values().filter_map(Result::err).map(|error| format!("{error:#}")).collect();
        draft.verified = verify(&draft.path, report).await;
        Ok(draft)
    }

    /// Where its files are until it is named.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Durably gives it its name, which must be in the same parent.
    pub fn name(&self, folder: &Path) -> anyhow::Result<()> {
        let name = || {
            sync_all_in(&self.path)?;
            rename(&self.path, folder)?;
            sync_folder_of(&self.path)
        };
        name().with_context(|| message!("backup-cannot-make", folder = folder.display()))
    }

    /// Removes an older backup from the same parent; call it after [`Self::name`]. That backup is first renamed to the
    /// hidden name of drafts, so a removal that is cut short leaves nothing that looks like a backup.
    pub fn remove_older(&self, folder: &Path) -> anyhow::Result<()> {
        let remove = || {
            rename(folder, &self.path)?;
            sync_folder_of(&self.path)?;
            remove_folder(&self.path)
        };
        remove().with_context(|| message!("backup-cannot-remove", folder = folder.display()))
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if let Err(error) = remove_folder(&self.path) {
            tracing::warn!("{} may hold the ledger's key, and was not removed: {error}", self.path.display());
        }
    }
}

/// Backups of one data folder run one at a time. Gives nothing if the folder cannot be written.
async fn wait_for_turn(data_dir: &Path) -> Option<File> {
    let file = open_lock(&data_dir.join(TURN_FILE)).ok()?;
    let is_taken = || matches!(file.try_lock(), Err(TryLockError::WouldBlock));
    if is_taken() {
        tracing::info!("waiting for another backup of {} to finish", data_dir.display());
        while is_taken() {
            tokio::time::sleep(ASK_EVERY).await;
        }
    }
    Some(file)
}

/// Removes what a killed backup left, wherever it was going, and notes where this one goes.
fn replace_last_draft(turn: &mut File, data_dir: &Path, draft: &Path) -> std::io::Result<()> {
    let mut noted = Vec::new();
    turn.read_to_end(&mut noted)?;
    let last = PathBuf::from(&*String::from_utf8_lossy(&noted));
    if last.file_name() == draft.file_name()
        && let Err(error) = remove_folder(&last)
    {
        tracing::warn!("{} may hold the ledger's key, and was not removed: {error}", last.display());
    }
    turn.set_len(0)?;
    turn.rewind()?;
    turn.write_all(draft.to_string_lossy().as_bytes())?;
    turn.sync_all()?;
    sync_folder_of(&data_dir.join(TURN_FILE))
}

/// Stadera 0.1.0 named its drafts at random. They are known by holding this ledger's key.
fn remove_unnamed_drafts(parent: &Path, data_dir: &Path) {
    let Ok(key) = fs::read(data_dir.join(names::KEY)) else { return };
    for name in names_in(parent).unwrap_or_default() {
        let folder = parent.join(&name);
        let is_draft = name.strip_prefix(".tmp").is_some_and(|random| random.len() == 6);
        let is_live = folder.join("stadera.lock").exists();
        let holds_key = || fs::read(folder.join(names::KEY)).is_ok_and(|held| held == key);
        if is_draft && !is_live && holds_key() {
            drop(remove_folder(&folder));
        }
    }
}
