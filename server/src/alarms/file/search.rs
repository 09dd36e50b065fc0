//! Searches of the journal. Each has a connection of its own, so that none holds up a save.

use std::path::Path;

use chrono::{DateTime, Utc};
use schemars::JsonSchema;
use serde::Serialize;
use sqlx::sqlite::SqliteRow;
use sqlx::{QueryBuilder, Row, Sqlite};
use tokio::sync::Semaphore;

use super::tables::{DATABASE, exact_time, journal_entry};
use crate::alarms::journal::{Numbered, Transition};
use crate::alarms::kind::Kind;
use crate::ledger::{Page, Paging, Period, SortOrder};

/// How many searches run at once. Further ones wait their turn.
static SEARCHES: Semaphore = Semaphore::const_new(4);

/// Which entries of the journal to find. What is left out matches all.
#[derive(Clone, Debug, Default)]
pub struct HistoryFilter {
    /// The IDs of instruments, adders or buses.
    pub subjects: Vec<String>,
    /// The alarm is of one of these kinds.
    pub kinds: Option<Vec<Kind>>,
    /// What happened to it.
    pub what: Option<Transition>,
    /// When that was.
    pub period: Period,
}

/// How often one alarm was raised.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[schemars(rename = "AlarmCount")]
pub struct Count {
    /// The ID of the instrument, adder or bus; empty for the server itself.
    pub subject: String,
    /// What was wrong.
    pub kind: Kind,
    /// How many times.
    pub count: i64,
    /// The last of those times.
    pub last_at: DateTime<Utc>,
}

pub(in crate::alarms) async fn page(
    data_dir: &Path,
    filter: &HistoryFilter,
    paging: Paging,
) -> anyhow::Result<Page<Numbered>> {
    let (beyond, order) = match paging.order {
        SortOrder::Oldest => (" AND number > ", " ORDER BY number LIMIT "),
        SortOrder::Newest => (" AND number < ", " ORDER BY number DESC LIMIT "),
    };
    let mut query = select("SELECT *", filter);
    if let Some(after) = paging.after {
        query.push(beyond).push_bind(after);
    }
    query.push(order).push_bind(paging.limit + 1);
    let mut items = fetch(data_dir, query, numbered).await?;
    let has_more = items.len() as i64 > paging.limit;
    items.truncate(paging.limit as usize);
    Ok(Page { next: items.last().filter(|_| has_more).map(|last| last.number), items })
}

/// Every alarm that was raised, the most frequent first.
pub(in crate::alarms) async fn counts(data_dir: &Path, filter: &HistoryFilter) -> anyhow::Result<Vec<Count>> {
    let raised = HistoryFilter { what: Some(Transition::Raised), ..filter.clone() };
    let mut query = select("SELECT subject, kind, count(*) AS count, max(at) AS last_at", &raised);
    query.push(" GROUP BY subject, kind ORDER BY count DESC, last_at DESC");
    let count = |row: &SqliteRow| {
        Ok(Count {
            subject: row.try_get("subject")?,
            kind: row.try_get("kind")?,
            count: row.try_get("count")?,
            last_at: row.try_get::<&str, _>("last_at")?.parse()?,
        })
    };
    fetch(data_dir, query, count).await
}

/// For each alarm, the last entry in which it was raised or cleared.
pub(in crate::alarms) async fn last_edges(data_dir: &Path, filter: &HistoryFilter) -> anyhow::Result<Vec<Numbered>> {
    // SQLite takes the other columns from the row that has the maximum.
    let mut query = select("SELECT *, max(number)", filter);
    query.push(" AND what IN ('raised', 'cleared') GROUP BY subject, kind");
    fetch(data_dir, query, numbered).await
}

fn select(columns: &'static str, filter: &HistoryFilter) -> QueryBuilder<Sqlite> {
    let mut query = QueryBuilder::new(format!("{columns} FROM journal WHERE TRUE"));
    if !filter.subjects.is_empty() {
        let mut list = query.push(" AND subject IN (").separated(",");
        for subject in &filter.subjects {
            list.push_bind(subject);
        }
        query.push(")");
    }
    if let Some(kinds) = &filter.kinds {
        let mut list = query.push(" AND kind IN (").separated(",");
        for kind in kinds {
            list.push_bind(*kind);
        }
        query.push(")");
    }
    if let Some(what) = filter.what {
        query.push(" AND what = ").push_bind(what);
    }
    if let Some(from) = filter.period.from {
        query.push(" AND at >= ").push_bind(exact_time(from));
    }
    if let Some(to) = filter.period.to {
        query.push(" AND at < ").push_bind(exact_time(to));
    }
    query
}

fn numbered(row: &SqliteRow) -> anyhow::Result<Numbered> {
    Ok(Numbered { number: row.try_get("number")?, entry: journal_entry(row)? })
}

async fn fetch<T>(
    data_dir: &Path,
    mut query: QueryBuilder<Sqlite>,
    read: impl Fn(&SqliteRow) -> anyhow::Result<T>,
) -> anyhow::Result<Vec<T>> {
    // The file is made by the first alarm.
    if !data_dir.join(DATABASE.name).exists() {
        return Ok(Vec::new());
    }
    let _turn = SEARCHES.acquire().await?;
    let pool = DATABASE.open_read_only(data_dir).await?;
    let rows = query.build().fetch_all(&pool).await;
    pool.close().await;
    rows?.iter().map(read).collect()
}
