//! `stadera sim --capture`: a recorded unit in place of a simulated one.

use std::net::SocketAddr;
use std::path::PathBuf;

use anyhow::{Context, anyhow};
use clap::{Arg, ArgMatches, Command, FromArgMatches};

use super::sim;
use crate::capture::{Capture, Player, Port};
use crate::platform::signals::Signals;

/// The options of `sim` that a playback takes too.
const SHARED_OPTIONS: [&str; 2] = ["pty", "tcp"];

/// The two forms of `stadera sim`. clap cannot derive this, since one form has required arguments that the other bars.
pub(super) enum SimArgs {
    Unit(Box<sim::Args>),
    Playback(Args),
}

pub(super) struct Args {
    capture: PathBuf,
    once: bool,
    pty: Option<PathBuf>,
    tcp: Option<SocketAddr>,
}

#[derive(clap::Args)]
struct OwnOptions {
    /// Play back a file of `stadera record` in place of a model, behind --pty or --tcp
    #[arg(long, value_name = "FILE")]
    capture: Option<PathBuf>,
    /// Fall silent at the capture's end, and do not start again
    #[arg(long, requires = "capture")]
    once: bool,
}

impl clap::Args for SimArgs {
    fn augment_args(command: Command) -> Command {
        let command = sim::Args::augment_args(command);
        let ids = command.get_arguments().map(Arg::get_id);
        let barred: Vec<_> = ids.filter(|id| !SHARED_OPTIONS.contains(&id.as_str())).cloned().collect();
        let relax =
            |arg: Arg| if arg.is_required_set() { arg.required(false).required_unless_present("capture") } else { arg };
        OwnOptions::augment_args(command.mut_args(relax))
            .mut_arg("capture", |arg| arg.conflicts_with_all(&barred))
            .mut_arg("once", |arg| arg.conflicts_with_all(&barred))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for SimArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let OwnOptions { capture: Some(capture), once } = OwnOptions::from_arg_matches(matches)? else {
            return Ok(Self::Unit(sim::Args::from_arg_matches(matches)?.into()));
        };
        Ok(Self::Playback(Args {
            capture,
            once,
            pty: matches.get_one("pty").cloned(),
            tcp: matches.get_one("tcp").copied(),
        }))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

pub(super) async fn run(args: Args) -> anyhow::Result<()> {
    let mut signals = Signals::new()?;
    let file = args.capture.display();
    let refused = |cause| anyhow!(message!("capture-cannot-play", file, cause));
    let capture = Capture::read(&args.capture).map_err(refused)?;
    let player = Player::new(&capture, !args.once).map_err(refused)?;
    if !capture.is_complete() {
        eprintln!("{}", message!("capture-cut-short", file));
    }
    let port = match (&args.pty, args.tcp) {
        (Some(link), _) => Port::pty(link).with_context(|| message!("capture-cannot-serve", port = link.display()))?,
        (None, Some(address)) => {
            Port::tcp(address).with_context(|| message!("capture-cannot-serve", port = address))?
        }
        (None, None) => return Err(message!("capture-needs-port").into()),
    };
    let seconds = capture.duration().as_millis().div_ceil(1000);
    let ready = match player.is_polled() {
        true => message!("capture-answering", seconds, port = port.name()),
        false => message!("capture-streaming", seconds, port = port.name()),
    };
    println!("{ready}");
    tokio::select! {
        never = port.play(player) => match never {},
        () = signals.stop() => Ok(()),
    }
}
