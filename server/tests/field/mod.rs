//! Buses, their faults, and the integrator's tools.

mod captures;
mod commissioning;
mod config;
mod faults;
mod gateways;
mod keys;
mod profiles;
mod reload;
mod scan_formats;
mod simulation;
mod strangers;
mod threads;
mod tools;
mod weighings;

use stadera_sim::{Host, Line, Setup};
use stadera_wire::{Model, Protocol};
use tempfile::TempDir;

/// A 3000.0 kg scale that carries `load`.
fn scale(model: Model, protocol: Protocol, address: u8, load: &str) -> Setup {
    Setup::new(model, protocol).address(address).with("scale 3000 0.5").with(format!("load {load}"))
}

/// `units` behind a pty named `name` in `folder`, or behind a TCP port if they speak Modbus TCP.
fn host(folder: &TempDir, name: &str, protocol: Protocol, units: impl IntoIterator<Item = Setup>) -> Host {
    let line = Line::new(units, 1).unwrap();
    match protocol {
        Protocol::ModbusTcp => Host::tcp(line, ([127, 0, 0, 1], 0).into()).unwrap(),
        _ => Host::pty(line, folder.path().join(name)).unwrap(),
    }
}

/// An `[[instrument]]` named `{bus}-{address}`.
fn instrument(bus: &str, model: Model, protocol: Protocol, address: u8) -> String {
    format!(
        "[[instrument]]\nid = '{bus}-{address}'\nbus = '{bus}'\nmodel = '{model}'\nprotocol = '{protocol}'\naddress = {address}\n"
    )
}

/// The counter that must name an injected fault. Some faults cost nothing, and leave nothing to count.
fn counter(fault: stadera_sim::Fault, protocol: Protocol) -> Option<&'static str> {
    use stadera_sim::Fault::*;
    let polled = protocol.is_polled();
    match fault {
        Late(_) => Some("late"),
        Echo => Some("echo"),
        Stray => Some("stray"),
        Midway if !polled => Some("stray"),
        Midway | Flip => Some("corrupt"),
        Short => Some("wrong_reply"),
        WrongUnit => Some("wrong_unit"),
        WrongTransaction => Some("wrong_transaction"),
        DropRequest | DropReply | Dead(_) | Frozen(_) | Joined if polled => Some("timeout"),
        Repeat if polled => Some("stray"),
        _ => None,
    }
}
