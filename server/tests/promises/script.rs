//! Draws all that happens to a plant: loads, keypads, commands, faults of its lines, and its operator's doings.

use std::ops::Range;

use fastrand::Rng;
use stadera_sim::Fault;
use stadera_wire::Model::{Ce1, Dat400, W2x};
use stadera_wire::Protocol::{self, OnDemand, Slave};

use crate::promises::plant::{Plant, Unit};

/// All times are milliseconds since the plant was switched on.
pub type Time = u64;

const FIRST_LOAD: Time = 4000;
/// From here on nothing goes wrong any more.
pub const CALM: Time = 50_000;
/// Every trade unit weighs once more, so that all its earlier IDs must be accounted for.
pub const LAST_WEIGHING: Time = CALM + 17_000;
pub const END: Time = LAST_WEIGHING + 15_000;
/// How long a line may take to be sound again after trouble.
pub const RECOVERY: Time = 12_000;

#[derive(Clone, Debug)]
pub enum Event {
    /// A simulator command for a unit.
    Do(usize, String),
    /// The same, at its keypad. It is left out while a command to the unit is being judged.
    Keypad(usize, &'static str),
    /// Its division goes from 0.5 to 5 and its capacity with it, so that its digits stay as they are.
    Rescale(usize),
    Replace(usize),
    Command(usize, &'static str, Option<u32>),
    Inject(usize, Fault, u8),
    Mend(usize),
    Unplug(usize, bool),
    Relabel(usize),
    Retime(usize),
    Rename(usize),
    Swap(usize, usize),
    FillDisk(bool),
    JumpClock(i64),
    /// The server ends, and starts again at that time.
    Stop(Stop, Time),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stop {
    Orderly,
    Kill,
    /// A backup is taken while it is down.
    Backup,
    /// That backup is restored.
    Restore,
}

/// One load on one unit.
#[derive(Clone, Debug)]
pub struct Cycle {
    pub unit: usize,
    pub emptied: Time,
    pub loaded: Range<Time>,
    /// When the scale bounces to zero under its load.
    pub dip: Option<Time>,
}

#[derive(Default)]
pub struct Script {
    pub events: Vec<(Time, Event)>,
    pub cycles: Vec<Cycle>,
    /// When each unit may be out of reach or have its weighings lost, for a reason that is not the server's.
    pub trouble: Vec<(usize, Range<Time>)>,
}

impl Script {
    pub fn draw(plant: &Plant, random: &mut Rng) -> Self {
        let mut script = Self::default();
        plant.units.iter().enumerate().for_each(|(number, unit)| script.draw_loads(number, unit, random));
        (0..random.u8(..4)).for_each(|_| script.draw_line_trouble(plant, random));
        (0..random.u8(..3)).for_each(|_| script.draw_unit_trouble(plant, random));
        let mut at = random.u64(3000..20_000);
        while at < CALM - 12_000 {
            at = script.draw_operator(plant, at, random) + random.u64(2000..25_000);
        }
        script.events.sort_by_key(|(at, _)| *at);
        script
    }

    pub fn is_calm(&self, plant: &Plant, unit: usize, time: &Range<Time>) -> bool {
        let overlaps = |(each, trouble): &(usize, Range<Time>)| {
            *each == unit && trouble.start <= time.end && time.start <= trouble.end
        };
        time.start >= FIRST_LOAD / 2
            && !plant.buses[plant.units[unit].bus].is_unsteady()
            && !self.trouble.iter().any(overlaps)
    }

    fn at(&mut self, at: Time, event: Event) {
        self.events.push((at, event));
    }

    fn troubles(&mut self, plant: &Plant, time: Range<Time>, struck: impl Fn(usize, &Unit) -> bool) {
        let units = plant.units.iter().enumerate().filter(|(number, unit)| struck(*number, unit));
        self.trouble.extend(units.map(|(number, _)| (number, time.clone())));
    }

    /// Each unit keeps to a band of loads of its own, so that another's reply shows.
    fn draw_loads(&mut self, number: usize, unit: &Unit, random: &mut Rng) {
        let is_belt = unit.trade && unit.stock && unit.protocol.is_modbus() && random.u8(..3) == 0;
        let mut at = FIRST_LOAD + random.u64(..2000);
        let mut emptied = 0;
        let load = |random: &mut Rng| format!("load {}", 250 + number * 320 + 5 * random.usize(..50));
        if unit.model == Ce1 {
            return self.at(at, Event::Do(number, format!("speed {}", random.u8(1..50))));
        }
        if is_belt {
            self.at(0, Event::Do(number, "set stability 1".into()));
        }
        while at < CALM {
            let held = if is_belt { random.u64(700..1000) } else { random.u64(4500..7000) };
            let (on, off) =
                if is_belt { (format!("{} over 0", load(random)), "load 0 over 0") } else { (load(random), "load 0") };
            self.at(at, Event::Do(number, on.clone()));
            self.at(at + held, Event::Do(number, off.into()));
            let mut dip = None;
            if is_belt {
                // The empty belt never rests, and an item rests only just long enough.
                self.at(at, Event::Do(number, "noise 0".into()));
                self.at(at + held - 200, Event::Keypad(number, "weigh"));
                self.at(at + held, Event::Do(number, "noise 4".into()));
            } else if unit.automatic && unit.stock && random.u8(..3) == 0 {
                dip = Some(at + 3000);
                self.at(at + 3000, Event::Do(number, "load 0 over 0".into()));
                self.at(at + 3000 + random.u64(120..250), Event::Do(number, format!("{on} over 0")));
            } else if let Some(action) = draw_action(number, unit, random) {
                self.at(at + random.u64(1500..3000), action);
            }
            self.cycles.push(Cycle { unit: number, emptied, loaded: at..at + held, dip });
            emptied = at + held;
            at = emptied + random.u64(2500..4000);
            if unit.is_dat() && unit.protocol.is_polled() && !is_belt && random.u8(..6) == 0 {
                self.at(emptied + 1, Event::Do(number, format!("load {}", random.u8(3..20))));
                self.at(emptied + 1800, Event::Command(number, "zero", None));
            }
        }
        if unit.trade {
            self.at(LAST_WEIGHING - 3000, Event::Do(number, "noise 0".into()));
            self.at(LAST_WEIGHING - 3000, Event::Do(number, format!("load {}", 2800 + number * 20)));
            let weigh = if unit.protocol == Slave {
                Event::Command(number, "weigh", None)
            } else {
                Event::Keypad(number, "weigh")
            };
            self.at(LAST_WEIGHING, weigh);
        }
    }

    fn draw_line_trouble(&mut self, plant: &Plant, random: &mut Rng) {
        let bus = random.usize(..plant.buses.len());
        let protocol = plant.units.iter().find(|unit| unit.bus == bus).unwrap().protocol;
        let start = random.u64(..CALM - 5000);
        let end = CALM.min(start + random.u64(2000..25_000));
        let mut faults = Fault::all(protocol);
        faults.extend(protocol.is_polled().then_some(Fault::FlipRequest).filter(|_| protocol == Protocol::ModbusRtu));
        faults.extend(protocol.is_modbus().then_some(Fault::Busy(std::time::Duration::from_millis(30))));
        if random.u8(..8) == 0 {
            self.at(start, Event::Unplug(bus, true));
            self.at(end, Event::Unplug(bus, false));
        }
        for _ in 0..random.u8(1..=3) {
            let fault = if random.u8(..3) == 0 { Fault::Flip } else { *random.choice(&faults).unwrap() };
            let is_lasting = matches!(fault, Fault::Dead(_) | Fault::Frozen(_));
            self.at(
                start,
                Event::Inject(bus, fault, if is_lasting { 1 } else { *random.choice(&[2, 5, 10, 20]).unwrap() }),
            );
        }
        self.at(end, Event::Mend(bus));
        self.troubles(plant, start..end + RECOVERY, |_, unit| unit.bus == bus);
    }

    fn draw_unit_trouble(&mut self, plant: &Plant, random: &mut Rng) {
        let number = random.usize(..plant.units.len());
        let unit = &plant.units[number];
        let start = random.u64(FIRST_LOAD..CALM - 8000);
        let end = start + random.u64(300..8000);
        let pairs = [("power off", "power on"), ("cable cut", "cable ok"), ("cell broken", "cell ok")];
        match random.u8(..6) {
            0 | 1 if unit.tells_decimals() => {
                self.at(start, Event::Rescale(number));
                self.troubles(plant, start..start + 6000, |each, _| each == number);
                return self.troubles(plant, start..END, |each, unit| each == number && unit.automatic);
            }
            2 if unit.trade => {
                self.at(start, Event::Do(number, "power off".into()));
                self.at(start + 3000, Event::Replace(number));
            }
            _ => {
                let (begin, finish) = random.choice(&pairs[..if unit.is_scale() { 3 } else { 2 }]).unwrap();
                self.at(start, Event::Do(number, (*begin).into()));
                self.at(end, Event::Do(number, (*finish).into()));
            }
        }
        // A silent unit costs its neighbours time too.
        self.troubles(plant, start..end.max(start + 3000) + RECOVERY, |_, each| each.bus == unit.bus);
    }

    /// Draws one thing that the operator does `at` that time, and says when it is over.
    fn draw_operator(&mut self, plant: &Plant, at: Time, random: &mut Rng) -> Time {
        let unit = random.usize(..plant.units.len());
        let bus = plant.units[unit].bus;
        let twin = plant.units.iter().enumerate().position(|(number, each)| {
            let kind = |unit: &Unit| (unit.bus, unit.model, unit.protocol, unit.declared);
            number != unit && kind(each) == kind(&plant.units[unit])
        });
        let back = at + random.u64(200..6000);
        let (event, end) = match (random.u8(..11), twin) {
            (0, _) => (Event::Retime(bus), at),
            (1, _) => (Event::Rename(unit), at),
            (2 | 3, Some(twin)) => (Event::Swap(unit, twin), at),
            (4, _) => {
                self.at(back, Event::FillDisk(false));
                (Event::FillDisk(true), back)
            }
            (5, _) => (Event::JumpClock(*random.choice(&[-400, -1, 1, 3650]).unwrap()), at),
            (6, _) => (Event::Stop(Stop::Orderly, back), back),
            (7, _) => (Event::Stop(Stop::Kill, back), back),
            (8, _) => {
                self.at(at, Event::Stop(Stop::Backup, at + 100));
                self.at(back + 4000, Event::Stop(Stop::Restore, back + 5000));
                self.troubles(plant, at - 1000..back + 5000 + RECOVERY / 2, |_, _| true);
                return back + 5000;
            }
            _ => (Event::Relabel(unit), at),
        };
        match event {
            Event::Stop(..) => self.troubles(plant, at - 1000..end + RECOVERY / 2, |_, _| true),
            Event::Rename(_) | Event::Swap(..) => {
                self.troubles(plant, at - 1000..at + RECOVERY / 2, |_, each| each.bus == bus)
            }
            // A scale goes on with its load across such a reload, but a frame that is sent just then is lost.
            Event::Retime(_) => {
                self.troubles(plant, at - 1000..at + 1000, |_, each| each.bus == bus && !each.automatic)
            }
            _ => {}
        }
        self.at(at, event);
        end
    }
}

/// What is done with a load while it rests.
fn draw_action(number: usize, unit: &Unit, random: &mut Rng) -> Option<Event> {
    let takes_commands = unit.is_dat() && unit.protocol.is_polled();
    let setpoint = Event::Command(number, "setpoint-1", Some(5 * random.u32(1..500)));
    match random.u8(..10) {
        _ if unit.model == W2x => Some(setpoint).filter(|_| random.bool()),
        _ if unit.protocol == OnDemand => Some(Event::Keypad(number, "weigh")),
        _ if unit.protocol.is_occasional() => None,
        0..=4 if unit.trade && unit.protocol != Slave => Some(Event::Keypad(number, "weigh")),
        0..=6 if unit.declared || !unit.trade && random.bool() => Some(Event::Command(number, "weigh", None)),
        7 if takes_commands && !unit.automatic => Some(Event::Command(number, "tare", None)),
        8 if takes_commands => Some(setpoint),
        9 if takes_commands && (unit.model != Dat400 || random.bool()) => Some(Event::Command(number, "zero", None)),
        _ => None,
    }
}
