//! Stands in for `pty.rs` on systems other than Linux. Opening fails, and says what to use instead.

use std::io;
use std::path::Path;

use mio::Registry;

use super::Port;

/// A pty, of which this system has none.
pub enum LinkedPty {}

impl LinkedPty {
    /// Fails.
    pub fn open(_link: &Path) -> io::Result<Self> {
        Err(unsupported())
    }

    /// Cannot be called.
    pub fn receive(&mut self) -> Option<Vec<u8>> {
        match *self {}
    }

    /// Cannot be called.
    pub fn send(&mut self, _bytes: &[u8]) {
        match *self {}
    }
}

pub(super) fn open(_link: &Path, _registry: &Registry) -> io::Result<Box<dyn Port>> {
    Err(unsupported())
}

fn unsupported() -> io::Error {
    io::Error::new(io::ErrorKind::Unsupported, "ptys need Linux; use --tcp, like --tcp 127.0.0.1:1800")
}
