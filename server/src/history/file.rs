//! `history.db`. Rows are ordered by time before instrument, so a flush and a pruning each touch one run of pages.
//!
//! Every transaction is small, which keeps the log small too.

use std::ops::RangeInclusive;
use std::path::Path;

use sqlx::sqlite::{SqliteAutoVacuum, SqliteSynchronous};
use sqlx::{ConnectOptions, QueryBuilder, SqlitePool};

use super::room::{GIVING_WAY, SLACK_BYTES, Trimmed};
use super::series::{Row, TIERS};
use crate::storage::{Database, names};

const ROWS_A_STATEMENT: usize = 50;
const ROWS_A_DELETION: i64 = 500;
const PAGES_A_SHRINKING: u64 = 256;
/// A flush adds one slot a tier, so this catches up; yet a clock that is wrong for a while cannot wipe the file.
const SLOTS_PRUNED_A_FLUSH: usize = 3;

static DATABASE: Database = Database {
    name: names::HISTORY,
    migrations: sqlx_macros::migrate!("migrations/history"),
    connections: 1,
    tune: |options| {
        // Trends are no evidence, so a power cut may take the last flushes.
        let options = options.synchronous(SqliteSynchronous::Normal).disable_statement_logging();
        // A flush touches each page once, so a larger cache would only fill.
        let options = options.pragma("cache_size", "-256").statement_cache_capacity(16);
        let options = options.pragma("wal_autocheckpoint", "256").pragma("journal_size_limit", "1048576");
        options.auto_vacuum(SqliteAutoVacuum::Incremental)
    },
};

pub(super) struct File(SqlitePool);

struct Size {
    /// The bytes of all pages.
    whole: u64,
    /// The bytes of those that hold something.
    used: u64,
    free_pages: u64,
}

impl File {
    pub(super) async fn open(data_dir: &Path) -> anyhow::Result<Self> {
        DATABASE.open(data_dir).await.map(Self)
    }

    /// Appends `rows`, in one transaction.
    pub(super) async fn write(&self, rows: &[(String, Row)]) -> sqlx::Result<()> {
        let mut transaction = self.0.begin_with("BEGIN IMMEDIATE").await?;
        for batch in rows.chunks(ROWS_A_STATEMENT) {
            let mut insert = QueryBuilder::new("INSERT INTO trends ");
            insert.push_values(batch, |mut values, (series, row)| {
                values.push_bind(row.tier as i64).push_bind(row.slot).push_bind(series).push_bind(&row.packed);
            });
            insert.push(" ON CONFLICT DO UPDATE SET packed = CAST(packed || excluded.packed AS BLOB)");
            insert.build().persistent(batch.len() == ROWS_A_STATEMENT).execute(&mut *transaction).await?;
        }
        transaction.commit().await
    }

    /// Drops what is past its retention.
    pub(super) async fn prune(&self, now_s: i64, keep_s: i64) -> sqlx::Result<()> {
        for (index, tier) in TIERS.iter().enumerate() {
            let kept_from = (now_s - tier.keep_s.min(keep_s)).div_euclid(tier.row_s);
            for _ in 0..SLOTS_PRUNED_A_FLUSH {
                let Some(slot) = self.oldest_slot(index, kept_from).await? else { break };
                while self.drop_some(index, slot).await? == ROWS_A_DELETION {}
            }
        }
        Ok(())
    }

    /// Drops rows in the order of [`GIVING_WAY`], until the rest takes at most `most_bytes`. Later rows fill the pages
    /// that this frees, so the file does not grow.
    pub(super) async fn trim(&self, most_bytes: u64, now_s: i64) -> sqlx::Result<()> {
        let mut tiers = GIVING_WAY.into_iter().peekable();
        while self.size().await?.used > most_bytes {
            let Some(&(tier, spared_s)) = tiers.peek() else { break };
            let row_s = TIERS[tier].row_s;
            let spared_from = spared_s.map_or(i64::MAX, |age_s| (now_s - age_s).div_euclid(row_s));
            let Some(slot) = self.oldest_slot(tier, spared_from).await? else {
                tiers.next();
                continue;
            };
            // This is noted first, so that no crash leaves a hole which a chart would show as an outage.
            let note = sqlx::query("INSERT OR REPLACE INTO trimmed VALUES (?, ?)");
            note.bind(tier as i64).bind((slot + 1) * row_s).execute(&self.0).await?;
            self.drop_some(tier, slot).await?;
        }
        Ok(())
    }

    pub(super) async fn trimmed(&self) -> sqlx::Result<Trimmed> {
        let rows: Vec<(i64, i64)> = sqlx::query_as("SELECT tier, whole_from FROM trimmed").fetch_all(&self.0).await?;
        Ok(std::array::from_fn(|index| rows.iter().find(|(tier, _)| *tier == index as i64).map(|(_, from)| *from)))
    }

    /// Gives free pages back to the disk, if the file is well past `most_bytes`. That follows a lowering of the bound.
    pub(super) async fn shrink(&self, most_bytes: u64) -> sqlx::Result<()> {
        let size = self.size().await?;
        if size.whole <= most_bytes + SLACK_BYTES / 4 {
            return Ok(());
        }
        let can_move_pages: bool = sqlx::query_scalar("PRAGMA auto_vacuum").fetch_one(&self.0).await?;
        if can_move_pages {
            for _ in 0..size.free_pages.div_ceil(PAGES_A_SHRINKING) {
                let mut step = QueryBuilder::new(format!("PRAGMA incremental_vacuum({PAGES_A_SHRINKING})"));
                step.build().execute(&self.0).await?;
            }
        } else {
            // A file of an earlier release must be written anew, once.
            sqlx::raw_sql("PRAGMA auto_vacuum = INCREMENTAL; VACUUM").execute(&self.0).await?;
        }
        sqlx::query("PRAGMA wal_checkpoint(TRUNCATE)").execute(&self.0).await.map(drop)
    }

    async fn size(&self) -> sqlx::Result<Size> {
        let select = "SELECT page_size, page_count, freelist_count
            FROM pragma_page_size, pragma_page_count, pragma_freelist_count";
        let (page, pages, free_pages): (u64, u64, u64) = sqlx::query_as(select).fetch_one(&self.0).await?;
        Ok(Size { whole: pages * page, used: pages.saturating_sub(free_pages) * page, free_pages })
    }

    async fn oldest_slot(&self, tier: usize, before: i64) -> sqlx::Result<Option<i64>> {
        let select = sqlx::query_scalar("SELECT min(slot) FROM trends WHERE tier = ? AND slot < ?");
        select.bind(tier as i64).bind(before).fetch_one(&self.0).await
    }

    /// Drops some rows of one slot, and says how many.
    async fn drop_some(&self, tier: usize, slot: i64) -> sqlx::Result<i64> {
        let delete = "DELETE FROM trends WHERE tier = ?1 AND slot = ?2
            AND series IN (SELECT series FROM trends WHERE tier = ?1 AND slot = ?2 LIMIT ?3)";
        let done = sqlx::query(delete).bind(tier as i64).bind(slot).bind(ROWS_A_DELETION).execute(&self.0).await?;
        Ok(done.rows_affected() as i64)
    }

    pub(super) async fn read(&self, series: &str, tier: usize, slots: RangeInclusive<i64>) -> sqlx::Result<Vec<Row>> {
        // A look-up for each slot: a range scan would pass over every other instrument's rows.
        let select = "WITH RECURSIVE slots(n) AS (SELECT ?3 UNION ALL SELECT n + 1 FROM slots WHERE n < ?4)
            SELECT slot, packed FROM slots CROSS JOIN trends ON tier = ?2 AND slot = n AND series = ?1";
        let query = sqlx::query_as(select).bind(series).bind(tier as i64).bind(slots.start()).bind(slots.end());
        let rows: Vec<(i64, Vec<u8>)> = query.fetch_all(&self.0).await?;
        Ok(rows.into_iter().map(|(slot, packed)| Row { tier, slot, packed }).collect())
    }

    pub(super) async fn close(self) {
        self.0.close().await;
    }
}
