//! The page of trends: several instruments over any period, and what happened to them. Every view has an address.

use std::time::Duration;

use actix_web::http::StatusCode;
use actix_web::{HttpResponse, web};
use askama::Template;
use chrono::NaiveDateTime;

use super::axis::{instant, stamp};
use super::drawing::Drawing;
use super::marks::Mark;
use super::subject::MAX_SUBJECTS;
use super::window::{SHORTEST_S, SPANS, Window};
use crate::service::Service;
use crate::service::accounts::{Caller, Role};
use crate::service::live::Room;
use crate::service::records::Period;
use crate::text::Message;
use crate::text::format::age;
use crate::web::Problem;
use crate::web::layout::{Layout, MAX_CHOICES, Notice, Search, html_with};
use crate::web::records::query::Query;

/// How many instruments the page opens with.
const FIRST_SHOWN: usize = 4;
const MAX_LISTED_MARKS: usize = 100;
const ZOOM: i64 = 3;

#[derive(Template)]
#[template(path = "trends/page.html")]
struct Page {
    layout: Layout,
    query: Query,
    /// Each area, with what can be shown of it.
    areas: Vec<(Message, Vec<Choice>)>,
    /// Whether the plant has too many to offer them all, so that the form has a search.
    is_large: bool,
    room: Room,
    /// `None` if what was asked for was refused.
    drawing: Option<Drawing>,
    sees_records: bool,
}

struct Choice {
    id: String,
    name: String,
    is_shown: bool,
}

pub(super) async fn page(
    service: web::Data<Service>,
    mut layout: Layout,
    caller: Caller,
    query: Query,
) -> HttpResponse {
    let config = service.config();
    let mut ids = query.all("show");
    // The form always sends `span`, so a visitor who has unticked everything is told so.
    if ids.is_empty() && query.get("span").is_none() {
        ids = config.instruments.iter().take(FIRST_SHOWN).map(|unit| unit.id.as_str()).collect();
    }
    let has_instruments = !config.instruments.is_empty();
    let drawing = if has_instruments { Some(draw(&service, &ids, &query, caller.role).await) } else { None };
    let mut status = StatusCode::OK;
    if let Some(Err(problem)) = &drawing {
        status = problem.status;
        layout.notice = Some(Notice::refused(problem.sentence()));
    }
    let areas = areas(&service, &ids, &Search::new(query.typed("find")));
    let is_large = config.instruments.len() + config.adders.len() > MAX_CHOICES;
    let room = service.history().room();
    let sees_records = caller.role.includes(Role::Auditor);
    html_with(
        status,
        &Page { layout, query, areas, is_large, room, drawing: drawing.and_then(Result::ok), sees_records },
    )
}

async fn draw(service: &Service, ids: &[&str], query: &Query, role: Role) -> Result<Drawing, Problem> {
    let apart = query.choice("plots", &[("apart", true), ("shared", false)])?.unwrap_or(false);
    Drawing::new(service, ids, Window::asked(query, service.config().server.zone())?, apart, role).await
}

/// Those that are shown, and as many as a form offers of those that `search` finds.
fn areas(service: &Service, shown: &[&str], search: &Search) -> Vec<(Message, Vec<Choice>)> {
    let config = service.config();
    let instruments = config.instruments.iter().map(|unit| (&unit.area, &unit.id, &unit.name));
    let adders = config.adders.iter().map(|adder| (&adder.area, &adder.id, &adder.name));
    let mut areas = Vec::<(Message, Vec<Choice>)>::new();
    let mut offered = 0;
    for (area, id, name) in instruments.chain(adders) {
        let is_shown = shown.contains(&id.as_str());
        let words = || format!("{id} {name} {}", area.as_deref().unwrap_or_default());
        let is_offered = offered < MAX_CHOICES && search.finds(words);
        if !is_shown && !is_offered {
            continue;
        }
        offered += usize::from(is_offered);
        let area = area.as_deref().map_or(message!("page-overview-no-area"), Message::from);
        let choice = Choice { id: id.clone(), name: name.clone(), is_shown };
        match areas.iter_mut().rfind(|(name, _)| *name == area) {
            Some((_, choices)) => choices.push(choice),
            None => areas.push((area, vec![choice])),
        }
    }
    areas
}

impl Page {
    /// The type and the value of the field for a time. A browser's own field cannot hold what is not a local time,
    /// nor tell the two passes of a repeated hour apart, so those get a field of text.
    fn time_field(&self, name: &str) -> (&'static str, String) {
        let typed = self.query.typed(name);
        let shown =
            self.drawing.as_ref().filter(|drawing| !drawing.window.is_live || !typed.is_empty()).and_then(|drawing| {
                match name {
                    "from" => Some(drawing.window.period.start),
                    "to" => Some(drawing.window.period.end),
                    _ => drawing.window.cursor,
                }
            });
        let Some(time) = shown.map(|time| instant(time).with_timezone(&self.layout.zone)) else {
            let is_local = |form| NaiveDateTime::parse_from_str(typed, form).is_ok();
            let fits = typed.is_empty() || ["%FT%T", "%FT%R"].into_iter().any(is_local);
            let is_repeated = Period::parse(Some(typed), None, self.layout.zone).is_err() && !typed.is_empty();
            return (if fits && !is_repeated { "datetime-local" } else { "text" }, typed.into());
        };
        let local = time.format("%FT%T").to_string();
        match Period::parse(Some(&local), None, self.layout.zone) {
            Ok(_) => ("datetime-local", local),
            Err(_) => ("text", time.to_rfc3339()),
        }
    }

    /// From when each resolution is kept that the bound has cut short.
    fn trimmed(&self) -> Vec<Message> {
        let words = |&(step_s, from): &(i64, i64)| {
            let step = age(Duration::from_secs(step_s.unsigned_abs()));
            message!("page-trend-trimmed", step, time = self.layout.time(instant(from)))
        };
        self.room.trimmed.iter().map(words).collect()
    }

    /// The links that move and zoom, as far as there is anywhere to go.
    fn moves(&self, drawing: &Drawing) -> Vec<(Message, String)> {
        let window = &drawing.window;
        let is_at_present = window.period.end >= self.layout.now.timestamp();
        let moves = [
            (message!("page-earlier"), window.moved(-1), true),
            (message!("page-later"), window.moved(1), !is_at_present),
            (message!("page-trend-zoom-in"), window.zoomed(window.length_s() / ZOOM), window.length_s() > SHORTEST_S),
            (message!("page-trend-zoom-out"), window.zoomed(window.length_s() * ZOOM), true),
        ];
        let possible = moves.into_iter().filter(|(.., is_possible)| *is_possible);
        possible.map(|(label, period, _)| (label, drawing.link(period, window.cursor))).collect()
    }

    /// The marks that the table has room for, newest first: those nearest to the cursor, or else the latest.
    fn listed<'a>(&self, drawing: &'a Drawing) -> Vec<&'a Mark> {
        let focus = drawing.window.cursor.unwrap_or(drawing.window.period.end);
        let mut marks: Vec<_> = drawing.marks.all.iter().collect();
        marks.sort_by_key(|mark| (mark.at.timestamp() - focus).abs());
        marks.truncate(MAX_LISTED_MARKS);
        marks.sort_by_key(|mark| std::cmp::Reverse(mark.at));
        marks
    }

    fn moment(&self, drawing: &Drawing, mark: &Mark) -> String {
        drawing.link(drawing.window.period.clone(), Some(mark.at.timestamp()))
    }
}
