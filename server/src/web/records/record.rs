//! One record's page, which for a weighing prints as a ticket, and what can be done to a weighing.

use actix_web::{HttpResponse, web};
use askama::Template;

use super::api::Void;
use super::wording::Detail;
use crate::service::Service;
use crate::service::accounts::{Caller, Role};
use crate::service::records::{Any, COMPARED, Comparison, Entry, Record};
use crate::web::Problem;
use crate::web::layout::{Layout, Notice, html};

const MAX_LATER_ENTRIES: i64 = 20;

#[derive(Template)]
#[template(path = "records/record.html")]
struct RecordPage {
    layout: Layout,
    site: String,
    record: Record<Any>,
    /// The instrument's name, while it is in the config.
    name: Option<String>,
    settings: Option<Record<Entry>>,
    void: Option<Record<Entry>>,
    /// The entries that refer to it, newest first.
    later: Vec<Record<Entry>>,
    may_void: bool,
    /// The newest ticket that rests on it.
    ticket: Option<i64>,
}

impl RecordPage {
    fn comparison(&self) -> Option<&Record<Entry>> {
        self.later.iter().find(|entry| entry.action == COMPARED && entry.intact)
    }

    /// An entry's details as rows, without the settings, which have a card of their own.
    fn details(&self, entry: &Entry) -> Vec<(Detail, String)> {
        let facts = entry.facts().as_object().cloned().unwrap_or_default();
        let has_card = |name: &str| self.settings.is_some() && ["settings", "changes"].contains(&name);
        let shown = facts.into_iter().filter(|(name, value)| !value.is_null() && !has_card(name));
        shown.map(|(name, value)| (Detail::of(&name, &value), name)).collect()
    }
}

pub(super) async fn page(
    service: web::Data<Service>,
    layout: Layout,
    caller: Caller,
    seq: web::Path<i64>,
) -> Result<HttpResponse, Problem> {
    let store = service.records();
    // A record that was written and is gone is shown as damaged, not as one that never was.
    let written = (1..=service.last_seq()).contains(&seq);
    let record = if written { store.unbroken(*seq, *seq).await?.pop() } else { store.record(*seq).await? };
    let record = record.ok_or_else(|| Problem::not_found(message!("web-no-such-record", seq = *seq)))?;
    let mut name = None;
    let mut settings_seq = None;
    match &record.body {
        _ if !record.intact => {}
        Any::Weighing(weighing) => {
            name = service.instrument(&weighing.instrument).map(|unit| unit.config.name.clone());
            settings_seq = weighing.settings_seq;
        }
        Any::Entry(entry) if entry.action.starts_with("settings.") && !entry.settings().is_empty() => {
            settings_seq = Some(record.seq);
        }
        _ => {}
    }
    let settings = match settings_seq {
        Some(seq) => store.entry(seq).await?,
        None => None,
    };
    let void = store.voids(std::slice::from_ref(&record)).await?.remove(&seq);
    let later = store.referring(*seq, None, MAX_LATER_ENTRIES).await?;
    let site = store.site().into();
    let may_void = caller.role >= Role::Supervisor;
    let ticket = service.ticket_of_weighing(*seq).await?;
    Ok(html(&RecordPage { layout, site, record, name, settings, void, later, may_void, ticket }))
}

pub(super) async fn compare_on_page(service: web::Data<Service>, caller: Caller, seq: web::Path<i64>) -> HttpResponse {
    let notice = match service.compare(&caller, *seq).await {
        Ok(comparison) => {
            let tone = match comparison {
                Comparison::Same => Notice::done,
                Comparison::Different { .. } | Comparison::Damaged => Notice::refused,
                Comparison::Absent | Comparison::Unsupported => Notice::warning,
            };
            tone(message!("page-outcome", outcome = comparison.message()))
        }
        Err(refusal) => Notice::of(refusal),
    };
    notice.redirect(&format!("/records/{seq}"))
}

pub(super) async fn void_on_page(
    service: web::Data<Service>,
    caller: Caller,
    seq: web::Path<i64>,
    form: web::Form<Void>,
) -> HttpResponse {
    let notice = match service.void(&caller, *seq, &form.reason).await {
        Ok(()) => Notice::done(phrase!("page-record-voided")),
        Err(refusal) => Notice::of(refusal).keeping([("reason", &form.reason)]),
    };
    notice.redirect(&format!("/records/{seq}"))
}
