//! The pages that list tickets, stored tares, totals, and loads with no ticket.

use std::sync::Arc;

use actix_web::http::StatusCode;
use actix_web::{HttpResponse, web};
use askama::Template;

use super::filters::{self, SEARCH, TOTALS, UNTICKETED};
use crate::service::Service;
use crate::service::accounts::{Caller, Role};
use crate::service::live::Mirror;
use crate::service::records::{Damage, Page, Period, SortOrder};
use crate::service::tickets::{By, State, StoredTare, Ticket, TicketFilter, TicketTotal, TicketTotals, Unticketed};
use crate::text::Phrase;
use crate::web::Problem;
use crate::web::layout::{Layout, Notice, html_with};
use crate::web::records::names::Names;
use crate::web::records::query::Query;

/// Each tab's path, label and least role.
const TABS: [(&str, Phrase, Role); 4] = [
    ("/tickets", phrase!("page-tickets-tickets"), Role::Operator),
    ("/tickets/tares", phrase!("page-tickets-stored-tares"), Role::Operator),
    ("/tickets/totals", phrase!("page-tickets-totals"), Role::Auditor),
    ("/tickets/unticketed", phrase!("page-tickets-no-ticket"), Role::Auditor),
];

/// A form of filters, and what it found.
struct Search<T> {
    query: Query,
    /// The filters as a query string, for links.
    filters: String,
    /// `None` if a filter could not be read. The form then stays as it was typed, under a notice.
    found: Option<T>,
    status: StatusCode,
    role: Role,
    scales: Vec<Arc<Mirror>>,
    names: Names,
    damage: Damage,
}

impl<T> Search<T> {
    async fn new(
        service: &Service,
        layout: &mut Layout,
        query: Query,
        names: &'static [&str],
        found: Result<T, Problem>,
    ) -> Result<Self, Problem> {
        Ok(Self {
            filters: query.encoded(names),
            query,
            status: found.as_ref().map_or_else(|problem| problem.status, |_| StatusCode::OK),
            found: found.map_err(|problem| layout.notice = Some(Notice::of(problem))).ok(),
            role: layout.user.as_ref().map_or(Role::Viewer, |user: &Caller| user.role),
            scales: service.watched_scales(),
            names: Names(service.clone()),
            damage: service.records().damage().await?,
        })
    }

    fn tabs(&self) -> Vec<(&'static str, Phrase)> {
        TABS.iter().filter(|(.., least)| self.role >= *least).map(|(path, label, _)| (*path, *label)).collect()
    }

    /// Only the plain list keeps itself up to date; a search stays as it was found.
    fn is_live(&self) -> bool {
        self.filters.is_empty() && self.query.get("after").is_none() && self.status.is_success()
    }

    /// The type of the input for `from` or `to`. A date field would drop a time that came in the URL.
    fn time_field(&self, name: &str) -> &'static str {
        if self.query.get(name).is_none_or(|text| Period::date(text).is_ok()) { "date" } else { "text" }
    }

    /// The instrument that was asked for, if the form would not offer it.
    fn other_scale(&self) -> Option<&str> {
        self.query.get("instrument").filter(|id| self.scales.iter().all(|scale| scale.config.id != *id))
    }
}

#[derive(Template)]
#[template(path = "tickets/list.html")]
struct TicketsPage {
    layout: Layout,
    search: Search<Page<Ticket>>,
}

pub(super) async fn tickets(
    service: web::Data<Service>,
    mut layout: Layout,
    query: Query,
) -> Result<HttpResponse, Problem> {
    let found = async { Ok(service.tickets(&filters::filter(&query)?, query.paging(SortOrder::Newest)?).await?) }.await;
    let search = Search::new(&service, &mut layout, query, SEARCH, found).await?;
    Ok(html_with(search.status, &TicketsPage { layout, search }))
}

#[derive(Template)]
#[template(path = "tickets/tares.html")]
struct TaresPage {
    layout: Layout,
    search: Search<Vec<StoredTare>>,
}

pub(super) async fn tares(
    service: web::Data<Service>,
    mut layout: Layout,
    query: Query,
) -> Result<HttpResponse, Problem> {
    let found = service.stored_tares().await.map_err(Problem::from);
    let search = Search::new(&service, &mut layout, query, &[], found).await?;
    Ok(html_with(search.status, &TaresPage { layout, search }))
}

#[derive(Template)]
#[template(path = "tickets/totals.html")]
struct TotalsPage {
    layout: Layout,
    search: Search<TicketTotals>,
    by: By,
}

impl TotalsPage {
    /// The list of the tickets that a row adds up.
    fn tickets_of(&self, name: &str) -> String {
        let mut pairs = self.search.query.among(SEARCH);
        pairs.retain(|(key, _)| ![self.by.name(), "state"].contains(key));
        pairs.extend([(self.by.name(), name), ("state", State::Closed.name())]);
        format!("/tickets?{}", serde_urlencoded::to_string(pairs).unwrap_or_default())
    }

    fn has(&self, is_so: fn(&TicketTotal) -> bool) -> bool {
        self.search.found.iter().flat_map(|totals| &totals.all).any(is_so)
    }

    fn has_deductions(&self) -> bool {
        self.has(|total| !total.deducted.is_zero())
    }

    fn has_single_weighings(&self) -> bool {
        self.has(|total| total.gross_only_count > 0)
    }
}

pub(super) async fn totals(
    service: web::Data<Service>,
    mut layout: Layout,
    query: Query,
) -> Result<HttpResponse, Problem> {
    // Reading every ticket that there ever was is slow, so it must be asked for by clearing the date.
    if !layout.address.contains("from=") && query.among(TOTALS).is_empty() {
        let month = layout.now.with_timezone(&layout.zone).format("%Y-%m");
        return Ok(HttpResponse::SeeOther()
            .insert_header(("location", format!("/tickets/totals?from={month}-01")))
            .finish());
    }
    let by = filters::by(&query)?;
    let closed_or_not = |filter| TicketFilter { state: None, text: None, flagged: None, ..filter };
    let found = async { filters::add_up(&service, &closed_or_not(filters::filter(&query)?), by).await }.await;
    let search = Search::new(&service, &mut layout, query, TOTALS, found).await?;
    Ok(html_with(search.status, &TotalsPage { layout, search, by }))
}

#[derive(Template)]
#[template(path = "tickets/unticketed.html")]
struct UnticketedPage {
    layout: Layout,
    search: Search<Page<Unticketed>>,
}

pub(super) async fn unticketed(
    service: web::Data<Service>,
    mut layout: Layout,
    query: Query,
) -> Result<HttpResponse, Problem> {
    let find = async {
        let paging = query.paging(SortOrder::Newest)?;
        Ok(service.unticketed(query.get("instrument"), query.period()?, paging).await?)
    };
    let found = find.await;
    let search = Search::new(&service, &mut layout, query, UNTICKETED, found).await?;
    Ok(html_with(search.status, &UnticketedPage { layout, search }))
}
