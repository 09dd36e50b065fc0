//! `stadera token`.

use std::io::{Write, stdout};

use super::{ConfigFile, accounts};
use crate::access::{Role, console};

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
        /// viewer, operator, auditor, supervisor or admin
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
    let access = file.accounts().await?;
    match command {
        Command::Create { name, role, .. } => {
            let token = access.create_token(&name, role, &console()).await?;
            writeln!(stdout(), "{token}")?;
        }
        Command::List(_) => accounts::print(&access.tokens().await?)?,
        Command::Revoke { name, .. } => access.revoke_token(&name, &console()).await?,
    }
    access.close().await;
    Ok(())
}
