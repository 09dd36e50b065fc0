//! The config in force, and the files that it names.

use std::sync::Arc;

use tokio::sync::watch;

pub use crate::config::access::{AccessConfig, Tls};
pub use crate::config::backup::BackupConfig;
pub use crate::config::crane::AdderConfig;
pub use crate::config::mqtt::{MqttConfig, PASSWORD_VARIABLE, USERNAME_VARIABLE};
pub(crate) use crate::config::text;
pub use crate::config::{BusConfig, Config, InstrumentConfig, OWN_PORT};
pub(crate) use crate::tls;

use super::Service;

impl Service {
    /// The config in force.
    pub fn config(&self) -> Arc<Config> {
        self.parts.plant.config()
    }

    /// Changes once a new config is in force.
    pub fn reloads(&self) -> watch::Receiver<Arc<Config>> {
        self.parts.plant.reloads()
    }
}
