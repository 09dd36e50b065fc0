//! Whole instruments in virtual time, through the interface that a host sees.
#![cfg(test)]

mod ce1;
mod fieldbus;
mod rig;
mod rin1pl;
mod w2x;
