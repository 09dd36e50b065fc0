//! The read-only Modbus TCP server, through which PLCs read weights. docs/plc.md describes it.
//!
//! It has a thread of its own and only reads the live view, so no client can slow a poll.

mod clients;
mod listener;
mod requests;

pub use listener::ModbusServer;
