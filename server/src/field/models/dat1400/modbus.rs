//! The DAT 1400 on Modbus. A poll is one read of the live block; all else is read on a cue from it, or seldom.

use rust_decimal::Decimal;
use stadera_wire::Weight;
use stadera_wire::dat1400::P;
use stadera_wire::dat1400::extension::{self, Identity};
use stadera_wire::dat1400::registers::{self as at, LastWeighing, Live, status};
use tokio::time::Instant;

use crate::config::InstrumentConfig;
use crate::field::models::transmitter;
use crate::field::models::transmitter::{LineBudget, SILENCES_TO_BELIEVE, SideRead};
use crate::field::{Driver, Fault, FieldError, Lamps, Link, Reading, SIGNAL, State, Weighed, decimal};

/// While one of these is set, the decimals can change at any moment.
const IN_FLUX: u16 = status::SETUP | status::UNSAVED;
/// The signal comes in millionths of a mV/V, and is shown in ten-thousandths.
const SIGNAL_DECIMALS: [u32; 2] = [6, 4];

pub(super) struct Modbus {
    pub(super) trade: bool,
    /// Parameters were written, and saving them was not confirmed.
    pub(super) save_owed: bool,
    pub(super) budget: LineBudget,
    pub(super) check_at: Instant,
    /// `None` until the settings have been read, and whenever they may have changed.
    pub(super) known: Option<Known>,
    /// `None` after a read that failed, when the unit may have been off.
    pub(super) previous: Option<Look>,
    pub(super) weighings: Weighings,
    /// Only our firmware tells it.
    pub(super) signal: SideRead<i32>,
    /// Whether its registers have been held against what a DAT 1400's can be.
    pub(super) checked_model: bool,
    /// How many times in a row it has ignored a read of our firmware's registers, and answered all others.
    pub(super) silences: u8,
}

#[derive(Clone, Copy)]
pub(super) struct Known {
    pub(super) division: Weight,
    /// `None` on the vendor's firmware.
    pub(super) identity: Option<Identity>,
}

/// What is known of a unit's weighings.
#[derive(Default)]
pub(super) struct Weighings {
    /// The registers as last read, and what they came to; nothing if their decimals were in doubt.
    pub(super) last: Option<(LastWeighing, Option<Weighed>)>,
    /// The decimals in force when the registers were last read, or before that when the settings first were.
    pub(super) decimals: Option<u8>,
    pub(super) was_read: bool,
    pub(super) newest_at: Option<Instant>,
    pub(super) doubt_reported: bool,
}

/// The live block, and when it was read.
#[derive(Clone, Copy)]
pub(super) struct Look {
    pub(super) live: Live,
    pub(super) at: Instant,
}

impl Look {
    async fn take(link: &mut Link) -> Result<Self, FieldError> {
        Ok(Self { live: Live::parse(link.read(at::LIVE).await?), at: link.heard_at() })
    }
}

impl Modbus {
    pub(super) fn new(unit: &InstrumentConfig) -> Self {
        let budget = LineBudget::new(unit, true);
        Self {
            trade: unit.trade,
            save_owed: false,
            budget,
            check_at: Instant::now(),
            known: None,
            previous: None,
            weighings: Weighings::default(),
            signal: SideRead::new(budget),
            checked_model: false,
            silences: 0,
        }
    }

    pub(super) async fn known(&mut self, link: &mut Link) -> Result<Known, FieldError> {
        if self.known.is_none() {
            self.refresh(link).await?;
        }
        self.known.ok_or(FieldError::Internal)
    }

    /// For a unit that has just answered. The vendor's firmware should refuse our registers, but may ignore them.
    pub(super) async fn identity(&mut self, link: &mut Link) -> Result<Option<Identity>, FieldError> {
        if self.silences >= SILENCES_TO_BELIEVE {
            return Ok(None);
        }
        let identity = identity(link).await;
        self.silences = if identity == Err(Fault::Timeout.into()) { self.silences + 1 } else { 0 };
        identity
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
        let mut look = Look::take(link).await?;
        let due = Instant::now() >= self.check_at;
        let weights = |look: Look| [look.live.gross, look.live.net];
        let leapt =
            previous.is_none_or(|old| transmitter::may_be_rescaled(weights(old), weights(look), known.division));
        let flux_ended = previous.is_some_and(|old| old.live.status & !look.live.status & IN_FLUX != 0);
        let in_doubt = due || leapt || look.live.has(IN_FLUX);
        let mut weighed = due || previous.is_none_or(|old| self.may_have_weighed(known, &old, &look));
        if !fresh && (flux_ended || in_doubt && !self.confirm(known, link).await?) {
            self.known = None;
            known = self.known(link).await?;
            look = Look::take(link).await?;
            weighed = true;
        }
        if due {
            let apart = previous.map(|old| look.at - old.at).unwrap_or_default();
            self.check_at = Instant::now() + self.budget.check_after(apart);
        }
        let mut reading = reading(&look.live, known.division.decimals);
        let gross = reading.gross.map(|_| look.live.gross);
        let signal = self.signal.present(gross, known.division.digits).filter(|signal| *signal != extension::NO_SIGNAL);
        let [given, shown] = SIGNAL_DECIMALS;
        reading.extras.extend(signal.map(|signal| (SIGNAL, Decimal::new(signal.into(), given).round_dp(shown))));
        link.show_from(look.at, reading.clone());
        self.previous = Some(look);
        Ok((reading, weighed))
    }

    /// Looks, and reports any weighing. Commands that wait must do so too, or the keypad's would be missed meanwhile.
    pub(super) async fn look_and_report(&mut self, link: &mut Link) -> Result<Reading, FieldError> {
        let (reading, cue) = self.look(link).await?;
        if cue {
            self.report_weighing(link).await.inspect_err(|_| self.check_soon())?;
        }
        Ok(reading)
    }

    /// Makes the next poll look for a weighing.
    pub(super) fn check_soon(&mut self) {
        self.check_at = Instant::now();
    }
}

pub(super) async fn identity(link: &mut Link) -> Result<Option<Identity>, FieldError> {
    match link.read(extension::IDENTITY).await {
        Err(FieldError::Exception { code: 1..=3 }) => Ok(None),
        words => words.map(Identity::parse),
    }
}

/// Not in the catalogue: these are the names and values of settings, which are stored and compared.
pub(super) fn describe(identity: Identity) -> [(String, String); 4] {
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

pub(super) async fn division(link: &mut Link) -> Result<Weight, FieldError> {
    let [step, decimals] = link.read(at::DIVISION).await?;
    checked_division(step.into(), decimals.into())
}

pub(super) fn checked_division(step: i32, decimals: i32) -> Result<Weight, FieldError> {
    if P::Division.param().kind.allows(step) && P::Decimals.param().kind.allows(decimals) {
        return Ok(Weight::new(step, decimals as u8));
    }
    Err(FieldError::Unusable(message!("dat1400-foreign-division", step, decimals)))
}

fn reading(live: &Live, decimals: u8) -> Reading {
    let (state, reason) = match () {
        () if live.has(status::FAULT) => (State::Fault, Some(phrase!("dat1400-no-signal"))),
        () if live.has(status::UNCALIBRATED) => (State::Uncalibrated, None),
        () if live.has(status::OVERLOAD) => (State::Overload, None),
        () if live.has(status::UNDERLOAD) => (State::Underload, None),
        () if live.has(status::HOLD) => (State::Stale, Some(phrase!("dat1400-weight-held"))),
        () => (State::Ok, None),
    };
    let weight = |digits| (state == State::Ok).then(|| decimal(Weight::new(digits, decimals)));
    Reading {
        gross: weight(live.gross),
        net: weight(live.net),
        // With the peak function off, the vendor's firmware leaves the registers at 0.
        peak: weight(live.peak).filter(|_| live.peak != 0 || live.gross.min(live.net) <= 0),
        stable: Some(live.has(status::STABLE)),
        centre_zero: Some(live.has(status::CENTRE_ZERO)),
        tared: Some(live.has(status::TARED)),
        relays: Some(Lamps { count: 2, on: live.outputs as u8 & 3 }),
        inputs: Some(Lamps { count: 2, on: live.inputs as u8 & 3 }),
        ..Reading::invalid(state, reason)
    }
}
