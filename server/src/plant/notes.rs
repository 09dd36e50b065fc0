//! What an instrument has for the ledger. It queues here, so that polling goes on while the disk is slow or full.

use std::sync::Arc;
use std::time::Duration;

use chrono::{DateTime, Utc};
use sha2::{Digest, Sha256};
use stadera_wire::AlibiId;
use tokio::sync::{mpsc, oneshot};
use tokio::time::Instant;

use crate::field::Weighed;
use crate::ledger::{Clock, Record, Weighing};
use crate::text::Message;

/// An hour of weighings a few seconds apart.
const MAX_NOTES: usize = 1024;
/// A real weighing needs the load to move and settle, so the same frame again within this time is a repeat.
const REPEAT_WINDOW: Duration = Duration::from_millis(500);
/// How many repeats in a row are audited: a unit that streams by mistake must not fill the ledger.
const MAX_REPEATS: u32 = 20;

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
        order: Option<Origin>,
    },
    /// The alibi memory is empty.
    NoWeighing,
    /// The metrological settings.
    Settings(Vec<(String, String)>),
    /// The same, as an admin's command has left them.
    OrderedSettings {
        /// Each one's name and value.
        settings: Vec<(String, String)>,
        /// Who gave the command.
        actor: String,
        /// Its first audit entry.
        command_seq: i64,
    },
    /// An audit entry's action and message, which is hashed and so is in English.
    Event(&'static str, String),
    /// The instrument stops. When its registers were last read, they held this alibi ID or no weighing.
    LastLook(Option<AlibiId>, DateTime<Utc>),
}

/// The command that a weighing or a change of settings comes from, and who gave it.
#[derive(Debug)]
pub struct Origin {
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
    /// When the present poll or command began. What it reports may have been read at any time since.
    look_began: Option<DateTime<Utc>>,
    repeats: u32,
    /// The digest of the settings that were last noted.
    settings: [u8; 32],
    /// The actor and the entry of the command that is changing the settings.
    ordered_by: Option<(String, i64)>,
    dropped: u64,
    clock: Clock,
}

impl Notes {
    /// Both ends.
    pub fn channel() -> (Self, mpsc::Receiver<Box<Note>>) {
        Self::with_clock(Arc::new(Utc::now))
    }

    pub(super) fn with_clock(clock: Clock) -> (Self, mpsc::Receiver<Box<Note>>) {
        // The last place is kept for saying that entries are being dropped.
        let (queue, notes) = mpsc::channel(MAX_NOTES + 1);
        (
            Self {
                queue,
                last: None,
                look_began: None,
                repeats: 0,
                settings: digest(&[]),
                ordered_by: None,
                dropped: 0,
                clock,
            },
            notes,
        )
    }

    pub(super) fn now(&self) -> DateTime<Utc> {
        (self.clock)()
    }

    pub(super) fn begin_look(&mut self) {
        self.look_began = Some(self.now());
    }

    /// The weighing that a unit's registers hold, if any. It was made at some time since the last look.
    pub(super) fn sighting(&mut self, weighed: Option<Weighed>) {
        self.weighing(weighed, self.last.map(|(.., then)| then), None);
    }

    pub(super) fn last_look(&mut self) {
        let note = match self.last {
            Some((None, _, at)) => Note::LastLook(None, at),
            Some((Some(Weighed { alibi_id: Some(id), .. }), _, at)) => Note::LastLook(Some(id), at),
            _ => return,
        };
        self.push(note);
    }

    /// With no `not_before`, its time is unknown.
    pub(super) fn weighing(
        &mut self,
        weighed: Option<Weighed>,
        not_before: Option<DateTime<Utc>>,
        order: Option<Origin>,
    ) {
        let now = Instant::now();
        let seen_at = self.now();
        let lasting = weighed.is_none_or(|weighed| weighed.alibi_id.is_some());
        // What has an alibi ID is the same whenever it comes again. A frame without one is so only at once.
        let is_same = self.last.is_some_and(|(last, at, _)| last == weighed && (lasting || now - at < REPEAT_WINDOW));
        let noted = match weighed {
            Some(weighed) if !is_same || order.is_some() => {
                self.repeats = 0;
                self.push(Note::Weighing { weighed, not_before, seen_at, order })
            }
            None if !is_same => self.push(Note::NoWeighing),
            Some(weighed) if !lasting => {
                self.audit_repeat(weighed);
                true
            }
            _ => true,
        };
        if noted {
            self.last = Some((weighed, now, self.look_began.map_or(seen_at, |began| began.min(seen_at))));
        }
    }

    /// A weighing that the server made by itself, from the reading `at` that time. It is no frame, so no repeat.
    pub(super) fn automatic(&mut self, weighed: Weighed, at: Instant) {
        let seen_at = self.now() - at.elapsed();
        self.push(Note::Weighing { weighed, not_before: Some(seen_at), seen_at, order: None });
    }

    /// With no alibi ID, nothing proves that an equal frame is the same weighing.
    fn audit_repeat(&mut self, weighed: Weighed) {
        self.repeats = self.repeats.saturating_add(1);
        if self.repeats <= MAX_REPEATS {
            let load = weighed.net.or(weighed.gross).unwrap_or_default();
            let repeat = message!("plant-repeated-frame", load);
            let message =
                if self.repeats == MAX_REPEATS { message!("plant-last-audited-repeat", repeat) } else { repeat };
            self.event("weighing.repeated", message);
        }
    }

    /// Puts changes of settings down to this command, until it is called again.
    pub(super) fn attribute(&mut self, order: Option<&Origin>) {
        self.ordered_by = order.map(|order| (order.actor.clone(), order.command_seq));
    }

    pub(super) fn settings(&mut self, settings: Vec<(String, String)>) {
        let digest = digest(&settings);
        if digest == self.settings {
            return;
        }
        let note = match self.ordered_by.clone() {
            Some((actor, command_seq)) => Note::OrderedSettings { settings, actor, command_seq },
            None => Note::Settings(settings),
        };
        if self.push(note) {
            self.settings = digest;
        }
    }

    pub(super) fn event(&mut self, action: &'static str, message: Message) {
        self.push(Note::Event(action, message.into()));
    }

    fn push(&mut self, note: Note) -> bool {
        let send = |note| self.queue.try_send(Box::new(note)).is_ok();
        if self.dropped > 0 && self.queue.capacity() > 2 {
            let message = message!("plant-entries-were-dropped", count = self.dropped);
            send(Note::Event("entries.lost", message.into()));
            self.dropped = 0;
        }
        if self.queue.capacity() > 1 && self.dropped == 0 {
            return send(note);
        }
        tracing::error!(?note, "over {MAX_NOTES} entries wait for the ledger; this one is dropped");
        if self.dropped == 0 {
            let message = message!("plant-entries-being-dropped", since = self.now());
            send(Note::Event("entries.lost", message.into()));
        }
        self.dropped += 1;
        false
    }
}

fn digest(settings: &[(String, String)]) -> [u8; 32] {
    let texts = settings.iter().flat_map(|(name, value)| [name, value]);
    texts
        .fold(Sha256::new(), |hash, text| hash.chain_update(text.len().to_le_bytes()).chain_update(text))
        .finalize()
        .into()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn weighed(alibi_id: Option<u32>) -> Option<Weighed> {
        Some(Weighed { alibi_id: alibi_id.and_then(AlibiId::new), net: Some(50.into()), ..Weighed::default() })
    }

    #[tokio::test(start_paused = true)]
    async fn a_frame_with_no_id_is_a_repeat_only_at_once_and_is_then_audited() {
        let (mut notes, mut queue) = Notes::channel();
        for (alibi_id, weighings, repeats) in [(Some(7), 1, 0), (Some(7), 0, 0), (None, 1, 2), (None, 1, 2)] {
            (0..3).for_each(|_| notes.weighing(weighed(alibi_id), None, None));
            let noted: Vec<_> = std::iter::from_fn(|| queue.try_recv().ok()).collect();
            let audited = noted.iter().filter(|note| matches!(***note, Note::Event("weighing.repeated", _))).count();
            assert_eq!((noted.len() - audited, audited), (weighings, repeats));
            tokio::time::advance(REPEAT_WINDOW).await;
        }
    }

    #[test]
    fn an_overflow_is_owned_up_to_and_its_weighing_offered_again() {
        let (mut notes, mut queue) = Notes::channel();
        (0..=MAX_NOTES as u32).for_each(|id| notes.weighing(weighed(Some(id)), None, None));
        let last = std::iter::from_fn(|| queue.try_recv().ok()).last().unwrap();
        assert!(matches!(*last, Note::Event("entries.lost", _)), "a stop would leave no trace of the loss");
        notes.weighing(weighed(Some(MAX_NOTES as u32)), None, None);
        assert!(matches!(*queue.try_recv().unwrap(), Note::Event("entries.lost", _)));
        assert!(matches!(*queue.try_recv().unwrap(), Note::Weighing { .. }));
    }
}
