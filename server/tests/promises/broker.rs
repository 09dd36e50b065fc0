//! A run's epilogue, in real time: the program publishes the run's ledger to a broker that limits its rate.

use std::path::Path;

use serde_json::Value;
use stadera::ledger::{Any, Record};

use crate::harness::{Process, stadera};
use crate::uplink::limits::{Excess, LimitedBroker};

/// It takes seconds, so only the first of every so many seeds has it.
const ONE_SEED_IN: u64 = 50;

/// Demands that the broker gets every record of `chain`, which is the closed ledger in `folder`, as it is.
pub fn deliver(seed: u64, folder: &Path, chain: impl FnOnce() -> Vec<Record<Any>>) -> Result<(), String> {
    if seed % ONE_SEED_IN != 1 {
        return Ok(());
    }
    let chain = chain();
    let excess = [Excess::Drop, Excess::HangUp, Excess::Delay][(seed / ONE_SEED_IN % 3) as usize];
    let a_second = 30 + (seed * 37 % 70) as usize;
    let broker = LimitedBroker::start(a_second, excess);
    let config = folder.join("plant.toml");
    std::fs::write(&config, format!("[server]\nlisten = '127.0.0.1:0'\n{}", broker.table)).unwrap();
    let _server = Process::start(stadera(&["serve", "--config"]).arg(config));
    let messages = broker.wait_for(chain.len() as i64);
    let is_sent_as = |record: &Record<Any>, message: &Value| {
        message["intact"] == true && message["hash"] == hex::encode(record.hash)
    };
    for message in &messages {
        let record = chain.get(message["seq"].as_u64().unwrap() as usize - 1);
        if record.is_some_and(|record| !is_sent_as(record, message)) {
            return Err(format!("a broker that takes {a_second} messages a second ({excess:?}) got {message}"));
        }
    }
    Ok(())
}
