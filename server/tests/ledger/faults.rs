//! The server against crashes, a full disk and files that are not its own.

use std::collections::HashSet;
use std::time::Duration;

use futures_util::FutureExt;
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde_json::json;
use stadera::ledger::{Audit, Error, Source};

use super::books::{Books, SCALE, assert_fails, assert_succeeds};
use super::scale::Scale;
use crate::dashboard::alarms::alarm;
use crate::harness::{Server, eventually, request};

/// Weighs on the scale, by command, until the server stops answering. Gives the records that it acknowledged.
fn weigh_until_killed(scale: &Scale, url: &str, token: &str) -> Vec<(String, serde_json::Value)> {
    let mut acknowledged = Vec::new();
    loop {
        scale.change_load();
        let key = format!("{url} {}", scale.loads());
        let headers = [("Authorization", &*format!("Bearer {token}")), ("Idempotency-Key", &key)];
        match request(
            "POST",
            &format!("{url}/api/v1/instruments/{}/commands", scale.id),
            &headers,
            r#"{"command":"weigh"}"#,
        ) {
            Ok(reply) if reply.status < 300 => acknowledged.push((key, reply.json()["weighing"].clone())),
            Ok(_) => {}
            Err(_) => return acknowledged,
        }
    }
}

/// `STADERA_KILLS=200` gives the long run.
#[test]
fn after_kills_at_random_moments_nothing_acknowledged_is_lost_or_doubled() {
    let kills = std::env::var("STADERA_KILLS").map_or(6, |kills| kills.parse().unwrap());
    let scales = ["a", "b", "c", "keypad"].map(|id| Scale::start(id, |setup| setup));
    let mut server = Scale::serve(&scales);
    let (keypad, commanded) = scales.split_last().unwrap();
    let (mut random, mut acknowledged) = (TestRng::from_seed(RngAlgorithm::XorShift, &[7; 16]), Vec::new());
    for round in 0..kills {
        let (url, token, before) =
            (server.url.clone(), server.token.clone(), server.items("audit?order=newest&limit=1"));
        std::thread::scope(|scope| {
            let clients: Vec<_> =
                commanded.iter().map(|scale| scope.spawn(|| weigh_until_killed(scale, &url, &token))).collect();
            // Most kills come while weighings flow; every third may come during the start.
            if round % 3 > 0 {
                eventually(
                    || server.items(&format!("audit?action=command.done&after={}", before[0]["seq"])),
                    |done| !done.is_empty(),
                );
            }
            keypad.weigh_at_the_keypad();
            std::thread::sleep(Duration::from_micros(random.next_u64() % 300_000));
            server.process.kill();
            acknowledged.extend(clients.into_iter().flat_map(|client| client.join().unwrap()));
        });
        keypad.weigh_at_the_keypad();
        keypad.weigh_at_the_keypad();
        assert_succeeds(server.cli(&["verify"]));
        server.restart();
    }
    scales.iter().for_each(|scale| scale.wait_until_mirrored(&server));
    assert!(server.items("gaps").is_empty() && server.items("audit?action=alibi.restarted").is_empty());
    assert!(!acknowledged.is_empty());
    let mut distinct = HashSet::new();
    for (key, weighing) in &acknowledged {
        assert_eq!(server.get(&format!("/api/v1/weighings/{}", weighing["seq"])).json()["hash"], weighing["hash"]);
        let path = format!("/api/v1/instruments/{}/commands", weighing["instrument"].as_str().unwrap());
        let repeated = server.send("POST", &path, &[("Idempotency-Key", key)], r#"{"command":"weigh"}"#).json();
        assert!(repeated["weighing"] == *weighing && distinct.insert(weighing["seq"].as_i64()), "{repeated}");
    }
    assert_succeeds(server.cli(&["verify"]));
    println!("{kills} kills, {} acknowledged weighings", acknowledged.len());
}

/// A limit on the size of files makes writes fail as a full disk does, and needs no privileges.
#[test]
#[cfg(target_os = "linux")]
fn on_a_full_disk_commands_are_refused_polling_goes_on_and_nothing_is_lost() {
    let scales = [Scale::start("unit", |setup| setup)];
    let (server, [scale]) = (Scale::serve(&scales), &scales);
    let pid = server.process.id() as i32;
    let limit_files =
        |bytes| rlimit::prlimit(pid, rlimit::Resource::FSIZE, Some((bytes, rlimit::INFINITY)), None).unwrap();
    limit_files(4096);
    scale.change_load();
    let refused = server.command("unit", "weigh");
    assert!(
        refused.status == 503 && refused.body.contains("was not sent") && refused.body.contains("free space"),
        "{refused:?}"
    );
    assert_eq!(server.get("/healthz").status, 503);
    assert!(scale.memory().is_empty());
    alarm(&server, "storage", "unacknowledged");

    (0..3).for_each(|_| scale.weigh_at_the_keypad());
    server.wait_for("unit", json!({ "state": "ok", "net": scale.memory()[2].1 }));
    assert!(server.items("weighings").is_empty(), "records can still be read");

    limit_files(rlimit::INFINITY);
    eventually(|| server.get("/healthz").status, |status| *status == 200);
    scale.change_load();
    assert_eq!(server.command("unit", "weigh").status / 100, 2);
    scale.wait_until_mirrored(&server);
    assert_eq!(server.items("audit?action=storage.recovered").len(), 1);
    alarm(&server, "storage", "returned-unacknowledged");
    assert_succeeds(server.cli(&["verify"]));
}

#[test]
fn a_full_queue_refuses_at_once_and_loses_nothing_that_it_took() {
    let books = Books::new();
    let stall = books.stall();
    let entry = Audit::new("maria", "note.made", "");
    let mut taken = Vec::new();
    let refusal = std::iter::repeat_with(|| books.ledger.audit(entry.clone())).find_map(|mut write| {
        let answer = (&mut write).now_or_never();
        taken.extend(answer.is_none().then_some(write));
        answer
    });
    assert_eq!(refusal, Some(Err(Error::Busy)));
    drop(stall);
    let written: Vec<_> = taken.into_iter().map(|write| books.wait(write).unwrap()).collect();
    assert!(written.iter().copied().eq(2..=books.ledger.last_seq()));
}

#[test]
fn a_failed_insert_undoes_its_whole_batch_and_a_note_waits_for_storage_to_recover() {
    let books = Books::new();
    let database = rusqlite::Connection::open(books.path("data/stadera.db")).unwrap();
    database
        .execute_batch("CREATE TRIGGER bad_sector BEFORE INSERT ON weighings BEGIN SELECT RAISE(ABORT, 'I/O'); END")
        .unwrap();
    books.wait(books.ledger.memory_empty(SCALE)).unwrap();
    assert_eq!(books.report(3, books.capture("1.0", Source::Observed)).unwrap_err(), Error::Storage("I/O".into()));
    assert!(books.open_gaps().is_empty(), "the gap went in before its weighing, and is undone with it");

    database.execute_batch("DROP TRIGGER bad_sector").unwrap();
    assert!(books.see(3, "1.0").new);
    database
        .execute_batch("CREATE TRIGGER bad_sector BEFORE INSERT ON audit BEGIN SELECT RAISE(ABORT, 'I/O'); END")
        .unwrap();
    books.ledger.note(Audit::new("maria", "note.made", ""));
    eventually(|| books.ledger.health().is_ok(), |healthy| !healthy);
    database.execute_batch("DROP TRIGGER bad_sector").unwrap();
    eventually(|| books.ledger.health().is_ok(), |healthy| *healthy);
    let notes = books.audited("note.made");
    assert!(notes.len() == 1 && notes[0].facts()["happened_at"].is_string(), "{notes:?}");
    assert_eq!(books.open_gaps(), [(1, 0, 2)]);
    assert_succeeds(books.cli(&["verify"]));
}

#[test]
fn an_idle_ledger_has_answered_every_call() {
    let books = Books::new();
    let writes: Vec<_> = (0..50).map(|_| books.ledger.audit(Audit::new("maria", "note.made", ""))).collect();
    books.ledger.wait_until_idle();
    assert!(writes.into_iter().all(|write| matches!(write.now_or_never(), Some(Ok(_)))));
}

#[test]
fn a_second_server_on_the_same_data_is_refused_and_the_first_goes_on() {
    let server = Server::start("");
    assert_fails(&server.cli(&["serve"]), "another server is already using");
    assert_eq!(server.get("/healthz").status, 200);
    assert_eq!(server.items("audit?action=server.started").len(), 1);
}

#[test]
fn a_database_from_a_newer_version_is_refused_and_left_as_it_is() {
    let books = Books::new();
    books.close();
    let path = books.path("data/stadera.db");
    let later =
        "INSERT INTO _sqlx_migrations SELECT 99, 'later', installed_on, 1, x'00', 0 FROM _sqlx_migrations LIMIT 1";
    rusqlite::Connection::open(&path).unwrap().execute(later, []).unwrap();
    let before = std::fs::read(&path).unwrap();
    for command in ["serve", "verify", "export"] {
        assert_fails(&books.cli(&[command]), "a newer version of Stadera");
    }
    assert!(std::fs::read(&path).unwrap() == before);
}
