//! Which alibi IDs are still missing. A gap record never changes: the weighings that fill it point to it.

use schemars::JsonSchema;
use serde::Serialize;

use super::Error;
use super::calendar::Period;
use super::record::{Gap, Record};
use super::search::{Order, Page, Paging};
use super::store::{PAGE, Store, select};

/// How many of a gap's IDs no weighing has filled.
const MISSING: &str = "last_id - first_id + 1 - (SELECT count(*) FROM weighings WHERE gap_seq = gaps.seq)";

/// A run of alibi IDs that are still missing.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
pub struct OpenGap {
    /// The gap record that it is part of.
    pub seq: i64,
    /// When that was written.
    pub recorded_at: String,
    /// The record's columns, with `first_id` and `last_id` narrowed to this run.
    #[serde(flatten)]
    pub gap: Gap,
    /// Whether the record passed its check.
    pub intact: bool,
}

impl Store {
    /// The open gaps of one instrument or of all. A page counts gap records, each of which may have several runs.
    pub async fn open_gaps(&self, instrument: Option<&str>, paging: Paging) -> Result<Page<OpenGap>, Error> {
        self.gaps_where(instrument, 0, paging).await
    }

    pub(super) async fn open_gaps_since(&self, instrument: &str, epoch: i64) -> Result<Vec<OpenGap>, Error> {
        let paging = Paging { after: None, limit: PAGE, order: Order::Oldest };
        Ok(self.gaps_where(Some(instrument), epoch, paging).await?.items)
    }

    /// Each instrument that has open gaps, with the number of IDs that it is missing.
    pub async fn missing_ids(&self) -> Result<Vec<(String, i64)>, Error> {
        self.missing_in(Period::default()).await
    }

    /// The same, for the gaps recorded in a period.
    pub(super) async fn missing_in(&self, period: Period) -> Result<Vec<(String, i64)>, Error> {
        let sql = format!(
            "SELECT instrument, sum({MISSING}) AS missing FROM gaps WHERE recorded_at >= ? AND recorded_at < ? \
             GROUP BY instrument HAVING missing > 0"
        );
        let (from, to) = period.stamps();
        Ok(sqlx::query_as(sqlx::AssertSqlSafe(sql)).bind(from).bind(to).fetch_all(&self.pool).await?)
    }

    async fn gaps_where(&self, instrument: Option<&str>, epoch: i64, paging: Paging) -> Result<Page<OpenGap>, Error> {
        let mut query = select::<Gap>(&format!("{MISSING} > 0"));
        query.push(" AND epoch >= ").push_bind(epoch);
        if let Some(instrument) = instrument {
            query.push(" AND instrument = ").push_bind(instrument);
        }
        let page = self.page::<Gap>(query, &Period::default(), paging).await?;
        let mut items = Vec::new();
        for gap in &page.items {
            items.extend(self.runs(gap).await?);
        }
        Ok(Page { items, next: page.next })
    }

    async fn runs(&self, record: &Record<Gap>) -> Result<Vec<OpenGap>, Error> {
        let sql = "SELECT alibi_id FROM weighings WHERE gap_seq = ? AND alibi_id NOTNULL ORDER BY alibi_id";
        let filled: Vec<i64> = sqlx::query_scalar(sql).bind(record.seq).fetch_all(&self.pool).await?;
        let mut runs = Vec::new();
        let mut first_id = record.first_id;
        for present in filled.into_iter().chain([record.last_id.saturating_add(1)]) {
            if first_id < present {
                let gap = Gap { first_id, last_id: present - 1, ..record.body.clone() };
                runs.push(OpenGap {
                    seq: record.seq,
                    recorded_at: record.recorded_at.clone(),
                    gap,
                    intact: record.intact,
                });
            }
            first_id = present.saturating_add(1);
        }
        Ok(runs)
    }
}
