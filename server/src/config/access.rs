//! The keys of `[server]` that say who may come in, and how.

use std::path::Path;

use super::Table;

/// TLS, and what is open without signing in.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct AccessConfig {}

pub(super) fn read(_server: &Table<'_>, _folder: &Path) -> AccessConfig {
    AccessConfig {}
}
