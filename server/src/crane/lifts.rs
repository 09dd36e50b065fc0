//! The record of each crane's lifts.

use chrono::{DateTime, Utc};
use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::Serialize;
use sqlx::SqlitePool;

/// The lifts kept for one crane: over ten years at two hundred a day.
const MAX_LIFTS: i64 = 1_000_000;
// Not in the catalogue: this is SQL.
const COLUMNS: &str = "number, started_ms, duration_ms, peak, unit, over_limit, complete";

/// One load, from leaving the ground to being set down.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
pub struct Lift {
    /// Counted from 1 for each crane.
    pub number: i64,
    /// When the load passed the level of a lift.
    pub started_at: DateTime<Utc>,
    /// How long it stayed there.
    pub duration_ms: i64,
    /// The highest total.
    pub peak: Decimal,
    /// The unit of the peak.
    pub unit: String,
    /// Whether the peak was above the limit then in force.
    pub over_limit: bool,
    /// Whether there was a total all through. If not, the peak and the duration are lower bounds.
    pub complete: bool,
}

/// All the lifts that are kept for a crane.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LiftSummary {
    /// How many there are.
    pub count: i64,
    /// How many of them passed the limit.
    pub over_limit: i64,
    /// The one with the highest peak.
    pub heaviest: Option<Lift>,
}

type Row = (i64, i64, i64, String, String, bool, bool);

fn lift((number, started_ms, duration_ms, peak, unit, over_limit, complete): Row) -> sqlx::Result<Lift> {
    let peak = peak.parse().map_err(|error: rust_decimal::Error| sqlx::Error::Decode(error.into()))?;
    let started_at = DateTime::from_timestamp_millis(started_ms).unwrap_or_default();
    Ok(Lift { number, started_at, duration_ms, peak, unit, over_limit, complete })
}

/// Stores `lift` under the crane's next number. Storing it again changes nothing, so a failed call can be repeated.
pub(super) async fn add(pool: &SqlitePool, crane: &str, lift: &Lift) -> sqlx::Result<()> {
    let insert = format!(
        "INSERT INTO lifts (crane, {COLUMNS}) SELECT ?1, ifnull(max(number), 0) + 1, ?2, ?3, ?4, ?5, ?6, ?7 \
         FROM lifts WHERE crane = ?1 ON CONFLICT DO NOTHING"
    );
    let insert = sqlx::query(sqlx::AssertSqlSafe(insert))
        .bind(crane)
        .bind(lift.started_at.timestamp_millis())
        .bind(lift.duration_ms);
    insert.bind(lift.peak.to_string()).bind(&lift.unit).bind(lift.over_limit).bind(lift.complete).execute(pool).await?;
    let prune =
        "DELETE FROM lifts WHERE crane = ?1 AND number <= (SELECT max(number) FROM lifts WHERE crane = ?1) - ?2";
    sqlx::query(prune).bind(crane).bind(MAX_LIFTS).execute(pool).await.map(drop)
}

/// Stores up to a few thousand lifts under their own numbers, in one statement.
pub(super) async fn add_numbered(pool: &SqlitePool, crane: &str, lifts: &[Lift]) -> sqlx::Result<()> {
    let mut insert = sqlx::QueryBuilder::new(format!("INSERT INTO lifts (crane, {COLUMNS}) "));
    insert.push_values(lifts, |mut row, lift| {
        row.push_bind(crane).push_bind(lift.number).push_bind(lift.started_at.timestamp_millis());
        row.push_bind(lift.duration_ms).push_bind(lift.peak.to_string()).push_bind(&lift.unit);
        row.push_bind(lift.over_limit).push_bind(lift.complete);
    });
    insert.build().execute(pool).await.map(drop)
}

/// The newest lifts whose number is below `before`.
pub(super) async fn newest(pool: &SqlitePool, crane: &str, before: i64, most: u32) -> sqlx::Result<Vec<Lift>> {
    let select = format!("SELECT {COLUMNS} FROM lifts WHERE crane = ? AND number < ? ORDER BY number DESC LIMIT ?");
    sqlx::query_as(sqlx::AssertSqlSafe(select))
        .bind(crane)
        .bind(before)
        .bind(most)
        .fetch_all(pool)
        .await?
        .into_iter()
        .map(lift)
        .collect()
}

pub(super) async fn summary(pool: &SqlitePool, crane: &str) -> sqlx::Result<LiftSummary> {
    let counts = "SELECT count(*), ifnull(sum(over_limit), 0) FROM lifts WHERE crane = ?";
    let (count, over_limit) = sqlx::query_as(counts).bind(crane).fetch_one(pool).await?;
    let select = format!("SELECT {COLUMNS} FROM lifts WHERE crane = ? ORDER BY CAST(peak AS REAL) DESC LIMIT 1");
    let heaviest =
        sqlx::query_as(sqlx::AssertSqlSafe(select)).bind(crane).fetch_optional(pool).await?.map(lift).transpose()?;
    Ok(LiftSummary { count, over_limit, heaviest })
}
