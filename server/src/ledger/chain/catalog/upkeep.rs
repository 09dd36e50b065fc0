//! Keeps the catalog level with the chain. A writer hands it each record, and a reader catches up before it asks.

use std::collections::HashMap;
use std::sync::atomic::Ordering;

use parking_lot::RwLockReadGuard;

use super::contents::Catalog;
use super::file;
use crate::ledger::Error;
use crate::ledger::chain::record::{Any, Entry, Record};
use crate::ledger::chain::store::{PAGE, Store};
use crate::ledger::chain::workers::Workers;

impl Store {
    /// Asks the catalog, once it covers every record.
    pub(in crate::ledger) async fn consult<T>(&self, ask: impl FnOnce(&Catalog) -> T) -> Result<T, Error> {
        if !self.catalog.fed.load(Ordering::Relaxed) {
            self.catch_up().await?;
        }
        Ok(ask(&self.catalog.catalog.read()))
    }

    /// The catalog as it stands, for the writer.
    pub(in crate::ledger) fn catalog(&self) -> RwLockReadGuard<'_, Catalog> {
        self.catalog.catalog.read()
    }

    /// Takes the records of a commit.
    pub(in crate::ledger) fn feed(&self, records: impl Iterator<Item = Record<Any>>) {
        let mut catalog = self.catalog.catalog.write();
        records.for_each(|record| catalog.take(&record));
    }

    /// Brings the catalog up to date for a writer, which feeds it from then on.
    pub(in crate::ledger) async fn begin_feeding(&self) -> Result<(), Error> {
        self.catch_up().await?;
        self.catalog.fed.store(true, Ordering::Relaxed);
        Ok(())
    }

    async fn catch_up(&self) -> Result<(), Error> {
        let mut loaded = self.catalog.loaded.lock().await;
        if !*loaded {
            *self.catalog.catalog.write() = self.saved_catalog().await?.unwrap_or_default();
            *loaded = true;
        }
        let last = self.last_seq().await?;
        let behind = last.saturating_sub(self.catalog().seq);
        if behind > file::SAVE_EVERY {
            tracing::info!("reading {behind} records into the ledger's catalog");
        }
        if behind <= 0 {
            return Ok(());
        }
        let mut workers = Workers::new(self);
        let mut given = self.catalog().seq;
        loop {
            while given < last && workers.has_room() {
                let Some(first) = self.first_present(given + 1).await?.filter(|seq| *seq <= last) else { break };
                let end = last.min(first.saturating_add(PAGE - 1));
                workers.start(move |reader| Ok((first, end, reader.between(first, end)?)));
                given = end;
            }
            let Some((first, end, stored)) = workers.next().await? else { return Ok(()) };
            if first - 1 > self.catalog().seq {
                self.catalog.catalog.write().pass_over(first - 1);
            }
            self.feed(self.fill_in(stored, first, end).into_iter());
        }
    }

    async fn first_present(&self, from: i64) -> Result<Option<i64>, Error> {
        let sql = "SELECT min(seq) FROM (SELECT min(seq) AS seq FROM weighings WHERE seq >= ?1 \
                   UNION ALL SELECT min(seq) FROM gaps WHERE seq >= ?1 \
                   UNION ALL SELECT min(seq) FROM audit WHERE seq >= ?1)";
        Ok(sqlx::query_scalar(sql).bind(from).fetch_one(&self.pool).await?)
    }

    /// The newest entry with an action of the area `ledger`, such as `ledger.restored`.
    pub async fn newest_entry(&self, action: &str) -> Result<Option<Record<Entry>>, Error> {
        let seq = self.consult(|catalog| catalog.newest(action, "")).await?;
        Ok(self.numbered(seq).await?.pop())
    }

    /// The newest entry with an action of the area `check` about each of these subjects that has one.
    pub async fn newest_entries(
        &self,
        action: &str,
        subjects: &[&str],
    ) -> Result<HashMap<String, Record<Entry>>, Error> {
        let newest = self.consult(|catalog| {
            subjects.iter().filter_map(|subject| Some((subject.to_string(), catalog.newest(action, subject)?))).unzip()
        });
        let (subjects, seqs): (Vec<_>, Vec<_>) = newest.await?;
        Ok(subjects.into_iter().zip(self.numbered(seqs).await?).collect())
    }

    /// The newest `config.read` entry and the entries about the config that follow it, oldest first.
    pub async fn config_entries(&self) -> Result<Vec<Record<Entry>>, Error> {
        self.numbered(self.consult(|catalog| catalog.config.clone()).await?).await
    }
}
