//! The order in which a bus serves the exchanges that wait for it: commands first, and live units before dead ones.

use std::collections::VecDeque;

use tokio::sync::oneshot;

use super::exchange::{Outcome, Priority, Request};

/// A unit has one exchange under way at a time, and a line has at most 256 addresses.
const MAX_WAITING: usize = 256;

/// A request, and where its outcome goes.
pub(super) struct Exchange {
    pub(super) request: Request,
    pub(super) reply: oneshot::Sender<Outcome>,
}

#[derive(Default)]
pub(super) struct Queue {
    commands: VecDeque<Exchange>,
    /// Polls in order of arrival, with at most one retry among them, so that dead units cannot line up.
    polls: VecDeque<Exchange>,
    retries: VecDeque<Exchange>,
    last_was_command: bool,
    /// Whether no task serves it.
    down: bool,
}

impl Queue {
    /// Fails all that waits, and all that comes until [`Self::open`]: a command must not go out long after it was meant.
    pub(super) fn close(&mut self) {
        *self = Self { down: true, ..Self::default() };
    }

    pub(super) fn open(&mut self) {
        self.down = false;
    }

    /// An exchange that cannot wait is dropped, which its sender hears at once.
    pub(super) fn push(&mut self, exchange: Exchange) {
        let waiting = match exchange.request.priority {
            Priority::Command => &mut self.commands,
            Priority::Poll => &mut self.polls,
            Priority::Retry => &mut self.retries,
        };
        if !self.down && waiting.len() < MAX_WAITING {
            // Most buses have one unit, and so never a second exchange waiting.
            waiting.reserve_exact(1);
            waiting.push_back(exchange);
        }
    }

    pub(super) fn pop(&mut self) -> Option<Exchange> {
        let has_retry = || self.polls.iter().any(|waiting| waiting.request.priority == Priority::Retry);
        if !self.retries.is_empty() && !has_retry() {
            self.polls.extend(self.retries.pop_front());
        }
        // Commands go first, but a run of them must not starve the polls into staleness.
        let is_a_polls_turn = self.last_was_command && !self.polls.is_empty();
        self.last_was_command = !self.commands.is_empty() && !is_a_polls_turn;
        if self.last_was_command { self.commands.pop_front() } else { self.polls.pop_front() }
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::field::expect::Expect;

    fn exchange(name: char) -> Exchange {
        let priority = match name {
            'A'..='Z' => Priority::Command,
            'a'..='z' => Priority::Poll,
            _ => Priority::Retry,
        };
        let request = Request {
            unit: name.to_string().into(),
            bytes: vec![],
            expect: Expect::Nothing,
            priority,
            patience: Duration::ZERO,
            will_retry: false,
            is_brief: false,
        };
        Exchange { request, reply: oneshot::channel().0 }
    }

    /// Capitals are commands, small letters live units that ask again once served, and digits dead units.
    fn order(waiting: &str, turns: usize) -> String {
        let mut queue = Queue::default();
        waiting.chars().for_each(|name| queue.push(exchange(name)));
        let serve = |_| {
            let name = queue.pop()?.request.unit.chars().next()?;
            name.is_lowercase().then(|| queue.push(exchange(name)));
            Some(name)
        };
        (0..turns).map_while(serve).collect()
    }

    #[test]
    fn commands_go_first_without_starving_polls() {
        assert_eq!(order("abCD", 5), "CaDba");
        assert_eq!(order("CD", 5), "CD");
    }

    #[test]
    fn every_live_unit_has_a_turn_between_two_dead_ones() {
        assert_eq!(order("123ab", 10), "ab1ab2ab3a");
    }
}
