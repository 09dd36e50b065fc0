//! `lists.db`, and its copy in memory. A change is audited before it is committed, so none goes unseen.

use std::path::Path;
use std::sync::Arc;

use parking_lot::Mutex;
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::json;
use sqlx::{SqliteConnection, SqlitePool};

use super::entry::{Entries, ListEntry, check_list};
use super::error::Error;
use super::import::Import;
use crate::ledger::{Audit, Ledger};
use crate::storage::{Database, names};
use crate::text::{Message, Worded};
use crate::tickets::By;

const CHANGED: &str = "list.changed";
/// An audit entry spells out this many changes, and counts the rest.
const MAX_AUDITED: usize = 100;
static DATABASE: Database = Database {
    name: names::LISTS,
    migrations: sqlx_macros::migrate!("migrations/lists"),
    connections: 1,
    tune: |options| options,
};

/// An entry before and after a change.
type Change<'a> = (Option<&'a ListEntry>, Option<&'a ListEntry>);

/// How many entries a change touched.
#[derive(Clone, Copy, Debug, Default, Serialize, JsonSchema)]
pub struct ListChanges {
    /// New ones.
    pub added: usize,
    /// Those that differ now.
    pub changed: usize,
    /// Those that are gone.
    pub removed: usize,
}

/// The handle of the three lists.
#[derive(Clone)]
pub struct Lists(Arc<Result<Opened, Message>>);

struct Opened {
    pool: SqlitePool,
    ledger: Ledger,
    lists: Mutex<[Arc<Entries>; 3]>,
    /// Held for the length of a change.
    changing: tokio::sync::Mutex<()>,
}

impl Lists {
    /// Opens the file in `data_dir`, or makes it. If that fails the gate still weighs, and each use says why.
    pub async fn open(data_dir: &Path, ledger: &Ledger) -> Self {
        let open = async {
            let pool = DATABASE.open(data_dir).await?;
            let lists = Mutex::new(load(&pool).await?.map(Arc::new));
            anyhow::Ok(Opened { pool, ledger: ledger.clone(), lists, changing: tokio::sync::Mutex::default() })
        };
        let opened = open
            .await
            .map_err(|error| message!("list-file-unusable", file = names::LISTS, cause = format!("{error:#}")));
        Self(Arc::new(opened.inspect_err(|why| tracing::error!("{why}"))))
    }

    /// Lets go of the file.
    pub async fn close(&self) {
        if let Ok(opened) = self.opened() {
            opened.pool.close().await;
        }
    }

    fn opened(&self) -> Result<&Opened, Error> {
        self.0.as_ref().as_ref().map_err(|why| Error::Unavailable(why.clone()))
    }

    /// One list as it is now.
    pub fn entries(&self, by: By) -> Result<Arc<Entries>, Error> {
        Ok(Arc::clone(&self.opened()?.lists.lock()[by as usize]))
    }

    /// Puts `entry` in the place of the one called `former`, or else adds it.
    pub async fn save(
        &self,
        actor: &str,
        by: By,
        entry: ListEntry,
        former: Option<&str>,
    ) -> Result<ListChanges, Error> {
        let entry = entry.checked(by).map_err(Error::Invalid)?;
        let edit = |entries: &mut Entries| {
            former.map(|former| take_out(entries, by, former)).transpose()?;
            match entries.insert(by.key(&entry.name), entry) {
                Some(other) => Err(Error::Conflict(message!("list-name-taken", name = other.name))),
                None => Ok(()),
            }
        };
        self.change(actor, by, None, edit).await
    }

    /// Takes an entry out. Tickets keep its name.
    pub async fn remove(&self, actor: &str, by: By, name: &str) -> Result<ListChanges, Error> {
        self.change(actor, by, None, |entries| take_out(entries, by, name)).await
    }

    /// Takes in all of a file, or nothing. To `replace` is to remove every entry that the file lacks.
    pub async fn import(&self, actor: &str, import: &Import, replace: bool) -> Result<ListChanges, Error> {
        let edit = |entries: &mut Entries| {
            import.apply(entries, replace);
            Ok(())
        };
        self.change(actor, import.by, Some(&import.digest), edit).await
    }

    async fn change(
        &self,
        actor: &str,
        by: By,
        file_digest: Option<&str>,
        edit: impl FnOnce(&mut Entries) -> Result<(), Error>,
    ) -> Result<ListChanges, Error> {
        let opened = self.opened()?;
        let _alone = opened.changing.lock().await;
        let old = self.entries(by)?;
        let mut new = Entries::clone(&old);
        edit(&mut new)?;
        check_list(by, &new)?;
        let gone = old.iter().filter(|(key, _)| !new.contains_key(*key)).map(|(_, entry)| (Some(entry), None));
        let kept = new.iter().map(|(key, entry)| (old.get(key), Some(entry)));
        let changes: Vec<Change<'_>> = gone.chain(kept).filter(|(before, after)| before != after).collect();
        if changes.is_empty() {
            return Ok(ListChanges::default());
        }
        let not_written =
            |cause: sqlx::Error| Error::Unavailable(message!("list-not-written", file = names::LISTS, cause));
        let mut transaction = opened.pool.begin_with("BEGIN IMMEDIATE").await.map_err(not_written)?;
        write(&mut transaction, by, &changes).await.map_err(not_written)?;
        let audited = opened.ledger.audit(audit(actor, by, &changes, file_digest)).await;
        audited.map_err(|error| Error::Unavailable(error.message()))?;
        if let Err(error) = transaction.commit().await.map_err(not_written) {
            opened.ledger.note(Audit::new(actor, "list.failed", message!("list-record-failed", why = error)));
            return Err(error);
        }
        let counts = count(&changes);
        opened.lists.lock()[by as usize] = Arc::new(new);
        Ok(counts)
    }
}

fn take_out(entries: &mut Entries, by: By, name: &str) -> Result<(), Error> {
    entries.remove(&by.key(name)).map(drop).ok_or_else(|| Error::NotFound(message!("list-no-such-entry", name)))
}

async fn load(pool: &SqlitePool) -> sqlx::Result<[Entries; 3]> {
    let mut lists = <[Entries; 3]>::default();
    for (by, entries) in By::ALL.into_iter().zip(&mut lists) {
        let select = sqlx::query_as("SELECT name, code, customer, product, note FROM entries WHERE list = ?");
        for (name, code, customer, product, note) in select.bind(by.name()).fetch_all(pool).await? {
            let entry = ListEntry { name, code, customer, product, note };
            entries.insert(by.key(&entry.name), entry);
        }
    }
    Ok(lists)
}

async fn write(connection: &mut SqliteConnection, by: By, changes: &[Change<'_>]) -> sqlx::Result<()> {
    for (before, after) in changes {
        if let Some(entry) = before {
            let delete = sqlx::query("DELETE FROM entries WHERE list = ? AND name = ?");
            delete.bind(by.name()).bind(&entry.name).execute(&mut *connection).await?;
        }
        if let Some(ListEntry { name, code, customer, product, note }) = after {
            let insert = sqlx::query("INSERT INTO entries VALUES (?, ?, ?, ?, ?, ?)").bind(by.name()).bind(name);
            insert.bind(code).bind(customer).bind(product).bind(note).execute(&mut *connection).await?;
        }
    }
    Ok(())
}

fn count(changes: &[Change<'_>]) -> ListChanges {
    let added = changes.iter().filter(|(before, _)| before.is_none()).count();
    let removed = changes.iter().filter(|(_, after)| after.is_none()).count();
    ListChanges { added, removed, changed: changes.len() - added - removed }
}

fn audit(actor: &str, by: By, changes: &[Change<'_>], file_digest: Option<&str>) -> Audit {
    let ListChanges { added, changed, removed } = count(changes);
    let list = message!("list-title", list = by.name());
    let message = match changes {
        [(None, Some(entry))] => message!("list-record-added", list, name = entry.name),
        [(Some(entry), None)] => message!("list-record-removed", list, name = entry.name),
        [(Some(_), Some(entry))] => message!("list-record-changed", list, name = entry.name),
        _ => message!("list-record-several", list, added, changed, removed),
    };
    let spelt: Vec<_> = changes.iter().take(MAX_AUDITED).map(|(old, new)| json!({ "old": old, "new": new })).collect();
    Audit::new(actor, CHANGED, message).details(json!({
        "list": by.name(),
        "added": added,
        "changed": changed,
        "removed": removed,
        "entries": spelt,
        "file_sha256": file_digest,
    }))
}
