//! The firmware of the five instruments, with no heap, no floats and no I/O.
//!
//! A host, whether the simulator or a board, drives an instrument through [`Device`].
#![no_std]
#![deny(clippy::float_arithmetic)]

#[cfg(test)]
extern crate std;

pub mod canopen;
pub mod ce1;
pub mod dat1400;
pub mod dat400;
mod device;
pub mod engine;
pub mod fieldbus;
mod instrument;
pub mod order;
pub mod output;
pub mod panel;
pub mod port;
pub mod rin1pl;
pub mod storage;
pub mod transmitter;
pub mod w2x;

pub use device::{Device, Event, Instant, Outputs, PortId, Signal};
pub use instrument::Instrument;
