//! What travels between an instrument and its master: weights, frames, register maps and parameter tables.
//!
//! The firmware and the server both build on this crate, so it has no heap, no floats and no I/O.
#![no_std]
#![deny(clippy::float_arithmetic)]

#[cfg(test)]
extern crate std;

pub mod ascii;
pub mod ce1;
pub mod dat1400;
pub mod dat400;
pub mod modbus;
mod model;
pub mod param;
pub mod rin1pl;
pub mod vectors;
pub mod w2x;
mod weight;

pub use model::{Model, Protocol};
pub use weight::{AlibiId, NotANumber, Weight};
