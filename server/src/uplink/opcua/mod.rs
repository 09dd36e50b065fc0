//! The OPC UA server, on async-opcua, with the OPC Foundation's Scales model. docs/opcua.md describes what it offers.
//!
//! It has a thread of its own and only takes snapshots of the live view, so no client can slow a poll. A connection
//! first passes the `gate`, and then reaches the crate's `stack`, which asks our node `manager` about every node. No
//! node of an instrument is stored: each is worked out from the tables in `members` when it is asked for.

mod attributes;
mod browse;
mod feeds;
mod frames;
mod gate;
mod handshake;
mod history;
mod identity;
mod limits;
mod manager;
mod members;
mod methods;
mod peers;
mod run;
mod shape;
mod sign_in;
mod space;
mod stack;
mod types;
mod units;
mod values;
mod weight;

pub use run::Opcua;
