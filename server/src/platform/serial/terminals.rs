//! Tells a serial line from Linux's other devices, without opening it.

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
