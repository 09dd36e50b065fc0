//! Turns one indicator's frames into readings.

use std::time::Duration;

use rust_decimal::Decimal;
use stadera_indicators::{Condition, Frame, Message, Reply, Shapes, Weights, unit_named};
use tokio::time::Instant;

use super::settings::Settings;
use crate::config::{InstrumentConfig, Sends};
use crate::field::{FieldError, Finding, Link, Reading, State, decimal};

/// Where a frame does not tell of motion, the load is at rest once its weight has not changed for this long.
const STILL_FOR: Duration = Duration::from_secs(1);
/// A gap between two frames is a break if it is longer than this, and than two usual gaps.
const MIN_BREAK: Duration = Duration::from_secs(1);
/// However long a break was, it makes no longer gap than this seem usual.
const MAX_USUAL_GAP: Duration = Duration::from_secs(5);
/// A unit may send a tare or a total between its weights. More of those in a row mean that it sends no weight.
const MAX_OTHER_LINES: u8 = 3;

pub(super) struct Readings {
    sends: Sends,
    unit: UnitRule,
    /// The unit of the latest frame that had one.
    unit_seen: Option<&'static str>,
    /// The unit until a frame has told one. It is blank where one may yet, since the default could be wrong.
    unit_untold: Option<&'static str>,
    shapes: Shapes,
    heard_at: Option<Instant>,
    /// The longest of the latest gaps between frames.
    usual_gap: Duration,
    /// The time between polls, if the unit is polled.
    poll: Option<Duration>,
    /// The latest weight, and since when it has stood.
    still: Option<(Decimal, Instant)>,
    other_lines: u8,
    was_net_alone: bool,
    /// Whether the latest weight was called neither gross nor net.
    pub(super) is_unlabelled: bool,
}

/// Which unit the frames must have.
enum UnitRule {
    Given(String),
    /// The config has weights of its own, which are in the unit of the first frame.
    First,
    Any,
}

impl Readings {
    pub(super) fn new(unit: &InstrumentConfig, settings: &Settings) -> Self {
        let levels = [unit.levels.high, unit.levels.low, unit.ticket.minimum, unit.ticket.empty_below];
        let has_weights = unit.capacity.or(unit.auto_weigh_above).is_some() || levels.iter().any(Option::is_some);
        let rule = if settings.is_unit_given {
            UnitRule::Given(unit.unit.clone())
        } else if has_weights || unit.trade || settings.is_read_by_plc {
            UnitRule::First
        } else {
            UnitRule::Any
        };
        Self {
            sends: unit.sends,
            unit: rule,
            unit_seen: None,
            unit_untold: (!settings.is_unit_given && settings.dialect.format.tells_unit()).then_some(""),
            shapes: Shapes::default(),
            heard_at: None,
            usual_gap: Duration::ZERO,
            poll: unit.speaks.is_polled().then_some(unit.poll),
            still: None,
            other_lines: 0,
            was_net_alone: false,
            is_unlabelled: false,
        }
    }

    /// Shows what the frame that has just come says, and gives that. `None` if it is held back or says nothing new.
    pub(super) fn take(&mut self, frame: &Frame, link: &mut Link) -> Result<Option<Reading>, FieldError> {
        if self.follows_break(link.heard_at()) {
            self.still = None;
            // A stream's frame may have begun before the break, or have waited through it for the byte that ends it.
            if self.poll.is_none() {
                return Ok(None);
            }
        }
        let reading = match frame.message {
            _ if !self.shapes.admit(frame) => None,
            Message::Live(weights) => self.weigh(weights, link)?,
            Message::NoWeight(condition @ (Condition::Tare | Condition::Total)) => {
                self.other_lines = self.other_lines.saturating_add(1);
                (self.other_lines > MAX_OTHER_LINES).then(|| without_weight(condition))
            }
            Message::NoWeight(condition) => Some(without_weight(condition)),
            Message::Reply(_) | Message::Stored(_) => None,
        };
        if let Some(reading) = &reading {
            self.still = self.still.filter(|_| reading.state == State::Ok);
            link.show(reading.clone());
        }
        Ok(reading)
    }

    /// Like [`Self::take`] for the reply to a poll, which may also say that there will be no weight.
    pub(super) fn take_reply(&mut self, frame: Frame, link: &mut Link) -> Result<Option<Reading>, FieldError> {
        match frame.message {
            Message::Reply(Reply::NotNow) => {
                self.take(&Frame { message: Message::NoWeight(Condition::Busy), ..frame }, link)
            }
            Message::Reply(_) => Err(FieldError::Unusable(message!("indicator-request-unknown"))),
            _ => self.take(&frame, link),
        }
    }

    fn follows_break(&mut self, at: Instant) -> bool {
        let gap = self.heard_at.replace(at).map_or(Duration::ZERO, |before| at - before);
        let usual = self.usual_gap.max(self.poll.unwrap_or_default());
        self.usual_gap = gap.min(MAX_USUAL_GAP).max(self.usual_gap * 7 / 8);
        gap > MIN_BREAK.max(usual * 2)
    }

    fn weigh(&mut self, weights: Weights, link: &mut Link) -> Result<Option<Reading>, FieldError> {
        self.other_lines = 0;
        let unit = self.unit_of(&weights, link)?;
        // Of a gross line and a net line that take turns, only the net is shown, or the value would flicker.
        let is_net_alone = weights.net.is_some() && weights.gross.is_none();
        if std::mem::replace(&mut self.was_net_alone, is_net_alone) && weights.net.is_none() {
            return Ok(None);
        }
        self.is_unlabelled = weights.unlabelled.is_some();
        let sent_as = |sends| weights.unlabelled.filter(|_| self.sends == sends);
        let mut reading = Reading {
            gross: weights.gross.or(sent_as(Sends::Gross)).map(decimal),
            net: weights.net.or(sent_as(Sends::Net)).map(decimal),
            peak: sent_as(Sends::Peak).map(decimal),
            centre_zero: weights.centre_zero,
            tared: weights.tared,
            stable_is_derived: weights.stable.is_none(),
            unit,
            ..Reading::default()
        };
        let value = reading.main().unwrap_or_default();
        let at = link.heard_at();
        let (_, since) = *self.still.insert(self.still.filter(|(then, _)| *then == value).unwrap_or((value, at)));
        reading.stable = weights.stable.or(Some(at - since >= STILL_FOR));
        Ok(Some(reading))
    }

    /// The unit of `weights`, unless it is the config's. A unit that they must not have is an error.
    fn unit_of(&mut self, weights: &Weights, link: &mut Link) -> Result<Option<&'static str>, FieldError> {
        let Some(found) = weights.unit else { return Ok(self.unit_seen.or(self.unit_untold)) };
        match (&self.unit, self.unit_seen.filter(|before| *before != found)) {
            (UnitRule::Given(given), _) if given == found || unit_named(given) == Some(found) => return Ok(None),
            (UnitRule::Given(given), _) => {
                return Err(FieldError::Unusable(message!("indicator-other-unit", found, given)));
            }
            (UnitRule::First, Some(before)) => {
                return Err(FieldError::Unusable(message!("indicator-unit-switched", found, before)));
            }
            (UnitRule::Any, Some(before)) => {
                let message = message!("indicator-unit-changed", before, found);
                link.report(Finding::Event { action: "unit.changed", message });
            }
            (UnitRule::First | UnitRule::Any, None) => {}
        }
        self.unit_seen = Some(found);
        Ok(self.unit_seen)
    }
}

fn without_weight(condition: Condition) -> Reading {
    let (state, reason) = match condition {
        Condition::Overload => (State::Overload, None),
        Condition::Underload => (State::Underload, None),
        Condition::Fault => (State::Fault, Some(phrase!("indicator-reports-error"))),
        Condition::NotZeroed => (State::Fault, Some(phrase!("indicator-not-zeroed"))),
        Condition::Compound => (State::Fault, Some(phrase!("indicator-compound-unit"))),
        Condition::Expanded => (State::Fault, Some(phrase!("indicator-display-expanded"))),
        Condition::Moving => (State::Stale, Some(phrase!("indicator-silent-in-motion"))),
        Condition::Busy => (State::Stale, Some(phrase!("indicator-busy"))),
        Condition::Held => (State::Stale, Some(phrase!("indicator-holds-weight"))),
        Condition::Tare | Condition::Total => (State::Stale, Some(phrase!("indicator-sends-other-value"))),
    };
    Reading::invalid(state, reason)
}
