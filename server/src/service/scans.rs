//! Scanning a line from the pages, and adding what is found. One scan runs at a time, and never on a line in use.

use std::net::{IpAddr, SocketAddr};
use std::time::Duration;

use futures_util::future::join_all;
use serde::Deserialize;
use serde_json::json;

pub use crate::survey::{Found, ScanView, Stage, Survey};

use super::accounts::{Caller, Role, lacks_role};
use super::plant_file::{Draft, Kind, Values, folder_of, free_id, serial_path};
use super::{Refusal, Service};
use crate::config::{BAUD_RATES, BusConfig, Config, Endpoint, Frame};
use crate::ledger::Audit;
use crate::platform::serial;
use crate::survey::{self, Scan};
use crate::text::{Message, Phrase};

const MAX_LOOKUP: Duration = Duration::from_secs(5);

/// What to scan, as it was typed. All but the line may be empty.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct ScanRequest {
    /// A serial port from the list.
    pub serial: String,
    /// Or else one that is not in it.
    pub other_serial: String,
    /// Or else `host:port`.
    pub tcp: String,
    /// The one rate to try.
    pub baud: String,
    /// Like `8E1`.
    pub frame: String,
    /// Like `1-32`.
    pub addresses: String,
    /// How long to wait for each reply.
    pub timeout_ms: String,
    /// Whether the gateway is in telnet mode.
    pub telnet: bool,
    /// The address of which the user has said that it is another line than those that the server polls on its host.
    pub another_line: String,
}

/// Why a scan was not started.
pub enum NotScanned {
    /// It cannot be.
    Refused(Refusal),
    /// The server polls another port of that host, and only the user knows whether that is the same line.
    MayBeShared(Message),
}

impl From<Refusal> for NotScanned {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

impl Service {
    /// The serial ports to offer. The demo has none.
    pub fn serial_ports(&self) -> Vec<String> {
        if self.parts.bench.is_some() { Vec::new() } else { survey::serial_ports(folder_of(&self.config())) }
    }

    /// The latest scan.
    pub fn scan(&self) -> Option<ScanView> {
        self.state.scan.lock().as_ref().map(Scan::view)
    }

    /// Starts a scan in place of the last one, unless that is still looking for units.
    pub async fn start_scan(&self, caller: &Caller, request: &ScanRequest) -> Result<(), NotScanned> {
        if let Some(why) = lacks_role(caller, Role::Admin) {
            return Err(Refusal::Forbidden(why).into());
        }
        if self.parts.bench.is_some() {
            return Err(Refusal::Conflict(message!("edit-not-in-demo")).into());
        }
        // No reload may open the line between the check and the start.
        let _alone = self.state.reloading.lock().await;
        let config = self.config();
        let (bus, bauds) = line_of(&config, request)?;
        let addresses = Some(request.addresses.trim()).filter(|typed| !typed.is_empty());
        let addresses =
            survey::parse_addresses(addresses.unwrap_or(survey::USUAL_ADDRESSES)).map_err(Refusal::Invalid)?;
        if let Some(ScanView { stage: Stage::Sweeping(_), bus, .. }) = self.scan() {
            return Err(Refusal::Conflict(message!("edit-scan-is-running", line = bus.endpoint)).into());
        }
        check_unused(&config, &bus.endpoint, request.another_line.trim() == request.tcp.trim()).await?;
        let line = bus.endpoint.to_string();
        let audit = Audit::new(caller.actor(), "scan.started", message!("edit-scan-audited", line));
        self.parts.ledger.audit(audit.details(json!({ "line": line }))).await.map_err(Refusal::from)?;
        self.end_scan(phrase!("edit-scan-stopped")).await;
        let scan =
            Scan::start(bus, bauds, addresses).map_err(|error| Refusal::Unavailable(error.to_string().into()))?;
        *self.state.scan.lock() = Some(scan);
        Ok(())
    }

    /// Stops the scan, and returns once its line is free.
    pub async fn stop_scan(&self) {
        let _alone = self.state.reloading.lock().await;
        self.end_scan(phrase!("edit-scan-stopped")).await;
    }

    pub(super) async fn end_scan(&self, why: Phrase) {
        let stopping = self.state.scan.lock().as_mut().map(|scan| scan.stop(why));
        if let Some(stopping) = stopping {
            stopping.await;
        }
    }

    /// Adds finds of the scan with this `number`, and their bus. Each comes as its index and the keys typed for it.
    pub async fn add_finds(
        &self,
        caller: &Caller,
        version: &str,
        number: u64,
        picks: Vec<(usize, Values)>,
    ) -> Result<Message, Refusal> {
        let config = self.config_at(version)?;
        let replaced = || Refusal::Conflict(message!("edit-scan-replaced"));
        let survey =
            self.scan().filter(|scan| scan.number == number).and_then(|scan| scan.survey).ok_or_else(replaced)?;
        if picks.is_empty() {
            return Err(Refusal::Invalid(message!("edit-nothing-picked")));
        }
        if picks.iter().filter(|(index, _)| *index >= survey.units.len()).count() > 1 {
            return Err(Refusal::Invalid(message!("edit-pick-one-reading")));
        }
        let known = bus_on(&config, &survey.bus.endpoint).map(|bus| bus.id.clone());
        let mut bus = Draft { kind: Kind::Bus, id: String::new(), is_new: known.is_none(), values: survey.bus_keys() };
        bus.id = known.unwrap_or_else(|| free_id(&config, &bus, &[]));
        let bus_id = bus.id.clone();
        let is_polled = config.instruments.iter().any(|unit| unit.bus == bus_id);
        let mut drafts = if is_polled { Vec::new() } else { vec![bus] };
        for (index, typed) in picks {
            let found = survey.finds().nth(index).ok_or_else(replaced)?;
            let mut values = found.keys();
            values.extend(typed);
            values.insert("bus".into(), bus_id.clone());
            if found.needs_decimals && values.get("decimals").is_none_or(String::is_empty) {
                let unit = &found.unit;
                let why = message!("edit-find-needs-decimals", model = unit.spec.title, address = unit.address);
                return Err(Refusal::Invalid(why));
            }
            drafts.push(Draft { kind: Kind::Instrument, id: String::new(), is_new: true, values });
        }
        self.save_tables(caller, version, drafts).await
    }
}

/// The ID of the instrument that `found` is in the config, if it has been added.
pub fn added_as(config: &Config, survey: &Survey, found: &Found) -> Option<String> {
    let bus = bus_on(config, &survey.bus.endpoint)?;
    let mut units = config.instruments.iter().filter(|unit| unit.bus == bus.id);
    units.find(|unit| !unit.is_addressed() || unit.address == found.unit.address).map(|unit| unit.id.clone())
}

fn bus_on<'a>(config: &'a Config, endpoint: &Endpoint) -> Option<&'a BusConfig> {
    let identity = endpoint.identity();
    config.buses.iter().find(|bus| bus.endpoint.identity() == identity).map(|bus| &**bus)
}

/// The line, and the rates to try on it.
fn line_of(config: &Config, request: &ScanRequest) -> Result<(BusConfig, Vec<u32>), Refusal> {
    let invalid = |why: Phrase| Refusal::Invalid(why.into());
    let endpoint = match [&request.serial, &request.other_serial, &request.tcp].map(|typed| typed.trim()) {
        ["", "", ""] => return Err(invalid(phrase!("edit-scan-needs-one-line"))),
        ["", "", address] => Endpoint::tcp(address).ok_or(invalid(phrase!("edit-scan-address-form")))?,
        [port, "", ""] | ["", port, ""] => {
            // What is found goes into the file by this name, which must hold wherever the server is started.
            Endpoint::Serial(serial::absolute(&serial_path(config, port)?))
        }
        _ => return Err(invalid(phrase!("edit-scan-needs-one-line"))),
    };
    let number = |typed: &str, range: std::ops::RangeInclusive<u32>, field: Phrase| match typed.trim() {
        "" => Ok(None),
        typed => typed.parse().ok().filter(|number| range.contains(number)).map(Some).ok_or_else(|| {
            Refusal::Invalid(message!("edit-scan-number-form", field, least = range.start(), most = range.end()))
        }),
    };
    let baud = number(&request.baud, 300..=921_600, phrase!("key-baud"))?;
    let timeout = number(&request.timeout_ms, 10..=10_000, phrase!("key-timeout"))?;
    let frame = match request.frame.trim() {
        "" => Frame::default(),
        typed => typed.parse().map_err(Refusal::Invalid)?,
    };
    let mut bus = BusConfig::new("scan".into(), endpoint, BAUD_RATES[0], frame);
    bus.telnet = request.telnet && !bus.is_serial();
    bus.timeout = timeout.map_or(survey::usual_timeout(&bus), |timeout| Duration::from_millis(timeout.into()));
    let mut bauds = baud.map_or(BAUD_RATES.into(), |baud| vec![baud]);
    bauds.truncate(if bus.is_serial() { usize::MAX } else { 1 });
    Ok((bus, bauds))
}

/// A scan would be a second master on a line that is polled, and either might take the other's replies for its own.
async fn check_unused(config: &Config, line: &Endpoint, is_vouched_for: bool) -> Result<(), NotScanned> {
    let in_use = config.instruments_by_bus();
    let buses: Vec<_> = config.buses.iter().filter(|bus| in_use.contains_key(bus.id.as_str())).collect();
    let polled = |bus: &BusConfig| Refusal::Conflict(message!("edit-line-is-polled", line, bus = bus.id)).into();
    let identity = line.identity();
    if let Some(bus) = buses.iter().find(|bus| bus.endpoint.identity() == identity) {
        return Err(polled(bus));
    }
    let wanted = addresses_of(line).await;
    if wanted.is_empty() {
        return Ok(());
    }
    let mut neighbour = None;
    for (bus, places) in buses.iter().zip(join_all(buses.iter().map(|bus| addresses_of(&bus.endpoint))).await) {
        if matches!(bus.endpoint, Endpoint::Tcp(_)) && places.iter().any(|place| wanted.contains(place)) {
            return Err(polled(bus));
        }
        if places.iter().any(|place| wanted.iter().any(|each| each.ip() == place.ip())) {
            neighbour = Some(bus);
        }
    }
    match neighbour.filter(|_| !is_vouched_for) {
        Some(bus) => Err(NotScanned::MayBeShared(message!("edit-host-is-polled", line = bus.endpoint, bus = bus.id))),
        None => Ok(()),
    }
}

/// Where on the network the other end of a line is.
async fn addresses_of(endpoint: &Endpoint) -> Vec<SocketAddr> {
    let name = match endpoint {
        Endpoint::Serial(_) => return Vec::new(),
        Endpoint::Listen { peer, .. } => return vec![(*peer, 0).into()],
        Endpoint::Tcp(name) | Endpoint::Udp { peer: name, .. } => name,
    };
    let found = tokio::time::timeout(MAX_LOOKUP, tokio::net::lookup_host(name)).await;
    let reached = |mut address: SocketAddr| {
        if address.ip().is_unspecified() {
            address.set_ip(IpAddr::from([127, 0, 0, 1]));
        }
        address
    };
    found.into_iter().flatten().flatten().map(reached).collect()
}
