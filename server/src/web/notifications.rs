//! The channels that tell people of alarms, as a page and as JSON, and testing one. A webhook's address is in neither.

use actix_web::{HttpResponse, web};
use askama::Template;
use schemars::JsonSchema;
use serde::Serialize;

use super::layout::{Layout, Notice, format, html};
use super::list::List;
use super::{Problem, Route, Who};
use crate::service::accounts::{Caller, Role};
use crate::service::notifications::{ChannelConfig, Status, Target, Topic};
use crate::service::{Refusal, Service};
use crate::text::Message;

pub(super) fn routes() -> Vec<Route> {
    let supervisor = Who::Role(Role::Supervisor);
    vec![
        Route::get("/notifications", supervisor, page),
        Route::post("/notifications/{id}/test", supervisor, from_form),
        // Not in the catalogue: these are the words of the OpenAPI document.
        Route::api_get("/api/v1/notifications", supervisor, "List the notification channels", list),
        Route::api_post("/api/v1/notifications/{id}/test", supervisor, "Send a test through a channel", from_api)
            .refusing(409, "It was not delivered."),
    ]
}

/// One `[[notify]]`, and how it stands.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "Channel")]
struct View {
    id: String,
    /// `webhook` or `mail`.
    by: &'static str,
    /// Those to whom it sends mail.
    recipients: Vec<String>,
    #[serde(flatten)]
    status: Status,
    #[serde(skip)]
    config: ChannelConfig,
}

impl View {
    fn all(service: &Service) -> Vec<Self> {
        let view = |(config, status): (ChannelConfig, Status)| {
            let recipients = match &config.target {
                Target::Mail(recipients) => recipients.iter().map(|each| each.email.to_string()).collect(),
                Target::Webhook { .. } => Vec::new(),
            };
            Self { id: config.id.clone(), by: config.target.name(), recipients, status, config }
        };
        service.channels().into_iter().map(view).collect()
    }

    /// What it is told of, a sentence for each rule.
    fn rules(&self) -> Vec<Message> {
        let config = &self.config;
        let sends = |topic| config.topics.contains(&topic);
        let mut rules = Vec::new();
        if sends(Topic::Raised) {
            rules.push(message!("page-notify-priorities", least = config.priorities.last().unwrap_or(&"low")));
            rules.extend(
                (!config.areas.is_empty()).then(|| message!("page-notify-areas", areas = config.areas.join(", "))),
            );
            let days = config.hours.days.iter().map(|day| message!("page-weekday", day = day.number_from_monday()));
            let spans =
                config.hours.spans.iter().map(|(start, end)| format!("{}–{}", start.format("%R"), end.format("%R")));
            let times: Vec<_> = days.chain(spans.map(Message::from)).collect();
            rules.extend(
                (!times.is_empty()).then(|| message!("page-notify-hours", times = Message::joined(times, ", "))),
            );
            rules
                .extend(config.escalate_after.map(|wait| message!("page-notify-escalation", wait = format::age(wait))));
        }
        rules.extend(sends(Topic::Cleared).then(|| message!("page-notify-cleared")));
        rules.extend(sends(Topic::Acknowledged).then(|| message!("page-notify-acknowledged")));
        rules.extend(sends(Topic::ShiftReport).then(|| message!("page-notify-shift-report")));
        rules
    }
}

#[derive(Template)]
#[template(path = "alarms/notifications.html")]
struct Page {
    layout: Layout,
    channels: Vec<View>,
}

async fn page(service: web::Data<Service>, layout: Layout) -> HttpResponse {
    html(&Page { layout, channels: View::all(&service) })
}

async fn list(service: web::Data<Service>) -> Result<web::Json<List<View, String>>, Problem> {
    Ok(web::Json(List { items: View::all(&service), next: None }))
}

async fn from_form(
    service: web::Data<Service>,
    caller: Caller,
    id: web::Path<String>,
) -> Result<HttpResponse, Problem> {
    let notice = match service.test_channel(&caller, &id).await {
        Ok(()) if service.bench().is_some() => Notice::done(phrase!("page-notify-test-simulated")),
        Ok(()) => Notice::done(message!("page-notify-test-accepted", id)),
        Err(refusal @ Refusal::NotFound(_)) => return Err(refusal.into()),
        Err(refusal) => Notice::of(refusal),
    };
    Ok(notice.redirect("/notifications"))
}

async fn from_api(service: web::Data<Service>, caller: Caller, id: web::Path<String>) -> Result<(), Problem> {
    Ok(service.test_channel(&caller, &id).await?)
}
