//! Pages in Italian and German.

use std::collections::BTreeSet;

use serde_json::json;
use stadera_sim::{Host, Line, Setup};
use stadera_wire::{Model, Protocol};

use crate::harness::{Process, Server, eventually, request, stadera};

const FORM: (&str, &str) = ("Content-Type", "application/x-www-form-urlencoded");
/// Neither language has these words.
const ENGLISH: [&str; 22] = [
    "the", "is", "are", "and", "of", "not", "with", "from", "to", "for", "by", "has", "at", "its", "this", "ago", "or",
    "alarms", "weighing", "gross", "stable", "none",
];

/// What the demo's people have typed, and a hint at the form in which the plant file takes a date.
const LEFT_AS_IT_IS: [&str; 5] = [
    "Build-up cleared",
    "The customer refused",
    "Ask for the order number",
    "Tipper with a trailer",
    "etwa 2026-03-31",
];

fn language_of(page: &str) -> &str {
    &page.split_once("<html lang=\"").unwrap().1[..2]
}

#[test]
fn a_page_follows_the_readers_choice_then_the_browser_then_the_site() {
    let server = Server::start("language = 'it'\n");
    for (accepted, language) in [
        ("de-CH,de;q=0.9,en;q=0.8", "de"),
        ("fr, EN-gb;q=0.2, de;q=0.7", "de"),
        ("de;q=0, en", "en"),
        ("fr", "it"),
        ("*", "it"),
        (";;q=x,,", "it"),
    ] {
        assert_eq!(
            language_of(&server.send("GET", "/", &[("Accept-Language", accepted)], "").body),
            language,
            "{accepted}"
        );
    }
    let chosen =
        request("POST", &format!("{}/language", server.url), &[FORM], "language=de&next=/example.com").unwrap();
    assert_eq!((chosen.status, chosen.header("location")), (303, "/"));
    let headers = [("Cookie", chosen.header("set-cookie").split(';').next().unwrap()), ("Accept-Language", "en")];
    let missing = server.send("GET", "/records/99", &headers, "").body;
    assert!(language_of(&missing) == "de" && missing.contains("Datensatz 99"), "{missing}");
    assert_eq!(server.send("GET", "/api/v1/weighings/99", &headers, "").body, server.get("/api/v1/weighings/99").body);
}

#[test]
fn a_german_reader_sees_and_types_commas_and_the_records_stay_english() {
    let setup = Setup::new(Model::Dat1400, Protocol::ModbusTcp).with("scale 30 0.001").with("load 12.5");
    let host = Host::tcp(Line::new([setup], 1).unwrap(), ([127, 0, 0, 1], 0).into()).unwrap();
    let server = Server::with_unit(host.endpoint(), "model = 'dat1400'\nprotocol = 'modbus-tcp'");
    server.wait_for("unit", json!({ "gross": "12.500" }));
    let german = ("Accept-Language", "de");
    let submit = |form: &str| {
        let reply = server.send("POST", "/instruments/unit/commands", &[FORM, german], form);
        if reply.status == 303 { server.send("GET", reply.header("location"), &[german], "").body } else { reply.body }
    };
    let refused = submit("command=setpoint-1&value=1.250");
    assert!(refused.contains("1.250 ist mehrdeutig") && refused.contains(">12,500<"), "{refused}");
    let is_set = |_: &String| server.get("/api/v1/instruments/unit").json()["setpoints"][0]["value"] == "1.250";
    eventually(|| submit("command=setpoint-1&value=1,250"), is_set);
    assert!(server.get("/api/v1/audit").body.contains("Command setpoint-1 requested"));
    assert!(server.send("GET", "/audit", &[german], "").body.contains("Befehl setpoint-1 angefordert"));
}

/// What a person reads on `page`, piece by piece, without what is marked as code or as English.
fn texts(page: &str) -> Vec<&str> {
    let mut texts = Vec::new();
    let mut skipped_to = None;
    for piece in page.split('<').skip(1) {
        let (tag, text) = piece.split_once('>').unwrap_or_default();
        let name = tag.split(' ').next().unwrap();
        if let Some(end) = skipped_to {
            if name.strip_prefix('/') != Some(end) {
                continue;
            }
            skipped_to = None;
        } else if ["code", "pre", "script", "style"].contains(&name)
            || tag.contains(" lang=\"en\"")
            || tag.contains("class=\"mono")
        {
            skipped_to = Some(name);
            continue;
        }
        let spoken = [" aria-label=\"", " title=\"", " placeholder=\""];
        texts.extend(spoken.iter().filter_map(|start| tag.split_once(start)?.1.split('"').next()));
        texts.push(text.trim());
    }
    texts
}

fn is_english(text: &str) -> bool {
    // One word all in one case is a key's value, or a lamp on an instrument's panel.
    let is_a_name =
        [u8::is_ascii_lowercase, u8::is_ascii_uppercase].iter().any(|case| text.as_bytes().iter().all(case));
    if is_a_name || LEFT_AS_IT_IS.iter().any(|words| text.contains(words)) {
        return false;
    }
    let words: Vec<_> = text.split_whitespace().map(|word| word.trim_end_matches(['.', ',', ':', ';'])).collect();
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let has_point =
        |word: &str| word.trim_start_matches('-').split_once('.').is_some_and(|(a, b)| is_digits(a) && is_digits(b));
    let is_weight = |pair: &[&str]| has_point(pair[0]) && ["kg", "t", "g", "m", "%", "h", "s", "ms"].contains(&pair[1]);
    let is_english_form = |word: &&str| {
        ENGLISH.contains(&&*word.to_lowercase()) || word.len() == 10 && word.parse::<chrono::NaiveDate>().is_ok()
    };
    has_point(text) || words.windows(2).any(is_weight) || words.iter().any(is_english_form)
}

#[test]
fn no_page_of_the_demo_has_english_words_numbers_or_dates_left_in_german() {
    let folder = tempfile::TempDir::new().unwrap();
    let mut demo = Process::start(stadera(&["demo", "--listen", "127.0.0.1:0"]).env("TMPDIR", folder.path()));
    let url = demo.after("The demo is at ");
    let signed_in = request("GET", &demo.after("Sign in: "), &[], "").unwrap();
    let headers = [("Cookie", signed_in.header("set-cookie").split(';').next().unwrap()), ("Accept-Language", "de")];
    let get = |path: &str| request("GET", &format!("{url}{path}"), &headers, "").unwrap();
    eventually(|| get("/api/v1/instruments").body, |units| !units.contains("\"offline\""));

    let mut waiting = vec!["/".to_owned()];
    let mut kinds = BTreeSet::new();
    let mut findings = BTreeSet::new();
    while let Some(path) = waiting.pop() {
        let reply = get(&path);
        if !reply.header("content-type").starts_with("text/html") {
            continue;
        }
        findings.extend(
            texts(&reply.body).into_iter().filter(|text| is_english(text)).map(|text| format!("{path}: {text}")),
        );
        for link in
            reply.body.split("<a ").skip(1).filter_map(|tag| tag.split_once("href=\"")?.1.split(['"', '#']).next())
        {
            // Of pages that differ only in a number or a query, one is enough.
            let kind = link.split('?').next().unwrap().replace(|each: char| each.is_ascii_digit(), "");
            if link.starts_with('/') && !link.starts_with("/api/v1") && kinds.insert(kind) {
                waiting.push(link.replace("&amp;", "&").replace("&#38;", "&"));
            }
        }
    }
    assert!(kinds.len() > 40, "{kinds:?}");
    assert!(findings.is_empty(), "{findings:#?}");
}
