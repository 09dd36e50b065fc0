//! Whether the ports that the buses and the pages listen on can all be opened.

use std::collections::HashMap;
use std::net::SocketAddr;

use super::endpoint::Endpoint;
use super::settings::BusConfig;
use crate::config::section::Section;

pub(in crate::config) fn check_ports(buses: &Section<'_, BusConfig>, pages: SocketAddr) {
    let mut earlier = HashMap::<_, Vec<(SocketAddr, &str)>>::new();
    for (bus, table) in buses.sound() {
        let (Endpoint::Listen { address, .. } | Endpoint::Udp { local: Some(address), .. }) = bus.endpoint else {
            continue;
        };
        let is_tcp = matches!(bus.endpoint, Endpoint::Listen { .. });
        let users = earlier.entry((is_tcp, address.port())).or_default();
        // Gateways that dial in may share one socket, since `peer` tells them apart.
        let clashes = |other: SocketAddr| overlap(address, other) && !(is_tcp && address == other);
        if is_tcp && overlap(address, pages) {
            table.problem("listen", message!("config-port-serves-pages", pages), phrase!("config-use-own-port"));
        } else if let Some((other, bus)) = users.iter().find(|(other, _)| clashes(*other)) {
            let cure = if is_tcp { phrase!("config-share-listen") } else { phrase!("config-use-own-port") };
            table.problem("listen", message!("config-port-taken", bus, address = other), cure);
        } else if users.iter().all(|(other, _)| *other != address) {
            users.push((address, &bus.id));
        }
    }
}

pub(in crate::config) fn overlap(one: SocketAddr, other: SocketAddr) -> bool {
    let share_an_address = one.ip() == other.ip() || one.ip().is_unspecified() || other.ip().is_unspecified();
    one.port() == other.port() && share_an_address
}
