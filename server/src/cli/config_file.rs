//! The `--config` option, which most commands share.

use std::path::PathBuf;

use crate::access::Access;
use crate::config::office::OfficeConfig;
use crate::config::{Config, ConfigError};

#[derive(clap::Args)]
pub(super) struct ConfigFile {
    /// The plant file
    #[arg(long, value_name = "FILE")]
    config: PathBuf,
}

impl ConfigFile {
    pub(super) fn load(&self) -> Result<Config, ConfigError> {
        Config::load(&self.config)
    }

    /// The file's settings, if it is a head office's.
    pub(super) fn office(&self) -> Result<Option<OfficeConfig>, ConfigError> {
        OfficeConfig::is_at(&self.config).then(|| OfficeConfig::load(&self.config)).transpose()
    }

    /// The users and tokens of the site or the head office.
    pub(super) async fn accounts(&self) -> anyhow::Result<Access> {
        match self.office()? {
            Some(office) => crate::office::accounts(&office).await,
            None => Access::open(&self.load()?.server.data_dir).await,
        }
    }
}
