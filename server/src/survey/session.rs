//! A scan that runs beside the server: it sweeps a line, and then keeps reading what it has found.

use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use tokio::sync::oneshot;

use super::findings::Survey;
use super::identify::Found;
use super::port::Port;
use super::sweep::{Step, Sweep, sweep_telling};
use super::timing::{long_listen, standard};
use super::trial::{Source, Trial};
use crate::config::BusConfig;
use crate::field::Reading;
use crate::text::{Message, Phrase, Worded};

/// After this the line is left alone, should nobody stop the scan.
const WATCH_FOR: Duration = Duration::from_secs(600);
const PAUSE: Duration = Duration::from_millis(300);
/// A reading is shown for this long, and for [`AGE_A_UNIT`] more for each unit that takes a turn on the line.
const MAX_AGE: Duration = Duration::from_secs(3);
const AGE_A_UNIT: Duration = Duration::from_millis(300);
/// The port is closed at once, but the thread may wait much longer for a resolver.
const MAX_STOP_WAIT: Duration = Duration::from_secs(3);

/// How far a scan has come.
#[derive(Clone, Debug)]
pub enum Stage {
    /// It is looking for units.
    Sweeping(Step),
    /// It is reading those that it found.
    Watching,
    /// It has left the line, for this reason.
    Ended(Message),
    /// It has found nothing, for this reason.
    Failed(Message),
}

/// A scan as it stands.
#[derive(Clone)]
pub struct ScanView {
    /// Tells it from the scans before and after it.
    pub number: u64,
    /// The line, as it was asked for.
    pub bus: BusConfig,
    /// How far it has come.
    pub stage: Stage,
    /// What it has found, once it has.
    pub survey: Option<Arc<Survey>>,
    /// The last reading of each of the survey's `finds`, with its time.
    readings: Vec<Option<(Reading, Instant)>>,
}

impl ScanView {
    /// Whether it is on the line.
    pub fn is_running(&self) -> bool {
        matches!(self.stage, Stage::Sweeping(_) | Stage::Watching)
    }

    /// What the find with this index reads now. An old reading is none.
    pub fn reading(&self, index: usize) -> Option<&Reading> {
        let (reading, at) = self.readings.get(index)?.as_ref()?;
        let limit = MAX_AGE + AGE_A_UNIT * self.readings.len() as u32;
        (self.is_running() && at.elapsed() < limit).then_some(reading)
    }
}

/// A scan on a thread of its own. Dropping this ends it.
pub struct Scan {
    view: Arc<Mutex<ScanView>>,
    thread: Option<Running>,
}

struct Running {
    stop: oneshot::Sender<Phrase>,
    ended: oneshot::Receiver<()>,
}

impl Scan {
    /// Starts to sweep `bus`.
    pub fn start(bus: BusConfig, bauds: Vec<u32>, addresses: RangeInclusive<u8>) -> std::io::Result<Self> {
        let stage = Stage::Sweeping(Step { what: message!("survey-listening"), percent: 0 });
        let first = ScanView { number: fastrand::u64(..), bus: bus.clone(), stage, survey: None, readings: Vec::new() };
        let view = Arc::new(Mutex::new(first));
        let shared = Arc::clone(&view);
        let (stop, stopped) = oneshot::channel::<Phrase>();
        let (alive, ended) = oneshot::channel::<()>();
        std::thread::Builder::new().name("scan".into()).spawn(move || {
            let sweep = Sweep { bus, bauds, addresses, progress: &|_| {} };
            let last_stage = actix::System::new().block_on(async {
                tokio::select! {
                    stage = run(&sweep, &shared) => stage,
                    why = stopped => Stage::Ended(why.map(Message::from).unwrap_or_default()),
                }
            });
            shared.lock().stage = last_stage;
            drop(alive);
        })?;
        Ok(Self { view, thread: Some(Running { stop, ended }) })
    }

    /// How it stands.
    pub fn view(&self) -> ScanView {
        self.view.lock().clone()
    }

    /// Stops it if it still runs. The line is free once the future is done.
    pub fn stop(&mut self, why: Phrase) -> impl Future<Output = ()> + use<> {
        let thread = self.thread.take();
        let view = Arc::clone(&self.view);
        async move {
            let Some(Running { stop, ended }) = thread else { return };
            // A scan that has ended by itself no longer listens.
            let _ = stop.send(why);
            drop(tokio::time::timeout(MAX_STOP_WAIT, ended).await);
            let mut view = view.lock();
            if view.is_running() {
                view.stage = Stage::Ended(why.into());
            }
        }
    }
}

async fn run(sweep: &Sweep<'_>, view: &Mutex<ScanView>) -> Stage {
    let survey = match sweep_telling(sweep, &|step| view.lock().stage = Stage::Sweeping(step)).await {
        Ok(Some(survey)) => Arc::new(survey),
        Ok(None) => return Stage::Failed(message!("survey-nothing-answered")),
        Err(error) => return Stage::Failed(error.message()),
    };
    {
        let mut view = view.lock();
        view.readings = vec![None; survey.finds().count()];
        view.survey = Some(Arc::clone(&survey));
        view.stage = Stage::Watching;
    }
    if survey.finds().next().is_none() {
        return Stage::Failed(message!("survey-nothing-known"));
    }
    drop(tokio::time::timeout(WATCH_FOR, watch(&survey, view)).await);
    Stage::Ended(message!("survey-watch-over", minutes = WATCH_FOR.as_secs() / 60))
}

async fn watch(survey: &Survey, view: &Mutex<ScanView>) {
    loop {
        let has_talkers = survey.finds().any(|found| !found.unit.speaks.is_polled());
        let mut overheard = Vec::new();
        if has_talkers && let Ok(heard) = Port::new(&survey.bus).listen(long_listen(&survey.bus)).await {
            overheard = heard.bytes;
        }
        for (index, found) in survey.finds().enumerate() {
            let reading = read(survey, found, &overheard).await;
            view.lock().readings[index] = reading.map(|reading| (reading, Instant::now()));
        }
        tokio::time::sleep(PAUSE).await;
    }
}

async fn read(survey: &Survey, found: &Found, overheard: &[u8]) -> Option<Reading> {
    let source = if found.unit.speaks.is_polled() { Source::AskedTwice } else { Source::Overheard(overheard) };
    let line = BusConfig { echo: survey.echo, ..standard(&survey.bus, found.delay) };
    Trial::run(&line, &found.unit, source).await.reading.ok()
}
