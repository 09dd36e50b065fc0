//! The stream's frames, which carry only the fields of each face that changed.
//!
//! A frame is made once for all who ask for the same, by the first viewer to want it; with no viewer nothing runs, and
//! nothing is kept. A viewer that fell behind gets the present state whole, never the frames that it missed.

use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, LazyLock, Weak};
use std::time::Duration;

use actix_web::web::Bytes;
use parking_lot::Mutex;
use rust_decimal::Decimal;
use tokio::time::Instant;

use super::census::{Counts, Entry};
use super::face::{Face, Faces, spark};
use crate::service::Service;
use crate::service::live::{Mirror, SPARK_STEP_S};
use crate::text::Language;
use crate::web::layout::AlarmBadge;

/// The time between frames: half of the 250 ms in which a change must reach the screen.
const TICK: Duration = Duration::from_millis(125);
/// Counting looks at every unit, so it is done less often.
const COUNT_EVERY: Duration = Duration::from_secs(1);

static EPOCH: LazyLock<Instant> = LazyLock::new(Instant::now);
static FEEDS: Mutex<Vec<Weak<Feed>>> = Mutex::new(Vec::new());
/// For each language, the latest counts as JSON, and when they were taken.
static COUNTED: LazyLock<Mutex<HashMap<Language, (Instant, String)>>> = LazyLock::new(Mutex::default);

/// What a viewer asks for.
#[derive(PartialEq)]
pub(super) struct Scope {
    pub(super) language: Language,
    /// The IDs of the faces, unless it wants them all.
    pub(super) only: Option<BTreeSet<String>>,
    pub(super) has_counts: bool,
}

/// The frames of one scope.
pub(super) struct Feed {
    scope: Scope,
    latest: Mutex<Frame>,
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
    /// The feed that other viewers of this scope have, or a new one.
    pub(super) fn of(scope: Scope) -> Arc<Self> {
        let mut feeds = FEEDS.lock();
        feeds.retain(|feed| feed.strong_count() > 0);
        if let Some(feed) = feeds.iter().filter_map(Weak::upgrade).find(|feed| feed.scope == scope) {
            return feed;
        }
        let feed = Arc::new(Self { scope, latest: Mutex::default() });
        feeds.push(Arc::downgrade(&feed));
        feed
    }

    /// The next event for a viewer whose last frame was `seen`, with this frame's number and when the next is due.
    pub(super) fn next(&self, service: &Service, seen: Option<u64>) -> (Bytes, u64, Instant) {
        let mut frame = self.latest.lock();
        let elapsed = EPOCH.elapsed();
        let tick = (elapsed.as_millis() / TICK.as_millis()) as u32;
        if frame.number == 0 || tick != frame.tick {
            frame.advance(service, &self.scope, elapsed);
            frame.tick = tick;
        }
        (frame.after(seen), frame.number, *EPOCH + TICK * (tick + 1))
    }
}

/// The event's field with the counts. All feeds of a language share one counting.
fn counts_field(service: &Service, language: Language) -> String {
    let mut counted = COUNTED.lock();
    counted.retain(|_, (at, _)| at.elapsed() < COUNT_EVERY);
    let count = || (Instant::now(), Counts::of(&Entry::all(service), language).json());
    let (_, json) = counted.entry(language).or_insert_with(count);
    format!(r#""counts":{json},"#)
}

impl Frame {
    /// Reads every face anew, and writes the event of what has changed since the frame before.
    fn advance(&mut self, service: &Service, scope: &Scope, elapsed: Duration) {
        let language = scope.language;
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
        let counts = if scope.has_counts { counts_field(service, language) } else { String::new() };
        self.opening = format!(r#"data: {{"at_ms":{at_ms},"edition":"{edition}","alarms":{badge},{counts}"faces":{{"#);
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
        let mirrors: Arc<[Arc<Mirror>]> = match &scope.only {
            Some(ids) => ids.iter().filter_map(|id| service.instrument(id)).collect(),
            None => service.instruments(),
        };
        let adders = match &scope.only {
            Some(ids) if ids.len() == mirrors.len() => Vec::new(),
            Some(ids) => {
                ids.iter().filter_map(|id| service.cranes().adder(id)).filter(|adder| !adder.is_lone()).collect()
            }
            None => service.cranes().adders(),
        };
        for seen in mirrors.iter().map(|mirror| mirror.snapshot()) {
            show(&seen.config.id, &seen.config.unit, seen.scale.capacity, faces.of_instrument(&seen));
        }
        for adder in adders {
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
