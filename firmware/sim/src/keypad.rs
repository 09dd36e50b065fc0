//! A finger: presses wait their turn, so that a script can type without pausing.

use std::collections::VecDeque;
use std::time::Duration;

use stadera_core::{Event, Instant};

use crate::Error;
use crate::program::Program;

const BETWEEN_PRESSES: Duration = Duration::from_millis(40);
const MAX_PRESSES: usize = 1024;

#[derive(Default)]
pub(crate) struct Keypad {
    changes: VecDeque<(Instant, Event<'static>)>,
    free_at: Instant,
}

impl Keypad {
    /// Holds `names`, which are joined by `+`, among a unit's `keys`.
    pub(crate) fn press(&mut self, now: Instant, keys: &[&str], names: &str, hold: Duration) -> Result<(), Error> {
        let find = |name: &str| {
            let name = if name == "0" { "zero" } else { name };
            let index = keys.iter().position(|key| key.eq_ignore_ascii_case(name));
            index.ok_or_else(|| Error::Refused(format!("there is no key \"{name}\"; press one of {}", keys.join(", "))))
        };
        let indices = names.split('+').map(find).collect::<Result<Vec<_>, _>>()?;
        if self.changes.len() >= 2 * MAX_PRESSES {
            return Err(Error::TooMany { what: "key presses waiting", most: MAX_PRESSES });
        }
        let start = now.max(self.free_at);
        for (when, down) in [(start, true), (start + hold, false)] {
            self.changes.extend(indices.iter().map(|&index| (when, Event::Key { index: index as u8, down })));
        }
        self.free_at = start + hold + BETWEEN_PRESSES;
        Ok(())
    }

    /// Delivers what is due, and says when more will be.
    pub(crate) fn poll(&mut self, now: Instant, program: &mut Program) -> Option<Instant> {
        while let Some((_, event)) = self.changes.pop_front_if(|(when, _)| *when <= now) {
            program.handle(now, event);
        }
        self.changes.front().map(|&(when, _)| when)
    }
}
