//! Calibration with test weights, one step at a time, and whatever other setup commands a driver has.

use actix_web::{HttpResponse, web};
use askama::Template;
use serde::Deserialize;

use super::unit::{Unit, notice};
use crate::service::Service;
use crate::service::accounts::Caller;
use crate::service::commands::setup::{CALIBRATE_END, CALIBRATE_POINT, CALIBRATE_SPAN, CALIBRATE_ZERO, WRITE};
use crate::service::commands::{Action, Clearance, Command};
use crate::service::live::{Reading, Snapshot};
use crate::text::Worded;
use crate::web::Problem;
use crate::web::layout::format::typed_number;
use crate::web::layout::{Layout, html};

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Step {
    #[default]
    Zero,
    Span,
    Points,
    Check,
}

impl Step {
    fn name(self) -> &'static str {
        ["zero", "span", "points", "check"][self as usize]
    }
}

/// Each command of the guide, and the step that follows it.
const GUIDE: [(Action, Step); 4] = [
    (CALIBRATE_ZERO, Step::Span),
    (CALIBRATE_SPAN, Step::Check),
    (CALIBRATE_POINT, Step::Points),
    (CALIBRATE_END, Step::Check),
];

#[derive(Template)]
#[template(path = "setup/calibration.html")]
struct Page {
    layout: Layout,
    unit: Unit,
    step: Step,
    seen: Snapshot,
}

impl Page {
    fn reading(&self) -> Reading {
        self.seen.reading.clone().unwrap_or_default()
    }

    /// The commands of the setup that neither the guide nor the page of parameters gives.
    fn others(&self) -> Vec<Action> {
        let is_other = |action: &&Action| {
            let guided = GUIDE.iter().any(|(each, _)| each.name == action.name);
            action.clearance == Clearance::Setup && action.name != WRITE.name && !guided
        };
        self.unit.mirror.actions.iter().filter(is_other).copied().collect()
    }
}

#[derive(Deserialize)]
pub(super) struct Place {
    #[serde(default)]
    step: Step,
}

pub(super) async fn page(
    service: web::Data<Service>,
    layout: Layout,
    caller: Caller,
    id: web::Path<String>,
    place: web::Query<Place>,
) -> Result<HttpResponse, Problem> {
    let unit = Unit::find(&service, &caller, &id)?;
    Ok(html(&Page { layout, seen: unit.mirror.snapshot(), unit, step: place.step }))
}

#[derive(Deserialize)]
pub(super) struct Form {
    command: String,
    value: Option<String>,
    #[serde(default)]
    step: Step,
}

pub(super) async fn take_step(
    service: web::Data<Service>,
    caller: Caller,
    id: web::Path<String>,
    web::Form(form): web::Form<Form>,
) -> Result<HttpResponse, Problem> {
    let unit = Unit::find(&service, &caller, &id)?;
    let decimals = unit.mirror.snapshot().scale.division.map(|division| division.scale());

    let outcome = match form.value.as_deref().map(|text| typed_number(text, decimals)).transpose() {
        Ok(value) => unit.run(Command { value, ..Command::named(&form.command) }).await,
        Err(why) => Err(Problem::bad_request(why.message())),
    };
    let onward = GUIDE.iter().find(|(action, _)| outcome.is_ok() && action.name == form.command);
    let step = onward.map_or(form.step, |(_, next)| *next);
    let typed = form.value.filter(|_| outcome.is_err()).map(|text| (form.command, text));
    Ok(notice(&outcome).keeping(typed).redirect(&unit.path(&format!("/calibration?step={}", step.name()))))
}
