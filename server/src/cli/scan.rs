//! `stadera scan`.

mod choice;
mod print;

use std::cell::Cell;
use std::io::{IsTerminal, stderr, stdin, stdout};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, bail};

use super::address::parse_tcp;
use super::reading::{may_lack_point, shown};
use crate::config::{BAUD_RATES, BusConfig, Endpoint, Frame, text};
use crate::field::spell;
use crate::platform::serial;
use crate::survey::{Found, Sweep, USUAL_ADDRESSES, parse_addresses, sweep, usual_timeout};
use crate::text::Message;
use print::{Earlier, print};

/// How often progress is written where it cannot overwrite itself.
const LOG_PERIOD: Duration = Duration::from_secs(1);

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("line").required(true))]
pub(super) struct Args {
    /// A serial port, like /dev/ttyUSB0 or COM3
    #[arg(long, value_name = "DEV", group = "line")]
    serial: Option<String>,
    /// An instrument or a gateway, like 192.0.2.10:1800
    #[arg(long, value_name = "ADDR", group = "line", value_parser = parse_tcp)]
    tcp: Option<Endpoint>,
    /// The gateway at --tcp is in telnet mode
    #[arg(long, conflicts_with = "serial")]
    telnet: bool,
    /// Try only this rate; may be repeated [default: 1200 to 115200]
    #[arg(long, value_parser = clap::value_parser!(u32).range(300..=921_600))]
    baud: Vec<u32>,
    /// Data bits, parity and stop bits
    #[arg(long, default_value_t)]
    frame: Frame,
    /// The addresses to ask
    #[arg(long, value_name = "FIRST-LAST", default_value = USUAL_ADDRESSES, value_parser = parse_addresses)]
    addresses: RangeInclusive<u8>,
    /// How long to wait for each reply [default: 50 on a serial port, 150 on TCP]
    #[arg(long, value_parser = clap::value_parser!(u64).range(10..=10_000))]
    timeout_ms: Option<u64>,
    /// The plant file that the output is meant for, whose IDs and units are left alone [default: the file behind `>>`]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
}

pub(super) async fn run(args: Args) -> anyhow::Result<()> {
    // The config that is printed may be saved anywhere, and its paths are relative to itself.
    let serial = args.serial.map(|name| Endpoint::Serial(serial::absolute(&name)));
    let mut bus = BusConfig::new(
        "line-1".into(),
        serial.or(args.tcp).context(phrase!("scan-needs-line"))?,
        BAUD_RATES[0],
        args.frame,
    );
    bus.telnet = args.telnet;
    bus.timeout = args.timeout_ms.map_or(usual_timeout(&bus), Duration::from_millis);
    let mut bauds = if args.baud.is_empty() { BAUD_RATES.into() } else { args.baud };
    bauds.truncate(if bus.is_serial() { usize::MAX } else { 1 });

    let earlier = earlier_config(args.config, &bus.endpoint)?;
    let terminal = stderr().is_terminal();
    let logged = Cell::new(None::<Instant>);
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
    let mut survey = survey?.context(phrase!("scan-nothing-answered"))?;
    if let Some(example) = &survey.example {
        eprintln!("{}", message!("scan-example", bytes = spell(example)));
    }
    choice::decide(&mut survey, stdin().is_terminal().then(|| stdin().lock()), &mut stderr())?;
    let count = survey.count();
    let units_are_told = survey.units.len() == count && survey.units.iter().all(|found| found.reading.unit.is_some());
    eprintln!(
        "{}",
        if units_are_told { message!("scan-found-with-units", count) } else { message!("scan-found", count) }
    );
    survey.units.iter().filter_map(advice).for_each(|advice| eprintln!("{advice}"));
    Ok(print(&survey, earlier, &mut stdout().lock())?)
}

/// What must not be overlooked among the comments.
fn advice(found: &Found) -> Option<Message> {
    let Found { unit, reading, .. } = found;
    let model = unit.spec.title;
    let address = unit.address;
    if unit.trade {
        Some(message!("scan-advice-trade", model, address))
    } else if found.needs_decimals {
        Some(message!("scan-advice-needs-decimals", model, address))
    } else if may_lack_point(reading, unit) {
        Some(message!("scan-advice-may-lack-point", model, address, value = shown(reading, unit)))
    } else {
        None
    }
}

/// What the file that was `named` holds, or else the one behind `>>`, where the system can open that again for reading.
fn earlier_config(named: Option<PathBuf>, line: &Endpoint) -> anyhow::Result<Earlier> {
    let appended_to = Path::new("/proc/self/fd/1").canonicalize().ok().filter(|output| output.is_file());
    let bytes = appended_to.as_deref().and_then(|file| text::read_bytes(file).ok()).unwrap_or_default();
    if text::encoding(&bytes).is_ok_and(|encoding| !encoding.is_ascii_compatible()) {
        bail!(message!("scan-cannot-append-to-utf-16"));
    }
    let Some(file) = named.as_ref().or(appended_to.as_ref()) else { return Ok(Earlier::default()) };
    let text = match text::read(file) {
        Err(error) if named.is_some() => bail!(message!("config-cannot-read-file", cause = text::explain(&error))),
        read => read.unwrap_or_default(),
    };
    Ok(Earlier::read(&text, file.parent().unwrap_or(file), line))
}
