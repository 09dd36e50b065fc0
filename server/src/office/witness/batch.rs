//! Takes a batch of one site's messages, in one transaction.

use std::collections::{HashMap, HashSet};

use super::appending::append;
use super::sent::{Claim, Read, Sent, SiteAlarms, Status};
use super::standing::Change;
use super::vouched::Vouched;
use crate::ledger::Hash;
use crate::office::alarms::{Finding, Kind};
use crate::office::handle::Office;
use crate::office::site::Site;

/// Further objections to one batch are dropped, so that a flood of forgeries costs little more than reading it.
const MAX_OBJECTIONS: usize = 10;

/// Messages that have been read, and not yet held against the database.
#[derive(Default)]
pub(in crate::office) struct Batch {
    claims: HashMap<Hash, Claim>,
    vouched: Vec<Vouched>,
    objections: Vec<Finding>,
    status: Option<Status>,
    alarms: Option<SiteAlarms>,
    /// The fingerprint of the last head's key, if there was a head.
    signer: Option<String>,
    is_import: bool,
}

/// What came of a batch.
#[derive(Clone, Copy, Debug, Default)]
pub struct Taken {
    /// How many records were verified that the office did not have.
    pub new_records: usize,
    /// Whether a record is known to be missing, or waits for a signature.
    pub is_unsettled: bool,
}

impl Office {
    /// Verifies and stores what a site has sent. Once this returns, the messages need never come again.
    pub async fn take(&self, site: &Site, messages: &[Sent<'_>]) -> sqlx::Result<Taken> {
        let mut batch = Batch::default();
        for message in messages {
            let read = message.read(&site.fingerprint);
            match &read {
                Read::Head(_) => batch.signer = Some(site.fingerprint.clone()),
                Read::Objection(Finding { kind: Kind::WrongKey, fingerprint, .. }) => {
                    batch.signer = fingerprint.clone()
                }
                _ => {}
            }
            match read {
                Read::Claim(claim) => drop(batch.claims.insert(claim.record.hash, claim)),
                Read::Head(it) => batch.vouched.push(Vouched { seq: it.head.seq, hash: it.head.hash, head: Some(it) }),
                Read::Status(status) => batch.status = Some(status),
                Read::Alarms(alarms) => batch.alarms = Some(alarms),
                Read::Objection(finding) if batch.objections.len() < MAX_OBJECTIONS => batch.objections.push(finding),
                Read::Objection(_) | Read::Nothing => {}
            }
        }
        batch.commit(self, site).await
    }
}

impl Batch {
    /// Records for whose last the caller has seen a signature.
    pub(in crate::office) fn of(claims: Vec<Claim>, last: Vouched) -> Self {
        let claims = claims.into_iter().map(|claim| (claim.record.hash, claim)).collect();
        Self { claims, vouched: vec![last], is_import: true, ..Self::default() }
    }

    pub(in crate::office) async fn commit(self, office: &Office, site: &Site) -> sqlx::Result<Taken> {
        let Self { mut claims, mut vouched, objections, status, alarms, signer, is_import } = self;
        vouched.sort_by_key(|each| std::cmp::Reverse(each.seq));
        let has_only_records = objections.is_empty() && status.is_none() && alarms.is_none();
        if has_only_records && append(&office.writing, site, &claims, &vouched).await? {
            return Ok(Taken { new_records: claims.len(), is_unsettled: false });
        }
        let mut change = Change::begin(&office.writing, site).await?;
        change.is_import = is_import;
        change.drop_known(&mut claims).await?;
        let (awaited, mut is_wanting) = change.awaited(&claims).await?;
        // What was awaited goes first, since it may be the common start of two versions. Of the rest, the highest
        // head usually covers them all.
        let mut placed = HashSet::new();
        for each in awaited.into_iter().chain(vouched) {
            if placed.contains(&(each.seq, each.hash)) {
                change.keep_head(&each).await?;
                continue;
            }
            let run = change.run_up_to(&each, &mut claims).await?;
            placed.extend(run.iter().map(|claim| (claim.record.seq, claim.record.hash)));
            is_wanting |= change.place(run, &each, is_wanting).await?;
        }
        if is_wanting {
            change.note_contradictions().await?;
        }
        change.hold(claims.into_values().collect()).await?;
        for finding in objections {
            change.raise(finding).await?;
        }
        change.note_state(status, alarms, signer).await?;
        let taken = Taken { new_records: placed.len(), is_unsettled: is_wanting || change.standing.has_pending };
        change.commit().await?;
        Ok(taken)
    }
}

impl Change<'_> {
    /// Leaves out the records that the office has already.
    async fn drop_known(&mut self, claims: &mut HashMap<Hash, Claim>) -> sqlx::Result<()> {
        let numbers = || claims.values().map(|claim| claim.record.seq);
        let Some(lowest) = numbers().min() else { return Ok(()) };
        // Few records lie past the last counted one, so the usual batch needs no lookup for each of its own.
        let known = match lowest > self.standing.top_seq {
            true => {
                let sql = "SELECT hash FROM records WHERE ledger = $1 AND NOT counted AND seq BETWEEN $2 AND $3";
                sqlx::query_scalar(sql).bind(self.site.ledger).bind(lowest).bind(numbers().max())
            }
            false => {
                let sql = "SELECT hash FROM records WHERE ledger = $1 AND seq = ANY($2)";
                sqlx::query_scalar(sql).bind(self.site.ledger).bind(numbers().collect::<Vec<_>>())
            }
        };
        let known: Vec<Hash> = known.fetch_all(&mut *self.sql).await?;
        known.iter().for_each(|hash| drop(claims.remove(hash)));
        Ok(())
    }

    /// The wanted records that have now come, lowest first, and whether any record at all is wanted.
    async fn awaited(&mut self, claims: &HashMap<Hash, Claim>) -> sqlx::Result<(Vec<Vouched>, bool)> {
        let wanted = sqlx::query_as("SELECT seq, hash, head FROM wanted WHERE ledger = $1 ORDER BY seq");
        let wanted: Vec<(i64, Hash, Option<String>)> = wanted.bind(self.site.ledger).fetch_all(&mut *self.sql).await?;
        let is_wanting = !wanted.is_empty();
        let come = wanted.into_iter().filter(|(_, hash, _)| claims.contains_key(hash));
        let vouched = |(seq, hash, head): (_, _, Option<String>)| Vouched {
            seq,
            hash,
            head: head.and_then(|head| serde_json::from_str(&head).ok()),
        };
        Ok((come.map(vouched).collect(), is_wanting))
    }

    /// The new records for which `end` vouches, oldest first. It is empty if that very record is not among them.
    async fn run_up_to(&mut self, end: &Vouched, claims: &mut HashMap<Hash, Claim>) -> sqlx::Result<Vec<Claim>> {
        let mut run = Vec::new();
        let mut seq = end.seq;
        let mut hash = end.hash;
        loop {
            if self.standing.has_pending && !claims.contains_key(&hash) {
                claims.extend(self.pending_up_to(seq, hash).await?.into_iter().map(|claim| (claim.record.hash, claim)));
            }
            let is_there = claims.get(&hash).is_some_and(|claim| claim.record.seq == seq);
            let Some(claim) = is_there.then(|| claims.remove(&hash)).flatten() else { break };
            seq -= 1;
            hash = claim.record.prev;
            run.push(claim);
        }
        run.reverse();
        self.release(&run).await?;
        Ok(run)
    }

    /// A signature for a record that the office lacks shows a second version as soon as another has that number.
    async fn note_contradictions(&mut self) -> sqlx::Result<()> {
        let sql = "UPDATE wanted AS w SET is_other = true WHERE ledger = $1 AND NOT is_other
                   AND EXISTS (SELECT FROM records WHERE ledger = $1 AND seq = w.seq AND counted) RETURNING seq, head";
        let found: Vec<(i64, Option<String>)> =
            sqlx::query_as(sql).bind(self.site.ledger).fetch_all(&mut *self.sql).await?;
        for (seq, head) in found {
            self.raise(Finding { evidence: head.map(String::into_bytes), ..Finding::at(Kind::Fork, seq) }).await?;
        }
        Ok(())
    }

    async fn note_state(
        &mut self,
        status: Option<Status>,
        alarms: Option<SiteAlarms>,
        signer: Option<String>,
    ) -> sqlx::Result<()> {
        if status.is_none() && alarms.is_none() && signer.is_none() {
            return Ok(());
        }
        let online = status.as_ref().map(|status| status.online);
        let version = status.and_then(|status| serde_json::to_string(&status.version?).ok());
        let count = alarms.as_ref().map(|alarms| i64::from(alarms.total));
        let alarms = alarms.and_then(|alarms| serde_json::to_string(&alarms).ok());
        let sql = "UPDATE ledgers SET online = coalesce($2, online), version = coalesce($3, version),
                   alarms = coalesce($4, alarms), alarm_count = coalesce($5, alarm_count),
                   other_key = nullif(coalesce($6, other_key), fingerprint) WHERE id = $1";
        let update = sqlx::query(sql).bind(self.site.ledger).bind(online).bind(version).bind(alarms).bind(count);
        update.bind(signer).execute(&mut *self.sql).await.map(drop)
    }
}
