//! `stadera check`.

use std::io::{Write, stdout};

use futures_util::{StreamExt, stream};

use super::ConfigFile;
use super::reading::{may_lack_point, shown};
use crate::config::protocol::Alibi;
use crate::config::{BusConfig, Config, InstrumentConfig, Problem};
use crate::crane::unlisted_on_ring;
use crate::field::HeldCall;
use crate::history::Room;
use crate::survey::{LineReport, Verdict, probe, probe_line};
use crate::text::Message;

const MAX_BUSES_AT_ONCE: usize = 64;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    file: ConfigFile,
    /// Also ask each unit, with reads only. Stop the server first: a port has one owner
    #[arg(long)]
    probe: bool,
}

pub(super) async fn run(args: Args) -> anyhow::Result<()> {
    if let Some(office) = args.file.office()? {
        crate::web::tls_of(&office.access)?;
        return Ok(writeln!(stdout(), "{}", message!("office-config-good", count = office.sites.len()))?);
    }
    let config = args.file.load()?;
    crate::web::load_tls(&config)?;
    let Config { buses, instruments, adders, .. } = &config;
    for warning @ Problem { cause, cure, .. } in &config.warnings {
        writeln!(stdout(), "{}", message!("config-warning", place = warning.place(&config.path), cause, cure))?;
    }
    let contents =
        message!("check-contents", buses = buses.len(), instruments = instruments.len(), adders = adders.len());
    writeln!(stdout(), "{}", message!("check-verdict", warnings = config.warnings.len(), contents))?;
    writeln!(stdout(), "{}", Room::of(&config.server.data_dir, &config.server.history_limits()).summary())?;

    let by_bus = config.instruments_by_bus();
    let reports = stream::iter(buses).map(async |bus| {
        let units: Vec<_> = by_bus.get(bus.id.as_str()).into_iter().flatten().map(|unit| &***unit).collect();
        report(&config, bus, &units, args.probe).await
    });
    let mut reports = reports.buffered(MAX_BUSES_AT_ONCE);
    let mut failures = 0;
    while let Some((lines, failed)) = reports.next().await {
        writeln!(stdout(), "{}", Message::joined(lines, "\n"))?;
        failures += failed;
    }
    anyhow::ensure!(failures == 0, message!("check-units-fail", failures, count = instruments.len()));
    Ok(())
}

/// The lines to print for a bus, and how many of its units fail.
async fn report(config: &Config, bus: &BusConfig, units: &[&InstrumentConfig], probes: bool) -> (Vec<Message>, usize) {
    let mut lines = vec![describe_bus(bus)];
    let call = if probes && !units.is_empty() { HeldCall::wait(bus).await } else { Ok(None) };
    let line = match &call {
        Ok(_) if probes => probe_line(bus, units).await,
        Ok(_) => LineReport::default(),
        Err(cause) => LineReport { failure: Some(cause.clone()), note: None },
    };
    lines.extend(line.note.map(|note| message!("check-note", note)));
    let mut failures = 0;
    for unit in units {
        let verdict = match &line.failure {
            Some(why) => Some(Verdict::Fails(why.clone())),
            None if probes => Some(probe_in_plant(config, bus, unit).await),
            None => None,
        };
        failures += usize::from(matches!(verdict, Some(Verdict::Fails(_))));
        lines.push(describe_unit(unit, verdict));
    }
    // The verdict on a unit that is not heard begins with the notice already.
    lines.extend(bus.notice().filter(|_| failures == 0).map(|note| message!("check-note", note)));
    (lines, failures)
}

async fn probe_in_plant(config: &Config, bus: &BusConfig, unit: &InstrumentConfig) -> Verdict {
    match probe(bus, unit).await {
        Verdict::Answers(reading) => {
            unlisted_on_ring(config, unit, &reading).map_or(Verdict::Answers(reading), Verdict::Fails)
        }
        other => other,
    }
}

fn describe_bus(bus: &BusConfig) -> Message {
    let BusConfig { id, endpoint, baud, frame, .. } = bus;
    let timeout = bus.timeout.as_millis();
    match bus.is_serial() {
        true => message!("check-serial-bus", id, endpoint, baud, frame, timeout),
        false => message!("check-network-bus", id, endpoint = bus.way(), timeout),
    }
}

fn describe_unit(unit: &InstrumentConfig, verdict: Option<Verdict>) -> Message {
    let InstrumentConfig { id, spec: model, speaks: protocol, address, .. } = unit;
    let name = if unit.name == *id { id.clone() } else { format!("{id} ({})", unit.name) };
    let settings = match unit.is_addressed() {
        true => message!("check-addressed-unit", name, model, protocol, address),
        false => message!("check-lone-unit", name, model, protocol),
    };
    match verdict {
        Some(verdict) => message!("check-probed-unit", settings, outcome = outcome(unit, verdict)),
        None => settings,
    }
}

fn outcome(unit: &InstrumentConfig, verdict: Verdict) -> Message {
    let reading = match verdict {
        Verdict::Answers(reading) => reading,
        Verdict::Untestable => return message!("check-untestable"),
        Verdict::Fails(cause) => return message!("check-failed", cause),
    };
    let value = shown(&reading, unit);
    if may_lack_point(&reading, unit) {
        message!("check-answers-without-point", value)
    } else if unit.trade && unit.speaks.alibi == Alibi::Ordered {
        message!("check-answers-without-keypad", value)
    } else {
        message!("check-answers", value)
    }
}
