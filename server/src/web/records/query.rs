//! Filters as they stand in a URL. The pages, the API and the exports read the same ones.

use std::future::{Ready, ready};

use actix_web::dev::Payload;
use actix_web::{FromRequest, HttpRequest, web};
use chrono_tz::Tz;
use serde_json::{Value, json};
use stadera_wire::AlibiId;

use crate::service::records::{AuditFilter, Paging, Period, SortOrder, WeighingFilter};
use crate::text::Message;
use crate::web::host::Host;
use crate::web::openapi::{Draft, Takes};
use crate::web::{Problem, Route};

pub(in crate::web) const PERIOD: &[&str] = &["from", "to"];
pub(in crate::web) const INSTRUMENT: &[&str] = &["instrument"];
pub(crate) const WEIGHINGS: &[&str] =
    &["instrument", "alibi_id", "kind", "reference", "reference_part", "from", "to", "time"];
pub(in crate::web) const AUDIT: &[&str] = &["actor", "action", "instrument", "from", "to"];
pub(crate) const PAGING: &[&str] = &["after", "limit", "order"];
pub(in crate::web) const FORMAT: &[&str] = &["format", "decimal"];
const DEFAULT_LIMIT: i64 = 100;

/// What the OpenAPI document says of a parameter.
pub(in crate::web) fn schema(name: &str) -> Value {
    let number = |least, most: i64| json!({ "type": "integer", "minimum": least, "maximum": most });
    let text = json!({ "type": "string" });
    let time = json!({ "type": "string", "pattern": "^ *[0-9]", "examples": ["2026-03-01"] });
    // Not in the catalogue: these are the words of the OpenAPI document.
    let (mut schema, about) = match name {
        "instrument" => (text, "The instrument's ID."),
        "alibi_id" => (number(0, i64::from(AlibiId::COUNT) - 1), "In any epoch."),
        "kind" => (json!({ "enum": ["alibi", "process"] }), "A process weighing is not for trade."),
        "reference" => (text, "The whole reference, in any letter case."),
        "reference_part" => (text, "Any part of the reference, in any letter case."),
        "time" => (
            json!({ "enum": ["recorded", "made"] }),
            "Which time the period goes by; `made` gives a total's weighings.",
        ),
        "vehicle" | "customer" | "product" => (text, "The whole name, in any letter case."),
        "text" => (text, "A ticket's number, an alibi ID, or any part of a name."),
        "state" => (json!({ "enum": ["open", "closed", "void"] }), "The tickets' state."),
        "flagged" => (json!({ "type": "boolean" }), "Whether the tickets have a flag."),
        "by" => (json!({ "enum": ["product", "customer", "vehicle"] }), "By product unless given."),
        "site" => (text, "The site's name."),
        "number" => (number(1, i64::MAX), "The ticket's number."),
        "version" => (text, "The hash that ends a version which is not counted."),
        "actor" => (text, "Who did it."),
        "action" => (text, "A whole action, like `command.done`, or its area, like `command`."),
        "from" => (time, "A date or a time; in the site's zone unless it has an offset."),
        "to" => (time, "The last date, or the first instant after the period."),
        "after" => (number(0, i64::MAX), "The `next` of the page before."),
        "limit" => (number(1, Paging::MAX_LIMIT), "The most items."),
        "order" => (json!({ "enum": ["oldest", "newest"] }), "Which come first."),
        "format" => (json!({ "enum": ["csv", "jsonl"] }), "CSV unless given."),
        "decimal" => (json!({ "enum": ["point", "comma"] }), "The decimal sign of a CSV file."),
        _ => (text, ""),
    };
    schema["description"] = about.into();
    schema
}

/// Its route names the parameters, with `filtered`.
impl Takes for Query {}

impl Route {
    pub(crate) fn filtered(self, names: &'static [&[&str]]) -> Self {
        let described = move |draft: &mut Draft<'_>| {
            for name in names.concat() {
                draft.parameter("query", name, false, schema(name))["allowEmptyValue"] = true.into();
            }
        };
        // Not in the catalogue: these are the words of the OpenAPI document.
        self.noting(described).refusing(400, "A parameter is unknown, repeated or wrong.")
    }
}

/// The parameters that have a value. A form sends its empty fields too.
pub(crate) struct Query {
    pairs: Vec<(String, String)>,
    zone: Tz,
    /// Why `instrument` names no single one, where that has been looked into.
    ambiguity: Option<Problem>,
}

impl FromRequest for Query {
    type Error = Problem;
    type Future = Ready<Result<Self, Problem>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        let zone = request.app_data::<web::Data<Host>>().map_or(Tz::UTC, |host| host.timezone);
        let pairs = serde_urlencoded::from_str(request.query_string());
        let query = |mut pairs: Vec<(String, String)>| {
            pairs.retain(|(_, value)| !value.trim().is_empty());
            Self { pairs, zone, ambiguity: None }
        };
        ready(pairs.map(query).map_err(|error| Problem::bad_request(error.to_string())))
    }
}

impl Query {
    /// Refuses any other parameter: a misspelt filter that was ignored would answer another question.
    pub(crate) fn only(&self, known: &[&[&str]]) -> Result<&Self, Problem> {
        let known = known.concat();
        for (at, (name, _)) in self.pairs.iter().enumerate() {
            if !known.contains(&name.as_str()) {
                let why = message!("web-no-such-parameter", name = format!("{name:?}"), known = known.join(", "));
                return Err(Problem::bad_request(why));
            }
            if self.pairs[..at].iter().any(|(earlier, _)| earlier == name) {
                return Err(Problem::bad_request(message!("web-parameter-twice", name)));
            }
        }
        Ok(self)
    }

    pub(crate) fn get(&self, name: &str) -> Option<&str> {
        self.pairs.iter().find(|(each, _)| each == name).map(|(_, value)| value.trim())
    }

    /// Every value of a parameter that may be repeated, or hold several with commas between them.
    pub(in crate::web) fn all(&self, name: &str) -> Vec<&str> {
        let values = self.pairs.iter().filter(|(each, _)| each == name).flat_map(|(_, value)| value.split(','));
        values.map(str::trim).filter(|value| !value.is_empty()).collect()
    }

    pub(super) fn with(mut self, name: &str, value: String) -> Self {
        self.pairs.retain(|(each, _)| each != name);
        self.pairs.push((name.into(), value));
        self
    }

    pub(super) fn refused(self, ambiguity: Problem) -> Self {
        Self { ambiguity: Some(ambiguity), ..self }
    }

    pub(super) fn instrument(&self) -> Result<Option<&str>, Problem> {
        self.ambiguity.clone().map_or(Ok(self.get("instrument")), Err)
    }

    /// For a form's field.
    pub(crate) fn typed(&self, name: &str) -> &str {
        self.get(name).unwrap_or_default()
    }

    pub(crate) fn text(&self, name: &str) -> Option<String> {
        self.get(name).map(Into::into)
    }

    /// Those of `names` that are set.
    pub(crate) fn among(&self, names: &'static [&str]) -> Vec<(&'static str, &str)> {
        names.iter().filter_map(|name| Some((*name, self.get(name)?))).collect()
    }

    /// The same as a query string.
    pub(in crate::web) fn encoded(&self, names: &'static [&str]) -> String {
        serde_urlencoded::to_string(self.among(names)).unwrap_or_default()
    }

    pub(crate) fn choice<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> Result<Option<T>, Problem> {
        let Some(text) = self.get(name) else { return Ok(None) };
        if let Some((_, value)) = choices.iter().find(|(each, _)| each.eq_ignore_ascii_case(text)) {
            return Ok(Some(*value));
        }
        let names = choices.iter().map(|(name, _)| Message::from(*name));
        let choices = names.reduce(|first, second| message!("web-one-or-other", first, second)).unwrap_or_default();
        Err(Problem::bad_request(message!("web-not-a-choice", name, text = format!("{text:?}"), choices)))
    }

    pub(crate) fn number(&self, name: &str, least: i64, most: i64) -> Result<Option<i64>, Problem> {
        let Some(text) = self.get(name) else { return Ok(None) };
        let number = text.parse().ok().filter(|number| (least..=most).contains(number)).map(Some);
        number.ok_or_else(|| {
            Problem::bad_request(message!("web-not-in-range", name, text = format!("{text:?}"), least, most))
        })
    }

    pub(crate) fn period(&self) -> Result<Period, Problem> {
        Ok(Period::parse(self.get("from"), self.get("to"), self.zone)?)
    }

    pub(crate) fn paging(&self, usual: SortOrder) -> Result<Paging, Problem> {
        let orders = [("oldest", SortOrder::Oldest), ("newest", SortOrder::Newest)];
        Ok(Paging {
            after: self.number("after", 0, i64::MAX)?,
            limit: self.number("limit", 1, Paging::MAX_LIMIT)?.unwrap_or(DEFAULT_LIMIT),
            order: self.choice("order", &orders)?.unwrap_or(usual),
        })
    }

    pub(crate) fn weighings(&self) -> Result<WeighingFilter, Problem> {
        Ok(WeighingFilter {
            instrument: self.text("instrument"),
            alibi_id: self.number("alibi_id", 0, i64::from(AlibiId::COUNT) - 1)?,
            for_trade: self.choice("kind", &[("alibi", true), ("process", false)])?,
            reference: self.text("reference"),
            reference_part: self.text("reference_part"),
            by_time_made: self.choice("time", &[("recorded", false), ("made", true)])?.unwrap_or(false),
            period: self.period()?,
            ..WeighingFilter::default()
        })
    }

    pub(in crate::web) fn audit(&self) -> Result<AuditFilter, Problem> {
        Ok(AuditFilter {
            actor: self.text("actor"),
            action: self.text("action"),
            subject: self.text("instrument"),
            period: self.period()?,
            ..AuditFilter::default()
        })
    }
}
