//! Lets a head office make a site's bundle, though it has no key of the site's.

use serde::{Deserialize, Serialize};

use super::bundle::{Closing, FORMAT, Opening, WITNESSED};
use super::json_lines::json_lines;
use crate::ledger::chain::head::{Head, signed_by};
use crate::ledger::chain::record::{Any, Hash, Record};
use crate::ledger::chain::store::Store;

/// A head as MQTT carries it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Attested {
    /// The head itself.
    #[serde(flatten)]
    pub head: Head,
    /// The signature, in hex, of the bundle of every record up to the head. Older sites send none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    bundle_signature: Option<String>,
}

fn opening(head: &Head, format: &str, first_seq: i64, prev: Hash) -> Opening {
    Opening {
        format: format.into(),
        site: head.site.clone(),
        from: None,
        to: None,
        first_seq,
        last_seq: head.seq,
        prev,
    }
}

fn whole(head: &Head) -> Opening {
    opening(head, FORMAT, 1, Hash::default())
}

impl Store {
    /// The head at `record`, unless that is damaged.
    pub fn attest(&self, record: &Record<Any>) -> Option<Attested> {
        let head = self.sign(record)?;
        let signature = self.key.sign(&whole(&head).message(head.hash));
        Some(Attested { head, bundle_signature: Some(hex::encode(signature)) })
    }
}

impl Attested {
    fn good_bundle_signature(&self) -> Option<[u8; 64]> {
        let signature = hex::decode(self.bundle_signature.as_ref()?).ok()?.try_into().ok()?;
        signed_by(&self.head.key, &whole(&self.head).message(self.head.hash), &signature).then_some(signature)
    }

    pub(crate) fn signs_bundle(&self) -> bool {
        self.good_bundle_signature().is_some()
    }

    /// The first and the last line of a bundle that ends at this head. It is one that every release can check if the
    /// site has signed it, and else one that the head's own signature closes.
    pub(crate) fn bundle_ends(&self, first_seq: i64, prev: Hash) -> anyhow::Result<(Vec<u8>, Vec<u8>)> {
        let head = &self.head;
        let (opening, signature) = match self.good_bundle_signature().filter(|_| first_seq == 1) {
            Some(signature) => (whole(head), signature),
            None => (opening(head, WITNESSED, first_seq, prev), head.signature),
        };
        Ok((json_lines(&[opening])?, json_lines(&[Closing { hash: head.hash, key: head.key, signature }])?))
    }
}
