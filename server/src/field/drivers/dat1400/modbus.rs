//! The DAT 1400 on Modbus. A poll is one read of the live block; all else is read on a cue from it, or seldom.

use std::time::Duration;

use async_trait::async_trait;
use rust_decimal::Decimal;
use stadera_wire::dat1400::extension::{self, Identity, NotStored, Recall};
use stadera_wire::dat1400::registers::{self as at, LastWeighing, Live, status};
use stadera_wire::dat1400::{P, TABLE};
use stadera_wire::modbus::split;
use stadera_wire::{AlibiId, Weight};
use tokio::time::Instant;

use crate::config::InstrumentConfig;
use crate::field::drivers::{setup, transmitter};
use crate::field::{
    Action, Command, CommandError, Done, Driver, Fault, FieldError, Finding, Lamps, Link, Reading, Recalled, State,
    Weighed, decimal,
};

/// How far the load must move between two weighings, in divisions.
const DELTA: u32 = 20;
/// While one of these is set, the decimals can change at any moment.
const IN_FLUX: u16 = status::SETUP | status::UNSAVED;

pub(super) struct Modbus {
    pub(super) trade: bool,
    /// Parameters were written, and saving them was not confirmed.
    pub(super) save_owed: bool,
    /// Whether the config's `trade` is yet to be held against the unit.
    doubts_mode: bool,
    check_period: Duration,
    check_at: Instant,
    /// `None` until the settings have been read, and whenever they may have changed.
    pub(super) known: Option<Known>,
    /// `None` after a read that failed, when the unit may have been off.
    previous: Option<Live>,
    /// The weighing registers as last read, and what they came to.
    last: Option<(LastWeighing, Weighed)>,
}

#[derive(Clone, Copy)]
pub(super) struct Known {
    pub(super) division: Weight,
    /// `None` on the vendor's firmware.
    pub(super) identity: Option<Identity>,
}

impl Modbus {
    pub(super) fn new(unit: &InstrumentConfig) -> Self {
        let check_period = transmitter::check_period(unit);
        Self {
            trade: unit.trade,
            doubts_mode: !unit.trade,
            check_period,
            check_at: Instant::now(),
            known: None,
            previous: None,
            last: None,
            save_owed: false,
        }
    }

    pub(super) async fn known(&mut self, link: &mut Link) -> Result<Known, FieldError> {
        if self.known.is_none() {
            self.refresh(link).await?;
        }
        self.known.ok_or(FieldError::Internal)
    }

    /// Whether the settings that scale a weight are still the known ones. If not, they are forgotten.
    async fn confirm(&mut self, known: Known, link: &mut Link) -> Result<bool, FieldError> {
        let lasting = |identity: Identity| (identity.events, identity.jumper, identity.version, identity.checksum);
        let same = match known.identity {
            Some(before) => identity(link).await?.map(lasting) == Some(lasting(before)),
            None => division(link).await? == known.division,
        };
        self.known = self.known.filter(|_| same);
        Ok(same)
    }

    /// Reads and shows the live block, and says whether a weighing may have been made since the last look.
    pub(super) async fn look(&mut self, link: &mut Link) -> Result<(Reading, bool), FieldError> {
        let previous = self.previous.take();
        let fresh = self.known.is_none();
        let mut known = self.known(link).await?;
        let (mut live, mut read_at) = (Live::parse(link.read(at::LIVE).await?), link.heard_at());
        let due = Instant::now() >= self.check_at;
        let far = |old: Live| old.gross.abs_diff(live.gross) >= DELTA * known.division.digits.unsigned_abs();
        let leapt =
            |old: Live| transmitter::may_be_rescaled([old.gross, old.net], [live.gross, live.net], known.division);
        let jumped = previous.is_none_or(leapt);
        let flux_ended = previous.is_some_and(|old| old.status & !live.status & IN_FLUX != 0);
        let weighed = previous.is_none_or(|old| match (old.has(status::MOVED), live.has(status::MOVED)) {
            (true, false) => true,
            (false, false) => far(old),
            (was_free, true) => was_free && old.has(status::STABLE) && far(old),
        });
        if !fresh && (flux_ended || (due || jumped || live.has(IN_FLUX)) && !self.confirm(known, link).await?) {
            self.known = None;
            known = self.known(link).await?;
            (live, read_at) = (Live::parse(link.read(at::LIVE).await?), link.heard_at());
        }
        if due {
            self.check_at = Instant::now() + self.check_period;
        }
        let reading = reading(&live, known.division.decimals);
        link.show_from(read_at, reading.clone());
        self.previous = Some(live);
        Ok((reading, weighed || due))
    }

    /// Looks, and reports any weighing. Commands that wait must do so too, or the keypad's would be missed meanwhile.
    pub(super) async fn survey(&mut self, link: &mut Link) -> Result<Reading, FieldError> {
        let (reading, cue) = self.look(link).await?;
        if cue && self.trade {
            let last = self.last_weighing(link).await.inspect_err(|_| self.check_soon())?;
            link.report(last.map_or(Finding::NoWeighing, Finding::Weighing));
        }
        Ok(reading)
    }

    /// The newest weighing in the alibi memory. Our firmware's own record of it also gives tare and gross.
    pub(super) async fn last_weighing(&mut self, link: &mut Link) -> Result<Option<Weighed>, FieldError> {
        let Some(last) = LastWeighing::parse(link.read(at::LAST_WEIGHING).await?) else { return Ok(None) };
        if self.last.is_none_or(|(seen, _)| seen != last) {
            let weighed = match self.recall(last.id, link).await? {
                Recalled::Found(weighed) => weighed,
                _ => {
                    let net = decimal(Weight::new(last.net, division(link).await?.decimals));
                    Weighed { alibi_id: Some(last.id), net: Some(net), ..Weighed::default() }
                }
            };
            self.last = Some((last, weighed));
        }
        Ok(self.last.map(|(_, weighed)| weighed))
    }

    /// Makes the next poll look for a weighing.
    pub(super) fn check_soon(&mut self) {
        self.check_at = Instant::now();
    }
}

#[async_trait(?Send)]
impl Driver for Modbus {
    fn actions(&self) -> Vec<Action> {
        super::commands::actions(self.trade)
    }

    async fn refresh(&mut self, link: &mut Link) -> Result<(), FieldError> {
        self.known = None;
        let identity = identity(link).await?;
        let values = setup::read(link, &TABLE, |param| param.sealed || param.group == "Setpoints").await?;
        let division = match [P::Division, P::Decimals].map(|name| values.get(name as usize)) {
            [Some(step), Some(decimals)] => checked_division(step, decimals)?,
            _ => division(link).await?,
        };
        let weight = |name: P| values.get(name as usize).map(|digits| Weight::new(digits, division.decimals));
        let capacity = weight(P::Capacity).filter(|capacity| capacity.digits > 0).map(decimal);
        let capacity = capacity.or(values.get(P::CellCapacity as usize).map(Decimal::from));
        link.report(Finding::Scale(transmitter::scale(
            capacity,
            Some(division),
            [P::Setpoint1, P::Setpoint2].map(weight),
        )));
        link.report(Finding::Settings(
            values.sealed().into_iter().chain(identity.into_iter().flat_map(describe)).collect(),
        ));
        if self.doubts_mode && seems_in_trade(identity, link).await? {
            let message =
                "It seems to be in trade mode, but its alibi weighings are not recorded: write `trade = true`";
            link.report(Finding::Event { action: "config.doubted", message: message.into() });
        }
        (self.known, self.doubts_mode) = (Some(Known { division, identity }), false);
        Ok(())
    }

    async fn poll(&mut self, link: &mut Link) -> Result<(), FieldError> {
        self.survey(link).await.map(drop)
    }

    async fn command(&mut self, command: &Command, link: &mut Link) -> Result<Done, CommandError> {
        self.carry_out(command, link).await
    }

    async fn recall(&mut self, id: AlibiId, link: &mut Link) -> Result<Recalled, FieldError> {
        if self.known(link).await?.identity.is_none() {
            return Ok(Recalled::Unsupported);
        }
        link.write(extension::RECALL, &split(id.get() as i32), Duration::ZERO).await?;
        let recall = Recall::parse(link.read(extension::RECALL).await?).filter(|recall| recall.id == id);
        Ok(match recall.ok_or(Fault::WrongReply)?.record {
            Ok(stored) => {
                let (net, tare) = (decimal(stored.net), decimal(Weight::new(stored.tare, stored.net.decimals)));
                Recalled::Found(Weighed {
                    alibi_id: Some(id),
                    net: Some(net),
                    gross: Some(net + tare),
                    tare: Some(tare),
                })
            }
            Err(NotStored::Absent) => Recalled::Absent,
            Err(NotStored::Damaged) => Recalled::Damaged,
        })
    }
}

pub(super) async fn identity(link: &mut Link) -> Result<Option<Identity>, FieldError> {
    match link.read(extension::IDENTITY).await {
        Err(FieldError::Exception { code: 1..=3 }) => Ok(None),
        words => words.map(Identity::parse),
    }
}

/// No vendor register tells the mode, but only trade mode leaves a last weighing.
async fn seems_in_trade(identity: Option<Identity>, link: &mut Link) -> Result<bool, FieldError> {
    if let Some(identity) = identity {
        return Ok(identity.trade);
    }
    match link.read(at::LAST_WEIGHING).await {
        Err(FieldError::Exception { code: 1..=3 }) => Ok(false),
        words => Ok(LastWeighing::parse(words?).is_some()),
    }
}

fn describe(identity: Identity) -> [(String, String); 4] {
    let Identity { version: [major, minor, patch], checksum, events, trade, jumper, .. } = identity;
    let image = if checksum == 0 { String::new() } else { format!(", image {checksum:08X}") };
    let switch = |on| if on { "on" } else { "off" }.to_owned();
    [
        ("software", format!("Stadera {major}.{minor}.{patch}{image}")),
        ("event counter", events.to_string()),
        ("trade", switch(trade)),
        ("calibration jumper", switch(jumper)),
    ]
    .map(|(name, text)| (name.to_owned(), text))
}

async fn division(link: &mut Link) -> Result<Weight, FieldError> {
    let [step, decimals] = link.read(at::DIVISION).await?;
    checked_division(step.into(), decimals.into())
}

fn checked_division(step: i32, decimals: i32) -> Result<Weight, FieldError> {
    if P::Division.param().kind.allows(step) && P::Decimals.param().kind.allows(decimals) {
        return Ok(Weight::new(step, decimals as u8));
    }
    Err(FieldError::Unusable(format!(
        "registers 1101 and 1102 hold division {step} with {decimals} decimals, which no DAT 1400 has; check the model"
    )))
}

fn reading(live: &Live, decimals: u8) -> Reading {
    let (state, reason) = match () {
        () if live.has(status::FAULT) => (State::Fault, Some("no signal from the load cells, or one out of range")),
        () if live.has(status::UNCALIBRATED) => (State::Uncalibrated, None),
        () if live.has(status::OVERLOAD) => (State::Overload, None),
        () if live.has(status::UNDERLOAD) => (State::Underload, None),
        () if live.has(status::HOLD) => (State::Stale, Some("the hold input has frozen the weight")),
        () => (State::Ok, None),
    };
    let weight = |digits| (state == State::Ok).then(|| decimal(Weight::new(digits, decimals)));
    Reading {
        gross: weight(live.gross),
        net: weight(live.net),
        peak: weight(live.peak),
        stable: Some(live.has(status::STABLE)),
        centre_zero: Some(live.has(status::CENTRE_ZERO)),
        tared: Some(live.has(status::TARED)),
        relays: Some(Lamps { count: 2, on: live.outputs as u8 & 3 }),
        inputs: Some(Lamps { count: 2, on: live.inputs as u8 & 3 }),
        ..Reading::invalid(state, reason)
    }
}
