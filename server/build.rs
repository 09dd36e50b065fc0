//! Finds the commit for `stadera --version`, joins the catalogue's files so that the program can embed them, and gives
//! the linker an option.

use std::path::Path;
use std::process::Command;
use std::{env, fs, io};

const SHOWN_DIGITS: usize = 12;

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-env-changed=STADERA_COMMIT");
    let given = env::var("STADERA_COMMIT").ok().filter(|commit| !commit.is_empty());
    let commit = given.or_else(packaged).or_else(checked_out).unwrap_or("unknown".into());
    println!("cargo::rustc-env=STADERA_BUILT_FROM={commit:.SHOWN_DIGITS$}");
    if can_pack_relocations() {
        // Unpacked, they take 3 MB, which every start reads and which then counts as the server's memory.
        println!("cargo::rustc-link-arg-bins=-Wl,-z,pack-relative-relocs");
    }
    ["en", "it", "de"].into_iter().try_for_each(join_catalogue)
}

/// Whether the program is built for this very machine, and its glibc is 2.36 or later.
fn can_pack_relocations() -> bool {
    let target = env::var("TARGET").unwrap_or_default();
    let glibc = || {
        let said = String::from_utf8(Command::new("getconf").arg("GNU_LIBC_VERSION").output().ok()?.stdout).ok()?;
        said.trim().strip_prefix("glibc 2.")?.split('.').next()?.parse::<u32>().ok()
    };
    target.ends_with("-linux-gnu") && env::var("HOST").is_ok_and(|host| host == target) && glibc() >= Some(36)
}

/// Joins the files of `text/LANGUAGE` into `LANGUAGE.ftl`, so that a new file needs no line of code.
fn join_catalogue(language: &str) -> io::Result<()> {
    let folder = Path::new("text").join(language);
    println!("cargo::rerun-if-changed={}", folder.display());
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "ftl"));
    paths.sort();
    let files = paths.iter().map(fs::read_to_string).collect::<io::Result<Vec<_>>>()?;
    let output = env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?;
    fs::write(Path::new(&output).join(language).with_extension("ftl"), files.join("\n"))
}

/// `cargo package` notes the commit in this file.
fn packaged() -> Option<String> {
    let note = fs::read_to_string(".cargo_vcs_info.json").ok()?;
    println!("cargo::rerun-if-changed=.cargo_vcs_info.json");
    Some(note.split_once("\"sha1\"")?.1.split('"').nth(1)?.into())
}

fn checked_out() -> Option<String> {
    let git = |arguments: &[&str]| {
        let output = Command::new("git").args(arguments).output().ok().filter(|output| output.status.success())?;
        Some(String::from_utf8(output.stdout).ok()?.trim().to_owned())
    };
    // Sources that merely lie inside another repository must not take its commit.
    fs::metadata(".git").ok()?;
    // The log of HEAD grows whenever HEAD moves, on whichever branch.
    for name in ["HEAD", "logs/HEAD"] {
        if let Some(path) = git(&["rev-parse", "--git-path", name]).filter(|path| Path::new(path).exists()) {
            println!("cargo::rerun-if-changed={path}");
        }
    }
    git(&["rev-parse", "HEAD"])
}
