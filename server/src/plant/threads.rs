//! The threads that run the buses: how many a plant needs, which bus goes where, and how far behind each thread is.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use actix::{Arbiter, ArbiterHandle};
use tokio::sync::oneshot;
use tokio::time::{Instant, sleep_until};

use super::admission;
use crate::config::InstrumentConfig;

/// About a third of what one core can poll. A smaller plant is cheaper on one thread, whose units share wake-ups.
const POLLS_PER_S_A_THREAD: u64 = 12_000;
const MAX_THREADS: usize = 16;
/// No unit answers faster than this, whatever its config asks for.
const SHORTEST_POLL: Duration = Duration::from_millis(1);
const LAG_MEASURED_EVERY: Duration = Duration::from_millis(250);
/// A poll that waits this long to begin has lost its turn, at the usual `poll_ms`.
const FAR_BEHIND: Duration = Duration::from_millis(100);

thread_local! {
    static IS_FAR_BEHIND: Cell<bool> = const { Cell::new(false) };
}

/// Whether this thread has so much to do that it, and not a line, sets the pace of its units.
pub(super) fn is_far_behind() -> bool {
    IS_FAR_BEHIND.get()
}

/// How many polls a second the units of one bus ask for.
pub(super) fn polls_per_s(units: &[&Arc<InstrumentConfig>]) -> u64 {
    let period = |unit: &InstrumentConfig| unit.poll.max(unit.line_cycle).max(SHORTEST_POLL);
    units.iter().map(|unit| 1_000_000_u64.div_ceil(period(unit).as_micros() as u64)).sum()
}

/// A thread for buses.
#[derive(Clone)]
pub(crate) struct Thread {
    pub(super) handle: ArbiterHandle,
    lag_us: Arc<AtomicU32>,
}

impl Thread {
    /// A new thread, which runs until the program's actix system stops.
    pub(crate) fn start() -> Self {
        let thread = Self { handle: Arbiter::new().handle(), lag_us: Arc::default() };
        let lag_us = Arc::clone(&thread.lag_us);
        // These are spawned as the buses are, so that they wait in the same queue.
        thread.handle.spawn_fn(move || {
            actix::spawn(admission::run());
            actix::spawn(measure_lag(lag_us));
        });
        thread
    }

    /// Does `work` here, before the buses start. The allocator keeps what a thread has freed for that thread alone, so
    /// this lets the units live in the memory that reading their config took: about 7 KB a unit.
    pub(crate) async fn prepare<T: Send + 'static>(
        &self,
        work: impl AsyncFnOnce() -> anyhow::Result<T> + Send + 'static,
    ) -> anyhow::Result<T> {
        let (reply, replied) = oneshot::channel();
        self.handle.spawn_fn(move || drop(actix::spawn(async move { drop(reply.send(work().await)) })));
        replied.await?
    }

    /// The calling thread, whose lag is not measured.
    pub(super) fn current() -> Self {
        Self { handle: Arbiter::current(), lag_us: Arc::default() }
    }

    /// How late it has lately been for what was due.
    pub(super) fn lag(&self) -> Duration {
        Duration::from_micros(self.lag_us.load(Ordering::Relaxed).into())
    }
}

async fn measure_lag(lag_us: Arc<AtomicU32>) {
    let mut mean = Duration::ZERO;
    loop {
        let due = Instant::now() + LAG_MEASURED_EVERY;
        sleep_until(due).await;
        admission::wait().await;
        // One long pause, as of a virtual machine, must not count for many seconds.
        mean = (mean * 7 + due.elapsed().min(FAR_BEHIND * 4)) / 8;
        IS_FAR_BEHIND.set(mean > FAR_BEHIND);
        lag_us.store(mean.as_micros() as u32, Ordering::Relaxed);
    }
}

/// The polls a second that each thread has been given.
pub(super) struct Shares(Vec<u64>);

impl Shares {
    /// For a plant of `total` polls a second, on a machine with `cores`.
    pub(super) fn new(total: u64, cores: usize) -> Self {
        let wanted = usize::try_from(total.div_ceil(POLLS_PER_S_A_THREAD)).unwrap_or(MAX_THREADS);
        Self(vec![0; wanted.min(cores).clamp(1, MAX_THREADS)])
    }

    pub(super) fn threads(&self) -> usize {
        self.0.len()
    }

    /// Counts a bus that stays on `thread`.
    pub(super) fn keep(&mut self, thread: usize, polls_per_s: u64) {
        if let Some(share) = self.0.get_mut(thread) {
            *share += polls_per_s;
        }
    }

    /// The thread for a new bus, which is the one with the least to do.
    pub(super) fn give(&mut self, polls_per_s: u64) -> usize {
        let thread = (0..self.0.len()).min_by_key(|thread| self.0[*thread]).unwrap_or_default();
        self.keep(thread, polls_per_s);
        thread
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plant_takes_as_many_threads_as_it_needs_and_the_machine_has() {
        for (total, cores, threads) in [(0, 8, 1), (10_000, 8, 1), (18_000, 8, 2), (90_000, 2, 2), (u64::MAX, 64, 16)] {
            assert_eq!(Shares::new(total, cores).threads(), threads, "{total}");
        }
    }

    #[test]
    fn new_buses_even_out_what_a_reload_has_kept() {
        let mut shares = Shares::new(20_000, 2);
        shares.keep(0, 30);
        shares.keep(5, 1000);
        assert_eq!([20, 20, 10, 10].map(|polls_per_s| shares.give(polls_per_s)), [1, 1, 0, 0]);
    }
}
