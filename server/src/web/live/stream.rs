//! The live stream: server-sent events for each viewer, for as long as it may see them.

use std::collections::BTreeSet;
use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use actix_web::web::Bytes;
use actix_web::{HttpResponse, web};
use futures_util::stream;
use schemars::JsonSchema;
use serde::Deserialize;
use tokio::sync::{Semaphore, SemaphorePermit};
use tokio::time::{Instant, sleep_until};

use super::frame::{Feed, Scope};
use crate::service::Service;
use crate::service::accounts::Caller;
use crate::text::Language;
use crate::web::Problem;

const MAX_VIEWERS: usize = 1000;
/// How soon the stream of an ended session or a revoked token ends.
const RECHECK_EVERY: Duration = Duration::from_secs(2);

static VIEWERS: Semaphore = Semaphore::const_new(MAX_VIEWERS);

struct Viewer {
    /// Counts it among the `MAX_VIEWERS` until it leaves.
    _permit: SemaphorePermit<'static>,
    service: web::Data<Service>,
    /// A wall display has none.
    caller: Option<Caller>,
    feed: Arc<Feed>,
    checked: Instant,
    due: Instant,
    seen: Option<u64>,
}

impl Viewer {
    /// Waits for the next frame. The stream ends when the caller may no longer see it, or the server stops.
    async fn next(mut self) -> Option<(Result<Bytes, Infallible>, Self)> {
        if let Some(caller) = self.caller.as_ref().filter(|_| self.checked.elapsed() > RECHECK_EVERY) {
            if !self.service.accounts().still_valid(caller).await.unwrap_or(false) {
                return None;
            }
            self.checked = Instant::now();
        }
        sleep_until(self.due).await;
        let (event, number, next_due) = self.feed.next(&self.service, self.seen);
        self.due = next_due;
        self.seen = Some(number);
        (!self.service.is_stopping()).then_some((Ok(event), self))
    }
}

#[derive(Deserialize, JsonSchema)]
pub(super) struct Asked {
    /// The language of its words, and of its decimal sign: English unless given.
    language: Option<Language>,
    /// The IDs of the only instruments and adders to follow, with commas between them. Those that the plant
    /// lacks when the stream begins are left out.
    only: Option<String>,
    /// Whether each event also counts the whole plant by state.
    counts: Option<bool>,
}

pub(super) async fn events(
    service: web::Data<Service>,
    caller: Option<Caller>,
    asked: web::Query<Asked>,
) -> Result<HttpResponse, Problem> {
    let full = |_| Problem::unavailable(message!("web-too-many-viewers", most = MAX_VIEWERS));
    let permit = VIEWERS.try_acquire().map_err(full)?;
    let has_counts = asked.counts.unwrap_or(false);
    let only = asked.only.as_deref().map(|ids| known(ids, &service));
    let feed = Feed::of(Scope { language: asked.language.unwrap_or_default(), only, has_counts });
    let viewer =
        Viewer { _permit: permit, service, caller, feed, checked: Instant::now(), due: Instant::now(), seen: None };
    Ok(HttpResponse::Ok()
        .content_type("text/event-stream")
        // Or nginx would hold events back until its buffer is full.
        .insert_header(("X-Accel-Buffering", "no"))
        .streaming(stream::unfold(viewer, Viewer::next)))
}

/// Those of `ids` that the plant has, so that a request cannot make the server hold more than the plant.
fn known(ids: &str, service: &Service) -> BTreeSet<String> {
    let config = service.config();
    let adders: BTreeSet<_> = config.adders.iter().map(|adder| adder.id.as_str()).collect();
    let is_known = |id: &&str| service.instrument(id).is_some() || adders.contains(id);
    ids.split(',').map(str::trim).filter(is_known).map(Into::into).collect()
}
