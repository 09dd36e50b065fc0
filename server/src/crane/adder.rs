//! The Adder actor: it raises a [`Crane`]'s alarms, and has its records written.

use std::sync::Arc;
use std::time::Duration;

use actix::{Actor, AsyncContext, Context, WrapFuture};
use rust_decimal::Decimal;
use tokio::time::{Instant, sleep};

use super::Level;
use super::hoist::Hoist;
use super::records::Crane;
use crate::alarms::{Alarm, Kind};
use crate::field::State;

const TICK: Duration = Duration::from_millis(100);
const STORE_PERIOD: Duration = Duration::from_millis(250);
/// Long enough for the members to answer after a start.
const NO_TOTAL_DELAY: Duration = Duration::from_secs(3);
/// The share of a hoist's life from which its overhaul is called due.
pub const OVERHAUL_WARNING_PERCENT: u8 = 90;

pub(super) struct Adder {
    crane: Arc<Crane>,
    hoists: Vec<Option<Arc<Hoist>>>,
    /// For each member, whether this crane is the one that raises its alarms.
    judged: Vec<bool>,
    had_total: Instant,
    /// The alarms that stood at its start, and until when their delays may still be running again.
    inherited: (Vec<Alarm>, Instant),
}

impl Adder {
    pub(super) fn new(crane: Arc<Crane>, hoists: Vec<Option<Arc<Hoist>>>, judged: Vec<bool>) -> Self {
        let mut standing = crane.services.alarms.list();
        standing.retain(|alarm| alarm.subject == crane.config.id || crane.config.members.contains(&alarm.subject));
        let inherited = (standing, Instant::now() + NO_TOTAL_DELAY + crane.config.delay);
        Self { crane, hoists, judged, had_total: Instant::now(), inherited }
    }

    /// An alarm that stood at the start is not cleared at once, or a restart would cost it its acknowledgement.
    fn set(&self, subject: &str, kind: Kind, detail: Option<String>) {
        let (standing, until) = &self.inherited;
        let stood = |alarm: &Alarm| alarm.active && alarm.subject == subject && alarm.kind == kind;
        if detail.is_some() || Instant::now() >= *until || !standing.iter().any(stood) {
            self.crane.services.alarms.set(subject, kind, detail);
        }
    }

    /// A level that cannot be judged for want of a load leaves its alarms as they are.
    fn raise_alarms(&mut self) {
        let view = self.crane.view();
        let (id, unit) = (&view.config.id, &view.config.unit);
        let judge = |subject: &str, level: Option<Level>, limit: Option<Decimal>, [warning, over]: [Kind; 2]| {
            let Some(level) = level else { return };
            let detail = |at, words| Some(format!("{words} the limit of {} {unit}", limit.filter(|_| level >= at)?));
            self.set(subject, over, detail(Level::Over, "the load passed"));
            self.set(subject, warning, detail(Level::Warning, "the load came close to"));
        };
        for (member, _) in view.members.iter().zip(&self.judged).filter(|(_, judged)| **judged) {
            judge(&member.id, member.level, member.limit, [Kind::MemberWarning, Kind::MemberLimit]);
        }
        if !view.is_lone() {
            judge(id, view.level, view.config.limit, [Kind::AdderWarning, Kind::AdderLimit]);
        }
        if view.state == State::Ok && !view.is_lone() {
            let shares = view.members.iter().filter_map(|member| Some(format!("{} {} %", member.name, member.share?)));
            let detail = view.imbalanced.then(|| format!("the shares are {}", shares.collect::<Vec<_>>().join(", ")));
            self.set(id, Kind::Imbalance, detail);
        }
        if view.mismatch.is_some() || view.state == State::Ok || view.lacks_gross {
            self.set(id, Kind::AdderMismatch, view.mismatch);
        }
        // Whatever else takes a lone hoist's load away has an alarm on its instrument.
        let blind = view.state != State::Ok && (view.lacks_gross || view.members.len() > 1);
        if !blind {
            self.had_total = Instant::now();
        }
        // A slow ring needs longer for the rounds before its first total.
        let awaits_ring = view.members.iter().all(|member| member.state == State::Ok) && view.state == State::Stale;
        if view.state == State::Ok || self.had_total.elapsed() >= NO_TOTAL_DELAY && !awaits_ring {
            self.set(id, Kind::NoTotal, view.reason);
        }
    }

    fn watch_life(&self) {
        for (mirror, hoist) in self.crane.mirrors.iter().zip(&self.hoists) {
            let life = hoist.as_ref().and_then(|hoist| hoist.life());
            let worn = life.filter(|life| life.used_percent >= OVERHAUL_WARNING_PERCENT.into());
            let detail = worn.map(|life| format!("{} % of the hoist's life is used", life.used_percent));
            self.crane.services.alarms.set(&mirror.config.id, Kind::Overhaul, detail);
        }
    }
}

impl Actor for Adder {
    type Context = Context<Self>;

    fn started(&mut self, context: &mut Context<Self>) {
        context.run_interval(TICK, |adder, _| {
            adder.raise_alarms();
            adder.crane.record();
        });
        context.run_interval(TICK * 10, |adder, _| adder.watch_life());
        let crane = Arc::clone(&self.crane);
        let storing = async move {
            loop {
                sleep(STORE_PERIOD).await;
                crane.store().await;
            }
        };
        context.spawn(storing.into_actor(self));
    }
}
