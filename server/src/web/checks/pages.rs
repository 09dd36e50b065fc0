//! The status of all scales, and one check with what it puts in doubt.

use std::collections::HashMap;

use actix_web::{HttpResponse, web};
use askama::Template;
use serde::Deserialize;

use crate::service::Service;
use crate::service::accounts::{Caller, Role};
use crate::service::checks::{self, Check, Doubt, Status};
use crate::service::records::{Damage, Entry, Page, Record, Weighing, stamp};
use crate::service::tickets::{State, Ticket};
use crate::text::Worded;
use crate::web::Problem;
use crate::web::layout::{Layout, html};
use crate::web::records::Names;

const ROWS_A_PAGE: usize = 500;
const SCALES_A_PAGE: usize = 200;

#[derive(Template)]
#[template(path = "checks/statuses.html")]
struct StatusesPage {
    layout: Layout,
    names: Names,
    statuses: Vec<Status>,
    may_read_records: bool,
}

pub(super) async fn statuses(
    service: web::Data<Service>,
    layout: Layout,
    caller: Caller,
) -> Result<HttpResponse, Problem> {
    let mut statuses = service.check_statuses().await?;
    if statuses.len() > SCALES_A_PAGE {
        use checks::State::{Failed, Overdue, Passed, Unchecked, Unknown};
        let order = [Failed, Unknown, Overdue, Unchecked, Passed];
        statuses.sort_by_key(|status| order.iter().position(|state| *state == status.state));
    }
    Ok(html(&StatusesPage {
        layout,
        names: Names(Service::clone(&service)),
        statuses,
        may_read_records: caller.role >= Role::Auditor,
    }))
}

#[derive(Template)]
#[template(path = "checks/check.html")]
struct CheckPage {
    layout: Layout,
    name: String,
    check: Check,
    doubted: Option<Doubted>,
}

/// What was weighed while the scale may have been wrong.
struct Doubted {
    doubt: Doubt,
    weighings: Page<Record<Weighing>>,
    voids: HashMap<i64, Record<Entry>>,
    tickets: Page<Ticket>,
    /// How many of the scale's alibi IDs are missing from the ledger, and so from this list.
    missing: i64,
    damage: Damage,
}

#[derive(Deserialize)]
pub(super) struct Cursors {
    after: Option<i64>,
    after_ticket: Option<i64>,
}

impl Doubted {
    async fn read(service: &Service, doubt: Doubt, cursors: &Cursors) -> Result<Self, Problem> {
        let store = service.records();
        let weighings = doubt.weighings(store, cursors.after, ROWS_A_PAGE).await?;
        let missing = store.missing_ids().await?.into_iter().find(|(id, _)| *id == doubt.instrument);
        Ok(Self {
            voids: store.voids(&weighings.items).await?,
            weighings,
            tickets: service.tickets_in_doubt(&doubt, cursors.after_ticket, ROWS_A_PAGE).await?,
            missing: missing.map_or(0, |(_, count)| count),
            damage: store.damage().await?,
            doubt,
        })
    }

    /// The filters of an export of the weighings that were made between the two good checks.
    fn filters(&self) -> String {
        let period = self.doubt.period();
        let [from, to] = [period.from, period.to].map(|time| time.map(stamp).unwrap_or_default());
        let filters = [("instrument", self.doubt.instrument.as_str()), ("time", "made"), ("from", &from), ("to", &to)];
        serde_urlencoded::to_string(filters).unwrap_or_default()
    }
}

pub(super) async fn check(
    service: web::Data<Service>,
    layout: Layout,
    seq: web::Path<i64>,
    cursors: web::Query<Cursors>,
) -> Result<HttpResponse, Problem> {
    let (check, doubt) = service.scale_check(*seq).await?;
    let doubted = match doubt {
        Some(doubt) => Some(Doubted::read(&service, doubt, &cursors).await?),
        None => None,
    };
    Ok(html(&CheckPage { layout, name: Names(Service::clone(&service)).of(&check.instrument), check, doubted }))
}
