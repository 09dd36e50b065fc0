//! One page of a search through `records`.
//!
//! One site's records come in the order of their numbers, which are the cursor too, as at the site. Those of several
//! sites come by the time at which they were recorded.

use std::collections::HashMap;

use sqlx::{Postgres, QueryBuilder};

use crate::ledger::{Any, Page, Paging, Period, Record, SortOrder, stamp};
use crate::office::handle::Office;
use crate::office::site::Site;
use crate::office::witness::Claim;
use crate::service::Refusal;

/// A record that a search has found, checked against its hash once more.
pub(super) struct Found {
    pub(super) site: String,
    pub(super) counted: bool,
    pub(super) record: Record<Any>,
    pub(super) voided_by: Option<i64>,
}

#[derive(sqlx_macros::FromRow)]
struct Row {
    id: i64,
    ledger: i32,
    seq: i64,
    hash: [u8; 32],
    counted: bool,
    chain: String,
    line: String,
    voided_by: Option<i64>,
}

/// Begins a search for records `r` of these `kinds`. `void` is the condition under which a record `v` voids one.
pub(super) fn select(kinds: &str, void: &str) -> QueryBuilder<Postgres> {
    QueryBuilder::new(format!(
        "SELECT id, ledger, seq, hash, counted, chain, line, voided_by FROM records AS r, LATERAL (
             SELECT min(seq) AS voided_by FROM records AS v
             WHERE v.ledger = r.ledger AND v.counted = r.counted AND {void}) AS void
         WHERE kind IN ({kinds})"
    ))
}

pub(super) fn push_recorded(query: &mut QueryBuilder<Postgres>, period: &Period) {
    for (test, time) in [(" AND recorded_at >= ", period.from), (" AND recorded_at < ", period.to)] {
        if let Some(time) = time {
            query.push(test).push_bind(stamp(time));
        }
    }
}

/// A period's ends as they compare with stored times. `~` sorts after every time.
pub(super) fn ends(period: &Period) -> (String, String) {
    (period.from.map(stamp).unwrap_or_default(), period.to.map_or("~".into(), stamp))
}

pub(super) fn ledgers(sites: &[Site]) -> Vec<i32> {
    sites.iter().map(|site| site.ledger).collect()
}

pub(super) fn names(sites: &[Site]) -> HashMap<i32, &str> {
    sites.iter().map(|site| (site.ledger, site.name.as_str())).collect()
}

impl Office {
    pub(super) async fn page(
        &self,
        mut query: QueryBuilder<Postgres>,
        site: Option<&str>,
        paging: Paging,
    ) -> Result<Page<Found>, Refusal> {
        let sites = self.chosen(site)?;
        let (beyond, way) = if paging.order == SortOrder::Newest { ("<", "DESC") } else { (">", "ASC") };
        if let (Some(_), [site]) = (site, sites) {
            query.push(" AND ledger = ").push_bind(site.ledger);
            if let Some(after) = paging.after {
                query.push(format!(" AND seq {beyond} ")).push_bind(after);
            }
            query.push(format!(" ORDER BY seq {way}"));
        } else {
            query.push(" AND ledger + 0 = ANY(").push_bind(ledgers(sites)).push(")");
            if let Some(after) = paging.after {
                query.push(format!(" AND (recorded_at, id) {beyond} (SELECT recorded_at, id FROM records WHERE id = "));
                query.push_bind(after).push(")");
            }
            query.push(format!(" ORDER BY recorded_at {way}, id {way}"));
        }
        let limit = paging.limit.clamp(1, Paging::MAX_LIMIT) as usize;
        // Not in the catalogue: it is SQL.
        query.push(format!(" FETCH FIRST {} ROWS WITH TIES", limit + 1));
        // Planned anew each time, since the best index depends on the values.
        let mut rows: Vec<Row> = query.build_query_as().persistent(false).fetch_all(&self.reading).await?;
        let cursor = |row: &Row| if site.is_some() { row.seq } else { row.id };
        let next = rows.get(limit).and(rows.get(limit - 1)).map(cursor);
        // All versions of one record share a cursor, so they stay on one page.
        let tied = rows.iter().skip(limit).take_while(|row| Some(cursor(row)) == next).count();
        rows.truncate(limit + tied);
        let names = names(sites);
        let found = |row: Row| {
            let site = names.get(&row.ledger).copied().unwrap_or_default().to_owned();
            let unreadable =
                || Refusal::Unavailable(message!("office-record-unreadable", site, seq = row.seq.to_string()));
            let mut record = Claim::stored(row.chain, &row.line).ok_or_else(unreadable)?.record;
            record.intact &= record.hash == row.hash;
            Ok(Found { site, counted: row.counted, record, voided_by: row.voided_by })
        };
        Ok(Page { items: rows.into_iter().map(found).collect::<Result<_, Refusal>>()?, next })
    }
}
