//! Settings on their way to or from a text file, through a port that does nothing else meanwhile.

use super::Setup;
use crate::port::Port;
use crate::storage::srecord::{self, Upload, UploadError};

/// The state of a transfer.
#[derive(Clone, Debug, Default)]
pub enum Transfer<S> {
    /// There is none, or the last one went well.
    #[default]
    Idle,
    /// The file is going out; this line is next.
    Download(usize),
    /// A file is coming in.
    Upload(Upload, S),
    /// The last file was not taken, and nothing changed.
    Failed(UploadError),
}

impl<S: Setup> Transfer<S> {
    /// A transfer that waits for a file.
    pub fn upload() -> Self {
        Self::Upload(Upload::default(), S::default())
    }

    /// Whether it has the port.
    pub fn is_running(&self) -> bool {
        matches!(self, Self::Download(_) | Self::Upload(..))
    }

    pub(crate) fn refuse(&mut self) {
        *self = Self::Failed(UploadError::Sealed);
    }

    /// Queues as many lines as the port has room for.
    pub(crate) fn send(&mut self, settings: &S, port: &mut Port) {
        while let Self::Download(next) = self {
            match srecord::line(settings.as_ref(), S::table().layout(), *next) {
                Some(line) if port.send(&line) => *next += 1,
                Some(_) => return,
                None => *self = Self::Idle,
            }
        }
    }

    /// Takes a byte, and gives the settings once a whole and sound file has come.
    pub(crate) fn receive(&mut self, byte: u8) -> Option<S> {
        let Self::Upload(upload, settings) = self else { return None };
        let layout = if matches!(byte, b'\r' | b'\n') { S::table().layout() } else { 0 };
        let outcome = upload.push(byte, layout, settings.as_mut())?;
        let sound = S::table().allows(settings.as_ref());
        let outcome = outcome.and_then(|()| sound.then(|| settings.clone()).ok_or(UploadError::Damaged));
        *self = outcome.as_ref().map_or_else(|error| Self::Failed(*error), |_| Self::Idle);
        outcome.ok()
    }
}
