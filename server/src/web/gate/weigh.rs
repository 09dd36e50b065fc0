//! What the gate's form does. A refusal brings the form back as it was typed.

use actix_web::http::{StatusCode, header};
use actix_web::{HttpRequest, HttpResponse, web};

use super::form::{GateForm, Step};
use super::page::{Desk, Focus, Place, draw};
use super::print;
use crate::service::accounts::Caller;
use crate::service::tickets::{Deduct, Kind, Order, SecondPass};
use crate::service::{Refusal, Service};
use crate::text::Message;
use crate::web::Problem;
use crate::web::layout::format::typed_number;
use crate::web::layout::{Layout, Notice};

pub(super) async fn submit(
    service: web::Data<Service>,
    request: HttpRequest,
    caller: Caller,
    mut layout: Layout,
    web::Query(place): web::Query<Place>,
    web::Form(mut form): web::Form<GateForm>,
) -> Result<HttpResponse, Problem> {
    let step = form.step;
    // The other fields, and the ticket's number, may still be those of the vehicle before.
    let is_unseen = form.vehicle.trim() != form.found && (!form.found.is_empty() || form.named_ticket().is_some());
    if step == Step::Find || is_unseen {
        if step != Step::Find {
            layout.notice = Some(Notice::warning(phrase!("gate-vehicle-changed")));
        }
        let desk = Desk::looked_up(&service, &mut layout, form).await;
        return draw(&service, &request, layout, place, desk, StatusCode::OK).await;
    }
    form.spell_out(&service);
    let (refusal, focus) = match deduction(&service, &form).await {
        Ok(deduction) => match weigh(&service, &request, &caller, &place, &form, deduction).await {
            Ok(response) => return Ok(response),
            Err(refusal) => (refusal, Focus::Button(step)),
        },
        Err(why) => (Refusal::Invalid(why), Focus::Deduction),
    };
    let is_spent = matches!(refusal, Refusal::KeyReused(_));
    let problem = if is_spent { Problem::new(StatusCode::CONFLICT, phrase!("gate-form-used")) } else { refusal.into() };
    form.key.retain(|_| !is_spent);
    let mut desk = Desk::looked_up(&service, &mut layout, form).await;
    // If that button is gone, as when another booth has closed the ticket, Enter must not press a different one.
    let is_offered = desk.known.steps(layout.now).contains(&step);
    desk.focus = if is_offered && !is_spent { focus } else { Focus::Vehicle };
    let status = problem.status;
    draw(&service, &request, layout.with(Notice::of(problem)), place, desk, status).await
}

/// An amount such as `150`, or a share such as `2,5 %`.
async fn deduction(service: &Service, form: &GateForm) -> Result<Option<Deduct>, Message> {
    let typed = form.deduction.trim();
    if typed.is_empty() || form.step == Step::StoreTare {
        return Ok(None);
    }
    // An amount is in the ticket's unit, which is that of its first pass.
    let weight = match form.number.filter(|_| form.step == Step::SecondPass) {
        Some(number) => service.ticket(number).await.ok().and_then(|ticket| Some(ticket.passes.first()?.weight)),
        None => service.instrument(&form.instrument).and_then(|mirror| mirror.snapshot().reading?.main()),
    };
    let decimals = weight.map(|weight| weight.scale());
    let number = |text, decimals| typed_number(text, decimals).map_err(|why| message!("gate-deduction-unclear", why));
    let reason = form.reason.clone();
    Ok(Some(match typed.strip_suffix('%') {
        Some(share) => Deduct { percent: Some(number(share, Some(2))?), amount: None, reason },
        None => Deduct { amount: Some(number(typed, decimals)?), percent: None, reason },
    }))
}

async fn weigh(
    service: &Service,
    request: &HttpRequest,
    caller: &Caller,
    place: &Place,
    form: &GateForm,
    deduction: Option<Deduct>,
) -> Result<HttpResponse, Refusal> {
    if form.instrument.is_empty() {
        return Err(Refusal::Invalid(message!("gate-choose-scale")));
    }
    let key = Some(form.key.as_str()).filter(|key| !key.is_empty());
    let instrument = form.instrument.clone();
    let [vehicle, customer, product] = [&form.vehicle, &form.customer, &form.product].map(|name| Some(name.clone()));
    let ticket = match form.step {
        Step::StoreTare => {
            let tare = service.store_tare(caller, &instrument, &form.vehicle, key).await?;
            let stored =
                message!("gate-tare-stored", vehicle = tare.vehicle, weight = tare.pass.weight, unit = tare.pass.unit);
            return Ok(Notice::done(stored).redirect(&place.address(None)));
        }
        Step::SecondPass => {
            let pass = SecondPass { instrument, customer, product, deduction };
            service.second_pass(caller, form.number.unwrap_or_default(), pass, key).await?
        }
        step => {
            let kind = match step {
                Step::WithTare => Kind::StoredTare,
                Step::Single => Kind::Single,
                _ => Kind::TwoPass,
            };
            service.make_ticket(caller, Order { instrument, vehicle, customer, product, kind, deduction }, key).await?
        }
    };
    let next = place.address(Some(ticket.number));
    if service.prints_unasked(&ticket) && service.printer_of(&ticket).is_some() && ticket.prints == 0 {
        let key = key.map(|key| format!("{key}-print"));
        let sent = service.send_to_printer(caller, ticket.number, &print::site_of(request), key.as_deref()).await;
        return Ok(print::notice(ticket.number, sent).redirect(&next));
    }
    Ok(HttpResponse::SeeOther().insert_header((header::LOCATION, next)).finish())
}
