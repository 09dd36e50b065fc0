//! One channel's queue and all else that it remembers, and which channel a stored queue belongs to.

use std::cmp::Reverse;
use std::collections::{HashSet, VecDeque};

use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};

use super::calls::Calls;
use super::deferred::Deferred;
use super::news::{News, new_id};
use super::schedule::Schedule;
use crate::service::notifications::ChannelConfig;

/// Past this many, the oldest of the least urgent is dropped, and the next digest says how many were.
pub(super) const MAX_WAITING: usize = 1000;

#[derive(Default)]
pub(super) struct Queue {
    /// Names its rows in the file.
    pub(super) key: String,
    pub(super) progress: Progress,
    /// Oldest first.
    pub(super) waiting: VecDeque<Waiting>,
    /// What the file has of those two.
    pub(super) saved: Option<(Progress, HashSet<String>)>,
}

#[derive(Clone, Debug)]
pub(super) struct Waiting {
    pub(super) id: String,
    pub(super) news: News,
}

/// It is saved together with the queue, so that nothing is queued twice or skipped.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Progress {
    /// The channel's ID.
    pub(super) id: String,
    /// The fingerprint of the channel's target.
    target: String,
    /// The last entry of the alarms' journal that was looked at.
    pub(super) cursor: i64,
    pub(super) calls: Calls,
    pub(super) schedule: Schedule,
    /// Oldest first.
    #[serde(default)]
    pub(super) deferred: Vec<Deferred>,
    /// How many were dropped since the last digest.
    pub(super) dropped: u64,
    pub(super) delivered_at: Option<DateTime<Utc>>,
}

impl Queue {
    pub(super) fn push(&mut self, news: News) {
        self.waiting.push_back(Waiting { id: new_id(), news });
        if self.waiting.len() > MAX_WAITING {
            // A report has no priority, and goes last.
            let priority = |place: &usize| self.waiting[*place].news.alarm().map(|alarm| alarm.kind.priority());
            let least_urgent = (0..self.waiting.len()).min_by_key(|place| Reverse(priority(place)));
            self.waiting.remove(least_urgent.unwrap_or_default());
            self.progress.dropped += 1;
        }
    }

    pub(super) fn remove(&mut self, delivered: &[Waiting]) {
        let ids: HashSet<_> = delivered.iter().map(|each| &each.id).collect();
        self.waiting.retain(|each| !ids.contains(&each.id));
    }
}

/// Gives each channel its queue, in the channels' order, and then the queues that are left over.
///
/// A channel is known by its target, so it may be renamed or moved; or else by its ID, so a wrong address can be put
/// right. A new one begins after entry `start_at` of the journal.
pub(super) fn assign(mut queues: Vec<Queue>, channels: &[ChannelConfig], start_at: i64) -> (Vec<Queue>, Vec<Queue>) {
    let mut assigned: Vec<Option<Queue>> = channels.iter().map(|_| None).collect();
    for (by_target, by_id) in [(true, true), (true, false), (false, true)] {
        for (channel, own) in channels.iter().zip(&mut assigned).filter(|(_, own)| own.is_none()) {
            let target = channel.target.fingerprint();
            let fits = |queue: &Queue| {
                (!by_target || queue.progress.target == target) && (!by_id || queue.progress.id == channel.id)
            };
            *own = queues.iter().position(fits).map(|place| queues.remove(place));
        }
    }
    let named = channels.iter().zip(assigned).map(|(channel, own)| {
        let progress = Progress { cursor: start_at, ..Progress::default() };
        let mut queue = own.unwrap_or(Queue { key: new_id(), progress, ..Queue::default() });
        queue.progress.id = channel.id.clone();
        if queue.progress.target != channel.target.fingerprint() {
            queue.progress.target = channel.target.fingerprint();
            queue.progress.delivered_at = None;
        }
        queue
    });
    (named.collect(), queues)
}

#[cfg(test)]
mod tests {
    use super::super::news::{AlarmNews, Event};
    use super::*;
    use crate::service::alarms::Kind;

    #[test]
    fn a_full_queue_drops_its_oldest_and_least_urgent() {
        let mut queue = Queue::default();
        for number in 0..MAX_WAITING + 2 {
            let kind = if number == 0 { Kind::Overload } else { Kind::High };
            let subject = number.to_string();
            let detail = String::new();
            queue.push(News::Alarm(AlarmNews {
                at: Utc::now(),
                subject,
                kind,
                event: Event::Raised,
                state: None,
                detail,
            }));
        }
        let subjects: Vec<_> = queue.waiting.iter().map(|each| &each.news.alarm().unwrap().subject).collect();
        assert_eq!(subjects[..2], ["0", "3"]);
        assert_eq!((subjects.len(), queue.progress.dropped), (MAX_WAITING, 2));
    }
}
