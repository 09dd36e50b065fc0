//! The pages of cranes.

use std::cmp::Reverse;

use actix_web::{HttpResponse, web};
use askama::Template;
use rust_decimal::Decimal;

use super::api::unreadable;
use super::overloads::{self, MAX_OVERLOADS, Overload};
use crate::service::Service;
use crate::service::accounts::{Caller, Role};
use crate::service::alarms::Alarm;
use crate::service::live::{
    AdderView, BANDS, Level, LifeView, Lift, LiftSummary, MemberView, OVERHAUL_WARNING_PERCENT, State,
};
use crate::text::Message;
use crate::web::layout::format::{percent, state_badge};
use crate::web::layout::{Layout, Paged, Pager, html};
use crate::web::trends::Chart;
use crate::web::{Problem, lookup};

const CRANES_A_PAGE: usize = 48;
const RECENT_LIFTS: u32 = 10;

#[derive(Template)]
#[template(path = "cranes/list.html")]
struct ListPage {
    layout: Layout,
    cranes: Vec<AdderView>,
    pager: Pager,
}

pub(super) async fn list(service: web::Data<Service>, layout: Layout) -> HttpResponse {
    let mut all = service.cranes().cranes();
    if all.len() > CRANES_A_PAGE {
        // Those over their limit come first, then those with no total, then those near their limit.
        all.sort_by_key(|crane| (crane.level != Some(Level::Over), crane.reason.is_none(), Reverse(crane.level)));
    }
    let Paged { items, pager } = layout.paged("page", &all, CRANES_A_PAGE);
    let cranes = items.iter().map(|crane| service.cranes().with_life(crane.clone())).collect();
    html(&ListPage { layout, cranes, pager })
}

#[derive(Template)]
#[template(path = "cranes/crane.html")]
struct CranePage {
    layout: Layout,
    crane: AdderView,
    chart: Chart,
    /// Its own and its hoists'.
    alarms: Vec<Alarm>,
    /// `None` if they cannot be read: the load is worth showing all the same.
    lifts: Option<Vec<Lift>>,
}

pub(super) async fn crane(
    service: web::Data<Service>,
    layout: Layout,
    caller: Caller,
    id: web::Path<String>,
) -> Result<HttpResponse, Problem> {
    let chart = Chart::recent(&service, &id, caller.role).await?;
    let lifts = service.cranes().lifts(&id, None, RECENT_LIFTS).await.ok();
    // Last, so that the loads are no older than they need be.
    let crane = lookup::crane(&service, &id)?;
    let mut alarms = service.alarms();
    alarms.retain(|alarm| alarm.subject == *id || crane.config.members.contains(&alarm.subject));
    Ok(html(&CranePage { layout, crane, chart, alarms, lifts }))
}

#[derive(Template)]
#[template(path = "cranes/report.html")]
struct Report {
    layout: Layout,
    crane: AdderView,
    /// Of each member.
    rated_loads: Vec<Option<Decimal>>,
    lifts: LiftSummary,
    /// The latest, and whether there are earlier ones. `None` unless the user may read records.
    overloads: Option<(Vec<Overload>, bool)>,
}

pub(super) async fn report(
    service: web::Data<Service>,
    layout: Layout,
    caller: Caller,
    id: web::Path<String>,
) -> Result<HttpResponse, Problem> {
    let crane = lookup::crane(&service, &id)?;
    let rated_load = |member: &MemberView| Some(service.instrument(&member.id)?.config.hoist.as_ref()?.rated_load);
    let mut overloads = None;
    if caller.role >= Role::Auditor {
        overloads = Some(overloads::latest(&service, &id).await?);
    }
    let lifts = service.cranes().lift_summary(&id).await.map_err(unreadable)?;
    Ok(html(&Report { layout, rated_loads: crane.members.iter().map(rated_load).collect(), crane, lifts, overloads }))
}

/// How a load looks: a badge for whatever is abnormal, and a bar against its limit.
struct Look {
    tone: &'static str,
    badge: Message,
    fill: Option<Decimal>,
}

impl Look {
    fn new(state: State, level: Option<Level>, load: Option<Decimal>, limit: Option<Decimal>) -> Self {
        let tone = match (state, level) {
            (State::Ok, Some(Level::Over)) | (State::Overload | State::Fault, _) => "bad",
            (State::Ok, Some(Level::Warning)) => "warn",
            (State::Ok, _) => "",
            _ => "warn",
        };
        let badge = match (state_badge(state), level) {
            (Some(badge), _) => badge.into(),
            (None, Some(Level::Over)) => message!("page-crane-over-limit"),
            (None, Some(Level::Warning)) => message!("page-crane-near-limit"),
            (None, _) => Message::default(),
        };
        Self { tone, badge, fill: limit.map(|limit| percent(load.unwrap_or_default(), limit)) }
    }

    fn of_member(member: &MemberView) -> Self {
        let look = Self::new(member.state, member.level, member.load, member.limit);
        let has_only_net = member.net.is_some() && member.load.is_none();
        if has_only_net { Self { badge: message!("page-crane-no-gross-load"), ..look } } else { look }
    }

    fn of_crane(crane: &AdderView) -> Self {
        match &crane.members[..] {
            [only] => Self::of_member(only),
            _ if crane.state != State::Ok => Self {
                badge: message!("page-crane-no-total"),
                ..Self::new(crane.state, None, None, crane.config.limit)
            },
            _ => Self::new(crane.state, crane.level, crane.load(), crane.config.limit),
        }
    }
}

/// What is wrong with a crane's members, unless the reason for its missing total says so already.
fn doubt(crane: &AdderView) -> Option<Message> {
    let mismatch = crane.mismatch.as_ref()?;
    let is_said = crane.reason.as_ref().is_some_and(|reason| reason.contains(mismatch.as_str()));
    (!is_said).then(|| message!("page-sentence", reason = mismatch))
}

/// One column of a load spectrum.
struct Band {
    /// Of the rated load.
    label: Message,
    /// Of the running time.
    percent: Decimal,
    /// Of the tallest column.
    height: Decimal,
}

fn spectrum(life: &LifeView) -> Vec<Band> {
    let all = life.spectrum_hours.iter().sum();
    let most = life.spectrum_hours.into_iter().max().unwrap_or_default();
    let label =
        |band: usize| if band < BANDS { (band * 10).to_string().into() } else { message!("page-cranes-band-over") };
    let band =
        |(band, hours)| Band { label: label(band), percent: percent(hours, all).round(), height: percent(hours, most) };
    (1..).zip(life.spectrum_hours).map(band).collect()
}

fn life_tone(life: &LifeView) -> &'static str {
    match life.used_percent {
        used if used >= Decimal::ONE_HUNDRED => "bad",
        used if used >= OVERHAUL_WARNING_PERCENT.into() => "warn",
        _ => "",
    }
}

fn life_fill(life: &LifeView) -> Decimal {
    life.used_percent.min(Decimal::ONE_HUNDRED)
}

/// When the overhaul falls due. The rate of use is known only roughly, so a date would promise too much.
fn overhaul(life: &LifeView, layout: &Layout) -> Message {
    match life.overhaul_at.map(|at| (at - layout.now).num_days()) {
        _ if life.remaining_hours.is_zero() => message!("page-overhaul-due"),
        None => message!("page-overhaul-unknown"),
        Some(..45) => message!("page-overhaul-within-weeks"),
        Some(days @ ..700) => message!("page-overhaul-in-months", months = (days + 15) / 30),
        Some(days @ ..3650) => message!("page-overhaul-in-years", years = (days + 182) / 365),
        Some(_) => message!("page-overhaul-far-off"),
    }
}

fn hours(hours: &Decimal) -> Message {
    let mut value = hours.round_dp(2);
    value.rescale(2);
    message!("page-quantity-in-unit", value, unit = "h")
}

fn seconds(lift: &Lift) -> Message {
    message!("page-quantity-in-unit", value = Decimal::new(lift.duration_ms / 100, 1), unit = "s")
}
