//! `stadera demo` and its bench, as a visitor's browser sees them.

use chrono::{DateTime, TimeDelta, Utc};
use serde_json::Value;
use stadera_wire::{Model, Protocol};
use tempfile::TempDir;

use crate::harness::{Process, Reply, Server, eventually, request, run, stadera};

struct Demo {
    process: Process,
    url: String,
    cookie: String,
    /// Its working folder, and where its temporary one is made.
    folder: TempDir,
}

impl Demo {
    fn start(plant: Option<&str>) -> Self {
        let folder = TempDir::new().unwrap();
        let mut command = stadera(&["demo", "--listen", "127.0.0.1:0"]);
        if let Some(plant) = plant {
            std::fs::write(folder.path().join("plant.toml"), plant).unwrap();
            command.args(["--config", "plant.toml"]);
        }
        let mut process = Process::start(command.current_dir(&folder).env("TMPDIR", folder.path()));
        let (url, link) = (process.after("The demo is at "), process.after("Sign in: "));
        let cookie = request("GET", &link, &[], "").unwrap().header("set-cookie").split(';').next().unwrap().to_owned();
        Self { process, url, cookie, folder }
    }

    fn get(&self, path: &str) -> Reply {
        request("GET", &format!("{}{path}", self.url), &[("Cookie", &self.cookie)], "").unwrap()
    }

    fn items(&self, list: &str) -> Vec<Value> {
        self.get(&format!("/api/v1/{list}")).json()["items"].as_array().unwrap().clone()
    }

    /// The unit's card on the bench.
    fn card(&self, id: &str) -> String {
        let page = self.get("/bench").body;
        page.split_once(&format!("id=\"unit-{id}\"")).unwrap().1.split_once("</section>").unwrap().0.to_owned()
    }

    fn work(&self, id: &str, form: &str) -> u16 {
        let card = self.card(id);
        let csrf = card.split_once("name=\"csrf\" value=\"").unwrap().1.split('"').next().unwrap();
        let headers = [("Cookie", self.cookie.as_str()), ("Content-Type", "application/x-www-form-urlencoded")];
        request("POST", &format!("{}/bench/{id}", self.url), &headers, &format!("csrf={csrf}&{form}")).unwrap().status
    }

    /// Stops it, and gives the names of the files that it leaves.
    fn stop(mut self) -> Vec<String> {
        self.process.signal("INT");
        assert_eq!(self.process.wait().code, Some(0));
        self.folder.path().read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
    }
}

#[test]
fn the_plant_works_and_a_hoist_overloaded_on_the_bench_drops_its_relay_and_raises_an_alarm() {
    let demo = Demo::start(None);
    eventually(|| demo.items("instruments"), |units| units.iter().all(|unit| unit["state"] == "ok"));
    eventually(|| demo.items("adders"), |cranes| cranes[0]["gross"].as_str().is_some_and(|total| total != "0"));
    assert!(demo.get("/").body.contains("This plant is simulated"));

    assert_eq!(demo.work("hoist-b", "load=1000"), 303);
    eventually(|| demo.card("hoist-b"), |card| card.contains("Load:   1000") && card.contains(r#"<li class="lit">R4"#));
    demo.work("hoist-b", "load=4500");
    eventually(|| demo.card("hoist-b"), |card| card.contains("OVERLOAD SETP.4") && card.contains("<li>R4"));
    eventually(|| demo.get("/api/v1/alarms").body, |alarms| alarms.contains("blocking setpoint"));

    for (form, seen) in [
        ("key=FUN", ">120.0 kg<"),
        ("key=ZERO", ">0.0 kg<"),
        ("switch=cell+broken", ">fault<"),
        ("switch=cable+cut", ">offline<"),
    ] {
        assert_eq!(demo.work("lab", form), 303);
        eventually(|| demo.card("lab"), |card| card.contains(seen));
    }
    for form in ["switch=replace", "load=1e9", "load=99999", "key=PRG&seconds=99", ""] {
        assert_eq!(demo.work("lab", form), 400, "{form}");
    }
    eventually(
        || demo.items("weighings?instrument=dispatch"),
        |weighings| weighings.iter().any(|each| each["kind"] == "alibi"),
    );
    let alarms = demo.items("alarms");
    assert!(!alarms.iter().any(|alarm| alarm["kind"] == "config" || alarm["kind"] == "adder-mismatch"), "{alarms:?}");
    assert_eq!(demo.stop(), [""; 0]);
}

#[test]
fn the_demo_has_a_week_of_history_from_which_its_units_go_on_weighing() {
    let demo = Demo::start(None);
    let first = &demo.items("audit?action=demo.simulated")[0];
    let began: DateTime<Utc> = first["recorded_at"].as_str().unwrap().parse().unwrap();
    assert_eq!(((Utc::now() - began).num_days(), &first["seq"]), (7, &Value::from(2)));
    for day in 1..=6 {
        let date = (began + TimeDelta::days(day)).date_naive();
        let totals = demo.items(&format!("totals?from={date}&to={date}"));
        assert!(totals.len() >= 5 && totals.iter().all(|total| total["undated"] == 0), "{date}: {totals:?}");
    }
    for (span, at_least) in [("hour", 700), ("day", 700), ("week", 500)] {
        let rows = demo.get(&format!("/trends/silo-1/csv?span={span}")).body.lines().count();
        assert!(rows > at_least, "{span}: {rows}");
    }
    let lifts = demo.items("adders/crane-1/lifts");
    assert!(lifts.len() > 250 && lifts.iter().any(|lift| lift["over_limit"] == true));

    let tickets = demo.items("tickets?limit=1000");
    let is_whole = |ticket: &Value| ticket["net"].is_string() && ticket["passes"][0]["alibi_id"].is_i64();
    assert!(tickets.len() > 40 && tickets.iter().all(is_whole), "{tickets:?}");
    assert_eq!(tickets.iter().filter(|ticket| ticket["state"] == "void").count(), 2);
    assert!(demo.items("tickets/totals").len() == 3 && demo.items("tickets/unticketed").len() >= 4);

    for id in ["dispatch", "intake"] {
        let is_live = |weighing: &Value| {
            !weighing["settings_seq"].is_null() || weighing["happened_after"] != weighing["happened_by"]
        };
        let all =
            eventually(|| demo.items(&format!("weighings?instrument={id}&limit=1000")), |all| all.iter().any(is_live));
        let in_turn = |(place, weighing): (usize, &Value)| weighing["alibi_id"] == place && weighing["epoch"] == 1;
        assert!(all.len() > 30 && all.iter().enumerate().all(in_turn), "{all:?}");
    }
    assert_eq!(
        [demo.items("gaps"), demo.items("audit?action=alibi"), demo.items("audit?action=clock")].concat(),
        [Value::Null; 0]
    );
    let data = demo.folder.path().read_dir().unwrap().next().unwrap().unwrap().path();
    std::fs::write(data.join("plant.toml"), "[server]\nsite = 'demo'\n").unwrap();
    let verified = run(stadera(&["verify", "--config"]).arg(data.join("plant.toml")));
    assert_eq!(verified.code, Some(0), "{verified:?}");
}

#[test]
fn any_plant_file_is_simulated_without_touching_its_ports_or_its_data() {
    let mut plant =
        "[server]\ndata_dir = 'real'\n[[profile]]\nid = 'other'\nregister = 7\ntype = 'f32'\ndecimals = 1\n".to_owned();
    let mut count = 0;
    for (&model, &protocol) in
        Model::ALL.iter().flat_map(|model| model.protocols().iter().map(move |each| (model, each)))
    {
        let id = format!("{model}-{protocol}");
        count += 1;
        let endpoint =
            if protocol == Protocol::ModbusTcp { format!("127.0.0.1:{count}") } else { format!("/absent/{id}") };
        let keys = if model == Model::Modbus { "profile = 'other'" } else { "decimals = 0" };
        plant += &Server::bus(&id, &endpoint);
        plant +=
            &format!("[[instrument]]\nid = '{id}'\nbus = '{id}'\nmodel = '{model}'\nprotocol = '{protocol}'\n{keys}\n");
    }
    let demo = Demo::start(Some(&plant));
    let mut waiting: Vec<_> = demo.items("instruments").iter().map(|unit| unit["id"].clone()).collect();
    assert_eq!(waiting.len(), count);
    assert!(demo.items("audit?action=demo").is_empty(), "only the demo's own plant has a past");
    let still_waiting = || {
        let units = demo.items("instruments");
        let heard = |unit: &&Value| unit["state"] == "ok" || !unit["last_good"].is_null();
        waiting.retain(|id| !units.iter().filter(heard).any(|unit| unit["id"] == *id));
        waiting.clone()
    };
    eventually(still_waiting, Vec::is_empty);
    assert_eq!(demo.stop(), ["plant.toml"]);
}

#[test]
fn a_real_server_has_no_bench() {
    assert_eq!(Server::start("").get("/bench").status, 404);
}
