//! The DAT 400 on Modbus. A poll is one read; the division, which the status word gives no cue for, is checked seldom.

use std::time::Duration;

use async_trait::async_trait;
use rust_decimal::Decimal;
use stadera_wire::Weight;
use stadera_wire::dat400::registers::{self as at, Live, command as code, status};
use stadera_wire::dat400::{P, TABLE, division_of};
use stadera_wire::dat1400::Refusal;
use tokio::time::Instant;

use crate::config::InstrumentConfig;
use crate::field::drivers::setup::{self, CALIBRATE_SPAN, CALIBRATE_ZERO, SLOW_WRITE};
use crate::field::drivers::transmitter::{
    RESET_PEAK, SAVE, SETPOINTS, SHOW_GROSS, SHOW_NET, as_parameter, await_effect, check_period, digits,
    likely_refusal, may_be_rescaled, refusal, scale, sent, shows_test_weight, unconfirmed, watch,
};
use crate::field::{
    Action, Clearance, Command, CommandError, Done, Driver, FieldError, Finding, Lamps, Link, Reading, State, decimal,
};

const CANCEL_ZERO: Action = Action::new("cancel-zero", "Cancel zero calibration", Clearance::Setup);
const CANCEL_SPAN: Action = Action::new("cancel-span", "Cancel span calibration", Clearance::Setup);
/// The unit acts when the register changes, and a code left in it may be carried out again and again.
const SAVING: [(u16, u16); 3] = [(at::COMMAND, code::NONE), (at::COMMAND, code::SAVE), (at::COMMAND, code::NONE)];
const CODES: [(Action, u16, &str); 10] = [
    (Action::ZERO, code::ZERO, "Zeroed"),
    (Action::TARE, code::TARE, "Tared"),
    (RESET_PEAK, code::RESET_PEAK, "Reset the peak"),
    (SHOW_NET, code::SHOW_NET, "The display shows net"),
    (SHOW_GROSS, code::SHOW_GROSS, "The display shows gross"),
    (CALIBRATE_ZERO, code::CALIBRATE_ZERO, "Calibrated and saved the zero"),
    (CALIBRATE_SPAN, code::CALIBRATE_SPAN, "Calibrated and saved the span"),
    (CANCEL_ZERO, code::CANCEL_ZERO, "Cancelled the zero calibration, and saved"),
    (CANCEL_SPAN, code::CANCEL_SPAN, "Cancelled the span calibration, and saved"),
    (SAVE, code::SAVE, "Saved the settings"),
];

pub(super) struct Modbus {
    decimals: Option<u8>,
    check_period: Duration,
    check_at: Instant,
    /// The code of the division; `None` until it has been read, and whenever it may have changed.
    code: Option<u16>,
    /// `None` after a read that failed, when the unit may have been off.
    previous: Option<Live>,
}

impl Modbus {
    pub(super) fn new(unit: &InstrumentConfig) -> Self {
        let (check_period, check_at) = (check_period(unit), Instant::now());
        Self { decimals: unit.decimals, check_period, check_at, code: None, previous: None }
    }

    /// The division, if its code is one that is known.
    async fn division(&mut self, link: &mut Link) -> Result<Option<Weight>, FieldError> {
        if self.code.is_none() {
            self.refresh(link).await?;
        }
        Ok(self.code.and_then(|code| division_of(code.into())))
    }

    async fn look(&mut self, link: &mut Link) -> Result<Reading, FieldError> {
        let (previous, fresh) = (self.previous.take(), self.code.is_none());
        let mut division = self.division(link).await?;
        let mut live = read_live(link).await?;
        let jumped =
            |old: Live| may_be_rescaled([old.gross, old.net], [live.gross, live.net], division.unwrap_or_default());
        if !fresh && (Instant::now() >= self.check_at || previous.is_none_or(jumped)) {
            let [code] = link.read(at::DIVISION).await?;
            self.check_at = Instant::now() + self.check_period;
            if self.code.take_if(|known| *known != code).is_some() {
                division = self.division(link).await?;
                live = read_live(link).await?;
            }
        }
        let unknown = "register 40150 holds a division that is not in the manual: set `decimals` in the config";
        let decimals = division.map(|division| division.decimals).or(self.decimals);
        let reading = reading(&live, decimals.ok_or_else(|| FieldError::Unusable(unknown.into()))?);
        link.show(reading.clone());
        self.previous = Some(live);
        Ok(reading)
    }

    async fn known_division(&mut self, link: &mut Link) -> Result<Weight, CommandError> {
        let division = self.division(link).await.map_err(CommandError::unsent)?;
        let unknown = "the unit's division is not in the manual, so its weights cannot be set from here";
        division.ok_or_else(|| CommandError::Refused(unknown.into()))
    }

    async fn calibrate(&mut self, command: &Command, code: u16, link: &mut Link) -> Result<(), CommandError> {
        if code == code::CALIBRATE_SPAN {
            let division = self.known_division(link).await?;
            let weight = Some(digits(command, division.decimals)?).filter(|digits| digits % division.digits == 0);
            let divisions = weight.and_then(|digits| u16::try_from(digits / division.digits).ok());
            let why = format!("give a whole number of divisions of {division}, within the capacity");
            let data = [divisions.ok_or(CommandError::Refused(why))?];
            link.write(at::COMMAND_DATA, &data, Duration::ZERO).await.map_err(CommandError::unsent)?;
        }
        let at_rest = watch(async || Ok((self.look(link).await?.stable == Some(true)).then_some(())));
        at_rest.await.map_err(CommandError::unsent)?.ok_or(refusal(Refusal::Moving))?;
        pulse(code, link).await?;
        let Some(test) = command.value else {
            return await_effect(&command.command, async || self.look(link).await).await;
        };
        let mut reading = Reading::default();
        let shown = watch(async || {
            reading = self.look(link).await?;
            Ok(shows_test_weight(test, &reading).then_some(()))
        });
        shown.await.map_err(unconfirmed)?.ok_or_else(|| likely_refusal(&command.command, &reading))
    }
}

#[async_trait(?Send)]
impl Driver for Modbus {
    fn actions(&self) -> Vec<Action> {
        CODES.iter().map(|(action, ..)| *action).chain(SETPOINTS).chain([setup::READ, setup::WRITE]).collect()
    }

    async fn refresh(&mut self, link: &mut Link) -> Result<(), FieldError> {
        self.code = None;
        let values = setup::read(link, &TABLE, |param| param.sealed || param.group == "Setpoints").await?;
        let code = values.get(P::Division as usize).ok_or(FieldError::Exception { code: 2 })?;
        let division = division_of(code);
        let level = |name: P| {
            division.zip(values.get(name as usize)).map(|(d, count)| Weight::new(count * d.digits, d.decimals))
        };
        let capacity = values.get(P::Capacity as usize).map(Decimal::from);
        link.report(Finding::Scale(scale(capacity, division, [P::Setpoint1, P::Setpoint2].map(level))));
        link.report(Finding::Settings(values.sealed()));
        (self.code, self.check_at) = (Some(code as u16), Instant::now() + self.check_period);
        Ok(())
    }

    async fn poll(&mut self, link: &mut Link) -> Result<(), FieldError> {
        self.look(link).await.map(drop)
    }

    async fn command(&mut self, command: &Command, link: &mut Link) -> Result<Done, CommandError> {
        let Some(&(action, code, message)) = CODES.iter().find(|(action, ..)| action.name == command.command) else {
            self.known_division(link).await?;
            self.code = self.code.filter(|_| command.command == setup::READ.name);
            // Setpoints are kept as they are written, so a save would only wear the memory.
            let saving: &[_] = if SETPOINTS.iter().any(|each| each.name == command.command) { &[] } else { &SAVING };
            return setup::command(&TABLE, saving, &as_parameter(command), link).await;
        };
        match code {
            code::CALIBRATE_ZERO | code::CALIBRATE_SPAN => self.calibrate(command, code, link).await?,
            code::ZERO | code::TARE => {
                pulse(code, link).await?;
                await_effect(action.name, async || self.look(link).await).await?;
            }
            _ if pulse(code, link).await? => {}
            _ => return Err(CommandError::Unknown("its acknowledgement was lost".into())),
        }
        if (code::CALIBRATE_ZERO..=code::CANCEL_SPAN).contains(&code) && pulse(code::SAVE, link).await != Ok(true) {
            return Err(CommandError::Unknown("calibrated, but saving was not confirmed".into()));
        }
        Ok(Done::new(message))
    }
}

/// Writes a command between two zeros, and says whether it was acknowledged.
async fn pulse(code: u16, link: &mut Link) -> Result<bool, CommandError> {
    link.write(at::COMMAND, &[code::NONE], Duration::ZERO).await.map_err(CommandError::unsent)?;
    let acknowledged = sent(link.write(at::COMMAND, &[code], SLOW_WRITE).await)?.is_some();
    for _ in 0..3 {
        if link.write(at::COMMAND, &[code::NONE], SLOW_WRITE).await.is_ok() {
            return Ok(acknowledged);
        }
    }
    Err(CommandError::Unknown("the unit stopped answering, and its command register may still hold the command".into()))
}

async fn read_live(link: &mut Link) -> Result<Live, FieldError> {
    let foreign = "registers 40006 to 40010 do not hold a DAT 400's weights; check the model";
    Live::parse(link.read(at::LIVE).await?).ok_or_else(|| FieldError::Unusable(foreign.into()))
}

fn reading(live: &Live, decimals: u8) -> Reading {
    let (state, reason) = match () {
        () if live.has(status::OFF_RANGE) => (State::Fault, Some(super::NO_WEIGHT)),
        () if live.has(status::OVERLOAD) => (State::Overload, None),
        () if live.has(status::UNDERLOAD) => (State::Underload, None),
        () => (State::Ok, None),
    };
    let weight = |digits| (state == State::Ok).then(|| decimal(Weight::new(digits, decimals)));
    let lamps = |shift: u16| Some(Lamps { count: 2, on: (live.status >> shift) as u8 & 3 });
    Reading {
        gross: weight(live.gross),
        net: weight(live.net),
        stable: Some(live.has(status::STABLE)),
        tared: Some(live.has(status::TARED)),
        relays: lamps(status::OUTPUTS_SHIFT),
        inputs: lamps(status::INPUTS_SHIFT),
        ..Reading::invalid(state, reason)
    }
}
