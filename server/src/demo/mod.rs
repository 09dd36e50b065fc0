//! The simulated plant of `stadera demo`.
//!
//! Any config can be simulated: each bus gets a pty or a loopback port with the firmware behind it, and the server
//! reaches the units through its ordinary transports and drivers.

mod lists;
mod script;
mod stand_ins;
mod unit;
mod week;

use std::net::{Ipv4Addr, SocketAddr};
use std::path::Path;
use std::sync::Arc;

use anyhow::Context;
use rust_decimal::Decimal;
use stadera_sim::{Host, Line};
use tempfile::TempDir;

pub(crate) use lists::fill_lists;
pub use unit::SimulatedUnit;

pub use crate::deprecated::demo::*;

use crate::config::{BusConfig, Config, Endpoint, InstrumentConfig, ServerConfig, is_about_size};
use crate::platform::process::raise_file_limit;

/// A bus's host and the server's side of it take seven files.
const FILES_A_BUS: u64 = 8;
const SPARE_FILES: u64 = 4096;
/// The capacity and decimals of the demo's own scales. They tell these on the wire, so their config does not.
const OWN_SCALES: [(&str, u32, u8); 7] = [
    ("silo-1", 30000, 0),
    ("silo-2", 20000, 0),
    ("silo-3", 50000, 0),
    ("silo-4", 40000, 0),
    ("tank", 2000, 1),
    ("dispatch", 1500, 1),
    ("lab", 600, 1),
];

/// The handle of the demo's simulated units.
#[derive(Clone)]
pub struct Bench {
    units: Arc<[Arc<SimulatedUnit>]>,
}

/// What must last as long as the demo runs. Dropping it stops the loads and deletes the data.
pub struct Stage {
    _script: script::Script,
    _folder: TempDir,
}

impl Bench {
    /// Simulates the plant of `file`, or the demo's own, and gives the config with which a server reaches it. The demo's
    /// own plant comes with a week of history.
    pub fn start(file: Option<Config>, listen: SocketAddr) -> anyhow::Result<(Config, Self, Stage)> {
        let folder =
            tempfile::Builder::new().prefix("stadera-demo-").tempdir().context(phrase!("demo-cannot-make-folder"))?;
        let own = Config::parse(include_str!("plant.toml"), &folder.path().join("plant.toml"))?;
        // The data folder, keys and access rules are always the demo's own, never a real plant's.
        let server = ServerConfig { listen, ..own.server.clone() };
        let is_own = file.is_none();
        let mut config = file.unwrap_or(own);
        config.server = ServerConfig { site: config.server.site, timezone: config.server.timezone, ..server };
        // Simulated records must never reach a real plant's broker.
        config.mqtt = None;
        stand_ins::adapt(&mut config.instruments);
        config.warnings.retain(|warning| !is_about_size(warning));
        drop(raise_file_limit(config.buses.len() as u64 * FILES_A_BUS + SPARE_FILES));

        let by_bus = config.instruments_by_bus();
        let units_of = |bus: &BusConfig| by_bus.get(bus.id.as_str()).map_or(&[][..], Vec::as_slice);
        let plan = |unit: &&Arc<_>| unit::Plan::new(&if is_own { sized(unit) } else { Arc::clone(unit) }, &config);
        let plans = config.buses.iter().map(|bus| units_of(bus).iter().map(plan).collect());
        let plans: Vec<Vec<_>> = plans.collect::<anyhow::Result<_>>()?;
        let all_plans: Vec<_> = plans.iter().flatten().collect();
        let mut week = is_own.then(|| week::plan(Arc::new(config.clone()), &all_plans));
        let mut buses = Vec::new();
        let mut running = Vec::new();
        for (number, (bus, plans)) in config.buses.iter().zip(plans).enumerate() {
            let line = Line::new(plans.iter().map(|plan| plan.setup(bus, units_of(bus))), number as u64);
            let mut line = line.with_context(|| message!("demo-cannot-simulate-bus", bus = bus.id))?;
            if let Some(week) = &mut week {
                plans.iter().enumerate().try_for_each(|(place, plan)| week.rehearse(&mut line, place, plan))?;
            }
            let (host, endpoint) = host(line.paced(), bus, folder.path())?;
            running.extend(plans.into_iter().enumerate().map(|(place, plan)| SimulatedUnit::new(plan, &host, place)));
            buses.push(Arc::new(BusConfig {
                endpoint,
                echo: false,
                telnet: false,
                rs485: false,
                ..BusConfig::clone(bus)
            }));
        }
        config.buses = buses;
        week.map(week::Week::write).transpose()?;
        let bench = Self { units: running.into_iter().map(Arc::new).collect() };
        if let Some(lab) = bench.unit("lab").filter(|_| is_own) {
            // One scale stands still, so that a visitor can tare and weigh at leisure.
            lab.take_over(Decimal::from(120))?;
        }
        let script = script::Script::start(&config, bench.units())?;
        Ok((config, bench, Stage { _script: script, _folder: folder }))
    }

    /// Every simulated unit, bus by bus.
    pub fn units(&self) -> &[Arc<SimulatedUnit>] {
        &self.units
    }

    /// The unit with this instrument ID.
    pub fn unit(&self, id: &str) -> Option<&Arc<SimulatedUnit>> {
        self.units.iter().find(|simulated| simulated.plan.unit.id == id)
    }
}

/// One of the demo's own units, with the range that its simulation is to have.
fn sized(unit: &Arc<InstrumentConfig>) -> Arc<InstrumentConfig> {
    let Some(&(_, capacity, decimals)) = OWN_SCALES.iter().find(|(id, ..)| *id == unit.id) else {
        return Arc::clone(unit);
    };
    let sized = InstrumentConfig { capacity: Some(capacity.into()), decimals: Some(decimals), ..(**unit).clone() };
    Arc::new(sized)
}

/// Where no pty can be made, as on Windows or under qemu-user, a serial line is reached as if through a gateway.
fn host(line: Line, bus: &BusConfig, folder: &Path) -> anyhow::Result<(Arc<Host>, Endpoint)> {
    let has_ptys = || stadera_sim::LinkedPty::open(&folder.join("trial-tty")).is_ok();
    let (host, endpoint): (_, fn(String) -> Endpoint) = if bus.is_serial() && has_ptys() {
        (Host::pty(line, folder.join(format!("tty-{}", bus.id)))?, Endpoint::Serial)
    } else {
        (Host::tcp(line, (Ipv4Addr::LOCALHOST, 0).into())?, Endpoint::Tcp)
    };
    let endpoint = endpoint(host.endpoint().to_owned());
    Ok((Arc::new(host), endpoint))
}
