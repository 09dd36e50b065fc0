//! Names the model behind a reply or a stream, by trying the real drivers on it.

use std::time::Duration;

use stadera_wire::ce1::Digits;
use stadera_wire::rin1pl::{self, RING_UNITS};
use stadera_wire::{Model, Protocol, dat400, dat1400};

use super::frames::Place;
use super::port::Answer;
use super::trial::{Source, Trial};
use crate::config::{BusConfig, InstrumentConfig};
use crate::field::{FieldError, Finding, Reading, State};

/// Those that prove what they are come before those that can only look plausible.
const MODBUS_MODELS: [Model; 4] = [Model::W2x, Model::Rin1pl, Model::Dat1400, Model::Dat400];
const STREAMS: [Protocol; 5] =
    [Protocol::Continuous, Protocol::Din105, Protocol::Pushbutton, Protocol::Pushbutton2, Protocol::Repeater];
const OCCASIONAL: [Protocol; 2] = [Protocol::OnDemand, Protocol::Automatic];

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

/// The models that can have sent `frame` in reply to a survey's first request.
pub(super) fn models_behind(protocol: Protocol, frame: &[u8]) -> Vec<Model> {
    if protocol.is_modbus() {
        return MODBUS_MODELS.into();
    }
    let readers = [
        (Model::Dat1400, dat1400::frames::Reply::parse(frame).is_ok()),
        (Model::Dat400, dat400::frames::Reply::parse(frame).is_ok()),
        (Model::Rin1pl, rin1pl::Message::parse(Protocol::Slave, frame).is_ok()),
    ];
    readers.into_iter().filter_map(|(model, reads)| reads.then_some(model)).collect()
}

/// The unit that gave `answer`; or else the bytes, if any, that kept the drivers from telling.
pub(super) async fn responder(bus: &BusConfig, place: Place, answer: &Answer) -> Result<Found, Vec<Vec<u8>>> {
    let (protocol, address) = place;
    let mut models = models_behind(protocol, &answer.frame);
    if protocol == Protocol::Slave {
        // A refusal fits them all, and only a limiter may refuse `N`.
        models.sort_by_key(|model| *model != Model::Rin1pl);
    }
    let mut unreadable = Vec::new();
    for model in models {
        match fit(bus, candidate(bus, model, protocol, address), Source::AskedThroughNoise).await {
            Ok(found) => return Ok(Found { delay: answer.delay, ..found }),
            Err(Trial { reading: Err(FieldError::Line(_)), unreadable: frames, .. }) => unreadable.extend(frames),
            Err(_) => {}
        }
    }
    Err(unreadable)
}

/// The counter that answers in `protocol`.
pub(super) async fn counter(bus: &BusConfig, protocol: Protocol) -> Option<Found> {
    best_of(bus, candidates(bus, &[protocol], 1), Source::AskedThroughNoise).await
}

/// The units whose streams are in `overheard`.
pub(super) async fn talkers(bus: &BusConfig, overheard: &[u8]) -> Vec<Found> {
    let source = Source::Overheard(overheard);
    let mut found = Vec::new();
    for address in 1..=RING_UNITS as u8 {
        found.extend(best_of(bus, candidates(bus, &[Protocol::Adder], address), source).await);
    }
    if found.is_empty() {
        found.extend(best_of(bus, candidates(bus, &STREAMS, 1), source).await);
    }
    found
}

/// The transmitter that sent a weighing in `overheard`.
pub(super) async fn weigher(bus: &BusConfig, overheard: &[u8]) -> Option<Found> {
    best_of(bus, candidates(bus, &OCCASIONAL, 1), Source::Overheard(overheard)).await
}

fn candidate(bus: &BusConfig, model: Model, protocol: Protocol, address: u8) -> InstrumentConfig {
    InstrumentConfig::new(format!("{model}-{address}"), model, protocol, bus.id.clone(), address)
}

/// Every model that speaks one of `protocols`, as it would be set up at `address`.
fn candidates(bus: &BusConfig, protocols: &[Protocol], address: u8) -> Vec<InstrumentConfig> {
    let mut units = Vec::new();
    for &model in Model::ALL {
        let lengths = if model == Model::Ce1 { &Digits::ALL[..] } else { &[Digits::Six] };
        for &protocol in protocols.iter().filter(|protocol| model.protocols().contains(protocol)) {
            let unit = candidate(bus, model, protocol, address);
            units.extend(lengths.iter().map(|digits| InstrumentConfig { digits: *digits, ..unit.clone() }));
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

async fn fit(bus: &BusConfig, mut unit: InstrumentConfig, source: Source<'_>) -> Result<Found, Trial> {
    let mut trial = Trial::run(bus, &unit, source).await;
    let mut needs_decimals = unit.protocol == Protocol::Adder;
    if unit.model == Model::Dat400 {
        let is_unusable = matches!(trial.reading, Err(FieldError::Unusable(_)));
        unit.decimals = decimals_seen(&trial).filter(|_| !unit.protocol.is_modbus());
        needs_decimals = unit.decimals.is_none() && (is_unusable || !unit.protocol.is_modbus());
        if is_unusable {
            let decimals = unit.decimals.or(Some(0));
            trial = Trial::run(bus, &InstrumentConfig { decimals, ..unit.clone() }, source).await;
        }
    }
    let Some(reading) = trial.reading.clone().ok().filter(|_| trial.model_doubt().is_none()) else { return Err(trial) };
    unit.trade = unit.model == Model::Dat1400 && trial.shows_trade();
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
