//! The pages that search the weighings and the audit log.

use std::collections::HashMap;
use std::sync::Arc;

use actix_web::http::StatusCode;
use actix_web::{HttpResponse, web};
use askama::Template;

use super::filters;
use super::names::Names;
use super::query::{AUDIT, Query, WEIGHINGS};
use crate::service::Service;
use crate::service::records::{Damage, Entry, Page, Period, Place, Record, SortOrder, Weighing, WeighingFilter};
use crate::service::settings::Config;
use crate::text::Phrase;
use crate::web::Problem;
use crate::web::layout::{Layout, Notice, html_with};

/// A search form and what it found.
struct Search<T> {
    query: Query,
    config: Arc<Config>,
    /// The filters as a query string, for links.
    filters: String,
    found: Page<Record<T>>,
    status: StatusCode,
}

impl<T> Search<T> {
    /// A filter that cannot be read leaves the form as it was typed, under a notice.
    fn new(
        service: &Service,
        layout: &mut Layout,
        query: Query,
        names: &'static [&str],
        found: Result<Page<Record<T>>, Problem>,
    ) -> Self {
        let status = found.as_ref().map_or_else(|problem| problem.status, |_| StatusCode::OK);
        let found = found.unwrap_or_else(|problem| {
            layout.notice = Some(Notice::of(problem));
            Page { items: Vec::new(), next: None }
        });
        Self { filters: query.encoded(names), query, config: service.config(), found, status }
    }

    /// Only the plain list keeps itself up to date; a search stays as it was found.
    fn is_live(&self) -> bool {
        self.filters.is_empty() && self.query.get("after").is_none() && self.status.is_success()
    }

    /// The type of the input for `from` or `to`. A date field would drop a time that came in the URL, so that gets text.
    fn time_field(&self, name: &str) -> &'static str {
        if self.query.get(name).is_none_or(|text| Period::date(text).is_ok()) { "date" } else { "text" }
    }
}

#[derive(Template)]
#[template(path = "records/weighings.html")]
struct WeighingsPage {
    layout: Layout,
    search: Search<Weighing>,
    names: Names,
    voids: HashMap<i64, Record<Entry>>,
    /// How many alibi IDs are missing, of the instrument searched for or of all.
    missing: i64,
    period: Period,
    damage: Damage,
}

impl WeighingsPage {
    /// Why the period's total leaves a weighing out, if its time is the reason.
    fn time_note(&self, weighing: &Weighing) -> Option<Phrase> {
        match weighing.place_in(&self.period) {
            Place::Inside => None,
            Place::Undated => Some(phrase!("page-weighings-undated")),
            Place::Outside => Some(phrase!("page-weighings-other-period")),
        }
    }
}

pub(super) async fn weighings(
    service: web::Data<Service>,
    mut layout: Layout,
    query: Query,
) -> Result<HttpResponse, Problem> {
    let store = service.records();
    let query = filters::completed(&service, query).await?;
    let filter = filters::weighings(&query, &service.config());
    let WeighingFilter { instrument, period, .. } = filter.as_ref().ok().cloned().unwrap_or_default();
    let found = async { Ok(store.weighings(&filter?, query.paging(SortOrder::Newest)?).await?) }.await;
    let concerned = |(id, _): &(String, i64)| instrument.as_ref().is_none_or(|wanted| wanted == id);
    let missing = store.missing_ids().await?.into_iter().filter(concerned).map(|(_, count)| count).sum();
    let search = Search::new(&service, &mut layout, query, WEIGHINGS, found);
    let voids = store.voids(&search.found.items).await?;
    let names = Names(service.get_ref().clone());
    let damage = store.damage().await?;
    Ok(html_with(search.status, &WeighingsPage { layout, search, names, voids, missing, period, damage }))
}

#[derive(Template)]
#[template(path = "records/audit.html")]
struct AuditPage {
    layout: Layout,
    search: Search<Entry>,
    names: Names,
    damage: Damage,
}

pub(super) async fn audit(
    service: web::Data<Service>,
    mut layout: Layout,
    query: Query,
) -> Result<HttpResponse, Problem> {
    let store = service.records();
    let query = filters::completed(&service, query).await?;
    let filter = filters::audit(&query, &service.config());
    let found = async { Ok(store.audit(&filter?, query.paging(SortOrder::Newest)?).await?) }.await;
    let search = Search::new(&service, &mut layout, query, AUDIT, found);
    Ok(html_with(
        search.status,
        &AuditPage { layout, search, names: Names(service.get_ref().clone()), damage: store.damage().await? },
    ))
}
