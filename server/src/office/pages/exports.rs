//! Downloads: a site's bundle, and weighings and totals as CSV.

use actix_web::HttpResponse;
use actix_web::web::Data;
use serde_json::Value;

use super::asked::{self, SITE, TOTALS};
use crate::access::{Caller, Role};
use crate::ledger::{self, Column, Datum, DecimalSign, EXPORTED, Hash, Paging};
use crate::office::bundles::Bundling;
use crate::office::handle::Office;
use crate::office::search::totals::SiteTotal;
use crate::office::search::weighings::Listed;
use crate::web::query::{Query, WEIGHINGS};
use crate::web::streaming::Download;
use crate::web::{Problem, Route, Who};

const BUNDLE: &[&str] = &["site", "version"];
const DECIMAL: &[&str] = &["decimal"];

pub(super) fn routes() -> Vec<Route> {
    let auditor = Who::Role(Role::Auditor);
    // Not in the catalogue: these are the words of the OpenAPI document.
    vec![
        Route::get("/exports/bundle", auditor, bundle),
        Route::get("/exports/weighings", auditor, weighings),
        Route::get("/exports/totals", auditor, totals),
        Route::api_get("/api/v1/exports/bundle", auditor, "Export a site's records, with its signature", bundle)
            .filtered(&[BUNDLE])
            .answering(&["application/x-ndjson"])
            .refusing(409, "The office has no signed checkpoint of this site or version."),
        Route::api_get("/api/v1/exports/weighings", auditor, "Export weighings", weighings)
            .filtered(&[SITE, WEIGHINGS, DECIMAL])
            .answering(&["text/csv"]),
        Route::api_get("/api/v1/exports/totals", auditor, "Export the totals of a period", totals)
            .filtered(&[TOTALS, DECIMAL])
            .answering(&["text/csv"]),
    ]
}

/// Takes a turn, and puts the export on record.
async fn begin(office: &Office, caller: &Caller, name: &str, query: &Query) -> Result<Download, Problem> {
    let download = Download::begin(name)?;
    let filters: Value = query.among(BUNDLE).into_iter().chain(query.among(WEIGHINGS)).collect();
    office.accounts.audit(&caller.actor(), EXPORTED, &message!("service-exported", name), filters).await?;
    Ok(download)
}

fn sign(query: &Query) -> Result<DecimalSign, Problem> {
    Ok(query.choice("decimal", &[("point", DecimalSign::Point), ("comma", DecimalSign::Comma)])?.unwrap_or_default())
}

async fn bundle(office: Data<Office>, caller: Caller, query: Query) -> Result<HttpResponse, Problem> {
    let name =
        query.only(&[BUNDLE])?.get("site").ok_or_else(|| Problem::bad_request(phrase!("office-bundle-needs-site")))?;
    let hash = |text| hex::decode(text).ok().and_then(|bytes| Hash::try_from(bytes).ok());
    let wrong = || Problem::bad_request(phrase!("office-bundle-wrong-version"));
    let version = query.get("version").map(|text| hash(text).ok_or_else(wrong)).transpose()?;
    let mut bundling = Bundling::begin(&office, office.site(name)?, version).await?;
    Ok(begin(&office, &caller, "bundle.jsonl", &query).await?.respond(async move || bundling.next().await))
}

async fn weighings(office: Data<Office>, caller: Caller, query: Query) -> Result<HttpResponse, Problem> {
    let filter = query.only(&[SITE, WEIGHINGS, DECIMAL])?.weighings()?;
    let sign = sign(&query)?;
    let site = query.text("site");
    office.chosen(site.as_deref())?;
    let download = begin(&office, &caller, "weighings.csv", &query).await?;
    let mut next = Some(Paging::following(None));
    Ok(download.respond(async move || {
        let Some(paging) = next else { return Ok(None) };
        let page = office.weighings(site.as_deref(), &filter, paging).await?;
        next = page.next.map(|after| Paging::following(Some(after)));
        let mut csv = weighing_rows(&page.items, sign)?;
        if paging.after.is_some() {
            csv.drain(..csv.iter().position(|byte| *byte == b'\n').map_or(0, |header_end| header_end + 1));
        }
        Ok(Some(csv))
    }))
}

fn weighing_rows(weighings: &[Listed], sign: DecimalSign) -> anyhow::Result<Vec<u8>> {
    let text = |name: &'static str| move |row: &Value| Datum::Text(row[name].as_str().map(Into::into));
    let weight =
        |name: &'static str| move |row: &Value| Datum::Number(row[name].as_str().and_then(|it| it.parse().ok()));
    let plain = |name: &'static str| {
        move |row: &Value| Datum::Plain(if row[name].is_null() { String::new() } else { row[name].to_string() })
    };
    let columns: [Column<'_, Value>; 18] = [
        ("site", &text("site")),
        ("seq", &plain("seq")),
        ("recorded_at", &text("recorded_at")),
        ("kind", &text("kind")),
        ("instrument", &text("instrument")),
        ("epoch", &plain("epoch")),
        ("alibi_id", &plain("alibi_id")),
        ("net", &weight("net")),
        ("gross", &weight("gross")),
        ("tare", &weight("tare")),
        ("unit", &text("unit")),
        ("happened_after", &text("happened_after")),
        ("happened_by", &text("happened_by")),
        ("reference", &text("reference")),
        ("voided_by", &plain("voided_by")),
        ("counted", &plain("counted")),
        ("intact", &plain("intact")),
        ("hash", &text("hash")),
    ];
    let rows: Vec<Value> = weighings.iter().map(serde_json::to_value).collect::<Result<_, _>>()?;
    Ok(ledger::table(&columns, &rows, sign)?)
}

async fn totals(office: Data<Office>, caller: Caller, query: Query) -> Result<HttpResponse, Problem> {
    let totals = asked::totals(&office, query.only(&[TOTALS, DECIMAL])?).await?;
    let sign = sign(&query)?;
    let download = begin(&office, &caller, "totals.csv", &query).await?;
    let text = |text: &str| Datum::Text(Some(text.into()));
    let count = |count: i64| Datum::Number(Some(count.into()));
    let columns: [Column<'_, SiteTotal>; 13] = [
        ("site", &|row| text(&row.site)),
        ("instrument", &|row| text(&row.total.instrument)),
        ("kind", &|row| text(&row.total.kind)),
        ("quantity", &|row| text(row.total.quantity.unwrap_or_default())),
        ("unit", &|row| text(&row.total.unit)),
        ("count", &|row| count(row.total.count)),
        ("sum", &|row| Datum::Number(row.total.quantity.map(|_| row.total.sum))),
        ("undated", &|row| count(row.total.undated)),
        ("undated_sum", &|row| Datum::Number(row.total.quantity.map(|_| row.total.undated_sum))),
        ("voided", &|row| count(row.total.voided)),
        ("damaged", &|row| count(row.total.damaged)),
        ("missing", &|row| count(row.total.missing)),
        ("complete", &|row| Datum::Plain((!totals.incomplete.contains(&row.site)).to_string())),
    ];
    let mut csv = Some(ledger::table(&columns, &totals.items, sign));
    Ok(download.respond(async move || Ok(csv.take().transpose()?)))
}
