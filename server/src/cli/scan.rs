//! `stadera scan`.

use std::cell::Cell;
use std::io::{self, IsTerminal, Write, stderr, stdout};
use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

use anyhow::Context;
use stadera_wire::{Model, Protocol};

use super::check::shown;
use crate::config::{BAUD_RATES, BusConfig, Endpoint, Frame, OWN_PORT};
use crate::survey::{Found, Survey, Sweep, sweep};

/// How often progress is written where it cannot overwrite itself.
const LOG_PERIOD: Duration = Duration::from_secs(1);

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("line").required(true))]
pub(super) struct Args {
    /// A serial port, like /dev/ttyUSB0
    #[arg(long, value_name = "DEV", group = "line")]
    serial: Option<String>,
    /// An instrument or a gateway, like 192.0.2.10:1800
    #[arg(long, value_name = "ADDR", group = "line", value_parser = parse_tcp)]
    tcp: Option<Endpoint>,
    /// Try only this rate; may be repeated [default: 1200 to 115200]
    #[arg(long, value_parser = clap::value_parser!(u32).range(300..=921_600))]
    baud: Vec<u32>,
    /// Data bits, parity and stop bits
    #[arg(long, default_value_t)]
    frame: Frame,
    /// The addresses to ask
    #[arg(long, value_name = "FIRST-LAST", default_value = "1-32", value_parser = parse_addresses)]
    addresses: RangeInclusive<u8>,
    /// How long to wait for each reply [default: 50 on a serial port, 150 on TCP]
    #[arg(long, value_parser = clap::value_parser!(u64).range(10..=10_000))]
    timeout_ms: Option<u64>,
}

fn parse_tcp(text: &str) -> Result<Endpoint, String> {
    Endpoint::tcp(text).ok_or(format!("write {}", Endpoint::TCP_FORM))
}

fn parse_addresses(text: &str) -> Result<RangeInclusive<u8>, &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    match (first.parse(), last.parse()) {
        (Ok(first @ 1..), Ok(last @ ..=247)) if first <= last => Ok(first..=last),
        _ => Err("write one address or a range within 1 to 247, like 1-32"),
    }
}

pub(super) async fn run(args: Args) -> anyhow::Result<()> {
    let serial = args.serial.map(|name| {
        // The config that is printed may be saved anywhere, and its paths are relative to itself.
        let absolute = std::path::absolute(&name).ok().filter(|_| cfg!(unix));
        Endpoint::Serial(absolute.map_or(name, |path| path.display().to_string()))
    });
    let mut bus = BusConfig::new(
        "line-1".into(),
        serial.or(args.tcp).context("give --serial or --tcp")?,
        BAUD_RATES[0],
        args.frame,
    );
    bus.timeout = Duration::from_millis(args.timeout_ms.unwrap_or(if bus.is_serial() { 50 } else { 150 }));
    let mut bauds = if args.baud.is_empty() { BAUD_RATES.into() } else { args.baud };
    bauds.truncate(if bus.is_serial() { usize::MAX } else { 1 });

    let (terminal, logged) = (stderr().is_terminal(), Cell::new(None::<Instant>));
    let progress = |step: &str| {
        if terminal {
            eprint!("\r\x1b[K{step}");
        } else if logged.get().is_none_or(|at| at.elapsed() >= LOG_PERIOD) {
            logged.set(Some(Instant::now()));
            eprintln!("{step}");
        }
    };
    let survey = sweep(&Sweep { bus, bauds, addresses: args.addresses, progress: &progress }).await;
    if terminal {
        progress("");
    }
    let survey = survey?.context(
        "nothing answered. Check power and wiring (A and B), or try --frame 8E1, --addresses 1-247 or a longer \
         --timeout-ms. A unit that sends only with a weighing cannot be found",
    )?;
    eprintln!(
        "Found: {}. The wire does not tell a weight's unit: add `unit` where it is not kg.",
        survey.units.len() + survey.strangers.len()
    );
    Ok(print(&survey, &mut stdout().lock())?)
}

fn print(survey: &Survey, out: &mut impl Write) -> io::Result<()> {
    let bus = &survey.bus;
    let endpoint = serde_json::Value::from(bus.endpoint.to_string());
    writeln!(out, "[[bus]]\nid = \"{}\"", bus.id)?;
    match bus.is_serial() {
        true => writeln!(out, "serial = {endpoint}\nbaud = {}\nframe = \"{}\"", bus.baud, bus.frame)?,
        false => writeln!(out, "tcp = {endpoint}")?,
    }
    if survey.echo {
        writeln!(out, "echo = true")?;
    }
    if let Some(timeout) = survey.timeout.filter(|_| bus.is_serial()) {
        writeln!(out, "timeout_ms = {}", timeout.as_millis())?;
    }
    survey.units.iter().try_for_each(|found| print_unit(found, out))?;
    survey.strangers.iter().try_for_each(|(protocol, address)| {
        writeln!(
            out,
            "\n# Address {address} answers {protocol} like no known model. A Modbus device needs a [[profile]]."
        )
    })
}

fn print_unit(found: &Found, out: &mut impl Write) -> io::Result<()> {
    let unit = &found.unit;
    let own_port = unit.model == Model::Dat1400 && unit.address == OWN_PORT;
    let id = if own_port { unit.model.name() } else { &unit.id };
    let note = if found.needs_decimals { String::new() } else { format!("  # now: {}", shown(&found.reading, unit)) };
    writeln!(out, "\n[[instrument]]\nid = \"{id}\"{note}\nmodel = \"{}\"", unit.model)?;
    writeln!(out, "bus = \"{}\"\nprotocol = \"{}\"", unit.bus, unit.protocol)?;
    if unit.is_addressed() && !own_port {
        writeln!(out, "address = {}", unit.address)?;
    }
    if unit.model == Model::Ce1 {
        writeln!(out, "digits = \"{}\"", unit.digits.name())?;
    }
    if found.needs_decimals || unit.model == Model::Ce1 {
        writeln!(out, "# decimals = ?  # its frames have no point: write 0 if its display is like 1234, 1 if 123.4")?;
    }
    if unit.model == Model::Dat1400 && unit.protocol != Protocol::Continuous {
        writeln!(out, "# trade = true  # if it is in trade mode; without this, its alibi weighings are not recorded")?;
    }
    if unit.is_scale() && !unit.protocol.is_polled() && unit.protocol != Protocol::Adder {
        writeln!(out, "# sends = \"net\"  # its frames do not say what they hold: write what the unit is set to")?;
    }
    found.alike.iter().try_for_each(|other| match other.model {
        Model::Ce1 => writeln!(out, "# The wire cannot tell it from digits = \"{}\".", other.digits.name()),
        model => {
            writeln!(out, "# The wire cannot tell it from model = \"{model}\" with protocol = \"{}\".", other.protocol)
        }
    })
}
