//! Runs a [`Line`] in real time, on a thread of its own, behind a pty, a serial device or a TCP listener.

mod network;
#[cfg_attr(not(target_os = "linux"), path = "no_pty.rs")]
mod pty;
mod serial;
mod tcp;

use std::io::{self, Read};
use std::net::SocketAddr;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use mio::{Events, Poll, Registry, Token, Waker};
use mio_serial::Parity;
use stadera_core::Instant;
use stadera_fieldbus::Bus;
use stadera_wire::{AlibiId, Weight};

pub use self::pty::LinkedPty;
use crate::{Command, Error, Injection, Line, Truth};

/// Every wake-up looks at every source, so one token serves them all.
const ANY: Token = Token(0);
/// The longest sleep, which bounds how late an idle connection is closed or a lost device reopened.
const MAX_SLEEP: Duration = Duration::from_millis(100);
/// How much is read from one source before the others, and the units, get their turn.
const MAX_READ: u64 = 4096;

/// How the far end of the wire misbehaves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Quirks {
    /// The pty and its link vanish, as a USB adapter does. A TCP peer closes its connections, and any new one.
    pub unplugged: bool,
    /// Nothing passes either way, but nothing is closed. TCP connections that saw this stay dead afterwards.
    pub silent: bool,
    /// A TCP connection is closed once it has sent nothing for this long.
    pub close_idle: Option<Duration>,
    /// A TCP connection is closed at once while there is another.
    pub one_connection: bool,
    /// Units understand a pty's master only if it has set their baud rate.
    pub strict_baud: bool,
}

/// The master's side of a line.
trait Port: Send {
    /// Moves bytes both ways without blocking, and says when the line wants its next turn.
    fn exchange(&mut self, line: &mut Line, now: Instant, quirks: Quirks, registry: &Registry) -> Instant;
}

/// Reads what is waiting, and says whether the source is still there.
fn read_waiting(source: impl Read) -> (Vec<u8>, bool) {
    let mut bytes = Vec::new();
    let open = match source.take(MAX_READ).read_to_end(&mut bytes) {
        Ok(count) => count as u64 == MAX_READ,
        Err(error) => error.kind() == io::ErrorKind::WouldBlock,
    };
    (bytes, open)
}

struct State {
    line: Line,
    port: Box<dyn Port>,
    quirks: Quirks,
    registry: Registry,
    started: std::time::Instant,
    /// The line's own time at that moment.
    first: Instant,
    stopped: bool,
}

impl State {
    fn now(&self) -> Instant {
        self.first + self.started.elapsed()
    }

    fn exchange(&mut self) -> Duration {
        let now = self.now();
        self.port.exchange(&mut self.line, now, self.quirks, &self.registry) - self.now()
    }
}

/// A running line. Each call has taken effect when it returns. Dropping it stops the line and frees its port.
pub struct Host {
    state: Arc<Mutex<State>>,
    waker: Waker,
    thread: Option<JoinHandle<()>>,
    endpoint: String,
}

impl Host {
    /// Serves a new pty, and makes `link` a symbolic link to it.
    pub fn pty(line: Line, link: impl AsRef<Path>) -> Result<Self, Error> {
        let name = link.as_ref().display().to_string();
        Self::start(line, name.clone(), |registry| Ok((pty::open(link.as_ref(), registry)?, name)))
    }

    /// Serves a serial device at the first unit's baud rate, as 8N1, or as 8E1 for PROFIBUS.
    pub fn serial(line: Line, device: impl AsRef<Path>) -> Result<Self, Error> {
        let name = device.as_ref().display().to_string();
        let baud = line.units().first().and_then(|unit| unit.baud().or(unit.setup().baud)).unwrap_or(9600);
        let parity = if line.bus() == Some(Bus::Profibus) { Parity::Even } else { Parity::None };
        Self::start(line, name.clone(), |registry| {
            Ok((Box::new(serial::Serial::open(&name, baud, parity, registry)?), name))
        })
    }

    /// Listens on `address`, whose port may be 0.
    pub fn tcp(line: Line, address: SocketAddr) -> Result<Self, Error> {
        if line.bus() == Some(Bus::EthernetIp) {
            return Self::start(line, address.to_string(), |registry| network::bind(address, registry));
        }
        Self::start(line, address.to_string(), |registry| {
            let (port, bound) = tcp::Tcp::bind(address, registry)?;
            Ok((Box::new(port), bound.to_string()))
        })
    }

    /// Serves a unit's PROFINET or EtherCAT on the network interface of this name.
    pub fn interface(line: Line, name: &str) -> Result<Self, Error> {
        let Some(bus @ (Bus::Profinet | Bus::EtherCat)) = line.bus() else {
            return Err(Error::Refused("only profinet and ethercat run on a network interface".into()));
        };
        Self::start(line, name.to_owned(), |registry| Ok((network::open(bus, name, registry)?, name.to_owned())))
    }

    fn start(
        line: Line,
        name: String,
        open: impl FnOnce(&Registry) -> io::Result<(Box<dyn Port>, String)>,
    ) -> Result<Self, Error> {
        let start = || {
            let poll = Poll::new()?;
            let registry = poll.registry().try_clone()?;
            let waker = Waker::new(poll.registry(), ANY)?;
            let (port, endpoint) = open(&registry)?;
            let quirks = Quirks::default();
            let started = std::time::Instant::now();
            let first = line.reached();
            let state = Arc::new(Mutex::new(State { line, port, quirks, registry, started, first, stopped: false }));
            let shared = Arc::clone(&state);
            let thread = thread::Builder::new().name("line".into()).spawn(move || serve(&shared, poll))?;
            Ok(Self { state, waker, thread: Some(thread), endpoint })
        };
        start().map_err(|cause: io::Error| match cause.downcast::<Error>() {
            Ok(explained) => Error::Refused(format!("cannot serve {name}: {explained}")),
            Err(cause) => Error::Port { name, cause },
        })
    }

    /// What a master opens: the link, the device, or the address with the port that was bound.
    pub fn endpoint(&self) -> &str {
        &self.endpoint
    }

    /// Lends the line, brought up to the time that is passed with it.
    pub fn with<T>(&self, act: impl FnOnce(&mut Line, Instant) -> T) -> T {
        self.change(|state| {
            let now = state.now();
            state.line.poll(now);
            act(&mut state.line, now)
        })
    }

    /// Does something to the unit at that place.
    pub fn command(&self, unit: usize, command: &Command) -> Result<(), Error> {
        self.with(|line, now| line.command(now, unit, command))
    }

    /// Runs one line of text: a [`Command`] for the unit at that place, `fault …`, `fault clear`, `provoke`,
    /// `unplug` or `replug`.
    pub fn run(&self, unit: usize, text: &str) -> Result<(), Error> {
        let (word, rest) = text.trim().split_once(char::is_whitespace).unwrap_or((text.trim(), ""));
        match (word.to_ascii_lowercase().as_str(), rest.trim()) {
            ("fault", "clear") => self.clear_faults(),
            ("fault", fault) => self.inject(fault.parse()?)?,
            ("provoke", "") => self.with(Line::provoke)?,
            ("unplug", "") => self.quirks(|quirks| quirks.unplugged = true),
            ("replug", "") => self.quirks(|quirks| quirks.unplugged = false),
            _ => self.command(unit, &text.parse()?)?,
        }
        Ok(())
    }

    /// Adds a fault to those in force.
    pub fn inject(&self, injection: Injection) -> Result<(), Error> {
        self.with(|line, _| line.inject(injection))
    }

    /// Ends every injected fault.
    pub fn clear_faults(&self) {
        self.with(|line, _| line.clear_faults());
    }

    /// How many times a fault has struck.
    pub fn faults_struck(&self) -> u64 {
        self.with(|line, _| line.faults_struck())
    }

    /// Changes how the port behaves, as in `host.quirks(|quirks| quirks.silent = true)`.
    pub fn quirks(&self, change: impl FnOnce(&mut Quirks)) {
        self.change(|state| {
            change(&mut state.quirks);
            state.exchange();
        });
    }

    /// What the unit at that place really measures and drives.
    pub fn truth(&self, unit: usize) -> Result<Truth, Error> {
        self.with(|line, _| Ok(line.unit(unit)?.truth()))
    }

    /// The ID and net weight of each weighing in the unit's alibi memory, oldest first.
    pub fn alibi(&self, unit: usize) -> Result<Vec<(AlibiId, Weight)>, Error> {
        self.with(|line, _| Ok(line.unit(unit)?.alibi()))
    }

    fn change<T>(&self, act: impl FnOnce(&mut State) -> T) -> T {
        let result = act(&mut lock(&self.state));
        // A wake-up that fails only delays the thread, by MAX_SLEEP at most.
        let _ = self.waker.wake();
        result
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        self.change(|state| state.stopped = true);
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

fn lock(state: &Mutex<State>) -> MutexGuard<'_, State> {
    state.lock().unwrap_or_else(PoisonError::into_inner)
}

fn serve(state: &Mutex<State>, mut poll: Poll) {
    let mut events = Events::with_capacity(16);
    loop {
        let sleep = match &mut *lock(state) {
            State { stopped: true, .. } => return,
            state => state.exchange(),
        };
        // The only error to expect is an interrupting signal, after which the loop simply comes round early.
        let _ = poll.poll(&mut events, Some(sleep.min(MAX_SLEEP)));
    }
}
