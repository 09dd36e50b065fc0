//! What an instrument has for the ledger. It queues here, so that polling goes on while the disk is slow or full.

use std::time::Duration;

use chrono::{DateTime, Utc};
use tokio::sync::{mpsc, oneshot};
use tokio::time::Instant;

use crate::field::Weighed;
use crate::ledger::{Record, Weighing};

/// An hour of weighings a few seconds apart.
const MAX_NOTES: usize = 1024;
/// A real weighing needs the load to move and settle, so the same frame again within this time is a repeat.
const REPEAT_WINDOW: Duration = Duration::from_millis(500);

/// One thing to record.
#[derive(Debug)]
pub enum Note {
    /// A weighing, and when it happened: after `not_before`, if that is known, and by `seen_at`.
    Weighing {
        /// What the wire proves of it.
        weighed: Weighed,
        /// The last time that the instrument is known not to have made it yet.
        not_before: Option<DateTime<Utc>>,
        /// When it was read.
        seen_at: DateTime<Utc>,
        /// The command that made it.
        order: Option<Order>,
    },
    /// The alibi memory is empty.
    NoWeighing,
    /// The metrological settings.
    Settings(Vec<(String, String)>),
    /// An audit entry's action and message.
    Event(&'static str, String),
}

/// Who asked for a weighing.
#[derive(Debug)]
pub struct Order {
    pub(super) actor: String,
    pub(super) command_seq: i64,
    pub(super) reference: Option<String>,
    pub(super) recorded: oneshot::Sender<Record<Weighing>>,
}

/// The sending end of an instrument's notes. It drops what it has already said.
#[derive(Clone)]
pub struct Notes {
    queue: mpsc::Sender<Box<Note>>,
    /// The latest weighing, or `None` for an empty memory, and when it was last seen.
    last: Option<(Option<Weighed>, Instant, DateTime<Utc>)>,
    settings: Vec<(String, String)>,
    dropped: u64,
}

impl Notes {
    /// Both ends.
    pub fn channel() -> (Self, mpsc::Receiver<Box<Note>>) {
        let (queue, notes) = mpsc::channel(MAX_NOTES);
        (Self { queue, last: None, settings: Vec::new(), dropped: 0 }, notes)
    }

    /// With no `made_after`, it was made at some time since the last look.
    pub(super) fn weighing(
        &mut self,
        weighed: Option<Weighed>,
        made_after: Option<DateTime<Utc>>,
        order: Option<Order>,
    ) {
        let (now, seen_at) = (Instant::now(), Utc::now());
        let lasting = weighed.is_none_or(|weighed| weighed.alibi_id.is_some());
        let repeat = self.last.is_some_and(|(last, at, _)| last == weighed && (lasting || now - at < REPEAT_WINDOW));
        let not_before = made_after.or(self.last.map(|(.., then)| then));
        let noted = (repeat && order.is_none())
            || self.push(weighed.map_or(Note::NoWeighing, |weighed| Note::Weighing {
                weighed,
                not_before,
                seen_at,
                order,
            }));
        if noted {
            self.last = Some((weighed, now, seen_at));
        }
    }

    pub(super) fn settings(&mut self, settings: Vec<(String, String)>) {
        if settings != self.settings && self.push(Note::Settings(settings.clone())) {
            self.settings = settings;
        }
    }

    pub(super) fn event(&mut self, action: &'static str, message: String) {
        self.push(Note::Event(action, message));
    }

    fn push(&mut self, note: Note) -> bool {
        if self.dropped > 0 && self.queue.capacity() > 1 {
            let message = format!("{} entries were dropped while the ledger could not be written", self.dropped);
            self.dropped = u64::from(self.queue.try_send(Box::new(Note::Event("entries.lost", message))).is_err());
        }
        let Err(refused) = self.queue.try_send(Box::new(note)) else { return true };
        tracing::error!(note = ?refused.into_inner(), "over {MAX_NOTES} entries wait for the ledger; this one is dropped");
        self.dropped += 1;
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use stadera_wire::AlibiId;

    fn weighed(alibi_id: Option<u32>) -> Option<Weighed> {
        Some(Weighed { alibi_id: alibi_id.and_then(AlibiId::new), net: Some(50.into()), ..Weighed::default() })
    }

    #[tokio::test(start_paused = true)]
    async fn a_frame_with_no_id_is_a_repeat_only_at_once() {
        let (mut notes, queue) = Notes::channel();
        for (alibi_id, queued) in [(Some(7), 1), (Some(7), 1), (None, 2), (None, 3)] {
            notes.weighing(weighed(alibi_id), None, None);
            notes.weighing(weighed(alibi_id), None, None);
            assert_eq!(queue.len(), queued);
            tokio::time::advance(REPEAT_WINDOW).await;
        }
    }

    #[test]
    fn an_overflow_is_owned_up_to_and_its_weighing_offered_again() {
        let (mut notes, mut queue) = Notes::channel();
        (0..=MAX_NOTES as u32).for_each(|id| notes.weighing(weighed(Some(id)), None, None));
        while queue.try_recv().is_ok() {}
        notes.weighing(weighed(Some(MAX_NOTES as u32)), None, None);
        assert!(matches!(*queue.try_recv().unwrap(), Note::Event("entries.lost", _)));
        assert!(matches!(*queue.try_recv().unwrap(), Note::Weighing { .. }));
    }
}
