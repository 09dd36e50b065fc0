//! What must hold of a scale before it weighs a pass.

use rust_decimal::Decimal;

use super::book::{Book, Purpose};
use super::deck::{gross, minimum};
use crate::plant::Snapshot;
use crate::text::Message;

/// The load on a scale that may be weighed now.
pub(super) struct Standing {
    pub(super) weight: Decimal,
    pub(super) minimum: Decimal,
}

pub(super) fn is_moving(seen: &Snapshot) -> bool {
    seen.reading.as_ref().is_some_and(|reading| reading.stable == Some(false))
}

/// The load, or why it cannot be weighed.
pub(super) fn standing(seen: &Snapshot) -> Result<Standing, Message> {
    let scale = &seen.config.name;
    let Some(reading) = seen.reading.as_ref().filter(|reading| reading.gross.or(reading.net).is_some()) else {
        let reason = seen.reason.clone().unwrap_or_else(|| message!("ticket-scale-sends-no-load"));
        return Err(message!("ticket-scale-has-no-weight", scale, reason));
    };
    // An alibi record may hold only the net weight, which must then be the whole vehicle.
    let is_tared = reading.gross.zip(reading.net).map_or(reading.tared == Some(true), |(gross, net)| gross != net);
    let weight = gross(reading).filter(|_| !is_tared).ok_or_else(|| message!("ticket-scale-is-tared", scale))?;
    if is_moving(seen) {
        return Err(message!("ticket-not-at-rest", scale));
    }
    let minimum = minimum(&seen.config.ticket, seen.scale.division, weight);
    heavy_enough(weight, minimum, &seen.config.unit)?;
    Ok(Standing { weight, minimum })
}

pub(super) fn heavy_enough(weight: Decimal, minimum: Decimal, unit: &str) -> Result<(), Message> {
    if weight < minimum { Err(message!("ticket-under-minimum", weight, minimum, unit)) } else { Ok(()) }
}

/// What the load on a scale has been weighed for already.
pub(super) fn occupant(book: &Book, id: &str) -> Option<Purpose> {
    book.scales.get(id)?.occupant().map(|(_, purpose)| purpose)
}

pub(super) fn not_emptied(seen: &Snapshot, purpose: Purpose) -> Message {
    let scale = &seen.config.name;
    match purpose {
        Purpose::Ticket(number) => message!("ticket-not-emptied", scale, number),
        Purpose::Tare => message!("ticket-not-emptied-since-tare", scale),
    }
}
