//! Whole instruments in virtual time, through the interface that a host sees.
#![cfg(test)]

mod ce1;
mod fieldbus;
#[path = "../transmitters/flash.rs"]
mod flash;
mod rig;
mod rin1pl;
mod silence;
mod stored;
mod w2x;
