//! The several ways to write one port's name.

use std::path::Path;

/// The port that `name` means in a plant file in `folder`.
pub(crate) fn locate(folder: &Path, name: &str) -> String {
    if cfg!(windows) { com_name(name) } else { folder.join(name).display().to_string() }
}

/// A name for the port that holds in any working folder.
pub(crate) fn absolute(name: &str) -> String {
    if cfg!(windows) {
        return com_name(name);
    }
    std::path::absolute(name).map_or(name.into(), |path| path.display().to_string())
}

/// The same for all names of one port. Windows would open the port to resolve its name, so it is not asked.
pub(crate) fn identity(name: &str) -> String {
    if cfg!(windows) {
        return com_name(name);
    }
    std::fs::canonicalize(name).map_or(name.into(), |path| path.display().to_string())
}

/// A Windows device's name as Device Manager shows it.
fn com_name(written: &str) -> String {
    let bare = [r"\\.\", r"\\?\", "//./"].iter().find_map(|prefix| written.strip_prefix(prefix)).unwrap_or(written);
    let name = bare.trim_end_matches(':');
    // A path of another system is left as it was written, for the error to quote.
    if name.contains('/') { written.into() } else { name.to_ascii_uppercase() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_com_port_has_one_spelling() {
        for written in ["COM12", "com12", "Com12:", r"\\.\COM12", r"\\?\com12", "//./COM12"] {
            assert_eq!(com_name(written), "COM12", "{written}");
        }
        assert_eq!(com_name("/dev/ttyUSB0"), "/dev/ttyUSB0");
    }
}
