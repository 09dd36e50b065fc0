//! The alarms, and what people do to them. Each act is audited before it is done.

use chrono::{TimeDelta, Utc};
use futures_util::future::try_join_all;

pub use super::alarm_history::Subject;
pub use crate::alarms::{
    Action, Alarm, Count, HistoryFilter, JournalEntry, Kind, Listed, Numbered, Priority, SERVER, State, Summary,
    Transition,
};

use super::accounts::Caller;
use super::{Refusal, Service};
use crate::alarms::Note;
use crate::ledger::Audit;
use crate::text::Message;

/// The longest comment on an act.
pub const MAX_COMMENT_CHARS: usize = 500;
const MAX_SHELVED_MINUTES: i64 = 24 * 60;

/// What a person asks for.
#[derive(Clone, Copy, Debug)]
pub enum Request {
    /// To say that they have seen an alarm.
    Acknowledge,
    /// To set it aside for this many minutes.
    Shelve(Option<i64>),
    /// To bring it back.
    Unshelve,
}

impl Service {
    /// Every alarm that is not normal, the most pressing first.
    pub fn alarms(&self) -> Vec<Alarm> {
        self.parts.alarms.list()
    }

    /// Lets `read` see the alarms of one subject. It must be quick, and ask for no other alarms.
    pub(crate) fn with_alarms_of<T>(&self, subject: &str, read: impl FnOnce(&[Alarm]) -> T) -> T {
        self.parts.alarms.with_those_of(subject, read)
    }

    /// The counts that every page shows.
    pub fn alarm_summary(&self) -> Summary {
        self.parts.alarms.summary()
    }

    /// The latest changes, newest first.
    pub fn alarm_journal(&self, most: usize) -> Vec<JournalEntry> {
        self.parts.alarms.journal(most)
    }

    /// Lets a way out raise its own alarm, or clear it with `None`.
    pub fn report(&self, kind: Kind, trouble: Option<Message>) {
        self.parts.alarms.set(SERVER, kind, trouble);
    }

    /// Acknowledges, shelves or unshelves `alarms`.
    pub async fn act_on_alarms(
        &self,
        caller: &Caller,
        alarms: &[Alarm],
        request: Request,
        comment: &str,
    ) -> Result<Action, Refusal> {
        let action = match request {
            Request::Acknowledge => Action::Acknowledge,
            Request::Unshelve => Action::Unshelve,
            Request::Shelve(Some(minutes @ 1..=MAX_SHELVED_MINUTES)) => {
                Action::Shelve(Utc::now() + TimeDelta::minutes(minutes))
            }
            Request::Shelve(_) => {
                return Err(Refusal::Invalid(message!("service-shelving-needs-minutes", most = MAX_SHELVED_MINUTES)));
            }
        };
        let note = Note { by: caller.actor(), comment: comment.trim().into() };
        if note.comment.chars().count() > MAX_COMMENT_CHARS || note.comment.contains(char::is_control) {
            return Err(Refusal::Invalid(message!("service-comment-is-one-line", most = MAX_COMMENT_CHARS)));
        }
        let audits = alarms.iter().map(|alarm| self.parts.ledger.audit(entry(alarm, request, &note)));
        try_join_all(audits).await.map_err(|cause| Refusal::Unavailable(message!("service-nothing-done", cause)))?;
        self.parts.alarms.act(alarms, action, &note).await;
        Ok(action)
    }
}

fn entry(alarm: &Alarm, request: Request, note: &Note) -> Audit {
    let title = alarm.kind.title();
    let detail = &alarm.detail;
    let (action, mut message) = match request {
        Request::Acknowledge => ("alarm.acknowledged", message!("service-alarm-acknowledged", title, detail)),
        Request::Unshelve => ("alarm.unshelved", message!("service-alarm-unshelved", title, detail)),
        Request::Shelve(minutes) => {
            ("alarm.shelved", message!("service-alarm-shelved", minutes = minutes.unwrap_or_default(), title, detail))
        }
    };
    if !note.comment.is_empty() {
        message = message!("service-with-comment", act = message, comment = note.comment);
    }
    alarm.audit(Audit::new(&note.by, action, message), &note.comment)
}
