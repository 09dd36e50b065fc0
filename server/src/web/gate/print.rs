//! Printing a ticket: on its receipt printer if it has one, or else from the browser.

use actix_web::http::header;
use actix_web::{HttpRequest, HttpResponse, web};
use askama::Template;
use serde::Deserialize;

use super::page::Place;
use crate::service::accounts::Caller;
use crate::service::printing::{Paper, Sent, Slip, site_url};
use crate::service::{Refusal, Service};
use crate::web::Problem;
use crate::web::layout::{Layout, Notice, html};
use crate::web::tickets::Key;

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct PrintForm {
    key: Option<String>,
    /// Passes over the receipt printer.
    in_browser: bool,
    /// Only the gate page sends this, and wants to be come back to.
    scale: Option<String>,
}

#[derive(Template)]
#[template(path = "gate/slip.html")]
struct SlipPage {
    layout: Layout,
    slip: Slip,
    paper: Paper,
    back: String,
}

/// The server's address as the sender reaches it. Behind a proxy, only the sending page's own address tells that.
pub(super) fn site_of(request: &HttpRequest) -> String {
    let above_page = || {
        let page = request.headers().get(header::REFERER)?.to_str().ok()?.split('?').next()?;
        site_url(page.strip_suffix("/gate").or(page.rsplit_once("/tickets/").map(|(site, _)| site))?)
    };
    let asked = || {
        let connection = request.connection_info();
        site_url(&format!("{}://{}", connection.scheme(), connection.host()))
    };
    above_page().or_else(asked).unwrap_or_default()
}

pub(super) fn notice(number: i64, sent: Result<Sent, Refusal>) -> Notice {
    match sent {
        Ok(Sent { repeated: true, .. }) => Notice::warning(message!("gate-sent-already", number)),
        Ok(Sent { printer, copy: 0, .. }) => Notice::done(message!("gate-sent", number, printer)),
        Ok(Sent { printer, copy, .. }) => Notice::done(message!("gate-sent-reprint", number, printer, copy)),
        Err(refusal) => Notice::of(refusal),
    }
}

pub(super) async fn from_form(
    service: web::Data<Service>,
    request: HttpRequest,
    caller: Caller,
    layout: Layout,
    number: web::Path<i64>,
    web::Form(form): web::Form<PrintForm>,
) -> Result<HttpResponse, Problem> {
    let number = *number;
    let is_from_gate = form.scale.is_some();
    let gate = Place { scale: form.scale.unwrap_or_default(), ..Place::default() }.address(Some(number));
    let back = if is_from_gate { gate.clone() } else { format!("/tickets/{number}") };
    if form.in_browser || service.printer_of(&service.ticket(number).await?).is_none() {
        let slip = service.slip(&caller, number, layout.language, &site_of(&request)).await?;
        return Ok(html(&SlipPage { layout, slip, paper: service.config().gate.paper, back }));
    }
    let sent = service.send_to_printer(&caller, number, &site_of(&request), form.key.as_deref()).await;
    // The gate page offers to print it from the browser instead.
    let next = if sent.is_ok() { back } else { gate };
    Ok(notice(number, sent).redirect(&next))
}

pub(super) async fn from_api(
    service: web::Data<Service>,
    request: HttpRequest,
    caller: Caller,
    key: Key,
    number: web::Path<i64>,
) -> Result<web::Json<Sent>, Problem> {
    Ok(web::Json(service.send_to_printer(&caller, *number, &site_of(&request), key.0.as_deref()).await?))
}
