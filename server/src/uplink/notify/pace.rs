//! When a channel sends, and whether one change or a digest of many. Time is an argument.

use std::collections::{HashSet, VecDeque};
use std::time::{Duration, Instant};

use super::news::AlarmNews;
use super::queue::MAX_WAITING;

/// The first change waits this long, to see whether a flood follows.
const GATHER: Duration = Duration::from_millis(400);
/// A flood has settled when nothing has come for this long.
const SETTLE: Duration = Duration::from_secs(2);
/// No flood holds back an alarm for longer than this, unless the channel has just heard of it.
const MAX_HOLD: Duration = Duration::from_secs(10);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    Single,
    Digest,
}

pub(super) struct Pace {
    digest_above: usize,
    digest_every: Duration,
    /// The key of each change that was delivered within the last `digest_every`, oldest first.
    sent: VecDeque<(Instant, String)>,
    last_digest: Option<Instant>,
    /// When the first and the last of the waiting changes came.
    arrivals: Option<(Instant, Instant)>,
}

impl Pace {
    pub(super) fn new(digest_above: usize, digest_every: Duration) -> Self {
        Self { digest_above, digest_every, sent: VecDeque::new(), last_digest: None, arrivals: None }
    }

    pub(super) fn note_arrival(&mut self, now: Instant) {
        self.arrivals = Some((self.arrivals.map_or(now, |(first, _)| first), now));
    }

    /// How to send what is waiting, if it is time to.
    pub(super) fn next(&mut self, waiting: &[&AlarmNews], now: Instant) -> Option<Form> {
        if waiting.is_empty() {
            self.arrivals = None;
            return None;
        }
        self.sent.retain(|(at, _)| now - *at < self.digest_every);
        let (first, last) = *self.arrivals.get_or_insert((now, now));
        if self.sent.len() + waiting.len() <= self.digest_above {
            return (now - first >= GATHER).then_some(Form::Single);
        }
        let heard_of: HashSet<_> = self.sent.iter().map(|(_, key)| key).collect();
        let has_new_alarm = waiting.iter().any(|news| news.is_call() && !heard_of.contains(&news.key()));
        let pause = if has_new_alarm { MAX_HOLD.min(self.digest_every) } else { self.digest_every };
        let has_paused = self.last_digest.is_none_or(|at| now - at >= pause);
        let has_settled = now - last >= SETTLE || now - first >= MAX_HOLD;
        (has_paused && has_settled).then_some(Form::Digest)
    }

    pub(super) fn note_delivery(&mut self, form: Form, delivered: &[&AlarmNews], now: Instant) {
        self.sent.extend(delivered.iter().map(|news| (now, news.key())));
        self.sent.drain(..self.sent.len().saturating_sub(MAX_WAITING));
        if form == Form::Digest {
            self.last_digest = Some(now);
        }
    }
}

/// How long to wait after that many failures in a row: 1, 2, 4 and 8 s, and a minute once five minutes have passed.
pub(super) fn backoff(failures: u32) -> Duration {
    Duration::from_secs(if failures > 40 { 60 } else { 1 << failures.saturating_sub(1).min(3) })
}

#[cfg(test)]
mod tests {
    use super::super::news::Event;
    use super::*;
    use crate::service::alarms::Kind;

    /// Runs for five minutes. `raised` names the subjects that are raised in each second. It gives the second and the
    /// size of each message.
    fn messages(raised: impl Fn(u64) -> Vec<String>) -> Vec<(u64, usize)> {
        let start = Instant::now();
        let mut pace = Pace::new(3, Duration::from_secs(60));
        let mut waiting = Vec::new();
        let mut messages = Vec::new();
        for second in 0..300 {
            let now = start + Duration::from_secs(second);
            for subject in raised(second) {
                let at = chrono::Utc::now();
                waiting.push(AlarmNews {
                    at,
                    subject,
                    kind: Kind::High,
                    event: Event::Raised,
                    state: None,
                    detail: "".into(),
                });
                pace.note_arrival(now);
            }
            while let Some(form) = pace.next(&waiting.iter().collect::<Vec<_>>(), now) {
                let sent: Vec<_> = waiting.drain(..if form == Form::Single { 1 } else { waiting.len() }).collect();
                pace.note_delivery(form, &sent.iter().collect::<Vec<_>>(), now);
                messages.push((second, sent.len()));
            }
        }
        messages
    }

    #[test]
    fn a_few_go_one_by_one_and_a_flood_is_one_digest() {
        let count = |second| {
            [(0, 2), (100, 20), (101, 30), (200, 1)].iter().find(|(at, _)| *at == second).map_or(0, |each| each.1)
        };
        let raised = |second| (0..count(second)).map(|number: i32| number.to_string()).collect();
        assert_eq!(messages(raised), [(1, 1), (1, 1), (103, 50), (201, 1)]);
    }

    #[test]
    fn chatter_is_a_digest_a_minute_and_holds_back_no_other_alarm() {
        let raised = |second| vec![if second == 85 { "other" } else { "silo" }.to_owned()];
        let seconds: Vec<_> = messages(raised).into_iter().map(|(second, _)| second).collect();
        assert_eq!(seconds, [1, 1, 12, 72, 85, 145, 205, 265]);
    }
}
