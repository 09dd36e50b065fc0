//! How a unit is ordered and installed.

use std::path::PathBuf;

use stadera_wire::ascii::address_byte;
use stadera_wire::{Model, Protocol};

/// One unit, before it is built. Whatever is not said here keeps its factory setting.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setup {
    pub(crate) model: Model,
    pub(crate) protocol: Protocol,
    pub(crate) address: Option<u8>,
    pub(crate) baud: Option<u32>,
    pub(crate) ethernet: bool,
    pub(crate) canopen: bool,
    pub(crate) trade: bool,
    pub(crate) stock: bool,
    pub(crate) ring: u8,
    pub(crate) state: Option<PathBuf>,
    pub(crate) commands: Vec<String>,
}

impl Setup {
    /// A DAT 1400 speaks Modbus TCP on its own Ethernet port. Any other unit speaks it through a gateway.
    pub fn new(model: Model, protocol: Protocol) -> Self {
        Self {
            model,
            protocol,
            address: None,
            baud: None,
            ethernet: model == Model::Dat1400 && protocol == Protocol::ModbusTcp,
            canopen: false,
            trade: false,
            stock: false,
            ring: 2,
            state: None,
            commands: Vec::new(),
        }
    }

    /// A DAT 1400 with the CANopen module, behind an slcan adapter. Its address is its node ID.
    pub fn canopen() -> Self {
        Self { canopen: true, ..Self::new(Model::Dat1400, Protocol::Continuous) }
    }

    /// At this address on a serial line; 1 to 4 are a ring's units A to D.
    #[must_use]
    pub fn address(self, address: u8) -> Self {
        Self { address: Some(address), ethernet: false, ..self }
    }

    /// At this baud rate.
    #[must_use]
    pub fn baud(self, baud: u32) -> Self {
        Self { baud: Some(baud), ..self }
    }

    /// A DAT 1400 on its own Ethernet port, where its address is FFh.
    #[must_use]
    pub fn ethernet(self) -> Self {
        Self { address: None, ethernet: true, ..self }
    }

    /// Calibrated, and sealed in trade mode.
    #[must_use]
    pub fn trade(self) -> Self {
        Self { trade: true, ..self }
    }

    /// A DAT 1400 without the registers that our firmware adds to the vendor's map.
    #[must_use]
    pub fn stock(self) -> Self {
        Self { stock: true, ..self }
    }

    /// In an adder ring of this many limiters, rather than two.
    #[must_use]
    pub fn ring(self, units: u8) -> Self {
        Self { ring: units, ..self }
    }

    /// With its flash kept in this folder.
    #[must_use]
    pub fn state(self, folder: impl Into<PathBuf>) -> Self {
        Self { state: Some(folder.into()), ..self }
    }

    /// With this [`crate::Command`] done before the start. `scale` and `set` are done to a replacement too.
    #[must_use]
    pub fn with(mut self, command: impl Into<String>) -> Self {
        self.commands.push(command.into());
        self
    }

    /// The other hoist of a pendant that shows two.
    pub(crate) fn partner(&self) -> Option<Self> {
        let partner = Self { ring: self.ring, ..Self::new(Model::Rin1pl, Protocol::Single) };
        let scales = self.commands.iter().filter(|command| command.starts_with("scale")).map(String::as_str);
        let radio = ["set sum_units 2", "set com3_address 2", "set com3_protocol adder"];
        (self.protocol == Protocol::Pushbutton2).then(|| scales.chain(radio).fold(partner, Self::with))
    }

    pub(crate) fn needs_gateway(&self) -> bool {
        self.protocol == Protocol::ModbusTcp && !self.ethernet
    }

    /// What the unit itself speaks.
    pub(crate) fn port_protocol(&self) -> Protocol {
        if self.needs_gateway() { Protocol::ModbusRtu } else { self.protocol }
    }

    /// Whether a request is meant for this unit.
    pub(crate) fn is_asked(&self, request: &[u8]) -> bool {
        let address = self.address.unwrap_or(1);
        match self.protocol {
            _ if self.ethernet => true,
            Protocol::ModbusRtu => request.first() == Some(&address),
            Protocol::ModbusTcp => request.get(6) == Some(&address),
            Protocol::Slave => request.first() == Some(&address_byte(address)),
            _ => true,
        }
    }
}
