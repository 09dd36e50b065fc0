//! The adder ring: up to four units take turns on one line, and each adds up what it hears.
//!
//! A opens a round every 100 ms. Each other unit speaks straight after its predecessor, or when its own slot is
//! overdue, so a dead unit silences nobody else.

use core::time::Duration;

use stadera_wire::rin1pl::RING_UNITS;

use crate::Instant;

const ROUND: Duration = Duration::from_millis(100);
/// The characters of a frame, and two of silence to turn the line round.
const SLOT_CHARACTERS: u32 = 24;
const TURNAROUND_CHARACTERS: u32 = 2;
/// A unit is missing when it has not been heard for this many rounds.
const ROUNDS_TO_MISSING: u32 = 5;
/// An adapter that echoes has given a frame back this long after its slot.
const ECHO_DELAY: Duration = Duration::from_millis(40);
/// Two frames within this time are no two turns of one unit.
const HASTE: Duration = Duration::from_millis(30);
/// A load does not go to and fro with every frame by one part in this many of the capacity.
const LEAP_PARTS: u32 = 50;
/// What a frame that looks like a second unit's adds to the doubt about an ID. Any other takes 1 off.
const DOUBT_STEP: u8 = 2;
/// From this much doubt on, an ID counts as shared.
const DOUBT_LIMIT: u8 = 5;

/// A unit's place on the ring.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Place {
    /// 1 to 4 for A to D.
    pub(super) address: u8,
    pub(super) units: u8,
    /// The time that one character takes on the line.
    pub(super) character: Duration,
    /// The unit's own capacity and least sound load, which it takes for the others' too.
    pub(super) capacity: i32,
    pub(super) lowest_load: i32,
}

impl Place {
    fn slot(self) -> Duration {
        self.character * SLOT_CHARACTERS
    }

    /// A slow line stretches the round until every unit fits.
    fn round(self) -> Duration {
        ROUND.max(self.slot() * u32::from(self.units))
    }

    /// Whether what was heard `at` that time still counts.
    fn is_recent(self, now: Instant, at: Instant) -> bool {
        now - at < self.round() * ROUNDS_TO_MISSING
    }
}

/// A unit's loads in units of the last displayed digit, or `None` while it has no valid weight.
pub(super) type Loads = Option<(i32, i32)>;

/// The sum of all units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Total {
    /// In units of the last displayed digit.
    Known {
        /// The sum of the net loads.
        net: i32,
        /// The sum of the gross loads.
        gross: i32,
    },
    /// A unit has no valid weight.
    Invalid,
    /// A unit is not heard, two share an ID, or the ring is set up wrongly.
    Missing,
}

/// What was last heard under another unit's ID.
#[derive(Clone, Copy, Debug)]
struct Member {
    at: Instant,
    loads: Loads,
    /// How the gross load moved with that frame: -1 or 1 for a leap down or up, or 0.
    leap: i32,
    doubt: u8,
}

impl Member {
    /// Two units with one ID answer the same turn, or else their loads come in turns.
    fn followed_by(self, now: Instant, place: Place, loads: Loads) -> Self {
        let rise = self.loads.zip(loads).map_or(0, |((_, old), (_, new))| new.saturating_sub(old));
        let leap = if rise.unsigned_abs() > place.capacity.unsigned_abs() / LEAP_PARTS { rise.signum() } else { 0 };
        let turns_back = leap * self.leap < 0;
        let flickers = self.loads.is_some() != loads.is_some();
        let is_hasty = now - self.at < HASTE;
        let doubt = match () {
            () if turns_back || flickers || is_hasty => self.doubt + DOUBT_STEP,
            // A load that bounces goes on in one direction for some frames, as two loads in turns never do.
            () if leap * self.leap > 0 => 0,
            () => self.doubt.saturating_sub(1),
        };
        Self { at: now, loads, leap, doubt: doubt.min(2 * DOUBT_LIMIT) }
    }
}

#[derive(Debug, Default)]
pub(super) struct Ring {
    heard: [Option<Member>; RING_UNITS],
    turn: Option<Instant>,
    /// Its own last frame, until that has come back.
    sent: Option<(Instant, Loads)>,
    /// When a unit beyond the ring's count was last heard. Its load would be left out of the sum.
    stranger: Option<Instant>,
    /// When another unit with its own ID was.
    twin: Option<Instant>,
}

impl Ring {
    pub(super) fn hear(&mut self, now: Instant, place: Place, from: u8, loads: Loads) {
        if from == place.address {
            // Its own frame comes back on adapters that echo: once, unchanged, and straight after it has gone.
            let is_echo = |(at, sent)| sent == loads && now > at && now - at <= place.slot() + ECHO_DELAY;
            if !self.sent.take().is_some_and(is_echo) {
                self.twin = Some(now);
            }
            return;
        }
        if from > place.units {
            self.stranger = Some(now);
        } else if let Some(heard) = self.heard.get_mut(usize::from(from).wrapping_sub(1)) {
            // A load far below an empty hook would hide as much on the other hoists.
            let loads = loads.filter(|(_, gross)| *gross >= place.lowest_load);
            let first = Member { at: now, loads, leap: 0, doubt: 0 };
            *heard = Some(heard.map_or(first, |member| member.followed_by(now, place, loads)));
        }
        if from < place.address {
            let skipped = u32::from(place.address - from - 1);
            self.turn = Some(now + place.character * TURNAROUND_CHARACTERS + place.slot() * skipped);
        }
    }

    /// Whether it is this unit's turn, which is then used up.
    pub(super) fn take_turn(&mut self, now: Instant, place: Place) -> bool {
        // With its predecessors silent a unit opens rounds itself, later than any of them would.
        let wait = place.round() + place.slot() * u32::from(place.address.saturating_sub(1));
        let due = self.turn.is_some_and(|turn| now >= turn);
        if due || self.turn.is_none() {
            self.turn = Some(now + wait);
        }
        due
    }

    pub(super) fn next_turn(&self) -> Option<Instant> {
        self.turn
    }

    /// What it sends in its turn. While it has a twin that is no weight, so that the others cannot add up either.
    pub(super) fn speak(&mut self, now: Instant, place: Place, own: Loads) -> Loads {
        let loads = own.filter(|_| !self.twin.is_some_and(|at| place.is_recent(now, at)));
        self.sent = Some((now, loads));
        loads
    }

    /// The loads of another unit; `None` while it is missing, or two have its ID.
    pub(super) fn member(&self, now: Instant, place: Place, address: u8) -> Option<Loads> {
        let member = (*self.heard.get(usize::from(address).wrapping_sub(1))?)?;
        (place.is_recent(now, member.at) && member.doubt < DOUBT_LIMIT).then_some(member.loads)
    }

    pub(super) fn total(&self, now: Instant, place: Place, own: Loads) -> Total {
        let has_surplus = self.stranger.max(self.twin).is_some_and(|at| place.is_recent(now, at));
        if has_surplus || place.units < 2 || !(1..=place.units).contains(&place.address) {
            return Total::Missing;
        }
        let mut sum = own;
        for address in (1..=place.units).filter(|address| *address != place.address) {
            let Some(loads) = self.member(now, place, address) else { return Total::Missing };
            sum = sum.zip(loads).map(|(sum, loads)| (sum.0.saturating_add(loads.0), sum.1.saturating_add(loads.1)));
        }
        sum.map_or(Total::Invalid, |(net, gross)| Total::Known { net, gross })
    }
}
