//! The RIN1-PL, adders and hoist life.

mod adders;
mod frames;
mod limiter;
mod members;
mod records;
pub mod rig;
mod stock;
