//! The command line. Results go to standard output; logs, progress and errors go to standard error.

mod backup;
mod check;
mod demo;
mod export;
mod scan;
mod serve;
mod sim;
mod token;
mod user;
mod verify;

use std::io::{IsTerminal, stderr};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use tracing::level_filters::LevelFilter;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

use crate::config::{Config, ConfigError};

const EXAMPLES: &str = "\
Examples:
  stadera demo                                   see a simulated plant in the browser
  stadera scan --serial /dev/ttyUSB0 > plant.toml  find the units on a line
  stadera check --config plant.toml --probe      check the file, and ask each unit
  stadera user add anna --role admin --config plant.toml
  stadera serve --config plant.toml";

/// Watches a plant's scales, crane limiters, counters and meters, and keeps their weighings as evidence.
#[derive(Parser)]
#[command(name = "stadera", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// How much to log: error, warn, info, debug or trace
    #[arg(long, global = true, default_value = "info", value_name = "LEVEL")]
    log: LevelFilter,
}

#[derive(Subcommand)]
enum Command {
    /// Run a simulated plant, with no config and no hardware
    Demo(demo::Args),
    /// Run the server; SIGHUP reloads the config, and SIGTERM stops it cleanly
    Serve(serve::Args),
    /// Report every mistake in a config, and optionally ask each unit
    Check(check::Args),
    /// Find the units on a line, with reads only, and print their config
    Scan(scan::Args),
    /// Run one instrument's firmware behind a pty, a serial port or a TCP port
    Sim(sim::Args),
    /// Prove a ledger or an exported bundle whole
    Verify(verify::Args),
    /// Write records as CSV, JSON Lines or a signed bundle
    Export(export::Args),
    /// Take a consistent copy of the data, even while the server runs
    Backup(backup::Args),
    /// Put a backup back
    Restore(backup::RestoreArgs),
    /// Manage the people who sign in
    User(user::Args),
    /// Manage the tokens that programs use
    Token(token::Args),
}

/// The `--config` option.
#[derive(clap::Args)]
struct ConfigFile {
    /// The plant file
    #[arg(long, value_name = "FILE")]
    config: PathBuf,
}

impl ConfigFile {
    fn load(&self) -> Result<Config, ConfigError> {
        Config::load(&self.config)
    }
}

/// Runs the command in this process's arguments.
pub fn main() -> ExitCode {
    let cli = Cli::parse();
    let filter = Targets::new().with_target("stadera", cli.log).with_default(cli.log.min(LevelFilter::WARN));
    let format =
        tracing_subscriber::fmt::layer().with_writer(stderr).with_ansi(stderr().is_terminal()).with_target(false);
    tracing_subscriber::registry().with(format.log_internal_errors(false)).with(filter).init();
    let outcome = actix::System::new().block_on(async {
        match cli.command {
            Command::Demo(args) => demo::run(args).await,
            Command::Serve(args) => serve::run(args).await,
            Command::Check(args) => check::run(args).await,
            Command::Scan(args) => scan::run(args).await,
            Command::Sim(args) => sim::run(args).await,
            Command::Verify(args) => verify::run(args).await,
            Command::Export(args) => export::run(args).await,
            Command::Backup(args) => backup::run(args).await,
            Command::Restore(args) => backup::restore(args).await,
            Command::User(args) => user::run(args).await,
            Command::Token(args) => token::run(args).await,
        }
    });
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
