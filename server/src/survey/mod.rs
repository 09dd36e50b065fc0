//! Finds out what is on a line, with reads only. It has no protocol code of its own: it tries the real drivers.

mod probe;
mod sweep;

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use stadera_wire::ascii::{self, EOT};
use stadera_wire::ce1::Digits;
use stadera_wire::{Model, Protocol};
use tokio::io::AsyncReadExt;
use tokio::time::{Instant, timeout_at};

pub use probe::{Verdict, probe};
pub use sweep::{Survey, Sweep, sweep};

use crate::config::{BusConfig, InstrumentConfig};
use crate::field::drivers::driver;
use crate::field::{self, BusHandle, Driver, Fault, FieldError, Link, Reading};

/// Three frames of the slowest stream.
const LISTEN_FOR: Duration = Duration::from_millis(400);
const MAX_OVERHEARD: usize = 8192;

/// A unit that a driver could read.
#[derive(Clone, Debug)]
pub struct Found {
    /// The likeliest settings.
    pub unit: InstrumentConfig,
    /// Whether its frames leave the decimals open.
    pub needs_decimals: bool,
    /// Other settings that the wire cannot tell from these.
    pub alike: Vec<InstrumentConfig>,
    /// What it shows.
    pub reading: Reading,
}

/// Runs `work` on a bus that exists only for it.
async fn with_bus<T>(config: &BusConfig, work: impl AsyncFnOnce(&BusHandle) -> T) -> T {
    let config = Arc::new(config.clone());
    let (bus, actor) = BusHandle::start(Arc::clone(&config), field::connect(config), None);
    let outcome = work(&bus).await;
    actor.end().await;
    outcome
}

/// One driver on one bus.
struct Trial {
    driver: Box<dyn Driver>,
    link: Link,
    shown: Rc<RefCell<Option<Reading>>>,
}

impl Trial {
    fn new(bus: &BusHandle, unit: &InstrumentConfig) -> Self {
        let (driver, shown) = (driver(unit), Rc::<RefCell<_>>::default());
        let slot = Rc::clone(&shown);
        let link = Link::new(bus.clone(), unit, &*driver, move |_, reading| *slot.borrow_mut() = Some(reading));
        Self { driver, link, shown }
    }

    /// A reading of a polled unit, or of one whose frames are in `overheard`.
    async fn read(mut self, unit: &InstrumentConfig, mut overheard: &[u8]) -> Result<Reading, FieldError> {
        /// A driver may want a few replies to agree before it shows one.
        const MAX_POLLS: usize = 5;
        let mut error = FieldError::from(if overheard.is_empty() { Fault::Timeout } else { Fault::Corrupt });
        if unit.protocol.is_polled() {
            self.driver.refresh(&mut self.link).await?;
            for _ in 0..MAX_POLLS {
                if self.shown.borrow().is_none() {
                    self.driver.poll(&mut self.link).await?;
                }
            }
        }
        while let Some(range) = self.driver.framer()(overheard).filter(|range| !range.is_empty()) {
            error = self.driver.hear(&overheard[range.clone()], &mut self.link).err().unwrap_or(error);
            overheard = &overheard[range.end..];
        }
        self.shown.take().ok_or(error)
    }
}

/// All that comes unasked for a while.
async fn overhear(config: &BusConfig, patience: Duration) -> Result<Vec<u8>, FieldError> {
    let opened = field::connect(Arc::new(config.clone()))().await;
    let mut stream = opened.map_err(|why| FieldError::Closed(why.into()))?;
    let (mut bytes, end) = (Vec::new(), Instant::now() + patience + config.wire_time(64));
    while bytes.len() < MAX_OVERHEARD && matches!(timeout_at(end, stream.read_buf(&mut bytes)).await, Ok(Ok(1..))) {}
    Ok(bytes)
}

/// Every model that speaks one of `protocols`, as it would be set up at `address`.
fn candidates(bus: &BusConfig, protocols: &[Protocol], address: u8) -> Vec<InstrumentConfig> {
    let pairs = Model::ALL.iter().flat_map(|model| protocols.iter().map(move |protocol| (*model, *protocol)));
    let pairs = pairs.filter(|(model, protocol)| *model != Model::Modbus && model.protocols().contains(protocol));
    let variants = |(model, protocol): (Model, Protocol)| {
        let unit = InstrumentConfig::new(format!("{model}-{address}"), model, protocol, bus.id.clone(), address);
        let digits = if model == Model::Ce1 { &Digits::ALL[..] } else { &[Digits::Six] };
        digits.iter().map(move |digits| InstrumentConfig { digits: *digits, ..unit.clone() })
    };
    pairs.flat_map(variants).collect()
}

/// Those of `candidates` that can read the unit, as one find.
async fn identify(bus: &BusHandle, candidates: Vec<InstrumentConfig>, overheard: &[u8]) -> Option<Found> {
    let mut found: Option<Found> = None;
    for unit in candidates {
        let mut reading = Trial::new(bus, &unit).read(&unit, overheard).await;
        let unclear = matches!(reading, Err(FieldError::Unusable(_)));
        if unclear {
            let unit = InstrumentConfig { decimals: Some(0), ..unit.clone() };
            reading = Trial::new(bus, &unit).read(&unit, overheard).await;
        }
        let needs_decimals = unclear || unit.protocol == Protocol::Adder;
        match (&mut found, reading) {
            (Some(found), Ok(_)) => found.alike.push(unit),
            (None, Ok(reading)) => found = Some(Found { unit, needs_decimals, alike: Vec::new(), reading }),
            (_, Err(_)) => {}
        }
    }
    found
}

/// The units whose streams are in `overheard`.
async fn identify_talkers(config: &BusConfig, overheard: &[u8]) -> Vec<Found> {
    use Protocol::{Adder, Continuous, Din105, Pushbutton, Pushbutton2, Repeater};
    with_bus(config, async |bus| {
        let mut found = Vec::new();
        for address in 1..=4 {
            found.extend(identify(bus, candidates(config, &[Adder], address), overheard).await);
        }
        if found.is_empty() {
            let streams = candidates(config, &[Continuous, Din105, Pushbutton, Pushbutton2, Repeater], 1);
            found.extend(identify(bus, streams, overheard).await);
        }
        found
    })
    .await
}

/// Whether anything at `address` answers one read in `protocol`, be it with a refusal.
async fn answers(bus: &BusHandle, protocol: Protocol, address: u8) -> Result<bool, FieldError> {
    let unit = InstrumentConfig::new(format!("address {address}"), Model::Dat1400, protocol, String::new(), address);
    let mut link = Trial::new(bus, &unit).link;
    let opener = ascii::address_byte(address);
    let outcome = if protocol.is_modbus() {
        link.read::<1>(0).await.map(drop)
    } else {
        let from_it = move |frame: &[u8]| {
            if frame.iter().take(2).any(|byte| *byte == opener) { Ok(()) } else { Err(Fault::WrongUnit) }
        };
        link.order(&[opener, b'N', EOT], Duration::ZERO, from_it).await
    };
    match outcome {
        Err(closed @ FieldError::Closed(_)) => Err(closed),
        other => Ok(matches!(other, Ok(()) | Err(FieldError::Exception { code: 0..=9 }))),
    }
}

/// `config` at another rate, waiting `timeout` for replies.
fn retuned(config: &BusConfig, baud: u32, timeout: Duration) -> BusConfig {
    BusConfig {
        timeout,
        echo: config.echo,
        ..BusConfig::new(config.id.clone(), config.endpoint.clone(), baud, config.frame)
    }
}
