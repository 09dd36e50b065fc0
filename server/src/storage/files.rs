//! Files and folders that only their owner can read, and changes to them that survive a power cut.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use anyhow::Context;

pub(crate) use crate::platform::files::sync_folder;
use crate::platform::files::{create_data_folder, create_private_folder, open_private, rename};

/// Makes or empties a file that only its owner can read.
pub(crate) fn create_private(path: &Path) -> io::Result<File> {
    open_private(File::options().write(true).create(true).truncate(true), path)
}

/// Durably replaces a small file with one that only its owner can read.
pub(crate) fn write_private(path: &Path, bytes: &[u8]) -> anyhow::Result<()> {
    let write = || {
        let draft = path.with_extension("new");
        let mut file = create_private(&draft)?;
        file.write_all(bytes)?;
        file.sync_all()?;
        rename(draft, path)?;
        sync_folder_of(path)
    };
    write().with_context(|| message!("storage-cannot-write", path = path.display()))
}

/// The names in a folder, sorted.
pub(crate) fn names_in(folder: &Path) -> io::Result<Vec<String>> {
    let names = fs::read_dir(folder)?.map(|file| Ok(file?.file_name().to_string_lossy().into_owned()));
    let mut names = names.collect::<io::Result<Vec<_>>>()?;
    names.sort();
    Ok(names)
}

/// Makes a folder and those above it, so that they outlast a power cut.
pub(crate) fn make_folders(folder: &Path) -> io::Result<()> {
    make_durably(folder, |folder| fs::create_dir_all(folder))
}

/// The same for a data folder.
pub(crate) fn make_data_folder(folder: &Path) -> io::Result<()> {
    make_durably(folder, create_data_folder)
}

fn make_durably(folder: &Path, make: fn(&Path) -> io::Result<()>) -> io::Result<()> {
    let folder = std::path::absolute(folder)?;
    let missing: Vec<_> = folder.ancestors().take_while(|each| !each.exists()).collect();
    make(&folder)?;
    missing.into_iter().try_for_each(sync_folder_of)
}

/// Makes an empty folder that only its owner can enter, in place of any that a killed run left.
pub(crate) fn make_private_folder(folder: &Path) -> io::Result<()> {
    remove_folder(folder)?;
    create_private_folder(folder)
}

/// Removes a folder for good, if it is there.
pub(crate) fn remove_folder(folder: &Path) -> io::Result<()> {
    match fs::remove_dir_all(folder) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        removed => removed.and_then(|()| sync_folder_of(folder)),
    }
}

/// Flushes the files in a folder, and their names.
pub(crate) fn sync_all_in(folder: &Path) -> io::Result<()> {
    for name in names_in(folder)? {
        File::options().write(true).open(folder.join(name))?.sync_all()?;
    }
    sync_folder(folder)
}

/// Flushes the folder that holds `path`. Until then, a power cut can undo the making, renaming or removal of `path`.
pub(crate) fn sync_folder_of(path: &Path) -> io::Result<()> {
    path.parent().map_or(Ok(()), sync_folder)
}
