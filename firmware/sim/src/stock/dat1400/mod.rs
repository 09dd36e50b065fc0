//! The DAT 1400 as its manual describes it, with the alibi memory fitted.

mod frames;
mod params;
mod registers;

use std::collections::VecDeque;
use std::time::Duration;

use stadera_wire::{AlibiId, Protocol, Weight};

use self::params::{MAX_DIGITS, PARAMS};
use super::calibration::{self, Curve};
use super::chassis::{Chassis, lend_chassis};
use super::scale::{Action, Scale, Tuning, View};
use super::setpoint::{Rule, Setpoint};
use super::settings::{FINE_PER_UNIT, Settings, fine, weight};
use super::{Instrument, Switch, transmitter};
use crate::{Setup, Truth};

const LOWEST_DIGITS: i64 = -99_999;
const MOST_SIGNAL: i64 = 390_000_000;
const LEAST_GRAVITY: i64 = 977_000;
/// The converter's two slowest rates, 12.5 and 50 Hz. Faster ones run at 50 Hz here.
const SLOW_PERIOD: Duration = Duration::from_millis(80);
const FAST_PERIOD: Duration = Duration::from_millis(20);

/// The weighings of trade mode, oldest first.
#[derive(Default)]
pub(super) struct Alibi {
    pub(super) records: VecDeque<(AlibiId, Weight)>,
    pub(super) next: AlibiId,
}

pub(super) struct Dat1400 {
    chassis: Chassis,
    scale: Scale,
    outputs: [Setpoint; 2],
    alibi: Alibi,
    period: Duration,
    sends: View,
    /// The inputs that freeze the weight, as bits.
    hold_inputs: u8,
    volatile: Volatile,
}

/// What is lost with the power, besides the unsaved settings.
#[derive(Default)]
struct Volatile {
    data: i64,
    command: i64,
    monitor: i64,
    /// How many points of a linearisation have been taken.
    points: usize,
    hides_last_weighing: bool,
}

impl Dat1400 {
    pub(super) fn new(setup: &Setup) -> Self {
        Self {
            chassis: Chassis::new(setup, Settings::factory(PARAMS, Settings::last_digit)),
            scale: Scale::default(),
            outputs: Default::default(),
            alibi: Alibi::default(),
            period: FAST_PERIOD,
            sends: View::Net,
            hold_inputs: 0,
            volatile: Volatile::default(),
        }
    }

    fn is_trade(&self) -> bool {
        self.chassis.ram.get("trade") == 1
    }

    fn is_held(&self) -> bool {
        self.chassis.inputs & self.hold_inputs != 0
    }

    /// A reply takes what the manual's formula for a cycle leaves beside the two frames.
    fn usual_reply_time(&self) -> Duration {
        self.chassis.wire_time(8) + Duration::from_millis(4)
    }

    /// Acts at once on a load that is at rest, and otherwise waits for it. `false` is a refusal.
    fn request(&mut self, action: Action) -> bool {
        if self.scale.stable {
            return self.act(action);
        }
        self.scale.await_rest(self.chassis.now, action);
        true
    }

    fn act(&mut self, action: Action) -> bool {
        let is_done = match action {
            Action::Zero | Action::Tare => transmitter::zero_or_tare(&self.chassis, &mut self.scale, action),
            Action::Weigh | Action::Send => self.take_weighing(action),
        };
        self.chassis.count(action, is_done)
    }

    fn take_weighing(&mut self, action: Action) -> bool {
        let gross = self.scale.value(View::Gross);
        let is_possible = self.scale.is_at_rest() && self.scale.has_moved() && gross < self.scale.tuning.capacity;
        let has_load = gross >= self.scale.least_weighing() && self.scale.value(View::Net) != 0;
        if !is_possible || !(has_load || (action == Action::Send && !self.is_trade())) {
            return false;
        }
        self.scale.note_weighing();
        if self.is_trade() {
            if self.alibi.records.len() == AlibiId::COUNT as usize {
                self.alibi.records.pop_front();
            }
            self.alibi.records.push_back((self.alibi.next, self.scale.weight(View::Net)));
            self.alibi.next = self.alibi.next.plus(1);
            self.volatile.hides_last_weighing = false;
        }
        if self.chassis.port.protocol.is_some_and(Protocol::is_occasional) {
            self.chassis.send(self.weighing_frame());
        }
        true
    }

    fn clear_tare(&mut self) {
        self.scale.tare = 0;
        self.chassis.count(Action::Tare, true);
    }
}

/// The scale's capacity, or else the cells', or else all that the display can show.
fn capacity(ram: &Settings) -> i64 {
    let choices = [ram.get("capacity"), ram.get("cell_capacity") * FINE_PER_UNIT];
    choices.into_iter().find(|&load| load != 0).unwrap_or(MAX_DIGITS * fine(ram.step()))
}

impl Instrument for Dat1400 {
    lend_chassis!();

    fn scale(&self) -> Option<&Scale> {
        Some(&self.scale)
    }

    fn alibi(&mut self) -> Option<&mut Alibi> {
        Some(&mut self.alibi)
    }

    fn power_on(&mut self) {
        self.scale.power_on(self.chassis.now);
        self.outputs = Default::default();
        let hides_last_weighing = self.chassis.has(Switch::LastWeighingCleared);
        self.volatile = Volatile { hides_last_weighing, ..Volatile::default() };
    }

    fn follow_change(&mut self, before: &Settings) -> Result<(), &'static str> {
        let ram = &mut self.chassis.ram;
        let cells = ram.get("cell_capacity") * FINE_PER_UNIT;
        let has_changed = |key| ram.differs(before, &[key]);
        if ["capacity", "dead_load"].into_iter().any(|key| has_changed(key) && cells != 0 && ram.get(key) > cells) {
            return Err("the capacity and the dead load cannot exceed the cells' capacity");
        }
        if ["gravity_calibration", "gravity_use"].iter().any(|key| (1..LEAST_GRAVITY).contains(&ram.get(key))) {
            return Err("gravity is 0, or at least 9.77");
        }
        if has_changed("decimals") && capacity(ram) / fine(ram.step()) > MAX_DIGITS {
            return Err("the capacity would have more than six digits");
        }
        transmitter::check_setpoints(ram, before, capacity(ram))?;
        if ram.differs(before, &["cell_capacity", "sensitivity", "dead_load"]) {
            calibration::forget(ram);
        }
        transmitter::keep_counts(&mut self.chassis, before, &["analog_zero", "analog_span"]);
        Ok(())
    }

    fn retune(&mut self) {
        let ram = &self.chassis.ram;
        let digit = fine(ram.step());
        let tuning = Tuning {
            curve: Curve::of(ram),
            division: weight(ram.get("division"), ram.step().decimals),
            capacity: capacity(ram).min(MAX_DIGITS * digit),
            lowest: LOWEST_DIGITS * digit,
            signals: [-MOST_SIGNAL, MOST_SIGNAL],
            zero_band: ram.get("zero_band"),
            stability: ram.get("stability") as usize,
            peak: View::named(ram.name("peak")),
        };
        self.scale.tune(self.chassis.now, tuning);
        for (output, number) in self.outputs.iter_mut().zip(1..) {
            let get = |name| ram.get(&format!("{name}_{number}"));
            output.rule = Rule {
                level: get("setpoint"),
                hysteresis: get("hysteresis") * digit,
                delay: get("delay"),
                timer: get("timer"),
                polarity: get("polarity"),
                source: View::named(ram.name(&format!("source_{number}"))),
                stable_only: get("stable_only") == 1,
                closed_at_rest: get("contact") == 1,
            };
        }
        self.sends = View::named(ram.name("com2_sends")).unwrap_or(View::Net);
        self.hold_inputs = u8::from(ram.name("input_1") == "hold") | u8::from(ram.name("input_2") == "hold") << 1;
        let is_slow = ram.get("filter") > 5 || (ram.get("filter") == 0 && ram.get("sample_rate") == 0);
        let streams_on_ethernet = self.chassis.ethernet && ram.name("com2_protocol") == "continuous";
        self.period = if is_slow || streams_on_ethernet { SLOW_PERIOD } else { FAST_PERIOD };
        self.chassis.tune_port(["com2_protocol", "address", "com2_baud"]);
    }

    fn period(&self) -> Duration {
        self.period
    }

    fn sample(&mut self, signal: Option<i64>) {
        let now = self.chassis.now;
        self.scale.sample(now, if self.is_held() { self.scale.signal } else { signal });
        if let Some(action) = self.scale.take_due(now) {
            self.act(action);
        }
        self.outputs.iter_mut().for_each(|output| output.follow(now, &self.scale));
        match self.chassis.port.protocol {
            Some(Protocol::Continuous) => self.chassis.stream(self.weight_frame()),
            Some(Protocol::Automatic) if self.scale.value(View::Gross) > self.scale.least_weighing() => {
                self.act(Action::Weigh);
            }
            _ => {}
        }
    }

    fn hear(&mut self, bytes: &[u8]) {
        transmitter::hear(self, bytes, Self::hear_slave);
    }

    fn press(&mut self, key: &str, held: Duration) {
        transmitter::press(&self.chassis, &mut self.scale, key, held);
    }

    fn input_closed(&mut self, index: u8) {
        let now = self.chassis.now;
        match self.chassis.ram.name(if index == 0 { "input_1" } else { "input_2" }) {
            "zero" => self.scale.await_rest(now, Action::Zero),
            "tare" => self.scale.await_rest(now, Action::Tare),
            "send" => self.scale.await_rest(now, Action::Send),
            "clear-tare" => self.clear_tare(),
            "reset-peak" => self.scale.reset_peak(),
            _ => {}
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
