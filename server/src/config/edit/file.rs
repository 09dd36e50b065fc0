//! The plant file on its disk. It is replaced in one step, and keeps its encoding, its mode, its owner and any link to it.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use sha2::{Digest, Sha256};
use tempfile::NamedTempFile;

use super::splice::{Edit, Text};
use crate::config::text;
use crate::platform::files::keep_owner;
use crate::storage::files::sync_folder_of;
use crate::text::Message;

const BYTE_ORDER_MARK: char = '\u{feff}';
/// What DOS editors put at the end of a file.
const END_MARK: char = '\x1a';

/// A plant file as it was read, or as it is to become.
pub(crate) struct PlantFile {
    /// Where it really is, past any links.
    target: PathBuf,
    bytes: Vec<u8>,
    /// What the config's reader makes of the bytes.
    pub(crate) text: String,
}

impl PlantFile {
    pub(crate) fn read(path: &Path) -> Result<Self, Message> {
        let unreadable = |error| message!("config-cannot-read-file", cause = text::explain(&error));
        let target = fs::canonicalize(path).map_err(unreadable)?;
        let bytes = text::read_bytes(&target).map_err(unreadable)?;
        Ok(Self { target, text: text::decode(&bytes)?, bytes })
    }

    /// The same as the `digest` of a config that was read from it.
    pub(crate) fn digest(&self) -> String {
        hex::encode(Sha256::digest(&self.text))
    }

    /// The file as `edits` would leave it.
    pub(crate) fn edited(&self, edits: &[Edit]) -> Result<Self, Message> {
        let encoding = text::encoding(&self.bytes)?;
        let whole = encoding.decode_without_bom_handling(&self.bytes).0;
        let unmarked = whole.trim_start_matches(BYTE_ORDER_MARK);
        let body = unmarked.trim_end_matches(END_MARK);
        let mut draft = Text { text: body.into(), is_narrow: encoding == WINDOWS_1252 };
        edits.iter().try_for_each(|edit| draft.apply(edit)).ok_or(phrase!("edit-table-not-found"))?;
        let whole = [&whole[..whole.len() - unmarked.len()], &draft.text, &unmarked[body.len()..]].concat();
        // encoding_rs reads UTF-16, but does not write it.
        let bytes = match encoding {
            wide if wide == UTF_16LE => whole.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            wide if wide == UTF_16BE => whole.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            other => other.encode(&whole).0.into_owned(),
        };
        Ok(Self { target: self.target.clone(), text: text::decode(&bytes)?, bytes })
    }

    /// Writes these bytes beside the file, ready to take its place. Whatever can fail for want of a right fails here.
    pub(crate) fn stage(&self) -> Result<NamedTempFile, Message> {
        let write = || {
            let original = self.may_be_written()?;
            let folder = self.target.parent().unwrap_or(&self.target);
            let mut staged = tempfile::Builder::new().prefix(".stadera-").suffix(".new").tempfile_in(folder)?;
            keep_owner(staged.as_file(), &original)?;
            staged.as_file().set_permissions(original.permissions())?;
            staged.write_all(&self.bytes)?;
            staged.as_file().sync_all()?;
            Ok(staged)
        };
        write().map_err(|error| self.unwritable(error))
    }

    /// Puts `staged` in the place of this file, unless that has changed since it was read.
    pub(crate) fn replace_by(&self, staged: NamedTempFile) -> Result<(), Message> {
        if text::read_bytes(&self.target).ok().as_ref() != Some(&self.bytes) {
            return Err(message!("edit-file-changed-on-disk"));
        }
        staged.persist(&self.target).map_err(|failed| self.unwritable(failed.error))?;
        if let Err(error) = sync_folder_of(&self.target) {
            tracing::warn!(%error, "the change to the plant file may not outlast a power cut");
        }
        Ok(())
    }

    /// Why the file is not to be written, if that shows before trying.
    pub(crate) fn objection(&self) -> Option<Message> {
        self.may_be_written().err().map(|error| self.unwritable(error))
    }

    /// A rename needs no right to the file itself, but whoever made it read-only meant it to stay as it is.
    fn may_be_written(&self) -> io::Result<fs::Metadata> {
        let metadata = File::options().append(true).open(&self.target)?.metadata()?;
        if metadata.permissions().readonly() { Err(io::ErrorKind::PermissionDenied.into()) } else { Ok(metadata) }
    }

    fn unwritable(&self, cause: io::Error) -> Message {
        message!("edit-cannot-write", file = self.target.display(), cause)
    }
}
