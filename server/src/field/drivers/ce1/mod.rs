//! The CE1 pulse counter. Its commands get no reply, so what can be confirmed is confirmed by reading the count.

use std::time::Duration;

use async_trait::async_trait;
use rust_decimal::Decimal;
use stadera_wire::ce1::{self, Count, Digits};
use stadera_wire::{Protocol, Weight};
use tokio::time::{Instant, sleep};

use super::transmitter;
use crate::config::InstrumentConfig;
use crate::field::{Action, Clearance, Command, CommandError, Done, Driver, Fault, FieldError, Framer, Link, Reading};

const fn action(name: &'static str, label: &'static str) -> Action {
    Action::new(name, label, Clearance::Operate)
}

/// The command for an action's value in digits.
type Order = fn(i32) -> ce1::Command;

const COMMANDS: [(Action, Order); 6] = [
    (action("reset", "Reset"), |_| ce1::Command::Reset),
    (action("preset", "Reset and stop at").taking("Count"), ce1::Command::ResetAndStopAt),
    (action("stop-after", "Stop further on").taking("Distance"), ce1::Command::StopAfter),
    (action("set-count", "Set the count").taking("Count"), ce1::Command::SetCount),
    (action("stop-on", "Stop relay on"), |_| ce1::Command::StopRelay(true)),
    (action("stop-off", "Stop relay off"), |_| ce1::Command::StopRelay(false)),
];
/// Only silence tells the one-character `A` from `A` with digits. This covers a command and that silence at 1200 baud.
const SILENCE: Duration = Duration::from_millis(200);
/// How long the count is watched for a command's effect.
const CONFIRM_LIMIT: Duration = Duration::from_secs(2);
/// And for how many counts at least: after a stall, the first frames of a stream are older than the command.
const CONFIRM_COUNTS: u32 = 10;
const LOOK_EVERY: Duration = Duration::from_millis(50);
/// Up to this many times the step before, for each [`LOOK_EVERY`] that has passed, is ordinary counting.
const MAX_SPEED_UP: u32 = 3;

struct Counter {
    protocol: Protocol,
    digits: Digits,
    decimals: u8,
    max_rate: u32,
}

pub(super) fn driver(unit: &InstrumentConfig) -> Box<dyn Driver> {
    let InstrumentConfig { protocol, digits, max_rate, .. } = *unit;
    Box::new(Counter { protocol, digits, decimals: unit.decimals.unwrap_or(0), max_rate })
}

impl Counter {
    fn parse(&self, frame: &[u8]) -> Result<i32, FieldError> {
        match (Count::parse(frame, self.digits), any_count(frame)) {
            (Ok(count), _) => Ok(count.0),
            (Err(_), Ok(_)) if self.digits == Digits::Six => Err(FieldError::Unusable(
                "it sends five digits: write digits = \"five-low\" or \"five-high\", as its setting 3B says".into(),
            )),
            (Err(_), Ok(_)) => Err(FieldError::Unusable("it sends six digits: write digits = \"six\"".into())),
            (Err(_), Err(fault)) => Err(fault.into()),
        }
    }

    async fn read(&self, link: &mut Link) -> Result<i32, FieldError> {
        if self.protocol == Protocol::Continuous {
            return self.parse(&link.next_frame(CONFIRM_LIMIT).await?);
        }
        self.parse(&link.ask(&self.emit(ce1::Command::Read), any_count).await?)
    }

    fn emit(&self, command: ce1::Command) -> stadera_wire::ascii::Frame {
        command.emit(self.digits, self.protocol != Protocol::Request1)
    }

    /// A digit that the wire leaves out is not shown as a zero, where it is a decimal.
    fn value(&self, count: i32) -> Decimal {
        match (self.digits, self.decimals) {
            (Digits::FiveHigh, 1..) => Decimal::new((count / 10).into(), (self.decimals - 1).into()),
            _ => Decimal::new(count.into(), self.decimals.into()),
        }
    }

    fn show(&self, count: i32, preset: Option<i32>, link: &mut Link) {
        link.show(Reading {
            value: Some(self.value(count)),
            preset: preset.map(|count| self.value(count)),
            ..Reading::default()
        });
    }

    fn count_in(&self, command: &Command) -> Result<i32, CommandError> {
        transmitter::digits(command, self.decimals).ok().filter(|count| self.digits.carries(*count)).ok_or_else(|| {
            let step = self.digits.step();
            let [step, most] = [step, (10_i32.pow(self.digits.width() as u32) - 1) * step]
                .map(|count| Weight::new(count, self.decimals));
            CommandError::Refused(format!(
                "the counter's frames cannot carry this number; give 0 to {most} in steps of {step}"
            ))
        })
    }

    /// Watches for the count to jump to `target`, or to where counting can have taken it from there. `recent` holds
    /// the last two counts before the command.
    async fn confirm(
        &self,
        mut recent: [i32; 2],
        target: i32,
        sent_at: Instant,
        link: &mut Link,
    ) -> Result<(), CommandError> {
        let (before, mut counts, mut seen_at) = (recent[1], 0, sent_at);
        loop {
            let started = Instant::now();
            let read = self.read(link).await;
            let reach = (u128::from(self.max_rate) * sent_at.elapsed().as_millis() / 1000) as u32;
            if let Ok(count) = read {
                let done = count.abs_diff(target) <= reach && has_jumped(recent, seen_at.elapsed(), count, target);
                (recent, seen_at) = ([recent[1], count], Instant::now());
                self.show(count, done.then_some(target), link);
                if done {
                    return Ok(());
                }
            }
            counts += 1;
            if started - sent_at >= CONFIRM_LIMIT && (read.is_err() || counts >= CONFIRM_COUNTS) {
                return Err(match read {
                    Ok(count) if count == before => {
                        CommandError::Refused("the count did not change; check the line to the counter's Rx".into())
                    }
                    Ok(_) => CommandError::Unknown(
                        "the counter is running, and its count does not show whether it obeyed".into(),
                    ),
                    Err(error) => transmitter::unconfirmed(error),
                });
            }
            sleep(LOOK_EVERY).await;
        }
    }
}

#[async_trait(?Send)]
impl Driver for Counter {
    fn actions(&self) -> Vec<Action> {
        COMMANDS.map(|row| row.0).into()
    }

    fn framer(&self) -> Framer {
        Count::find
    }

    async fn poll(&mut self, link: &mut Link) -> Result<(), FieldError> {
        let count = self.read(link).await?;
        self.show(count, None, link);
        Ok(())
    }

    fn hear(&mut self, frame: &[u8], link: &mut Link) -> Result<(), FieldError> {
        self.show(self.parse(frame)?, None, link);
        Ok(())
    }

    async fn command(&mut self, command: &Command, link: &mut Link) -> Result<Done, CommandError> {
        let (_, order) = COMMANDS
            .iter()
            .find(|row| row.0.name == command.command)
            .ok_or(CommandError::unsent(FieldError::Internal))?;
        let order = order(self.count_in(command)?);
        let earlier = self.read(link).await.map_err(CommandError::unsent)?;
        self.show(earlier, None, link);
        sleep(LOOK_EVERY).await;
        let before = self.read(link).await.map_err(CommandError::unsent)?;
        self.show(before, None, link);
        let sent_at = Instant::now();
        link.send(&self.emit(order)).await.map_err(CommandError::unanswered)?;
        if self.protocol == Protocol::Request1 {
            sleep(SILENCE).await;
        }
        let value = |count| self.value(count);
        let (target, message) = match order {
            ce1::Command::Reset => (Some(0), format!("Reset the count from {}", value(before))),
            ce1::Command::SetCount(count) => {
                (Some(count), format!("Set the count from {} to {}", value(before), value(count)))
            }
            ce1::Command::ResetAndStopAt(stop) => (
                Some(0),
                format!("Reset the count from {}; the stop at {} was sent, not confirmed", value(before), value(stop)),
            ),
            _ => (None, "The command was sent, not confirmed: the counter does not answer it".into()),
        };
        if let Some(target) = target {
            self.confirm([earlier, before], target, sent_at, link).await?;
        }
        Ok(Done::new(message))
    }
}

/// Whether a count has come to `target` otherwise than by running on as it was.
fn has_jumped([earlier, last]: [i32; 2], since: Duration, count: i32, target: i32) -> bool {
    let (pace, step) = (last - earlier, count - last);
    let most = u128::from(pace.unsigned_abs() * MAX_SPEED_UP) * (1 + since.as_millis() / LOOK_EVERY.as_millis());
    let ran_on = step != 0 && step.signum() == pace.signum() && u128::from(step.unsigned_abs()) <= most;
    !ran_on && (count == target || count.abs_diff(target) < step.unsigned_abs())
}

/// A sound frame of either length.
fn any_count(frame: &[u8]) -> Result<Vec<u8>, Fault> {
    Count::parse(frame, Digits::Six).or_else(|_| Count::parse(frame, Digits::FiveLow))?;
    Ok(frame.to_vec())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counting_towards_the_target_confirms_nothing() {
        for count in (1030..1600).step_by(15) {
            assert!(!has_jumped([count - 30, count - 15], LOOK_EVERY, count, 1500), "{count}");
        }
        assert!(!has_jumped([985, 1000], Duration::from_secs(1), 1300, 1200), "nor across a failed read");
        for (recent, count, target) in [([985, 1000], 1510, 1500), ([985, 1000], 10, 0), ([7, 7], 7, 7)] {
            assert!(has_jumped(recent, LOOK_EVERY, count, target));
        }
    }
}
