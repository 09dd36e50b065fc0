//! A plant file that has passed its checks.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use super::bus::BusConfig;
use super::changes::{Changes, Packed, Written};
use super::instrument::InstrumentConfig;
use super::problem::Problem;
use super::server::ServerConfig;
use super::{backup, crane, mqtt};

/// A whole plant file.
#[derive(Clone, Debug, PartialEq)]
pub struct Config {
    /// The file that it came from.
    pub path: PathBuf,
    /// The SHA-256 of its text, in hex.
    pub digest: String,
    /// `[server]`.
    pub server: ServerConfig,
    /// Every `[[bus]]`, in the file's order.
    pub buses: Vec<Arc<BusConfig>>,
    /// Every `[[instrument]]`, in the file's order.
    pub instruments: Vec<Arc<InstrumentConfig>>,
    /// Every `[[adder]]`, in the file's order.
    pub adders: Vec<Arc<crane::AdderConfig>>,
    /// `[mqtt]`.
    pub mqtt: Option<mqtt::MqttConfig>,
    /// `[modbus_server]`.
    pub modbus_server: Option<super::modbus_server::ModbusServerConfig>,
    /// `[opcua]`.
    pub opcua: Option<super::opcua::OpcuaConfig>,
    /// `[tickets]`.
    pub tickets: super::tickets::TicketsConfig,
    /// Every `[[notify]]`, and `[smtp]`.
    pub notify: super::notify::NotifyConfig,
    /// `[gate]` and every `[[printer]]`.
    pub gate: super::gate::GateConfig,
    /// `[backup]`.
    pub backup: Option<backup::BackupConfig>,
    /// What is doubtful or has no effect, in the order of the lines. The file is used all the same.
    pub warnings: Vec<Problem>,
    pub(super) written: Packed,
}

impl Config {
    /// The keys that were added, removed or changed since `old`.
    pub fn changes_since(&self, old: &Self) -> Changes {
        self.changes_from(&old.written.written())
    }

    pub(crate) fn changes_from(&self, old: &Written) -> Changes {
        Changes::between(old, &self.written.written())
    }

    /// The instruments on each bus, by the bus's ID. A bus with none is absent.
    pub fn instruments_by_bus(&self) -> HashMap<&str, Vec<&Arc<InstrumentConfig>>> {
        let mut by_bus = HashMap::<_, Vec<_>>::new();
        self.instruments.iter().for_each(|unit| by_bus.entry(unit.bus.as_str()).or_default().push(unit));
        by_bus
    }
}
