//! The live view of one instrument. State and age are worked out when it is read, so a frozen writer shows as stale.

use std::ops::Deref;
use std::sync::{Arc, Weak};
use std::time::Duration;

use parking_lot::Mutex;
use tokio::time::Instant;

use crate::config::InstrumentConfig;
use crate::field::{Action, Reading, Scale, State};
use crate::text::{Message, Phrase};

/// One instrument, as far as the server knows it.
pub struct Mirror {
    /// Its settings.
    pub config: Arc<InstrumentConfig>,
    abilities: &'static Abilities,
    known: Arc<Mutex<Known>>,
    taps: Arc<Mutex<Vec<Weak<Listener>>>>,
}

/// What all instruments of one kind can do. They share it, because it takes more memory than the rest of a [`Mirror`].
pub struct Abilities {
    /// The commands that they take.
    pub actions: Vec<Action>,
}

impl Abilities {
    /// Each list is kept for good. The models' code gives the lists, so there are only a few dozen.
    fn shared(actions: Vec<Action>) -> &'static Self {
        static ALL: Mutex<Vec<&'static Abilities>> = Mutex::new(Vec::new());
        let mut all = ALL.lock();
        all.iter().copied().find(|known| known.actions == actions).unwrap_or_else(|| {
            let new = Box::leak(Box::new(Self { actions }));
            all.push(new);
            new
        })
    }
}

impl Deref for Mirror {
    type Target = Abilities;

    fn deref(&self) -> &Abilities {
        self.abilities
    }
}

type Listener = Mutex<dyn FnMut(Instant, Option<&Reading>) + Send>;

/// Keeps a listener on a [`Mirror`] until it is dropped.
pub struct Tap {
    _listener: Arc<Listener>,
}

struct Known {
    latest: Option<(Instant, Reading)>,
    /// Kept only while `latest` is not good itself.
    last_good: Option<Box<(Instant, Reading)>>,
    lost: Option<(State, Message)>,
    changed_at: Instant,
    scale: Arc<Scale>,
    polls: Polls,
    age_limit: Duration,
    unrecorded: Option<Phrase>,
    second_master: bool,
    /// The unit that its frames last told, if they tell one.
    unit: Option<&'static str>,
}

/// How an instrument's polls have gone since its bus was started.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Polls {
    /// Readings received.
    pub readings: u64,
    /// Polls that gave none.
    pub failed: u64,
    /// Polls left out because the one before ran into their turn.
    pub missed: u64,
}

/// An instrument at one moment.
#[derive(Clone, Debug)]
pub struct Snapshot {
    /// Its settings, with the unit that its frames tell if that is another than the config's default.
    pub config: Arc<InstrumentConfig>,
    /// Whether it has a value.
    pub state: State,
    /// Why it has none, and what to do about it.
    pub reason: Option<Message>,
    /// Whether having none is no trouble: it has only just been started, or sends only with a weighing.
    pub expected: bool,
    /// How long it has been in this state.
    pub since: Duration,
    /// The age of its latest reading, good or not.
    pub age: Option<Duration>,
    /// Its reading, unless it is stale or offline. The quantities are there only if the state is `Ok`.
    pub reading: Option<Reading>,
    /// Its last reading with a value and that reading's age, unless the state is `Ok`.
    pub last_good: Option<(Duration, Reading)>,
    /// Its range and setpoints.
    pub scale: Arc<Scale>,
    /// How its polls have gone.
    pub polls: Polls,
    /// The age past which its reading is no longer a value.
    pub age_limit: Duration,
    /// Why its weighings are not recorded as they should be, if they are not.
    pub unrecorded: Option<Phrase>,
    /// Whether another master keeps using its line.
    pub second_master: bool,
}

impl Mirror {
    /// An instrument that has not been heard yet.
    pub fn new(config: Arc<InstrumentConfig>, actions: Vec<Action>) -> Self {
        let scale = Arc::new(Scale { capacity: config.capacity, ..Scale::default() });
        let known = Known {
            latest: None,
            last_good: None,
            lost: None,
            changed_at: Instant::now(),
            scale,
            polls: Polls::default(),
            age_limit: config.age_limit,
            unrecorded: None,
            second_master: false,
            unit: None,
        };
        Self { config, abilities: Abilities::shared(actions), known: Arc::new(Mutex::new(known)), taps: Arc::default() }
    }

    /// The same live view under settings that make no difference on the wire.
    pub(super) fn relabelled(&self, config: Arc<InstrumentConfig>) -> Self {
        Self { config, abilities: self.abilities, known: Arc::clone(&self.known), taps: Arc::clone(&self.taps) }
    }

    /// The age past which its reading is no longer a value: the config's, or more on a line that has proved slower.
    pub fn age_limit(&self) -> Duration {
        self.known.lock().age_limit
    }

    /// The step of its display, if it tells that. A tap may ask.
    pub fn division(&self) -> Option<rust_decimal::Decimal> {
        self.known.lock().scale.division
    }

    /// Calls `listener` with every reading and its time, and with `None` when contact is lost. It runs between two
    /// polls on the plant's thread, so it must be quick. Nothing is called when a reading merely grows stale.
    #[must_use]
    pub fn tap(&self, listener: impl FnMut(Instant, Option<&Reading>) + Send + 'static) -> Tap {
        let listener: Arc<Listener> = Arc::new(Mutex::new(listener));
        self.taps.lock().push(Arc::downgrade(&listener));
        Tap { _listener: listener }
    }

    /// The instrument now.
    pub fn snapshot(&self) -> Snapshot {
        let known = self.known.lock();
        let now = Instant::now();
        let age = known.latest.as_ref().map(|(at, _)| now - *at);
        let limit = known.age_limit;
        let occasional = self.config.speaks.is_occasional();
        let mut since = now - known.changed_at;
        let mut reading = None;
        let silent =
            || if occasional { phrase!("plant-sends-only-weighings") } else { phrase!("plant-reading-too-old") };
        let (state, reason) = match (&known.lost, &known.latest) {
            (Some((state, why)), _) => (*state, Some(why.clone())),
            (None, None) if occasional => (State::Stale, Some(silent().into())),
            (None, None) => (State::Offline, Some(message!("plant-awaiting-first-reading"))),
            (None, Some((at, _))) if now - *at > limit => {
                since = now - *at - limit;
                (State::Stale, Some(silent().into()))
            }
            (None, Some((_, latest))) => {
                reading = Some(latest.clone());
                (latest.state, latest.reason.or(usual_reason(latest.state)).map(Into::into))
            }
        };
        let last_good = known.last_good.as_deref().or(known.latest.as_ref());
        let last_good = last_good.filter(|(_, good)| state != State::Ok && good.state == State::Ok);
        Snapshot {
            config: match known.unit.filter(|unit| *unit != self.config.unit) {
                Some(unit) => Arc::new(InstrumentConfig { unit: unit.into(), ..(*self.config).clone() }),
                None => Arc::clone(&self.config),
            },
            state,
            reason,
            expected: known.lost.is_none() && reading.is_none() && (occasional || age.is_none()),
            since,
            age,
            reading,
            last_good: last_good.map(|(at, good)| (now - *at, good.clone())),
            scale: Arc::clone(&known.scale),
            polls: known.polls,
            age_limit: limit,
            unrecorded: known.unrecorded,
            second_master: known.second_master,
        }
    }

    /// Takes a reading made at `at`.
    pub fn show(&self, at: Instant, mut reading: Reading) {
        if reading.state != State::Ok {
            (reading.gross, reading.net, reading.peak, reading.value) = (None, None, None, None);
        }
        self.tell(at, Some(&reading));
        let mut known = self.known.lock();
        let state = reading.state;
        let was_lost = known.lost.take().is_some();
        known.unit = reading.unit.or(known.unit);
        let limit = known.age_limit;
        let before = known.latest.replace((at, reading));
        let continues = |(then, old): &(Instant, Reading)| old.state == state && at - *then <= limit;
        if was_lost || !before.as_ref().is_some_and(continues) {
            known.changed_at = at;
        }
        if state == State::Ok {
            known.last_good = None;
        } else if before.as_ref().is_some_and(|(_, old)| old.state == State::Ok) {
            known.last_good = before.map(Box::new);
        }
        known.polls.readings += 1;
    }

    /// Withdraws the value until the next reading.
    pub(super) fn lose(&self, state: State, why: Message) {
        let now = Instant::now();
        let mut known = self.known.lock();
        if known.lost.replace((state, why)).is_none() {
            known.changed_at = now;
            drop(known);
            self.tell(now, None);
        }
    }

    /// Forgets lost contact with a unit whose silence is normal, once its line is back.
    pub(super) fn expect_silence(&self) {
        self.known.lock().lost = None;
    }

    pub(super) fn set_age_limit(&self, measured: Duration) {
        self.known.lock().age_limit = measured.max(self.config.age_limit);
    }

    pub(super) fn set_unrecorded(&self, why: Option<Phrase>) {
        self.known.lock().unrecorded = why;
    }

    pub(super) fn set_second_master(&self, present: bool) {
        self.known.lock().second_master = present;
    }

    pub(super) fn readings(&self) -> u64 {
        self.known.lock().polls.readings
    }

    pub(super) fn count(&self, change: impl FnOnce(&mut Polls)) {
        change(&mut self.known.lock().polls);
    }

    pub(super) fn set_scale(&self, scale: Scale) {
        self.known.lock().scale = Arc::new(Scale { capacity: scale.capacity.or(self.config.capacity), ..scale });
    }

    fn tell(&self, at: Instant, reading: Option<&Reading>) {
        self.taps.lock().retain(|tap| tap.upgrade().map(|listener| listener.lock()(at, reading)).is_some());
    }
}

fn usual_reason(state: State) -> Option<Phrase> {
    match state {
        State::Overload => Some(phrase!("plant-above-range")),
        State::Underload => Some(phrase!("plant-below-range")),
        State::Fault => Some(phrase!("plant-cannot-measure")),
        State::Uncalibrated => Some(phrase!("plant-no-calibration")),
        State::Ok | State::Stale | State::Offline => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use stadera_wire::{Model, Protocol};

    fn mirror() -> Mirror {
        let config = InstrumentConfig::new("silo".into(), Model::Dat1400, Protocol::ModbusRtu, "line".into(), 1);
        Mirror::new(config.into(), Vec::new())
    }

    fn load(state: State, net: i32) -> Reading {
        Reading { state, net: Some(net.into()), ..Reading::default() }
    }

    #[tokio::test(start_paused = true)]
    async fn a_value_ends_at_its_age_limit_with_no_writer() {
        let mirror = mirror();
        mirror.show(Instant::now(), load(State::Ok, 5));
        tokio::time::advance(mirror.config.age_limit).await;
        assert_eq!(mirror.snapshot().reading.unwrap().net, Some(5.into()));
        tokio::time::advance(Duration::from_millis(1)).await;
        let seen = mirror.snapshot();
        assert_eq!((seen.state, seen.reading, seen.since), (State::Stale, None, Duration::from_millis(1)));
        assert_eq!(seen.last_good.unwrap().1.net, Some(5.into()));
    }

    #[test]
    fn digits_sent_with_an_overload_are_no_value() {
        let mirror = mirror();
        for reading in [load(State::Ok, 5), load(State::Overload, 6), load(State::Overload, 7)] {
            mirror.show(Instant::now(), reading);
        }
        let seen = mirror.snapshot();
        assert_eq!((seen.state, seen.reading.unwrap().net), (State::Overload, None));
        assert_eq!(seen.last_good.unwrap().1.net, Some(5.into()));
    }

    #[test]
    fn a_tap_hears_readings_and_loss_until_it_is_dropped() {
        let (mirror, (sender, heard)) = (mirror(), std::sync::mpsc::channel());
        let tap = mirror.tap(move |_, reading| sender.send(reading.and_then(Reading::main)).unwrap());
        mirror.show(Instant::now(), load(State::Ok, 5));
        mirror.lose(State::Offline, "cut".into());
        drop(tap);
        mirror.show(Instant::now(), load(State::Ok, 6));
        assert_eq!(heard.iter().collect::<Vec<_>>(), [Some(5.into()), None]);
    }
}
