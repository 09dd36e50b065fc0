//! The three kinds of record, and their hash.
//!
//! A record holds its columns exactly as stored, so that what is checked is what is shown. One declaration a table
//! gives the struct, the SQL, the hash and the exports.

use std::ops::Deref;

use rusqlite::Row;
use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

pub use super::column::Cell;
use super::column::Column;
use super::encoding::{USUAL_BYTES, push_cell, push_text};
pub(in crate::ledger) use super::encoding::{as_hex, encode};

/// A SHA-256 digest.
pub type Hash = [u8; 32];

/// The columns that a kind of record adds to those that all have.
pub trait Body {
    /// The table's name, and the names of these columns.
    fn layout(&self) -> (&'static str, &'static [&'static str]);
    /// Their values, in the same order.
    fn cells(&self) -> Vec<Cell<'_>>;
}

pub(in crate::ledger) trait Table:
    Body + Into<Any> + Clone + Default + DeserializeOwned + Send + Unpin
{
    const NAME: &'static str;
    /// What to select for [`Key::check`](super::key::Key::check). sqlx allocates and locks for each value that it
    /// fetches, so SQLite packs a row's columns into one.
    const PACKED: &'static str;
    /// Its own columns, as SQL lists them.
    const COLUMNS: &'static str;

    /// Takes those columns from a row in which they begin at `first`, as [`Column::read`] takes one.
    fn read(&mut self, row: &Row<'_>, first: usize) -> Option<bool>;
}

macro_rules! tables {
    ($($(#[$doc:meta])* $name:ident in $table:literal { $($(#[$field_doc:meta])* $field:ident: $type:ty,)* })*) => {
        $(
            $(#[$doc])*
            #[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
            pub struct $name { $($(#[$field_doc])* pub $field: $type,)* }

            impl Body for $name {
                fn layout(&self) -> (&'static str, &'static [&'static str]) {
                    ($table, &[$(stringify!($field)),*])
                }

                fn cells(&self) -> Vec<Cell<'_>> {
                    vec![$(self.$field.cell()),*]
                }
            }

            impl Table for $name {
                const NAME: &'static str = $table;
                const PACKED: &'static str = concat!(
                    "json_array(seq, recorded_at, json_array(",
                    stringify!($($field),*),
                    "), hex(prev), hex(hash), hex(seal))"
                );
                const COLUMNS: &'static str = stringify!($($field),*);

                fn read(&mut self, row: &Row<'_>, first: usize) -> Option<bool> {
                    let mut columns = first..;
                    Some($(self.$field.read(row.get_ref(columns.next()?).ok()?)?)&*)
                }
            }

            impl From<$name> for Any {
                fn from(body: $name) -> Self {
                    Self::$name(Box::new(body))
                }
            }
        )*

        /// A record's body, of whichever kind.
        #[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
        #[serde(tag = "table")]
        pub enum Any { $($(#[$doc])* #[serde(rename = $table)] $name(Box<$name>),)* }

        impl Body for Any {
            fn layout(&self) -> (&'static str, &'static [&'static str]) {
                match self { $(Self::$name(body) => body.layout(),)* }
            }

            fn cells(&self) -> Vec<Cell<'_>> {
                match self { $(Self::$name(body) => body.cells(),)* }
            }
        }
    };
}

tables! {
    /// One weighing.
    Weighing in "weighings" {
        /// `alibi` if the instrument stored it; `process`, which is not for trade, if the server captured it.
        kind: String,
        /// The instrument's ID.
        instrument: String,
        /// Counts from 1, and goes up whenever the instrument's alibi IDs start again.
        epoch: Option<i64>,
        /// The number that the instrument gave it.
        alibi_id: Option<i64>,
        /// With the instrument's decimals; empty if it sent another weight instead.
        net: Option<String>,
        /// Only where the same reading proves it.
        gross: Option<String>,
        /// Only where the same reading proves it.
        tare: Option<String>,
        /// The unit of all three weights.
        unit: String,
        /// The earliest time at which it can have been made, if there is one.
        happened_after: Option<String>,
        /// The latest time at which it can have been made.
        happened_by: String,
        /// `commanded`, `observed` or `recalled`.
        source: String,
        /// Who commanded it.
        actor: Option<String>,
        /// A lot, an order or a plate.
        reference: Option<String>,
        /// The audit entry of the command.
        command_seq: Option<i64>,
        /// The audit entry of the settings in force.
        settings_seq: Option<i64>,
        /// The gap that it fills.
        gap_seq: Option<i64>,
    }

    /// A run of alibi IDs that the server never saw.
    Gap in "gaps" {
        /// The instrument's ID.
        instrument: String,
        /// The epoch of the IDs.
        epoch: i64,
        /// The first missing ID.
        first_id: i64,
        /// The last missing ID.
        last_id: i64,
        /// The earliest time at which these weighings can have been made, if there is one.
        happened_after: Option<String>,
        /// The latest.
        happened_by: String,
        /// The last record about the instrument's memory before them.
        follows_seq: i64,
    }

    /// One entry of the audit log.
    Entry in "audit" {
        /// Who did it.
        actor: String,
        /// What was done, such as `command.requested`.
        action: String,
        /// The instrument or adder concerned.
        subject: Option<String>,
        /// The same for people.
        message: String,
        /// A JSON object.
        details: String,
        /// The record that this one finishes or voids.
        refers_seq: Option<i64>,
        /// The actor's idempotency key.
        key: Option<String>,
    }
}

/// A body in its place in the chain.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "{T}Record")]
pub struct Record<T> {
    /// Its position, from 1.
    pub seq: i64,
    /// The server's time when it was written.
    pub recorded_at: String,
    /// What it says.
    #[serde(flatten)]
    pub body: T,
    /// The hash of the record before it.
    #[serde(with = "as_hex")]
    #[schemars(with = "String")]
    pub prev: Hash,
    /// Its own hash, as stored.
    #[serde(with = "as_hex")]
    #[schemars(with = "String")]
    pub hash: Hash,
    /// Whether its columns matched its hash and its seal when it was read. A damaged record is never to be used.
    #[serde(skip)]
    pub intact: bool,
}

impl<T> Deref for Record<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.body
    }
}

impl<T: Body> Record<T> {
    /// The hash that its columns give.
    pub fn digest(&self, site: &str) -> Hash {
        let mut digits = [0; 64];
        let mut bytes = Vec::with_capacity(USUAL_BYTES);
        for text in ["stadera-record-1", site, self.layout().0] {
            push_text(&mut bytes, text.as_bytes());
        }
        push_text(&mut bytes, as_hex::digits(&self.prev, &mut digits));
        push_cell(&mut bytes, self.seq.cell());
        push_cell(&mut bytes, self.recorded_at.cell());
        for cell in self.cells() {
            push_cell(&mut bytes, cell);
        }
        Sha256::digest(bytes).into()
    }
}

impl<T: Default> Record<T> {
    /// What stands for a record that should be there and is not.
    pub(in crate::ledger) fn missing(seq: i64) -> Self {
        Self { seq, recorded_at: String::new(), body: T::default(), prev: [0; 32], hash: [0; 32], intact: false }
    }
}

impl<T: Into<Any>> Record<T> {
    pub(in crate::ledger) fn into_any(self) -> Record<Any> {
        let Self { seq, recorded_at, body, prev, hash, intact } = self;
        Record { seq, recorded_at, body: body.into(), prev, hash, intact }
    }
}
