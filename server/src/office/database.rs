//! Opens the office's PostgreSQL database, and finds each site's ledger in it.

use std::time::Duration;

use anyhow::{Context, anyhow};
use sqlx::postgres::{PgConnectOptions, PgPoolOptions};
use sqlx::{ConnectOptions, Connection, PgConnection, PgPool};
use tokio::time::timeout;

use super::alarms::{Finding, Kind};
use super::site::Site;
use crate::access::Access;
use crate::config::office::{OfficeConfig, SiteConfig};

const CONNECTIONS: u32 = 8;
const MAX_CONNECT: Duration = Duration::from_secs(10);
/// How long a request waits for a connection before it is refused.
const REQUEST_WAIT: Duration = Duration::from_secs(5);
/// And how long a batch does. When a broker comes back, every site has one at once.
const BATCH_WAIT: Duration = Duration::from_secs(50);
/// A process that hangs must not keep a site's row locked against the process that takes the site over.
// Not in the catalogue: it is SQL.
const LIMITS: &str = "SET idle_in_transaction_session_timeout = '20s'; SET statement_timeout = '120s'; SET jit = off";

/// Connects once, so that a failure has its real cause, and brings the tables up to date.
pub(super) async fn prepare(config: &OfficeConfig) -> anyhow::Result<PgConnectOptions> {
    // The parser's own words may quote the URL.
    let options: PgConnectOptions =
        config.database_url.reveal().parse().ok().context(phrase!("office-url-unusable"))?;
    let options = options.disable_statement_logging();
    let mut connection = connect(&options).await?;
    let migrated = sqlx_macros::migrate!("migrations/office").run(&mut connection).await;
    migrated.map_err(|cause| anyhow!(message!("office-cannot-migrate", cause)))?;
    connection.close().await?;
    Ok(options)
}

pub(super) async fn connect(options: &PgConnectOptions) -> anyhow::Result<PgConnection> {
    let connected = timeout(MAX_CONNECT, options.connect()).await.ok().context(phrase!("office-database-silent"))?;
    connected.map_err(|cause| anyhow!(message!("office-cannot-connect", cause)))
}

/// For pages. A connection is tried before use, so that a database that has restarted fails no request.
pub(super) fn reading_pool(options: &PgConnectOptions) -> PgPool {
    pool_options().acquire_timeout(REQUEST_WAIT).connect_lazy_with(options.clone())
}

/// For the witness. It saves that round trip, since a batch that fails comes again.
pub(super) fn writing_pool(options: &PgConnectOptions) -> PgPool {
    pool_options().acquire_timeout(BATCH_WAIT).test_before_acquire(false).connect_lazy_with(options.clone())
}

fn pool_options() -> PgPoolOptions {
    PgPoolOptions::new()
        .max_connections(CONNECTIONS)
        .after_connect(|connection, _| Box::pin(async { sqlx::raw_sql(LIMITS).execute(connection).await.map(drop) }))
}

/// The office's users and tokens.
pub async fn accounts(config: &OfficeConfig) -> anyhow::Result<Access> {
    Ok(Access::shared(reading_pool(&prepare(config).await?)).await)
}

/// Gives each site its ledger. A name that was pinned to another key leaves that key's records where they are.
pub(super) async fn register(pool: &PgPool, sites: &[SiteConfig]) -> sqlx::Result<Vec<Site>> {
    let mut change = pool.begin().await?;
    sqlx::query("SELECT pg_advisory_xact_lock(0, 1)").execute(&mut *change).await?;
    let names: Vec<_> = sites.iter().map(|site| site.name.as_str()).collect();
    let fingerprints: Vec<_> = sites.iter().map(|site| site.fingerprint.as_str()).collect();
    let unpin = "UPDATE ledgers SET name = NULL FROM unnest($1::text[], $2::text[]) AS pin (name, fingerprint)
                 WHERE ledgers.name = pin.name AND ledgers.fingerprint <> pin.fingerprint
                 RETURNING pin.fingerprint, ledgers.id, ledgers.fingerprint, counted";
    let replaced: Vec<(String, i32, String, i64)> =
        sqlx::query_as(unpin).bind(&names).bind(&fingerprints).fetch_all(&mut *change).await?;
    let pin = "INSERT INTO ledgers (name, fingerprint) SELECT * FROM unnest($1::text[], $2::text[]) AS pin (name, fingerprint)
               WHERE NOT EXISTS (SELECT FROM ledgers WHERE name = pin.name)
               ON CONFLICT (fingerprint) DO UPDATE SET name = excluded.name, other_key = NULL";
    sqlx::query(pin).bind(&names).bind(&fingerprints).execute(&mut *change).await?;
    let all = "SELECT id, name, fingerprint FROM ledgers WHERE name = ANY($1) ORDER BY name COLLATE \"C\"";
    let all: Vec<(i32, String, String)> = sqlx::query_as(all).bind(&names).fetch_all(&mut *change).await?;
    let sites: Vec<_> = all.into_iter().map(|(ledger, name, fingerprint)| Site { ledger, name, fingerprint }).collect();
    let mut formers = Vec::new();
    let mut heirs = Vec::new();
    for (pinned, former, fingerprint, counted) in replaced {
        let Some(site) = sites.iter().find(|site| site.fingerprint == pinned) else { continue };
        formers.push(former);
        heirs.push(site.ledger);
        if counted > 0 {
            Finding { fingerprint: Some(fingerprint), ..Finding::of(Kind::KeyChanged) }
                .raise(&mut change, site)
                .await?;
        }
    }
    // What came while the fingerprint was wrong may be verified by the right one. It all moves at once, since two
    // sites may have had each other's.
    let hand_over = "WITH moved AS (
                         DELETE FROM pending USING unnest($1::integer[], $2::integer[]) AS pair (former, heir)
                         WHERE ledger = former RETURNING heir, pending.*),
                     copied AS (
                         INSERT INTO pending (ledger, seq, hash, prev, chain, line)
                         SELECT heir, seq, hash, prev, chain, line FROM moved WHERE NOT EXISTS
                             (SELECT FROM records WHERE ledger = heir AND seq = moved.seq AND hash = moved.hash)
                         ON CONFLICT DO NOTHING)
                     UPDATE ledgers SET has_pending = true WHERE id = ANY($2)";
    sqlx::query(hand_over).bind(formers).bind(heirs).execute(&mut *change).await?;
    change.commit().await?;
    Ok(sites)
}
