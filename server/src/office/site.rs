//! A site that the office witnesses.

/// A `[[site]]`, with its ledger's number in the database.
#[derive(Clone, Debug)]
pub struct Site {
    pub(super) ledger: i32,
    /// Its name in the config and in its topics.
    pub name: String,
    pub(super) fingerprint: String,
}
