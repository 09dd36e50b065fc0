//! Writes a survey as config, with a comment for all that the wire leaves open.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use toml_edit::{Document, Item};

use crate::cli::reading::shown;
use crate::config::protocol::Point;
use crate::config::{Endpoint, InstrumentConfig, OWN_PORT};
use crate::field::models::descriptor;
use crate::platform::serial;
use crate::survey::{Found, Survey};

/// A unit that takes longer than this to reply holds up the others on its line.
const SLOW_UNIT: Duration = Duration::from_millis(200);

/// What the file that the config is appended to holds already.
#[derive(Default)]
pub(super) struct Earlier {
    /// Whether it holds anything. Its last line may then have no end.
    has_text: bool,
    ids: HashSet<String>,
    /// Its bus for the line that was scanned.
    bus: Option<String>,
    /// The addresses of that bus's units; `None` for one that has no such key.
    addresses: Vec<Option<i64>>,
}

impl Earlier {
    /// `folder` is where the file is. One that is no TOML yet, as while it is being edited, still gives up its IDs.
    pub(super) fn read(text: &str, folder: &Path, endpoint: &Endpoint) -> Self {
        let mut earlier =
            Self { has_text: !text.is_empty(), ids: text.lines().filter_map(id_on).collect(), ..Self::default() };
        let Ok(file) = Document::parse(text) else { return earlier };
        let tables = |kind| {
            let all = file.get(kind);
            (0_usize..).map_while(move |index| all?.get(index))
        };
        let text_of = |table: &Item, key| Some(table.get(key)?.as_str()?.trim().to_owned());
        let leads_here = |bus: &&Item| {
            let tcp = text_of(bus, "tcp").and_then(|text| Endpoint::tcp(&text));
            let serial = text_of(bus, "serial").map(|port| Endpoint::Serial(serial::locate(folder, &port)));
            tcp.or(serial).is_some_and(|own| own.identity() == endpoint.identity())
        };
        let bus = tables("bus").find(leads_here).and_then(|bus| text_of(bus, "id"));
        let members = tables("instrument").filter(|unit| bus.is_some() && text_of(unit, "bus") == bus);
        earlier.addresses = members.map(|unit| unit.get("address")?.as_integer()).collect();
        let named = ["bus", "instrument", "adder"].into_iter().flat_map(tables);
        earlier.ids.extend(named.filter_map(|table| text_of(table, "id")));
        Self { bus, ..earlier }
    }

    /// The first of `candidates` that the file does not use.
    fn free_id(&mut self, mut candidates: impl Iterator<Item = String>) -> String {
        candidates.find(|id| self.ids.insert(id.clone())).unwrap_or_default()
    }

    fn free_unit_id(&mut self, unit: &InstrumentConfig, bus: &str) -> String {
        let stem = if unit.is_on_own_port() { unit.spec.name } else { &unit.id };
        let numbered = (2..).map(|number| format!("{bus}-{stem}-{number}"));
        self.free_id([stem.to_owned(), format!("{bus}-{stem}")].into_iter().chain(numbered))
    }

    fn holds(&self, unit: &InstrumentConfig) -> bool {
        let is_default = matches!(unit.address, 1 | OWN_PORT);
        self.addresses.iter().any(|address| address.map_or(is_default, |address| address == i64::from(unit.address)))
    }
}

/// The ID that a line gives. One behind a `#` counts too, since a scan prints its choices so, to be uncovered later.
fn id_on(line: &str) -> Option<String> {
    let pair = Document::parse(line.trim_start_matches(['#', ' '])).ok()?;
    Some(pair.get("id")?.as_str()?.trim().into())
}

pub(super) fn print(survey: &Survey, mut earlier: Earlier, out: &mut impl Write) -> io::Result<()> {
    if earlier.has_text {
        writeln!(out)?;
    }
    let bus = match earlier.bus.clone() {
        Some(id) => {
            let heading = match survey.bus.is_serial() {
                true => message!("scan-later-at-rate", bus = id, baud = survey.bus.baud),
                false => message!("scan-later", bus = id),
            };
            writeln!(out, "# {heading}")?;
            id
        }
        None => {
            let id = earlier.free_id((1..).map(|number| format!("line-{number}")));
            print_bus(survey, &id, out)?;
            id
        }
    };
    for found in &survey.units {
        if !earlier.holds(&found.unit) {
            print_unit(found, &earlier.free_unit_id(&found.unit, &bus), &bus, out)?;
            if found.delay > SLOW_UNIT && survey.units.len() > 1 {
                writeln!(out, "# poll_ms = 5000  # {}", message!("scan-slow-unit", delay = found.delay.as_millis()))?;
            }
        }
    }
    if let Some(first) = survey.choices.first().filter(|first| !earlier.holds(&first.unit)) {
        print_choices(&survey.choices, &earlier.free_unit_id(&first.unit, &bus), &bus, out)?;
    }
    for (protocol, address) in &survey.strangers {
        writeln!(out, "\n# {}", message!("scan-stranger", address, protocol))?;
    }
    for (address, cause) in &survey.unreadable {
        writeln!(out, "\n# {}", message!("scan-unreadable", address, cause))?;
    }
    Ok(())
}

/// Each way to read one unit, as a comment, so that none is in force until the user has chosen it.
fn print_choices(choices: &[Found], id: &str, bus: &str, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "\n# {}", message!("scan-choose-table"))?;
    for found in choices {
        let mut table = Vec::new();
        print_unit(found, id, bus, &mut table)?;
        for line in String::from_utf8_lossy(&table).lines() {
            writeln!(out, "{}{line}", if line.is_empty() { "" } else { "# " })?;
        }
    }
    Ok(())
}

fn print_bus(survey: &Survey, id: &str, out: &mut impl Write) -> io::Result<()> {
    let bus = &survey.bus;
    let endpoint = serde_json::Value::from(bus.endpoint.to_string());
    writeln!(out, "[[bus]]\nid = \"{id}\"")?;
    match bus.is_serial() {
        true => writeln!(out, "serial = {endpoint}\nbaud = {}\nframe = \"{}\"", bus.baud, bus.frame)?,
        false => writeln!(out, "tcp = {endpoint}")?,
    }
    if let Some(frame) = survey.frame_behind_gateway {
        writeln!(out, "# {}", message!("scan-frame-behind-gateway", frame))?;
    }
    if bus.telnet {
        writeln!(out, "telnet = true")?;
    }
    if survey.echo {
        writeln!(out, "echo = true")?;
    }
    match survey.own_timeout() {
        Some(timeout) => writeln!(out, "timeout_ms = {}", timeout.as_millis()),
        None => Ok(()),
    }
}

fn print_unit(found: &Found, id: &str, bus: &str, out: &mut impl Write) -> io::Result<()> {
    let unit = &found.unit;
    let now = message!("scan-now", value = shown(&found.reading, unit));
    let note = if found.needs_decimals { String::new() } else { format!("  # {now}") };
    writeln!(out, "\n[[instrument]]\nid = \"{id}\"{note}\nmodel = \"{}\"", unit.spec)?;
    writeln!(out, "bus = \"{bus}\"\nprotocol = \"{}\"", unit.speaks)?;
    if unit.is_addressed() && !unit.is_on_own_port() {
        writeln!(out, "address = {}", unit.address)?;
    }
    for line in (descriptor(unit).probe.variant_keys)(unit) {
        writeln!(out, "{line}")?;
    }
    if let Some(decimals) = unit.decimals {
        writeln!(out, "decimals = {decimals}")?;
    }
    remarks(found).try_for_each(|remark| writeln!(out, "{remark}"))?;
    for settings in found.alike_settings() {
        writeln!(out, "# {}", message!("scan-alike", settings))?;
    }
    Ok(())
}

/// The lines that the integrator should read.
fn remarks(found: &Found) -> impl Iterator<Item = String> {
    let InstrumentConfig { speaks: protocol, trade, .. } = found.unit;
    let lacks_decimals = found.needs_decimals || protocol.point == Point::Absent;
    let may_lack_decimals = !lacks_decimals && found.may_lack_point();
    let may_trade = protocol.allows_trade();
    let has_formats = descriptor(&found.unit).probe.formats.is_some();
    let unlabelled = protocol.is_unlabelled() && (has_formats || !protocol.is_polled());
    let remarks = [
        (lacks_decimals, "# decimals = ?  ", phrase!("scan-remark-decimals")),
        (may_lack_decimals, "# decimals = 1  ", phrase!("scan-remark-point")),
        (trade, "trade = true  ", phrase!("scan-remark-trade")),
        (may_trade && !trade, "# trade = true  ", phrase!("scan-remark-may-trade")),
        (found.misses_keypad_weighings(), "", phrase!("scan-remark-keypad")),
        (unlabelled, "# sends = \"net\"  ", phrase!("scan-remark-sends")),
    ];
    remarks.into_iter().filter(|(applies, ..)| *applies).map(|(_, key, remark)| format!("{key}# {remark}"))
}
