//! Writes audit entries: any caller's, those of the users' outbox, and instruments' settings.

use super::commands::MAX_KEY_BYTES;
use super::handle::{Durable, Ledger};
use crate::access::Access;
use crate::ledger::Error;
use crate::ledger::chain::audit::Audit;
use crate::ledger::chain::record::{Entry, Record};
use crate::ledger::chain::settings::{SettingChange, Settings};

impl Ledger {
    /// Writes an audit entry, and gives its sequence number. See also [`note`](Self::note).
    pub fn audit(&self, audit: Audit) -> Durable<i64> {
        self.write(async |writer| Ok(writer.audit(audit).seq))
    }

    /// Writes all of these entries, or none.
    pub fn audit_all(&self, entries: Vec<Audit>) -> Durable<()> {
        self.write(async |writer| {
            entries.into_iter().for_each(|audit| drop(writer.audit(audit)));
            Ok(())
        })
    }

    /// Writes `before` and then `audit` in one commit, and gives the latter's record. If the actor has used `key`
    /// already, it writes nothing and gives that record instead.
    pub(crate) fn audit_with_key(
        &self,
        before: Option<Audit>,
        mut audit: Audit,
        key: Option<String>,
    ) -> Durable<Record<Entry>> {
        self.write(async move |writer| {
            if let Some(key) = &key
                && let Some(earlier) = writer.keyed(&audit.0.actor, key).await?
            {
                return Ok(earlier);
            }
            if let Some(before) = before {
                writer.audit(before);
            }
            audit.0.key = key;
            Ok(writer.audit(audit))
        })
    }

    /// Writes an audit entry unless its actor already has one with this key, so that it is safe to repeat.
    pub fn audit_once(&self, key: String, mut audit: Audit) -> Durable<i64> {
        self.write(async move |writer| {
            if let Some(earlier) = writer.keyed(&audit.0.actor, &key).await? {
                return Ok(earlier.seq);
            }
            audit.0.key = Some(key);
            Ok(writer.audit(audit).seq)
        })
    }

    /// The entry that `actor` made with this idempotency key, if there is one. It refuses a key that no entry may have.
    pub fn keyed(&self, actor: &str, key: &str) -> Durable<Option<Record<Entry>>> {
        let [actor, key] = [actor, key].map(str::to_owned);
        self.write(async move |writer| {
            if key.is_empty() || key.len() > MAX_KEY_BYTES {
                return Err(Error::Refused(message!("ledger-idempotency-key-length", most = MAX_KEY_BYTES)));
            }
            writer.keyed(&actor, &key).await
        })
    }

    /// Moves the entries in the users' outbox into the ledger, each exactly once. After a failure or a crash, the next
    /// call takes up the rest.
    pub async fn take_outbox(&self, access: &Access) -> anyhow::Result<()> {
        for entry in access.waiting_entries().await? {
            let details = serde_json::from_str(&entry.details).unwrap_or_default();
            let audit = Audit::new(entry.actor, entry.action, entry.message).details(details);
            self.audit_once(entry.key.clone(), audit.late(&entry.happened_at)).await?;
            access.remove_entry(&entry.key).await?;
        }
        Ok(())
    }

    /// Reports the settings just read from an instrument; its later weighings point to them. Gives what changed:
    /// nothing at first contact.
    pub fn settings_seen(&self, instrument: &str, settings: Settings) -> Durable<Vec<SettingChange>> {
        let instrument = instrument.to_owned();
        self.write(async move |writer| writer.settings_seen(instrument, settings, None).await)
    }

    /// The same for settings read after a set-up command. A change is put down to the actor of that command.
    pub fn settings_ordered(
        &self,
        instrument: &str,
        settings: Settings,
        actor: &str,
        command_seq: i64,
    ) -> Durable<Vec<SettingChange>> {
        let instrument = instrument.to_owned();
        let order = (actor.to_owned(), command_seq);
        self.write(async move |writer| writer.settings_seen(instrument, settings, Some(order)).await)
    }
}
