//! Reads many records on one thread, each checked as [`Store`] checks it.
//!
//! sqlx copies every value and sends it to another thread, which costs more than the hash does. So long reads use
//! SQLite directly, and put each row into the record that held the row before it.

use std::collections::HashMap;

use rusqlite::{Connection, OpenFlags, Params, Row};

use super::column::Column;
use super::record::{Any, Entry, Gap, Record, Table, Weighing};
use super::store::Store;
use crate::ledger::Error;
use crate::storage::names;

/// Some records of one table.
pub(in crate::ledger) enum Rows {
    /// Those with these numbers, in this order. One that is not there counts as damaged.
    Numbered(Vec<i64>),
    /// All from the first number to the second.
    Between(i64, i64),
}

/// A connection of its own to a store's database. Its calls block, and none leaves a transaction open.
pub(in crate::ledger) struct Reader {
    pub(super) connection: Connection,
    store: Store,
}

impl Reader {
    pub(super) fn open(store: &Store) -> Result<Self, Error> {
        let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_NO_MUTEX;
        Ok(Self {
            connection: Connection::open_with_flags(store.dir.join(names::LEDGER), flags)?,
            store: store.clone(),
        })
    }

    /// Visits the table's records from `first` to `last`.
    pub(in crate::ledger) fn range<T: Table>(
        &self,
        first: i64,
        last: i64,
        mut visit: impl FnMut(&Record<T>),
    ) -> Result<(), Error> {
        self.rows(&Rows::Between(first, last), |record| visit(record))
    }

    /// Visits these records. The next one is read into whatever `visit` leaves of the one before.
    pub(in crate::ledger) fn rows<T: Table>(
        &self,
        rows: &Rows,
        mut visit: impl FnMut(&mut Record<T>),
    ) -> Result<(), Error> {
        match rows {
            Rows::Numbered(seqs) => {
                let rows = format!("(SELECT value AS seq FROM json_each(?)) LEFT JOIN {} USING (seq)", T::NAME);
                self.each(&rows, [serde_json::to_string(seqs)?], &mut visit)
            }
            Rows::Between(first, last) => {
                self.each(&format!("{} WHERE seq BETWEEN ? AND ?", T::NAME), [first, last], &mut visit)
            }
        }
    }

    /// As [`Store::between`].
    pub(in crate::ledger) fn between(&self, first: i64, last: i64) -> Result<Vec<Record<Any>>, Error> {
        let mut records = Vec::new();
        self.range::<Weighing>(first, last, |record| records.push(record.clone().into_any()))?;
        self.range::<Gap>(first, last, |record| records.push(record.clone().into_any()))?;
        self.range::<Entry>(first, last, |record| records.push(record.clone().into_any()))?;
        records.sort_by_key(|record| record.seq);
        Ok(records)
    }

    /// As [`Store::voids`], from the catalog as it stands.
    pub(in crate::ledger) fn voids(
        &self,
        weighings: impl Iterator<Item = i64>,
    ) -> Result<HashMap<i64, Record<Entry>>, Error> {
        let catalog = self.store.catalog();
        let voided: Vec<_> = weighings.filter_map(|seq| Some((seq, *catalog.voids.get(&seq)?))).collect();
        drop(catalog);
        let mut voids = HashMap::new();
        for (weighing, seq) in voided {
            let mut void = Record::<Entry>::missing(seq);
            self.range::<Entry>(seq, seq, |found| void.clone_from(found))?;
            self.store.note_damage(&void);
            voids.insert(weighing, void);
        }
        Ok(voids)
    }

    fn each<T: Table>(
        &self,
        rows: &str,
        values: impl Params,
        visit: &mut dyn FnMut(&mut Record<T>),
    ) -> Result<(), Error> {
        let sql = format!("SELECT seq, recorded_at, prev, hash, seal, {} FROM {rows}", T::COLUMNS);
        let mut statement = self.connection.prepare_cached(&sql)?;
        let mut rows = statement.query(values)?;
        let mut record = Record::missing(0);
        while let Some(row) = rows.next()? {
            record.seq = row.get(0).unwrap_or_default();
            // A column that cannot be read damages its record, not the page that lists it.
            if self.check(row, &mut record).is_none() {
                record = Record::missing(record.seq);
            }
            self.store.note_damage(&record);
            visit(&mut record);
        }
        Ok(())
    }

    fn check<T: Table>(&self, row: &Row<'_>, record: &mut Record<T>) -> Option<()> {
        let bytes = |column| row.get_ref(column).ok()?.as_bytes().ok();
        record.prev = bytes(2)?.try_into().ok()?;
        record.hash = bytes(3)?.try_into().ok()?;
        let seal = bytes(4)?.try_into().ok()?;
        let is_exact = record.recorded_at.read(row.get_ref(1).ok()?)? & record.body.read(row, 5)?;
        record.intact = is_exact && self.store.key.vouches_for(record, seal);
        Some(())
    }
}
