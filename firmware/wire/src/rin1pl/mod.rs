//! The RIN1-PL crane load limiter: its frames, its parameters, and a register map of our own.

mod frame;

pub use frame::{Message, RING_UNITS, Request};
