//! Sweeps a line of unknown units: baud rates, protocols and addresses.

use std::ops::RangeInclusive;
use std::time::Duration;

use stadera_wire::Protocol;

use super::{Found, LISTEN_FOR, answers, candidates, identify, identify_talkers, overhear, retuned, with_bus};
use crate::config::{BusConfig, OWN_PORT};
use crate::field::{Fault, FieldError};

/// Long enough for the slowest model, the W2X.
const PATIENT_TIMEOUT: Duration = Duration::from_millis(600);
const MAX_ASCII_ADDRESS: u8 = 99;

/// What to try.
pub struct Sweep<'a> {
    /// The line, with the timeout of the first pass.
    pub bus: BusConfig,
    /// The rates, in order. The sweep ends at the first at which anything answers.
    pub bauds: Vec<u32>,
    /// The addresses.
    pub addresses: RangeInclusive<u8>,
    /// Told of each step.
    pub progress: &'a dyn Fn(&str),
}

/// A line as it was found.
pub struct Survey {
    /// Its settings.
    pub bus: BusConfig,
    /// The units that a driver could read.
    pub units: Vec<Found>,
    /// The addresses that answer, but like no known model.
    pub strangers: Vec<(Protocol, u8)>,
    /// Whether the adapter hears its own requests.
    pub echo: bool,
    /// The timeout that found a unit which was too slow for the first pass.
    pub timeout: Option<Duration>,
}

/// Surveys the line. An error means that it cannot be opened, or that something on it never stops talking.
pub async fn sweep(sweep: &Sweep<'_>) -> Result<Option<Survey>, FieldError> {
    let lines: Vec<_> = sweep.bauds.iter().map(|baud| retuned(&sweep.bus, *baud, sweep.bus.timeout)).collect();
    let only = |bus: &BusConfig, units| {
        Some(Survey { bus: bus.clone(), units, strangers: Vec::new(), echo: false, timeout: None })
    };
    let mut babble = 0;
    for bus in &lines {
        sweep.tell(bus, "listening");
        let overheard = overhear(bus, LISTEN_FOR).await?;
        let talkers = identify_talkers(bus, &overheard).await;
        if !talkers.is_empty() {
            return Ok(only(bus, talkers));
        }
        babble = babble.max(overheard.len());
    }
    if babble > 16 {
        let why =
            "something on the line sends frames of no known protocol; stop any other master, or try another --frame";
        return Err(FieldError::Unusable(why.into()));
    }
    // Counters first, at every rate: in one-character mode a counter takes any letter of other traffic as a command.
    for bus in &lines {
        sweep.tell(bus, "asking for a counter");
        for protocol in [Protocol::Request1, Protocol::Request3] {
            let counter = with_bus(bus, async |line| identify(line, candidates(bus, &[protocol], 1), &[]).await).await;
            if let Some(counter) = counter {
                return Ok(only(bus, vec![counter]));
            }
        }
    }
    for bus in &lines {
        if let survey @ Some(_) = sweep.addressed(bus).await? {
            return Ok(survey);
        }
    }
    Ok(None)
}

impl Sweep<'_> {
    fn tell(&self, bus: &BusConfig, what: &str) {
        let rate = if bus.is_serial() { format!("{} baud: ", bus.baud) } else { String::new() };
        (self.progress)(&format!("{rate}{what}"));
    }

    async fn addressed(&self, bus: &BusConfig) -> Result<Option<Survey>, FieldError> {
        use Protocol::{ModbusRtu, ModbusTcp, Slave};
        // Taking turns keeps an ASCII unit from finding a command in the seam between two Modbus frames.
        let each = |protocols: &'static [Protocol]| {
            let all =
                self.addresses.clone().flat_map(|address| protocols.iter().map(move |protocol| (*protocol, address)));
            all.filter(|(protocol, address)| *protocol != Slave || *address <= MAX_ASCII_ADDRESS).collect::<Vec<_>>()
        };
        let mut rounds = vec![each(&[Slave, ModbusRtu])];
        if !bus.is_serial() {
            rounds.splice(..0, [vec![(ModbusTcp, OWN_PORT)], vec![(Slave, OWN_PORT)], each(&[ModbusTcp])]);
        }
        for round in rounds {
            let survey = self.round(bus, round).await?;
            if !survey.units.is_empty() || !survey.strangers.is_empty() {
                return Ok(Some(survey));
            }
        }
        Ok(None)
    }

    async fn round(&self, bus: &BusConfig, mut unasked: Vec<(Protocol, u8)>) -> Result<Survey, FieldError> {
        let patient = retuned(bus, bus.baud, bus.timeout.max(PATIENT_TIMEOUT));
        let (mut present, mut echo, mut prompt) = (Vec::new(), false, None);
        for pass in [bus, &patient] {
            let faults = with_bus(pass, async |line| {
                for &(protocol, address) in &unasked {
                    self.tell(bus, &format!("asking address {address} ({} found)", present.len()));
                    if answers(line, protocol, address).await? {
                        present.push((protocol, address));
                    }
                }
                Ok::<_, FieldError>(line.traffic().faults)
            });
            let faults = faults.await?;
            echo |= faults.contains_key(&Fault::Echo);
            // Only a reply out of turn shows that some unit is slower than the first pass.
            if !faults.contains_key(&Fault::Late)
                && !faults.contains_key(&Fault::WrongUnit)
                && !faults.contains_key(&Fault::Corrupt)
            {
                break;
            }
            unasked.retain(|(_, address)| present.iter().all(|(_, taken)| taken != address));
            prompt = prompt.or(Some(present.len()));
        }
        present.sort_by_key(|(_, address)| *address);
        let timeout = prompt.is_some_and(|found| found < present.len()).then_some(patient.timeout);
        let mut survey = Survey { bus: bus.clone(), units: Vec::new(), strangers: Vec::new(), echo, timeout };
        for (protocol, address) in present {
            self.tell(bus, &format!("identifying address {address}"));
            match with_bus(&patient, async |line| identify(line, candidates(bus, &[protocol], address), &[]).await)
                .await
            {
                Some(found) => survey.units.push(found),
                None => survey.strangers.push((protocol, address)),
            }
        }
        Ok(survey)
    }
}
