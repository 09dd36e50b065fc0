//! A server with simulated weighbridges, and vehicles to put on them.

use serde_json::{Value, json};
use stadera_indicators::Dialect;
use stadera_sim::{Host, Line, Setup};
use stadera_wire::{Model, Protocol};

use crate::harness::{Reply, Server, eventually, request};

pub struct Scale {
    id: &'static str,
    host: Host,
    tables: String,
}

impl Scale {
    fn new(id: &'static str, setup: Setup, keys: &str) -> Self {
        let host = Host::tcp(Line::new([setup], 1).unwrap(), ([127, 0, 0, 1], 0).into()).unwrap();
        let tables = format!("{}[[instrument]]\nid = '{id}'\nbus = '{id}'\n{keys}\n", Server::bus(id, host.endpoint()));
        Self { id, host, tables }
    }

    /// A DAT 1400 in trade mode, of 3000 kg by 0.1 kg, with these further keys.
    pub fn alibi(id: &'static str, keys: &str) -> Self {
        let setup = Setup::new(Model::Dat1400, Protocol::ModbusTcp).ethernet().trade();
        Self::new(id, setup, &format!("model = 'dat1400'\nprotocol = 'modbus-tcp'\ntrade = true\n{keys}"))
    }

    /// Another maker's indicator with no alibi memory. `range` is its capacity and its division.
    pub fn plain(id: &'static str, unit: &str, range: &str, keys: &str) -> Self {
        let setup = Setup::indicator(Dialect::new("st-gs", None).unwrap()).unit(unit).with(format!("scale {range}"));
        Self::new(id, setup, &format!("model = 'indicator'\nprotocol = 'st-gs'\nunit = '{unit}'\n{keys}"))
    }

    /// Such an indicator of 60 t by 20 kg.
    pub fn bridge(keys: &str) -> Self {
        Self::plain("bridge", "kg", "60000 20", keys)
    }
}

pub struct Yard {
    pub server: Server,
    scales: Vec<Scale>,
}

impl Yard {
    pub fn of(scale: Scale) -> Self {
        Self::with("", [scale])
    }

    /// `tables` follow `[server]`.
    pub fn with(tables: &str, scales: impl IntoIterator<Item = Scale>) -> Self {
        let scales: Vec<_> = scales.into_iter().collect();
        let yard = Self { server: Server::start(&plant(tables, &scales)), scales };
        yard.await_contact();
        yard
    }

    pub fn reload(&self, tables: &str, edit: impl FnOnce(String) -> String) {
        let reloads = || self.server.items("audit?action=config.reloaded").len();
        let before = reloads();
        self.server.rewrite(&edit(plant(tables, &self.scales)));
        self.server.process.signal("HUP");
        eventually(reloads, |now| *now > before);
    }

    /// Starts the server again, after a `kill -9` if it still runs.
    pub fn restart(&mut self) {
        self.server.restart();
        self.await_contact();
    }

    fn await_contact(&self) {
        self.scales.iter().for_each(|scale| drop(self.server.wait_for(scale.id, json!({ "state": "ok" }))));
    }

    pub fn run(&self, id: &str, command: &str) {
        self.scales.iter().find(|scale| scale.id == id).unwrap().host.run(0, command).unwrap();
    }

    /// Changes the load with no empty scale between, and waits until it rests.
    #[track_caller]
    pub fn load(&self, id: &str, weight: &str) {
        self.run(id, &format!("load {weight}"));
        self.server.wait_for(id, json!({ "gross": weight, "stable": true }));
    }

    /// Empties the scale.
    #[track_caller]
    pub fn leave(&self, id: &str) {
        self.run(id, "load 0");
        let gross = || self.server.get(&format!("/api/v1/instruments/{id}")).json()["gross"].clone();
        eventually(gross, |gross| gross.as_str().is_some_and(|gross| gross.trim_matches(['0', '.']).is_empty()));
    }

    /// One vehicle leaves, and one of this weight comes.
    #[track_caller]
    pub fn arrive(&self, id: &str, weight: &str) {
        self.leave(id);
        self.load(id, weight);
    }

    /// Posts to `path` under `/api/v1/`.
    pub fn post(&self, path: &str, body: Value) -> Reply {
        self.server.post(&format!("/api/v1/{path}"), body)
    }

    pub fn post_with_key(&self, path: &str, key: &str, body: &Value) -> Reply {
        self.server.send("POST", &format!("/api/v1/{path}"), &[("Idempotency-Key", key)], &body.to_string())
    }

    /// A request by a new token of that role.
    pub fn caller(&self, role: &str) -> impl Fn(&str, &str, Value) -> Reply + use<> {
        let bearer = format!("Bearer {}", self.server.cli(&["token", "create", role, "--role", role]).stdout.trim());
        let url = self.server.url.clone();
        move |method, path, body| {
            request(method, &format!("{url}{path}"), &[("Authorization", &bearer)], &body.to_string()).unwrap()
        }
    }

    #[track_caller]
    pub fn get(&self, path: &str) -> Value {
        done(self.server.get(&format!("/api/v1/{path}")))
    }

    /// A vehicle comes onto `bridge`, and gets a ticket with these further fields.
    #[track_caller]
    pub fn first(&self, weight: &str, mut order: Value) -> Value {
        self.arrive("bridge", weight);
        order["instrument"] = "bridge".into();
        done(self.post("tickets", order))
    }

    /// It comes again, and its ticket is closed.
    #[track_caller]
    pub fn second(&self, ticket: &Value, weight: &str, mut pass: Value) -> Value {
        self.arrive("bridge", weight);
        pass["instrument"] = "bridge".into();
        done(self.post(&format!("tickets/{}/second-pass", ticket["number"]), pass))
    }

    /// Both passes.
    #[track_caller]
    pub fn visit(&self, weights: [&str; 2], order: Value) -> Value {
        self.second(&self.first(weights[0], order), weights[1], json!({}))
    }
}

fn plant(tables: &str, scales: &[Scale]) -> String {
    scales.iter().fold(format!("{tables}\n"), |plant, scale| plant + &scale.tables)
}

#[track_caller]
pub fn done(reply: Reply) -> Value {
    assert_eq!(reply.status, 200, "{reply:?}");
    reply.json()
}

#[track_caller]
pub fn refused(reply: Reply, status: u16, reason: &str) {
    assert!(reply.status == status && reply.body.contains(reason), "wanted {status} {reason:?}: {reply:?}");
}

/// Asserts that `seen` has every field of `wanted`.
#[track_caller]
pub fn has(seen: &Value, wanted: Value) {
    for (name, value) in wanted.as_object().unwrap() {
        assert_eq!(seen.get(name), Some(value), "{name} of {seen:#}");
    }
}

/// One field of each item.
pub fn each(items: &Value, name: &str) -> Value {
    items.as_array().unwrap().iter().map(|item| item[name].clone()).collect()
}
