//! A simulated trade scale behind the real server: whatever happens, the ledger ends equal to its alibi memory.

use std::sync::atomic::{AtomicU32, Ordering};

use serde_json::{Value, json};
use stadera_sim::{Fault, Host, Line, Setup};
use stadera_wire::dat1400::registers;
use stadera_wire::{Model, Protocol};

use super::books::tamper;
use crate::harness::{Server, eventually};

pub struct Scale {
    pub id: &'static str,
    host: Host,
    loads: AtomicU32,
}

impl Scale {
    pub fn start(id: &'static str, adjust: impl FnOnce(Setup) -> Setup) -> Self {
        let setup = adjust(
            Setup::new(Model::Dat1400, Protocol::ModbusTcp)
                .ethernet()
                .trade()
                .with("set filter 50")
                .with("set stability 1"),
        );
        Self {
            id,
            host: Host::tcp(Line::new([setup], 1).unwrap(), ([127, 0, 0, 1], 0).into()).unwrap(),
            loads: AtomicU32::new(0),
        }
    }

    /// A server that has seen that each of these has an empty memory.
    pub fn serve(scales: &[Self]) -> Server {
        Self::serve_until(scales, "alibi.empty")
    }

    /// A server that has audited `action` for each of these.
    fn serve_until(scales: &[Self], action: &str) -> Server {
        let server = Server::start(&scales.iter().map(|scale| scale.table(scale.id)).collect::<String>());
        eventually(|| server.items(&format!("audit?action={action}")).len(), |count| *count == scales.len());
        server
    }

    pub fn endpoint(&self) -> &str {
        self.host.endpoint()
    }

    /// Its tables in a config, under that ID.
    pub fn table(&self, id: &str) -> String {
        let bus = Server::bus(id, self.endpoint());
        let unit = "model = 'dat1400'\nprotocol = 'modbus-tcp'\ntrade = true\npoll_ms = 20";
        format!("{bus}timeout_ms = 1000\n[[instrument]]\nid = '{id}'\nbus = '{id}'\n{unit}\n")
    }

    pub fn run(&self, line: &str) {
        self.host.run(0, line).unwrap();
    }

    pub fn loads(&self) -> u32 {
        self.loads.load(Ordering::Relaxed)
    }

    /// A scale weighs again only after its load has moved.
    pub fn change_load(&self) {
        self.settle_at(self.next_load());
    }

    fn next_load(&self) -> u32 {
        100 + self.loads.fetch_add(1, Ordering::Relaxed) % 250 * 10
    }

    fn settle_at(&self, load: u32) {
        self.run(&format!("load {load}"));
        let wanted = format!("{load}.0");
        eventually(
            || self.host.truth(0).unwrap(),
            |truth| truth.stable && truth.net.is_some_and(|net| net.to_string() == wanted),
        );
    }

    pub fn weigh_at_the_keypad(&self) {
        self.weigh(self.next_load());
    }

    /// At the keypad.
    pub fn weigh(&self, load: u32) {
        let before = self.memory().pop();
        self.settle_at(load);
        self.run("weigh");
        eventually(|| self.memory().pop(), |newest| *newest != before);
    }

    /// Each alibi ID with its net weight.
    pub fn memory(&self) -> Vec<(u32, String)> {
        self.host.alibi(0).unwrap().into_iter().map(|(id, net)| (id.get(), net.to_string())).collect()
    }

    /// The same from the ledger, in the order in which they were made.
    fn recorded(&self, server: &Server) -> Vec<(u32, String)> {
        let lines = server.cli(&["export", "--format", "jsonl", "--instrument", self.id]).stdout;
        let mut items: Vec<Value> = lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        items.sort_by_key(|item| (item["epoch"].as_i64(), item["alibi_id"].as_i64()));
        items
            .iter()
            .map(|item| (item["alibi_id"].as_u64().unwrap() as u32, item["net"].as_str().unwrap().into()))
            .collect()
    }

    #[track_caller]
    pub fn wait_until_mirrored(&self, server: &Server) {
        eventually(|| (self.recorded(server), self.memory()), |(recorded, memory)| recorded == memory);
    }
}

pub fn compare(server: &Server, weighing: &Value) -> Value {
    server.post(&format!("/api/v1/weighings/{}/comparison", weighing["seq"]), json!({})).json()
}

#[test]
fn weighings_made_during_an_outage_are_recalled_across_the_wrap() {
    let scales = [Scale::start("unit", |setup| setup)];
    let (mut server, [scale]) = (Scale::serve(&scales), &scales);
    server.stop();
    // A ledger that has never met the scale, so that the IDs before this one are no gap.
    for name in ["stadera.db", "ledger.head", "ledger.key"] {
        std::fs::remove_file(server.path("data").join(name)).unwrap();
    }
    scale.run("next-id 959998");
    scale.weigh_at_the_keypad();
    server.restart();
    scale.wait_until_mirrored(&server);

    server.process.kill();
    (0..3).for_each(|_| scale.weigh_at_the_keypad());
    server.restart();
    scale.wait_until_mirrored(&server);
    assert_eq!(scale.memory().iter().map(|(id, _)| *id).collect::<Vec<_>>(), [959_998, 959_999, 0, 1]);
    assert!(server.items("gaps").is_empty());
    let recalled = &server.items("weighings?alibi_id=959999")[0];
    assert!(recalled["source"] == "recalled" && recalled["happened_after"].as_str() < recalled["happened_by"].as_str());
    assert!(recalled["gross"].is_string() && recalled["happened_after"].is_string(), "{recalled}");
    assert_eq!(compare(&server, recalled)["result"], "same");
}

#[test]
fn a_unit_replaced_during_an_outage_starts_an_epoch_that_is_recalled_whole() {
    let scales = [Scale::start("unit", |setup| setup)];
    let (mut server, [scale]) = (Scale::serve(&scales), &scales);
    scale.weigh_at_the_keypad();
    scale.wait_until_mirrored(&server);
    let mut all = scale.memory();
    // The first replacement has passed the old unit's count, and the second has not.
    for weighings in [3, 2] {
        server.stop();
        scale.run("replace");
        (0..weighings).for_each(|_| scale.weigh_at_the_keypad());
        server.restart();
        all.extend(scale.memory());
        eventually(|| scale.recorded(&server), |recorded| *recorded == all);
    }
    assert!(server.items("gaps").is_empty());
    assert_eq!(server.items("audit?action=alibi.restarted").len(), 2);
}

#[test]
fn a_stock_unit_leaves_its_gap_open_and_cannot_be_asked() {
    let scales = [Scale::start("unit", Setup::stock)];
    let (mut server, [scale]) = (Scale::serve_until(&scales, "settings.read"), &scales);
    scale.run("next-id 212456");
    scale.weigh_at_the_keypad();
    scale.wait_until_mirrored(&server);
    assert!(server.items("gaps").is_empty(), "its zeroed registers did not prove an empty memory");
    server.stop();
    (0..3).for_each(|_| scale.weigh_at_the_keypad());
    server.restart();
    let weighings = eventually(|| server.items("weighings"), |weighings| weighings.len() == 2);
    assert_eq!(compare(&server, &weighings[0])["result"], "unsupported");
    let gaps = server.items("gaps");
    assert_eq!((gaps.len(), &gaps[0]["first_id"], &gaps[0]["last_id"]), (1, &json!(212_457), &json!(212_458)));
    assert!(server.get("/integrity").body.contains("Missing alibi IDs"));
}

#[test]
fn a_lost_reply_and_a_repeated_key_make_one_weighing() {
    let scales = [Scale::start("unit", |setup| setup)];
    let (server, [scale]) = (Scale::serve(&scales), &scales);
    scale.change_load();
    scale.host.inject(Fault::DropReply.once().when_request_has(&registers::COMMAND.to_be_bytes())).unwrap();
    let weigh = || {
        server.send(
            "POST",
            "/api/v1/instruments/unit/commands",
            &[("Idempotency-Key", "lorry-7")],
            r#"{"command":"weigh","reference":"AB123CD"}"#,
        )
    };
    let first = weigh().json();
    assert_eq!(first["weighing"]["alibi_id"], 0, "{first}");
    scale.change_load();
    assert_eq!(weigh().json(), first);
    assert_eq!((scale.host.faults_struck(), scale.memory().len()), (1, 1));
    assert_eq!(server.items("weighings?reference=ab123cd")[0]["actor"], "token:tester");
    scale.wait_until_mirrored(&server);
}

#[test]
fn the_instrument_shows_up_a_forged_weight_until_it_is_replaced() {
    let scales = [Scale::start("unit", |setup| setup)];
    let (server, [scale]) = (Scale::serve(&scales), &scales);
    scale.weigh_at_the_keypad();
    scale.wait_until_mirrored(&server);
    let weighing = &server.items("weighings")[0];
    tamper(&server.path("data/stadera.db"), "UPDATE weighings SET net = '90.0'");
    assert_eq!(
        compare(&server, weighing),
        json!({ "result": "different", "net": "100.0", "gross": "100.0", "tare": "0.0" })
    );
    assert!(server.get(&format!("/records/{}", weighing["seq"])).body.contains("it holds net 100.0"));

    scale.run("replace");
    scale.weigh_at_the_keypad();
    let both = eventually(|| server.items("weighings?alibi_id=0"), |found| found.len() == 2);
    assert_eq!(
        [compare(&server, &both[0]), compare(&server, &both[1])].map(|each| each["result"].clone()),
        ["absent", "same"]
    );
    assert_eq!(server.items("audit?action=alibi.restarted").len(), 1);
}

#[test]
fn a_parameter_changed_at_the_unit_is_audited_and_later_weighings_point_to_it() {
    let scales = [Scale::start("unit", |setup| setup)];
    let (server, [scale]) = (Scale::serve(&scales), &scales);
    scale.run("scale 2000 0.5");
    let change = eventually(|| server.items("audit?action=settings.changed").pop(), Option::is_some).unwrap();
    assert!(change["message"].as_str().unwrap().contains("capacity from 3000.0 to 2000.0"), "{change}");
    scale.weigh_at_the_keypad();
    scale.wait_until_mirrored(&server);
    assert_eq!(server.items("weighings")[0]["settings_seq"], change["seq"]);
}
