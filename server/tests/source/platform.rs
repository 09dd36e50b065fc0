//! Nothing outside `platform` asks which system it runs on.

use std::fs;

use crate::{assert_none, files};

/// The server's one place, and the simulator's. The simulator's root leaves out the PROFINET stack, which needs Linux.
const MAY_ASK: [&str; 3] = ["server/src/platform", "firmware/sim/src/host", "firmware/sim/src/lib.rs"];
const CONDITIONS: [&str; 3] = ["cfg(", "cfg!(", "cfg_attr("];
const SYSTEMS: [&str; 5] = ["unix", "windows", "target_os", "target_family", "target_env"];
const PATHS: [&str; 7] =
    ["std::os::", "::unix::", "::windows::", "rustix::", "rlimit::", "serial2::", "tokio_serial::"];

fn asks_for_system(line: &str) -> bool {
    let has_any = |words: &[&str]| words.iter().any(|word| line.contains(word));
    has_any(&PATHS) || has_any(&CONDITIONS) && has_any(&SYSTEMS)
}

#[test]
fn only_the_platform_module_asks_which_system_it_runs_on() {
    let sources = ["server/src", "firmware/sim/src"].into_iter().flat_map(|root| files::under(root.as_ref(), "rs"));
    let mut findings = Vec::new();
    for path in sources.filter(|path| !MAY_ASK.iter().any(|place| path.starts_with(place))) {
        let text = fs::read_to_string(&path).unwrap();
        let lines = text.lines().filter(|line| asks_for_system(line));
        findings.extend(lines.map(|line| format!("{}: {}", path.display(), line.trim())));
    }
    assert_none(&findings, "Give it a function in server/src/platform, with a form for Unix and one for Windows.");
}

#[test]
fn the_question_is_found_however_it_is_written() {
    for line in [
        "#[cfg(unix)]",
        "#[cfg(not(any(windows, test)))]",
        r#"if cfg!(target_os = "linux") {"#,
        "#[cfg_attr(windows, expect(dead_code))]",
        "use std::os::fd::AsRawFd;",
        "tokio::signal::unix::signal(kind)",
    ] {
        assert!(asks_for_system(line), "{line}");
    }
    assert!(!asks_for_system("#[cfg(test)]") && !asks_for_system("bytes.windows(2)"));
}
