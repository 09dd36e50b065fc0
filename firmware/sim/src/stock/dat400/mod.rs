//! The DAT 400 as its manual describes it.

mod frames;
mod params;
mod registers;

use std::time::Duration;

use stadera_wire::{Protocol, Weight};

use self::params::{DIVISIONS, MAX_DIVISIONS, PARAMS};
use super::calibration::{self, Curve};
use super::chassis::{Chassis, lend_chassis};
use super::scale::{Action, Scale, Tuning, View};
use super::setpoint::{Rule, Setpoint};
use super::settings::{FINE_PER_UNIT, Settings, fine};
use super::{Instrument, transmitter};
use crate::{Setup, Truth};

const LOWEST_DIGITS: i64 = -9999;
const SIGNALS: [i64; 2] = [-50_000_000, 350_000_000];
const PICKED_DIVISIONS: i64 = 10_000;
/// The time between updates, by filter.
const PERIODS_MS: [u64; 10] = [20, 20, 40, 40, 40, 100, 100, 100, 200, 200];
const STREAM_PERIOD: Duration = Duration::from_millis(100);

pub(super) struct Dat400 {
    chassis: Chassis,
    scale: Scale,
    outputs: [Setpoint; 2],
    period: Duration,
    volatile: Volatile,
}

/// What is lost with the power, besides the unsaved settings.
#[derive(Default)]
struct Volatile {
    /// In divisions.
    temporary_setpoints: [i64; 2],
    command: i64,
    /// The command in the register has been carried out once, so its repeats are not counted.
    is_counted: bool,
    data: i64,
    status: i64,
    status_data: i64,
    keys: i64,
    /// A new baud rate needs a power-on.
    baud: u32,
}

impl Dat400 {
    pub(super) fn new(setup: &Setup) -> Self {
        Self {
            chassis: Chassis::new(setup, Settings::factory(PARAMS, Settings::listed_division)),
            scale: Scale::default(),
            outputs: Default::default(),
            period: STREAM_PERIOD,
            volatile: Volatile::default(),
        }
    }

    fn act_if_due(&mut self) {
        let Some(action) = self.scale.take_due(self.chassis.now) else { return };
        let is_done = match action {
            Action::Zero | Action::Tare => transmitter::zero_or_tare(&self.chassis, &mut self.scale, action),
            Action::Weigh | Action::Send => self.send_weighing(),
        };
        self.volatile.is_counted |= self.chassis.count(action, is_done);
    }

    fn send_weighing(&mut self) -> bool {
        let has_port = self.chassis.port.protocol.is_some_and(Protocol::is_occasional);
        let is_allowed = has_port && self.scale.is_at_rest() && self.scale.has_moved();
        if is_allowed {
            self.scale.note_weighing();
            self.chassis.send(self.weight_frame());
        }
        is_allowed
    }
}

fn capacity(ram: &Settings) -> i64 {
    ram.get("capacity") * FINE_PER_UNIT
}

/// The code of the finest division that gives at most 10,000.
fn pick_division(capacity: i64) -> i64 {
    let divisions = DIVISIONS.iter().zip(0..).filter_map(|(name, code)| Some((fine(name.parse().ok()?), code)));
    divisions.filter(|(division, _)| division * PICKED_DIVISIONS >= capacity).min().map_or(0, |(_, code)| code)
}

impl Instrument for Dat400 {
    lend_chassis!();

    fn scale(&self) -> Option<&Scale> {
        Some(&self.scale)
    }

    fn power_on(&mut self) {
        self.scale.power_on(self.chassis.now);
        self.scale.view = View::named(self.chassis.ram.name("view")).unwrap_or_default();
        self.outputs = Default::default();
        self.volatile = Volatile { baud: self.chassis.ram.name("baud").parse().unwrap_or(0), ..Volatile::default() };
    }

    fn follow_change(&mut self, before: &Settings) -> Result<(), &'static str> {
        let ram = &mut self.chassis.ram;
        let cells = ram.get("cell_capacity");
        let fitted = ram.get("capacity").clamp((cells + 9) / 10, cells);
        if ram.differs(before, &["capacity"]) && fitted != ram.get("capacity") {
            return Err("the capacity must be from a tenth to all of the cells'");
        }
        if ram.differs(before, &["division"]) && capacity(ram) > MAX_DIVISIONS * fine(ram.step()) {
            return Err("the scale would have more than 60,000 divisions");
        }
        if ["mode_1", "mode_2"].iter().any(|key| ram.get(key) & 3 == 3) {
            return Err("a mode compares net (0), gross (1) or the peak (2)");
        }
        transmitter::check_setpoints(ram, before, capacity(ram))?;
        if cells != 0 && ram.differs(before, &["cell_capacity", "sensitivity", "capacity", "dead_load"]) {
            ram.put("capacity", fitted);
            ram.put("division", pick_division(capacity(ram)));
            calibration::forget(ram);
        }
        transmitter::keep_counts(&mut self.chassis, before, &["analog_zero", "analog_full"]);
        Ok(())
    }

    fn retune(&mut self) {
        let ram = &self.chassis.ram;
        let division = ram.step();
        let tuning = Tuning {
            curve: Curve::of(ram),
            division,
            capacity: capacity(ram),
            lowest: LOWEST_DIGITS * fine(Weight::new(1, division.decimals)),
            signals: SIGNALS,
            zero_band: ram.get("zero_band"),
            stability: ram.get("stability") as usize,
            peak: Some(View::Gross),
        };
        self.scale.tune(self.chassis.now, tuning);
        for (index, output) in self.outputs.iter_mut().enumerate() {
            let get = |name| ram.get(&format!("{name}_{}", index + 1));
            let temporary = self.volatile.temporary_setpoints[index] * fine(division);
            let mode = get("mode");
            output.rule = Rule {
                level: if temporary == 0 { get("setpoint") } else { temporary },
                hysteresis: get("hysteresis") * fine(division),
                delay: get("delay"),
                timer: get("timer"),
                polarity: mode >> 3 & 1,
                source: [View::Net, View::Gross, View::Peak].get(mode as usize & 3).copied(),
                stable_only: mode & 16 != 0,
                closed_at_rest: mode & 4 != 0,
            };
        }
        self.period = Duration::from_millis(PERIODS_MS[ram.get("filter") as usize]);
        self.chassis.port.delay = Duration::from_millis(10 * ram.get("response_delay").unsigned_abs());
        self.chassis.tune_port(["protocol", "address", "baud"]);
        self.chassis.port.baud = self.volatile.baud;
    }

    fn period(&self) -> Duration {
        if self.chassis.speaks(Protocol::Continuous) { STREAM_PERIOD } else { self.period }
    }

    fn sample(&mut self, signal: Option<i64>) {
        let now = self.chassis.now;
        self.scale.sample(now, signal);
        if self.chassis.speaks(Protocol::Automatic) && self.scale.value(View::Gross) > self.scale.least_weighing() {
            let is_sent = self.send_weighing();
            self.chassis.count(Action::Weigh, is_sent);
        }
        self.act_if_due();
        self.run_command();
        self.outputs.iter_mut().for_each(|output| output.follow(now, &self.scale));
        if self.chassis.speaks(Protocol::Continuous) {
            self.chassis.stream(self.weight_frame());
        }
    }

    fn hear(&mut self, bytes: &[u8]) {
        transmitter::hear(self, bytes, Self::hear_slave);
    }

    fn press(&mut self, key: &str, held: Duration) {
        transmitter::press(&self.chassis, &mut self.scale, key, held);
    }

    fn input_closed(&mut self, index: u8) {
        match index {
            0 => transmitter::clear_shown(&self.chassis, &mut self.scale),
            _ => self.scale.await_rest(self.chassis.now, Action::Send),
        }
    }

    fn weigh(&mut self) -> bool {
        self.scale.await_rest(self.chassis.now, Action::Send);
        true
    }

    fn truth(&self) -> Truth {
        self.scale.truth(Setpoint::contacts(&self.outputs))
    }
}
