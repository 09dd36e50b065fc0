//! `stadera serve` where there is no plant file, and the link that it prints.

use std::fs;
use std::path::Path;

use tempfile::TempDir;

use crate::access::browser::{Browser, PASSWORD};
use crate::harness::{Process, Ran, Server, run, stadera};

const SERVE: [&str; 3] = ["serve", "--listen", "127.0.0.1:0"];

/// The server, its address, and the key in its link.
fn start(folder: &Path) -> (Process, String, String) {
    let mut process = Process::start(stadera(&SERVE).env("TZ", "Europe/Rome").current_dir(folder));
    let key = process.after("/welcome?key=");
    let url = process.after("listening on ");
    (process, url, key)
}

fn create(browser: &mut Browser, key: &str, name: &str, password: &str) -> u16 {
    browser
        .send("POST", "/welcome", &[("key", key), ("name", name), ("password", password), ("again", password)])
        .status
}

fn refused(folder: &Path, file: &str) -> Ran {
    let ran = run(stadera(&SERVE).args(["--config", file]).current_dir(folder));
    assert_eq!(ran.code, Some(1), "{ran:?}");
    assert!(!folder.join(file).exists());
    ran
}

#[test]
fn the_link_makes_one_admin_and_a_restart_replaces_it() {
    let folder = TempDir::new().unwrap();
    let (first, _, old_key) = start(folder.path());
    assert!(fs::read_to_string(folder.path().join("plant.toml")).unwrap().contains("timezone = \"Europe/Rome\""));
    drop(first);

    let (second, url, key) = start(folder.path());
    let mut browser = Browser::at(&url);
    assert_eq!(create(&mut browser, &old_key, "anna", PASSWORD), 403);
    assert_eq!(create(&mut browser, "", "anna", PASSWORD), 403);
    assert_eq!(browser.get(&format!("/welcome?key={key}")).status, 200);
    assert_eq!(create(&mut browser, &key, "anna", "short"), 400, "a slip must not spend the link");
    let mut statuses = std::thread::scope(|threads| {
        let url = &url;
        let key = &key;
        let tries =
            ["anna", "bruno"].map(|name| threads.spawn(move || create(&mut Browser::at(url), key, name, PASSWORD)));
        tries.map(|thread| thread.join().unwrap())
    });
    statuses.sort_unstable();
    assert_eq!(statuses, [303, 403]);
    assert_eq!(browser.get(&format!("/welcome?key={key}")).status, 403);
    drop(second);

    let mut third = Process::start(stadera(&["serve"]).current_dir(&folder));
    third.after("listening on ");
    third.signal("TERM");
    assert_eq!(third.wait().stdout, "");
    let users = run(stadera(&["user", "list", "--config", "plant.toml"]).current_dir(&folder)).stdout;
    assert_eq!(users.matches("admin").count(), 1, "{users}");
}

#[test]
fn a_user_made_on_the_command_line_spends_the_link() {
    let folder = TempDir::new().unwrap();
    let (_server, url, key) = start(folder.path());
    let mut add = Process::start(
        stadera(&["user", "add", "anna", "--role", "viewer", "--config", "plant.toml"]).current_dir(&folder),
    );
    add.say(PASSWORD);
    assert_eq!(add.wait().code, Some(0));
    assert_eq!(create(&mut Browser::at(&url), &key, "bruno", PASSWORD), 403);
}

#[test]
fn a_plant_with_instruments_or_a_token_prints_no_link() {
    let mut with_token = Server::start("");
    with_token.stop();
    assert_eq!(with_token.process.stdout(), "");

    let folder = TempDir::new().unwrap();
    let unit = "[[instrument]]\nid = 'a'\nbus = 'line'\nmodel = 'dat400'\nprotocol = 'modbus-rtu'";
    let plant = format!("server.listen = '127.0.0.1:0'\n[[bus]]\nid = 'line'\nserial = 'none'\n{unit}");
    fs::write(folder.path().join("plant.toml"), plant).unwrap();
    let mut server = Process::start(stadera(&["serve"]).current_dir(&folder));
    server.after("listening on ");
    server.signal("TERM");
    assert_eq!(server.wait().stdout, "");
}

#[test]
fn a_slip_in_the_name_never_starts_a_second_plant() {
    let mut server = Server::start("");
    server.stop();
    let folder = server.folder.path();
    assert!(refused(folder, "plnat.toml").stderr.contains("plant.toml belongs to a plant"));
    assert!(refused(folder, "no-folder/plant.toml").stderr.contains("cannot read the file"));
    fs::rename(folder.join("plant.toml"), folder.join("plant.toml.txt")).unwrap();
    assert!(refused(folder, "plant.toml").stderr.contains("plant.toml.txt belongs to a plant"));
    fs::remove_file(folder.join("plant.toml.txt")).unwrap();
    assert!(refused(folder, "plant.toml").stderr.contains("data belongs to a plant"));
    refused(&folder.join("data"), "plant.toml");

    let empty = TempDir::new().unwrap();
    std::os::unix::fs::symlink("unmounted/plant.toml", empty.path().join("plant.toml")).unwrap();
    assert!(refused(empty.path(), "plant.toml").stderr.contains("cannot read the file"));
}

#[test]
fn a_start_that_cannot_work_names_the_cause_and_leaves_no_file() {
    let folder = TempDir::new().unwrap();
    let taken = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let ran = run(stadera(&["serve", "--listen", &taken.local_addr().unwrap().to_string()]).current_dir(&folder));
    assert!(ran.stderr.contains("cannot listen"), "{ran:?}");
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);

    drop(start(folder.path()));
    let ran = run(stadera(&SERVE).args(["--site", "Quarry"]).current_dir(&folder));
    assert!(ran.code == Some(1) && ran.stderr.contains("says otherwise"), "{ran:?}");
}
