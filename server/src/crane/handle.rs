//! Starts, reloads and stops the cranes, and gives their views.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use actix::{Arbiter, ArbiterHandle};
use futures_util::future::{join, join_all};
use parking_lot::{Mutex, RwLock};
use rust_decimal::Decimal;
use tokio::sync::oneshot;

use super::adder::RunningAdder;
use super::hoist::{Hoist, Hoists};
use super::life::Wear;
use super::lifts::{self, Lift, LiftSummary};
use super::live::Crane;
use super::ring::Ring;
use super::{AdderView, Services};
use crate::config::crane::AdderConfig;
use crate::plant::{Mirror, Plant};
use crate::usage::SavedCounts;

/// The handle of every crane.
#[derive(Clone)]
pub struct Cranes(Arc<Shared>);

struct Shared {
    services: Services,
    counts: SavedCounts<Wear>,
    cranes: RwLock<Vec<Arc<Crane>>>,
    hoists: Hoists,
    adders: Mutex<Vec<RunningAdder>>,
    /// Where the actors run. A reload may be asked for on a web worker's thread, which stops before they must.
    thread: ArbiterHandle,
}

impl Cranes {
    /// Starts an actor for each adder, and for each hoist that is in none. It needs an actix system.
    pub async fn start(plant: &Plant, services: Services) -> anyhow::Result<Self> {
        let cranes = Self(Arc::new(Shared {
            counts: services.usage.counts("hoist").await?,
            services,
            cranes: RwLock::default(),
            hoists: Hoists::default(),
            adders: Mutex::default(),
            thread: Arbiter::current(),
        }));
        cranes.follow(plant).await;
        Ok(cranes)
    }

    /// Takes up the plant's present config. A crane that it leaves as it was goes on with its lift.
    pub async fn follow(&self, plant: &Plant) {
        let cranes = self.wanted(plant);
        self.follow_hoists(plant);
        self.0.cranes.write().clone_from(&cranes);
        let running = std::mem::take(&mut *self.0.adders.lock());
        let is_wanted = |adder: &RunningAdder| cranes.iter().any(|crane| adder.runs(crane));
        let (mut kept, gone): (Vec<_>, Vec<_>) = running.into_iter().partition(is_wanted);
        let judges = judges(&cranes);
        let adder = |crane: &Arc<Crane>| {
            let judged = crane.config.members.iter().map(|id| judges.get(id) == Some(&&crane.config.id)).collect();
            let own = kept.iter().position(|adder| adder.runs(crane)).map(|place| kept.swap_remove(place));
            self.run(Arc::clone(crane), own, judged)
        };
        let starting = join_all(cranes.iter().map(adder));
        let (_, adders) = join(join_all(gone.into_iter().map(RunningAdder::finish)), starting).await;
        *self.0.adders.lock() = adders.into_iter().flatten().collect();
    }

    /// The cranes of the plant's config. Those that it leaves as they were are the running ones.
    fn wanted(&self, plant: &Plant) -> Vec<Arc<Crane>> {
        let config = plant.config();
        let running = self.0.cranes.read();
        let summed: HashSet<_> = config.adders.iter().flat_map(|adder| &adder.members).collect();
        let lone = config.instruments.iter().filter(|unit| unit.hoist.is_some() && !summed.contains(&unit.id));
        let crane = |adder: Arc<AdderConfig>| {
            let mirrors = adder.members.iter().map(|id| plant.instrument(id)).collect::<Option<Vec<_>>>()?;
            let rings: Vec<_> = mirrors.iter().map(|mirror| Ring::of(&config, &mirror.config)).collect();
            let is_same = |old: &&Arc<Crane>| {
                let has_same_members = old.mirrors.iter().map(Arc::as_ptr).eq(mirrors.iter().map(Arc::as_ptr));
                old.config == adder && old.rings == rings && has_same_members
            };
            let kept = running.iter().find(is_same).cloned();
            Some(kept.unwrap_or_else(|| Arc::new(Crane::new(adder, mirrors, rings, &self.0.services.history))))
        };
        let adders = config.adders.iter().cloned().chain(lone.map(|unit| Arc::new(AdderConfig::like(unit))));
        adders.filter_map(crane).collect()
    }

    fn follow_hoists(&self, plant: &Plant) {
        let mut hoists = self.0.hoists.write();
        // The old taps go before the new ones come, or two would count the same moment twice.
        hoists.clear();
        for mirror in plant.instruments().iter() {
            if let Some(hoist) = Hoist::start(mirror, &self.0.counts, &self.0.services.ledger) {
                hoists.insert(mirror.config.id.clone(), hoist);
            }
        }
    }

    /// Tells a crane's running actor which members it judges, or starts one. `None` if their thread has stopped.
    async fn run(&self, crane: Arc<Crane>, running: Option<RunningAdder>, judged: Vec<bool>) -> Option<RunningAdder> {
        if let Some(adder) = running
            && adder.assign(judged.clone()).await
        {
            return Some(adder);
        }
        let services = self.0.services.clone();
        let hoists = self.0.hoists.clone();
        let (reply, started) = oneshot::channel();
        self.0.thread.spawn_fn(move || drop(reply.send(RunningAdder::start(crane, hoists, judged, services))));
        started.await.ok()
    }

    /// Records what is under way, and stores the hoists' counters.
    pub async fn close(&self) {
        let running = std::mem::take(&mut *self.0.adders.lock());
        join_all(running.into_iter().map(RunningAdder::finish)).await;
        self.0.counts.save().await;
    }

    /// Every adder, and then every hoist that is in none, without their lives.
    pub fn cranes(&self) -> Vec<AdderView> {
        self.0.cranes.read().iter().map(|crane| crane.view()).collect()
    }

    /// Every `[[adder]]`, without its hoists' lives.
    pub fn adders(&self) -> Vec<AdderView> {
        self.cranes().into_iter().filter(|crane| !crane.is_lone()).collect()
    }

    /// The adder or lone hoist with this ID, without its hoists' lives.
    pub fn adder(&self, id: &str) -> Option<AdderView> {
        self.0.cranes.read().iter().find(|crane| crane.config.id == id).map(|crane| crane.view())
    }

    /// Fills in each hoist's life, which takes too long to work out for every look at a total.
    pub fn with_life(&self, mut view: AdderView) -> AdderView {
        let hoists = self.0.hoists.read();
        for member in &mut view.members {
            member.life = hoists.get(&member.id).and_then(Hoist::life);
        }
        view
    }

    /// The most that each hoist may carry, by its instrument's ID. In several cranes, that is the least of its limits.
    pub fn hoist_limits(&self) -> HashMap<String, Decimal> {
        let mut limits = HashMap::new();
        for crane in self.0.cranes.read().iter() {
            for mirror in &crane.mirrors {
                if let Some(limit) = crane.config.limit_of(&mirror.config) {
                    let least = limits.entry(mirror.config.id.clone()).or_insert(limit);
                    *least = limit.min(*least);
                }
            }
        }
        limits
    }

    /// The ID of the crane that an instrument weighs for.
    pub fn crane_of(&self, instrument: &str) -> Option<String> {
        let cranes = self.0.cranes.read();
        cranes
            .iter()
            .find(|crane| crane.config.members.iter().any(|id| id == instrument))
            .map(|crane| crane.config.id.clone())
    }

    /// A crane's lifts, newest first, from the one below number `before`.
    pub async fn lifts(&self, id: &str, before: Option<i64>, most: u32) -> sqlx::Result<Vec<Lift>> {
        lifts::newest(self.0.services.usage.pool(), id, before.unwrap_or(i64::MAX), most).await
    }

    /// Counts all of a crane's lifts.
    pub async fn lift_summary(&self, id: &str) -> sqlx::Result<LiftSummary> {
        lifts::summary(self.0.services.usage.pool(), id).await
    }
}

/// For each hoist, the crane that raises and clears its alarms: of several, the one that allows it least.
fn judges(cranes: &[Arc<Crane>]) -> HashMap<&String, &String> {
    let mut places = Vec::new();
    for crane in cranes {
        let limit = |mirror: &Mirror| crane.config.limit_of(&mirror.config).unwrap_or(Decimal::MAX);
        places.extend(crane.mirrors.iter().map(|mirror| (limit(mirror), &mirror.config.id, &crane.config.id)));
    }
    places.sort();
    places.into_iter().rev().map(|(_, hoist, crane)| (hoist, crane)).collect()
}
