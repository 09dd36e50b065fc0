//! The state of the chain on one page, and its verification, which runs on after the request that started it.

use std::sync::LazyLock;

use actix_web::{HttpResponse, web};
use askama::Template;
use parking_lot::Mutex;
use serde_json::json;
use sha2::{Digest, Sha256};
use tokio::sync::Semaphore;

use super::query::Query;
use crate::access::Caller;
use crate::app::App;
use crate::ledger::{Audit, AuditFilter, Damage, Entry, Head, OpenGap, Order, Page, Paging, RESTORED, Record};
use crate::web::Problem;
use crate::web::layout::{Layout, Notice, html};

const PASSED: &str = "ledger.verified";
const FAILED: &str = "ledger.verification_failed";
const MAX_CHANGES: i64 = 10;
/// Most ledgers are checked within this time, and their result is on the page that follows the click.
const QUICK: std::time::Duration = std::time::Duration::from_secs(2);

static VERIFYING: Semaphore = Semaphore::const_new(1);
/// How many of how many records the running verification has checked.
static PROGRESS: Mutex<(i64, i64)> = Mutex::new((0, 0));

/// The SHA-256 of the running program.
static PROGRAM: LazyLock<Option<String>> = LazyLock::new(|| {
    // On Linux this is the very file that was started, even if an upgrade has replaced it since.
    let mut file =
        std::fs::File::open("/proc/self/exe").or_else(|_| std::fs::File::open(std::env::current_exe()?)).ok()?;
    let mut digest = Sha256::new();
    std::io::copy(&mut file, &mut digest).ok()?;
    Some(hex::encode(digest.finalize()))
});

#[derive(Template)]
#[template(path = "records/integrity.html")]
struct IntegrityPage {
    layout: Layout,
    site: String,
    fingerprint: String,
    program: Option<String>,
    records: i64,
    head: Result<Head, String>,
    storage: Option<String>,
    damage: Damage,
    progress: Option<(i64, i64)>,
    verification: Option<Record<Entry>>,
    restore: Option<Record<Entry>>,
    gaps: Page<OpenGap>,
    changes: Vec<Record<Entry>>,
    instruments: Vec<Record<Entry>>,
}

impl IntegrityPage {
    /// The setting whose name holds `word`.
    fn setting(&self, entry: &Record<Entry>, word: &str) -> String {
        let found = entry.settings().into_iter().find(|(name, _)| name.to_lowercase().contains(word));
        found.filter(|_| entry.intact).map_or("–".into(), |(_, value)| value)
    }
}

pub(super) async fn page(app: web::Data<App>, layout: Layout, query: Query) -> Result<HttpResponse, Problem> {
    let store = app.ledger.store();
    let changes = AuditFilter { action: Some("settings.changed".into()), ..AuditFilter::default() };
    let progress = (VERIFYING.available_permits() == 0).then(|| *PROGRESS.lock());
    let verifications = store.newest_entry(PASSED).await?.into_iter().chain(store.newest_entry(FAILED).await?);
    Ok(html(&IntegrityPage {
        layout,
        site: store.site().into(),
        fingerprint: store.fingerprint(),
        program: web::block(|| PROGRAM.clone()).await.unwrap_or_default(),
        records: app.ledger.last_seq(),
        head: store.check_head().await.map_err(|error| format!("{error:#}")),
        storage: app.ledger.health().err().map(|error| Problem::from(error).sentence()),
        progress,
        verification: verifications.max_by_key(|entry| entry.seq),
        restore: store.newest_entry(RESTORED).await?,
        gaps: store.open_gaps(None, query.paging(Order::Newest)?).await?,
        changes: store.audit(&changes, Paging::newest(MAX_CHANGES)).await?.items,
        instruments: store.settings_in_force().await?,
        // Last, so that it counts what the reads above have met.
        damage: store.damage().await?,
    }))
}

pub(super) async fn verify(app: web::Data<App>, caller: Caller) -> HttpResponse {
    let Ok(turn) = VERIFYING.try_acquire() else {
        return Notice::warning("A verification is already running.").redirect("/integrity");
    };
    *PROGRESS.lock() = (0, app.ledger.last_seq());
    let verification = actix::spawn(async move {
        let (action, message, details) =
            match app.ledger.store().verify(|done, all| *PROGRESS.lock() = (done, all)).await {
                Ok(whole) => {
                    (PASSED, whole.to_string(), json!({ "last_seq": whole.last_seq, "hash": hex::encode(whole.hash) }))
                }
                Err(error) => (FAILED, format!("The ledger is not whole: {error:#}."), json!({})),
            };
        if let Err(error) = app.ledger.audit(Audit::new(caller.actor(), action, &message).details(details)).await {
            tracing::warn!(%error, "a verification is not on record: {message}");
        }
        drop(turn);
        if action == PASSED { Notice::done(message) } else { Notice::refused(message) }
    });
    let running = || Notice::warning("The verification is running. Its result will appear here and in the audit log.");
    let notice = tokio::time::timeout(QUICK, verification).await.ok().and_then(Result::ok);
    notice.unwrap_or_else(running).redirect("/integrity")
}
