//! The socket through which a service tells systemd how it is doing. The protocol is that of sd_notify(3).

use std::ffi::{OsStr, OsString};
use std::time::Duration;
use std::{env, io, process};

/// The way to the systemd that started this process. If none did, notices go nowhere.
#[derive(Clone)]
pub(crate) struct Systemd {
    socket: Option<OsString>,
}

impl Systemd {
    pub(crate) fn from_environment() -> Self {
        Self { socket: env::var_os("NOTIFY_SOCKET").filter(|socket| !socket.is_empty()) }
    }

    /// After how long a silence systemd ends this process, if its watchdog is on.
    pub(crate) fn watchdog_limit(&self) -> Option<Duration> {
        let is_for_this_process = env::var("WATCHDOG_PID").map_or(true, |pid| pid.parse() == Ok(process::id()));
        let microseconds = env::var("WATCHDOG_USEC").ok()?.parse().ok().filter(|limit| *limit > 0)?;
        (self.socket.is_some() && is_for_this_process).then(|| Duration::from_micros(microseconds))
    }

    /// Sends lines such as `READY=1`. A failure is only logged, because the server can work without systemd.
    pub(crate) fn tell(&self, notice: &str) {
        if let Some(Err(error)) = self.socket.as_ref().map(|socket| send(socket, notice)) {
            tracing::warn!(%error, notice, "systemd could not be notified");
        }
    }
}

#[cfg(target_os = "linux")]
fn send(socket: &OsStr, notice: &str) -> io::Result<()> {
    use std::os::linux::net::SocketAddrExt;
    use std::os::unix::net::{SocketAddr, UnixDatagram};

    /// How long a notice waits for room in systemd's queue, which can be full while the machine boots.
    const SEND_LIMIT: Duration = Duration::from_secs(1);

    let address = match socket.as_encoded_bytes().strip_prefix(b"@") {
        Some(name) => SocketAddr::from_abstract_name(name)?,
        None => SocketAddr::from_pathname(socket)?,
    };
    let sender = UnixDatagram::unbound()?;
    sender.set_write_timeout(Some(SEND_LIMIT))?;
    sender.send_to_addr(notice.as_bytes(), &address).map(drop)
}

#[cfg(not(target_os = "linux"))]
fn send(_socket: &OsStr, _notice: &str) -> io::Result<()> {
    Ok(())
}
