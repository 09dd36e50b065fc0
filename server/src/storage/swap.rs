//! Replaces several files of a data folder as one.
//!
//! The new files are made in `restore.draft`, which means nothing and may be removed. Renaming that to
//! `restore.decided-TIME` is the one step that decides. From then on, whoever opens the data folder first finishes the
//! swap.

use std::path::{Path, PathBuf};
use std::{fs, io};

use anyhow::Context;
use chrono::Utc;

use super::files::{names_in, remove_folder, sync_all_in, sync_folder};
use super::names;
use crate::platform::files::rename;

/// The folder in which the new files are made.
pub(crate) const DRAFT: &str = "restore.draft";
const DECIDED: &str = "restore.decided-";
const REPLACED: &str = "replaced-";
/// Ends the name of an empty file among the new ones. The file that it is named after is moved aside, with no successor.
const OBSOLETE: &str = ".obsolete";
/// A file's name, and those of what SQLite keeps beside it. An old log would be replayed onto the new file.
const ENDINGS: [&str; 4] = ["-wal", "-shm", "-journal", ""];

/// Has the swap move the data folder's file `name` aside, although the draft has no such file.
pub(crate) fn make_obsolete(draft: &Path, name: &str) -> io::Result<()> {
    fs::write(draft.join(format!("{name}{OBSOLETE}")), "")
}

/// Swaps the draft's files in, and says where those are that they replaced. The caller holds the lock.
pub(crate) fn commit(data_dir: &Path) -> anyhow::Result<Option<PathBuf>> {
    let time = Utc::now().format("%Y%m%dT%H%M%S%.3fZ").to_string();
    // A clock that stands still must not make two restores share a folder.
    let mut stamps = (1..).map(|count| if count == 1 { time.clone() } else { format!("{time}-{count}") });
    let stamp = stamps.find(|stamp| !data_dir.join(format!("{REPLACED}{stamp}")).exists()).unwrap_or_default();
    let decided = data_dir.join(format!("{DECIDED}{stamp}"));
    sync_all_in(&data_dir.join(DRAFT))?;
    rename(data_dir.join(DRAFT), &decided)?;
    swap(data_dir, &stamp)?;
    Ok(Some(data_dir.join(format!("{REPLACED}{stamp}"))).filter(|aside| aside.exists()))
}

/// Finishes a restore that was decided, and drops one that was not. The caller holds the lock.
pub(super) fn finish(data_dir: &Path) -> anyhow::Result<()> {
    if let Some(stamp) = decided(data_dir) {
        swap(data_dir, &stamp)?;
        tracing::warn!("a restore of {} was cut short, and has been finished", data_dir.display());
    }
    let draft = data_dir.join(DRAFT);
    remove_folder(&draft).with_context(|| message!("storage-cannot-remove-draft", folder = draft.display()))
}

/// The time in the name of a restore that was decided and is not finished.
pub(super) fn decided(data_dir: &Path) -> Option<String> {
    let names = names_in(data_dir).ok()?;
    names.iter().filter(|name| data_dir.join(name).is_dir()).find_map(|name| name.strip_prefix(DECIDED)).map(Into::into)
}

fn swap(data_dir: &Path, stamp: &str) -> anyhow::Result<()> {
    let new = data_dir.join(format!("{DECIDED}{stamp}"));
    let aside = data_dir.join(format!("{REPLACED}{stamp}"));
    move_files(data_dir, &new, &aside).with_context(|| message!("storage-cannot-swap-files", folder = new.display()))
}

/// It can be run again from any point: a file that is still among the new ones has not been put in place.
fn move_files(data_dir: &Path, new: &Path, aside: &Path) -> io::Result<()> {
    sync_folder(data_dir)?;
    let of_ledger = [names::KEY, names::HEAD, names::LEDGER].into_iter().filter(|name| new.join(name).exists());
    let mut names = names::beside_ledger(new)?;
    names.extend(of_ledger.map(String::from));

    let all_new = names_in(new)?;
    let obsolete = all_new.iter().filter_map(|name| name.strip_suffix(OBSOLETE));
    let outgoing = names.iter().map(String::as_str).chain(obsolete);
    let old = outgoing.flat_map(|name| ENDINGS.map(|ending| format!("{name}{ending}")));
    let old: Vec<_> = old.filter(|name| data_dir.join(name).exists()).collect();
    if !old.is_empty() {
        fs::create_dir_all(aside)?;
        sync_folder(data_dir)?;
    }
    for name in old {
        match aside.join(&name).exists() {
            // A power cut in a rename can leave a file under both names.
            true => fs::remove_file(data_dir.join(name))?,
            false => rename(data_dir.join(&name), aside.join(name))?,
        }
    }
    if aside.exists() {
        sync_folder(aside)?;
    }
    sync_folder(data_dir)?;
    names.iter().try_for_each(|name| rename(new.join(name), data_dir.join(name)))?;
    sync_folder(data_dir)?;
    remove_folder(new)
}
