//! Units that are swapped, renamed and replaced behind the real server: no weighing counts twice, and none is lost.

use std::collections::HashMap;
use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;

use parking_lot::Mutex;
use serde_json::{Value, json};
use stadera_sim::Setup;

use super::scale::{Scale, compare};
use crate::dashboard::alarms::alarm;
use crate::harness::{Server, eventually};

type Firmware = fn(Setup) -> Setup;
const OURS: Firmware = |setup| setup;
const STOCK: Firmware = Setup::stock;

/// A server, and which unit each of its instruments reaches.
struct Yard(Server);

fn plant(units: &[(&str, &Scale)]) -> String {
    units.iter().map(|(id, scale)| scale.table(id)).collect()
}

impl Yard {
    /// It has seen that none of the units has a weighing.
    fn start(units: &[(&str, &Scale)]) -> Self {
        let yard = Self(Server::start(&plant(units)));
        eventually(|| yard.0.items("audit?action=alibi").len(), |count| *count == units.len());
        yard
    }

    fn reload(&self, units: &[(&str, &Scale)]) {
        self.0.rewrite(&plant(units));
        assert_eq!(self.0.post("/api/v1/reload", json!({})).status, 200);
    }

    fn restart(&mut self, units: &[(&str, &Scale)]) {
        self.0.rewrite(&plant(units));
        self.0.restart();
    }

    /// Weighs each load, and waits until it is on record.
    fn weigh(&self, scale: &Scale, loads: &[u32]) {
        for load in loads {
            let before = self.0.items("weighings").len();
            scale.weigh(*load);
            self.weighings(before + 1);
        }
    }

    #[track_caller]
    fn weighings(&self, count: usize) -> Vec<Value> {
        eventually(|| self.0.items("weighings"), |all| all.len() == count)
    }

    #[track_caller]
    fn audited(&self, action: &str, count: usize) -> Vec<Value> {
        eventually(|| self.0.items(&format!("audit?action={action}")), |all| all.len() == count)
    }

    /// The sums of all instruments: in the total, and undated.
    fn sums(&self) -> [i64; 2] {
        let totals = self.0.items("totals?from=2020-01-01");
        let kg = |text: &Value| text.as_str().unwrap().split('.').next().unwrap().parse::<i64>().unwrap();
        ["sum", "undated_sum"].map(|field| totals.iter().map(|total| kg(&total[field])).sum())
    }
}

fn swapped_and_swapped_back(firmware: Firmware) -> (Yard, [Scale; 2]) {
    let [one, two] = ["a", "b"].map(|id| Scale::start(id, firmware));
    let yard = Yard::start(&[("a", &one), ("b", &two)]);
    yard.weigh(&one, &[500, 700]);
    yard.weigh(&two, &[900, 1200]);
    yard.reload(&[("a", &two), ("b", &one)]);
    yard.audited("alibi.moved", 2);
    alarm(&yard.0, "memory-moved", "unacknowledged");
    yard.reload(&[("a", &one), ("b", &two)]);
    yard.audited("alibi.moved", 4);
    assert_eq!((yard.weighings(4).len(), yard.sums()), (4, [3300, 0]));

    yard.weigh(&one, &[300]);
    assert_eq!(yard.sums(), [3600, 0]);
    assert!(yard.0.items("gaps").is_empty() && yard.0.items("audit?action=alibi.restarted").is_empty());
    (yard, [one, two])
}

#[test]
fn our_units_swapped_and_swapped_back_count_once_and_can_still_be_asked() {
    let (yard, _units) = swapped_and_swapped_back(OURS);
    assert!(yard.weighings(5).iter().all(|weighing| compare(&yard.0, weighing)["result"] == "same"));
}

#[test]
fn stock_units_swapped_and_swapped_back_count_once() {
    swapped_and_swapped_back(STOCK);
}

/// A gateway that passes each request to whichever unit it is told to.
fn gateway(target: Arc<Mutex<String>>) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap().to_string();
    let relay = move |mut client: TcpStream| -> std::io::Result<()> {
        let mut frame = [0; 300];
        let mut units = HashMap::new();
        loop {
            let length = client.read(&mut frame)?;
            if length == 0 {
                return Ok(());
            }
            let target = target.lock().clone();
            units.retain(|endpoint, _| *endpoint == target);
            let unit = units.entry(target.clone()).or_insert_with(|| TcpStream::connect(&target).unwrap());
            let reply = unit.write_all(&frame[..length]).and_then(|()| unit.read(&mut frame))?;
            client.write_all(&frame[..reply])?;
        }
    };
    std::thread::spawn(move || listener.incoming().for_each(|client| drop(relay(client.unwrap()))));
    address
}

#[test]
fn units_swapped_behind_their_gateways_count_once_even_if_one_seems_to_weigh_in_turn() {
    for firmware in [OURS, STOCK] {
        let units = ["a", "b"].map(|id| Scale::start(id, firmware));
        let targets = [0, 1].map(|at| Arc::new(Mutex::new(units[at].endpoint().to_owned())));
        let table = |at: usize| {
            let unit = &units[at];
            unit.table(unit.id).replace(unit.endpoint(), &gateway(Arc::clone(&targets[at])))
        };
        let yard = Yard(Server::start(&[0, 1].map(table).concat()));
        yard.audited("alibi", 2);
        yard.weigh(&units[0], &[300]);
        yard.weigh(&units[1], &[400, 800]);
        std::mem::swap(&mut *targets[0].lock(), &mut *targets[1].lock());
        yard.audited("alibi.moved", 2);
        assert_eq!((yard.weighings(3).len(), yard.sums()), (3, [1500, 0]));
    }
}

#[test]
fn units_that_weigh_on_while_they_are_swapped_add_only_what_is_new() {
    let [one, two] = ["a", "b"].map(|id| Scale::start(id, OURS));
    let mut yard = Yard::start(&[("a", &one), ("b", &two)]);
    yard.weigh(&one, &[100]);
    yard.weigh(&two, &[200, 400, 800]);
    yard.0.stop();
    [1000, 2000].into_iter().for_each(|load| one.weigh(load));
    two.weigh(1600);
    yard.restart(&[("a", &two), ("b", &one)]);
    yard.audited("alibi.moved", 2);
    eventually(|| (yard.sums(), yard.0.items("gaps").len()), |seen| *seen == ([6100, 0], 0));
    yard.weighings(7);
}

#[test]
fn a_stock_unit_is_recognised_after_the_other_has_passed_for_it() {
    let [one, two] = ["a", "b"].map(|id| Scale::start(id, STOCK));
    let mut yard = Yard::start(&[("a", &one), ("b", &two)]);
    yard.weigh(&one, &[100]);
    yard.weigh(&two, &[200, 400]);
    yard.0.stop();
    two.weigh(800);
    yard.restart(&[("a", &two), ("b", &one)]);
    assert_eq!(yard.audited("alibi.moved", 1)[0]["subject"], "b");
    assert_eq!((yard.weighings(4).len(), yard.sums()), (4, [1500, 0]));
}

#[test]
fn a_renamed_instrument_goes_on_with_its_memory() {
    for firmware in [OURS, STOCK] {
        let unit = Scale::start("unit", firmware);
        let mut yard = Yard::start(&[("old", &unit)]);
        yard.weigh(&unit, &[500]);
        yard.0.stop();
        // The catalog is made anew from the chain, as after an upgrade.
        std::fs::remove_file(yard.0.path("data/ledger.catalog")).unwrap();
        yard.restart(&[("new", &unit)]);
        let moved = &yard.audited("alibi.moved", 1)[0];
        assert_eq!([&moved["details"]["from_instrument"], &moved["subject"]], ["old", "new"]);
        assert!(moved["message"].as_str().unwrap().contains("if this is another unit"), "one weight proves little");
        yard.restart(&[("new", &unit)]);
        yard.weigh(&unit, &[700]);
        assert_eq!((yard.weighings(2)[1]["instrument"].as_str(), yard.sums()), (Some("new"), [1200, 0]));
    }
}

#[test]
fn a_unit_that_comes_back_after_a_spare_is_recognised() {
    let [unit, spare] = ["unit", "spare"].map(|id| Scale::start(id, OURS));
    let yard = Yard::start(&[("unit", &unit)]);
    yard.weigh(&unit, &[500, 700]);
    yard.reload(&[("unit", &spare)]);
    yard.audited("alibi.restarted", 1);
    yard.weigh(&spare, &[900]);
    yard.reload(&[("unit", &unit)]);
    assert_eq!(yard.audited("alibi.moved", 1)[0]["details"]["certain"], true);
    assert_eq!(yard.sums(), [2100, 0]);
}

#[test]
fn two_units_with_the_same_id_and_weight_both_count() {
    for firmware in [OURS, STOCK] {
        let [one, two] = ["a", "b"].map(|id| Scale::start(id, firmware));
        let both = [("a", &one), ("b", &two)];
        let mut yard = Yard::start(&both);
        yard.weigh(&one, &[250, 500]);
        yard.weigh(&two, &[250]);
        yard.0.stop();
        two.weigh(500);
        yard.restart(&both);
        assert_eq!((yard.weighings(4).len(), yard.sums()), (4, [1500, 0]));
        assert!(yard.0.items("audit?action=alibi.moved").is_empty());
    }
}

#[test]
fn identical_units_lose_no_weighing_across_a_stop() {
    for firmware in [OURS, STOCK] {
        let units = ["a", "b", "c", "d"].map(|id| Scale::start(id, firmware));
        let all: Vec<_> = units.iter().map(|unit| (unit.id, unit)).collect();
        units.iter().for_each(|unit| unit.weigh(300));
        let mut yard = Yard(Server::start(&plant(&all)));
        yard.weighings(4);
        units.iter().for_each(|unit| yard.weigh(unit, &[500, 600]));
        yard.0.stop();
        units.iter().for_each(|unit| unit.weigh(700));
        yard.restart(&all);
        assert_eq!((yard.weighings(16).len(), yard.sums()), (16, [4 * 1800, 4 * 300]));
        assert!(yard.0.items("gaps").is_empty() && yard.0.items("audit?action=alibi.moved").is_empty());
    }
}

#[test]
fn a_unit_that_catches_up_with_its_silent_twin_has_not_moved() {
    let [one, two] = ["a", "b"].map(|id| Scale::start(id, STOCK));
    let mut yard = Yard::start(&[("a", &one), ("b", &two)]);
    yard.weigh(&one, &[100, 200, 300]);
    yard.weigh(&two, &[100]);
    yard.0.stop();
    [200, 300].into_iter().for_each(|load| two.weigh(load));
    one.run("power off");
    yard.0.restart();
    assert_eq!((yard.weighings(5).len(), yard.sums()), (5, [1000, 0]));
    let gaps = yard.0.items("gaps");
    assert_eq!((gaps.len(), &gaps[0]["first_id"], &gaps[0]["last_id"]), (1, &json!(1), &json!(1)));
}

#[test]
fn twins_that_are_swapped_count_once() {
    let [one, two] = ["a", "b"].map(|id| Scale::start(id, STOCK));
    let yard = Yard::start(&[("a", &one), ("b", &two)]);
    yard.weigh(&one, &[100, 200, 300]);
    yard.weigh(&two, &[100]);
    yard.reload(&[("a", &two), ("b", &one)]);
    yard.audited("alibi.moved", 2);
    assert_eq!((yard.weighings(4).len(), yard.sums()), (4, [700, 0]));
}

#[test]
fn a_weighing_that_may_be_anothers_is_kept_out_of_the_total_with_an_alarm() {
    let [one, two] = ["a", "b"].map(|id| Scale::start(id, STOCK));
    let mut yard = Yard::start(&[("a", &one), ("b", &two)]);
    yard.weigh(&one, &[100, 500]);
    yard.weigh(&two, &[200]);
    yard.0.stop();
    two.weigh(500);
    // Without the other instrument, nothing tells this unit's second weighing from the other unit at its address.
    yard.restart(&[("b", &two)]);
    yard.audited("alibi.doubted", 1);
    assert_eq!(yard.sums(), [800, 500]);
    alarm(&yard.0, "memory-moved", "unacknowledged");
}

#[test]
fn a_replacement_whose_last_weighing_alone_is_the_same_loses_nothing() {
    let unit = Scale::start("unit", OURS);
    let mut yard = Yard::start(&[("unit", &unit)]);
    yard.weigh(&unit, &[100, 500]);
    yard.0.stop();
    unit.run("replace");
    [200, 500].into_iter().for_each(|load| unit.weigh(load));
    yard.0.restart();
    assert_eq!((yard.weighings(4).len(), yard.sums()), (4, [600, 700]));
}

#[test]
fn an_older_copy_of_a_memory_adds_nothing_to_the_total_and_raises_an_alarm() {
    for (firmware, action, undated) in [(OURS, "alibi.moved", 0), (STOCK, "alibi.doubted", 600)] {
        let [unit, copy] = ["unit", "copy"].map(|id| Scale::start(id, firmware));
        let yard = Yard::start(&[("unit", &unit)]);
        yard.weigh(&unit, &[500, 600, 700]);
        [500, 600].into_iter().for_each(|load| copy.weigh(load));
        yard.reload(&[("unit", &copy)]);
        yard.audited(action, 1);
        alarm(&yard.0, "memory-moved", "unacknowledged");
        yard.weigh(&copy, &[900]);
        assert_eq!(yard.sums(), [2700, undated]);
    }
}

#[test]
fn a_weighing_made_during_a_stop_comes_after_the_last_look_and_not_the_last_weighing() {
    let unit = Scale::start("scale", STOCK);
    unit.weigh(100);
    let (server, _) = super::books::Books::served(|books| books.see(0, "100.0"));
    let mut yard = Yard(server);
    yard.reload(&[("scale", &unit)]);
    yard.audited("settings.read", 1);
    eventually(|| yard.0.get("/api/v1/instruments/scale").json(), |seen| seen["state"] == "ok");
    yard.0.stop();
    unit.weigh(200);
    yard.0.restart();
    yard.weighings(2);
    let since_its_last_weighing = &yard.0.items("totals?from=2021-01-01")[0];
    assert_eq!([&since_its_last_weighing["sum"], &since_its_last_weighing["undated"]], [&json!("200.0"), &json!(0)]);
}

#[test]
fn what_a_unit_held_at_first_contact_is_in_no_total() {
    let unit = Scale::start("unit", OURS);
    [100, 500].into_iter().for_each(|load| unit.weigh(load));
    let yard = Yard(Server::start(&plant(&[("unit", &unit)])));
    assert_eq!(yard.weighings(1)[0]["period"], "undated");
    yard.weigh(&unit, &[700]);
    assert_eq!(yard.sums(), [700, 500]);
}

#[test]
fn a_stock_unit_that_showed_nothing_has_a_gap_before_its_first_id() {
    let unit = Scale::start("unit", STOCK);
    let mut yard = Yard::start(&[("unit", &unit)]);
    yard.0.stop();
    [100, 200, 300].into_iter().for_each(|load| unit.weigh(load));
    yard.0.restart();
    yard.weighings(1);
    let gaps = yard.0.items("gaps");
    assert_eq!((gaps.len(), &gaps[0]["first_id"], &gaps[0]["last_id"]), (1, &json!(0), &json!(1)));
    assert_eq!(yard.sums(), [300, 0]);
}

#[test]
fn a_stock_unit_that_counts_from_one_has_no_gap() {
    let unit = Scale::start("unit", STOCK);
    unit.run("next-id 1");
    let yard = Yard::start(&[("unit", &unit)]);
    yard.weigh(&unit, &[100, 200]);
    assert_eq!((&yard.weighings(2)[0]["alibi_id"], yard.sums()), (&json!(1), [300, 0]));
    assert!(yard.0.items("gaps").is_empty());
}

#[test]
fn a_stock_weighing_that_may_have_either_decimals_is_recorded_without_a_weight() {
    let unit = Scale::start("unit", STOCK);
    let mut yard = Yard::start(&[("unit", &unit)]);
    yard.0.stop();
    unit.weigh(500);
    unit.run("scale 3000 1");
    yard.0.restart();
    assert_eq!(yard.weighings(1)[0]["net"], Value::Null);
    assert!(yard.audited("weighing.unreadable", 1)[0]["message"].as_str().unwrap().contains("the decimals changed"));
}

#[test]
fn weighings_made_while_only_the_settings_were_watched_are_recalled() {
    let unit = Scale::start("unit", OURS);
    let (server, ()) = super::books::Books::served(|books| {
        books.wait(books.ledger.settings_seen("unit", vec![("division".into(), "1".into())])).unwrap();
    });
    [100, 200, 300].into_iter().for_each(|load| unit.weigh(load));
    let yard = Yard(server);
    yard.reload(&[("unit", &unit)]);
    assert_eq!((yard.weighings(3).len(), yard.sums()), (3, [0, 600]));
}
