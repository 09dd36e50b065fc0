//! Draws a plant: its lines, their gateways' habits, its units and its config file.

use fastrand::Rng;
use stadera_sim::{Habit, Personality, Setup, Switch};
use stadera_wire::Model::{self, Ce1, Dat400, Dat1400, Rin1pl, W2x};
use stadera_wire::Protocol::{self, Adder, Automatic, Continuous, ModbusRtu, ModbusTcp, OnDemand, Request3, Slave};

pub const AUTO_ABOVE: u32 = 100;

#[derive(Clone, Debug)]
pub struct Bus {
    pub serial: bool,
    pub baud: u32,
    pub habit: Option<Habit>,
    pub timeout_ms: u64,
}

/// A place on a line, and whatever unit is installed there.
#[derive(Clone, Debug)]
pub struct Unit {
    pub bus: usize,
    pub place: usize,
    pub model: Model,
    pub protocol: Protocol,
    pub own_port: bool,
    pub stock: bool,
    pub switches: Vec<Switch>,
    pub trade: bool,
    /// Whether the config knows of trade mode.
    pub declared: bool,
    pub automatic: bool,
    pub first_id: u32,
}

/// An `[[instrument]]`, which the operator may rename or point at another unit.
#[derive(Clone, Debug)]
pub struct Entry {
    pub id: String,
    pub name: String,
    pub unit: usize,
}

#[derive(Clone, Debug)]
pub struct Plant {
    pub buses: Vec<Bus>,
    pub units: Vec<Unit>,
    pub entries: Vec<Entry>,
}

impl Bus {
    /// Whether its gateway can lose or withhold frames at any time.
    pub fn is_unsteady(&self) -> bool {
        !matches!(self.habit, None | Some(Habit::Buffering | Habit::Joining))
    }
}

impl Unit {
    pub fn is_scale(&self) -> bool {
        !matches!(self.model, Ce1 | W2x)
    }

    pub fn is_dat(&self) -> bool {
        matches!(self.model, Dat1400 | Dat400)
    }

    /// Whether the wire tells its decimals, so that they may be changed without touching the config.
    pub fn tells_decimals(&self) -> bool {
        self.model == Dat1400 || self.model == Dat400 && self.protocol.is_modbus()
    }

    pub fn setup(&self, baud: u32) -> Setup {
        let mut setup = Setup::new(self.model, self.protocol);
        if self.stock {
            setup = self.switches.iter().fold(setup.personality(Personality::Stock), |setup, each| setup.switch(*each));
        }
        setup = if self.own_port { setup.ethernet() } else { setup.address(self.place as u8 + 1).baud(baud) };
        match self.model {
            Ce1 => setup,
            W2x => setup.with("scale 3000 0.1"),
            _ if self.trade => setup.with("scale 3000 0.5").trade().with(format!("next-id {}", self.first_id)),
            _ => setup.with("scale 3000 0.5"),
        }
    }
}

impl Plant {
    pub fn draw(random: &mut Rng) -> Self {
        let mut plant = Self { buses: Vec::new(), units: Vec::new(), entries: Vec::new() };
        (0..random.usize(1..=2)).for_each(|_| plant.draw_line(random));
        let entry = |unit| Entry { id: format!("unit-{unit}"), name: format!("Unit {unit}"), unit };
        plant.entries = (0..plant.units.len()).map(entry).collect();
        plant
    }

    fn draw_line(&mut self, random: &mut Rng) {
        let rs485 =
            [(Dat1400, ModbusRtu), (Dat1400, ModbusRtu), (Dat400, ModbusRtu), (Dat1400, Slave), (Dat400, Slave)];
        let rarer = [(Rin1pl, Slave), (Rin1pl, ModbusRtu), (W2x, ModbusRtu)];
        let streams =
            [(Dat1400, Continuous), (Dat400, Continuous), (Rin1pl, Continuous), (Ce1, Continuous), (Ce1, Request3)];
        let pushers = [(Dat1400, Automatic), (Dat1400, OnDemand), (Dat400, Automatic), (Dat400, OnDemand)];
        let shared = |random: &mut Rng| {
            *if random.u8(..5) == 0 { random.choice(&rarer) } else { random.choice(&rs485) }.unwrap()
        };
        let count = random.usize(1..=4);
        let kind = random.u8(..12);
        let kinds: Vec<_> = match kind {
            0..=4 => (0..count).map(|_| shared(random)).collect(),
            5 => vec![(Dat1400, ModbusRtu); count.max(2)],
            6 => (0..count).map(|_| (*random.choice(&[Dat1400, Dat400]).unwrap(), ModbusTcp)).collect(),
            7 => vec![(Dat1400, *random.choice(&[ModbusTcp, Slave]).unwrap())],
            8 => vec![*random.choice(&streams).unwrap()],
            9 => vec![(Rin1pl, Adder); count.max(2)],
            _ => vec![*random.choice(&pushers).unwrap()],
        };
        let own_port = kind == 7;
        let protocol = kinds[0].1;
        let serial = !own_port && protocol != ModbusTcp && random.u8(..3) == 0;
        // A telnet gateway eats the address FFh, so a unit's own port cannot be behind one.
        let habits = Habit::all(protocol).into_iter().filter(|habit| !own_port || *habit != Habit::Telnet);
        let habit = random.choice(habits.collect::<Vec<_>>()).filter(|_| !serial && random.bool());
        let is_slow = kinds.iter().any(|(model, _)| *model == W2x);
        let is_fast = kinds.iter().all(|(model, _)| matches!(model, Dat1400 | Dat400)) && random.bool();
        let baud = if is_fast { 38_400 } else { 9600 };
        self.buses.push(Bus { serial, baud, habit, timeout_ms: if is_slow { 700 } else { 300 } });
        let stock_ring = random.bool();
        for (place, (model, protocol)) in kinds.into_iter().enumerate() {
            let has_stock = Personality::Stock.protocols(model).contains(&protocol);
            let stock = has_stock && if protocol == Adder { stock_ring } else { random.u8(..4) > 0 };
            let mut switches = Switch::all(model, protocol);
            switches.retain(|_| stock && random.u8(..3) == 0);
            let trade = model == Dat1400 && protocol != Continuous && random.u8(..3) > 0;
            let mut unit = Unit {
                bus: self.buses.len() - 1,
                place,
                model,
                protocol,
                own_port,
                stock,
                switches,
                trade,
                declared: trade && (protocol == Slave || random.u8(..6) > 0),
                automatic: false,
                first_id: *random.choice(&[0, 0, 41, 959_997]).unwrap(),
            };
            unit.automatic = unit.is_scale() && !trade && !protocol.is_occasional() && random.bool();
            self.units.push(unit);
        }
    }

    pub fn setups(&self, bus: usize) -> Vec<Setup> {
        let units: Vec<_> = self.units.iter().filter(|unit| unit.bus == bus).collect();
        units.iter().map(|unit| unit.setup(self.buses[bus].baud).ring(units.len().max(2) as u8)).collect()
    }

    pub fn config(&self) -> String {
        let mut text = String::new();
        for (number, Bus { serial, baud, timeout_ms, .. }) in self.buses.iter().enumerate() {
            // A serial line's gap is kept by a timer of the system's, which knows no virtual time.
            let end = if *serial {
                format!("serial = '/dev/{number}'\ngap_us = 0")
            } else {
                format!("tcp = 'unused:{}'", number + 1)
            };
            text += &format!("[[bus]]\nid = '{number}'\n{end}\nbaud = {baud}\ntimeout_ms = {timeout_ms}\n");
        }
        for Entry { id, name, unit } in &self.entries {
            let unit = &self.units[*unit];
            let Unit { bus, model, protocol, declared, .. } = unit;
            text += &format!("[[instrument]]\nid = '{id}'\nname = '{name}'\nbus = '{bus}'\nmodel = '{model}'\n");
            text += &format!("protocol = '{protocol}'\ntrade = {declared}\n");
            if !unit.own_port {
                text += &format!("address = {}\n", unit.place + 1);
            }
            if unit.is_scale() && !unit.tells_decimals() {
                text += "decimals = 1\n";
            }
            if unit.automatic {
                text += &format!("auto_weigh_above = {AUTO_ABOVE}\n");
            }
        }
        text
    }
}
