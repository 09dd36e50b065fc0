//! Which tickets a search finds.

use std::ops::RangeInclusive;

use chrono::{DateTime, Utc};

use super::book::{Slot, Weighed};
use super::names::By;
use super::ticket::State;
use crate::ledger::Period;

/// Which tickets to find. What is left out matches all.
#[derive(Clone, Debug, Default)]
pub struct TicketFilter {
    /// Their state.
    pub state: Option<State>,
    /// The ID of a scale that made one of their weighings.
    pub instrument: Option<String>,
    /// The whole name, in any spelling.
    pub vehicle: Option<String>,
    /// Likewise.
    pub customer: Option<String>,
    /// Likewise.
    pub product: Option<String>,
    /// A ticket's number, an alibi ID, or any part of a name.
    pub text: Option<String>,
    /// Whether they have a flag.
    pub flagged: Option<bool>,
    /// When their last pass was made.
    pub period: Period,
    /// Where that same weighing lies in the ledger.
    pub seqs: Option<RangeInclusive<i64>>,
}

pub(super) fn is_within(period: &Period, at: DateTime<Utc>) -> bool {
    period.from.is_none_or(|from| from <= at) && period.to.is_none_or(|to| at < to)
}

impl TicketFilter {
    /// Whether a ticket, given by its number and its slot, is one of those wanted.
    pub(super) fn matcher(&self) -> impl Fn(i64, &Slot) -> bool {
        let wholes = [&self.vehicle, &self.customer, &self.product];
        let wholes = By::ALL.map(|by| Some((by, by.key(wholes[by as usize].as_ref()?))));
        let parts = self.text.as_ref().map(|text| By::ALL.map(|by| by.key(text)));
        let id = self.text.as_ref().and_then(|text| text.trim().parse::<i64>().ok());
        move |number, slot| {
            let has_part = |parts: &[String; 3]| {
                slot.names
                    .iter()
                    .zip(parts)
                    .any(|(name, part)| name.as_ref().is_some_and(|name| name.key.contains(part)))
            };
            let has_id = |id| id == number || slot.weighings.iter().any(|weighed| weighed.alibi_id == Some(id));
            let is_wanted = |weighed: &Weighed| {
                self.instrument.as_ref().is_none_or(|id| **id == *weighed.instrument)
                    && self.seqs.as_ref().is_none_or(|seqs| seqs.contains(&weighed.seq))
            };
            let asks_for_weighing = self.instrument.is_some() || self.seqs.is_some();
            is_within(&self.period, slot.at)
                && self.state.is_none_or(|state| state == slot.state && !slot.is_unread)
                && self.flagged.is_none_or(|flagged| flagged == slot.is_flagged)
                && wholes.iter().flatten().all(|(by, key)| slot.is(*by, key))
                && (parts.as_ref().is_none_or(has_part) || id.is_some_and(has_id))
                && (!asks_for_weighing || slot.weighings.iter().any(is_wanted))
        }
    }
}
