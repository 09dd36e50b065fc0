//! Looks for a configured unit that is not where the config says: in other protocols, at other rates and frames.

use std::time::Duration;

use stadera_wire::Model;
use stadera_wire::Protocol::{self, ModbusRtu, ModbusTcp, Request1, Request3, Slave};

use super::frames::Place;
use super::identify::{self, Found};
use super::port::Port;
use super::{LISTEN_FOR, retuned, timeout_for};
use crate::config::{BAUD_RATES, BusConfig, Frame, InstrumentConfig, OWN_PORT, Parity};

/// For the settings that the config does not name.
const SEARCH_TIMEOUT: Duration = Duration::from_millis(100);
/// A W2X may take 500 ms, and another maker's device as long.
const SLOW_SEARCH_TIMEOUT: Duration = Duration::from_millis(550);
/// Only a W2X has these, and it leaves the factory at the first.
const SLOW_RATES: [u32; 2] = [300, 600];
/// Both wordings of a request.
const SILENCES: usize = 2;
/// More stray bytes than these come from something that talks, and is not to be talked over.
const MAX_STRAY: usize = 8;
const FRAMES: [(u8, Parity); 5] =
    [(8, Parity::None), (8, Parity::Even), (8, Parity::Odd), (7, Parity::Even), (7, Parity::Odd)];

/// What is at the unit's place, and what else it may be if a driver can read it.
struct Sighting {
    place: Place,
    found: Option<Found>,
}

/// The cause and the cure, if `unit` turns up under other settings; or else all that came unasked under its own.
pub(super) async fn search(bus: &BusConfig, unit: &InstrumentConfig) -> Result<String, Vec<u8>> {
    let unasked = Port::new(bus).listen(LISTEN_FOR + bus.wire_time(64)).await.unwrap_or_default();
    let may_ask = unasked.unexplained <= MAX_STRAY;
    if let Some(sighting) = look(bus, unit, may_ask).await {
        let fitful = "it can be read only now and then: check wiring, termination and shield";
        return Ok(mismatch(bus, unit, &sighting).unwrap_or(fitful.into()));
    }
    let timeout = if matches!(unit.model, Model::W2x | Model::Modbus) { SLOW_SEARCH_TIMEOUT } else { SEARCH_TIMEOUT };
    let slow_rates = SLOW_RATES.into_iter().filter(|_| unit.model == Model::W2x);
    for baud in BAUD_RATES.into_iter().chain(slow_rates).filter(|baud| bus.is_serial() && *baud != bus.baud) {
        if look(&retuned(bus, baud, bus.frame, timeout), unit, may_ask).await.is_some() {
            let own = bus.baud;
            return Ok(format!(
                "wrong baud rate: it answers at {baud} baud; write baud = {baud}, or set the unit to {own}"
            ));
        }
    }
    let frames = FRAMES.map(|(data_bits, parity)| Frame { data_bits, parity, stop_bits: 1 });
    for frame in frames.into_iter().filter(|frame| bus.is_serial() && *frame != bus.frame) {
        if look(&retuned(bus, bus.baud, frame, timeout), unit, may_ask && frame.data_bits == 8).await.is_some() {
            let own = bus.frame;
            return Ok(format!(
                "wrong frame: it answers in {frame}; write frame = \"{frame}\", or set the unit to {own}"
            ));
        }
    }
    Err(if may_ask { Vec::new() } else { unasked.bytes })
}

async fn look(bus: &BusConfig, unit: &InstrumentConfig, may_ask: bool) -> Option<Sighting> {
    if !may_ask {
        let overheard = Port::new(bus).listen(LISTEN_FOR + bus.wire_time(64)).await.ok()?;
        let mut talkers = identify::talkers(bus, &overheard.bytes).await;
        talkers.sort_by_key(|found| found.unit.address != unit.address);
        return talkers.into_iter().next().map(Sighting::of);
    }
    if unit.model == Model::Ce1 {
        // Other protocols' bytes could be commands to it.
        for protocol in [Request1, Request3] {
            if Port::new(bus).stirs_counter(protocol, SEARCH_TIMEOUT).await.ok()? {
                return identify::counter(bus, protocol).await.map(Sighting::of);
            }
        }
        return None;
    }
    for place in places(bus, unit) {
        // A port of its own for each, since a peer that was sent the wrong framing may never find its step again.
        let answer = Port::new(bus).call(place, bus.timeout, SILENCES).await.ok()?;
        if let Ok(answer) = answer {
            let line = BusConfig { timeout: bus.timeout.max(timeout_for(answer.delay)), ..bus.clone() };
            let is_described = unit.model == Model::Modbus && place.0.is_modbus();
            let found = if is_described { None } else { identify::responder(&line, place, &answer).await.ok() };
            return Some(Sighting { place, found });
        }
    }
    None
}

/// A DAT 1400 with no address is taken to be on its own Ethernet port, so each mistake hides the other's address.
fn places(bus: &BusConfig, unit: &InstrumentConfig) -> Vec<Place> {
    let address = if unit.address == OWN_PORT { 1 } else { unit.address };
    let mut places = vec![(ModbusRtu, address), (Slave, address)];
    if !bus.is_serial() {
        places.insert(0, (ModbusTcp, address));
        places.extend([(ModbusTcp, OWN_PORT), (Slave, OWN_PORT)].into_iter().filter(|_| unit.model == Model::Dat1400));
    }
    places
}

impl Sighting {
    fn of(found: Found) -> Self {
        Self { place: (found.unit.protocol, found.unit.address), found: Some(found) }
    }
}

/// How what was sighted differs from `unit`.
fn mismatch(bus: &BusConfig, unit: &InstrumentConfig, sighting: &Sighting) -> Option<String> {
    let (protocol, address) = sighting.place;
    let forms: Vec<_> = sighting.found.iter().flat_map(|found| [&found.unit].into_iter().chain(&found.alike)).collect();
    let own_forms: Vec<_> = forms.iter().filter(|form| form.model == unit.model).collect();
    if let Some(other) = forms.first().filter(|_| own_forms.is_empty()) {
        return Some(wrong_model(other));
    }
    let protocol = own_forms.first().map_or(protocol, |form| form.protocol);
    let is_addressed = own_forms.first().is_none_or(|form| form.is_addressed());
    let address_cure = (is_addressed && address != unit.address).then(|| match address {
        OWN_PORT => "no `address`, for its own Ethernet port".into(),
        _ => format!("address = {address}"),
    });
    if protocol == unit.protocol || own_forms.iter().any(|form| form.protocol == unit.protocol) {
        return address_cure.map(|cure| format!("wrong address: it answers elsewhere; write {cure}"));
    }
    let and_address = address_cure.map(|cure| format!(" and {cure}")).unwrap_or_default();
    let cure = format!("write protocol = \"{protocol}\"{and_address}");
    Some(match (unit.protocol, protocol) {
        (ModbusTcp, ModbusRtu) => format!("wrong protocol: {} is a transparent gateway; {cure}", bus.endpoint),
        (ModbusRtu, ModbusTcp) => format!("wrong protocol: {} speaks Modbus TCP; {cure}", bus.endpoint),
        (own, Protocol::Adder) => format!("wrong protocol: an adder ring is on the line, not {own}; {cure}"),
        (own, _) => format!("wrong protocol: {cure}, or set the unit to {own}"),
    })
}

pub(super) fn wrong_model(like: &InstrumentConfig) -> String {
    let InstrumentConfig { model, protocol, .. } = like;
    format!("wrong model: it answers like a {}; write model = \"{model}\" and protocol = \"{protocol}\"", model.title())
}
