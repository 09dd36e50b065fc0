//! Starts and stops one office process.

use std::net::TcpListener;
use std::time::Duration;

use actix_web::dev::ServerHandle;
use tokio::runtime::Runtime;
use tokio::sync::mpsc;
use tokio::time::{Instant, sleep, timeout};

use super::handle::Office;
use super::{locks, pages, strangers};
use crate::web;

/// How long the pages wait for the first subscriptions, so that whoever starts a site next loses none of its records.
const MAX_START: Duration = Duration::from_secs(3);
const SUMMARY_EVERY: Duration = Duration::from_secs(1);
const TIDY_EVERY: Duration = Duration::from_secs(600);

/// An office that gathers records and serves its pages.
pub struct Running {
    /// Where it answers, such as `http://127.0.0.1:8090`.
    pub url: String,
    server: ServerHandle,
    /// The feeds have threads of their own, since checking hashes takes every core that there is.
    feeds: Runtime,
}

impl Running {
    /// Call it inside an actix system.
    pub async fn start(
        office: Office,
        listener: TcpListener,
        tls: Option<rustls::ServerConfig>,
    ) -> anyhow::Result<Self> {
        // Each site takes a connection to the broker.
        if let Err(error) = crate::platform::process::raise_file_limit(u64::MAX) {
            tracing::warn!(%error, "the limit on open files was not raised");
        }
        let url = web::url(&listener, tls.is_some())?;
        let feeds = tokio::runtime::Builder::new_multi_thread().enable_all().build()?;
        let (starting, mut started) = mpsc::channel(1);
        feeds.spawn(locks::share_sites(office.clone(), Some(starting)));
        feeds.spawn(strangers::watch(office.clone()));
        feeds.spawn(keep_up(office.clone()));
        drop(timeout(MAX_START, started.recv()).await);
        match web::serve(pages::host(&office), office, pages::routes, listener, tls) {
            Ok(server) => Ok(Self { url, server, feeds }),
            Err(error) => {
                feeds.shutdown_background();
                Err(error.into())
            }
        }
    }

    /// Finishes the requests in hand. A batch that is cut short comes again from the broker.
    pub async fn stop(self) {
        self.server.stop(true).await;
        self.feeds.shutdown_background();
    }
}

/// Keeps the pages' alarm badge current, and drops the sessions that have ended.
async fn keep_up(office: Office) {
    let mut next_tidy = Instant::now();
    loop {
        if let Err(error) = office.count_alarms().await {
            tracing::debug!(%error, "the alarms were not counted");
        }
        if Instant::now() >= next_tidy && office.accounts.renew_sessions(office.config.access.session).await.is_ok() {
            next_tidy = Instant::now() + TIDY_EVERY;
        }
        sleep(SUMMARY_EVERY).await;
    }
}
