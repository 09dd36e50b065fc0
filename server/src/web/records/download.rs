//! Exports over HTTP. One that cannot be finished breaks the connection, so half a file never passes for a whole one.

use std::io;
use std::time::Duration;

use actix_web::http::StatusCode;
use actix_web::http::header::ContentDisposition;
use actix_web::{HttpResponse, web};
use futures_util::stream;
use serde_json::Value;
use tokio::sync::{Semaphore, SemaphorePermit, mpsc};

use super::query::{AUDIT, FORMAT, INSTRUMENT, PERIOD, Query, WEIGHINGS};
use super::{filters, totals};
use crate::service::Service;
use crate::service::accounts::Caller;
use crate::service::records::{Contents, DecimalSign, Export, Plain, Selection};
use crate::web::Problem;
use crate::web::layout::Notice;

/// A reader that takes nothing for this long loses its download, so that another can begin.
const STALL_LIMIT: Duration = Duration::from_secs(60);
static DOWNLOADS: Semaphore = Semaphore::const_new(16);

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
    let busy = |_| Problem::unavailable(phrase!("web-too-many-exports"));
    let permit = DOWNLOADS.try_acquire().map_err(busy)?;
    let name = contents.file_name();
    let media_type = if name.ends_with(".csv") { "text/csv; charset=utf-8" } else { "application/x-ndjson" };
    let damaged = (DAMAGED, service.records().damage().await?.records);
    let filters: Value = query.among(WEIGHINGS).into_iter().chain(query.among(AUDIT)).collect();
    let export = service.export(&caller, contents, filters).await?;

    let (pieces, received) = mpsc::channel(1);
    actix::spawn(produce(export, pieces, permit));
    let body = stream::unfold(received, async |mut received| match received.recv().await {
        Some(Some(piece)) => Some((Ok(web::Bytes::from(piece)), received)),
        Some(None) => None,
        // Not in the catalogue: this only breaks the connection, and goes into the log.
        None => Some((Err(io::Error::other("the export was cut short")), received)),
    });
    let disposition = ContentDisposition::attachment(format!("stadera-{name}"));
    Ok(HttpResponse::Ok().content_type(media_type).insert_header(disposition).insert_header(damaged).streaming(body))
}

/// Sends each piece, and then `None` if the file is whole.
async fn produce(mut export: Export, pieces: mpsc::Sender<Option<Vec<u8>>>, _permit: SemaphorePermit<'static>) {
    loop {
        let piece = match export.next().await {
            Ok(piece) => piece,
            Err(error) => return tracing::error!("an export was cut short: {error:#}"),
        };
        let whole = piece.is_none();
        if pieces.send_timeout(piece, STALL_LIMIT).await.is_err() || whole {
            return;
        }
    }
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
