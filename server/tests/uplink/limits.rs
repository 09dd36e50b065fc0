//! A broker of the test's own that takes only so many messages a second.

use std::collections::BTreeSet;
use std::io::{self, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use serde_json::{Value, json};

use crate::harness::eventually;
use crate::ledger::books::{Books, tamper};

/// What it does with a message past its limit.
#[derive(Clone, Copy, Debug)]
pub enum Excess {
    Drop,
    /// It drops, and answers no UNSUBSCRIBE either.
    DropAndIgnore,
    HangUp,
    Delay,
}

pub struct LimitedBroker {
    /// An `[mqtt]` table for it.
    pub table: String,
    records: Arc<Mutex<Vec<Value>>>,
}

impl LimitedBroker {
    pub fn start(a_second: usize, excess: Excess) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let table = format!("[mqtt]\nurl = 'mqtt://{}'", listener.local_addr().unwrap());
        let records = Arc::new(Mutex::new(Vec::new()));
        let received = Arc::clone(&records);
        let take = move |client: io::Result<TcpStream>| drop(serve(client.unwrap(), a_second, excess, &received));
        std::thread::spawn(move || listener.incoming().for_each(take));
        Self { table, records }
    }

    /// Waits for every record up to `last`, and gives all that have come, with any repeats.
    #[track_caller]
    pub fn wait_for(&self, last: i64) -> Vec<Value> {
        let lacking = || {
            let numbers: BTreeSet<_> = self.records.lock().iter().map(|record| record["seq"].as_i64()).collect();
            (1..=last).find(|seq| !numbers.contains(&Some(*seq)))
        };
        eventually(lacking, Option::is_none);
        self.records.lock().clone()
    }
}

/// A packet's first byte, and what follows its length.
fn packet(client: &mut TcpStream) -> io::Result<(u8, Vec<u8>)> {
    let mut byte = || -> io::Result<u8> {
        let mut one = [0];
        client.read_exact(&mut one).map(|()| one[0])
    };
    let kind = byte()?;
    let mut length = 0;
    for shift in (0..).step_by(7) {
        let digit = byte()?;
        length |= usize::from(digit & 0x7F) << shift;
        if digit < 0x80 {
            break;
        }
    }
    let mut body = vec![0; length];
    client.read_exact(&mut body).map(|()| (kind, body))
}

fn serve(mut client: TcpStream, a_second: usize, excess: Excess, records: &Mutex<Vec<Value>>) -> io::Result<()> {
    let mut taken: Vec<Instant> = Vec::new();
    loop {
        let (kind, body) = packet(&mut client)?;
        match kind >> 4 {
            1 => client.write_all(&[0x20, 2, 0, 0])?,
            3 => {
                taken.retain(|at| at.elapsed() < Duration::from_secs(1));
                match excess {
                    _ if taken.len() < a_second => {}
                    Excess::Drop | Excess::DropAndIgnore => continue,
                    Excess::HangUp => return Ok(()),
                    Excess::Delay => std::thread::sleep(Duration::from_secs(1).saturating_sub(taken[0].elapsed())),
                }
                taken.push(Instant::now());
                let (topic, rest) = body[2..].split_at(usize::from(u16::from_be_bytes([body[0], body[1]])));
                if topic.ends_with(b"/ledger") {
                    records.lock().push(serde_json::from_slice(&rest[2..]).unwrap());
                }
                if kind & 6 != 0 {
                    client.write_all(&[0x40, 2, rest[0], rest[1]])?;
                }
            }
            10 if matches!(excess, Excess::DropAndIgnore) => {}
            10 => client.write_all(&[0xB0, 2, body[0], body[1]])?,
            12 => client.write_all(&[0xD0, 0])?,
            _ => return Ok(()),
        }
    }
}

/// The messages that arrive until all of 300 waiting records have. Record 17 has been removed from the database.
fn deliver(excess: Excess) -> Vec<Value> {
    let broker = LimitedBroker::start(100, excess);
    let (server, ()) = Books::served(|books| books.fill(300));
    tamper(&server.path("data/stadera.db"), "DELETE FROM weighings WHERE seq = 17");
    server.rewrite(&broker.table);
    server.post("/api/v1/reload", json!({}));
    broker.wait_for(300)
}

#[test]
fn a_broker_that_drops_what_exceeds_its_limit_gets_every_record() {
    let records = deliver(Excess::Drop);
    assert_eq!(records.iter().filter(|record| record["seq"] == 1).count(), 1, "what it took is not sent again");
    assert_eq!(records[16], json!({ "site": "plant", "seq": 17, "intact": false }));
}

#[test]
fn a_broker_that_drops_and_answers_no_unsubscribe_gets_every_record() {
    let records = deliver(Excess::DropAndIgnore);
    assert_eq!(records.iter().filter(|record| record["seq"] == 1).count(), 1, "what it took is not sent again");
}

#[test]
fn a_broker_that_hangs_up_at_its_limit_gets_every_record() {
    deliver(Excess::HangUp);
}

#[test]
fn a_broker_that_delays_what_exceeds_its_limit_gets_every_record() {
    deliver(Excess::Delay);
}
