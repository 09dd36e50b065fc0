//! What every page shares: the frame that `base.html` draws, the assets, notices, and numbers as people type them.

mod assets;
pub mod format;
mod notice;
pub mod typed;

use std::borrow::Borrow;
use std::future::{Ready, ready};

use actix_web::dev::Payload;
use actix_web::http::{StatusCode, header};
use actix_web::{FromRequest, HttpRequest, HttpResponse};
use askama::Template;
use chrono::{DateTime, Utc};
use chrono_tz::Tz;

pub use assets::asset;
pub use notice::Notice;

/// The context of `base.html`. A page takes it as a handler's argument, and keeps it in a field named `layout`.
pub struct Layout {
    /// The plant's name.
    pub site: String,
    /// The zone in which times are shown.
    pub zone: Tz,
    /// When the page was asked for.
    pub now: DateTime<Utc>,
    /// Whether this is the demo.
    pub simulated: bool,
    /// Who is signed in.
    pub user: Option<User>,
    /// The token that the page's forms send back.
    pub csrf: String,
    /// The sections that the user may open.
    pub links: Vec<Link>,
    /// Absent for a visitor who may not see live values.
    pub alarms: Option<AlarmBadge>,
    /// The outcome of what the user last did.
    pub notice: Option<Notice>,
    /// `light` or `dark`, if the user overrode the system's choice.
    pub theme: Option<&'static str>,
}

/// A signed-in person, or a token.
pub struct User {
    /// As the audit log names them.
    pub name: String,
    /// The role's name.
    pub role: &'static str,
}

/// An entry of the navigation.
pub struct Link {
    /// Where it leads.
    pub path: &'static str,
    /// What it says.
    pub label: &'static str,
    /// Whether the page belongs to this section.
    pub current: bool,
}

/// The state of all alarms in a few words.
#[derive(Clone, PartialEq, serde::Serialize)]
pub struct AlarmBadge {
    /// Such as `2 alarms, 1 new`.
    pub summary: String,
    /// `bad`, `warn`, `info`, or empty when all is quiet.
    pub tone: &'static str,
}

impl Layout {
    /// A date and time in the site's zone, to the second.
    pub fn time(&self, at: impl Borrow<DateTime<Utc>>) -> String {
        at.borrow().with_timezone(&self.zone).format("%Y-%m-%d %H:%M:%S").to_string()
    }

    /// A date in the site's zone.
    pub fn date(&self, at: impl Borrow<DateTime<Utc>>) -> String {
        at.borrow().with_timezone(&self.zone).format("%Y-%m-%d").to_string()
    }

    /// How long ago that was, such as `3 min`.
    pub fn since(&self, at: impl Borrow<DateTime<Utc>>) -> String {
        format::age((self.now - at.borrow()).to_std().unwrap_or_default())
    }

    /// The address of an embedded file.
    pub fn asset(&self, name: &str) -> String {
        assets::address(name)
    }

    /// Shows a notice on this very page, as when a form comes back refused.
    pub fn with(self, notice: Notice) -> Self {
        Self { notice: Some(notice), ..self }
    }

    fn of(request: &HttpRequest) -> Self {
        let theme = request.cookie("theme");
        Self {
            site: "Stadera".into(),
            zone: Tz::UTC,
            now: Utc::now(),
            simulated: false,
            user: None,
            csrf: String::new(),
            links: Vec::new(),
            alarms: None,
            notice: Notice::take(request.query_string()),
            theme: ["light", "dark"].into_iter().find(|name| theme.as_ref().is_some_and(|set| set.value() == *name)),
        }
    }
}

impl FromRequest for Layout {
    type Error = actix_web::Error;
    type Future = Ready<Result<Self, Self::Error>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        ready(Ok(Self::of(request)))
    }
}

/// Answers 200 with a page.
pub fn html(page: &impl Template) -> HttpResponse {
    html_with(StatusCode::OK, page)
}

/// Answers with a page and another status.
pub fn html_with(status: StatusCode, page: &dyn askama::DynTemplate) -> HttpResponse {
    match page.dyn_render() {
        Ok(body) => HttpResponse::build(status)
            .content_type("text/html; charset=utf-8")
            .insert_header((header::CACHE_CONTROL, "no-store"))
            .body(body),
        Err(error) => {
            tracing::error!(%error, "a page could not be drawn");
            HttpResponse::InternalServerError().body("The page could not be drawn; the server's log has the reason.")
        }
    }
}
