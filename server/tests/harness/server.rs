//! `stadera serve` on a free port, with an admin's token.

use std::path::PathBuf;

use serde_json::{Value, json};
use tempfile::TempDir;

use super::{Process, Ran, Reply, eventually, request, run, stadera};

pub struct Server {
    pub process: Process,
    /// Like `http://127.0.0.1:40123`. It changes with each start.
    pub url: String,
    /// Of an admin named `tester`.
    pub token: String,
    /// Holds `plant.toml` and `data/`.
    pub folder: TempDir,
}

impl Server {
    /// `plant` follows the `[server]` heading and its `listen`, so it may begin with more keys of that table.
    pub fn start(plant: &str) -> Self {
        let folder = TempDir::new().unwrap();
        write_config(&folder, plant);
        let token = run(&mut in_folder(&folder, &["token", "create", "tester", "--role", "admin"]));
        assert_eq!(token.code, Some(0), "{token:?}");
        let mut process = Process::start(&mut in_folder(&folder, &["serve"]));
        Self { url: process.after("listening on "), process, token: token.stdout.trim().into(), folder }
    }

    /// One instrument, `unit`, on a bus at `endpoint`, which is a pty's path or a TCP address.
    pub fn with_unit(endpoint: &str, keys: &str) -> Self {
        Self::start(&format!("{}[[instrument]]\nid = 'unit'\nbus = 'line'\n{keys}\n", Self::bus("line", endpoint)))
    }

    /// A `[[bus]]` table.
    pub fn bus(id: &str, endpoint: &str) -> String {
        let key = if endpoint.starts_with('/') { "serial" } else { "tcp" };
        format!("[[bus]]\nid = '{id}'\n{key} = '{endpoint}'\n")
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Replaces the config file, as [`Self::start`] wrote it.
    pub fn rewrite(&self, plant: &str) {
        write_config(&self.folder, plant);
    }

    /// Runs another command of the program with this server's `--config`.
    pub fn cli(&self, arguments: &[&str]) -> Ran {
        run(&mut in_folder(&self.folder, arguments))
    }

    /// Stops it with SIGTERM, and demands a clean exit.
    pub fn stop(&mut self) {
        self.process.signal("TERM");
        assert_eq!(self.process.wait().code, Some(0));
    }

    /// Starts it again, after a `kill -9` if it still runs.
    pub fn restart(&mut self) {
        self.process.kill();
        self.process = Process::start(&mut in_folder(&self.folder, &["serve"]));
        self.url = self.process.after("listening on ");
    }

    /// A request with the admin's token.
    pub fn send(&self, method: &str, path: &str, headers: &[(&str, &str)], body: &str) -> Reply {
        let bearer = format!("Bearer {}", self.token);
        let headers = [&[("Authorization", bearer.as_str())], headers].concat();
        request(method, &format!("{}{path}", self.url), &headers, body).unwrap()
    }

    pub fn get(&self, path: &str) -> Reply {
        self.send("GET", path, &[], "")
    }

    pub fn post(&self, path: &str, body: Value) -> Reply {
        self.send("POST", path, &[("Content-Type", "application/json")], &body.to_string())
    }

    pub fn command(&self, id: &str, name: &str) -> Reply {
        self.post(&format!("/api/v1/instruments/{id}/commands"), json!({ "command": name }))
    }

    /// The items of a list under `/api/v1/`, like `weighings?limit=5`.
    pub fn items(&self, list: &str) -> Vec<Value> {
        let reply = self.get(&format!("/api/v1/{list}"));
        reply.json()["items"].as_array().unwrap_or_else(|| panic!("no list: {reply:?}")).clone()
    }

    /// Waits until the object at `/api/v1/{path}` has every field of `wanted`, and gives it.
    #[track_caller]
    pub fn wait_at(&self, path: &str, wanted: Value) -> Value {
        let has_all = |seen: &Value| wanted.as_object().unwrap().iter().all(|(key, value)| seen[key] == *value);
        eventually(|| self.get(&format!("/api/v1/{path}")).json(), has_all)
    }

    /// [`Self::wait_at`] an instrument.
    #[track_caller]
    pub fn wait_for(&self, id: &str, wanted: Value) -> Value {
        self.wait_at(&format!("instruments/{id}"), wanted)
    }
}

fn write_config(folder: &TempDir, plant: &str) {
    std::fs::write(folder.path().join("plant.toml"), format!("[server]\nlisten = '127.0.0.1:0'\n{plant}")).unwrap();
}

fn in_folder(folder: &TempDir, arguments: &[&str]) -> std::process::Command {
    let mut command = stadera(arguments);
    command.arg("--config").arg(folder.path().join("plant.toml"));
    command
}
