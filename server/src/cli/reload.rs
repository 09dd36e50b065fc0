//! `stadera reload`, and the server's side of it. They talk through two small files in the data folder, so it needs
//! no signal, token or port, and whoever may change the data may use it.

use std::fs;
use std::io::{Write, stdout};
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, anyhow, bail};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::ConfigFile;
use crate::access::console;
use crate::app::App;
use crate::platform::files::{open_lock, rename};

const REQUEST_FILE: &str = "reload.request";
const ANSWER_FILE: &str = "reload.answer";
const LOOK_EVERY: Duration = Duration::from_millis(250);
const TAKEN_WITHIN: Duration = Duration::from_secs(5);
const ANSWERED_WITHIN: Duration = Duration::from_secs(120);

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    file: ConfigFile,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Request {
    id: u64,
    actor: String,
}

#[derive(Serialize, Deserialize)]
struct Answer {
    id: u64,
    outcome: Result<String, String>,
}

pub(super) async fn run(args: Args) -> anyhow::Result<()> {
    let data_dir = args.file.load()?.server.data_dir;
    let request = data_dir.join(REQUEST_FILE);
    let id = fastrand::u64(..);
    let ask = || {
        // The lock makes a second `stadera reload` wait until this one has its answer.
        let lock = open_lock(&data_dir.join("reload.lock"))?;
        lock.lock()?;
        put(&request, &Request { id, actor: console() })?;
        anyhow::Ok(lock)
    };
    let _lock = ask().with_context(|| message!("cli-reload-cannot-write", folder = data_dir.display()))?;
    let asked = Instant::now();
    while asked.elapsed() < ANSWERED_WITHIN {
        tokio::time::sleep(LOOK_EVERY / 5).await;
        if let Some(answer) = take::<Answer>(&data_dir.join(ANSWER_FILE)).filter(|answer| answer.id == id) {
            let summary = answer.outcome.map_err(|why| anyhow!(message!("cli-reload-config-kept", cause = why)))?;
            return Ok(writeln!(stdout(), "{summary}.")?);
        }
        if asked.elapsed() > TAKEN_WITHIN && fs::remove_file(&request).is_ok() {
            bail!(message!("cli-reload-no-server", folder = data_dir.display()));
        }
    }
    bail!(message!("cli-reload-not-answered"))
}

/// Waits for a request, and takes it. Nothing is lost if the wait is dropped.
pub(super) async fn next_request(data_dir: &Path) -> Request {
    let path = data_dir.join(REQUEST_FILE);
    loop {
        tokio::time::sleep(LOOK_EVERY).await;
        if let Some(request) = take(&path) {
            return request;
        }
    }
}

pub(super) async fn answer(app: &App, Request { id, actor }: Request) {
    let outcome = app.reload(&actor).await.map_err(|error| error.to_string());
    if let Err(error) = put(&app.config().server.data_dir.join(ANSWER_FILE), &Answer { id, outcome }) {
        tracing::warn!(%error, "`stadera reload` could not be answered");
    }
}

/// Writes the file under another name first, so that the other side never reads half of it.
fn put(path: &Path, message: &impl Serialize) -> anyhow::Result<()> {
    let draft = path.with_added_extension("new");
    fs::write(&draft, serde_json::to_vec(message)?)?;
    Ok(rename(draft, path)?)
}

fn take<T: DeserializeOwned>(path: &Path) -> Option<T> {
    let bytes = fs::read(path).ok()?;
    fs::remove_file(path).ok()?;
    serde_json::from_slice(&bytes).ok()
}
