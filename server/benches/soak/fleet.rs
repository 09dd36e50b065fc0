//! The simulated plant: scales in trade mode, ten to a line, with an operator who keeps them weighing.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use stadera_sim::{Fault, Host, Line, Setup};
use stadera_wire::{Model, Protocol};
use tempfile::TempDir;

use crate::harness::Server;

const UNITS_A_LINE: usize = 10;
const BAUD: u32 = 115_200;
/// Each unit gets a new load this often, and is weighed half way through.
const CYCLE: Duration = Duration::from_secs(10);
/// Each kind of fault strikes one frame in this many, and one that silences a unit a tenth as often.
const FAULT_RARITY: u32 = 2000;

/// Whether a line is a pty, and what it speaks: RS485, a serial gateway, or a Modbus gateway.
const WAYS: [(bool, Protocol); 3] =
    [(true, Protocol::ModbusRtu), (false, Protocol::ModbusRtu), (false, Protocol::ModbusTcp)];

pub struct Fleet {
    lines: Vec<(Host, Protocol)>,
    units: usize,
    _folder: TempDir,
}

pub fn id(unit: usize) -> String {
    format!("unit-{unit}")
}

impl Fleet {
    pub fn start(units: usize) -> Self {
        let folder = TempDir::new().unwrap();
        let start = |number: usize| {
            let (pty, protocol) = WAYS[number % WAYS.len()];
            let addresses = 1..=(units - number * UNITS_A_LINE).min(UNITS_A_LINE) as u8;
            let setup = |address| Setup::new(Model::Dat1400, protocol).address(address).baud(BAUD).trade();
            let line = Line::new(addresses.map(setup), number as u64).unwrap();
            let host = match pty {
                true => Host::pty(line, folder.path().join(number.to_string())),
                false => Host::tcp(line, ([127, 0, 0, 1], 0).into()),
            };
            (host.unwrap(), protocol)
        };
        Self { lines: (0..units.div_ceil(UNITS_A_LINE)).map(start).collect(), units, _folder: folder }
    }

    pub fn plant(&self) -> String {
        let bus = |(number, (host, _)): (usize, &(Host, _))| {
            let baud = if host.endpoint().starts_with('/') { format!("baud = {BAUD}\n") } else { String::new() };
            format!("{}{baud}timeout_ms = 200\n", Server::bus(&format!("line-{number}"), host.endpoint()))
        };
        let instrument = |unit: usize| {
            let (line, address) = (unit / UNITS_A_LINE, unit % UNITS_A_LINE + 1);
            let (id, protocol) = (id(unit), self.lines[line].1.name());
            format!(
                "[[instrument]]\nid = '{id}'\nmodel = 'dat1400'\ntrade = true\nbus = 'line-{line}'\n\
                 protocol = '{protocol}'\naddress = {address}\npoll_ms = 500\n"
            )
        };
        self.lines.iter().enumerate().map(bus).chain((0..self.units).map(instrument)).collect()
    }

    pub fn inject_faults(&self) {
        for (host, protocol) in &self.lines {
            for fault in Fault::all(*protocol) {
                let lasting = matches!(fault, Fault::Dead(_) | Fault::Frozen(_));
                host.inject(fault.one_in(if lasting { FAULT_RARITY * 10 } else { FAULT_RARITY })).unwrap();
            }
        }
    }

    /// Says how many have struck.
    pub fn clear_faults(&self) -> u64 {
        self.lines.iter().inspect(|(host, _)| host.clear_faults()).map(|(host, _)| host.faults_struck()).sum()
    }

    /// Goes round the units evenly. A unit may refuse to weigh, as one that is frozen or has just been weighed does.
    pub fn operate(&self, running: &AtomicBool) {
        let (start, mut random) = (Instant::now(), fastrand::Rng::with_seed(1));
        for step in (0..).take_while(|_| running.load(Ordering::Relaxed)) {
            std::thread::sleep((CYCLE * step / self.units as u32).saturating_sub(start.elapsed()));
            let load = format!("load {}.{}", random.u32(50..2900), random.u32(..10));
            for (unit, command) in [(step as usize, load.as_str()), (step as usize + self.units / 2, "weigh")] {
                let (host, place) = self.place(unit % self.units);
                drop(host.run(place, command));
            }
        }
    }

    /// The instrument, alibi ID and net weight of every weighing that the units hold.
    pub fn memories(&self) -> BTreeSet<(String, u32, String)> {
        let memory = |unit| {
            let (host, place) = self.place(unit);
            host.alibi(place).unwrap().into_iter().map(move |(number, net)| (id(unit), number.get(), net.to_string()))
        };
        (0..self.units).flat_map(memory).collect()
    }

    fn place(&self, unit: usize) -> (&Host, usize) {
        (&self.lines[unit / UNITS_A_LINE].0, unit % UNITS_A_LINE)
    }
}
