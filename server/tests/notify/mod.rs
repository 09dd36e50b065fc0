//! Notifications, the alarm history and the shift report.

mod config;
mod history;
mod mail;
mod receiver;
mod shifts;
mod webhooks;

use serde_json::{Value, json};

use crate::harness::{Server, eventually};

/// The end of every webhook's address in these tests.
const SECRET: &str = "hunter2";
/// Keeps out the contact alarms that a loaded machine may add.
const ONLY_HIGH: &str = "priority = 'high'\n";

fn reload(server: &Server, plant: &str) {
    server.rewrite(plant);
    let reply = server.post("/api/v1/reload", Value::Null);
    assert_eq!(reply.status, 200, "{reply:?}");
}

/// Waits until the channel's state has these fields.
#[track_caller]
fn channel(server: &Server, id: &str, wanted: Value) -> Value {
    let look = || server.items("notifications").into_iter().find(|each| each["id"] == id).unwrap();
    eventually(look, |seen| wanted.as_object().unwrap().iter().all(|(key, value)| seen[key] == *value))
}

fn acknowledge(server: &Server, alarm: &Value, comment: &str) {
    let path = format!("/api/v1/alarms/{}/acknowledge", alarm["id"]);
    assert_eq!(server.post(&path, json!({ "comment": comment })).status, 204);
}

/// Looks in the log, the pages, the API and every file of the data folder.
#[track_caller]
fn assert_secret_is_kept(server: &Server) {
    let mut texts = vec![server.process.stdout(), server.process.stderr()];
    for path in ["/notifications", "/alarms", "/buses", "/api/v1/notifications", "/api/v1/alarms", "/api/v1/audit"] {
        texts.push(server.get(path).body);
    }
    for file in std::fs::read_dir(server.path("data")).unwrap() {
        texts.push(String::from_utf8_lossy(&std::fs::read(file.unwrap().path()).unwrap_or_default()).into());
    }
    assert_eq!(texts.iter().position(|text| text.contains(SECRET)), None);
}
