//! What the ledger makes of each run of alibi IDs, of settings and of commands.

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde_json::json;
use stadera::ledger::{Begun, Capture, Error, Finished, Outcome, Paging, Source, WeighingFilter};

use super::books::{Books, SCALE};

#[test]
fn a_repeat_gives_the_same_record_also_after_a_restart() {
    let mut books = Books::new();
    let first = books.see(41, "756.80");
    assert!(first.new && books.open_gaps().is_empty(), "what came before first contact is no gap");
    books.reopen();
    let again = books.see(41, "756.80");
    assert_eq!((again.new, &again.weighing), (false, &first.weighing));
    assert_eq!(again.weighing.net.as_deref(), Some("756.80"));
    assert!(books.see(42, "756.80").new);
    assert!(!books.see(41, "756.80").new, "a frame sent again, out of turn");
    assert!(books.audited("alibi").is_empty());
}

#[test]
fn skipped_ids_are_a_gap_until_each_is_recalled() {
    let books = Books::new();
    let (before, after) = (books.see(10, "1.0").weighing, books.see(15, "6.0").weighing);
    assert_eq!(books.open_gaps(), [(1, 11, 14)]);
    let recall = |id, net| books.report(id, books.capture(net, Source::Recalled));
    let recalled = recall(13, "4.0").unwrap().weighing;
    assert_eq!(
        (recalled.happened_after.as_ref(), &recalled.happened_by),
        (Some(&before.happened_by), &after.happened_by)
    );
    assert_eq!(books.open_gaps(), [(1, 11, 12), (1, 14, 14)]);
    assert!(!recall(13, "4.0").unwrap().new);
    assert!(matches!(recall(13, "9.9"), Err(Error::Refused(_))));
    assert!(matches!(recall(3, "9.9"), Err(Error::Refused(_))));
    assert!([11, 12, 14].iter().all(|id| recall(*id, "2.0").unwrap().new));
    assert!(books.open_gaps().is_empty());
    assert!(books.see(16, "7.0").new && books.open_gaps().is_empty());
}

#[test]
fn a_jump_back_into_a_gap_is_another_memory_and_fills_nothing() {
    let books = Books::new();
    let epochs = [0, 1, 5, 6, 2].map(|id| books.see(id, "25.0").weighing.epoch.unwrap());
    assert_eq!((epochs, books.open_gaps()), ([1, 1, 1, 1, 2], vec![(1, 2, 4)]));
}

#[test]
fn the_wrap_is_no_gap_and_a_gap_across_it_can_be_filled() {
    let books = Books::new();
    books.see(959_999, "1.0");
    assert_eq!(books.see(0, "2.0").weighing.epoch, Some(2));
    assert!(books.open_gaps().is_empty() && books.audited("alibi.restarted").is_empty());

    let mut books = Books::new();
    books.see(959_997, "1.0");
    books.see(2, "2.0");
    books.reopen();
    assert_eq!(books.open_gaps(), [(1, 959_998, 959_999), (2, 0, 1)]);
    assert_eq!(books.wait(books.ledger.recallable_gaps(SCALE)).unwrap().len(), 2);
    assert_eq!(books.report(959_999, books.capture("3.0", Source::Recalled)).unwrap().weighing.epoch, Some(1));
}

#[test]
fn a_replaced_instrument_starts_an_epoch_even_with_equal_weights() {
    let mut books = Books::new();
    for id in [0, 1, 4] {
        books.see(id, "25.0");
    }
    assert_eq!(books.see(0, "25.0").weighing.epoch, Some(2));
    assert_eq!(books.see(1, "25.0").weighing.epoch, Some(2));
    assert_eq!(books.see(1, "30.0").weighing.epoch, Some(3), "the same ID with another weight");
    books.reopen();
    assert_eq!(books.audited("alibi.restarted").len(), 2);
    assert_eq!(books.open_gaps(), [(1, 2, 3)]);
    assert!(books.wait(books.ledger.recallable_gaps(SCALE)).unwrap().is_empty(), "the new memory never held them");
}

#[test]
fn after_an_empty_memory_ids_are_missed_from_zero() {
    let mut books = Books::new();
    let empty = |books: &Books| books.wait(books.ledger.memory_empty(SCALE)).unwrap();
    empty(&books);
    books.reopen();
    empty(&books);
    books.see(2, "5.0");
    assert_eq!(books.open_gaps(), [(1, 0, 1)]);
    empty(&books);
    books.reopen();
    assert_eq!(books.see(2, "5.0").weighing.epoch, Some(2));
    let actions: Vec<_> = books.audited("alibi").into_iter().map(|entry| entry.body.action).collect();
    assert_eq!(actions, ["alibi.empty", "alibi.restarted"]);
}

/// An instrument weighs on across the wrap while reports are missed, repeated and late, and the server restarts.
#[test]
fn whatever_is_missed_or_repeated_the_ledger_ends_equal_to_the_memory() {
    for seed in 0..4 {
        let mut random = TestRng::from_seed(RngAlgorithm::XorShift, &[seed + 1; 16]);
        let (mut books, mut memory) = (Books::new(), Vec::new());
        let mut reported = Vec::new();
        for step in 0..60 {
            let (id, net) = ((959_970 + step) % 960_000, format!("{}.0", 1 + random.next_u32() % 2));
            memory.push((i64::from(id), net.clone()));
            if step % 59 == 0 || !random.next_u32().is_multiple_of(3) {
                reported.push((id, books.capture(&net, Source::Observed)));
                let old = reported[random.next_u32() as usize % reported.len()].clone();
                assert!(books.report(id, reported[reported.len() - 1].1.clone()).unwrap().new, "seed {seed}");
                assert!(!books.report(old.0, old.1).unwrap().new, "seed {seed}");
            }
            if random.next_u32().is_multiple_of(20) {
                books.reopen();
            }
        }
        for id in books.open_gaps().into_iter().flat_map(|(_, first, last)| first..=last) {
            let (_, net) = memory.iter().find(|held| held.0 == id).unwrap();
            assert!(books.report(id as u32, books.capture(net, Source::Recalled)).unwrap().new, "seed {seed}");
        }
        let mut all = books
            .wait(books.ledger.store().weighings(&WeighingFilter::default(), Paging::following(None)))
            .unwrap()
            .items;
        all.sort_by_key(|record| (record.epoch, record.alibi_id));
        let all: Vec<_> = all.into_iter().map(|record| (record.alibi_id.unwrap(), record.body.net.unwrap())).collect();
        assert_eq!(all, memory, "seed {seed}");
    }
}

#[test]
fn a_weighing_points_to_the_settings_in_force_and_a_change_keeps_both_values() {
    let mut books = Books::new();
    let seen = |books: &Books, capacity: &str| {
        let settings = vec![("Capacity".into(), capacity.into()), ("Division".into(), "0.5".into())];
        books.wait(books.ledger.settings_seen(SCALE, settings)).unwrap().len()
    };
    assert_eq!(seen(&books, "1500"), 0);
    let first = books.see(1, "1.0").weighing;
    books.reopen();
    assert_eq!([seen(&books, "1500"), seen(&books, "3000")], [0, 1]);
    let third = books.see(3, "3.0").weighing;
    let entries = books.audited("settings");
    assert_eq!([first.settings_seq, third.settings_seq], [Some(entries[0].seq), Some(entries[1].seq)]);
    assert_eq!(entries[1].facts()["changes"], json!([{ "name": "Capacity", "old": "1500", "new": "3000" }]));
    let between = books.report(2, books.capture("2.0", Source::Recalled)).unwrap().weighing;
    assert_eq!(between.settings_seq, None, "nothing tells which were in force");
}

#[test]
fn a_key_gives_one_command_and_its_first_outcome() {
    let mut books = Books::new();
    let begin = |books: &Books, name: &str, actor| {
        books.wait(books.ledger.begin_command(SCALE, json!({ "command": name }), actor, Some("order-7"))).unwrap()
    };
    let Begun::Fresh(seq) = begin(&books, "weigh", "erp") else { panic!("not fresh") };
    assert_eq!([begin(&books, "weigh", "erp"), begin(&books, "tare", "erp")], [Begun::Running(seq), Begun::KeyReused]);
    let capture = Capture { command: Some(seq), ..books.capture("5.0", Source::Commanded) };
    let weighing = books.wait(books.ledger.process_weighing(capture.clone())).unwrap().weighing.seq;
    books.reopen();
    assert!(!books.wait(books.ledger.process_weighing(capture)).unwrap().new);
    let unfinished = books.wait(books.ledger.unfinished_commands(None)).unwrap();
    assert_eq!(unfinished.iter().map(|each| (each.seq, each.weighing)).collect::<Vec<_>>(), [(seq, Some(weighing))]);

    let done = Finished { outcome: Outcome::Done, reason: None, weighing: Some(weighing) };
    for finished in [done.clone(), Finished { outcome: Outcome::Unknown, ..done.clone() }] {
        books.wait(books.ledger.finish_command(seq, finished)).unwrap();
    }
    assert_eq!(begin(&books, "weigh", "erp"), Begun::Repeat(seq, done));
    assert!(books.wait(books.ledger.unfinished_commands(None)).unwrap().is_empty());
    assert!(matches!(begin(&books, "weigh", "mes"), Begun::Fresh(_)), "each actor has keys of its own");
}
