//! The tickets and their two reports as CSV files. Each download is audited.

use actix_web::http::header::ContentDisposition;
use actix_web::{HttpResponse, web};
use chrono::{DateTime, Utc};
use rust_decimal::Decimal;

use super::filters::{self, REPORTING, SEARCH, TOTALS, UNTICKETED};
use crate::service::accounts::{Caller, Role};
use crate::service::records::{DecimalSign, Page, Paging};
use crate::service::tickets::{By, Column, Datum, Mark, Pass, Ticket, TicketTotal, Unticketed, table};
use crate::service::{Refusal, Service};
use crate::text::Worded;
use crate::web::records::query::Query;
use crate::web::{Problem, Route, Who};
use crate::zone::Zone;

/// A file is made in memory, and this is a busy weighbridge's year.
const MAX_ROWS: usize = 100_000;
const SIGN: &[&str] = &["decimal"];

#[derive(Clone, Copy)]
enum Report {
    Tickets,
    Totals,
    Unticketed,
}

/// Its path for a person and for a program, its summary, and its parameters.
type Export = (Report, &'static str, &'static str, &'static str, &'static [&'static [&'static str]]);

// Not in the catalogue: these are the words of the OpenAPI document.
const EXPORTS: [Export; 3] = [
    (Report::Tickets, "/exports/tickets", "/api/v1/exports/tickets", "Export tickets", &[SEARCH, SIGN]),
    (Report::Totals, "/exports/ticket-totals", "/api/v1/exports/ticket-totals", "Export their totals", &[TOTALS, SIGN]),
    (
        Report::Unticketed,
        "/exports/unticketed",
        "/api/v1/exports/unticketed",
        "Export unticketed loads",
        &[UNTICKETED, SIGN],
    ),
];

pub(super) fn routes() -> impl Iterator<Item = Route> {
    let auditor = Who::Role(Role::Auditor);
    EXPORTS.into_iter().flat_map(move |export| {
        let (_, page, api, summary, names) = export;
        let handler = move |service, caller, query| download(service, caller, query, export);
        let for_program = Route::api_get(api, auditor, summary, handler).filtered(names).answering(&["text/csv"]);
        // Not in the catalogue: these are the words of the OpenAPI document.
        [Route::get(page, auditor, handler), for_program.refusing(409, "It would have too many rows.")]
    })
}

async fn download(
    service: web::Data<Service>,
    caller: Caller,
    query: Query,
    (report, path, _, _, names): Export,
) -> Result<HttpResponse, Problem> {
    let filter = filters::filter(query.only(names)?)?;
    let signs = [("point", DecimalSign::Point), ("comma", DecimalSign::Comma)];
    let sign = query.choice("decimal", &signs)?.unwrap_or_default();
    let zone = service.config().server.zone();
    let mut damaged = service.records().damage().await?.records;
    let file = match report {
        Report::Tickets => tickets(&all(async |paging| service.tickets(&filter, paging).await).await?, sign, zone),
        Report::Totals => {
            let by = filters::by(&query)?;
            let found = filters::add_up(&service, &filter, by).await?;
            damaged = damaged.max(found.damaged as i64);
            totals(&found.items, by, found.damaged, sign)
        }
        Report::Unticketed => {
            let page = async |paging| service.unticketed(query.get("instrument"), filter.period, paging).await;
            unticketed(&all(page).await?, sign, zone)
        }
    };
    let file = file.map_err(|error| Problem::unavailable(error.to_string()))?;
    let name = format!("{}.csv", path.rsplit('/').next().unwrap_or_default());
    service.audit_export(&caller, &name, names.iter().flat_map(|names| query.among(names)).collect()).await?;
    Ok(HttpResponse::Ok()
        .content_type("text/csv; charset=utf-8")
        .insert_header(ContentDisposition::attachment(format!("stadera-{name}")))
        .insert_header(("stadera-damaged-records", damaged))
        .body(file))
}

async fn all<T>(page: impl AsyncFn(Paging) -> Result<Page<T>, Refusal>) -> Result<Vec<T>, Problem> {
    let _permit = REPORTING.try_acquire().map_err(|_| Problem::unavailable(phrase!("web-too-many-exports")))?;
    let mut rows = Vec::new();
    let mut after = None;
    while rows.len() < MAX_ROWS {
        let Page { items, next } = page(Paging::following(after)).await?;
        rows.extend(items);
        after = next;
        if after.is_none() {
            return Ok(rows);
        }
    }
    Err(Refusal::Conflict(message!("ticket-export-too-long", most = MAX_ROWS)).into())
}

fn text(text: Option<&str>) -> Datum {
    Datum::Text(text.map(Into::into))
}

fn count(count: Option<impl Into<Decimal>>) -> Datum {
    Datum::Number(count.map(Into::into))
}

fn local(time: Option<&str>, zone: Zone) -> Datum {
    let time = time.and_then(|time| time.parse::<DateTime<Utc>>().ok());
    Datum::Plain(time.map(|time| time.with_timezone(&zone).format("%F %T").to_string()).unwrap_or_default())
}

fn tickets(rows: &[Ticket], sign: DecimalSign, zone: Zone) -> csv::Result<Vec<u8>> {
    let pass = |ticket: &Ticket, place: usize| -> Option<Pass> { ticket.passes.get(place).cloned() };
    let columns: &[Column<'_, Ticket>] = &[
        ("number", &|it| count(Some(it.number))),
        ("state", &|it| text(Some(if it.intact { it.state.name() } else { "damaged" }))),
        ("local_time", &|it| local(Some(it.at()), zone)),
        ("vehicle", &|it| text(it.vehicle.as_deref())),
        ("customer", &|it| text(it.customer.as_deref())),
        ("product", &|it| text(it.product.as_deref())),
        ("gross", &|it| Datum::Number(it.gross)),
        ("tare", &|it| Datum::Number(it.tare)),
        ("tare_mark", &|it| text(it.marks.tare.map(Mark::sign))),
        ("net", &|it| Datum::Number(it.net)),
        ("deduction", &|it| Datum::Number(it.deduction.as_ref().map(|deduction| deduction.amount))),
        ("net_after_deduction", &|it| Datum::Number(it.net_after_deduction.or(it.net))),
        ("unit", &|it| text(Some(&it.unit))),
        ("deduction_reason", &|it| text(it.deduction.as_ref().map(|deduction| &*deduction.reason))),
        ("first_instrument", &|it| Datum::Text(pass(it, 0).map(|pass| pass.instrument))),
        ("first_alibi_id", &|it| count(pass(it, 0).and_then(|pass| pass.alibi_id))),
        ("second_instrument", &|it| Datum::Text(pass(it, 1).map(|pass| pass.instrument))),
        ("second_alibi_id", &|it| count(pass(it, 1).and_then(|pass| pass.alibi_id))),
        ("flags", &|it| {
            text(Some(&it.flags.iter().map(|flag| flag.message().as_str().to_owned()).collect::<Vec<_>>().join(". ")))
        }),
        ("replaces", &|it| count(it.replaces)),
        ("replaced_by", &|it| count(it.void.as_ref().and_then(|void| void.replaced_by))),
        ("void_reason", &|it| text(it.void.as_ref().map(|void| &*void.reason))),
        ("seq", &|it| count(Some(it.seq))),
    ];
    table(columns, rows, sign)
}

fn totals(rows: &[TicketTotal], by: By, damaged: u64, sign: DecimalSign) -> csv::Result<Vec<u8>> {
    let columns: &[Column<'_, TicketTotal>] = &[
        (by.name(), &|it| text(it.name.as_deref())),
        ("count", &|it| count(Some(it.count))),
        ("net", &|it| Datum::Number(Some(it.net))),
        ("deducted", &|it| Datum::Number(Some(it.deducted))),
        ("net_after_deduction", &|it| Datum::Number(Some(it.net_after_deduction))),
        ("unit", &|it| text(Some(&it.unit))),
        ("gross_only_count", &|it| count(Some(it.gross_only_count))),
        ("gross_only", &|it| Datum::Number(Some(it.gross_only))),
        ("damaged_in_period", &|_| count(Some(damaged))),
    ];
    table(columns, rows, sign)
}

fn unticketed(rows: &[Unticketed], sign: DecimalSign, zone: Zone) -> csv::Result<Vec<u8>> {
    let columns: &[Column<'_, Unticketed>] = &[
        ("instrument", &|it| text(Some(&it.instrument))),
        ("arrived", &|it| local(it.arrived_at.as_deref(), zone)),
        ("left", &|it| local(Some(&it.left_at), zone)),
        ("weight", &|it| Datum::Number(it.weight)),
        ("peak", &|it| Datum::Number(it.peak)),
        ("unit", &|it| text(Some(&it.unit))),
        ("over_range", &|it| Datum::Plain(it.over_range.to_string())),
        ("void_ticket", &|it| count(it.void_ticket)),
        ("void_tare_seq", &|it| count(it.void_tare_seq)),
        ("exceeds_weighing", &|it| Datum::Plain(it.exceeds_weighing.to_string())),
        ("check_seq", &|it| count(it.check_seq)),
        ("seq", &|it| count(Some(it.seq))),
        ("intact", &|it| Datum::Plain(it.intact.to_string())),
    ];
    table(columns, rows, sign)
}
