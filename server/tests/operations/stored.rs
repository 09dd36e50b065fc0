//! What earlier releases stored opens whole, and goes on working.

use std::fs;

use serde_json::{Value, json};

use super::shim::Clocks;
use super::{cli, site, stored, succeeds, utf16};
use crate::access::browser::Browser;
use crate::dashboard::alarms::alarm;
use crate::harness::{Process, Server, run, stadera};

const RELEASES: [&str; 1] = ["4c46a13"];

fn facts(release: &str) -> Value {
    serde_json::from_slice(&fs::read(stored(release).join("facts.json")).unwrap()).unwrap()
}

/// A server on the release's data folder, at the time when that was made, with a unit as its `hopper`.
fn serve(release: &str) -> (Server, Process) {
    let (folder, facts) = (site(release), facts(release));
    let mut hopper =
        Process::start(&mut stadera(&["sim", "dat400", "--protocol", "modbus-rtu", "--tcp", "127.0.0.1:0"]));
    hopper.say("load 500");
    let config = folder.path().join("plant.toml");
    let plant =
        fs::read_to_string(&config).unwrap().replace("'127.0.0.1:2'", &format!("'{}'", hopper.after("listening on ")));
    fs::write(config, plant).unwrap();
    let behind_s = facts["unix_time"].as_i64().unwrap() - chrono::Utc::now().timestamp();
    let (process, url) = Clocks::new(folder.path(), behind_s + 1).serve();
    (Server { process, url, token: facts["token"].as_str().unwrap().into(), folder }, hopper)
}

#[test]
fn a_data_folder_gives_the_same_answers_and_takes_more() {
    for release in RELEASES {
        let (facts, (mut server, _hopper)) = (facts(release), serve(release));
        for (list, then) in facts["lists"].as_object().unwrap() {
            let now = server.items(list);
            assert!(!then[0].is_null() && now.len() >= then.as_array().unwrap().len(), "{list}");
            for (then, now) in then.as_array().unwrap().iter().zip(&now) {
                then.as_object()
                    .unwrap()
                    .iter()
                    .for_each(|(key, value)| assert_eq!(&now[key], value, "{key} of {now}"));
            }
        }
        let totals = server.items("totals?from=2026-01-01&instrument=scale");
        assert_eq!(
            (&totals[0]["count"], &totals[0]["sum"]),
            (&json!(3), &json!("1098.8")),
            "less the void: {totals:?}"
        );
        assert_eq!(alarm(&server, "high", "shelved")["shelved_until"], facts["alarms"][0]["shelved_until"]);
        assert_eq!(alarm(&server, "imbalance", "returned-unacknowledged")["count"], 2);
        assert!(server.get("/trends/hoist/csv?span=hour").body.contains(",3000\r\n"));

        let mut browser = Browser::at(&server.url);
        browser.cookies.insert("stadera_session".into(), facts["session"].as_str().unwrap().into());
        assert_eq!(browser.get("/users").status, 200);
        assert_eq!(Browser::at(&server.url).sign_in("admin", facts["password"].as_str().unwrap()).status, 303);

        server.wait_for("hopper", json!({ "gross": "500", "stable": true }));
        assert_eq!(server.command("hopper", "weigh").status, 200);
        server.stop();
        let check = format!("verify --head head.json --fingerprint {}", facts["fingerprint"].as_str().unwrap());
        succeeds(cli(server.folder.path(), &check));
    }
}

#[test]
fn a_backup_verifies_unchanged_and_restores() {
    for release in RELEASES {
        let site = site(release);
        succeeds(run(stadera(&["verify", "--backup", "backup"]).current_dir(&site)));
        succeeds(cli(site.path(), "verify --head head.json"));
        fs::remove_dir_all(site.path().join("data")).unwrap();
        succeeds(cli(site.path(), "restore backup"));
        assert!(succeeds(cli(site.path(), "export")).contains("Müller"));
        assert!(succeeds(cli(site.path(), "export --records totals --instrument scale")).contains("1056.8"));
        assert!(succeeds(cli(site.path(), "export --time made --from 2026-01-01")).contains("Müller"));
        assert!(succeeds(cli(site.path(), "user list")).contains("admin"));
        assert!(succeeds(cli(site.path(), "verify")).contains("has been restored"));
        let database = |folder: &std::path::Path| fs::read(folder.join("backup/stadera.db")).unwrap();
        assert!(database(site.path()) == database(&stored(release)));
    }
}

/// As it was written, and as Windows saves it.
fn encodings(release: &str, name: &str) -> [Vec<u8>; 3] {
    let text = fs::read_to_string(stored(release).join(name)).unwrap();
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    [text.into(), utf16(&windows), windows.into()]
}

#[test]
fn a_bundle_and_a_head_verify_however_they_were_saved() {
    for release in RELEASES {
        let site = site(release);
        for (bundle, head) in encodings(release, "bundle.jsonl").into_iter().zip(encodings(release, "head.json")) {
            fs::write(site.path().join("bundle.jsonl"), bundle).unwrap();
            fs::write(site.path().join("head.json"), head).unwrap();
            let mut verify = stadera(&["verify", "--bundle", "bundle.jsonl", "--fingerprint"]);
            succeeds(run(verify.arg(facts(release)["fingerprint"].as_str().unwrap()).current_dir(&site)));
            succeeds(cli(site.path(), "verify --head head.json"));
        }
    }
}

#[test]
fn a_settings_file_restores_however_it_was_saved() {
    for release in RELEASES {
        let (server, _hopper) = serve(release);
        server.wait_for("hopper", json!({ "state": "ok" }));
        for file in encodings(release, "settings.json") {
            let changed =
                server.post("/api/v1/instruments/hopper/parameters", json!({ "parameters": { "setpoint_1": "70" } }));
            assert_eq!(changed.status, 200, "{changed:?}");
            let agent = ureq::Agent::config_builder().proxy(None).build().new_agent();
            let request = agent.post(format!("{}/api/v1/instruments/hopper/backup/restore", server.url));
            let mut reply = request.header("Authorization", format!("Bearer {}", server.token)).send(file).unwrap();
            let message = reply.body_mut().read_to_string().unwrap();
            assert!(message.contains("setpoint_1") && message.contains("70"), "{message}");
        }
    }
}
