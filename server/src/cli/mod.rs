//! The command line. Results go to standard output; logs, progress and errors go to standard error.

mod accounts;
mod address;
mod backup;
mod check;
mod config_file;
mod demo;
mod export;
mod firmware;
mod first_start;
mod log;
mod man;
mod notices;
mod office;
mod playback;
mod progress;
mod reading;
mod record;
mod reload;
mod scan;
mod serve;
mod service;
mod sim;
mod sim_indicator;
mod token;
mod user;
mod verify;

use std::io::{Write, stdout};
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use config_file::ConfigFile;
use playback::SimArgs;

/// One example a line. Each command's `--help` ends with its own.
const EXAMPLES: &str = include_str!("examples.txt");

/// Watches a plant's scales, crane limiters, counters and meters, and keeps their weighings as evidence.
#[derive(Parser)]
#[command(name = "stadera", version = crate::VERSION)]
#[command(after_help = "\
Examples:
  stadera demo                                       see a simulated plant in the browser
  stadera serve                                      in an empty folder: set a plant up in the browser
  stadera scan --serial /dev/ttyUSB0 > plant.toml    find the units on a line
  stadera check --config plant.toml --probe          check the file, and ask each unit
  stadera user add anna --role admin --config plant.toml
  stadera serve --config plant.toml")]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    log: log::Options,
}

#[derive(Subcommand)]
enum Command {
    /// Run a simulated plant, with no config and no hardware
    Demo(demo::Args),
    /// Run the server, or start a new plant in an empty folder; SIGHUP reloads the config, and SIGTERM stops it cleanly
    Serve(serve::Args),
    /// Run a head office, which collects and verifies the ledgers of many sites
    Office(office::Args),
    /// Have the running server read its config again, and say what changed
    Reload(reload::Args),
    /// On Windows, install the server as a service, or remove it
    Service(service::Args),
    /// Report every mistake in a config, and optionally ask each unit
    Check(check::Args),
    /// Find the units on a line, with reads only, and print their config
    Scan(scan::Args),
    /// Simulate one instrument on a pty, a serial port or a TCP port
    Sim(SimArgs),
    /// Save a line's bytes with their times, for `sim --capture` to play back
    Record(record::Args),
    /// Sign firmware, and update a unit over its serial line
    Firmware(firmware::Args),
    /// Check that no record of a ledger, a bundle or a backup is changed or missing
    Verify(verify::Args),
    /// Write records as CSV, JSON Lines or a signed bundle
    Export(export::Args),
    /// Take a consistent copy of the data, even while the server runs
    Backup(backup::Args),
    /// Verify a backup, and put it back
    Restore(backup::RestoreArgs),
    /// Manage the people who sign in
    User(user::Args),
    /// Manage the tokens that programs use
    Token(token::Args),
    /// Print the script that completes this command in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page, with every command and option
    Man,
}

fn command() -> clap::Command {
    Cli::command().mut_subcommands(|command| {
        let own = EXAMPLES.lines().filter(|example| example.split(' ').next() == Some(command.get_name()));
        let examples: String = own.map(|example| format!("\n  stadera {example}")).collect();
        let earlier = command.get_after_help().map(|text| format!("{text}\n\n")).unwrap_or_default();
        command.after_help(format!("{earlier}Examples:{examples}"))
    })
}

fn complete(shell: clap_complete::Shell) -> anyhow::Result<()> {
    // Into memory first, because the generator panics on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command(), "stadera", &mut script);
    Ok(stdout().write_all(&script)?)
}

/// Runs the command in this process's arguments.
pub fn main() -> ExitCode {
    crate::platform::process::on_main_stack(run)
}

fn run() -> ExitCode {
    let cli = Cli::from_arg_matches(&command().get_matches()).unwrap_or_else(|error| error.exit());
    let outcome = actix::System::new().block_on(async {
        cli.log.start()?;
        match cli.command {
            Command::Demo(args) => demo::run(args).await,
            Command::Serve(args) => serve::run(args).await,
            Command::Office(args) => office::run(args).await,
            Command::Reload(args) => reload::run(args).await,
            Command::Service(args) => service::run(args, cli.log.as_arguments()).await,
            Command::Check(args) => check::run(args).await,
            Command::Scan(args) => scan::run(args).await,
            Command::Sim(SimArgs::Unit(args)) => sim::run(*args).await,
            Command::Sim(SimArgs::Playback(args)) => playback::run(args).await,
            Command::Record(args) => record::run(args).await,
            Command::Firmware(args) => firmware::run(args).await,
            Command::Verify(args) => verify::run(args).await,
            Command::Export(args) => export::run(args).await,
            Command::Backup(args) => backup::run(args).await,
            Command::Restore(args) => backup::restore(args).await,
            Command::User(args) => user::run(args).await,
            Command::Token(args) => token::run(args).await,
            Command::Completions { shell } => complete(shell),
            Command::Man => man::run(command()),
        }
    });
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    cli.log.report(&error);
    ExitCode::FAILURE
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_command_has_an_example_and_every_example_parses() {
        let mut unshown: Vec<_> = command().get_subcommands().map(|each| each.get_name().to_owned()).collect();
        for example in EXAMPLES.lines() {
            let words = ["stadera"].into_iter().chain(example.split(' ').take_while(|word| *word != ">"));
            let matches = command().try_get_matches_from(words).unwrap();
            unshown.retain(|name| Some(name.as_str()) != matches.subcommand_name());
        }
        assert_eq!(unshown, [""; 0]);
    }
}
