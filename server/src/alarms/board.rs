//! Moves alarms from state to state, with no I/O and time as an argument.
//!
//! An alarm is on the board while it is active, unacknowledged or shelved; otherwise it is normal, and gone.

use std::collections::BTreeMap;

use chrono::{DateTime, TimeDelta, Utc};

use super::alarm::{Action, Alarm, Note};
use super::journal::{Journal, JournalEntry, Transition};
use super::kind::{Kind, Priority};
use crate::steady::Mark;
use crate::text::Message;

/// The alarms that are not shelved, counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Summary {
    /// How many hold now.
    pub active: usize,
    /// How many nobody has seen, active or returned.
    pub unacknowledged: usize,
    /// The highest priority among them.
    pub worst: Option<Priority>,
}

#[derive(Default)]
pub(super) struct Board {
    /// Counts every change; a new alarm takes it as its ID.
    pub(super) revision: u64,
    by_subject: BTreeMap<String, Vec<Alarm>>,
    pub(super) journal: Journal,
    /// For each source of alarms in the ledger, the last record that was looked at.
    cursors: BTreeMap<String, i64>,
    /// When every `shelved_until` was last set by the clock.
    mark: Option<Mark>,
}

/// A board on its way to its file, or from it.
#[derive(Default)]
pub(super) struct Contents {
    pub(super) revision: u64,
    pub(super) alarms: Vec<Alarm>,
    /// The end of the journal, newest first.
    pub(super) journal: Vec<JournalEntry>,
    /// The number of the journal's newest entry.
    pub(super) last_number: i64,
    pub(super) cursors: BTreeMap<String, i64>,
    pub(super) mark: Option<Mark>,
}

impl From<Contents> for Board {
    fn from(Contents { revision, alarms, journal, last_number, cursors, mark }: Contents) -> Self {
        let mut by_subject = BTreeMap::<_, Vec<_>>::new();
        for alarm in alarms {
            by_subject.entry(alarm.subject.clone()).or_default().push(alarm);
        }
        Self { revision, by_subject, journal: Journal::new(journal, last_number), cursors, mark }
    }
}

impl Board {
    /// All that a save must write: every alarm, and the journal's entries that are not saved yet.
    pub(super) fn to_save(&self) -> Contents {
        Contents {
            revision: self.revision,
            alarms: self.all().cloned().collect(),
            journal: self.journal.unsaved(),
            last_number: self.journal.last_number(),
            cursors: self.cursors.clone(),
            mark: self.mark.clone(),
        }
    }

    /// The last record of `source` that was looked at. A ledger that was restored from a backup may end before that,
    /// at `last_seq`, and the cursor then moves back with it.
    pub(super) fn cursor(&mut self, source: &str, last_seq: i64) -> i64 {
        let seq = self.cursors.get(source).map_or(0, |seq| last_seq.min(*seq));
        self.move_cursor(source, seq);
        seq
    }

    pub(super) fn move_cursor(&mut self, source: &str, seq: i64) {
        self.cursors.insert(source.into(), seq);
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &Alarm> {
        self.by_subject.values().flatten()
    }

    pub(super) fn of(&self, subject: &str) -> &[Alarm] {
        self.by_subject.get(subject).map_or(&[], Vec::as_slice)
    }

    pub(super) fn summary(&self) -> Summary {
        let shown = || self.all().filter(|alarm| alarm.shelved_until.is_none());
        Summary {
            active: shown().filter(|alarm| alarm.active).count(),
            unacknowledged: shown().filter(|alarm| alarm.acknowledged.is_none()).count(),
            worst: shown().map(|alarm| alarm.kind.priority()).min(),
        }
    }

    /// `detail` is `Some` while the condition holds. An active alarm keeps the detail with which it was raised.
    pub(super) fn set(&mut self, subject: &str, kind: Kind, detail: Option<Message>, now: DateTime<Utc>) {
        match (self.of(subject).iter().find(|alarm| alarm.kind == kind && alarm.active), detail) {
            (None, Some(detail)) => self.raise(subject, kind, detail, now),
            (Some(alarm), None) => {
                // A level's detail follows the value, so the journal gets its last form.
                let last =
                    if matches!(kind, Kind::High | Kind::Low) { alarm.detail.clone() } else { Message::default() };
                self.put(Alarm { active: false, ..alarm.clone() }, Transition::Cleared, last, now)
            }
            _ => {}
        }
    }

    /// Brings an alarm's detail up to date. That is no change of its state, so the journal has no line for it.
    pub(super) fn amend(&mut self, subject: &str, kind: Kind, detail: Message) {
        if let Some(alarm) = self.by_subject.get_mut(subject).into_iter().flatten().find(|alarm| alarm.kind == kind) {
            alarm.detail = detail;
            self.revision += 1;
        }
    }

    pub(super) fn raise(&mut self, subject: &str, kind: Kind, detail: Message, now: DateTime<Utc>) {
        let known = self.of(subject).iter().find(|alarm| alarm.kind == kind);
        let alarm = Alarm {
            id: known.map_or(self.revision + 1, |alarm| alarm.id),
            count: known.map_or(1, |alarm| alarm.count.saturating_add(1)),
            shelved_until: known.and_then(|alarm| alarm.shelved_until),
            subject: subject.into(),
            kind,
            detail: detail.clone(),
            active: true,
            raised_at: now,
            acknowledged: None,
        };
        self.put(alarm, Transition::Raised, detail, now);
    }

    /// Acts on `seen` as the person saw it: if it has been raised again since, that occurrence stays unacknowledged.
    pub(super) fn act(&mut self, seen: &Alarm, action: Action, note: &Note, now: DateTime<Utc>) {
        let Some(mut alarm) = self.of(&seen.subject).iter().find(|alarm| alarm.id == seen.id).cloned() else { return };
        match action {
            Action::Acknowledge if alarm.count != seen.count => return,
            Action::Acknowledge => {
                alarm.acknowledged = Some(note.clone());
                alarm.active &= !alarm.kind.is_event();
            }
            Action::Shelve(until) => alarm.shelved_until = Some(until),
            Action::Unshelve => alarm.shelved_until = None,
        }
        let detail = if note.comment.is_empty() { note.by.clone() } else { format!("{}: {}", note.by, note.comment) };
        self.put(alarm, action.transition(), detail.into(), now);
    }

    /// Moves the end of all shelving by as much as the clock has been set, so that each lasts as long as was asked.
    pub(super) fn follow_clock(&mut self, now: Mark) {
        if self.mark.as_ref().is_some_and(|mark| !mark.is_outdated(&now)) {
            return;
        }
        // With no mark, the clock is taken not to have been set, unless the journal has entries from the future.
        let ahead = || self.journal.iter().map(|entry| entry.at - now.at).max().unwrap_or_default();
        let shift = self.mark.as_ref().map_or_else(|| -ahead().max(TimeDelta::zero()), |mark| mark.shift_to(&now));
        for until in self.by_subject.values_mut().flatten().filter_map(|alarm| alarm.shelved_until.as_mut()) {
            *until = until.checked_add_signed(shift).unwrap_or(now.at);
            self.revision += 1;
        }
        self.mark = Some(now);
    }

    /// Ends the shelving that has run out, and returns those alarms.
    pub(super) fn expire(&mut self, now: DateTime<Utc>) -> Vec<Alarm> {
        if self.mark.is_some() {
            self.follow_clock(Mark::new(now));
        }
        let due: Vec<_> = self.all().filter(|alarm| alarm.shelved_until.is_some_and(|at| at <= now)).cloned().collect();
        for alarm in &due {
            // An alarm that still holds must be acknowledged anew. One that cleared while shelved becomes normal.
            let acknowledged = (!alarm.active).then(|| Note { by: String::new(), comment: String::new() });
            let back = Alarm { shelved_until: None, acknowledged, ..alarm.clone() };
            self.put(back, Transition::ShelvingExpired, Message::default(), now);
        }
        due
    }

    fn put(&mut self, alarm: Alarm, what: Transition, detail: Message, at: DateTime<Utc>) {
        self.revision += 1;
        let subject = alarm.subject.clone();
        let kind = alarm.kind;
        let left_in = (!alarm.is_normal()).then(|| alarm.state());
        let mut alarms = self.by_subject.remove(&subject).unwrap_or_default();
        alarms.retain(|other| other.kind != kind);
        alarms.extend(Some(alarm).filter(|alarm| !alarm.is_normal()));
        if !alarms.is_empty() {
            self.by_subject.insert(subject.clone(), alarms);
        }
        self.journal.push(JournalEntry { at, subject, kind, what, detail, left_in });
    }
}

#[cfg(test)]
mod tests;
