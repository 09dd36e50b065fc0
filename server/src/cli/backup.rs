//! `stadera backup` and `stadera restore`.

use std::fs;
use std::io::{Write, stdout};
use std::path::PathBuf;

use anyhow::{bail, ensure};
use serde_json::json;

use super::ConfigFile;
use super::progress::Progress;
use crate::access::{Access, console};
use crate::backups::{BACKED_UP, Beside, Draft, Restore};
use crate::storage::names::{ACCESS, ALARMS, ALARMS_JSON, HISTORY, LISTS, NOTIFY, USAGE};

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
    /// Also replace this file beside the ledger, which otherwise comes back only if it is missing or damaged
    #[arg(long, value_name = "FILE", requires = "backup", value_delimiter = ',')]
    #[arg(value_parser = [ACCESS, USAGE, HISTORY, LISTS, ALARMS, NOTIFY, ALARMS_JSON])]
    also: Vec<String>,
    /// Also replace the users and tokens, hoist life, trends, lists and alarms
    #[arg(long, requires = "backup")]
    all: bool,
    /// Take a backup that fails its verification or is another site's; the ledger records that
    #[arg(long, requires = "backup")]
    force: bool,
}

pub(super) async fn run(args: Args) -> anyhow::Result<()> {
    let data_dir = args.file.load()?.server.data_dir;
    let dated = || chrono::Utc::now().format("stadera-backup-%Y%m%dT%H%M%SZ").to_string().into();
    let folder = std::path::absolute(args.output.unwrap_or_else(dated))?;
    let is_free = !folder.exists() || fs::read_dir(&folder).is_ok_and(|mut files| files.next().is_none());
    ensure!(is_free, message!("cli-backup-folder-exists", folder = folder.display()));

    let mut progress = Progress::new();
    let draft = Draft::take(&data_dir, folder.parent().unwrap_or(&folder), &mut |step| progress.show(step)).await?;
    drop(progress);
    // Even a damaged ledger is worth a copy, so the backup is kept before its verification is looked at.
    draft.name(&folder)?;
    writeln!(stdout(), "{}", folder.display())?;

    // A backup is needed most when the disk under data_dir is full, so it does not depend on its audit entry.
    let message = message!("cli-backup-written-to", folder = folder.display());
    let audit = async {
        let access = Access::open(&data_dir).await?;
        let audited = access.audit(&console(), BACKED_UP, &message, json!({})).await;
        access.close().await;
        anyhow::Ok(audited?)
    };
    if let Err(error) = audit.await {
        tracing::warn!("the backup is not audited: {error}");
    }
    match &draft.verified {
        Ok(verified) => eprintln!("{verified}"),
        Err(error) => bail!(message!("cli-backup-ledger-not-whole", cause = format!("{error:#}"))),
    }
    ensure!(draft.left_out.is_empty(), message!("cli-backup-lacks-databases", causes = draft.left_out.join("; ")));
    Ok(())
}

pub(super) async fn restore(args: RestoreArgs) -> anyhow::Result<()> {
    let server = args.file.load()?.server;
    let restore = Restore {
        data_dir: &server.data_dir,
        backup: args.backup.as_deref(),
        site: &server.site,
        actor: &console(),
        force: args.force,
        also: &|name| args.all || args.also.iter().any(|asked| asked == name),
    };
    let mut progress = Progress::new();
    let restored = restore.run(&mut |step| progress.show(step)).await?;
    drop(progress);
    writeln!(stdout(), "{}.", restored.message)?;
    for (name, outcome) in &restored.beside {
        let line = match outcome {
            Beside::Missing => message!("cli-restore-file-was-missing", file = name),
            Beside::Damaged => message!("cli-restore-file-was-damaged", file = name),
            Beside::Replaced => message!("cli-restore-file-replaced", file = name),
            Beside::Kept => message!("cli-restore-file-kept", file = name),
        };
        writeln!(stdout(), "{line}")?;
    }
    for name in args.also.iter().filter(|name| !restored.backup_had(name)) {
        writeln!(stdout(), "{}", message!("cli-restore-file-not-in-backup", file = name))?;
    }
    if let Some(folder) = restored.replaced {
        writeln!(stdout(), "{}", message!("cli-restore-replaced-files", folder = folder.display()))?;
    }
    Ok(())
}
