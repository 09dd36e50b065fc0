//! The task that has every reading judged, and looks for what no reading can tell: silence, gaps, changed settings and
//! storage trouble.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;
use std::time::{Duration, Instant};

use chrono::Utc;
use tokio::time::{sleep, timeout};

use super::alarm::{Alarm, SERVER};
use super::contact::{BusContact, Hearing};
use super::handle::Alarms;
use super::kind::Kind;
use super::readings::ReadingJudge;
use super::records::LedgerScan;
use super::workload::Workload;
use crate::config::Config;
use crate::history::History;
use crate::ledger::{self, Audit, Ledger};
use crate::plant::{Mirror, Plant, Polls, Snapshot, Tap};
use crate::supervisor::{Supervision, keep_running};
use crate::text::{Message, Worded};
use crate::usage::Usage;

const SCAN_EVERY: Duration = Duration::from_millis(500);
/// A look at every unit of a large plant would otherwise take a twentieth of the time that its polls do.
const SCAN_PAUSE_A_UNIT: Duration = Duration::from_micros(125);
const CHORES_EVERY: Duration = Duration::from_secs(1);

/// The alarms, and the parts of the server in which [`watch`] looks for trouble.
#[derive(Clone)]
pub struct Sources {
    /// Where it raises and clears alarms.
    pub alarms: Alarms,
    /// Gives the readings, and shows silence.
    pub plant: Plant,
    /// Shows gaps, changed settings, damage and failing storage.
    pub ledger: Ledger,
    /// Says when trends cannot be stored.
    pub history: History,
    /// Says when counts cannot be stored.
    pub usage: Usage,
}

/// Starts the task on this thread. It runs until the result is dropped.
pub fn watch(sources: impl Into<Sources>) -> Supervision {
    let sources = sources.into();
    keep_running("alarms".into(), move || {
        let sources = sources.clone();
        async move {
            tokio::join!(follow_plant(&sources.plant, &sources.alarms), do_chores(&sources));
        }
    })
}

async fn follow_plant(plant: &Plant, alarms: &Alarms) {
    let mut reloads = plant.reloads();
    loop {
        let config = reloads.borrow_and_update().clone();
        clear_orphans(alarms, &config);
        let mirrors = plant.instruments();
        let _taps: Vec<_> = mirrors.iter().map(|mirror| tap(alarms, mirror)).collect();
        let mut buses = BTreeMap::<_, Vec<_>>::new();
        mirrors.iter().for_each(|mirror| buses.entry(mirror.config.bus.as_str()).or_default().push(mirror));
        let mut lines: Vec<_> =
            buses.into_iter().map(|(id, units)| (id, BusContact::new(units.len()), units)).collect();
        let mut workload = Workload::default();
        let pause = SCAN_EVERY.max(SCAN_PAUSE_A_UNIT * mirrors.len() as u32);
        while timeout(pause, reloads.changed()).await.is_err() {
            let mut all = Polls::default();
            for (bus, line, units) in &mut lines {
                let units: Vec<_> = units.iter().map(|unit| unit.snapshot()).collect();
                all.readings += units.iter().map(|unit| unit.polls.readings).sum::<u64>();
                all.missed += units.iter().map(|unit| unit.polls.missed).sum::<u64>();
                scan(alarms, bus, line, &units);
            }
            if let Some(detail) = workload.judge(Instant::now(), all, plant.lag()) {
                alarms.set(SERVER, Kind::Behind, detail);
            }
        }
    }
}

/// Clears the alarms that nothing in `config` judges any more.
fn clear_orphans(alarms: &Alarms, config: &Config) {
    let units = config.instruments.iter().flat_map(|unit| [&unit.id, &unit.bus]);
    let subjects: HashSet<_> = units.chain(config.adders.iter().map(|adder| &adder.id)).collect();
    let hoists = config.instruments.iter().filter(|unit| unit.hoist.is_some()).map(|unit| &unit.id);
    let in_cranes: HashSet<_> = hoists.chain(config.adders.iter().flat_map(|adder| &adder.members)).collect();
    for Alarm { subject, kind, .. } in alarms.list() {
        let of_a_hoist = matches!(kind, Kind::MemberLimit | Kind::MemberWarning | Kind::Overhaul);
        let judged = if of_a_hoist { &in_cranes } else { &subjects };
        let is_judged_elsewhere = subject == SERVER || kind == Kind::Notify;
        if !is_judged_elsewhere && !judged.contains(&subject) {
            alarms.set(&subject, kind, None);
        }
    }
}

fn tap(alarms: &Alarms, mirror: &Mirror) -> Tap {
    let mut judge = ReadingJudge::new(alarms.clone(), Arc::clone(&mirror.config));
    mirror.tap(move |at, reading| judge.see(at.into_std(), reading))
}

fn scan(alarms: &Alarms, bus: &str, line: &mut BusContact, units: &[Snapshot]) {
    let hearing = units.iter().map(|unit| match (&unit.reading, unit.expected) {
        (Some(_), _) => Hearing::Heard(unit.age.unwrap_or_default()),
        (None, true) if unit.config.speaks.is_occasional() => Hearing::Heard(Duration::ZERO),
        (None, true) => Hearing::Awaited,
        (None, false) => Hearing::Silent,
    });
    let (dead, verdicts) = line.judge(&hearing.collect::<Vec<_>>(), Instant::now());
    if let Some(dead) = dead {
        let silent = units.iter().find(|unit| !unit.expected);
        let why: Message = silent.and_then(|unit| unit.reason.clone()).unwrap_or_default();
        alarms.set(bus, Kind::Bus, dead.then(|| message!("alarm-bus-down", count = units.len(), why)));
    }
    let has_second_master = units.iter().any(|unit| unit.second_master);
    alarms.set(bus, Kind::SecondMaster, has_second_master.then(|| message!("alarm-second-master")));
    // Until a unit has been read, nothing new is known of its weighings.
    for unit in units.iter().filter(|unit| unit.unrecorded.is_some() || unit.age.is_some()) {
        alarms.set(&unit.config.id, Kind::Unrecorded, unit.unrecorded.map(Into::into));
    }
    for (unit, lost) in units.iter().zip(verdicts).filter_map(|(unit, verdict)| Some((unit, verdict?))) {
        alarms.set(&unit.config.id, Kind::Contact, unit.reason.clone().filter(|_| lost));
    }
}

async fn do_chores(Sources { alarms, ledger, history, usage, .. }: &Sources) {
    let mut save_trouble = None;
    let mut ledger_scan = LedgerScan::new(alarms, ledger);
    loop {
        // The check runs without being awaited. If it fails, the ledger's health says so in a later round.
        drop(ledger.check_schema());
        alarms.set(SERVER, Kind::Storage, ledger.health().err().map(|error| error.message()));
        alarms.set(SERVER, Kind::Housekeeping, history.trouble().or(usage.trouble()).or(save_trouble));
        alarms.set(SERVER, Kind::TrendRoom, history.room_trouble());
        let expired = alarms.board().expire(Utc::now());
        for alarm in expired {
            let message = message!("alarm-shelving-expired-for", title = alarm.kind.title());
            ledger.note(alarm.audit(Audit::new(ledger::SERVER, "alarm.unshelved", message), ""));
        }
        if let Err(error) = ledger_scan.read().await {
            tracing::warn!(%error, "the ledger could not be searched for gaps and changed settings");
        }
        let saved = alarms.save().await;
        save_trouble = saved.err().map(|error| message!("alarm-cannot-save", cause = error.root_cause()));
        sleep(CHORES_EVERY).await;
    }
}
