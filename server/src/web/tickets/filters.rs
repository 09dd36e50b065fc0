//! The tickets' filters as they stand in a URL. The pages, the API and the exports read the same ones.

use tokio::sync::Semaphore;

use crate::service::Service;
use crate::service::accounts::Role;
use crate::service::tickets::{By, State, TicketFilter, TicketTotals};
use crate::web::records::query::Query;
use crate::web::{Problem, Who};

pub(super) const SEARCH: &[&str] =
    &["text", "state", "flagged", "vehicle", "customer", "product", "instrument", "from", "to"];
pub(super) const TOTALS: &[&str] = &["by", "vehicle", "customer", "product", "instrument", "from", "to"];
pub(super) const UNTICKETED: &[&str] = &["instrument", "from", "to"];
pub(super) const STATES: [State; 3] = [State::Open, State::Closed, State::Void];
/// Who may see single tickets. The reports take an auditor.
pub(super) const READERS: Who = Who::Either(Role::Operator, Role::Auditor);

/// Only a few reports are made at once, since each reads and checks every ticket of its period.
pub(super) static REPORTING: Semaphore = Semaphore::const_new(8);

pub(super) fn filter(query: &Query) -> Result<TicketFilter, Problem> {
    Ok(TicketFilter {
        state: query.choice("state", &STATES.map(|state| (state.name(), state)))?,
        instrument: query.text("instrument"),
        vehicle: query.text("vehicle"),
        customer: query.text("customer"),
        product: query.text("product"),
        text: query.text("text"),
        flagged: query.choice("flagged", &[("true", true), ("false", false)])?,
        period: query.period()?,
        seqs: None,
    })
}

pub(super) fn by(query: &Query) -> Result<By, Problem> {
    Ok(query.choice("by", &By::ALL.map(|by| (by.name(), by)))?.unwrap_or(By::Product))
}

pub(super) async fn add_up(service: &Service, filter: &TicketFilter, by: By) -> Result<TicketTotals, Problem> {
    let _permit = REPORTING.try_acquire().map_err(|_| Problem::unavailable(phrase!("web-too-many-totals")))?;
    Ok(service.ticket_totals(filter, by).await?)
}
