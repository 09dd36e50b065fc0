//! The searches that a URL asks for. Pages, the API and exports read the same filters.

use actix_web::web::Data;

use crate::ledger::{Page, SortOrder};
use crate::office::handle::Office;
use crate::office::search::log::LogEntry;
use crate::office::search::tickets::{Filter, Ticket};
use crate::office::search::totals::Totals;
use crate::office::search::weighings::Listed;
use crate::service::Refusal;
use crate::tickets::State;
use crate::web::query::{PAGING, Query, WEIGHINGS};
use crate::web::{Problem, Takes};

pub(super) const SITE: &[&str] = &["site"];
pub(super) const ACTOR: &[&str] = &["actor"];
pub(super) const TICKETS: &[&str] = &["site", "number", "vehicle", "state", "from", "to"];
pub(super) const TOTALS: &[&str] = &["site", "instrument", "from", "to"];
/// For a list that always has the newest first.
pub(super) const CURSOR: &[&str] = &["after", "limit"];

impl Takes for Data<Office> {}

impl From<sqlx::Error> for Problem {
    fn from(error: sqlx::Error) -> Self {
        Refusal::from(error).into()
    }
}

pub(super) async fn weighings(office: &Office, query: &Query, usual: SortOrder) -> Result<Page<Listed>, Problem> {
    let filter = query.only(&[SITE, WEIGHINGS, PAGING])?.weighings()?;
    Ok(office.weighings(query.get("site"), &filter, query.paging(usual)?).await?)
}

pub(super) async fn tickets(office: &Office, query: &Query, usual: SortOrder) -> Result<Page<Ticket>, Problem> {
    query.only(&[TICKETS, PAGING])?;
    let filter = Filter {
        site: query.get("site"),
        number: query.number("number", 1, i64::MAX)?,
        vehicle: query.get("vehicle"),
        state: query.choice("state", &[State::Open, State::Closed, State::Void].map(|state| (state.name(), state)))?,
        period: query.period()?,
    };
    Ok(office.tickets(&filter, query.paging(usual)?).await?)
}

pub(super) async fn totals(office: &Office, query: &Query) -> Result<Totals, Problem> {
    Ok(office.totals(query.get("site"), query.get("instrument"), query.period()?).await?)
}

pub(super) async fn log(office: &Office, query: &Query) -> Result<Page<LogEntry>, Problem> {
    let paging = query.only(&[ACTOR, CURSOR])?.paging(SortOrder::Newest)?;
    Ok(office.log(query.get("actor"), paging).await?)
}

/// The searched sites of which the office may lack a record. Asked before the search, it errs on the safe side.
pub(super) async fn incomplete(office: &Office, query: &Query) -> Result<Vec<String>, Problem> {
    let states = office.states(office.chosen(query.get("site"))?).await?;
    Ok(states.into_iter().filter(|state| !state.is_complete()).map(|state| state.name).collect())
}
