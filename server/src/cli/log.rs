//! Where the log goes, and in what form.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, IsTerminal, Write, stderr};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use anyhow::Context;
use tracing::level_filters::LevelFilter;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::fmt::writer::BoxMakeWriter;
use tracing_subscriber::prelude::*;

use crate::platform::process::enable_colours;

const MAX_FILE_BYTES: u64 = 10 << 20;

#[derive(clap::Args)]
pub(super) struct Options {
    /// How much to log: error, warn, info, debug or trace
    #[arg(long, global = true, default_value = "info", value_name = "LEVEL")]
    log: LevelFilter,
    /// How to write the log on standard error
    #[arg(long, global = true, default_value = "text", value_name = "FORMAT", ignore_case = true)]
    log_format: Format,
    /// Add the log to this file instead; at 10 MiB it becomes FILE.1, and a new one begins
    #[arg(long, global = true, value_name = "FILE")]
    log_file: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

impl Options {
    pub(super) fn start(&self) -> anyhow::Result<()> {
        let opened = self.log_file.as_deref().map(|path| {
            LogFile::open(path, MAX_FILE_BYTES).with_context(|| message!("storage-cannot-write", path = path.display()))
        });
        // A file that cannot be opened is reported in the log's own form, so the log starts in any case.
        let (writer, has_colours, outcome) = match opened.transpose() {
            Ok(Some(file)) => {
                std::panic::set_hook(Box::new(|panic| tracing::error!("{panic}")));
                (BoxMakeWriter::new(Mutex::new(file)), false, Ok(()))
            }
            none => (BoxMakeWriter::new(stderr), stderr().is_terminal() && enable_colours(), none.map(drop)),
        };
        let filter = Targets::new().with_target("stadera", self.log).with_default(self.log.min(LevelFilter::WARN));
        let lines = tracing_subscriber::fmt::layer().with_writer(writer).with_target(false).log_internal_errors(false);
        let lines = match self.log_format {
            Format::Text => lines.with_ansi(has_colours).boxed(),
            Format::Json => lines.json().flatten_event(true).boxed(),
        };
        tracing_subscriber::registry().with(lines).with(filter).init();
        outcome
    }

    /// Reports the error that ends the program.
    pub(super) fn report(&self, error: &anyhow::Error) {
        let error = format!("{error:#}");
        if self.log_format == Format::Json || self.log_file.as_deref().is_some_and(Path::is_file) {
            tracing::error!("{error}");
        }
        if self.log_format == Format::Text {
            eprintln!("{}", message!("cli-error", error));
        }
    }

    /// The level and the form, as a command line gives them.
    pub(super) fn as_arguments(&self) -> Vec<OsString> {
        let format = if self.log_format == Format::Json { "json" } else { "text" };
        ["--log", &self.log.to_string(), "--log-format", format].map(OsString::from).into()
    }
}

/// A log that takes at most twice its limit on the disk.
struct LogFile {
    path: PathBuf,
    file: File,
    max_bytes: u64,
}

impl LogFile {
    fn open(path: &Path, max_bytes: u64) -> io::Result<Self> {
        Ok(Self { path: path.into(), file: File::options().create(true).append(true).open(path)?, max_bytes })
    }

    fn begin_anew(&mut self) -> io::Result<()> {
        match fs::rename(&self.path, self.path.with_added_extension("1")) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error),
            _ => Self::open(&self.path, self.max_bytes).map(|new| *self = new),
        }
    }
}

impl Write for LogFile {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        if self.file.metadata().is_ok_and(|file| file.len() >= self.max_bytes) {
            // On Windows a viewer may hold the file. It then grows until the viewer lets go.
            drop(self.begin_anew());
        }
        self.file.write(line)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_log_takes_the_place_of_the_older_one() {
        let folder = tempfile::tempdir().unwrap();
        let mut log = LogFile::open(&folder.path().join("stadera.log"), 4).unwrap();
        for line in ["a\n", "b\n", "c\n", "d\n", "e\n"] {
            log.write_all(line.as_bytes()).unwrap();
        }
        let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
        assert_eq!([read("stadera.log.1"), read("stadera.log")], ["c\nd\n", "e\n"]);
    }
}
