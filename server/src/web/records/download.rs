//! Exports over HTTP.

use actix_web::http::StatusCode;
use actix_web::http::header::HeaderName;
use actix_web::{HttpResponse, web};
use serde_json::Value;

use super::query::{AUDIT, FORMAT, INSTRUMENT, PERIOD, Query, WEIGHINGS};
use super::{filters, totals};
use crate::service::Service;
use crate::service::accounts::Caller;
use crate::service::records::{Contents, DecimalSign, Plain, Selection};
use crate::web::Problem;
use crate::web::layout::Notice;
use crate::web::streaming::Download;

/// The only choice of form that a plain CSV has.
pub(super) const DECIMAL: &[&str] = &["decimal"];
/// The header that says how many records of the whole ledger have been found damaged or missing.
const DAMAGED: &str = "stadera-damaged-records";

/// An export from a page, whose filters mean what they do in that page's search.
pub(super) async fn start(
    service: web::Data<Service>,
    caller: Caller,
    what: web::Path<String>,
    query: Query,
) -> Result<HttpResponse, Problem> {
    let query = filters::completed(&service, query).await?;
    let period = ["from", "to"].map(|name| (name, query.typed(name).to_owned()));
    let mut contents = contents(&service, &what, &query).await?;
    if let Contents::Csv(selection, ..) | Contents::JsonLines(selection) = &mut contents {
        match selection {
            Selection::Weighings(filter) => *filter = filters::weighings(&query, &service.config())?,
            Selection::Audit(filter) => *filter = filters::audit(&query, &service.config())?,
            Selection::Gaps(..) => {}
        }
    }
    if let Contents::Plain(filter, _) = &mut contents {
        *filter = filters::weighings(&query, &service.config())?;
    }
    match export(service, caller, contents, query).await {
        Err(problem) if problem.status == StatusCode::CONFLICT => {
            Ok(Notice::warning(message!("page-integrity-no-bundle", reason = problem.detail))
                .keeping(period)
                .redirect("/integrity"))
        }
        outcome => outcome,
    }
}

pub(super) async fn for_program(
    service: web::Data<Service>,
    caller: Caller,
    what: &str,
    query: Query,
) -> Result<HttpResponse, Problem> {
    let contents = contents(&service, what, &query).await?;
    export(service, caller, contents, query).await
}

async fn export(
    service: web::Data<Service>,
    caller: Caller,
    contents: Contents,
    query: Query,
) -> Result<HttpResponse, Problem> {
    let download = Download::begin(&contents.file_name())?;
    let damaged = service.records().damage().await?.records;
    let filters: Value = query.among(WEIGHINGS).into_iter().chain(query.among(AUDIT)).collect();
    let mut export = service.export(&caller, contents, filters).await?;
    let mut response = download.respond(async move || export.next().await);
    response.headers_mut().insert(HeaderName::from_static(DAMAGED), damaged.into());
    Ok(response)
}

async fn contents(service: &Service, what: &str, query: &Query) -> Result<Contents, Problem> {
    let sign = query.choice("decimal", &[("point", DecimalSign::Point), ("comma", DecimalSign::Comma)])?;
    let is_csv = query.choice("format", &[("csv", true), ("jsonl", false)])?.unwrap_or(true);
    let csv = is_csv.then(|| sign.unwrap_or_default());
    let selection = match what {
        "bundle" => return Ok(Contents::Bundle(query.only(&[PERIOD])?.period()?)),
        "totals" => {
            let period = query.only(&[INSTRUMENT, PERIOD, FORMAT])?.period()?;
            return Ok(Contents::Totals(totals::add_up(service, query.text("instrument"), period).await?, csv));
        }
        "plain-weighings" => {
            let filter = query.only(&[WEIGHINGS, DECIMAL])?.weighings()?;
            return Ok(Contents::Plain(filter, Plain::new(&service.config(), sign.unwrap_or_default())));
        }
        "weighings" => Selection::Weighings(query.only(&[WEIGHINGS, FORMAT])?.weighings()?),
        "audit" => Selection::Audit(query.only(&[AUDIT, FORMAT])?.audit()?),
        "gaps" => Selection::Gaps(query.only(&[INSTRUMENT, PERIOD, FORMAT])?.text("instrument"), query.period()?),
        _ => return Err(Problem::not_found(phrase!("web-no-such-export"))),
    };
    Ok(match csv {
        Some(sign) => Contents::Csv(selection, sign, service.config().server.timezone),
        None => Contents::JsonLines(selection),
    })
}
