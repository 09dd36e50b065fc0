//! The RIN1-PL, adders and hoist life.

mod adders;
mod limiter;
mod records;
pub mod rig;
