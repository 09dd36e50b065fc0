//! One simulated unit: how it is set up to match its config, and the controls that the script and the bench share.

use std::sync::Arc;

use parking_lot::Mutex;
use rust_decimal::Decimal;
use stadera_sim::{Command, Error, Host, Setup, Truth};
use stadera_wire::ce1::Settings as CounterSettings;
use stadera_wire::{Model, Protocol};

use crate::config::{BusConfig, Config, InstrumentConfig, OWN_PORT, Sends};

const DEFAULT_DIGITS: i64 = 8000;
const DEFAULT_RATED_LOAD: i64 = 4000;
const METER_VOLTS: i64 = 500;
const MOST_DIVISIONS: i64 = 10_000;

/// A unit's config, with what the config leaves open filled in.
pub struct Plan {
    /// The instrument that it stands for.
    pub unit: Arc<InstrumentConfig>,
    /// The greatest load that it reads.
    pub capacity: Decimal,
    /// One step of its display.
    pub division: Decimal,
    /// The load at which it should stop its hoist, if it weighs one.
    pub rated_load: Option<Decimal>,
    /// The limit of the crane that it is a member of.
    crane_limit: Option<Decimal>,
}

impl Plan {
    pub(super) fn new(unit: &Arc<InstrumentConfig>, config: &Config) -> Self {
        let decimals = u32::from(unit.decimals.unwrap_or(u8::from(unit.model == Model::W2x)));
        let adder = config.adders.iter().find(|adder| adder.members.contains(&unit.id));
        let rated_load = (unit.hoist.as_ref().map(|hoist| hoist.limit.unwrap_or(hoist.rated_load)))
            .or_else(|| adder?.member_limit)
            .or_else(|| Some((adder?.limit? * Decimal::new(14, 1) / Decimal::from(adder?.members.len())).ceil()))
            .or_else(|| {
                (adder.is_some() || unit.model == Model::Rin1pl).then(|| Decimal::new(DEFAULT_RATED_LOAD, decimals))
            });
        let usual = if unit.model == Model::W2x { METER_VOLTS.into() } else { Decimal::new(DEFAULT_DIGITS, decimals) };
        let capacity = unit.capacity.or(rated_load.map(|rated| rated * Decimal::TWO)).unwrap_or(usual).ceil();
        let [fine, middle, coarse] = [1, 2, 5].map(|digits| Decimal::new(digits, decimals));
        let fits = |division: &Decimal| capacity <= division * Decimal::from(MOST_DIVISIONS);
        let division = [fine, middle].into_iter().find(|step| !unit.is_scale() || fits(step)).unwrap_or(coarse);
        Self {
            unit: Arc::clone(unit),
            capacity,
            division,
            rated_load,
            crane_limit: adder.and_then(|adder| adder.limit),
        }
    }

    /// `load` to the nearest division.
    pub fn round(&self, load: Decimal) -> Decimal {
        (load / self.division).round() * self.division
    }

    pub(super) fn setup(&self, bus: &BusConfig, neighbours: &[&Arc<InstrumentConfig>]) -> Setup {
        let Self { unit, capacity, division, .. } = self;
        let setup = Setup::new(unit.model, unit.protocol);
        let mut setup = match unit.address {
            OWN_PORT if unit.model == Model::Dat1400 => setup.ethernet(),
            _ if unit.model == Model::Ce1 => setup.baud(bus.baud),
            address => setup.address(address).baud(bus.baud),
        };
        if unit.protocol == Protocol::Adder {
            setup = setup.ring(neighbours.iter().map(|each| each.address).fold(2, u8::max));
        }
        let mut commands = vec![format!("scale {capacity} {division}")];
        if unit.is_scale() && unit.profile.is_none() {
            commands.push(format!("noise {}", division / Decimal::TEN));
        }
        match (unit.model, self.rated_load) {
            (Model::Rin1pl, Some(rated)) => commands.extend([
                "set version two-channel".to_owned(),
                "set safety on".to_owned(),
                "set input_2 motor".to_owned(),
                format!("set system_capacity {}", self.round(rated)),
                format!("set setpoint_2 {}", self.round(rated * Decimal::new(8, 1))),
                format!("set setpoint_3 {}", self.round(rated * Decimal::new(9, 1))),
                format!("set setpoint_4 {}", self.round(rated)),
            ]),
            (Model::W2x, _) => commands.extend(
                [1, 2].map(|relay| format!("set setpoint_{relay} {}", self.round(capacity * Decimal::new(88, 2)))),
            ),
            (Model::Dat1400 | Model::Dat400, _) if !unit.trade => {
                commands.push(format!("set setpoint_1 {}", self.round(capacity * Decimal::new(8, 1))));
            }
            (Model::Ce1, _) => {
                let mode = CounterSettings::serial_mode(unit.protocol, unit.digits);
                commands.extend(mode.map(|mode| format!("set serial_mode {mode}")));
            }
            _ => {}
        }
        // On a ring relay 4 watches the sum too, so setpoint 3 blocks for the hoist alone.
        if let Some(rated) = self.rated_load.filter(|_| unit.protocol == Protocol::Adder) {
            let limit = self.crane_limit.unwrap_or(rated * Decimal::from(neighbours.len()));
            commands.extend([
                format!("set setpoint_3 {}", self.round(rated)),
                "set blocks_3 on".to_owned(),
                format!("set setpoint_4 {}", self.round(limit)),
            ]);
        }
        if unit.model == Model::Dat1400 && unit.sends != Sends::Net {
            let sends = if unit.sends == Sends::Peak { "peak" } else { "gross" };
            commands.extend(["set peak gross".to_owned(), format!("set com2_sends {sends}")]);
        }
        commands.into_iter().fold(if unit.trade { setup.trade() } else { setup }, Setup::with)
    }
}

/// A running unit.
pub struct Station {
    /// How it was set up.
    pub plan: Plan,
    host: Arc<Host>,
    place: usize,
    held_load: Mutex<Option<Decimal>>,
}

impl Station {
    pub(super) fn new(plan: Plan, host: &Arc<Host>, place: usize) -> Self {
        Self { plan, host: Arc::clone(host), place, held_load: Mutex::default() }
    }

    /// Carries out one of the simulator's commands.
    pub fn run(&self, command: &str) -> Result<(), Error> {
        match (command.parse()?, &self.plan.unit.profile) {
            (Command::Load(load, _), Some(profile)) => {
                let load = Decimal::new(load.digits.into(), load.decimals.into());
                super::profile::registers(profile, load).iter().try_for_each(|set| self.host.command(self.place, set))
            }
            (command, _) => self.host.command(self.place, &command),
        }
    }

    /// What it really measures, shows and drives.
    pub fn truth(&self) -> Result<Truth, Error> {
        self.host.truth(self.place)
    }

    /// The load that was put on by hand. While there is one, the script leaves the unit alone.
    pub fn held_load(&self) -> Option<Decimal> {
        *self.held_load.lock()
    }

    /// Takes it from the script, and leaves `load` resting on it.
    pub fn take_over(&self, load: Decimal) -> Result<(), Error> {
        *self.held_load.lock() = Some(self.plan.round(load));
        let calming: &[_] = match self.plan.unit.model {
            Model::Ce1 => &["speed 0"],
            Model::Rin1pl => &["swing 0", "input 2 off"],
            Model::Dat1400 | Model::Dat400 => &["swing 0"],
            Model::W2x | Model::Modbus => &[],
        };
        calming.iter().try_for_each(|command| self.run(command))?;
        self.run(&format!("load {}", self.plan.round(load)))
    }

    /// Gives it back to the script.
    pub fn hand_back(&self) {
        *self.held_load.lock() = None;
    }
}
