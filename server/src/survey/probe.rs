//! Asks a configured unit, and tells silence, a wrong baud rate and a wrong model apart as far as the wire allows.

use std::time::Duration;

use stadera_wire::{Model, Protocol};

use super::{Found, LISTEN_FOR, Trial, answers, candidates, identify, identify_talkers, overhear, retuned, with_bus};
use crate::config::{BAUD_RATES, BusConfig, InstrumentConfig};
use crate::field::{Fault, FieldError, Reading};

/// For the rates that the config does not name.
const SEARCH_TIMEOUT: Duration = Duration::from_millis(100);
/// Added at the configured rate, so that a slow unit is not taken for one at a slower rate.
const PATIENCE: Duration = Duration::from_millis(500);

/// What came of asking a unit.
#[derive(Debug)]
pub enum Verdict {
    /// It answers as configured.
    Answers(Box<Reading>),
    /// It sends only with a weighing, and its line is open.
    Untestable,
    /// It does not, with the cause and the cure.
    Fails(String),
}

/// Asks `unit`, and if that fails, looks for it at other rates and as other models.
pub async fn probe(bus: &BusConfig, unit: &InstrumentConfig) -> Verdict {
    let error = match ask(bus, unit).await {
        Ok(reading) => return Verdict::Answers(reading.into()),
        Err(FieldError::Closed(why)) => return Verdict::Fails(why.to_string()),
        Err(FieldError::Line(Fault::Timeout)) if unit.protocol.is_occasional() => return Verdict::Untestable,
        Err(error) => error,
    };
    let others = BAUD_RATES.into_iter().filter(|baud| bus.is_serial() && *baud != bus.baud);
    for line in [retuned(bus, bus.baud, bus.timeout + PATIENCE)]
        .into_iter()
        .chain(others.map(|baud| retuned(bus, baud, SEARCH_TIMEOUT)))
    {
        let Some(found) = search(&line, unit).await else { continue };
        let mut forms = [&found.unit].into_iter().chain(&found.alike);
        let same_model = forms.clone().find(|form| form.model == unit.model || unit.model == Model::Modbus);
        let InstrumentConfig { model, protocol, .. } = same_model.unwrap_or(&found.unit);
        return Verdict::Fails(if line.baud != bus.baud {
            format!(
                "wrong baud rate: it answers at {0} baud; write baud = {0}, or set the unit to {1}",
                line.baud, bus.baud
            )
        } else if same_model.is_none() {
            format!(
                "wrong model: it answers like a {}; write model = \"{model}\" and protocol = \"{protocol}\"",
                model.title()
            )
        } else if forms.all(|form| form.protocol != unit.protocol) {
            format!("wrong protocol: write protocol = \"{protocol}\", or set the unit to {}", unit.protocol)
        } else if error == Fault::Timeout.into() {
            format!("it answers, but not within {} ms: raise timeout_ms", bus.timeout.as_millis())
        } else {
            error.to_string()
        });
    }
    Verdict::Fails(match error {
        FieldError::Line(Fault::Timeout) if bus.is_serial() => {
            "silence at every baud rate: check its power, its wiring (A and B), its address and the bus's frame".into()
        }
        FieldError::Line(Fault::Timeout) => "silence: check its power, its address and its protocol".into(),
        FieldError::Exception { code: 1 | 2 } => format!("wrong model: {error}"),
        _ => error.to_string(),
    })
}

async fn ask(bus: &BusConfig, unit: &InstrumentConfig) -> Result<Reading, FieldError> {
    let overheard = if unit.protocol.is_polled() { Vec::new() } else { overhear(bus, 2 * LISTEN_FOR).await? };
    with_bus(bus, async |line| Trial::new(line, unit).read(unit, &overheard).await).await
}

/// Whatever is at `unit`'s place on `bus`.
async fn search(bus: &BusConfig, unit: &InstrumentConfig) -> Option<Found> {
    use Protocol::{ModbusRtu, ModbusTcp, Request1, Request3, Slave};
    let overheard = overhear(bus, LISTEN_FOR / 2).await.ok()?;
    let mut talkers = identify_talkers(bus, &overheard).await.into_iter();
    let talker = talkers.find(|found| {
        found.unit.protocol != unit.protocol || !unit.is_addressed() || found.unit.address == unit.address
    });
    if talker.is_some() {
        return talker;
    }
    let protocols: &[_] = match unit.model {
        // Other protocols' bytes could be commands to it.
        Model::Ce1 => &[Request1, Request3],
        _ if bus.is_serial() => &[Slave, ModbusRtu],
        _ => &[ModbusTcp, Slave, ModbusRtu],
    };
    for &protocol in protocols {
        let found = with_bus(bus, async |line| {
            let present = unit.model == Model::Ce1 || answers(line, protocol, unit.address).await == Ok(true);
            identify(line, if present { candidates(bus, &[protocol], unit.address) } else { Vec::new() }, &[]).await
        });
        if let found @ Some(_) = found.await {
            return found;
        }
    }
    None
}
