//! Bundles into the office, for a site that cannot be asked, and out of it, for an auditor.

use std::fs::File;
use std::io::{BufRead, BufReader, Seek};
use std::path::Path;

use anyhow::{Context, ensure};
use serde_json::json;

use super::handle::Office;
use super::site::Site;
use super::witness::{Batch, Claim, Vouched, lineage};
use crate::ledger::{Attested, Hash, Verified, verify_bundle};
use crate::service::Refusal;
use crate::text::Message;

const PAGE: i64 = 1000;

impl Office {
    /// Takes in the records of a bundle that a site's pinned key has signed, and says what came of it.
    pub async fn import(&self, path: &Path, actor: &str) -> anyhow::Result<Message> {
        // The signature is at the end, so the file is read twice. Nobody can change this copy in between.
        let mut copy = tempfile::tempfile()?;
        let copied = File::open(path).and_then(|mut file| std::io::copy(&mut file, &mut copy));
        copied.with_context(|| message!("office-bundle-unreadable", path = path.display()))?;
        copy.rewind()?;
        let text = |file| BufReader::new(encoding_rs_io::DecodeReaderBytes::new(file));
        let Verified { site: chain, first_seq, last_seq, fingerprint, .. } = verify_bundle(text(&copy), |_, _| {})?;
        let site = self.sites.iter().find(|site| site.fingerprint == fingerprint);
        let site = site.with_context(|| message!("office-bundle-foreign", fingerprint))?;
        (&copy).rewind()?;
        let mut lines = text(&copy).lines().skip(1).take((last_seq + 1 - first_seq) as usize);
        let mut added = 0;
        loop {
            let page: Vec<String> = lines.by_ref().take(PAGE as usize).collect::<Result<_, _>>()?;
            let read = |line: &String| Claim::stored(chain.clone(), line.trim_start_matches('\u{feff}'));
            let claims: Vec<_> = page.iter().filter_map(read).collect();
            let Some(last) = claims.last() else { break };
            let last = Vouched { seq: last.record.seq, hash: last.record.hash, head: None };
            added += Batch::of(claims, last).commit(self, site).await?.new_records;
        }
        let span = [first_seq, last_seq].map(|seq| seq.to_string());
        let outcome = message!("office-bundle-imported", site = site.name, first = span[0], last = span[1], added);
        let details = json!({ "site": site.name, "first_seq": first_seq, "last_seq": last_seq, "added": added });
        self.accounts.audit(actor, "bundle.imported", &outcome, details).await?;
        Ok(outcome)
    }
}

/// A bundle being written: the unbroken stretch that ends at the newest head of one version.
pub(super) struct Bundling {
    office: Office,
    ledger: i32,
    opening: Vec<u8>,
    closing: Option<Vec<u8>>,
    /// The last record written.
    seq: i64,
    hash: Hash,
    last_seq: i64,
    /// The rows of the version's own records, which end the bundle, if it is not the counted one.
    own: Vec<i64>,
}

impl Bundling {
    /// `version` is the hash of the last record of a version that is not counted.
    pub(super) async fn begin(office: &Office, site: &Site, version: Option<Hash>) -> Result<Self, Refusal> {
        let mut sql = office.reading.acquire().await?;
        let newest = "SELECT heads.line FROM heads JOIN records USING (ledger, seq, hash)
                      WHERE ledger = $1 AND ($2::bytea IS NULL AND counted OR hash = $2) ORDER BY seq DESC LIMIT 1";
        let head: Option<String> =
            sqlx::query_scalar(newest).bind(site.ledger).bind(version).fetch_optional(&mut *sql).await?;
        let head = head.and_then(|line| serde_json::from_str::<Attested>(&line).ok());
        let end = head.ok_or_else(|| Refusal::Conflict(message!("office-bundle-no-head", site = site.name)))?;
        let own = lineage(&mut sql, site, end.head.seq, end.head.hash).await?;
        let (seq, hash) = own.first().map_or((end.head.seq, end.head.hash), |first| (first.seq - 1, first.prev));
        let start = "SELECT seq, prev FROM records AS r WHERE ledger = $1 AND counted
                     AND seq <= least($2, (SELECT CASE WHEN $2 <= verified_seq THEN 1 END FROM ledgers WHERE id = $1))
                     AND EXISTS (SELECT FROM records WHERE ledger = $1 AND counted AND seq = $2 AND hash = $3)
                     AND NOT EXISTS (SELECT FROM records WHERE ledger = $1 AND counted AND seq = r.seq - 1)
                     ORDER BY seq DESC LIMIT 1";
        let start = sqlx::query_as(start).bind(site.ledger).bind(seq).bind(hash).fetch_optional(&mut *sql).await?;
        let (first_seq, prev): (i64, Hash) = start.unwrap_or((seq + 1, hash));
        let (opening, closing) =
            end.bundle_ends(first_seq, prev).map_err(|error| Refusal::Conflict(error.to_string().into()))?;
        Ok(Self {
            office: office.clone(),
            ledger: site.ledger,
            opening,
            closing: Some(closing),
            seq: first_seq - 1,
            hash: prev,
            last_seq: end.head.seq,
            own: own.into_iter().map(|link| link.id).collect(),
        })
    }

    /// The next piece of the file, or `None` at its end. Each record is checked again as it is written.
    pub(super) async fn next(&mut self) -> anyhow::Result<Option<Vec<u8>>> {
        if self.seq == self.last_seq {
            return Ok(self.closing.take());
        }
        let last_shared = self.last_seq - self.own.len() as i64;
        let page = match usize::try_from(self.seq - last_shared) {
            Ok(done) => {
                let ids: Vec<_> = self.own[done..].iter().take(PAGE as usize).copied().collect();
                sqlx::query_as("SELECT chain, line FROM records WHERE id = ANY($1) ORDER BY seq").bind(ids)
            }
            Err(_) => {
                let sql = "SELECT chain, line FROM records WHERE ledger = $1 AND counted AND seq > $2 AND seq <= $3 ORDER BY seq";
                sqlx::query_as(sql).bind(self.ledger).bind(self.seq).bind(last_shared.min(self.seq + PAGE))
            }
        };
        let page: Vec<(String, String)> = page.fetch_all(&self.office.reading).await?;
        ensure!(!page.is_empty(), message!("ledger-record-missing", seq = self.seq + 1));
        let mut bytes = std::mem::take(&mut self.opening);
        for (chain, line) in page {
            self.seq += 1;
            let record = Claim::stored(chain, &line).map(|claim| claim.record);
            let record = record.filter(|record| record.intact && record.prev == self.hash);
            self.hash = record.with_context(|| message!("ledger-record-changed", seq = self.seq))?.hash;
            bytes.extend(line.bytes().chain(*b"\n"));
        }
        Ok(Some(bytes))
    }
}
