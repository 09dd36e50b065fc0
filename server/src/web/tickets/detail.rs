//! One ticket's page, to which its printed QR code leads, and its void and its correction.

use actix_web::{HttpResponse, web};
use askama::Template;
use serde::Deserialize;

use crate::service::Service;
use crate::service::accounts::{Caller, Role, new_secret};
use crate::service::tickets::{Correction, Deduct, Mark, State, Ticket};
use crate::text::Worded;
use crate::web::Problem;
use crate::web::layout::format::typed_number;
use crate::web::layout::{Layout, Notice, html, html_with};
use crate::web::records::names::Names;
use crate::web::records::query::Query;

#[derive(Template)]
#[template(path = "tickets/ticket.html")]
struct TicketPage {
    layout: Layout,
    ticket: Ticket,
    names: Names,
    role: Role,
    /// Whether the hash on the paper that led here is one of this ticket's.
    paper_fits: Option<bool>,
    form: CorrectionForm,
    was_refused: bool,
    /// Drawn with the page, so that sending a form twice acts once.
    key: String,
}

impl TicketPage {
    fn new(service: &Service, layout: Layout, caller: &Caller, ticket: Ticket) -> Result<Self, Problem> {
        Ok(Self {
            form: CorrectionForm::of(&ticket, &layout),
            layout,
            ticket,
            names: Names(service.clone()),
            role: caller.role,
            paper_fits: None,
            was_refused: false,
            key: new_secret()?,
        })
    }

    /// The marks that its weights have, each once.
    fn legend(&self) -> Vec<Mark> {
        let mut marks: Vec<_> = self.ticket.lines().into_iter().filter_map(|line| line.mark).collect();
        marks.sort();
        marks.dedup();
        marks
    }
}

pub(super) async fn page(
    service: web::Data<Service>,
    layout: Layout,
    caller: Caller,
    number: web::Path<i64>,
    query: Query,
) -> Result<HttpResponse, Problem> {
    let mut page = TicketPage::new(&service, layout, &caller, service.ticket(*number).await?)?;
    if let Some(hash) = query.get("hash") {
        page.paper_fits = Some(service.ticket_has_hash(*number, hash).await?);
    }
    Ok(html(&page))
}

#[derive(Deserialize)]
pub(super) struct VoidForm {
    reason: String,
    key: Option<String>,
}

pub(super) async fn void(
    service: web::Data<Service>,
    caller: Caller,
    number: web::Path<i64>,
    form: web::Form<VoidForm>,
) -> HttpResponse {
    let notice = match service.void_ticket(&caller, *number, &form.reason, form.key.as_deref()).await {
        Ok(_) => Notice::done(message!("page-tickets-voided", number = *number)),
        Err(refusal) => Notice::of(refusal),
    };
    notice.redirect(&format!("/tickets/{number}"))
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct CorrectionForm {
    reason: String,
    vehicle: String,
    customer: String,
    product: String,
    deduction: String,
    /// Whether that is in percent, and not in the ticket's unit.
    in_percent: bool,
    deduction_reason: String,
    key: Option<String>,
}

impl CorrectionForm {
    fn of(ticket: &Ticket, layout: &Layout) -> Self {
        let deduction = ticket.deduction.as_ref();
        let number = deduction.map(|deduction| deduction.percent.unwrap_or(deduction.amount));
        // A comma before three digits would be refused as ambiguous.
        let typed = |number: rust_decimal::Decimal| match number.scale() {
            3 => number.to_string(),
            _ => layout.language.number(number).to_string(),
        };
        Self {
            vehicle: ticket.vehicle.clone().unwrap_or_default(),
            customer: ticket.customer.clone().unwrap_or_default(),
            product: ticket.product.clone().unwrap_or_default(),
            deduction: number.map(typed).unwrap_or_default(),
            in_percent: deduction.is_some_and(|deduction| deduction.percent.is_some()),
            deduction_reason: deduction.map(|deduction| deduction.reason.clone()).unwrap_or_default(),
            ..Self::default()
        }
    }

    fn correction(&self, ticket: &Ticket) -> Result<Correction, Problem> {
        let decimals = ticket.net.filter(|_| !self.in_percent).map(|net| net.scale());
        let typed = Some(self.deduction.trim()).filter(|typed| !typed.is_empty());
        let number = typed.map(|typed| typed_number(typed, decimals)).transpose();
        let number = number.map_err(|error| Problem::bad_request(error.message()))?;
        let deduction = number.map(|number| Deduct {
            amount: (!self.in_percent).then_some(number),
            percent: self.in_percent.then_some(number),
            reason: self.deduction_reason.clone(),
        });
        Ok(Correction {
            reason: self.reason.clone(),
            vehicle: Some(self.vehicle.clone()),
            customer: Some(self.customer.clone()),
            product: Some(self.product.clone()),
            remove_deduction: deduction.is_none(),
            deduction,
        })
    }
}

pub(super) async fn correct(
    service: web::Data<Service>,
    layout: Layout,
    caller: Caller,
    number: web::Path<i64>,
    web::Form(form): web::Form<CorrectionForm>,
) -> Result<HttpResponse, Problem> {
    let old = service.ticket(*number).await?;
    let corrected = async {
        let correction = form.correction(&old)?;
        Ok::<_, Problem>(service.correct_ticket(&caller, *number, correction, form.key.as_deref()).await?)
    };
    match corrected.await {
        Ok(new) => {
            let notice = Notice::done(message!("page-tickets-corrected", old = *number, new = new.number));
            Ok(notice.redirect(&format!("/tickets/{}", new.number)))
        }
        Err(problem) => {
            let status = problem.status;
            let page = TicketPage::new(&service, layout.with(Notice::of(problem)), &caller, old)?;
            Ok(html_with(status, &TicketPage { form, was_refused: true, ..page }))
        }
    }
}
