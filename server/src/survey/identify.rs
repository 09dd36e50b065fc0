//! Names the model behind a reply or a stream, by trying the real drivers on it.

use std::time::Duration;

use super::port::Answer;
use super::trial::{Source, Trial};
use crate::config::edit::Values;
use crate::config::protocol::{Alibi, Pace, Point};
use crate::config::{BusConfig, InstrumentConfig, ProtocolSpec};
use crate::field::descriptor::Descriptor;
use crate::field::models::calls::Place;
use crate::field::models::{MODELS, descriptor};
use crate::field::{FieldError, Finding, Reading, State};
use crate::text::Message;

/// A unit that a driver could read.
#[derive(Clone, Debug)]
pub struct Found {
    /// The likeliest settings, with `trade` and `decimals` where the wire tells them.
    pub unit: InstrumentConfig,
    /// Whether its frames leave the decimals open.
    pub needs_decimals: bool,
    /// Other settings that the wire cannot tell from these.
    pub alike: Vec<InstrumentConfig>,
    /// What it shows.
    pub reading: Reading,
    /// How long it takes to begin a reply.
    pub delay: Duration,
}

impl Found {
    /// The keys of its `[[instrument]]` that the wire tells.
    pub fn keys(&self) -> Values {
        let unit = &self.unit;
        let common = [
            ("model", Some(unit.spec.to_string())),
            ("protocol", Some(unit.speaks.to_string())),
            ("address", (unit.is_addressed() && !unit.is_on_own_port()).then(|| unit.address.to_string())),
            ("decimals", unit.decimals.map(|decimals| decimals.to_string())),
            ("trade", unit.trade.then(|| true.to_string())),
        ];
        let mut keys: Values = common.into_iter().filter_map(|(key, value)| Some((key.into(), value?))).collect();
        for line in (descriptor(unit).probe.variant_keys)(unit) {
            keys.extend(line.split_once(" = ").map(|(key, value)| (key.into(), value.trim_matches('"').into())));
        }
        keys
    }

    /// For each of `alike`, the keys in which it differs.
    pub fn alike_settings(&self) -> impl Iterator<Item = Message> {
        self.alike.iter().map(|other| {
            let keys = (descriptor(other).probe.variant_keys)(other).into_iter().map(Message::from);
            let is_other_kind = other.spec != self.unit.spec || other.speaks.name != self.unit.speaks.name;
            let kind =
                is_other_kind.then(|| message!("scan-model-and-protocol", model = other.spec, protocol = other.speaks));
            Message::joined(kind.into_iter().chain(keys), ", ")
        })
    }

    /// Whether its whole number is taken at its word, though the unit might be leaving its point out.
    pub fn may_lack_point(&self) -> bool {
        may_lack_point(&self.reading, &self.unit)
    }

    /// Whether its protocol cannot read the weighings that are made at its keypad.
    pub fn misses_keypad_weighings(&self) -> bool {
        self.unit.speaks.alibi == Alibi::Ordered
    }
}

/// Whether a whole number is taken at its word, though the unit might be leaving its point out.
pub(crate) fn may_lack_point(reading: &Reading, unit: &InstrumentConfig) -> bool {
    let has_point = reading.main().is_some_and(|value| value.scale() > 0);
    matches!(unit.speaks.point, Point::Optional | Point::Absent) && unit.decimals.is_none() && !has_point
}

/// Whether `model` can have sent `frame` in reply to a survey's first request at `place`.
pub(super) fn can_have_sent(model: &Descriptor, (protocol, _): Place, frame: &[u8]) -> bool {
    model.spec.protocol(protocol.name()).is_some_and(|speaks| speaks.is_modbus() || (model.probe.reads_reply)(frame))
}

/// The unit that gave `answer`; or else the bytes, if any, that kept the drivers from telling.
pub(super) async fn responder(bus: &BusConfig, place: Place, answer: &Answer) -> Result<Found, Vec<Vec<u8>>> {
    let (protocol, address) = place;
    let mut models: Vec<_> = MODELS.iter().filter(|model| model.probe.turn.is_some()).collect();
    models.retain(|model| can_have_sent(model, place, &answer.frame));
    models.sort_by_key(|model| model.probe.turn);
    let candidates_of =
        |model: &&'static Descriptor| Some(candidates(bus, model, *model.spec.protocol(protocol.name())?, address));
    let mut unreadable = Vec::new();
    for unit in models.into_iter().filter_map(candidates_of).flatten() {
        match fit(bus, unit, Source::AskedThroughNoise).await {
            Ok(found) => return Ok(Found { delay: answer.delay, ..found }),
            Err(Trial { reading: Err(FieldError::Line(_)), unreadable: frames, .. }) => unreadable.extend(frames),
            Err(_) => {}
        }
    }
    Err(unreadable)
}

/// The unit of `model` that is alone on its line, and answers in `protocol`.
pub(super) async fn lone_unit(bus: &BusConfig, model: &'static Descriptor, protocol: ProtocolSpec) -> Option<Found> {
    best_of(bus, candidates(bus, model, protocol, 1), Source::AskedThroughNoise).await
}

/// The units whose streams are in `overheard`.
pub(super) async fn talkers(bus: &BusConfig, overheard: &[u8]) -> Vec<Found> {
    let source = Source::Overheard(overheard);
    let mut found = Vec::new();
    for address in 1.. {
        let on_ring = |protocol: &ProtocolSpec| matches!(protocol.pace, Pace::Ring { units, .. } if address <= units);
        let members = overheard_candidates(bus, on_ring, address);
        if members.is_empty() {
            break;
        }
        found.extend(best_of(bus, members, source).await);
    }
    if found.is_empty() {
        let streams = overheard_candidates(bus, |protocol| protocol.pace == Pace::Streamed, 1);
        found.extend(best_of(bus, streams, source).await);
    }
    found
}

/// The unit that sent a weighing in `overheard`.
pub(super) async fn weigher(bus: &BusConfig, overheard: &[u8]) -> Option<Found> {
    best_of(bus, overheard_candidates(bus, ProtocolSpec::is_occasional, 1), Source::Overheard(overheard)).await
}

/// Each way in which `model` could be set up for `protocol` at `address`.
fn candidates(
    bus: &BusConfig,
    model: &'static Descriptor,
    protocol: ProtocolSpec,
    address: u8,
) -> Vec<InstrumentConfig> {
    let id = format!("{}-{address}", model.spec);
    (model.probe.variants)(InstrumentConfig::of(id, &model.spec, protocol, bus.id.clone(), address))
}

/// The candidates of every model, for those of its overheard protocols that are `wanted`.
fn overheard_candidates(bus: &BusConfig, wanted: impl Fn(&ProtocolSpec) -> bool, address: u8) -> Vec<InstrumentConfig> {
    let mut units = Vec::new();
    for model in MODELS {
        for protocol in model.probe.overheard.iter().filter(|protocol| wanted(protocol)) {
            units.extend(candidates(bus, model, *protocol, address));
        }
    }
    units
}

/// Those of `candidates` that can read the unit, as one find.
async fn best_of(bus: &BusConfig, candidates: Vec<InstrumentConfig>, source: Source<'_>) -> Option<Found> {
    let mut best: Option<Found> = None;
    for unit in candidates {
        match (&mut best, fit(bus, unit, source).await) {
            (Some(best), Ok(found)) => best.alike.push(found.unit),
            (None, Ok(found)) => best = Some(found),
            (_, Err(_)) => {}
        }
    }
    best
}

/// What the real driver makes of a unit with these settings.
pub(super) async fn fit(bus: &BusConfig, mut unit: InstrumentConfig, source: Source<'_>) -> Result<Found, Trial> {
    let mut trial = Trial::run(bus, &unit, source).await;
    let mut needs_decimals = unit.speaks.point == Point::Required;
    if descriptor(&unit).probe.seeks_decimals {
        let is_unusable = matches!(trial.reading, Err(FieldError::Unusable(_)));
        unit.decimals = decimals_seen(&trial).filter(|_| unit.speaks.point != Point::Told);
        needs_decimals = unit.decimals.is_none() && (is_unusable || unit.speaks.point != Point::Told);
        if is_unusable {
            let decimals = unit.decimals.or(Some(0));
            trial = Trial::run(bus, &InstrumentConfig { decimals, ..unit.clone() }, source).await;
        }
    }
    let Some(reading) = trial.reading.clone().ok().filter(|_| trial.model_doubt().is_none()) else { return Err(trial) };
    unit.trade = trial.shows_trade();
    Ok(Found { unit, needs_decimals, alike: Vec::new(), reading, delay: Duration::ZERO })
}

/// The decimals of any weight that came with a point, be it a setpoint.
fn decimals_seen(trial: &Trial) -> Option<u8> {
    let shown = trial.reading.iter().filter(|reading| reading.state == State::Ok).filter_map(Reading::main);
    let setpoints = trial.findings.iter().flat_map(|finding| match finding {
        Finding::Scale(scale) => &scale.setpoints[..],
        _ => &[],
    });
    let weights = shown.chain(setpoints.map(|(_, level)| *level));
    weights.filter_map(|weight| u8::try_from(weight.scale()).ok()).find(|decimals| *decimals > 0)
}
