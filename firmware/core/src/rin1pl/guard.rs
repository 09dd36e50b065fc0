//! Proves the blocking relay at power-on, and watches its guided contact from then on.
//!
//! The coil draws current only while the firmware both drives it and feeds the watchdog, so a hung processor drops it.

use core::time::Duration;

use crate::Instant;

/// How long the contact may take to follow the coil, and so the length of each phase of the test.
const TRAVEL: Duration = Duration::from_millis(200);

/// The two signals that the blocking relay's coil needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Coil {
    /// The firmware asks for the relay.
    pub drive: bool,
    /// The firmware feeds the watchdog.
    pub watchdog: bool,
}

impl Coil {
    /// Whether sound hardware energises the relay.
    pub const fn energised(self) -> bool {
        self.drive && self.watchdog
    }
}

/// How far the blocking relay's test has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SelfTest {
    /// It waits until there is no alarm, since it has to close the relay.
    #[default]
    Waiting,
    /// The coil is driven with the watchdog starved: the contact must stay open.
    Watchdog,
    /// The contact must close.
    Closing,
    /// The contact must open again.
    Opening,
    /// The relay is in service.
    Passed,
    /// The contact did not follow the coil. Only a power cycle ends this.
    Failed,
}

#[derive(Debug, Default)]
pub(super) struct Guard {
    pub(super) test: SelfTest,
    pub(super) contact_closed: bool,
    wanted: bool,
    /// When the phase began; in service, when the contact began to differ from the coil.
    since: Option<Instant>,
    /// When the watchdog was last fed. It takes its time to let go, and must have done so before it is tested.
    fed_at: Option<Instant>,
}

impl Guard {
    /// `clear` is the absence of any alarm, and `wanted` is what the setpoints ask of the relay.
    pub(super) fn update(&mut self, now: Instant, clear: bool, wanted: bool) {
        use SelfTest::{Closing, Failed, Opening, Passed, Waiting, Watchdog};
        let late = self.since.is_some_and(|since| now - since >= TRAVEL);
        if self.coil().watchdog {
            self.fed_at = Some(now);
        }
        let starved = self.fed_at.is_none_or(|at| now - at >= TRAVEL);
        let next = match (self.test, self.contact_closed) {
            (Closing, true) => Opening,
            (Watchdog | Closing, false) if !clear => Waiting,
            (Waiting, false) if clear && starved => Watchdog,
            (Watchdog, true) => Failed,
            (Watchdog, false) if late => Closing,
            (Opening, false) => Passed,
            (Waiting | Passed, closed) if closed == self.coil().energised() => {
                self.since = None;
                self.test
            }
            _ if late => Failed,
            (test, _) => test,
        };
        if next != self.test {
            self.since = Some(now).filter(|_| !matches!(next, Waiting | Passed));
        }
        self.test = next;
        self.wanted = clear && wanted;
        if self.contact_closed != self.coil().energised() {
            self.since.get_or_insert(now);
        }
    }

    pub(super) fn coil(&self) -> Coil {
        let drive = matches!(self.test, SelfTest::Watchdog | SelfTest::Closing)
            || (self.test == SelfTest::Passed && self.wanted);
        Coil { drive, watchdog: !matches!(self.test, SelfTest::Waiting | SelfTest::Watchdog | SelfTest::Failed) }
    }
}
