//! The handles behind the service. Only this folder can reach them through it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::Mutex;

use super::channel::ChannelHandle;
use super::plc_clients::PlcStatus;
use crate::access::Access;
use crate::alarms::Alarms;
use crate::backups::Backups;
use crate::checks::Checks;
use crate::counter::Counters;
use crate::crane::Cranes;
use crate::demo::Bench;
use crate::history::History;
use crate::ledger::Ledger;
use crate::plant::Plant;

/// The running server, as the ways out see it.
#[derive(Clone)]
pub struct Service {
    pub(super) parts: Arc<Parts>,
    pub(super) state: Arc<State>,
}

/// What the service is made of.
pub(crate) struct Parts {
    pub(crate) plant: Plant,
    pub(crate) ledger: Ledger,
    pub(crate) access: Access,
    pub(crate) history: History,
    pub(crate) alarms: Alarms,
    pub(crate) checks: Checks,
    pub(crate) cranes: Cranes,
    pub(crate) counters: Counters,
    pub(crate) tickets: crate::tickets::Tickets,
    pub(crate) lists: crate::gate::Lists,
    pub(crate) backups: Backups,
    pub(crate) bench: Option<Bench>,
}

#[derive(Default)]
pub(super) struct State {
    /// Held for the length of a reload.
    pub(super) reloading: tokio::sync::Mutex<()>,
    /// The latest scan from the pages.
    pub(super) scan: Mutex<Option<crate::survey::Scan>>,
    /// While a verification runs: how many records it has checked, and how many there are.
    pub(super) verifying: Mutex<Option<(i64, i64)>>,
    pub(super) printers: crate::gate::Printers,
    uplink: Arc<Mutex<Progress>>,
    plc: Mutex<PlcStatus>,
    pub(super) channels: Mutex<Vec<ChannelHandle>>,
    pub(super) opcua: super::opcua_status::Shared,
    stopping: AtomicBool,
}

/// How far the MQTT uplink has come.
#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    /// Whether the broker has accepted the present connection.
    pub connected: bool,
    /// The last record that the broker has acknowledged.
    pub delivered_seq: i64,
    /// How many connections failed or were lost.
    pub failures: u64,
}

impl Service {
    pub(crate) fn new(parts: Parts) -> Self {
        Self { parts: Arc::new(parts), state: Arc::default() }
    }

    /// The uplink writes its progress here, and the metrics read it.
    pub(crate) fn uplink(&self) -> &Arc<Mutex<Progress>> {
        &self.state.uplink
    }

    /// The Modbus server writes its status here, and its page reads it.
    pub(crate) fn plc_status(&self) -> &Mutex<PlcStatus> {
        &self.state.plc
    }

    /// Tells endless responses to end, so that the web server can drain.
    pub(crate) fn begin_stop(&self) {
        self.state.stopping.store(true, Ordering::Relaxed);
        self.parts.ledger.begin_stop();
    }

    /// Whether the server has begun to stop.
    pub fn is_stopping(&self) -> bool {
        self.state.stopping.load(Ordering::Relaxed)
    }
}
