//! The promise checker: one seeded plant in virtual time, with the real actors, drivers and ledger.
//!
//! A seed draws the plant (`plant`) and all that happens to it (`script`). `world` runs it and knows the truth. `live`
//! holds each reading and each command's answer against that truth as it comes, and `books` the ledger at the end.
//! `SEED=n` repeats one run, and `SEEDS=10000` makes that many from `SEED` on.

mod books;
mod broker;
mod live;
mod plant;
mod script;
mod server;
mod world;

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

const SEEDS_IN_A_TEST: u64 = 6;
/// Each meets a rare case: a damaged Modbus TCP header, two swapped units that wait for each other, a slow neighbour,
/// a long command, a command that acts unseen, a tare that `N` denies, and a refusal that Modbus traffic provokes.
const RARE_SEEDS: [u64; 7] = [146, 266, 1598, 4018, 4322, 4856, 7185];
const MAX_REPORTED: usize = 12;

fn setting(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|text| text.parse().unwrap())
}

#[test]
fn the_three_promises_hold_in_a_whole_plant() {
    let first = setting("SEED").unwrap_or(1);
    let count = setting("SEEDS").unwrap_or(if setting("SEED").is_some() { 1 } else { SEEDS_IN_A_TEST });
    let next = AtomicU64::new(first);
    let results = Mutex::new((books::Tally::default(), Vec::new()));
    let work = || {
        while let seed = next.fetch_add(1, Ordering::Relaxed)
            && seed < first + count
        {
            let outcome = std::panic::catch_unwind(|| server::run(seed));
            let (tally, failures) = &mut *results.lock().unwrap();
            match outcome.unwrap_or_else(|_| Err("it panicked".into())) {
                Ok(checked) => tally.add(checked),
                Err(story) => failures.push(format!("SEED={seed}: {story}")),
            }
        }
    };
    std::thread::scope(|scope| {
        (0..std::thread::available_parallelism().unwrap().get()).for_each(|_| drop(scope.spawn(work)));
    });
    let (tally, failures) = results.into_inner().unwrap();
    println!("{count} seeds, {} failed: {tally:?}", failures.len());
    failures.iter().for_each(|story| println!("{}", story.lines().next().unwrap()));
    assert!(failures.is_empty(), "{}", failures[..failures.len().min(MAX_REPORTED)].join("\n\n"));
    assert!(count < SEEDS_IN_A_TEST || tally.is_telling(), "the runs checked too little: {tally:?}");
}

#[test]
fn the_rare_cases_hold_too() {
    for seed in RARE_SEEDS {
        assert_eq!(server::run(seed).err(), None, "SEED={seed}");
    }
}
