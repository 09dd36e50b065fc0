//! Proves a ledger whole, or names its first bad record. It needs no server, and a running one does not disturb it.

use std::fmt;

use anyhow::{bail, ensure};

use super::head::Head;
use super::integrity::IntegrityCheck;
use super::record::Hash;
use super::schema;
use super::store::Store;
use super::walk::{Walk, Walking, links};
use crate::ledger::Error;
use crate::text::Message;

/// The action of the entry that a restore leaves.
pub const RESTORED: &str = "ledger.restored";

/// A stretch of a chain that was found whole.
#[derive(Clone, Debug)]
pub struct Verified {
    /// The site that it names.
    pub site: String,
    /// Its first record.
    pub first_seq: i64,
    /// Its last.
    pub last_seq: i64,
    /// The hash of its last.
    pub hash: Hash,
    /// Of the key that signed it.
    pub fingerprint: String,
    /// What else its reader should know, as sentences.
    pub notes: Vec<Message>,
}

impl fmt::Display for Verified {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}",
            message!("ledger-records-whole", first = self.first_seq, last = self.last_seq, site = self.site)
        )?;
        self.notes.iter().try_for_each(|note| write!(f, " {note}"))
    }
}

impl Store {
    /// Checks every record, the signed head, and the tables and indexes through which searches reach the records.
    /// `progress` hears how many of how many records are done.
    pub async fn verify(&self, mut progress: impl FnMut(i64, i64)) -> anyhow::Result<Verified> {
        let early = "SELECT seq FROM weighings WHERE seq < 1 UNION ALL SELECT seq FROM gaps WHERE seq < 1 \
                     UNION ALL SELECT seq FROM audit WHERE seq < 1";
        if let Some(seq) = sqlx::query_scalar::<_, i64>(early).fetch_optional(&self.pool).await? {
            bail!(message!("ledger-record-before-first", seq));
        }
        let last = self.last_seq().await?;
        let integrity = IntegrityCheck::start(self)?;
        let mut walking = Walking::new(self, Walk::default(), last, links);
        let checks = async {
            while walking.page().await?.is_some() {
                progress(walking.walk.seq, last);
            }
            self.check_head().await?;
            match schema::check(&self.pool).await {
                Err(Error::Storage(finding)) => bail!(finding),
                checked => Ok(checked?),
            }
        };
        let checked: anyhow::Result<_> = checks.await;
        let hash = walking.walk.hash;
        walking.close().await;
        let mut notes = match checked {
            Ok(notes) => notes,
            Err(finding) => {
                integrity.cancel().await;
                return Err(finding);
            }
        };
        integrity.finish().await?;
        notes.extend(self.restore_note().await?);
        Ok(Verified {
            site: self.site().into(),
            first_seq: 1,
            last_seq: last,
            hash,
            fingerprint: self.fingerprint(),
            notes,
        })
    }

    /// Fails unless the chain still has the record that `kept` names, with the same hash. That detects an older data
    /// folder that was put back whole, and a history that was rewritten by someone who has the key.
    pub async fn check_kept(&self, kept: &Head) -> anyhow::Result<()> {
        ensure!(kept.is_signed() && kept.key == self.key.public(), message!("ledger-kept-head-foreign"));
        let finding = match self.record(kept.seq).await? {
            Some(record) if record.hash == kept.hash => return Ok(()),
            Some(_) => message!("ledger-kept-record-differs", seq = kept.seq),
            None => message!("ledger-kept-record-missing", seq = kept.seq),
        };
        match self.restore_note().await? {
            Some(note) => bail!(message!("ledger-finding-with-note", finding, note)),
            None => bail!(finding),
        }
    }

    async fn restore_note(&self) -> sqlx::Result<Option<Message>> {
        let newest = sqlx::query_scalar("SELECT seq FROM audit WHERE action = ? ORDER BY seq DESC LIMIT 1");
        let seq: Option<i64> = newest.bind(RESTORED).fetch_optional(&self.pool).await?;
        Ok(seq.map(|seq| message!("ledger-was-restored", seq)))
    }
}
