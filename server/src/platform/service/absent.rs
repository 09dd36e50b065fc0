//! Other systems have service managers of their own, so each call says what to do instead.

use std::ffi::OsString;
use std::path::Path;

pub(crate) fn check_available() -> anyhow::Result<()> {
    anyhow::bail!(message!("windows-service-elsewhere"))
}

pub(crate) fn install(_name: &str, _arguments: Vec<OsString>, _folders: &[&Path]) -> anyhow::Result<()> {
    check_available()
}

pub(crate) fn uninstall(_name: &str) -> anyhow::Result<()> {
    check_available()
}

/// There is never one.
pub(crate) enum Service {}

impl Service {
    pub(crate) fn attach(_name: &str) -> anyhow::Result<Self> {
        anyhow::bail!(message!("windows-service-elsewhere"))
    }

    pub(crate) fn report_running(&self) {
        match *self {}
    }

    pub(crate) fn report_stopped(self) {
        match self {}
    }
}
