//! The CE1 pulse counter: its frames and its parameters, which are set at the keypad only.

mod frame;
mod params;

pub use frame::{Command, Count, Digits, MAX_COUNT, MIN_COUNT};
pub use params::{P, Settings, TABLE};
