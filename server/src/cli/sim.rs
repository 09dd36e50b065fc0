//! `stadera sim`: one unit's firmware behind a port, driven from standard input.

use std::fmt::Display;
use std::io::{BufRead, Read, stdin};
use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};

use anyhow::{anyhow, bail, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use stadera_sim::{Bus, COMMANDS, Command, Habit, Host, Identity, Line, Personality, Setup, Switch};
use stadera_wire::{Model, Protocol};

use super::address::resolve;
use super::firmware::keys::read_public;
use super::sim_indicator;
use crate::config::text;
use crate::platform::signals::Signals;

const INDICATOR: &str = "indicator";
const MAX_LINE_BYTES: u64 = 1024;

#[derive(clap::Args)]
#[command(after_help = format!("Lines on standard input:\n{}", help()))]
pub(super) struct Args {
    /// The instrument
    #[arg(ignore_case = true, value_parser = models())]
    model: Kind,
    /// What it speaks: a protocol of the plant file, or a fieldbus: profibus, devicenet, canopen, ethernet-ip, profinet
    /// or ethercat
    #[arg(long)]
    protocol: String,
    #[command(flatten)]
    port: Port,
    /// Its address, on a fieldbus too; 1 unless given, but a dat1400 on --tcp is then on its own port, FFh
    #[arg(long, value_name = "N")]
    address: Option<u8>,
    #[command(flatten)]
    indicator: sim_indicator::Args,
    /// Its baud rate; the factory's unless given
    #[arg(long)]
    baud: Option<u32>,
    /// Keep its flash in this folder, so that settings and weighings outlive the process
    #[arg(long, value_name = "DIR")]
    state: Option<PathBuf>,
    /// Start a dat1400 calibrated and sealed, with its alibi memory on
    #[arg(long)]
    trade: bool,
    /// Which firmware it runs: Stadera's, or the maker's (stock) as the manual describes it
    #[arg(long, ignore_case = true, value_parser = personalities())]
    personality: Option<Personality>,
    /// With the maker's firmware, follow this other reading of the manual; may be repeated, and a wrong name lists the right ones
    #[arg(long = "switch", value_name = "NAME")]
    switches: Vec<String>,
    /// On a dat1400, our firmware without the registers that it adds; on any other model, --personality stock
    #[arg(long)]
    stock: bool,
    /// Put it behind a gateway that misbehaves in this way; needs --tcp, may be repeated, and a wrong name lists the right ones
    #[arg(long = "habit", value_name = "NAME")]
    habits: Vec<String>,
    /// Feed it a recorded signal: rows of seconds and a load
    #[arg(long, value_name = "FILE")]
    replay: Option<PathBuf>,
    /// Give it a boot loader with this public key, so that it takes `stadera firmware update`
    #[arg(long, value_name = "FILE")]
    update_key: Option<PathBuf>,
    /// Decides its noise and random faults
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

/// What is simulated.
#[derive(Clone, Copy)]
enum Kind {
    Firmware(Model),
    Indicator,
}

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
struct Port {
    /// Make a pty, and this symbolic link to it
    #[arg(long, value_name = "LINK")]
    pty: Option<PathBuf>,
    /// Use this serial device
    #[arg(long, value_name = "DEV")]
    serial: Option<PathBuf>,
    /// Listen here, as in 127.0.0.1:1800
    #[arg(long, value_name = "ADDR", value_parser = resolve)]
    tcp: Option<SocketAddr>,
    /// Use this network interface, for profinet or ethercat
    #[arg(long, value_name = "NAME")]
    interface: Option<String>,
}

fn models() -> impl TypedValueParser<Value = Kind> {
    let names = Model::ALL.iter().filter(|model| **model != Model::Modbus).map(|model| model.name());
    let named = |name: String| Model::from_name(&name).map_or(Kind::Indicator, Kind::Firmware);
    PossibleValuesParser::new(names.chain([INDICATOR])).map(named)
}

fn personalities() -> impl TypedValueParser<Value = Personality> {
    let named =
        |name: String| if name.eq_ignore_ascii_case("stock") { Personality::Stock } else { Personality::Firmware };
    PossibleValuesParser::new(["firmware", "stock"]).map(named)
}

fn help() -> String {
    format!("{COMMANDS}\n{}", phrase!("sim-own-commands"))
}

pub(super) async fn run(args: Args) -> anyhow::Result<()> {
    let mut signals = Signals::new()?;
    let (setup, title) = match args.model {
        Kind::Firmware(model) => (args.setup(model)?, model.title()),
        Kind::Indicator => (args.indicator_setup()?, INDICATOR),
    };
    let habits = args.choose("habit", &args.habits, Habit::all)?;
    let line = Line::new([setup], args.seed)?;
    ensure!(args.habits.is_empty() || args.port.tcp.is_some(), message!("sim-habit-needs-tcp"));
    let mut line = habits.into_iter().fold(line, Line::with_habit);
    if let Some(path) = &args.replay {
        line.command(stadera_sim::Instant(0), 0, &replay(path)?)?;
    }
    let host = Arc::new(match args.port {
        Port { pty: Some(link), .. } => Host::pty(line, link)?,
        Port { serial: Some(device), .. } => Host::serial(line, device)?,
        Port { tcp: Some(address), .. } => Host::tcp(line, address)?,
        Port { interface: Some(name), .. } => Host::interface(line, &name)?,
        Port { .. } => bail!(message!("sim-needs-port")),
    });
    println!("{}", message!("sim-listening", model = title, protocol = args.protocol, port = host.endpoint()));
    let lent = Arc::downgrade(&host);
    std::thread::Builder::new().name("input".into()).spawn(move || obey(&lent))?;
    signals.stop().await;
    Ok(())
}

impl Args {
    fn indicator_setup(&self) -> anyhow::Result<Setup> {
        let is_for_firmware = self.state.is_some() || self.personality.is_some() || !self.switches.is_empty();
        ensure!(!is_for_firmware && !self.stock, message!("sim-not-on-indicator"));
        let setup = Setup::indicator(self.indicator.dialect(&self.protocol, self.address)?);
        Ok(self.baud.into_iter().fold(setup, Setup::baud))
    }

    fn setup(&self, model: Model) -> anyhow::Result<Setup> {
        ensure!(!self.indicator.are_given(), message!("sim-only-on-indicator"));
        let mut setup = match Protocol::from_name(&self.protocol).filter(|each| model.protocols().contains(each)) {
            Some(protocol) => {
                let tcp = self.port.tcp.is_some();
                ensure!(tcp || protocol != Protocol::ModbusTcp, message!("sim-modbus-tcp-needs-tcp"));
                let own_port = tcp && model == Model::Dat1400 && protocol != Protocol::ModbusRtu;
                if own_port { Setup::new(model, protocol).ethernet() } else { Setup::new(model, protocol) }
            }
            None => Setup::fieldbus(model, self.bus(model)?),
        };
        setup = self.address.into_iter().filter(|&address| address != 0xFF).fold(setup, Setup::address);
        setup = self.baud.into_iter().fold(setup, Setup::baud);
        setup = self.state.iter().fold(setup, Setup::state);
        if let Some(path) = &self.update_key {
            setup = setup.update_key(read_public(path)?);
        }
        setup = if self.stock && model == Model::Dat1400 { setup.stock() } else { setup };
        setup = setup.personality(self.personality(model)?);
        setup = self
            .choose("switch", &self.switches, |protocol| Switch::all(model, protocol))?
            .into_iter()
            .fold(setup, Setup::switch);
        Ok(if self.trade { setup.trade() } else { setup })
    }

    /// The fieldbus that `--protocol` names, if the model and the port suit it.
    fn bus(&self, model: Model) -> anyhow::Result<Bus> {
        let buses = Identity::of(model).map_or(&[][..], |identity| identity.buses);
        let Some(&bus) = buses.iter().find(|bus| bus.name().eq_ignore_ascii_case(&self.protocol)) else {
            let protocols = model.protocols().iter().map(|protocol| protocol.name());
            let names: Vec<_> = protocols.chain(buses.iter().map(|bus| bus.name())).collect();
            bail!(message!("sim-no-such-protocol", model, protocol = self.protocol, protocols = names.join(", ")))
        };
        match bus {
            Bus::EthernetIp => ensure!(self.port.tcp.is_some(), message!("sim-bus-needs-tcp", bus)),
            Bus::Profinet | Bus::EtherCat => {
                ensure!(self.port.interface.is_some(), message!("sim-bus-needs-interface", bus))
            }
            _ => ensure!(self.port.interface.is_none(), message!("sim-bus-needs-port", bus)),
        }
        Ok(bus)
    }

    fn personality(&self, model: Model) -> anyhow::Result<Personality> {
        let means_stock = self.stock && model != Model::Dat1400;
        let chosen = self.personality.unwrap_or(if means_stock { Personality::Stock } else { Personality::Firmware });
        let is_stock = chosen == Personality::Stock;
        ensure!(is_stock || !means_stock, message!("sim-stock-given-twice", model));
        ensure!(is_stock || self.switches.is_empty(), message!("sim-firmware-has-no-switches"));
        Ok(chosen)
    }

    /// The choices of these names, among those that `all` gives for the protocol.
    fn choose<T: Copy + Display>(
        &self,
        option: &str,
        names: &[String],
        all: impl Fn(Protocol) -> Vec<T>,
    ) -> anyhow::Result<Vec<T>> {
        let (model, protocol) = match self.model {
            Kind::Firmware(model) => (model.name(), Protocol::from_name(&self.protocol)),
            // A gateway can do to an indicator all that it does to any stream.
            Kind::Indicator => (INDICATOR, Some(Protocol::Continuous)),
        };
        let choices = protocol.map(all).unwrap_or_default();
        let find = |name: &String| {
            let found = choices.iter().copied().find(|choice| choice.to_string().eq_ignore_ascii_case(name));
            found.ok_or_else(|| {
                let known: Vec<_> = choices.iter().map(T::to_string).collect();
                let cure = if known.is_empty() {
                    message!("sim-has-none")
                } else {
                    message!("sim-write-one-of", names = known.join(", "))
                };
                anyhow!(message!("sim-no-such-choice", model, protocol = self.protocol, option, name, cure))
            })
        };
        names.iter().map(find).collect()
    }
}

fn replay(path: &Path) -> anyhow::Result<Command> {
    let read = || anyhow::Ok(text::read(path)?.parse()?);
    read()
        .map(Command::Replay)
        .map_err(|error| anyhow!(message!("sim-cannot-replay", file = path.display(), cause = error)))
}

/// Carries out standard input until it ends, which leaves the unit running.
fn obey(host: &Weak<Host>) {
    let mut input = stdin().lock();
    let mut bytes = Vec::new();
    while input.by_ref().take(MAX_LINE_BYTES).read_until(b'\n', &mut bytes).is_ok_and(|count| count > 0) {
        let Some(host) = host.upgrade() else { return };
        let outcome = if bytes.len() as u64 == MAX_LINE_BYTES && !bytes.ends_with(b"\n") {
            drop(input.skip_until(b'\n'));
            Err(anyhow!(message!("sim-line-too-long", most = MAX_LINE_BYTES)))
        } else {
            carry_out(&host, String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').trim())
        };
        outcome.unwrap_or_else(|error| eprintln!("{}", message!("cli-error", error)));
        bytes.clear();
    }
}

fn carry_out(host: &Host, line: &str) -> anyhow::Result<()> {
    match line.split_once(char::is_whitespace).unwrap_or((line, "")) {
        (comment, _) if comment.is_empty() || comment.starts_with('#') => {}
        ("help", _) => println!("{}", help()),
        ("show", "") => {
            let truth = host.truth(0)?;
            let lines = truth.panel.iter().flat_map(|(_, screen)| &screen.lines).filter(|line| !line.is_empty());
            println!("{truth}{}", lines.map(|line| format!(" [{line}]")).collect::<String>());
        }
        ("alibi", "") => {
            let records: Vec<_> = host.alibi(0)?.iter().map(|(id, net)| format!("{id} = {net}")).collect();
            println!("{}", message!("sim-alibi-memory", records = records.join(", ")));
        }
        ("replay", path) => host.command(0, &replay(Path::new(path.trim()))?)?,
        _ => host.run(0, line)?,
    }
    Ok(())
}
