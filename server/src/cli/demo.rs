//! `stadera demo`: the server, with a simulated plant behind it and a data folder that goes when it does.

use std::net::{Ipv4Addr, SocketAddr, TcpListener};
use std::path::PathBuf;
use std::time::Duration;

use crate::config::Config;
use crate::config::backup::BackupConfig;
use crate::config::opcua::{self, OpcuaConfig};
use crate::demo::Bench;
use crate::plant::Thread;

const USUAL_PORT: u16 = 8080;
const BACKUP_EVERY: Duration = Duration::from_secs(600);
const BACKUPS_KEPT: usize = 3;

#[derive(clap::Args)]
pub(super) struct Args {
    /// Where to serve the pages [default: 127.0.0.1:8080, or a free port if that one is taken]
    #[arg(long, value_name = "ADDR", value_parser = super::address::resolve)]
    listen: Option<SocketAddr>,
    /// Simulate this file's plant; its ports, addresses and data folder are never touched
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
}

pub(super) async fn run(args: Args) -> anyhow::Result<()> {
    let listen = args.listen.unwrap_or_else(|| {
        let usual_is_free = TcpListener::bind((Ipv4Addr::LOCALHOST, USUAL_PORT)).is_ok();
        (Ipv4Addr::LOCALHOST, if usual_is_free { USUAL_PORT } else { 0 }).into()
    });
    let plant = args.config.as_deref().map(Config::load).transpose()?;
    let (mut config, bench, _stage) = Bench::start(plant, listen)?;
    // The folder that a plant file names holds real backups, so the demo must never write there.
    let folder = config.server.data_dir.join("backups");
    config.backup = Some(BackupConfig { folder, every: BACKUP_EVERY, at: None, keep: BACKUPS_KEPT });
    // A plant file's own port may be on the network, and simulated weights must never reach a real SCADA system.
    let opcua = OpcuaConfig { listen: (Ipv4Addr::LOCALHOST, opcua::USUAL_PORT).into(), host: None, anonymous: true };
    config.opcua = cfg!(feature = "opcua").then_some(opcua);
    super::serve::serve(Thread::start(), config, Some(bench), async |app, url| {
        if args.config.is_none() {
            crate::demo::fill_lists(&app.lists).await?;
        }
        let link = app.access.invite_guest().await?;
        println!("{}", message!("cli-demo-address", url, link));
        println!("{}", message!("cli-demo-is-simulated"));
        Ok(())
    })
    .await
}
