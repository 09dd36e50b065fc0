//! What a poller knows of its unit.

use std::sync::Arc;
use std::time::Duration;

use tokio::time::Instant;

use super::rhythm::Rhythm;
use crate::field::models::driver;
use crate::field::{BusHandle, Driver, FieldError, Link, Weighed};
use crate::plant::load_watch::SharedLoads;
use crate::plant::{Mirror, Notes};

/// Silence after which a unit that should be streaming is offline.
pub(super) const STREAM_SILENCE: Duration = Duration::from_secs(3);
/// The longest wait between two tries of a unit that has its line to itself.
pub(super) const MAX_BACKOFF: Duration = Duration::from_secs(1);
/// Polls fall on this many instants of their period: units that share one share a wake-up, and are few enough to
/// stay in the processor's cache from request to reply.
const PHASES: u32 = 25;
/// A large plant's units are first polled this far apart. A unit's first reads and records need several times the memory
/// of its later polls, and the process would keep all that they had needed at once.
const START_SPACING: Duration = Duration::from_micros(400);
/// So many units start together.
const FIRST_UNITS: u32 = 100;

/// When a unit is polled, so that not all are polled at the same instant.
#[derive(Clone, Copy, Debug)]
pub struct PollSlot {
    /// The start of every unit's polling grid.
    pub epoch: Instant,
    /// Any number that differs from its neighbours'.
    pub number: u32,
    /// Whether other units are on its line.
    pub shared: bool,
}

pub(in crate::plant) struct Poller {
    pub(super) mirror: Arc<Mirror>,
    pub(super) bus: BusHandle,
    pub(super) driver: Box<dyn Driver>,
    pub(super) link: Link,
    pub(super) notes: Notes,
    pub(super) loads: SharedLoads,
    pub(super) slot: PollSlot,
    /// Its next turn on the polling grid.
    pub(super) turn: Instant,
    /// The next poll, or when a unit that is not polled has been silent too long.
    pub(super) due: Instant,
    /// `None` while the unit may have been swapped or set up anew.
    pub(super) refresh_at: Option<Instant>,
    /// How long the last refresh took, for which no reading can come.
    pub(super) refresh_time: Duration,
    pub(super) rhythm: Rhythm,
    pub(super) failures: u32,
    /// When the latest poll began.
    pub(super) polled_at: Instant,
    /// Set after a brief try: when the next try is due, if the line shows no sign of a late reply.
    pub(super) next_try: Option<Instant>,
    pub(super) lost_at: Option<Instant>,
    pub(super) readings: u64,
    pub(super) hearing: Hearing,
}

/// What is known of a unit that sends unasked.
#[derive(Default)]
pub(super) struct Hearing {
    pub(super) heard_at: Option<Instant>,
    /// What was wrong with the latest frame.
    pub(super) trouble: Option<FieldError>,
    /// Unreadable frames since the last sound one.
    pub(super) unreadable: u32,
    /// Weighings with no alibi ID that a gateway delivered on connecting.
    pub(super) backlog: Vec<Weighed>,
}

impl Poller {
    pub(in crate::plant) fn new(
        mirror: Arc<Mirror>,
        bus: BusHandle,
        notes: Notes,
        loads: SharedLoads,
        slot: PollSlot,
    ) -> Self {
        let config = &mirror.config;
        let driver = driver(config);
        let shown = Arc::clone(&mirror);
        let watching = Arc::clone(&loads);
        let link = Link::new(bus.clone(), config, &*driver, move |at, reading| {
            watching.lock().take(at, &reading);
            shown.show(at, reading);
        });
        let now = Instant::now();
        let first_poll = now.max(slot.epoch + START_SPACING * slot.number.saturating_sub(FIRST_UNITS));
        Self {
            turn: slot.epoch + config.poll / PHASES * (slot.number % PHASES),
            due: if config.speaks.is_polled() { first_poll } else { now + STREAM_SILENCE },
            readings: mirror.readings(),
            mirror,
            bus,
            driver,
            link,
            notes,
            loads,
            slot,
            refresh_at: None,
            refresh_time: Duration::ZERO,
            rhythm: Rhythm::default(),
            failures: 0,
            polled_at: now,
            next_try: None,
            lost_at: None,
            hearing: Hearing::default(),
        }
    }
}
