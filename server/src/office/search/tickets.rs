//! Searches the sites' tickets. A ticket is what its last opening or closing entry says.

use schemars::JsonSchema;
use serde::Serialize;

use super::paging::{Found, push_recorded, select};
use crate::ledger::{Any, Page, Paging, Period};
use crate::office::handle::Office;
use crate::office::witness::searchable;
use crate::service::Refusal;
use crate::tickets::{CLOSED, Sheet, State, vehicle_key};

/// Which tickets to find. What is left out matches all.
pub(in crate::office) struct Filter<'a> {
    pub(in crate::office) site: Option<&'a str>,
    pub(in crate::office) number: Option<i64>,
    pub(in crate::office) vehicle: Option<&'a str>,
    pub(in crate::office) state: Option<State>,
    pub(in crate::office) period: Period,
}

#[derive(Serialize, JsonSchema)]
pub(in crate::office) struct Ticket {
    pub(in crate::office) site: String,
    /// Each site counts its own.
    pub(in crate::office) number: Option<i64>,
    pub(in crate::office) state: State,
    /// False if the office's copy is damaged. All that it said is then withheld.
    pub(in crate::office) intact: bool,
    /// False if it belongs to a version of the site's ledger that totals leave out.
    pub(in crate::office) counted: bool,
    #[serde(flatten)]
    pub(in crate::office) sheet: Sheet,
    /// The audit entry that holds what it says.
    pub(in crate::office) seq: i64,
    pub(in crate::office) recorded_at: String,
    pub(in crate::office) hash: String,
}

impl Ticket {
    fn of(Found { site, counted, record, voided_by }: Found) -> Option<Self> {
        let Any::Entry(entry) = &record.body else { return None };
        let sheet = serde_json::from_str(&entry.details).ok().filter(|_| record.intact);
        let state = match voided_by {
            Some(_) => State::Void,
            None if entry.action == CLOSED => State::Closed,
            None => State::Open,
        };
        Some(Self {
            site,
            number: entry.facts()["number"].as_i64(),
            state,
            intact: sheet.is_some(),
            counted,
            sheet: sheet.unwrap_or_default(),
            seq: record.seq,
            hash: hex::encode(record.hash),
            recorded_at: record.recorded_at,
        })
    }
}

impl Office {
    pub(in crate::office) async fn tickets(
        &self,
        filter: &Filter<'_>,
        paging: Paging,
    ) -> Result<Page<Ticket>, Refusal> {
        let mut query = select("'open', 'closed'", "v.kind = 'ticket-void' AND v.refers = r.refers");
        query.push(
            " AND NOT EXISTS (SELECT FROM records AS later WHERE later.ledger = r.ledger AND later.refers = r.refers
                  AND later.kind = 'closed' AND r.kind = 'open' AND later.seq > r.seq AND later.counted = r.counted)",
        );
        if let Some(number) = filter.number {
            query.push(" AND refers = ").push_bind(number);
        }
        if let Some(vehicle) = filter.vehicle {
            query.push(" AND reference = ").push_bind(searchable(&vehicle_key(vehicle)));
        }
        match filter.state {
            Some(State::Void) => query.push(" AND voided_by IS NOT NULL"),
            Some(state) => query.push(" AND voided_by IS NULL AND kind = ").push_bind(state.name()),
            None => &mut query,
        };
        push_recorded(&mut query, &filter.period);
        let Page { items, next } = self.page(query, filter.site, paging).await?;
        Ok(Page { items: items.into_iter().filter_map(Ticket::of).collect(), next })
    }
}
