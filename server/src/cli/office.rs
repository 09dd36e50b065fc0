//! `stadera office`.

use std::io::{Write, stdout};
use std::path::PathBuf;

use super::notices::{Ready, while_opening};
use super::serve::bind;
use crate::access::console;
use crate::config::office::OfficeConfig;
use crate::office::{Office, Running};
use crate::platform::signals::Signals;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The office file
    #[arg(long, value_name = "FILE")]
    config: PathBuf,
    /// Only take in the records of a site's bundle, and exit. The office may be running
    #[arg(long, value_name = "BUNDLE")]
    import: Option<PathBuf>,
}

pub(super) async fn run(args: Args) -> anyhow::Result<()> {
    let config = OfficeConfig::load(&args.config)?;
    if let Some(bundle) = args.import {
        let outcome = Office::open(config).await?.import(&bundle, &console()).await?;
        return Ok(writeln!(stdout(), "{outcome}")?);
    }
    let mut signals = Signals::new()?;
    let listener = bind(config.listen)?;
    let tls = crate::web::tls_of(&config.access)?;
    let running = Running::start(while_opening(Office::open(config)).await?, listener, tls).await?;
    tracing::info!("listening on {}", running.url);
    let ready = Ready::announce(&running.url, None);
    signals.stop().await;
    drop(ready);
    tracing::info!("stopping");
    running.stop().await;
    Ok(())
}
