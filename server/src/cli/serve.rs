//! `stadera serve`, and the life of a server that `stadera demo` shares with it.

use std::io::{Write, stdout};
use std::net::{SocketAddr, TcpListener};
use std::path::PathBuf;

use super::first_start::NewPlant;
use super::notices::{Ready, while_opening};
use super::reload;
use crate::app::App;
use crate::config::Config;
use crate::demo::Bench;
use crate::plant::Thread;
use crate::platform::signals::{Signal, Signals};

#[derive(clap::Args)]
pub(super) struct Args {
    /// The plant file. If there is none, and no other plant beside it, a new one is made
    #[arg(long, value_name = "FILE", default_value = "plant.toml")]
    config: PathBuf,
    #[command(flatten)]
    new_plant: NewPlant,
}

pub(super) async fn run(args: Args) -> anyhow::Result<()> {
    let thread = Thread::start();
    let config = thread.prepare(async move || args.new_plant.load_or_make(&args.config)).await?;
    serve(thread, config, None, invite_first_admin).await
}

/// A plant that has instruments gets no link, since whoever can read its log should not become its admin.
async fn invite_first_admin(app: &App, url: &str) -> anyhow::Result<()> {
    if app.config().instruments.is_empty()
        && let Some(key) = app.access.invite_first_admin().await?
    {
        // A browser cannot go to the address that stands for all of a machine's.
        let url = url.replace("//0.0.0.0:", "//127.0.0.1:").replace("//[::]:", "//[::1]:");
        let link = format!("{url}/welcome?key={key}");
        drop(writeln!(stdout(), "{}", message!("first-start-link", link)));
    }
    Ok(())
}

/// Runs until told to stop. `ready` is called with the pages' URL once they are served.
pub(super) async fn serve(
    thread: Thread,
    config: Config,
    bench: Option<Bench>,
    ready: impl AsyncFnOnce(&App, &str) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    // Signals are caught first, so that one which comes during the start waits and does not kill the process.
    let mut signals = Signals::new()?;
    // What can fail is tried before the ledger opens. Otherwise a service manager that retries a hopeless start would
    // fill the ledger with starts and stops.
    let listener = bind(config.server.listen)?;
    let tls = crate::web::load_tls(&config)?;
    let app = while_opening(App::start_on(thread, config, bench)).await?;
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
        let _ready = Ready::announce(&web.url, Some(app.clone()));
        let data_dir = app.config().server.data_dir.clone();
        loop {
            tokio::select! {
                signal = signals.next() => match signal {
                    // A reload logs and audits its own outcome, so there is nothing to report here.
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

pub(super) fn bind(address: SocketAddr) -> anyhow::Result<TcpListener> {
    TcpListener::bind(address)
        .map_err(|error| anyhow::anyhow!(message!("cli-serve-cannot-listen", address, cause = error)))
}
