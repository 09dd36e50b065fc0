//! Sums of the counted weighings, by the same rules as a site's own totals.

use std::collections::BTreeMap;

use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::Serialize;

use super::paging::{ends, ledgers, names};
use crate::ledger::{Period, Total};
use crate::office::handle::Office;
use crate::office::witness::searchable;
use crate::service::Refusal;

/// A gap's row comes after its instrument's weighings, and has the number of IDs that nothing has filled.
const TOTALS: &str = "
    SELECT ledger, instrument, kind, quantity, coalesce(unit, '') AS unit,
        count(*) FILTER (WHERE is_sound AND is_inside) AS count,
        coalesce(sum(amount) FILTER (WHERE is_sound AND is_inside), 0)::text AS sum,
        count(*) FILTER (WHERE is_sound AND NOT is_inside) AS undated,
        coalesce(sum(amount) FILTER (WHERE is_sound AND NOT is_inside), 0)::text AS undated_sum,
        count(*) FILTER (WHERE is_void) AS voided,
        count(*) FILTER (WHERE amount IS NULL) AS damaged,
        least(coalesce(sum(unfilled), 0), 1e15)::bigint AS missing
    FROM (
        SELECT r.ledger, instrument, kind, quantity, unit, amount, v.refers IS NOT NULL AS is_void,
            v.refers IS NULL AND amount IS NOT NULL AS is_sound,
            NOT made_open AND made_from >= $2 AND made_to < $3 AS is_inside,
            CASE WHEN kind = 'gap' THEN greatest(0, amount - (SELECT count(*) FROM records AS filling
                WHERE filling.refers = r.seq AND filling.ledger = r.ledger AND filling.counted AND filling.kind = 'alibi'))
            END AS unfilled
        FROM records AS r LEFT JOIN (
            SELECT DISTINCT ledger, refers FROM records WHERE refers IS NOT NULL AND kind = 'void' AND counted
        ) AS v ON v.ledger = r.ledger AND v.refers = r.seq
        WHERE r.ledger = ANY($1) AND counted AND made_to >= $2 AND made_from < $3 AND ($4::text IS NULL OR instrument = $4)
    ) AS made
    GROUP BY ledger, instrument, kind, quantity, unit ORDER BY ledger, instrument, kind = 'gap', kind, quantity, unit";

#[derive(sqlx_macros::FromRow)]
struct Row {
    ledger: i32,
    instrument: String,
    kind: String,
    quantity: Option<String>,
    unit: String,
    count: i64,
    sum: String,
    undated: i64,
    undated_sum: String,
    voided: i64,
    damaged: i64,
    missing: i64,
}

/// The total of one site's instrument.
#[derive(Serialize, JsonSchema)]
pub(in crate::office) struct SiteTotal {
    pub(in crate::office) site: String,
    #[serde(flatten)]
    pub(in crate::office) total: Total,
}

#[derive(Serialize, JsonSchema)]
pub(in crate::office) struct Totals {
    pub(in crate::office) items: Vec<SiteTotal>,
    /// The same across sites and instruments, for each kind, quantity and unit.
    pub(in crate::office) sums: Vec<Total>,
    /// The sites of which records are missing or not counted, so that their totals may be wrong.
    pub(in crate::office) incomplete: Vec<String>,
}

impl Office {
    pub(in crate::office) async fn totals(
        &self,
        site: Option<&str>,
        instrument: Option<&str>,
        period: Period,
    ) -> Result<Totals, Refusal> {
        if period.from.is_none() {
            return Err(Refusal::Invalid(message!("web-totals-need-start")));
        }
        let sites = self.chosen(site)?;
        // Read first: a hole that is filled meanwhile must not make short totals pass for whole ones.
        let states = self.states(sites).await?;
        let (from, to) = ends(&period);
        let query = sqlx::query_as(TOTALS).bind(ledgers(sites)).bind(from).bind(to).bind(instrument.map(searchable));
        let rows: Vec<Row> = query.persistent(false).fetch_all(&self.reading).await?;
        let too_large = || Refusal::Conflict(message!("office-total-too-large"));
        let names = names(sites);
        let mut items = Vec::new();
        for row in rows {
            add_row(&mut items, names.get(&row.ledger).copied().unwrap_or_default(), row).ok_or_else(too_large)?;
        }
        items.sort_by(|one, other| one.site.cmp(&other.site));
        let sums = across(&items).ok_or_else(too_large)?;
        let incomplete = states.into_iter().filter(|state| !state.is_complete()).map(|state| state.name).collect();
        Ok(Totals { items, sums, incomplete })
    }
}

fn add_row(items: &mut Vec<SiteTotal>, site: &str, row: Row) -> Option<()> {
    let Row { instrument, kind, unit, count, undated, voided, damaged, missing, .. } = row;
    if kind != "gap" {
        let quantity = ["net", "gross"].into_iter().find(|name| row.quantity.as_deref() == Some(*name));
        let sum = Decimal::from_str_exact(&row.sum).ok()?;
        let undated_sum = Decimal::from_str_exact(&row.undated_sum).ok()?;
        let total =
            Total { instrument, kind, quantity, unit, count, sum, voided, damaged, missing, undated, undated_sum };
        items.push(SiteTotal { site: site.into(), total });
    } else if missing > 0 {
        let same = items.iter_mut().rev().take_while(|item| item.site == site && item.total.instrument == instrument);
        match same.filter(|item| item.total.kind == "alibi").last() {
            Some(item) => item.total.missing = missing,
            None => {
                let total = Total { instrument, kind: "alibi".into(), missing, ..Total::default() };
                items.push(SiteTotal { site: site.into(), total });
            }
        }
    }
    Some(())
}

/// Weights in different units are never added up.
fn across(items: &[SiteTotal]) -> Option<Vec<Total>> {
    let mut sums = BTreeMap::new();
    for SiteTotal { total, .. } in items {
        let Total { kind, quantity, unit, .. } = total;
        let blank = || Total { kind: kind.clone(), quantity: *quantity, unit: unit.clone(), ..Total::default() };
        let sum = sums.entry((kind, quantity, unit)).or_insert_with(blank);
        sum.sum = sum.sum.checked_add(total.sum)?;
        sum.undated_sum = sum.undated_sum.checked_add(total.undated_sum)?;
        sum.count += total.count;
        sum.undated += total.undated;
        sum.voided += total.voided;
        sum.damaged += total.damaged;
        sum.missing = sum.missing.saturating_add(total.missing);
    }
    Some(sums.into_values().collect())
}
