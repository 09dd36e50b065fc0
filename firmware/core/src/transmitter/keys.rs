//! The four keys, and short and long presses of them.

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

    /// Its bit in a key lock or a word of remote keys.
    pub const fn bit(self) -> i32 {
        8 >> self as u8
    }
}

/// What the panel has seen a key do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Press {
    /// A tap.
    Short(Key),
    /// Held for two seconds; key 0 for five.
    Long(Key),
}
