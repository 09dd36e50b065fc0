//! The four keys, and short and long presses of them.

use core::time::Duration;

use crate::Instant;

const LONG: Duration = Duration::from_secs(2);

/// A key, from left to right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    /// Setpoints.
    Set,
    /// Gross, net or peak.
    Fun,
    /// Clears what is shown.
    Zero,
    /// Weighs or prints.
    Prg,
}

impl Key {
    /// Every key.
    pub const ALL: [Self; 4] = [Self::Set, Self::Fun, Self::Zero, Self::Prg];
    /// Their legends.
    pub const LEGENDS: [&str; 4] = ["SET", "FUN", "0", "PRG"];

    /// Its bit in a key lock or a word of remote keys.
    pub const fn bit(self) -> i32 {
        8 >> self as u8
    }
}

/// A key that has been let go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Press {
    /// Within two seconds.
    Short(Key),
    /// Later.
    Long(Key),
}

/// The key that is down.
#[derive(Clone, Copy, Debug, Default)]
pub struct Keys(Option<(Key, Instant)>);

impl Keys {
    /// Takes a key's movement. Keys whose bit is in `locked` do nothing.
    pub fn update(&mut self, now: Instant, index: u8, down: bool, locked: i32) -> Option<Press> {
        let key = *Key::ALL.get(usize::from(index)).filter(|key| key.bit() & locked == 0)?;
        let (pressed, since) = core::mem::replace(&mut self.0, down.then_some((key, now)))?;
        (!down && pressed == key).then(|| if now - since < LONG { Press::Short(key) } else { Press::Long(key) })
    }
}
