//! `stadera firmware key`, and the two files of an Ed25519 key. Each is a word that says which it is, and 32 bytes in hex.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, bail, ensure};
use ed25519_dalek::{SigningKey, VerifyingKey};

use crate::config::text;
use crate::platform::files::{open_private, open_public};
use crate::storage::files::sync_folder_of;

const SECRET: &str = "stadera-firmware-secret-key";
const PUBLIC: &str = "stadera-firmware-public-key";

#[derive(clap::Args)]
pub(super) struct Args {
    /// The file for the secret key, which only you can read
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
}

pub(super) fn run(args: &Args) -> anyhow::Result<()> {
    let mut seed = [0; 32];
    getrandom::fill(&mut seed).map_err(|cause| anyhow!(message!("firmware-no-randomness", cause)))?;
    let public = args.output.with_added_extension("pub");
    create(&args.output, SECRET, seed)?;
    create(&public, PUBLIC, SigningKey::from_bytes(&seed).verifying_key().to_bytes())
        .inspect_err(|_| drop(fs::remove_file(&args.output)))?;
    println!("{}", message!("firmware-key-made", secret = args.output.display(), public = public.display()));
    Ok(())
}

/// A key is never written over, since the loaders that hold it could then take no update again.
fn create(path: &Path, kind: &str, key: [u8; 32]) -> anyhow::Result<()> {
    let write = || -> io::Result<()> {
        let open = if kind == SECRET { open_private } else { open_public };
        let mut file = open(File::options().write(true).create_new(true), path)?;
        writeln!(file, "{kind} {}", hex::encode(key))?;
        file.sync_all()?;
        sync_folder_of(path)
    };
    let file = path.display();
    match write() {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => bail!(message!("firmware-key-exists", file)),
        written => written.with_context(|| message!("firmware-cannot-write", file)),
    }
}

/// Whether the file holds a secret key, and the key.
fn read(path: &Path) -> anyhow::Result<(bool, [u8; 32])> {
    let file = path.display();
    let text = text::read(path).with_context(|| message!("firmware-cannot-read", file))?;
    let mut key = [0; 32];
    match text.split_whitespace().collect::<Vec<_>>()[..] {
        [kind @ (SECRET | PUBLIC), digits] if hex::decode_to_slice(digits, &mut key).is_ok() => {
            Ok((kind == SECRET, key))
        }
        _ => bail!(message!("firmware-not-a-key", file)),
    }
}

pub(super) fn read_secret(path: &Path) -> anyhow::Result<SigningKey> {
    let (is_secret, seed) = read(path)?;
    ensure!(is_secret, message!("firmware-key-is-public", file = path.display()));
    Ok(SigningKey::from_bytes(&seed))
}

pub(in crate::cli) fn read_public(path: &Path) -> anyhow::Result<[u8; 32]> {
    let file = path.display();
    let (is_secret, key) = read(path)?;
    ensure!(!is_secret, message!("firmware-key-is-secret", file));
    // Anyone can sign for a weak key, and the loader's check counts on one that was made in the usual way.
    let is_sound = VerifyingKey::from_bytes(&key).is_ok_and(|key| !key.is_weak() && key.to_edwards().is_torsion_free());
    ensure!(is_sound, message!("firmware-not-a-key", file));
    Ok(key)
}
