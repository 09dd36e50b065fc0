//! Files on Windows, where an access list says who may read them, and an open file may keep others from moving it.

use std::fs::{self, File, OpenOptions};
use std::os::windows::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, io, thread};

/// Accounts are given by number, because their names are translated. This one is Local Service.
const SERVICE_ACCOUNT: &str = "*S-1-5-19";
/// The file's owner, the system, the administrators, and the service, which must read what a command has written.
const TRUSTED: [&str; 4] = ["*S-1-3-4", "*S-1-5-18", "*S-1-5-32-544", SERVICE_ACCOUNT];
/// Access denied, a sharing violation and a lock violation: how a rename fails while another program has the file open.
const BUSY: [i32; 3] = [5, 32, 33];
const MAX_RENAME_RETRIES: usize = 40;
const RETRY_AFTER: Duration = Duration::from_millis(50);
/// Without this flag, a folder cannot be opened.
const BACKUP_SEMANTICS: u32 = 0x0200_0000;

/// Opens a file with `options`, and lets only the trusted accounts read it.
pub(crate) fn open_private(options: &mut OpenOptions, path: &Path) -> io::Result<File> {
    options.open(path).inspect(|_| make_private(path))
}

/// Opens a file with `options`. If that makes it, it has the rights of its folder.
pub(crate) fn open_public(options: &mut OpenOptions, path: &Path) -> io::Result<File> {
    options.open(path)
}

/// Makes a folder that only the trusted accounts can enter.
pub(crate) fn create_private_folder(folder: &Path) -> io::Result<()> {
    fs::create_dir(folder).inspect(|()| make_private(folder))
}

/// Makes a data folder, if there is none. It is private, because SQLite's logs get the folder's rights and not their
/// database's, and because a folder under `C:\` is otherwise open for every user to write in.
pub(crate) fn create_data_folder(folder: &Path) -> io::Result<()> {
    if folder.is_dir() {
        return Ok(());
    }
    fs::create_dir_all(folder).inspect(|()| make_private(folder))
}

/// Does nothing: a new file has the rights of its folder, whoever owns it.
pub(crate) fn keep_owner(_file: &File, _original: &fs::Metadata) -> io::Result<()> {
    Ok(())
}

/// Renames a file or a folder, in place of any file that has the name. A virus scanner opens each new file for a
/// moment, so a rename that finds it busy is tried again for two seconds.
pub(crate) fn rename(from: impl AsRef<Path>, to: impl AsRef<Path>) -> io::Result<()> {
    for _ in 0..MAX_RENAME_RETRIES {
        match fs::rename(&from, &to) {
            Err(error) if error.raw_os_error().is_some_and(|code| BUSY.contains(&code)) => thread::sleep(RETRY_AFTER),
            outcome => return outcome,
        }
    }
    fs::rename(from, to)
}

/// Flushes the names in a folder, where the file system and the folder's rights allow it.
pub(crate) fn sync_folder(folder: &Path) -> io::Result<()> {
    let opened = File::options().write(true).custom_flags(BACKUP_SEMANTICS).open(folder);
    if let Err(error) = opened.and_then(|folder| folder.sync_all()) {
        tracing::debug!(%error, "{} was not flushed", folder.display());
    }
    Ok(())
}

/// Adds a right of `icacls`, like `M` for modify, for the service's account.
pub(in crate::platform) fn grant_to_service(path: &Path, right: &str) -> io::Result<()> {
    icacls(path, &["/grant".into(), grant(path, SERVICE_ACCOUNT, right)])
}

/// A FAT disk has no access lists, and a backup to one must still be taken, so a failure is only a warning.
fn make_private(path: &Path) {
    let mut arguments = vec!["/inheritance:r".into(), "/grant:r".into()];
    arguments.extend(TRUSTED.map(|account| grant(path, account, "F")));
    if let Err(error) = icacls(path, &arguments) {
        tracing::warn!("other users of this machine may be able to read {}: {error}", path.display());
    }
}

/// A folder hands the right down to all that is in it.
fn grant(path: &Path, account: &str, right: &str) -> String {
    format!("{account}:{}{right}", if path.is_dir() { "(OI)(CI)" } else { "" })
}

/// Windows' own tool is used, since the calls for access lists need unsafe code.
fn icacls(path: &Path, arguments: &[String]) -> io::Result<()> {
    let windows = PathBuf::from(env::var_os("SystemRoot").unwrap_or(r"C:\Windows".into()));
    let mut command = Command::new(windows.join(r"System32\icacls.exe"));
    let output = command.arg(std::path::absolute(path)?).args(arguments).stdin(Stdio::null()).output()?;
    match output.status.success() {
        true => Ok(()),
        false => Err(io::Error::other(String::from_utf8_lossy(&output.stderr).trim())),
    }
}
