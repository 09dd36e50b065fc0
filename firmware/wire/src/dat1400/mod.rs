//! The DAT 1400 transmitter: its Modbus map, the block that our firmware adds, and its ASCII frames.

pub mod extension;
pub mod frames;
mod params;
mod refusal;
pub mod registers;

pub use params::{MAX_DIGITS, P, Settings, TABLE};
pub use refusal::Refusal;
