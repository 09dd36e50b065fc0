//! What a packager and a log collector expect of the command.

use std::process::Command;

use serde_json::Value;

use crate::harness::{Process, Server, run, stadera};

#[test]
fn a_json_log_holds_nothing_but_objects_even_when_the_start_fails() {
    let mut server = Server::start("");
    let serve = || {
        let mut command = stadera(&["serve", "--log-format", "json", "--config"]);
        command.arg(server.path("plant.toml"));
        command
    };
    let (refused, mut again) = (run(&mut serve()), serve());
    server.stop();
    let mut process = Process::start(&mut again);
    process.after("listening on ");
    process.signal("TERM");
    for (ran, level, words) in [(refused, "ERROR", "another server"), (process.wait(), "INFO", "stopping")] {
        let lines: Vec<Value> = ran.stderr.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        let last = lines.last().unwrap();
        assert!(last["level"] == level && last["message"].as_str().unwrap().contains(words), "{ran:?}");
    }
}

#[test]
fn bash_completes_commands_and_their_options() {
    let script = run(&mut stadera(&["completions", "bash"])).stdout;
    let folder = tempfile::TempDir::new().unwrap();
    std::fs::write(folder.path().join("script"), script).unwrap();
    let ask = ". ./script; COMP_WORDS=(stadera check --pr); COMP_CWORD=2; _stadera stadera --pr check; echo $COMPREPLY";
    assert_eq!(run(Command::new("bash").args(["-c", ask]).current_dir(&folder)).stdout, "--probe\n");
}
