//! Reads a `[[bus]]`.

use std::path::Path;
use std::time::Duration;

use super::endpoint::{Endpoint, host_and_port, ip_address, socket_address};
use super::settings::BusConfig;
use crate::config::table::Table;
use crate::platform::serial;

pub(in crate::config) fn read(id: String, table: &Table<'_>, folder: &Path) -> Option<BusConfig> {
    let endpoint = read_endpoint(&id, table, folder);
    let baud: u32 = table.integer("baud", 300..=921_600).unwrap_or(9600);
    if !baud.is_multiple_of(300) {
        table.problem("baud", message!("config-odd-baud-rate", baud), phrase!("config-write-baud-rate"));
    }
    let frame = table.parsed("frame", phrase!("config-form-frame"), |text| text.parse().ok());
    let timeout = table.millis("timeout_ms", 10..=10_000);
    let gap = table.integer("gap_us", 0..=1_000_000).map(Duration::from_micros);
    let echo = table.flag("echo").unwrap_or(false);
    let telnet = table.flag("telnet").unwrap_or(false);
    let rs485 = table.flag("rs485").unwrap_or(false);

    let usual = BusConfig::new(id, endpoint?, baud, frame.unwrap_or_default());
    let is_over_tcp = matches!(usual.endpoint, Endpoint::Tcp(_) | Endpoint::Listen { .. });
    if telnet && !is_over_tcp {
        table.problem("telnet", phrase!("config-telnet-needs-tcp"), phrase!("config-remove-line"));
    }
    if rs485 && !usual.is_serial() {
        table.problem("rs485", phrase!("config-rs485-needs-serial"), phrase!("config-set-rs485-on-gateway"));
    }
    Some(BusConfig {
        timeout: timeout.unwrap_or(usual.timeout),
        gap: gap.unwrap_or(usual.gap),
        echo,
        telnet,
        rs485,
        ..usual
    })
}

fn read_endpoint(id: &str, table: &Table<'_>, folder: &Path) -> Option<Endpoint> {
    let serial = table.text("serial").map(|name| Endpoint::Serial(serial::locate(folder, &name)));
    let tcp = table.parsed("tcp", phrase!("config-form-endpoint"), Endpoint::tcp);
    let udp = table.parsed("udp", phrase!("config-form-endpoint"), host_and_port);
    let listen = table.parsed("listen", phrase!("config-form-listen"), socket_address);
    let peer = table.parsed("peer", phrase!("config-form-peer"), ip_address);

    // Beside `udp`, `listen` is only the local port.
    let is_dialled = table.has("listen") && !table.has("udp");
    let ways = [table.has("serial"), table.has("tcp"), table.has("udp"), is_dialled];
    if ways.into_iter().filter(|is_given| *is_given).count() != 1 {
        let cause = match table.has("udp") || is_dialled {
            true => message!("config-bus-needs-one-of-four", id),
            false => message!("config-bus-needs-one-of-two", id),
        };
        table.problem("tcp", cause, phrase!("config-write-one-way"));
    } else if is_dialled {
        table.require("peer", phrase!("config-example-peer"));
    } else if table.has("peer") {
        table.problem("peer", phrase!("config-peer-needs-listen"), phrase!("config-remove-line"));
    }
    if listen.zip(peer).is_some_and(|(address, peer)| address.is_ipv4() && peer.is_ipv6()) {
        table.problem("peer", phrase!("config-peer-is-ipv6"), phrase!("config-listen-on-ipv6"));
    }
    let udp = udp.map(|peer| Endpoint::Udp { peer, local: listen });
    let dial_in = listen.zip(peer).map(|(address, peer)| Endpoint::Listen { address, peer });
    serial.or(tcp).or(udp).or(dial_in)
}
