//! `stadera serve`, and the life of a server that `stadera demo` shares with it.

use std::net::{SocketAddr, TcpListener};

use anyhow::Context;

use super::{ConfigFile, reload};
use crate::app::App;
use crate::config::Config;
use crate::demo::Bench;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    file: ConfigFile,
}

pub(super) async fn run(args: Args) -> anyhow::Result<()> {
    serve(args.file.load()?, None, async |_, _| Ok(())).await
}

/// Runs until told to stop. `ready` is called with the pages' URL once they are served.
pub(super) async fn serve(
    config: Config,
    bench: Option<Bench>,
    ready: impl AsyncFnOnce(&App, &str) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    // First, so that a signal during the start is kept for later and does not kill the process.
    let mut signals = Signals::new().context("cannot listen for signals")?;
    // Before the ledger, which a service manager that retries a hopeless start would fill with starts and stops.
    let (listener, tls) = (bind(config.server.listen)?, crate::web::load_tls(&config)?);
    let app = App::start(config, bench).await?;
    let web = match crate::web::start(app.clone(), listener, tls) {
        Ok(web) => web,
        Err(error) => {
            app.close().await;
            return Err(error);
        }
    };
    let served = async {
        tracing::info!("listening on {}", web.url);
        ready(&app, &web.url).await?;
        let data_dir = app.config().server.data_dir.clone();
        loop {
            tokio::select! {
                signal = signals.next() => match signal {
                    // It logs and audits its own outcome.
                    Signal::Reload => drop(app.reload("SIGHUP").await),
                    Signal::Stop => break,
                },
                request = reload::next_request(&data_dir) => reload::answer(&app, request).await,
            }
        }
        tracing::info!("stopping");
        Ok(())
    };
    let outcome = served.await;
    app.begin_stop();
    web.stop().await;
    app.close().await;
    outcome.and(app.ledger.nothing_lost())
}

fn bind(address: SocketAddr) -> anyhow::Result<TcpListener> {
    TcpListener::bind(address).map_err(|error| {
        anyhow::anyhow!("cannot listen on {address}: {error}; stop what uses that port, or choose another address")
    })
}

#[derive(PartialEq)]
pub(super) enum Signal {
    #[cfg_attr(not(unix), expect(dead_code))]
    Reload,
    Stop,
}

#[cfg(unix)]
pub(super) struct Signals([tokio::signal::unix::Signal; 4]);

#[cfg(unix)]
impl Signals {
    pub(super) fn new() -> std::io::Result<Self> {
        use tokio::signal::unix::{SignalKind, signal};
        // Once caught, a file-size limit fails the write as a full disk does, and no longer kills the process.
        const SIGXFSZ: i32 = 25;
        let kinds =
            [SignalKind::hangup(), SignalKind::terminate(), SignalKind::interrupt(), SignalKind::from_raw(SIGXFSZ)];
        let [hangup, terminate, interrupt, too_large] = kinds.map(signal);
        Ok(Self([hangup?, terminate?, interrupt?, too_large?]))
    }

    pub(super) async fn next(&mut self) -> Signal {
        let [hangup, terminate, interrupt, _] = &mut self.0;
        tokio::select! {
            _ = hangup.recv() => Signal::Reload,
            _ = terminate.recv() => Signal::Stop,
            _ = interrupt.recv() => Signal::Stop,
        }
    }
}

#[cfg(not(unix))]
pub(super) struct Signals;

#[cfg(not(unix))]
impl Signals {
    pub(super) fn new() -> std::io::Result<Self> {
        Ok(Self)
    }

    pub(super) async fn next(&mut self) -> Signal {
        drop(tokio::signal::ctrl_c().await);
        Signal::Stop
    }
}
