//! Verified records as rows of `records`, with the columns that searches and totals go by.

use rust_decimal::Decimal;
use sqlx::postgres::PgArguments;
use sqlx::query::Query;
use sqlx::{PgConnection, Postgres};
use unicode_normalization::UnicodeNormalization;

use super::sent::Claim;
use crate::ledger::{self, Any, Entry, Hash, Record};
use crate::office::site::Site;
use crate::tickets;

/// PostgreSQL refuses an index entry of over 2700 bytes.
const MAX_SEARCHED_CHARS: usize = 500;

/// The statement that inserts [`Rows`]. It is a macro so that a longer statement can hold it.
macro_rules! insert_sql {
    () => {
        "INSERT INTO records (ledger, counted, seq, hash, prev, chain, line, recorded_at, kind, instrument,
             alibi_id, reference, refers, made_from, made_to, made_open, quantity, unit, amount)
         SELECT $1, $2, * FROM unnest($3::bigint[], $4::bytea[], $5::bytea[], $6::text[], $7::text[],
             $8::text[], $9::text[], $10::text[], $11::bigint[], $12::text[], $13::bigint[], $14::text[],
             $15::text[], $16::boolean[], $17::text[], $18::text[], $19::text[]::numeric[])"
    };
}
pub(super) use insert_sql;

/// Text as a search column can hold it.
pub(in crate::office) fn searchable(text: &str) -> String {
    text.chars().take(MAX_SEARCHED_CHARS).map(|each| if each == '\0' { '\u{fffd}' } else { each }).collect()
}

/// The same, with no regard to letter case or to how its accents were typed.
pub(in crate::office) fn folded(text: &str) -> String {
    searchable(&text.nfc().collect::<String>().to_lowercase().to_uppercase().replace("I\u{307}", "I"))
}

/// What is searched of one record.
#[derive(Default)]
struct Searched {
    kind: &'static str,
    instrument: Option<String>,
    alibi_id: Option<i64>,
    reference: Option<String>,
    refers: Option<i64>,
    made: Option<(String, String, bool)>,
    quantity: Option<&'static str>,
    unit: Option<String>,
    amount: Option<String>,
}

impl Searched {
    fn of(body: &Any) -> Self {
        let made = body.made().map(|(from, to, is_open)| (searchable(from), searchable(to), is_open));
        match body {
            Any::Weighing(weighing) => {
                let (quantity, weight) = weighing.weight().unzip();
                Self {
                    kind: if weighing.for_trade() { "alibi" } else { "process" },
                    instrument: Some(searchable(&weighing.instrument)),
                    alibi_id: weighing.alibi_id,
                    reference: weighing.reference.as_deref().map(folded),
                    refers: weighing.gap_seq,
                    made,
                    quantity,
                    unit: Some(searchable(&weighing.unit)),
                    amount: weight.unwrap_or("0").parse::<Decimal>().ok().map(|weight| weight.to_string()),
                }
            }
            Any::Gap(gap) => Self {
                kind: "gap",
                instrument: Some(searchable(&gap.instrument)),
                made,
                amount: Some((i128::from(gap.last_id) - i128::from(gap.first_id) + 1).to_string()),
                ..Self::default()
            },
            Any::Entry(entry) => Self::of_entry(entry),
        }
    }

    fn of_entry(entry: &Entry) -> Self {
        let kind = match entry.action.as_str() {
            ledger::VOIDED => return Self { kind: "void", refers: entry.refers_seq, ..Self::default() },
            tickets::OPENED => "open",
            tickets::CLOSED => "closed",
            tickets::VOIDED => "ticket-void",
            _ => return Self { kind: "audit", ..Self::default() },
        };
        let facts = entry.facts();
        let reference = facts["vehicle"].as_str().map(|vehicle| searchable(&tickets::vehicle_key(vehicle)));
        Self { kind, refers: facts["number"].as_i64(), reference, ..Self::default() }
    }
}

/// Records that are ready for one insert.
#[derive(Default)]
pub struct Rows {
    seq: Vec<i64>,
    hash: Vec<Hash>,
    prev: Vec<Hash>,
    chain: Vec<String>,
    line: Vec<String>,
    recorded_at: Vec<String>,
    searched: Vec<Searched>,
}

impl Rows {
    pub(super) fn of_claims<'a>(claims: impl IntoIterator<Item = &'a Claim>) -> Self {
        let mut rows = Self::default();
        claims.into_iter().for_each(|claim| rows.push(&claim.chain, &claim.record));
        rows
    }

    /// Adds a record of the site whose hashed name is `chain`.
    pub fn push(&mut self, chain: &str, record: &Record<Any>) {
        self.seq.push(record.seq);
        self.hash.push(record.hash);
        self.prev.push(record.prev);
        self.chain.push(chain.into());
        self.line.push(serde_json::to_string(record).unwrap_or_default());
        self.recorded_at.push(searchable(&record.recorded_at));
        self.searched.push(Searched::of(&record.body));
    }

    /// Inserts them with no check at all. Only the witness and the benchmark's baseline may.
    pub async fn insert(&self, connection: &mut PgConnection, site: &Site, counted: bool) -> sqlx::Result<()> {
        self.bound(insert_sql!(), site, counted).execute(connection).await.map(drop)
    }

    /// `sql`, with the 19 parameters of `insert_sql!`.
    pub(super) fn bound(&self, sql: &'static str, site: &Site, counted: bool) -> Query<'static, Postgres, PgArguments> {
        sqlx::query(sql)
            .bind(site.ledger)
            .bind(counted)
            .bind(&self.seq)
            .bind(&self.hash)
            .bind(&self.prev)
            .bind(&self.chain)
            .bind(&self.line)
            .bind(&self.recorded_at)
            .bind(self.column(|row| row.kind))
            .bind(self.column(|row| row.instrument.as_deref()))
            .bind(self.column(|row| row.alibi_id))
            .bind(self.column(|row| row.reference.as_deref()))
            .bind(self.column(|row| row.refers))
            .bind(self.column(|row| row.made.as_ref().map(|made| made.0.as_str())))
            .bind(self.column(|row| row.made.as_ref().map(|made| made.1.as_str())))
            .bind(self.column(|row| row.made.as_ref().map(|made| made.2)))
            .bind(self.column(|row| row.quantity))
            .bind(self.column(|row| row.unit.as_deref()))
            .bind(self.column(|row| row.amount.as_deref()))
    }

    fn column<'a, T>(&'a self, value: impl Fn(&'a Searched) -> T) -> Vec<T> {
        self.searched.iter().map(value).collect()
    }
}
