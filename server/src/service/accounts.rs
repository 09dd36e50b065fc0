//! Who is calling, and the record of what they were refused.

use std::sync::LazyLock;
use std::time::Duration;

use serde_json::{Value, json};

pub(crate) use crate::access::new_secret;
pub use crate::access::{Access, Account, Caller, Error, MIN_PASSWORD_CHARS, Role};

use super::{Refusal, Service};
use crate::access::Throttle;
use crate::ledger::Audit;
use crate::text::Message;

/// The audit action of every refusal for want of a right.
pub(crate) const REFUSED: &str = "access.refused";
const MAX_AUDITED_PATH_CHARS: usize = 200;

/// Refusals audited for one caller, so that a program stuck in a loop cannot fill the disk.
static AUDITED_REFUSALS: LazyLock<Throttle> = LazyLock::new(|| Throttle::new(100, Duration::from_secs(600)));

impl Service {
    /// Users, sessions and tokens. Every change to them audits itself.
    pub fn accounts(&self) -> &Access {
        &self.parts.access
    }

    /// Carries the waiting changes to users and tokens to the ledger.
    pub async fn audit_accounts(&self) -> anyhow::Result<()> {
        self.parts.ledger.take_outbox(&self.parts.access).await
    }

    /// Refuses, on record, a request that a way out has found that `caller` may not make.
    pub fn forbid(&self, caller: &Caller, method: &str, path: &str, why: Message) -> Refusal {
        if let Some((message, details)) = refusal_to_audit(caller, method, path, &why) {
            self.parts.ledger.note(Audit::new(caller.actor(), REFUSED, message).details(details));
        }
        Refusal::Forbidden(why)
    }
}

/// The message and the details of a refusal's audit entry, unless this caller has had too many.
pub(crate) fn refusal_to_audit(caller: &Caller, method: &str, path: &str, why: &Message) -> Option<(Message, Value)> {
    AUDITED_REFUSALS.admit(&caller.actor()).ok()?;
    let path: String = path.chars().take(MAX_AUDITED_PATH_CHARS).collect();
    Some((message!("service-request-refused", method, path, why), json!({ "method": method, "path": path })))
}

/// Why `caller` may not do what takes the role `needed`, if they may not.
pub fn lacks_role(caller: &Caller, needed: Role) -> Option<Message> {
    let Caller { name, role, .. } = caller;
    (!role.includes(needed)).then(|| match (role, needed) {
        (Role::Auditor, Role::Operator) => message!("ticket-auditor-cannot-operate", name),
        _ => message!("service-needs-role", needed, name, role),
    })
}
