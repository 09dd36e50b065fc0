//! Judges every reading of one instrument, between two polls. It touches the board only when a verdict changes.

use std::sync::Arc;
use std::time::{Duration, Instant};

use rust_decimal::Decimal;

use super::handle::Alarms;
use super::kind::Kind;
use super::trigger::Trigger;
use crate::config::InstrumentConfig;
use crate::field::{Reading, State};
use crate::text::{Message, Phrase};

/// What the unit reports is raised at once, and cleared only after this long: a flicker is one alarm.
const CLEAR_AFTER: Duration = Duration::from_secs(1);

/// The alarms that a unit reports, each with what to say if it gives no reason. A limiter always names its alarms.
const REPORTED: [(Kind, Option<Phrase>); 5] = [
    (Kind::Overload, Some(phrase!("alarm-load-above-range"))),
    (Kind::Underload, Some(phrase!("alarm-load-below-range"))),
    (Kind::Fault, Some(phrase!("alarm-cannot-measure"))),
    (Kind::Uncalibrated, Some(phrase!("alarm-no-calibration"))),
    (Kind::Limiter, None),
];

pub(super) struct ReadingJudge {
    alarms: Alarms,
    config: Arc<InstrumentConfig>,
    /// For each of [`REPORTED`]: on while the condition is gone.
    gone: [Trigger; REPORTED.len()],
    /// The unit's own alarms that the standing alarm has announced; `None` until the first reading.
    announced: Option<Vec<Phrase>>,
    levels: Vec<Level>,
}

struct Level {
    kind: Kind,
    at: Decimal,
    deadband: Decimal,
    trigger: Trigger,
    /// How far past the level the value has been since it last was normal.
    farthest: Option<Decimal>,
    /// Until the first value, a standing alarm may name the level of an earlier config.
    is_new: bool,
}

impl Level {
    /// Takes a value, and says whether the alarm's detail is due: for the first past this level, or a further one.
    fn has_news(&mut self, value: Decimal) -> bool {
        let is_high = self.kind == Kind::High;
        let is_beyond = |value: Decimal, mark: Decimal| if is_high { value > mark } else { value < mark };
        let is_further = is_beyond(value, self.farthest.unwrap_or(self.at));
        if is_further {
            self.farthest = Some(value);
        } else if !self.trigger.is_on() && !is_beyond(value, self.at) {
            self.farthest = None;
        }
        let is_first = std::mem::take(&mut self.is_new);
        is_further || (is_first && self.farthest.is_some_and(|farthest| is_beyond(farthest, self.at)))
    }
}

impl ReadingJudge {
    pub(super) fn new(alarms: Alarms, config: Arc<InstrumentConfig>) -> Self {
        let active = |kind| alarms.is_active(&config.id, kind);
        let gone = REPORTED.map(|(kind, _)| Trigger::new(CLEAR_AFTER, !active(kind)));
        let mut levels = Vec::new();
        for (kind, at) in [(Kind::High, config.levels.high), (Kind::Low, config.levels.low)] {
            let trigger = Trigger::new(config.levels.delay, active(kind));
            // An alarm that stands from before says how far the value has been, as the first number of its English.
            let standing =
                alarms.board().of(&config.id).iter().find(|alarm| alarm.kind == kind && alarm.active).cloned();
            let farthest = standing.and_then(|alarm| alarm.detail.split(' ').find_map(|word| word.parse().ok()));
            match at {
                Some(at) => levels.push(Level {
                    kind,
                    at,
                    deadband: config.levels.deadband_at(at),
                    trigger,
                    farthest,
                    is_new: true,
                }),
                None => alarms.set(&config.id, kind, None),
            }
        }
        Self { alarms, config, gone, announced: None, levels }
    }

    /// With no reading or no value nothing is known, so standing alarms stand.
    pub(super) fn see(&mut self, now: Instant, reading: Option<&Reading>) {
        if let Some(reading) = reading {
            self.judge_state(now, reading);
        }
        let value = reading.and_then(Reading::load);
        for level in &mut self.levels {
            let has_news = value.is_some_and(|value| level.has_news(value));
            let Level { kind, at, deadband, trigger, farthest, .. } = level;
            let was_on = trigger.is_on();
            let is_high = *kind == Kind::High;
            let on = match value {
                Some(value) if is_high => trigger.above(value, *at, *deadband, now),
                Some(value) => trigger.below(value, *at, *deadband, now),
                None => trigger.follow(was_on, now),
            };
            if on != was_on || (on && has_news) {
                let unit = reading.and_then(|reading| reading.unit).unwrap_or(&self.config.unit);
                let detail = farthest.or(value).filter(|_| on).map(|value| match is_high {
                    true => message!("alarm-above-level", value, unit, level = *at),
                    false => message!("alarm-below-level", value, unit, level = *at),
                });
                match detail {
                    Some(detail) if was_on => self.alarms.board().amend(&self.config.id, *kind, detail),
                    detail => self.alarms.set(&self.config.id, *kind, detail),
                }
                farthest.take_if(|_| !on);
            }
        }
    }

    fn judge_state(&mut self, now: Instant, reading: &Reading) {
        let reported = match reading.state {
            State::Overload => Some(Kind::Overload),
            State::Underload => Some(Kind::Underload),
            State::Fault => Some(Kind::Fault),
            State::Uncalibrated => Some(Kind::Uncalibrated),
            State::Ok | State::Stale | State::Offline => (!reading.alarms.is_empty()).then_some(Kind::Limiter),
        };
        let stands =
            |name: &Phrase| self.alarms.details(&self.config.id).iter().any(|detail| detail.contains(name.as_str()));
        let announced = self.announced.get_or_insert_with(|| reading.alarms.iter().copied().filter(stands).collect());
        let before = announced.len();
        for name in &reading.alarms {
            if !announced.contains(name) {
                announced.push(*name);
            }
        }
        for (gone, (kind, usual)) in self.gone.iter_mut().zip(REPORTED) {
            let was_gone = gone.is_on();
            // A unit that cannot measure does not show that the load is back in range.
            if reading.state == State::Fault && matches!(kind, Kind::Overload | Kind::Underload) {
                gone.follow(was_gone, now);
                continue;
            }
            let holds = reported == Some(kind);
            // A further alarm of the unit is raised anew, or an acknowledged one would hide it.
            let further = holds && announced.len() > before;
            if gone.follow(!holds, now) != was_gone || further {
                let named = (!reading.alarms.is_empty())
                    .then(|| Message::joined(reading.alarms.iter().copied().map(Message::from), ", "));
                let detail = named.or(reading.reason.map(Into::into)).or(usual.map(Into::into)).unwrap_or_default();
                match holds {
                    true => self.alarms.event(&self.config.id, kind, detail),
                    false => self.alarms.set(&self.config.id, kind, None),
                }
            }
        }
        if self.gone.iter().all(Trigger::is_on) {
            announced.clear();
        }
    }
}

#[cfg(test)]
mod tests {
    use stadera_wire::{Model, Protocol};

    use super::*;

    async fn watch(id: &str, model: Model) -> (tempfile::TempDir, Alarms, ReadingJudge) {
        let folder = tempfile::tempdir().unwrap();
        let alarms = Alarms::open(folder.path()).await;
        let config = InstrumentConfig::new(id.into(), model, Protocol::ModbusRtu, "line".into(), 1);
        (folder, alarms.clone(), ReadingJudge::new(alarms, config.into()))
    }

    #[tokio::test]
    async fn one_reading_in_overload_is_an_alarm_and_a_flicker_is_still_one() {
        let (_folder, alarms, mut judge) = watch("silo", Model::Dat1400).await;
        let start = Instant::now();
        for tick in 0..20 {
            let state = if tick == 1 || tick == 5 { State::Overload } else { State::Ok };
            judge.see(start + Duration::from_millis(100 * tick), Some(&Reading::invalid(state, None)));
            assert_eq!(alarms.is_active("silo", Kind::Overload), (1..16).contains(&tick), "tick {tick}");
        }
        assert_eq!(
            alarms.list().iter().map(|alarm| (alarm.kind, alarm.count)).collect::<Vec<_>>(),
            [(Kind::Overload, 1)]
        );
    }

    #[tokio::test]
    async fn each_state_that_a_unit_reports_raises_its_own_alarm() {
        for (state, kind) in [
            (State::Overload, Kind::Overload),
            (State::Underload, Kind::Underload),
            (State::Fault, Kind::Fault),
            (State::Uncalibrated, Kind::Uncalibrated),
        ] {
            let (_folder, alarms, mut judge) = watch("silo", Model::Dat1400).await;
            judge.see(Instant::now(), Some(&Reading::invalid(state, None)));
            assert_eq!(alarms.list().iter().map(|alarm| alarm.kind).collect::<Vec<_>>(), [kind]);
        }
    }

    #[tokio::test]
    async fn a_further_alarm_of_a_limiter_is_announced_once() {
        let (_folder, alarms, mut judge) = watch("hoist", Model::Rin1pl).await;
        let now = Instant::now();
        for names in [vec![], vec!["ring"], vec!["relay", "ring"], vec!["ring"], vec!["relay", "ring"]] {
            judge.see(
                now,
                Some(&Reading { alarms: names.into_iter().map(Phrase::new).collect(), ..Reading::default() }),
            );
        }
        for names in [vec!["relay", "ring"], vec!["cell", "relay", "ring"]] {
            let mut restarted = ReadingJudge::new(alarms.clone(), Arc::clone(&judge.config));
            restarted.see(
                now,
                Some(&Reading { alarms: names.into_iter().map(Phrase::new).collect(), ..Reading::default() }),
            );
        }
        let listed: Vec<_> = alarms.list().into_iter().map(|alarm| (alarm.detail, alarm.count)).collect();
        assert_eq!(listed, [("cell, relay, ring".into(), 3)]);
    }

    #[tokio::test]
    async fn an_overload_stands_while_the_unit_cannot_measure() {
        let (_folder, alarms, mut judge) = watch("silo", Model::Dat1400).await;
        let start = Instant::now();
        for (second, state) in (0..).zip([State::Overload, State::Fault, State::Fault, State::Ok, State::Ok]) {
            judge.see(start + Duration::from_secs(second), Some(&Reading::invalid(state, None)));
            assert_eq!(alarms.is_active("silo", Kind::Overload), second < 4, "second {second}");
        }
    }

    #[tokio::test]
    async fn a_standing_alarm_names_the_level_that_is_in_force() {
        let (_folder, alarms, judge) = watch("silo", Model::Dat1400).await;
        let reading = Reading { state: State::Ok, gross: Some(800.into()), ..Reading::default() };
        for high in [500, 700] {
            let mut config = InstrumentConfig::clone(&judge.config);
            config.levels.high = Some(Decimal::from(high));
            config.levels.delay = Duration::ZERO;
            ReadingJudge::new(alarms.clone(), config.into()).see(Instant::now(), Some(&reading));
            let listed = alarms.list();
            assert!(listed[0].detail.contains(format!("level of {high}").as_str()), "{high}");
            assert_eq!((listed.len(), listed[0].count), (1, 1));
        }
    }
}
