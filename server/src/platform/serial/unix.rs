//! Serial ports on Unix.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

pub(crate) use tokio_serial::SerialStream as Port;
use tokio_serial::{ClearBuffer, DataBits, SerialPort, SerialPortBuilderExt, StopBits};

use super::settings::Settings;
use crate::text::{Message, Phrase};

const TERMINALS: &str = "/sys/class/tty";

/// Opens a port for this process alone, or gives the cause and the cure.
pub(crate) fn open(path: &str, settings: &Settings) -> Result<Port, Message> {
    let open = || {
        let port = tokio_serial::new(path, settings.baud)
            .data_bits(if settings.data_bits == 7 { DataBits::Seven } else { DataBits::Eight })
            .stop_bits(if settings.stop_bits == 2 { StopBits::Two } else { StopBits::One })
            .parity(settings.parity)
            .open_native_async()?;
        // What piled up before now has no known age.
        port.clear(ClearBuffer::Input)?;
        tokio_serial::Result::Ok(port)
    };
    open().map_err(|cause| message!("transport-cannot-open", path, cause, cure = cure(&cause)))
}

fn cure(error: &tokio_serial::Error) -> Phrase {
    match error.kind() {
        tokio_serial::ErrorKind::Io(ErrorKind::NotFound) => phrase!("transport-check-adapter"),
        tokio_serial::ErrorKind::Io(ErrorKind::PermissionDenied) => phrase!("transport-join-group"),
        _ => phrase!("transport-check-port"),
    }
}

/// The ports that are fitted, in order.
pub(crate) fn listed() -> Vec<PathBuf> {
    // The library panics where that folder is missing.
    if cfg!(target_os = "linux") && Path::new(TERMINALS).read_dir().is_err() {
        return Vec::new();
    }
    // Linux keeps names ready for ports that are not fitted, and gives those the type 0.
    let is_fitted = |port: &PathBuf| {
        let kind = Path::new(TERMINALS).join(port.file_name().unwrap_or_default()).join("type");
        !std::fs::read_to_string(kind).is_ok_and(|kind| kind.trim() == "0")
    };
    let all = tokio_serial::available_ports().unwrap_or_default();
    let mut ports: Vec<_> = all.into_iter().map(|port| port.port_name.into()).filter(is_fitted).collect();
    ports.sort();
    ports
}
