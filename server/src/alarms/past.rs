//! Plays the demo's simulated past through the board, so that the journal holds what real alarms would have left.

use std::ops::Range;
use std::path::Path;

use chrono::{DateTime, Utc};

use super::alarm::{Action, Note};
use super::handle::Alarms;
use super::kind::Kind;
use crate::text::Message;

/// An alarm that came and went.
pub(crate) struct PastAlarm {
    pub(crate) subject: String,
    pub(crate) kind: Kind,
    pub(crate) detail: Message,
    pub(crate) active: Range<DateTime<Utc>>,
    pub(crate) acknowledged_at: DateTime<Utc>,
}

#[derive(Clone, Copy)]
enum Step {
    Raise,
    Clear,
    Acknowledge,
}

/// Writes `past` to a new `alarms.db`. `actor` is who acknowledged them.
pub(crate) async fn write_past(data_dir: &Path, past: &[PastAlarm], actor: &str) {
    let mut steps = Vec::new();
    for alarm in past {
        steps.push((alarm.active.start, Step::Raise, alarm));
        steps.push((alarm.active.end, Step::Clear, alarm));
        steps.push((alarm.acknowledged_at, Step::Acknowledge, alarm));
    }
    steps.sort_by_key(|(at, ..)| *at);
    let alarms = Alarms::open(data_dir).await;
    let note = Note { by: actor.into(), comment: String::new() };
    for (at, step, PastAlarm { subject, kind, detail, .. }) in steps {
        let mut board = alarms.board();
        match step {
            Step::Raise => board.set(subject, *kind, Some(detail.clone()), at),
            Step::Clear => board.set(subject, *kind, None, at),
            Step::Acknowledge => {
                let unseen = board.of(subject).iter().find(|alarm| alarm.kind == *kind && alarm.acknowledged.is_none());
                if let Some(alarm) = unseen.cloned() {
                    board.act(&alarm, Action::Acknowledge, &note, at);
                }
            }
        }
    }
    alarms.close().await;
}
