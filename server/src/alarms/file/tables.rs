//! The rows of `alarms.db`. A save is one transaction, so the alarms, their journal and the cursors always agree.

use chrono::{DateTime, SecondsFormat, Utc};
use sqlx::query_builder::Separated;
use sqlx::sqlite::SqliteRow;
use sqlx::{QueryBuilder, Row, Sqlite, SqliteConnection, SqlitePool};

use crate::alarms::alarm::{Alarm, Note};
use crate::alarms::board::Contents;
use crate::alarms::journal::{JournalEntry, RECENT_ENTRIES};
use crate::storage::{Database, names};
use crate::text::{Message, StoredMessage};

/// How many entries of the journal the database keeps.
pub(super) const MAX_JOURNAL_ROWS: i64 = 1_000_000;
const ROWS_A_STATEMENT: usize = 250;

pub(super) static DATABASE: Database = Database {
    name: names::ALARMS,
    migrations: sqlx_macros::migrate!("migrations/alarms"),
    connections: 1,
    // The inserts differ in their number of rows, so most would be prepared once and never used again.
    tune: |options| options.statement_cache_capacity(8),
};

/// What the database holds, with only the newest entries of its journal.
#[derive(Default)]
pub(super) struct Saved {
    pub(super) contents: Contents,
    /// The SHA-256 of the last `alarms.json` that was dealt with.
    pub(super) json_sha256: Option<String>,
}

pub(super) async fn load(pool: &SqlitePool) -> anyhow::Result<Saved> {
    let board = sqlx::query_as("SELECT revision, mark, json_sha256 FROM board").fetch_optional(pool).await?;
    let (revision, mark, json_sha256): (i64, Option<String>, _) = board.unwrap_or_default();
    let alarms = sqlx::query("SELECT * FROM alarms ORDER BY id").fetch_all(pool).await?;
    let newest = sqlx::query("SELECT * FROM journal ORDER BY number DESC LIMIT ?").bind(RECENT_ENTRIES as i64);
    let journal = newest.fetch_all(pool).await?;
    let cursors = sqlx::query_as("SELECT source, seq FROM cursors").fetch_all(pool).await?;
    let contents = Contents {
        revision: revision.try_into()?,
        alarms: alarms.iter().map(alarm).collect::<Result<_, _>>()?,
        last_number: journal.first().map_or(Ok(0), |newest| newest.try_get("number"))?,
        journal: journal.iter().map(journal_entry).collect::<Result<_, _>>()?,
        cursors: cursors.into_iter().collect(),
        mark: mark.as_deref().map(serde_json::from_str).transpose()?,
    };
    Ok(Saved { contents, json_sha256 })
}

fn alarm(row: &SqliteRow) -> anyhow::Result<Alarm> {
    let acknowledged_by: Option<String> = row.try_get("acknowledged_by")?;
    let comment: Option<String> = row.try_get("comment")?;
    let shelved_until: Option<&str> = row.try_get("shelved_until")?;
    Ok(Alarm {
        id: row.try_get("id")?,
        subject: row.try_get("subject")?,
        kind: row.try_get("kind")?,
        detail: detail(row)?,
        active: row.try_get("active")?,
        raised_at: row.try_get::<&str, _>("raised_at")?.parse()?,
        count: row.try_get("count")?,
        acknowledged: acknowledged_by.map(|by| Note { by, comment: comment.unwrap_or_default() }),
        shelved_until: shelved_until.map(str::parse).transpose()?,
    })
}

pub(super) fn journal_entry(row: &SqliteRow) -> anyhow::Result<JournalEntry> {
    Ok(JournalEntry {
        at: row.try_get::<&str, _>("at")?.parse()?,
        subject: row.try_get("subject")?,
        kind: row.try_get("kind")?,
        what: row.try_get("what")?,
        left_in: row.try_get("left_in")?,
        detail: detail(row)?,
    })
}

fn detail(row: &SqliteRow) -> anyhow::Result<Message> {
    let arguments: Option<&str> = row.try_get("detail_arguments")?;
    let arguments = serde_json::from_str(arguments.unwrap_or("{}"))?;
    Ok(StoredMessage { english: row.try_get("detail")?, key: row.try_get("detail_key")?, arguments }.into())
}

/// Replaces the alarms, and adds the entries of `contents.journal`. It is safe to repeat.
pub(super) async fn save(pool: &SqlitePool, contents: &Contents, json_sha256: Option<&str>) -> anyhow::Result<()> {
    let mut transaction = pool.begin_with("BEGIN IMMEDIATE").await?;
    replace_alarms(&mut transaction, &contents.alarms).await?;
    extend_journal(&mut transaction, &contents.journal, contents.last_number).await?;
    for (source, seq) in &contents.cursors {
        sqlx::query("INSERT OR REPLACE INTO cursors VALUES (?, ?)")
            .bind(source)
            .bind(seq)
            .execute(&mut *transaction)
            .await?;
    }
    let mark = contents.mark.as_ref().map(serde_json::to_string).transpose()?;
    let board = sqlx::query("INSERT OR REPLACE INTO board VALUES (1, ?, ?, ?)");
    board.bind(contents.revision as i64).bind(mark).bind(json_sha256).execute(&mut *transaction).await?;
    Ok(transaction.commit().await?)
}

async fn replace_alarms(connection: &mut SqliteConnection, alarms: &[Alarm]) -> sqlx::Result<()> {
    sqlx::query("DELETE FROM alarms").execute(&mut *connection).await?;
    for batch in alarms.chunks(ROWS_A_STATEMENT) {
        let mut insert = QueryBuilder::new("INSERT INTO alarms ");
        insert.push_values(batch, |mut row, alarm| {
            row.push_bind(alarm.id as i64).push_bind(&alarm.subject).push_bind(alarm.kind);
            push_detail(&mut row, &alarm.detail);
            row.push_bind(alarm.active).push_bind(exact_time(alarm.raised_at)).push_bind(alarm.count);
            let note = alarm.acknowledged.as_ref();
            row.push_bind(note.map(|note| &note.by)).push_bind(note.map(|note| &note.comment));
            row.push_bind(alarm.shelved_until.map(exact_time));
        });
        insert.build().execute(&mut *connection).await?;
    }
    Ok(())
}

async fn extend_journal(
    connection: &mut SqliteConnection,
    newest_first: &[JournalEntry],
    last_number: i64,
) -> sqlx::Result<()> {
    let first_number = last_number + 1 - newest_first.len() as i64;
    let numbered: Vec<_> = (first_number..).zip(newest_first.iter().rev()).collect();
    for batch in numbered.chunks(ROWS_A_STATEMENT) {
        let mut insert = QueryBuilder::new("INSERT OR REPLACE INTO journal ");
        insert.push_values(batch, |mut row, (number, entry)| {
            row.push_bind(number).push_bind(exact_time(entry.at));
            row.push_bind(&entry.subject).push_bind(entry.kind).push_bind(entry.what);
            push_detail(&mut row, &entry.detail);
            row.push_bind(entry.left_in);
        });
        insert.build().execute(&mut *connection).await?;
    }
    let prune = sqlx::query("DELETE FROM journal WHERE number <= ?").bind(last_number - MAX_JOURNAL_ROWS);
    prune.execute(connection).await.map(drop)
}

fn push_detail(row: &mut Separated<'_, Sqlite, &'static str>, detail: &Message) {
    let StoredMessage { english, key, arguments } = detail.into();
    let arguments = (!arguments.is_empty()).then(|| serde_json::json!(arguments).to_string());
    row.push_bind(english).push_bind(key).push_bind(arguments);
}

/// The API gives these times to the nanosecond, and they must be the same after a restart.
pub(super) fn exact_time(time: DateTime<Utc>) -> String {
    time.to_rfc3339_opts(SecondsFormat::Nanos, true)
}
