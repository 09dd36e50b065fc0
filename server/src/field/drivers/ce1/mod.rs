//! The CE1 counter.

use crate::config::InstrumentConfig;
use crate::field::Driver;

struct Unwritten;

impl Driver for Unwritten {}

pub(super) fn driver(_unit: &InstrumentConfig) -> Box<dyn Driver> {
    Box::new(Unwritten)
}
