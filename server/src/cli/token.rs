//! `stadera token`.

use std::io::{Write, stdout};

use super::ConfigFile;
use crate::access::{Access, Account, Role, console};

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Print a new token, which cannot be shown again
    Create {
        /// What the audit log calls it
        name: String,
        /// viewer, auditor, supervisor or admin
        #[arg(long)]
        role: Role,
        #[command(flatten)]
        file: ConfigFile,
    },
    /// List the tokens
    List(ConfigFile),
    /// Revoke a token; a running server refuses it at once
    Revoke {
        /// As `list` shows it
        name: String,
        #[command(flatten)]
        file: ConfigFile,
    },
}

pub(super) async fn run(Args { command }: Args) -> anyhow::Result<()> {
    let (Command::Create { file, .. } | Command::List(file) | Command::Revoke { file, .. }) = &command;
    let access = Access::open(&file.load()?.server.data_dir).await?;
    match command {
        Command::Create { name, role, .. } => {
            writeln!(stdout(), "{}", access.create_token(&name, role, &console()).await?)?
        }
        Command::List(_) => list(&access.tokens().await?)?,
        Command::Revoke { name, .. } => access.revoke_token(&name, &console()).await?,
    }
    access.close().await;
    Ok(())
}

pub(super) fn list(accounts: &[Account]) -> std::io::Result<()> {
    let width = accounts.iter().map(|account| account.name.chars().count()).max().unwrap_or(0);
    accounts.iter().try_for_each(|Account { name, role, created_at, created_by }| {
        writeln!(stdout(), "{name:width$}  {role:10}  {}  by {created_by}", created_at.date_naive())
    })
}
