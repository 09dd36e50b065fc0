//! The plant's working day: silos fill and empty, scales weigh, cranes lift, a counter runs and the mains wander.
//!
//! Not in the catalogue: the texts here are the simulator's commands.

use std::collections::VecDeque;
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use rust_decimal::Decimal;

use super::unit::SimulatedUnit;
use crate::config::Config;
use crate::field::descriptor::Work;

/// One lift in this many passes the crane's limit. The first of them is the second lift, so that a visitor soon sees it.
const OVERLOAD_EVERY: u32 = 6;
/// The counter is reset after this many runs.
const RUNS_A_ROLL: u32 = 4;

/// Runs until it is dropped.
pub(super) struct Script {
    _running: mpsc::Sender<()>,
}

/// Units that work together, and the rest of their present round.
struct Workplace {
    units: Vec<Arc<SimulatedUnit>>,
    limit: Option<Decimal>,
    round: u32,
    steps: VecDeque<Step>,
    due: Instant,
    random: fastrand::Rng,
}

enum Step {
    Run(usize, String),
    Wait(u64),
}

impl Script {
    pub(super) fn start(config: &Config, units: &[Arc<SimulatedUnit>]) -> std::io::Result<Self> {
        let named = |id: &String| units.iter().find(|simulated| simulated.plan.unit.id == *id).cloned();
        let cranes = config.adders.iter().map(|adder| (adder.members.iter().filter_map(named).collect(), adder.limit));
        let is_member = |id| config.adders.iter().any(|adder| adder.members.contains(id));
        let others = units.iter().filter(|simulated| !is_member(&simulated.plan.unit.id));
        let groups = cranes.chain(others.map(|simulated| (vec![Arc::clone(simulated)], None)));
        let begin = |((units, limit), seed)| {
            let random = fastrand::Rng::with_seed(seed);
            Workplace { units, limit, round: 0, steps: VecDeque::new(), due: Instant::now(), random }
        };
        let mut workplaces: Vec<_> = groups.zip(1..).map(begin).collect();
        let (running, stopped) = mpsc::channel();
        std::thread::Builder::new().name("script".into()).spawn(move || {
            while let Some(workplace) = workplaces.iter_mut().min_by_key(|workplace| workplace.due) {
                match stopped.recv_timeout(workplace.due.saturating_duration_since(Instant::now())) {
                    Err(mpsc::RecvTimeoutError::Timeout) => workplace.work(),
                    _ => return,
                }
            }
        })?;
        Ok(Self { _running: running })
    }
}

impl Workplace {
    /// Carries out steps up to the next wait.
    fn work(&mut self) {
        loop {
            match self.steps.pop_front() {
                None => self.plan_round(),
                Some(Step::Wait(seconds)) => return self.due = Instant::now() + Duration::from_secs(seconds),
                Some(Step::Run(member, _)) if self.units[member].held_load().is_some() => {}
                // A unit that a visitor has switched off refuses, and the day goes on.
                Some(Step::Run(member, command)) => drop(self.units[member].run(&command)),
            }
        }
    }

    fn plan_round(&mut self) {
        let plan = &self.units[0].plan;
        match plan.simulation.work {
            Work::Counter => self.run_counter(),
            Work::Meter => self.wander(),
            Work::Hoist => self.lift(),
            Work::Scale if plan.rated_load.is_some() => self.lift(),
            Work::Scale if plan.unit.ticket.is_weighbridge == Some(true) => self.drive_over(),
            Work::Scale if plan.unit.auto_weigh_above.is_some() => self.fill_drum(),
            Work::Scale if plan.unit.trade || plan.unit.speaks.is_occasional() => self.weigh(),
            Work::Scale => self.fill_and_empty(),
        }
        self.round += 1;
    }

    fn all(&mut self, command: &str) {
        self.steps.extend((0..self.units.len()).map(|member| Step::Run(member, command.to_owned())));
    }

    fn wait(&mut self, seconds: u64) {
        self.steps.push_back(Step::Wait(seconds));
    }

    fn share(&mut self, percent: std::ops::Range<i64>) -> Decimal {
        Decimal::new(self.random.i64(percent.start * 100..percent.end * 100), 4)
    }

    /// Takes the only unit's load to a share of its capacity.
    fn load(&mut self, percent: std::ops::Range<i64>, seconds: u64) {
        let share = self.share(percent);
        let plan = &self.units[0].plan;
        self.all(&format!("load {} over {seconds}", plan.round(plan.capacity * share)));
        self.wait(seconds);
    }

    fn fill_and_empty(&mut self) {
        if self.round == 0 {
            self.load(25..65, 0);
            self.wait(1);
        }
        let filling = self.random.u64(25..50);
        let batches = self.random.i64(3..6);
        self.load(78..90, filling);
        for left in (0..batches).rev() {
            let rest = self.random.u64(4..9);
            let level = 15 + 60 * left / batches;
            self.wait(rest);
            self.load(level..level + 6, 12);
        }
        self.wait(6);
    }

    fn weigh(&mut self) {
        self.load(15..85, 1);
        self.wait(2);
        self.all("weigh");
        self.wait(1);
        self.all("load 0");
        self.wait(2);
    }

    /// A truck comes empty and then loaded. Each time it waits long enough for a visitor to type its plate.
    fn drive_over(&mut self) {
        for percent in [28..37, 70..97] {
            self.load(percent, 3);
            self.wait(25);
            self.all("load 0 over 3");
            self.wait(8);
        }
    }

    /// The first drum is tared at the keypad, and the others weigh the same.
    fn fill_drum(&mut self) {
        let plan = &self.units[0].plan;
        let drum = plan.round(plan.capacity / Decimal::from(40));
        self.all(&format!("load {drum}"));
        self.wait(3);
        if self.round == 0 {
            self.all("key FUN");
            self.all("key ZERO");
        }
        self.wait(2);
        self.load(66..69, 8);
        self.wait(5);
    }

    fn lift(&mut self) {
        let rated: Vec<_> = self.units.iter().map(|simulated| simulated.plan.rated_load.unwrap_or_default()).collect();
        let all_rated: Decimal = rated.iter().sum();
        let share = self.share(if self.round % OVERLOAD_EVERY == 1 { 105..110 } else { 30..80 });
        let total = self.limit.unwrap_or(all_rated) * share;
        self.all("input 2 on");
        for (member, rated) in rated.into_iter().enumerate() {
            let load = total * rated / all_rated * self.share(95..105);
            let plan = &self.units[member].plan;
            let commands = [
                format!("load {} over 3", plan.round(load)),
                format!("swing {}", plan.round(load / Decimal::from(200))),
            ];
            self.steps.extend(commands.map(|command| Step::Run(member, command)));
        }
        // A limiter on such a protocol says nothing until its operator asks it to.
        let at_the_top = if self.units[0].plan.unit.speaks.is_occasional() { "weigh" } else { "swing 0" };
        for (seconds, command) in [
            (4, "swing 0"),
            (1, "input 2 off"),
            (1, at_the_top),
            (3, "input 2 on"),
            (2, "load 0 over 3"),
            (3, "input 2 off"),
        ] {
            self.wait(seconds);
            self.all(command);
        }
        self.wait(4);
    }

    fn run_counter(&mut self) {
        let speed = self.random.u32(40..90);
        let running = self.random.u64(10..25);
        self.all(&format!("speed {speed}"));
        self.wait(running);
        self.all("speed 0");
        self.wait(4);
        if self.round % RUNS_A_ROLL == RUNS_A_ROLL - 1 {
            self.all("key GREEN");
            self.wait(2);
        }
    }

    fn wander(&mut self) {
        self.load(79..81, if self.round == 0 { 0 } else { 6 });
        self.wait(1);
    }
}
