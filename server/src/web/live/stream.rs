//! The live stream: server-sent events that carry only the fields of each face that changed.
//!
//! A frame is made once for each language, by the first viewer to want it, and shared; with no viewer nothing runs. A viewer that fell
//! behind gets the present state whole, never the frames that it missed.

use std::collections::HashMap;
use std::convert::Infallible;
use std::sync::LazyLock;
use std::time::Duration;

use actix_web::web::Bytes;
use actix_web::{HttpResponse, web};
use futures_util::stream;
use parking_lot::Mutex;
use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::Deserialize;
use tokio::sync::{Semaphore, SemaphorePermit};
use tokio::time::{Instant, sleep_until};

use super::face::{Face, Faces, spark};
use crate::service::Service;
use crate::service::accounts::Caller;
use crate::service::live::SPARK_STEP_S;
use crate::text::Language;
use crate::web::Problem;
use crate::web::layout::AlarmBadge;

/// The time between frames: half of the 250 ms in which a change must reach the screen.
const TICK: Duration = Duration::from_millis(125);
const MAX_VIEWERS: usize = 1000;
/// How soon the stream of an ended session or a revoked token ends.
const RECHECK_EVERY: Duration = Duration::from_secs(2);

static VIEWERS: Semaphore = Semaphore::const_new(MAX_VIEWERS);
static FEED: LazyLock<Feed> = LazyLock::new(|| Feed { epoch: Instant::now(), latest: Default::default() });

struct Feed {
    epoch: Instant,
    latest: [Mutex<Frame>; Language::ALL.len()],
}

#[derive(Default)]
struct Frame {
    /// Counts frames from 1.
    number: u64,
    tick: u32,
    /// The config's digest.
    edition: String,
    /// The start of the event, up to the faces.
    opening: String,
    faces: HashMap<String, Shown>,
    /// The event for a viewer who has the frame before.
    changes: Bytes,
    /// The event with every field. It is written when a viewer first needs it.
    whole: Option<Bytes>,
}

#[derive(Default)]
struct Shown {
    face: Face,
    spark: String,
    spark_step: i64,
}

impl Feed {
    /// The next event for a viewer whose last frame was `seen`, with this frame's number and tick.
    fn next(&self, service: &Service, language: Language, seen: Option<u64>) -> (Bytes, u64, u32) {
        let mut frame = self.latest[language as usize].lock();
        let elapsed = self.epoch.elapsed();
        let tick = (elapsed.as_millis() / TICK.as_millis()) as u32;
        if frame.number == 0 || tick != frame.tick {
            frame.advance(service, language, elapsed);
            frame.tick = tick;
        }
        (frame.after(seen), frame.number, tick)
    }
}

impl Frame {
    /// Reads every face anew, and writes the event of what has changed since the frame before.
    fn advance(&mut self, service: &Service, language: Language, elapsed: Duration) {
        let config = service.config();
        if self.edition != config.digest {
            self.edition = config.digest.clone();
            self.faces = HashMap::new();
        }
        let AlarmBadge { summary, tone } = AlarmBadge::of(service.alarm_summary());
        let badge = serde_json::json!({ "summary": language.words(&summary), "tone": tone });
        let faces = Faces::new(service, language);
        let at_ms = elapsed.as_millis();
        let edition = &self.edition;
        self.opening = format!(r#"data: {{"at_ms":{at_ms},"edition":"{edition}","alarms":{badge},"faces":{{"#);
        let mut event = Event::new(&self.opening);
        let spark_step = chrono::Utc::now().timestamp() / SPARK_STEP_S;
        let mut show = |id: &str, unit: &str, capacity: Option<Decimal>, face: Face| {
            let shown = match self.faces.get_mut(id) {
                Some(shown) => shown,
                None => self.faces.entry(id.into()).or_default(),
            };
            let line = (shown.spark_step != spark_step).then(|| spark(&service.history().recorder(id, unit), capacity));
            let line = line.filter(|line| *line != shown.spark);
            let changed = face.fields().into_iter().zip(shown.face.fields()).filter(|(new, old)| new.1 != old.1);
            event.face(id, changed.map(|(new, _)| new).chain(line.as_deref().map(|line| ("spark", line))));
            shown.face = face;
            shown.spark_step = spark_step;
            if let Some(line) = line {
                shown.spark = line;
            }
        };
        for seen in service.instruments().iter().map(|mirror| mirror.snapshot()) {
            show(&seen.config.id, &seen.config.unit, seen.scale.capacity, faces.of_instrument(&seen));
        }
        for adder in service.cranes().adders() {
            show(&adder.config.id, &adder.config.unit, adder.config.limit, faces.of_adder(&adder));
        }
        self.changes = event.end();
        self.whole = None;
        self.number += 1;
    }

    /// Only the changes for a viewer who has the frame before this one, and every field for any other.
    fn after(&mut self, seen: Option<u64>) -> Bytes {
        if seen.map(|seen| seen + 1) == Some(self.number) {
            return self.changes.clone();
        }
        let whole = self.whole.get_or_insert_with(|| {
            let mut event = Event::new(&self.opening);
            for (id, shown) in &self.faces {
                event.face(id, shown.face.fields().into_iter().chain([("spark", shown.spark.as_str())]));
            }
            event.end()
        });
        whole.clone()
    }
}

/// Written by hand because a frame of 1000 faces is made eight times a second, and a tree would double its cost.
struct Event(Vec<u8>);

impl Event {
    fn new(opening: &str) -> Self {
        Self(opening.into())
    }

    fn face<'a>(&mut self, id: &str, fields: impl Iterator<Item = (&'a str, &'a str)>) {
        let mut fields = fields.peekable();
        if fields.peek().is_some() {
            self.key(id);
            self.0.push(b'{');
            for (name, text) in fields {
                self.key(name);
                self.text(text);
            }
            self.0.push(b'}');
        }
    }

    fn key(&mut self, name: &str) {
        if !self.0.ends_with(b"{") {
            self.0.push(b',');
        }
        self.text(name);
        self.0.push(b':');
    }

    fn text(&mut self, text: &str) {
        // Writing a string into a vector cannot fail.
        let _ = serde_json::to_writer(&mut self.0, text);
    }

    fn end(mut self) -> Bytes {
        self.0.extend(b"}}\n\n");
        self.0.into()
    }
}

struct Viewer {
    /// Counts it among the `MAX_VIEWERS` until it leaves.
    _permit: SemaphorePermit<'static>,
    service: web::Data<Service>,
    /// A wall display has none.
    caller: Option<Caller>,
    language: Language,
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
        let (event, number, tick) = FEED.next(&self.service, self.language, self.seen);
        self.due = FEED.epoch + TICK * (tick + 1);
        self.seen = Some(number);
        (!self.service.is_stopping()).then_some((Ok(event), self))
    }
}

#[derive(Deserialize, JsonSchema)]
pub(super) struct Asked {
    /// The language of its words, and of its decimal sign: English unless given.
    language: Option<Language>,
}

pub(super) async fn events(
    service: web::Data<Service>,
    caller: Option<Caller>,
    asked: web::Query<Asked>,
) -> Result<HttpResponse, Problem> {
    let full = |_| Problem::unavailable(message!("web-too-many-viewers", most = MAX_VIEWERS));
    let permit = VIEWERS.try_acquire().map_err(full)?;
    let language = asked.language.unwrap_or_default();
    let viewer =
        Viewer { _permit: permit, service, caller, language, checked: Instant::now(), due: Instant::now(), seen: None };
    Ok(HttpResponse::Ok()
        .content_type("text/event-stream")
        // Or nginx would hold events back until its buffer is full.
        .insert_header(("X-Accel-Buffering", "no"))
        .streaming(stream::unfold(viewer, Viewer::next)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_viewer_that_missed_a_frame_gets_the_present_whole() {
        let silo = Shown { face: Face { value: "756.8".into(), ..Face::default() }, ..Shown::default() };
        let faces = HashMap::from([("silo".into(), silo)]);
        let mut frame =
            Frame { number: 9, opening: r#"{"faces":{"#.into(), faces, changes: "changes".into(), ..Frame::default() };
        assert_eq!(frame.after(Some(8)), "changes");
        for seen in [None, Some(7)] {
            let event: serde_json::Value = serde_json::from_slice(&frame.after(seen)).unwrap();
            assert_eq!(event["faces"]["silo"]["value"], "756.8");
            assert_eq!(event["faces"]["silo"]["note"], "", "a field that emptied meanwhile must be sent too");
        }
    }
}
