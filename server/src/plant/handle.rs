//! Starts, reloads and stops the plant's buses, and finds their instruments.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use futures_util::future::join_all;
use parking_lot::RwLock;
use stadera_wire::AlibiId;
use tokio::sync::{mpsc, oneshot, watch};
use tokio::time::Instant;

use super::bus_group::{BusGroup, DRAIN_LIMIT, Predecessors, Start};
use super::instrument::Instrument;
use super::mirror::Mirror;
use super::threads::{Shares, Thread, polls_per_s};
use crate::config::{BusConfig, Config};
use crate::field::{self, BusHandle, Connect, FieldError, Reading, Recalled, Weighed};
use crate::ledger::{self, Finished, Ledger, Outcome};

/// Gives the way to a bus's line.
pub type Dial = Rc<dyn Fn(Arc<BusConfig>) -> Connect>;

/// Asks the plant's thread to run a config, or with `None` to stop.
struct Switch {
    config: Option<Arc<Config>>,
    /// Dropped once that is done.
    _done: oneshot::Sender<()>,
}

/// The handle of the plant, whose actors have threads to themselves: no page or export can slow a poll.
#[derive(Clone)]
pub struct Plant(pub(super) Arc<Shared>);

pub(super) struct Shared {
    view: RwLock<View>,
    config: watch::Sender<Arc<Config>>,
    changes: mpsc::Sender<Switch>,
    /// Held for reading by every command under way.
    pub(super) commands: tokio::sync::RwLock<()>,
    /// Runs the commands and the reloads, and all buses of a plant that needs no more.
    pub(super) thread: Thread,
    more_threads: RwLock<Vec<Thread>>,
    pub(super) ledger: Ledger,
}

#[derive(Default)]
struct View {
    buses: Vec<BusHandle>,
    mirrors: Arc<[Arc<Mirror>]>,
    by_id: HashMap<String, Instrument>,
}

impl Plant {
    /// Starts polling. A missing port or a silent unit is no error: it shows as offline, and is retried.
    pub async fn start(config: Arc<Config>, ledger: Ledger) -> Result<Self, ledger::Error> {
        Self::start_on(Thread::start(), config, ledger).await
    }

    pub(crate) async fn start_on(thread: Thread, config: Arc<Config>, ledger: Ledger) -> Result<Self, ledger::Error> {
        let (plant, changes) = Self::new(&config, ledger, thread).await?;
        let running = plant.clone();
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        plant
            .0
            .thread
            .handle
            .spawn_fn(move || drop(actix::spawn(running.run(changes, Rc::new(field::connect), cores))));
        plant.apply(config).await;
        Ok(plant)
    }

    /// Like [`Self::start`], but on this thread and over the lines that `dial` gives, for a run in virtual time.
    pub async fn start_here(config: Arc<Config>, ledger: Ledger, dial: Dial) -> Result<Self, ledger::Error> {
        let (plant, changes) = Self::new(&config, ledger, Thread::current()).await?;
        actix::spawn(plant.clone().run(changes, dial, 1));
        plant.apply(config).await;
        Ok(plant)
    }

    async fn new(
        config: &Arc<Config>,
        ledger: Ledger,
        thread: Thread,
    ) -> Result<(Self, mpsc::Receiver<Switch>), ledger::Error> {
        settle_unfinished(&ledger).await?;
        let (changes, requested) = mpsc::channel(1);
        let config = watch::Sender::new(Arc::clone(config));
        let shared = Shared {
            view: RwLock::default(),
            config,
            changes,
            commands: Default::default(),
            thread,
            more_threads: RwLock::default(),
            ledger,
        };
        Ok((Self(Arc::new(shared)), requested))
    }

    /// Runs another config. A bus is restarted only if what it does on the wire differs.
    pub async fn apply(&self, config: Arc<Config>) {
        self.change(Some(config)).await;
    }

    /// Lets running commands end, closes the ports, and hands the ledger all that was waiting.
    pub async fn close(&self) {
        self.change(None).await;
    }

    /// The config in force.
    pub fn config(&self) -> Arc<Config> {
        self.0.config.borrow().clone()
    }

    /// Changes once a new config is in force. Its instruments may then have new mirrors, so taps must be made anew.
    pub fn reloads(&self) -> watch::Receiver<Arc<Config>> {
        self.0.config.subscribe()
    }

    /// Every instrument, in the config's order.
    pub fn instruments(&self) -> Arc<[Arc<Mirror>]> {
        Arc::clone(&self.0.view.read().mirrors)
    }

    /// The instrument with this ID.
    pub fn instrument(&self, id: &str) -> Option<Arc<Mirror>> {
        self.running(id).map(|instrument| instrument.mirror)
    }

    /// Every bus that has instruments, in the config's order.
    pub fn buses(&self) -> Vec<BusHandle> {
        self.0.view.read().buses.clone()
    }

    /// How late the busiest of its threads has lately been for what was due.
    pub fn lag(&self) -> Duration {
        self.0.more_threads.read().iter().map(Thread::lag).fold(self.0.thread.lag(), Duration::max)
    }

    /// Waits until each of its threads has had a turn. It is false if one of them has ended.
    pub(crate) async fn answers(&self) -> bool {
        let ask = |thread: &Thread| {
            let (answer, answered) = oneshot::channel();
            thread.handle.spawn_fn(move || _ = answer.send(()));
            answered
        };
        let asked: Vec<_> = self.0.more_threads.read().iter().chain([&self.0.thread]).map(ask).collect();
        join_all(asked).await.iter().all(Result::is_ok)
    }

    /// Reads a weighing from an instrument's own memory.
    pub async fn recall(&self, id: &str, alibi_id: AlibiId) -> Result<Recalled, FieldError> {
        let gone = || FieldError::Closed(message!("plant-no-longer-configured"));
        self.running(id).ok_or_else(gone)?.recall(alibi_id).await
    }

    /// Whether a reading's weights may be recorded. Decimals that are changed at a keypad reach the live view late, so
    /// this asks the unit for them.
    pub async fn confirms(&self, id: &str, reading: &Reading) -> bool {
        let Some(instrument) = self.running(id) else { return false };
        instrument.confirms(Weighed { net: reading.net, gross: reading.gross, ..Weighed::default() }).await
    }

    pub(super) fn running(&self, id: &str) -> Option<Instrument> {
        self.0.view.read().by_id.get(id).cloned()
    }

    async fn change(&self, config: Option<Arc<Config>>) {
        // A `weigh` that is cut short may be a weighing that no protocol can read back.
        let _none_under_way = tokio::time::timeout(DRAIN_LIMIT, self.0.commands.write()).await;
        let (done, finished) = oneshot::channel();
        if self.0.changes.send(Switch { config, _done: done }).await.is_ok() {
            drop(finished.await);
        }
    }

    async fn run(self, mut changes: mpsc::Receiver<Switch>, dial: Dial, cores: usize) {
        let mut groups = Vec::new();
        let grid_start = Instant::now();
        while let Some(Switch { config, _done }) = changes.recv().await {
            let Some(config) = config else {
                join_all(groups.into_iter().map(BusGroup::stop)).await;
                return;
            };
            let (kept, starts) = plan(groups, &config, cores, grid_start).await;
            groups = self.start_groups(starts, &dial).await;
            groups.extend(kept);
            *self.0.view.write() = View::of(&groups, &config);
            self.0.config.send_replace(config);
        }
    }

    /// Starts each list of buses on the thread at its place.
    async fn start_groups(&self, starts: Vec<Vec<Start>>, dial: &Dial) -> Vec<BusGroup> {
        let mut starts = starts.into_iter();
        let own = starts.next().unwrap_or_default();
        let start_elsewhere = |(place, starts): (usize, Vec<Start>)| {
            let mut threads = self.0.more_threads.write();
            if threads.len() == place {
                threads.push(Thread::start());
            }
            let ledger = self.0.ledger.clone();
            let (reply, replied) = oneshot::channel::<Vec<_>>();
            let record = move |start: Start| BusGroup::record(field::connect(Arc::clone(&start.bus)), start, &ledger);
            threads[place].handle.spawn_fn(move || drop(reply.send(starts.into_iter().map(record).collect())));
            replied
        };
        let others: Vec<_> = starts.enumerate().map(start_elsewhere).collect();
        let record = |start: Start| BusGroup::record(dial(Arc::clone(&start.bus)), start, &self.0.ledger);
        let mut groups: Vec<_> = own.into_iter().map(record).collect();
        groups.extend(join_all(others).await.into_iter().flatten().flatten());
        groups
    }
}

/// Keeps the groups that `config` leaves as they are on the wire, stops the others, and gives each thread's new ones.
async fn plan(
    groups: Vec<BusGroup>,
    config: &Config,
    cores: usize,
    grid_start: Instant,
) -> (Vec<BusGroup>, Vec<Vec<Start>>) {
    let units = config.instruments_by_bus();
    let mut shares = Shares::new(units.values().map(|units| polls_per_s(units)).sum(), cores);
    let mut old: HashMap<_, _> = groups.into_iter().map(|group| (group.bus.config.id.clone(), group)).collect();
    let mut kept = Vec::new();
    let mut new = Vec::new();
    for (bus, units) in config.buses.iter().filter_map(|bus| Some((bus, units.get(bus.id.as_str())?))) {
        let goes_on = old.get_mut(&bus.id).is_some_and(|group| group.adopt(bus, units));
        match goes_on.then(|| old.remove(&bus.id)).flatten() {
            Some(group) => {
                shares.keep(group.thread, polls_per_s(units));
                kept.push(group);
            }
            None => new.push((bus, units)),
        }
    }
    let predecessors = Arc::new(Predecessors::of(old.values()));
    // The old groups stop before the new ones start, because a port can be opened only once.
    join_all(old.into_values().map(BusGroup::stop)).await;
    let mut starts: Vec<Vec<Start>> = std::iter::repeat_with(Vec::new).take(shares.threads()).collect();
    let mut slots = kept.iter().map(|group| group.instruments.len() as u32).sum();
    for (bus, units) in new {
        slots += units.len() as u32;
        let thread = shares.give(polls_per_s(units));
        starts[thread].push(Start {
            bus: Arc::clone(bus),
            units: units.iter().copied().cloned().collect(),
            first_slot: (grid_start, slots),
            thread,
            predecessors: Arc::clone(&predecessors),
        });
    }
    (kept, starts)
}

impl View {
    fn of(groups: &[BusGroup], config: &Config) -> Self {
        let instruments = groups.iter().flat_map(|group| &group.instruments);
        let by_id: HashMap<_, _> = instruments.map(|each| (each.mirror.config.id.clone(), each.clone())).collect();
        let mirrors = config.instruments.iter().filter_map(|unit| Some(Arc::clone(&by_id.get(&unit.id)?.mirror)));
        let running: HashMap<_, _> = groups.iter().map(|group| (&group.bus.config.id, &group.bus)).collect();
        let buses = config.buses.iter().filter_map(|bus| running.get(&bus.id).copied().cloned());
        Self { buses: buses.collect(), mirrors: mirrors.collect(), by_id }
    }
}

/// Ends the commands that a crash cut short. None is sent again: a weighing that one made is found like any other.
async fn settle_unfinished(ledger: &Ledger) -> Result<(), ledger::Error> {
    for command in ledger.unfinished_commands(None).await? {
        let (outcome, reason) = match command.weighing {
            Some(_) => (Outcome::Done, phrase!("plant-recorded-before-stop")),
            None => (Outcome::Unknown, phrase!("plant-stopped-first")),
        };
        ledger
            .finish_command(command.seq, Finished { outcome, reason: Some(reason.into()), weighing: command.weighing })
            .await?;
    }
    Ok(())
}
