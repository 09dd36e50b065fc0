//! `stadera user`. A password is never an argument, which other accounts on the machine could read.

use std::io::{BufRead, IsTerminal, Read, stdin};

use anyhow::{Context, ensure};

use super::{ConfigFile, accounts};
use crate::access::{Role, console};

const MAX_LINE_BYTES: u64 = 4096;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Add a user; the password is asked for, or read from standard input
    #[command(alias = "create")]
    Add {
        #[command(flatten)]
        user: User,
        /// viewer, operator, auditor, supervisor or admin
        #[arg(long)]
        role: Role,
    },
    /// List the users
    List(ConfigFile),
    /// Give a user a new password, and sign them out everywhere
    Password(User),
    /// Give a user another role
    Role {
        #[command(flatten)]
        user: User,
        /// viewer, operator, auditor, supervisor or admin
        #[arg(long)]
        role: Role,
    },
    /// Remove a user, and sign them out everywhere
    Remove(User),
}

#[derive(clap::Args)]
struct User {
    /// The name that they sign in with
    name: String,
    #[command(flatten)]
    file: ConfigFile,
}

pub(super) async fn run(Args { command }: Args) -> anyhow::Result<()> {
    let file = match &command {
        Command::List(file) => file,
        Command::Add { user, .. } | Command::Password(user) | Command::Role { user, .. } | Command::Remove(user) => {
            &user.file
        }
    };
    let access = file.accounts().await?;
    let actor = console();
    match command {
        Command::Add { user, role } => access.add_user(&user.name, role, &password()?, &actor).await?,
        Command::List(_) => accounts::print(&access.users().await?)?,
        Command::Password(user) => access.set_password(&user.name, &password()?, &actor).await?,
        Command::Role { user, role } => access.set_role(&user.name, role, &actor).await?,
        Command::Remove(user) => access.remove_user(&user.name, &actor).await?,
    }
    access.close().await;
    Ok(())
}

fn password() -> anyhow::Result<String> {
    if stdin().is_terminal() {
        let password = rpassword::prompt_password(phrase!("cli-user-password-prompt"))?;
        let repeated = rpassword::prompt_password(phrase!("cli-user-password-again"))?;
        ensure!(password == repeated, message!("cli-user-passwords-differ"));
        return Ok(password);
    }
    let mut line = String::new();
    stdin().lock().take(MAX_LINE_BYTES).read_line(&mut line).context(phrase!("cli-user-password-unreadable"))?;
    Ok(line.trim_start_matches('\u{feff}').trim_end_matches(['\r', '\n']).into())
}
