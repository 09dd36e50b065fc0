//! Tickets through the real program: passes, interlocks, changes, reports, crashes and tampering.

mod changes;
mod config;
mod evidence;
mod interlocks;
mod pages;
mod passes;
mod reports;
mod requests;
pub mod yard;
