//! What every page shares: the frame that `base.html` draws, the assets, notices, and numbers as people type them.

mod assets;
pub mod format;
mod frame;
mod language;
mod navigation;
mod notice;
mod paged;
mod words;

use std::borrow::Borrow;
use std::future::{Ready, ready};

use actix_web::dev::Payload;
use actix_web::http::{Method, StatusCode};
use actix_web::{FromRequest, HttpMessage, HttpRequest, HttpResponse, web};
use askama::Template;
use chrono::{DateTime, Utc};

pub use crate::typed;
pub use assets::asset;
pub(super) use assets::routes;
pub use language::language;
pub(super) use language::{COOKIE as LANGUAGE_COOKIE, answering_in, asked_for};
pub use notice::Notice;
pub(crate) use paged::{MAX_CHOICES, Paged, Pager, Search};
pub(crate) use words::Words;

use super::Problem;
use super::host::Host;
pub use super::host::Link;
use crate::service::accounts::Caller;
use crate::service::alarms::{Priority, Summary};
use crate::text::{Language, Message, Phrase};
use crate::zone::Zone;

/// The context of `base.html`. A page takes it as a handler's argument, and keeps it in a field named `layout`.
pub struct Layout {
    /// The plant's name.
    pub site: String,
    /// The zone in which times are shown.
    pub zone: Zone,
    /// The reader's language.
    pub language: Language,
    /// The page's own path and query without the first slash, to come back to.
    pub address: String,
    /// When the page was asked for.
    pub now: DateTime<Utc>,
    /// Whether this is the demo.
    pub simulated: bool,
    /// Whether the page follows the live view.
    pub(crate) live: bool,
    /// Who is signed in.
    pub user: Option<Caller>,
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

/// The state of all alarms in a few words.
#[derive(Clone, PartialEq, serde::Serialize)]
pub struct AlarmBadge {
    /// Such as `2 active · 1 to acknowledge`.
    pub summary: Message,
    /// `bad`, `warn`, `info`, or empty when all is quiet.
    pub tone: &'static str,
}

impl Layout {
    /// A date and time in the site's zone, to the second.
    pub fn time(&self, at: impl Borrow<DateTime<Utc>>) -> String {
        self.language.time(&at.borrow().with_timezone(&self.zone))
    }

    /// A date in the site's zone.
    pub fn date(&self, at: impl Borrow<DateTime<Utc>>) -> String {
        self.language.date(at.borrow().with_timezone(&self.zone).date_naive())
    }

    /// A stored time in the site's zone. That of a damaged record may be any text.
    pub(crate) fn stored(&self, stamp: &str) -> String {
        stamp.parse::<DateTime<Utc>>().map_or_else(|_| stamp.into(), |time| self.time(time))
    }

    /// The same with the zone's abbreviation, which tells apart the two passes of a repeated hour.
    pub(super) fn stored_in_full(&self, stamp: &str) -> String {
        let local =
            |time: DateTime<Utc>| format!("{} {}", self.time(time), time.with_timezone(&self.zone).format("%Z"));
        stamp.parse().map_or_else(|_| stamp.into(), local)
    }

    /// The links, under the job that each serves.
    pub(crate) fn jobs(&self) -> Vec<(Phrase, Vec<&Link>)> {
        navigation::by_job(&self.links)
    }

    /// How long ago that was, such as `3 min`.
    pub fn since(&self, at: impl Borrow<DateTime<Utc>>) -> String {
        format::age((self.now - at.borrow()).to_std().unwrap_or_default())
    }

    /// The address of an embedded file.
    pub fn asset(&self, name: &str) -> String {
        assets::address(name)
    }

    /// What was typed into that field of the form that led here, if its notice kept it.
    pub(super) fn kept(&self, name: &str) -> Option<&str> {
        let (_, text) = self.notice.as_ref()?.typed.iter().find(|(field, _)| field == name)?;
        Some(text)
    }

    /// The same, or nothing.
    pub(super) fn typed(&self, name: &str) -> &str {
        self.kept(name).unwrap_or_default()
    }

    /// Shows a notice on this very page, as when a form comes back refused.
    pub fn with(self, notice: Notice) -> Self {
        Self { notice: Some(notice), ..self }
    }

    fn of(request: &HttpRequest, host: &Host) -> Self {
        let caller = request.extensions().get::<Caller>().cloned();
        let first_part = request.path().split('/').nth(1).unwrap_or_default();
        let is_wall = host.access.wall_display && first_part.is_empty();
        let sees_live_values = caller.is_some() || is_wall;
        let theme = request.cookie("theme");
        Self {
            site: host.name.clone(),
            zone: host.timezone.into(),
            language: language(),
            address: way_back(request).into(),
            now: Utc::now(),
            simulated: host.is_simulated,
            live: host.is_live && sees_live_values,
            csrf: caller.as_ref().and_then(|caller| caller.csrf.clone()).unwrap_or_default(),
            links: caller.as_ref().map(|caller| host.state.links(caller.role, first_part)).unwrap_or_default(),
            alarms: sees_live_values.then(|| AlarmBadge::of(host.state.alarms())),
            user: caller,
            notice: Notice::take(request.query_string()),
            theme: ["light", "dark"].into_iter().find(|name| theme.as_ref().is_some_and(|set| set.value() == *name)),
        }
    }
}

/// The answer to a form has no address of its own, so from there the way leads to the overview.
fn way_back(request: &HttpRequest) -> &str {
    let own = request.uri().path_and_query().filter(|_| request.method() == Method::GET);
    own.and_then(|own| own.as_str().strip_prefix('/')).unwrap_or_default()
}

impl AlarmBadge {
    pub(super) fn of(Summary { active, unacknowledged, worst }: Summary) -> Self {
        let summary = match (active, unacknowledged) {
            (0, 0) => message!("page-badge-no-alarms"),
            (0, count) => message!("page-badge-unseen", count),
            (count, 0) => message!("page-badge-active", count),
            _ => message!("page-badge-active-and-unseen", active, unacknowledged),
        };
        Self { summary, tone: worst.map_or("", Priority::tone) }
    }
}

impl FromRequest for Layout {
    type Error = actix_web::Error;
    type Future = Ready<Result<Self, Self::Error>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        let not_ready = || Problem::unavailable(phrase!("web-not-ready")).into();
        let host = request.app_data::<web::Data<Host>>().ok_or_else(not_ready);
        ready(host.map(|host| Self::of(request, host)))
    }
}

/// Answers 200 with a page.
pub fn html(page: &impl Template) -> HttpResponse {
    html_with(StatusCode::OK, page)
}

/// Answers with a page and another status.
pub fn html_with(status: StatusCode, page: &impl Template) -> HttpResponse {
    // As a `dyn DynTemplate`, each page would be compiled three times, once for each kind of writer.
    drawn(status, &|| page.render())
}

fn drawn(status: StatusCode, draw: &dyn Fn() -> askama::Result<String>) -> HttpResponse {
    match language().applied(draw) {
        Ok(body) => HttpResponse::build(status).content_type("text/html; charset=utf-8").body(body),
        Err(error) => {
            tracing::error!(%error, "a page could not be drawn");
            HttpResponse::InternalServerError().body(phrase!("web-page-not-drawn").as_str())
        }
    }
}
