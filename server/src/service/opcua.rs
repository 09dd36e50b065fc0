//! How the OPC UA server stands, and what an admin may do with its certificates. The server itself is in `uplink`.

use std::net::IpAddr;
use std::sync::LazyLock;
use std::time::Duration;

use chrono::Utc;
use serde_json::json;

pub use super::opcua_status::{Client, Shared, Status, Waiting};
pub use crate::access::{Certificate, Identity, Login, Throttle, Trusted};
pub use crate::config::opcua::OpcuaConfig;
pub use crate::config::protocol::Pace;
pub use crate::config::{InstrumentConfig, Measures};

use super::accounts::{Caller, Error, REFUSED};
use super::{Refusal, Service};
use crate::access::ANONYMOUS;
use crate::ledger::Audit;
use crate::text::{Message, Worded};

/// One more drops the certificate that was seen longest ago.
const MAX_WAITING: usize = 20;

/// Refusals audited for all who have not signed in, so that a program stuck in a loop cannot fill the disk.
static AUDITED_REFUSALS: LazyLock<Throttle> = LazyLock::new(|| Throttle::new(100, Duration::from_secs(600)));

impl Service {
    /// What the OPC UA server and the pages share.
    pub fn opcua(&self) -> &Shared {
        &self.state.opcua
    }

    /// Audits what was refused to an OPC UA client that has not signed in.
    pub fn refuse_opcua(&self, address: IpAddr, why: &Message) {
        if AUDITED_REFUSALS.admit(ANONYMOUS).is_ok() {
            let audit = Audit::new(ANONYMOUS, REFUSED, message!("opcua-client-refused", address, why));
            self.parts.ledger.note(audit.details(json!({ "address": address })));
        }
    }

    /// Puts a refused certificate where an admin can trust it. True if it was not there yet.
    pub fn await_trust(&self, certificate: &Certificate, address: IpAddr) -> bool {
        let waiting = &mut self.opcua().status.lock().waiting;
        let place = waiting.iter().position(|each| each.certificate.thumbprint == certificate.thumbprint);
        let certificate = place.map_or_else(|| certificate.clone(), |place| waiting.remove(place).certificate);
        waiting.insert(0, Waiting { certificate, address, seen_at: Utc::now() });
        waiting.truncate(MAX_WAITING);
        place.is_none()
    }

    /// Trusts a certificate that waits.
    pub async fn trust_certificate(&self, caller: &Caller, thumbprint: &str) -> Result<(), Refusal> {
        let is_it = |each: &Waiting| each.certificate.thumbprint.eq_ignore_ascii_case(thumbprint);
        let found = self.opcua().status.lock().waiting.iter().find(|each| is_it(each)).cloned();
        let found = found.ok_or_else(|| Refusal::NotFound(message!("opcua-not-waiting")))?;
        self.accounts().trust(&found.certificate, &caller.actor()).await.map_err(refusal)?;
        self.opcua().status.lock().waiting.retain(|each| !is_it(each));
        Ok(())
    }

    /// Stops trusting a certificate, which also ends its connections.
    pub async fn distrust_certificate(&self, caller: &Caller, thumbprint: &str) -> Result<(), Refusal> {
        let was_trusted =
            self.accounts().distrust(&thumbprint.to_lowercase(), &caller.actor()).await.map_err(refusal)?;
        if was_trusted { Ok(()) } else { Err(Refusal::NotFound(message!("opcua-not-trusted"))) }
    }

    /// Has the server make itself a new key and certificate. Their audit entry will name the caller.
    pub fn renew_certificate(&self, caller: &Caller) -> Result<(), Refusal> {
        if self.opcua().status.lock().url.is_none() {
            return Err(Refusal::Conflict(message!("opcua-not-running")));
        }
        self.opcua().renewals.send_replace(caller.actor());
        Ok(())
    }
}

fn refusal(error: Error) -> Refusal {
    match error {
        Error::Refused(why) => Refusal::Conflict(why),
        other => Refusal::Unavailable(other.message()),
    }
}
