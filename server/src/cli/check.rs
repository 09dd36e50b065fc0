//! `stadera check`.

use std::io::{Write, stdout};

use futures_util::{StreamExt, stream};

use super::ConfigFile;
use crate::config::{BusConfig, Config, InstrumentConfig, Problem};
use crate::field::{Reading, State};
use crate::survey::{Verdict, probe};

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
    let config = args.file.load()?;
    crate::web::load_tls(&config)?;
    let Config { buses, instruments, adders, .. } = &config;
    let counts = [
        (buses.len(), "bus", "buses"),
        (instruments.len(), "instrument", "instruments"),
        (adders.len(), "adder", "adders"),
    ];
    let counts = counts.map(|(count, one, many)| format!("{count} {}", if count == 1 { one } else { many }));
    for Problem { line, cause, cure } in &config.warnings {
        let line = line.map(|line| format!(":{line}")).unwrap_or_default();
        writeln!(stdout(), "{}{line}: warning: {cause}\n    cure: {cure}", config.path.display())?;
    }
    let verdict = match config.warnings.len() {
        0 => "is sound".into(),
        1 => "can be used, with 1 warning".into(),
        count => format!("can be used, with {count} warnings"),
    };
    writeln!(stdout(), "The config {verdict}: {}.", counts.join(", "))?;

    let (by_bus, mut failures) = (config.instruments_by_bus(), 0);
    let reports = stream::iter(buses).map(async |bus| {
        let mut report = vec![(describe_bus(bus), true)];
        for unit in by_bus.get(bus.id.as_str()).into_iter().flatten() {
            report.push(describe_unit(unit, if args.probe { Some(probe(bus, unit).await) } else { None }));
        }
        report
    });
    let mut reports = reports.buffered(MAX_BUSES_AT_ONCE).flat_map(stream::iter);
    while let Some((line, sound)) = reports.next().await {
        writeln!(stdout(), "{line}")?;
        failures += usize::from(!sound);
    }
    anyhow::ensure!(failures == 0, "{failures} of {} units cannot be read", instruments.len());
    Ok(())
}

fn describe_bus(bus: &BusConfig) -> String {
    let rate = if bus.is_serial() { format!(", {} baud, {}", bus.baud, bus.frame) } else { String::new() };
    format!("bus {}: {}{rate}, timeout {} ms", bus.id, bus.endpoint, bus.timeout.as_millis())
}

fn describe_unit(unit: &InstrumentConfig, verdict: Option<Verdict>) -> (String, bool) {
    let name = if unit.name == unit.id { String::new() } else { format!(" ({})", unit.name) };
    let address = if unit.is_addressed() { format!(", address {}", unit.address) } else { String::new() };
    let outcome = match &verdict {
        None => String::new(),
        Some(Verdict::Answers(reading)) => format!(": answers, {}", shown(reading, unit)),
        Some(Verdict::Untestable) => ": the line is open, and it sends only with a weighing".into(),
        Some(Verdict::Fails(why)) => format!(": FAILED, {why}"),
    };
    (
        format!("  {}{name}: {}, {}{address}{outcome}", unit.id, unit.model, unit.protocol),
        !matches!(verdict, Some(Verdict::Fails(_))),
    )
}

/// The value, or the state that stands in its place.
pub(super) fn shown(reading: &Reading, unit: &InstrumentConfig) -> String {
    match reading.main().filter(|_| reading.state == State::Ok) {
        Some(value) => format!("{value} {}", unit.unit).trim_end().into(),
        None => reading.state.name().into(),
    }
}
