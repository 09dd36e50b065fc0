//! Runs the program with shim.c preloaded.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use super::succeeds;
use crate::harness::{Process, Server, run, stadera};

static LIBRARY: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let draft = folder.join(format!("shim-{}.so", std::process::id()));
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/server/tests/operations/shim.c");
    succeeds(run(Command::new("cc").args(["-shared", "-fPIC", "-Wall", "-Wextra", source, "-ldl", "-o"]).arg(&draft)));
    fs::rename(draft, folder.join("shim.so")).unwrap();
    folder.join("shim.so")
});

/// The program, in a folder and with the config that is there.
pub fn shimmed(folder: &Path, arguments: &str) -> Command {
    let mut command = stadera(&[]);
    command
        .args(arguments.split(' '))
        .args(["--config", "plant.toml"])
        .current_dir(folder)
        .env("LD_PRELOAD", &*LIBRARY);
    command
}

/// A server's clocks, in seconds ahead of the real ones.
pub struct Clocks {
    file: PathBuf,
    wall_s: i64,
    monotonic_s: i64,
}

impl Clocks {
    pub fn new(folder: &Path, wall_s: i64) -> Self {
        let mut clocks = Self { file: folder.join("clocks"), wall_s, monotonic_s: 0 };
        clocks.step(0);
        clocks
    }

    /// Starts the server that is configured beside them, and gives its URL.
    pub fn serve(&self) -> (Process, String) {
        let mut process = Process::start(shimmed(self.file.parent().unwrap(), "serve").env("SHIM_CLOCKS", &self.file));
        let url = process.after("listening on ");
        (process, url)
    }

    /// Kills a server, and starts it again under them.
    pub fn restart(&self, server: &mut Server) {
        server.process.kill();
        (server.process, server.url) = self.serve();
    }

    /// Sets the wall clock, with no time passing.
    pub fn step(&mut self, seconds: i64) {
        self.wall_s += seconds;
        let draft = self.file.with_extension("new");
        fs::write(&draft, format!("{} {}", self.wall_s, self.monotonic_s)).unwrap();
        fs::rename(draft, &self.file).unwrap();
    }

    /// Lets time pass.
    pub fn pass(&mut self, seconds: i64) {
        self.monotonic_s += seconds;
        self.step(seconds);
    }
}
