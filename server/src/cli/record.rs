//! `stadera record`.

use std::cell::Cell;
use std::fs::File;
use std::future::pending;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, anyhow, bail, ensure};
use futures_util::future::join_all;
use tokio::io::{copy, sink};
use tokio::time::{Instant, sleep};

use super::address::parse_tcp;
use crate::capture::{Recorder, Tally};
use crate::config::{BusConfig, Config, Endpoint, Frame, InstrumentConfig};
use crate::field::{self, Connect, HeldCall, Stream};
use crate::plant::BusGroup;
use crate::platform::signals::Signals;
use crate::text::Message;

const REOPEN_PAUSE: Duration = Duration::from_millis(500);

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("line").required(true))]
pub(super) struct Args {
    /// Listen on this serial port, and send nothing
    #[arg(long, value_name = "DEV", group = "line")]
    serial: Option<String>,
    /// Listen to this instrument or gateway, and send nothing
    #[arg(long, value_name = "ADDR", group = "line", value_parser = parse_tcp)]
    tcp: Option<Endpoint>,
    /// Poll a bus of this plant file as the server does. Stop the server first: a port has one owner
    #[arg(long, value_name = "FILE", group = "line", requires = "bus")]
    config: Option<PathBuf>,
    /// The bus of --config
    #[arg(long, value_name = "ID", conflicts_with_all = ["serial", "tcp"])]
    bus: Option<String>,
    /// The baud rate of --serial
    #[arg(long, default_value_t = 9600, conflicts_with_all = ["tcp", "config"])]
    #[arg(value_parser = clap::value_parser!(u32).range(300..=921_600))]
    baud: u32,
    /// The data bits, parity and stop bits of --serial
    #[arg(long, default_value_t, conflicts_with_all = ["tcp", "config"])]
    frame: Frame,
    /// Stop after this long [default: at Ctrl-C, or when the file has 7 MiB]
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..))]
    seconds: Option<u32>,
    /// The file to write
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
}

/// The line to record, and the units to poll on it.
struct Source {
    bus: Arc<BusConfig>,
    units: Vec<Arc<InstrumentConfig>>,
}

pub(super) async fn run(args: Args) -> anyhow::Result<()> {
    let mut signals = Signals::new()?;
    let source = args.source()?;
    let file = args.output.display();
    // The line is opened before the file is made, so that a mistyped port does not cost an earlier capture.
    let connect = field::connect(Arc::clone(&source.bus));
    let first_stream = tokio::select! {
    opened = open_first(&source.bus, &connect) => opened?,
    () = signals.stop() => return Ok(()),
        };
    let recorder = File::create(&args.output).and_then(|output| Recorder::start(output, &source.notes()));
    let recorder = recorder.with_context(|| message!("record-cannot-write", file))?;
    eprintln!("{}", message!("record-started", line = source.bus.endpoint, file));
    let time_is_up = async {
        match args.seconds {
            Some(seconds) => sleep(Duration::from_secs(seconds.into())).await,
            None => pending().await,
        }
    };
    tokio::select! {
        () = source.run(tapped(first_stream, connect, recorder.clone())) => {}
        () = recorder.stopped() => {}
        () = time_is_up => {}
        () = signals.stop() => {}
    }
    let Tally { received, sent, is_full } = recorder.finish().with_context(|| message!("record-cannot-write", file))?;
    if is_full {
        eprintln!("{}", message!("record-file-full", most = Recorder::MAX_FILE_MIB));
    }
    eprintln!("{}", message!("record-finished", file, received, sent));
    match (received, sent) {
        (0, 0) => bail!(message!("record-nothing-came")),
        (0, _) => bail!(message!("record-nothing-answered")),
        _ => Ok(()),
    }
}

impl Args {
    fn source(&self) -> anyhow::Result<Source> {
        let (Some(path), Some(id)) = (&self.config, &self.bus) else {
            let endpoint = self.serial.clone().map(Endpoint::Serial).or(self.tcp.clone());
            let endpoint = endpoint.with_context(|| message!("record-needs-line"))?;
            let bus = BusConfig::new(endpoint.to_string(), endpoint, self.baud, self.frame);
            return Ok(Source { bus: Arc::new(bus), units: Vec::new() });
        };
        let is_the_config =
            self.output.canonicalize().is_ok_and(|output| path.canonicalize().is_ok_and(|path| path == output));
        ensure!(!is_the_config, message!("record-over-config"));
        let config = Config::load(path)?;
        let Some(bus) = config.buses.iter().find(|bus| bus.id == *id) else {
            let buses: Vec<_> = config.buses.iter().map(|bus| bus.id.as_str()).collect();
            bail!(message!("record-no-such-bus", bus = id, buses = buses.join(", ")));
        };
        // No ledger is open, so nothing here may make a weighing.
        let never_weighing = |unit: &InstrumentConfig| InstrumentConfig { auto_weigh_above: None, ..unit.clone() };
        let units = config.instruments.iter().filter(|unit| unit.bus == *id);
        Ok(Source { bus: Arc::clone(bus), units: units.map(|unit| Arc::new(never_weighing(unit))).collect() })
    }
}

impl Source {
    /// The file's comments: what its reader needs in order to write a config for it.
    fn notes(&self) -> Vec<Message> {
        let BusConfig { endpoint, baud, frame, .. } = &*self.bus;
        let time = chrono::Utc::now().format("%Y-%m-%d %H:%M:%S");
        let mut notes = vec![message!("record-note-origin", time, version = crate::VERSION)];
        notes.push(match self.bus.is_serial() {
            true => message!("record-note-serial", line = endpoint, baud, frame),
            false => message!("record-note-network", line = self.bus.way()),
        });
        for unit in &self.units {
            let InstrumentConfig { id, spec: model, speaks: protocol, address, .. } = &**unit;
            notes.push(message!("record-note-unit", id, model, protocol, address));
        }
        notes.push(message!("record-note-legend"));
        notes
    }

    /// Keeps the line open and its units polled, until it is dropped.
    async fn run(&self, connect: Connect) {
        if self.units.is_empty() {
            loop {
                if let Ok(mut stream) = connect().await {
                    drop(copy(&mut stream, &mut sink()).await);
                }
                sleep(REOPEN_PAUSE).await;
            }
        }
        let units: Vec<_> = self.units.iter().collect();
        let (_running, notes) = BusGroup::start(Arc::clone(&self.bus), &units, connect, (Instant::now(), 0));
        // What the instruments would have the ledger write is thrown away.
        join_all(notes.into_iter().map(async |mut notes| while notes.recv().await.is_some() {})).await;
    }
}

async fn open_first(bus: &BusConfig, connect: &Connect) -> anyhow::Result<Box<dyn Stream>> {
    let _call = HeldCall::wait(bus).await?;
    connect().await.map_err(|cause| anyhow!(cause))
}

/// A way to the line that records it. It gives `first`, and after that opens the line anew.
fn tapped(first: Box<dyn Stream>, connect: Connect, recorder: Recorder) -> Connect {
    let first = Cell::new(Some(first));
    Rc::new(move || {
        let opened = first.take().ok_or_else(|| connect());
        let recorder = recorder.clone();
        Box::pin(async move {
            match opened {
                Ok(stream) => Ok(recorder.tap(stream)),
                Err(opening) => Ok(recorder.tap(opening.await?)),
            }
        })
    })
}
