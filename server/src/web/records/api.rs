//! The records as JSON. docs/api.md is the reference.

use actix_web::web::{Data, Json, Path};
use serde::Deserialize;

use super::query::{AUDIT, INSTRUMENT, PAGING, PERIOD, Query, WEIGHINGS};
use super::record;
use crate::access::Caller;
use crate::app::App;
use crate::ledger::{Comparison, Head, Item, OpenGap, Order, Page, Selection, Total};
use crate::web::Problem;

type Answer<T> = Result<Json<T>, Problem>;

pub(super) async fn weighings(app: Data<App>, query: Query) -> Answer<Page<Item>> {
    let selection = Selection::Weighings(query.only(&[WEIGHINGS, PAGING])?.weighings()?);
    Ok(Json(app.ledger.store().items(&selection, query.paging(Order::Oldest)?).await?))
}

pub(super) async fn audit(app: Data<App>, query: Query) -> Answer<Page<Item>> {
    let selection = Selection::Audit(query.only(&[AUDIT, PAGING])?.audit()?);
    Ok(Json(app.ledger.store().items(&selection, query.paging(Order::Oldest)?).await?))
}

pub(super) async fn gaps(app: Data<App>, query: Query) -> Answer<Page<OpenGap>> {
    let instrument = query.only(&[INSTRUMENT, PAGING])?.get("instrument");
    Ok(Json(app.ledger.store().open_gaps(instrument, query.paging(Order::Oldest)?).await?))
}

pub(super) async fn totals(app: Data<App>, query: Query) -> Answer<Page<Total>> {
    let period = query.only(&[INSTRUMENT, PERIOD])?.period()?;
    if period.from.is_none() {
        return Err(Problem::bad_request("totals need the start of their period, like from=2026-03-01"));
    }
    Ok(Json(Page { items: super::totals::add_up(&app, query.text("instrument"), period).await?, next: None }))
}

pub(super) async fn weighing(app: Data<App>, seq: Path<i64>) -> Answer<Item> {
    Ok(Json(app.ledger.store().item(record::weighing(&app, *seq).await?).await?))
}

pub(super) async fn compare(app: Data<App>, caller: Caller, seq: Path<i64>) -> Answer<Comparison> {
    Ok(Json(record::compare(&app, &caller, *seq).await?))
}

#[derive(Deserialize)]
pub(super) struct Void {
    pub(super) reason: String,
}

pub(super) async fn void(app: Data<App>, caller: Caller, seq: Path<i64>, body: Json<Void>) -> Answer<Item> {
    let weighing = record::weighing(&app, *seq).await?;
    app.ledger.void(*seq, &caller.actor(), &body.reason).await?;
    Ok(Json(app.ledger.store().item(weighing).await?))
}

pub(super) async fn head(app: Data<App>) -> Answer<Head> {
    app.ledger.store().head().map(Json).map_err(|error| Problem::unavailable(format!("{error:#}")))
}
