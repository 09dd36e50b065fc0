//! The one connection that writes: it extends the chain, a transaction at a time.
//!
//! It remembers what it last wrote about each instrument, so that the usual record costs no query. After any failure
//! the whole writer is dropped and made again from the database, so its memory never runs ahead of the disk.

use std::collections::HashMap;

use chrono::{DateTime, TimeDelta, Utc};
use serde_json::json;
use sqlx::{Arguments, ConnectOptions, Connection, Executor, QueryBuilder, Sqlite, SqliteConnection};

use super::Error;
use super::audit::{Audit, SERVER};
use super::database;
use super::memory::Memory;
use super::record::{Any, Body, Cell, Entry, Hash, Record, Table, Weighing, stamp};
use super::store::{DATABASE_FILE, Store, tip};

pub(super) const CLOCK_STEPPED_BACK: &str = "clock.stepped_back";
/// A smaller step back is not worth an audit entry: records keep the last time until the clock catches up.
const CLOCK_SLACK: TimeDelta = TimeDelta::seconds(1);
/// Rows an INSERT. Each statement is a round trip to sqlx's thread, and each size is one more prepared statement.
const ROWS: [usize; 4] = [256, 32, 4, 1];

pub(super) struct Writer {
    connection: SqliteConnection,
    pub(super) store: Store,
    pub(super) tip: (i64, Hash),
    /// The time of this transaction's records, or of the last record between transactions.
    now: String,
    unwritten: Vec<Record<Any>>,
    pub(super) memories: HashMap<String, Memory>,
    pub(super) settings: HashMap<String, Option<Record<Entry>>>,
    pub(super) captured: HashMap<String, Record<Weighing>>,
}

impl Writer {
    pub(super) async fn connect(store: Store) -> Result<Self, Error> {
        let options = database::durable(&store.dir.join(DATABASE_FILE));
        // An insert of many rows keeps a journal of its own, which need not reach the disk.
        let mut connection = options.pragma("temp_store", "MEMORY").pragma("cache_size", "-8192").connect().await?;
        let tip = tip(&mut connection).await?;
        let now = store.record(tip.0).await?.map(|last| last.recorded_at).unwrap_or_default();
        let (memories, settings, captured) = Default::default();
        Ok(Self { connection, store, tip, now, unwritten: Vec::new(), memories, settings, captured })
    }

    pub(super) async fn begin(&mut self, clock: DateTime<Utc>) -> Result<(), Error> {
        self.connection.execute("BEGIN IMMEDIATE").await?;
        let step = self.now.parse().map_or(TimeDelta::zero(), |last: DateTime<Utc>| last - clock);
        if step > CLOCK_SLACK {
            let from = std::mem::replace(&mut self.now, stamp(clock));
            let message = format!("The server's clock went back by at least {} s", step.num_seconds());
            let audit = Audit::new(SERVER, CLOCK_STEPPED_BACK, message);
            self.audit(audit.details(json!({ "from": from, "to": self.now })));
        } else if step <= TimeDelta::zero() {
            self.now = stamp(clock);
        }
        Ok(())
    }

    pub(super) async fn commit(&mut self) -> Result<(), Error> {
        self.database().await?.execute("COMMIT").await?;
        Ok(())
    }

    /// Closing rolls back an open transaction. It is awaited so that the next writer does not meet its lock.
    pub(super) async fn close(self) {
        if let Err(error) = self.connection.close().await {
            tracing::warn!(%error, "the ledger's connection did not close cleanly");
        }
    }

    pub(super) fn append<T: Table + Clone>(&mut self, body: T) -> Record<T> {
        let (last, prev) = self.tip;
        let seq = last.saturating_add(1);
        let mut record = Record { seq, recorded_at: self.now.clone(), body, prev, hash: prev, intact: true };
        record.hash = record.digest(self.store.site());
        self.tip = (record.seq, record.hash);
        self.unwritten.push(record.clone().into_any());
        record
    }

    pub(super) fn audit(&mut self, audit: Audit) -> Record<Entry> {
        self.append(audit.0)
    }

    /// The newest record that a query finds, counting those of this transaction.
    pub(super) async fn newest<T: Table>(
        &mut self,
        mut query: QueryBuilder<'_, Sqlite>,
    ) -> Result<Option<Record<T>>, Error> {
        let row = query.push(" ORDER BY seq DESC LIMIT 1").build().fetch_optional(self.database().await?).await?;
        Ok(row.map(|row| self.store.key.check(&row)))
    }

    /// The connection, once it holds all that was appended.
    async fn database(&mut self) -> Result<&mut SqliteConnection, Error> {
        let mut records = std::mem::take(&mut self.unwritten);
        records.sort_by_key(|record| record.layout().0);
        for mut rest in records.chunk_by(|one, next| one.layout().0 == next.layout().0) {
            for size in ROWS {
                while let Some((rows, after)) = rest.split_at_checked(size) {
                    self.insert(rows).await?;
                    rest = after;
                }
            }
        }
        Ok(&mut self.connection)
    }

    async fn insert(&mut self, records: &[Record<Any>]) -> Result<(), Error> {
        let Some((table, columns)) = records.first().map(|record| record.layout()) else { return Ok(()) };
        let seals: Vec<_> = records.iter().map(|record| self.store.key.seal(&record.hash)).collect();
        let mut values = sqlx::sqlite::SqliteArguments::default();
        values.reserve(records.len() * (columns.len() + 5), 0);
        for (record, seal) in records.iter().zip(&seals) {
            let place = [Cell::Number(Some(record.seq)), Cell::Text(Some(&record.recorded_at))];
            for cell in place.into_iter().chain(record.body.cells()) {
                match cell {
                    Cell::Number(number) => values.add(number),
                    Cell::Text(text) => values.add(text),
                }
                .map_err(sqlx::Error::Encode)?;
            }
            for bytes in [&record.prev[..], &record.hash, seal] {
                values.add(bytes).map_err(sqlx::Error::Encode)?;
            }
        }
        let row = format!("({}?)", "?,".repeat(columns.len() + 4));
        let sql = format!("INSERT INTO {table} VALUES {}", vec![row.as_str(); records.len()].join(","));
        sqlx::query_with(&sql, values).execute(&mut self.connection).await?;
        Ok(())
    }
}
