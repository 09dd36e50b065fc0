//! The serial ports that a page may name. Nothing here opens one, since opening some devices sets them off.

use std::path::{Path, PathBuf};

/// Names that stay the same when an adapter is plugged in again.
const LASTING_NAMES: &str = "/dev/serial/by-id";
const TERMINALS: &str = "/sys/class/tty";
const MAX_LISTED: usize = 256;

/// The ports of this machine, and any links to terminals in the plant file's `folder`, as a simulator makes them.
pub fn serial_ports(folder: &Path) -> Vec<String> {
    let mut ports = links_in(Path::new(LASTING_NAMES));
    let named: Vec<_> = ports.iter().filter_map(|link| link.canonicalize().ok()).collect();
    ports.extend(listed().into_iter().filter(|port| !named.contains(port)));
    ports.extend(std::path::absolute(folder.join(".")).map(|folder| links_in(&folder)).unwrap_or_default());
    ports.iter().take(MAX_LISTED).map(|port| port.display().to_string()).collect()
}

/// Whether `path` is a serial port, or a pseudo-terminal in which nobody works.
pub fn is_serial_port(path: &Path) -> bool {
    #[cfg(target_os = "linux")]
    return linux::is_free_terminal(path).unwrap_or(false);
    #[cfg(not(target_os = "linux"))]
    listed().iter().any(|port| port == path)
}

fn links_in(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut links: Vec<_> = entries.map(|entry| entry.path()).filter(|path| path.is_symlink()).collect();
    links.retain(|link| is_serial_port(link));
    links.sort();
    links
}

fn listed() -> Vec<PathBuf> {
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

#[cfg(target_os = "linux")]
mod linux {
    use std::fs;
    use std::os::unix::fs::{FileTypeExt, MetadataExt};
    use std::path::Path;

    use rustix::fs::{major, minor};

    pub(super) fn is_free_terminal(path: &Path) -> Option<bool> {
        let file = fs::metadata(path).ok().filter(|file| file.file_type().is_char_device())?;
        let drivers = fs::read_to_string("/proc/tty/drivers").ok()?;
        let is_line = drivers.lines().any(|driver| serves_line(driver, file.rdev()) == Some(true));
        Some(is_line && !is_worked_in(file.rdev()))
    }

    /// A row of the kernel's table ends with a major number, the minor numbers, and a type.
    fn serves_line(driver: &str, device: u64) -> Option<bool> {
        let [.., own_major, minors, kind] = driver.split_whitespace().collect::<Vec<_>>()[..] else { return None };
        let (first, last) = minors.split_once('-').unwrap_or((minors, minors));
        let has_minor = (first.parse().ok()?..=last.parse().ok()?).contains(&minor(device));
        Some(["serial", "pty:slave"].contains(&kind) && own_major.parse() == Ok(major(device)) && has_minor)
    }

    /// Whether it is some process's own terminal, as a shell's is. A bus on it would read what is typed there.
    fn is_worked_in(device: u64) -> bool {
        const TERMINAL_AFTER_NAME: usize = 4;
        let terminal_of = |process: fs::DirEntry| {
            let status = fs::read_to_string(process.path().join("stat")).ok()?;
            status.rsplit_once(')')?.1.split_whitespace().nth(TERMINAL_AFTER_NAME)?.parse::<u64>().ok()
        };
        fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(terminal_of).any(|each| each == device)
    }
}
