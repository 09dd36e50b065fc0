//! The adder ring: up to four units take turns on one line, and each adds up what it hears.
//!
//! A opens a round every 100 ms. Each other unit speaks straight after its predecessor, or when its own slot is
//! overdue, so a dead unit silences nobody else.

use core::time::Duration;

use stadera_wire::ascii::Field;
use stadera_wire::rin1pl::RING_UNITS;

use crate::Instant;

const ROUND: Duration = Duration::from_millis(100);
/// The characters of a frame, and two of silence to turn the line round.
const SLOT_CHARACTERS: u32 = 24;
const TURNAROUND_CHARACTERS: u32 = 2;
/// A unit is missing when it has not been heard for this many rounds.
const ROUNDS_TO_MISSING: u32 = 5;

/// A unit's place on the ring.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Place {
    /// 1 to 4 for A to D.
    pub(super) address: u8,
    pub(super) units: u8,
    /// The time that one character takes on the line.
    pub(super) character: Duration,
}

impl Place {
    fn slot(self) -> Duration {
        self.character * SLOT_CHARACTERS
    }

    /// A slow line stretches the round until every unit fits.
    fn round(self) -> Duration {
        ROUND.max(self.slot() * u32::from(self.units))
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
    /// A unit is not heard, or the ring is set up wrongly.
    Missing,
}

#[derive(Debug, Default)]
pub(super) struct Ring {
    heard: [Option<(Instant, Loads)>; RING_UNITS],
    turn: Option<Instant>,
    /// When a unit beyond the ring's count was last heard. Its load would be left out of the sum.
    stranger: Option<Instant>,
}

impl Ring {
    pub(super) fn hear(&mut self, now: Instant, place: Place, from: u8, net: Field, gross: Field) {
        // Our own frame comes back on adapters that echo.
        if from == place.address {
            return;
        }
        if from > place.units {
            self.stranger = Some(now);
        } else if let Some(heard) = self.heard.get_mut(usize::from(from).wrapping_sub(1)) {
            *heard = Some((now, net.weight().zip(gross.weight()).map(|(net, gross)| (net.digits, gross.digits))));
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

    /// The loads of another unit; `None` while it is missing.
    pub(super) fn member(&self, now: Instant, place: Place, address: u8) -> Option<Loads> {
        let (at, loads) = (*self.heard.get(usize::from(address).wrapping_sub(1))?)?;
        (now - at < place.round() * ROUNDS_TO_MISSING).then_some(loads)
    }

    pub(super) fn total(&self, now: Instant, place: Place, own: Loads) -> Total {
        let stranger = self.stranger.is_some_and(|at| now - at < place.round() * ROUNDS_TO_MISSING);
        if stranger || place.units < 2 || !(1..=place.units).contains(&place.address) {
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
