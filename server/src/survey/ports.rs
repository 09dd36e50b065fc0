//! The serial ports that a page may name. Nothing here opens one, since opening some devices sets them off.

use std::path::{Path, PathBuf};

use crate::platform::serial;

/// Names that stay the same when an adapter is plugged in again.
const LASTING_NAMES: &str = "/dev/serial/by-id";
const MAX_LISTED: usize = 256;

/// The ports of this machine, and any links to terminals in the plant file's `folder`, as a simulator makes them.
pub fn serial_ports(folder: &Path) -> Vec<String> {
    let mut ports = links_in(Path::new(LASTING_NAMES));
    let named: Vec<_> = ports.iter().filter_map(|link| link.canonicalize().ok()).collect();
    ports.extend(serial::listed().into_iter().filter(|port| !named.contains(port)));
    ports.extend(std::path::absolute(folder.join(".")).map(|folder| links_in(&folder)).unwrap_or_default());
    ports.iter().take(MAX_LISTED).map(|port| port.display().to_string()).collect()
}

/// Whether `path` is a serial port, or a pseudo-terminal in which nobody works.
pub fn is_serial_port(path: &Path) -> bool {
    serial::is_port(path)
}

fn links_in(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut links: Vec<_> = entries.map(|entry| entry.path()).filter(|path| path.is_symlink()).collect();
    links.retain(|link| is_serial_port(link));
    links.sort();
    links
}
