//! The simulated lines, the truth about their units, and the history that a failure prints.

use std::collections::VecDeque;

use rust_decimal::Decimal;
use stadera::field::decimal;
use stadera_sim::{Effects, Line};

use crate::promises::live::Live;
use crate::promises::plant::Plant;
use crate::promises::script::{Event, Script, Time};

const HISTORY_SHOWN: usize = 25;
/// How long after a keypad's weighing or a command a unit may still act.
pub const UNIT_PATIENCE: Time = 4000;

/// What a unit shows from some time on: gross, net and a meter's value.
pub type Shown = [Option<Decimal>; 3];

/// A weighing that a unit really made.
#[derive(Clone, Debug)]
pub struct Made {
    pub at: Time,
    pub id: Option<u32>,
    pub net: Decimal,
    /// How many units stood in this place before the one that made it.
    pub generation: u32,
}

#[derive(Default)]
pub struct Truth {
    pub shown: Vec<(Time, Shown)>,
    pub made: Vec<Made>,
    pub rescaled: Vec<Time>,
    pub generation: u32,
    /// Until when its keypad is left alone, and it is given no other command.
    pub busy_until: Time,
    /// When something other than a command last may have changed its settings or ended what it was doing.
    pub touched: Time,
    counted: usize,
}

/// An ID of the config, and the unit that it stood for from some time on.
#[derive(Clone)]
pub struct Name {
    pub id: String,
    pub unit: usize,
    pub since: Time,
}

pub struct World {
    pub names: Vec<Name>,
    pub plant: Plant,
    pub script: Script,
    pub lines: Vec<Line>,
    pub truths: Vec<Truth>,
    pub live: Live,
    pub now: Time,
    pub unplugged: Vec<bool>,
    pub history: VecDeque<String>,
    /// The first broken promise, and the line on which it was broken.
    pub failure: Option<(usize, String)>,
    next_event: usize,
}

impl World {
    pub fn new(seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let plant = Plant::draw(&mut random);
        let line = |bus: usize| {
            let line = Line::new(plant.setups(bus), seed).unwrap().paced();
            let mut line = plant.buses[bus].habit.into_iter().fold(line, Line::with_habit);
            line.disconnect(stadera_sim::Instant(0));
            line
        };
        Self {
            script: Script::draw(&plant, &mut random),
            lines: (0..plant.buses.len()).map(line).collect(),
            truths: plant.units.iter().map(|_| Truth::default()).collect(),
            live: Live::new(plant.units.len()),
            now: 0,
            names: Vec::new(),
            unplugged: vec![false; plant.buses.len()],
            history: VecDeque::new(),
            failure: None,
            next_event: 0,
            plant,
        }
    }

    pub fn instant(&self) -> stadera_sim::Instant {
        stadera_sim::Instant(self.now * 1000)
    }

    pub fn unit(&self, number: usize) -> &stadera_sim::Unit {
        let unit = &self.plant.units[number];
        &self.lines[unit.bus].units()[unit.place]
    }

    pub fn effects(&self, unit: usize) -> Effects {
        self.unit(unit).effects()
    }

    pub fn tell(&mut self, what: String) {
        self.history.push_back(format!("{:>7} ms  {what}", self.now));
    }

    /// Keeps the first broken promise, with the plant and what led to it.
    pub fn fail(&mut self, unit: usize, why: String) {
        if self.failure.is_none() {
            let place = &self.plant.units[unit];
            let history: Vec<_> = self
                .history
                .iter()
                .filter(|line| !line.contains("Do(") || line.contains(&format!("Do({unit},")))
                .cloned()
                .collect();
            let shown = if std::env::var_os("SEED").is_some() { history.len() } else { HISTORY_SHOWN };
            let history = history[history.len().saturating_sub(shown)..].join("\n");
            let bus = &self.plant.buses[place.bus];
            self.failure =
                Some((place.bus, format!("at {} ms, unit {unit} {why}\n{place:?}\n{bus:?}\n{history}", self.now)));
        }
    }

    /// Runs a line up to now and notes what its units show. Says when it next needs a turn.
    pub fn poll(&mut self, bus: usize) -> Time {
        let instant = self.instant();
        let wake = self.lines[bus].poll(instant).0.div_ceil(1000);
        for (unit, truth) in self.plant.units.iter().zip(&mut self.truths).filter(|(unit, _)| unit.bus == bus) {
            let seen = self.lines[bus].units()[unit.place].truth();
            let shown = [seen.gross, seen.net, seen.value].map(|weight| weight.map(decimal));
            if truth.shown.last().is_none_or(|(_, before)| *before != shown) {
                truth.shown.push((self.now, shown));
            }
        }
        // A unit that is off wants no turn, but may be switched on meanwhile.
        wake.clamp(self.now + 1, self.now + 50)
    }

    /// Notes the weighings that the units have made since the last call.
    pub fn count_weighings(&mut self) {
        for (unit, truth) in self.plant.units.iter().zip(&mut self.truths) {
            let simulated = self.lines[unit.bus].unit(unit.place).unwrap();
            let all: Vec<_> = match () {
                () if unit.trade => simulated.alibi().into_iter().map(|(id, net)| (Some(id.get()), net)).collect(),
                () => simulated.sent_weighings().into_iter().map(|net| (None, net)).collect(),
            };
            let made =
                |(id, net): &(_, _)| Made { at: self.now, id: *id, net: decimal(*net), generation: truth.generation };
            let new: Vec<_> = all[truth.counted.min(all.len())..].iter().map(made).collect();
            truth.counted = truth.counted.max(all.len());
            self.history
                .extend(new.iter().map(|made| format!("{:>7} ms  {}/{} {made:?}", self.now, unit.bus, unit.place)));
            truth.made.extend(new);
        }
    }

    /// The next event that is due, once all that need no server have been carried out.
    pub fn next_for_server(&mut self) -> Option<Event> {
        while let Some((_, event)) = self.script.events.get(self.next_event).filter(|(at, _)| *at <= self.now).cloned()
        {
            self.next_event += 1;
            let is_busy = |unit: usize| self.truths[unit].busy_until > self.now;
            if matches!(event, Event::Keypad(unit, _) | Event::Command(unit, ..) if is_busy(unit)) {
                continue;
            }
            self.tell(format!("{event:?}"));
            match event {
                Event::Do(unit, text) => self.command(unit, &text),
                Event::Keypad(unit, text) => {
                    self.command(unit, text);
                    self.truths[unit].touched = self.now + UNIT_PATIENCE;
                }
                Event::Rescale(unit) => {
                    self.command(unit, "scale 30000 5");
                    self.truths[unit].rescaled.push(self.now);
                }
                Event::Replace(unit) => {
                    self.count_weighings();
                    self.command(unit, "replace");
                    self.truths[unit].counted = 0;
                    self.truths[unit].generation += 1;
                }
                Event::Inject(bus, fault, percent) => self.lines[bus].inject(fault.percent(percent.into())).unwrap(),
                Event::Mend(bus) => self.lines[bus].clear_faults(),
                Event::Unplug(bus, unplugged) => self.unplugged[bus] = unplugged,
                event => return Some(event),
            }
        }
        None
    }

    pub fn next_event_at(&self) -> Time {
        self.script.events.get(self.next_event).map_or(Time::MAX, |(at, _)| *at)
    }

    fn command(&mut self, number: usize, text: &str) {
        let (instant, unit) = (self.instant(), &self.plant.units[number]);
        let (bus, place) = (unit.bus, unit.place);
        // A unit may refuse, as a real one does at its keypad.
        if let Err(refusal) = self.lines[bus].command(instant, place, &text.parse().unwrap()) {
            self.tell(format!("unit {number} refuses `{text}`: {refusal}"));
        }
        if !text.starts_with("load") && !text.starts_with("noise") {
            self.truths[number].touched = self.truths[number].touched.max(self.now);
        }
        self.poll(bus);
    }

    /// Whether `unit` showed this as its gross (0), net (1) or value (2) at some time from `from` to `to`. Between two
    /// looks at it, a moving load is taken to have passed every value.
    pub fn showed(&self, unit: usize, quantity: usize, weight: Decimal, from: Time, to: Time) -> bool {
        let shown = &self.truths[unit].shown;
        let first = shown.partition_point(|(at, _)| *at <= from).saturating_sub(1);
        let during: Vec<_> =
            shown[first..].iter().take_while(|(at, _)| *at <= to).map(|(_, each)| each[quantity]).collect();
        let is_between = |pair: &[Option<Decimal>]| {
            pair[0].zip(pair[1]).is_some_and(|(one, other)| {
                one.scale() == other.scale() && one.min(other) < weight && weight < one.max(other)
            })
        };
        during.contains(&Some(weight)) || !self.plant.units[unit].stock && during.windows(2).any(is_between)
    }
}
