//! Starts the program in a folder of its own, talks to it, and waits for conditions.

mod http;
mod process;
mod server;

use std::fmt::Debug;
use std::process::Command;
use std::time::{Duration, Instant};

pub use http::{Reply, request};
pub use process::{Process, Ran, run};
pub use server::Server;

/// Only a failing test waits this long, so it can suit the slowest machine.
const PATIENCE: Duration = Duration::from_secs(45);

/// Looks until `wanted` holds of what it sees, and gives that. On failure it shows what it saw last.
#[track_caller]
pub fn eventually<T: Debug>(mut look: impl FnMut() -> T, mut wanted: impl FnMut(&T) -> bool) -> T {
    let start = Instant::now();
    loop {
        let seen = look();
        if wanted(&seen) {
            return seen;
        }
        assert!(start.elapsed() < PATIENCE, "waited in vain; saw last: {seen:#?}");
        std::thread::sleep(Duration::from_millis(25));
    }
}

/// The program, with these arguments.
pub fn stadera(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_stadera"));
    command.args(arguments);
    command
}

/// The Python in `$PYTHON`, where .ci/run installs the outside peers, running a script given from the project's root.
pub fn python(script: &str) -> Command {
    let mut command = Command::new(std::env::var_os("PYTHON").unwrap_or("python3".into()));
    command.arg("-u").arg(format!("{}/{script}", env!("CARGO_MANIFEST_DIR")));
    command
}
