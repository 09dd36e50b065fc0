//! `[opcua]`: the OPC UA server.

use std::collections::HashSet;
use std::net::{IpAddr, Ipv4Addr, SocketAddr};

use super::bus::{BusConfig, Endpoint, overlap};
use super::crane::AdderConfig;
use super::section::Section;
use super::{InstrumentConfig, Table};

/// The port that is registered for OPC UA.
pub const USUAL_PORT: u16 = 4840;
const MAX_HOST_CHARS: usize = 253;

/// Where the OPC UA server listens, and who may come in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OpcuaConfig {
    /// Where it listens.
    pub listen: SocketAddr,
    /// The name or address by which clients reach it, if that is not the machine's own name.
    pub host: Option<String>,
    /// Whether anybody may read, with no sign-in and no encryption.
    pub anonymous: bool,
}

/// `own_ports` are those of the pages and of the other ways out.
pub(super) fn read(
    table: &Table<'_>,
    own_ports: &[Option<SocketAddr>],
    buses: &Section<'_, BusConfig>,
    units: &Section<'_, InstrumentConfig>,
    adders: &Section<'_, AdderConfig>,
) -> OpcuaConfig {
    if !cfg!(feature = "opcua") {
        table.problem("opcua", phrase!("opcua-not-built"), phrase!("opcua-build-with-it"));
    }
    let address = |text: &str| text.replace("localhost:", "127.0.0.1:").parse::<SocketAddr>().ok();
    let listen = table.parsed("listen", phrase!("opcua-form-listen"), address);
    let listen = listen.unwrap_or((Ipv4Addr::LOCALHOST, USUAL_PORT).into());
    let gateways = buses.sound().filter_map(|(bus, _)| match bus.endpoint {
        Endpoint::Listen { address, .. } => Some(address),
        _ => None,
    });
    let mut taken = own_ports.iter().flatten().copied().chain(gateways);
    if let Some(address) = taken.find(|other| listen.port() != 0 && overlap(listen, *other)) {
        table.problem("listen", message!("opcua-port-taken", address), phrase!("opcua-use-own-port"));
    }
    let adder_ids = adders.sound().map(|(adder, _)| adder.id.as_str());
    let ids: HashSet<_> = units.sound().map(|(unit, _)| unit.id.as_str()).chain(adder_ids).collect();
    if let Some((short, long)) = ids.iter().filter_map(|id| Some((owner_of(id, &ids)?, *id))).min() {
        table.problem("opcua", message!("opcua-ids-clash", short, long), message!("opcua-rename", long));
    }
    let host = table.parsed("host", phrase!("opcua-form-host"), |host| is_host(host).then(|| host.to_owned()));
    OpcuaConfig { listen, host, anonymous: table.flag("anonymous").unwrap_or(false) }
}

/// The unit among `ids` that could have a node named `id`. All members begin with a capital, as in `silo.Gross`.
fn owner_of<'a>(id: &'a str, ids: &HashSet<&str>) -> Option<&'a str> {
    let dots = id.match_indices('.').filter(|(at, _)| id[at + 1..].starts_with(char::is_uppercase));
    dots.map(|(at, _)| &id[..at]).find(|start| ids.contains(start))
}

fn is_host(text: &str) -> bool {
    let is_label = |label: &str| !label.is_empty() && label.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
    match text.parse::<IpAddr>() {
        Ok(address) => !address.is_unspecified(),
        Err(_) => text.len() <= MAX_HOST_CHARS && text.split('.').all(is_label),
    }
}
