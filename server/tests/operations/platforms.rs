//! What a user who comes from Windows meets on any system. `.ci/windows` tests Windows itself.

use std::fs;

use super::{cli, fails};

#[test]
fn the_service_commands_say_what_to_do_on_linux() {
    fails(cli(tempfile::tempdir().unwrap().path(), "service install"), "systemctl enable --now stadera");
}

#[test]
fn a_windows_path_in_double_quotes_gets_its_cure() {
    let folder = tempfile::tempdir().unwrap();
    for path in [r"C:\data", r"C:\temp", r"d:\Users\anna", r"\\nas\plant"] {
        fs::write(folder.path().join("plant.toml"), format!("[server]\ndata_dir = \"{path}\"\n")).unwrap();
        fails(cli(folder.path(), "check"), r"like 'C:\Stadera\data'");
    }
}

#[test]
fn a_log_file_gets_the_error_that_ends_each_run() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("plant.toml"), "[servre]\n").unwrap();
    for runs in 1..=2 {
        fails(cli(folder.path(), "serve --log-file stadera.log"), "servre");
        let log = fs::read_to_string(folder.path().join("stadera.log")).unwrap();
        assert!(log.contains("servre") && log.matches(" ERROR ").count() == runs, "{log}");
    }
    fails(cli(folder.path(), "serve --log-file absent/stadera.log"), "absent/stadera.log");
}
