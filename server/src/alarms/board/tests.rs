use super::*;
use crate::alarms::State::{self, *};

#[derive(Clone, Copy, Debug)]
enum Step {
    Raise,
    Clear,
    Ack,
    ShelveFor(i64),
    Wait,
}
use Step::*;

fn note() -> Note {
    Note { by: "shift-a".into(), comment: "on my way".into() }
}

/// Each step takes one second.
fn walk(steps: &[(Step, Option<State>)]) -> Board {
    let mut board = Board::default();
    for (second, &(step, state)) in (0..).zip(steps) {
        let at = |later: i64| DateTime::from_timestamp(second + later, 0).unwrap();
        let seen = board.all().next().cloned();
        match step {
            Raise => board.set("silo", Kind::High, Some("too full".into()), at(0)),
            Clear => board.set("silo", Kind::High, None, at(0)),
            Ack => board.act(&seen.unwrap(), Action::Acknowledge, &note(), at(0)),
            ShelveFor(seconds) => board.act(&seen.unwrap(), Action::Shelve(at(seconds)), &note(), at(0)),
            Wait => drop(board.expire(at(0))),
        }
        assert_eq!(board.all().next().map(Alarm::state), state, "step {second}: {step:?}");
    }
    board
}

#[test]
fn a_seen_alarm_ends_with_its_condition() {
    let board =
        walk(&[(Raise, Some(Unacknowledged)), (Ack, Some(Acknowledged)), (Raise, Some(Acknowledged)), (Clear, None)]);
    let journal: Vec<_> = board.journal.iter().map(|change| format!("{} {}", change.what, change.detail)).collect();
    assert_eq!(journal, ["Cleared too full", "Acknowledged shift-a: on my way", "Raised too full"]);
}

#[test]
fn an_unseen_alarm_waits_to_be_seen() {
    let (raised, returned) = ((Raise, Some(Unacknowledged)), (Clear, Some(ReturnedUnacknowledged)));
    let board = walk(&[raised, returned, raised, returned]);
    assert_eq!(board.summary(), Summary { active: 0, unacknowledged: 1, worst: Some(Priority::Medium) });
    assert_eq!(board.of("silo")[0].count, 2);
    walk(&[raised, returned, (Ack, None)]);
}

#[test]
fn shelving_hides_chatter_and_expires() {
    let (raised, shelved) = ((Raise, Some(Unacknowledged)), Some(Shelved));
    assert_eq!(
        walk(&[raised, (ShelveFor(9), shelved), (Clear, shelved), (Raise, shelved)]).summary(),
        Summary::default()
    );
    walk(&[raised, (Ack, Some(Acknowledged)), (ShelveFor(2), shelved), (Wait, shelved), (Wait, Some(Unacknowledged))]);
    walk(&[raised, (ShelveFor(2), shelved), (Clear, shelved), (Wait, None)]);
}

#[test]
fn an_event_stands_until_it_is_acknowledged() {
    let mut board = Board::default();
    for detail in ["division", "capacity"] {
        board.raise("silo", Kind::SealedChange, detail.into(), Utc::now());
    }
    let alarm = board.of("silo")[0].clone();
    assert_eq!((alarm.state(), alarm.count, alarm.detail.as_str()), (Unacknowledged, 2, "capacity"));
    board.act(&alarm, Action::Acknowledge, &note(), Utc::now());
    assert_eq!(board.of("silo"), []);
}

#[test]
fn an_acknowledgement_does_not_cover_a_later_occurrence() {
    let mut board = walk(&[(Raise, Some(Unacknowledged)), (Clear, Some(ReturnedUnacknowledged))]);
    let seen = board.of("silo")[0].clone();
    board.set("silo", Kind::High, Some("again".into()), Utc::now());
    board.act(&seen, Action::Acknowledge, &note(), Utc::now());
    assert_eq!(board.of("silo")[0].state(), Unacknowledged);
}
