//! `stadera backup` and `stadera restore`.

use std::fs;
use std::io::{Write, stdout};
use std::path::PathBuf;

use anyhow::{Context, ensure};
use serde_json::json;

use super::ConfigFile;
use crate::access::{Access, console};
use crate::ledger::{self, Store};

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    file: ConfigFile,
    /// The folder to make [default: stadera-backup-TIME]. It will hold the ledger's secret key
    #[arg(long, short, value_name = "FOLDER")]
    output: Option<PathBuf>,
}

#[derive(clap::Args)]
pub(super) struct RestoreArgs {
    #[command(flatten)]
    file: ConfigFile,
    /// The folder that `stadera backup` made; without it, the database now in data_dir is accepted as it is
    backup: Option<PathBuf>,
}

pub(super) async fn run(args: Args) -> anyhow::Result<()> {
    let data_dir = args.file.load()?.server.data_dir;
    let dated = || chrono::Utc::now().format("stadera-backup-%Y%m%dT%H%M%SZ").to_string().into();
    let folder = std::path::absolute(args.output.unwrap_or_else(dated))?;
    let free = !folder.exists() || fs::read_dir(&folder).is_ok_and(|mut files| files.next().is_none());
    ensure!(free, "{} already exists; name a new folder", folder.display());
    let store = Store::open(&data_dir).await?;

    // The folder gets its name last, so that half a backup never looks like one.
    let parent = folder.parent().unwrap_or(&folder);
    let draft = fs::create_dir_all(parent).and_then(|()| tempfile::tempdir_in(parent));
    let draft = draft.with_context(|| format!("cannot write in {}", parent.display()))?;
    eprintln!("copying {}", data_dir.display());
    store.copy_to(draft.path()).await?;
    let others = ledger::copy_other_databases(&data_dir, draft.path()).await?;
    fs::rename(draft.path(), &folder).with_context(|| format!("cannot make {}", folder.display()))?;
    writeln!(stdout(), "{}", folder.display())?;

    // A backup is needed most when the disk under data_dir is full, so it does not depend on its audit entry.
    let message = format!("Backup written to {}", folder.display());
    let audit = async {
        anyhow::Ok(Access::open(&data_dir).await?.audit(&console(), "ledger.backed_up", &message, json!({})).await?)
    };
    if let Err(error) = audit.await {
        tracing::warn!("the backup is not audited: {error}");
    }
    let verified =
        super::verify::ledger(&folder, None).await.context("the backup was written, but its ledger is not whole")?;
    eprintln!("{verified}");
    let failed: Vec<_> = others.into_values().filter_map(Result::err).map(|error| format!("{error:#}")).collect();
    ensure!(failed.is_empty(), "the backup holds the ledger, but not every other database: {}", failed.join("; "));
    Ok(())
}

pub(super) async fn restore(args: RestoreArgs) -> anyhow::Result<()> {
    let server = args.file.load()?.server;
    let restored = ledger::restore(&server.data_dir, args.backup.as_deref(), &server.site, &console()).await?;
    writeln!(stdout(), "{}.", restored.message)?;
    if let Some(folder) = restored.replaced {
        writeln!(stdout(), "The files that it replaced are in {}.", folder.display())?;
    }
    // Databases that are still there stay as they are: an older list of tokens would bring revoked ones back.
    if let Some(backup) = &args.backup {
        for (name, copied) in ledger::copy_other_databases(backup, &server.data_dir).await? {
            match copied? {
                true => writeln!(stdout(), "{name} was missing, and is back as it was then.")?,
                false => writeln!(
                    stdout(),
                    "{name} stays as it is; to have the backup's, copy it over before the server starts."
                )?,
            }
        }
    }
    Ok(())
}
