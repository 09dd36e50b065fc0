//! Repeated requests, requests at once, and `kill -9` in the middle of one.

use std::time::Duration;

use serde_json::{Value, json};

use super::yard::{Scale, Yard, done, each, has, refused};
use crate::harness::{Reply, eventually, request};
use crate::ledger::books::assert_succeeds;

#[test]
fn a_repeated_request_changes_nothing_even_after_a_crash() {
    let mut yard = Yard::of(Scale::bridge(""));
    let on_bridge = json!({ "instrument": "bridge" });
    // A refusal leaves the key free.
    refused(yard.post_with_key("tickets", "0", &on_bridge), 409, "under the minimum");
    let requests = [
        ("12000", "tickets", on_bridge.clone()),
        ("30000", "tickets/1/second-pass", on_bridge.clone()),
        ("", "tickets/1/correction", json!({ "reason": "Forgotten", "customer": "Rossi" })),
        ("", "tickets/2/void", json!({ "reason": "Refused" })),
        ("11000", "tares", json!({ "instrument": "bridge", "vehicle": "AB 123" })),
    ];
    let mut answers = Vec::new();
    for (key, (load, path, body)) in requests.iter().enumerate() {
        if !load.is_empty() {
            yard.arrive("bridge", load);
        }
        let answer = done(yard.post_with_key(path, &key.to_string(), body));
        assert_eq!(done(yard.post_with_key(path, &key.to_string(), body)), answer);
        answers.push(answer);
    }
    yard.arrive("bridge", "20000");
    yard.restart();
    let written = |yard: &Yard| ["audit?action=ticket", "audit?action=tare", "weighings"].map(|list| yard.get(list));
    let before = written(&yard);
    for (key, ((_, path, body), first)) in requests.iter().zip(answers).enumerate() {
        let again = done(yard.post_with_key(path, &key.to_string(), body));
        assert_eq!([&again["number"], &again["pass"]], [&first["number"], &first["pass"]], "{path}");
    }
    refused(
        yard.post_with_key("tickets", "0", &json!({ "instrument": "bridge", "vehicle": "X" })),
        422,
        "another request",
    );
    refused(yard.post_with_key("tickets", "1", &on_bridge), 422, "another request");
    assert_eq!(yard.post_with_key("instruments/bridge/commands", "0", &json!({ "command": "weigh" })).status, 422);
    refused(yard.post_with_key("tickets", &"k".repeat(256), &on_bridge), 400, "255");
    assert_eq!(written(&yard), before);
}

/// Sends each path, key and body at the same moment.
fn at_once(yard: &Yard, requests: &[(&str, String, Value)]) -> Vec<Reply> {
    let start = std::sync::Barrier::new(requests.len());
    let bearer = format!("Bearer {}", yard.server.token);
    let url = &yard.server.url;
    let send = |(path, key, body): &(&str, String, Value)| {
        start.wait();
        let headers = [("Authorization", bearer.as_str()), ("Idempotency-Key", key)];
        request("POST", &format!("{url}/api/v1/{path}"), &headers, &body.to_string()).unwrap()
    };
    std::thread::scope(|scope| {
        let senders: Vec<_> = requests.iter().map(|each| scope.spawn(|| send(each))).collect();
        senders.into_iter().map(|sender| sender.join().unwrap()).collect()
    })
}

#[test]
fn requests_at_once_make_one_ticket_a_load_and_a_vehicle_and_close_it_once() {
    let scales = ["a", "b", "c"];
    let yard = Yard::with("", scales.map(|id| Scale::plain(id, "kg", "60000 20", "")));
    let round = |load: &str, path: &'static str, keys: &dyn Fn(usize) -> String, vehicle: Option<&str>| {
        scales.iter().for_each(|id| yard.run(id, "load 0"));
        scales.iter().for_each(|id| yard.leave(id));
        scales.iter().for_each(|id| yard.run(id, &format!("load {load}")));
        scales.iter().for_each(|id| yard.load(id, load));
        let body = |place: usize| match vehicle {
            Some(vehicle) => json!({ "instrument": scales[place % 3], "vehicle": vehicle }),
            None => json!({ "instrument": scales[place % 3] }),
        };
        let replies = at_once(&yard, &(0..9).map(|place| (path, keys(place), body(place))).collect::<Vec<_>>());
        assert!(replies.iter().all(|reply| [200, 409].contains(&reply.status)), "{replies:?}");
        replies.iter().filter(|reply| reply.status == 200).count()
    };
    assert_eq!(round("12000", "tickets", &|place| format!("own-{place}"), None), 3);
    assert_eq!(round("13000", "tickets", &|place| format!("shared-{}", place % 3), None), 9);
    assert_eq!(yard.server.items("weighings").len(), 6);
    assert_eq!(round("14000", "tickets", &|place| format!("plate-{place}"), Some("AB 123")), 1);
    assert_eq!(round("30000", "tickets/7/second-pass", &|place| format!("close-{place}"), None), 1);
    assert_eq!(each(&yard.get("tickets")["items"], "number"), json!([1, 2, 3, 4, 5, 6, 7]));

    let change =
        |place: usize| ("tickets/7/correction", format!("fix-{place}"), json!({ "reason": "R", "product": "P" }));
    let replies = at_once(&yard, &(0..6).map(change).collect::<Vec<_>>());
    assert_eq!(replies.iter().filter(|reply| reply.status == 200).count(), 1);
    assert_eq!(yard.server.items("tickets").len(), 8);
}

/// Sends a request, kills the server after `delay`, and repeats the request until it is served.
fn served_despite_kill(yard: &mut Yard, path: &str, key: &str, body: &Value, delay: Duration) -> Value {
    let bearer = format!("Bearer {}", yard.server.token);
    let url = format!("{}/api/v1/{path}", yard.server.url);
    let headers = [("Authorization", bearer.as_str()), ("Idempotency-Key", key)];
    let first = std::thread::scope(|scope| {
        let sender = scope.spawn(|| request("POST", &url, &headers, &body.to_string()));
        std::thread::sleep(delay);
        yard.server.process.kill();
        sender.join().unwrap()
    });
    yard.restart();
    let again = done(eventually(|| yard.post_with_key(path, key, body), |reply| reply.status != 409));
    if let Ok(first) = first {
        assert_eq!(done(first), again, "what was answered is lost");
    }
    again
}

/// `STADERA_KILLS=200 cargo test --test program tickets::requests` is the long test.
fn survives_kills(scale: Scale, loads: [&str; 2], net: &str) {
    let kills: u32 = std::env::var("STADERA_KILLS").map_or(9, |kills| kills.parse().unwrap());
    let visits = i64::from(kills.div_ceil(3));
    let mut yard = Yard::of(scale);
    let mut random = fastrand::Rng::with_seed(16);
    // From 1 to 250 ms, and as often short as long, since a request's steps take such different times.
    let mut delay = || Duration::from_secs_f64(250_f64.powf(random.f64()) / 1000.0);
    let on_bridge = json!({ "instrument": "bridge" });
    for number in (1..).step_by(2).take(visits as usize) {
        yard.arrive("bridge", loads[0]);
        let open = served_despite_kill(&mut yard, "tickets", &format!("in-{number}"), &on_bridge, delay());
        has(&open, json!({ "number": number, "state": "open" }));
        yard.arrive("bridge", loads[1]);
        let path = format!("tickets/{number}/second-pass");
        served_despite_kill(&mut yard, &path, &format!("out-{number}"), &on_bridge, delay());
        let path = format!("tickets/{number}/correction");
        let correction = json!({ "reason": "Forgotten", "product": "Sand" });
        let last = served_despite_kill(&mut yard, &path, &format!("fix-{number}"), &correction, delay() / 8);
        has(&last, json!({ "number": number + 1, "state": "closed", "net": net, "flags": [], "intact": true }));
    }
    let totals = yard.get("tickets/totals");
    has(&totals, json!({ "open": 0, "voided": visits, "damaged": 0 }));
    assert_eq!(totals["all"][0]["count"], visits);
    let standing = yard.server.items("tickets?state=closed&limit=1000");
    let passes: Value = standing.iter().flat_map(|ticket| ticket["passes"].as_array().unwrap().clone()).collect();
    assert_eq!(each(&passes, "seq"), each(&yard.get("weighings?limit=1000")["items"], "seq"));
    assert_eq!(yard.get("tickets/unticketed")["items"], json!([]));
    assert_succeeds(yard.server.cli(&["verify"]));
}

#[test]
fn after_kills_each_ticket_is_there_once_with_its_alibi_weighings() {
    survives_kills(Scale::alibi("bridge", ""), ["800.0", "2000.0"], "1200.0");
}

#[test]
fn after_kills_each_ticket_is_there_once_on_a_scale_with_no_memory() {
    survives_kills(Scale::bridge(""), ["12000", "30000"], "18000");
}
