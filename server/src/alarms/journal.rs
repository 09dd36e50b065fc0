//! What has happened to alarms: the newest entries, and those that wait to be saved.

use std::collections::VecDeque;

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

use super::kind::Kind;
use super::state::State;
use crate::text::{Message, Phrase, Worded};

/// How many entries stay in memory, for the pages.
pub(super) const RECENT_ENTRIES: usize = 1000;
/// How many entries wait in memory while they cannot be saved. Past it, the oldest are dropped.
const MAX_UNSAVED_ENTRIES: usize = 20_000;

/// What happened to an alarm.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Transition {
    /// Its condition began to hold.
    Raised,
    /// Its condition went away.
    Cleared,
    /// Somebody saw it.
    Acknowledged,
    /// Somebody set it aside.
    Shelved,
    /// Somebody brought it back early.
    Unshelved,
    /// It came back by itself.
    #[serde(rename = "Shelving expired")]
    ShelvingExpired,
}

impl Transition {
    /// Each one, with its name in the API and in files.
    pub const NAMED: [(&str, Self); 6] = [
        ("raised", Self::Raised),
        ("cleared", Self::Cleared),
        ("acknowledged", Self::Acknowledged),
        ("shelved", Self::Shelved),
        ("unshelved", Self::Unshelved),
        ("shelving-expired", Self::ShelvingExpired),
    ];

    /// Its name in the API and in files.
    pub fn name(self) -> &'static str {
        Self::NAMED[self as usize].0
    }

    /// Its name on pages.
    pub fn label(self) -> Phrase {
        match self {
            Self::Raised => phrase!("alarm-was-raised"),
            Self::Cleared => phrase!("alarm-was-cleared"),
            Self::Acknowledged => phrase!("alarm-was-acknowledged"),
            Self::Shelved => phrase!("alarm-was-shelved"),
            Self::Unshelved => phrase!("alarm-was-unshelved"),
            Self::ShelvingExpired => phrase!("alarm-shelving-expired"),
        }
    }
}

impl Worded for Transition {
    fn message(&self) -> Message {
        self.label().into()
    }
}

displays_its_message!(Transition);

/// One line of the journal.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct JournalEntry {
    /// When it happened.
    pub at: DateTime<Utc>,
    /// The alarm's subject.
    pub subject: String,
    /// The alarm's kind.
    pub kind: Kind,
    /// What happened.
    pub what: Transition,
    /// The alarm's detail, or who acted and why.
    pub detail: Message,
    /// Where that left the alarm; `None` if it became normal, or if an earlier release wrote the entry.
    #[serde(skip)]
    pub left_in: Option<State>,
}

/// A line of the journal with its place there.
#[derive(Clone, Debug, PartialEq)]
pub struct Numbered {
    /// Counted from 1.
    pub number: i64,
    /// The line.
    pub entry: JournalEntry,
}

/// The end of the journal. Its entries are numbered from 1, so a number that the database lacks shows a dropped entry.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Journal {
    /// Newest first.
    entries: VecDeque<JournalEntry>,
    last_number: i64,
    saved_number: i64,
}

impl Journal {
    /// `entries` are newest first. They count as unsaved until [`Self::mark_saved`].
    pub(super) fn new(entries: Vec<JournalEntry>, last_number: i64) -> Self {
        Self { entries: entries.into(), last_number, saved_number: 0 }
    }

    /// Newest first.
    pub(super) fn iter(&self) -> impl Iterator<Item = &JournalEntry> {
        self.entries.iter()
    }

    pub(super) fn last_number(&self) -> i64 {
        self.last_number
    }

    pub(super) fn push(&mut self, entry: JournalEntry) {
        self.entries.push_front(entry);
        self.last_number += 1;
        self.trim();
    }

    /// The oldest entries in memory that follow that number, up to [`RECENT_ENTRIES`] of them.
    pub(super) fn after(&self, number: i64) -> Vec<Numbered> {
        let count = usize::try_from(self.last_number - number).unwrap_or_default();
        let oldest_first = self.entries.iter().enumerate().take(count).rev().take(RECENT_ENTRIES);
        oldest_first
            .map(|(age, entry)| Numbered { number: self.last_number - age as i64, entry: entry.clone() })
            .collect()
    }

    /// Newest first.
    pub(super) fn unsaved(&self) -> Vec<JournalEntry> {
        self.iter().take(self.unsaved_count()).cloned().collect()
    }

    /// Notes that the database has the entries up to that number.
    pub(super) fn mark_saved(&mut self, number: i64) {
        self.saved_number = number;
        self.trim();
    }

    fn unsaved_count(&self) -> usize {
        usize::try_from(self.last_number - self.saved_number).unwrap_or_default()
    }

    fn trim(&mut self) {
        self.entries.truncate(self.unsaved_count().clamp(RECENT_ENTRIES, MAX_UNSAVED_ENTRIES));
    }
}
