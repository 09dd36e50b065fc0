//! The DAT 400 on Modbus. A poll is one read; the division, which the status word gives no cue for, is checked seldom.

use std::time::Duration;

use async_trait::async_trait;
use rust_decimal::Decimal;
use stadera_wire::Weight;
use stadera_wire::dat400::registers::{self as at, Live, status};
use stadera_wire::dat400::{P, TABLE, division_of};
use tokio::time::Instant;

use crate::config::InstrumentConfig;
use crate::field::drivers::setup;
use crate::field::drivers::transmitter::{check_period, may_be_rescaled, scale};
use crate::field::{
    Action, Command, CommandError, Done, Driver, FieldError, Finding, Lamps, Link, Reading, State, decimal,
};

pub(super) struct Modbus {
    decimals: Option<u8>,
    /// Parameters were written, and saving them was not confirmed.
    pub(super) save_owed: bool,
    check_period: Duration,
    check_at: Instant,
    /// The code of the division; `None` until it has been read, and whenever it may have changed.
    pub(super) code: Option<u16>,
    /// `None` after a read that failed, when the unit may have been off.
    previous: Option<Live>,
}

impl Modbus {
    pub(super) fn new(unit: &InstrumentConfig) -> Self {
        let (check_period, check_at) = (check_period(unit), Instant::now());
        Self { decimals: unit.decimals, check_period, check_at, code: None, previous: None, save_owed: false }
    }

    /// The division, if its code is one that is known.
    pub(super) async fn division(&mut self, link: &mut Link) -> Result<Option<Weight>, FieldError> {
        if self.code.is_none() {
            self.refresh(link).await?;
        }
        Ok(self.code.and_then(|code| division_of(code.into())))
    }

    pub(super) async fn look(&mut self, link: &mut Link) -> Result<Reading, FieldError> {
        let (previous, fresh) = (self.previous.take(), self.code.is_none());
        let mut division = self.division(link).await?;
        let (mut live, mut read_at) = (read_live(link).await?, link.heard_at());
        let jumped =
            |old: Live| may_be_rescaled([old.gross, old.net], [live.gross, live.net], division.unwrap_or_default());
        if !fresh && (Instant::now() >= self.check_at || previous.is_none_or(jumped)) {
            let [code] = link.read(at::DIVISION).await?;
            self.check_at = Instant::now() + self.check_period;
            if self.code.take_if(|known| *known != code).is_some() {
                division = self.division(link).await?;
                (live, read_at) = (read_live(link).await?, link.heard_at());
            }
        }
        let unknown = "register 40150 holds a division that is not in the manual: set `decimals` in the config";
        let decimals = division.map(|division| division.decimals).or(self.decimals);
        let reading = reading(&live, decimals.ok_or_else(|| FieldError::Unusable(unknown.into()))?);
        link.show_from(read_at, reading.clone());
        self.previous = Some(live);
        Ok(reading)
    }
}

#[async_trait(?Send)]
impl Driver for Modbus {
    fn actions(&self) -> Vec<Action> {
        super::commands::actions()
    }

    async fn refresh(&mut self, link: &mut Link) -> Result<(), FieldError> {
        self.code = None;
        let values = setup::read(link, &TABLE, |param| param.sealed || param.group == "Setpoints").await?;
        let code = values.get(P::Division as usize).ok_or(FieldError::Exception { code: 2 })?;
        let division = division_of(code);
        let temporary: [u16; 2] = match link.read(at::TEMPORARY_SETPOINTS).await {
            Err(FieldError::Exception { code: 2 }) => [0; 2],
            words => words?,
        };
        let levels = [0, 1].map(|index| {
            let count =
                Some(temporary[index].into()).filter(|count| *count > 0).or(values.get(P::Setpoint1 as usize + index));
            division.zip(count).map(|(division, count)| Weight::new(count * division.digits, division.decimals))
        });
        let capacity = values.get(P::Capacity as usize).map(Decimal::from);
        link.report(Finding::Scale(scale(capacity, division, levels)));
        link.report(Finding::Settings(values.sealed()));
        (self.code, self.check_at) = (Some(code as u16), Instant::now() + self.check_period);
        Ok(())
    }

    async fn poll(&mut self, link: &mut Link) -> Result<(), FieldError> {
        self.look(link).await.map(drop)
    }

    async fn command(&mut self, command: &Command, link: &mut Link) -> Result<Done, CommandError> {
        self.carry_out(command, link).await
    }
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
