//! A simulated site's chain, sent as release 4c46a13 sends it. The benchmark uses it too.

use chrono::{DateTime, TimeDelta, Utc};
use ed25519_dalek::{Signer as _, SigningKey};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use stadera::ledger::{Any, Entry, Hash, Record, Weighing, stamp};

/// A clone is the same site after a rollback to this point.
#[derive(Clone)]
pub struct Signer {
    pub name: String,
    key: SigningKey,
    /// The newest; the caller may take the others away.
    pub records: Vec<Record<Any>>,
    pub seq: i64,
    hash: Hash,
}

impl Signer {
    /// The key follows from `seed`.
    pub fn new(name: &str, seed: &str) -> Self {
        let key = SigningKey::from_bytes(&Sha256::digest(seed).into());
        Self { name: name.into(), key, records: Vec::new(), seq: 0, hash: [0; 32] }
    }

    pub fn fingerprint(&self) -> String {
        hex::encode(Sha256::digest(self.key.verifying_key().as_bytes()))
    }

    /// Its `[[site]]` table.
    pub fn table(&self) -> String {
        format!("[[site]]\nname = '{}'\nfingerprint = '{}'\n", self.name, self.fingerprint())
    }

    /// One record a minute, from the start of 2026.
    fn next_time(&self) -> String {
        stamp("2026-01-01T00:00:00Z".parse::<DateTime<Utc>>().unwrap() + TimeDelta::minutes(self.seq))
    }

    fn append(&mut self, body: Any) {
        let recorded_at = self.next_time();
        self.seq += 1;
        let mut record = Record { seq: self.seq, recorded_at, body, prev: self.hash, hash: [0; 32], intact: true };
        record.hash = record.digest(&self.name);
        self.hash = record.hash;
        self.records.push(record);
    }

    /// Adds weighings of this weight. Each has its sequence number as its alibi ID.
    pub fn weigh(&mut self, count: i64, net: &str) -> &mut Self {
        for _ in 0..count {
            let weighing = Weighing {
                kind: "alibi".into(),
                instrument: format!("scale-{}", self.seq % 4),
                epoch: Some(1),
                alibi_id: Some(self.seq + 1),
                net: Some(net.into()),
                unit: "kg".into(),
                happened_by: self.next_time(),
                source: "commanded".into(),
                reference: Some(format!("Più-{}", self.seq + 1)),
                ..Weighing::default()
            };
            self.append(weighing.into());
        }
        self
    }

    pub fn audit(&mut self, action: &str, details: Value) -> &mut Self {
        let entry =
            Entry { actor: "anna".into(), action: action.into(), details: details.to_string(), ..Entry::default() };
        self.append(entry.into());
        self
    }

    /// A record as the topic `ledger` carries it.
    pub fn message(&self, record: &Record<Any>) -> String {
        let line = serde_json::to_string(record).unwrap();
        format!(r#"{{"site":{},{},"intact":true}}"#, json!(self.name), &line[1..line.len() - 1])
    }

    /// The signature of these values, encoded as docs/ledger-format.md says.
    pub fn sign(&self, values: &[Option<&str>]) -> String {
        let piece = |value: &Option<&str>| value.map_or("-,".into(), |text| format!("{}:{text},", text.len()));
        hex::encode(self.key.sign(values.iter().map(piece).collect::<String>().as_bytes()).to_bytes())
    }

    pub fn key(&self) -> String {
        hex::encode(self.key.verifying_key().as_bytes())
    }

    /// The head at a record, as the topic `head` carries it.
    pub fn head(&self, record: &Record<Any>) -> String {
        let hash = hex::encode(record.hash);
        let signature = self.sign(&["stadera-head-1", &self.name, &record.seq.to_string(), &hash].map(Some));
        json!({ "site": self.name, "seq": record.seq, "hash": hash, "key": self.key(), "signature": signature })
            .to_string()
    }
}
