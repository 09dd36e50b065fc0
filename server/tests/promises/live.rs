//! Holds what the server shows and answers against the truth, as it comes.

use rust_decimal::Decimal;
use stadera::field::{Reading, State};
use stadera::plant::{Completed, Failure, Snapshot};
use stadera_sim::{Effects, Habit};
use stadera_wire::Model;

use crate::promises::script::{END, Event, LAST_WEIGHING, Time};
use crate::promises::world::{UNIT_PATIENCE, World};

/// How much older than its own time a reading may be: a reply that took the timeout, or a frame that was held back.
const SLACK: Time = 700;
/// A change of decimals that gives no cue may show wrongly for this long. It may never be recorded wrongly.
const RESCALE_NOTICED: Time = 5000;
/// A second master shows itself only by a surplus reply, so its first may be taken for ours each time that it appears.
const MAX_FOREIGN_READINGS: u32 = 2;

#[derive(Default)]
pub struct Seen {
    /// The time of each reading with a value.
    pub readings: Vec<Time>,
    foreign_readings: u32,
    second_master: bool,
}

pub struct Live {
    pub units: Vec<Seen>,
    pub answers: u64,
    /// Refusals, which must have had no effect once the unit has had its time.
    refused: Vec<(Time, Given)>,
}

/// A command, and its unit as it was just before.
pub struct Given {
    pub unit: usize,
    pub name: &'static str,
    pub value: Option<Decimal>,
    pub at: Time,
    effects: Effects,
    setpoint: Option<String>,
}

impl Live {
    pub fn new(units: usize) -> Self {
        Self { units: (0..units).map(|_| Seen::default()).collect(), answers: 0, refused: Vec::new() }
    }
}

impl World {
    /// Never a wrong number.
    pub fn judge_reading(&mut self, unit: usize, at: Time, reading: Option<&Reading>) {
        let Some(reading) = reading.filter(|reading| reading.state == State::Ok) else { return };
        self.live.units[unit].readings.push(at);
        let bus = &self.plant.buses[self.plant.units[unit].bus];
        let (from, habit) = (at.saturating_sub(bus.timeout_ms + SLACK), bus.habit);
        let was_rescaled =
            self.truths[unit].rescaled.iter().any(|then| (*then..then + RESCALE_NOTICED).contains(&self.now));
        for (quantity, weight) in [reading.gross, reading.net, reading.value].into_iter().enumerate() {
            // A counter can step on between sending its count and the checker's look at it.
            let steps = if self.plant.units[unit].model == Model::Ce1 { 0..2 } else { 0..1 };
            let is_true = |weight: Decimal| {
                steps.clone().any(|step| self.showed(unit, quantity, weight + Decimal::from(step), from, self.now + 50))
            };
            if weight.is_none_or(|weight| is_true(weight) || was_rescaled && is_true(weight * Decimal::TEN)) {
                continue;
            }
            let truth = &self.truths[unit].shown;
            let why = format!(
                "showed a wrong number: {reading:?} from {at} ms; truth {:?}",
                &truth[truth.len().saturating_sub(4)..]
            );
            self.live.units[unit].foreign_readings += 1;
            if habit != Some(Habit::Broadcasting) || self.live.units[unit].foreign_readings > MAX_FOREIGN_READINGS {
                self.fail(unit, why);
            }
            return;
        }
    }

    /// A glance at the live view, a few times a second.
    pub fn judge_snapshot(&mut self, unit: usize, snapshot: &Snapshot) {
        self.live.units[unit].second_master |= snapshot.second_master;
        let place = &self.plant.units[unit];
        let is_idle = |(number, truth): (usize, &super::world::Truth)| {
            self.plant.units[number].bus != place.bus || self.now > truth.busy_until + UNIT_PATIENCE
        };
        let is_calm = self.script.is_calm(&self.plant, unit, &(self.now.saturating_sub(8000)..self.now));
        let has_none = snapshot.reading.is_none() && !snapshot.expected;
        if has_none && is_calm && self.truths.iter().enumerate().all(is_idle) {
            self.fail(unit, format!("is {} on a sound line: {:?}", snapshot.state.name(), snapshot.reason));
        } else if self.now >= END {
            self.judge_recovery(unit, snapshot);
        }
    }

    /// Whatever its gateway does, a unit is read again or says why it cannot be.
    fn judge_recovery(&mut self, unit: usize, snapshot: &Snapshot) {
        let place = &self.plant.units[unit];
        let is_read = self.live.units[unit].readings.last() >= Some(&LAST_WEIGHING) || place.protocol.is_occasional();
        let is_named = match self.plant.buses[place.bus].habit {
            Some(Habit::Broadcasting) => {
                let on_its_line =
                    self.plant.units.iter().zip(&self.live.units).filter(|(each, _)| each.bus == place.bus);
                on_its_line.into_iter().any(|(_, seen)| seen.second_master)
            }
            Some(Habit::Telnet) => true,
            _ => false,
        };
        let has_weighed = self.truths[unit].made.last().is_some_and(|made| made.at >= LAST_WEIGHING);
        let hides_trade = place.trade && !place.declared && place.protocol.is_modbus() && has_weighed;
        if !is_read && !is_named {
            self.fail(unit, format!("never came back: {:?}", snapshot.reason));
        } else if hides_trade && !self.plant.buses[place.bus].is_unsteady() && snapshot.unrecorded.is_none() {
            self.fail(unit, "is in trade mode against its config, with no alarm".into());
        }
    }

    pub fn give(&mut self, unit: usize, name: &'static str, value: Option<u32>) -> Given {
        self.truths[unit].busy_until = Time::MAX - UNIT_PATIENCE;
        let setpoint = self.unit(unit).setting("setpoint_1");
        Given { unit, name, value: value.map(Decimal::from), at: self.now, effects: self.effects(unit), setpoint }
    }

    /// A command's answer is done, refused or unknown, and never the wrong one of these.
    pub fn judge_answer(&mut self, given: Given, answer: Result<Completed, Failure>) {
        let Given { unit, name, at, .. } = given;
        self.live.answers += 1;
        self.tell(format!("unit {unit} answers `{name}`: {:?}", answer.as_ref().map(|done| &done.message)));
        self.truths[unit].busy_until = self.now + if answer.is_ok() { 0 } else { UNIT_PATIENCE };
        let is_untouched = self.truths[unit].touched < at;
        match answer {
            Ok(_) if is_untouched && self.took_effect(&given, true) == Some(false) => {
                self.fail(unit, format!("did not carry out `{name}`, which was called done"));
            }
            Ok(_) | Err(Failure::Ledger(_)) => {}
            Err(failure) => {
                if is_untouched && self.should_succeed(&given) {
                    self.fail(unit, format!("could have done `{name}`, but: {failure}"));
                }
                if !matches!(failure, Failure::Unknown(_)) {
                    self.live.refused.push((self.now + UNIT_PATIENCE - 200, given));
                }
            }
        }
    }

    pub fn judge_refusals(&mut self) {
        let now = self.now;
        let due: Vec<_> = self.live.refused.extract_if(.., |(due, _)| *due <= now).collect();
        for (_, given) in due {
            if self.truths[given.unit].touched < given.at && self.took_effect(&given, false) == Some(true) {
                self.fail(given.unit, format!("carried out `{}`, which was called refused", given.name));
            }
        }
    }

    /// `None` where it cannot be known. If `idle_counts`, a command that had nothing to change took effect.
    fn took_effect(&self, given: &Given, idle_counts: bool) -> Option<bool> {
        let unit = given.unit;
        let (place, before, after) = (&self.plant.units[unit], given.effects, self.effects(unit));
        let was_zero = |quantity| self.showed(unit, quantity, Decimal::ZERO, given.at.saturating_sub(1000), self.now);
        let tare = |at: Time| {
            let (_, [gross, net, _]) = self.truths[unit].shown.iter().rfind(|(then, _)| *then <= at)?;
            Some((*gross)? - (*net)?)
        };
        let number = |text: Option<String>| text.and_then(|text| text.parse::<Decimal>().ok());
        let setpoint = number(self.unit(unit).setting("setpoint_1"));
        match given.name {
            "setpoint-1" if idle_counts => {
                let saved = number(self.unit(unit).saved_setting("setpoint_1")).or(setpoint);
                Some(setpoint == given.value && saved == given.value)
            }
            "setpoint-1" => Some(setpoint != number(given.setpoint.clone())),
            _ if !place.stock => None,
            // Zeroing a scale that shows zero, or taring one that shows no net weight, is no effect either way.
            "zero" if was_zero(0) && after.zeroes == before.zeroes => None,
            "tare" if was_zero(1) && tare(given.at) == tare(self.now) => None,
            "zero" => Some(after.zeroes > before.zeroes),
            "tare" => Some(after.tares > before.tares),
            _ => place.declared.then_some(after.weighings > before.weighings),
        }
    }

    /// Whether nothing stood in a command's way: a sound line, and a load at rest that suits it.
    fn should_succeed(&self, given: &Given) -> bool {
        let truth = &self.truths[given.unit];
        let place = &self.plant.units[given.unit];
        let rested =
            truth.shown.iter().rev().find(|(at, _)| *at <= given.at + 1500).filter(|(at, _)| at + 1000 < given.at);
        let suits = match (given.name, rested) {
            ("setpoint-1", _) => true,
            ("tare", Some((_, [Some(gross), Some(net), _]))) => {
                *gross > Decimal::from(100) && net.abs() > Decimal::from(20)
            }
            ("weigh", Some((_, [Some(gross), Some(net), _]))) => *gross > Decimal::from(150) && !net.is_zero(),
            _ => false,
        };
        let is_reloaded =
            |(at, event): &(Time, Event)| matches!(event, Event::Retime(_)) && at.abs_diff(given.at) < 2000;
        let suits = suits && !self.script.events.iter().any(is_reloaded);
        let is_quick = self.plant.buses[place.bus].timeout_ms < 500 || given.name == "setpoint-1";
        suits && is_quick && self.script.is_calm(&self.plant, given.unit, &(given.at.saturating_sub(3000)..self.now))
    }
}
