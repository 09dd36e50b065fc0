//! A USB adapter's latency timer. An FTDI chip holds received bytes for 16 ms unless told otherwise, which is longer
//! than a whole poll at 115200 baud.

use std::fs;
use std::path::Path;

use crate::text::Message;

const WANTED_MS: u32 = 1;

/// Asks the adapter at `port` to pass bytes on at once. If it has a timer that stays long, gives the cause and cure.
pub(crate) fn shorten_latency(port: &str) -> Option<Message> {
    if !cfg!(target_os = "linux") {
        return None;
    }
    shorten(Path::new(port), Path::new("/sys/class/tty"), |timer| fs::write(timer, WANTED_MS.to_string()))
}

fn shorten(port: &Path, devices: &Path, write: impl FnOnce(&Path) -> std::io::Result<()>) -> Option<Message> {
    let timer = devices.join(fs::canonicalize(port).ok()?.file_name()?).join("device/latency_timer");
    let held_ms = fs::read_to_string(&timer).ok()?.trim().parse::<u32>().ok().filter(|ms| *ms > WANTED_MS)?;
    let error = write(&timer).err()?;
    Some(message!("transport-latency-timer", held_ms, timer = timer.display(), cause = error, wanted_ms = WANTED_MS))
}

#[cfg(unix)]
#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_timer_behind_a_link_is_shortened_or_the_cure_is_given() {
        let folder = tempfile::tempdir().unwrap();
        let [port, link, devices] = ["ttyUSB0", "by-id", "tty"].map(|name| folder.path().join(name));
        fs::write(&port, "").unwrap();
        std::os::unix::fs::symlink(&port, &link).unwrap();
        let denied = |_: &Path| Err(std::io::ErrorKind::PermissionDenied.into());
        assert_eq!(shorten(&link, &devices, denied), None, "this adapter has no timer");

        let timer = devices.join("ttyUSB0/device/latency_timer");
        fs::create_dir_all(timer.parent().unwrap()).unwrap();
        fs::write(&timer, "16\n").unwrap();
        let note = shorten(&link, &devices, denied).unwrap();
        assert!(note.contains("16 ms") && note.contains("udev rule"), "{note}");
        assert_eq!(shorten(&link, &devices, |timer| fs::write(timer, "1")), None);
        assert_eq!(shorten(&link, &devices, denied), None, "it is short already");
    }
}
