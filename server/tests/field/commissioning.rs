//! The main job on a stranger's line: `scan`, `check --probe` and `serve`, on the config exactly as printed.

use std::collections::BTreeSet;

use serde_json::json;
use stadera_sim::{Effects, Fault, Host, Line, Personality, Setup, Switch};
use stadera_wire::Model::{self, Dat400, Dat1400, Rin1pl, W2x};
use stadera_wire::Protocol::{self, ModbusRtu, Slave};
use tempfile::TempDir;

use crate::harness::{Server, eventually, stadera};

/// The place of the unit in trade mode whose keypad is used.
const TRADE: usize = 0;
/// The unit whose frames have no point, and whose decimals no read can tell.
const POINTLESS: &str = "dat400-6";

/// Each unit with the ID that `scan` gives it, and what it must show.
fn cabinet() -> Vec<(Setup, &'static str, &'static str)> {
    let stock = |model: Model, protocol: Protocol, address: u8, load: &str| {
        let unit = Setup::new(model, protocol).personality(Personality::Stock).address(address).baud(9600);
        if model == W2x { unit } else { unit.with("scale 1500 0.5") }.with(format!("load {load}"))
    };
    vec![
        (stock(Dat1400, ModbusRtu, 1, "100").trade(), "dat1400-1", "100.0"),
        (stock(Dat1400, ModbusRtu, 2, "202.5").switch(Switch::HalfReadsIgnored), "dat1400-2", "202.5"),
        (stock(Dat1400, Slave, 3, "303.5").trade(), "dat1400-3", "303.5"),
        (stock(Dat400, ModbusRtu, 4, "404.5"), "dat400-4", "404.5"),
        (stock(Dat1400, Slave, 5, "505.5").switch(Switch::ChecksumWithAddress), "dat1400-5", "505.5"),
        (stock(Dat400, Slave, 6, "606.5"), POINTLESS, "606.5"),
        (
            stock(Dat400, Slave, 7, "707.5").switch(Switch::PointedFields).switch(Switch::LetterFirst),
            "dat400-7",
            "707.5",
        ),
        (stock(Rin1pl, Slave, 8, "808.5"), "rin1pl-8", "808.5"),
        (stock(Rin1pl, Slave, 9, "909.5").switch(Switch::OnlyT), "rin1pl-9", "909.5"),
        (stock(W2x, ModbusRtu, 10, "230"), "w2x-10", "230"),
    ]
}

fn weigh_at_keypad(host: &Host, load: i32) {
    host.run(TRADE, &format!("load {load}")).unwrap();
    eventually(|| host.truth(TRADE).unwrap(), |truth| truth.stable && truth.gross.unwrap().digits == load * 10);
    host.run(TRADE, "weigh").unwrap();
    eventually(|| host.alibi(TRADE).unwrap(), |memory| memory.last().is_some_and(|(_, net)| net.digits == load * 10));
}

/// The standard output of a command that may outlast the harness's patience.
fn output(command: &mut std::process::Command) -> String {
    String::from_utf8(command.output().unwrap().stdout).unwrap()
}

fn commission(seed: u64, one_in: u32) {
    let folder = TempDir::new().unwrap();
    let units = cabinet();
    let line = Line::new(units.iter().map(|(setup, ..)| setup.clone()), seed).unwrap();
    let host = Host::pty(line.paced(), folder.path().join("line")).unwrap();
    host.quirks(|quirks| quirks.strict_baud = true);
    for fault in [Fault::Flip.one_in(one_in), Fault::Stray.one_in(5), Fault::Echo.always()] {
        host.inject(fault).unwrap();
    }
    weigh_at_keypad(&host, 100);
    let effects = || -> Vec<Effects> { host.with(|line, _| line.units().iter().map(|unit| unit.effects()).collect()) };
    let untouched = effects();

    let printed = output(&mut stadera(&["scan", "--serial", host.endpoint(), "--addresses", "1-10", "--baud", "9600"]));
    let path = folder.path().join("plant.toml");
    std::fs::write(&path, &printed).unwrap();
    let config = stadera::config::Config::load(&path).unwrap();
    assert!(config.instruments.iter().map(|unit| &unit.id).eq(units.iter().map(|(_, id, _)| id)), "{printed}");
    assert!(config.buses[0].echo && config.instruments[TRADE].trade && !config.instruments[1].trade, "{printed}");

    let probed = output(stadera(&["check", "--probe", "--config"]).arg(&path));
    for (_, id, value) in &units {
        let verdict = probed.lines().find(|line| line.starts_with(&format!("  {id}:"))).unwrap();
        let wanted = if *id == POINTLESS { "`decimals`".into() } else { format!("answers, {value} ") };
        assert!(verdict.contains(&wanted), "{probed}");
    }
    assert_eq!(effects(), untouched);

    let server = Server::start(&printed);
    let mut unseen: BTreeSet<_> = units.iter().map(|(_, id, _)| *id).collect();
    let look = || {
        for (shown, (_, id, value)) in server.items("instruments").iter().zip(&units) {
            let number = shown["net"].as_str().or(shown["value"].as_str());
            assert!(number.is_none_or(|number| number == *value && *id != POINTLESS), "{shown}");
            let has_cure = shown["state"] == "fault" && shown["reason"].to_string().contains("`decimals`");
            if number.is_some() || *id == POINTLESS && has_cure {
                unseen.remove(id);
            }
        }
        unseen.clone()
    };
    eventually(look, BTreeSet::is_empty);

    // The weighing from before the start is held only until the next.
    eventually(|| server.items("weighings").len(), |count| *count == 1);
    for load in [250, 400, 250] {
        weigh_at_keypad(&host, load);
        let (id, net) = *host.alibi(TRADE).unwrap().last().unwrap();
        eventually(
            || server.items("weighings"),
            |items| items.iter().any(|item| item["alibi_id"] == id.get() && item["net"] == net.to_string()),
        );
    }
    let recorded: Vec<_> =
        server.items("weighings").iter().map(|item| json!([item["alibi_id"], item["net"]])).collect();
    let made: Vec<_> = host.alibi(TRADE).unwrap().iter().map(|(id, net)| json!([id.get(), net.to_string()])).collect();
    assert_eq!(recorded, made);
    assert_eq!(effects()[1..], untouched[1..]);
}

#[test]
fn a_noisy_line_of_mixed_stock_units_runs_on_the_config_as_printed() {
    commission(1, 5);
}

#[test]
#[ignore = "takes minutes"]
fn so_it_does_with_other_seeds_and_less_noise() {
    std::thread::scope(|threads| {
        for (seed, one_in) in [(2, 5), (3, 5), (4, 10), (5, 20)] {
            threads.spawn(move || commission(seed, one_in));
        }
    });
}
