//! A member's value, with its status and its time, from one look at the live view.

use std::sync::Arc;
use std::time::Duration;

use chrono::{DateTime, SubsecRound, Utc};
use opcua::types::{DataTypeId, DataValue, ExtensionObject, LocalizedText, Range, StatusCode, Variant};
use rust_decimal::Decimal;

use super::identity::uri_part;
use super::members::{Item, Member};
use super::shape::{Class, data};
use super::space::{Registered, Space};
use super::units;
use super::weight::{Weight, double};
use crate::service::live::{AdderView, Level, Reading, Snapshot, State};
use crate::service::opcua::{InstrumentConfig, Pace};
use crate::text::Message;

/// An instrument or an adder at one moment. All that is taken from one look belongs to one reading.
pub(super) struct Look {
    id: String,
    /// An adder has none.
    config: Option<Arc<InstrumentConfig>>,
    pub(super) unit: String,
    state: State,
    reason: Option<Message>,
    /// When it was read; or, with no reading, when it came into its state.
    at: DateTime<Utc>,
    /// `None` when it is stale or offline.
    reading: Option<Reading>,
    capacity: Option<Decimal>,
    division: Option<Decimal>,
    over_limit: Option<bool>,
    /// Whether all of its trend is known to be gross weights.
    trends_gross: bool,
    pub(super) age_limit: Duration,
}

/// A value, or why there is none.
pub(super) type Value = Result<Variant, StatusCode>;

pub(super) fn data_value(value: Value, at: DateTime<Utc>) -> DataValue {
    DataValue {
        status: Some(value.as_ref().err().copied().unwrap_or(StatusCode::Good)),
        value: value.ok(),
        source_timestamp: Some(at.into()),
        server_timestamp: Some(Utc::now().into()),
        ..DataValue::default()
    }
}

/// Why an instrument in this state has no value.
fn why_none(state: State) -> StatusCode {
    match state {
        State::Ok => StatusCode::BadNoData,
        State::Overload | State::Underload => StatusCode::BadOutOfRange,
        State::Fault => StatusCode::BadDeviceFailure,
        State::Uncalibrated => StatusCode::BadConfigurationError,
        State::Stale => StatusCode::BadTimeout,
        State::Offline => StatusCode::BadNoCommunication,
    }
}

/// To the millisecond, so that two looks at one reading give it one time.
fn ago(age: Duration) -> DateTime<Utc> {
    (Utc::now() - age).trunc_subsecs(3)
}

impl Look {
    /// `None` if nothing has this ID.
    pub(super) fn at(space: &Space, id: &str) -> Option<Self> {
        match space.service.instrument(id) {
            Some(mirror) => Some(Self::of_instrument(mirror.snapshot())),
            None => space.service.cranes().adder(id).map(Self::of_adder),
        }
    }

    fn of_instrument(seen: Snapshot) -> Self {
        let at = ago(seen.age.filter(|_| seen.reading.is_some()).unwrap_or(seen.since));
        // An indicator that sends one weight may change between gross and net, and its trend then holds both.
        let good = seen.last_good.as_ref().map(|(_, good)| good).or(seen.reading.as_ref());
        let good = good.filter(|good| good.state == State::Ok);
        let reads_gross = seen.config.speaks.is_modbus() && seen.config.speaks.no_gross.is_none();
        let trends_gross = good.map_or(reads_gross, |good| good.gross.is_some() && (reads_gross || good.net.is_some()));
        Self {
            id: seen.config.id.clone(),
            unit: seen.config.unit.clone(),
            state: seen.state,
            reason: seen.reason,
            at,
            reading: seen.reading,
            capacity: seen.scale.capacity,
            division: seen.scale.division,
            over_limit: None,
            trends_gross: trends_gross && seen.config.is_scale(),
            age_limit: seen.age_limit,
            config: Some(seen.config),
        }
    }

    fn of_adder(seen: AdderView) -> Self {
        let is_ok = seen.state == State::Ok;
        Self {
            id: seen.config.id.clone(),
            config: None,
            unit: seen.config.unit.clone(),
            state: seen.state,
            reason: seen.reason,
            at: ago(seen.age.filter(|_| is_ok).unwrap_or_default()),
            reading: is_ok.then(|| Reading { gross: seen.gross, net: seen.net, ..Reading::default() }),
            capacity: seen.config.limit,
            division: None,
            over_limit: seen.level.map(|level| level == Level::Over),
            trends_gross: true,
            age_limit: Duration::from_secs(1),
        }
    }

    /// Whether the stored trend is this member's past.
    pub(super) fn has_history(&self, member: &Member) -> bool {
        match member.item {
            Item::Load => true,
            Item::Gross => self.trends_gross,
            Item::Value => self.config.as_ref().is_some_and(|config| !config.is_scale()),
            _ => false,
        }
    }

    pub(super) fn value(&self, space: &Space, member: &Member) -> (Value, DateTime<Utc>) {
        let is_localized =
            matches!(member.shape.class, Class::Variable { data: of, .. } if of == data(DataTypeId::LocalizedText));
        let text = |text: &str| Ok(if is_localized { LocalizedText::from(text).into() } else { text.into() });
        let config = self.config.as_deref();
        let value = match member.item {
            Item::Registered | Item::RegisteredId | Item::RegisteredTareMode | Item::RegisteredOutOfRange => {
                let all = space.registered.lock();
                let last = all.get(&self.id).filter(|last| last.unit == self.unit);
                let value = last.and_then(|last| of_registered(last, member.item));
                return (value.ok_or(StatusCode::BadNoData), last.map_or(self.at, |last| last.at));
            }
            Item::State => text(self.state.name()),
            Item::Reason => text(self.reason.as_deref().unwrap_or_default()),
            Item::Unit => Ok(ExtensionObject::from_message(units::information(&self.unit)).into()),
            Item::Range => {
                let range = self.capacity.map(|capacity| Range { low: 0.0, high: double(capacity) });
                range.map(|range| ExtensionObject::from_message(range).into()).ok_or(StatusCode::BadNoData)
            }
            Item::Division => self.division.map(|division| double(division).into()).ok_or(StatusCode::BadNoData),
            Item::Uri => text(&format!("urn:stadera:{}:{}", uri_part(&space.service.config().server.site), self.id)),
            Item::Id => text(&self.id),
            Item::Name => text(config.map_or("", |config| &config.name)),
            Item::Model => text(config.map_or("", |config| config.spec.title)),
            Item::Untold => text("unknown"),
            item => self.measured(space, item).ok_or(why_none(self.state)),
        };
        (value, self.at)
    }

    fn weight(&self, reading: &Reading) -> Option<Weight> {
        let weight = Weight::new(reading.gross, reading.net)?;
        // On a moving load, gross and net from two requests differ by more than the tare.
        let in_parts = matches!(self.config.as_ref()?.speaks.pace, Pace::Polled { exchanges: 2.., .. });
        let difference = weight.tare.filter(|_| !in_parts || reading.stable == Some(true));
        Some(Weight { tare: if reading.tared == Some(false) { Some(Decimal::ZERO) } else { difference }, ..weight })
    }

    fn measured(&self, space: &Space, item: Item) -> Option<Variant> {
        let reading = self.reading.as_ref()?;
        let number = |value: Option<Decimal>| value.map(|value| double(value).into());
        let weight = self.weight(reading);
        match item {
            Item::Overload => Some((self.state == State::Overload).into()),
            Item::Underload => Some((self.state == State::Underload).into()),
            _ if self.state != State::Ok => None,
            Item::Gross => number(reading.gross),
            Item::Net => number(reading.net),
            Item::Value => number(reading.value),
            Item::Load => number(reading.load()),
            Item::Total => number(space.service.counted(&self.id).map(|total| total.value)),
            Item::Stable => reading.stable.map(Into::into),
            Item::OverLimit => self.over_limit.map(Into::into),
            Item::Weight => weight.map(|weight| ExtensionObject::from_message(weight).into()),
            Item::TareMode => reading.tared.or(weight.and_then(is_tared)).map(tare_mode),
            _ => None,
        }
    }
}

fn of_registered(last: &Registered, item: Item) -> Option<Variant> {
    match item {
        Item::RegisteredId => last.alibi_id.map(|id| id.to_string().into()),
        Item::RegisteredTareMode => is_tared(last.weight).map(tare_mode),
        Item::RegisteredOutOfRange => Some(false.into()),
        _ => Some(ExtensionObject::from_message(last.weight).into()),
    }
}

fn is_tared(weight: Weight) -> Option<bool> {
    weight.tare.map(|tare| !tare.is_zero())
}

/// A reading does not say how its tare was set, so each is given as a measured one.
fn tare_mode(is_tared: bool) -> Variant {
    i32::from(is_tared).into()
}
