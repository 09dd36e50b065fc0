//! Where a secret is kept. It is read anew for each use, so that it can be replaced without a restart.

use std::path::{Path, PathBuf};
use std::{env, fmt};

use super::{Table, text};
use crate::text::Message;

/// A password, or an address that lets anybody post. Its `Debug` form hides one that is written out.
#[derive(Clone, PartialEq, Eq)]
pub enum Secret {
    /// In the plant file itself.
    Written(String),
    /// On the first line of this file.
    File(PathBuf),
    /// In this variable of the environment.
    Variable(String),
}

impl Secret {
    /// The secret itself, which must reach no log, record, alarm or page.
    pub fn reveal(&self) -> Result<String, Message> {
        match self {
            Self::Written(secret) => Ok(secret.clone()),
            Self::File(path) => match text::read(path) {
                Ok(text) => Ok(text.lines().next().unwrap_or_default().into()),
                Err(error) => {
                    Err(message!("notify-secret-unreadable", path = path.display(), cause = text::explain(&error)))
                }
            },
            Self::Variable(name) => {
                let value = env::var(name).ok().filter(|value| !value.is_empty());
                value.ok_or_else(|| message!("notify-variable-unset", name))
            }
        }
    }
}

impl fmt::Debug for Secret {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Written(_) => formatter.write_str("Written(..)"),
            Self::File(path) => write!(formatter, "File({path:?})"),
            Self::Variable(name) => write!(formatter, "Variable({name:?})"),
        }
    }
}

/// The file that `key` names. A mistake does not quote the name, which may be the secret itself.
pub(super) fn file(table: &Table<'_>, key: &'static str, folder: &Path) -> Option<PathBuf> {
    let path = folder.join(table.text(key)?);
    if !path.is_file() {
        table.problem(key, message!("config-key-names-no-file", key), phrase!("config-give-path"));
        return None;
    }
    Some(path)
}
