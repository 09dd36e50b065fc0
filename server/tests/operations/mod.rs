//! What operators do and what befalls them: backups and restores, crashes, upgrades, clocks, proxies and typing.
#![cfg(target_os = "linux")]

mod alarms;
mod clocks;
mod crashes;
mod disk;
mod platforms;
mod released;
mod restores;
mod schedule;
mod serving;
pub mod shim;
mod stored;
mod systemd;
mod typing;

use std::fs;
use std::path::{Path, PathBuf};

use crate::harness::{Ran, run, stadera};

/// What a release stored; see stored/README.md.
fn stored(release: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("server/tests/operations/stored").join(release)
}

/// A folder with a copy of it.
fn site(release: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    copy(&stored(release), folder.path());
    folder
}

fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for name in names(from) {
        match from.join(&name).is_dir() {
            true => copy(&from.join(&name), &to.join(&name)),
            false => fs::write(to.join(&name), fs::read(from.join(&name)).unwrap()).unwrap(),
        }
    }
}

/// What is in a folder, sorted. One that is not there is empty.
fn names(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut names: Vec<_> = entries.map(|entry| entry.file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

/// Runs the program in a folder, with the config that is there.
fn cli(folder: &Path, arguments: &str) -> Ran {
    run(stadera(&[]).args(arguments.split(' ')).args(["--config", "plant.toml"]).current_dir(folder))
}

#[track_caller]
fn succeeds(ran: Ran) -> String {
    assert_eq!(ran.code, Some(0), "{ran:?}");
    ran.stdout
}

#[track_caller]
fn fails(ran: Ran, cause: &str) {
    assert!(ran.code == Some(1) && ran.stderr.contains(cause), "wanted {cause:?}: {ran:?}");
}

fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}
