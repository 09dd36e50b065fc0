//! `[modbus_server]`, through which PLCs read weights, and the `plc_unit` under which each instrument or adder appears.

use std::collections::BTreeMap;
use std::net::{IpAddr, SocketAddr};
use std::time::Duration;

use super::bus::{BusConfig, Endpoint, overlap};
use super::section::Section;
use super::table::Table;

const DEFAULT_CONNECTIONS: usize = 32;
const MAX_CONNECTIONS: usize = 256;
const DEFAULT_IDLE_S: u64 = 120;
/// Enough for one client to read all 255 units ten times a second.
const DEFAULT_REQUESTS_PER_S: u32 = 3000;
const EXAMPLE_LISTEN: &str = "\"0.0.0.0:502\"";

/// The read-only Modbus TCP server.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ModbusServerConfig {
    /// Where it listens.
    pub listen: SocketAddr,
    /// The clients that may connect; `None` lets any.
    pub allow: Option<Vec<Network>>,
    /// How many may be connected at once.
    pub max_connections: usize,
    /// How long a connection may go without a request.
    pub idle: Duration,
    /// How many requests one connection may make in a second.
    pub max_requests_per_s: u32,
    /// What answers under each unit number.
    pub units: BTreeMap<u8, Served>,
}

/// What a unit number stands for, by its ID.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Served {
    /// An `[[instrument]]`.
    Instrument(String),
    /// An `[[adder]]`.
    Adder(String),
}

/// One address, or all that begin with the same bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Network {
    address: IpAddr,
    free_bits: u32,
}

impl ModbusServerConfig {
    /// Whether a client at `address` may connect.
    pub fn allows(&self, address: IpAddr) -> bool {
        self.allow.as_ref().is_none_or(|networks| networks.iter().any(|network| network.has(address)))
    }
}

impl Network {
    fn parse(text: &str) -> Option<Self> {
        let (address, prefix) = text.split_once('/').map_or((text, None), |(address, prefix)| (address, Some(prefix)));
        let address: IpAddr = address.parse().ok()?;
        let bits: u32 = if address.is_ipv4() { 32 } else { 128 };
        let prefix = prefix.map_or(Some(bits), |prefix| prefix.parse().ok())?;
        Some(Self { address, free_bits: bits.checked_sub(prefix)? })
    }

    fn has(self, address: IpAddr) -> bool {
        let differing = match (self.address, address.to_canonical()) {
            (IpAddr::V4(own), IpAddr::V4(other)) => (own.to_bits() ^ other.to_bits()).into(),
            (IpAddr::V6(own), IpAddr::V6(other)) => own.to_bits() ^ other.to_bits(),
            _ => return false,
        };
        differing.checked_shr(self.free_bits).unwrap_or(0) == 0
    }
}

/// Reads `[modbus_server]`, if the file has that `table`, and the `plc_unit` of each of `units` and `adders`.
pub(super) fn read(table: Option<&Table<'_>>, units: &[Table<'_>], adders: &[Table<'_>]) -> Option<ModbusServerConfig> {
    let numbered = read_numbers(units, adders);
    let Some(table) = table else {
        if let Some((_, first)) = numbered.values().next() {
            first.warn(
                "plc_unit",
                phrase!("plc-unit-without-server"),
                message!("plc-add-server", example = EXAMPLE_LISTEN),
            );
        }
        return None;
    };
    if numbered.is_empty() {
        table.warn("listen", phrase!("plc-server-without-units"), phrase!("plc-add-unit"));
    }
    let wanted = message!("plc-form-listen", example = EXAMPLE_LISTEN);
    let address = |text: &str| text.replace("localhost:", "127.0.0.1:").parse().ok();
    let listen = table.require("listen", EXAMPLE_LISTEN).parsed("listen", wanted, address);
    let allow = table.get("allow", phrase!("plc-form-allow"), |item| {
        let list = item.as_array().filter(|list| !list.is_empty())?;
        list.iter().map(|each| Network::parse(each.as_str()?.trim())).collect()
    });
    Some(ModbusServerConfig {
        allow,
        max_connections: table.integer("max_connections", 1..=MAX_CONNECTIONS).unwrap_or(DEFAULT_CONNECTIONS),
        idle: Duration::from_secs(table.integer("idle_s", 1..=86_400).unwrap_or(DEFAULT_IDLE_S)),
        max_requests_per_s: table.integer("max_requests_per_s", 1..=100_000).unwrap_or(DEFAULT_REQUESTS_PER_S),
        units: numbered.into_iter().map(|(number, (served, _))| (number, served)).collect(),
        listen: listen?,
    })
}

fn read_numbers<'t, 'a>(units: &'t [Table<'a>], adders: &'t [Table<'a>]) -> BTreeMap<u8, (Served, &'t Table<'a>)> {
    let mut numbered = BTreeMap::<u8, (Served, &Table<'_>)>::new();
    for (tables, served) in [(units, Served::Instrument as fn(String) -> Served), (adders, Served::Adder)] {
        for table in tables {
            let Some(number) = table.integer("plc_unit", 1..=u8::MAX) else { continue };
            if let Some((_, first)) = numbered.get(&number) {
                let cause = message!("plc-unit-taken", number, line = first.line("plc_unit"));
                table.problem("plc_unit", cause, phrase!("plc-use-own-numbers"));
            } else if let Some(id) = table.is_sound("id").then(|| table.id("id")).flatten() {
                numbered.insert(number, (served(id), table));
            }
        }
    }
    numbered
}

/// Refuses a `listen` that the pages or a bus listen on already.
pub(super) fn check_port(listen: SocketAddr, table: &Table<'_>, pages: SocketAddr, buses: &Section<'_, BusConfig>) {
    let clashes = |other: SocketAddr| listen.port() != 0 && overlap(listen, other);
    if clashes(pages) {
        table.problem("listen", message!("config-port-serves-pages", pages), phrase!("config-use-own-port"));
    }
    for (bus, _) in buses.sound() {
        if let Endpoint::Listen { address, .. } = bus.endpoint
            && clashes(address)
        {
            table.problem(
                "listen",
                message!("config-port-taken", bus = bus.id, address),
                phrase!("config-use-own-port"),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Network;

    #[test]
    fn a_network_has_the_addresses_that_begin_as_it_does() {
        for (network, address, is_in) in [
            ("192.0.2.7", "192.0.2.7", true),
            ("192.0.2.7", "192.0.2.6", false),
            ("192.0.2.0/24", "::ffff:192.0.2.255", true),
            ("192.0.2.0/24", "192.0.3.0", false),
            ("0.0.0.0/0", "198.51.100.1", true),
            ("0.0.0.0/0", "2001:db8::1", false),
            ("::/0", "2001:db8::1", true),
            ("2001:db8::/32", "2001:db9::", false),
        ] {
            assert_eq!(Network::parse(network).unwrap().has(address.parse().unwrap()), is_in, "{address} in {network}");
        }
        for wrong in ["", "plc", "192.0.2.0/33", "192.0.2.0/", "192.0.2.7:502"] {
            assert_eq!(Network::parse(wrong), None, "{wrong}");
        }
    }
}
