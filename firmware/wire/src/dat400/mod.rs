//! The DAT 400 transmitter: its Modbus map and its ASCII frames.

pub mod frames;
mod params;
pub mod registers;

pub use params::{FIRST_KEYPAD_DIVISION, MAX_DIVISIONS, P, Settings, TABLE, division_of};
