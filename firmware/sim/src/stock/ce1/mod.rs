//! The CE1 as its manual describes it, without its totaliser, which is not on the wire.

mod frames;

use std::time::Duration;

use stadera_core::Instant;

use super::Instrument;
use super::ascii::bits;
use super::chassis::{Chassis, lend_chassis};
use super::scale::Action;
use super::settings::Kind::{Choice, Number, OneOf, Steps};
use super::settings::{Param, Settings, fine, keypad, up_to, weight};
use crate::decimal::divide;
use crate::{Setup, Truth};

const PERIOD: Duration = Duration::from_millis(100);
const STOP_TIME: Duration = Duration::from_secs(1);
/// The count is kept in millionths of a digit, so that the two corrections lose nothing.
const PER_DIGIT: i64 = 1_000_000;
const LEAST_COUNT: i64 = -99_999;
const MOST_COUNT: i64 = 999_999;
const RESET_INPUT: u8 = 0;
const BLOCK_INPUT: u8 = 1;

const PARAMS: &[Param] = &[
    keypad("decimals", up_to(3), 0),
    keypad("stop", Steps(0, MOST_COUNT), 0),
    keypad("slow_down", Steps(0, 9999), 0),
    keypad("stop_mode", Choice(&["cyclic", "cp25", "single"]), 0),
    keypad("stop_after_reset", Steps(0, 9999), 0),
    keypad("percent", Number(-999, 999, 1), 0),
    keypad("factor", Number(0, 9999, 3), 1000),
    keypad("baud", OneOf(&[1200, 2400, 4800, 9600]), 9600),
    keypad("serial_mode", OneOf(&[0, 1, 2, 3, 4, 5, 6, 8]), 3),
];

pub(super) struct Ce1 {
    chassis: Chassis,
    /// It outlasts the power.
    counted: i64,
    volatile: Volatile,
}

#[derive(Default)]
struct Volatile {
    /// A stop that happens once: the one after a reset, or the one that `B` sets.
    extra_stop: Option<i64>,
    stops_until: Instant,
    forced: bool,
    /// A received preset, and until when it is shown.
    preset: Option<(i64, Instant)>,
    streams_at: Instant,
}

impl Ce1 {
    pub(super) fn new(setup: &Setup) -> Self {
        let chassis = Chassis::new(setup, Settings::factory(PARAMS, Settings::last_digit));
        Self { chassis, counted: 0, volatile: Volatile::default() }
    }

    /// What the display has room for.
    fn digits(&self) -> i64 {
        let digits = self.counted / PER_DIGIT;
        digits % if digits < 0 { 1 - LEAST_COUNT } else { MOST_COUNT + 1 }
    }

    fn per_pulse(&self) -> i64 {
        let ram = &self.chassis.ram;
        Some(ram.get("factor")).filter(|&factor| factor != 0).unwrap_or(1000) * (1000 + ram.get("percent"))
    }

    fn reset(&mut self) {
        self.counted = 0;
        self.volatile.extra_stop = Some(self.chassis.ram.get("stop_after_reset")).filter(|&stop| stop != 0);
        self.chassis.count(Action::Zero, true);
    }

    /// The first stop above the count.
    fn next_stop(&self) -> Option<i64> {
        let count = self.digits();
        let regular = match self.chassis.ram.get("stop") {
            0 => None,
            stop if self.chassis.ram.name("stop_mode") == "single" => Some(stop),
            stop => Some((count.max(0) / stop + 1) * stop),
        };
        regular.into_iter().chain(self.volatile.extra_stop).filter(|&stop| stop > count).min()
    }

    fn relays(&self) -> u8 {
        let ram = &self.chassis.ram;
        let count = self.digits();
        let stop = ram.get("stop");
        let is_past = stop != 0 && count >= stop;
        let stops = match ram.name("stop_mode") {
            "single" if is_past => true,
            "cp25" if is_past => count % stop < if ram.get("decimals") == 3 { 250 } else { 25 },
            _ => self.chassis.now < self.volatile.stops_until,
        };
        let distance = ram.get("slow_down");
        let slows = distance != 0 && (stops || self.next_stop().is_some_and(|stop| stop - count <= distance));
        bits([stops || self.volatile.forced, slows]) as u8
    }
}

impl Instrument for Ce1 {
    lend_chassis!();

    fn power_on(&mut self) {
        self.volatile = Volatile::default();
    }

    fn retune(&mut self) {
        self.chassis.port.baud = self.chassis.ram.get("baud") as u32;
    }

    fn period(&self) -> Duration {
        PERIOD
    }

    /// A turning encoder brings samples sooner, but not frames.
    fn sample(&mut self, _: Option<i64>) {
        if self.chassis.now >= self.volatile.streams_at {
            self.volatile.streams_at = self.chassis.now + PERIOD;
            self.stream();
        }
    }

    fn tick(&mut self) -> Option<Instant> {
        self.end_lone_reset()
    }

    fn hear(&mut self, bytes: &[u8]) {
        self.end_lone_reset();
        bytes.iter().for_each(|&byte| self.hear_byte(byte));
    }

    fn press(&mut self, key: &str, _: Duration) {
        if key == "GREEN" {
            self.reset();
        }
    }

    fn input_closed(&mut self, index: u8) {
        if index == RESET_INPUT {
            self.reset();
        }
    }

    fn count(&mut self, pulses: i32) {
        if self.chassis.inputs >> BLOCK_INPUT & 1 == 1 {
            return;
        }
        let stop = self.next_stop();
        self.counted = (self.counted + i64::from(pulses) * self.per_pulse()) % ((MOST_COUNT + 1) * PER_DIGIT);
        let count = self.digits();
        if stop.is_some_and(|stop| count >= stop) {
            self.volatile.stops_until = self.chassis.now + STOP_TIME;
            self.volatile.extra_stop.take_if(|stop| count >= *stop);
        }
    }

    fn pulses_to(&self, count: i64) -> Option<i32> {
        let wanted = divide(count, fine(self.chassis.ram.step()));
        let pulses = divide(wanted * PER_DIGIT - self.counted, self.per_pulse());
        pulses.try_into().ok().filter(|_| (LEAST_COUNT..=MOST_COUNT).contains(&wanted))
    }

    fn truth(&self) -> Truth {
        let value = Some(weight(self.digits(), self.chassis.ram.step().decimals));
        Truth { value, relays: self.relays(), ..Truth::default() }
    }
}
