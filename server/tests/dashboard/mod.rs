//! Live pages, the stream, trends and alarms. What needs a browser is in `browser/journeys.js`.

pub mod alarms;
pub mod device;
mod faces;
mod forms;
mod languages;
mod large;
mod live;
mod scale;
mod trends;

use crate::harness::{Reply, Server};

/// Posts a form, and gives the page that it leads to.
fn submit(server: &Server, path: &str, form: &str) -> Reply {
    let reply = server.send("POST", path, &[("Content-Type", "application/x-www-form-urlencoded")], form);
    assert_eq!(reply.status, 303, "{reply:?}");
    server.get(reply.header("location"))
}
