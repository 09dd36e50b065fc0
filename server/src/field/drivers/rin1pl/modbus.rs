//! The limiter on Modbus, by the map of our own firmware. One read gives the loads with their decimals.

use async_trait::async_trait;
use rust_decimal::Decimal;
use stadera_wire::Weight;
use stadera_wire::ascii::Field;
use stadera_wire::dat1400::Refusal;
use stadera_wire::rin1pl::{Alarm, COMMAND, Identity, Live, Operation, P, Settings, TABLE};

use super::{RUNNING_TIME, reading};
use crate::field::drivers::setup::{self, CALIBRATE_END, CALIBRATE_POINT, CALIBRATE_SPAN, CALIBRATE_ZERO, SLOW_WRITE};
use crate::field::drivers::transmitter::{self, CLEAR_TARE, RESET_PEAK};
use crate::field::{
    Action, Clearance, Command, CommandError, Done, Driver, FieldError, Finding, Lamps, Link, Reading, Scale, State,
    decimal,
};

const fn setting_up(name: &'static str, label: &'static str) -> Action {
    Action::new(name, label, Clearance::Setup)
}

/// The operation for an action's value in digits.
type Order = fn(i32) -> Operation;

/// With the words for the audit log.
const OPERATIONS: [(Action, Order, &str); 11] = [
    (Action::ZERO, |_| Operation::Zero, "Set the zero"),
    (Action::TARE, |_| Operation::Tare, "Took the load as tare"),
    (CLEAR_TARE, |_| Operation::ClearTare, "Cleared the tare"),
    (RESET_PEAK, |_| Operation::ResetPeak, "Reset the peak"),
    (CALIBRATE_ZERO, |_| Operation::CalibrateZero, "Calibrated the zero"),
    (CALIBRATE_SPAN, Operation::CalibrateSpan, "Calibrated the span"),
    (CALIBRATE_POINT, Operation::AddPoint, "Added a linearisation point"),
    (
        setting_up("calibrate-theoretical", "Calibrate by data sheet"),
        |_| Operation::CalibrateTheoretical,
        "Went back to the data sheet",
    ),
    (
        setting_up("match-zero", "Match channel 2, empty"),
        |_| Operation::MatchZero,
        "Matched channel 2 with an empty hook",
    ),
    (setting_up("match-span", "Match channel 2, loaded"), |_| Operation::MatchSpan, "Matched channel 2 under load"),
    (setting_up("reset-counters", "Reset safety counters"), |_| Operation::ResetCounters, "Reset the safety counters"),
];

#[derive(Default)]
pub(super) struct Modbus {
    /// The checksum of the parameters as last read, and their decimals.
    known: Option<(i32, u8)>,
    /// Whether a linearisation is under way. Its first point replaces those that the unit had.
    linearising: bool,
}

impl Modbus {
    /// Sends `operation` once. The unit counts what it is asked and keeps the outcome, which settles a lost reply.
    async fn operate(operation: Operation, link: &mut Link) -> Result<Result<(), Refusal>, CommandError> {
        let before = identity(link).await.map_err(CommandError::unsent)?;
        match link.write(COMMAND, &operation.emit(), SLOW_WRITE).await {
            Ok(()) => return Ok(Ok(())),
            Err(error @ FieldError::Closed(_)) => return Err(CommandError::unsent(error)),
            Err(_) => {}
        }
        let after =
            transmitter::watch(async || identity(link).await.map(Some)).await.map_err(transmitter::unconfirmed)?;
        match after.map(|after| (after.operations.wrapping_sub(before.operations), after.outcome)) {
            Some((1, 0)) => Ok(Ok(())),
            Some((1, code)) => Ok(Err(Refusal::from_code(code).unwrap_or(Refusal::Invalid))),
            _ => Err(CommandError::Unknown("its reply was lost, and the unit has no record of it".into())),
        }
    }

    async fn carry_out(&mut self, command: &Command, link: &mut Link) -> Result<Done, CommandError> {
        let name = command.command.as_str();
        if name == CALIBRATE_END.name {
            self.linearising = false;
            return Ok(Done::new("Ended the linearisation"));
        }
        let Some((_, operation, done)) = OPERATIONS.iter().find(|row| row.0.name == name) else {
            return setup::command(&TABLE, &[], command, link).await;
        };
        self.refresh(link).await.map_err(CommandError::unsent)?;
        let operation = match operation(transmitter::digits(command, self.known.map_or(0, |(_, decimals)| decimals))?) {
            Operation::AddPoint(load) if !self.linearising => Operation::CalibrateSpan(load),
            other => other,
        };
        // The unit refuses a moving load at once, so the wait for it to settle is here.
        let mut outcome = Self::operate(operation, link).await?;
        if outcome == Err(Refusal::Moving) {
            let settled = transmitter::watch(async || Ok(look(link).await?.status.stable.then_some(()))).await;
            if matches!(settled, Ok(Some(()))) {
                outcome = Self::operate(operation, link).await?;
            }
        }
        outcome.map_err(transmitter::refusal)?;
        if name.starts_with("calibrate-") {
            self.linearising = name == CALIBRATE_POINT.name;
        }
        Ok(Done::new(*done))
    }
}

#[async_trait(?Send)]
impl Driver for Modbus {
    fn actions(&self) -> Vec<Action> {
        OPERATIONS.iter().map(|row| row.0).chain([CALIBRATE_END, setup::READ, setup::WRITE]).collect()
    }

    /// Reading every parameter takes a slow line from the other hoists for too long, so a checksum says when to.
    async fn refresh(&mut self, link: &mut Link) -> Result<(), FieldError> {
        let checksum = identity(link).await?.settings;
        if self.known.is_some_and(|(known, _)| known == checksum) {
            return Ok(());
        }
        let values = setup::read(link, &TABLE, |param| param.sealed).await?;
        let mut settings = Settings::default();
        P::ALL.iter().for_each(|&name| settings[name] = values.get(name as usize).unwrap_or(settings[name]));
        let division = settings.division();
        let load = |digits| decimal(Weight::new(digits, division.decimals));
        let own =
            (1..).zip(settings.relays()).filter(|(_, relay)| relay.setpoint != 0 && !relay.total && !relay.negative);
        let setpoints = own.map(|(number, relay)| (number, load(relay.setpoint))).collect();
        let capacity = Some(load(settings.capacity())).filter(|capacity| !capacity.is_zero());
        link.report(Finding::Scale(Scale { capacity, division: Some(decimal(division)), setpoints }));
        link.report(Finding::Settings(values.sealed()));
        self.known = Some((checksum, division.decimals));
        Ok(())
    }

    async fn poll(&mut self, link: &mut Link) -> Result<(), FieldError> {
        look(link).await.map(drop)
    }

    async fn command(&mut self, command: &Command, link: &mut Link) -> Result<Done, CommandError> {
        let done = self.carry_out(command, link).await;
        // What it changed is audited now if the unit answers, and at the next refresh if not.
        self.refresh(link).await.ok();
        done
    }
}

async fn identity(link: &mut Link) -> Result<Identity, FieldError> {
    let foreign = || {
        FieldError::Unusable(
            "it lacks the registers of Stadera's RIN1-PL firmware; check the model, or use \"slave\"".into(),
        )
    };
    match link.read(Identity::START).await {
        Err(FieldError::Exception { code: 2 }) => Err(foreign()),
        words => Identity::parse(words?).ok_or_else(foreign),
    }
}

async fn look(link: &mut Link) -> Result<Live, FieldError> {
    let live = Live::parse(&link.read(0).await?);
    let beside = |digits| live.gross.weight().map(|gross| Weight::new(digits, gross.decimals));
    let seen = reading(Some(live.status), beside(live.net).map_or(live.gross, Field::Weight), Some(live.gross));
    let cause = live.alarms.iter().find(|alarm| alarm.voids_weight());
    let totals = live.total.iter().flat_map(|total| [("Gross of the crane", total.0), ("Net of the crane", total.1)]);
    let mut extras: Vec<_> = totals.filter_map(|(label, digits)| Some((label, decimal(beside(digits)?)))).collect();
    if let Some(counters) = live.counters {
        extras.extend([
            ("Operations", Decimal::new(counters.operations.into(), 3)),
            (RUNNING_TIME, counters.running_s.into()),
        ]);
    }
    link.show(Reading {
        state: if cause == Some(Alarm::NoCalibration) { State::Uncalibrated } else { seen.state },
        reason: cause.map(Alarm::meaning),
        peak: beside(live.peak).map(decimal),
        relays: Some(Lamps { count: 3 + u8::from(live.two_channel), on: live.relays }),
        inputs: Some(Lamps { count: 2, on: live.inputs }),
        motor: live.motor,
        alarms: live.alarms.iter().map(Alarm::meaning).collect(),
        extras,
        ..seen
    });
    Ok(live)
}
