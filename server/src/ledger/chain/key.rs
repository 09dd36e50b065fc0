//! The ledger's secret key, which lives outside the database.
//!
//! It signs heads, which anyone can check. It also seals each record, so that the server can check one record alone:
//! whoever edits the database can work out a new hash, but not a new seal.

use std::fs;
use std::path::Path;

use anyhow::{Context, anyhow};
use ed25519_dalek::{Signer, SigningKey};
use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};
use sqlx::Row;
use sqlx::sqlite::SqliteRow;

use super::record::{Hash, Record, Table, as_hex};
use crate::storage::files::write_private;
use crate::storage::names;

#[derive(serde::Deserialize)]
struct Packed<T>(
    i64,
    String,
    T,
    #[serde(with = "as_hex")] Hash,
    #[serde(with = "as_hex")] Hash,
    #[serde(with = "as_hex")] [u8; 16],
);

/// The key, with the site whose chain it signs.
pub(in crate::ledger) struct Key {
    pub(in crate::ledger) site: String,
    signing: SigningKey,
    sealing: Hash,
}

impl Key {
    /// A new key, which is not on disk yet.
    pub(super) fn generate(site: String) -> anyhow::Result<Self> {
        let mut seed = [0; 32];
        getrandom::fill(&mut seed).map_err(|error| anyhow!(message!("ledger-no-random-numbers", cause = error)))?;
        Ok(Self::from_seed(seed, site))
    }

    /// Its file appears whole or not at all.
    pub(in crate::ledger) fn save(&self, dir: &Path) -> anyhow::Result<()> {
        write_private(&dir.join(names::KEY), format!("{}\n", hex::encode(self.signing.to_bytes())).as_bytes())
    }

    pub(in crate::ledger) fn load(dir: &Path, site: String) -> anyhow::Result<Self> {
        let path = dir.join(names::KEY);
        let cure = || message!("ledger-key-unreadable", path = path.display());
        let mut seed = [0; 32];
        hex::decode_to_slice(fs::read_to_string(&path).with_context(cure)?.trim(), &mut seed).with_context(cure)?;
        Ok(Self::from_seed(seed, site))
    }

    fn from_seed(seed: [u8; 32], site: String) -> Self {
        let sealing = Sha256::new_with_prefix("stadera-seal-1").chain_update(seed).finalize().into();
        Self { site, signing: SigningKey::from_bytes(&seed), sealing }
    }

    pub(in crate::ledger) fn public(&self) -> [u8; 32] {
        self.signing.verifying_key().to_bytes()
    }

    pub(in crate::ledger) fn sign(&self, message: &[u8]) -> [u8; 64] {
        self.signing.sign(message).to_bytes()
    }

    /// The input has a fixed length and the output is cut, so a keyed SHA-256 is a sound MAC here.
    pub(super) fn seal(&self, hash: &Hash) -> [u8; 16] {
        let digest = Sha256::new_with_prefix(self.sealing).chain_update(hash).finalize();
        std::array::from_fn(|index| digest[index])
    }

    /// A line that holds `value` as JSON, and that only this key can have written for `purpose`.
    pub(in crate::ledger) fn sealed(&self, purpose: &str, value: &impl Serialize) -> Vec<u8> {
        let json = serde_json::to_vec(value).unwrap_or_default();
        [self.seal_of(purpose, &json).as_bytes(), b" ", &json, b"\n"].concat()
    }

    /// The value in such a line, unless the line was changed or cut short.
    pub(in crate::ledger) fn unseal<T: DeserializeOwned>(&self, purpose: &str, line: &[u8]) -> Option<T> {
        let (seal, json) = str::from_utf8(line).ok()?.trim_end().split_once(' ')?;
        serde_json::from_str(json).ok().filter(|_| seal == self.seal_of(purpose, json.as_bytes()))
    }

    fn seal_of(&self, purpose: &str, bytes: &[u8]) -> String {
        hex::encode(
            self.seal(&Sha256::new_with_prefix(purpose).chain_update([0]).chain_update(bytes).finalize().into()),
        )
    }

    /// The only way from one of sqlx's rows to a record, so that none is ever read unchecked.
    pub(in crate::ledger) fn check<T: Table>(&self, row: &SqliteRow) -> Record<T> {
        let packed: &[u8] = row.try_get(0).unwrap_or_default();
        let text = String::from_utf8_lossy(packed);
        // A column that cannot be read damages its record, not the page that lists it.
        let Packed(seq, recorded_at, body, prev, hash, seal) = serde_json::from_str(&text).unwrap_or_else(|_| {
            let seq = text.split(['[', ',']).nth(1).and_then(|seq| seq.parse().ok());
            Packed(seq.unwrap_or_default(), String::new(), T::default(), [0; 32], [0; 32], [0; 16])
        });
        let mut record = Record { seq, recorded_at, body, prev, hash, intact: false };
        let is_utf8 = text.as_bytes() == packed;
        record.intact = is_utf8 && self.vouches_for(&record, seal);
        record
    }

    /// Whether the record's columns give its hash, and that hash has this seal.
    pub(super) fn vouches_for<T: Table>(&self, record: &Record<T>, seal: [u8; 16]) -> bool {
        seal == self.seal(&record.hash) && record.digest(&self.site) == record.hash
    }
}

/// What an auditor notes down to recognise a public key: its SHA-256, in hex.
pub(in crate::ledger) fn fingerprint(public: &[u8; 32]) -> String {
    hex::encode(Sha256::digest(public))
}
