//! Tickets from the browser, and from a receipt printer that this file plays.

use std::io::{Read, Write};
use std::net::TcpListener;
use std::process::Command;
use std::sync::mpsc::{Receiver, channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use serde_json::json;

use super::Gate;
use crate::harness::{Reply, Server, run};

const ASK: &[u8] = b"\x10\x04\x02";
const RASTER: &[u8] = b"\x1dv0\x00";

#[derive(Clone, Copy)]
enum Habit {
    /// It answers each question with this status.
    Answers(u8),
    Silent,
    /// It closes the connection at once.
    Off,
    /// It says that it is ready, and closes the connection when the ticket comes.
    BreaksOff,
}

const READY: Habit = Habit::Answers(0x12);

struct Printer {
    address: String,
    habit: Arc<Mutex<Habit>>,
    jobs: Receiver<Vec<u8>>,
}

impl Printer {
    fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = listener.local_addr().unwrap().to_string();
        let habit = Arc::new(Mutex::new(READY));
        let (done, jobs) = channel();
        let shared = Arc::clone(&habit);
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let habit = *shared.lock().unwrap();
                let mut job = Vec::new();
                let mut byte = [0];
                while !matches!(habit, Habit::Off) && stream.read_exact(&mut byte).is_ok() {
                    job.push(byte[0]);
                    let status = match habit {
                        Habit::BreaksOff if job.len() > ASK.len() => break,
                        Habit::BreaksOff => 0x12,
                        Habit::Answers(status) => status,
                        _ => continue,
                    };
                    if job.ends_with(ASK) {
                        stream.write_all(&[status]).unwrap();
                    }
                }
                if job.len() > 2 * ASK.len() {
                    done.send(job).unwrap();
                }
            }
        });
        Self { address, habit, jobs }
    }

    fn job(&self) -> Vec<u8> {
        self.jobs.recv_timeout(Duration::from_secs(45)).unwrap()
    }

    /// The next job up to its picture, read as Windows-1252.
    fn text(&self) -> String {
        let job = self.job();
        encoding_rs::WINDOWS_1252.decode(&job[..place(&job, RASTER)]).0.into()
    }
}

fn place(bytes: &[u8], mark: &[u8]) -> usize {
    bytes.windows(mark.len()).position(|window| window == mark).unwrap()
}

fn send(server: &Server, key: &str) -> Reply {
    server.send("POST", "/api/v1/tickets/1/receipt", &[("Idempotency-Key", key)], "")
}

/// A gate with the closed ticket 1.
fn with_ticket(more: &str) -> Gate {
    let gate = Gate::start(more);
    gate.drive_on(12_000);
    gate.weigh("AB 123 CD", &[("customer", "Caffè Müller <b>"), ("product", "Sand")]).says("Ticket 1 is open");
    gate.drive_off();
    gate.drive_on(32_000);
    gate.weigh("AB 123 CD", &[]).says("Ticket 1 is closed");
    gate
}

#[test]
fn a_page_that_is_sent_again_is_a_reprint() {
    let gate = with_ticket("[gate]\nheading = ['Cava Rossi', 'Via Roma 1']\npaper = 'a5'");
    let print = || gate.post("/tickets/1/print", &[("key", "same")]);
    let original = print();
    for words in
        ["Cava Rossi", "Alibi ID 0", "Alibi ID 1", "20000 kg", "C = calculated", "Müller &#60;b&#62;", "\"a5\" checked"]
    {
        original.says(words);
    }
    assert!(!original.0.body.contains("REPRINT"));
    print().says("REPRINT 1");
    gate.server.post("/api/v1/tickets/1/void", json!({ "reason": "wrong lorry" }));
    print().says("VOID").says("wrong lorry");
}

#[test]
fn a_printer_gets_one_original_whatever_goes_wrong() {
    let printer = Printer::start();
    let gate =
        with_ticket(&format!("[gate]\nauto_print = 'never'\n[[printer]]\nid = 'booth'\ntcp = '{}'", printer.address));
    let server = &gate.server;
    let refusal = |habit, key| {
        *printer.habit.lock().unwrap() = habit;
        let reply = send(server, key);
        assert_eq!(reply.status, 409, "{reply:?}");
        reply.body
    };
    for (habit, why) in
        [(Habit::Off, "switch it on"), (Habit::Answers(0x32), "out of paper"), (Habit::Answers(0x16), "cover")]
    {
        assert!(refusal(habit, "first").contains(why), "{why}");
    }
    server.wait_at("tickets/1", json!({ "prints": 0 }));

    *printer.habit.lock().unwrap() = READY;
    assert_eq!(send(server, "first").json(), json!({ "printer": "booth", "copy": 0, "repeated": false }));
    assert_eq!(send(server, "first").json(), json!({ "printer": "booth", "copy": 0, "repeated": true }));
    let original = printer.text();
    assert!(original.contains("\x1bt\x10") && original.contains("Caffè Müller <b>\n") && !original.contains("REPRINT"));

    assert!(refusal(Habit::BreaksOff, "second").contains("may not have come out"));
    *printer.habit.lock().unwrap() = Habit::Silent;
    assert_eq!(send(server, "third").status, 200);
    assert!(printer.text().contains("REPRINT 2"));
    assert_eq!(server.items("audit?action=printer.failed").len(), 1);
}

#[test]
#[ignore = "needs zbarimg"]
fn an_outside_reader_follows_the_receipts_qr_code_to_the_record() {
    let printer = Printer::start();
    let gate = with_ticket(&format!("[[printer]]\nid = 'booth'\ntcp = '{}'\ncolumns = 32", printer.address));
    let job = printer.job();
    let picture = &job[place(&job, RASTER) + RASTER.len()..];
    let [width, height] = [0, 2].map(|at| usize::from(u16::from_le_bytes([picture[at], picture[at + 1]])));
    assert!(width * 8 <= 384, "58 mm paper has no more dots");
    let file = gate.server.path("code.pbm");
    let heading = format!("P4\n{} {height}\n", width * 8);
    std::fs::write(&file, [heading.as_bytes(), &picture[4..][..width * height]].concat()).unwrap();
    let read = run(Command::new("zbarimg").args(["--quiet", "--raw"]).arg(file)).stdout;
    let hash = gate.server.get("/api/v1/tickets/1").json()["hash"].as_str().unwrap()[..16].to_owned();
    assert_eq!(read.trim(), format!("{}/tickets/1?hash={hash}", gate.server.url));
}

#[test]
fn the_config_check_names_a_printers_mistakes() {
    let server = Server::start("");
    let printer = |id: &str, keys: &str| format!("[[printer]]\nid = '{id}'\n{keys}\n");
    for (plant, why) in [
        (printer("a", "tcp = 'lp0:raw'"), "with a port unless that is 9100"),
        (printer("a", "tcp = '127.0.0.1'\ninstruments = ['bridge']"), "bridge"),
        (printer("a", "tcp = '127.0.0.1'") + &printer("b", "tcp = '127.0.0.2'"), "already prints for"),
        (Server::bus("line", "127.0.0.1:9100") + &printer("a", "tcp = 'localhost'"), "that of the bus `line`"),
        ("[gate]\nurl = 'scales.example'".into(), "https://scales.example"),
        ("[gate]\nheading = [\"a\\u001b@\"]".into(), "lines in quotes"),
    ] {
        server.rewrite(&plant);
        let checked = server.cli(&["check"]);
        assert!(checked.code != Some(0) && format!("{checked:?}").contains(why), "{checked:?}");
    }
}
