//! Serial ports: their names, which there are, and opening one. On Unix a port is a path; on Windows it is like `COM3`.

mod latency;
mod names;
mod rs485;
mod settings;
#[cfg(target_os = "linux")]
mod terminals;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

use std::path::Path;

pub(crate) use self::latency::shorten_latency;
pub(crate) use self::names::{absolute, identity, locate};
pub(crate) use self::rs485::enable_rs485;
pub(crate) use self::settings::{Parity, Settings};
#[cfg(unix)]
pub(crate) use self::unix::{Port, listed, open};
#[cfg(windows)]
pub(crate) use self::windows::{Port, listed, open};

/// Whether `path` is a serial port, or a pseudo-terminal in which nobody works. It is not opened.
pub(crate) fn is_port(path: &Path) -> bool {
    #[cfg(target_os = "linux")]
    return terminals::is_free_terminal(path).unwrap_or(false);
    #[cfg(not(target_os = "linux"))]
    listed().iter().any(|port| port == path)
}
