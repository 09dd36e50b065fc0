//! Opens `access.db`.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use anyhow::Context;
use sqlx::{Connection, PgPool};

use super::attempts::Attempts;
use super::database;
use crate::platform::files::{create_data_folder, open_lock};
use crate::storage::files::create_private;
use crate::storage::{self, Database, names, sqlite};

static DATABASE: Database = Database {
    name: names::ACCESS,
    migrations: sqlx_macros::migrate!("migrations/access"),
    connections: 4,
    tune: |options| options,
};

/// The handle on `access.db`.
#[derive(Clone)]
pub struct Access {
    pub(super) database: database::Database,
    pub(super) attempts: Arc<Attempts>,
    pub(super) guest_key: Arc<OnceLock<String>>,
    /// Its hash, while there is one.
    pub(super) first_admin_key: Arc<tokio::sync::Mutex<Option<[u8; 32]>>>,
}

impl Access {
    /// Opens the users and tokens in `data_dir`. At first there are none.
    pub async fn open(data_dir: &Path) -> anyhow::Result<Self> {
        storage::finish_restore_if_cut_short(data_dir)?;
        let path = data_dir.join(DATABASE.name);
        // The server and a command may start together, and only one of them can make the tables.
        let take_turn = || {
            create_data_folder(data_dir)?;
            let turn = open_lock(&data_dir.join("access.lock"))?;
            turn.lock()?;
            if !path.exists() {
                create_private(&path)?;
            }
            std::io::Result::Ok(turn)
        };
        let _turn =
            take_turn().with_context(|| message!("storage-data-dir-not-writable", folder = data_dir.display()))?;
        Ok(Self::over(database::Database::Own(DATABASE.open(data_dir).await?)).await)
    }

    /// The users and tokens of a head office, whose migrations have made the tables.
    pub(crate) async fn shared(pool: PgPool) -> Self {
        Self::over(database::Database::Shared(pool)).await
    }

    async fn over(database: database::Database) -> Self {
        let access =
            Self { database, attempts: Arc::default(), guest_key: Arc::default(), first_admin_key: Arc::default() };
        if let Err(error) = access.attempts.recall(&access.database).await {
            tracing::warn!(%error, "failed sign-ins from before this start are not counted");
        }
        access
    }

    /// Closes the connections.
    pub async fn close(&self) {
        self.database.close().await;
    }
}

/// Ends the sessions in a restore's copy of `access.db`, if it has one. Their users may have signed out since.
pub(crate) async fn end_all_sessions(folder: &Path) -> anyhow::Result<()> {
    if folder.join(DATABASE.name).exists() {
        let mut connection = sqlite::connect_to_copy(&folder.join(DATABASE.name)).await?;
        sqlx::query("DELETE FROM sessions").execute(&mut connection).await?;
        connection.close().await?;
    }
    Ok(())
}
