//! `stadera service`: the server as a Windows service.

use std::ffi::OsString;
use std::path::{Path, PathBuf, absolute};

use anyhow::{Context, ensure};

use super::serve::serve;
use crate::config::Config;
use crate::plant::Thread;
use crate::platform::files::create_data_folder;
use crate::platform::service::{self, Service};

/// It is beside the plant file, so that it can also say why that file was refused.
const LOG_FILE: &str = "stadera.log";

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(subcommand)]
    command: Command,
    /// The service's name; each plant on one machine needs its own
    #[arg(long, global = true, default_value = "Stadera")]
    name: String,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Have Windows run the server at each boot, and again after a failure
    Install {
        /// The plant file. The log is written beside it, as stadera.log
        #[arg(long, value_name = "FILE", default_value = "plant.toml")]
        config: PathBuf,
    },
    /// Stop the service and remove it; the plant file and the data stay
    Uninstall,
    /// What Windows starts
    #[command(hide = true)]
    Run {
        #[arg(long)]
        config: PathBuf,
    },
}

/// `log_options` are this command's own, which an installed service keeps.
pub(super) async fn run(Args { command, name }: Args, log_options: Vec<OsString>) -> anyhow::Result<()> {
    service::check_available()?;
    match command {
        Command::Install { config } => install(&name, &absolute(config)?, log_options)?,
        Command::Uninstall => {
            service::uninstall(&name)?;
            println!("{}", message!("windows-service-removed", name));
        }
        Command::Run { config } => {
            let service = Service::attach(&name)?;
            let ready = async |_: &_, _: &_| {
                service.report_running();
                Ok(())
            };
            serve(Thread::start(), Config::load(&config)?, None, ready).await?;
            service.report_stopped();
        }
    }
    Ok(())
}

fn install(name: &str, file: &Path, mut arguments: Vec<OsString>) -> anyhow::Result<()> {
    let config = Config::load(file)?;
    let folder = file.parent().unwrap_or(file);
    // The service gets the right to change all that is in this folder, because the set-up pages save the plant file.
    ensure!(folder.parent().is_some(), message!("windows-service-needs-folder", file = file.display()));
    let data_dir = config.server.data_dir.as_path();
    create_data_folder(data_dir)
        .with_context(|| message!("storage-data-dir-not-writable", folder = data_dir.display()))?;

    let log = folder.join(LOG_FILE);
    arguments.extend(["--log-file".into(), log.clone().into()]);
    arguments.extend(["service", "run", "--name", name, "--config"].map(OsString::from));
    arguments.push(file.into());
    service::install(name, arguments, &[folder, data_dir])?;
    println!("{}", message!("windows-service-installed", name, file = file.display(), log = log.display()));
    if let Some(backup) = config.backup.as_ref().filter(|backup| !backup.folder.starts_with(folder)) {
        println!("{}", message!("windows-service-backup-rights", folder = backup.folder.display()));
    }
    Ok(())
}
