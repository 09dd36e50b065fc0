//! The kernel's RS485 mode, in which a UART's driver turns the transmitter on for each frame and off after it.

use std::io;

/// Puts the port at `path` in RS485 mode. The port should stay open, through what is returned, until it is in use.
#[cfg(target_os = "linux")]
pub(crate) fn enable_rs485(path: &str) -> io::Result<impl Sized + use<>> {
    use rustix::fs::{Mode, OFlags};
    use serial2::rs4xx::{Rs485Config, TransceiverMode};

    let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::NONBLOCK | OFlags::CLOEXEC;
    let port = serial2::SerialPort::from(rustix::fs::open(path, flags, Mode::empty())?);
    let is_enabled = || io::Result::Ok(matches!(port.get_rs4xx_mode()?, TransceiverMode::Rs485(_)));
    // A board's device tree may have enabled it already, with a polarity and delays that must be kept.
    if !is_enabled()? {
        port.set_rs4xx_mode(Rs485Config::new())?;
    }
    // A driver may take the call and drop the flag.
    if is_enabled()? { Ok(port) } else { Err(io::ErrorKind::Unsupported.into()) }
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn enable_rs485(_path: &str) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
