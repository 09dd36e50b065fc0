//! What a tile shows, as text. Templates draw it and the stream sends it, so the browser formats nothing itself.

use std::collections::HashMap;
use std::fmt::Write;

use rust_decimal::Decimal;

use super::standing::Standing;
use crate::service::Service;
use crate::service::alarms::Priority;
use crate::service::live::{AdderView, Lamps, Reading, Recorder, Snapshot};
use crate::text::{Language, Message};
use crate::web::layout::format::{age, percent};
use crate::web::layout::language;

/// A bar goes on past a limit, so that an overload shows as one.
const BAR_PAST_LIMIT: Decimal = Decimal::from_parts(12, 0, 0, false, 1);
/// A sparkline's range is at least this share of the capacity, or the last digit's noise would fill it.
const LEAST_SPARK_RANGE: Decimal = Decimal::from_parts(2, 0, 0, false, 2);

/// Every field is empty where there is nothing to say.
#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::web) struct Face {
    pub(in crate::web) state: &'static str,
    /// The stylesheet's name for how much it matters.
    pub(in crate::web) tone: &'static str,
    /// What is wrong, in a word or two.
    pub(in crate::web) badge: Message,
    /// Says that its alarms, which are still active, have all been acknowledged.
    pub(in crate::web) acknowledged: Message,
    /// The most urgent alarm that came and went with nobody seeing it.
    pub(in crate::web) missed: Message,
    /// How long it has had no value.
    pub(in crate::web) since: Message,
    /// Only ever a fresh value.
    pub(in crate::web) value: String,
    /// It is live too, since an indicator's frames may change it.
    pub(in crate::web) unit: String,
    /// Why there is no value, and the last good one.
    pub(in crate::web) note: Message,
    /// The load as a share of the bar.
    pub(in crate::web) fill: String,
    /// An SVG path of the setpoints and levels on the bar.
    pub(in crate::web) ticks: String,
    /// What the end of the bar stands for.
    pub(in crate::web) range: Message,
    pub(in crate::web) motion: Message,
    pub(in crate::web) zero: Message,
    pub(in crate::web) net: Message,
    /// Only where it is not the value itself.
    pub(in crate::web) gross: String,
    pub(in crate::web) relays: String,
}

/// Makes the faces of one moment, for the readers of one language.
pub(super) struct Faces<'a> {
    service: &'a Service,
    language: Language,
    hoist_limits: HashMap<String, Decimal>,
}

impl<'a> Faces<'a> {
    pub(super) fn new(service: &'a Service, language: Language) -> Self {
        Self { service, language, hoist_limits: service.cranes().hoist_limits() }
    }

    pub(super) fn of_instrument(&self, seen: &Snapshot) -> Face {
        let config = &seen.config;
        let unit = &config.unit;
        let marks = seen.scale.setpoints.iter().map(|(_, at)| *at).chain(config.levels.high).chain(config.levels.low);
        let load = seen.reading.as_ref().and_then(Reading::load);
        let mut face = Face::with_badges(Standing::of_instrument(self.service, seen));
        face.unit.clone_from(unit);
        if let Some(&limit) = self.hoist_limits.get(&config.id) {
            face.draw_bar(load, limit * BAR_PAST_LIMIT, marks.chain([limit]));
            face.range = message!("page-face-limit", limit, unit);
        } else if let Some(capacity) = seen.scale.capacity.filter(|capacity| *capacity > Decimal::ZERO) {
            face.draw_bar(load, capacity, marks);
            face.range = message!("page-face-capacity", capacity, unit);
        }
        if let Some(reading) = &seen.reading {
            face.show(reading);
        }
        if let Some(reason) = &seen.reason {
            face.since = message!("page-face-since", age = age(seen.since));
            face.note = message!("page-sentence", reason);
        }
        if let Some((then, good)) = &seen.last_good
            && let Some(value) = good.main()
        {
            face.note = message!("page-face-last-good", note = face.note, value, unit, age = age(*then));
        }
        face.translated(self.language)
    }

    pub(super) fn of_adder(&self, adder: &AdderView) -> Face {
        let config = &adder.config;
        let mut face = Face::with_badges(Standing::of(self.service, &config.id, adder.state, None));
        face.unit.clone_from(&config.unit);
        face.value = adder.load().map(|load| load.to_string()).unwrap_or_default();
        face.note = adder.reason.as_ref().map(|reason| message!("page-sentence", reason)).unwrap_or_default();
        if let Some(limit) = config.limit {
            face.draw_bar(adder.load(), limit * BAR_PAST_LIMIT, [limit].into_iter());
            face.range = message!("page-face-limit", limit, unit = config.unit);
        }
        face.translated(self.language)
    }
}

impl Face {
    /// A face with only its state and its badges.
    pub(super) fn with_badges(standing: Standing) -> Self {
        let Standing { state, badge, priority, is_acknowledged, missed, .. } = standing;
        Self {
            state: state.name(),
            tone: priority.map_or("", Priority::tone),
            badge: badge.map(Message::from).unwrap_or_default(),
            acknowledged: if is_acknowledged { message!("page-face-acknowledged") } else { Message::default() },
            missed: missed.map(|kind| message!("page-face-missed", alarm = kind.title())).unwrap_or_default(),
            fill: "0%".into(),
            ..Self::default()
        }
    }

    /// For a page that shows one instrument.
    pub(in crate::web) fn of_instrument(seen: &Snapshot, service: &Service) -> Self {
        Faces::new(service, language()).of_instrument(seen)
    }

    /// The same with its numbers in that language's form, and its messages as that language's plain text.
    fn translated(mut self, language: Language) -> Self {
        if language == Language::English {
            return self;
        }
        self.value = language.number(&self.value);
        self.gross = language.number(&self.gross);
        let Self { badge, acknowledged, missed, since, note, range, motion, zero, net, .. } = &mut self;
        for message in [badge, acknowledged, missed, since, note, range, motion, zero, net] {
            *message = language.words(message).into();
        }
        self
    }

    /// Fills in the relays and, if the reading has a value, that value with its marks.
    fn show(&mut self, reading: &Reading) {
        self.relays = reading.relays.map(lamps).unwrap_or_default();
        let Some(value) = reading.main() else { return };
        self.value = value.to_string();
        let other_gross = reading.gross.filter(|gross| *gross != value);
        self.gross = other_gross.map(|gross| gross.to_string()).unwrap_or_default();
        if let Some(stable) = reading.stable {
            self.motion = match (stable, reading.stable_is_derived) {
                (true, false) => message!("page-face-stable"),
                (true, true) => message!("page-face-stable-derived"),
                (false, _) => message!("page-face-moving"),
            };
        }
        if reading.centre_zero == Some(true) {
            self.zero = message!("page-face-zero");
        }
        let is_peak = reading.net.or(reading.gross).or(reading.value).is_none();
        let is_tared = reading.tared.unwrap_or(other_gross.is_some());
        if is_peak {
            self.net = message!("page-face-peak");
        } else if is_tared && reading.net.is_some() {
            self.net = message!("page-face-net");
        }
    }

    /// Draws `load` on a bar that runs from zero to `end`, with a tick at each of the `marks` that is on it.
    fn draw_bar(&mut self, load: Option<Decimal>, end: Decimal, marks: impl Iterator<Item = Decimal>) {
        self.fill = format!("{}%", percent(load.unwrap_or_default(), end));
        self.ticks = marks.filter(|at| *at <= end).map(|at| format!("M{} 0v1", percent(at, end))).collect();
    }

    /// The fields under their names in the stream and in the templates.
    pub(super) fn fields(&self) -> [(&'static str, &str); 17] {
        macro_rules! named {
            ($($field:ident),+) => { [$((stringify!($field), self.$field.as_ref())),+] };
        }
        named!(
            state,
            tone,
            badge,
            acknowledged,
            missed,
            since,
            value,
            unit,
            note,
            fill,
            ticks,
            range,
            motion,
            zero,
            net,
            gross,
            relays
        )
    }

    /// Trouble sorts first; a low-priority alarm is not worth moving a tile for.
    pub(super) fn rank(&self) -> usize {
        ["bad", "warn"].iter().position(|tone| *tone == self.tone).unwrap_or(usize::MAX)
    }
}

/// A filled circle for each relay or input that is on.
pub(super) fn lamps(row: Lamps) -> String {
    row.each().map(|on| if on { '●' } else { '○' }).collect()
}

/// An SVG path of the last few minutes, one unit a point and 40 high. It breaks where there was no value.
pub(super) fn spark(recorder: &Recorder, capacity: Option<Decimal>) -> String {
    let points = recorder.spark();
    let values = || points.iter().flatten().copied();
    let Some((min, max)) = values().min().zip(values().max()) else { return String::new() };
    let range = (max - min).max(capacity.unwrap_or(max).abs() * LEAST_SPARK_RANGE).max(Decimal::new(1, 6));
    let top = (min + max + range) / Decimal::TWO;
    let mut path = String::new();
    let mut joined = false;
    for (x, point) in points.iter().enumerate() {
        if let Some(value) = point {
            let y = ((top - value) * Decimal::from(40) / range).round();
            let _ = if joined { write!(path, " {x} {y}") } else { write!(path, "M{x} {y} {x} {y}") };
        }
        joined = point.is_some();
    }
    path
}
