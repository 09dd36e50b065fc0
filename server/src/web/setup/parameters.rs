//! A form for each group of parameters.

use actix_web::http::StatusCode;
use actix_web::{HttpResponse, web};
use askama::Template;
use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::Serialize;
use stadera_wire::param::{Kind, Param, Table};

use super::unit::{Texts, Unit, notice};
use crate::service::Service;
use crate::service::accounts::Caller;
use crate::service::commands::setup::why_not_writable;
use crate::text::{Language, Message};
use crate::web::Problem;
use crate::web::layout::format::typed_number;
use crate::web::layout::{Layout, Notice, html, html_with};

/// Starts the name of the hidden field that holds what a parameter was when the form was drawn.
const WAS: &str = "was.";

/// A parameter and its present value.
#[derive(Serialize, JsonSchema)]
pub(super) struct Parameter {
    /// Its name in the API and in backups.
    key: &'static str,
    /// What it means.
    label: &'static str,
    /// The menu that holds it.
    group: &'static str,
    /// As people write it; weights have the display's decimals.
    value: String,
    /// What it may hold, in words.
    allowed: String,
    /// Its possible values, if there is a list.
    choices: Vec<String>,
    /// It bears on the measurement.
    sealed: bool,
    /// The server can change it.
    writable: bool,
}

/// The parameters that were read, in the table's order.
pub(super) fn describe(table: &Table, texts: &Texts) -> Vec<Parameter> {
    let mut values: Vec<_> = table.params.iter().map(|param| param.default).collect();
    for (key, text) in texts {
        table.assign(&mut values, key, text).ok();
    }
    let division = (table.division)(&values);
    let describe = |param: &Param| {
        let mut allowed = String::new();
        param.kind.describe(division, &mut allowed).ok()?;
        let listed = matches!(param.kind, Kind::Choice(_) | Kind::OneOf(_));
        Some(Parameter {
            key: param.key,
            label: param.label,
            group: param.group,
            value: texts.get(param.key)?.clone(),
            choices: allowed.split(", ").filter(|_| listed).map(str::to_owned).collect(),
            allowed,
            sealed: param.sealed,
            writable: why_not_writable(param).is_none(),
        })
    };
    table.params.iter().filter_map(describe).collect()
}

#[derive(Template)]
#[template(path = "setup/parameters.html")]
struct Page {
    layout: Layout,
    unit: Unit,
    /// Or why they could not be read.
    parameters: Result<Vec<Parameter>, Problem>,
}

impl Page {
    async fn new(layout: Layout, unit: Unit) -> Self {
        let parameters = unit.read().await.and_then(|texts| Ok(describe(unit.table()?, &texts)));
        Self { layout, unit, parameters }
    }

    fn groups(&self) -> Vec<&[Parameter]> {
        self.parameters.iter().flat_map(|all| all.chunk_by(|one, next| one.group == next.group)).collect()
    }

    /// What its field holds: what was typed and is not saved yet, or else its value.
    fn text(&self, parameter: &Parameter) -> String {
        match self.layout.kept(parameter.key) {
            Some(typed) => typed.into(),
            None if parameter.choices.is_empty() => in_readers_form(&parameter.value),
            None => parameter.value.clone(),
        }
    }

    fn allowed(&self, parameter: &Parameter) -> Message {
        let Some((least, rest)) = parameter.allowed.split_once(" to ") else { return message!("page-parameters-ipv4") };
        let (most, unit) = rest.split_once(' ').unwrap_or((rest, ""));
        message!("page-parameters-range", least = in_readers_form(least), most = in_readers_form(most), unit)
    }

    fn can_change(&self, group: &[Parameter]) -> bool {
        group.iter().any(|parameter| parameter.writable)
    }

    fn question(&self, group: &[Parameter]) -> Message {
        let name = &self.unit.mirror.config.name;
        if group.iter().any(|parameter| parameter.sealed) {
            message!("page-parameters-sealed-question", name)
        } else {
            message!("page-parameters-question", name)
        }
    }
}

/// A label of the firmware's table, as a message.
pub(super) fn label(english: &str) -> Message {
    Message::label(english).unwrap_or_else(|| english.into())
}

/// A parameter's value, for the page that is being drawn. Only a number changes: an address keeps its points.
pub(super) fn in_readers_form(value: &str) -> String {
    Decimal::from_str_exact(value).map_or(value.into(), |_| Language::being_written().number(value))
}

pub(super) async fn page(
    service: web::Data<Service>,
    layout: Layout,
    caller: Caller,
    id: web::Path<String>,
) -> Result<HttpResponse, Problem> {
    Ok(html(&Page::new(layout, Unit::find(&service, &caller, &id)?).await))
}

/// Writes only the fields that were edited: the others may have changed at the keypad since the form was drawn. If
/// the form names a `group`, edits in the others come back unsaved.
pub(super) async fn change(
    service: web::Data<Service>,
    layout: Layout,
    caller: Caller,
    id: web::Path<String>,
    web::Form(form): web::Form<Texts>,
) -> Result<HttpResponse, Problem> {
    let unit = Unit::find(&service, &caller, &id)?;
    let edit = |param: &'static Param| {
        let text = form.get(param.key)?;
        let was = form.get(&format!("{WAS}{}", param.key))?;
        let shown = layout.language.applied(|| in_readers_form(was));
        (text.trim() != was && text.trim() != shown).then_some((param, text, was))
    };
    let all_edits: Vec<_> = unit.table()?.params.iter().filter_map(edit).collect();
    let is_sent = |param: &Param| form.get("group").is_none_or(|group| group == param.group);
    let edits: Vec<_> = all_edits.iter().filter(|(param, ..)| is_sent(param)).collect();
    let typed = all_edits.iter().map(|&(param, text, _)| (param, text));
    let unsent = typed.clone().filter(|(param, _)| !is_sent(param)).map(|(param, text)| (param.key, text));
    if edits.is_empty() {
        return Ok(Notice::done(phrase!("page-parameters-nothing-edited")).keeping(unsent).redirect(&unit.path("")));
    }
    let exact = edits.iter().map(|(param, text, was)| Ok((param.key.into(), unambiguous(param, text, was)?)));
    let outcome = match exact.collect() {
        Ok(parameters) => unit.write(parameters).await,
        Err(problem) => Err(problem),
    };
    if outcome.is_ok() {
        return Ok(notice(&outcome).keeping(unsent).redirect(&unit.path("")));
    }
    let refusal = notice(&outcome).keeping(typed.map(|(param, text)| (param.key, text)));
    Ok(html_with(StatusCode::CONFLICT, &Page::new(layout.with(refusal), unit).await))
}

/// A typed number in the one form that the table reads. The old value's decimals settle what `1.250` means.
fn unambiguous(param: &Param, text: &str, was: &str) -> Result<String, Problem> {
    if matches!(param.kind, Kind::Choice(_) | Kind::OneOf(_) | Kind::Ipv4) {
        return Ok(text.into());
    }
    let decimals = was.parse().ok().map(|was: Decimal| was.scale());
    match typed_number(text, decimals) {
        Ok(number) => Ok(number.normalize().to_string()),
        Err(why) => Err(Problem::bad_request(message!("web-wrong-parameter", parameter = label(param.label), why))),
    }
}
