//! The office as its tasks and pages hold it.

use std::collections::BTreeMap;
use std::sync::Arc;

use parking_lot::Mutex;
use sqlx::PgPool;
use sqlx::postgres::PgConnectOptions;

use super::database;
use super::site::Site;
use crate::access::Access;
use crate::alarms::Summary;
use crate::config::office::OfficeConfig;
use crate::service::Refusal;

/// One process's handle on the office.
#[derive(Clone)]
pub struct Office {
    pub(super) config: Arc<OfficeConfig>,
    pub(super) options: Arc<PgConnectOptions>,
    /// For the witness. Pages have their own, so that no search can hold up a record.
    pub(super) writing: PgPool,
    pub(super) reading: PgPool,
    pub(super) accounts: Access,
    /// Tells this office from any other that uses the broker.
    pub(super) id: Arc<str>,
    /// In the order of their names.
    pub(super) sites: Arc<[Site]>,
    /// The fingerprint that each site claims which no `[[site]]` names.
    pub(super) strangers: Arc<Mutex<BTreeMap<String, Option<String>>>>,
    /// What the top of each page shows.
    pub(super) summary: Arc<Mutex<Summary>>,
}

impl Office {
    /// Opens the database, and makes its tables if it is new. It takes no messages yet.
    pub async fn open(config: OfficeConfig) -> anyhow::Result<Self> {
        let options = database::prepare(&config).await?;
        let reading = database::reading_pool(&options);
        let sites = database::register(&reading, &config.sites).await?;
        let id: String = sqlx::query_scalar("SELECT id FROM office").fetch_one(&reading).await?;
        Ok(Self {
            config: Arc::new(config),
            writing: database::writing_pool(&options),
            options: Arc::new(options),
            accounts: Access::shared(reading.clone()).await,
            reading,
            id: id.into(),
            sites: sites.into(),
            strangers: Arc::default(),
            summary: Arc::new(Mutex::new(Summary { active: 0, unacknowledged: 0, worst: None })),
        })
    }

    /// The sites of the config, in the order of their names.
    pub fn sites(&self) -> &[Site] {
        &self.sites
    }

    pub(super) fn site(&self, name: &str) -> Result<&Site, Refusal> {
        let at = self.sites.binary_search_by(|site| site.name.as_str().cmp(name));
        at.map(|at| &self.sites[at]).map_err(|_| Refusal::NotFound(message!("office-no-such-site", name)))
    }

    /// The site that a filter names, or else all.
    pub(super) fn chosen(&self, name: Option<&str>) -> Result<&[Site], Refusal> {
        name.map_or(Ok(&self.sites), |name| self.site(name).map(std::slice::from_ref))
    }
}

impl From<sqlx::Error> for Refusal {
    fn from(cause: sqlx::Error) -> Self {
        Self::Unavailable(message!("office-database-failed", cause))
    }
}
