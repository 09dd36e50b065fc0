//! The live view: instruments, buses, cranes, counters and trends. Nothing here changes anything.

use std::sync::Arc;

pub use crate::counter::Total;
pub use crate::crane::{
    AdderView, BANDS, Cranes, Level, LifeView, Lift, LiftSummary, MemberView, OVERHAUL_WARNING_PERCENT,
};
pub(crate) use crate::field::modbus_body;
pub use crate::field::{BusHandle, Direction, Lamps, LoggedFrame, Reading, SIGNAL, State, Traffic, decimal};
pub use crate::history::{Bucket, History, Recorder, Room, SPARK_STEP_S, Trend};
pub use crate::plant::{Mirror, Snapshot};

use super::Service;

impl Service {
    /// Every instrument, in the config's order.
    pub fn instruments(&self) -> Arc<[Arc<Mirror>]> {
        self.parts.plant.instruments()
    }

    /// The instrument with this ID.
    pub fn instrument(&self, id: &str) -> Option<Arc<Mirror>> {
        self.parts.plant.instrument(id)
    }

    /// Every bus that has instruments, in the config's order.
    pub fn buses(&self) -> Vec<BusHandle> {
        self.parts.plant.buses()
    }

    /// Adders, lifts and hoist life.
    pub fn cranes(&self) -> &Cranes {
        &self.parts.cranes
    }

    /// What the pulse counter with this ID has counted in all.
    pub fn counted(&self, id: &str) -> Option<Total> {
        self.parts.counters.total(id)
    }

    /// Trends.
    pub fn history(&self) -> &History {
        &self.parts.history
    }
}
