//! A bundle: an unbroken stretch of the chain in one signed file, which can be checked with nothing else.

use anyhow::{Context, bail};
use serde::{Deserialize, Serialize};

use super::json_lines::json_lines;
use crate::ledger::Error;
use crate::ledger::chain::head::{Head, signed_by};
use crate::ledger::chain::period::Period;
use crate::ledger::chain::reader::Reader;
use crate::ledger::chain::record::{Cell, Hash, as_hex, encode};
use crate::ledger::chain::store::{PAGE, Store};
use crate::ledger::chain::walk::{Link, Walk, Walking, links};
use crate::storage::stamp;

pub(super) const FORMAT: &str = "stadera-bundle-1";
/// The same, but closed by the signature of the head at its last record, and so with no period.
pub(super) const WITNESSED: &str = "stadera-witnessed-1";

/// The first line.
#[derive(Serialize, Deserialize)]
pub(super) struct Opening {
    pub(super) format: String,
    pub(super) site: String,
    pub(super) from: Option<String>,
    pub(super) to: Option<String>,
    pub(super) first_seq: i64,
    pub(super) last_seq: i64,
    #[serde(with = "as_hex")]
    pub(super) prev: Hash,
}

/// The last line.
#[derive(Serialize, Deserialize)]
pub(super) struct Closing {
    #[serde(with = "as_hex")]
    pub(super) hash: Hash,
    #[serde(with = "as_hex")]
    pub(super) key: [u8; 32],
    #[serde(with = "as_hex")]
    pub(super) signature: [u8; 64],
}

impl Opening {
    /// What is signed.
    pub(super) fn message(&self, hash: Hash) -> Vec<u8> {
        let first = self.first_seq.to_string();
        let last = self.last_seq.to_string();
        let prev = hex::encode(self.prev);
        let hash = hex::encode(hash);
        let texts = [Some(&self.format), Some(&self.site), self.from.as_ref(), self.to.as_ref()];
        let texts = texts.into_iter().chain([&first, &last, &prev, &hash].map(Some));
        encode(texts.map(|text| Cell::Text(text.map(String::as_str))))
    }

    pub(super) fn is_signed(&self, &Closing { hash, key, signature }: &Closing) -> bool {
        if self.format != WITNESSED {
            return signed_by(&key, &self.message(hash), &signature);
        }
        let head = Head { site: self.site.clone(), seq: self.last_seq, hash, key, signature };
        self.from.is_none() && self.to.is_none() && head.is_signed()
    }

    pub(super) fn walk(&self) -> Walk {
        Walk { seq: self.first_seq - 1, hash: self.prev }
    }
}

/// A bundle being written. Only records that pass their check are ever signed.
pub(super) struct Bundling {
    opening: Opening,
    walking: Walking<Vec<u8>>,
}

impl Bundling {
    pub(super) async fn begin(store: &Store, period: Period) -> anyhow::Result<Self> {
        store.check_head().await?;
        let end = store.last_seq().await?;
        let Some((first, last)) = store.stretch(&period).await? else {
            bail!(message!("ledger-bundle-period-empty"));
        };
        let first_seq = first.max(1);
        let last_seq = last.min(end);
        // A record that was removed, or moved out of the period, would otherwise go unnoticed at either edge.
        let mut prev = Hash::default();
        for seq in [first_seq - 1, last_seq + 1].into_iter().filter(|seq| (1..=end).contains(seq)) {
            let record = store.record(seq).await?.filter(|record| record.intact);
            let record = record.with_context(|| message!("ledger-bundle-edge-damaged", seq))?;
            if seq < first_seq {
                prev = record.hash;
            }
        }
        let from = period.from.map(stamp);
        let to = period.to.map(stamp);
        let opening = Opening { format: FORMAT.into(), site: store.site().into(), from, to, first_seq, last_seq, prev };
        // Damage is looked for now, because a download that has begun can only be broken off, with no message.
        Walking::new(store, opening.walk(), last_seq.min(first_seq.saturating_add(PAGE - 1)), links).page().await?;
        if let Some(seq) = store.known_damage(first_seq, last_seq).await? {
            bail!(message!("ledger-bundle-known-damage", seq));
        }
        Ok(Self { walking: Walking::new(store, opening.walk(), last_seq, lines), opening })
    }

    pub(super) fn written(&self) -> i64 {
        self.walking.walk.seq + 1 - self.opening.first_seq
    }

    pub(super) fn length(&self) -> i64 {
        self.opening.last_seq + 1 - self.opening.first_seq
    }

    /// The next lines, and whether more follow.
    pub(super) async fn next(&mut self, store: &Store) -> anyhow::Result<(Vec<u8>, bool)> {
        let mut bytes = if self.written() == 0 { json_lines(&[&self.opening])? } else { Vec::new() };
        bytes.extend(self.walking.page().await?.unwrap_or_default());
        let more = self.walking.walk.seq < self.opening.last_seq;
        if !more {
            let hash = self.walking.walk.hash;
            let closing =
                Closing { hash, key: store.key.public(), signature: store.key.sign(&self.opening.message(hash)) };
            bytes.extend(json_lines(&[closing])?);
        }
        Ok((bytes, more))
    }
}

fn lines(reader: &Reader, first: i64, last: i64) -> Result<(Vec<Link>, Vec<u8>), Error> {
    let records = reader.between(first, last)?;
    Ok((records.iter().map(Link::of).collect(), json_lines(&records)?))
}
