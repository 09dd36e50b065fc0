//! The gate page: the live weight, the form, the vehicles on site and the latest tickets.

use std::collections::HashSet;

use actix_web::http::StatusCode;
use actix_web::{HttpRequest, HttpResponse, web};
use askama::Template;
use serde::Deserialize;

use super::form::{GateForm, Known, Step};
use crate::service::live::Mirror;
use crate::service::records::Paging;
use crate::service::tickets::{By, State, Ticket, TicketFilter};
use crate::service::{Refusal, Service};
use crate::text::{Message, Worded};
use crate::web::Problem;
use crate::web::layout::{Layout, Notice, html_with};
use crate::web::live::Face;

/// With more weighbridges than this, the page shows one at a time.
const MAX_SCALES: usize = 4;
const MAX_ON_SITE: i64 = 100;
const MAX_LATEST: i64 = 6;

/// A field, and the names that complete it, each with its code.
type Suggestions = (By, Vec<(String, String)>);

/// The page's address.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Place {
    /// The only scale to show, for a booth that serves one.
    pub(super) scale: String,
    /// The ticket that has just been weighed.
    pub(super) done: Option<i64>,
    /// What to look up.
    pub(super) vehicle: String,
}

impl Place {
    /// The same page with an empty form, showing the ticket `done`.
    pub(super) fn address(&self, done: Option<i64>) -> String {
        let scale = Some(self.scale.as_str()).filter(|scale| !scale.is_empty());
        let query = serde_urlencoded::to_string((("scale", scale), ("done", done))).unwrap_or_default();
        if query.is_empty() { "/gate".into() } else { format!("/gate?{query}") }
    }
}

/// Where the keyboard is when the page opens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Focus {
    Vehicle,
    Customer,
    Deduction,
    Scale,
    Button(Step),
}

/// What the form is drawn from.
pub(super) struct Desk {
    pub(super) form: GateForm,
    pub(super) known: Known,
    pub(super) focus: Focus,
}

struct Scale {
    id: String,
    name: String,
    unit: String,
    face: Face,
    /// Why a new ticket would be refused now.
    obstacle: Option<Message>,
    is_moving: bool,
}

/// The ticket that has just been weighed.
struct Done {
    ticket: Ticket,
    has_printer: bool,
    /// Whether the browser is to print it unasked.
    is_due: bool,
}

#[derive(Template)]
#[template(path = "gate/page.html")]
struct GatePage {
    layout: Layout,
    place: Place,
    /// The config's digest. The page loads itself again when that changes.
    edition: String,
    scales: Vec<Scale>,
    /// The ID and the name of every weighbridge.
    choices: Vec<(String, String)>,
    desk: Desk,
    steps: Vec<Step>,
    done: Option<Done>,
    on_site: Vec<Ticket>,
    has_more_on_site: bool,
    latest: Vec<Ticket>,
    suggestions: Vec<Suggestions>,
}

impl GatePage {
    fn is_at(&self, field: &str) -> bool {
        match self.desk.focus {
            Focus::Vehicle => field == "vehicle",
            Focus::Customer => field == "customer",
            Focus::Deduction => field == "deduction",
            Focus::Scale => field == "scale",
            Focus::Button(step) => field == step.name(),
        }
    }

    /// Whether the next weighing can give a net weight.
    fn takes_deduction(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::SecondPass | Step::WithTare))
    }

    /// The unit of the ticket that the next weighing closes, unless that depends on which scale is chosen.
    fn deduction_unit(&self) -> Option<&str> {
        if let Some(open) = &self.desk.known.open {
            return Some(open.unit.as_str());
        }
        let unit = self.scales.first()?.unit.as_str();
        self.scales.iter().all(|scale| scale.unit == unit).then_some(unit)
    }

    fn waited(&self, ticket: &Ticket) -> String {
        ticket.at().parse::<chrono::DateTime<chrono::Utc>>().map(|at| self.layout.since(at)).unwrap_or_default()
    }
}

pub(super) async fn show(
    service: web::Data<Service>,
    request: HttpRequest,
    mut layout: Layout,
    web::Query(place): web::Query<Place>,
) -> Result<HttpResponse, Problem> {
    let form = GateForm { vehicle: place.vehicle.clone(), ..GateForm::default() };
    let desk = Desk::looked_up(&service, &mut layout, form).await;
    draw(&service, &request, layout, place, desk, StatusCode::OK).await
}

impl Desk {
    /// The form with its vehicle looked up. Why that failed goes into the page's notice.
    pub(super) async fn looked_up(service: &Service, layout: &mut Layout, mut form: GateForm) -> Self {
        let was_found = form.found == form.vehicle.trim();
        let known = match form.find(service).await {
            Ok(known) => known,
            Err(refusal) => {
                layout.notice = Some(Notice::of(refusal));
                // The fields may hold the names of the vehicle before, which the next look-up must replace.
                return Self { form, known: Known::default(), focus: Focus::Vehicle };
            }
        };
        let focus = if form.found.is_empty() {
            Focus::Vehicle
        } else if known.is_familiar || was_found {
            Focus::Button(known.steps(layout.now)[0])
        } else {
            Focus::Customer
        };
        Self { form, known, focus }
    }
}

pub(super) async fn draw(
    service: &Service,
    request: &HttpRequest,
    layout: Layout,
    place: Place,
    mut desk: Desk,
    status: StatusCode,
) -> Result<HttpResponse, Problem> {
    let weighbridges = service.weighbridges();
    let pinned = weighbridges.iter().position(|mirror| mirror.config.id == place.scale);
    if pinned.is_none() && !place.scale.is_empty() {
        return Err(Problem::not_found(message!("gate-no-such-scale", id = place.scale)));
    }
    let only = pinned.or((weighbridges.len() > MAX_SCALES).then_some(0));
    let mut scales = Vec::new();
    for mirror in only.map_or(&weighbridges[..], |at| &weighbridges[at..=at]) {
        scales.push(Scale::of(service, mirror).await);
    }
    choose_scale(&mut desk, &scales);
    if desk.form.key.is_empty() {
        desk.form.key = getrandom::u64().map_err(|error| Problem::unavailable(error.to_string()))?.to_string();
    }
    let in_state = |state| TicketFilter { state: Some(state), ..TicketFilter::default() };
    let on_site = service.tickets(&in_state(State::Open), Paging::newest(MAX_ON_SITE)).await?;
    // A page that refreshes itself takes only its live regions from this one.
    let is_refresh = request.headers().contains_key("x-live");
    let page = GatePage {
        edition: service.config().digest.clone(),
        scales,
        choices: weighbridges.iter().map(|mirror| (mirror.config.id.clone(), mirror.config.name.clone())).collect(),
        steps: desk.known.steps(layout.now),
        done: match place.done {
            Some(number) => Some(Done::of(service, service.ticket(number).await?)),
            None => None,
        },
        has_more_on_site: on_site.next.is_some(),
        on_site: on_site.items.into_iter().rev().collect(),
        latest: service.tickets(&in_state(State::Closed), Paging::newest(MAX_LATEST)).await?.items,
        suggestions: if is_refresh { Vec::new() } else { suggestions(service).await? },
        layout,
        place,
        desk,
    };
    Ok(html_with(status, &page))
}

impl Scale {
    async fn of(service: &Service, mirror: &Mirror) -> Self {
        let seen = mirror.snapshot();
        let obstacle = service.ticket_obstacle(&seen.config.id).await;
        Self {
            id: seen.config.id.clone(),
            name: seen.config.name.clone(),
            unit: seen.config.unit.clone(),
            face: Face::of_instrument(&seen, service),
            obstacle: obstacle.unwrap_or_else(|refusal| Some(refusal.message())),
            is_moving: seen.reading.is_some_and(|reading| reading.stable == Some(false)),
        }
    }
}

impl Done {
    fn of(service: &Service, ticket: Ticket) -> Self {
        let has_printer = service.printer_of(&ticket).is_some();
        Self { is_due: !has_printer && ticket.prints == 0 && service.prints_unasked(&ticket), has_printer, ticket }
    }
}

/// A scale is chosen for the operator only if no other could have the vehicle on it.
fn choose_scale(desk: &mut Desk, scales: &[Scale]) {
    let form = &mut desk.form;
    let loaded: Vec<_> = scales.iter().filter(|scale| scale.obstacle.is_none() || scale.is_moving).collect();
    if let [only] = scales {
        form.instrument.clone_from(&only.id);
    } else if form.instrument.is_empty() && !form.found.is_empty() {
        match loaded[..] {
            [only] => form.instrument.clone_from(&only.id),
            _ if matches!(desk.focus, Focus::Button(_)) => desk.focus = Focus::Scale,
            _ => (),
        }
    }
}

/// The names on recent tickets come first, since they are the likeliest to be typed again.
async fn suggestions(service: &Service) -> Result<Vec<Suggestions>, Refusal> {
    let mut all = Vec::new();
    for by in By::ALL {
        let listed = service.list(by).unwrap_or_default();
        let recent = service.ticket_names(by).await?;
        let recent = recent.iter().map(|name| (by.key(name), name));
        let mut seen = HashSet::new();
        let names = recent.chain(listed.iter().map(|(key, entry)| (key.clone(), &entry.name)));
        let names = names.filter(|(key, _)| seen.insert(key.clone())).map(|(key, name)| match listed.get(&key) {
            Some(entry) => (entry.name.clone(), entry.code.clone().unwrap_or_default()),
            None => (name.clone(), String::new()),
        });
        all.push((by, names.collect()));
    }
    Ok(all)
}
