//! The RIN1-PL load limiter.

use crate::config::InstrumentConfig;
use crate::field::Driver;

struct Unwritten;

impl Driver for Unwritten {}

pub(super) fn driver(_unit: &InstrumentConfig) -> Box<dyn Driver> {
    Box::new(Unwritten)
}
