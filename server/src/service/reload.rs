//! Putting a changed plant file in force without a restart.

use std::sync::Arc;

use super::{Parts, Service, config_log};
use crate::config::{Config, ConfigError};
use crate::ledger::Audit;
use crate::text::{Message, Worded};

/// Beside a socket or port a bus: the databases, browsers and exports.
const SPARE_FILES: u64 = 4096;

/// Why the running config was kept.
#[derive(Debug, thiserror::Error)]
pub enum ReloadError {
    /// The file has mistakes.
    Config(ConfigError),
    /// It cannot be applied, for this reason.
    Refused(Message),
}

impl From<ConfigError> for ReloadError {
    fn from(error: ConfigError) -> Self {
        Self::Config(error)
    }
}

impl Worded for ReloadError {
    fn message(&self) -> Message {
        match self {
            Self::Config(error) => error.message(),
            Self::Refused(why) => why.clone(),
        }
    }
}

displays_its_message!(ReloadError);

impl Service {
    /// Reads the config file again for `actor`, and says what changed. Either way it is audited.
    pub async fn reload(&self, actor: &str) -> Result<Message, ReloadError> {
        let _alone = self.state.reloading.lock().await;
        self.reload_alone(actor).await
    }

    /// The same, for a caller that holds the lock.
    pub(super) async fn reload_alone(&self, actor: &str) -> Result<Message, ReloadError> {
        // The new config may poll the line that a scan is on.
        self.end_scan(phrase!("edit-scan-ended-by-reload")).await;
        let outcome = apply_file(&self.parts, actor).await;
        match &outcome {
            Ok(summary) => tracing::info!("{summary}"),
            Err(cause) => {
                tracing::error!("the running config is kept: {cause}");
                self.parts.ledger.note(Audit::new(actor, "config.refused", message!("service-config-kept", cause)));
            }
        }
        outcome
    }
}

async fn apply_file(parts: &Parts, actor: &str) -> Result<Message, ReloadError> {
    if parts.bench.is_some() {
        return Err(ReloadError::Refused(message!("service-no-reload-in-demo")));
    }
    let old = parts.plant.config();
    let mut new = Config::load(&old.path)?;
    let changes = new.changes_since(&old);
    let needs_restart = std::mem::replace(&mut new.server, old.server.clone()) != old.server;
    let summary = match needs_restart {
        true => message!("service-reloaded-but-for-server", changes = changes.summary()),
        false => message!("service-reloaded", changes = changes.summary()),
    };
    let entries = config_log::reloaded(actor, &summary, &new, changes);
    parts.ledger.audit_all(entries).await.map_err(|error| ReloadError::Refused(error.message()))?;
    config_log::warn(&parts.alarms, &new);
    raise_file_limit(&new);
    parts.plant.apply(Arc::new(new)).await;
    parts.cranes.follow(&parts.plant).await;
    parts.counters.follow(&parts.plant);
    if let Err(error) = parts.tickets.follow().await {
        tracing::error!("the weighbridges are not watched under the new config: {error}");
    }
    Ok(summary)
}

/// Lets this process open a socket or a port for every bus.
pub(crate) fn raise_file_limit(config: &Config) {
    let wanted = config.buses.len() as u64 + SPARE_FILES;
    if let Ok(limit) = crate::platform::process::raise_file_limit(wanted)
        && limit < config.buses.len() as u64 + SPARE_FILES / 16
    {
        tracing::warn!("this process may open only {limit} files; raise the hard limit (LimitNOFILE) to {wanted}");
    }
}
