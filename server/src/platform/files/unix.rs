//! Files on Unix, where a mode says who may read them.

use std::fs::{self, File, OpenOptions};
use std::io;
use std::os::unix::fs::{DirBuilderExt, MetadataExt, OpenOptionsExt, fchown};
use std::path::Path;

/// Opens a file with `options`. If that makes it, only its owner can read it.
pub(crate) fn open_private(options: &mut OpenOptions, path: &Path) -> io::Result<File> {
    options.mode(0o600).open(path)
}

/// Opens a file with `options`. If that makes it, only its owner can write it.
pub(crate) fn open_public(options: &mut OpenOptions, path: &Path) -> io::Result<File> {
    options.mode(0o644).open(path)
}

/// Makes a folder that only its owner can enter.
pub(crate) fn create_private_folder(folder: &Path) -> io::Result<()> {
    fs::DirBuilder::new().mode(0o700).create(folder)
}

/// Makes a data folder, if there is none. Each secret in it has a mode of its own.
pub(crate) fn create_data_folder(folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)
}

/// Gives `file` the owner of `original`. Only root may give a file away. Anybody else keeps at least the group, or those
/// who read by it would be shut out.
pub(crate) fn keep_owner(file: &File, original: &fs::Metadata) -> io::Result<()> {
    let group = Some(original.gid()).filter(|group| file.metadata().is_ok_and(|own| own.gid() != *group));
    fchown(file, Some(original.uid()), group).or_else(|_| fchown(file, None, group))
}

/// Renames a file or a folder, in place of any file that has the name.
pub(crate) fn rename(from: impl AsRef<Path>, to: impl AsRef<Path>) -> io::Result<()> {
    fs::rename(from, to)
}

/// Flushes the names in a folder.
pub(crate) fn sync_folder(folder: &Path) -> io::Result<()> {
    if folder.is_dir() {
        File::open(folder)?.sync_all()?;
    }
    Ok(())
}
