//! A restore is verified first, never hides that it happened, and deletes nothing.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, ensure};
use chrono::Utc;
use serde_json::json;

use super::copying::{Step, copy_if_missing, is_sound, verify, watch_copy};
use crate::ledger::{Audit, Head, Ledger, RESTORED, Store};
use crate::storage::files::{create_private, make_data_folder, make_private_folder};
use crate::storage::{lock, names, swap};
use crate::text::Message;

/// What to restore. The server must be stopped.
#[derive(Clone, Copy)]
pub struct Restore<'a> {
    /// The data folder.
    pub data_dir: &'a Path,
    /// The backup; with none, the database that is there is accepted.
    pub backup: Option<&'a Path>,
    /// The site's name in the config.
    pub site: &'a str,
    /// Who does it.
    pub actor: &'a str,
    /// Takes a backup even if it is not whole or not this ledger's, and records that.
    pub force: bool,
    /// Says of a sound file beside the ledger, like `access.db`, whether to replace it too.
    pub also: &'a dyn Fn(&str) -> bool,
}

/// What became of a file beside the ledger that the backup holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Beside {
    /// It was not there, and is the backup's.
    Missing,
    /// It could not be read, and is the backup's.
    Damaged,
    /// It is the backup's, as was asked.
    Replaced,
    /// It stays, since an older one would bring back revoked tokens and forget the hoists' wear since.
    Kept,
}

/// What a restore did.
pub struct Restored {
    /// The message of its audit entry.
    pub message: Message,
    /// Where the files that it replaced are now.
    pub replaced: Option<PathBuf>,
    /// What became of each file beside the ledger.
    pub beside: BTreeMap<String, Beside>,
}

impl Restored {
    /// Whether the backup had that file beside its ledger, under that name or the one that it has in another release.
    pub fn backup_had(&self, name: &str) -> bool {
        self.beside.contains_key(name) || names::other_form(name).is_some_and(|other| self.beside.contains_key(other))
    }
}

/// A [`Restore`] that is not forced, and replaces no sound file beside the ledger.
pub async fn restore(data_dir: &Path, backup: Option<&Path>, site: &str, actor: &str) -> anyhow::Result<Restored> {
    Restore { data_dir, backup, site, actor, force: false, also: &|_| false }.run(&mut |_| ()).await
}

/// What is known of a draft, for its audit entry.
#[derive(Default)]
struct Findings {
    objections: Vec<Message>,
    beside: BTreeMap<String, Beside>,
}

impl Restore<'_> {
    /// Makes the new files apart, with the loss on record in them, and then swaps them in.
    pub async fn run(self, report: &mut dyn FnMut(Step)) -> anyhow::Result<Restored> {
        let cure = || message!("storage-data-dir-not-writable", folder = self.data_dir.display());
        make_data_folder(self.data_dir).with_context(cure)?;
        let _lock = lock(self.data_dir)?;
        let draft = self.data_dir.join(swap::DRAFT);
        make_private_folder(&draft).with_context(cure)?;
        let prepare = async {
            let findings = match self.backup {
                Some(backup) => self.draft_backup(backup, &draft, report).await?,
                None => self.draft_what_is_left(&draft)?,
            };
            let message = self.record(&draft, &findings).await?;
            anyhow::Ok(Restored { message, beside: findings.beside, replaced: None })
        };
        let restored = prepare.await.inspect_err(|_| drop(fs::remove_dir_all(&draft)))?;
        Ok(Restored { replaced: swap::commit(self.data_dir)?, ..restored })
    }

    async fn draft_backup(
        &self,
        backup: &Path,
        draft: &Path,
        report: &mut dyn FnMut(Step),
    ) -> anyhow::Result<Findings> {
        ensure!(backup.canonicalize().ok() != self.data_dir.canonicalize().ok(), message!("restore-from-data-dir"));
        ensure!(
            backup.join(names::LEDGER).exists(),
            message!("restore-not-a-backup", folder = backup.display(), file = names::LEDGER)
        );
        let source = Store::open(backup).await?;
        let mut findings = Findings { objections: self.foreign(&source).into_iter().collect(), ..Findings::default() };
        let copy = async {
            self.accept(&findings)?;
            source.copy_to(draft).await?;
            self.draft_beside(backup, draft, &mut findings).await
        };
        let copied = watch_copy(backup, draft, report, copy).await;
        source.close().await;
        copied?;
        // The copy is what will be used, so the copy is what is verified.
        if let Err(error) = verify(draft, report).await {
            findings.objections.push(message!("restore-backup-not-whole", cause = format!("{error:#}")));
        }
        self.accept(&findings)?;
        Ok(findings)
    }

    fn accept(&self, Findings { objections, .. }: &Findings) -> anyhow::Result<()> {
        ensure!(
            objections.is_empty() || self.force,
            message!("restore-refused", objections = Message::joined(objections.clone(), "; "))
        );
        Ok(())
    }

    /// The key tells whose a ledger is. Where that is lost, only the site's name is left to go by.
    fn foreign(&self, source: &Store) -> Option<Message> {
        let by_head = Head::load(self.data_dir).ok().map(|head| head.fingerprint());
        let ours = Store::fingerprint_in(self.data_dir).or(by_head.clone());
        let theirs = source.fingerprint();
        let site = format!("{:?}", source.site());
        match ours {
            // A key file may be damaged and still read as a key, so the signed head has a say too.
            Some(ours) if ours == theirs || by_head.as_ref() == Some(&theirs) => None,
            Some(ours) => Some(message!("restore-of-another-ledger", site, theirs, ours)),
            None if source.site() == self.site => None,
            None => Some(message!("restore-of-another-site", site, ours = format!("{:?}", self.site))),
        }
    }

    async fn draft_beside(&self, backup: &Path, draft: &Path, findings: &mut Findings) -> anyhow::Result<()> {
        for name in names::beside_ledger(backup)? {
            let mut outcome = self.outcome_for(&name).await;
            if outcome != Beside::Kept
                && let Err(error) = copy_if_missing(backup, draft, &name).await
            {
                findings.objections.push(message!("restore-file-damaged", file = name, cause = format!("{error:#}")));
                outcome = Beside::Kept;
            }
            findings.beside.insert(name, outcome);
        }
        // The next start would otherwise find the backup's alarms in one file, and the present ones in the other.
        for other in names::beside_ledger(draft)?.iter().filter_map(|name| names::other_form(name)) {
            if !draft.join(other).exists() {
                swap::make_obsolete(draft, other)?;
            }
        }
        crate::access::end_all_sessions(draft).await
    }

    /// What is to become of the data folder's file, of which the backup has one called `name`.
    async fn outcome_for(&self, name: &str) -> Beside {
        let forms = || std::iter::once(name).chain(names::other_form(name));
        let has_bytes = |path: &PathBuf| path.metadata().is_ok_and(|file| file.len() > 0);
        let present: Vec<_> = forms().map(|name| self.data_dir.join(name)).filter(has_bytes).collect();
        if present.is_empty() {
            return Beside::Missing;
        }
        if forms().any(self.also) {
            return Beside::Replaced;
        }
        for path in &present {
            if is_sound(path).await {
                return Beside::Kept;
            }
        }
        Beside::Damaged
    }

    /// The files are copied as they are, since SQLite may be unable to read all of them.
    fn draft_what_is_left(&self, draft: &Path) -> anyhow::Result<Findings> {
        for name in [names::KEY, names::HEAD, names::LEDGER, &format!("{}-wal", names::LEDGER)] {
            let present = self.data_dir.join(name);
            if present.exists() {
                let copy = || std::io::copy(&mut fs::File::open(&present)?, &mut create_private(&draft.join(name))?);
                copy().with_context(|| message!("restore-cannot-copy", path = present.display()))?;
            }
        }
        Ok(Findings::default())
    }

    /// Writes the audit entry into the draft, and gives its message.
    async fn record(&self, draft: &Path, Findings { objections, beside }: &Findings) -> anyhow::Result<Message> {
        let store = Store::prepare(draft, self.site).await?;
        if self.backup.is_none() && store.check_head().await.is_ok() {
            store.close().await;
            anyhow::bail!(message!("restore-needs-a-backup"));
        }
        let signed = Head::load(self.data_dir).ok();
        let kept = store.last_seq().await?;
        let loss = match signed.as_ref().filter(|head| head.fingerprint() == store.fingerprint()) {
            Some(head) if store.check_kept(head).await.is_ok() => message!("restore-nothing-lost"),
            Some(head) if head.seq > kept => message!("restore-records-lost", first = kept + 1, last = head.seq),
            _ => message!("restore-later-records-lost"),
        };
        let mut message = message!("restore-done", seq = kept, loss);
        if !objections.is_empty() {
            message = message!(
                "restore-done-by-force",
                done = message,
                objections = Message::joined(objections.clone(), "; ")
            );
        }
        let details = json!({ "kept_seq": kept, "lost_head": signed, "forced": objections, "files": beside });
        let ledger = Ledger::start(store, lock(draft)?, Arc::new(Utc::now)).await?;
        let written = ledger.audit(Audit::new(self.actor, RESTORED, message.clone()).details(details)).await;
        ledger.close().await;
        written?;
        // Only the database itself is swapped in, so nothing may be left in its log.
        let is_folded = Store::fold_log(draft).await?;
        ensure!(is_folded, message!("restore-draft-being-read", folder = draft.display()));
        let store = Store::open(draft).await?;
        let head = store.check_head().await;
        store.close().await;
        ensure!(head?.seq > kept, message!("restore-not-signed"));
        Ok(message)
    }
}
