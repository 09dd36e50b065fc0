//! The past of the alarms: the journal in pages, how often each alarm came, and how long it stood.

use std::collections::BTreeMap;

use chrono::{DateTime, Utc};

use super::alarm::Alarm;
use super::file::search::{self, Count, HistoryFilter};
use super::handle::Alarms;
use super::journal::{JournalEntry, Numbered, Transition};
use super::kind::Kind;
use crate::ledger::{Page, Paging, Period};
use crate::text::Message;

/// One stretch of time in which an alarm's condition held.
#[derive(Clone, Debug, PartialEq)]
pub struct Occurrence {
    /// The alarm's subject.
    pub subject: String,
    /// The alarm's kind.
    pub kind: Kind,
    /// The particulars with which it was raised.
    pub detail: Message,
    /// When it was raised, which may be before the period that was asked for.
    pub raised_at: DateTime<Utc>,
    /// When it cleared; `None` if it still held at the end of the period.
    pub cleared_at: Option<DateTime<Utc>>,
}

impl Alarms {
    /// One page of the journal.
    pub async fn history(&self, filter: &HistoryFilter, paging: Paging) -> anyhow::Result<Page<Numbered>> {
        search::page(self.saved_in().await, filter, paging).await
    }

    /// How often each alarm was raised, the most frequent first.
    pub async fn counts(&self, filter: &HistoryFilter) -> anyhow::Result<Vec<Count>> {
        search::counts(self.saved_in().await, filter).await
    }

    /// Every time that an alarm of these kinds held during `period`, in the order in which they were raised.
    pub async fn occurrences(&self, kinds: &[Kind], period: Period) -> anyhow::Result<Vec<Occurrence>> {
        let data_dir = self.saved_in().await;
        let within = HistoryFilter { kinds: Some(kinds.into()), period, ..HistoryFilter::default() };
        let before = HistoryFilter { period: Period { from: None, to: period.from }, ..within.clone() };
        let mut open = BTreeMap::new();
        let mut ended = Vec::new();
        let mut page = Page { items: search::last_edges(data_dir, &before).await?, next: Some(0) };
        loop {
            page.items.into_iter().for_each(|numbered| ended.extend(follow(&mut open, numbered.entry)));
            let Some(after) = page.next else { break };
            page = search::page(data_dir, &within, Paging::following(Some(after))).await?;
        }
        ended.extend(open.into_values());
        ended.sort_by_key(|occurrence| occurrence.raised_at);
        Ok(ended)
    }

    /// The alarms that are not normal, and the number of the journal's last entry at that same moment.
    pub fn snapshot(&self) -> (Vec<Alarm>, i64) {
        let board = self.board();
        (board.all().cloned().collect(), board.journal.last_number())
    }

    /// A page of the entries that follow number `after`, oldest first.
    ///
    /// They are saved first, so that no crash takes back what a reader has seen. If the disk fails they come from
    /// memory, since that is when somebody must be told.
    pub async fn entries_after(&self, after: i64) -> Vec<Numbered> {
        let data_dir = self.saved_in().await;
        let in_memory = self.board().journal.after(after);
        if in_memory.first().is_none_or(|first| first.number == after + 1) {
            return in_memory;
        }
        match search::page(data_dir, &HistoryFilter::default(), Paging::following(Some(after))).await {
            Ok(page) if !page.items.is_empty() => page.items,
            _ => in_memory,
        }
    }
}

/// Brings the `open` occurrences up to date with `entry`, and gives the one that it ends.
fn follow(open: &mut BTreeMap<(String, Kind), Occurrence>, entry: JournalEntry) -> Option<Occurrence> {
    let JournalEntry { at, subject, kind, what, detail, .. } = entry;
    let key = (subject.clone(), kind);
    if what == Transition::Cleared {
        return open.remove(&key).map(|occurrence| Occurrence { cleared_at: Some(at), ..occurrence });
    }
    if what == Transition::Raised {
        open.entry(key).or_insert(Occurrence { subject, kind, detail, raised_at: at, cleared_at: None });
    }
    None
}
