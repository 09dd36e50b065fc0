//! A counter that sends whatever it displays, written by hand from the manual.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use serde_json::json;

use crate::cranes::rig::{Peer, done, order, xor};
use crate::harness::Server;

#[derive(Default)]
struct Counter {
    count: i32,
    /// A received preset, and until when it is on display.
    preset: Option<(i32, Instant)>,
    /// Numbers that it sends next, in place of the count.
    glitches: Vec<i32>,
    deaf: bool,
}

impl Counter {
    fn obey(&mut self, command: &[u8], shown_for: Duration) {
        let digits = command.get(1..7).and_then(|digits| str::from_utf8(digits).ok()?.parse().ok());
        match command[0] {
            b'A' => self.count = 0,
            b'C' => self.count = digits.unwrap(),
            _ => {}
        }
        if let (b'A' | b'B', Some(number)) = (command[0], digits) {
            self.preset = Some((number, Instant::now() + shown_for));
        }
    }

    fn frame(&mut self) -> Vec<u8> {
        let preset = self.preset.filter(|(_, until)| Instant::now() < *until).map(|(number, _)| number);
        let text = format!("{:06}", self.glitches.pop().or(preset).unwrap_or(self.count));
        [b"\x02", text.as_bytes(), &[xor(text.as_bytes()), b'\r']].concat()
    }
}

fn counter(protocol: &'static str, count: i32, shown_for_ms: u64) -> (Arc<Mutex<Counter>>, Peer, Server) {
    let counter = Arc::new(Mutex::new(Counter { count, ..Counter::default() }));
    let shared = Arc::clone(&counter);
    let peer = Peer::new(move |bytes| {
        let mut counter = shared.lock().unwrap();
        let command = bytes.strip_prefix(b"\x02").unwrap_or(bytes);
        if !command.is_empty() && !counter.deaf {
            counter.obey(command, Duration::from_millis(shown_for_ms));
        }
        if protocol == "continuous" || command.contains(&b'M') { counter.frame() } else { Vec::new() }
    });
    let server = Server::with_unit(&peer.endpoint, &format!("model = 'ce1'\nprotocol = '{protocol}'\nhigh = 300"));
    server.wait_for("unit", json!({ "value": count.to_string() }));
    (counter, peer, server)
}

/// Sets the count, and demands this total once that count is shown.
#[track_caller]
fn assert_total(counter: &Mutex<Counter>, server: &Server, count: i32, total: &str) {
    counter.lock().unwrap().count = count;
    let seen = server.wait_for("unit", json!({ "value": count.to_string() }));
    assert_eq!((&seen["total"]["value"], &seen["total"]["uncertain"]), (&json!(total), &json!(0)));
}

#[test]
fn a_preset_on_display_is_neither_shown_nor_counted() {
    std::thread::scope(|threads| {
        for (protocol, shown_for_ms) in [("continuous", 600), ("request1", 600), ("request3", 600), ("request3", 1400)]
        {
            threads.spawn(move || {
                let (counter, _peer, server) = counter(protocol, 100, shown_for_ms);
                for (command, value, count, total) in [
                    ("stop-after", "400", 101, "101"),
                    ("stop-after", "0", 102, "102"),
                    ("preset", "90000", 1, "103"),
                    ("set-count", "250", 251, "104"),
                    ("preset", "400", 2, "106"),
                ] {
                    done(&server, command, Some(value));
                    assert_total(&counter, &server, count, total);
                }
                let alarms = server.items("alarms");
                assert!(alarms.iter().all(|alarm| alarm["kind"] != "high"), "a preset was shown: {alarms:?}");
            });
        }
    });
}

#[test]
fn one_zero_among_the_counts_is_no_reset() {
    let (counter, _peer, server) = counter("continuous", 5000, 0);
    *counter.lock().unwrap() = Counter { count: 5001, glitches: vec![0], ..Counter::default() };
    assert_total(&counter, &server, 5001, "5001");
}

#[test]
fn a_command_is_refused_only_if_nothing_moved_and_its_late_effect_is_no_count() {
    let (counter, _peer, server) = counter("request3", 100, 0);
    counter.lock().unwrap().deaf = true;
    let set_count = || order(&server, json!({ "command": "set-count", "value": "250" })).status;
    assert_eq!(set_count(), 409);
    assert_total(&counter, &server, 250, "100");

    assert_total(&counter, &server, 260, "110");
    counter.lock().unwrap().glitches = [260, 261].repeat(500);
    assert_eq!(set_count(), 504);
}
