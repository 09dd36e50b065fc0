//! The folder of scheduled backups. They are ordered by a number in their names, since the clock may have been wrong.
//! Whatever else is in the folder is left alone, other sites' backups included.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, bail};
use chrono::{DateTime, Utc};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::config::backup::BackupConfig;
use crate::ledger::Draft;
use crate::steady::Mark;

/// In each scheduled backup.
const NOTE_FILE: &str = "backup.json";
const FINGERPRINT_CHARS: usize = 8;

/// A scheduled backup that was verified when it was taken.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[schemars(rename = "ScheduledBackup")]
pub struct Kept {
    /// Its folder's name.
    pub name: String,
    /// When it was taken.
    pub taken_at: DateTime<Utc>,
    /// The last record that it holds.
    pub last_seq: i64,
    /// Its size.
    pub bytes: u64,
    /// False if a damaged file beside the ledger was left out.
    pub complete: bool,
    #[serde(skip)]
    pub(super) mark: Mark,
    #[serde(skip)]
    number: u64,
}

#[derive(Serialize, Deserialize)]
struct Note {
    taken: Mark,
    last_seq: i64,
    complete: bool,
}

pub(super) struct Added {
    pub(super) path: PathBuf,
    pub(super) last_seq: i64,
    pub(super) removed: Vec<String>,
    /// What went wrong, although the ledger was backed up.
    pub(super) trouble: Option<String>,
}

fn prefix(fingerprint: &str) -> String {
    format!("stadera-{}-", &fingerprint[..FINGERPRINT_CHARS])
}

/// This ledger's backups, newest first.
pub(super) fn list(folder: &Path, fingerprint: &str) -> Vec<Kept> {
    let prefix = prefix(fingerprint);
    let read = |entry: fs::DirEntry| {
        let name = entry.file_name().into_string().ok()?;
        let (number, time) = name.strip_prefix(&prefix)?.split_once('-')?;
        // One that somebody has renamed, if only by adding to its name, is theirs to keep.
        chrono::NaiveDateTime::parse_from_str(time, "%Y%m%dT%H%M%SZ").ok()?;
        let number = number.parse::<u32>().ok()?.into();
        let Note { taken, last_seq, complete } =
            serde_json::from_slice(&fs::read(entry.path().join(NOTE_FILE)).ok()?).ok()?;
        let bytes =
            fs::read_dir(entry.path()).ok()?.flatten().flat_map(|file| file.metadata()).map(|file| file.len()).sum();
        Some(Kept { name, taken_at: taken.at, last_seq, bytes, complete, mark: taken, number })
    };
    let mut kept: Vec<_> = fs::read_dir(folder).into_iter().flatten().flatten().filter_map(read).collect();
    kept.sort_by_key(|backup| std::cmp::Reverse(backup.number));
    kept
}

/// Takes a backup, and then removes the oldest. One whose ledger is not whole is not kept, so it displaces no good one.
pub(super) async fn add(data_dir: &Path, config: &BackupConfig, fingerprint: &str) -> anyhow::Result<Added> {
    let taken = Mark::now();
    let draft = Draft::take(data_dir, &config.folder, &mut |_| ()).await?;
    let last_seq = match &draft.verified {
        Ok(verified) => verified.last_seq,
        Err(error) => bail!("its ledger is not whole: {error:#}; run `stadera verify`, and keep the older backups"),
    };
    let older = list(&config.folder, fingerprint);
    let number = older.first().map_or(1, |newest| newest.number + 1);
    let path = config.folder.join(format!("{}{number:06}-{}", prefix(fingerprint), taken.at.format("%Y%m%dT%H%M%SZ")));
    let complete = draft.left_out.is_empty();
    let note = serde_json::to_vec(&Note { taken, last_seq, complete })?;
    fs::write(draft.path().join(NOTE_FILE), note).with_context(|| format!("cannot write {NOTE_FILE}"))?;
    draft.name(&path)?;

    // The last complete one may hold the only sound copy of what is being left out.
    let spared = older.iter().find(|backup| backup.complete && !complete).map(|backup| backup.number);
    let mut troubles = draft.left_out.clone();
    let mut removed = Vec::new();
    for surplus in older.iter().skip(config.keep - 1).filter(|backup| Some(backup.number) != spared) {
        match draft.remove_older(&config.folder.join(&surplus.name)) {
            Ok(()) => removed.push(surplus.name.clone()),
            Err(error) => troubles.push(format!("{error:#}")),
        }
    }
    let trouble =
        (!troubles.is_empty()).then(|| format!("the ledger was backed up, but the server {}", troubles.join("; ")));
    Ok(Added { path, last_seq, removed, trouble })
}
