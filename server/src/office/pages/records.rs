//! The pages that search and add up the sites' records, and the office's audit log.

use actix_web::HttpResponse;
use actix_web::web::Data;
use askama::Template;
use chrono::Datelike;

use super::asked::{self, ACTOR, SITE, TICKETS, TOTALS};
use crate::access::Role;
use crate::ledger::{Page, Period, SortOrder};
use crate::office::handle::Office;
use crate::office::search::log::LogEntry;
use crate::office::search::tickets::Ticket;
use crate::office::search::totals::Totals;
use crate::office::search::weighings::Listed;
use crate::web::layout::{Layout, html};
use crate::web::query::{Query, WEIGHINGS};
use crate::web::{Problem, Route, Who};

/// Of the totals by site and instrument.
const MAX_ROWS: usize = 1000;
/// A browser's list of suggestions is of no use past this.
const MAX_SUGGESTED: usize = 500;

pub(super) fn routes() -> Vec<Route> {
    let auditor = Who::Role(Role::Auditor);
    vec![
        Route::get("/weighings", auditor, weighings),
        Route::get("/tickets", Who::Either(Role::Operator, Role::Auditor), tickets),
        Route::get("/totals", auditor, totals),
        Route::get("/audit", auditor, log),
    ]
}

/// What the forms and pagers of `parts.html` need.
struct Search {
    query: Query,
    /// The filters as a query string.
    filters: String,
    sites: Vec<String>,
}

impl Search {
    fn of(office: &Office, query: Query, names: &[&'static [&'static str]]) -> Self {
        let given: Vec<_> = names.iter().flat_map(|names| query.among(names)).collect();
        let filters = serde_urlencoded::to_string(given).unwrap_or_default();
        Self { query, filters, sites: office.sites.iter().take(MAX_SUGGESTED).map(|site| site.name.clone()).collect() }
    }
}

#[derive(Template)]
#[template(path = "office/weighings.html")]
struct WeighingsPage {
    layout: Layout,
    search: Search,
    found: Page<Listed>,
    /// The sites of which the office may lack a weighing.
    incomplete: Vec<String>,
}

#[derive(Template)]
#[template(path = "office/tickets.html")]
struct TicketsPage {
    layout: Layout,
    search: Search,
    found: Page<Ticket>,
    incomplete: Vec<String>,
}

#[derive(Template)]
#[template(path = "office/totals.html")]
struct TotalsPage {
    layout: Layout,
    search: Search,
    from: String,
    totals: Totals,
}

#[derive(Template)]
#[template(path = "office/log.html")]
struct LogPage {
    layout: Layout,
    search: Search,
    found: Page<LogEntry>,
}

async fn weighings(office: Data<Office>, layout: Layout, query: Query) -> Result<HttpResponse, Problem> {
    let incomplete = asked::incomplete(&office, &query).await?;
    let found = asked::weighings(&office, &query, SortOrder::Newest).await?;
    Ok(html(&WeighingsPage { layout, search: Search::of(&office, query, &[SITE, WEIGHINGS]), found, incomplete }))
}

async fn tickets(office: Data<Office>, layout: Layout, query: Query) -> Result<HttpResponse, Problem> {
    let incomplete = asked::incomplete(&office, &query).await?;
    let found = asked::tickets(&office, &query, SortOrder::Newest).await?;
    Ok(html(&TicketsPage { layout, search: Search::of(&office, query, &[TICKETS]), found, incomplete }))
}

/// With no start, the period begins with this month.
async fn totals(office: Data<Office>, layout: Layout, query: Query) -> Result<HttpResponse, Problem> {
    let today = layout.now.with_timezone(&layout.zone).date_naive();
    let from = query.only(&[TOTALS])?.text("from").unwrap_or_else(|| today.with_day(1).unwrap_or(today).to_string());
    let period = Period::parse(Some(&from), query.get("to"), layout.zone)?;
    let totals = office.totals(query.get("site"), query.get("instrument"), period).await?;
    Ok(html(&TotalsPage { layout, search: Search::of(&office, query, &[TOTALS]), from, totals }))
}

async fn log(office: Data<Office>, layout: Layout, query: Query) -> Result<HttpResponse, Problem> {
    let found = asked::log(&office, &query).await?;
    Ok(html(&LogPage { layout, search: Search::of(&office, query, &[ACTOR]), found }))
}
