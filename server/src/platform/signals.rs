//! How a command that keeps running is told to reload or to stop: by Unix's signals, by the events of a Windows
//! console, or by Windows' service manager.

use std::io;

use anyhow::Context;
#[cfg(unix)]
use tokio::signal::unix::{self, SignalKind};
#[cfg(windows)]
use tokio::signal::windows;

/// The service manager's order to stop. One that comes before anybody waits is kept.
#[cfg(windows)]
pub(super) static SERVICE_STOP: tokio::sync::Notify = tokio::sync::Notify::const_new();

#[derive(PartialEq)]
pub(crate) enum Signal {
    Reload,
    Stop,
}

/// While this exists, a signal is kept for [`Self::next`] and does not end the process.
#[cfg(unix)]
pub(crate) struct Signals {
    hangup: unix::Signal,
    terminate: unix::Signal,
    interrupt: unix::Signal,
    /// Never read. Once it is caught, a write past the file-size limit fails as on a full disk, and the process lives.
    _file_too_large: unix::Signal,
}

/// While this exists, an event is kept for [`Self::next`]. Windows ends the process a few seconds after the last two.
#[cfg(windows)]
pub(crate) struct Signals {
    ctrl_c: windows::CtrlC,
    ctrl_break: windows::CtrlBreak,
    window_closed: windows::CtrlClose,
    shutdown: windows::CtrlShutdown,
}

impl Signals {
    pub(crate) fn new() -> anyhow::Result<Self> {
        Self::catch().with_context(|| message!("cli-cannot-catch-signals"))
    }

    /// Waits until the process is told to stop, for a command that has nothing to reload.
    pub(crate) async fn stop(&mut self) {
        while self.next().await == Signal::Reload {}
    }
}

#[cfg(unix)]
impl Signals {
    fn catch() -> io::Result<Self> {
        const SIGXFSZ: i32 = 25;
        Ok(Self {
            hangup: unix::signal(SignalKind::hangup())?,
            terminate: unix::signal(SignalKind::terminate())?,
            interrupt: unix::signal(SignalKind::interrupt())?,
            _file_too_large: unix::signal(SignalKind::from_raw(SIGXFSZ))?,
        })
    }

    pub(crate) async fn next(&mut self) -> Signal {
        tokio::select! {
            _ = self.hangup.recv() => Signal::Reload,
            _ = self.terminate.recv() => Signal::Stop,
            _ = self.interrupt.recv() => Signal::Stop,
        }
    }
}

#[cfg(windows)]
impl Signals {
    fn catch() -> io::Result<Self> {
        Ok(Self {
            ctrl_c: windows::ctrl_c()?,
            ctrl_break: windows::ctrl_break()?,
            window_closed: windows::ctrl_close()?,
            shutdown: windows::ctrl_shutdown()?,
        })
    }

    pub(crate) async fn next(&mut self) -> Signal {
        tokio::select! {
            _ = self.ctrl_c.recv() => {}
            _ = self.ctrl_break.recv() => {}
            _ = self.window_closed.recv() => {}
            _ = self.shutdown.recv() => {}
            () = SERVICE_STOP.notified() => {}
        }
        Signal::Stop
    }
}
