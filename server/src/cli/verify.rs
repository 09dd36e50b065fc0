//! `stadera verify`.

use std::fs::File;
use std::io::{BufReader, Write, stdout};
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use encoding_rs_io::DecodeReaderBytes;

use super::progress::Progress;
use crate::backups::{Step, damaged_beside_ledger};
use crate::config::Config;
use crate::ledger::{Head, Store, Verified, verify_bundle};
use crate::text::Message;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("source").required(true))]
pub(super) struct Args {
    /// Check the ledger of this plant file, whether or not its server runs
    #[arg(long, value_name = "FILE", group = "source")]
    config: Option<PathBuf>,
    /// Check an exported bundle
    #[arg(long, value_name = "FILE", group = "source")]
    bundle: Option<PathBuf>,
    /// Check a backup
    #[arg(long, value_name = "FOLDER", group = "source")]
    backup: Option<PathBuf>,
    /// Also check that the records are signed by the key with this fingerprint
    #[arg(long, value_name = "HEX")]
    fingerprint: Option<String>,
    /// Also check that no record was rewritten since you downloaded this signed checkpoint
    #[arg(long, value_name = "FILE", conflicts_with = "bundle")]
    head: Option<PathBuf>,
}

pub(super) async fn run(args: Args) -> anyhow::Result<()> {
    let verified = if let Some(path) = &args.bundle {
        let file = File::open(path).with_context(|| message!("cli-verify-cannot-read", file = path.display()))?;
        let mut progress = Progress::new();
        // A shell on Windows may have saved it as UTF-16.
        verify_bundle(BufReader::new(DecodeReaderBytes::new(file)), |done, all| {
            progress.show(Step::Checking(done, all))
        })?
    } else {
        let config = args.config.as_deref().map(Config::load).transpose()?;
        let folder = config.map(|config| config.server.data_dir).or(args.backup.clone()).unwrap_or_default();
        ledger(&folder, args.head.as_deref()).await?
    };
    if let Some(held) = &args.fingerprint {
        let held = held.replace([':', ' ', '-'], "").to_lowercase();
        ensure!(held == verified.fingerprint, message!("cli-verify-other-key", found = verified.fingerprint, held));
    }
    if let Some(backup) = &args.backup {
        let damaged = damaged_beside_ledger(backup).await?.into_iter().map(Message::from);
        if let Some(files) = damaged.reduce(|first, second| message!("cli-verify-file-and-file", first, second)) {
            bail!(message!("cli-verify-backup-files-damaged", files));
        }
    }
    let Verified { hash, fingerprint, .. } = &verified;
    writeln!(stdout(), "{}", message!("cli-verify-report", summary = verified, hash = hex::encode(hash), fingerprint))?;
    if args.bundle.is_some() && args.fingerprint.is_none() {
        eprintln!("{}", message!("cli-verify-compare-fingerprint"));
    }
    Ok(())
}

async fn ledger(folder: &Path, kept: Option<&Path>) -> anyhow::Result<Verified> {
    let store = Store::open(folder).await?;
    let mut progress = Progress::new();
    let check = async {
        if let Some(path) = kept {
            store.check_kept(&Head::read(path)?).await?;
        }
        store.verify(|done, all| progress.show(Step::Checking(done, all))).await
    };
    let verified = check.await;
    store.close().await;
    verified
}
