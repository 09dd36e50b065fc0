//! Child processes that never outlive their test.

use std::io::Write;
use std::process::{Child, Command, Stdio};

use tempfile::NamedTempFile;

use super::eventually;

/// A program that has ended.
#[derive(Debug)]
pub struct Ran {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// Runs a program to its end.
pub fn run(command: &mut Command) -> Ran {
    let mut process = Process::start(command);
    process.child.stdin = None;
    process.wait()
}

/// A running program. It is killed when dropped, and a failing test shows its standard error.
pub struct Process {
    child: Child,
    outputs: [NamedTempFile; 2],
}

impl Process {
    pub fn start(command: &mut Command) -> Self {
        let outputs = [(); 2].map(|()| NamedTempFile::new().unwrap());
        command.stdin(Stdio::piped()).stdout(outputs[0].reopen().unwrap()).stderr(outputs[1].reopen().unwrap());
        let child = command.spawn().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
        Self { child, outputs }
    }

    pub fn id(&self) -> u32 {
        self.child.id()
    }

    pub fn stdout(&self) -> String {
        String::from_utf8_lossy(&std::fs::read(&self.outputs[0]).unwrap()).into()
    }

    pub fn stderr(&self) -> String {
        String::from_utf8_lossy(&std::fs::read(&self.outputs[1]).unwrap()).into()
    }

    /// Types a line on its standard input.
    pub fn say(&mut self, line: &str) {
        writeln!(self.child.stdin.as_mut().unwrap(), "{line}").unwrap();
    }

    /// Waits for a whole line of either output that holds `marker`, and gives the rest of that line.
    #[track_caller]
    pub fn after(&mut self, marker: &str) -> String {
        let rest = |text: &str| Some(text.split_once(marker)?.1.split_once('\n')?.0.trim().to_owned());
        let look = || (self.child.try_wait().unwrap(), self.stdout() + &self.stderr());
        let (_, text) = eventually(look, |(ended, text)| ended.is_some() || rest(text).is_some());
        rest(&text).unwrap_or_else(|| panic!("it ended without printing {marker:?}"))
    }

    /// Sends a signal, like `HUP`.
    pub fn signal(&self, name: &str) {
        let kill = Command::new("sh").args(["-c", &format!("kill -{name} {}", self.id())]).status();
        assert!(kill.unwrap().success());
    }

    pub fn wait(&mut self) -> Ran {
        let status = eventually(|| self.child.try_wait().unwrap(), Option::is_some).unwrap();
        Ran { code: status.code(), stdout: self.stdout(), stderr: self.stderr() }
    }

    /// As `kill -9`.
    pub fn kill(&mut self) {
        drop(self.child.kill());
        drop(self.child.wait());
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.kill();
        if std::thread::panicking() {
            let log = self.stderr();
            let lines: Vec<_> = log.lines().collect();
            eprintln!("--- the end of its log\n{}", lines[lines.len().saturating_sub(30)..].join("\n"));
        }
    }
}
