//! A PostgreSQL cluster of the caller's own, in a temporary folder and on loopback. The benchmark uses it too.

use std::net::SocketAddr;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use tempfile::TempDir;

pub const PASSWORD: &str = "hunter2-of-the-office";

pub struct Cluster {
    server: Option<Child>,
    address: SocketAddr,
    folder: TempDir,
    settings: Vec<String>,
}

fn output(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().trim().into()
}

/// PostgreSQL refuses to run as root, who therefore runs it as the user `postgres`.
fn owner() -> Option<(u32, u32)> {
    let id = |arguments: &[&str]| output(Command::new("id").args(arguments)).parse::<u32>().unwrap();
    (id(&["-u"]) == 0).then(|| (id(&["-u", "postgres"]), id(&["-g", "postgres"])))
}

impl Cluster {
    /// Each of `settings` is like `fsync=off`.
    pub fn start(address: SocketAddr, settings: &[&str]) -> Self {
        let folder = TempDir::new().unwrap();
        std::fs::write(folder.path().join("password"), PASSWORD).unwrap();
        if let Some((user, group)) = owner() {
            std::os::unix::fs::chown(folder.path(), Some(user), Some(group)).unwrap();
        }
        let mut cluster =
            Self { server: None, address, folder, settings: settings.iter().map(|each| format!("--{each}")).collect() };
        let create = "-D data -U office -A scram-sha-256 --pwfile password -E UTF8 --locale C.UTF-8 --no-sync";
        output(cluster.program("initdb").args(create.split(' ')));
        cluster.resume();
        cluster
    }

    /// Debian keeps the server's programs off the path.
    fn program(&self, name: &str) -> Command {
        let versions = std::fs::read_dir("/usr/lib/postgresql").into_iter().flatten();
        let debian = versions.map(|version| version.unwrap().path().join("bin").join(name)).max();
        let mut command = Command::new(debian.unwrap_or(PathBuf::from(name)));
        if let Some((user, group)) = owner() {
            command.uid(user).gid(group);
        }
        command.current_dir(self.folder.path());
        command
    }

    pub fn resume(&mut self) {
        let place = ["-h".into(), self.address.ip().to_string(), "-p".into(), self.address.port().to_string()];
        let mut server = self.program("postgres");
        server.args(["-D", "data", "-k", ""]).args(&place).args(&self.settings).stderr(Stdio::null());
        self.server = Some(server.spawn().unwrap());
        let start = Instant::now();
        while !self.program("pg_isready").args(&place).arg("-q").status().unwrap().success() {
            assert!(start.elapsed() < Duration::from_secs(60), "PostgreSQL did not start");
            std::thread::sleep(Duration::from_millis(50));
        }
    }

    /// Ends every process of it with no checkpoint, so that the next start recovers as after a crash.
    pub fn crash(&mut self) {
        if let Some(mut server) = self.server.take() {
            output(Command::new("sh").args(["-c", &format!("kill -QUIT {}", server.id())]));
            server.wait().unwrap();
        }
    }

    pub fn url(&self) -> String {
        format!("postgres://office:{PASSWORD}@{}/postgres", self.address)
    }

    /// What `psql` prints for this.
    pub fn sql(&self, sql: &str) -> String {
        output(self.program("psql").args([self.url().as_str(), "-XAtc", sql]))
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        self.crash();
    }
}
