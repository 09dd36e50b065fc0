//! `[[instrument]]`: one field unit.

use std::time::Duration;

use rust_decimal::Decimal;
use stadera_wire::ce1::Digits;
use stadera_wire::{Model, Protocol};

use super::model::{Measures, ModelSpec, OwnSettings};
use super::profile::Profile;
use super::protocol::{AddressUse, ProtocolSpec};
use super::{crane, watch};

/// The address of a unit on its own Ethernet port.
pub const OWN_PORT: u8 = 0xFF;
const DEFAULT_POLL: Duration = Duration::from_millis(100);
pub(super) const MIN_AGE_LIMIT: Duration = Duration::from_secs(1);

/// One field instrument.
#[derive(Clone, Debug, PartialEq)]
pub struct InstrumentConfig {
    /// Its name in URLs and records.
    pub id: String,
    /// Its name on pages; the ID unless given.
    pub name: String,
    /// The part of the plant under which pages group it.
    pub area: Option<String>,
    /// The unit of its values; empty for a plain count.
    pub unit: String,
    /// The facts of its model.
    pub spec: &'static ModelSpec,
    /// The facts of its protocol.
    pub speaks: ProtocolSpec,
    /// What its value is.
    pub measures: Measures,
    /// What its model has read from keys of its own.
    pub own: OwnSettings,
    /// Its model, if our firmware has it; [`Model::Modbus`] for any other.
    #[deprecated(note = "ask `spec`, which knows every model")]
    pub model: Model,
    /// Its protocol, if our firmware has it; a stand-in for any other.
    #[deprecated(note = "ask `speaks`, which knows every protocol")]
    pub protocol: Protocol,
    /// The ID of its bus.
    pub bus: String,
    /// Its address on the line, or [`OWN_PORT`].
    pub address: u8,
    /// Whether it is in trade mode, and gives weighings an alibi ID.
    pub trade: bool,
    /// Its decimals, for frames that do not tell.
    pub decimals: Option<u8>,
    /// What a pushed frame holds.
    pub sends: Sends,
    /// Which digits a counter sends.
    pub digits: Digits,
    /// The most that a counter can gain or lose in a second, in units of its last digit.
    pub max_rate: u32,
    /// Its capacity, for protocols that do not tell.
    pub capacity: Option<Decimal>,
    /// A load that settles above this makes one process weighing.
    pub auto_weigh_above: Option<Decimal>,
    /// The registers of a `modbus` model.
    pub profile: Option<Profile>,
    /// The time from one poll to the next; zero is as fast as the line allows.
    pub poll: Duration,
    /// The time that its line needs to poll every unit once.
    pub line_cycle: Duration,
    /// The age past which its reading is no longer a value.
    pub age_limit: Duration,
    /// Its alarm levels.
    pub levels: watch::Levels,
    /// The rules for its tickets.
    pub ticket: super::tickets::TicketRules,
    /// How it is checked with test weights, if it is.
    pub check: Option<super::check::CheckConfig>,
    /// The hoist that it weighs, if that is described.
    pub hoist: Option<crane::HoistConfig>,
}

/// What an unlabelled weight in a frame is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sends {
    /// The net weight.
    Net,
    /// The gross weight.
    Gross,
    /// The peak.
    Peak,
    /// The net sum of a whole crane.
    Total,
}

impl InstrumentConfig {
    /// A unit with every optional key at its default.
    pub fn of(id: String, spec: &'static ModelSpec, speaks: ProtocolSpec, bus: String, address: u8) -> Self {
        let nearest_protocol = if speaks.is_modbus() { Protocol::ModbusRtu } else { Protocol::Continuous };
        #[expect(deprecated, reason = "this is where they are filled in")]
        Self {
            name: id.clone(),
            id,
            area: None,
            unit: spec.unit.into(),
            spec,
            speaks,
            measures: spec.measures,
            own: OwnSettings::default(),
            model: Model::from_name(spec.name).unwrap_or(Model::Modbus),
            protocol: Protocol::from_name(speaks.name).unwrap_or(nearest_protocol),
            bus,
            address,
            trade: false,
            decimals: None,
            sends: Sends::Net,
            digits: Digits::Six,
            max_rate: 2000,
            capacity: None,
            auto_weigh_above: None,
            profile: None,
            poll: DEFAULT_POLL,
            line_cycle: Duration::ZERO,
            age_limit: MIN_AGE_LIMIT,
            check: None,
            levels: watch::Levels::default(),
            ticket: super::tickets::TicketRules::default(),
            hoist: None,
        }
    }

    /// Whether it gives weights, not a counter's or a meter's `value`.
    pub fn is_scale(&self) -> bool {
        self.measures == Measures::Weight
    }

    /// Whether its frames name it, so that it can share a line.
    pub fn is_addressed(&self) -> bool {
        self.speaks.address == AddressUse::NamesUnit
    }

    /// Whether it is reached on an Ethernet port of its own, with no serial line behind that.
    pub fn is_on_own_port(&self) -> bool {
        self.spec.has_own_port && self.address == OWN_PORT
    }
}
