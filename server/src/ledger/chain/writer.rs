//! The one connection that writes: it extends the chain, a transaction at a time.
//!
//! It remembers what it last wrote about each instrument, so that the usual record costs no query. After any failure
//! the whole writer is dropped and made again from the database, so its memory never runs ahead of the disk.

use std::collections::HashMap;

use chrono::{DateTime, TimeDelta, Utc};
use serde_json::json;
use sqlx::{QueryBuilder, Sqlite};

use super::audit::Audit;
use super::catalog::memories::{Mark, Memories};
use super::inserts::Inserts;
use super::record::{Any, Entry, Hash, Record, Table, Weighing};
use super::schema;
use super::store::{DATABASE, Store, select, tip};
use crate::access::SERVER;
use crate::ledger::Error;
use crate::storage::stamp;

pub(in crate::ledger) const CLOCK_STEPPED_BACK: &str = "clock.stepped_back";
/// A smaller step back is not worth an audit entry: records keep the last time until the clock catches up.
const CLOCK_SLACK: TimeDelta = TimeDelta::seconds(1);

/// What a weighing needs to know of its instrument's newest entry of settings. The entry itself would take 1.6 KB.
#[derive(Clone, Copy)]
pub(in crate::ledger) struct InForce {
    pub(in crate::ledger) seq: i64,
    pub(super) intact: bool,
    pub(in crate::ledger) changed_decimals: bool,
}

pub(in crate::ledger) struct Writer {
    pub(in crate::ledger) inserts: Inserts,
    pub(in crate::ledger) store: Store,
    pub(in crate::ledger) tip: (i64, Hash),
    /// The time of this transaction's records, or of the last record between transactions.
    now: String,
    /// This transaction's records, which go to the catalog once they are durable.
    pub(in crate::ledger) appended: Vec<Record<Any>>,
    /// What the catalog says of the alibi memories, brought forward by this transaction's records.
    pub(in crate::ledger) memories: Memories,
    /// For each instrument, where its memory stood before a weighing was last joined to it by its ID alone, and that
    /// weighing's record. If the memory turns up under another instrument, it is recognised by this.
    pub(in crate::ledger) unproved: HashMap<String, (Mark, i64)>,
    /// SQLite's count of changes to the schema, when that was last checked.
    schema_version: Option<i64>,
    pub(in crate::ledger) settings: HashMap<String, Option<InForce>>,
    pub(super) captured: HashMap<String, Record<Weighing>>,
}

impl Writer {
    pub(in crate::ledger) async fn connect(store: Store) -> Result<Self, Error> {
        let mut connection = DATABASE.connect(&store.dir).await?;
        let tip = tip(&mut connection).await?;
        // A commit can reach the disk and still report an error, so the catalog may lack the last writer's records.
        store.begin_feeding().await?;
        let last = store.record(tip.0).await?.filter(|last| last.intact);
        let memories = store.catalog().memories.clone();
        let mut writer = Self {
            inserts: Inserts::new(connection).await?,
            store,
            tip,
            now: last.map(|last| last.recorded_at).unwrap_or_default(),
            appended: Vec::new(),
            memories,
            unproved: HashMap::new(),
            schema_version: None,
            settings: HashMap::new(),
            captured: HashMap::new(),
        };
        writer.check_schema().await?;
        Ok(writer)
    }

    /// Fails if somebody has changed the schema in a way that could keep a record out or hide one.
    pub(in crate::ledger) async fn check_schema(&mut self) -> Result<(), Error> {
        let connection = self.inserts.flushed().await?;
        let version = Some(sqlx::query_scalar("PRAGMA schema_version").fetch_one(&mut *connection).await?);
        if version != self.schema_version {
            schema::check(connection).await?;
            self.schema_version = version;
        }
        Ok(())
    }

    /// Sets the time of the next transaction's records.
    pub(in crate::ledger) fn set_time(&mut self, clock: DateTime<Utc>) {
        let step = self.now.parse().map_or(TimeDelta::zero(), |last: DateTime<Utc>| last - clock);
        if step > CLOCK_SLACK {
            let from = std::mem::replace(&mut self.now, stamp(clock));
            let message = message!("ledger-clock-went-back", seconds = step.num_seconds());
            let audit = Audit::new(SERVER, CLOCK_STEPPED_BACK, message);
            self.audit(audit.details(json!({ "from": from, "to": self.now })));
        } else if step <= TimeDelta::zero() {
            self.now = stamp(clock);
        }
    }

    pub(in crate::ledger) fn append<T: Table>(&mut self, body: T) -> Record<T> {
        let (last, prev) = self.tip;
        let seq = last.saturating_add(1);
        let mut record = Record { seq, recorded_at: self.now.clone(), body, prev, hash: prev, intact: true };
        record.hash = record.digest(self.store.site());
        self.tip = (record.seq, record.hash);
        self.inserts.push(&record, &self.store.key.seal(&record.hash));
        let copy = record.clone().into_any();
        self.memories.take(&copy);
        self.appended.push(copy);
        record
    }

    pub(in crate::ledger) fn audit(&mut self, audit: Audit) -> Record<Entry> {
        self.append(audit.0)
    }

    /// The records that a query finds, counting those of this transaction.
    pub(in crate::ledger) async fn all<T: Table>(
        &mut self,
        mut query: QueryBuilder<Sqlite>,
    ) -> Result<Vec<Record<T>>, Error> {
        let rows = query.build().fetch_all(self.inserts.flushed().await?).await?;
        Ok(rows.iter().map(|row| self.store.key.check(row)).inspect(|record| self.store.note_damage(record)).collect())
    }

    /// The newest record that a query finds, counting those of this transaction.
    pub(in crate::ledger) async fn newest<T: Table>(
        &mut self,
        mut query: QueryBuilder<Sqlite>,
    ) -> Result<Option<Record<T>>, Error> {
        query.push(" ORDER BY seq DESC LIMIT 1");
        Ok(self.all(query).await?.pop())
    }

    pub(in crate::ledger) async fn keyed(&mut self, actor: &str, key: &str) -> Result<Option<Record<Entry>>, Error> {
        let mut query = select::<Entry>("actor = ");
        query.push_bind(actor).push(" AND key = ").push_bind(key);
        let found = self.newest(query).await?;
        Ok(found.or_else(|| self.store.catalog().keys.find(actor, key).map(Record::missing)))
    }

    /// The entry that finishes the command `seq`.
    pub(in crate::ledger) async fn referring(&mut self, seq: i64) -> Result<Option<Record<Entry>>, Error> {
        let mut query = select::<Entry>("refers_seq = ");
        query.push_bind(seq);
        self.newest(query).await
    }

    pub(in crate::ledger) async fn weighing(&mut self, seq: i64) -> Result<Option<Record<Weighing>>, Error> {
        let mut query = select::<Weighing>("seq = ");
        query.push_bind(seq);
        self.newest(query).await
    }
}
