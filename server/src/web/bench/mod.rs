//! The demo's bench: each simulated unit's front panel, with its keys, its load and ways to break it.

mod segments;

use actix_web::{HttpResponse, web};
use askama::Template;
use rust_decimal::Decimal;
use serde::Deserialize;
use stadera_sim::Truth;
use stadera_sim::panel::{Display, Layout as PanelLayout, Screen};

use super::layout::{Layout, Notice, html};
use super::{Problem, Route, Who};
use crate::service::Service;
use crate::service::accounts::Role;
use crate::service::bench::{Bench, SimulatedUnit};
use crate::service::live::{State, decimal};
use crate::text::{Message, Phrase};

const PAGE: usize = 24;
const MAX_HOLD_S: u8 = 10;

pub(super) fn routes() -> Vec<Route> {
    let supervisor = Who::Role(Role::Supervisor);
    vec![Route::get("/bench", supervisor, page), Route::post("/bench/{id}", supervisor, operate)]
}

#[derive(Template)]
#[template(path = "bench.html")]
struct BenchPage {
    layout: Layout,
    cards: Vec<Card>,
    page: usize,
    has_more: bool,
    unlit: String,
}

/// One unit on the bench.
struct Card {
    id: String,
    name: String,
    title: &'static str,
    /// What its slider sets.
    quantity: Phrase,
    has_cell: bool,
    key_hint: Option<Phrase>,
    unit: String,
    truth: Truth,
    panel: Option<PanelView>,
    by_hand: bool,
    slider: Slider,
    rated_load: Option<Decimal>,
    /// What the server makes of the unit.
    seen: Message,
    /// Whether that is an alarm or a state with no value.
    is_troubled: bool,
}

struct Slider {
    value: Decimal,
    end: Decimal,
    step: Decimal,
}

struct PanelView {
    keys: [&'static str; 4],
    lamps: Vec<(&'static str, bool)>,
    dim: bool,
    text: String,
    /// The steady and the blinking segments, on a display of digits.
    segments: Option<[String; 2]>,
    /// The first line before, at and after the cursor, and the second line.
    lines: [String; 4],
}

impl PanelView {
    fn new((layout, screen): &(&'static PanelLayout, Screen)) -> Self {
        let [upper, lower] = &screen.lines;
        let cursor = screen.cursor.unwrap_or(upper.len());
        let parts = [upper.get(..cursor), upper.get(cursor..=cursor), upper.get(cursor + 1..), Some(lower.as_str())];
        Self {
            keys: layout.keys,
            lamps: layout.lamps.iter().enumerate().map(|(bit, &lamp)| (lamp, screen.lamps >> bit & 1 == 1)).collect(),
            dim: screen.dim,
            text: format!("{upper} {lower}").trim().to_owned(),
            segments: (layout.display == Display::Digits).then(|| segments::paths(upper, screen.cursor)),
            lines: parts.map(|part| part.unwrap_or_default().replace('#', "■")),
        }
    }
}

impl Card {
    fn new(service: &Service, simulated: &SimulatedUnit) -> Option<Self> {
        let plan = &simulated.plan;
        let truth = simulated.truth().ok()?;
        let snapshot = service.instrument(&plan.unit.id)?.snapshot();
        let reading = snapshot.reading.as_ref();
        let value = reading
            .and_then(|reading| reading.main())
            .map(|value| message!("page-quantity-in-unit", value, unit = plan.unit.unit));
        let value = value.unwrap_or_default();
        let has_alarm = reading.is_some_and(|reading| !reading.alarms.is_empty());
        let seen = match snapshot.state {
            State::Ok if has_alarm => message!("page-bench-value-with-alarm", value),
            State::Ok => value,
            state => message!("page-state", state = state.name()),
        };
        let load = simulated.held_load().or(truth.gross.or(truth.value).map(decimal)).unwrap_or_default();
        Some(Self {
            id: plan.unit.id.clone(),
            name: plan.unit.name.clone(),
            title: plan.unit.spec.title,
            quantity: plan.simulation.work.quantity(),
            has_cell: plan.simulation.has_cell,
            key_hint: plan.simulation.key_hint,
            unit: plan.unit.unit.clone(),
            panel: truth.panel.as_ref().map(PanelView::new),
            by_hand: simulated.held_load().is_some(),
            slider: Slider { value: load, end: plan.round(most_load(simulated)), step: plan.division },
            rated_load: plan.rated_load,
            truth,
            seen,
            is_troubled: has_alarm || snapshot.state != State::Ok,
        })
    }

    /// Each switch: its label, whether it is thrown, and what a click asks for.
    fn switches(&self) -> Vec<(Phrase, bool, &'static str)> {
        let Truth { powered, cable_cut, cell_broken, .. } = self.truth;
        let switch =
            |label, thrown, [throw, undo]: [&'static str; 2]| (label, thrown, if thrown { undo } else { throw });
        let [power, cable, cell] = SWITCHES;
        let mut switches = vec![
            switch(phrase!("page-bench-power-off"), !powered, power),
            switch(phrase!("page-bench-cut-cable"), cable_cut, cable),
        ];
        if self.has_cell {
            switches.push(switch(phrase!("page-bench-break-cell"), cell_broken, cell));
        }
        switches
    }
}

/// The simulator's commands that throw and undo each switch.
// Not in the catalogue: the simulator reads these.
const SWITCHES: [[&str; 2]; 3] = [["power off", "power on"], ["cable cut", "cable ok"], ["cell broken", "cell ok"]];

/// The slider's end, which is far enough past the capacity to give an overload.
fn most_load(simulated: &SimulatedUnit) -> Decimal {
    simulated.plan.capacity * Decimal::new(11, 1)
}

fn bench(service: &Service) -> Result<&Bench, Problem> {
    service.bench().ok_or_else(|| Problem::not_found(phrase!("web-no-bench")))
}

#[derive(Deserialize)]
struct Place {
    #[serde(default)]
    page: usize,
}

async fn page(service: web::Data<Service>, layout: Layout, place: web::Query<Place>) -> Result<HttpResponse, Problem> {
    let mut units: Vec<_> = bench(&service)?.units().iter().collect();
    units.sort_by_key(|simulated| simulated.plan.rated_load.is_none());
    let mut pages = units.chunks(PAGE).skip(place.page);
    let cards =
        pages.next().unwrap_or_default().iter().filter_map(|simulated| Card::new(&service, simulated)).collect();
    let [unlit, _] = segments::paths("8.8.8.8.8.8.", None);
    Ok(html(&BenchPage { layout, cards, page: place.page, has_more: pages.next().is_some(), unlit }))
}

/// What one of a card's forms sends.
#[derive(Deserialize)]
struct CardForm {
    load: Option<Decimal>,
    switch: Option<String>,
    key: Option<String>,
    /// A second key, held with the first.
    with: Option<String>,
    #[serde(default)]
    seconds: u8,
}

async fn operate(
    service: web::Data<Service>,
    id: web::Path<String>,
    place: web::Query<Place>,
    form: web::Form<CardForm>,
) -> Result<HttpResponse, Problem> {
    let simulated = bench(&service)?.unit(&id).ok_or_else(|| Problem::not_found(message!("web-no-such-unit", id)))?;
    let outcome = match form.into_inner() {
        CardForm { load: Some(load), .. } if load.abs() <= most_load(simulated) + simulated.plan.division => {
            simulated.take_over(load)
        }
        CardForm { switch: Some(switch), .. } if SWITCHES.as_flattened().contains(&switch.as_str()) => {
            simulated.run(&switch)
        }
        CardForm { switch: Some(switch), .. } if switch == "script" => {
            simulated.hand_back();
            Ok(())
        }
        CardForm { key: Some(key), with, seconds: seconds @ ..=MAX_HOLD_S, .. } => {
            let second = with.filter(|with| !with.is_empty()).map(|with| format!("+{with}"));
            simulated.run(&format!("key {key}{} {seconds}", second.unwrap_or_default()))
        }
        _ => {
            return Err(Problem::bad_request(phrase!("web-wrong-bench-form")));
        }
    };
    let back = format!("/bench?page={}", place.page);
    Ok(match outcome {
        Ok(()) => HttpResponse::SeeOther().insert_header(("Location", format!("{back}#unit-{id}"))).finish(),
        Err(error) => {
            Notice::refused(message!("page-bench-refused", unit = simulated.plan.unit.name, error)).redirect(&back)
        }
    })
}
